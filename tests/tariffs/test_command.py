"""`cavalete tariff`, as a user runs it."""

import json
import shutil
from xml.etree import ElementTree

import pytest

from cavalete.store.files import hash_folder
from tests.tariffs.cases import ARSAE, ARSESP, DESIGN, EXAMPLES, PASSOS, edited


def test_it_prints_and_writes_the_same_bytes_from_anywhere(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = cli("tariff", EXAMPLES / "passos-2011.toml", "--lang", "pt")
    assert "Reposicionamento tarifário, RT" in printed.stdout
    assert "R$ 13.936.992" in printed.stdout
    data = cli("tariff", shutil.copy(EXAMPLES / "passos-2011.toml", tmp_path), "--json", "--out", "again")
    assert round(json.loads(data.stdout)["results"]["rt_pct"], 2) == 0.89
    assert data.stdout == (tmp_path / "again" / "report.json").read_text(encoding="utf-8")
    files = hash_folder(tmp_path / "passos-2011-report")
    assert files == hash_folder(tmp_path / "again")
    kinds = (("note", "docx"), ("memo", "html"), ("workbook", "xlsx"), ("sensitivity", "svg"))
    assert set(files) == {
        "report.json",
        *(f"{name}.{language}.{suffix}" for name, suffix in kinds for language in ("en", "pt")),
    }
    memo = (tmp_path / "again" / "memo.pt.html").read_text(encoding="utf-8")
    assert all(text in memo for text in ("Memória de cálculo", "0,89%", "<svg", "taxes.fees_brl", "25.861"))


def test_users_text_stays_text_in_the_memo_and_the_chart(cli, tmp_path):
    path = edited(
        tmp_path,
        PASSOS,
        ("SAAE de Passos, 2011", "<b>A & B</b>"),
        ("staff = ", '"<i>R$ x_ R$\\u0001</i>" = '),
    )
    assert cli("tariff", path, "--out", tmp_path).exit_code == 0
    memo = (tmp_path / "memo.en.html").read_text(encoding="utf-8")
    assert "<b>" not in memo
    assert "<i>" not in memo
    assert "<i>R$ x_ R$ </i>" in "".join(
        ElementTree.parse(tmp_path / "sensitivity.en.svg").getroot().itertext()
    )


def test_notes_say_what_an_analyst_should_know(cli, tmp_path):
    changes = (
        ("year = 1.8", "year = 4"),
        ("max_debt_base_pct = 60", "max_debt_base_pct = 30"),
        ("min_ffo_interest = 2.5", ""),
        ("debt_pct = 47", "debt_pct = 0.47"),
        ("income_growth_pct = 1.5", "income_growth_pct = [1.5, 1.5, 1.5, -95, 0]"),  # 10% more is below -100
    )
    printed = cli(
        "tariff",
        edited(tmp_path, ARSESP, *changes, ("[bad_debt]", "[bad_debt]\nstable_months = 10")),
        "--no-files",
    ).stdout
    for note in (
        "Illustrative",
        "at its cap",
        "asset base is outside its limit in 2013-2016",
        "no limit for: FFO",
        "still falls",
        "`wacc.debt_pct` is 0.47, and is usually from 1 to 100. If it means 47",
    ):
        assert note in printed


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (
            PASSOS,
            '"arsae-mg"',
            '"arsae"',
            "`method` is 'arsae', which is not a method. Did you mean `arsae-mg`?",
        ),
        (PASSOS, "bad_debt_pct = 1", "", "`bad_debt_pct` is missing"),
        (PASSOS, "bad_debt_pct = 1", "bad_debt = 1", "unknown key `bad_debt`. Did you mean `bad_debt_pct`?"),
        (PASSOS, "bad_debt_pct = 1", "bad_debt_pct = nan", "`bad_debt_pct` is nan"),
        (PASSOS, "bad_debt_pct = 1", "bad_debt_pct = true", "`bad_debt_pct` is True"),
        (PASSOS, "bad_debt_pct = 1", "bad_debt_pct = 99", "`bad_debt_pct` take all revenue"),
        (PASSOS, "bad_debt_pct = 1", "bad_debt_pct = 1,5", "line 7"),
        (PASSOS, "bad_debt_pct = 1", 'bad_debt_pct = "TODO"', "still say TODO: `bad_debt_pct`"),
        (
            PASSOS,
            "bad_debt_pct = 1",
            'bad_debt_pct = "pipeline"',
            "`bad_debt_pct` cannot come from the pipeline",
        ),
        (PASSOS, "63_873", '"63.873"', "`parcela_a.fuel.cost_brl` is '63.873'"),
        (PASSOS, "63_873", "-1", "`parcela_a.fuel.cost_brl` is -1"),
        (PASSOS, "index_pct = 2.34", "", "`parcela_a.fuel`: give exactly one of `index_pct`, `supplier`"),
        (PASSOS, "current_pct = 27.7", "current_pct = 100", "`losses.current_pct` is 100"),
        (PASSOS, "A4 = 92.2", "A4 = 0.922", "`weights_pct` add up to 8.722"),
        (PASSOS, "[0, 0, 60, 62]", "[60, 62]", "`bod_removal_pct` has 2 values and needs 4"),
        (PASSOS, "2011-09-01", "2009-09-01", "`tariffs_start` must be"),
        (PASSOS, "[8_398_631", "[1e-310", "`productivity.history.costs_brl` is too extreme"),
        (PASSOS, "8_676_062", "800_676_062", "`capital.financial_balance_brl`"),
        (PASSOS, "[15, 30, 60,", "[30, 15, 60,", "`new_tariffs.residential`: `limits_m3` must rise"),
        (PASSOS, 'beyond = "residential"', 'beyond = "social"', "`new_tariffs.social.beyond` names `social`"),
        (PASSOS, "fixed_sewer_brl = 3.00", "", "`fixed_sewer_brl` is missing"),
        (ARSAE, ", fuel = -6", "", "`adjustments[1].parcela_a_index_pct.fuel` is missing"),
        (ARSAE, "601_000, ", "", "`spent_brl.energy` has 11 values and needs 12"),
        (ARSAE, '"histogram.csv"', '"absent.csv"', "`histogram` is 'absent.csv': cannot read"),
        (ARSAE, "target_pct = 28", 'target_pct = "pipeline"', "`pipeline` is missing"),
        (ARSESP, "[160_000_000, 175", "[175", "`asset_base.capex_brl` has 3 values and needs 4"),
        (ARSESP, "growth_pct = 0.5", "", "`demand.categories.public`: `water_m3` needs 3 years"),
        (ARSESP, "energy.extra_brl", "energy.extra", "Did you mean `opex.energy.extra_brl`?"),
        (
            ARSESP,
            "opex.energy.extra_brl = [0, 0, 16_000_000, 18_000_000]",
            "wacc.debt_pct = 100",
            "wacc.debt_pct",
        ),
        (ARSESP, "year = 2014", "year = 2020", "year` is 2020, outside the cycle"),
        (ARSESP, "10.7, 6.3]", "10.7]", "`outturn.ipca_pct` has 3 values and needs 4"),
        (
            DESIGN,
            "max_increase_pct = 25",
            "max_increase_pct = 5",
            "the required revenue; `design.max_increase_pct`",
        ),
        (DESIGN, "affordability.social", "affordability.poor", "`design.affordability` names `poor`"),
    ],
)
def test_a_bad_case_names_its_key(cli, tmp_path, name, old, new, message):
    result = cli("tariff", edited(tmp_path, name, (old, new)), "--out", tmp_path / "out")
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"{name}.toml: " in result.stderr
    assert message in result.stderr
    assert not (tmp_path / "out").exists()


def test_a_case_that_does_not_exist(cli, tmp_path):
    result = cli("tariff", tmp_path / "absent.toml")
    assert result.exit_code == 2
    assert "absent.toml: cannot be read" in result.stderr
