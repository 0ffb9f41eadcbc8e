"""A whole review: RT, the new tariffs, Fator X and the adjustments that follow."""

from collections.abc import Sequence
from dataclasses import dataclass

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.tariffs.model.arsae.adjustment import AdjustedYear, adjust
from cavalete.tariffs.model.arsae.case import ArsaeCase
from cavalete.tariffs.model.arsae.factors import QualityFactor, quality_factor
from cavalete.tariffs.model.arsae.revenue import Repositioning, repositioning
from cavalete.tariffs.model.losses import OWN_KEYS
from cavalete.tariffs.model.market import Band
from cavalete.tariffs.model.sensitivity import Sensitivity, sensitivity
from cavalete.tariffs.model.structure import Market, Structure, structure

_MOVE_RT = (
    "bad_debt_pct",
    "parcela_a.",
    "taxes.",
    *OWN_KEYS,
    "operating_costs.",
    "productivity.",
    "capital.",
    "depreciation.",
    "other_revenue.",
    "verified_revenue.",
    "current_tariffs.",
)


@dataclass(frozen=True)
class ArsaeReview:
    revenue: Repositioning
    structure: Structure
    operating_share_pct: float
    fp_pct: float
    sewer_revenue_pct: float
    quality: QualityFactor
    x_pct: float  # added to the index of Parcela B
    adjustments: list[AdjustedYear]


def review(case: ArsaeCase, bands: Sequence[Band] = ()) -> ArsaeReview:
    market = Market.of(case, bands)
    revenue = repositioning(case, market)
    if revenue.vpb_brl <= 0:
        raise InputError(
            Text("Parcela B is not positive"), remedy=Text("Check `capital.financial_balance_brl`.")
        )
    tariffs = structure(case, market, revenue.tariff_revenue_brl, revenue.rv_brl)
    operating_share = revenue.operating_costs_brl / revenue.vpb_brl * 100
    if (fp := case.productivity.fp_pct) is None:  # §8.2
        fp = -revenue.productivity_gain_pct * case.productivity.shared_pct / 100 * operating_share / 100
    if (sewer := case.quality.sewer_revenue_pct) is None:
        assert tariffs.revenue
        sewer = tariffs.revenue.sewer_brl / tariffs.revenue.total_brl * 100
    quality = quality_factor(case.quality, case.quality, sewer)
    years = adjust(case, revenue, fp, sewer, tariffs.tariffs)
    return ArsaeReview(revenue, tariffs, operating_share, fp, sewer, quality, fp + quality.fq_pct, years)


def rt_sensitivity(case: ArsaeCase, bands: Sequence[Band] = ()) -> Sensitivity:
    return sensitivity(
        case,
        lambda tried: repositioning(tried, Market.of(tried, bands)).rt_pct,
        lambda key: key.startswith(_MOVE_RT),
    )
