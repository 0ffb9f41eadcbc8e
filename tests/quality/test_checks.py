"""The checks on whole tables: the Great Expectations suites, and the one on the findings."""

import numpy as np
import pandas as pd
import pytest

from cavalete.expectations import gate, widespread
from cavalete.expectations.data_docs.rules import families
from cavalete.quality.check_settings import CheckSettings
from cavalete.quality.settings import QualitySettings
from tests.quality.towns import FIRST, SOUND, YEAR, assessed, table


def failures(*rows, findings=None, **settings):
    outcomes = gate.validate({"municipalities": table(*rows)}, findings, YEAR, CheckSettings(**settings))
    assert [outcome.check for outcome in outcomes] == [c for c in gate.CHECKS if c.table == "municipalities"]
    return {outcome.check.name: str(outcome.message) for outcome in outcomes if not outcome.passed}


@pytest.mark.parametrize(
    ("changes", "check", "expression"),
    [
        ({"AG006": 2.4e6}, "units", "1000 * AG006 / AG002"),
        ({"AG010": 1.5}, "units", "1000 * AG010 / AG002"),
        ({"FN002": 6e3}, "units", "FN002 / AG002"),
        ({"AG011": 1.65e6}, "units", "FN015 / (1000 * AG011)"),
        ({"AG001": 27}, "units", "AG001 / AG002"),
        ({"AG006": 1500, "AG010": 2400}, "columns", "AG010 / (AG006 + coalesce(AG018, 0))"),
        ({"AG002": 9800, "AG021": 9000}, "columns", "AG002 / AG021"),
        ({"FN010": 6.6e6, "FN015": 3e6}, "columns", "FN010 / FN015"),
    ],
)
def test_a_spoiled_column_fails_its_check(changes, check, expression):
    ((name, message),) = failures(*[SOUND | changes] * 10).items()
    assert name == f"municipalities_{check}"
    assert f"({expression}) is" in message
    assert "in 10 of 10 rows" in message


IN_M3 = SOUND | {"AG006": 2.4e6}


def test_doubtful_rows_stop_a_year_only_as_a_majority():
    assert failures(*[SOUND] * 6, *[IN_M3] * 6) == {}
    message = failures(*[SOUND] * 5, *[IN_M3] * 6, SOUND | {"AG006": 9e6})["municipalities_units"]
    assert f"in 7 of 12 rows (median 266,667; see {FIRST + 11}, {FIRST + 5}," in message


def test_zeros_gaps_and_a_handful_of_rows_stop_nothing():
    assert failures(*[IN_M3] * 9, *[SOUND | {"AG006": np.nan}] * 20) == {}
    assert failures(*[SOUND | {"FN002": 0}] * 20) == {}


def test_the_user_can_go_on_regardless():
    assert failures(*[IN_M3] * 10, max_failing_share=1) == {}


def test_a_wrong_total_fails_a_check_that_does_not_block():
    findings = pd.DataFrame(
        {"rule": "checksum_mismatch", "table": ["municipalities", "providers"], "file": ["a.csv", "b.csv"]}
    ).assign(field="AG006")
    message = failures(SOUND, findings=findings)["municipalities_totals"]
    assert "in a.csv the total is not the sum of the rows for AG006." in message
    assert "b.csv" not in message
    assert {check.name for check in gate.CHECKS if not check.blocking} == {
        "municipalities_totals",
        "providers_totals",
    }


def failed_on_findings(made, **settings):
    outcomes = widespread.outcomes(made.findings, made.grades, made.rules, YEAR, QualitySettings(**settings))
    assert [outcome.check for outcome in outcomes] == list(widespread.CHECKS)
    return {outcome.check.name: outcome.message for outcome in outcomes if not outcome.passed}


@pytest.mark.parametrize(("spoiled", "sound", "passed"), [(10, 100, False), (9, 20, True), (10, 190, True)])
def test_one_state_in_the_wrong_unit_is_a_warning(spoiled, sound, passed):
    failed = failed_on_findings(assessed(*[IN_M3 | {"state": "PA"}] * spoiled, *[SOUND] * sound))
    assert (failed == {}) == passed
    for check in () if passed else ("errors_are_rare", "rules_unit"):
        assert "`scale_water_supply` fails in 10 of 110 municipalities (most in PA)" in failed[check].en
        assert "falha em 10 de 110 municípios" in failed[check].pt
    assert not {"rules_identity", "rules_copy", "rules_user"} & set(failed)


@pytest.mark.parametrize("flagged", [10, 11])
def test_a_family_of_warnings_fails_past_its_own_share_and_its_suite_agrees(flagged):
    mine = {"rules": {"mine": {"must": "AG005 < 150"}}}
    made = assessed(*[SOUND | {"AG005": 151}] * flagged, *[SOUND | {"AG005": 149}] * (20 - flagged), **mine)
    assert set(failed_on_findings(made)) == ({"rules_user"} if flagged > 10 else set())
    assert failed_on_findings(made, max_warning_share=0.6) == {}
    *_, family = families(made.findings, made.grades, made.rules, YEAR, QualitySettings())
    (result,) = family.results["municipalities"].results
    assert (result.success, result.result["unexpected_count"]) == (family.outcome.passed, flagged)
