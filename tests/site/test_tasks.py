"""A regulator's questions, answered on the real site: their own towns, the years, the legal targets."""

import pandas as pd
import pytest
from matplotlib.image import imread

from cavalete.store.reading import load

pytestmark = pytest.mark.browser

EMBASA = "29274000"


def codes(rows):
    (header,) = (name for name in rows[0] if name.startswith("Código"))
    return {int(row[header]) for row in rows}


def numbers(rows, start):
    (header,) = (name for name in rows[0] if name.startswith(start))
    return [float(row[header].replace(",", ".") or "nan") for row in rows]


def test_thirty_pasted_towns_carry_through_tables_map_and_downloads(real, real_home):
    everyone = load(real_home, "economic_losses", 2021)
    unique = everyone[~everyone["name"].duplicated(keep=False) & everyone["state"].isin(["MG", "SP"])][::40][
        :26
    ]
    ways = [
        "{name}",
        "{upper} - {state}",
        "{ibge_code}",
        "{ibge_code}\t{name}",
        "{name};{state}",
        "{municipality_code}",
    ]
    lines = [
        ways[position % len(ways)].format(**row, upper=row["name"].upper())
        for position, row in enumerate(unique.to_dict("records"))
    ]
    lines += ["santa barbara d´oeste, Bom Jesus, PI, Ji-Paraná (RO)", "Santa Luzia", "Xanadu"]
    mine = {*unique["municipality_code"], 354580, 220190, 110012, 315780}
    assert len(mine) == 30

    visitor = real("municipalities?year=2021&lang=pt")
    visitor.page.locator("#chosen details").evaluate("fold => fold.open = true")
    visitor.page.fill("#pasted", "\r\n".join(lines))
    visitor.act("click", "#add-pasted")
    assert "“Xanadu” não foi encontrado" in visitor.text(".left-over")
    visitor.act("click", ".left-over button:text('Santa Luzia (MG)')")
    assert codes(visitor.download("municipalities")[1]) == codes(visitor.download("indicators")[1]) == mine

    visitor.act("click", "#tabs a:text('Mapa')")
    assert visitor.page.locator(".map .area:not(.outside)").count() == 30
    visitor.page.locator("#chosen details").last.evaluate("fold => fold.open = true")
    visitor.act("select_option", "#only-model", "applies")
    fit = mine & set(everyone.query("applicability == 'applies'")["municipality_code"])
    assert 0 < visitor.page.locator(".map .area:not(.outside)").count() == len(fit) < 30
    visitor.act("click", "#tabs a:text('Metas legais')").act("select_option", "#show", "all")
    assert codes(visitor.download("limits")[1]) == fit
    visitor.act("click", "#tabs a:text('Qualidade')")
    findings = load(real_home, "quality_findings", 2021)
    assert len(visitor.download("quality_findings")[1]) == findings["municipality_code"].isin(fit).sum() > 0


def test_a_provider_and_a_state_are_chosen_and_a_filter_is_in_the_address(real, visit, real_site, real_home):
    towns = load(real_home, "municipalities", 2021)
    chosen = towns[towns["providers"].str.contains(EMBASA) | (towns["state"] == "SE")]
    visitor = real("municipalities?year=2021&lang=pt")
    visitor.page.locator("#chosen details").evaluate("fold => fold.open = true")
    visitor.page.fill("#add-place", "embasa")
    visitor.act("press", "#add-place", "Enter").act("select_option", "#add-state", "SE")
    assert codes(visitor.download("municipalities")[1]) == set(chosen["municipality_code"])

    table = visitor.table("indicators")
    table.get_by_label("Filtrar").fill("santa")
    table.get_by_role("combobox").select_option("BA")
    table.get_by_role("button", name="IN056").click()
    seen = visitor.column("indicators", 1)
    assert 3 < len(seen) < 25
    assert visit(real_site, visitor.address).column("indicators", 1) == seen
    visitor.act("click", "[data-name^=indicators] button:text('como seleção')")
    assert sorted(visitor.column("municipalities", 1)) == sorted(seen)


def test_bahia_over_ten_years_beside_a_town_a_provider_and_brazil(real, real_home):
    visitor = real("methods?lang=pt")
    assert visitor.search("bahia")[0] == "Bahia"
    visitor.act("press", "#search", "Enter").act("click", ".tasks a:text('anos')")
    for name in ("brasil", "embasa", "salvador ba"):
        visitor.page.fill("#add-place", name)
        visitor.act("press", "#add-place", "Enter")
    visitor.act("select_option", "#from", "2015").act("select_option", "#indicator", "IN051")
    assert visitor.page.locator(".legend li").all_inner_texts() == [
        "Bahia",
        "Brasil",
        "EMBASA (BA)",
        "Salvador (BA)",
    ]
    assert "SINISA" in visitor.page.locator(".drawing > svg").text_content()

    rows = visitor.unfold().download("trend")[1]
    drawn = pd.DataFrame(rows).assign(value=numbers(rows, "Perdas")).set_index(["Local", "Ano"])
    for year, grain in ((2015, "provider"), (2019, "provider"), (2022, "municipality")):
        sums = load(real_home, "aggregate_indicators", year).set_index(["territory", "grain"])["IN051"]
        for place, territory in (("Bahia", "BA"), ("Brasil", "Brasil")):
            assert drawn["value"][place, str(year)] == pytest.approx(sums[territory, grain])
            assert ("prestadores" in drawn["Observações"][place, str(year)]) == (grain == "provider")
    for place, table, key, code in (
        ("EMBASA (BA)", "provider_basis", "provider_code", int(EMBASA)),
        ("Salvador (BA)", "municipality_basis", "municipality_code", 292740),
    ):
        assert drawn["value"][place, "2021"] == pytest.approx(
            load(real_home, table, 2021).set_index(key)["IN051"][code], abs=0.01
        )
    assert "SINISA" in visitor.text("#changes")

    picture = imread(visitor.save("button.save"))
    assert picture.shape[1] > 1600
    for colour in ((0x1C, 0x7E, 0xA1), (0x8A, 0x55, 0xA8)):  # the first line and the last, below the legend
        assert (abs(picture[300:, :, :3] * 255 - colour).max(axis=2) < 2).sum() > 200
    assert picture[-70:, :, :3].min() < 0.5  # the source

    visitor.go("trends?places=BA&sum=municipality&from=2016&lang=pt")
    assert visitor.page.locator(".dot.hollow[data-tip*='2019']").count() == 1
    assert visitor.page.locator(".dot.hollow[data-tip*='2021']").count() == 0


def test_who_misses_the_federal_limit_by_how_much_and_when(real, real_home):
    levels = load(real_home, "economic_losses", 2024).set_index("municipality_code")
    visitor = real("limits?year=2024&lang=pt")
    assert "788/2024" in visitor.text(".page-head + .note")
    rows = visitor.download("limits")[1]
    assert codes(rows) == set(levels.index[levels["above_legal_limit"].fillna(False)])
    assert {row["Primeiro limite descumprido"] for row in rows} == {"2024"}

    # Portaria MDR 490/2021 allows 65% of the national mean from 2034, and never less than 216 litres.
    limit = max(0.65 * load(real_home, "loss_deadlines", 2024)["national_mean_l_conn_day"].iloc[0], 216)
    later = visitor.act("select_option", "#limit_year", "2034").download("limits")[1]
    assert codes(rows) < codes(later)
    assert len({row["Primeiro limite descumprido"] for row in later}) > 3
    expected = [levels["current_l_conn_day"][codes([row]).pop()] - limit for row in later[:200]]
    assert numbers(later[:200], "Excesso no IN051") == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("goal", "column"),
    [("water", "water_coverage"), ("sewer", "sewer_collection"), ("treatment", "sewer_treatment")],
)
def test_who_misses_the_coverage_of_2033(real, real_home, goal, column):
    gaps = load(real_home, "loss_deadlines", 2024).query("state == 'BA'")[f"{column}_gap_points"]
    visitor = real(f"limits?year=2024&goal={goal}&state=BA&lang=pt")
    assert sorted(numbers(visitor.download("limits")[1], "Quanto falta")) == pytest.approx(
        sorted(gaps[gaps > 0]), abs=1e-4
    )
    assert f"Sem valor ({gaps.isna().sum()})" in visitor.page.locator("#show").text_content()
