"""Recompute releases from their archived inputs and recorded settings, away from their home."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from cavalete.pipelines.backfill import backfill
from cavalete.pipelines.graph import RELEASE
from cavalete.pipelines.launchers import Directly
from cavalete.pipelines.planner import Planner, State
from cavalete.pipelines.recipe import Recipe
from cavalete.pipelines.report import Listener
from cavalete.pipelines.workers import Workers
from cavalete.store import archive, files, releases
from cavalete.store.comparison import manifest_changes
from cavalete.store.home import Home
from cavalete.store.partitions import Step
from cavalete.store.releases import Release


@dataclass(frozen=True)
class Verdict:
    release: Release
    matched: int = 0
    problems: list[str] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)  # of code and libraries, since the release was made


def verify(
    chosen: Sequence[tuple[Home, Release]], scratch: Path, jobs: int, listener: Listener
) -> Iterator[Verdict]:
    """One verdict per release. What several of them share is computed once."""
    work = Home.create(scratch)
    with Workers(jobs) as workers:
        for home, release in chosen:
            yield _verify(home, release, work, workers, listener)


def _verify(home: Home, release: Release, work: Home, workers: Workers, listener: Listener) -> Verdict:
    damaged = release.damaged_files()
    problems = [f"its file {path.name} {files.fault(path)}" for path in damaged]
    if release.folder / releases.MANIFEST in damaged:
        return Verdict(release, problems=problems)
    recipe = Recipe.from_manifest(release.manifest, work)
    lost = []
    for digest, name in recipe.archived_files().items():
        if files.holds(source := archive.path_of(home, digest), digest):
            archive.add_file(work, source, digest)
        else:
            lost.append(f"the archived copy of {name} (inputs/{digest}) {files.fault(source)}")
    if lost:
        return Verdict(release, problems=problems + lost)

    planner = Planner(work, recipe)
    goal = Step(RELEASE, release.year)
    steps = [step for step in planner.steps([release.year]) if step.year]
    backfill(planner, steps, Directly(work, workers, listener, recipe), workers.jobs or 1, listener)
    if planner.status(goal).state is not State.FRESH:
        reasons = [status.reason for step in steps if (status := planner.status(step)).state is State.FAILED]
        reason = reasons[0] if reasons else planner.status(goal).reason
        return Verdict(release, problems=[*problems, f"it could not be recomputed: {reason}"])

    stored, again = release.manifest, releases.current(work)[release.year].manifest
    changes = [
        change.text for change in manifest_changes(stored, again) if change.kind in ("code", "libraries")
    ]
    # The workbook states the versions that made it, so under other code only the tables count.
    compared = [name for name in stored["outputs"] if not changes or name.endswith(".parquet")]
    different = [name for name in compared if again["outputs"].get(name) != stored["outputs"][name]]
    problems += [f"{name} comes out different" for name in different]
    if not changes:
        problems += [f"it lacks {name}" for name in again["outputs"] if name not in stored["outputs"]]
        problems += [
            f"the `{key}` of its manifest comes out different"
            for key in ("synthetic", "notes", "headline", "checks", "tables")
            if stored.get(key) != again[key]
        ]
    return Verdict(release, len(compared) - len(different), problems, changes)
