"""Renamed headers that hold a field's code, but whose other words say that the column is something else."""

import re
from collections.abc import Collection, Iterator

from cavalete.documents.text import Text
from cavalete.documents.units import unit_text
from cavalete.errors import InputError
from cavalete.sources.catalogue import fields
from cavalete.sources.grid import fold, shorten
from cavalete.sources.header import Header

_THOUSANDS = r"\b(?:mil|milhar|milhares|1 ?000|103|thousands?)\b"
_MILLIONS = r"\b(?:milhao|milhoes|millions?)\b"
# By the start of a field's unit, the words of a folded label that name another.
_OTHER_UNITS = {
    "1,000 ": re.compile(rf"^(?!.*{_THOUSANDS}).*\b(?:m3|kwh)\b|\blitros\b|{_MILLIONS}"),
    "R$/year": re.compile(f"{_THOUSANDS}|{_MILLIONS}"),
    "km": re.compile(r"\b(?:metros|m)$"),
}
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")


def unit_warnings(header: Header, where: Text | str) -> Iterator[Text]:
    """A label may be loose about its unit while the values are SNIS's, so this is no refusal."""
    for code, (label, *_) in _labels(header):
        unit = fields()[code].unit
        if any(unit.startswith(start) and other.search(fold(label)) for start, other in _OTHER_UNITS.items()):
            yield Text(
                "{where}: the column `{label}` seems to name another unit, but is read in SNIS's: {unit}. "
                "Convert it if it is not."
            ).format(where=where, label=shorten(label), unit=unit_text(unit))


def refuse_other_years(header: Header, years: Collection[int], where: Text | str) -> None:
    """`AG006_2020` is not a figure of 2021. SNIS's `A` fields are last year's by definition."""
    for code, labels in _labels(header):
        named = {int(year) for label in labels for year in _YEAR.findall(fold(label))}
        if named and named.isdisjoint(years) and not code.endswith("A"):
            raise InputError(
                Text("the column `{label}` names {year}, but no row is of that year").format(
                    label=shorten(labels[0]), year=min(named)
                ),
                where=where,
                remedy=Text("Give each year its own rows, or take the year out of the header."),
            )


def _labels(header: Header) -> Iterator[tuple[str, list[str]]]:
    for code, positions in header.columns.items():
        if code in fields() and fields()[code].aggregation == "sum":
            yield code, [header.labels[position] for position in positions]
