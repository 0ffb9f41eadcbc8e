"""What is fresh, what is stale and why.

Dagster's own staleness reaches one step and it never skips a fresh partition, so the planner decides.
A step is fresh when its record was made from today's ingredients and its files are whole. Ingredients
hold the hashes of upstream tables, so a change that alters no byte of a table goes no further.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any

from cavalete.assets.stage import Stage, section_names
from cavalete.documents.text import Text, joined
from cavalete.errors import CavaleteError
from cavalete.pipelines.graph import RELEASE, Graph
from cavalete.pipelines.reasons import changes
from cavalete.pipelines.recipe import Recipe
from cavalete.store import parsed, partitions, releases
from cavalete.store.files import DamageError, fault, fingerprint, holds, sha256_of_each
from cavalete.store.home import Home
from cavalete.store.partitions import Record, Step
from cavalete.versions import Version, version_of

# They hand a stage its data and record what it gives back. With their imports, all would depend on all.
_AROUND_A_STAGE = ("cavalete.pipelines.context", "cavalete.pipelines.steps", "cavalete.store.parsed")
_NO_REASON = Text.given("")
_FOLLOWS = Text("it follows {step}")
_NOT_RUN = Text("it has not run yet")


class State(StrEnum):
    FRESH = "fresh"
    STALE = "stale"  # it can run now
    WAITING = "waiting"  # something upstream must run first
    FAILED = "failed"  # it raised an error, and the next run tries again
    STOPPED = "stopped"  # a blocking check failed in its year, which later years do without


@dataclass(frozen=True)
class Status:
    state: State
    why: Text = _NO_REASON
    waits_for: Step | None = None

    @property
    def reason(self) -> str:
        return self.why.en

    @property
    def settled(self) -> bool:
        return self.state in (State.FRESH, State.STOPPED)


class Planner:
    """Judges the steps of a home against a recipe. It remembers what it read until told to `forget`.

    It hashes only the files that were modified after their record, unless told to `check_files`.
    """

    def __init__(self, home: Home, recipe: Recipe, graph: Graph | None = None) -> None:
        self.home = home
        self.recipe = recipe
        self.graph = graph or Graph.of(home, recipe.settings)
        self._records: dict[Step, Record | None] = {}
        self._damage: dict[Step, Path | None] = {}
        self._statuses: dict[Step, Status] = {}
        self._parents: dict[Step, list[Step]] = {}

    def steps(self, years: Iterable[int] | None = None) -> list[Step]:
        """The steps of some years, those they need from earlier years, and the products; in order."""
        chosen = [year for year in self.recipe.inputs if years is None or year in years]
        wanted = {step for year in chosen for step in self.lineage(Step(RELEASE, year))}
        every = (Step(name, year) for year in self.recipe.inputs for name in self.graph.yearly)
        return [step for step in every if step in wanted] + [Step(name) for name in self.graph.products]

    def upstream(self, step: Step) -> list[Step]:
        if step.year is None:
            return []  # a product shows whatever is published, even if some year failed
        if step.name == RELEASE:
            return [Step(name, step.year) for name in self.graph.stages]
        if step not in self._parents:
            reads = self.reads(self.graph.stages[step.name], step.year)
            made_by = (Step(self.graph.maker[table].name, year) for table, year in reads)
            self._parents[step] = list(dict.fromkeys(made_by))
        return self._parents[step]

    def lineage(self, step: Step) -> list[Step]:
        """A step and all that it depends on, each after its own dependencies."""
        found: dict[Step, None] = {}

        def visit(each: Step) -> None:
            if each not in found:
                for parent in self.upstream(each):
                    visit(parent)
                found[each] = None

        visit(step)
        return list(found)

    def reads(self, stage: Stage, year: int) -> Iterator[tuple[str, int]]:
        """The tables and years that a stage declares, among the years that have inputs."""
        for need in stage.needs:
            if need.table in self.graph.maker:
                window = range(year - need.reach(self.recipe.settings), year + 1)
                yield from ((need.table, each) for each in window if each in self.recipe.inputs)

    def record(self, step: Step) -> Record | None:
        if step not in self._records:
            try:
                self._records[step] = partitions.read_record(self.home, step)
            except DamageError as error:
                self._records[step], self._damage[step] = None, error.path
        return self._records[step]

    def table_hash(self, table: str, year: int) -> str | None:
        """The current version of a table, or None where its year lacks it or was stopped."""
        step = Step(self.graph.maker[table].name, year)
        record = self.record(step)
        if record is None or table not in record.tables or self.status(step).state is State.STOPPED:
            return None
        return record.tables[table]["sha256"]

    def code_version(self, name: str) -> str:
        return self._version(name).code

    def library_versions(self) -> dict[str, str]:
        """Of Python and every library that shapes a year's release."""
        versions = [*map(self._version, self.graph.yearly), version_of(*parsed.READERS)]
        return dict(sorted(each for version in versions for each in version.libraries.items()))

    def _version(self, name: str) -> Version:
        if name == RELEASE:
            return version_of("cavalete.pipelines.release")
        if name in self.graph.products:
            return version_of(self.graph.products[name].module)
        module = self.graph.stages[name].compute.__module__
        return version_of(module, "cavalete.store.conform", "cavalete.store.parquet", alone=_AROUND_A_STAGE)

    def ingredients(self, step: Step) -> dict[str, Any]:
        """All that a step's output depends on, as plain data. Its upstream steps must be settled."""
        common = {"code": self.code_version(step.name), "libraries": self._version(step.name).libraries}
        if step.year is None:
            product = self.graph.products[step.name]
            own = dict(product.ingredients(self.recipe.settings))
            return common | {
                "settings": self.recipe.plain_sections(section_names(product.settings), None),
                "inputs": own,
            }
        if step.name == RELEASE:
            lineage = [self.record(each) for each in self.lineage(step)[:-1]]
            made_from = fingerprint([record and record.ingredients for record in lineage])
            return common | {"lineage": made_from, "settings": self.release_recipe(step.year)["settings"]}
        stage = self.graph.stages[step.name]
        own = {
            "settings": self.recipe.plain_sections(section_names(stage.settings), step.year),
            "prices": self.prices(stage, step.year),
            "tables": {
                f"{name} {year}": self.table_hash(name, year) for name, year in self.reads(stage, step.year)
            },
        }
        if stage.reads_inputs:
            own["reader"] = parsed.reader_version()
            own["files"] = [asdict(source) for source in self.recipe.inputs[step.year]]
            own["corrections"] = self.recipe.corrections.get(step.year)
        return common | own

    def release_recipe(self, year: int) -> dict[str, Any]:
        """The part of the recipe that a year's release depends on."""
        years: set[int] = set()
        prices: dict[str, float | None] = {}
        for name, each in self.lineage(Step(RELEASE, year))[:-1]:
            assert each is not None
            years.add(each)
            prices |= self.prices(self.graph.stages[name], each)
        return self.recipe.to_manifest(years, {key: value for key, value in prices.items() if value})

    def status(self, step: Step) -> Status:
        if step not in self._statuses:
            self._statuses[step] = self._judge(step)
        return self._statuses[step]

    def standing(self, step: Step) -> Status:
        """As a user is told: a product that is fresh will not stay so while a year is due."""
        status = self.status(step)
        if step.year is None and status.state is State.FRESH:
            years = (self.status(Step(RELEASE, year)) for year in self.recipe.inputs)
            emptied = set(releases.current(self.home)) - set(self.recipe.inputs)
            if emptied or not all(each.settled for each in years):
                return Status(State.STALE, Text("it follows the years"))
        return status

    def holding_back(self, step: Step) -> Step:
        """The step that another waits for in the end, or itself."""
        while (parent := self.status(step).waits_for) is not None:
            step = parent
        return step

    def notes(self, steps: Iterable[Step]) -> dict[Text, list[int]]:
        """What some steps noted, failed warning checks first, each with its years."""
        warnings: dict[Text, list[int]] = {}
        notes: dict[Text, list[int]] = {}
        for step in steps:
            if step.year and (record := self.record(step)):
                for check in record.checks:
                    if not (check["passed"] or check["blocking"]):
                        words = Text("check `{name}`: {message}")
                        warning = words.format(name=check["name"], message=record.text(check["message"]))
                        warnings.setdefault(warning, []).append(step.year)
                for note in record.notes:
                    notes.setdefault(joined(f"{step.name}:", record.text(note)), []).append(step.year)
        return warnings | notes

    def forget(self, steps: Iterable[Step]) -> None:
        """Read these steps again: somebody ran them."""
        years = set()
        for step in steps:
            self._records.pop(step, None)
            self._damage.pop(step, None)
            years.add(step.year or math.inf)
        if years:
            # A step depends on no later year, so what was judged of earlier years still holds.
            first = min(years)
            self._statuses = {
                step: status for step, status in self._statuses.items() if step.year and step.year < first
            }

    def forget_unsettled(self) -> None:
        """For a holder of the home's lock, under which a year's settled steps stay as they are."""
        self._statuses = {
            step: status for step, status in self._statuses.items() if step.year and status.settled
        }
        self._records = {step: record for step, record in self._records.items() if step in self._statuses}
        self._damage = {step: path for step, path in self._damage.items() if step in self._statuses}

    def _judge(self, step: Step) -> Status:
        parents = {parent: self.status(parent) for parent in self.upstream(step)}
        for parent, status in parents.items():
            if parent.year == step.year and status.state is State.STOPPED:
                return status
        for parent, status in parents.items():
            if not status.settled:
                return Status(State.WAITING, _FOLLOWS.format(step=str(parent)), parent)
        record = self.record(step)
        if damaged := self.damaged_file(step):
            return Status(State.STALE, joined(damaged.relative_to(self.home.root).as_posix(), fault(damaged)))
        if record is None:
            return Status(State.STALE, _NOT_RUN)
        try:
            ingredients = self.ingredients(step)
        except CavaleteError as error:
            return Status(State.FAILED, error.text)
        if fingerprint(ingredients) != fingerprint(record.ingredients):
            return Status(State.STALE, joined(*changes(record.ingredients, ingredients), by="; "))
        if record.outcome != "done":
            return Status(
                State.STOPPED if record.outcome == "stopped" else State.FAILED, record.text(record.error)
            )
        if (
            step.name == RELEASE
            and step.year
            and not self._is_current(step.year, str(record.headline["release"]))
        ):
            return Status(State.STALE, Text("published/{year} does not show it").format(year=step.year))
        return Status(State.FRESH)

    def check_files(self, steps: Iterable[Step]) -> None:
        """Hash every file of these steps, which are then judged by what was found."""
        root = f"{self.home.root}/"
        written = {step: record.files for step in steps if (record := self.record(step))}
        found = sha256_of_each(root + name for files in written.values() for name in files)
        for step, files in written.items():
            changed = (name for name, digest in files.items() if found.get(root + name) != digest)
            self._damage[step] = next((self.home.root / name for name in changed), None)
        self._statuses = {}

    def damaged_file(self, step: Step) -> Path | None:
        """The first of a step's files, its record included, that is not as it was written."""
        record = self.record(step)
        if record is not None and step not in self._damage:
            written = partitions.record_path(self.home, step).stat().st_mtime_ns
            paths = ((self.home.root / name, digest) for name, digest in record.files.items())
            self._damage[step] = next(
                (path for path, digest in paths if not self._whole(path, digest, written)), None
            )
        return self._damage.get(step)

    def _whole(self, path: Path, digest: str, written: int) -> bool:
        try:
            return path.stat().st_mtime_ns <= written or holds(path, digest)
        except OSError:
            return False

    def _is_current(self, year: int, release_id: str) -> bool:
        try:
            current = releases.history(self.home, year).current
        except DamageError:
            return False
        return current == release_id and releases.is_mirrored(
            self.home, releases.release(self.home, year, release_id)
        )

    def prices(self, stage: Stage, year: int) -> dict[str, float | None]:
        settings = self.recipe.settings
        return {
            str(each): settings.prices.known(each) for each in sorted(set(stage.price_years(year, settings)))
        }
