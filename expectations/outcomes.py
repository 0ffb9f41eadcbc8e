"""Applies the rules to the rows of a table."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cavalete.evaluation import Array, evaluate
from cavalete.expectations.rows import TableRows
from cavalete.expectations.rules import Rule, Test

Mask = NDArray[np.bool_]

# Binary floats cannot hold most decimals, so sums that are equal on paper differ by about this share.
_FLOAT_NOISE = 1e-12


@dataclass(frozen=True)
class RuleOutcome:
    """One test on every row. `expected` is the limit that a failed row missed; `must` has neither number."""

    rule: Rule
    test: Test
    tested: Mask
    failed: Mask
    value: Array
    expected: Array


def apply_rules(rules: Iterable[Rule], rows: TableRows, grain: str) -> Iterator[RuleOutcome]:
    """The outcome of each test that at least one row could take."""
    for rule in rules:
        if rule.declared.grain in (None, grain):
            for test in rule.tests:
                if (outcome := _apply(rule, test, rows)).tested.any():
                    yield outcome


def _apply(rule: Rule, test: Test, rows: TableRows) -> RuleOutcome:
    results = {key: evaluate(expression, rows) for key, expression in test.expressions.items()}
    picked = np.abs(results["when"]) > 0 if "when" in results else np.ones(len(rows), dtype=bool)
    nothing = np.full(len(rows), np.nan)
    if "must" in results:
        tested = picked & ~np.isnan(results["must"])
        return RuleOutcome(rule, test, tested, tested & (results["must"] == 0), nothing, nothing)

    value = np.where(picked, results["value"], np.nan)
    low, high = results.get("at_least", nothing), results.get("at_most", nothing)
    if "equals" in results:
        low, high = np.fmax(low, results["equals"]), np.fmin(high, results["equals"])
    if rule.declared.peer_deviations:
        peer_low, peer_high = rows.peer_range(value, rule.declared.peer_deviations)
        low, high = np.fmax(low, peer_low), np.fmin(high, peer_high)

    def slack(limit: Array) -> Array:
        share = (rule.declared.tolerance_pct or 0) / 100 + _FLOAT_NOISE
        return (rule.declared.tolerance or 0) + share * np.abs(limit)

    never = np.zeros(len(rows), dtype=bool)
    below = never if low is nothing else value < low - slack(low)
    above = never if high is nothing else value > high + slack(high)
    tested = ~np.isnan(value) & ~(np.isnan(low) & np.isnan(high))
    return RuleOutcome(rule, test, tested, below | above, value, np.where(below, low, high))
