"""Imports point down the layers, methods stay pure, and nothing needs POSIX."""

import ast
import pkgutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import cavalete
from cavalete.pipelines.graph import all_stages

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = ["cli", "pipelines", "assets", "expectations", "cavalete", "sql"]
SOURCES = {
    ".".join(["cavalete"] * (folder != "cavalete") + list(path.relative_to(ROOT).with_suffix("").parts)): path
    for folder in FOLDERS
    for path in sorted((ROOT / folder).rglob("*.py"))
    if path != ROOT / "cavalete" / "__init__.py"  # the public API is above all
}
ROOT_MODULES = {path.stem for path in (ROOT / "cavalete").glob("*.py")} - {"__init__", "api"}
# From the top down. A package may import those in its own row, as long as no circle closes.
LAYERS = [
    {"cli"},
    {"pipelines"},
    {"assets"},
    {"expectations"},
    {"site", "publish", "demo", "api"},
    {"catalogue"},
    {"tariffs"},
    {"losses", "rankings", "fatorx", "productivity"},
    {"benchmarking", "quality"},
    {"indicators"},
    {"consolidation"},
    {"frontier"},
    {"store"},
    {"sources"},
    {"documents", "sql", "versions", *ROOT_MODULES},
]
DEPTH = {package: depth for depth, row in enumerate(LAYERS) for package in row}
MODELS = [module for module in SOURCES if module.split(".")[2:3] == ["model"]]


def package_of(name):
    return name.split(".")[1]


@cache
def nodes(module):
    return list(ast.walk(ast.parse(SOURCES[module].read_bytes())))


@cache
def imports(module):
    """Those inside functions and those for type checkers too."""
    return [
        f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
        for node in nodes(module)
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
    ]


def importers(*prefixes):
    dotted = tuple(f"{prefix}." for prefix in prefixes)
    return {module for module in SOURCES if any(f"{name}.".startswith(dotted) for name in imports(module))}


def ties():
    """Each module, with each package of ours that it imports."""
    ours = ((module, name) for module in SOURCES for name in imports(module) if name.startswith("cavalete."))
    return sorted({(module, package_of(name)) for module, name in ours if package_of(name) in DEPTH})


def test_every_package_has_a_layer():
    assert set(map(package_of, SOURCES)) == set(DEPTH)


def test_no_package_imports_one_above_it():
    assert [(module, used) for module, used in ties() if DEPTH[used] < DEPTH[package_of(module)]] == []


def test_no_two_subjects_of_one_layer_import_each_other():
    pairs = {(package_of(module), used) for module, used in ties() if DEPTH[used] < len(LAYERS) - 1}
    assert [(one, other) for one, other in pairs if one < other and (other, one) in pairs] == []


def test_dagster_and_great_expectations_each_stay_in_their_layer():
    assert set(map(package_of, importers("dagster"))) == {"pipelines"}
    assert set(map(package_of, importers("great_expectations"))) == {"expectations"}


def test_models_import_no_store_report_or_file_reader():
    outer = ["cavalete.store", "cavalete.models.read_toml", "cavalete.models.load_toml"]
    outer += [f"cavalete.sources.{name}" for name in ("reading", "user_table", "grid", "workbooks")]
    outer += [f"cavalete.{package}.{part}" for package in DEPTH for part in ("files", "report", "memo")]
    outer += ["matplotlib", "jinja2", "rich", "xlsxwriter", "openpyxl", "python_calamine", "docx"]
    assert MODELS
    assert sorted(importers(*outer) & set(MODELS)) == []


def test_models_do_no_input_or_output():
    """A table of constants that ships in the model's own folder is part of the model."""
    calls = {"open", "print", "read_text", "read_bytes", "write_text", "write_bytes", "mkdir"}
    calls |= {f"{way}_{kind}" for way in ("read", "to") for kind in ("csv", "parquet", "excel")}
    found = {
        module
        for module in MODELS
        if "importlib.resources.files" not in imports(module)
        for node in nodes(module)
        if isinstance(node, ast.Call) and getattr(node.func, "id", getattr(node.func, "attr", "")) in calls
    }
    found |= importers("os", "shutil", "subprocess", "socket") & set(MODELS)
    assert sorted(found) == []


def test_no_module_hides_a_name_of_the_api():
    """Importing `cavalete.ranking` as a package would replace the function of that name."""
    modules = {module.name for module in pkgutil.iter_modules(cavalete.__path__)}
    assert (modules | set(FOLDERS)) & set(cavalete.__all__) == set()


@pytest.mark.parametrize("module", ["fcntl", "resource", "pwd", "grp", "termios", "pty", "posix"])
def test_no_module_of_posix_is_imported(module):
    assert importers(module) == set()


def test_no_call_needs_posix():
    names = ("os.fork", "os.killpg", "os.setsid", "os.getuid", "os.statvfs", "signal.SIGKILL", "signal.alarm")
    assert importers(*names) == set()
    assert [path for path in SOURCES.values() if any(name in path.read_text("utf-8") for name in names)] == []


def test_help_imports_no_heavy_library():
    code = "import sys\nfrom cavalete.cli.main import cavalete\ncavalete(['--help'], standalone_mode=False)\n"
    code += "print({'dagster', 'great_expectations', 'pandas', 'scipy', 'duckdb'} & set(sys.modules))"
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8", check=True)
    assert ran.stdout.splitlines()[-1] == "set()"


def test_the_architecture_page_lists_every_stage():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    assert [stage.name for stage in all_stages() if f"\n| `{stage.name}` |" not in page] == []
