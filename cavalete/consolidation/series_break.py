"""The mapping from SINISA to SNIS's fields, beside what the change did to each series."""

import numpy as np
import pandas as pd

from cavalete.sources import catalogue
from cavalete.sources.sinisa import mapping
from cavalete.sql import engine

KEY = "municipality_code"


def series_break(
    sinisa: pd.DataFrame, snis: pd.DataFrame | None, year: int, inflation: float
) -> pd.DataFrame:
    """From the municipalities of `year` and of SNIS's last. `inflation` is the ratio of their prices."""
    known, mapped = catalogue.fields(), mapping.equivalences(year)
    # Indicators are recomputed, and so are last year's figures (AG002A): neither is lost with SNIS.
    dropped = [
        code
        for code, field in known.items()
        if code not in mapped and field.aggregation in ("sum", "once") and not code.endswith("A")
        if code not in mapping.TOWNS_SERVED.values()
    ]
    rows: list[tuple[str | None, ...]] = [
        (f, m.relation, " + ".join(m.terms), m.note.en or None, m.note.pt or None) for f, m in mapped.items()
    ]
    rows += [(code, "dropped", None, None, None) for code in dropped]
    table = pd.DataFrame(rows, columns=["field", "relation", "formula", "note", "note_pt"], dtype="str")
    table["municipalities"] = sinisa.reindex(columns=table["field"]).count().to_numpy()

    fields = list(mapped)
    now = sinisa.set_index(KEY).reindex(columns=fields)
    before = (now.iloc[:0] if snis is None else snis.set_index(KEY)).reindex(now.index, columns=fields)
    prices = np.array([inflation if known[field].unit.startswith("R$") else 1.0 for field in fields])
    old, new = before.to_numpy(dtype=float) * prices, now.to_numpy(dtype=float)
    column, row = np.nonzero(~np.isnan(old + new).T)
    pairs = {
        "field": pd.Index(fields).take(column),
        "snis": old[row, column],
        "sinisa": new[row, column],
        "adds_up": np.array([known[field].aggregation in ("sum", "once") for field in fields])[column],
    }
    table = table.merge(engine.run("consolidation/series_break", {"pairs": pd.DataFrame(pairs)}), how="left")
    return table.assign(compared=table["compared"].fillna(0))
