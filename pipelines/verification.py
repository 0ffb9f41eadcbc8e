"""Recompute releases from their archived inputs and recorded settings, away from their home."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from cavalete.documents.text import Text
from cavalete.errors import CavaleteError
from cavalete.pipelines.backfill import backfill
from cavalete.pipelines.graph import RELEASE
from cavalete.pipelines.launchers import Directly
from cavalete.pipelines.planner import Planner, State
from cavalete.pipelines.recipe import Recipe
from cavalete.pipelines.report import Listener
from cavalete.pipelines.workers import Workers
from cavalete.publish.audit.release import Findings, compare
from cavalete.store import archive, files, releases
from cavalete.store.home import Home
from cavalete.store.manifest import checked_manifest
from cavalete.store.partitions import Step
from cavalete.store.releases import MANIFEST, Release

# What file managers and open spreadsheets leave in a folder or a zip.
_LITTER = re.compile(
    r"(.*/)?(\.DS_Store|Thumbs\.db|desktop\.ini|~\$[^/]*\.xlsx|\.~lock\.[^/]*#)|__MACOSX/(.*/)?\._[^/]*"
)


@dataclass(frozen=True)
class Claim:
    """A release to verify, the home that has its inputs, and whatever else came in its bundle."""

    home: Home
    release: Release
    strays: Sequence[str] = ()


def verify(claims: Sequence[Claim], scratch: Path, jobs: int, listener: Listener) -> Iterator[Findings]:
    """The findings of each claim. What several of them share is computed once."""
    work = Home.create(scratch)
    with Workers(jobs) as workers:
        for claim in claims:
            yield _verify(claim, work, workers, listener)


def _verify(claim: Claim, work: Home, workers: Workers, listener: Listener) -> Findings:
    release = claim.release
    if not _has_a_manifest(release):
        return Findings(problems=[_faulty(release, MANIFEST)])
    damaged = [path.relative_to(release.folder).as_posix() for path in release.damaged_files()]
    try:
        findings = compare(release, _recompute(claim, work, workers, listener), damaged)
    except _NotRecomputedError as error:
        findings = Findings(problems=[error.text])
    findings.problems[:0] = [_faulty(release, name) for name in damaged]

    for name in (*claim.strays, *_unlisted(release)):
        if _LITTER.fullmatch(name):
            findings.not_compared.append(Text.given(name))
        else:
            findings.problems.append(Text("{name} is no part of the release").format(name=name))
    if not damaged and _is_shown_otherwise(claim):
        findings.problems.append(Text("published/{year} does not show it").format(year=release.year))
    return findings


def _has_a_manifest(release: Release) -> bool:
    try:
        return checked_manifest((release.folder / MANIFEST).read_bytes()) == release.manifest
    except (files.DamageError, FileNotFoundError, ValueError):
        return False


class _NotRecomputedError(CavaleteError):
    """The fault of one release, which must not keep the others from being verified."""


def _recompute(claim: Claim, work: Home, workers: Workers, listener: Listener) -> Release:
    year = claim.release.year
    recipe = Recipe.from_manifest(claim.release.manifest, work)
    for digest, name in recipe.archived_files().items():
        if not files.holds(source := archive.path_of(claim.home, digest), digest):
            lost = Text("the archived copy of {name} (inputs/{digest}) {fault}")
            raise _NotRecomputedError(lost.format(name=name, digest=digest, fault=files.fault(source)))
        archive.add_file(work, source, digest)

    planner = Planner(work, recipe)
    steps = [step for step in planner.steps([year]) if step.year]
    backfill(planner, steps, Directly(work, workers, listener, recipe), workers.jobs or 1, listener)
    if (goal := planner.status(Step(RELEASE, year))).state is not State.FRESH:
        failed = (status for step in steps if (status := planner.status(step)).state is State.FAILED)
        reason = next(failed, goal).reason
        raise _NotRecomputedError(Text("it could not be recomputed: {reason}").format(reason=reason))
    return releases.current(work)[year]


def _faulty(release: Release, name: str) -> Text:
    return Text("its file {name} {fault}").format(name=name, fault=files.fault(release.folder / name))


def _unlisted(release: Release) -> list[str]:
    held = (path for path in release.folder.rglob("*") if not path.is_dir() or path.is_symlink())
    names = {path.relative_to(release.folder).as_posix() for path in held}
    return sorted(names - {MANIFEST, *release.manifest["outputs"]})


def _is_shown_otherwise(claim: Claim) -> bool:
    """People read `published/<year>`, which may be a copy of the current release and not a link to it."""
    home, release = claim.home, claim.release
    is_current = releases.history(home, release.year).current == release.id
    return (
        is_current
        and (home.published / str(release.year)).exists()
        and not releases.is_mirrored(home, release)
    )
