"""The real SINISA years against SINISA's own indicators, against SNIS, and against the workbooks' cells."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from cavalete.consolidation import provenance
from cavalete.sources.sinisa import mapping
from cavalete.store.reading import Published

KEY = "municipality_code"
BRASILIA, SABESP = 530010, 35503000
BY_PROVIDER = "2024/*Técnica de Água_Locais*"


@pytest.fixture(scope="module")
def published(real_home):
    return cache(Published(real_home).get)


@pytest.fixture(scope="module")
def sheets(data):
    """A workbook's cells, read without Cavalete."""

    @cache
    def sheets(pattern):
        workbook = CalamineWorkbook.from_path(next((data / "sinisa").glob(pattern)))
        return {
            name: workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in workbook.sheet_names
        }

    return sheets


def frame(rows):
    top = next(number for number, row in enumerate(rows) if "cod_IBGE" in row)
    table = pd.DataFrame(rows[top + 1 :], columns=rows[top])
    return table.set_index((table["cod_IBGE"] // 10).astype(int).rename(KEY))


# SINISA's formulas in SNIS's fields. In 2023 it averaged nothing, so every stock is this year's.
LOST = "(AG006 + AG018 - AG024 - AG010)"
FORMULAS = {
    "2023/*AGUA_Indicadores*": {
        "IAG0001": "100 * AG001 / POP_TOT",
        "IAG1001": "1000 * AG005 / AG021",
        "IAG1002": "AG003 / AG002",
        "IAG1003": "100 * AG004 / AG002",
        "IAG1004": "100 * AG013 / AG003",
        "IAG2004": "1000 / 12 * AG008 / AG014",
        "IAG2005": "1000 / 12 * (AG011 - AG019) / AG003",
        "IAG2013": f"100 * {LOST} / (AG006 + AG018)",
        "IAG2015": f"1e6 / 365 * {LOST} / AG002",
    },
    "2023/*ESGOTO_Indicadores*": {
        "IES1001": "1000 * ES004 / ES009",
        "IES2002": "100 * ES005 / (AG010 - AG019)",
        "IES2003": "100 * (ES006 + ES015) / (AG010 - AG019)",
    },
    "2024/*AGUA_Indicadores*": {
        "IAG2003": "100 * AG012 / (AG006 + AG018)",
        "IAG2013": f"100 * {LOST} / (AG006 + AG018)",
        "IFA1002": "(FN002 + FN007) / (1000 * AG011)",
        "IFA2004": "GFI2008 / (1000 * AG011)",
        "IFA2007": "GFI2004 / (1000 * AG028)",
    },
    "2024/*esgoto*indicadores*": {
        "IES2003": "100 * (ES006 + ES015) / (AG010 - AG019)",
        "IFE2004": "(FN015 - GFI2008) / (1000 * ES007)",
        "IFE2007": "(FN013 - GFI2004) / (1000 * ES028)",
    },
}
# Where a town has no sewers, SNIS's fields for both services are water's own.
WATER_ONLY = {
    "IFA1003": "100 * FN004 / FN005",
    "IFA1004": "100 * (FN005 - FN006) / FN005",
    "IFA1005": "360 * FN008 / FN005",
    "IFA2003": "(FN017 - FN021 - FN022) / (1000 * AG011)",
    "IFA2009": "100 * (FN010 + FN014) / FN015",
    "IFA2014": "100 * FN037 / FN001",
    "IFA2016": "100 * FN006 / (FN015 + FN035 + FN034 + FN022)",
}


def assert_reproduced(towns, workbook, formulas):
    theirs = pd.concat([frame(rows) for name, rows in workbook.items() if "Nota" not in name], axis=1)
    for code, formula in formulas.items():
        gap = (towns.eval(formula) - pd.to_numeric(theirs[code], errors="coerce")).dropna().abs()
        assert len(gap) > 1500, code
        assert (gap <= 0.0051).mean() >= 0.99, code  # they print two decimals


@pytest.mark.parametrize("pattern", FORMULAS)
def test_the_fields_reproduce_sinisa_s_indicators(published, sheets, pattern):
    towns = published("municipalities", int(pattern[:4])).set_index(KEY)
    assert_reproduced(towns, sheets(pattern), FORMULAS[pattern])


def test_the_financial_fields_reproduce_sinisa_s_indicators(published, sheets):
    towns = published("municipalities", 2024).set_index(KEY)
    assert_reproduced(towns[towns["service"] == "Água"], sheets("2024/*AGUA_Indicadores*"), WATER_ONLY)


@pytest.mark.parametrize("year", [2023, 2024])
def test_snis_s_formulas_agree_with_sinisa_s_indicators(published, year):
    agreement = published("indicator_agreement", year).query("grain == 'municipality' and compared_rows > 0")
    mapped = {field for field in mapping.equivalences(year) if field.startswith("IN")}
    assert mapped - set(agreement["indicator"]) <= {"IN006"}  # 2023 lacks the revenue behind it
    assert agreement["agreement_pct"].min() >= 98


def test_fields_of_the_same_meaning_continue_snis_s_series(published):
    physical = published("series_break", 2023).query("relation in ('equal', 'summed') and compared > 1000")
    assert len(physical) > 30
    assert physical["ratio_median"].between(0.9, 1.1).all()

    money = published("series_break", 2024).set_index("field")
    main = ["FN001", "FN002", "FN003", "FN005", "FN006", "FN010", "FN011", "FN013", "FN015", "FN017"]
    assert money.loc[main, ["ratio_median", "ratio_of_totals"]].stack().between(0.8, 1.25).all()
    assert money.loc["FN025", "ratio_median"] > 2  # marked as redefined, and it shows


def test_2024_yields_economic_losses_and_2023_says_why_it_cannot(published):
    assert published("economic_losses", 2024)["target_l_conn_day"].count() >= 4500
    missing = published("sinisa_workbooks", 2023).query("status == 'missing'")
    assert "economic_losses" in set(missing["unlocks"])


def towns_by_provider(table):
    listed = table[[KEY]].assign(code=table["providers"].str.split(";")).explode("code").dropna()
    return listed.astype({"code": int}).groupby("code")[KEY].agg(set)


def test_matched_providers_serve_the_towns_that_their_codes_served_in_2022(published):
    before = towns_by_provider(published("municipalities", 2022))
    for year in (2023, 2024):
        now, listed = (
            towns_by_provider(published("municipalities", year)),
            published("sinisa_providers", year),
        )
        for code in listed.query("match == 'registered'")["provider_code"]:
            assert len(now[code] & before[code]) >= 0.8 * len(now[code]), code
        presumed = listed.query("match == 'presumed'")["provider_code"]
        had_a_local = (presumed // 100).isin([code // 100 for code in before.index if code % 100 > 10])
        assert presumed[had_a_local].isin(before.index).mean() >= 0.95
    assert set(mapping.registered_codes().values()) <= set(before.index)


def test_companies_totals_continue_those_of_2021(published):
    now, before = (published("providers", year).set_index("provider_code") for year in (2024, 2021))
    fields = ["AG002", "AG006", "AG010", "AG011", "ES002", "ES006", "ES007", "G12A"]
    ratios = now[fields] / before.loc[before["scope"] == "Regional", fields]
    assert ratios.count().min() >= 20
    assert ratios.median().between(0.95, 1.25).all()
    # A third of SABESP's water and sewage moves between its towns: a plain sum would be far off.
    assert ratios.loc[SABESP].between(0.95, 1.15).all()


def test_netting_matches_the_transfers_that_companies_list_one_by_one(published, sheets):
    def listed(name):
        rows = pd.DataFrame(sheets(BY_PROVIDER)[name][11:])
        return rows[[1, 2, 6, 8, 9]].set_axis(["acronym", "town", "other", "cnpj", "volume"], axis=1)

    sent, received = listed("Exportação de Água tratada"), listed("Importação de Água tratada")
    mirrored = sent.merge(received.rename(columns={"town": "other", "other": "town"}).drop(columns="volume"))
    internal = sent.merge(mirrored[["acronym", "cnpj"]].drop_duplicates()).groupby("acronym")["volume"].sum()
    netted = published("sinisa_transfers", 2024).query("field == 'AG019'")
    netted = netted.merge(published("providers", 2024).query("scope == 'Regional'"), on="provider_code")
    netted = -netted.set_index("acronym")["adjustment_1000m3_year"]
    assert netted.sub(internal, fill_value=0).abs().sum() < 0.01 * internal.sum()


@pytest.mark.parametrize(
    ("table", "key", "code"), [("municipalities", KEY, BRASILIA), ("providers", "provider_code", SABESP)]
)
def test_traced_cells_add_up_to_the_published_value(published, sheets, table, key, code):
    values = published(table, 2024).set_index(key).loc[code]
    fields = ["AG001", "AG006", "AG010", "AG021", "ES006", "ES009"]
    traced = provenance.trace(
        {name: published(name, 2024) for name in provenance.TABLES}, table, fields, [code]
    )
    cells = [sheets(f"2024/{c.file}")[c.sheet][c.row - 1][c.column - 1] or 0 for c in traced.itertuples()]
    by_field = traced.assign(cell=cells).groupby("field")
    np.testing.assert_allclose(
        by_field["cell"].sum() + by_field["adjustment"].first(), values[fields].astype(float)
    )
