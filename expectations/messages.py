"""A finding in words, in both languages and with each one's number format."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from cavalete.documents.numbers import fixed, significant
from cavalete.documents.text import Language, Text
from cavalete.documents.units import with_unit
from cavalete.expectations.outcomes import RuleOutcome
from cavalete.expectations.rows import TableRows
from cavalete.expectations.rules import Rule
from cavalete.expressions import SWAP_ODDS, Term
from cavalete.sources.catalogue import fields

_TERMS = {
    "": Text("{field}"),
    "last": Text("{field} in {last_year}"),
    "own_towns": Text("{field} of the towns that it alone serves"),
    "all_towns": Text("{field} of all its towns"),
    "recomputed": Text("{field} recomputed"),
}
_VARIABLES = {
    "WATER_SIZE": Text("size in water connections"),
    "SEWER_SIZE": Text("size in sewer connections"),
    "SIZE": Text("size in connections"),
    "YEAR": Text("year"),
}
_NOT_REPORTED = Text("not reported")
_ABOVE = Text("above the limit of")
_BELOW = Text("below the limit of")
_UNEQUAL = Text("against an expected")

_SOURCE_DETAILS = {
    "source_conflict": Text(
        "{field} is {value} in {file}, row {row}, which prevails, and {other_value} in {other_file}, "
        "row {other_row}"
    ),
    "duplicate_rows": Text("row {row} of {file} is one of {value} versions, and was set aside"),
    "checksum_mismatch": Text(
        "in {file} the rows of {field} add up to {value}, and the total says {other_value}"
    ),
    "stale_correction": Text("`{detail}` was not applied, since {field} is {value} instead of {other_value}"),
    "unmatched_correction": Text("`{detail}` sets {field} to {value}, and was not applied"),
}


def number(value: float, language: Language) -> str:
    """Two decimals unless whole, or three significant digits under 1: 1,234.50 or 1.234,50."""
    if math.isnan(value):
        return _NOT_REPORTED[language]
    if not 1 <= abs(value) < 1e15:
        return significant(value, language, 3)
    text = fixed(value, language, 2)
    return text[:-3] if text.endswith("00") else text


def rule_messages(outcome: RuleOutcome, rows: TableRows, year: int, language: Language) -> Iterator[str]:
    """For each failed row: what is wrong, the value against its limit, and the figures behind it."""
    rule, test, failed = outcome.rule, outcome.test, outcome.failed
    title = rule.title[language].rstrip(".")
    if rule.declared.each and test.fields:
        title += f" ({test.fields[0]}, {fields()[test.fields[0]].name[language].rstrip('.')})"
    unit = rule.unit[language]
    for position in np.flatnonzero(failed).tolist():
        value, expected = float(outcome.value[position]), float(outcome.expected[position])
        behind = "; ".join(
            _figure(term, float(rows.values(term)[position]), year, language)
            for term in _shown(test.terms, rows, position)
        )
        if math.isnan(value):
            yield f"{title}: {behind}."
        else:
            relation = _UNEQUAL if "equals" in test.expressions else _ABOVE if value > expected else _BELOW
            found = with_unit(number(value, language), unit)
            yield f"{title}: {found}, {relation[language]} {number(expected, language)} ({behind})."


def source_message(rule: Rule, finding: Mapping[Any, Any], language: Language) -> str:
    """A row of `source_findings` in words."""
    words = {
        **{key: number(finding[key], language) for key in ("value", "other_value")},
        **{key: finding[key] for key in ("field", "file", "row", "other_file", "other_row", "detail")},
    }
    return f"{rule.title[language].rstrip('.')}: {_SOURCE_DETAILS[rule.id][language].format(**words)}."


def _shown(terms: Iterable[Term], rows: TableRows, position: int) -> Iterator[Term]:
    """The odds of a swap give way to the two fields, in both years."""
    for term in terms:
        if term.source != SWAP_ODDS:
            yield term
        elif math.isnan(rows.values(term)[position]):
            yield Term(term.field)
        else:
            for field in (term.field, rows.swapped_with(term.field, position)):
                yield from (Term(field), Term(field, "last"))


def _figure(term: Term, figure: float, year: int, language: Language) -> str:
    field = _VARIABLES[term.field][language] if term.field in _VARIABLES else term.field
    label = _TERMS[term.source][language].format(field=field, last_year=year - 1)
    return f"{label} {'' if math.isnan(figure) else '= '}{number(figure, language)}"
