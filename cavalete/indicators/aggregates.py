"""The indicators of states, regions and Brazil, with what moves inside each counted once."""

from collections.abc import Collection

import pandas as pd
from duckdb import DuckDBPyConnection

from cavalete.sql import engine
from cavalete.sql.indicators import formulas
from cavalete.territories import COUNTRY, REGION_OF_STATE, STATE_CODES

# The others hold no transfer, or set it against a figure that counts it twice as well: money, and the
# water that was metered in bulk or fluoridated.
NET_OF_TRANSFERS = (
    *("IN005", "IN010", "IN013", "IN016", "IN017", "IN025"),
    *("IN028", "IN049", "IN050", "IN051", "IN052", "IN058"),
)
# As SNIS publishes them for a territory, and as the legal limits read the national mean.
AS_SUMMED = {"IN049": "gross_losses_pct", "IN051": "gross_losses_l_conn_day"}
_NO_LIST = pd.DataFrame({"code": pd.Series(dtype="str"), "staying": 0.0, "leaving": 0.0})


def aggregates(database: DuckDBPyConnection, listed: pd.DataFrame | None) -> pd.DataFrame:
    """From the table `members`, and what `listed_exports` gives."""
    engine.register(database, "listed_exports", _NO_LIST if listed is None else listed)
    database.execute(engine.source("indicators/from_sums"))
    gross = _indicators(
        database, [code for code in formulas() if code in AS_SUMMED or code not in NET_OF_TRANSFERS]
    )
    database.execute(engine.source("indicators/net_of_transfers"))
    territories = engine.fetch(database, engine.source("indicators/territories"))
    values = pd.concat([gross.drop(columns=list(AS_SUMMED)), _indicators(database, NET_OF_TRANSFERS)], axis=1)
    return pd.concat(
        [territories, gross[list(AS_SUMMED)].rename(columns=AS_SUMMED), values[list(formulas())]], axis=1
    )


def listed_exports(exports: pd.DataFrame, towns: Collection[int]) -> pd.DataFrame:
    """Each territory's listed exports: those that stay among its `towns`, and those that leave them."""
    codes, volume = exports["to_municipality_code"], exports["exported_1000m3_year"]
    states = {code: state for state, code in STATE_CODES.items()}
    destination = (codes // 10_000).map(states).where(codes.isin(list(towns)))
    levels = ({state: state for state in STATE_CODES}, REGION_OF_STATE, dict.fromkeys(STATE_CODES, COUNTRY))
    sums = []
    for territory in levels:
        origin = exports["state"].map(territory).rename("code")
        stays = origin == destination.map(territory)
        split = pd.DataFrame({"staying": volume.where(stays), "leaving": volume.mask(stays)})
        sums.append(split.groupby(origin).sum())
    return pd.concat(sums).reset_index()


def _indicators(database: DuckDBPyConnection, codes: Collection[str]) -> pd.DataFrame:
    chosen = ", ".join(f"({formulas()[code].expression})::DOUBLE AS {code}" for code in codes)
    return engine.fetch_numbers(database, f"SELECT {chosen} FROM fields GROUP BY code ORDER BY code")
