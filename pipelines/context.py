"""What a stage sees while it runs: the tables, settings and prices that it declared, and no others."""

from collections.abc import Sequence
from pathlib import Path
from types import SimpleNamespace

import pandas as pd

from cavalete.assets.stage import Lacking, Stage, section_names
from cavalete.documents.text import Text
from cavalete.pipelines.planner import Planner
from cavalete.sources.parts import InputPart
from cavalete.store import archive, parsed, partitions
from cavalete.store.tables import read_frame


class StageContext:
    """See `cavalete.assets.stage.Context`."""

    def __init__(self, planner: Planner, stage: Stage, year: int) -> None:
        self.year = year
        self.synthetic = False
        self._planner = planner
        self._home = planner.home
        self._stage = stage
        self._settings = planner.recipe.settings
        sections = {name: planner.recipe.section(name, year) for name in section_names(stage.settings)}
        for file in archive.user_files(sections):
            archive.checked(self._home, file.sha256, file.name)
        self.settings = SimpleNamespace(**sections)

    def table(
        self, name: str, year: int | None = None, columns: Sequence[str] | None = None
    ) -> pd.DataFrame | None:
        year = self.year if year is None else year
        self._declared(year in self._window(name), f"{name} of {year}")
        if year not in self._planner.recipe.inputs or name not in self._planner.graph.maker:
            return None
        if (digest := self._planner.table_hash(name, year)) is None:
            return None
        return read_frame(partitions.table_path(self._home, name, year, digest), digest, columns)

    def require(self, name: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
        if (frame := self.table(name, columns=columns)) is None:
            raise Lacking(Text("not computed, since the year has no `{name}`").format(name=name))
        return frame

    def history(self, name: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
        wanted = None if columns is None else list(dict.fromkeys(["year", *columns]))
        frames = [
            frame for year in self._window(name) if (frame := self.table(name, year, wanted)) is not None
        ]
        return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame(columns=wanted or ["year"])

    def ipca(self, year: int) -> float:
        self._declared(year in self._stage.price_years(self.year, self._settings), f"the IPCA of {year}")
        return self._settings.prices.index(year)

    def parts(self) -> list[InputPart]:
        self._declared(self._stage.reads_inputs, "the input files")
        sources = self._planner.recipe.inputs[self.year]
        parts = [part for source in sources for part in parsed.parts_of(self._home, source, self.year)]
        self.synthetic = any(each.part.synthetic for each in parts)
        return parts

    def corrections(self) -> Path | None:
        self._declared(self._stage.reads_inputs, "the corrections")
        digest = self._planner.recipe.corrections.get(self.year)
        return None if digest is None else archive.checked(self._home, digest, "the corrections file")

    def _window(self, name: str) -> range:
        reaches = [need.reach(self._settings) for need in self._stage.needs if need.table == name]
        self._declared(bool(reaches), name)
        return range(self.year - max(reaches), self.year + 1)

    def _declared(self, declared: bool, what: str) -> None:
        if not declared:
            raise LookupError(f"stage `{self._stage.name}` of {self.year} did not declare {what}")
