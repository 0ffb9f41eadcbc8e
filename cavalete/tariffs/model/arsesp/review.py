"""A whole review: P0, Fator X, financial balance, the tariff table, and the cycle as it went."""

from collections.abc import Sequence
from dataclasses import dataclass

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.tariffs.model.arsesp import cycle
from cavalete.tariffs.model.arsesp.case import SETS_P0, ArsespCase
from cavalete.tariffs.model.arsesp.finance import Finances, finances
from cavalete.tariffs.model.arsesp.price import (
    CashFlow,
    FatorX,
    Plan,
    Recovery,
    cash_flow,
    fator_x,
    plan,
    variation_recovery,
)
from cavalete.tariffs.model.market import Band
from cavalete.tariffs.model.sensitivity import Sensitivity, sensitivity
from cavalete.tariffs.model.structure import Market, Structure, structure


@dataclass(frozen=True)
class ArsespReview:
    plan: Plan
    current_brl_m3: float | None  # today's average tariff, as given or else from the histogram
    repositioning_pct: float | None
    recovery: Recovery | None
    cash_flow: CashFlow
    x: FatorX
    finances: Finances
    structure: Structure | None
    adjustments: list[cycle.AdjustedPrice]
    closing: cycle.Closing | None
    events: dict[str, cycle.Extraordinary]


def review(case: ArsespCase, bands: Sequence[Band] = ()) -> ArsespReview:
    approved = plan(case)
    p0, outturn = approved.price.p0_brl_m3, case.outturn
    x = fator_x(approved.blocks, p0, case.efficiency)
    adjustments = cycle.adjusted_prices(case, outturn, p0, x.x_pct) if outturn else []
    tariffs, current = _structure(case, bands, p0), case.current_tariff_brl_m3
    if current is None and tariffs and tariffs.market.revenue:
        current = tariffs.market.revenue.total_brl / _billable_m3(case, bands)
    return ArsespReview(
        plan=approved,
        current_brl_m3=current,
        repositioning_pct=None if current is None else (p0 / current - 1) * 100,
        recovery=variation_recovery(case, approved) if case.last_cycle.revenue_variation_brl else None,
        cash_flow=cash_flow(approved.blocks, p0),
        x=x,
        finances=finances(case, approved, x),
        structure=tariffs,
        adjustments=adjustments,
        closing=cycle.close(case, outturn, approved, adjustments) if outturn else None,
        events={
            name: cycle.extraordinary_review(case, event, p0, x.x_pct)
            for name, event in case.extraordinary.items()
        },
    )


def _structure(case: ArsespCase, bands: Sequence[Band], p0_brl_m3: float) -> Structure | None:
    """§2.9: the tariff table must average P0 over the histogram's billable volume."""
    market = Market.of(case, bands)
    if market.revenue is None:
        if case.current_tariffs or case.new_tariffs:
            raise InputError(
                Text("`histogram` is missing"), remedy=Text("Add it: tariffs are checked against P0 on it.")
            )
        return None
    return structure(case, market, p0_brl_m3 * _billable_m3(case, bands), market.revenue.total_brl)


def _billable_m3(case: ArsespCase, bands: Sequence[Band]) -> float:
    water = sum(band.volume_m3 for band in bands)
    sewage = sum(band.volume_m3 for band in bands if band.sewer) * case.demand.residential.return_pct / 100
    return (water * case.demand.water_billed_pct + sewage * case.demand.sewer_billed_pct) / 100


def p0_sensitivity(case: ArsespCase) -> Sensitivity:
    return sensitivity(case, lambda tried: plan(tried).price.p0_brl_m3, lambda key: key.startswith(SETS_P0))
