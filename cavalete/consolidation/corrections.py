"""Applies a year's corrections to its tables, and records what became of each."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from cavalete.consolidation.corrections_file import Correction
from cavalete.consolidation.municipalities import is_local
from cavalete.documents.text import Text
from cavalete.sources import catalogue
from cavalete.sql import indicators

KEYS = {"providers": "provider_code", "municipalities": "municipality_code"}
RULES = {"stale": "stale_correction", "unmatched": "unmatched_correction"}

# SNIS prints two decimals, and so does whoever copies a figure from it.
SAME_FIGURE = 0.005
FAR = 300  # times the old figure: nearer to a slip of a thousand than to an audit


@dataclass(frozen=True)
class Outcome:
    """A row of the table `corrections`."""

    table: str
    code: int
    field: str
    status: str
    origin: str
    old_value: float
    new_value: float
    expected_value: float
    reason: str
    withdrawn_indicators: str | None = None


def apply(tables: Mapping[str, pd.DataFrame], corrections: Sequence[Correction]) -> pd.DataFrame:
    """Correct `providers` and `municipalities` in place, and return the table `corrections`."""
    outcomes: dict[tuple[str, int, str], Outcome] = {}
    for correction in corrections:
        if outcome := _correct(tables, correction):
            outcomes[correction.cell] = outcome

    declared = set(outcomes)
    for outcome in [outcomes[cell] for cell in sorted(declared)]:
        for passed in _passed_to_town(tables, outcome):
            cell = passed.table, passed.code, passed.field
            if cell in declared:
                continue
            passed = _write(tables[passed.table], passed)
            if earlier := outcomes.get(cell):  # another of the town's providers was corrected too
                passed = replace(
                    earlier, new_value=passed.new_value, reason=f"{earlier.reason} | {passed.reason}"
                )
            outcomes[cell] = passed
    table = pd.DataFrame(list(outcomes.values()), columns=list(Outcome.__annotations__))
    numbers = dict.fromkeys(["old_value", "new_value", "expected_value"], "float64")
    return table.astype({**dict.fromkeys(table.columns, "str"), "code": "Int64", **numbers})


def _correct(tables: Mapping[str, pd.DataFrame], correction: Correction) -> Outcome | None:
    table, code, field = correction.cell
    value, expected = (math.nan if v is None else v for v in (correction.value, correction.expected))
    row = _row(tables, table, code)
    found = math.nan if row is None else float(row.get(field, math.nan))
    # Without a restated figure, the means take last year's data, which were corrected already.
    if correction.carried and (not found > 0 or _same(found, value)):
        return None
    origin = "last_year" if correction.carried else "declared"
    outcome = Outcome(table, code, field, "applied", origin, found, value, expected, correction.reason)
    if row is None:
        return replace(outcome, status="unmatched")
    if correction.expected is not None and not _same(found, expected):
        return replace(outcome, status="stale")
    return _write(tables[table], outcome)


def _passed_to_town(tables: Mapping[str, pd.DataFrame], outcome: Outcome) -> Iterator[Outcome]:
    """A local provider's figure is its town's, or a term of it."""
    if outcome.table != "providers" or outcome.status != "applied":
        return
    provider = tables["providers"][tables["providers"]["provider_code"] == outcome.code]
    seat = int(provider["municipality_code"].fillna(outcome.code // 100).iloc[0])
    town = _row(tables, "municipalities", seat)
    if not is_local(provider).all() or town is None or str(outcome.code) not in str(town["providers"]):
        return
    found = float(town.get(outcome.field, math.nan))
    if town["providers"] == str(outcome.code) or math.isnan(found):
        value = outcome.new_value
    elif catalogue.fields()[outcome.field].aggregation == "sum":
        before, after = (0 if math.isnan(v) else v for v in (outcome.old_value, outcome.new_value))
        value = round(found - before + after, 6)
    else:
        return
    yield Outcome(
        "municipalities",
        seat,
        outcome.field,
        "applied",
        "local_provider",
        found,
        value,
        math.nan,
        outcome.reason,
    )


def _write(table: pd.DataFrame, outcome: Outcome) -> Outcome:
    """Set the cell, and empty the published indicators that were computed from its old value.

    Methods fall back on a published indicator where last year is unknown, which would undo the correction.
    """
    at = table[KEYS[outcome.table]] == outcome.code
    table.loc[at, outcome.field] = outcome.new_value
    if outcome.old_value == outcome.new_value:
        return outcome
    outdated = [
        code
        for code, formula in indicators.formulas().items()
        if outcome.field in (*formula.fields, *(f"{field}A" for field in formula.averaged))
        and code in table
        and table.loc[at, code].notna().any()
    ]
    table.loc[at, outdated] = math.nan
    return replace(outcome, withdrawn_indicators=";".join(outdated) or None)


def _row(tables: Mapping[str, pd.DataFrame], table: str, code: int) -> pd.Series | None:
    if table not in tables:
        return None
    rows = tables[table][tables[table][KEYS[table]] == code]
    return rows.iloc[0] if len(rows) else None


def _same(found: float, figure: float) -> bool:
    return math.isclose(found, figure, rel_tol=1e-12, abs_tol=SAME_FIGURE)


def findings(outcomes: pd.DataFrame) -> pd.DataFrame:
    """The corrections that were not applied, as rows of `source_findings`."""
    rows = outcomes[outcomes["status"] != "applied"]
    return rows[["table", "field"]].assign(
        **{key: rows["code"].where(rows["table"] == table) for table, key in KEYS.items()},
        rule=rows["status"].map(RULES),
        value=rows["old_value"].where(rows["status"] == "stale", rows["new_value"]),
        other_value=rows["expected_value"],
        detail=rows["reason"],
    )


def notes(outcomes: pd.DataFrame, most: int = 10) -> list[Text]:
    """How many corrections were applied, which look like slips, and why the first few others were not."""
    applied = outcomes["status"] == "applied"
    counted = Text("{count:,} cell(s) corrected; see the table `corrections`.")
    remarks = [counted.format(count=int(applied.sum()))] if applied.any() else []
    # Who states the figure to replace has seen how far it is from theirs.
    unguarded = applied & (outcomes["origin"] == "declared") & outcomes["expected_value"].isna()
    times = (outcomes["new_value"] / outcomes["old_value"]).where(
        lambda ratio: ratio.between(0, math.inf, "neither")
    )
    far = Text(
        "WARNING: the correction to {field} of {code} turns {old_value:.15g} into {new_value:.15g}. Check "
        "its unit and its thousands marks; if it is right, state the old figure under `expected`."
    )
    for row in outcomes[unguarded & ((times > FAR) | (times < 1 / FAR))].head(most).to_dict("records"):
        remarks.append(far.format(**{str(column): cell for column, cell in row.items()}))
    remarks += map(_not_applied, outcomes[~applied].head(most).to_dict("records"))
    if (more := int((~applied).sum()) - most) > 0:
        rest = Text("WARNING: {count:,} more correction(s) were not applied; see the table `corrections`.")
        remarks.append(rest.format(count=more))
    return remarks


def _not_applied(row: Mapping[Hashable, Any]) -> Text:
    cell = {"field": row["field"], "code": row["code"]}
    if row["status"] == "unmatched":
        return Text(
            "WARNING: the correction to {field} of {code} was not applied: `{table}` has no such code this "
            "year."
        ).format(table=row["table"], **cell)
    remedy = Text("Check it against the new figure, then update `expected` or remove the row.")
    if row["origin"] == "last_year":
        remedy = Text("It was carried from last year; to replace this figure too, add a row for {field}.")
    held = Text("nothing") if math.isnan(row["old_value"]) else Text.number(row["old_value"])
    return Text(
        "WARNING: the correction to {field} of {code} is stale and was not applied: it expects "
        "{expected:.15g}, but the data hold {held}. {remedy}"
    ).format(expected=row["expected_value"], held=held, remedy=remedy.format(**cell), **cell)
