"""What follows the review: yearly adjustments, extraordinary reviews and the cycle's closing accounts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from cavalete.documents.text import Text
from cavalete.documents.traced import greater, lesser
from cavalete.errors import InputError
from cavalete.tariffs.model.arsesp.capital import roll_forward
from cavalete.tariffs.model.arsesp.case import ArsespCase, Event, Executed, Outturn, Unplanned
from cavalete.tariffs.model.arsesp.demand import grown
from cavalete.tariffs.model.arsesp.price import Blocks, Plan, maximum_price, plan
from cavalete.tariffs.model.keys import yearly


@dataclass(frozen=True)
class AdjustedPrice:
    year: int
    ipca_pct: float
    quality_pct: float | None  # of last year's price; a shortfall is positive
    faq_brl_m3: float | None  # None until the regime counts
    price_brl_m3: float
    change_pct: float


def adjusted_prices(
    case: ArsespCase, outturn: Outturn, p0_brl_m3: float, x_pct: float
) -> list[AdjustedPrice]:
    """Eq. viii from the second year on, with FAQ from eq. x and xiv, kept within ±α."""
    prices, last, regime = [], p0_brl_m3, outturn.quality
    for elapsed, ipca in enumerate(outturn.ipca_pct[: case.cycle_years - 1]):
        quality = faq = None
        if regime:
            shortfall = yearly(regime.target, case.cycle_years)[elapsed] - regime.achieved[elapsed]
            quality = regime.limit_pct * greater(lesser(shortfall / regime.historical_range, 1), -1)
            faq = last * quality / 100 if elapsed + 2 >= regime.from_cycle_year else None
        price = (1 + (ipca - x_pct) / 100) * last - (0 if faq is None else faq)
        if price <= 0:
            raise InputError(
                Text("`outturn.ipca_pct[{place}]` leaves no tariff").format(place=elapsed + 1),
                remedy=Text("Check it."),
            )
        prices.append(
            AdjustedPrice(case.years[elapsed + 1], ipca, quality, faq, price, (price / last - 1) * 100)
        )
        last = price
    return prices


def _at_close(blocks: Blocks, flows_brl: Sequence[float]) -> float:
    return blocks.present(flows_brl) / blocks.discount[-1]


@dataclass(frozen=True)
class TrueUp:
    p0_brl_m3: float
    excess_brl: list[float]
    excess_at_close_brl: float
    closing_base_brl: float


def investment_true_up(
    case: ArsespCase, approved: Plan, done: Executed, billed_m3: Sequence[float]
) -> TrueUp:
    """§2.2.6.2. Revenue from works left undone goes back to users; savings on works done do not."""
    actual = case.model_copy(
        update={"asset_base": case.asset_base.model_copy(update={"capex_brl": done.capex_brl})}
    )
    volumes = done.billable_m3 or approved.blocks.volume_m3
    base = roll_forward(actual, [approved.demand.billable_m3[0], *volumes])
    p0 = maximum_price(replace(approved.blocks, base=base, volume_m3=volumes)).p0_brl_m3
    excess = [0.0] * case.cycle_years
    if not done.physical_targets_met:
        excess = [greater(approved.price.p0_brl_m3 - p0, 0) * volume for volume in billed_m3]
    return TrueUp(p0, excess, _at_close(approved.blocks, excess), base.base_brl[-1])


@dataclass(frozen=True)
class LoggedUp:
    at_close_brl: float
    remaining_life_years: float
    depreciation_brl_year: float


def logged_up(work: Unplanned, last_year: int, wacc_pct: float) -> LoggedUp:
    """§2.2.6.2.3. Carried at the WACC, undepreciated, an unplanned work keeps its present value."""
    waited = last_year - work.year
    value, life = work.capex_brl * (1 + wacc_pct / 100) ** waited, greater(work.life_years - waited, 1)
    return LoggedUp(value, life, value / life)


@dataclass(frozen=True)
class RevenueVariation:
    p0_brl_m3: float
    expected_brl: list[float]
    realised_brl: list[float]
    shortfall_brl: list[float]
    at_close_brl: float


def revenue_variation(
    blocks: Blocks,
    adjustments: Sequence[AdjustedPrice],
    billed_m3: list[float],
    revenue_brl: Sequence[float],
    price_levels: Sequence[float],
) -> RevenueVariation:
    """§2.8. P0 is found again with only the volumes changed. A shortfall is owed to the provider.

    It then moves as the authorised price did, so that neither X nor the quality factor is undone.
    """
    p0 = maximum_price(replace(blocks, volume_m3=billed_m3)).p0_brl_m3
    prices = grown(p0, [each.change_pct for each in adjustments], len(adjustments))
    expected = [prices[year] / price_levels[year] * volume for year, volume in enumerate(billed_m3)]
    realised = [amount / price_levels[year] for year, amount in enumerate(revenue_brl)]
    shortfall = [due - got for due, got in zip(expected, realised, strict=True)]
    return RevenueVariation(p0, expected, realised, shortfall, _at_close(blocks, shortfall))


@dataclass(frozen=True)
class Closing:
    """Amounts are in reais of the cycle's start. `price_level` takes them to the next cycle's."""

    true_up: TrueUp | None
    logged_up: dict[str, LoggedUp]
    variation: RevenueVariation | None
    price_level: float


def close(
    case: ArsespCase, outturn: Outturn, approved: Plan, adjustments: Sequence[AdjustedPrice]
) -> Closing | None:
    done, billed, revenue = outturn.investment, outturn.billed_m3 or [], outturn.revenue_brl
    if not (done or revenue or outturn.logging_up):
        return None
    levels = grown(1.0, outturn.ipca_pct, case.cycle_years)
    return Closing(
        investment_true_up(case, approved, done, billed) if done else None,
        {
            name: logged_up(work, case.years[-1], approved.wacc.real_pct)
            for name, work in outturn.logging_up.items()
        },
        revenue_variation(approved.blocks, adjustments, billed, revenue, levels) if revenue else None,
        levels[-1],
    )


@dataclass(frozen=True)
class Extraordinary:
    alone_brl_m3: dict[str, float]  # the change in P0 from each input by itself
    p0_brl_m3: float
    change_brl_m3: float
    remaining_change_pct: float


def extraordinary_review(
    case: ArsespCase, event: Event, approved_brl_m3: float, x_pct: float
) -> Extraordinary:
    """§2.10. The years already billed cannot change, so the remaining ones carry the whole difference."""
    alone = {
        name: plan(case.after({name: new})).price.p0_brl_m3 - approved_brl_m3
        for name, new in event.changes.items()
    }
    revised = plan(case.after(event.changes))
    change, blocks = revised.price.p0_brl_m3 - approved_brl_m3, revised.blocks
    weights = [
        volume * factor * (1 - x_pct / 100) ** year
        for year, (volume, factor) in enumerate(zip(blocks.collected_m3(), blocks.discount, strict=True))
    ]
    remaining = sum(weights[event.year - case.first_year :])
    return Extraordinary(
        alone, revised.price.p0_brl_m3, change, change / approved_brl_m3 * sum(weights) / remaining * 100
    )
