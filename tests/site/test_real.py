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
    saved = load(real_home, "loss_savings", 2024)
    above, with_target = (saved["saving_m3_year"] > 0).sum(), saved["saving_m3_year"].count()
    lede = visitor.text(".lede")
    assert f"In 2024, losses were above the economic target in {above:,} of the {with_target:,}" in lede
    assert f"{saved['saving_m3_year'].sum() / 1e9:.3g} billion m³" in lede
    assert "SYNTHETIC" not in visitor.text("body")

    graded = load(real_home, "economic_losses", 2024).set_index("municipality_code")["input_grade"]
    doubtful = saved[saved["municipality_code"].map(graded).isin(["C", "D"])]
    water, money = (doubtful[key].sum() / saved[key].sum() for key in ("saving_m3_year", "saving_brl_year"))
    assert f"{water:.0%} of the water to be saved and {money:.0%} of the money" in lede
    largest = doubtful["saving_m3_year"].max() / saved["saving_m3_year"].sum()
    assert f"Nova Iguaçu (RJ) alone, one of the doubtful, accounts for {largest:.0%}" in lede
    assert "municipalities have this figure: PI." in visitor.text("#classes")  # 13 of its 224 have a class


def test_a_leap_in_losses_is_said_beside_them(real):
    visitor = real("municipality/3106200?year=2024")
    assert re.search("lost 1,586 litres.* In 2023 the losses were 475 litres", visitor.text(".lede"))
    assert "so large a change" not in visitor.go("municipality/3106200?year=2021").text(".lede")


def test_the_medians_are_the_reference_values(real):
    text = real("?year=2021&lang=pt").page.locator("#distributions").text_content()
    assert "mediana 94,9" in text
    assert "mediana 32,7" in text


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
    classes = load(real_home, "economic_losses", 2021).query("state == 'AC'")["performance_class"]
    drawn = visitor.page.locator(".map .area").evaluate_all("all => all.map(each => each.classList[1])")
    assert drawn == [f"class-{number}" for number in classes]
    visitor.page.locator(".map .area[data-tip^='Rio Branco']").click()
    assert visitor.settle().text("h1") == "Rio Branco"


def test_thin_and_odd_years_do_not_break(real):
    visitor = real()
    for year in (1995, 2023, 2024):
        for address in ("", "companies", "company/35503000", "municipality/3509502", "ranking"):
            assert "NaN" not in visitor.go(f"{address}?year={year}").text()
    assert "Water: administration and finance (By municipality) would give" in visitor.go("?year=2023").text()
