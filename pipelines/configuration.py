"""Which settings a home runs with, and how they come into force."""

import csv
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from cavalete.catalogue.settings import Settings
from cavalete.documents.text import Text
from cavalete.models import load_toml
from cavalete.pipelines.graph import Graph, all_stages
from cavalete.pipelines.recipe import Recipe
from cavalete.store import archive, parsed
from cavalete.store.files import holds, sha256
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger


@dataclass(frozen=True)
class Configuration:
    """The settings as their file stands now, which may be ahead of the ledger."""

    path: Path | None
    settings: Settings
    corrections: dict[str, str]  # year: hash of its rows
    new_corrections: tuple[bytes, ...] = ()

    def recipe(self, home: Home, ledger: Ledger) -> Recipe:
        return Recipe.of(home, replace(ledger, corrections=self.corrections), self.settings)


def settings_path(home: Home, ledger: Ledger) -> Path | None:
    """The file last given with --config, or else the home's own."""
    if ledger.config:
        return home.root / ledger.config
    return home.settings_file if home.settings_file.exists() else None


def read(
    home: Home,
    ledger: Ledger,
    given: Path | None,
    warn: Callable[[Text], None],
    on_new_corrections: Callable[[], None] = lambda: None,
) -> Configuration:
    path = given or settings_path(home, ledger)
    if path and not given and not path.exists():
        words = Text(
            "{path} is gone, so the settings last read from it stay in force. Name another with --config."
        )
        warn(words.format(path=path))
        return Configuration(path, Recipe.of(home, ledger).settings, ledger.corrections)
    settings = load_toml(Settings, path) if path else Settings()
    if not (files := list(archive.user_files(settings.corrections))):
        return Configuration(path, settings, {})
    unchanged = ledger.settings.get("corrections") == settings.model_dump(mode="json")["corrections"]
    same_reader = all(entry.withdrawn or entry.reader == parsed.reader_version() for entry in ledger.entries)
    if (
        unchanged
        and same_reader
        and all(holds(archive.path_of(home, digest), digest) for digest in ledger.corrections.values())
    ):
        return Configuration(path, settings, ledger.corrections)
    on_new_corrections()
    from cavalete.consolidation.corrections_file import split_corrections

    first, *others = (file.path for file in files)
    by_year = dict(sorted(split_corrections(first, str(first), others).items()))
    hashes = {str(year): sha256(rows) for year, rows in by_year.items()}
    return Configuration(path, settings, hashes, tuple(by_year.values()))


def unused_corrections(home: Home, recipe: Recipe) -> list[int]:
    """The years without files that the user corrected, and not just by a carry from the year before."""

    def declared(digest: str) -> bool:  # `load_corrections` would import pandas in a run with nothing to do
        with archive.checked(home, digest, "the corrections file").open(encoding="utf-8", newline="") as file:
            return any(row["carried"] != "True" for row in csv.DictReader(file))

    return [
        year for year, digest in recipe.corrections.items() if year not in recipe.inputs and declared(digest)
    ]


def adopt(
    home: Home,
    ledger: Ledger,
    given: Path | None,
    warn: Callable[[Text], None],
    on_new_corrections: Callable[[], None] = lambda: None,
) -> Configuration:
    """Validate the settings, archive the files that they name, and enter them in the ledger."""
    configuration = read(home, ledger, given, warn, on_new_corrections)
    plain = configuration.settings.model_dump(mode="json", by_alias=True)
    if configuration.path and plain != ledger.settings:
        for stage in all_stages():
            stage.check_settings(configuration.settings)
        for product in Graph.of(home, configuration.settings).products.values():
            product.check_settings(configuration.settings)
    for file in archive.user_files(configuration.settings):
        archive.add_file(home, file.path, file.sha256)
    for rows in configuration.new_corrections:
        archive.add_bytes(home, rows)
    if given:
        path = given.resolve()  # kept relative if it is inside the home, which can then be moved
        ledger.config = (path.relative_to(home.root) if path.is_relative_to(home.root) else path).as_posix()
    ledger.settings, ledger.corrections = plain, configuration.corrections
    return configuration
