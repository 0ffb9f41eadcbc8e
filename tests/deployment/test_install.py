"""It works outside the checkout: from a wheel, and from a git URL at the lowest declared versions."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pandas as pd
import xlsxwriter
from packaging.requirements import Requirement
from packaging.version import Version

from cavalete.store.reading import load
from tests.pipelines.dagster_server import serving
from tests.pipelines.toy import current

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
IMPORT_ALL = """
import importlib, pkgutil, cavalete
for module in pkgutil.walk_packages(cavalete.__path__, "cavalete."):
    if not module.name.endswith(("__main__", ".definitions", ".celery_app")):  # these start at once
        importlib.import_module(module.name)
"""


class Elsewhere:
    """A folder with a clone of the repository and an empty virtual environment."""

    def __init__(self, folder):
        environment = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "CAVALETE_HOME")}
        self.options = {"cwd": folder, "env": environment}
        self.python, self.cavalete = (folder / "venv" / "bin" / name for name in ("python", "cavalete"))
        self.call("git", "clone", "--quiet", ROOT, "clone")
        self.uv("venv", "--python", sys.executable, "venv")

    def call(self, *command, status=0):
        done = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", **self.options)
        assert done.returncode == status, done.stderr
        return done.stdout if status == 0 else done.stderr

    def uv(self, *arguments):
        return self.call(sys.executable, "-m", "uv", *arguments)

    def install(self, *arguments):
        self.uv("pip", "install", "--python", self.python, *arguments)
        where = self.call(self.python, "-c", "import cavalete; print(cavalete.__file__)")
        assert Path(where).is_relative_to(self.python.parents[1])


def test_a_wheel_gives_the_bytes_of_a_checkout_and_serves_the_ui(demo_home, tmp_path):
    there, home = Elsewhere(tmp_path), tmp_path / "cavalete-demo"
    there.uv("build", "--wheel", "--python", sys.executable, "--out-dir", "dist", "clone")
    there.install("--constraint", ROOT / "requirements.lock", *tmp_path.glob("dist/*.whl"))

    # The checkout's demo, less its last year and all that follows: that takes every part of the package.
    lost = shutil.ignore_patterns(
        "2022*", "all.json", "parsed", "sample", "cases", "site", "tariffs", "dagster"
    )
    shutil.copytree(demo_home, home, symlinks=True, ignore=lost)
    assert "Site" in there.call(there.cavalete, "demo")
    assert current(home) == current(demo_home)
    assert (home / "site" / "index.html").exists()
    assert {each.name for each in home.glob("tariffs/*/")} == {
        each.name for each in demo_home.glob("tariffs/*/")
    }
    with serving([there.cavalete, "ui"], tmp_path / "ui.log", **there.options) as server:
        assert {"economic_losses", "fator_x", "site"} <= server.assets()
        assert {run["status"] for run in server.runs() if run["jobName"] != "refresh"} == {"SUCCESS"}


def test_a_git_url_works_at_the_lowest_declared_versions(demo_home, tmp_path):
    there, home, sample = Elsewhere(tmp_path), tmp_path / "cavalete-home", demo_home / "sample"
    lowest = ("--resolution", "lowest-direct", "--requirement", "clone/pyproject.toml", "--extra", "cluster")
    there.install(*lowest, f"git+{(tmp_path / 'clone').as_uri()}")
    installed = dict(
        line.split("==")
        for line in there.uv("pip", "freeze", "--python", there.python).split()
        if "==" in line
    )
    project = tomllib.loads((tmp_path / "clone/pyproject.toml").read_text(encoding="utf-8"))["project"]
    for each in map(Requirement, project["dependencies"] + project["optional-dependencies"]["cluster"]):
        (bound,) = (part.version for part in each.specifier if part.operator == ">=")
        assert Version(installed[each.name]) == Version(bound), f"raise the lower bound of {each.name}"
    there.call(there.python, "-c", IMPORT_ALL)

    shutil.copytree(demo_home / "cases", home / "cases")
    there.call(
        there.cavalete,
        "run",
        *sample.glob("*-202[12].csv"),
        "--config",
        sample / "settings.toml",
        "--jobs",
        1,
    )
    for table, column in (
        ("economic_losses", "target_l_conn_day"),
        ("dea_scores", "score"),
        ("ranking", "rank"),
    ):
        pd.testing.assert_series_equal(
            *(load(each, table, 2022)[column] for each in (home, demo_home)), rtol=1e-6
        )

    # What a run leaves out: plots, the solver's other uses, DuckDB's files and the reader of workbooks.
    there.call(there.cavalete, "losses", EXAMPLES / "vila-exemplo.toml", "--plot", "plot.png")
    assert "funded" in there.call(there.cavalete, "plan", "--state", "MG", "--budget", "1000000")
    there.call(there.cavalete, "export", "all.duckdb", "--table", "fator_x")
    there.call(there.cavalete, "note", "fator_x", "--code", load(home, "fator_x", 2022)["provider_code"][0])
    with xlsxwriter.Workbook(tmp_path / "sparse.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    assert "cells" in there.call(there.cavalete, "read", "sparse.xlsx", status=2)
