"""What a report says about the tariff structure: its tables, figures and notes."""

from collections.abc import Iterator

from cavalete.documents.model import Figure, Table
from cavalete.documents.text import Text, joined
from cavalete.tariffs.model.billing import TariffTable, bill
from cavalete.tariffs.model.market import revenue, split_bands
from cavalete.tariffs.model.names import named
from cavalete.tariffs.model.structure import Structure
from cavalete.tariffs.report.billing_tables import (
    consumption_range,
    impacts_table,
    revenue_table,
    social_table,
    subsidies_table,
    tariff_table,
)
from cavalete.tariffs.report.lines import BRL, FINE_PCT, PCT, explained


def structure_tables(result: Structure, decimals: int) -> list[Table]:
    def prices(name: str, title: Text, origin: str, tariffs: TariffTable) -> Table:
        about = explained(f"common.{origin}_tariffs")
        return tariff_table(name, title, about, {"": (Text.given(""), tariffs)}, decimals)

    market, tables = result.market, []
    if market.tariffs:
        title = Text("Current tariffs")
        tables.append(prices("current_tariffs", title, "given", market.tariffs))
    if market.revenue:
        title = Text("Revenue at current tariffs")
        tables.append(revenue_table("current_revenue", title, market.tariffs, market.revenue))
    if result.design:
        title = Text("Optimal tariffs, unrounded")
        tables.append(prices("optimal_tariffs", title, "optimal", result.design.exact))
    if result.tariffs:
        title = Text("New tariffs")
        tables += [prices("new_tariffs", title, result.origin, result.tariffs), impacts_table(result)]
    if result.revenue:
        title = Text("Revenue at new tariffs")
        tables += [
            revenue_table("new_revenue", title, result.tariffs, result.revenue),
            subsidies_table(result),
        ]
    return [*tables, social_table(result.social)] if result.social else tables


def structure_figures(result: Structure) -> list[Figure]:
    found = []
    if design := result.design:
        label = Text("Largest increase of any bill")
        found.append(Figure("worst_increase_pct", label, design.worst_increase_pct, PCT))
        label = Text("Raised by the optimal tariffs")
        raised = revenue(design.exact, result.market.bands).total_brl
        found.append(Figure("optimal_revenue_brl", label, raised, BRL))
    if result.revenue:
        raised = result.revenue.total_brl
        label = Text("Raised by the published tariffs")
        found.append(Figure("new_revenue_brl", label, raised, BRL))
        label = Text("Its gap to the required revenue")
        found.append(Figure("revenue_gap_pct", label, (raised / result.required_brl - 1) * 100, FINE_PCT))
    if design:
        label = Text("Largest increase once rounded")
        found.append(Figure("published_worst_increase_pct", label, design.published_worst_increase_pct, PCT))
    if social := result.social:
        found.append(
            Figure("social_discount_brl", Text("Social discount in a year"), social.discount_brl, BRL)
        )
        found.append(
            Figure("social_cost_pct", Text("What it adds to every other bill"), social.rise_pct, PCT)
        )
    return found


def structure_notes(result: Structure) -> list[Text]:
    return [*_split_notes(result), *(_design_notes(result) if result.design else ())]


def _design_notes(result: Structure) -> Iterator[Text]:
    assert result.design
    if result.design.cut_short:
        yield Text(
            "The search for the published prices stopped at its limit. They meet every rule, but prices "
            "nearer to the optimum may exist."
        )
    for name, each in result.tariffs.items():
        if each.beyond:
            end = each.limits_m3[-1]
            note = Text(
                "{name}: above {end:,} m³ the whole bill is that of {other}, so it goes from R$ {at:,.2f} to "
                "R$ {after:,.2f} with one more m³. To bill only the excess at the regular rates, as Lei "
                "14.898/2024 does, set `design.social.up_to_m3`."
            )
            at, after = (float(bill(result.tariffs, name, m3)) for m3 in (end, end + 1))
            yield note.format(name=named(name), end=end, other=named(each.beyond), at=at, after=after)


def _split_notes(result: Structure) -> list[Text]:
    bands = result.market.bands
    split = sorted(
        {
            (band.category, band.from_m3, band.to_m3)
            for table in (result.market.tariffs, result.tariffs)
            for band in split_bands(table, bands)
        }
    )
    if not split:
        return []
    note = Text(
        "A block's limit falls inside these bands of the histogram, so their revenue, taken at mean "
        "consumption, is approximate: {bands}."
    )
    return [
        note.format(
            bands=joined(
                *(joined(named(name), consumption_range(bottom, top)) for name, bottom, top in split), by="; "
            )
        )
    ]
