"""The numbers of a memo follow from each other by the equations that it prints."""

import math
from statistics import fmean

import pytest

import cavalete
from cavalete.assets import indicators
from cavalete.catalogue.memos import templates
from cavalete.catalogue.settings import Settings
from cavalete.pipelines.in_memory import Workspace
from cavalete.publish.memos.evidence import Dossier, Evidence
from cavalete.publish.memos.filling import fill
from cavalete.store.reading import Published
from tests.publish.arithmetic import chain, fraction, known_values, work_out
from tests.publish.releases import republish

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# One town for each way of entering the loss model from the user's table.
OVERRIDES = [
    {"gad": 0.9},
    {"capacity_m3_day": 9000},
    {"capacity_ratio": 1.3},
    {"expansion_in_years": 4},
    {"expansion_project_brl": 5e6},
    {"exponential_growth": 1},
    {"inspection_cost_brl": 20},
    {"inspection_cost_brl": 20, "fraud_fine_brl": 500},
    {"net_tariff_brl_m3": 3, "meter_cost_brl": 150},
    {"control_cost_brl_km": 2500, "background_leakage_m3_km_day": 3},
    {"survey_cost_brl_km": 600, "surveyed_service_m": 20},
    {"surveyed_service_m": 20, "submetering_pct": 9},
    {"connections": 5000},
    {"mains_km": 80},
    {"mains_km_conn": 0.02},
    {"current_pct": 40},
    {"metered_m3_year": 4e5},
    {"through_meters_l_conn_day": 400},
    {"consumption_l_conn_day": 450},
    {"consumption_m3_year": 9e5},
]


@pytest.fixture(autouse=True)
def without_tracing(monkeypatch):
    """Finding the cells takes most of a memo's time, and test_explain.py checks it."""
    monkeypatch.setattr(Evidence, "trace", lambda *arguments: [])


def memos(home, table, year, choose=lambda rows: rows):
    published = Published(home)
    evidence = Evidence(templates()[table], published.releases, year)
    return [fill(Dossier(evidence, code)) for code in choose(published.load(table, year))[evidence.memo.key]]


def check_formulas(filled):
    """Returns the formulas that were worked out."""
    checked = set()
    for steps in filled:
        known = known_values(steps)
        for value in (value for step in steps for value in step.values):
            if value.way.formula and value.value is not None:
                formula = value.way.formula.en
                plus = (
                    {name: known[name] or 0 for name in ("AG011", "ES007")} if value.symbol == "IN004" else {}
                )
                try:
                    found = work_out(formula, known | plus)
                except TypeError:
                    pytest.fail(f"{value.symbol} = {formula} has a value, but a term of it has none")
                # Volumes that cancel out leave the noise of their own last digits.
                assert found == pytest.approx(fraction(value), rel=1e-9, abs=1e-9), (
                    f"{value.symbol} = {formula}"
                )
                checked.add(formula)
    return checked


def all_formulas(table):
    ways = (way for step in templates()[table].steps for line in step.lines for way in line.ways)
    return {way.formula.en for way in ways if way.formula}


def of_every_kind(rows):
    """A row for each reason and for each caveat."""
    codes = (rows["reasons"] + ";" + rows["flags"]).str.split(";").explode()
    ordered = rows.loc[codes.index].assign(code=codes.to_numpy())
    return ordered.drop_duplicates(["status", "code"]).drop_duplicates("municipality_code")


@pytest.fixture(scope="module")
def overridden(demo_home, tmp_path_factory):
    folder, published = tmp_path_factory.mktemp("overridden"), Published(demo_home)
    rows = published.load("economic_losses", 2022)
    codes = rows.loc[rows["status"] == "ok", "municipality_code"].tolist()[: len(OVERRIDES)]
    names = sorted({name for entry in OVERRIDES for name in entry})
    lines = [
        [code, *(entry.get(name, "") for name in names)] for code, entry in zip(codes, OVERRIDES, strict=True)
    ]
    text = "\n".join(",".join(map(str, line)) for line in [["place", *names], *lines])
    (folder / "overrides.csv").write_text(text, encoding="utf-8")
    towns = published.load("municipalities")
    settings = {"losses": {"overrides": folder / "overrides.csv"}}
    tables = cavalete.economic_losses(towns[towns["municipality_code"].isin(codes)], 2022, settings=settings)
    republish(published.releases[2022], folder / "home", tables)
    return folder / "home"


def test_every_formula_of_the_losses_holds(real_home, overridden):
    filled = memos(overridden, "economic_losses", 2022)
    for year in (1997, 2021, 2024):
        filled += memos(real_home, "economic_losses", year, of_every_kind)
    assert all_formulas("economic_losses") - check_formulas(filled) == set()


def test_the_optima_and_the_edges_are_where_the_memo_says(demo_home, overridden):
    filled = memos(demo_home, "economic_losses", 2022, lambda rows: rows[rows["status"] == "ok"].iloc[::10])
    for steps in filled + memos(overridden, "economic_losses", 2022):
        known = known_values(steps)

        def surplus(submetering, steps=steps, known=known):
            return chain(steps, known, ["R", "C_h", "S"], a=submetering - known["ℓ_inevit"])

        def cost(share, steps=steps, known=known):
            return chain(steps, known, ["C_p", "t", "Q_exp", "F_exp", "C_e", "C_c", "C"], **{"ℓ_opt": share})

        for mark, tolerance in (("inf5", 0.05), ("inf2", 0.025), ("sup2", 0.025), ("sup5", 0.05)):
            assert surplus(known[f"sub_{mark}"]) == pytest.approx((1 - tolerance) * known["S"])
            assert cost(known[f"ℓ_{mark}"]) == pytest.approx((1 + tolerance) * known["C"])
        shares = [known["ℓ_0"] + (0.95 - known["ℓ_0"]) * step / 20 for step in range(1, 21)]
        assert min(map(cost, [*shares, known["ℓ_opt"] * 0.999, known["ℓ_opt"] * 1.001])) > known["C"]
        shown = {value.column.name: value for step in steps for value in step.values}
        assert ("performance_class" in shown) == (shown["applicability"].value == "applies")
        if grade := shown.get("performance_class"):
            assert work_out(grade.way.note.en.partition(";")[0].replace("≤", "<="), known) is True


def test_every_formula_of_the_ranking_holds(real_home, demo_home, tmp_path):
    filled = memos(real_home, "ranking", 2021, lambda rows: rows.iloc[::4])
    published = Published(demo_home)
    towns = published.load("municipalities").drop(columns="G12A").query("year > 2020 and state == 'MG'")
    for number, (method, bounded) in enumerate((("rank_sum", True), ("scores", False))):
        changes = {
            "ranking": {"method": method, "min_coverage_pct": 0},
            "indicators": {"bound_shares": bounded},
        }
        tables = cavalete.ranking(towns, 2022, settings=changes) | {
            "municipalities": towns[towns["year"] == 2022]
        }
        settings = published.releases[2022].manifest["settings"] | {"indicators": changes["indicators"]}
        tables["municipality_basis"] = basis(towns, changes)
        republish(published.releases[2022], tmp_path / str(number), tables, settings=settings)
        filled += memos(tmp_path / str(number), "ranking", 2022)
    left = all_formulas("ranking") - check_formulas(filled)
    assert left <= {"AG001 / G12A", "ES001 / G12A", "AG021A", "ES009A"}


def basis(towns, changes):
    workspace = Workspace({"municipalities": towns}, [indicators.STAGE], Settings(**changes))
    return workspace.table("municipality_basis", 2022)


def test_a_rank_counts_the_higher_scores(real_home):
    scores = cavalete.load("ranking", 2021, home=real_home)["score"]
    for steps in memos(real_home, "ranking", 2021, lambda rows: rows.iloc[::25]):
        assert steps[-2].values[-1].value == 1 + (scores > known_values(steps)["N"]).sum()


def test_fator_x_follows_from_its_tables(real_home, demo_home):
    filled = memos(real_home, "fator_x", 2021, lambda rows: rows.iloc[::3]) + memos(
        demo_home, "fator_x", 2022
    )
    assert all_formulas("fator_x") - check_formulas(filled) <= {"X_O + X_Q", "X_O + X_H"}
    for steps in filled:
        known = known_values(steps)
        shown = {value.column.name: value.value for step in steps for value in step.values}
        rows = {listed.table: listed.rows for step in steps for listed in step.listings}
        if known["θ"]:
            check_dea(steps[1], rows["dea_variables"], known["θ"])
        scores = [row["score"] for row in rows["dea_scores"] if row["score"] is not None]
        combined = fmean(scores) if max(scores) - min(scores) > known["significant_span"] else scores[-1]
        assert shown["dea_score"] == pytest.approx(combined, abs=5e-7)
        assert known["ΔEE"] == known["delta_ee_pct"][known["g"] - 1] / 100
        if known["PTF"]:
            check_tornqvist(steps[3], known)
        assert known["ΔED"] == pytest.approx(
            fmean(row["tfp_change_pct"] for row in rows["fator_x_years"]) / 100
        )
        if "ICQ" in known:
            assert known["ICQ"] == pytest.approx(fmean(row["ratio"] for row in rows["fator_x_terms"]))


def fields_of(step, back):
    year = max(field.year for field in step.reported) - back
    return {field.column.name: field.value for field in step.reported if field.year == year}, year


def check_dea(step, variables, score):
    for row in variables:
        assert work_out(row["formula"], fields_of(step, 0)[0]) == pytest.approx(row["value"])
        reached = (
            score * row["value"] - row["slack"] if row["role"] == "input" else row["value"] + row["slack"]
        )
        assert row["target"] == pytest.approx(reached)


def check_tornqvist(step, known):
    """From the cells of two years to the two indices, with nothing taken from the tables but formulas."""
    (now, year), (last, _) = fields_of(step, 0), fields_of(step, 1)
    now, last = now | {"IPCA": 1}, last | {"IPCA": known["ipca"][str(year - 1)] / known["ipca"][str(year)]}
    terms = [first | second for first, second in zip(*(listed.rows for listed in step.listings), strict=True)]
    for role, symbol in (("input", "I_x"), ("output", "I_y")):
        side = [term for term in terms if term["role"] == role]
        totals = [sum(work_out(term["value_formula"], cells) for term in side) for cells in (last, now)]
        for term in side:
            share = fmean(
                work_out(term["value_formula"], c) / t for c, t in zip((last, now), totals, strict=True)
            )
            growth = work_out(term["quantity_formula"], now) / work_out(term["quantity_formula"], last)
            assert term["log_contribution"] == pytest.approx(share * math.log(growth))
        assert known[symbol] == pytest.approx(math.exp(sum(term["log_contribution"] for term in side)))


@pytest.mark.parametrize("table", ["indicators", "provider_indicators"])
def test_every_indicator_follows_from_its_printed_formula(real_home, table):
    rows = Published(real_home).load(table, 2021)
    rows = rows.loc[rows.count(axis=1).sort_values(ascending=False).index]
    checked = set()
    for steps in memos(real_home, table, 2021, lambda _: rows.loc[rows.notna().idxmax().unique()]):
        known = known_values(steps[:2])
        for value in (each for each in steps[2].values if each.value is not None):
            optional = value.way.note.en.partition(": ")[2].split(", ") if value.way.note else []
            zeros = {name: known.get(name) or 0 for name in optional}
            assert work_out(value.way.formula.en, known | zeros) == pytest.approx(fraction(value)), (
                value.symbol
            )
            checked.add(value.symbol)
    assert checked == set(rows.dropna(axis=1, how="all").filter(regex="^IN"))


def test_every_formula_of_productivity_holds(real_home):
    filled = memos(real_home, "productivity", 2021, lambda rows: rows.iloc[::5])
    other_settings = {"1 − θ_w", "1 − θ_a", "max(t_p; min_technical_change_pct)"}
    assert all_formulas("productivity") - check_formulas(filled) == other_settings
    assert {field.column.name for field in filled[0][1].reported} >= {"FN015", "AG002", "ES007"}


def test_every_formula_of_the_savings_holds(real_home):
    def of_each_split(rows):
        cut = rows.assign(real=rows["real_cut_l_conn_day"] > 0, meters=rows["meter_cut_l_conn_day"] > 0)
        return cut.groupby(["split_source", "real", "meters"]).head(2)

    checked = check_formulas(memos(real_home, "loss_savings", 2024, of_each_split))
    own_tariff = {"0.365 × N_ati × ΔH × T"}
    assert all_formulas("loss_savings") - all_formulas("economic_losses") - checked == own_tariff
