"""One water system, as its TOML file describes it."""

from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from cavalete.documents.text import Text
from cavalete.losses.keys import CONFLICT, Assumptions, Measurements, Ranged, conflict, key
from cavalete.losses.margins import Margins
from cavalete.losses.model.gad import municipal_gad, parse_gad
from cavalete.losses.settings import LegalTargets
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

    name: str = ""
    gad: float | str
    gad_weight: float | None = key(None, Text("What it supplies, in any unit"), high=1e12)

    _gad = field_validator("gad", mode="before")(parse_gad)


class ExpansionWork(Ranged):
    """A work whose size and cost are known."""

    capacity_m3_day: float = key(..., Text("Capacity"), "m³/day", high=1e9)
    cost_brl: float = key(..., Text("Cost"), "R$", high=1e12)


class Inspection(Ranged):
    """What an inspector of frauds costs and does (eq. 41)."""

    salary_brl_month: float = key(..., Text("Salary"), "R$/month", high=1e6)
    travel_brl_month: float = key(..., Text("Travel"), "R$/month", low=0, high=1e6)
    connections_per_day: float = key(..., Text("Connections inspected a day"), high=1e4)


class Main(Ranged):
    """A stretch of the network (eq. 112)."""

    length_km: float = key(..., Text("Length"), "km", high=1e6)
    age_years: float = key(..., Text("Age"), "years", high=100)


class MeterClass(Ranged):
    """Customers who use about the same."""

    name: str
    consumption_m3_month: float = key(..., Text("Water through each meter"), "m³/month", high=1e6)
    meters: float | None = key(None, Text("Meters"), high=1e8)
    meter_cost_brl: float | None = key(None, Text("Cost of a meter"), "R$", high=1e6)
    meter_drift_pct_year: float | None = key(None, Text("Drift"), "%/year", high=20)
    net_tariff_brl_m3: float | None = key(None, Text("Net tariff"), "R$/m³", high=1e4)


class Coverage(Ranged):
    """Today's coverage, to set beside Lei 14.026/2020."""

    water_pct: float | None = key(None, Text("Water (IN055)"), "%", low=0, high=100)
    sewer_collection_pct: float | None = key(None, Text("Sewers (IN056)"), "%", low=0, high=100)
    sewer_treatment_pct: float | None = key(None, Text("Treated (IN046)"), "%", low=0, high=100)


class System(Measurements, Assumptions):
    """Everything that is known about one system. With `state`, Annex 3 fills in prices and growth."""

    name: str = ""
    state: str | None = None
    year: int | None = Field(default=None, ge=1995, le=2200, strict=True)
    price_factor: float | None = key(None, Text("IPCA of the year over 2019's"), high=100)
    meter_study: UserFile | None = None
    producing_systems: tuple[ProducingSystem, ...] = ()
    expansion_works: tuple[ExpansionWork, ...] = ()
    inspection: Inspection | None = None
    mains: tuple[Main, ...] = ()
    meter_classes: tuple[MeterClass, ...] = ()
    coverage: Coverage = Field(default_factory=Coverage)
    legal: LegalTargets = Field(default_factory=LegalTargets)
    margins_pct: Margins = Field(default_factory=Margins)
    uncertainty: MonteCarlo = Field(default_factory=MonteCarlo)

    @field_validator("state")
    @classmethod
    def _a_state(cls, value: str | None) -> str | None:
        if value is not None and (value := value.strip().upper()) not in STATE_CODES:
            raise ValueError(f"it must be one of {', '.join(sorted(STATE_CODES))}")
        return value

    @field_validator("gad", mode="before")
    @classmethod
    def _anas_mark(cls, value: Any) -> Any:
        return municipal_gad([parse_gad(value)], [None]) if isinstance(value, str) else value

    @property
    def mean_gad(self) -> float | None:
        systems = self.producing_systems
        return municipal_gad([each.gad for each in systems], [each.gad_weight for each in systems])

    @model_validator(mode="after")
    def _says_each_thing_once(self) -> Self:
        given = {name for name in self.model_fields_set if getattr(self, name) not in (None, ())}
        tables = {name: table for table, name in WORKED_OUT.items() if table in given}
        if "expansion_works" in given:
            tables["expansion_b"] = "expansion_works"
        twice = [(table, name) for name, table in tables.items() if name in given]
        if pair := twice[0] if twice else conflict(given | set(tables)):
            first, second = pair if twice else (tables.get(name, name) for name in pair)
            raise ValueError(f"{CONFLICT.format(first, second)}. Keep one of them")
        return self

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        _ = self.mean_gad
        _at_most(self, "connections", "total_connections")
        _at_most(self, "estimated_m3_year", "metered_m3_year")
        _at_most(self, "metered_m3_year", "consumption_m3_year")
        if "submetering_pct" in self.model_fields_set:
            _at_most(self, "unavoidable_submetering_pct", "submetering_pct")
        used = (self.metered_m3_year or 0) + (self.service_m3_year or 0)
        if self.supplied_m3_year is not None and self.supplied_m3_year < used * (1 - 1e-9):
            raise ValueError(
                f"`supplied_m3_year` is {self.supplied_m3_year:.12g}: it must be at least "
                f"`metered_m3_year` plus `service_m3_year`, {used:.12g}"
            )
        if self.year is None and (
            self.state or self.legal.national_mean_l_conn_day or self.legal.national_mean_pct
        ):
            raise ValueError("`year` is missing, which `state` and [legal] need. Add the year of the data")
        if self.state and self.year not in IPCA and self.price_factor is None:
            raise ValueError(f"the IPCA of {self.year} is not known. Add `price_factor`, its ratio to 2019's")
        return self


def _at_most(model: Model, part: str, whole: str) -> None:
    small, large = getattr(model, part), getattr(model, whole)
    if small is not None and large is not None and small > large:
        raise ValueError(f"`{part}` is {small:.12g}: it must be at most `{whole}`, {large:.12g}")
