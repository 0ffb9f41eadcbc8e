"""A finding in words, in both languages and with each one's number format."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import repeat
from typing import Any

import numpy as np

from cavalete.documents.numbers import fixed, significant
from cavalete.documents.text import Language, Text
from cavalete.documents.units import unit_text, with_unit
from cavalete.expectations.outcomes import RuleOutcome
from cavalete.expectations.rows import TableRows
from cavalete.expectations.rules import Rule
from cavalete.expressions import SWAP_ODDS, Term
from cavalete.sources.catalogue import fields

_TERMS = {
    "": Text.given("{field}"),
    "last": Text("{field} in {last_year}"),
    "own_towns": Text("{field}, summed over the towns that it alone serves"),
    "all_towns": Text("{field}, summed over all its towns"),
    "recomputed": Text("{field}, recomputed from the fields"),
}
_VARIABLES = {
    "WATER_SIZE": Text("Size of the system, in water connections"),
    "SEWER_SIZE": Text("Size of the system, in sewer connections"),
    "SIZE": Text("Size of the system, in connections"),
    "YEAR": Text("Year"),
}
# A field's unit, as said of one year's figure. A count needs none: its name says what is counted.
_UNITS = {
    "1,000 m³/year": Text("thousand m³"),
    "1,000 kWh/year": Text("thousand kWh"),
    **dict.fromkeys(("R$ 1,000", "R$ 1,000/year"), Text("thousand R$")),
    **dict.fromkeys(("R$", "R$/year"), Text.given("R$")),
    **dict.fromkeys(("h", "h/year"), Text.given("h")),
    **{unit: Text.given(unit) for unit in ("km", "%")},
}
_NOT_REPORTED = Text("not reported")
_ABOVE = Text("{found}, above the limit of {limit}")
_BELOW = Text("{found}, below the limit of {limit}")
_UNEQUAL = Text("{found}, where {limit} was expected")
_OVER_LAST_YEAR = "times last year's"
_GREW = Text("it became {times} times as large")
_FELL = Text("it fell by {share}%")
_SHRANK = Text("it became {times} times smaller")
_CHECK_THE_UNIT = Text("Check the unit and the decimal mark.")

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
    """For each failed row: what is wrong, by how much, and the figures behind it, by name and unit."""
    rule, test, failed = outcome.rule, outcome.test, np.flatnonzero(outcome.failed)
    title = rule.title[language].rstrip(".")
    advice = f" {_CHECK_THE_UNIT[language]}" if rule.kind == "unit" else ""
    if any(term.source == SWAP_ODDS for term in test.terms):
        for position in failed.tolist():
            shown = {
                term: [float(rows.values(term)[position])] for term in _shown(test.terms, rows, position)
            }
            yield f"{title}. {next(_listed(shown, year, language))}.{advice}"
        return
    figures = {term: rows.values(term)[failed].tolist() for term in test.terms}
    extent = _extent(rule.unit, "equals" in test.expressions, language)
    found = zip(outcome.value[failed].tolist(), outcome.expected[failed].tolist(), strict=True)
    behind = _listed(figures, year, language) if figures else repeat("")
    for (value, expected), listed, *own in zip(found, behind, *figures.values(), strict=False):
        # Where one figure is simply held against another, the list of figures says it all.
        if math.isnan(value) or own == [value, expected]:
            yield f"{title}. {listed}.{advice}"
        else:
            yield f"{title}: {extent(value, expected)}. {listed}.{advice}"


def _extent(unit: Text, equals: bool, language: Language) -> Callable[[float, float], str]:
    """The words for how far a value is from what was expected."""
    # The limit repeats a short unit, and only the sign of a long one: `R$ 9 per kWh, above … R$ 5`.
    words = unit[language]
    short = words if unit in _UNITS.values() else next(filter(words.startswith, ("R$", "%")), "")

    def written(value: float, expected: float) -> str:
        if unit.en == _OVER_LAST_YEAR and value > 0 and value != 1:
            if 0.1 < value < 1:
                return _FELL[language].format(share=significant(100 * (1 - value), language, 2))
            times = significant(max(value, 1 / value), language, 3)
            return (_GREW if value > 1 else _SHRANK)[language].format(times=times)
        return (_UNEQUAL if equals else _ABOVE if value > expected else _BELOW)[language].format(
            found=_amount(value, words, language), limit=_amount(expected, short, language)
        )

    return written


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


def _listed(figures: Mapping[Term, list[float]], year: int, language: Language) -> Iterator[str]:
    """Of each row. A field's two years stand together: `Water produced (AG006): 61 … (127 … in 2020)`."""
    columns = []
    earlier = _TERMS["last"][language].format(field="{}", last_year=year - 1)
    for term, values in figures.items():
        if term.source == "last" and Term(term.field) in figures:
            continue
        label, unit = _named(term, year, language)
        written = [f"{label}: {_amount(value, unit, language)}" for value in values]
        if not term.source and (last := figures.get(Term(term.field, "last"))) is not None:
            pairs = zip(written, last, strict=True)
            written = [f"{now} ({earlier.format(_amount(then, unit, language))})" for now, then in pairs]
        columns.append(written)
    return map("; ".join, zip(*columns, strict=True))


@cache
def _named(term: Term, year: int, language: Language) -> tuple[str, str]:
    """`Water produced (AG006) in 2020`, and its unit."""
    if term.field in _VARIABLES:
        name, unit = _VARIABLES[term.field][language], ""
    else:
        field = fields()[term.field]
        name, unit = f"{field.name[language].rstrip('.')} ({term.field})", field.unit
        is_indicator = field.aggregation == "recompute"
        unit = _UNITS.get(unit, unit_text(unit if is_indicator else ""))[language]
    return _TERMS[term.source][language].format(field=name, last_year=year - 1), unit


@lru_cache(maxsize=2**16)  # a wrong figure fails several rules, and most limits are the same for all
def _amount(value: float, unit: str, language: Language) -> str:
    written = number(value, language)
    return written if math.isnan(value) else with_unit(written, unit)
