"""One whole run: adopt the settings, take in files, materialise what is stale, and report."""

from collections.abc import Callable, Collection, Sequence
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from cavalete.documents.text import Text, span
from cavalete.errors import CavaleteError, InputError
from cavalete.pipelines import configuration, expected, launchers, upkeep
from cavalete.pipelines.backfill import backfill
from cavalete.pipelines.discovery import discover
from cavalete.pipelines.graph import RELEASE
from cavalete.pipelines.intake import Intake
from cavalete.pipelines.planner import Planner, State
from cavalete.pipelines.recipe import Recipe
from cavalete.pipelines.report import Listener, Report
from cavalete.pipelines.workers import Workers
from cavalete.store import archive, releases
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger
from cavalete.store.partitions import Step


@dataclass(frozen=True)
class Request:
    paths: Sequence[Path] = ()
    years: Collection[int] | None = None
    year: int | None = None
    decimal: str | None = None
    config: Path | None = None
    jobs: int = 1
    force: bool = False
    as_in_a_folder: bool = False  # skip useless and withdrawn files even though the paths name them
    towns: Path | None = None


def refresh(
    home_path: Path,
    request: Request,
    listener: Listener,
    launcher: Callable[[Home, Workers, Listener], launchers.Launcher] = launchers.ThroughDagster,
) -> Report:
    """Errors of one file or one year are in the report. Those that allow no work at all are raised."""
    candidates = discover(request.paths)
    if request.as_in_a_folder:
        candidates = [replace(candidate, named=False) for candidate in candidates]
    home = Home.create(home_path) if candidates or (home_path / "cases").is_dir() else Home.open(home_path)
    report = Report()
    try:
        with home.lock(say=listener.say), Workers(request.jobs) as workers:
            upkeep.mend_indexes(home, listener.warn)
            ledger = Ledger.load(home)
            adopted = configuration.adopt(home, ledger, request.config, listener.warn, workers.expect_a_year)
            report.settings_path = str(adopted.path or "")
            named_in_settings = [adopted.path, *(file.path for file in archive.user_files(adopted.settings))]
            intake = Intake(home, ledger, workers, listener, report)
            intake.add(
                candidates,
                request.year,
                request.decimal,
                {path.resolve() for path in named_in_settings if path},
                request.towns,
            )
            intake.refresh()
            ledger.save(home)
            workers.turn_to_computing()
            if candidates and not (report.added or report.known or report.errors):
                report.errors.append(
                    Text("None of the files holds water or sewer data of providers or municipalities.")
                )
            planner = Planner(home, Recipe.of(home, ledger))
            launching = launcher(home, workers, listener)
            if ledger.entries:  # without any, the ledger was lost and says nothing of what to unpublish
                upkeep.unpublish_emptied_years(planner, listener.say)
                launching.retract(planner)
            if missing := expected.warning(home, planner.recipe.inputs):
                listener.warn(missing)
            _materialise(planner, request, launching, listener, report)
            upkeep.sweep(planner, ledger)
    except KeyboardInterrupt:
        launchers.end_interrupted_runs(home)
        raise
    except BrokenExecutor:
        launchers.end_interrupted_runs(home)
        remedy = Text("If memory ran out, use --jobs 1. Run again to resume.")
        raise CavaleteError(Text("a worker process was ended from outside"), remedy=remedy) from None
    return report


def _materialise(
    planner: Planner, request: Request, launcher: launchers.Launcher, listener: Listener, report: Report
) -> None:
    loaded = planner.recipe.inputs
    years = [year for year in loaded if request.years is None or year in request.years]
    if request.years is not None and not years and not report.errors:
        remedy = (
            Text("The home has {years}.").format(years=span(loaded)) if loaded else Text("Add files first.")
        )
        raise InputError(
            Text("there are no inputs for {years}").format(years=span(request.years)), remedy=remedy
        )
    if unused := configuration.unused_corrections(planner.home, planner.recipe):
        words = Text("the corrections of {years} apply to nothing: the home has no files of those years.")
        listener.warn(words.format(years=span(unused)))
    upkeep.remove_dropped_products(planner)
    steps = (
        planner.steps(years) if years or planner.home.cases.is_dir() or releases.years(planner.home) else []
    )
    upkeep.discard_damaged(planner, steps, listener.warn)
    if request.force:
        upkeep.discard(planner, [step for step in steps if step.year is None or step.year in years])
    records = {step: planner.record(step) for step in steps}
    before = releases.current(planner.home)
    backfill(planner, steps, launcher, max(request.jobs, 1), listener)
    report.computed = [step for step in steps if planner.record(step) != records[step]]
    after = releases.current(planner.home)
    for year in years:
        if planner.status(Step(RELEASE, year)).state is not State.FRESH:
            report.unpublished.append(year)
        else:
            (report.unchanged if after[year] == before.get(year) else report.published).append(year)
    _explain(planner, steps, report)


def _explain(planner: Planner, steps: Sequence[Step], report: Report) -> None:
    report.notes = planner.notes(report.computed)
    failures: dict[Text, list[Step]] = {}
    for step in steps:
        status, record = planner.status(step), planner.record(step)
        if status.state is State.FRESH and record:
            report.synthetic |= record.synthetic
            if step.year is None:
                report.products.append(step.name)
        elif status.state is State.STALE:
            words = Text("it is still stale ({why}). Run again; `cavalete ui` shows the run's log.")
            failures.setdefault(words.format(why=status.why), []).append(step)
        elif status.state is not State.WAITING:
            failures.setdefault(status.why, []).append(step)
    for reason, failed in failures.items():
        where = span(step.year for step in failed if step.year)
        words = Text("{step} of {years}: {why}") if where else Text.given("{step}: {why}")
        report.errors.append(words.format(step=failed[0].name, years=where, why=reason))
