"""One small file for each kind of slip that people make, through the command or the reader that takes it."""

import io
import json
import shutil
import subprocess
import sys
from dataclasses import astuple
from pathlib import Path

import pandas as pd
import pytest

from cavalete.consolidation.corrections_file import load_corrections, split_corrections
from cavalete.errors import InputError
from cavalete.expectations.certified import read_certified
from cavalete.losses.files.overrides import read_overrides
from cavalete.models import UserFile
from cavalete.store.reading import load
from cavalete.tariffs.files.case import load_case
from tests.pipelines import toy

CASES = Path(__file__).parents[1] / "fixtures" / "cases"
EXAMPLES = Path(__file__).parents[2] / "examples"


def printed(result):
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout))


def refusal(result):
    assert (result.exit_code, result.stdout) == (2, "")
    return result.stderr


@pytest.mark.parametrize(
    ("name", "column"), [("split-decimals.csv", "L"), ("split-decimals-shifted.xls", "M")]
)
def test_decimals_split_into_the_next_column_are_refused(cli, name, column):
    message = refusal(cli("read", CASES / name))
    assert f"row 2: column {column} has no header" in message
    assert "split at their decimal comma" in message


@pytest.mark.parametrize(
    ("name", "codes", "connections", "volumes", "warning"),
    [
        ("first-row-dropped.csv", [310010, 310020], [5120, 100], [1500.25, 2.5], ""),
        (
            "code-column-unlisted.csv",
            [350010, 350020],
            [1200, 800],
            [310.5, 150.25],
            "`munip_cod` is read as",
        ),
        (
            "sinisa-sum-row.csv",
            [350010, 350020],
            [1200, 800],
            [310.5, 150.25],
            "row 7: has no code and holds the sums",
        ),
        ("long-snis.csv", [350010, 350020], [1200, 800], [310.5, 150.25], ""),
        ("long-sinisa.csv", [350010, 350020], [1200, 800], [310.5, 150.25], "cannot give AG021"),
    ],
)
def test_both_towns_are_read(cli, name, codes, connections, volumes, warning):
    result = cli("read", CASES / name, *["--year", 2023] * ("sum" in name))
    rows = printed(result)[["municipality_code", "AG002", "AG006"]]
    assert rows.to_numpy().T.tolist() == [codes, connections, volumes]
    assert warning in result.stderr
    assert bool(warning) == bool(result.stderr)


def test_towns_by_name_need_a_list_or_a_home(cli, tmp_path):
    names = CASES / "names-only.csv"
    assert "`--towns`" in refusal(cli("read", names, "--home", tmp_path))
    (towns := tmp_path / "towns.csv").write_text(
        "codigo_ibge,nome\n3500105,Vila Um\n2900108,VILA UM\n2900207,Vila Dois\n", encoding="utf-8"
    )
    rows = printed(cli("read", names, "--towns", towns))
    assert rows[["municipality_code", "AG001"]].to_numpy().tolist() == [[290010, 4100], [290020, 2300]]


def test_the_browsers_second_download_prevails_and_an_empty_note_is_skipped(monkeypatch, tmp_path):
    toy.install(monkeypatch)
    folder, heard = shutil.copytree(CASES / "redownload", tmp_path / "downloads"), toy.Heard()
    for path in folder.iterdir():  # the toy stages publish AG006
        path.write_bytes(path.read_bytes().replace(b"AG006", b"AG007").replace(b"AG002", b"AG006"))
    (folder / "Novo Documento de Texto.txt").touch()
    report = toy.run(tmp_path / "home", folder, listener=heard)
    assert (report.errors, len(report.skipped)) == ([], 1)
    assert load(tmp_path / "home", "volume")["value"].item() == 5555
    assert "Consolidado (1).csv is a later edition of Consolidado.csv" in str(heard.messages[0])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("ipca-rate.toml", "is 4.83, but the index of 2025 is 7,300.84, so one near 7,600 is expected"),
        ("ipca-thousands.toml", "is 7.6, but the index of 2025 is 7,300.84, so one near 7,600 is expected"),
        ("delta-ee-commas.toml", "decimal comma, and is read as 8 numbers. Write `[2.0, 1.5, 1.0, 0.5]`"),
    ],
)
def test_mistyped_settings_publish_nothing(cli, tmp_path, settings, message):
    result = cli("run", CASES / "towns-2026.csv", "--config", CASES / settings, "--home", tmp_path)
    assert message in refusal(result)
    assert not (tmp_path / "published").exists()


@pytest.mark.parametrize(
    ("right", "typed", "said"),
    [
        (
            "mains_km = 1650",
            "mains_km = 1.650",
            ["If it means 1650", "0.0131 m of network for each connection"],
        ),
        ("gad = 0.62", "gad = 80", ["`producing_systems[1].gad` is 80", "If it means 0.8,"]),
        ("cost_brl = 13_500_000", "cost_brl = 63.873", ["If it means 63873", "R$ 0.016 for each m³/day"]),
        ("supplied_m3_year = 38_500_000", "supplied_m3_year = 38_500_000_000", ["If it means 38500000,"]),
        ("", "", []),
    ],
)
def test_a_doubtful_number_of_a_system_is_given_its_likely_meaning(cli, tmp_path, right, typed, said):
    text = (CASES / "mains-thousands.toml").read_text(encoding="utf-8").replace("= 1.650", "= 1650")
    (tmp_path / "system.toml").write_text(text.replace(right, typed), encoding="utf-8")
    shutil.copy(CASES / "meter-study.csv", tmp_path)
    told = cli("losses", tmp_path / "system.toml", "--json").stderr
    assert [words for words in said if words not in told] == []
    assert ("system.toml: `" in told) == bool(said)


def test_a_correction_of_720_000_is_refused_as_doubtful():
    with pytest.raises(InputError, match=r"row 3, column `value`: `720.000` could be 720000 or 720\b"):
        split_corrections(CASES / "corrections-thousands.csv")


@pytest.mark.parametrize(("name", "expected"), [("valor-anterior", 5), ("municipio", None)])
def test_corrections_in_portuguese(tmp_path, name, expected):
    (tmp_path / "year").write_bytes(split_corrections(CASES / f"corrections-{name}.csv")[2021])
    (found,) = load_corrections(tmp_path / "year")
    assert (found.cell, found.value, found.expected) == (
        ("municipalities", 530010, "AG002"),
        720_000,
        expected,
    )


def test_grades_in_portuguese():
    grades = read_certified(UserFile.model_validate(CASES / "grades-codigo.csv"))
    assert grades.to_numpy().tolist() == [[2021, "municipalities", 530010, "AG006", "7"]]


def test_meters_in_portuguese(cli):
    study = json.loads(cli("meters", CASES / "meters-quantidade.csv", "--json").stdout)
    assert sum(stratum["meters"] for stratum in study["strata"]) == 29_908


def test_overrides_in_portuguese_and_a_mistyped_column_of_reais():
    overrides = read_overrides(CASES / "overrides-local.csv")
    assert overrides[["place", "year", "discount_rate_pct"]].to_numpy().tolist() == [["MG", 2021, 8.5]]
    with pytest.raises(InputError, match=r"`meter_cost_br` .*Did you mean `meter_cost_brl`"):
        read_overrides(CASES / "overrides-typo-reais.csv")


def test_a_histogram_in_portuguese(tmp_path):
    shutil.copy(CASES / "histogram-pt.csv", tmp_path / "histogram.csv")
    bands = load_case(shutil.copy(EXAMPLES / "arsae-illustrative.toml", tmp_path / "case.toml")).bands
    assert [astuple(band)[:4] for band in bands] == [
        ("residential", 0, 10, False),
        ("residential", 0, 10, True),
    ]
    assert [(band.bills, band.volume_m3) for band in bands] == [
        pytest.approx((20, 100)),
        pytest.approx((80, 400)),
    ]


def test_a_stray_cell_costs_little_memory():
    measured = (
        "import sys, threading, time, psutil\n"
        "from cavalete.cli.main import cavalete\n"
        "seen = []\n"
        "def watch():\n"
        "    while True:\n"
        "        seen.append(psutil.Process().memory_info().rss)\n"
        "        time.sleep(0.02)\n"
        "threading.Thread(target=watch, daemon=True).start()\n"
        "cavalete(['read', sys.argv[1]], standalone_mode=False)\n"
        "print(max(seen))"
    )
    command = [sys.executable, "-c", measured, CASES / "stray-cell.xlsx"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    _, *rows, peak = done.stdout.splitlines()
    assert [row.split(",")[-2] for row in rows] == ["1500.25", "812.5", "77.75", "11020.4"]
    assert "have no header: CQ" in done.stderr
    assert int(peak) < 2**30


@pytest.mark.parametrize("command", ["tariff", "losses"])
@pytest.mark.parametrize(
    ("name", "limit"), [("toml-deep.toml", "32 tables"), ("toml-digits.toml", "100 digits")]
)
def test_toml_has_limits(cli, monkeypatch, tmp_path, command, name, limit):
    monkeypatch.chdir(tmp_path)
    assert f"over the limit of {limit}" in refusal(cli(command, CASES / name))


def test_dea_refuses_cells_too_far_apart_for_exact_scores(cli):
    result = cli(
        "dea", CASES / "dea-wide-range.csv", "--inputs", "x0,x1", "--outputs", "y0,y1,y2", "--rts", "crs"
    )
    assert "the range of its cells is too wide" in refusal(result)
