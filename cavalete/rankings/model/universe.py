"""Who is ranked, and whether a year's data are complete enough to rank them."""

import pandas as pd

from cavalete.documents.text import Text, joined
from cavalete.rankings.settings import RankingSettings
from cavalete.territories import MUNICIPALITY_COUNTS, REGIONS


def shortfall(rows: pd.DataFrame, settings: RankingSettings) -> Text | None:
    """Why these municipalities cannot be ranked, or None if they can.

    Rows built from local providers do not count as coverage: they leave out the state companies' towns.
    """
    held = rows.loc[~rows["partial_coverage"].eq(True).fillna(False), "state"].value_counts()
    is_state = settings.universe in MUNICIPALITY_COUNTS
    territories = {settings.universe: (settings.universe,)} if is_state else REGIONS
    whole = settings.universe if is_state else Text("the country")
    counts = {name: int(held.reindex(states).sum()) for name, states in territories.items()}
    if not any(counts.values()):
        return Text("no ranking, since no municipal file covers {whole}").format(whole=whole)
    thin = []
    for name, states in territories.items():
        total = sum(MUNICIPALITY_COUNTS[state] for state in states)
        if 100 * counts[name] < settings.min_coverage_pct * total:
            thin.append(
                Text("{held:,} of {total:,} in {name}").format(held=counts[name], total=total, name=name)
            )
    if thin:
        return Text(
            "no ranking, since the municipal files do not cover {whole} ({thin}); "
            "see `universe` and `min_coverage_pct` under [ranking]"
        ).format(whole=whole, thin=joined(*thin, by=", "))
    if settings.universe == "largest" and not population(rows).gt(0).any():
        return Text("no ranking, since the largest municipalities cannot be told without POP_TOT")
    return None


def population(rows: pd.DataFrame) -> pd.Series:
    """POP_TOT, or else the residents that the water provider reported (G12A)."""
    return rows["POP_TOT"].fillna(rows["G12A"]).astype(float)


def select(rows: pd.DataFrame, settings: RankingSettings) -> pd.DataFrame:
    """The rows of the universe, in the order of their codes, with `population`."""
    rows = rows.assign(population=population(rows)).sort_values("municipality_code")
    if settings.universe == "largest":
        rows = (
            rows[rows["population"] > 0]
            .nlargest(settings.size, "population")
            .sort_values("municipality_code")
        )
    elif settings.universe != "all":
        rows = rows[rows["state"] == settings.universe]
    return rows.reset_index(drop=True)
