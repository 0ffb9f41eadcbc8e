"""From a required revenue to a tariff table, and what it does to each bill."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, Self

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.tariffs.model.billing import TariffTable, bill, scaled, table_of
from cavalete.tariffs.model.case import Case, DesignCase
from cavalete.tariffs.model.keys import mapped, rewritten
from cavalete.tariffs.model.market import Band, Payment, Revenue, cross_subsidies, revenue
from cavalete.tariffs.model.sensitivity import Sensitivity, sensitivity
from cavalete.tariffs.model.social import SocialCost, social_cost

if TYPE_CHECKING:
    from cavalete.tariffs.model.design import Design

Origin = Literal["designed", "given", "scaled"]


@dataclass(frozen=True)
class Market:
    """Today's tariffs and, given a histogram, what they raise."""

    tariffs: TariffTable
    bands: Sequence[Band]
    revenue: Revenue | None

    @classmethod
    def of(cls, case: Case, bands: Sequence[Band]) -> Self:
        tariffs = table_of(case.current_tariffs)
        raised = revenue(tariffs, bands) if bands else None
        if raised and raised.total_brl <= 0:
            raise InputError(
                Text("`current_tariffs` raise nothing from the histogram"), remedy=Text("Check their prices.")
            )
        return cls(tariffs, bands, raised)


@dataclass(frozen=True)
class Impact:
    category: str
    consumption_m3: float
    current_brl: float | None
    new_brl: float
    change_brl: float | None
    change_pct: float | None


@dataclass(frozen=True)
class Structure:
    market: Market
    required_brl: float
    tariffs: TariffTable
    origin: Origin
    design: "Design | None"
    revenue: Revenue | None
    impacts: list[Impact]
    current_payments: list[Payment]
    new_payments: list[Payment]
    social: SocialCost | None


def structure(case: Case, market: Market, required_brl: float, current_brl: float) -> Structure:
    """The new tariffs are the case's own, or designed, or else today's moved evenly to the revenue."""
    designed = None
    origin: Origin
    if case.design:
        from cavalete.tariffs.model.design import design

        # The solver takes plain floats, and no formula could repeat what it does.
        plain = rewritten(case, lambda each: mapped(each.value, float) if each.live else each.value)
        assert plain.design
        current = Market.of(plain, ()).tariffs
        designed = design(current, market.bands, float(required_brl), plain.design, case.rate_decimals)
        tariffs, origin = designed.published, "designed"
    elif case.new_tariffs:
        tariffs, origin = table_of(case.new_tariffs), "given"
    else:
        tariffs, origin = scaled(market.tariffs, required_brl / current_brl, case.rate_decimals), "scaled"
    raised, before, after, social = None, [], [], None
    if market.revenue:
        raised = revenue(tariffs, market.bands)
        before = cross_subsidies(market.tariffs, market.bands, market.revenue)
        after = cross_subsidies(tariffs, market.bands, raised)
        social = social_cost(tariffs, market.bands, _regular_categories(case, tariffs))
    impacts = bill_impacts(case, market.tariffs, tariffs)
    return Structure(market, required_brl, tariffs, origin, designed, raised, impacts, before, after, social)


def _regular_categories(case: Case, tariffs: TariffTable) -> dict[str, str]:
    """For each category with a social tariff, the one in which its customers would otherwise be."""
    found = {name: each.excess.category if each.excess else each.beyond for name, each in tariffs.items()}
    if case.design and (social := case.design.social):
        found[social.category] = social.reference
    return {name: regular for name, regular in found.items() if regular}


def bill_impacts(case: Case, current: TariffTable, new: TariffTable) -> list[Impact]:
    """Water and sewer bills, old against new."""
    impacts = []
    for category in new:
        given = case.impacts.current_brl.get(category)
        for place, volume in enumerate(case.impacts.consumption_m3):
            before = (
                bill(current, category, volume) if category in current else given[place] if given else None
            )
            after = bill(new, category, volume)
            change = None if before is None else after - before
            share = change / before * 100 if before and change is not None else None
            impacts.append(Impact(category, volume, before, after, change, share))
    return impacts


def design_review(case: DesignCase, bands: Sequence[Band]) -> Structure:
    market = Market.of(case, bands)
    assert market.revenue
    return structure(case, market, case.required_revenue_brl, market.revenue.total_brl)


def design_sensitivity(case: DesignCase, bands: Sequence[Band]) -> Sensitivity:
    from cavalete.tariffs.model.design import least_worst_increase_pct

    def worst(tried: DesignCase) -> float:
        return least_worst_increase_pct(
            Market.of(tried, ()).tariffs, bands, tried.required_revenue_brl, tried.design
        )

    return sensitivity(case, worst, lambda key: key.startswith(("required_revenue_brl", "design.")))
