"""The DEA engine against dealib, and against itself on ten times the units.

dealib needs NumPy 1, so it runs in an environment of its own, which pip fills from the package index.
"""

import subprocess
import sys
import tempfile
import tracemalloc
import venv
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.ratio import Ratio, best_time
from cavalete.frontier.arrays import Array
from cavalete.frontier.engine import dea

UNITS = 500
_DEALIB = """
import sys, time, numpy, dealib
data, times = numpy.load(sys.argv[1]), []
for _ in range(2):
    x, y = data["x"], data["y"]
    start = time.process_time()
    scores = dealib.dea(x, y, rts="vrs", orientation="input").eff
    times.append(time.process_time() - start)
numpy.savez(sys.argv[2], scores=scores, seconds=min(times))
"""


def uniform(count: int) -> tuple[Array, Array]:
    """Three inputs and three outputs, all unrelated. Few units are efficient."""
    x, y = np.random.default_rng(0).uniform(10, 100, (2, count, 3))
    return x, y


def cobb_douglas(count: int) -> tuple[Array, Array]:
    """Units near a curved frontier. Many are efficient, which is the hard case."""
    random = np.random.default_rng(0)
    x, mix = random.uniform(10, 100, (count, 3)), np.abs(random.normal(size=(count, 3)))
    size = (x**0.3).prod(axis=1) * np.exp(-np.abs(random.normal(0, 0.3, count)))
    return x, mix * (size / np.linalg.norm(mix, axis=1))[:, None]


def install_dealib(folder: Path) -> Path:
    venv.create(folder, with_pip=True)
    python = folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    subprocess.run([python, "-m", "pip", "install", "-qq", "dealib==1.0.0"], check=True)
    return python


def run_dealib(python: Path, folder: Path, x: Array, y: Array) -> tuple[Array, float]:
    np.savez(folder / "units.npz", x=x, y=y)
    subprocess.run([python, "-I", "-c", _DEALIB, folder / "units.npz", folder / "result.npz"], check=True)
    with np.load(folder / "result.npz") as result:
        return result["scores"], float(result["seconds"])


def peak_megabytes(call: Callable[[], object]) -> float:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def run() -> list[Ratio]:
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        python = install_dealib(Path(folder, "dealib"))
        for name, sample in (("uniform", uniform), ("Cobb-Douglas", cobb_douglas)):
            small, large = (partial(dea, *sample(count)) for count in (UNITS, 10 * UNITS))
            scores, theirs = run_dealib(python, Path(folder), *sample(UNITS))
            # In turns and for as long each, so that a busy machine slows both alike.
            turns = [
                (best_time(lambda f=small: [f() for _ in range(10)], 1) / 10, best_time(large, 1))
                for _ in range(7)
            ]
            ours, tenfold = np.min(turns, axis=0)
            gap = float(np.abs(small().scores - scores).max())
            ratios += [
                Ratio(f"DEA of 500 {name} units: dealib / Cavalete", theirs, ours, at_least=25),
                Ratio("The same: largest gap in score / 1e-6", gap, 1e-6, at_most=1, unit=""),
                Ratio("The same: time on 5,000 units / on 500", tenfold, ours, at_most=15),
                Ratio(
                    "The same: arrays' memory on 5,000 / on 500",
                    *map(peak_megabytes, (large, small)),
                    at_most=15,
                    unit="MB",
                ),
            ]
    return ratios
