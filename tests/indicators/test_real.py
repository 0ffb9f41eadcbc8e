"""Recomputed indicators against those that SNIS published, and the cause of each disagreement."""

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from cavalete.indicators.derive import derive
from cavalete.indicators.settings import IndicatorSettings
from cavalete.store.reading import load
from cavalete.territories import STATE_CODES

CORE = ["IN004", "IN009", "IN013", "IN022", "IN049", "IN050", "IN051", "IN055", "IN056"]


@pytest.mark.parametrize(
    ("table", "key", "year"),
    [
        ("provider", "provider_code", 2012),
        ("provider", "provider_code", 2019),
        ("provider", "provider_code", 2021),
        ("municipality", "municipality_code", 2021),
    ],
)
def test_the_core_indicators_match_the_published_values(real_home, table, key, year):
    names = ("providers", "provider_indicators") if table == "provider" else ("municipalities", "indicators")
    official, ours = (load(real_home, name, year).set_index(key)[[*CORE, "IN046"]] for name in names)
    # Apart from `indicator_agreement`: within a printed digit, and a value that we lack counts against us.
    slack = (0.001 * official.abs()).clip(lower=0.0051).assign(IN022=0.055)
    share = (ours - official).abs().le(slack).sum() / official.count()
    assert official.count().min() > 500
    assert share.min() >= 0.99, share.to_dict()


def test_since_2013_every_indicator_agrees_for_98_percent_of_providers(real_home):
    agreement = load(real_home, "indicator_agreement").query("grain == 'provider' and 2013 <= year <= 2021")
    assert agreement.groupby("year").size().tolist() == [71] * 9
    assert agreement["agreement_pct"].min() >= 98


@pytest.mark.parametrize(("year", "indicators"), [(2021, 75), (2022, 72)])
def test_every_indicator_agrees_for_98_percent_of_municipalities(real_home, year, indicators):
    agreement = load(real_home, "indicator_agreement", year).query("grain == 'municipality'")
    assert agreement["agreement_pct"].ge(98).sum() >= indicators
    assert agreement["agreement_pct"].min() >= 98


def year_end_stocks(rows):
    return rows.drop(columns=rows.filter(regex=r"\d{3}A$").columns), {}


def unbounded(rows):
    return rows, {"bound_shares": False}


def over_direct_revenue(rows):
    return rows.assign(FN005=rows["FN001"]), {}


def over_water_produced(rows):
    return rows.assign(AG010=rows["AG006"]), {}


def other_costs_as_a_remainder(rows):
    named = rows[["FN010", "FN011", "FN013", "FN014", "FN020", "FN021", "FN039"]].sum(axis=1)
    return rows.assign(FN027=rows["FN015"] - named), {}


def raw_imports_as_supply(rows):
    return rows.assign(AG006=rows["AG006"] + rows["AG016"].fillna(0)), {"bound_shares": False}


@pytest.mark.parametrize(
    ("year", "codes", "as_snis_did"),
    [
        (1995, "IN015", over_water_produced),
        (
            1996,
            "IN001 IN002 IN008 IN009 IN014 IN017 IN018 IN019 IN022 IN025 IN027 IN043 IN045",
            year_end_stocks,
        ),
        (1997, "IN010 IN011 IN013 IN028", raw_imports_as_supply),
        (1997, "IN025", lambda rows: raw_imports_as_supply(year_end_stocks(rows)[0])),
        (1998, "IN020 IN021", year_end_stocks),
        (1998, "IN013 IN028 IN050 IN051 IN052", raw_imports_as_supply),
        (2001, "IN015 IN016 IN047", unbounded),
        (2009, "IN001 IN002 IN008 IN009 IN020 IN022 IN050 IN051 IN053 IN102", year_end_stocks),
        (2009, "IN015 IN046", unbounded),
        (2009, "IN039", other_costs_as_a_remainder),
        (2012, "IN054", over_direct_revenue),
    ],
)
def test_an_old_disagreement_vanishes_under_the_definition_of_its_day(real_home, year, codes, as_snis_did):
    today = load(real_home, "indicator_agreement", year).query("grain == 'provider'").set_index("indicator")
    rows, chosen = as_snis_did(load(real_home, "providers", year))
    then = derive(rows, None, "provider_code", IndicatorSettings(**chosen), year).agreement.set_index(
        "indicator"
    )
    assert (
        today.loc[codes.split(), "agreement_pct"].max() < 98 <= then.loc[codes.split(), "agreement_pct"].min()
    )


def test_without_last_year_the_methods_get_the_published_loss_per_connection(real_home):
    rows = load(real_home, "municipalities", 2021)
    rows, _ = year_end_stocks(rows[rows["IN051"].notna() & rows["AG002"].gt(0)])
    derived = derive(rows, None, "municipality_code", IndicatorSettings(), 2021)
    assert derived.agreement.set_index("indicator").loc["IN051", "agreement_pct"] < 20
    assert derived.basis["IN051"].equals(rows["IN051"])


def test_the_national_aggregates_are_those_of_the_diagnostico_of_2021(real_home):
    brazil = load(real_home, "aggregate_indicators", 2021).query("level == 'country'").set_index("grain")
    assert brazil.loc["provider", ["gross_losses_pct", "IN022"]].astype(float).round(1).tolist() == [
        40.3,
        150.7,
    ]
    assert round(brazil.loc["municipality", "IN055"], 1) == 84.2


def test_state_aggregates_match_the_state_totals_of_the_diagnostico_of_2019(real_home, data):
    book = CalamineWorkbook.from_path(str(data / "layouts" / "Planilha_Resumo_Informacoes_Estado_2019.xls"))
    cells = book.get_sheet_by_index(0).to_python()
    totals = pd.DataFrame({row[0][-3:-1]: row for row in cells[12:] if row[0].endswith(")")}, cells[11]).T
    totals = totals[["AG006", "AG010", "AG018", "AG024"]].replace("", 0).astype(float)
    official = 100 * (1 - totals["AG010"] / (totals["AG006"] + totals["AG018"] - totals["AG024"]))
    ours = load(real_home, "aggregate_indicators", 2019).query("grain == 'provider' and level == 'state'")
    assert len(official) == 27
    assert ours.set_index("territory")["gross_losses_pct"].to_dict() == pytest.approx(
        official.to_dict(), abs=0.05
    )


@pytest.mark.parametrize("grain", ["municipality", "provider"])
def test_every_state_loses_in_2024_what_the_ministry_says(real_home, data, grain):
    (path,) = (data / "sinisa-more" / "2024").glob("*UF*")
    cells = CalamineWorkbook.from_path(str(path)).get_sheet_by_index(0).to_python()
    top = next(number for number, row in enumerate(cells) if "GTA1001" in row)
    sheet = pd.DataFrame(cells[top + 1 :], columns=cells[top])
    sheet = sheet[sheet["Sigla"].isin(STATE_CODES) & ~sheet.isin(["Sudeste"]).any(axis=1)].set_index("Sigla")
    volume = sheet[["GTA1001", "GTA1009", "GTA1207", "GTA1211", "GTA1203"]].replace("", 0).astype(float)
    supply = volume["GTA1001"] + volume["GTA1009"] - volume["GTA1207"]
    official = 100 * (1 - (volume["GTA1211"] + volume["GTA1203"]) / supply)
    ours = load(real_home, "aggregate_indicators", 2024).query("grain == @grain and level == 'state'")
    assert len(official) == 27
    assert ours.set_index("territory")["IN049"].to_dict() == pytest.approx(official.to_dict(), abs=1.5)

    published = load(real_home, "loss_reconciliation", 2024).query("grain == @grain").set_index("territory")
    assert published.loc[official.index, "ministry_losses_pct"].tolist() == pytest.approx(official.tolist())
    assert published["status"].tolist() == ["agrees"] * 33


@pytest.mark.parametrize("year", [2020, 2021])
def test_the_two_grains_agree_on_brazil(real_home, year):
    towns, providers = load(real_home, "aggregate_indicators", year).query("level == 'country'")["IN049"]
    assert towns == pytest.approx(providers, abs=1.5)
