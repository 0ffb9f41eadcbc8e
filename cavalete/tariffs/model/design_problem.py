"""What a designed tariff must meet. A table's prices may be numbers or a solver's variables."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from cavalete.documents.text import Text
from cavalete.tariffs.model.billing import Excess, Schedule, TariffTable, charge, linked, usage
from cavalete.tariffs.model.design_rules import DesignRules
from cavalete.tariffs.model.market import Band

REVENUE = Text("the required revenue")
# Revenue is in basis points of that required: in plain shares, the solver would drop a small category.
WHOLE = 10_000

Rule = tuple[Text, list[Any]]  # named as the case names it, since a conflict is reported by these names


@dataclass(frozen=True)
class Problem:
    current: TariffTable
    bands: Sequence[Band]
    required_brl: float
    rules: DesignRules

    @cached_property
    def shapes(self) -> TariffTable:
        """The new blocks, with every price at zero."""
        shapes = {name: self._shape(name) for name in self.current}
        return linked(
            {
                name: replace(each, water=[0.0] * each.own_prices, sewer=[0.0] * each.own_prices)
                for name, each in shapes.items()
            }
        )

    def _shape(self, category: str) -> Schedule:
        today, social = self.current[category], self.rules.social
        limits = self.rules.limits_m3.get(category, today.limits_m3)
        if social and social.up_to_m3 and category == social.category:
            excess = Excess(social.reference, social.up_to_m3, social.discount_pct if social.exact else None)
        elif category in self.rules.open_ended:
            return Schedule(limits, [], [])
        elif today.excess:
            # New limits are the category's own blocks, with their own prices, and it ends at the last.
            excess = (
                Excess(today.excess.category, limits[-1])
                if category in self.rules.limits_m3
                else today.excess
            )
        else:
            return Schedule(limits, [], [], beyond=today.beyond)
        return Schedule(
            [*(limit for limit in limits if limit < excess.from_m3), excess.from_m3], [], [], excess=excess
        )

    def raised(self, table: TariffTable) -> Any:
        """In basis points of the required revenue."""
        return sum(band.bills * mean_bill(table, band) for band in self.bands) * (WHOLE / self.required_brl)

    def probes(self, category: str, up_to_m3: float = math.inf) -> Iterator[Band]:
        """Single bills where a bill bends or jumps. Between them a ratio of two bills is monotonic."""
        points = {0.0}
        for schedules in (self.current, self.shapes):
            own = schedules[category]
            for schedule in (own, schedules[own.beyond or category]):
                points.update(schedule.limits_m3, [schedule.minimum_m3])
            if own.beyond:
                points.add(own.limits_m3[-1] + 1e-6)
        last = 2 * max(points) + 1 if math.isinf(up_to_m3) else up_to_m3
        for sewer in self._services(category):
            for point in (*sorted(point for point in points if point < last), last):
                yield Band(category, point, point, sewer, 1, point)

    def _services(self, category: str) -> list[bool]:
        own = {band.sewer for band in self.bands if band.category == category}
        return sorted(own or {band.sewer for band in self.bands})

    def bills(self, table: TariffTable) -> Iterator[tuple[Any, float]]:
        """New and old amounts, among which lies the largest increase of any bill in the histogram."""
        for category in table:
            own = [band for band in self.bands if band.category == category]
            top = max((band.to_m3 for band in own), default=math.inf)
            if math.isinf(top) and _last_rate(self.current, category, sewer=False):
                # An open band hides bills of any size, whose increase tends to that of the last rate.
                for sewer in self._services(category):
                    yield _last_rate(table, category, sewer), _last_rate(self.current, category, sewer)
            elif math.isinf(top) and own:
                top = max(band.mean_m3 for band in own)  # over a flat fee, no rate has a bounded increase
            for probe in self.probes(category, top):
                yield mean_bill(table, probe), mean_bill(self.current, probe)

    def worst_increase_pct(self, table: TariffTable) -> float:
        return max(100 * (float(new) / old - 1) for new, old in self.bills(table) if old)

    def revenue_rules(self, table: TariffTable) -> Iterator[Rule]:
        """Sums over the histogram, which rounded prices can only come close to."""
        yield REVENUE, [self.raised(table) == WHOLE]
        fixed = sum(band.bills * _fixed(table, band) for band in self.bands) * (WHOLE / self.required_brl)
        yield _key("min_fixed_pct"), [fixed >= WHOLE * self.rules.min_fixed_pct / 100]
        yield _key("max_fixed_pct"), [fixed <= WHOLE * self.rules.max_fixed_pct / 100]

    def price_rules(self, table: TariffTable) -> Iterator[Rule]:
        """What a customer can check against the tariff table, so the published one must keep it too."""
        rules, bills, schedules = self.rules, list(self.bills(table)), table.values()
        yield (
            Text("bills that are zero today, which cannot rise by a percentage"),
            [new <= 0 for new, old in bills if not old],
        )
        step = 1 + rules.min_step_pct / 100
        rising = [
            high >= low * step
            for each in schedules
            for low, high in pairwise(each.water[1 : each.own_prices])
        ]
        # Where a category's own rates give way to another's, they only must not fall.
        rising += [
            each.water[each.own_prices] >= each.water[each.own_prices - 1]
            for each in schedules
            if each.excess and each.own_prices
        ]
        yield Text("rates that rise with consumption (`design.min_step_pct`)"), rising
        yield _key("min_rate_brl_m3"), [each.water[1] >= rules.min_rate_brl_m3 for each in schedules]
        if rules.max_increase_pct is not None:
            most = 1 + rules.max_increase_pct / 100
            yield _key("max_increase_pct"), [new <= most * old for new, old in bills if old]
        if (social := rules.social) and not social.exact:
            kept = 1 - social.discount_pct / 100
            pairs = _matching_prices(table[social.category], table[social.reference])
            yield _key("social.discount_pct"), [own <= kept * full for own, full in pairs]
        for category, cap in rules.affordability.items():
            essential = charge(table, category, cap.consumption_m3)
            yield _key(f"affordability.{category}"), [essential <= cap.cap_brl]


def _key(name: str) -> Text:
    return Text.given(f"`design.{name}`")


def mean_bill(table: TariffTable, band: Band) -> Any:
    return charge(table, band.category, band.mean_m3, band.sewer)


def _fixed(table: TariffTable, band: Band) -> Any:
    schedule = table[usage(table, band.category, band.mean_m3)[0]]
    return schedule.water[0] + (schedule.sewer[0] if band.sewer else 0)


def _last_rate(table: TariffTable, category: str, sewer: bool) -> Any:
    schedule = table[table[category].beyond or category]
    return schedule.water[-1] + (schedule.sewer[-1] if sewer else 0)


def _matching_prices(own: Schedule, full: Schedule) -> Iterator[tuple[Any, Any]]:
    """The availability charges of two categories, and their rates where blocks overlap below any excess."""
    places = [(0, 0)] + [
        (mine, theirs)
        for mine, (bottom, top) in enumerate(own.blocks, 1)
        for theirs, (low, high) in enumerate(full.blocks, 1)
        if max(bottom, low) < min(top, high, own.excess.from_m3 if own.excess else math.inf)
    ]
    for mine, theirs in places:
        yield own.water[mine], full.water[theirs]
        yield own.sewer[mine], full.sewer[theirs]
