"""The consistency rules as Great Expectations suites, one for each family and table."""

from dataclasses import dataclass
from typing import Any

import great_expectations as gx
import pandas as pd

from cavalete.checks import CheckOutcome
from cavalete.expectations import suites, widespread
from cavalete.expectations.gate import KEYS
from cavalete.expectations.widespread import Flagged
from cavalete.quality.settings import QualitySettings


@dataclass(frozen=True)
class Family:
    """`rules` are its rows of `quality_rules`, the most broken first. `results` are its suites', by table."""

    kind: str
    outcome: CheckOutcome
    rules: pd.DataFrame
    results: dict[str, Any]


def families(
    findings: pd.DataFrame, grades: pd.DataFrame, rules: pd.DataFrame, year: int, settings: QualitySettings
) -> list[Family]:
    found = widespread.flagged(findings, grades, rules, settings)
    outcomes = {
        each.check.name: each for each in widespread.outcomes(findings, grades, rules, year, settings)
    }
    made = []
    for kind, check in widespread.FAMILIES.items():
        own = rules[rules["kind"] == kind].sort_values("rows_flagged", ascending=False, kind="stable")
        results = {
            grain: _validate(f"{grain}_{check.name}", broken, findings, grades)
            for grain in KEYS
            if (broken := [each for each in found if (each.kind, each.grain) == (kind, grain)])
        }
        if len(own):
            made.append(Family(kind, outcomes[check.name], own, results))
    return made


def _validate(name: str, broken: list[Flagged], findings: pd.DataFrame, grades: pd.DataFrame) -> Any:
    """A column for each rule says of every row of the table whether it keeps the rule."""
    grain = broken[0].grain
    codes, own = grades.loc[grades["grain"] == grain, KEYS[grain]], findings[findings["grain"] == grain]
    frame = pd.DataFrame(
        {
            each.rule: codes.isin(own.loc[own["rule"] == each.rule, KEYS[grain]]).map(
                {True: "broken", False: "kept"}
            )
            for each in broken
        }
    )
    expectations = [
        # Half a row keeps the limit clear of rounding.
        gx.expectations.ExpectColumnValuesToBeInSet(
            column=each.rule,
            value_set=["kept"],
            mostly=max(0, round(1 - (each.allowed + 0.5) / each.rows, 6)),
        )
        for each in broken
    ]
    return suites.validate(name, expectations, frame)
