"""Your own Dagster assets beside Cavalete's. See docs/dagster.md.

CAVALETE_HOME=cavalete-demo dagster asset materialize -f examples/dagster_assets.py \\
    --select highest_x --partition 2021
"""

import dagster as dg
import pandas as pd

from cavalete.pipelines import definitions


@dg.asset(partitions_def=definitions.YEARS)
def highest_x(fator_x: pd.DataFrame) -> pd.DataFrame:
    """An argument named after an asset receives that year's table."""
    return fator_x.nlargest(5, "x_pct")[["year", "acronym", "x_pct"]]


@dg.asset(ins={"changes": dg.AssetIn("fator_x", metadata={"table": "fator_x_years"})})
def yearly_productivity(changes: pd.DataFrame) -> pd.DataFrame:
    """An asset without partitions receives every year. `table` names another table of the same stage."""
    return changes[changes["year"] == changes["year"].max()]


defs = dg.Definitions.merge(definitions.defs(), dg.Definitions(assets=[highest_x, yearly_productivity]))
