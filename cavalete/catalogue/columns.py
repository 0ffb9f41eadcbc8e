"""What any published column means, those named by SNIS code included."""

from dataclasses import replace
from functools import cache

from cavalete.catalogue.tables import tables
from cavalete.documents.text import Text, joined
from cavalete.quality.tables import GRADES
from cavalete.schema import INPUT_GRADE, YEAR, Column, Glossary
from cavalete.sources.catalogue import fields

# What a suffix makes of a field, and whether the field's unit still applies.
SUFFIXES = {
    "last": (Text("last year's"), True),
    "mean": (Text("two-year mean"), True),
    "grade": (Text("desk-check grade"), False),
    "certified": (Text("certified grade"), False),
}
_UNLISTED = Text("A field that the catalogue does not list")


def describe(table: str, name: str) -> Column:
    return _declared(table).get(name) or _field(name)


@cache
def glossary() -> Glossary:
    @cache
    def with_grades(table: str, name: str) -> Column:
        column = describe(table, name)
        return replace(column, values=GRADES) if column == INPUT_GRADE else column

    return Glossary(tables(), with_grades)


@cache
def _declared(table: str) -> dict[str, Column]:
    return {column.name: column for column in (YEAR, *tables()[table].columns)}


@cache
def _field(name: str) -> Column:
    if field := fields().get(name):
        return Column(name, field.name, field.unit)
    code, _, suffix = name.rpartition("_")
    if code not in fields() or suffix not in SUFFIXES:
        return Column(name, _UNLISTED)
    base, (kind, keeps_unit) = _field(code), SUFFIXES[suffix]
    label = joined(base.label, kind, by=": ")
    return Column(name, label, base.unit if keeps_unit else "", GRADES if suffix == "grade" else {})
