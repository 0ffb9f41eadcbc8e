"""The workbooks, recalculated by LibreOffice. openpyxl saves them first, which drops every cached value."""

import io
import random
import shutil
import subprocess
import zipfile
from functools import cache

import openpyxl
import pytest

from cavalete.documents.workbook import FIRST_VALUE_COLUMN, HEADER_ROW, INPUTS, SUMMARY, sheet_name
from cavalete.tariffs.files.case import Loaded
from cavalete.tariffs.model.keys import mapped, rewritten
from cavalete.tariffs.report.folder import review_workbook
from cavalete.tariffs.run import report_of
from tests.tariffs.cases import ARSAE, ARSESP, DESIGN, PASSOS, bands, case, report

FIRST_ROW = HEADER_ROW + 2  # openpyxl counts from 1
BOOKS = [(PASSOS, "pt"), (ARSAE, "en"), (ARSESP, "pt"), (DESIGN, "en")]
MOVED = BOOKS[:3]  # a design's optimum is a solver's, and no formula


@cache
def written(name, language):
    return review_workbook(report(name), language)


def moved_report(name):
    """The review with every input moved, far enough to cross bands, groups, caps and limits."""
    chance = random.Random(name)
    far = {
        "losses.current_l_conn_day": 500.0,
        "quality.treated_pct": 88.0,
        "efficiency.opex_gain_pct_year": 4.0,
        "finance.payout_pct": 95.0,
    }

    def move(each):
        if not each.live:
            return each.value
        return far.get(each.key) or mapped(
            each.value, lambda number: round(number * chance.uniform(0.96, 0.995), 4) or 0.3
        )

    return report_of(Loaded(rewritten(case(name), move), bands() if name == ARSAE else []))


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    """By name and whether its inputs were moved: the report to expect, and the workbook's values."""
    if not (office := shutil.which("soffice") or shutil.which("libreoffice")):
        pytest.skip("needs LibreOffice")
    folder, expected = tmp_path_factory.mktemp("workbooks"), {}
    for name, language in BOOKS:
        book = openpyxl.load_workbook(io.BytesIO(written(name, language)))
        book.save(folder / f"{name}-False.xlsx")
        expected[name, False] = report(name)
        if (name, language) in MOVED:
            expected[name, True] = moved_report(name)
            for row, each in enumerate(expected[name, True].inputs, FIRST_ROW):
                for column, value in enumerate(each.values if each.live else (), FIRST_VALUE_COLUMN + 1):
                    book[INPUTS[language]].cell(row, column, float(value))
            book.save(folder / f"{name}-True.xlsx")
    stripped = openpyxl.load_workbook(folder / f"{PASSOS}-False.xlsx", data_only=True, read_only=True)
    assert stripped[SUMMARY["pt"]].cell(FIRST_ROW, 2).value is None
    stripped.close()
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [
        office,
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        folder / "out",
        *folder.glob("*.xlsx"),
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return {
        (name, moved): (each, openpyxl.load_workbook(folder / "out" / f"{name}-{moved}.xlsx", data_only=True))
        for (name, moved), each in expected.items()
    }


@pytest.mark.libreoffice
@pytest.mark.parametrize(
    ("name", "language", "moved"), [*((*each, False) for each in BOOKS), *((*each, True) for each in MOVED)]
)
def test_formulas_give_our_values(recalculated, name, language, moved):
    expected, book = recalculated[name, moved]
    found = [row[1] for row in book[SUMMARY[language]].iter_rows(FIRST_ROW, values_only=True)]
    assert found[: len(expected.results)] == pytest.approx(list(expected.results.values()), rel=1e-9)
    assert (expected.results != report(name).results) == moved
    for position, table in enumerate(report(name).tables[:-1], 1):  # the last is the sensitivity study
        rows = {row.name: row for row in expected.table(table.name).rows}
        cells = book[sheet_name(position, table, language)].iter_rows(FIRST_ROW, values_only=True)
        for row, values in zip(table.rows, cells, strict=True):
            for ours, theirs in zip(rows[row.name].cells, values, strict=False):
                if isinstance(ours, float):
                    near_zero = 1e-4 if row.name == "npv_brl" else 1e-9
                    assert theirs == pytest.approx(float(ours), rel=1e-9, abs=near_zero), (
                        table.name,
                        row.name,
                    )


@pytest.mark.parametrize(("name", "language"), MOVED)
def test_formulas_are_short_enough_to_read(name, language):
    book = openpyxl.load_workbook(io.BytesIO(written(name, language)), read_only=True)
    assert (
        max(len(cell.value) for sheet in book for row in sheet for cell in row if cell.data_type == "f")
        < 1000
    )


def test_a_name_that_looks_like_a_formula_or_markup_stays_text():
    names = ["=1+1", "=2+2", "<r><t>A & B</t></r>", "{=3+3}"]
    costs = {name: {"cost_brl": 2e6, "index_pct": 1} for name in names[1:]}
    content = review_workbook(
        report_of(Loaded(case(PASSOS, {"title": names[0], "operating_costs": costs}))), "en"
    )
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(content)) for row in sheet for cell in row]
    assert {(cell.value, cell.data_type) for cell in cells if cell.value in names} == {
        (n, "s") for n in names
    }
    assert {member.date_time[0] for member in zipfile.ZipFile(io.BytesIO(content)).infolist()} == {1980}
