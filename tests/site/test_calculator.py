"""“What if our plant is at 80%, or makes 1,200 l/s?”"""

import json

import numpy as np
import pandas as pd
import pytest

import cavalete
from cavalete.documents.numbers import fixed
from cavalete.store.reading import load

# Random edits are often unusual, and one town has no peers.
pytestmark = [pytest.mark.browser, pytest.mark.filterwarnings("ignore:.*(is usually|no peers' target)")]

YEAR, CAMPINAS = 2024, 350950
LEVELS = [
    f"{name}_l_conn_day"
    for name in (
        *("current", "target", "optimal", "lower_5", "lower_2_5", "upper_5", "proposed_target"),
        *("apparent_optimal", "apparent_upper_2_5", "real_optimal", "real_upper_2_5"),
    )
]
SOLVE = """async ([year, text]) => {
    const model = await Data.pack("calculator");
    const settings = (await Data.pack(`${year}/summary`)).settings.losses;
    const legal = (await Data.all(year, "legal_limits")).at(-1);
    return JSON.stringify(JSON.parse(text).map(({inputs, flags, grade, edits}) => {
        const system = LossInputs.ofTown(model, inputs, flags, edits);
        const found = LossLevels.solve(system, {grade, settings, legal});
        return {...found.levels, ...found.saved};
    }));
}"""


def in_the_page(visitor, inputs, levels, edits):
    cases = [
        {"inputs": row, "flags": flags, "grade": None if pd.isna(grade) else grade, "edits": own}
        for row, flags, grade, own in zip(
            json.loads(inputs.to_json(orient="records", double_precision=15)),
            levels["flags"],
            levels["input_grade"],
            edits,
            strict=True,
        )
    ]
    return pd.DataFrame(json.loads(visitor.page.evaluate(SOLVE, [YEAR, json.dumps(cases)])))


def assert_same(found, levels, savings, columns):
    for column in columns:
        np.testing.assert_allclose(found[column].astype(float), levels[column], rtol=1e-5, err_msg=column)
    for column in ("saving_m3_year", "saving_brl_year"):
        np.testing.assert_allclose(
            found[column].astype(float), savings[column], rtol=1e-4, atol=1, err_msg=column
        )
    assert list(found["performance_class"].fillna(0)) == list(levels["performance_class"].fillna(0))
    assert list(found["applicability"]) == list(levels["applicability"])


def test_without_edits_it_gives_what_was_published(real, real_home):
    inputs, levels, savings = (
        load(real_home, table, YEAR)[::4] for table in ("loss_inputs", "economic_losses", "loss_savings")
    )
    found = in_the_page(real(), inputs, levels, [{}] * len(inputs))
    assert levels["flags"].str.contains("two_local_minima").any()
    assert_same(found, levels, savings, [*LEVELS, "peer_target_l_conn_day"])


@pytest.fixture(scope="module")
def towns(real_home):
    """Two years of the municipalities of one state."""
    return pd.concat(load(real_home, "municipalities", year) for year in (YEAR - 1, YEAR)).query(
        "state == 'SP'"
    )


def overridden(towns, path, real_home):
    """What a run gives with a table of overrides."""
    national = load(real_home, "loss_deadlines", YEAR).iloc[0]
    legal = {name: national[name] for name in ("national_mean_l_conn_day", "national_mean_pct")}
    settings = {"losses": {"legal": legal} | ({"overrides": str(path)} if path else {})}
    return cavalete.economic_losses(towns, YEAR, settings=settings)


def test_any_edits_give_what_the_overrides_table_gives(real, real_home, towns, tmp_path):
    base = overridden(towns, None, real_home)
    inputs = base["loss_inputs"]
    editable = real().page.evaluate("Object.values(Scenario.FIELDS).flat()")
    random = np.random.default_rng(16)

    def value(row, key):
        if key in ("supply_off_pct", "metered_connections_pct", "net_tariff_pct"):
            return random.uniform(1, 100)
        return (row[key] if row[key] > 0 else 1) * random.uniform(0.6, 1.7)

    edits = [
        {key: value(row, key) for key in editable if random.random() < 0.25} for _, row in inputs.iterrows()
    ]
    for own in edits:
        if "capacity_l_s" in own:
            own.pop("gad", None)
    pd.DataFrame(edits).assign(place=list(inputs["municipality_code"])).to_csv(
        tmp_path / "o.csv", index=False
    )
    expected = overridden(towns, tmp_path / "o.csv", real_home)
    found = in_the_page(real(), inputs, base["economic_losses"], edits)
    assert {"applies", "implausible_result", "few_meters"} <= set(found["applicability"])
    assert_same(found, expected["economic_losses"], expected["loss_savings"], LEVELS)


def scenario(visitor, key):
    return visitor.text(f".outcome [data-key={key}] td:last-child").strip()


def test_a_scenario_is_typed_shared_and_published(real, visit, real_site, real_home, towns):
    visitor = real(f"municipality/{CAMPINAS}?year={YEAR}&lang=pt")
    page = visitor.page
    page.click("#what-if")
    page.wait_for_selector(".outcome")
    published = visitor.text(".outcome [data-key=target_l_conn_day] td")
    assert scenario(visitor, "target_l_conn_day") == published
    curve = page.locator("#calculator path.line").first
    before = curve.get_attribute("d")

    page.fill("#if-gad", "80%")
    assert "if.gad=0.8" in visitor.address
    assert (scenario(visitor, "target_l_conn_day"), curve.get_attribute("d")) != (published, before)
    page.fill("#if-capacity_l_s", "4.200")
    page.fill("#if-tariff_brl_m3", "R$ 9,125")
    assert "if.gad" not in visitor.address

    town = towns[towns["municipality_code"] == CAMPINAS]
    result = overridden(town, visitor.save("#save-scenario"), real_home)
    assert list(result["loss_inputs"].iloc[0][["capacity_l_s", "tariff_brl_m3"]]) == [4200, 9.125]
    target = fixed(result["economic_losses"]["target_l_conn_day"].iloc[0], "pt", 1)
    assert scenario(visitor, "target_l_conn_day") == target != published

    visit(real_site, visitor.address, width=360).page.wait_for_selector(".outcome")
    assert (page.input_value("#if-capacity_l_s"), scenario(visitor, "target_l_conn_day")) == ("4.200", target)

    page.fill("#if-supply_off_pct", "30")
    assert "não se aplica" in scenario(visitor, "performance_class")
    assert scenario(visitor, "target_l_conn_day") == f"({target})"
    assert scenario(visitor, "proposed_target_l_conn_day") == scenario(visitor, "saving_brl_year") == "—"
    page.fill("#if-tariff_brl_m3", "540")
    assert "confira a unidade" in visitor.text("#if-tariff_brl_m3-problem")
    for key, typed, said in [
        ("gad", "0,8", "percentual"),
        ("connections", "2 mil", "número"),
        ("mains_km", "-1", "0"),
    ]:
        page.fill(f"#if-{key}", typed)
        assert said in visitor.text(f"#if-{key}-problem")
        assert page.locator(".outcome").count() == 0
    page.click("#reset-scenario")
    assert (scenario(visitor, "target_l_conn_day"), "if." in visitor.address) == (published, False)


def test_it_works_from_blank(real):
    visitor = real(f"calculator?year={YEAR}&lang=pt")
    assert "Falta preencher: Estado" in visitor.text(".results")
    visitor.act("select_option", "#uf", "MG")
    typed = {
        "supplied_m3_year": "2.400.000",
        "metered_m3_year": "1.350.000",
        "connections": "9.500",
        "mains_km": "118,5",
        "tariff_brl_m3": "5,40",
        "production_cost_brl_m3": "0,62",
        "capacity_l_s": "110 l/s",
    }
    for key, text in typed.items():
        visitor.page.fill(f"#if-{key}", text)
    levels = cavalete.system_losses(visitor.save("#save-scenario")).to_dict()["economic_losses"]
    assert levels["current_l_conn_day"] == pytest.approx(1_050_000_000 / 365 / 9500)
    for key in ("current_l_conn_day", "target_l_conn_day", "real_upper_2_5_l_conn_day"):
        assert scenario(visitor, key) == fixed(levels[key], "pt", 1)
    assert scenario(visitor, "performance_class").startswith(str(levels["performance_class"]))


@pytest.mark.parametrize(
    ("language", "numbers"),
    [
        (
            "pt",
            {"1.200": 1200, "1.234.567,5": 1234567.5, "0.800": 0.8, "1.25": 1.25, "1,200": 1.2, ",5": 0.5},
        ),
        ("pt", {"R$ 3,50/m³": 3.5, "80 %": 80, "1 200 L/s": 1200, "1,234.5": 1234.5, "12 km": 12}),
        ("en", {"1,200": 1200, "1.200": 1.2, "4,5": 4.5, "1.234,5": 1234.5}),
        ("pt", dict.fromkeys(["2 mil", "1,2,3", "1.2.3", "1e3", "3 m³/h", "1,2 m³/s", "-", ",", "abc"])),
    ],
)
def test_numbers_as_people_type_them(real, language, numbers):
    read = real(f"methods?lang={language}").page.evaluate(
        "all => JSON.stringify(all.map(Scenario.parse))", list(numbers)
    )
    assert dict(zip(numbers, json.loads(read), strict=True)) == numbers
