"""Water systems as the model sees them: one array for each input, and the two curves that they define."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.losses.model.apparent import SurplusCurve
from cavalete.losses.model.arrays import DAYS, M3_YEAR, Array, Mask, columns_of, first_known, positive
from cavalete.losses.model.control import capital_recovery
from cavalete.losses.model.real import CEILING, CostCurve


@dataclass(frozen=True)
class Systems:
    """One or many systems. The fields are columns of `loss_inputs`, in its units."""

    connections: Array
    current_l_conn_day: Array
    through_meters_l_conn_day: Array
    through_meters_l_person_day: Array
    people_per_connection: Array
    net_tariff_brl_m3: Array
    meter_cost_brl: Array
    meter_drift_pct_year: Array
    unavoidable_submetering_pct: Array
    fraud_l_conn_day: Array
    clandestine_l_conn_day: Array
    consumption_m3_year: Array
    consumption_l_conn_day: Array
    production_cost_brl_m3: Array
    capacity_ratio: Array
    peak_factor: Array
    resilience_factor: Array
    growth_pct_year: Array
    exponential_growth: Array
    discount_rate_pct: Array
    expansion_period_years: Array
    expansion_k_brl: Array
    expansion_b: Array
    expansion_project_brl: Array
    expansion_in_years: Array
    soonest_expansion_years: Array
    mains_km: Array
    mains_km_conn: Array
    control_cost_brl_km: Array
    background_leakage_m3_km_day: Array
    unreported_leakage_m3_km_day: Array

    @classmethod
    def from_table(cls, rows: pd.DataFrame) -> Self:
        """The systems in rows of `loss_inputs`, as published or as `complete` returns them."""
        names = [field.name for field in fields(cls)]
        if absent := [name for name in names if name not in rows.columns]:
            raise InputError(
                Text("the table has no `{name}`").format(name=absent[0]),
                remedy=Text("Give rows of `loss_inputs`."),
            )
        return cls(**columns_of(rows, names))

    def __len__(self) -> int:
        return len(self.connections)

    def take(self, rows: Mask | np.ndarray | slice) -> Self:
        return replace(self, **{field.name: getattr(self, field.name)[rows] for field in fields(self)})

    @cached_property
    def surplus(self) -> SurplusCurve:
        return SurplusCurve(
            full_revenue=positive(self.net_tariff_brl_m3) * self.through_meters_l_conn_day * M3_YEAR,
            meter_cost=self.meter_cost_brl,
            drift=self.meter_drift_pct_year / 100,
            unavoidable=self.unavoidable_submetering_pct / 100,
        )

    @cached_property
    def pole(self) -> Array:
        """The leakage at which eq. 73's denominator is zero."""
        return self.background_leakage_m3_km_day / self.consumption_m3_km_day

    @property
    def consumption_m3_km_day(self) -> Array:
        return self.consumption_l_conn_day / 1000 / self.mains_km_conn

    def expansion_m3_day(self, leakage: Array | float) -> Array:
        """Eq. 65."""
        produced = self.consumption_m3_year / DAYS * (1 + leakage)
        margin = (1 + self.growth_pct_year / 100) * self.resilience_factor * self.peak_factor
        return self.expansion_period_years * produced * margin

    @cached_property
    def cost(self) -> CostCurve:
        """The cost of real losses. It is NaN throughout for a system that lacks an input."""
        rate = self.discount_rate_pct / 100
        works = first_known(
            self.expansion_project_brl, self.expansion_k_brl * self.expansion_m3_day(0) ** self.expansion_b
        )
        dated = ~np.isnan(self.expansion_in_years)
        searched = self.control_cost_brl_km * self.mains_km * self.unreported_leakage_m3_km_day
        curve = CostCurve(
            production_floor=positive(self.production_cost_brl_m3) * self.consumption_m3_year,
            expansion_floor=capital_recovery(rate, self.expansion_period_years) * works,
            scale=np.where(np.isnan(self.expansion_project_brl), self.expansion_b, 0),
            headroom=np.where(dated, -np.inf, self.capacity_ratio / self.peak_factor - 1),
            # Growth sets only the date, so any value serves where the date is fixed.
            growth=np.where(dated, 1, self.growth_pct_year / 100),
            exponential=self.exponential_growth,
            interest=np.log1p(rate),
            soonest=first_known(self.expansion_in_years, self.soonest_expansion_years),
            control_scale=positive(searched / self.consumption_m3_km_day),
            pole=self.pole,
        )
        usable = ~np.isnan(curve).any(axis=0) & (curve.pole < CEILING)
        return curve._replace(
            production_floor=np.where(usable, curve.production_floor, np.nan),
            pole=np.where(usable, curve.pole, np.nan),
        )

    def apparent_l_conn_day(self, avoidable: Array) -> Array:
        """Submetering at an avoidable share, plus fraud and clandestine use (eq. 25 and 38)."""
        submetering = (avoidable + self.surplus.unavoidable) * self.through_meters_l_conn_day
        return submetering + self.fraud_l_conn_day + self.clandestine_l_conn_day

    def avoidable(self, apparent_l_conn_day: Array) -> Array:
        """The inverse of `apparent_l_conn_day`."""
        submetering = apparent_l_conn_day - self.fraud_l_conn_day - self.clandestine_l_conn_day
        return submetering / self.through_meters_l_conn_day - self.surplus.unavoidable

    def real_l_conn_day(self, leakage: Array) -> Array:
        """Eq. 83."""
        return leakage * self.consumption_m3_year / (self.connections * M3_YEAR)

    def leakage(self, real_l_conn_day: Array) -> Array:
        """The inverse of `real_l_conn_day`."""
        return real_l_conn_day * self.connections * M3_YEAR / self.consumption_m3_year
