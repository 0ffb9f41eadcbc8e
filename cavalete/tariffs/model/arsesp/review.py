"""A whole review: P0, Fator X, financial balance, the tariff table, and the cycle as it went."""

from collections.abc import Sequence
from dataclasses import dataclass

from cavalete.errors import InputError
from cavalete.tariffs.model.arsesp import cycle
from cavalete.tariffs.model.arsesp.case import SETS_P0, ArsespCase
from cavalete.tariffs.model.arsesp.finance import Finances, finances
from cavalete.tariffs.model.arsesp.price import CashFlow, FatorX, Plan, cash_flow, fator_x, plan
from cavalete.tariffs.model.market import Band
from cavalete.tariffs.model.sensitivity import Sensitivity, sensitivity
from cavalete.tariffs.model.structure import Market, Structure, structure


@dataclass(frozen=True)
class ArsespReview:
    plan: Plan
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
    return ArsespReview(
        plan=approved,
        cash_flow=cash_flow(approved.blocks, p0),
        x=x,
        finances=finances(case, approved, x),
        structure=_structure(case, bands, p0),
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
            raise InputError("`histogram` is missing", remedy="Add it: tariffs are checked against P0 on it.")
        return None
    water = sum(band.volume_m3 for band in bands)
    sewage = sum(band.volume_m3 for band in bands if band.sewer) * case.demand.residential.return_pct / 100
    billable = (water * case.demand.water_billed_pct + sewage * case.demand.sewer_billed_pct) / 100
    return structure(case, market, p0_brl_m3 * billable, market.revenue.total_brl)


def p0_sensitivity(case: ArsespCase) -> Sensitivity:
    return sensitivity(case, lambda tried: plan(tried).price.p0_brl_m3, lambda key: key.startswith(SETS_P0))
