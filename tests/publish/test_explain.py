"""`cavalete explain`, as a user runs it."""

import csv
import dataclasses
import io
import json
import re
from functools import cache, reduce
from operator import getitem

import pytest
from openpyxl.utils import column_index_from_string
from python_calamine import CalamineWorkbook

from cavalete.catalogue.memos import templates
from cavalete.catalogue.tables import tables
from cavalete.documents.memo import SETTINGS
from cavalete.documents.text import Text
from cavalete.sources.catalogue import fields
from cavalete.store.reading import Published
from tests.publish.releases import republish

CELL = re.compile(
    r"^  ([A-Z_]+\d*A?)(?: \(\d{4}\))? .*?  ([\d,.]+|—)(?:  [^\n←]*)?\n"
    r"(?: {4,}[^\s←].*\n)*( +←.*\n(?: {4,}.*\n)*)",
    re.M,
)
PLACE = re.compile(r"← ([^←]+?\.(?:csv|xlsx)), (?:([^←]+?), )?row (\d+), column ([A-Z]+)")


def explain(cli, home, table, year, code, *more):
    result = cli("explain", table, "--year", year, "--code", code, "--home", home, *more)
    assert result.exit_code == 0, result.output
    return result.stdout


def flat(text):
    return " ".join(text.split())


@pytest.fixture(scope="module")
def brasilia(cli, real_home):
    return explain(cli, real_home, "economic_losses", 2021, 530010)


@cache
def grid(path, sheet):
    if sheet:
        return CalamineWorkbook.from_path(path).get_sheet_by_name(sheet).to_python(skip_empty_area=False)
    raw = path.read_bytes()
    text = raw.decode("utf-16-le" if b"\0" in raw[:10] else "utf-8-sig")
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=";"))


def check_cells(memo, folder, only=""):
    """Open each file at the row and column that the memo names. Returns how many fields it could."""
    checked = 0
    for field, shown, origin in CELL.findall(memo):
        places = PLACE.findall(flat(origin))
        if not places or not all(only in place[0] for place in places):
            continue
        cells = [
            grid(next(folder.rglob(file)), sheet)[int(row) - 1][column_index_from_string(letter) - 1]
            for file, sheet, row, letter in places
        ]
        values = [
            float(c.replace(".", "").replace(",", ".")) if isinstance(c, str) else c for c in cells if c != ""
        ]
        expected = pytest.approx(sum(values)) if values else None
        assert (None if shown == "—" else float(shown.replace(",", ""))) == expected, field
        checked += 1
    return checked


def test_the_cells_that_it_names_hold_the_values_that_it_shows(cli, brasilia, real_home, data):
    assert check_cells(brasilia, data / "snis") >= 22
    assert check_cells(explain(cli, real_home, "fator_x", 2021, "caesb"), data / "snis") >= 36
    sinisa = explain(cli, real_home, "economic_losses", 2024, 530010)
    assert check_cells(sinisa, data / "sinisa", only="Técnica de Água_Base Municipal_2024") >= 9


def test_brasilia_has_its_reference_figures_with_equations_and_settings(brasilia):
    for expected in (
        r"PA_opt +Apparent losses: optimum +45\.[45]\d* +l/conn/day",
        r"PR_sup2 .* 259\.[12]\d* +l/conn/day",
        r"= √\(H × s / \(2 × 0\.365 × T × c_cH\)\)  \[eq\. 36\]",
        r"Today's submetering +12 +%\n +\[setting losses\.submetering_pct\]",
        r"\[assumed: setting losses\.assumed_gad\]",
        r"[0-9a-f]{64}  ConsolidadoMunicipio-2020\.csv",
    ):
        assert re.search(expected, brasilia), expected
    assert "SYNTHETIC" not in brasilia


def test_seven_digits_give_the_same_memo(cli, real_home, brasilia):
    assert explain(cli, real_home, "economic_losses", 2021, 5300108) == brasilia


def test_portuguese_has_its_words_and_its_decimal_comma(cli, real_home):
    memo = explain(cli, real_home, "ranking", 2021, 351620, "--lang", "pt")
    assert memo.startswith("Ranking do saneamento: Franca, SP (351620), 2021")
    assert re.search(r"Posição +1\n +Nota +8,8[01]", memo)
    assert re.search(r"← ConsolidadoMunicipio-2021.csv, linha \d+, coluna [A-Z]+", memo)
    assert not re.search(r"\b(the|row|column|year)\b", memo)


def test_a_correction_is_shown_with_the_old_value_and_the_reason(cli, demo_home):
    fix = Published(demo_home).load("corrections", 2022).query("table == 'municipalities'").iloc[0]
    memo = explain(cli, demo_home, "economic_losses", 2022, fix["code"])
    assert f"CORRECTED from {fix['old_value']:,.0f}: {fix['reason']}" in flat(memo)
    assert "SYNTHETIC DATA" in memo


def test_a_row_without_a_result_shows_where_the_chain_breaks(cli, real_home):
    rows = Published(real_home).load("economic_losses", 2021)
    code = rows.loc[rows["reasons"] == "no_tariff", "municipality_code"].iloc[0]
    memo = explain(cli, real_home, "economic_losses", 2021, code)
    assert "No revenue is reported, so there is no tariff" in memo
    assert re.search(r"FN002 +Direct water revenue +(0 +R\$/year|—)\n +← ConsolidadoMunicipio-2021", memo)
    assert re.search(r"T +Tariff net of taxes +—", memo)
    assert "Economic level of real losses" in memo
    assert "Economic level of apparent losses" not in memo


def test_without_a_year_it_takes_the_last_that_has_results(cli, real_home):
    said = cli("explain", "fator_x", "--code", "copasa", "--home", real_home)
    assert said.stdout.startswith("Fator X: COPASA, MG (31062000), 2024")


def test_a_company_without_an_x_says_why(cli, real_home):
    assert "Too few years with a DEA score" in flat(explain(cli, real_home, "fator_x", 1995, 31062000))


def test_an_x_across_sinisas_break_shows_its_years_and_what_the_break_does(cli, real_home):
    memo = flat(explain(cli, real_home, "fator_x", 2024, 31062000))
    assert "2020, 2021, 2024" in memo
    assert "(2020)" in memo
    assert "Group with SNIS's figures restored" in memo
    assert re.search(
        r"the sum of \d+ cells ← SINISA.*? \d+ rows from \d+ to \d+, listed in source_rows", memo
    )


def test_an_earlier_year_made_from_other_files_is_not_shown_as_evidence(cli, demo_home, tmp_path):
    releases = Published(demo_home).releases
    company = Published(demo_home).load("fator_x", 2022)["provider_code"].iloc[0]
    republish(releases[2022], tmp_path)
    republish(releases[2021], tmp_path)
    republish(releases[2020], tmp_path, corrections={"2020": "0" * 64})
    memo = explain(cli, tmp_path, "fator_x", 2022, company)
    assert "Not shown: 2020, with no release" in memo
    assert "(2021)" in memo
    assert "(2020)" not in memo


def test_a_name_stays_text_on_the_terminal(cli, demo_home, tmp_path):
    published = Published(demo_home)
    ranking = published.load("ranking", 2022).assign(name="{0} <script>\x1b[2J")
    republish(published.releases[2022], tmp_path, {"ranking": ranking})
    memo = explain(cli, tmp_path, "ranking", 2022, ranking["municipality_code"].iloc[0])
    assert memo.startswith("Sanitation ranking: {0} <script> [2J, ")


@pytest.mark.parametrize(
    ("table", "year", "code", "said"),
    [
        ("fatorx", 2021, "CAESB", "Did you mean `fator_x`?"),
        ("ranking", 2010, "530010", "`ranking` is not published for 2010: no ranking, since"),
        ("ranking", 2090, "530010", "`ranking` is not published for 2090. It is for 20"),
        ("ranking", 2021, "310010", "Abadia dos Dourados (310010) is not ranked in 2021"),
        ("economic_losses", 2021, "bom jesus", "Bom Jesus/PI (220190), Bom Jesus/RN"),
        ("economic_losses", 2021, "", "is not a municipality's code"),
        ("economic_losses", 2021, "5300109", "Brasília is 5300108"),
        ("economic_losses", 2021, "999999", "has no municipality `999999`"),
        ("fator_x", 2021, "SABSP", "Did you mean `SABESP`?"),
        ("fator_x", 2021, "sanasa", "not in the peer group"),
    ],
)
def test_what_cannot_be_explained_is_refused_with_the_reason(cli, real_home, table, year, code, said):
    result = cli("explain", table, "--year", year, "--code", code, "--home", real_home)
    assert result.exit_code == 2
    assert said in result.stderr


def test_templates_are_plain_data_that_name_only_what_is_published(demo_home):
    def nodes(value):
        if isinstance(value, dict | list):
            yield value
            yield from (
                node
                for inner in (value.values() if isinstance(value, dict) else value)
                for node in nodes(inner)
            )

    plain = json.loads(
        json.dumps([dataclasses.asdict(memo) for memo in templates().values()], default=Text.plain)
    )
    settings = Published(demo_home).releases[2022].manifest["settings"]
    for node in (node for node in nodes(plain) if isinstance(node, dict)):
        names = [*node.get("columns", ()), *node.get("fields", ()), *filter(None, [node.get("column")])]
        keys = names if node.get("table") == SETTINGS else node.get("settings", ())
        for *sections, key in (key.split(".") for key in keys):
            assert key in reduce(getitem, sections, settings)
        if names and node["table"] != SETTINGS:
            table = tables()[node["table"]]
            declared = {"year", *(column.name for column in table.columns)}
            for name in names:
                assert name in declared or (
                    table.has_fields and re.sub("_(last|mean)$", "", name) in fields()
                )
