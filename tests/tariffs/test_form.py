"""The Excel form gives what its TOML gives, however it was typed and saved, and its errors name the cell."""

import datetime
import re
import tomllib
from functools import cache

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cavalete.assets.tariffs import products
from cavalete.errors import InputError
from cavalete.store.home import Home
from cavalete.tariffs.files.case import load_case
from cavalete.tariffs.form.reading import Form
from cavalete.tariffs.form.slots import read_name, row_keys, words, written_name
from cavalete.tariffs.form.writing import write_form, write_form_of
from cavalete.tariffs.model.methods import METHODS
from cavalete.tariffs.model.names import NAMES
from cavalete.tariffs.run import review
from tests.office import converted
from tests.tariffs.cases import ARSAE, ARSESP, DESIGN, EXAMPLES, PASSOS, SOCIAL, edited, report

ALL = (PASSOS, ARSAE, ARSESP, DESIGN, SOCIAL)
NAME, HELP, KEY, UNIT, VALUE = range(5)


@pytest.fixture(scope="module")
def forms(tmp_path_factory):
    folder = tmp_path_factory.mktemp("forms")
    for name in ALL:
        write_form_of(edited(folder, name), folder / f"{name}.xlsx")
    return folder


@cache
def opened(forms):
    return openpyxl.load_workbook(forms / f"{PASSOS}.xlsx")


def rows(book, key):
    return [sheet[cell.row] for sheet in book for cell in sheet["C"] if cell.value == key]


def typed(forms, tmp_path, *edits):
    """The form of Passos, with values put in cells given by key, occurrence and column."""
    book, before = opened(forms), []
    for key, occurrence, column, value, *shown in edits:
        cell = rows(book, key)[occurrence][column]
        before.append((cell, cell.value, cell.number_format))
        cell.value, cell.number_format = value, shown[0] if shown else cell.number_format
    book.save(tmp_path / "typed.xlsx")
    for changed, value, shown in before:
        changed.value, changed.number_format = value, shown
    return tmp_path / "typed.xlsx", f"sheet {cell.parent.title}, cell {cell.coordinate}"


def same_case(path, name):
    ours, theirs = load_case(path).case, load_case(EXAMPLES / f"{name}.toml").case
    assert ours.model_dump_json() == theirs.model_dump_json()  # which holds the items' order too


@pytest.mark.parametrize("name", ALL)
def test_a_form_holds_the_same_case(forms, name):
    same_case(forms / f"{name}.xlsx", name)


@pytest.mark.libreoffice
def test_so_does_one_that_libreoffice_has_saved(forms, tmp_path):
    edits = ("parcela_a.*.cost_brl", 0, VALUE, "=2000000+69540"), ("taxes.fees_brl", 0, VALUE + 1, '=""')
    formula, cell = typed(forms, forms, *edits[::-1])
    with pytest.raises(InputError, match=f"{cell}: holds a formula with no result"):
        review(formula)
    names = PASSOS, ARSAE, ARSESP, SOCIAL
    saved = converted([formula, *(forms / f"{name}.xlsx" for name in names[1:])], "xlsx")
    edited(saved[0].parent, DESIGN)  # for its histogram
    for path, name in zip(saved, names, strict=True):
        same_case(path, name)
    assert review(saved[0]).to_dict()["tables"] == report(PASSOS).to_dict()["tables"]
    home = Home.create(tmp_path)
    home.cases.mkdir()
    saved[1].rename(home.cases / "Passos.XLSX")
    openpyxl.Workbook().save(home.cases / "histogram.xlsx")
    assert [each.folder for each in products(home)] == ["tariffs/passos"]


def test_every_key_has_a_row_in_portuguese_with_its_unit_help_and_validation(forms):
    for name, method in ((PASSOS, "arsae-mg"), (ARSESP, "arsesp"), (DESIGN, "design")):
        book = openpyxl.load_workbook(forms / f"{name}.xlsx")
        keys = {
            row[KEY] for sheet in book.worksheets[1:] for row in sheet.iter_rows(min_row=3, values_only=True)
        }
        assert keys == set(row_keys(METHODS[method]))
    [row] = rows(book, "design.max_fixed_pct")
    assert (row[UNIT].value, row[HELP].value) == ("%", "Em branco: 100.")
    [rule] = [
        each for each in row[0].parent.data_validations.dataValidation if row[VALUE].coordinate in each.sqref
    ]
    assert (rule.type, rule.formula1, rule.formula2) == ("decimal", "0", "100")
    assert rule.error.startswith("Um número, de 0 a 100")
    known = {re.sub(r"\.[*#]", "", f".{key}") for model in METHODS.values() for key in row_keys(model)}
    assert [name for name in words("help") if not any(key.endswith(f".{name}") for key in known)] == []


def test_cells_as_people_type_them(forms, tmp_path):
    path, _ = typed(
        forms,
        tmp_path,
        ("losses.current_pct", 0, VALUE, 0.277, "0.00%"),
        ("taxes.revenue_pct", 0, VALUE, "1,12%"),
        ("parcela_a.*.cost_brl", 0, VALUE, " R$ 2.069.540,00"),
        ("parcela_a.*", 0, NAME, "ENERGIA ELETRICA "),
        ("parcela_a.*.loss_reducer", 0, VALUE, "Sim"),
        ("parcela_a.*.loss_reducer", 1, VALUE, True),
        ("tariffs_start", 0, VALUE, "01/09/2011"),
        ("cycle_years", 0, VALUE, "4"),
        ("sensitivity_pct", 0, VALUE, "  "),
    )
    book = openpyxl.load_workbook(path)
    book["Custos"].insert_cols(1)
    book["Custos"].insert_rows(6)
    book["Custos"]["B6"], book["Custos"].title = "conferir com a contabilidade", "Nossos custos"
    book.create_sheet("Contas")["A1"] = "=1+1"
    book.save(path)
    same_case(path, PASSOS)


def test_an_item_is_added_in_the_spare_rows(forms, tmp_path):
    edits = (("", NAME, "Aluguel"), (".cost_brl", VALUE, 1000), (".index_pct", VALUE, 5))
    path, _ = typed(
        forms, tmp_path, *((f"operating_costs.*{key}", 4, column, value) for key, column, value in edits)
    )
    assert Form(path).data["operating_costs"]["Aluguel"] == {"cost_brl": 1000, "index_pct": 5}


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (("parcela_a.*.cost_brl", 2, VALUE, -1), "`parcela_a.fuel.cost_brl` ({cell})"),
        (("bad_debt_pct", 0, VALUE, None), "`bad_debt_pct` ({cell}) is missing"),
        (("parcela_a.*.index_pct", 2, VALUE, None), "`index_pct` ({cell})"),
        (("productivity.history.treated_pct", 0, VALUE + 2, 270), "treated_pct[3]` ({cell})"),
        (("capital.financial_balance_brl", 0, VALUE, 8e8), "`capital.financial_balance_brl` ({cell})"),
        (("cycle_years", 0, VALUE, "PREENCHER"), "TODO: `cycle_years` ({cell})"),
        (("method", 0, VALUE, "arsae"), "`method` ({cell}) is 'arsae'"),
        (("taxes.fees_brl", 0, VALUE, "25.861"), "{cell}: `25.861` is stored as text"),
        (("taxes.fees_brl", 0, VALUE, "#DIV/0!"), "{cell}: `#DIV/0!` is not a number"),
        (("taxes.fees_brl", 0, VALUE, datetime.date(2011, 5, 1), "dd/mm/yy"), "{cell}: `2011-05-01"),
        (("taxes.fees_brl", 0, VALUE + 1, 5), "{cell}: `5` is outside the one cell"),
        (("taxes", 0, VALUE, 5), "{cell}: `5` is in a heading"),
        (("taxes.fees_brl", 0, KEY, "fees"), "{cell}: `fees` is not a key"),
        (("illustrative", 0, VALUE, "talvez"), "{cell}: `talvez` is not one of the choices"),
        (("productivity.history.water_m3", 0, VALUE + 1, None), "{cell}: is blank, in the middle"),
        (("operating_costs.*", 1, NAME, None), "{cell}: the name is blank"),
        (("operating_costs.*", 1, NAME, "pessoal"), "{cell}: `pessoal` names two items"),
        (("losses.peers_l_conn_day.*", 0, VALUE, None), "{cell}: the value is blank"),
    ],
)
def test_an_error_names_its_sheet_and_cell(forms, tmp_path, edit, message):
    path, cell = typed(forms, tmp_path, edit)
    with pytest.raises(InputError) as raised:
        review(path)
    assert message.format(cell=cell) in str(raised.value)
    assert cell.replace("sheet", "planilha").replace("cell", "célula") in raised.value.text.pt


def test_so_does_a_doubt(forms, tmp_path):
    path, cell = typed(forms, tmp_path, ("losses.current_pct", 0, VALUE, 0.277))
    assert f"`losses.current_pct` ({cell}) is 0.277" in load_case(path).notes[0].en


def test_files_that_are_not_a_form(forms, tmp_path):
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    (tmp_path / "cut.xlsx").write_bytes((forms / f"{PASSOS}.xlsx").read_bytes()[:5000])
    for name, message in (
        ("other.xlsx", "not a tariff form"),
        ("cut.xlsx", "not a workbook"),
        ("a.xlsx", "cannot be read"),
        ("a.ods", r"save it as .*xlsx"),
    ):
        with pytest.raises(InputError, match=message):
            review(tmp_path / name)
    with pytest.raises(InputError, match="already exists"):
        write_form({}, tmp_path / "cut.xlsx")


@settings(max_examples=60)
@given(
    st.sampled_from([*NAMES, *(each.pt for each in NAMES.values()), '"a"', "PESSOAL"])
    | st.text('aS" ', min_size=1)
)
def test_any_name_comes_back_as_it_went(name):
    assert read_name(written_name(name)) == name


@pytest.mark.parametrize(("provider", "method"), [("passos", "arsae-mg"), ("sabesp", "arsesp")])
def test_a_drafts_form_is_its_toml(cli, real_home, tmp_path, provider, method):
    path = tmp_path / "form.xlsx"
    printed = cli(
        "tariff-draft", provider, "--method", method, "--year", 2021, "--home", real_home, "--form", path
    )

    def plain(data):
        if isinstance(data, dict):
            return {name: plain(each) for name, each in data.items()}
        return data[0] if isinstance(data, list) and len(data) == 1 else data or None

    expected = plain(tomllib.loads(printed.stdout))
    expected["drafted_from"] = {name: each for name, each in expected["drafted_from"].items() if each}
    assert plain(Form(path).data) == expected
    [row] = rows(openpyxl.load_workbook(path), "cycle_years")
    assert row[HELP].value.endswith("[CONFIRA]")
