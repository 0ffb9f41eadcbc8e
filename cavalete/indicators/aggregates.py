"""The indicators of states, regions and Brazil, with what moves inside each counted once."""

from collections.abc import Collection

import pandas as pd

from cavalete.sql import engine
from cavalete.sql.indicators import formulas
from cavalete.sql.plans import Plan
from cavalete.territories import COUNTRY, REGION_OF_STATE, STATE_CODES

# The others hold no transfer, or set it against a figure that counts it twice as well: money, and the
# water that was metered in bulk or fluoridated.
NET_OF_TRANSFERS = (
    *("IN005", "IN010", "IN013", "IN016", "IN017", "IN025"),
    *("IN028", "IN049", "IN050", "IN051", "IN052", "IN058"),
)
# As SNIS publishes them for a territory, and as the legal limits read the national mean.
AS_SUMMED = {"IN049": "gross_losses_pct", "IN051": "gross_losses_l_conn_day"}
NO_LIST = pd.DataFrame({"code": pd.Series(dtype="str"), "staying": 0.0, "leaving": 0.0})


def scripts() -> dict[str, str]:
    """They read the tables `members` and `listed_exports`."""
    gross = [code for code in formulas() if code in AS_SUMMED or code not in NET_OF_TRANSFERS]
    return {
        "gross": engine.source("indicators/from_sums") + _indicators(gross),
        "net": engine.source("indicators/net_of_transfers") + _indicators(NET_OF_TRANSFERS),
        "territories": engine.source("indicators/territories"),
    }


def aggregates(plan: Plan) -> pd.DataFrame:
    """From a plan that has the `scripts`."""
    gross, net = plan.fetch_numbers("gross"), plan.fetch_numbers("net")
    values = pd.concat([gross.drop(columns=list(AS_SUMMED)), net], axis=1)
    as_summed = gross[list(AS_SUMMED)].rename(columns=AS_SUMMED)
    return pd.concat([plan.fetch("territories"), as_summed, values[list(formulas())]], axis=1)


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


def _indicators(codes: Collection[str]) -> str:
    chosen = ", ".join(f"({formulas()[code].expression})::DOUBLE AS {code}" for code in codes)
    return f"SELECT {chosen} FROM fields GROUP BY code ORDER BY code"
