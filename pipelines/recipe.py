"""A recipe is all that results depend on, the code aside. A manifest holds one, for `cavalete verify`."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, Self

from cavalete.catalogue.settings import Settings
from cavalete.models import validate
from cavalete.store.archive import Source, user_files
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger

# Settings that a manifest records in another form, or on which no release depends.
_APART = ("corrections", "prices", "site", "operations")


@dataclass(frozen=True)
class Recipe:
    inputs: Mapping[int, tuple[Source, ...]]  # for each year, from the lowest precedence to the highest
    corrections: Mapping[int, str]  # the hash of each year's rows of the corrections file
    settings: Settings

    @classmethod
    def of(cls, home: Home, ledger: Ledger | None = None, settings: Settings | None = None) -> Self:
        """What is in force in a home."""
        ledger = ledger or Ledger.load(home)
        return cls(
            ledger.by_year(),
            {int(year): digest for year, digest in ledger.corrections.items()},
            settings or validate(Settings, ledger.settings, "the stored settings", archive=home.inputs),
        )

    def section(self, name: str, year: int | None) -> Any:
        """A section of the settings. One that holds entries by year narrows itself with `for_year`."""
        section = getattr(self.settings, name)
        return section.for_year(year) if year and hasattr(section, "for_year") else section

    def plain_sections(self, names: Iterable[str], year: int | None) -> dict[str, Any]:
        return {name: self.section(name, year).model_dump(mode="json", by_alias=True) for name in names}

    def to_manifest(self, years: Iterable[int], prices: Mapping[str, float]) -> dict[str, Any]:
        """The part that the last of some years depends on. A fix to another year leaves it as it is."""
        chosen = sorted(years)
        settings = self.plain_sections(
            [name for name in Settings.model_fields if name not in _APART], chosen[-1]
        )
        return {
            "inputs": {str(year): [asdict(source) for source in self.inputs[year]] for year in chosen},
            "corrections": {str(year): self.corrections[year] for year in chosen if year in self.corrections},
            "settings": settings | {"prices": {"ipca": dict(sorted(prices.items()))}},
        }

    @classmethod
    def from_manifest(cls, manifest: Mapping[str, Any], home: Home) -> Self:
        return cls(
            {
                int(year): tuple(Source(**entry) for entry in entries)
                for year, entries in manifest["inputs"].items()
            },
            {int(year): digest for year, digest in manifest["corrections"].items()},
            validate(Settings, manifest["settings"], "the release's settings", archive=home.inputs),
        )

    def archived_files(self) -> dict[str, str]:
        """The name of every archived file that the recipe uses, by hash."""
        return (
            {digest: f"the corrections of {year}" for year, digest in self.corrections.items()}
            | {file.sha256: file.name for file in user_files(self.settings)}
            | {source.sha256: source.name for sources in self.inputs.values() for source in sources}
        )


def inputs_of(manifest: Mapping[str, Any], home: Home) -> dict[str, str]:
    return Recipe.from_manifest(manifest, home).archived_files()
