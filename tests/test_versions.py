"""A version changes with all that can alter an output, and with nothing else."""

import re
import shutil
import tomllib
from importlib import metadata
from pathlib import Path

import duckdb
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cavalete.pipelines.graph import all_stages
from cavalete.sql.text import plain_sql
from cavalete.versions import summaries, version_of
from cavalete.versions.code import Code
from cavalete.versions.memory import Memory

ROOT = Path(__file__).resolve().parents[1]
STAGES = {stage.name: stage.compute.__module__ for stage in all_stages()}
STEPS = [*STAGES.values(), "cavalete.pipelines.release", "cavalete.assets.site", "cavalete.assets.tariffs"]

STAGE = '''"""A stage."""
from typing import TYPE_CHECKING
from cavalete.sql import engine
if TYPE_CHECKING:
    import matplotlib
    from cavalete.sewer import model
def compute(kind):
    """Its function."""
    from cavalete.water.model import loss  # late
    return loss(0) + engine.run("water/sums") + engine.run(f"kinds/{kind}")
'''
TOY = {
    "__init__.py": "from cavalete.sewer import model",
    "stage.py": STAGE,
    "sql/__init__.py": "",
    "sql/engine.py": "import duckdb",
    "sql/water/sums.sql": "-- Sums.\nSELECT\n  a + 1, '-- x'\n",
    "sql/water/means.sql": "SELECT 2",
    "sql/kinds/urban.sql": "SELECT 3",
    "sql/sewer/sums.sql": "SELECT 4",
    "water/__init__.py": "LIMIT = 25",
    "water/model.py": "import scipy\nloss = Text('Loss'), read('states.csv'), read('rules/*.toml', '*.toml')",
    "water/report.py": "import jinja2\ntitle = Text('Report'), read('page.html')",
    "water/states.csv": "MG,1",
    "water/unnamed.csv": "SP,1",
    "water/page.html": "<p>1</p>",
    "water/rules/jump.toml": "# Jumps.\n[a]\nlimit = 1\nshare = 2\n",
    "water/pt_BR.po": '#: model.py\nmsgid "Loss"\nmsgstr "Perda"\n\n'
    '#: report.py\nmsgid "Report"\nmsgstr "Relatório"\n\n'
    '#: rules/jump.toml\nmsgid "Jump"\nmsgstr "Salto"\n\n'
    '#: moved.py\nmsgid "Gone"\nmsgstr "Sumiu"\n',
    "sewer/__init__.py": "",
    "sewer/model.py": "SHARE = 0.8",
}


@pytest.fixture
def toy(tmp_path):
    """The version of a small package's stage, after some edits. Every call shares one cache."""

    def version(*edits):
        texts = dict(TOY)
        for name, old, new in edits:
            assert old in texts[name]
            texts[name] = texts[name].replace(old, new)
        for name, text in texts.items():
            (tmp_path / "cavalete" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "cavalete" / name).write_bytes(text.encode())
        return version_of("cavalete.stage", code=Code(tmp_path / "cavalete", Memory(tmp_path / "cache")))

    return version


@pytest.mark.parametrize(
    "edit",
    [
        ("stage.py", "loss(0)", "loss(1)"),
        ("stage.py", "loss(0)", "loss(0.0)"),
        ("stage.py", "loss(0)", "loss(False)"),
        ("stage.py", "loss(0)", "loss('0')"),
        ("stage.py", "if TYPE_CHECKING", "if not TYPE_CHECKING"),
        ("stage.py", "def compute", "else:\n    LIMIT = 1\ndef compute"),
        ("water/model.py", "'Loss'", "'Losses'"),
        ("water/__init__.py", "25", "26"),
        ("water/states.csv", "1", "2"),
        ("water/unnamed.csv", "1", "2"),
        ("water/rules/jump.toml", "= 1", "= 1.0"),
        ("water/rules/jump.toml", "limit = 1\nshare = 2", "share = 2\nlimit = 1"),
        ("sql/water/sums.sql", "+ 1", "+ 2"),
        ("sql/water/sums.sql", "-- x", "-- y"),
        ("sql/kinds/urban.sql", "3", "4"),
        ("water/pt_BR.po", "Perda", "Perdas"),
        ("water/pt_BR.po", "Salto", "Pulo"),
        ("water/pt_BR.po", "Sumiu", "Foi"),
    ],
    ids=str,
)
def test_what_can_alter_the_output_changes_the_version(toy, edit):
    assert toy(edit).code != toy().code


@pytest.mark.parametrize(
    "edit",
    [
        ("stage.py", "# late", "# later"),
        ("stage.py", "A stage.", "The stage."),
        ("stage.py", '    """Its function."""\n', ""),
        ("stage.py", "loss(0)", "(loss(\n0,\n))"),
        ("stage.py", '"water/sums"', "'water/' 'sums'"),
        ("stage.py", "\n", "\r\n"),
        ("stage.py", "import matplotlib", "import openpyxl"),
        ("sewer/model.py", "0.8", "0.9"),
        ("water/report.py", "'Report'", "'Note'"),
        ("water/page.html", "1", "2"),
        ("water/rules/jump.toml", "Jumps.\n[a]\nlimit = 1", "Leaps.\n\n[a]\nlimit=1  # m³"),
        ("sql/water/sums.sql", "Sums.\nSELECT\n  a + 1", "It's sums.\n\nSELECT  -- all\n    a  +  1"),
        ("sql/water/means.sql", "2", "3"),
        ("sql/sewer/sums.sql", "4", "5"),
        ("water/pt_BR.po", "Relatório", "Nota"),
        ("water/pt_BR.po", 'msgstr "Perda"', 'msgstr ""\n"Per"\n"da"'),
    ],
    ids=str,
)
def test_what_cannot_alter_the_output_leaves_the_version(toy, edit):
    assert toy(edit) == toy()


def test_docstrings_count_once_any_module_reads_one(toy):
    reader = ("sql/engine.py", "import duckdb", "def title(of): return of.__doc__")
    assert toy(reader, ("stage.py", "Its function.", "Another.")).code != toy(reader).code


def test_libraries_are_those_that_the_modules_import(toy):
    assert list(toy().libraries) == ["python", "duckdb", "numpy", "scipy"]
    more = toy(("water/model.py", "import scipy", "from dateutil import tz")).libraries
    assert more["python-dateutil"] == metadata.version("python-dateutil")


def test_a_second_process_parses_nothing_and_a_damaged_cache_is_ignored(toy, tmp_path, monkeypatch):
    first = toy()
    with monkeypatch.context() as patch:
        patch.setattr(summaries, "ast", None)
        assert toy() == first
    (kept,) = (tmp_path / "cache").iterdir()
    kept.write_bytes(kept.read_bytes().replace(b'"code": "', b'"code": "0'))
    assert toy() == first
    shutil.rmtree(tmp_path / "cache")
    (tmp_path / "cache").touch()  # nothing can be written under it
    assert toy() == first


@given(st.lists(st.sampled_from(["--", "'", '"', " ", "  ", "\n", "$$", "/*", "*/", "a", "\\"]), max_size=8))
def test_sql_means_the_same_without_its_comments(pieces):
    text = "".join(pieces)
    quoted = "'" + text.replace("'", "''") + "'"
    sql = f"-- it's\nSELECT  {quoted} -- {text.replace(chr(10), '')}\n , /* -- */ $q${text} $q$"
    assert duckdb.sql(plain_sql(sql)).fetchall() == [(text, f"{text} ")]


def test_a_wheel_has_the_versions_of_a_checkout(tmp_path):
    for folder in ("cavalete", "assets", "cli", "examples", "expectations", "pipelines", "sql"):
        target = tmp_path / "cavalete" / folder.removeprefix("cavalete")
        shutil.copytree(
            ROOT / folder, target, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True
        )
    copy = Code(tmp_path / "cavalete")
    assert [version_of(step, code=copy) for step in STEPS] == [version_of(step) for step in STEPS]


@pytest.fixture(scope="module")
def counted():
    code = Code()
    return {step: code.digests(code.reached([step])) for step in STEPS}


@pytest.mark.parametrize(
    ("file", "reaches", "spares"),
    [
        ("cavalete.losses.model.real", "economic_losses", "fator_x"),
        ("states.csv", "economic_losses", "ranking"),
        ("cavalete.fatorx.model.tornqvist", "tfp", "economic_losses"),
        ("indicators/territories.sql", "indicators", "canonical"),
        ("consolidation/duplicates.sql", "canonical", "indicators"),
        ("jump.toml", "quality", "economic_losses"),
    ],
)
def test_a_subject_versions_its_own_stages(counted, file, reaches, spares):
    found = [any(name.endswith(file) for name in counted[STAGES[stage]]) for stage in (reaches, spares)]
    assert found == [True, False]


def test_no_stage_depends_on_all_the_settings(counted):
    assert [name for name, step in STAGES.items() if "cavalete.catalogue.settings" in counted[step]] == []


def test_every_sql_file_counts_for_some_step(counted):
    """It would not if its name were put together from pieces."""
    files = {
        f"cavalete.sql/{path.relative_to(ROOT / 'sql').as_posix()}" for path in ROOT.glob("sql/**/*.sql")
    }
    assert files - {name for each in counted.values() for name in each} == set()


def test_no_step_reads_docstrings(counted):
    """It would be correct, but an edited docstring would then recompute it."""
    code = Code()
    assert [name for name in code.reached(STEPS) if code.summary(name)["reads_docstrings"]] == []


def test_every_dependency_versions_a_step_or_only_runs_them():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {re.split(r"[^\w-]", requirement)[0] for requirement in project["dependencies"]}
    versioned = {name: version for step in STEPS for name, version in version_of(step).libraries.items()}
    runners = {"click", "dagster", "dagster-webserver", "filelock", "platformdirs", "pyyaml", "rich"}
    runners |= {"requests", "urllib3"}  # they download, and what arrives is checked against its hash
    assert declared - set(versioned) - runners <= {"cachetools", "psutil", "sqlalchemy", "typing-extensions"}
    assert "not installed" not in versioned.values()
