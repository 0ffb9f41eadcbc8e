"""Great Expectations' Data Docs for one year, as a single page that opens with no network.

The stock page loads its styles and scripts from the web, so only its sections are used, in a page of our own.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import great_expectations as gx
import jinja2
import pandas as pd
from great_expectations.render.renderer import ValidationResultsPageRenderer
from great_expectations.render.view import DefaultJinjaSectionView

from cavalete.documents.language import Language
from cavalete.documents.text import Text, as_text
from cavalete.expectations import suites
from cavalete.expectations.data_docs.rules import families
from cavalete.expectations.gate import KEYS, TABLE_NAMES, Probe
from cavalete.expectations.messages import number
from cavalete.quality.check_settings import CheckSettings
from cavalete.quality.settings import QualitySettings
from cavalete.quality.tables import KINDS, QUALITY_FINDINGS, QUALITY_GRADES, QUALITY_RULES

RULE_TABLES = (QUALITY_FINDINGS.name, QUALITY_GRADES.name, QUALITY_RULES.name)
FARTHEST_SHOWN = 5
FINDINGS_SHOWN = 100
_WORDS = {
    "synthetic": Text("(synthetic data)"),
    "about": Text(
        "The suites of Great Expectations {version} that judge each table as a whole, and then the "
        "consistency rules, by family, with the rows that break them."
    ),
    "no_rules": Text("The rules were not applied: the year is stopped, or has not been run."),
    "check": Text("Check"),
    "expects": Text("Expects"),
    "result": Text("Result"),
    "untested": Text("Too few rows or fields to test"),
    "passed": Text("Passed"),
    "stopped": Text("Failed: the year is stopped"),
    "warned": Text("Failed: a warning"),
    "ratio": Text("Ratio"),
    "rows": Text("Rows"),
    "outside": Text("Out of range"),
    "farthest": Text("The farthest out"),
    "totals": Text("The suite counts the totals that differ from the sum of their rows, one to a row."),
    "rule": Text("Rule"),
    "severity": Text("Severity"),
    "tested": Text("Rows tested"),
    "flagged": Text("Rows flagged"),
    "findings": Text("Findings: {count:,}"),
    "more": Text("These are the first {count}. For all of them:"),
    "suite": Text("The suite's results on the {table}"),
    "error": Text("error"),
    "warning": Text("warning"),
    "info": Text("note"),
}


def render(
    tables: Mapping[str, pd.DataFrame],
    year: int,
    checks: CheckSettings,
    quality: QualitySettings,
    language: Language,
    *,
    synthetic: bool = False,
) -> str:
    """Run the year's suites again and return their results as HTML. `tables` may lack `RULE_TABLES`."""
    gates = [
        {
            "outcome": suites.outcome(validation, year),
            "sections": _sections(validation.result),
            "probes": [_probe(probe, validation, tables, language) for probe in validation.gate.probes],
        }
        for validation in suites.run(tables, tables.get("source_findings"), checks)
    ]
    ruled = []
    if QUALITY_RULES.name in tables:
        findings, grades, rules = (tables[name] for name in RULE_TABLES)
        by_rule = dict(list(findings.groupby("rule")))
        ruled = [
            {
                "title": KINDS[family.kind],
                "outcome": family.outcome,
                "rules": [
                    _rule(rule, by_rule.get(rule["rule"]), language)
                    for rule in family.rules.to_dict("records")
                ],
                "suites": {TABLE_NAMES[grain]: _sections(result) for grain, result in family.results.items()},
            }
            for family in families(findings, grades, rules, year, quality)
        ]
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    return environment.from_string(Path(__file__).with_name("page.html").read_text(encoding="utf-8")).render(
        year=year,
        language=language,
        synthetic=synthetic,
        version=gx.__version__,
        gates=gates,
        families=ruled,
        say=lambda words: as_text(words)[language],
        word=lambda name, **values: _WORDS[name].format(**values)[language],
        count=lambda value: "" if pd.isna(value) else number(float(value), language),
    )


def _sections(result: Any) -> list[str]:
    """As Great Expectations words them, which is in English."""
    if result is None:
        return []
    view = DefaultJinjaSectionView()
    # The first section is an overview that holds the time and links to pages that are not written.
    sections = ValidationResultsPageRenderer().render(result).to_json_dict()["sections"][1:]
    return [view.render({"section": section, "section_loop": {"index": 1}}) for section in sections]


def _probe(
    probe: Probe, validation: suites.Validation, tables: Mapping[str, pd.DataFrame], language: Language
) -> dict[str, Any]:
    values = validation.frame[probe.name]
    missed = suites.outside(probe, values)
    label = "name" if validation.table == "municipalities" else "acronym"
    names = tables[validation.table].set_index(KEYS[validation.table]).reindex(columns=[label])[label]
    shown = missed.head(FARTHEST_SHOWN)
    figures = (number(value, language) for value in shown)
    farthest = list(
        zip(shown.index, names.reindex(shown.index).astype("str").fillna(""), figures, strict=True)
    )
    return {"probe": probe, "tested": values.count(), "missed": len(missed), "farthest": farthest}


def _rule(rule: Mapping[Any, Any], findings: pd.DataFrame | None, language: Language) -> dict[str, Any]:
    suffix = "_pt" if language == "pt" else ""
    rows = []
    if findings is not None:
        first = findings.head(FINDINGS_SHOWN)
        codes = first["municipality_code"].fillna(first["provider_code"]).astype("str")
        words = (
            first.assign(code=codes)[["code", "name", "state", f"message{suffix}"]].astype("str").fillna("")
        )
        rows = list(words.itertuples(index=False))
    test = "" if pd.isna(rule["test"]) else rule["test"]
    found = 0 if findings is None else len(findings)
    return {**rule, "title": rule[f"title{suffix}"], "test": test, "found": found, "rows": rows}
