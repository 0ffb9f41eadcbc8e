"""Plants errors in real rows and counts how many the rules catch.

`python -m benchmarks.planted_errors` prints the whole study; `python -m benchmarks` only its goals.

An error goes into each row that had no error finding, into a quarter of them at a time so that most
peers stay sound. It is caught when the row gains a finding that puts a changed field in doubt.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

import numpy as np
import pandas as pd

from benchmarks.planted_errors.plantings import PLANTINGS, Planting
from benchmarks.ratio import DATA, Ratio
from cavalete.catalogue.settings import Settings
from cavalete.consolidation.year import consolidate
from cavalete.expectations.assessment import YearTables, assess, counterparts
from cavalete.expectations.gate import KEYS
from cavalete.expectations.outcomes import RuleOutcome, apply_rules
from cavalete.expectations.rows import TableRows
from cavalete.expectations.rules import rules
from cavalete.indicators.derive import derive
from cavalete.sources.parts import InputPart
from cavalete.sources.reading import read_source

SEED = 2021
YEAR = 2021
ROUNDS = 4
SETTINGS = Settings()


@dataclass(frozen=True)
class Catch:
    """How many errors were planted, and how many drew a finding of at least each severity."""

    planted: int
    as_error: int
    as_warning: int
    as_note: int


def load(year: int, data: Path = DATA) -> YearTables:
    """A year and the one before, from the Série Histórica exports, as the pipeline builds them."""

    def tables(year: int) -> dict[str, pd.DataFrame]:
        paths = sorted((data / "snis").glob(f"*/*-{year}*.csv"))
        parts = [InputPart(path.name, "", part) for path in paths for part in read_source(path).parts]
        made = consolidate(parts, SETTINGS.consolidation).tables
        return {grain: made[grain] for grain in KEYS if grain in made}

    now, last = tables(year), tables(year - 1)
    recomputed = {
        grain: derive(table, last.get(grain), KEYS[grain], SETTINGS.indicators).recomputed.join(
            table[KEYS[grain]]
        )
        for grain, table in now.items()
    }
    return YearTables(year, now, last, recomputed)


class Plot:
    """One grain of one year, in which errors are planted."""

    def __init__(self, tables: YearTables, grain: str, grades: pd.DataFrame) -> None:
        self.grain, self.year = grain, tables.year
        self.rules = rules(SETTINGS.quality)
        self.table = tables.now[grain].set_index(KEYS[grain]).select_dtypes("float64")
        self.others = counterparts(tables, grain, self.rules)
        grades = grades[grades["grain"] == grain]
        self.has_error = grades["errors"].to_numpy() > 0
        self.has_warning = grades["warnings"].to_numpy() > 0
        self.field_grades = grades.filter(like="_grade").drop(columns="fields_graded").stack().dropna()

    def judge(self, table: pd.DataFrame, against: Sequence[str]) -> Iterator[RuleOutcome]:
        others = {source: other for source, other in self.others.items() if source in against}
        rows = TableRows(table, others, SETTINGS.quality.peer_groups, SETTINGS.quality.min_peers, self.year)
        return apply_rules(self.rules, rows, self.grain)

    def sow(self, planting: Planting, rounds: int) -> Iterator[tuple[tuple[str, ...], set[str]]]:
        """For each planted error, its fields and the severities of the new findings on them."""
        if not set(planting.against) <= set(self.others):
            return
        random = Random(f"{SEED} {self.grain} {planting.name}")
        before = {(v.rule.id, v.test.terms): v.failed for v in self.judge(self.table, planting.against)}
        columns, clean = list(self.table), np.flatnonzero(~self.has_error).tolist()
        last = self.others.get("last", self.table[:0]).reindex(self.table.index, columns=columns).to_numpy()
        random.shuffle(clean)
        size = -(-len(clean) // ROUNDS)
        for start in range(0, rounds * size, size):
            values, planted = self.table.to_numpy(copy=True), {}
            for position in clean[start : start + size]:
                row, earlier = (dict(zip(columns, a[position].tolist(), strict=True)) for a in (values, last))
                if fields := planting.plant(random, row, earlier):
                    values[position] = [row[column] for column in columns]
                    planted[position] = (fields, set[str]())
            for outcome in self.judge(pd.DataFrame(values, self.table.index, columns), planting.against):
                new = outcome.failed & ~before.get((outcome.rule.id, outcome.test.terms), np.False_)
                for position in planted.keys() & set(np.flatnonzero(new).tolist()):
                    fields, severities = planted[position]
                    if set(fields) & set(outcome.test.fields):
                        severities.add(outcome.rule.severity)
            yield from planted.values()


def catch(plots: Sequence[Plot], planting: Planting, rounds: int = ROUNDS) -> Catch:
    counts: Counter[str] = Counter()
    for plot in plots:
        for _, severities in plot.sow(planting, rounds):
            counts["planted"] += 1
            counts["error"] += "error" in severities
            counts["warning"] += bool(severities - {"info"})
            counts["note"] += bool(severities)
    return Catch(counts["planted"], counts["error"], counts["warning"], counts["note"])


def plots_of(tables: YearTables) -> list[Plot]:
    grades = assess(tables, SETTINGS.quality).grades
    return [Plot(tables, grain, grades) for grain in tables.now]


def false_alarms(plots: Sequence[Plot]) -> list[Ratio]:
    """What the rules say of rows in which nothing was planted. Some of it is true of them."""
    errors = np.concatenate([plot.has_error for plot in plots])
    warnings = np.concatenate([plot.has_warning for plot in plots])
    doubted = np.concatenate([plot.field_grades.isin(["C", "D"]) for plot in plots])
    return [
        Ratio("Untouched rows with an error", errors.sum(), len(errors), at_most=0.05, unit="rows"),
        Ratio("Untouched rows with an error or warning", (errors | warnings).sum(), len(errors), unit="rows"),
        Ratio("Untouched key figures with an error or warning", doubted.sum(), len(doubted), unit="figures"),
    ]


def run() -> list[Ratio]:
    plots = plots_of(load(YEAR))
    ratios = []
    for planting in PLANTINGS:
        if planting.goal:
            caught, name = catch(plots, planting), f"{planting.name}: caught"
            ratios += [
                Ratio(
                    f"{name} as an error",
                    caught.as_error,
                    caught.planted,
                    at_least=planting.goal,
                    unit="rows",
                ),
                Ratio(f"{name} as an error or warning", caught.as_warning, caught.planted, unit="rows"),
            ]
    return ratios + false_alarms(plots)
