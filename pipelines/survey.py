"""What a home holds and what is stale in it, found without changing anything."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from cavalete.documents.text import Text, joined
from cavalete.errors import CavaleteError
from cavalete.pipelines import configuration
from cavalete.pipelines.graph import RELEASE
from cavalete.pipelines.planner import Planner, State, Status
from cavalete.pipelines.recipe import Recipe
from cavalete.store import archive, files, releases
from cavalete.store.files import DamageError
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger
from cavalete.store.partitions import Step

_GRAVITY = (State.STOPPED, State.FAILED, State.STALE, State.WAITING, State.FRESH)


@dataclass(frozen=True)
class YearState:
    year: int
    files: int
    state: State
    release: str
    why: Text


class Survey:
    """Judged against the settings file as it stands now. With `thorough`, every stored file is hashed."""

    def __init__(self, home: Home, warn: Callable[[Text], None], thorough: bool = False) -> None:
        self.home = home
        self.ledger = Ledger.load(home)
        self.configuration = configuration.read(home, self.ledger, None, warn)
        self.planner = Planner(home, self.configuration.recipe(home, self.ledger))
        if thorough:
            self.planner.check_files(self.planner.steps())

    def years(self) -> Iterator[YearState]:
        inputs = self.planner.recipe.inputs
        for year in sorted({*inputs, *releases.years(self.home)}):
            release = ""
            with suppress(DamageError):
                release = releases.history(self.home, year).current or ""
            if year in inputs:
                yield YearState(year, len(inputs[year]), *self._judge(year, release))
            elif release:
                yield YearState(year, 0, State.STALE, release, Text("its inputs were withdrawn"))

    def products(self) -> dict[str, Status]:
        return {name: self.planner.standing(Step(name)) for name in self.planner.graph.products}

    def notes(self) -> dict[Text, list[int]]:
        return self.planner.notes(
            Step(name, year) for year in self.planner.recipe.inputs for name in self.planner.graph.yearly
        )

    def is_synthetic(self) -> bool:
        return any(entry.synthetic for entry in self.ledger.entries if not entry.withdrawn)

    def damaged_files(self) -> list[Path]:
        """Among the results, their records, the archive, the indexes and the releases, earlier ones too."""
        home, planner = self.home, self.planner
        found = [path for step in planner.steps() if (path := planner.damaged_file(step))]
        archived = {*planner.recipe.archived_files(), *(each.source.sha256 for each in self.ledger.entries)}
        adopted = Recipe.of(home, self.ledger).archived_files()
        for digest in sorted(archived):
            path = archive.path_of(home, digest)
            if not files.holds(path, digest) and (path.exists() or digest in adopted):
                found.append(path)
        for path in home.ledgers:
            try:
                files.read_sealed(path)
            except DamageError:
                found.append(path)
        for year in releases.years(home):
            try:
                for release_id in releases.history(home, year).published:
                    found += releases.release(home, year, release_id).damaged_files()
            except DamageError as error:
                found.append(error.path)
        return list(dict.fromkeys(found))

    def _judge(self, year: int, release: str) -> tuple[State, str, Text]:
        statuses = {name: self.planner.status(Step(name, year)) for name in self.planner.graph.yearly}
        state = min((status.state for status in statuses.values()), key=_GRAVITY.index)
        by_reason: dict[Text, list[str]] = {}
        for name, status in statuses.items():
            # Only the first steps wait for another year; the rest wait for those.
            follows_own_year = status.waits_for and status.waits_for.year == year
            if status.state is state and state is not State.FRESH and not follows_own_year:
                by_reason.setdefault(status.why, []).append(name)
        if state is State.WAITING:
            state = State.STALE
        if state is State.STOPPED:
            return state, release, statuses[RELEASE].why
        reasons = (joined(", ".join(names), why, by=": ") for why, names in by_reason.items())
        return state, release, joined(*reasons, by="; ")


def planner_of_today(home: Home) -> Planner:
    """On the settings file as it stands or, while that has a mistake, on the settings in force."""
    try:
        return Survey(home, lambda words: None).planner
    except CavaleteError:
        return Planner(home, Recipe.of(home))
