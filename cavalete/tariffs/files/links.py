"""What a case reads besides itself, found without validating it or importing a numerical library."""

from collections.abc import Iterator, Mapping
from typing import Any

PIPELINE = "pipeline"
TODO = "TODO"

# The keys that may say "pipeline", and the published tables behind each.
LINKS = {
    "losses.target_pct": ("economic_losses", "municipalities"),
    "losses.peers_l_conn_day": ("indicators", "municipalities"),
    "productivity.fp_pct": ("fator_x",),
    "efficiency.x_pct": ("fator_x",),
    "efficiency.opex_gain_pct_year": ("productivity",),
}
PROVIDER_PEERS = ("provider_indicators", "providers")


def keys_saying(word: str, data: Any, path: str = "") -> Iterator[str]:
    """The keys whose value is a word, or a list that holds it."""
    if isinstance(data, Mapping):
        for name, value in data.items():
            yield from keys_saying(word, value, f"{path}.{name}" if path else name)
    elif isinstance(data, list):
        for place, value in enumerate(data, 1):
            yield from keys_saying(word, value, f"{path}[{place}]")
    elif isinstance(data, str) and data.strip().casefold() == word.casefold():
        yield path


def linked_tables(data: Mapping[str, Any]) -> dict[str, tuple[str, ...]]:
    """The keys that a case takes from the pipeline, each with the tables that it reads."""
    found = {key: LINKS[key] for key in keys_saying(PIPELINE, data) if key in LINKS}
    section = data.get(PIPELINE)
    if (
        "losses.peers_l_conn_day" in found
        and isinstance(section, Mapping)
        and "municipality_code" not in section
    ):
        found["losses.peers_l_conn_day"] = PROVIDER_PEERS
    return found


def table_hash(manifest: Mapping[str, Any], table: str) -> str | None:
    return manifest["outputs"].get(f"{table}.parquet")
