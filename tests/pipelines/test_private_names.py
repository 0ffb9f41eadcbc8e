"""Each private name of Dagster that is used has a reason, an upper bound and a test of what it gives."""

import re
import tomllib
from datetime import UTC, datetime
from itertools import islice, product

import dagster as dg

from cavalete.pipelines import instance, new_years
from cavalete.pipelines.event_log import HeldEventLog
from cavalete.pipelines.execution import open_instance
from cavalete.pipelines.years import YEARS
from cavalete.store.home import Home
from tests.test_architecture import ROOT, SOURCES, imports

# docs/dagster.md gives the reasons. The daemon's test executes again a run that the first four made.
ALLOWED = {
    "dagster._core.definitions.job_base.InMemoryJob",
    "dagster._core.execution.api.execute_run_iterator",
    "dagster._core.remote_origin.RegisteredCodeLocationOrigin",
    "dagster._core.remote_origin.RemoteRepositoryOrigin",
    "dagster._core.storage.event_log.SqliteEventLogStorage",
    "dagster._utils.schedules",
}


def test_no_other_private_name_is_imported():
    names = {name for module in SOURCES for name in imports(module)}
    assert {name for name in names if re.match(r"(dagster|great_expectations)\w*\.(.*\.)?_", name)} == ALLOWED


def test_both_libraries_are_held_below_their_next_minor_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for name in ("dagster", "great-expectations"):
        (declared,) = (each for each in project["dependencies"] if each.startswith(f"{name}>="))
        assert re.fullmatch(rf"{name}>=1\.(\d+)[.\d]*,<1\.(\d+)", declared), declared


def test_dagsters_own_event_log_reads_what_the_held_one_wrote(tmp_path):
    @dg.asset
    def one():
        return dg.MaterializeResult(metadata={"rows": 1})

    home = Home.create(tmp_path)
    instance.prepare(home, print)
    with open_instance(home) as ours, dg.DagsterInstance.from_config(str(home.dagster)) as stock:
        assert isinstance(ours.event_log_storage, HeldEventLog)
        for run_id in [dg.materialize([one], instance=ours).run_id for _ in range(2)]:
            assert stock.all_logs(run_id) == ours.all_logs(run_id) != []
        assert len(stock.fetch_materializations(one.key, limit=5).records) == 2
        stock.delete_run(run_id)
        assert stock.all_logs(run_id) == []


def test_the_quick_event_log_answers_as_dagsters_own_also_after_a_wipe(tmp_path):
    @dg.asset(partitions_def=YEARS)
    def made(context):
        return dg.MaterializeResult(
            data_version=dg.DataVersion(context.run.run_id), metadata={"text": '"}, ç'}
        )

    seen, kind = dg.AssetKey("seen"), dg.DagsterEventType.ASSET_MATERIALIZATION

    def answers(log):
        for key, years in product(
            [made.key, seen, dg.AssetKey("neither")], [None, ["2020"], ["2019", "2021"]]
        ):
            for fetch, limit in product([log.fetch_materializations, log.fetch_observations], [1, 5]):
                yield fetch(dg.AssetRecordsFilter(key, asset_partitions=years), limit)
            yield log.get_latest_tags_by_partition(key, kind, ["dagster/data_version"], years)
        yield log.get_asset_records([made.key, seen])

    def rows(log, run_id):
        with log.run_connection(run_id) as connection:
            return connection.exec_driver_sql("SELECT timestamp FROM event_logs ORDER BY id").scalars().all()

    home = Home.create(tmp_path)
    instance.prepare(home, print)
    with open_instance(home) as ours, dg.DagsterInstance.from_config(str(home.dagster)) as stock:
        for writer, year in [(ours, "2020"), (stock, "2021"), (ours, "2020"), (None, ""), (ours, "2021")]:
            if writer is None:
                stock.wipe_assets([made.key, seen])
            else:
                run_id = dg.materialize([made], instance=writer, partition_key=year).run_id
                writer.report_runless_asset_event(dg.AssetObservation(seen, partition=year))
                assert {len(each) for each in rows(stock.event_log_storage, run_id)} == {26}
            expected = list(answers(stock.event_log_storage))
            assert list(answers(ours.event_log_storage)) == expected
            assert len(expected[-1]) == (2 if writer else 0)


def test_counting_the_years_gives_the_ticks_that_dagster_searches_for():
    moments = [datetime(2020, 1, 1, tzinfo=UTC).timestamp() + seconds for seconds in (-1, 0, 1, 1e7, -8e8)]
    crons = [(YEARS.cron_schedule, "UTC"), (YEARS.cron_schedule, "America/Sao_Paulo"), ("0 6 1 12 *", "UTC")]
    for moment, cron, ascending, offset in product(moments, crons, [True, False], [0, -1]):
        ours, theirs = (
            list(islice(ticks(moment, *cron, ascending, offset), 3))
            for ticks in (new_years.counted, new_years.searched)
        )
        assert ours == theirs
