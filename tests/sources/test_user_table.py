"""The reader of every table that is not SNIS's."""

import io

import pytest
import xlsxwriter

from cavalete.doubts import telling
from cavalete.errors import InputError
from cavalete.sources.user_table import read_user_table
from tests.sources.samples import as_csv, as_xlsx, as_zip, write

ROWS = [["name", "year", "opex", "loss_pct"], ["Ipê", 2020, 1234.5, 35.2], ["007", 2021, 1500, 7]]
BRAZILIAN = "NAME;Ano;Opex;Loss pct\nIpê;2020;R$ 1.234,50;35,2%\n007;2021;1.500;7%\n"
EXPECTED = [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]


def read(folder, content, **options):
    columns = {"numbers": ["opex", "loss_pct"], "integers": ["year"], "required": ["name", "opex"]}
    return read_user_table(write(folder, content), name="file", **columns | options)


def with_percent_format(number_format, *stored):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate(ROWS):
            sheet.write_row(number + 2, 1, row)
        sheet.write_column(3, 4, stored, workbook.add_format({"num_format": number_format}))
    return content.getvalue()


SAVED = {
    "plain": as_csv(ROWS, ","),
    "Brazilian": BRAZILIAN.encode("cp1252"),
    "Unicode text": BRAZILIAN.replace(";", "\t").encode("utf-16"),
    "dressed": as_csv(
        [["Custos"], [], ROWS[0], ["", "-", "R$/ano", "%"], *ROWS[1:], ["Total", "", 2734.5, ""]]
    ),
    "footnote": as_csv(ROWS, ",") + "\nFonte: balanços, 2021\n",
    "second sheet": as_xlsx(notes=[["Leia-me"]], data=ROWS),
    "zip": as_zip({"a.csv": BRAZILIAN, "b.pdf": b"%PDF"}),
    "percent format": with_percent_format("0.0%", 0.352, 0.07),
    "percent sign for show": with_percent_format('0.0"%"', 35.2, 7),
}


@pytest.mark.parametrize("way", SAVED)
def test_however_it_is_saved(folder, way):
    doubts = []
    with telling(doubts.append):
        assert read(folder, SAVED[way]).to_dict("records") == EXPECTED
    assert list(map(str, doubts)) == ["file: left out the rows of totals: 7."] * (way == "dressed")


@pytest.mark.libreoffice
def test_a_workbook_that_hides_its_percent_format_is_refused(tmp_path, libreoffice):
    source = tmp_path / "table.xlsx"
    source.write_bytes(SAVED["percent format"])
    with pytest.raises(InputError, match=r"row 4, column `loss_pct`: .* 0.352% or 35.2%. Save it as xlsx"):
        read(tmp_path, libreoffice([source], "xls")[0].read_bytes())


def test_rows_are_numbered_as_a_spreadsheet_shows_them_and_none_is_lost(folder):
    table = read(folder, "Custos\n\nname;opex;remark\nFonte Boa;;\n\nIpê;1;=1+1\n")
    assert table["name"].to_dict() == {4: "Fonte Boa", 6: "Ipê"}
    assert table["opex"].isna().tolist() == [True, False]
    assert table["remark"][6] == "=1+1"


def test_the_commas_of_a_single_column_are_decimal(folder):
    assert read(folder, "opex\n1,5\n2,25\n", required=["opex"])["opex"].tolist() == [1.5, 2.25]


def test_a_doubtful_number_waits_for_the_mark(folder):
    text = "name;opex\na;1.234\n"
    with pytest.raises(InputError, match=r"could be 1234.*add a zero"):
        read(folder, text)
    with pytest.raises(InputError, match="`--decimal comma` if it is 1234"):
        read(folder, text, decimal_flag="--decimal")
    assert [read(folder, text, decimal=mark)["opex"][2] for mark in ("comma", "point")] == [1234, 1.234]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name;opx\na;1\n", "has no column `opex`.*Did you mean `opx`"),
        ("name;opex;opex\na;1;2\n", "two columns"),
        ("name;opex\na;12 mil\n", "row 2, column `opex`: `12 mil` is not a number"),
        ("name;opex\na;12%\n", "`12%` is not a number"),
        ("name;opex;year\na;1;2020,5\n", "`2020,5` is not a whole number"),
        ("name;opex\na;1,5\nb;2,5\nc;3.5\n", "row 4, column `opex`: `3.5` implies a decimal point"),
        ("name,opex\na,1\nb,2,5\n", "row 3: has 3 cells where 2"),
        (as_xlsx(a=ROWS, b=ROWS), "has the same headers as"),
    ],
    ids=["misspelt", "twice", "words", "percent", "fraction", "mixed", "width", "two sheets"],
)
def test_a_flaw_is_refused_with_its_place(folder, content, message):
    with pytest.raises(InputError, match=message):
        read(folder, content)
