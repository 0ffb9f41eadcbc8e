"""`cavalete losses`, as a user runs it."""

import json

import pytest

from cavalete.losses.files.system import study_file
from tests.losses.reference import TOWN


@pytest.mark.parametrize(
    ("name", "language", "phrases"),
    [
        ("municipio-a", "en", ["2.90", "6.90", "26.92", "Add: mains_km"]),
        ("municipio-b", "pt", ["15,13", "162.983.998", "l/lig./dia", "Informe: state | meter_cost_brl"]),
        ("afua", "en", ["8.60", "6.83", "Most worth measuring"]),
        ("vila-exemplo", "pt", ["Classe 5 de 5", "-8,96", "Balanço hídrico", "Limite legal", "Over 30 m³"]),
    ],
)
def test_the_report(cli, examples, name, language, phrases):
    result = cli("losses", examples / f"{name}.toml", "--lang", language)
    assert (result.exit_code, result.stderr) == (0, "")
    assert [phrase for phrase in phrases if phrase not in result.stdout] == []
    assert not {"nan", "None", "inf"} & set(result.stdout.split())


def test_json_is_strict_and_the_report_says_that_capacity_is_assumed(cli, system_file):
    path = system_file(TOWN)
    found = json.loads(cli("losses", path, "--json").stdout, parse_constant=pytest.fail)
    assert found["economic_losses"]["capacity_assumed"] is True
    assert found["economic_losses"]["flags"] == "capacity_assumed;continuity_unknown;metering_unknown"
    assert found["origins"]["gad"] == "assumed"
    assert found["settings"]["uncertainty"]["draws"] == found["loss_uncertainty"]["draws"] == 200
    assert found["loss_inputs"]["inspection_cost_brl"] is None
    assert "GAD is taken as 0.5" in cli("losses", path).stdout


def test_the_plot_marks_the_optimum_the_plateaus_and_today_and_repeats_exactly(cli, system_file, tmp_path):
    path = system_file(TOWN | {"name": r"R$ <b> $\frac"})
    for name in ("first.svg", "second.svg"):
        found = json.loads(cli("losses", path, "--json", "--plot", tmp_path / name).stdout)
    drawn = (tmp_path / "first.svg").read_text(encoding="utf-8")
    assert drawn == (tmp_path / "second.svg").read_text(encoding="utf-8")
    for kind in ("apparent", "real"):
        assert f"Optimum: {found['economic_losses'][f'{kind}_optimal_l_conn_day']:.2f}" in drawn
        assert f"Today: {found['loss_savings'][f'current_{kind}_l_conn_day']:.2f}" in drawn
    assert drawn.count("2.5% plateau") == 2
    assert r"R$ &lt;b&gt; $\frac" in drawn


@pytest.mark.parametrize(
    ("keys", "caveat"),
    [
        ({"connections": 20.000}, "check the units"),
        ({"background_leakage_m3_km_day": 60}, "below the leakage that the model takes as unavoidable"),
    ],
)
def test_the_report_warns_of_figures_that_cannot_all_be_true(cli, system_file, keys, caveat):
    assert caveat in " ".join(cli("losses", system_file(TOWN | keys)).stdout.split())


def test_a_plot_takes_its_format_from_its_name(cli, examples, tmp_path):
    cli("losses", examples / "municipio-a.toml", "--plot", tmp_path / "a.PNG")
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")
    assert ".png, .svg or .pdf" in cli("losses", examples / "municipio-a.toml", "--plot", "a.doc").stderr


@pytest.mark.parametrize(
    ("keys", "more", "message"),
    [
        ({"tariff_brl_m3": -1}, "", "`tariff_brl_m3` is -1: it must be above 0 and at most 10000 R$/m³"),
        ({"submetering_pct": 120}, "", "`submetering_pct` is 120: it must be from 0 to 60"),
        ({"connections": "20.000"}, "", "`connections` is '20.000': it must be a number without quotes"),
        ({}, "gad = nan", "`gad` is nan: it must be above 0"),
        ({"gad": "high"}, "", "or one of <1, >>1, ND"),
        ({"tarif_brl_m3": 1}, "", "Did you mean `tariff_brl_m3`?"),
        ({"gad": 1, "capacity_m3_day": 9}, "", "`gad` and `capacity_m3_day` are two ways"),
        ({"gad": 1}, "[[producing_systems]]\ngad = 2", "`producing_systems` and `gad` are two ways"),
        ({"capacity_ratio": 1}, "[[producing_systems]]\ngad = 2", "`producing_systems` and `capacity_ratio`"),
        (
            {},
            "[[producing_systems]]\ngad = 2\ngad_weight = 1\n[[producing_systems]]\ngad = 1",
            "for all or for none",
        ),
        ({"supplied_m3_year": 1e6}, "", "`supplied_m3_year` is 1000000: it must be at least"),
        (
            {"current_l_conn_day": 900},
            "",
            "`current_l_conn_day` is 900: it must be within 10% of the 452.055",
        ),
        ({"total_connections": 5}, "", "`connections` is 20000: it must be at most `total_connections`"),
        ({"state": "XX", "year": 2020}, "", "`state` is 'XX': it must be one of AC"),
        ({"state": "MG"}, "", "`year` is missing"),
        ({"state": "MG", "year": 2150}, "", "Add `price_factor`"),
        (
            {},
            "[margins_pct]\nmains_km = [5, 200]",
            "`margins_pct.mains_km`: it must be a percentage from 0 to 90",
        ),
        ({}, "[[mains]]\nlength_km = 0\nage_years = 3", "`mains[1].length_km` is 0: it must be above 0"),
        (
            {"expansion_k_brl": None, "expansion_b": None},
            "[[expansion_works]]\ncapacity_m3_day = 5\ncost_brl = 9",
            "works of two sizes or more",
        ),
        ({"meter_study": "absent.csv"}, "", "`meter_study` is 'absent.csv': cannot read"),
        ({"tariff_brl_m3": None, "mains_km": None}, "", "gives no economic level"),
    ],
)
def test_impossible_input_names_the_key_and_its_range(cli, system_file, keys, more, message):
    result = cli("losses", system_file(TOWN | keys, more))
    assert (result.exit_code, result.stdout) == (2, "")
    assert "system.toml" in result.stderr
    assert message in result.stderr


def report_of(cli, path):
    return " ".join(cli("losses", path).stdout.split())


def test_the_report_gives_no_verdict_where_the_model_does_not_apply(cli, system_file):
    facts = ["Class 5 of 5", "Economic life of a meter", "The proposed target is", "Net saving", "of class"]
    sound = report_of(cli, system_file(TOWN))
    unmetered = report_of(cli, system_file(TOWN | {"metered_connections_pct": 20}))
    assert [fact for fact in facts if fact not in sound or fact in unmetered] == []
    assert "Fit meters" in unmetered
    assert "times today's supply" in sound


def test_the_report_says_why_the_model_does_not_close_on_the_balance_and_the_remedy_closes_it(
    cli, system_file
):
    keys = TOWN | {"reported_real_pct": 92}
    remedy = report_of(cli, system_file(keys)).partition("With `submetering_pct = ")[2].partition("`")[0]
    closed = report_of(cli, system_file(keys | {"submetering_pct": float(remedy)}))
    assert "The balance closes" in closed
    assert "does not close" not in closed


def test_capacity_in_litres_a_second_is_the_same_capacity(system_file):
    def inputs(keys, more=""):
        return study_file(system_file(TOWN | keys, more)).row("loss_inputs")

    plants = "[[producing_systems]]\ncapacity_l_s = 100\n[[producing_systems]]\ncapacity_l_s = 150"
    assert (
        inputs({"capacity_l_s": 250})
        == inputs({}, plants)
        == pytest.approx(inputs({"capacity_m3_day": 21_600}))
    )
    works = "[[expansion_works]]\ncapacity_l_s = 1\ncost_brl = 86_400\n"
    works += "[[expansion_works]]\ncapacity_m3_day = 10\n"
    fitted = inputs({"expansion_k_brl": None, "expansion_b": None}, works + "cost_brl = 10_000")
    assert (fitted["expansion_k_brl"], fitted["expansion_b"]) == pytest.approx((1000, 1))


def test_a_file_gives_its_own_dated_limits(cli, system_file):
    limits = "[legal]\nlimit_l_conn_day = { 2026 = 280, 2030 = 140 }"
    row = study_file(system_file(TOWN | {"year": 2024}, limits)).row("economic_losses")
    names = ("proposed_target_l_conn_day", "proposed_target_year", "legal_schedule", "above_legal_limit")
    assert [row[name] for name in names] == [140, 2030, "own", None]
    assert "`year` is missing" in cli("losses", system_file(TOWN, limits)).stderr
    assert "from 1995 to 2200" in cli("losses", system_file(TOWN, "[legal]\nlimit_pct = { 26 = 30 }")).stderr
