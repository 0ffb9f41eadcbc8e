"""The workbooks of a year side by side, with water's and sewer's shares of a field added up."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from cavalete.consolidation.cells import Cells, Floats, Mask, stack
from cavalete.consolidation.sums import Groups, add_up
from cavalete.sources.sinisa import mapping

# A share that exists but was not given. Unlike an empty cell, it spoils every sum that it enters.
UNKNOWN = np.inf


def join(workbooks: Mapping[str, Cells], key: str, year: int) -> Cells:
    """One row for each `key` that any workbook has. The units hold the key and `service`."""
    groups = Groups.by(key, stack(list(workbooks.values())))
    cells = add_up(groups, pd.DataFrame({key: pd.array(groups.codes, dtype="Int64")}))
    serves = {service: cells.column(field) > 0 for service, field in mapping.CONNECTIONS.items()}

    unknown = cells.values == UNKNOWN
    shared = np.isin(cells.fields, [f for f, each in mapping.equivalences(year).items() if each.is_shared])
    for service, served in serves.items():
        unknown[np.ix_(_lacks_share(workbooks, service, cells.units[key], served), shared)] = True
    values: Floats = np.where(unknown, np.nan, cells.values)
    units = cells.units.assign(service=_service(serves["water"], serves["sewer"]))
    return replace(cells, units=units, values=values, gives=cells.gives & ~unknown[cells.owner])


def _lacks_share(workbooks: Mapping[str, Cells], service: str, codes: pd.Series, served: Mask) -> Mask:
    """Who has the service but no row of its finances. With neither of its workbooks, anybody may."""
    if (finances := workbooks.get(f"{service}_financial")) is not None:
        return served & ~codes.isin(finances.units[codes.name]).to_numpy(dtype=bool)
    return served if f"{service}_technical" in workbooks else np.ones_like(served)


def _service(water: Mask, sewer: Mask) -> pd.Series:
    return pd.Series(np.array([None, "Água", "Esgoto", "Água e Esgoto"])[water + 2 * sewer], dtype="str")
