"""The files of a release, read back by programs that share no code with the writer."""

import csv
import json
import re
import shutil
import subprocess
import sys
import zipfile
from io import BytesIO
from xml.etree import ElementTree

import duckdb
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from cavalete.catalogue.columns import glossary
from cavalete.catalogue.publish_settings import RESULT_TABLES, PublishSettings
from cavalete.catalogue.tables import tables as declared
from cavalete.errors import InputError
from cavalete.models import validate
from cavalete.publish.formats import sheet_rows
from cavalete.publish.formats.csv import write_brazilian_csv, write_plain_csv
from cavalete.publish.formats.workbook import HEADER_ROWS, workbooks
from cavalete.publish.release_files import write_release_files
from cavalete.store.files import hash_folder
from cavalete.store.reading import Published
from tests.publish.releases import republish

NAMES = [
    "=1+1",
    "<script>alert(1)</script>",
    "+55 61",
    "-2+3",
    "@SUM(1)",
    " =2+2",
    'a "b", c;=3+3',
    "São João & Cia",
]
SCORES = [-1.5, 0.1 + 0.2, -1e-7, 1e22, 0.0, 12345678901.25, None, -3.0]
TABLES = ("ranking", "fator_x", "quality_grades", "corrections")
SETTINGS = PublishSettings(brazilian_csv=True)


@pytest.fixture(scope="module")
def release(demo_home, tmp_path_factory):
    """A few tables of the demo, with names that a spreadsheet or a browser would like to run."""
    published = Published(demo_home)
    ranking = published.load("ranking", 2022).nsmallest(len(NAMES), "rank").assign(name=NAMES, score=SCORES)
    inputs = {"2022": [{"name": "=4+4.csv", "sha256": "0" * 64}]}
    home = tmp_path_factory.mktemp("home")
    return republish(published.releases[2022], home, {"ranking": ranking}, keep=TABLES, inputs=inputs)


def written(release, folder, settings=SETTINGS, **manifest_parts):
    shutil.copytree(release.folder, folder)
    write_release_files(folder, release.manifest | manifest_parts, settings)
    return folder


@pytest.fixture(scope="module")
def folder(release, tmp_path_factory):
    return written(release, tmp_path_factory.mktemp("release") / "2022")


def column(sheet, name):
    (position,) = (cell.column for cell in sheet[HEADER_ROWS] if cell.value == name)
    return [row[0] for row in sheet.iter_rows(min_col=position, max_col=position)]


def test_a_csv_holds_exactly_its_parquet_table(real_home):
    release = Published(real_home).releases[2024]
    for name, entry in release.manifest["tables"].items():
        if entry["rows"] * len(pq.read_schema(release.folder / f"{name}.parquet")) < 150_000:
            exact = pd.read_parquet(release.folder / f"{name}.parquet")
            text = {each: "str" for each in exact if exact[each].dtype == "str"}
            options = {"keep_default_na": False, "na_values": [""]}
            read = pd.read_csv(release.folder / f"{name}.csv", dtype=text, **options)
            assert list(read) == list(exact)
            for each in exact:
                wanted = [None if pd.isna(value) or value == "" else value for value in exact[each].tolist()]
                assert [None if pd.isna(value) else value for value in read[each].tolist()] == wanted, (
                    name,
                    each,
                )


def test_the_workbook_has_labels_units_frozen_headers_and_real_numbers(folder):
    book = openpyxl.load_workbook(folder / "cavalete-2022.pt.xlsx")
    assert book.sheetnames == ["Notas", "1 Ranking do saneamento", "2 Fator X", "3 Correções"]
    sheet = book["2 Fator X"]
    assert sheet.freeze_panes == "F5"
    assert sheet.auto_filter.ref == f"A4:{sheet.cell(sheet.max_row, sheet.max_column).coordinate}"
    _, label, unit, _, *cells = column(sheet, "delta_ed_pct")
    assert (label.value, unit.value) == ("Eficiência dinâmica, ΔED", "%")
    assert [cell.value for cell in cells] == pd.read_parquet(folder / "fator_x.parquet")[
        "delta_ed_pct"
    ].tolist()
    assert {cell.number_format for cell in cells} == {"#,##0.00"}
    assert column(sheet, "provider_code")[-1].number_format == "0"
    assert column(sheet, "status")[-1].value == "Calculado"
    assert column(sheet, "x_partial")[-1].value in ("sim", "não")
    english = openpyxl.load_workbook(folder / "cavalete-2022.en.xlsx")["2 Fator X"]
    assert column(english, "status")[-1].value == "Computed"


def test_the_rankings_sheet_starts_with_the_first(release):
    table = pa.table({"rank": [2, None, 1], "name": ["second", "unranked", "first"]})
    book = openpyxl.load_workbook(
        BytesIO(workbooks({"ranking": table}, release.manifest, ("en",), glossary())["en"])
    )
    names = [cell.value for cell in column(book.worksheets[1], "name")[HEADER_ROWS:]]
    assert names == ["first", "second", "unranked"]


def test_the_notes_name_sheets_files_settings_and_what_was_left_out(folder):
    notes = openpyxl.load_workbook(folder / "cavalete-2022.en.xlsx")["Notes"]
    rows = {first.value: (first, second.value) for first, second in notes.iter_rows(max_col=2)}
    assert rows["2 Fator X"][0].hyperlink.location == "'2 Fator X'!A1"
    assert rows["quality_grades"][1] == "Desk-check grades"
    assert rows["Lowest desk-check grade among the inputs used: C"][1].startswith("Doubtful")
    assert rows["losses.discount_rate_pct"][1] == "7.0"
    assert notes.row_dimensions[rows["losses.margins_pct"][0].row].height >= 4 * 15  # it wraps
    assert rows["=4+4.csv"][0].data_type == "s"


def test_a_national_workbook_holds_every_figure_of_its_results(real_home):
    release = Published(real_home).releases[2021]
    sheet = CalamineWorkbook.from_path(release.folder / "cavalete-2021.en.xlsx").get_sheet_by_index(1)
    *_, names = (rows := sheet.to_python())[:HEADER_ROWS]
    exact = pd.read_parquet(release.folder / "economic_losses.parquet")
    numbers = exact.select_dtypes("number").astype(float)
    shown = pd.DataFrame(rows[HEADER_ROWS:], columns=names)[list(numbers)].replace("", None).astype(float)
    pd.testing.assert_frame_equal(shown, numbers, check_exact=True)


def test_names_stay_text_in_the_workbook(folder):
    sheet = openpyxl.load_workbook(folder / "cavalete-2022.en.xlsx")["1 Sanitation ranking"]
    names = column(sheet, "name")[HEADER_ROWS:]
    assert [(cell.value, cell.data_type, cell.quotePrefix) for cell in names] == [
        (n, "s", True) for n in NAMES
    ]
    assert [cell.value for cell in column(sheet, "score")[HEADER_ROWS:]] == SCORES


@pytest.mark.libreoffice
def test_a_spreadsheet_runs_no_name_and_keeps_negative_numbers(folder, tmp_path):
    if not (office := shutil.which("soffice") or shutil.which("libreoffice")):
        pytest.skip("needs LibreOffice")

    def opened(options, *paths):
        out, profile = tmp_path / options[-4:], f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = [office, profile, "--headless", *options.split(), "--convert-to", "xlsx", "--outdir", out]
        subprocess.run([*command, *paths], check=True, capture_output=True, timeout=300)
        return [openpyxl.load_workbook(out / f"{path.stem}.xlsx") for path in paths]

    def cells(sheet, name, header=1):
        (position,) = (cell.column for cell in sheet[header] if cell.value == name)
        return [row[0] for row in sheet.iter_rows(header + 1, min_col=position, max_col=position)]

    # The control shows that this LibreOffice does run what is not guarded.
    (control := tmp_path / "control.csv").write_text("name\n=1+1\n", encoding="utf-8")
    plain = shutil.copy(folder / "ranking.csv", tmp_path / "plain.csv")
    english, unguarded = opened("--infilter=CSV:44,34,76,1,,1033", plain, control)
    brazilian, miscut = opened("--infilter=CSV:59,34,76,1,,1046", folder / "csv-br" / "ranking.csv", plain)
    (workbook,) = opened("--norestore", folder / "cavalete-2022.en.xlsx")
    assert unguarded.active["A2"].data_type == "f"
    assert "f" not in {cell.data_type for row in miscut.active.iter_rows() for cell in row}
    for sheet, header in ((english.active, 1), (brazilian.active, 1), (workbook.worksheets[1], HEADER_ROWS)):
        names = cells(sheet, "name", header)
        assert [(cell.data_type, cell.value.replace("'", "")) for cell in names] == [("s", n) for n in NAMES]
        scores = [cell.value for cell in cells(sheet, "score", header)]
        assert scores == [score and pytest.approx(score, rel=1e-14) for score in SCORES]


@given(
    st.lists(
        st.tuples(st.text(st.sampled_from("=+-@;,\"' \t\r\naç1")), st.floats(allow_nan=False)), max_size=6
    )
)
def test_both_kinds_of_csv_keep_any_number_and_only_add_apostrophes(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    texts, numbers = ([row[side] for row in rows] for side in (0, 1))
    table = pa.table({"name": pa.array(texts, pa.string()), "value": pa.array(numbers, pa.float64())})
    for write, delimiter, encoding in (
        (write_plain_csv, ",", "utf-8"),
        (write_brazilian_csv, ";", "utf-8-sig"),
    ):
        write(table, path)
        with path.open(encoding=encoding, newline="") as file:
            header, *read = csv.reader(file, delimiter=delimiter)
        assert header == ["name", "value"]
        assert [float(value.replace(",", ".")) for _, value in read] == numbers
        for (shown, _), text in zip(read, texts, strict=True):
            assert shown.replace("'", "") == text.replace("'", "")
            assert not shown.lstrip().startswith(tuple("=+-@"))
            assert shown == text or set(text) & set("=+-@")


@settings(max_examples=15)
@given(
    st.lists(
        st.text(min_size=1) | st.sampled_from(["_x0041_", "a\rb", " a ", "</t>"]), min_size=1, max_size=9
    )
)
def test_any_text_gives_a_sound_workbook(release, texts):
    table = pa.table({"rank": range(len(texts)), "name": texts, "score": [float("inf")] * len(texts)})
    content = workbooks({"ranking": table}, release.manifest, ("en",), glossary())["en"]
    book = zipfile.ZipFile(BytesIO(content))
    assert book.testzip() is None
    sheet, listed = (
        ElementTree.fromstring(book.read(f"xl/{name}.xml")) for name in ("worksheets/sheet2", "sharedStrings")
    )
    places = [int(place.text) for place in sheet.findall(".//{*}c[@t='s']/{*}v")[-len(texts) :]]
    assert [openpyxl.utils.escape.unescape(listed[place][0].text) for place in places] == texts
    assert sheet.find("{*}dimension").get("ref") == f"A1:C{HEADER_ROWS + len(texts)}"
    assert b"inf" not in b"".join(value.text.encode() for value in sheet.findall(".//{*}v"))


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(release, monkeypatch):
    monkeypatch.setattr(sheet_rows, "MAX_ROWS", HEADER_ROWS + 5)
    monkeypatch.setattr(sheet_rows, "_BATCH_ROWS", 2)
    tables = {"ranking": pa.table({"rank": range(1, 13)})}
    notes, *sheets = openpyxl.load_workbook(
        BytesIO(workbooks(tables, release.manifest, ("en",), glossary())["en"])
    )
    assert [[cell.value for cell in sheet["A"][HEADER_ROWS:]] for sheet in sheets] == [
        [1, 2, 3, 4, 5],
        [6, 7, 8, 9, 10],
        [11, 12],
    ]
    assert "(3/3)" in sheets[2]["A1"].value
    assert "Part 3/3" in dict(notes.values)[sheets[2].title]


def test_the_loss_sheet_opens_on_a_dozen_columns_and_greys_what_is_no_verdict(real_home):
    release = Published(real_home).releases[2021]
    table = pq.read_table(release.folder / "economic_losses.parquet").slice(0, 40)
    content = workbooks({"economic_losses": table}, release.manifest, ("pt",), glossary())["pt"]
    sheet = openpyxl.load_workbook(BytesIO(content)).worksheets[1]
    names = [cell.value for cell in sheet[HEADER_ROWS]]
    assert sorted(names) == sorted(table.column_names)
    assert {
        "name",
        "input_grade",
        "applicability",
        "proposed_target_pct",
        "peer_target_l_conn_day",
        "performance_class",
    } <= set(names[:12])
    [[rule]] = [area.rules for area in sheet.conditional_formatting]
    letter, word = re.fullmatch(r'\$(\w)5<>"(.*)"', rule.formula[0]).groups()
    grey = [cell.value != word for cell in sheet[letter][HEADER_ROWS:]]
    assert grey == [each != "applies" for each in table["applicability"].to_pylist()]
    assert 0 < sum(grey) < len(grey)


def test_the_data_package_validates_and_notices_a_wrong_cell(folder, tmp_path):
    from frictionless import Package

    report = Package(str(folder / "datapackage.json")).validate()
    assert (report.flatten(["type", "note"]), len(report.tasks)) == ([], len(TABLES))
    broken = shutil.copytree(folder, tmp_path / "broken")
    lines = (broken / "fator_x.csv").read_bytes().splitlines(keepends=True)
    (broken / "fator_x.csv").write_bytes(b"".join([*lines, lines[-1], b"x" + lines[1]]))
    errors = Package(str(broken / "datapackage.json")).get_resource("fator_x").validate().flatten(["type"])
    assert errors == [["primary-key"], ["type-error"]]


@pytest.mark.parametrize("year", [1995, 2021, 2024])
def test_real_data_packages_describe_every_column(real_home, year):
    from frictionless import Package

    release = Published(real_home).releases[year]
    package = json.loads((release.folder / "datapackage.json").read_bytes())
    assert Package.validate_descriptor(package).valid
    assert {resource["name"] for resource in package["resources"]} == set(release.manifest["tables"])
    fields = [field for resource in package["resources"] for field in resource["schema"]["fields"]]
    assert [field["name"] for field in fields if "does not list" in field["title"]] == []
    assert {field["unit"] for field in fields if field["name"] in ("AG002", "AG002_mean")} == {"connections"}


def test_synthetic_data_say_so_in_every_format(release, folder, tmp_path):
    real = written(release, tmp_path / "real", synthetic=False)
    for place, expected in ((folder, True), (real, False)):
        book = openpyxl.load_workbook(place / "cavalete-2022.pt.xlsx")
        assert {"sintéticos" in sheet["A1"].value.lower() for sheet in book} == {expected}
        assert (
            "SYNTHETIC" in json.loads((place / "datapackage.json").read_bytes())["description"]
        ) == expected
        assert (place / "SYNTHETIC-DATA.txt").exists() == expected


def test_another_process_on_another_day_writes_the_same_bytes(release, folder, tmp_path):
    again = shutil.copytree(release.folder, tmp_path / "again")
    code = """
import json, pathlib, sys, time
now, time.time = time.time(), lambda: now + 1e7
from cavalete.publish.release_files import PublishSettings, write_release_files
folder = pathlib.Path(sys.argv[1])
manifest = json.loads((folder / "manifest.json").read_bytes())
write_release_files(folder, manifest, PublishSettings(brazilian_csv=True))
"""
    subprocess.run([sys.executable, "-c", code, again], check=True)
    assert hash_folder(again) == hash_folder(folder)
    with zipfile.ZipFile(folder / "cavalete-2022.en.xlsx") as book:
        assert {entry.date_time[0] for entry in book.infolist()} == {1980}
        assert book.read("docProps/core.xml").count(b"2000-01-01") == 2


def test_settings_choose_the_tables_and_the_languages(release, tmp_path):
    chosen = PublishSettings(workbook_tables=("quality_grades", "ranking"), workbook_languages=("en",))
    folder = written(release, tmp_path / "chosen", chosen)
    assert [path.name for path in folder.iterdir() if path.suffix in (".xlsx", "")] == [
        "cavalete-2022.en.xlsx"
    ]
    sheets = CalamineWorkbook.from_path(folder / "cavalete-2022.en.xlsx").sheet_names
    assert sheets == ["Notes", "1 Desk-check grades", "2 Sanitation ranking"]
    assert all(declared()[name].published for name in RESULT_TABLES)
    with pytest.raises(InputError, match=r"there is no table `rankings`\. Did you mean `ranking`"):
        validate(PublishSettings, {"workbook_tables": ["rankings"]}, "settings")


def test_one_database_holds_all_years(cli, demo_home, tmp_path):
    path = tmp_path / "it's [all].duckdb"
    path.write_bytes(b"an earlier file")
    result = cli("export", path, "--table", "fator_x", "--table", "providers", "--home", demo_home)
    assert "2 tables of 2002-2022. The data are synthetic." in result.stderr
    assert list(tmp_path.iterdir()) == [path]
    with duckdb.connect(path, read_only=True) as database:
        scores = database.sql("SELECT year, provider_code, x_pct FROM fator_x").df()
        assert database.sql("SELECT count(*), bool_and(synthetic) FROM releases").fetchall() == [(21, True)]
        unit = "SELECT unit FROM data_dictionary WHERE table_name = 'providers' AND column_name = 'AG005'"
        assert database.sql(unit).fetchall() == [("km",)]
    published = Published(demo_home).load("fator_x")[list(scores)]
    pd.testing.assert_frame_equal(scores, published, check_dtype=False)


@pytest.mark.parametrize("name", ["all.duckdb", "all.XLSX"])
def test_an_export_has_every_table_and_keeps_names_as_they_are(cli, release, tmp_path, name):
    assert cli("export", tmp_path / name, "--home", release.folder.parents[2]).exit_code == 0
    if name.endswith("duckdb"):
        with duckdb.connect(tmp_path / name, read_only=True) as database:
            assert len(database.sql("SHOW TABLES").fetchall()) == len(TABLES) + 2
            assert database.sql("FROM ranking").df()["name"].tolist() == NAMES
    else:
        book = openpyxl.load_workbook(BytesIO((tmp_path / name).read_bytes()))
        assert len(book.sheetnames) == len(TABLES) + 1
        assert [cell.value for cell in column(book.worksheets[1], "name")[HEADER_ROWS:]] == NAMES


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["all.csv"], "End it in .duckdb or .xlsx"),
        (["all.xlsx", "--year", 1999], "1999 is not published. These years are: 2002-2022"),
        (["all.duckdb", "--table", "rank"], "Did you mean `ranking`?"),
        (["all.xlsx", "--table", "ranking", "--year", 2002], "`ranking` is not published for 2002"),
    ],
)
def test_a_mistaken_export_is_refused_and_writes_nothing(cli, demo_home, tmp_path, arguments, said):
    result = cli("export", tmp_path / arguments[0], *arguments[1:], "--home", demo_home)
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert said in result.stderr


def test_an_export_cannot_change_a_release(cli, release):
    home = release.folder.parents[2]
    result = cli("export", release.folder / "cavalete-2022.en.xlsx", "--home", home)
    assert result.exit_code == 2
    assert "is inside a release" in result.stderr
