"""Tables of tariffs, revenue from the histogram, bills and cross-subsidies."""

import math
from collections.abc import Iterator, Mapping
from itertools import groupby

from cavalete.documents.model import COUNT, Cell, Column, Row, Table, Unit
from cavalete.documents.text import Text, joined
from cavalete.documents.traced import as_decimal, total
from cavalete.tariffs.model.billing import Schedule, TariffTable
from cavalete.tariffs.model.market import Payment, Revenue
from cavalete.tariffs.model.names import named
from cavalete.tariffs.model.social import SocialCost
from cavalete.tariffs.model.structure import Structure
from cavalete.tariffs.report.lines import BILL, BRL, M3, MONTHLY_M3, PCT, explained, explained_table

CATEGORY, BLOCK = Column("category", Text("Category")), Column("block", Text("Block"))
TOTAL = Text.given("Total")
_MOST_DECIMALS = 6
_FIXED = Text("Availability, R$/month")


def consumption_range(bottom: float, top: float) -> Text:
    pattern = Text("above {a} m³") if math.isinf(top) else Text("{a} to {b} m³")
    return pattern.format(a=Text.number(bottom), b=Text.number(top))


def _block(schedule: Schedule, position: int) -> Text:
    return joined(consumption_range(*schedule.blocks[position - 1]), "R$/m³", by=", ") if position else _FIXED


def _price_unit(prices: list[float], least: int) -> Unit:
    """So that a reader who bills by the table gets our bills."""
    needed = (-int(as_decimal(price).normalize().as_tuple().exponent) for price in prices)
    return Unit(BILL.label, min(max([least, *needed]), _MOST_DECIMALS))


def tariff_table(
    name: str, title: Text, explanation: Text, tables: Mapping[str, tuple[Text, TariffTable]], decimals: int
) -> Table:
    """Tariff tables of one shape, side by side. A price with more than `decimals` shows them."""
    columns, rows = [CATEGORY, BLOCK], []
    services = [
        prices
        for _, table in tables.values()
        for each in table.values()
        for prices in (each.water, each.sewer)
    ]
    fixed_unit = _price_unit([prices[0] for prices in services], 2)
    rate_unit = _price_unit([rate for prices in services for rate in prices[1:]], decimals)
    for prefix, (label, _) in tables.items():
        columns += [
            Column(f"{prefix}water", joined(Text("Water"), label, by="")),
            Column(f"{prefix}sewer", joined(Text("Sewer"), label, by="")),
        ]
    for category, shape in next(iter(tables.values()))[1].items():
        own = [table[category] for _, table in tables.values()]
        for position in range(len(shape.water)):
            prices = [service[position] for each in own for service in (each.water, each.sewer)]
            unit = rate_unit if position else fixed_unit
            rows.append(
                Row(f"{category}.{position}", [named(category), _block(shape, position), *prices], unit)
            )
        if shape.minimum_m3:
            minimum = Text("At least {m3} m³ is billed").format(m3=Text.number(shape.minimum_m3))
            rows.append(Row(f"{category}.minimum", [named(category), minimum, *[None] * 2 * len(own)]))
        if shape.beyond:
            beyond = Text("Above that, billed as {name}").format(name=named(shape.beyond))
            rows.append(Row(f"{category}.beyond", [named(category), beyond, *[None] * 2 * len(own)]))
        if excess := shape.excess:
            words = Text("The volume above {m3:,} m³ pays the rates of {name}").format(
                m3=excess.from_m3, name=named(excess.category)
            )
            rows.append(Row(f"{category}.excess", [named(category), words, *[None] * 2 * len(own)]))
    return Table(name, title, explanation, columns, rows)


def revenue_table(name: str, title: Text, tariffs: TariffTable, raised: Revenue) -> Table:
    rows = []
    for each in raised.lines:
        category = named(each.category)
        if each.billed_as != each.category:
            category = Text("{own}, as {other}").format(own=category, other=named(each.billed_as))
        block = (
            consumption_range(*tariffs[each.billed_as].blocks[each.position - 1])
            if each.position
            else Text("Bills")
        )
        cells: list[Cell] = [
            category,
            block,
            each.water_quantity,
            each.sewer_quantity,
            each.water_brl,
            each.sewer_brl,
        ]
        rows.append(Row(f"{each.category}.{each.billed_as}.{each.position}", [*cells, each.total_brl]))
    rows.append(
        Row(
            "total",
            [TOTAL, None, None, None, raised.water_brl, raised.sewer_brl, raised.total_brl],
            strong=True,
        )
    )
    columns = [
        *(CATEGORY, BLOCK),
        Column("water_quantity", Text("Water, bills or m³"), COUNT),
        Column("sewer_quantity", Text("Sewer, bills or m³"), COUNT),
        Column("water_brl", Text("Water"), BRL),
        Column("sewer_brl", Text("Sewer"), BRL),
        Column("total_brl", Text("Total"), BRL),
    ]
    explanation = explained("common.revenue")
    return Table(name, title, explanation, columns, rows)


def impacts_table(result: Structure) -> Table:
    return explained_table(
        "common.impacts",
        Text("Impact on bills"),
        [
            CATEGORY,
            Column("consumption_m3", Text("Consumption"), Unit(MONTHLY_M3.label, 1)),
            Column("current_brl", Text("Current"), BILL),
            Column("new_brl", Text("New"), BILL),
            Column("change_brl", Text("Change"), BILL),
            Column("change_pct", Text("Change"), PCT),
        ],
        [
            Row(
                f"{each.category}.{each.consumption_m3:g}",
                [
                    named(each.category),
                    each.consumption_m3,
                    each.current_brl,
                    each.new_brl,
                    each.change_brl,
                    each.change_pct,
                ],
            )
            for each in result.impacts
        ],
    )


def _subsidy_rows(before: list[Payment], after: list[Payment]) -> Iterator[Row]:
    def row(name: str, labels: list[Cell], sums: list[float], strong: bool = False) -> Row:
        bills, volume, old, new, old_subsidy, new_subsidy = sums
        change = (new / old - 1) * 100 if old else None
        return Row(name, [*labels, bills, volume, old, new, change, old_subsidy, new_subsidy], strong=strong)

    for category, pairs in groupby(zip(before, after, strict=True), lambda pair: pair[0].category):
        own = []
        for old, new in pairs:
            own.append(
                [old.bills, old.volume_m3, old.paid_brl, new.paid_brl, old.subsidy_brl, new.subsidy_brl]
            )
            yield row(
                f"{category}.{old.from_m3:g}",
                [named(category), consumption_range(old.from_m3, old.to_m3)],
                own[-1],
            )
        yield row(
            category,
            [named(category), TOTAL],
            [total(values) for values in zip(*own, strict=True)],
            strong=True,
        )


def subsidies_table(result: Structure) -> Table:
    return explained_table(
        "common.cross_subsidies",
        Text("Cross-subsidies"),
        [
            *(CATEGORY, BLOCK),
            Column("bills", Text("Bills"), COUNT),
            Column("volume_m3", Text("Volume"), M3),
            Column("current_brl", Text("Pays today"), BRL),
            Column("new_brl", Text("Will pay"), BRL),
            Column("change_pct", Text("Change", context="billing tables"), PCT),
            Column("current_subsidy_brl", Text("Subsidy today"), BRL),
            Column("new_subsidy_brl", Text("New subsidy"), BRL),
        ],
        list(_subsidy_rows(result.current_payments, result.new_payments)),
    )


def social_table(cost: SocialCost) -> Table:
    columns = [
        CATEGORY,
        Column("paid_brl", Text("Will pay"), BRL),
        Column("without_brl", Text("Would pay with no social tariff"), BRL),
        Column("cost_brl", Text("Difference"), BRL),
        Column("cost_brl_bill", Text("On each monthly bill"), BILL),
        Column("cost_pct", Text("Difference"), PCT),
    ]
    rows = []
    for each in cost.burdens:
        extra = each.paid_brl - each.without_brl
        share = extra / each.without_brl * 100 if each.without_brl else None
        rows.append(
            Row(
                each.category,
                [named(each.category), each.paid_brl, each.without_brl, extra, extra / each.bills, share],
            )
        )
    return explained_table("common.social_cost", Text("Who pays for the social tariff"), columns, rows)
