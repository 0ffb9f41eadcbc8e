"""What sets some made-up towns apart for the loss model: rationing, few meters, local measurements."""

import numpy as np
import pandas as pd

from cavalete.consolidation.sinisa.capacity import THOUSAND_M3_YEAR_PER_L_S
from cavalete.demo.chance import Fields
from cavalete.demo.places import TOWNS_PER_COMPANY
from cavalete.territories import REGION_OF_STATE

# Each condition falls on the town at this position among its company's.
RATIONED, UNMETERED, MEASURED = 7, 8, 9
HOURS_RATIONED, UNITS_RATIONED, METERS_KEPT = 3000, 0.8, 0.4
METERED_FIELDS = ("AG004", "AG008", "AG014", "AG020", "AG022")


def _chosen(towns: pd.DataFrame, position: int, region: str = "") -> np.ndarray:
    at_position = np.arange(len(towns)) % TOWNS_PER_COMPANY == position
    return at_position & (towns["state"].map(REGION_OF_STATE) == region).to_numpy() if region else at_position


def plant_conditions(towns: pd.DataFrame, fields: Fields) -> None:
    """One town of each company rations water in the Northeast, or lacks meters in the North."""
    rationed, unmetered = _chosen(towns, RATIONED, "Nordeste"), _chosen(towns, UNMETERED, "Norte")
    fields["QD022"][:, rationed] = HOURS_RATIONED
    fields["QD015"][:, rationed] = np.round(UNITS_RATIONED * fields["QD021"] * fields["AG003"])[:, rationed]
    for code in METERED_FIELDS:
        fields[code][:, unmetered] = np.round(METERS_KEPT * fields[code][:, unmetered])


def loss_measurements(towns: pd.DataFrame, fields: Fields, year: int) -> str:
    """The overrides table: what one town of each company measured in the last year, as SINISA would ask."""
    measured = _chosen(towns, MEASURED)
    supplied = (fields["AG006"] + fields["AG018"])[-1, measured]
    gads = np.resize([0.45, 0.6, 0.75, 0.9], len(supplied))
    columns = {
        "place": towns["municipality_code"][measured],
        "year": year,
        "capacity_l_s": np.round(supplied / gads / THOUSAND_M3_YEAR_PER_L_S).astype(int),
        "reported_real_pct": 65,
        "reported_unauthorised_pct": 40,
        "source": "Synthetic",
    }
    return pd.DataFrame(columns).to_csv(index=False, lineterminator="\n")
