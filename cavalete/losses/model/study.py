"""The whole method for one system."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import pandas as pd

from cavalete.documents.text import Text, joined
from cavalete.errors import InputError
from cavalete.losses.keys import GUIDE_PRICE_YEAR, QUANTITIES, Assumptions
from cavalete.losses.model import meters, regional, sensitivity
from cavalete.losses.model.appraisal import appraise
from cavalete.losses.model.arrays import M3_YEAR
from cavalete.losses.model.balance import water_balance
from cavalete.losses.model.fraud import inspection_cost
from cavalete.losses.model.inputs import GIVEN, complete, disagrees, layered
from cavalete.losses.model.legal import COVERAGE
from cavalete.losses.model.monte_carlo import monte_carlo
from cavalete.losses.model.results import economic_levels
from cavalete.losses.settings import LOSSES_TOLERANCE_PCT, Appraisal
from cavalete.losses.system_keys import System
from cavalete.losses.tables.levels import REASONS
from cavalete.prices import IPCA

AGEING_YEARS = 5
# The keys that would remove each reason for a missing result.
REMEDIES = {
    "no_connections": "connections",
    "no_consumption": "metered_m3_year",
    "no_tariff": "tariff_brl_m3 | net_tariff_brl_m3",
    "no_meter_cost": "state | meter_cost_brl",
    "no_network": "mains_km",
    "no_supply": "supplied_m3_year",
    "no_production_cost": "production_cost_brl_m3",
    "no_control_cost": "state | control_cost_brl_km",
    "no_expansion_cost": "state | expansion_k_brl + expansion_b + expansion_period_years + resilience_factor"
    " + growth_pct_year",
    "no_leakage_coefficients": "background_leakage_m3_km_day + unreported_leakage_m3_km_day",
}
ONE_ROW = (
    "economic_losses",
    "loss_uncertainty",
    "loss_savings",
    "water_balance",
    "loss_deadlines",
    "loss_inputs",
)


@dataclass(frozen=True)
class Study:
    """The results for one system. `tables` are named like the published ones, and have their columns.

    `origins` says where each input came from: "file", "worked_out" (from a table of the file), "state"
    (Annex 3), "assumed" or "derived".
    """

    system: System
    tables: dict[str, pd.DataFrame]
    origins: dict[str, str]
    meter_study: meters.MeterStudy | None

    def row(self, table: str) -> dict[str, Any]:
        """A table of one row as plain values, with None for those that are missing."""
        return records(self.tables[table])[0]

    def to_dict(self) -> dict[str, Any]:
        """Everything, ready for JSON."""
        tables = {
            name: self.row(name) if name in ONE_ROW else records(rows) for name, rows in self.tables.items()
        }
        return {
            **self.system.model_dump(mode="json", include={"name", "state", "year"}),
            **tables,
            "meter_study": self.meter_study and meters_as_dict(self.meter_study),
            "origins": self.origins,
            "settings": self.system.model_dump(mode="json", include={*Appraisal.model_fields, "uncertainty"}),
        }


def reason_with_remedy(code: str) -> Text:
    """Why a result is missing, and the keys that would give it."""
    remedy = (" ", Text("Add"), f": {REMEDIES[code]}") if code in REMEDIES else ()
    return joined(REASONS[code], ".", *remedy, by="")


def records(rows: pd.DataFrame) -> list[dict[str, Any]]:
    plain = rows.replace([np.inf, -np.inf], np.nan).to_dict("records")
    return [{str(name): None if pd.isna(value) else value for name, value in row.items()} for row in plain]


def meters_as_dict(found: meters.MeterStudy) -> dict[str, Any]:
    figures = {field.name: getattr(found, field.name) for field in fields(found) if field.name != "strata"}
    return records(pd.DataFrame([figures]))[0] | {"strata": records(found.strata)}


def _worked_out(system: System, found: meters.MeterStudy | None) -> dict[str, float]:
    """The keys that the file's tables and its meter study stand for. A key in the file beats the study."""
    values = system.joint_capacity
    if works := system.expansion_works:
        curve = regional.fit_expansion_curve([w.size_m3_day for w in works], [w.cost_brl for w in works])
        values |= {"expansion_k_brl": curve.k, "expansion_b": curve.b}
    if work := system.inspection:
        cost = inspection_cost(work.salary_brl_month, work.travel_brl_month, work.connections_per_day)
        values["inspection_cost_brl"] = cost
    if mains := system.mains:
        age = np.average([main.age_years for main in mains], weights=[main.length_km for main in mains])
        values["network_age_years"] = float(age)
    if found:
        if not found.meters_in_tested_strata:
            raise InputError(
                Text("`meter_study` holds no bench results"), remedy=Text("Add them, or remove the key.")
            )
        measured = {
            "submetering_pct": -found.error_pct,
            "unavoidable_submetering_pct": found.unavoidable_submetering_pct,
            "meter_drift_pct_year": found.meter_drift_pct_year,
        }
        values |= {name: value for name, value in measured.items() if name not in system.model_fields_set}
    known = {name: value for name, value in values.items() if value is not None and not np.isnan(value)}
    for name, value in known.items():
        if not QUANTITIES[name].admits(value):
            raise InputError(
                Text("`{name}` works out at {value}: it must be {valid}").format(
                    name=name, value=f"{value:.4g}", valid=QUANTITIES[name].valid_range
                ),
                remedy=Text("Check the figures behind it, or give the key itself."),
            )
    return known


def system_inputs(
    system: System, found: meters.MeterStudy | None = None
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The system's row of `loss_inputs`, and where each input came from."""
    typed = system.model_dump(include=set(GIVEN), exclude_unset=True, exclude_none=True)
    worked_out = _worked_out(system, found)
    known = pd.DataFrame([worked_out | typed], dtype=float)
    if system.state and system.year:
        factor = system.price_factor or IPCA[system.year] / IPCA[GUIDE_PRICE_YEAR]
        refitted = system.expansion_curve == "refitted"
        known = layered(known, regional.state_values(pd.Series([system.state]), factor, refitted=refitted))
    inputs = complete(known)
    assumed = {*Assumptions.model_fields, *(["gad"] if inputs["capacity_assumed"].all() else [])}
    layers = {"derived": GIVEN, "assumed": assumed, "state": known.dropna(axis=1).columns}
    layers |= {"worked_out": worked_out, "file": typed}
    origins = {name: origin for origin, names in layers.items() for name in names}
    return inputs, {name: origins[name] for name in GIVEN if inputs[name].notna().all()}


def _check_losses(inputs: pd.DataFrame) -> None:
    """Losses that are stated beside the volumes must be theirs, or the saving could exceed the loss."""
    row = inputs.iloc[0]
    lost = row["supplied_m3_year"] - row["metered_m3_year"] - row["service_m3_year"]
    stated, by_volumes = row["current_l_conn_day"], lost / (row["connections"] * M3_YEAR)
    if disagrees(stated, by_volumes, LOSSES_TOLERANCE_PCT):
        raise InputError(
            Text(
                "`current_l_conn_day` is {stated}: it must be within {tolerance}% of the {expected} that the "
                "volumes and connections give"
            ).format(stated=f"{stated:.6g}", tolerance=LOSSES_TOLERANCE_PCT, expected=f"{by_volumes:.6g}"),
            remedy=Text("Correct it, or remove it or `supplied_m3_year`."),
        )


def study(system: System, meter_study: meters.MeterStudy | None = None) -> Study:
    """Levels, uncertainty, savings and deadlines of one system, as far as its inputs allow."""
    inputs, origins = system_inputs(system, meter_study)
    _check_losses(inputs)
    coverage = pd.DataFrame([system.coverage.model_dump().values()], columns=list(COVERAGE), dtype=float)
    levels = economic_levels(inputs, system.margins_pct)
    appraised = appraise(inputs, levels, pd.Series([system.input_grade]), coverage, system.year, system)
    drawn = monte_carlo(inputs, system.margins_pct, system.uncertainty, system.measured_gads)
    row = inputs.iloc[0]
    years = np.arange(AGEING_YEARS + 1)
    aged = meters.ageing(row, row["submetering_pct"] + row["meter_drift_pct_year"] * years)
    classes = pd.DataFrame([each.model_dump() for each in system.meter_classes])
    tables = {
        "economic_losses": appraised.levels,
        "loss_uncertainty": pd.concat([drawn, sensitivity.bounds(inputs, system.margins_pct)], axis=1),
        "loss_sensitivity": sensitivity.elasticities(inputs, levels, system.margins_pct),
        "loss_savings": appraised.savings.drop(columns=["real_priority_rank", "apparent_priority_rank"]),
        "water_balance": water_balance(inputs),
        "loss_deadlines": appraised.deadlines,
        "loss_path": appraised.path,
        "proposed_targets": appraised.proposed,
        "meter_ageing": aged.rename_axis("after_years").reset_index().dropna(subset="losses_l_conn_day"),
        "meter_classes": meters.class_lives(classes, row) if len(classes) else classes,
        "loss_inputs": inputs,
    }
    return Study(system, tables, origins, meter_study)
