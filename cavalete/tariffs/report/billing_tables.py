"""Tables of tariffs, revenue from the histogram, bills and cross-subsidies."""

import math
from collections.abc import Iterator, Mapping
from itertools import groupby

from cavalete.documents.text import Text
from cavalete.tariffs.model.billing import Schedule, TariffTable
from cavalete.tariffs.model.market import Payment, Revenue
from cavalete.tariffs.model.names import named
from cavalete.tariffs.model.structure import Structure
from cavalete.tariffs.model.traced import as_decimal, total
from cavalete.tariffs.report.explanations import explained
from cavalete.tariffs.report.report import Cell, Row, Table, column
from cavalete.tariffs.report.shown import (
    BILL,
    BRL,
    COUNT,
    M3,
    MONTHLY_M3,
    PCT,
    Unit,
    filled,
    joined,
    number,
    same,
)

CATEGORY, BLOCK = column("category", "Category", "Categoria"), column("block", "Block", "Faixa")
TOTAL = same("Total")
_MOST_DECIMALS = 6
_FIXED = Text("Availability, R$/month", "Disponibilidade, R$/mês")


def consumption_range(bottom: float, top: float) -> Text:
    pattern = (
        Text("above {a} m³", "acima de {a} m³") if math.isinf(top) else Text("{a} to {b} m³", "{a} a {b} m³")
    )
    return filled(pattern, a=number(bottom), b=number(top))


def _block(schedule: Schedule, position: int) -> Text:
    return joined(consumption_range(*schedule.blocks[position - 1]), "R$/m³", by=", ") if position else _FIXED


def _price_unit(prices: list[float], least: int) -> Unit:
    """So that a reader who bills by the table gets our bills."""
    needed = (-int(as_decimal(price).normalize().as_tuple().exponent) for price in prices)
    return Unit(BILL.label, min(max([least, *needed]), _MOST_DECIMALS))


def tariff_table(
    name: str,
    title: Text,
    explanation: Text,
    tables: Mapping[str, tuple[Text, TariffTable]],
    decimals: int,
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
            column(f"{prefix}water", f"Water{label.en}", f"Água{label.pt}"),
            column(f"{prefix}sewer", f"Sewer{label.en}", f"Esgoto{label.pt}"),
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
            minimum = filled(
                Text("At least {m3} m³ is billed", "Fatura-se no mínimo {m3} m³"), m3=number(shape.minimum_m3)
            )
            rows.append(Row(f"{category}.minimum", [named(category), minimum, *[None] * 2 * len(own)]))
        if shape.beyond:
            beyond = filled(
                Text("Above that, billed as {name}", "Acima disso, fatura-se como {name}"),
                name=named(shape.beyond),
            )
            rows.append(Row(f"{category}.beyond", [named(category), beyond, *[None] * 2 * len(own)]))
    return Table(name, title, explanation, columns, rows)


def revenue_table(name: str, title: Text, tariffs: TariffTable, raised: Revenue) -> Table:
    rows = []
    for each in raised.lines:
        category = named(each.category)
        if each.billed_as != each.category:
            category = filled(
                Text("{own}, as {other}", "{own}, como {other}"), own=category, other=named(each.billed_as)
            )
        block = (
            consumption_range(*tariffs[each.billed_as].blocks[each.position - 1])
            if each.position
            else Text("Bills", "Faturas")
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
        column("water_quantity", "Water, bills or m³", "Água, faturas ou m³", COUNT),
        column("sewer_quantity", "Sewer, bills or m³", "Esgoto, faturas ou m³", COUNT),
        column("water_brl", "Water", "Água", BRL),
        column("sewer_brl", "Sewer", "Esgoto", BRL),
        column("total_brl", "Total", "Total", BRL),
    ]
    explanation = explained("common.revenue")
    return Table(name, title, explanation, columns, rows)


def impacts_table(result: Structure) -> Table:
    return Table(
        "impacts",
        Text("Impact on bills", "Impactos nas faturas"),
        explained("common.impacts"),
        [
            CATEGORY,
            column("consumption_m3", "Consumption", "Consumo", Unit(MONTHLY_M3.label, 1)),
            column("current_brl", "Current", "Atual", BILL),
            column("new_brl", "New", "Nova", BILL),
            column("change_brl", "Change", "Diferença", BILL),
            column("change_pct", "Change", "Diferença", PCT),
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
    return Table(
        "cross_subsidies",
        Text("Cross-subsidies", "Subsídios cruzados"),
        explained("common.cross_subsidies"),
        [
            *(CATEGORY, BLOCK),
            column("bills", "Bills", "Faturas", COUNT),
            column("volume_m3", "Volume", "Volume", M3),
            column("current_brl", "Pays today", "Paga hoje", BRL),
            column("new_brl", "Will pay", "Pagará", BRL),
            column("change_pct", "Change", "Variação", PCT),
            column("current_subsidy_brl", "Subsidy today", "Subsídio atual", BRL),
            column("new_subsidy_brl", "New subsidy", "Novo subsídio", BRL),
        ],
        list(_subsidy_rows(result.current_payments, result.new_payments)),
    )
