"""The site of all real years shows what was published."""

import re
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import numpy as np
import pytest

from cavalete.losses.model.systems import Systems
from cavalete.store.reading import load

pytestmark = pytest.mark.browser


def test_the_first_page_loads_under_2_mb_and_adds_up_the_municipalities(visit, real_site, real_home):
    visitor = visit(real_site)
    loaded = sum(Path(url2pathname(urlparse(url).path)).stat().st_size for url in set(visitor.requests))
    assert 0.5e6 < loaded < 2e6
    # The ministry's totals for 2024 give 41.6% by SNIS's formula, and 7.3 billion m³.
    assert re.match(
        r"41\.6%\s+of the water distributed was lost in 2024. That is 7\.3\d billion", visitor.text(".lede")
    )
    assert "SYNTHETIC" not in visitor.text("body")

    saved = load(real_home, "loss_savings", 2024)
    fit, rest = (saved[(saved["applicability"] == "applies") == wanted] for wanted in (True, False))
    figures = visitor.page.locator(".tile strong").all_inner_texts()
    assert float(figures[0]) in [float(f"{fit['saving_m3_year'].sum() / unit:.3g}") for unit in (1e6, 1e9)]
    assert figures[1] == f"{(fit['saving_m3_year'] > 0).sum():,}"
    note = visitor.text(".tiles + .note")
    assert f"{len(fit):,} of {len(saved):,} municipalities" in note
    assert f"{fit['connections'].sum() / saved['connections'].sum():.0%} of the connections" in note
    further = float(re.search(r"a further ([\d.]+)", note)[1])
    assert further in [float(f"{rest['saving_m3_year'].sum() / unit:.3g}") for unit in (1e6, 1e9)]
    assert "municipalities have this figure: PI." in visitor.text()  # few of its 224 report


def test_a_leap_in_losses_is_said_beside_them(real):
    visitor = real("municipality/3106200?year=2024")
    assert re.search("losses of 1,586 litres.* In 2023 the losses were 475 litres", visitor.text(".lede"))
    assert "so large a change" not in visitor.go("municipality/3106200?year=2021").text(".lede")


def test_a_limit_broken_in_percent_alone_is_not_said_of_the_litres(real):
    bonito = real("municipality/2602308?year=2024").text(".lede")
    assert re.search(
        r"202 litres.* within the legal limit of 2024 in litres.* 37\.2%, against 34\.7%", bonito
    )
    assert "also above the legal limit" in real("municipality/2704302?year=2024").text(".lede")


def test_water_that_the_model_does_not_price_is_not_said_to_be_worth_nothing(real):
    barueri = real("municipality/3505708?year=2024")
    assert "puts no price on it" in barueri.text(".lede")
    assert "R$ 0" not in barueri.text(".lede") + barueri.text(".tiles")


def test_the_medians_are_those_of_the_towns_where_the_model_applies(real, real_home):
    fit = load(real_home, "economic_losses", 2021).query("applicability == 'applies'")
    text = real("?year=2021").unfold("#more").page.locator("#distributions").text_content()
    for kind in ("real", "apparent"):
        assert f"median {fit[f'{kind}_optimal_l_conn_day'].median():.1f}" in text


def test_every_municipality_can_be_found(real, real_home):
    visitor = real()
    names = visitor.page.evaluate("Data.names('municipalities').then(rows => rows.map(row => row.ibge_code))")
    assert set(load(real_home, "municipalities", 2021)["ibge_code"]) <= set(names)
    for typed, first in {
        "sao paulo": "São Paulo SP",
        "  SÃO   PAULO": "São Paulo SP",
        "bom jesus pi": "Bom Jesus PI",
        "ji parana": "Ji-Paraná RO",
        "3106200": "Belo Horizonte MG",
        "copasa": "COPASA MG",
    }.items():
        assert visitor.search(typed)[0] == first
    for typed in ("santa barbara d'oeste", "santa barbara doeste"):
        assert visitor.search(typed)[0].startswith("Santa Bárbara")


def test_a_municipality_and_a_company_show_the_reference_values(real):
    visitor = real("municipality/5300108?year=2021")
    assert "329 l/conn/day\nCapacity assumed" in visitor.text(".tiles")  # edges of 70.0 and 259.2
    assert "Demand over production capacity (GAD)\n0.5" in visitor.text(".assumptions")
    lede = visitor.go("company/53001000?year=2021").text(".lede")
    assert "Fator X of 1.21%" in lede  # 1% for group III and 0.210%
    assert "0.970 puts it in group 3" in lede


def test_the_drawn_curves_are_the_models(real, real_home):
    inputs = load(real_home, "loss_inputs", 2021)[::37].reset_index(drop=True)
    inputs.loc[1::4, "exponential_growth"] = True
    inputs.loc[2::4, "expansion_project_brl"] = 3e7
    inputs.loc[3::4, "expansion_in_years"] = 6.0
    systems = Systems.from_table(inputs)
    leakage, avoidable = (
        systems.pole + np.linspace(0.01, 2, len(inputs)),
        np.linspace(0.005, 0.3, len(inputs)),
    )
    expected = np.column_stack(
        [systems.cost.total(leakage), systems.surplus.surplus(avoidable) * systems.connections]
    )
    inputs = inputs.assign(
        real=systems.real_l_conn_day(leakage), apparent=systems.apparent_l_conn_day(avoidable)
    )
    usable = ~np.isnan(expected).any(axis=1)
    drawn = real().page.evaluate(
        """text => JSON.parse(text).map(row =>
            [LossModel.cost(row).at(row.real).total, LossModel.surplus(row).at(row.apparent).total])""",
        inputs[usable].to_json(orient="records", double_precision=15),
    )
    assert usable.sum() > 100
    np.testing.assert_allclose(drawn, expected[usable], rtol=1e-9)


def test_the_municipal_map_has_each_towns_class(real, real_home):
    visitor = real("map?year=2021&state=AC")
    towns = load(real_home, "economic_losses", 2021).query("state == 'AC'")
    drawn = visitor.page.locator(".map .area").evaluate_all("all => all.map(each => each.classList[1])")
    verdicts = zip(towns["performance_class"], towns["applicability"], strict=True)
    assert drawn == [f"class-{number}" if scope == "applies" else "unfit" for number, scope in verdicts]
    assert len(set(drawn)) > 1
    visitor.page.locator(".map .area[data-tip^='Rio Branco']").click()
    assert visitor.settle().text("h1") == "Rio Branco"


def test_thin_and_odd_years_do_not_break(real):
    visitor = real()
    for year in (1995, 2023, 2024):
        for address in ("", "companies", "company/35503000", "municipality/3509502", "ranking", "limits"):
            assert "NaN" not in visitor.go(f"{address}?year={year}").text()
    missing = visitor.go("?year=2023").unfold().text("#coverage")
    assert "Water: administration and finance (By municipality) would give" in missing


def test_no_rank_is_set_against_a_year_that_cannot_be_compared(real):
    visitor = real("ranking?year=2023")
    assert not re.search("[▲▼]", visitor.text())
    assert "Comparison with last year's rank. None" in visitor.text()
    assert "▲" in visitor.go("ranking?year=2022").text()
    years = visitor.go("municipality/3509502?year=2022").unfold("#ranking").column("rank-", 1)
    assert {"2021", "2022"} <= set(years) <= {"2020", "2021", "2022"}


def test_a_town_gets_a_proposal_where_the_model_applies_and_the_reason_where_it_does_not(real):
    visitor = real("municipality/2304400?year=2024")
    assert re.search("legal limit is the lowest.* by 2034.*788/2024", visitor.text("#proposal"), re.DOTALL)
    page = visitor.go("municipality/2611606?year=2024").text()
    assert "for up to 49% of the time" in page
    assert not re.search("Economic life of a meter|Net saving a year|A target to write down", page)
