"""From a SINISA sheet to SNIS's fields."""

import csv
import io
import shutil
import subprocess

import pandas as pd
import pytest

from cavalete.errors import InputError, NothingUsableError
from cavalete.sources import catalogue
from cavalete.sources.reading import read_source
from cavalete.sources.sinisa import mapping, reading
from tests.consolidation.workbooks import NOTES, A, B, line, sheet


def read(*lines, notes="municipal", year=2024, given=None):
    sheets = {"Dados": sheet(*lines, year=year)} | ({"Nota": [[NOTES[notes]]]} if notes else {})
    return reading.read(sheets, "w.xlsx", given)


def save(path, rows, encoding="utf-8", delimiter=",", spell=str):
    with path.open("w", encoding=encoding, newline="") as file:
        cells = ([spell(cell) if isinstance(cell, float) else cell for cell in row] for row in rows)
        csv.writer(file, delimiter=delimiter).writerows(cells)
    return path


def test_every_mapped_field_is_catalogued_and_its_mark_fits_its_terms():
    for year in (2023, 2024):
        for field, each in mapping.equivalences(year).items():
            assert field in catalogue.fields()
            assert {term for book in mapping.WORKBOOKS for term in each.terms_in(book)} == set(each.terms)
            if each.relation == "redefined":
                assert each.note.en
                assert each.note.pt
            else:
                plain = "new" if each.terms == (field,) else "equal"
                assert each.relation == ("summed" if len(each.terms) > 1 else plain)


def test_a_sum_needs_its_first_term_except_of_a_bulk_supplier():
    rows = (
        read(
            line(A, GTA0003=10, GTA0005="", GTA1211="", GTA1203=4),
            line(B, GTA0003="", GTA0005="", GTA1211="", GTA1203=4),
        )
        .parts[0]
        .rows
    )
    assert rows[["AG021", "AG010"]].fillna(-1).to_numpy().tolist() == [[10, -1], [-1, 4]]


def test_a_deleted_term_gives_no_half_sum():
    found = read(line(A, GTA1001=9, GTA0001=100))
    assert "AG001" not in found.parts[0].rows
    assert list(map(str, found.warnings)) == ["w.xlsx, sheet `Dados`: without GTA0002, it cannot give AG001."]


def test_sinisa_s_own_words_are_empty_cells_and_any_other_text_is_reported():
    found = read(
        line(A, GTA1001="Não calculado (divisão por zero)", GTA1102="12.5"), line(B, GTA1001="muito")
    )
    assert found.parts[0].rows["AG006"].isna().all()
    assert found.parts[0].rows["AG005"][0] == 12.5
    (warning,) = map(str, found.warnings)
    assert "1 cell is not readable" in warning
    assert "`muito` in row 7, column `GTA1001`" in warning


@pytest.mark.parametrize("separator", [" | ", "; ", "  "])
def test_a_town_s_providers_are_listed_alike_in_every_edition(separator):
    both = line(A, separator.join(["SAAE ITA", "COPASA"]), separator.join(["Local", "Regional"]), GTA1001=1)
    (part,) = read(both, notes="").parts
    assert part.rows.loc[0, ["acronym", "scope"]].tolist() == ["SAAE ITA | COPASA", "Local | Regional"]
    assert part.meta["base"] == "municipal"


def test_the_base_is_told_from_the_rows_then_from_the_notes_and_else_assumed_aloud():
    one, other = line(A, GTA1001=1), line(A, "SAAE", "Local", GTA1001=2)
    assert read(one, other, notes="").parts[0].meta["base"] == "provider"
    assert read(one, notes="provider").parts[0].meta["base"] == "provider"
    assumed = read(one, notes="")
    assert assumed.parts[0].meta["base"] == "municipal"
    assert "is read as the municipal base" in assumed.warnings[0].en


def test_the_year_is_the_table_s_own_before_the_one_given():
    assert read(line(A, GTA1001=1), given=2023).parts[0].year == 2024
    assert read(line(A, GTA1001=1, Ano=2025), year=None).parts[0].year == 2025
    assert read(line(A, GTA1001=1), year=None, given=2023).parts[0].year == 2023


@pytest.mark.parametrize(
    ("lines", "options", "message"),
    [
        ([line(A, GTA1001=1)], {"year": None}, "states no reference year.*--year"),
        ([line(A, GTA1001=1)], {"year": 2021}, "began with 2023"),
        ([line(A, GTA1001=1, Ano=2023), line(A, GTA1001=1, Ano=2024)], {}, "one reference year"),
        (
            [line(A, GTA1001=1), line(31, GTA1001=1)],
            {},
            "row 7, column `cod_IBGE`: `310` is not a municipality",
        ),
        ([line(A, GTA1001=1, gta1001=2)], {}, "two columns for GTA1001"),
        ([line(A, GTA0002=1)], {}, "too few of SINISA's columns"),
    ],
)
def test_bad_input_is_refused_with_its_place(lines, options, message):
    with pytest.raises(InputError, match=message):
        read(*lines, **options)


def test_indicators_by_provider_are_skipped():
    with pytest.raises(NothingUsableError, match="indicators by provider"):
        read(line(A, IAG0001=50), line(A, "SAAE", "Local", IAG0001=20))


def test_a_sheet_that_joins_two_workbooks_gives_both():
    parts = read(line(A, GTA1001=1, GFI1001=2)).parts
    assert [part.meta["workbook"] for part in parts] == ["water_technical", "water_financial"]


def test_a_published_table_is_not_taken_for_a_workbook(tmp_path):
    path = save(tmp_path / "m.csv", [["year", "municipality_code", "AG006", "GTA1217"], [2024, A, 5, 1]])
    assert read_source(path).parts[0].kind == "consolidado"


def test_a_sheet_saved_as_brazilian_csv_reads_like_the_workbook(tmp_path):
    lines = line(A, GTA1001=1234.5, GTA0003=2310, GTA0005=0), line(B, GTA1001=0.25, GTA0003=7, GTA0005=1)

    def brazilian(number):
        return f"{number:,}".removesuffix(".0").translate(str.maketrans(",.", ".,"))

    saved = read_source(save(tmp_path / "w.csv", sheet(*lines), "cp1252", ";", brazilian))
    pd.testing.assert_frame_equal(saved.parts[0].rows, read(*lines).parts[0].rows)


def test_read_prints_snis_codes_and_says_that_costs_are_a_share(cli, tmp_path):
    result = cli("read", save(tmp_path / "w.csv", sheet(line(A, GFI1001=70.5, GFI2008=50.25))))
    printed = pd.read_csv(io.StringIO(result.stdout))
    assert printed.loc[0, ["year", "municipality_code", "FN002", "FN015"]].tolist() == [2024, A, 70.5, 50.25]
    assert "share of water alone" in result.stderr


@pytest.mark.libreoffice
@pytest.mark.parametrize("form", ["xls", "csv"])
def test_an_official_workbook_saved_by_libreoffice_reads_the_same(data, tmp_path, form):
    if not (soffice := shutil.which("soffice")):
        pytest.skip("needs LibreOffice")
    original = shutil.copy(next((data / "sinisa" / "2024").glob("*Balan*")), tmp_path / "original.xlsx")
    profile = f"-env:UserInstallation={(tmp_path.parent / 'libreoffice').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", form, "--outdir", tmp_path, original]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    (saved,), (expected,) = (read_source(path).parts for path in (original.with_suffix(f".{form}"), original))
    pd.testing.assert_frame_equal(saved.rows, expected.rows)
    assert saved.meta["terms"] == expected.meta["terms"]
