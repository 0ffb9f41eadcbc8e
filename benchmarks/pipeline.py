"""The whole command on the real files and the demo, against the last release and against a floor."""

import io
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import pyarrow.csv
import pyarrow.parquet as pq

from benchmarks.commands import CAVALETE, RELEASED, Cost, measure, megabytes, released
from benchmarks.ratio import DATA, Ratio, best_time
from cavalete.sources.reading import read_source

INPUTS = (DATA / "snis", DATA / "sinisa")
# Connections enter nearly every table of their year, and the two-year means of the next.
CORRECTION = "year,code,field,value,reason\n2021,530010,AG002,720000,benchmark\n"


@dataclass(frozen=True)
class Tasks:
    cold: Cost
    home_mb: float
    again: Cost
    corrected: Cost
    added_mb: float
    demo: Cost


def tasks(command: Sequence[str], home: Path) -> Tasks:
    whole = (*command, "run", *INPUTS, "--jobs", 2, "--home", home)
    cold, size, again = measure(whole), megabytes(home), measure(whole)
    (home / "corrections.csv").write_text(CORRECTION, encoding="utf-8")
    (home / "cavalete.toml").write_text('corrections = "corrections.csv"', encoding="utf-8")
    corrected, added = measure(whole), megabytes(home) - size
    demo = measure((*command, "demo", "--home", home.with_suffix(".demo")))
    return Tasks(cold, size, again, corrected, added, demo)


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


def start_up(*command: object) -> float:
    arguments = list(map(str, command))
    return best_time(lambda: subprocess.run(arguments, check=True, capture_output=True), 5, time.perf_counter)


def run() -> Iterator[Ratio]:
    with TemporaryDirectory() as folder:
        home = Path(folder, "today")
        then, now = tasks(released(), Path(folder, "released")), tasks(CAVALETE, home)
        yield Ratio(f"Cold run / {RELEASED}", now.cold.seconds, then.cold.seconds, at_most=0.7)
        yield Ratio(f"Its CPU / {RELEASED}", now.cold.cpu_seconds, then.cold.cpu_seconds)
        yield Ratio("Its CPU / reading the files and writing the tables", now.cold.cpu_seconds, floor(home))
        yield Ratio(f"`demo` / {RELEASED}", now.demo.seconds, then.demo.seconds, at_most=0.5)
        yield Ratio(
            f"One correction / {RELEASED}", now.corrected.seconds, then.corrected.seconds, at_most=0.5
        )
        yield Ratio(f"Disk of the home / {RELEASED}", now.home_mb, then.home_mb, at_most=0.7, unit="MB")
        yield Ratio(
            f"Disk of the correction / {RELEASED}", now.added_mb, then.added_mb, at_most=0.25, unit="MB"
        )
        yield Ratio("Unchanged rerun / cold run", now.again.seconds, now.cold.seconds, at_most=0.03)
        imports = start_up(sys.executable, "-c", "import pandas, duckdb")
        for name, *more in (("--help",), ("status",), ("query", "SELECT count(*) FROM fator_x")):
            seconds = start_up(*CAVALETE, name, *more, *([] if name == "--help" else ["--home", home]))
            yield Ratio(f"`{name}` / importing pandas and DuckDB", seconds, imports, at_most=1.5)
