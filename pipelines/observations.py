"""The input files, the settings and the recipes as Dagster's observed assets."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import nullcontext
from typing import Any

import dagster as dg

from cavalete.pipelines import expected, observed, reported
from cavalete.pipelines.graph import RELEASE
from cavalete.pipelines.observed import INPUTS, RECIPES, SETTINGS, Observed
from cavalete.pipelines.planner import Planner
from cavalete.pipelines.survey import Survey
from cavalete.pipelines.years import YEARS
from cavalete.store.files import fingerprint
from cavalete.store.home import Home
from cavalete.store.partitions import Step

ARRIVAL = dg.AssetCheckKey(dg.AssetKey(INPUTS.key), "expected_year_arrived")
_VERSION = "dagster/data_version"


def observed_assets(planner: Planner) -> list[dg.AssetsDefinition]:
    home, graph, found = planner.home, planner.graph, observed.everything(planner)

    def observable(name: str, yearly: bool) -> dg.AssetsDefinition:
        chosen = {dg.AssetKey(each.key): each for each in found if each.yearly == yearly}

        @dg.multi_observable_source_asset(name=name, specs=list(map(_spec, chosen.values())), can_subset=True)
        def observe(context: dg.AssetExecutionContext) -> Iterator[dg.ObserveResult]:
            # A run that also computes has the lock, and is about to make fresh what is stale.
            alone = not any(map(context.job_def.has_node_named, [*graph.yearly, *graph.products]))
            with home.lock(say=lambda words: context.log.info(str(words))) if alone else nullcontext():
                now = Survey(Home.open(home), lambda words: context.log.warning(str(words))).planner
                for key in context.selected_asset_keys:
                    seen = observation(
                        now, chosen[key], int(context.partition_key) if yearly else None, alone
                    )
                    version = dg.DataVersion(seen.tags[_VERSION])
                    yield dg.ObserveResult(asset_key=key, data_version=version, metadata=seen.metadata)

        return observe

    return [observable("observe_year", yearly=True), observable("observe_home", yearly=False)]


def arrival_check(home: Home) -> dg.AssetChecksDefinition:
    @dg.asset_check(
        asset=ARRIVAL.asset_key,
        name=ARRIVAL.name,
        description="Every reference year that the schedule `newest_year` expected has files.",
    )
    def arrived() -> dg.AssetCheckResult:
        found = _arrival(Survey(Home.open(home), lambda words: None).planner)
        return dg.AssetCheckResult(
            passed=found.passed, description=found.description, severity=found.severity
        )

    return arrived


def observation(
    planner: Planner, source: Observed, year: int | None, judged: bool = True
) -> dg.AssetObservation:
    """With `judged`, the recipe of something stale gets a version that nothing was made from."""
    content = observed.content(planner, source, year)
    why = observed.why_stale(planner, source, year) if judged else ""
    return dg.AssetObservation(
        dg.AssetKey(source.key),
        partition=str(year) if year else None,
        metadata=_metadata(source, content) | ({"stale because": why} if why else {}),
        tags={_VERSION: fingerprint(content)[:16] + ("-stale" if why else "")},
    )


def of_the_home(planner: Planner) -> list[dg.AssetObservation]:
    """Of every year that has files, or that Dagster still shows."""
    years = sorted({*planner.recipe.inputs, *(step.year or 0 for step in reported.marked(planner.home))})
    return [
        observation(planner, source, year)
        for source in observed.everything(planner)
        for year in (years if source.yearly else [None])
    ]


class Observer:
    """Tells an instance the versions that it does not have yet. Use it while holding the home's lock."""

    def __init__(self, instance: dg.DagsterInstance) -> None:
        self._instance = instance
        self._latest: dict[tuple[dg.AssetKey, str | None], str | None] = {}

    def before(self, planner: Planner, steps: Iterable[Step]) -> None:
        """Dagster notes what a step is made from as it starts, so this must come first."""
        wanted = {
            (source, step.year if source.yearly else None): None
            for step in steps
            for source in observed.read_by(planner, step.name)
        }
        self.tell(observation(planner, source, year, judged=False) for source, year in wanted)

    def tell(self, observations: Iterable[dg.AssetObservation]) -> None:
        for seen in observations:
            place = seen.asset_key, seen.partition
            if place not in self._latest:
                wanted = dg.AssetRecordsFilter(
                    seen.asset_key, asset_partitions=[seen.partition] if seen.partition else None
                )
                records = self._instance.fetch_observations(wanted, limit=1).records
                last = records[0].asset_observation if records else None
                self._latest[place] = last and last.tags.get(_VERSION)
            if self._latest[place] != seen.tags[_VERSION]:
                self._instance.report_runless_asset_event(seen)
                self._latest[place] = seen.tags[_VERSION]

    def tell_arrival(self, planner: Planner) -> None:
        if expected.expected_years(planner.home):
            now = _arrival(planner)
            last = self._instance.get_latest_asset_check_evaluation_record(ARRIVAL)
            if getattr(last and last.evaluation, "description", None) != now.description:
                self._instance.report_runless_asset_event(now)


def _arrival(planner: Planner) -> dg.AssetCheckEvaluation:
    missing = expected.warning(planner.home, planner.recipe.inputs)
    return dg.AssetCheckEvaluation(
        ARRIVAL.asset_key,
        ARRIVAL.name,
        passed=missing is None,
        severity=dg.AssetCheckSeverity.WARN,
        description=str(missing or "No expected year is missing."),
    )


def _spec(source: Observed) -> dg.AssetSpec:
    name, kinds = source.key[-1], {"toml"}
    if source == INPUTS:
        kinds = {"csv", "excel"}
        about = "The year's SNIS and SINISA files and its corrections. *Events* has their names and hashes."
    elif source.key[0] == SETTINGS:
        about = f"The `[{name}]` section of the settings, with the hashes of the files that it names."
    else:
        kinds, what = {"json"}, "the year's release" if name == RELEASE else f"`{name}`"
        about = f"All that {what} is made from. Its version ends in `-stale` while `cavalete status` says so."
    return dg.AssetSpec(
        source.key,
        description=about,
        group_name="inputs" if source == INPUTS else source.key[0],
        kinds=kinds,
        partitions_def=YEARS if source.yearly else None,
    )


def _metadata(source: Observed, content: Mapping[str, Any]) -> dict[str, Any]:
    if source == INPUTS:
        files = [dg.TableRecord({key: each[key] for key in ("name", "sha256")}) for each in content["files"]]
        columns = dg.TableSchema([dg.TableColumn("name"), dg.TableColumn("sha256")])
        listed = {"files": dg.MetadataValue.table(files, columns)} if files else {}
        return listed | {"file_count": len(files), "corrections": content["corrections"] or "none"}
    if source.key == (RECIPES, RELEASE):  # its manifest has the whole
        return {"years read": ", ".join(content.get("inputs", ()))}
    return {"values": dg.MetadataValue.json(dict(content))}
