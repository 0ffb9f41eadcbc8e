"""Cases that take figures from a home, drafts from SNIS, and cases as Dagster assets."""

import json
import re
import shutil
import subprocess
import sys
import tomllib

import pytest

from cavalete.assets.tariffs import products
from cavalete.errors import InputError
from cavalete.store.home import Home
from cavalete.store.reading import load
from cavalete.tariffs.files.case import load_case
from cavalete.tariffs.run import review
from tests.tariffs.cases import ARSAE, ARSESP, DESIGN, PASSOS, edited

SABESP, CAESB, SAAE_PASSOS, PASSOS_TOWN = 35503000, 53001000, 31479011, 314790
MALMQUIST = ("opex_gain_pct_year = 1.8", 'opex_gain_pct_year = "pipeline"')


def linked(folder, name, change, year=2021, **whose):
    keys = ", ".join(f"{key} = {value}" for key, value in {"year": year, **whose}.items())
    return edited(folder, name, change, ("illustrative = true", f"pipeline = {{ {keys} }}"))


def row(home, table, **key):
    [(column, code)] = key.items()
    return load(home, table, 2021).set_index(column).loc[code]


def test_x_from_the_malmquist_study(real_home, tmp_path):
    report = review(linked(tmp_path, ARSESP, MALMQUIST, provider_code=CAESB), real_home)
    published = row(real_home, "productivity", provider_code=CAESB)
    assert report.frame("fator_x").loc["opex_gain_pct_year", "value"] == published["opex_gain_pct"] > 0
    assert report.results["x_pct"] > 0
    assert f"catch-up, {published['catch_up_pct']:.2f}%. The change measured was lower" in report.notes[0].en
    assert [source["name"] for source in report.sources] == [f"{ARSESP}.toml", "productivity 2021"]


def test_adasas_x_keeps_its_sign_for_arsesp_and_reverses_it_for_arsae(real_home, tmp_path):
    published = row(real_home, "fator_x", provider_code=SABESP)
    cap = linked(tmp_path, ARSESP, ("opex_gain_pct_year = 1.8", 'x_pct = "pipeline"'), provider_code=SABESP)
    cost = linked(
        tmp_path, ARSAE, ("quality =", 'productivity.fp_pct = "pipeline"\nquality ='), provider_code=SABESP
    )
    assert load_case(cap, real_home).case.efficiency.x_pct == published["x_pct"] != 0
    assert load_case(cost, real_home).case.productivity.fp_pct == -published["x_o_pct"]


def test_loss_target_from_the_economic_level(real_home, tmp_path):
    change = ("target_pct = 28", 'target_pct = "pipeline"')
    towns = load(real_home, "economic_losses", 2021).set_index("ibge_code")
    towns = towns[towns["target_l_conn_day"] < towns["current_l_conn_day"]]

    def taken(applicability):
        levels = towns[towns["applicability"] == applicability].iloc[0]
        return levels, load_case(linked(tmp_path, ARSESP, change, municipality_code=levels.name), real_home)

    _, unsuited = taken("few_meters")
    assert unsuited.case.losses.target_pct == pytest.approx(32)
    assert "does not apply to 1 of them" in unsuited.notes[0].en
    levels, loaded = taken("applies")
    assert f"grade {levels['input_grade']}" in loaded.notes[0].en
    target = loaded.case.losses.target_pct
    kept = levels["target_l_conn_day"] / levels["current_l_conn_day"]
    assert target / (100 - target) == pytest.approx(kept * 32 / 68)  # lost over consumed
    company = load_case(linked(tmp_path, ARSESP, change, provider_code=SABESP), real_home)
    assert 0 < company.case.losses.target_pct < 32
    assert re.search(r"in 3\d\d of 3\d\d municipalities", company.notes[0].en)


def test_peers_are_towns_of_the_same_state_and_size(real_home, tmp_path):
    change = ("target_pct = 28, target_years = 6", 'peers_l_conn_day = "pipeline"')
    losses = load_case(linked(tmp_path, ARSAE, change, municipality_code=PASSOS_TOWN), real_home).case.losses
    assert losses.current_l_conn_day == row(real_home, "indicators", municipality_code=PASSOS_TOWN)["IN051"]
    names = {name.split(" (")[0] for name in losses.peers_l_conn_day}
    assert {"Varginha", "Lavras", "Araxá", "Ituiutaba"} <= names  # as in the note's Table 2
    assert not {"Passos", "Belo Horizonte", "Franca"} & names


@pytest.mark.parametrize(
    ("whose", "message"),
    [
        ({"provider_code": 1}, "no row for `pipeline.provider_code` 1"),
        ({}, "`pipeline.provider_code` is missing"),
        ({"year": 1990}, "not published for 1990"),
    ],
)
def test_what_the_pipeline_lacks_is_named(real_home, tmp_path, whose, message):
    with pytest.raises(
        InputError, match=f"`efficiency.opex_gain_pct_year` cannot come from the pipeline: .*{message}"
    ):
        review(linked(tmp_path, ARSESP, MALMQUIST, **whose), real_home)


def completed(draft):
    """A draft with a plausible figure for each TODO."""
    guesses = {
        "tariffs_start": "2022-09-01",
        "unlevered_beta": "0.8",
        "target_pct": '"pipeline"',
        "appraised_brl": "5e10",
    }
    lines = (
        line.replace('"TODO"', guesses.get(line.partition(" =")[0], "5")) for line in draft.splitlines()[1:]
    )
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("provider", "code", "method"), [("passos", SAAE_PASSOS, "arsae-mg"), ("Sabesp", SABESP, "arsesp")]
)
def test_a_draft_runs_once_it_is_completed(cli, real_home, tmp_path, provider, code, method):
    draft = cli("tariff-draft", provider, "--method", method, "--year", 2021, "--home", real_home).stdout
    reported, path = row(real_home, "providers", provider_code=code), tmp_path / "case.toml"
    path.write_text(draft, encoding="utf-8")
    with pytest.raises(InputError, match="still say TODO"):
        review(path, real_home)
    path.write_text(completed(draft), encoding="utf-8")
    report = review(path, real_home)
    if method == "arsesp":
        base_year = report.frame("demand")["2021"]
        assert base_year["billable_m3"] == pytest.approx(
            1000 * (reported["AG011"] + reported["ES007"]), rel=1e-3
        )
        assert report.frame("opex").loc["produced_m3", "2021"] == pytest.approx(
            1000 * (reported["AG006"] + reported["AG018"]), rel=1e-3
        )
    else:
        costs = (
            report.frame("required_revenue")["reference_brl"]
            .filter(regex="^(parcela_a|operating_costs)")
            .sum()
        )
        assert costs == pytest.approx(reported["FN015"] - reported["FN021"], abs=5)


def test_the_draft_of_passos_in_2010_has_the_notes_own_figures(cli, real_home):
    draft = tomllib.loads(cli("tariff-draft", SAAE_PASSOS, "--year", 2010, "--home", real_home).stdout)
    assert draft["operating_costs"]["staff"]["cost_brl"] == 3_836_812
    metered = [6_403_509, 6_931_099, 6_512_918, 6_878_271]
    assert draft["productivity"]["history"]["water_m3"] == pytest.approx(metered, abs=100)
    assert draft["losses"]["peers_l_conn_day"] == "pipeline"


@pytest.mark.parametrize(
    ("provider", "message"),
    [("SAAE", "providers match `SAAE`. Give its code"), ("sabsep", "Did you mean `SABESP`?")],
)
def test_a_provider_that_cannot_be_told(cli, real_home, provider, message):
    result = cli("tariff-draft", provider, "--year", 2021, "--home", real_home)
    assert result.exit_code == 2
    assert message in result.stderr


def test_any_file_name_gives_its_own_valid_asset(tmp_path):
    home = Home.create(tmp_path)
    for name in ("São João 2021.TOML", "a-b.toml", "a_b.toml", "日本.toml", ".hidden.toml"):
        edited(home.cases, PASSOS, saved_as=name)
    found = products(home)
    assert len({each.name for each in found}) == len({each.folder for each in found}) == 4
    assert all(re.fullmatch(r"tariff_[a-z0-9_]+", each.name) for each in found)
    assert "tariffs/sao-joao-2021" in [each.folder for each in found]


def test_a_case_depends_on_its_histogram_and_on_just_the_tables_it_reads(real_home, tmp_path):
    home = Home.create(tmp_path)
    edited(home.cases, DESIGN)
    linked(home.cases, ARSESP, MALMQUIST, provider_code=SABESP)

    def ingredients():
        return [each.ingredients(None) for each in products(home)]

    cap, design = ingredients()
    shutil.copytree(
        real_home / "releases" / "2021",
        home.releases / "2021",
        ignore=shutil.ignore_patterns("*.csv", "*.parquet", "*.xlsx"),
    )
    assert [now == before for now, before in zip(ingredients(), (cap, design), strict=True)] == [False, True]
    assert list(ingredients()[0]["tables"]) == ["productivity"]
    (home.cases / "histogram.csv").write_text("changed", encoding="utf-8")
    assert ingredients()[1] != design
    check = (
        "import sys; from cavalete.assets.tariffs import Home, products;"
        "[each.ingredients(None) for each in products(Home.open(sys.argv[1]))];"
        "sys.exit('numpy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", check, home.root], check=True)


def test_a_bad_case_fails_alone_and_a_changed_one_runs_again(cli, tmp_path):
    edited(tmp_path / "cases", PASSOS)
    bad = edited(tmp_path / "cases", PASSOS, ("bad_debt_pct = 1", "bad_debt_pct = -1"), saved_as="bad.toml")
    (tmp_path / "cavalete.toml").write_text("site.enabled = false", encoding="utf-8")
    result = cli("run", "--home", tmp_path, "--jobs", 1)
    assert result.exit_code == 2
    assert "bad.toml: `bad_debt_pct` is -1" in result.stderr
    good = tmp_path / "tariffs" / PASSOS / "report.json"
    written = good.stat().st_mtime_ns
    edited(bad.parent, PASSOS, ("bad_debt_pct = 1", "bad_debt_pct = 2"), saved_as=bad.name)
    assert cli("run", "--home", tmp_path, "--jobs", 1).exit_code == 0
    assert good.stat().st_mtime_ns == written
    assert json.loads((tmp_path / "tariffs" / "bad" / "report.json").read_bytes())["results"]["rt_pct"] > 1.8
