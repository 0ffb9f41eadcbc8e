import numpy as np
import pandas as pd
import pytest

from cavalete.consolidation import corrections
from cavalete.consolidation.corrections_file import Correction
from cavalete.consolidation.findings import gather
from cavalete.expectations.assessment import YearTables, assess
from cavalete.expectations.messages import number
from cavalete.expectations.rules import rules
from cavalete.quality.settings import QualitySettings
from tests.quality.towns import FIRST, YEAR, assessed, table


@pytest.mark.parametrize(
    ("value", "english", "portuguese"),
    [
        (1234567.891, "1,234,567.89", "1.234.567,89"),
        (-9000.0, "-9,000", "-9.000"),
        (0.0000643, "0.0000643", "0,0000643"),
        (-0.0, "0", "0"),
        (np.nan, "not reported", "não informado"),
    ],
)
def test_number(value, english, portuguese):
    assert (number(value, "en"), number(value, "pt")) == (english, portuguese)


def test_a_finding_gives_its_numbers_in_both_languages():
    town = {"name": "Vila Seca", "state": "MG", "AG006": 1000.0, "AG010": 1200.5, "AG018": 0.0}
    assert assessed(town).findings.drop(columns="provider_code").to_dict("records") == [
        {
            "grain": "municipalities",
            "municipality_code": FIRST,
            "name": "Vila Seca",
            "state": "MG",
            "rule": "consumed_within_supplied",
            "severity": "error",
            "field": "AG010",
            "fields": "AG010;AG006;AG018",
            "value": 1200.5,
            "expected": 1000,
            "message": "More water was consumed than produced and imported: 1,200.50 thousand m³, above the "
            "limit of 1,000 thousand m³. Water consumed (AG010): 1,200.50 thousand m³; Water produced "
            "(AG006): 1,000 thousand m³; Treated water imported (AG018): 0 thousand m³.",
            "message_pt": "Consumiu-se mais água do que a produzida e importada: 1.200,50 mil m³, acima do "
            "limite de 1.000 mil m³. Água consumida (AG010): 1.200,50 mil m³; Água produzida (AG006): "
            "1.000 mil m³; Água tratada importada (AG018): 0 mil m³.",
        }
    ]


def test_a_figure_taken_as_zero_is_said_to_be_missing():
    (message,) = assessed({"AG006": 1000.0, "AG010": 100.0}).findings["message"]
    assert message.endswith("imported (AG018): not reported; Service water (AG024): not reported.")


FROM_FILES = {
    "source_conflict": "AG006 is 1,200 in new.csv, row 7, which prevails, and 900.50 in old.csv, row 1234.",
    "duplicate_rows": "row 7 of new.csv is one of 1,200 versions, and was set aside.",
    "checksum_mismatch": "in new.csv the rows of AG006 add up to 1,200, and the total says 900.50.",
}
FROM_CORRECTIONS = {
    "stale_correction": "`Letter 1` was not applied, since AG006 is 1,200 instead of 900.50.",
    "unmatched_correction": "`Letter 2` sets AG006 to 5, and was not applied.",
}


def test_a_correction_that_was_not_applied_is_named_by_its_reason():
    now = {"municipalities": table({"AG006": 1200.0})}
    declared = [
        Correction("municipalities", FIRST, "AG006", 5, 900.5, "Letter 1"),
        Correction("municipalities", FIRST + 1, "AG006", 5, None, "Letter 2"),
    ]
    found = gather([corrections.findings(corrections.apply(now, declared))])
    made = assess(YearTables(YEAR, now, source_findings=found), QualitySettings())
    assert made.findings.set_index("rule")["message"].str.partition(": ")[2].to_dict() == FROM_CORRECTIONS


def test_findings_on_the_files_are_worded_and_lower_the_grade():
    assert set(FROM_FILES | FROM_CORRECTIONS) == {
        rule.id for rule in rules(QualitySettings()) if rule.kind == "source"
    }
    found = pd.DataFrame({"rule": list(FROM_FILES), "municipality_code": [FIRST, None, None]}).assign(
        table="municipalities",
        field="AG006",
        value=1200,
        other_value=900.5,
        file="new.csv",
        row=7,
        other_file="old.csv",
        other_row=1234,
    )
    tables = YearTables(YEAR, {"municipalities": table({"AG006": 1200.0})}, source_findings=gather([found]))
    made = assess(tables, QualitySettings())
    said = made.findings.set_index("rule")["message"].str.partition(": ")[2]
    assert said.to_dict() == FROM_FILES
    assert made.grades["AG006_grade"].tolist() == ["C"]
