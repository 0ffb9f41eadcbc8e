"""Our way of launching years against Dagster's own backfill, with two runs at a time in both.

Both sides are the last release, where a backfill in the UI was Dagster's: a process for each year's run.
"""

import shutil
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.commands import measure, released
from benchmarks.ratio import DATA, Ratio
from tests.pipelines.dagster_server import serving, wait_for

FIRST, *YEARS = range(2005, 2014)
LAUNCH = """mutation($params: LaunchBackfillParams!) {
    launchPartitionBackfill(backfillParams: $params) {... on LaunchBackfillSuccess {backfillId}}}"""
STATUS = (
    """query($id: String!) {partitionBackfillOrError(backfillId: $id) {... on PartitionBackfill {status}}}"""
)


def by_dagster(home: Path) -> float:
    """From the launch to the last year's release. The server's start does not count."""
    with serving([*released(), "ui", "--home", home], home.with_suffix(".log")) as server:
        nodes = server.ask("{assetNodes {assetKey {path} isPartitioned}}")["assetNodes"]
        params = {
            "assetSelection": [node["assetKey"] for node in nodes if node["isPartitioned"]],
            "partitionNames": list(map(str, YEARS)),
        }
        started = time.perf_counter()
        backfill = server.ask(LAUNCH, params=params)["launchPartitionBackfill"]["backfillId"]

        def ended() -> bool:
            status = server.ask(STATUS, id=backfill)["partitionBackfillOrError"]["status"]
            if status not in ("REQUESTED", "COMPLETED_SUCCESS"):
                raise RuntimeError(f"the backfill ended as {status}")
            return all((home / "published" / str(year)).exists() for year in YEARS)

        wait_for(ended, seconds=1800, pause=1)
        return time.perf_counter() - started


def run() -> Iterator[Ratio]:
    files = [DATA / "snis" / "providers" / f"Agregado-{year}.csv" for year in (FIRST, *YEARS)]
    with TemporaryDirectory() as folder:
        ours, theirs = Path(folder, "ours"), Path(folder, "theirs")
        ours.mkdir()
        (ours / "cavalete.toml").write_text("[site]\nenabled = false\n", encoding="utf-8")
        measure((*released(), "run", *files, "--years", FIRST, "--home", ours))
        shutil.copytree(ours, theirs, symlinks=True)
        seconds = measure((*released(), "run", "--jobs", 2, "--home", ours)).seconds
        yield Ratio(
            "Eight years by our launcher / by Dagster's backfill", seconds, by_dagster(theirs), at_most=1
        )
