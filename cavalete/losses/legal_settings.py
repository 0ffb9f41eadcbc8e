"""The legal limits on losses and the legal targets of coverage, as dated data."""

from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model

# Each schedule gives its value from a year on.
PORTARIA_490_SHARE_PCT = {2021: 100, 2023: 95, 2025: 90, 2027: 85, 2029: 80, 2031: 75, 2033: 70, 2034: 65}
# These two have not been checked against the text of Portaria MCID 788/2024.
PORTARIA_788_L_CONN_DAY = {2024: 303.0, 2026: 263.0, 2033: 216.0}
PORTARIA_788_PCT = {2024: 35.0, 2026: 30.0, 2033: 25.0}


class LegalTargets(Model):
    """The legal limits on losses, and Lei 14.026/2020 on coverage. Portaria MCID 788/2024 came after the
    default schedule, Portaria MDR 490/2021, and regulates the same clause: check which is in force."""

    schedule: Literal["portaria_490", "portaria_788"] = key(
        Text("Shares of the national mean (490), or fixed limits not checked against the text (788)"),
        "portaria_490",
    )
    limit_l_conn_day: dict[int, PositiveFloat] = key(
        Text("Your own fixed limits on IN051, from each year on. They replace the schedule."), {}
    )
    limit_pct: dict[int, Annotated[float, Field(gt=0, lt=100)]] = key(
        Text("Your own fixed limits on IN049, from each year on. They replace the schedule."), {}
    )
    share_of_mean_pct: dict[int, NonNegativeFloat] = key(
        Text("The limit on losses from each year on, as a percentage of the national mean"),
        PORTARIA_490_SHARE_PCT,
        min_length=1,
    )
    floor_l_conn_day: NonNegativeFloat = key(Text("The limit on IN051 is never below this"), 216)
    floor_pct: NonNegativeFloat = key(Text("The limit on IN049 is never below this"), 25)
    national_mean_l_conn_day: PositiveFloat | None = key(
        Text("The national IN051. Without it, the pipeline takes the reference year's."), None
    )
    national_mean_pct: PositiveFloat | None = key(
        Text("The national IN049. Without it, the pipeline takes the reference year's."), None, usual=(5, 100)
    )
    national_states: int = key(
        Text("The states that a year's data must cover to give a national mean"), 20, ge=1, le=27
    )
    water_coverage_pct: float = key(
        Text("People to be served with water"), 99, ge=0, le=100, usual=(1.01, 100)
    )
    sewer_coverage_pct: float = key(
        Text("Sewage to be collected and treated"), 90, ge=0, le=100, usual=(1.01, 100)
    )

    @model_validator(mode="after")
    def _is_dated_by_years(self) -> Self:
        for year in (*self.limit_l_conn_day, *self.limit_pct):
            if not 1995 <= year <= 2200:
                raise ValueError(
                    Text("a limit starts in {year}: write a year from 1995 to 2200").format(year=year)
                )
        return self

    @property
    def follows_the_mean(self) -> bool:
        return self.schedule == "portaria_490" and not (self.limit_l_conn_day or self.limit_pct)

    @property
    def source(self) -> str:
        """The code of `legal_schedule`."""
        changed = self.follows_the_mean and self.share_of_mean_pct != PORTARIA_490_SHARE_PCT
        return "own" if changed or self.limit_l_conn_day or self.limit_pct else self.schedule

    def limits(self) -> tuple[dict[int, float], dict[int, float]]:
        """The limits on IN051 and on IN049, from each year on. One that lacks its national mean is empty."""
        if self.limit_l_conn_day or self.limit_pct:
            return self.limit_l_conn_day, self.limit_pct
        if self.schedule == "portaria_788":
            return PORTARIA_788_L_CONN_DAY, PORTARIA_788_PCT

        def of_mean(mean: float | None, floor: float) -> dict[int, float]:
            shares = self.share_of_mean_pct.items()
            return {year: max(share / 100 * mean, floor) for year, share in shares} if mean else {}

        return (
            of_mean(self.national_mean_l_conn_day, self.floor_l_conn_day),
            of_mean(self.national_mean_pct, self.floor_pct),
        )
