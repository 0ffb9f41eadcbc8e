"""One year's findings, grades and rule counts, from its tables."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from cavalete.expectations.counterparts import comparable_last_year, town_sums
from cavalete.expectations.gate import KEYS
from cavalete.expectations.grading import grade
from cavalete.expectations.messages import rule_messages, source_message
from cavalete.expectations.outcomes import RuleOutcome, apply_rules
from cavalete.expectations.rows import TableRows
from cavalete.expectations.rules import Rule, rules
from cavalete.quality.settings import QualitySettings
from cavalete.quality.tables import QUALITY_FINDINGS, SEVERITIES

_CODES = dict.fromkeys(KEYS.values(), "Int64")


@dataclass(frozen=True)
class YearTables:
    """The tables that a year has, each under "providers" or "municipalities"."""

    year: int
    now: Mapping[str, pd.DataFrame]
    last: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    recomputed: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    source_findings: pd.DataFrame | None = None
    redefined: Collection[str] = ()


@dataclass(frozen=True)
class Assessment:
    findings: pd.DataFrame
    grades: pd.DataFrame
    rules: pd.DataFrame


def assess(tables: YearTables, settings: QualitySettings) -> Assessment:
    """Apply every rule in force. The tables are only read."""
    in_force = rules(settings)
    of_sources = _source_findings(tables.source_findings, in_force)
    findings, grades, identities = [of_sources], [], []
    tested: Counter[str] = Counter()
    for grain in sorted(tables.now):
        table, others = tables.now[grain].set_index(KEYS[grain]), counterparts(tables, grain, in_force)
        rows = TableRows(table, others, settings.peer_groups, settings.min_peers, tables.year)
        outcomes = list(apply_rules(in_force, rows, grain))
        found = _rule_findings(outcomes, rows, grain, tables.year)
        findings.append(found)
        identities.append(_identity(rows.table, grain))
        about_rows = pd.concat([of_sources[of_sources["grain"] == grain], found])
        graded = grade(rows, outcomes, about_rows, settings.key_fields)
        grades.append(pd.concat([identities[-1], graded], axis=1))
        tested += _rows_tested(outcomes)
    every = _arranged(pd.concat(findings), identities)
    return Assessment(every, pd.concat(grades, ignore_index=True), _rule_counts(in_force, tested, every))


def counterparts(tables: YearTables, grain: str, in_force: Sequence[Rule]) -> dict[str, pd.DataFrame]:
    """All that the rules compare a grain's rows against, indexed by code."""
    key = KEYS[grain]
    now = tables.now[grain].set_index(key)
    found = {}
    if grain in tables.last:
        found["last"] = comparable_last_year(now, tables.last[grain].set_index(key), tables.redefined)
    if grain in tables.recomputed:
        found["recomputed"] = tables.recomputed[grain].set_index(key)
    if grain == "providers" and "municipalities" in tables.now:
        summed = {
            term.field
            for rule in in_force
            for test in rule.tests
            for expression in test.expressions.values()
            for term in expression.terms()
            if term.source.endswith("towns")
        }
        found |= town_sums(now, tables.now["municipalities"], sorted(summed))
    return found


def _identity(table: pd.DataFrame, grain: str) -> pd.DataFrame:
    known = table.reindex(columns=["name", "provider_name", "acronym", "state"]).astype("str")
    # A provider's `name` is that of the town where it has its seat.
    name = known["name"] if grain == "municipalities" else known["provider_name"].fillna(known["acronym"])
    columns = {"grain": grain, **dict.fromkeys(_CODES), KEYS[grain]: table.index}
    return pd.DataFrame({**columns, "name": name, "state": known["state"]}, index=table.index).astype(_CODES)


def _rule_findings(outcomes: Sequence[RuleOutcome], rows: TableRows, grain: str, year: int) -> pd.DataFrame:
    codes = rows.table.index.to_numpy("int64")
    records = [
        (code, outcome.rule.id, outcome.rule.severity, ";".join(outcome.test.fields), *rest)
        for outcome in outcomes
        if outcome.failed.any()
        for code, *rest in zip(
            codes[outcome.failed].tolist(),
            outcome.value[outcome.failed].tolist(),
            outcome.expected[outcome.failed].tolist(),
            rule_messages(outcome, rows, year, "en"),
            rule_messages(outcome, rows, year, "pt"),
            strict=True,
        )
    ]
    columns = [KEYS[grain], "rule", "severity", "fields", "value", "expected", "message", "message_pt"]
    return _typed(pd.DataFrame(records, columns=columns).assign(grain=grain))


def _source_findings(found: pd.DataFrame | None, in_force: Sequence[Rule]) -> pd.DataFrame:
    if found is None or found.empty:
        return _typed(pd.DataFrame())
    by_id = {rule.id: rule for rule in in_force}
    found = found[found["rule"].isin(by_id)]
    records = found.to_dict("records")
    return _typed(
        found.rename(columns={"table": "grain", "field": "fields", "other_value": "expected"}).assign(
            severity=[by_id[record["rule"]].severity for record in records],
            message=[source_message(by_id[record["rule"]], record, "en") for record in records],
            message_pt=[source_message(by_id[record["rule"]], record, "pt") for record in records],
        )
    )


def _typed(findings: pd.DataFrame) -> pd.DataFrame:
    texts = dict.fromkeys(("grain", "rule", "severity", "fields", "message", "message_pt"), "str")
    types = _CODES | texts | {"value": "float64", "expected": "float64"}
    return findings.reindex(columns=list(types)).astype(types)


def _arranged(findings: pd.DataFrame, identities: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Named, and in order: the files' findings, then each row's, the gravest first."""
    findings = findings.reset_index(drop=True)
    names = pd.DataFrame(index=findings.index, columns=["name", "state"], dtype="str")
    for identity in identities:
        key = str(identity.index.name)
        mine = findings[key].notna() & (findings["grain"].map(KEYS) == key)
        names.loc[mine] = identity.reindex(findings.loc[mine, key])[names.columns].to_numpy()
    findings = findings.join(names).assign(
        field=findings["fields"].str.replace(";.*", "", regex=True),
        gravity=pd.Index(SEVERITIES).get_indexer(pd.Index(findings["severity"])),
    )
    order = ["grain", "municipality_code", "provider_code", "gravity", "rule", "fields", "message"]
    ordered = findings.sort_values(order, na_position="first", ignore_index=True)
    return ordered[[column.name for column in QUALITY_FINDINGS.columns]]


def _rows_tested(outcomes: Sequence[RuleOutcome]) -> Counter[str]:
    masks: dict[str, np.ndarray] = {}
    for outcome in outcomes:
        masks[outcome.rule.id] = masks.get(outcome.rule.id, False) | outcome.tested
    return Counter({id: int(mask.sum()) for id, mask in masks.items()})


def _rule_counts(in_force: Sequence[Rule], tested: Counter[str], findings: pd.DataFrame) -> pd.DataFrame:
    flagged = findings.drop_duplicates(["grain", *_CODES, "rule"])["rule"].value_counts().to_dict()
    counts = pd.DataFrame(
        [
            (
                *(rule.id, rule.kind, rule.severity, rule.title.en, rule.title.pt),
                *((rule.statement, tested[rule.id]) if rule.tests else (None, None)),
                flagged.get(rule.id, 0),
            )
            for rule in in_force
        ],
        columns=["rule", "kind", "severity", "title", "title_pt", "test", "rows_tested", "rows_flagged"],
    )
    return counts.astype({"rows_tested": "Int64", "rows_flagged": "Int64"})
