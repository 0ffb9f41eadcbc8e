"""Imports point down the layers, code versions follow every change, and nothing needs POSIX."""

import ast
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from cavalete import versions

ROOT = Path(__file__).resolve().parents[1]
LAYERS = ["cli", "pipelines", "assets", "expectations", "cavalete", "sql"]
SOURCES = {path: layer for layer in LAYERS for path in sorted((ROOT / layer).rglob("*.py"))}


@cache
def imports(path):
    return [
        f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
    ]


def importers(*prefixes):
    dotted = tuple(f"{prefix}." for prefix in prefixes)
    return {path for path in SOURCES if any(f"{name}.".startswith(dotted) for name in imports(path))}


@pytest.mark.parametrize("layer", LAYERS[:-2])
def test_no_layer_imports_one_above_it(layer):
    below = LAYERS[LAYERS.index(layer) + 1 :]
    found = importers(f"cavalete.{layer}") - {ROOT / "cavalete" / "__init__.py"}  # the API is above all
    assert [path for path in found if SOURCES[path] in below] == []


def test_dagster_and_great_expectations_each_stay_in_their_layer():
    assert {SOURCES[path] for path in importers("dagster")} == {"pipelines"}
    assert {SOURCES[path] for path in importers("great_expectations")} == {"expectations"}


def test_methods_touch_neither_the_store_nor_the_reports():
    outer = importers("cavalete.store", "cavalete.publish")
    assert [path for path in outer if path.parent.name in ("model", "frontier")] == []


def test_nothing_needs_posix():
    names = ("os.fork", "os.killpg", "os.setsid", "os.getuid", "os.statvfs", "signal.SIGKILL", "signal.alarm")
    assert importers("fcntl", "resource", "pwd", "grp", "termios", "pty", "posix", *names) == set()
    assert [path for path in SOURCES if any(name in path.read_text("utf-8") for name in names)] == []


def test_help_imports_no_heavy_library():
    code = "import sys\nfrom cavalete.cli.main import cavalete\ncavalete(['--help'], standalone_mode=False)\n"
    code += "print({'dagster', 'great_expectations', 'pandas', 'scipy', 'duckdb'} & set(sys.modules))"
    said = subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8", check=True)
    assert said.stdout.splitlines()[-1] == "set()"


def test_the_pattern_that_finds_imports_agrees_with_pythons_parser():
    for path in SOURCES:
        parsed = {name for name in imports(path) if name.startswith("cavalete")}
        modules = {name if versions._locate(name) else name.rpartition(".")[0] for name in parsed}
        assert modules <= set(versions._imports(path)), path


@pytest.mark.parametrize(
    ("changed", "reaches", "spares"),
    [
        ("losses/model/real.py", "economic_losses", "fator_x"),
        ("losses/model/states.csv", "economic_losses", "ranking"),
        ("fatorx/model/tornqvist.py", "tfp", "economic_losses"),
        ("sql/indicators/formulas.sql", "indicators", "dea_scores"),
        ("expectations/rules/jump.toml", "quality", "economic_losses"),
    ],
)
def test_a_method_cannot_change_without_its_version(tmp_path, changed, reaches, spares):
    for layer in sorted(LAYERS, key="cavalete".__ne__):
        target = tmp_path / "cavalete" / ("" if layer == "cavalete" else layer)
        shutil.copytree(ROOT / layer, target, ignore=shutil.ignore_patterns("__pycache__"))
    with (tmp_path / "cavalete" / changed).open("a", encoding="utf-8") as file:
        file.write("\n")
    modules = [f"cavalete.assets.{name}" for name in (reaches, spares)]
    code = f"from cavalete.versions import code_version\nprint(*map(code_version, {modules}))"
    after = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).split()
    assert [version == versions.code_version(name) for version, name in zip(after, modules, strict=True)] == [
        False,
        True,
    ]
