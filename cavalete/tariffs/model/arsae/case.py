"""The keys of a case with `method = "arsae-mg"`."""

import datetime
from typing import Self

from pydantic import Field, model_validator

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.tariffs.model.arsae.sections import (
    MONTHS,
    TAXES,
    Adjustment,
    Capital,
    Cost,
    Depreciation,
    OtherRevenue,
    ParcelaACost,
    Productivity,
    Quality,
    Taxes,
    VerifiedRevenue,
)
from cavalete.tariffs.model.case import Case
from cavalete.tariffs.model.keys import PartShare, require_known, require_length
from cavalete.tariffs.model.losses import Losses


class ArsaeCase(Case):
    reference_start: datetime.date = key(Text("Start of the reference period"))
    tariffs_start: datetime.date = key(Text("Start of the new tariffs"))
    cycle_years: int = key(Text("Years in the cycle"), 4, ge=1, le=30)
    bad_debt_pct: PartShare = key(Text("Bad debt, of tariff revenue"))
    parcela_a: dict[str, ParcelaACost] = Field(min_length=1)
    taxes: Taxes
    losses: Losses
    operating_costs: dict[str, Cost] = Field(min_length=1)
    productivity: Productivity
    capital: Capital
    depreciation: Depreciation
    other_revenue: dict[str, OtherRevenue]
    verified_revenue: VerifiedRevenue = VerifiedRevenue()
    quality: Quality
    adjustments: list[Adjustment] = Field(default_factory=list)

    @property
    def lag_months(self) -> int:
        start, end = self.reference_start, self.tariffs_start
        return (end.year - start.year) * MONTHS + end.month - start.month

    @model_validator(mode="after")
    def _timed(self) -> Self:
        if self.reference_start.day != 1:
            raise ValueError(Text("`reference_start` must be the first day of a month"))
        if not 0 <= self.lag_months <= 10 * MONTHS:
            raise ValueError(Text("`tariffs_start` must be within the ten years after `reference_start`"))
        require_length(
            "losses.path_pct", self.losses.path_pct, self.cycle_years, 1, per=Text("year of the cycle")
        )
        debt = self.capital.debt_service_brl
        require_length(
            "capital.debt_service_brl", debt, self.cycle_years, 1, per=Text("year, or their total")
        )
        for section, costs in (("parcela_a", self.parcela_a), ("operating_costs", self.operating_costs)):
            for name, cost in costs.items():
                if cost.supplier and cost.supplier.changes[0].date < self.reference_start:
                    raise ValueError(
                        Text(
                            "`{section}.{name}.supplier.changes[1].date` is before `reference_start`"
                        ).format(section=section, name=name)
                    )
        return self

    @model_validator(mode="after")
    def _has_revenue(self) -> Self:
        verified = self.verified_revenue
        if (verified.total_brl is None) == (self.histogram is None):
            raise ValueError(Text("give exactly one of `verified_revenue.total_brl` and `histogram`"))
        if verified.billed_brl and verified.billed_brl > (verified.total_brl or 0):
            raise ValueError(Text("`verified_revenue.billed_brl` needs a `total_brl` at least as large"))
        if verified.unbilled_categories and not self.histogram:
            raise ValueError(
                Text("`verified_revenue.unbilled_categories` needs a `histogram`. Use `billed_brl`")
            )
        unbilled = verified.unbilled_categories
        require_known(
            "verified_revenue.unbilled_categories", unbilled, self.current_tariffs, Text("a category")
        )
        if self.quality.sewer_revenue_pct is None and not self.histogram:
            raise ValueError(
                Text("`quality.sewer_revenue_pct` is missing, and there is no `histogram` to give it")
            )
        if sum((self.taxes.revenue_pct, self.taxes.conservation_pct, self.bad_debt_pct)) >= 100:
            raise ValueError(
                Text("`taxes.revenue_pct`, `taxes.conservation_pct` and `bad_debt_pct` take all revenue")
            )
        return self

    @model_validator(mode="after")
    def _adjustments_fit(self) -> Self:
        if TAXES in self.parcela_a:
            raise ValueError(Text("`parcela_a.taxes` belongs in `[taxes]`"))
        if len(self.adjustments) >= self.cycle_years:
            raise ValueError(
                Text("`adjustments` has more than the {most} that `cycle_years` allows").format(
                    most=self.cycle_years - 1
                )
            )
        for place, adjustment in enumerate(self.adjustments, 1):
            name = f"adjustments[{place}].parcela_a_index_pct"
            require_known(name, adjustment.parcela_a_index_pct, self.parcela_a, Text("an item of Parcela A"))
            if absent := [item for item in self.parcela_a if item not in adjustment.parcela_a_index_pct]:
                raise ValueError(
                    Text("`{name}.{absent}` is missing. Add it").format(name=name, absent=absent[0])
                )
            if adjustment.cva:
                name = f"adjustments[{place}].cva.spent_brl"
                require_known(
                    name, adjustment.cva.spent_brl, [*self.parcela_a, TAXES], Text("an item of Parcela A")
                )
        return self
