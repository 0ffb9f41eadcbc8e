"""The main indicators of Brazil and each state over the years, with how much of the territory they cover."""

from collections import Counter
from collections.abc import Mapping, Sequence

import pyarrow as pa

from cavalete.site.reading import read
from cavalete.store.releases import Release
from cavalete.territories import MUNICIPALITY_COUNTS

NATION = "BR"
# A sum is partial where it covers less than this share of the territory's municipalities.
WHOLE_SHARE = 0.8


def territory_rows(releases: Mapping[int, Release], indicators: Sequence[str]) -> pa.Table | None:
    """One row for each year, territory and grain. `chosen` marks the grain that the pages lead with."""
    rows = [row for release in releases.values() for row in _of_year(release, indicators)]
    return pa.Table.from_pylist(rows) if rows else None


def _of_year(release: Release, indicators: Sequence[str]) -> list[dict[str, object]]:
    if "aggregate_indicators" not in release.manifest["tables"]:
        return []
    served = _towns_of_providers(release)
    counts = {**MUNICIPALITY_COUNTS, NATION: sum(MUNICIPALITY_COUNTS.values())}
    columns = ["grain", "level", "territory", "water_rows", *indicators]
    sums = {
        (NATION if row["level"] == "country" else row["territory"], row["grain"]): row
        for row in read(release, "aggregate_indicators", columns).to_pylist()
        if row["level"] == "country" or row["territory"] in MUNICIPALITY_COUNTS
    }
    towns = {
        (place, grain): row["water_rows"] if grain == "municipality" else served[place]
        for (place, grain), row in sums.items()
    }

    def chosen(place: str) -> str:
        """Municipalities, unless the year has only some of those that its providers serve."""
        listed = towns.get((place, "municipality"))
        return "municipality" if listed and listed >= WHOLE_SHARE * served[place] else "provider"

    return [
        {
            "year": release.year,
            "place": place,
            "grain": grain,
            "chosen": grain == chosen(place) or (place, chosen(place)) not in sums,
            "municipalities": towns[place, grain] or None,
            "partial": not release.manifest["synthetic"]
            and towns[place, grain] < WHOLE_SHARE * counts[place],
            **{name: row.get(name) for name in indicators},
        }
        for (place, grain), row in sums.items()
    ]


def _towns_of_providers(release: Release) -> Counter[str]:
    """How many municipalities the providers of each territory supply. Some years count only the seats."""
    served: Counter[str] = Counter()
    if "providers" in release.manifest["tables"]:
        for row in read(release, "providers", ["state", "G05A", "GE008"]).to_pylist():
            for place in (row["state"], NATION):
                served[place] += int(row.get("G05A") or row.get("GE008") or 0)
    return served
