"""The whole command on the real files and the demo, against the last release and against a floor."""

import io
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

import pyarrow.csv
import pyarrow.parquet as pq

from benchmarks.commands import CAVALETE, RELEASED, Cost, as_ordinary_user, measure, megabytes, released
from benchmarks.ratio import DATA, Ratio, best_time
from cavalete.sources.reading import read_source
from cavalete.store import releases
from cavalete.store.home import Home

INPUTS = (DATA / "snis", DATA / "sinisa")
# Connections enter nearly every table of their year, and the two-year means of the next.
CORRECTION = "year,code,field,value,reason\n2021,530010,AG002,720000,benchmark\n"


def run_all(command: Sequence[str], home: Path) -> Cost:
    return measure((*command, "run", *INPUTS, "--jobs", 2, "--home", home))


def correct(command: Sequence[str], home: Path) -> Cost:
    (home / "corrections.csv").write_text(CORRECTION, encoding="utf-8")
    (home / "cavalete.toml").write_text('corrections = "corrections.csv"', encoding="utf-8")
    return run_all(command, home)


def demo(command: Sequence[str], home: Path) -> Cost:
    return measure((*command, "demo", "--home", home.with_suffix(".demo")))


def in_turns(task: Callable[[Sequence[str], Path], Cost], folder: Path) -> tuple[Cost, Cost]:
    """Today's mean cost and the release's. This order cancels a steady drift in the machine's speed."""
    commands = released(), as_ordinary_user(CAVALETE), CAVALETE, released()
    first, second, third, last = (task(each, folder / str(turn)) for turn, each in enumerate(commands))
    return _mean(second, third), _mean(first, last)


def _mean(one: Cost, other: Cost) -> Cost:
    return Cost(*map(fmean, zip(astuple(one), astuple(other), strict=True)))


def floor(home: Path) -> float:
    """Seconds of CPU to read the files and to write the published tables as Parquet and CSV."""
    files = [path for folder in INPUTS for path in folder.rglob("*") if path.is_file()]
    seconds = best_time(lambda: [read_source(path) for path in files], 1)
    for path in home.glob("published/*/*.parquet"):
        table, started = pq.ParquetFile(path).read(), time.process_time()
        pq.write_table(table, io.BytesIO(), compression="zstd")
        pyarrow.csv.write_csv(table, io.BytesIO())
        seconds += time.process_time() - started
    return seconds


def changed_megabytes(home: Path) -> float:
    """The files of the new releases that differ from the old ones': the least that a correction can add."""
    opened, size = Home.open(home), 0
    for year, new in releases.current(opened).items():
        for old in releases.earlier(opened, year)[:1]:
            changed = new.manifest["outputs"].items() - old.manifest["outputs"].items()
            size += sum((new.folder / name).stat().st_size for name, _ in changed)
    return size / 1e6


def start_up(*command: object) -> float:
    arguments = list(map(str, command))
    return best_time(lambda: subprocess.run(arguments, check=True, capture_output=True), 5, time.perf_counter)


def run() -> Iterator[Ratio]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        home, old_home = folder / "1", folder / "0"  # `in_turns` names each home by its turn
        cold, then = in_turns(run_all, folder)
        yield Ratio(f"Cold run / {RELEASED}", cold.seconds, then.seconds, at_most=0.7)
        yield Ratio(f"Its CPU / {RELEASED}", cold.cpu_seconds, then.cpu_seconds)
        yield Ratio("Its CPU / reading the files and writing the tables", cold.cpu_seconds, floor(home))
        yield Ratio("Unchanged rerun / cold run", run_all(CAVALETE, home).seconds, cold.seconds, at_most=0.03)
        size, old_size = megabytes(home), megabytes(old_home)
        yield Ratio(f"Disk of the home / {RELEASED}", size, old_size, at_most=0.7, unit="MB")
        kept = megabytes(home / "releases", home / "site")
        yield Ratio("Its releases and site alone / the same", kept, old_size, unit="MB")
        for title, task in (("One correction", correct), ("`demo`", demo)):
            now, then = in_turns(task, folder)
            yield Ratio(f"{title} / {RELEASED}", now.seconds, then.seconds, at_most=0.5)
        added, old_added = megabytes(home) - size, megabytes(old_home) - old_size
        yield Ratio(f"Disk of the correction / {RELEASED}", added, old_added, at_most=0.25, unit="MB")
        yield Ratio("Its changed files alone / the same", changed_megabytes(home), old_added, unit="MB")
        yield Ratio(
            "With this user's own rights / the same", megabytes(folder / "2") - size, old_added, unit="MB"
        )
        imports = start_up(sys.executable, "-c", "import pandas, duckdb")
        for verb, *more in (("--help",), ("status",), ("query", "SELECT count(*) FROM fator_x")):
            seconds = start_up(*CAVALETE, verb, *more, *([] if verb == "--help" else ["--home", home]))
            yield Ratio(f"`{verb}` / importing pandas and DuckDB", seconds, imports, at_most=1.5)
