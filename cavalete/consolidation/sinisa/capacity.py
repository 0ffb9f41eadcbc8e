"""Each town's production capacity, measured from SINISA's treatment units.

Providers were asked to register their units first and to fill in the rest where they could, and some gave
m³/h or m³/day for l/s. So a town's units count only where they account for its production.
"""

import numpy as np
import pandas as pd

from cavalete.consolidation.settings import CapacitySettings
from cavalete.sources import identity

KEY = "municipality_code"
THOUSAND_M3_YEAR_PER_L_S = 31.536


def measured_capacity(units: pd.DataFrame, towns: pd.DataFrame, settings: CapacitySettings) -> pd.DataFrame:
    """The table `measured_capacity`: a row for each town that has a unit, or that another town's serves."""
    working = units[units["working"].fillna(False).astype(bool)]
    served = working.assign(served=working["towns_served"].str.split(";")).explode("served")
    served = served.dropna(subset="served").astype({"served": "int64"})
    served = served.loc[served["served"] != served[KEY], [KEY, "served"]].drop_duplicates()
    codes = pd.Index(sorted({*units[KEY], *served["served"]}), dtype="Int64", name=KEY)
    town = towns.set_index(KEY).reindex(index=codes, columns=["name", "AG006", "AG018", "AG019"])
    produced, imported = town["AG006"], town["AG018"].fillna(0)
    own = _own_units(working, produced, settings)

    # Imported water is as near its limit as the plants that it comes from.
    hosts = own.loc[served[KEY]].set_index(served["served"].to_numpy())
    by_town = hosts.groupby(level=0)
    sound = (hosts["status"] == "ok").groupby(level=0).all()
    shared_gad = (by_town["produced"].sum() / by_town["installed"].sum()).where(sound).reindex(codes)

    entering, small = produced.fillna(0) + imported, settings.minor_source_pct / 100
    own_gad = (own["produced"] / own["installed"]).where(own["status"] == "ok")
    volumes = pd.DataFrame({"own": produced.fillna(0), "shared": imported})
    gads = pd.DataFrame({"own": own_gad, "shared": shared_gad})
    unmeasured = volumes.where(gads.isna(), 0).sum(axis=1)
    gad = (entering - unmeasured) / (volumes / gads).sum(axis=1)
    supply = entering - town["AG019"].fillna(0)
    status = np.select(
        [~(supply > 0), unmeasured <= small * entering, own_gad.isna() & (produced > small * entering)],
        ["no_supply", "ok", own["status"]],
        "imports_unmeasured",
    )
    gad = gad.where(status == "ok")
    table = pd.DataFrame(
        {
            "name": town["name"].astype("str"),
            "state": pd.array(identity.states(codes.to_numpy(dtype=float)), dtype="str"),
            "status": pd.array(status, dtype="str"),
            "capacity_l_s": supply / gad / THOUSAND_M3_YEAR_PER_L_S,
            "gad": gad,
            "working_units": own["units"],
            "installed_l_s": own["installed"] / THOUSAND_M3_YEAR_PER_L_S,
            "units_produced_1000m3_year": own["reported"],
            "supplied_by": served.groupby("served")[KEY].agg(_listed).reindex(codes).astype("str"),
        },
        codes,
    )
    return table.reset_index()


def _own_units(working: pd.DataFrame, produced: pd.Series, settings: CapacitySettings) -> pd.DataFrame:
    """What stands in each town, in 1,000 m³/year, and whether it passes the screen."""
    groups = working.assign(rated=working["capacity_l_s"] > 0).groupby(KEY)
    count = groups.size().reindex(produced.index, fill_value=0)
    rated = groups["rated"].sum().reindex(produced.index, fill_value=0)
    sums = groups[["capacity_l_s", "produced_1000m3_year"]].sum(min_count=1).reindex(produced.index)
    installed, reported = sums["capacity_l_s"] * THOUSAND_M3_YEAR_PER_L_S, sums["produced_1000m3_year"]
    faults = {
        "no_working_unit": count == 0,
        "capacity_missing": rated < count,
        "volumes_disagree": ~((reported - produced).abs() <= settings.volume_tolerance_pct / 100 * produced),
        "implausible": ~(produced / installed).between(settings.lowest_gad, settings.highest_gad),
    }
    status = np.select(list(faults.values()), list(faults), "ok")
    return pd.DataFrame(
        {"units": count, "installed": installed, "reported": reported, "produced": produced, "status": status}
    )


def _listed(codes: pd.Series) -> str:
    return ";".join(map(str, sorted(codes)))
