"""X_Q and X_H, and the regulator's file."""

from importlib.resources import files

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cavalete.assets import dea_scores, fator_x, tfp
from cavalete.errors import InputError
from cavalete.fatorx.model.regulator import Indicator, Losses, loss_factor, quality_factor
from cavalete.fatorx.settings import QUALITY_INDICATORS, FatorXSettings
from tests.benchmarking.stages import CODES, Memory, sector

EXAMPLE = (files("cavalete.examples") / "regulator-2021.toml").read_text(encoding="utf-8")
PEERS = [*CODES[1:], 53001000]


def x_q(settings=None, **values):
    quality = {code: Indicator(value=values.get(code, 100), target=100) for code in QUALITY_INDICATORS}
    return quality_factor(quality, FatorXSettings(**settings or {})).pct


def with_file(folder, text, encoding="utf-8"):
    (folder / "figures.toml").write_text(text, encoding=encoding)
    providers = {year: sector(year, 0.2, PEERS) for year in (2020, 2021)}
    return Memory.of(providers, folder, fator_x={"peers": PEERS, "regulator_files": {2021: "figures.toml"}})


@pytest.mark.parametrize("position", range(1, 14))
def test_the_second_third_and_tenth_indicators_are_inverted(position):
    ratio = 2 if position in (2, 3, 10) else 0.5
    assert x_q(**{list(QUALITY_INDICATORS)[position - 1]: 50}) == pytest.approx((1 - ratio) / 13)


def test_use_of_capacity_above_its_limit_earns_nothing_unless_asked():
    assert x_q(PSI3001=126, PSI3002=113) == 0
    assert x_q({"reward_above_limit": True}, PSI3001=126, PSI3002=113) == pytest.approx(-0.03)


def test_the_cap():
    assert x_q(AQS1012=1) == x_q(AQS1012=0) == -0.5
    assert x_q(**{code: 10 for code, way in QUALITY_INDICATORS.items() if way != "lower"}) == 0.5


@given(st.floats(1, 50), st.floats(1, 50), st.floats(0.5, 2))
def test_losses_on_the_path_of_the_plan_are_neutral(apparent, real, stage):
    targets = {"final_apparent_target": apparent, "final_real_target": real}
    losses = Losses(
        apparent=stage * apparent, real=stage * real, total_target=stage * (apparent + real), **targets
    )
    assert loss_factor(losses).pct == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_example_completes_x_for_its_company_alone(tmp_path, encoding):
    memory = (
        with_file(tmp_path, EXAMPLE, encoding)
        .run(dea_scores, 2020, 2021)
        .run(tfp, 2020, 2021)
        .run(fator_x, 2021)
    )
    table = memory.table("fator_x")
    own, others = table.iloc[-1], table[:-1]
    # The 13 ratios add up to 11.7. The target of 30 splits into 12 and 18, and 12.6/12 + 21.6/18 = 2.25.
    assert own[["icq", "x_q_pct", "x_h_pct"]].tolist() == pytest.approx([0.9, 0.1, 0.25])
    assert own["x_pct"] == pytest.approx(own["delta_ee_pct"] + 25 + 0.35)
    assert table["x_partial"].tolist() == [True] * 15 + [False]
    assert others[["x_q_pct", "x_h_pct"]].isna().all(axis=None)
    assert (others["x_pct"] == others["x_o_pct"]).all()
    assert len(memory.table("fator_x_terms")) == 15


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("year = 2021", "year = 2020", "`year` is 2020, but the settings give this file for 2021"),
        ("53001000", "53001", "provider 53001: is not in the peer group"),
        ("AQS1012", "AQS1021", "Did you mean `AQS1012`"),
        ("SRI3002 =", "# SRI3002 =", "the ICQ lacks SRI3002"),
        ("99.0, target = 100.0", "99.0, target = 0", "the target of `AAS1001` is zero"),
        ("value = 99.0", "value = -1", r"quality.AAS1001.value` is -1"),
        ("value = 99.0", 'value = "99,0"', "valid number"),
        ("total_target =", "totl_target =", "Did you mean `total_target`"),
        ("[[company]]\n", "[[company]]\nprovider_code = 53001000\n[[company]]\n", "appears twice"),
    ],
)
def test_a_bad_file_is_refused_with_the_settings(tmp_path, old, new, message):
    settings = with_file(tmp_path, EXAMPLE.replace(old, new)).settings
    with pytest.raises(InputError, match=f"^figures.toml.*{message}"):
        fator_x.STAGE.check_settings(settings)


def test_the_file_of_one_year_is_no_part_of_another(tmp_path):
    settings = with_file(tmp_path, EXAMPLE).settings.fator_x
    assert settings.for_year(2020) == FatorXSettings(peers=PEERS) != settings.for_year(2021)
