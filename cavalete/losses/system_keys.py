"""One water system, as its TOML file describes it."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.losses.keys import CONFLICT, M3_DAY_PER_L_S, Assumptions, Measurements, Ranged, conflict
from cavalete.losses.model.gad import municipal_gad, parse_gad
from cavalete.losses.settings import Appraisal
from cavalete.losses.uncertainty_settings import MonteCarlo
from cavalete.models import Model, UserFile
from cavalete.prices import IPCA
from cavalete.territories import STATE_CODES

# The tables that work out a key, and so cannot stand beside it.
WORKED_OUT = {
    "producing_systems": "gad",
    "expansion_works": "expansion_k_brl",
    "inspection": "inspection_cost_brl",
    "mains": "network_age_years",
}


class ProducingSystem(Ranged):
    """One of the systems that supply the town."""

    name: str = key(Text("Name"), "")
    gad: float | str | None = key(Text("Its GAD, or one of ANA's marks"), None, usual=(0.05, 10))
    gad_weight: float | None = key(Text("What it supplies, in any unit"), None, gt=0, le=1e12)
    capacity_l_s: float | None = key(Text("Its capacity, in place of its GAD"), None, "l/s", gt=0, le=1e7)

    _gad = field_validator("gad", mode="before")(parse_gad)

    @model_validator(mode="after")
    def _has_one_capacity(self) -> Self:
        _one_of(self, "gad", "capacity_l_s")
        return self


class ExpansionWork(Ranged):
    """A work whose size and cost are known."""

    capacity_m3_day: float | None = key(Text("Capacity"), None, "m³/day", gt=0, le=1e9)
    capacity_l_s: float | None = key(Text("Capacity"), None, "l/s", gt=0, le=1e7)
    cost_brl: float = key(Text("Cost"), unit="R$", gt=0, le=1e12)

    @model_validator(mode="after")
    def _has_one_capacity(self) -> Self:
        _one_of(self, "capacity_m3_day", "capacity_l_s")
        return self

    @property
    def size_m3_day(self) -> float:
        return self.capacity_m3_day or (self.capacity_l_s or 0) * M3_DAY_PER_L_S


class Inspection(Ranged):
    """What an inspector of frauds costs and does (eq. 41)."""

    salary_brl_month: float = key(Text("Salary"), unit="R$/month", gt=0, le=1e6, usual=(100, 100000))
    travel_brl_month: float = key(Text("Travel"), unit="R$/month", ge=0, le=1e6)
    connections_per_day: float = key(Text("Connections inspected a day"), gt=0, le=1e4)


class Main(Ranged):
    """A stretch of the network (eq. 112)."""

    length_km: float = key(Text("Length"), unit="km", gt=0, le=1e6)
    age_years: float = key(Text("Age"), unit="years", gt=0, le=100)


class MeterClass(Ranged):
    """Customers who use about the same."""

    name: str = key(Text("Name"))
    consumption_m3_month: float = key(Text("Water through each meter"), unit="m³/month", gt=0, le=1e6)
    meters: float | None = key(Text("Meters"), None, gt=0, le=1e8)
    meter_cost_brl: float | None = key(Text("Cost of a meter"), None, "R$", gt=0, le=1e6, usual=(10, 20000))
    meter_drift_pct_year: float | None = key(Text("Drift"), None, "%/year", gt=0, le=20, usual=(0.05, 10))
    net_tariff_brl_m3: float | None = key(Text("Net tariff"), None, "R$/m³", gt=0, le=1e4, usual=(0.05, 100))


class Coverage(Ranged):
    """Today's coverage, to set beside Lei 14.026/2020."""

    water_pct: float | None = key(Text("Water (IN055)"), None, "%", ge=0, le=100, usual=(1.01, 100))
    sewer_collection_pct: float | None = key(
        Text("Sewers (IN056)"), None, "%", ge=0, le=100, usual=(1.01, 100)
    )
    sewer_treatment_pct: float | None = key(
        Text("Treated (IN046)"), None, "%", ge=0, le=100, usual=(1.01, 100)
    )


class System(Appraisal, Measurements, Assumptions):
    """Everything that is known about one system. With `state`, Annex 3 fills in prices and growth."""

    name: str = key(Text("Title of the report"), "")
    state: str | None = key(Text("State, for which Annex 3 gives prices, growth, k and b"), None)
    year: int | None = key(Text("Year of the data and of the reais"), None, ge=1995, le=2200, strict=True)
    price_factor: float | None = key(Text("IPCA of the year over 2019's"), None, gt=0, le=100, usual=(0.2, 3))
    input_grade: Literal["A", "B", "C", "D"] | None = key(Text("Desk-check grade of the data"), None)
    meter_study: UserFile | None = key(Text("Path of a table of tested meters"), None)
    producing_systems: tuple[ProducingSystem, ...] = ()
    expansion_works: tuple[ExpansionWork, ...] = ()
    inspection: Inspection | None = None
    mains: tuple[Main, ...] = ()
    meter_classes: tuple[MeterClass, ...] = ()
    coverage: Coverage = Field(default_factory=Coverage)
    uncertainty: MonteCarlo = Field(default_factory=MonteCarlo)

    @field_validator("state")
    @classmethod
    def _a_state(cls, value: str | None) -> str | None:
        if value is not None and (value := value.strip().upper()) not in STATE_CODES:
            raise ValueError(Text("it must be one of {states}").format(states=", ".join(sorted(STATE_CODES))))
        return value

    @field_validator("gad", mode="before")
    @classmethod
    def _anas_mark(cls, value: Any) -> Any:
        return municipal_gad([parse_gad(value)], [None]) if isinstance(value, str) else value

    @property
    def joint_capacity(self) -> dict[str, float | None]:
        """The key that `producing_systems` stand for: the sum of their capacities, or their mean GAD."""
        systems = self.producing_systems
        gads = [each.gad for each in systems if each.gad is not None]
        if len(gads) == len(systems):
            return {"gad": municipal_gad(gads, [each.gad_weight for each in systems])}
        if gads:
            raise ValueError(Text("give every producing system a `gad`, or every one a `capacity_l_s`"))
        return {"capacity_l_s": sum(each.capacity_l_s or 0 for each in systems)}

    @model_validator(mode="after")
    def _says_each_thing_once(self) -> Self:
        given = {name for name in self.model_fields_set if getattr(self, name) not in (None, ())}
        tables = {name: table for table, name in WORKED_OUT.items() if table in given}
        if "expansion_works" in given:
            tables["expansion_b"] = "expansion_works"
        twice = [(table, name) for name, table in tables.items() if name in given]
        if pair := twice[0] if twice else conflict(given | set(tables)):
            first, second = pair if twice else (tables.get(name, name) for name in pair)
            both = CONFLICT.format(first=first, second=second)
            raise ValueError(Text("{conflict}. Keep one of them").format(conflict=both))
        return self

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        _ = self.joint_capacity
        _at_most(self, "connections", "total_connections")
        _at_most(self, "estimated_m3_year", "metered_m3_year")
        _at_most(self, "metered_m3_year", "consumption_m3_year")
        if "submetering_pct" in self.model_fields_set:
            _at_most(self, "unavoidable_submetering_pct", "submetering_pct")
        used = (self.metered_m3_year or 0) + (self.service_m3_year or 0)
        if self.supplied_m3_year is not None and self.supplied_m3_year < used * (1 - 1e-9):
            too_little = Text(
                "`supplied_m3_year` is {supplied}: it must be at least `metered_m3_year` plus "
                "`service_m3_year`, {used}"
            )
            raise ValueError(too_little.format(supplied=f"{self.supplied_m3_year:.12g}", used=f"{used:.12g}"))
        if self.year is None and (self.state or any(self.legal.limits())):
            raise ValueError(
                Text("`year` is missing, which `state` and [legal] need. Add the year of the data")
            )
        if self.state and self.year not in IPCA and self.price_factor is None:
            unknown = Text("the IPCA of {year} is not known. Add `price_factor`, its ratio to 2019's")
            raise ValueError(unknown.format(year=self.year))
        if self.proposal.economic_target == "peers" and self.peer_losses_l_conn_day is None:
            raise ValueError(
                Text("the peers' target needs `peer_losses_l_conn_day`. `cavalete losses-draft` gives it")
            )
        return self


def _at_most(model: Model, part: str, whole: str) -> None:
    small, large = getattr(model, part), getattr(model, whole)
    if small is not None and large is not None and small > large:
        too_large = Text("`{part}` is {small}: it must be at most `{whole}`, {large}")
        raise ValueError(
            too_large.format(part=part, small=f"{small:.12g}", whole=whole, large=f"{large:.12g}")
        )


def _one_of(model: Model, first: str, second: str) -> None:
    if (getattr(model, first) is None) == (getattr(model, second) is None):
        raise ValueError(Text("give either `{first}` or `{second}`").format(first=first, second=second))
