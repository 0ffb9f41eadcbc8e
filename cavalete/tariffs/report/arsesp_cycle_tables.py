"""The tables of ARSESP's adjustments, extraordinary reviews and closing accounts."""

from collections.abc import Iterator

from cavalete.documents.model import Column, Row, Table
from cavalete.documents.text import Text
from cavalete.documents.traced import total
from cavalete.tariffs.model.arsesp.case import ArsespCase
from cavalete.tariffs.model.arsesp.cycle import Closing
from cavalete.tariffs.model.arsesp.review import ArsespReview
from cavalete.tariffs.report.lines import (
    BRL,
    FINE_PCT,
    ITEM,
    PCT,
    PRICE,
    TIMES,
    by_year,
    explained_table,
    line,
)


def cycle_tables(case: ArsespCase, result: ArsespReview) -> Iterator[Table]:
    if result.adjustments:
        yield _adjustments_table(result)
    if result.events:
        yield _events_table(case, result)
    if closing := result.closing:
        yield from _account_tables(case, closing)
        yield _closing_table(closing)


def _adjustments_table(result: ArsespReview) -> Table:
    years = result.adjustments
    return by_year(
        "arsesp.adjustments",
        Text("Yearly adjustments"),
        [each.year for each in years],
        line("ipca_pct", Text("Last year's IPCA"), PCT, *(each.ipca_pct for each in years)),
        line(
            "quality_pct", Text("Cut that quality calls for"), FINE_PCT, *(each.quality_pct for each in years)
        ),
        line("faq_brl_m3", Text.given("FAQ"), PRICE, *(each.faq_brl_m3 for each in years)),
        line(
            "price_brl_m3", Text("Maximum price"), PRICE, *(each.price_brl_m3 for each in years), strong=True
        ),
        line("change_pct", Text("Adjustment"), PCT, *(each.change_pct for each in years)),
    )


def _events_table(case: ArsespCase, result: ArsespReview) -> Table:
    rows = []
    for name, event in result.events.items():
        rows += [
            Row(f"{name}.{key}", [name, key, None, change, None, None])
            for key, change in event.alone_brl_m3.items()
        ]
        year = str(case.extraordinary[name].year)
        rows.append(
            Row(
                name,
                [
                    name,
                    Text("All together"),
                    event.p0_brl_m3,
                    event.change_brl_m3,
                    year,
                    event.remaining_change_pct,
                ],
                strong=True,
            )
        )
    columns = [
        Column("event", Text("Event")),
        Column("input", Text("Input")),
        Column("p0_brl_m3", Text("New P0"), PRICE),
        Column("change_brl_m3", Text("Change in P0"), PRICE),
        Column("year", Text("From")),
        Column("remaining_change_pct", Text("Change in the remaining years"), PCT),
    ]
    return explained_table("arsesp.extraordinary", Text("Extraordinary reviews"), columns, rows)


def _account_tables(case: ArsespCase, closing: Closing) -> Iterator[Table]:
    blank = [None] * (case.cycle_years - 1)
    if true_up := closing.true_up:
        yield by_year(
            "arsesp.true_up",
            Text("Investment true-up"),
            case.years,
            line("p0_brl_m3", Text("P0 with the works executed"), PRICE, true_up.p0_brl_m3, *blank),
            line("excess_brl", Text("Excess revenue"), BRL, *true_up.excess_brl, strong=True),
        )
    if closing.logged_up:
        columns = [
            Column("work", Text("Work")),
            Column("at_close_brl", Text("At the cycle's end"), BRL),
            Column("remaining_life_years", Text("Years of life left"), TIMES),
            Column("depreciation_brl_year", Text("Yearly depreciation"), BRL),
        ]
        rows = [
            Row(name, [name, each.at_close_brl, each.remaining_life_years, each.depreciation_brl_year])
            for name, each in closing.logged_up.items()
        ]
        yield explained_table("arsesp.logging_up", Text.given("Logging-up"), columns, rows)
    if variation := closing.variation:
        yield by_year(
            "arsesp.revenue_variation",
            Text("Revenue variation"),
            case.years,
            line("p0_brl_m3", Text("P0 with the real demand"), PRICE, variation.p0_brl_m3, *blank),
            line("expected_brl", Text("Expected revenue"), BRL, *variation.expected_brl),
            line("realised_brl", Text("Reported revenue, deflated"), BRL, *variation.realised_brl),
            line("shortfall_brl", Text("Difference"), BRL, *variation.shortfall_brl, strong=True),
        )


def _closing_table(closing: Closing) -> Table:
    true_up, variation, works = closing.true_up, closing.variation, closing.logged_up.values()
    amounts = {
        "closing_base_brl": (
            Text("Asset base with the works executed"),
            true_up.closing_base_brl if true_up else None,
        ),
        "investment_excess_brl": (
            Text("Excess to take from revenue"),
            true_up.excess_at_close_brl if true_up else None,
        ),
        "logged_up_brl": (
            Text("Logging-up, to add to the base"),
            total(each.at_close_brl for each in works) if works else None,
        ),
        "revenue_variation_brl": (
            Text("Revenue variation, to add to the base"),
            variation.at_close_brl if variation else None,
        ),
    }
    columns = [
        ITEM,
        Column("constant_brl", Text("At this cycle's prices"), BRL),
        Column("next_brl", Text("At the next cycle's"), BRL),
    ]
    rows = [
        Row(name, [label, value, value * closing.price_level])
        for name, (label, value) in amounts.items()
        if value is not None
    ]
    return explained_table("arsesp.next_cycle", Text("For the next cycle"), columns, rows)
