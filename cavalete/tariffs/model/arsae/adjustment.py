"""The yearly adjustments between reviews (§8) and the CVA account (§9), on the reference market."""

from collections.abc import Mapping
from dataclasses import dataclass

from cavalete.documents.text import Text
from cavalete.documents.traced import total
from cavalete.errors import InputError
from cavalete.tariffs.model.arsae.case import ArsaeCase
from cavalete.tariffs.model.arsae.factors import QualityFactor, quality_factor
from cavalete.tariffs.model.arsae.revenue import Repositioning
from cavalete.tariffs.model.arsae.sections import MONTHS, TAXES, Cva
from cavalete.tariffs.model.billing import TariffTable, scaled


@dataclass(frozen=True)
class CvaMonth:
    estimated_brl: float
    recognised_brl: float
    difference_brl: float
    selic_pct: float
    balance_brl: float


@dataclass(frozen=True)
class AdjustedYear:
    year: int
    quality: QualityFactor
    x_pct: float
    parcela_a_brl: dict[str, float]
    parcela_b_brl: float  # net of other revenue
    revenue_brl: float
    irt_pct: float
    cva: list[CvaMonth]
    cva_brl: float | None
    billed_change_pct: float  # Table II over last year's Table II
    table_i: TariffTable
    table_ii: TariffTable


def cva_account(
    cva: Cva, allowed_brl: Mapping[str, float], reducers_pct: Mapping[str, float]
) -> list[CvaMonth]:
    """A difference earns SELIC from its own month on. A positive balance is owed to the provider."""
    months, balance = [], 0.0
    for month, selic in enumerate(cva.selic_pct_month):
        estimated = sum(
            cva.estimated_brl[item][month] if item in cva.estimated_brl else allowed_brl[item] / MONTHS
            for item in cva.spent_brl
        )
        recognised = sum(
            spent[month] * (1 - reducers_pct.get(item, 0) / 100) for item, spent in cva.spent_brl.items()
        )
        difference = recognised - estimated
        balance = (balance + difference) * (1 + selic / 100)
        months.append(CvaMonth(estimated, recognised, difference, selic, balance))
    return months


def adjust(
    case: ArsaeCase, review: Repositioning, fp_pct: float, sewer_revenue_pct: float, tariffs: TariffTable
) -> list[AdjustedYear]:
    """Parcela A follows its prices; the rest follows its index plus X. The CVA never enters the base."""
    allowed = {name: item.allowed_brl for name, item in review.parcela_a.items()} | {TAXES: review.taxes_brl}
    reducers = {
        name: item.reducer_pct for name, item in review.parcela_a.items() if item.reducer_pct is not None
    }
    tax_share = (case.taxes.revenue_pct + case.taxes.conservation_pct) / 100
    fees, parcela_b = case.taxes.fees_brl, review.vpb_brl - review.or_brl
    previous = previous_billed = review.tariff_revenue_brl
    years = []
    for place, given in enumerate(case.adjustments, 1):
        account = cva_account(given.cva, allowed, reducers) if given.cva else []
        quality = quality_factor(given, case.quality, sewer_revenue_pct)
        x = fp_pct + quality.fq_pct
        items = {
            name: allowed[name] * (1 + given.parcela_a_index_pct[name] / 100) for name in review.parcela_a
        }
        fees *= 1 + given.fees_index_pct / 100
        parcela_b *= 1 + (given.parcela_b_index_pct + x) / 100
        revenue = (total(items.values()) + fees + parcela_b) / (1 - tax_share)
        allowed = items | {TAXES: revenue * tax_share + fees}
        cva = account[-1].balance_brl if account else None
        billed = revenue if cva is None else revenue + cva
        if min(revenue, billed) <= 0:
            raise InputError(
                Text("`adjustments[{place}]` leaves no revenue").format(place=place),
                remedy=Text("Check its indices and its CVA."),
            )
        years.append(
            AdjustedYear(
                year=case.tariffs_start.year + place,
                quality=quality,
                x_pct=x,
                parcela_a_brl=allowed,
                parcela_b_brl=parcela_b,
                revenue_brl=revenue,
                irt_pct=(revenue / previous - 1) * 100,
                cva=account,
                cva_brl=cva,
                billed_change_pct=(billed / previous_billed - 1) * 100,
                table_i=scaled(tariffs, revenue / review.tariff_revenue_brl, case.rate_decimals),
                table_ii=scaled(tariffs, billed / review.tariff_revenue_brl, case.rate_decimals),
            )
        )
        previous, previous_billed = revenue, billed
    return years
