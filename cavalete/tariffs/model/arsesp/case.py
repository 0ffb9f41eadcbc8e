"""The keys of a case with `method = "arsesp"`: the plan, its financing, and what then happened."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import Field, ValidationError, field_validator, model_validator

from cavalete.documents.text import Text, joined
from cavalete.keys import key
from cavalete.tariffs.model.arsesp.plan import (
    AssetBase,
    BadDebt,
    Demand,
    Efficiency,
    LastCycle,
    Opex,
    OtherRevenue,
    Wacc,
    WorkingCapital,
)
from cavalete.tariffs.model.case import Case
from cavalete.tariffs.model.keys import (
    Amount,
    Change,
    Life,
    PartShare,
    Positive,
    Section,
    Series,
    Share,
    Signed,
    Year,
    dotted,
    inputs_of,
    require_known,
    require_length,
    with_values,
)
from cavalete.tariffs.model.losses import OWN_KEYS, Losses

SETS_P0 = (
    "income_tax_pct",
    "wacc.",
    "demand.",
    "opex.",
    "other_revenue.",
    "asset_base.",
    "working_capital.",
    "last_cycle.",
    "bad_debt.",
    *OWN_KEYS,
)


class Limits(Section):
    min_ffo_interest: Signed | None = key(Text("Least FFO / interest"), None)
    max_debt_base_pct: Signed | None = key(Text("Most debt / asset base"), None)
    min_retained_debt_pct: Signed | None = key(Text("Least retained cash / debt"), None)
    min_ebitda_margin_pct: Signed | None = key(Text("Least EBITDA / revenue"), None)
    max_net_debt_ebitda: Signed | None = key(Text("Most net debt / EBITDA"), None)


class Finance(Section):
    debt_brl: Amount = key(Text("Opening debt"))
    cash_brl: Amount = key(Text("Opening cash"))
    min_cash_brl: Amount = key(Text("Least cash to keep"), 0.0)
    interest_pct: Share | None = key(Text("Real interest on debt"), None, usual=(0.3, 100))
    repayment_pct: Share = key(Text("Debt repaid each year"))
    capex_financed_pct: Share = key(Text("Investment paid by new loans"))
    payout_pct: Share = key(Text("Profit paid as dividends"))
    limits: Limits = Limits()


class QualityRegime(Section):
    target: Series[Signed] = key(Text("Target quality index"))
    achieved: Series[Signed] = key(Text("Quality index achieved"))
    historical_range: Positive = key(Text("Historical range of the index, δQ"))
    limit_pct: PartShare = key(Text("Largest quality adjustment, α"), 1.0)
    from_cycle_year: int = key(Text("First year in which it counts"), 3, ge=2, le=30)


class Executed(Section):
    capex_brl: Series[Amount] = key(Text("Planned works, as executed"))
    physical_targets_met: bool = key(Text("The physical targets were met"))
    billable_m3: Series[Positive] | None = key(Text("Volume that those works allow"), None)


class Unplanned(Section):
    year: Year = key(Text("Year of the spending"))
    capex_brl: Positive = key(Text("Unplanned investment"))
    life_years: Life = key(Text("Useful life"))


class Outturn(Section):
    ipca_pct: Series[Change] = key(Text("IPCA of each tariff year"), usual=(0.2, 100))
    quality: QualityRegime | None = None
    billed_m3: Series[Positive] | None = key(Text("Volume billed"), None)
    revenue_brl: Series[Amount] | None = key(Text("Revenue, in each year's reais"), None)
    investment: Executed | None = None
    logging_up: dict[str, Unplanned] = Field(default_factory=dict)


class Event(Section):
    year: Year = key(Text("First year at the new price"))
    changes: dict[str, Series[Signed]] = key(Text("New value"), min_length=1)

    @field_validator("changes", mode="before")
    @classmethod
    def _dotted(cls, data: Any) -> Any:
        """TOML reads `opex.energy.cost_brl = 1` as nested tables."""
        return dotted(data)


class ArsespCase(Case):
    first_year: Year = key(Text("First year of the cycle"))
    cycle_years: int = key(Text("Years in the cycle"), 4, ge=2, le=30)
    income_tax_pct: PartShare = key(Text("Income tax and CSLL, w"), usual=(1, 100))
    current_tariff_brl_m3: Positive | None = key(Text("Average tariff today"), None)
    wacc: Wacc
    demand: Demand
    losses: Losses
    opex: dict[str, Opex] = Field(min_length=1)
    other_revenue: dict[str, OtherRevenue] = Field(default_factory=dict)
    asset_base: AssetBase
    working_capital: WorkingCapital
    last_cycle: LastCycle = LastCycle()
    bad_debt: BadDebt
    efficiency: Efficiency
    finance: Finance
    outturn: Outturn | None = None
    extraordinary: dict[str, Event] = Field(default_factory=dict)

    @property
    def years(self) -> range:
        return range(self.first_year, self.first_year + self.cycle_years)

    def after(self, changes: Mapping[str, list[float]]) -> Self:
        """The case with an event's new values."""
        series = {each.key for each in inputs_of(self) if isinstance(each.value, list)}
        return with_values(self, {name: new if name in series else new[0] for name, new in changes.items()})

    @model_validator(mode="after")
    def _series_cover_the_cycle(self) -> Self:
        years = self.cycle_years
        per = Text("year of the cycle, or a single value for all")
        require_length("asset_base.capex_brl", self.asset_base.capex_brl, years, 1, per=per)
        require_length("losses.path_pct", self.losses.path_pct, years, 1, per=per)
        for name, item in self.opex.items():
            require_length(f"opex.{name}.extra_brl", item.extra_brl, years, 1, per=per)
        for name, other in self.other_revenue.items():
            require_length(f"other_revenue.{name}.revenue_brl", other.revenue_brl, years, 1, per=per)
        return self

    @model_validator(mode="after")
    def _outturn_fits(self) -> Self:
        if not (outturn := self.outturn):
            return self
        years, done = self.cycle_years, outturn.investment
        if len(outturn.ipca_pct) > years:
            require_length("outturn.ipca_pct", outturn.ipca_pct, years, per=Text("year of the cycle at most"))
        if quality := outturn.quality:
            elapsed = len(outturn.ipca_pct)
            require_length(
                "outturn.quality.achieved",
                quality.achieved,
                elapsed,
                min(elapsed, years - 1),
                per=Text("IPCA"),
            )
            require_length(
                "outturn.quality.target", quality.target, len(quality.achieved), years, 1, per=Text("year")
            )
        whole = {"billed_m3": outturn.billed_m3, "revenue_brl": outturn.revenue_brl}
        if done:
            whole |= {"investment.capex_brl": done.capex_brl, "investment.billable_m3": done.billable_m3}
        if any(whole.values()) or outturn.logging_up:
            for name, values in (whole | {"ipca_pct": outturn.ipca_pct}).items():
                require_length(f"outturn.{name}", values, years, per=Text("year, to close the cycle"))
        if not outturn.billed_m3 and (outturn.revenue_brl or (done and not done.physical_targets_met)):
            raise ValueError(Text("`outturn.billed_m3` is missing. Add it"))
        for name, work in outturn.logging_up.items():
            if work.year not in self.years:
                raise ValueError(
                    Text("`outturn.logging_up.{name}.year` is {year}, outside the cycle").format(
                        name=name, year=work.year
                    )
                )
        return self

    @model_validator(mode="after")
    def _events_fit(self) -> Self:
        if not self.extraordinary:
            return self
        known = {
            each.key: each.value for each in inputs_of(self) if each.live and each.key.startswith(SETS_P0)
        }
        for name, event in self.extraordinary.items():
            where = f"extraordinary.{name}"
            if event.year not in self.years:
                raise ValueError(
                    Text("`{where}.year` is {year}, outside the cycle").format(where=where, year=event.year)
                )
            require_known(
                f"{where}.changes", event.changes, known, Text("a number of the case that enters P0")
            )
            for changed, values in event.changes.items():
                if len(values) > 1 and not isinstance(known[changed], list):
                    raise ValueError(
                        Text("`{where}.changes.{changed}` takes one number, not a list").format(
                            where=where, changed=changed
                        )
                    )
            try:
                kept = {"extraordinary", "histogram", "design"}
                type(self).model_validate(self.after(event.changes).model_dump(exclude=kept))
            except ValidationError as error:
                problem = error.errors()[0]
                words = problem.get("ctx", {}).get("error", ValueError(problem["msg"])).args[0]
                cause = joined(*filter(None, (".".join(map(str, problem["loc"])), words)))
                raise ValueError(
                    Text("`{where}.changes` makes the case invalid: {cause}").format(where=where, cause=cause)
                ) from None
        return self
