"""The whole command as users run it, today's and the last release's, and what a run of it takes."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import chain
from pathlib import Path

import psutil

RELEASED = "4b2abe8"
CAVALETE = (sys.executable, "-m", "cavalete.cli")
_ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float  # of all its processes
    peak_gb: float  # of the largest


@cache
def released() -> tuple[str, ...]:
    """The command of the last release, installed from git with the libraries that it locked."""
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    source, python = folder / "source", folder / "venv" / "bin" / "python"
    uv = (sys.executable, "-m", "uv", "--quiet")
    install = (*uv, "pip", "install", "--compile-bytecode", "--python", python)
    for command in (
        ("git", "clone", "--quiet", "--no-checkout", _ROOT, source),
        ("git", "-C", source, "checkout", "--quiet", RELEASED),
        (*uv, "venv", "--python", sys.executable, folder / "venv"),
        (*install, "--requirement", source / "requirements.lock"),
        (*install, "--no-deps", source),
    ):
        subprocess.run(list(map(str, command)), check=True)
    return (str(python.with_name("cavalete")),)


def as_ordinary_user(command: Sequence[str]) -> Sequence[str]:
    """Bound by read-only files, which releases need in order to share them, even if root runs this."""
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("setpriv"):
        return ("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override", *command)
    return command


def measure(command: Sequence[object]) -> Cost:
    before, started, peak = os.times(), time.perf_counter(), 0
    with tempfile.TemporaryFile() as errors:
        process = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=errors)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = (process, *process.children(recursive=True))
                peak = max(peak, *(each.memory_info().rss for each in family))
            with suppress(psutil.TimeoutExpired):  # looking more often would take a share of the cores
                process.wait(0.4)
        if process.returncode:
            errors.seek(0)
            raise RuntimeError(f"failed: {command}\n{errors.read().decode(errors='replace')[-2000:]}")
    after = os.times()
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return Cost(time.perf_counter() - started, cpu, peak / 1e9)


def megabytes(*folders: Path) -> float:
    """On disk: a file that has several names counts once."""
    walked = chain.from_iterable(map(os.walk, folders))
    found = (Path(root, name).lstat() for root, _, names in walked for name in names)
    return sum({each.st_ino: each.st_size for each in found}.values()) / 1e6
