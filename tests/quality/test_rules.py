"""Every built-in rule passes a sound town, and fails one that was spoiled for it."""

import numpy as np
import pytest

from cavalete.expectations import swaps
from cavalete.expectations.assessment import YearTables, assess
from cavalete.expectations.rules import rules
from cavalete.quality.settings import QualitySettings
from tests.quality.towns import FIRST, LAST, SOUND, YEAR, table

RULES = rules(QualitySettings())

SPOILED = {
    "direct_revenue_sum": {"FN007": 5e5},
    "total_revenue_sum": {"FN004": 0},
    "operating_expenses_sum": {"FN021": 0},
    "total_expenses_sum": {"FN022": 5e5},
    "debt_charges_sum": {"FN036": 0},
    "debt_service_sum": {"FN034": 0},
    "investment_by_use": {"FN025": 0},
    "investment_by_origin": {"FN031": 0},
    "municipal_investment_sum": {"FN041": 0},
    "state_investment_sum": {"FN051": 0},
    "balance_sheet_sum": {"BL003": 0},
    "consumed_within_supplied": {"AG010": 2_600},
    "consumed_within_produced": {"AG010": 2_600, "AG018": np.nan},
    "imports_repeat_production": {"AG018": 2_300},
    "losses_not_negative": {"AG024": 1_100},
    "reported_losses_sum": {"GTA1218": 900},
    "losses_too_low": {"AG010": 2_450},
    "losses_too_high": {"AG006": 12_000},
    "exported_within_consumed": {"AG019": 1_600},
    "metered_within_consumed": {"AG008": 1_600},
    "treated_within_produced": {"AG015": 1_800},
    "macrometered_within_supplied": {"AG012": 2_600},
    "fluoridated_within_supplied": {"AG027": 2_600},
    "service_water_share": {"AG024": 800},
    "billed_against_consumed": {"AG011": 400},
    "sewage_treated_within_collected": {"ES006": 900},
    "sewage_treated_too_little": {"ES006": 0.7},
    "sewage_against_water": {"ES005": 3_100},
    "imported_sewage_treated": {"ES014": 13},
    "exported_sewage_treated": {"ES015": 11},
    "water_connections_active": {"AG021": 8_999},
    "water_connections_metered": {"AG004": 9_001},
    "water_connections_units": {"AG003": 8_999},
    "metered_connections_units": {"AG014": 8_400},
    "water_units_residential": {"AG013": 10_001},
    "water_units_metered": {"AG014": 10_001},
    "water_units_residential_metered": {"AG022": 9_300},
    "residential_volume": {"AG020": 1_450},
    "water_population_urban": {"AG026": 27_001},
    "water_population_resident": {"AG001": 34_000},
    "sewer_connections_active": {"ES009": 5_999},
    "sewer_connections_units": {"ES003": 5_999},
    "sewer_units_residential": {"ES008": 6_801},
    "sewer_population_urban": {"ES026": 18_001},
    "sewer_population_resident": {"ES001": 34_000},
    "urban_population": {"POP_URB": 30_001},
    "samples_out_of_standard": {"QD007": 501},
    "expense_within_total": {"FN010": 7e6},
    "expense_within_grand_total": {"FN017": 6e6},
    "revenue_within_total": {"FN002": 1e7},
    "current_assets": {"BL001": 30_000},
    "negative_value": {"AG005": -150},
    "negative_depreciation": {"FN019": -1},
    "zero_in_working_system": {"AG005": 0},
    "consumption_per_person": {"AG010": 250},
    "people_per_water_unit": {"AG001": 7_000},
    "people_per_sewer_unit": {"ES001": 5_000},
    "units_per_connection": {"AG003": 50_000},
    "units_per_metered_connection": {"AG004": 1_000},
    "inactive_connections": {"AG021": 30_000},
    "network_per_connection": {"AG005": 15},
    "mean_tariff": {"FN002": 6e7},
    "cost_per_employee": {"FN026": 2},
    "energy_price": {"AG028": 15, "ES028": 2},
    "water_energy_price": {"GFI2004": 9e3},
    "energy_per_volume": {"AG028": 25_000},
    "energy_per_sewage": {"ES028": 9_000},
    "collected_against_billed": {"FN006": 8.9e5},
    "sewer_beyond_water": {"ES002": 14_000},
    "scale_water_volume": {"AG011": 1_650_000},
    "scale_water_supply": {"AG006": 2_400_000},
    "scale_sewage_volume": {"ES007": 1},
    "scale_population": {"AG001": 27},
    "scale_connections": {"AG002": 9},
    "scale_sewer_connections": {"ES003": 6.8e6},
    "scale_metered_connections": {"AG004": 8.5},
    "scale_network": {"AG005": 150_000},
    "scale_revenue": {"FN003": 3e9},
    "scale_water_revenue": {"FN002": 6e3},
    "scale_expenses": {"FN015": 6.6e3},
    "scale_expense_item": {"FN011": 3e8},
    "scale_investment": {"FN033": 1.3e9},
    "scale_staff": {"FN026": 40_000},
    "scale_collections": {"FN006": 8.9e3},
    "scale_balance_sheet": {"BL002": 3e7},
    "scale_residents": {"POP_TOT": 30},
    "scale_urban_population": {"POP_TOT": 3e7},
    "thousandfold_since_last_year": {"FN011": 300},
    "jump_population": {"ES001": 8_000},
    "jump_connections": {"AG021": 20_000},
    "jump_network": {"ES004": 200},
    "jump_volume": {"AG006": 5_000},
    "jump_revenue": {"FN006": 3e6},
    "jump_expenses": {"FN010": 1e6},
    "jump_town_costs": {"FN015": 3.3e6},
    "jump_staff_or_assets": {"FN026": 200},
    "jump_variable_item": {"FN020": 5e3},
    "jump_irregular_item": {"AG024": 0.1},
    "dropped_to_zero": {"FN003": 0},
    "swapped_since_last_year": {"FN011": 1.1e6, "FN013": 3e5},
    "swapped_fields": {"AG005": 40, "FN026": 150},
    "copied_volume": {"AG006": LAST["AG006"]},
    "copied_money": {"FN013": LAST["FN013"]},
    "copied_register": {field: LAST[field] for field in ("AG002", "AG003", "AG021")},
    "collected_equals_billed": {"FN006": 9.3e6},
    "restated_water": {"AG002A": 8_000},
    "restated_sewer": {"ES002A": 5_000},
    "restated_finance": {"FN026A": 30},
    "indicator_differs": {"IN049": 41},
    "averaged_indicator_differs": {"IN051": 310},
    "peers_production": {"AG006": 9_000},
    "peers_consumption": {"AG010": 400},
    "peers_network": {"AG005": 600},
    "peers_tariff": {"FN002": 1e6},
    "peers_expenses": {"FN015": 3e7},
    "peers_staff": {"FN026": 200},
    "peers_sewage": {"ES005": 200},
}
SPOILED_PROVIDERS = {"jump_provider_costs": {"FN015": 12.5e6}, "jump_other_costs": {"FN015": 5e6}}
# These need a second grain or files, and have their tests in test_comparisons.py and test_messages.py.
ELSEWHERE = ("towns", "source")


@pytest.fixture(scope="module")
def assessment():
    """The sound town, then one spoiled town per rule, then peers within a tenth of the sound one."""
    rng = np.random.default_rng(0)
    varied = ("AG005", "AG006", "AG010", "ES005", "FN002", "FN015", "FN026")
    peers = [SOUND | {field: SOUND[field] * rng.uniform(0.9, 1.1) for field in varied} for _ in range(300)]
    rows = [SOUND, *(SOUND | changes for changes in SPOILED.values()), *peers]
    tables = YearTables(
        YEAR,
        now={"municipalities": table(*rows)},
        last={"municipalities": table(*[LAST] * len(rows))},
        recomputed={"municipalities": table(*[SOUND] * len(rows))},
    )
    return assess(tables, QualitySettings(peer_groups=1))


def test_every_rule_has_its_case():
    assert {rule.id for rule in RULES if rule.kind not in ELSEWHERE} == {*SPOILED, *SPOILED_PROVIDERS}


@pytest.mark.parametrize("rule", SPOILED_PROVIDERS)
def test_a_rule_for_providers_finds_what_was_spoiled_for_it(rule):
    large = {"AG002": 60_000}
    now = table(SOUND | large, SOUND | large | SPOILED_PROVIDERS[rule], key="provider_code")
    last = table(LAST | large, LAST | large, key="provider_code")
    findings = assess(YearTables(YEAR, {"providers": now}, {"providers": last}), QualitySettings()).findings
    assert findings.loc[findings["rule"] == rule, "provider_code"].tolist() == [FIRST + 1]


def test_the_sound_town_breaks_no_rule(assessment):
    assert assessment.findings.query(f"municipality_code == {FIRST}")["message"].tolist() == []
    assert assessment.grades.loc[0, "grade"] == "A"


@pytest.mark.parametrize(("position", "rule"), list(enumerate(SPOILED, start=1)))
def test_a_rule_finds_what_was_spoiled_for_it(assessment, position, rule):
    findings = assessment.findings
    mine = findings[(findings["municipality_code"] == FIRST + position) & (findings["rule"] == rule)]
    assert len(mine) >= 1
    assert all(any(map(str.isdigit, message.partition(": ")[2])) for message in mine["message_pt"])


def test_every_rule_is_declared_in_both_languages_with_a_severity():
    assert len(RULES) >= 50
    assert [rule.id for rule in RULES if not rule.declared.severity or rule.title.en == rule.title.pt] == []


def test_the_rule_on_swaps_covers_every_field_that_has_odds():
    assert next(rule for rule in RULES if rule.id == "swapped_fields").declared.each == swaps.FIELDS
