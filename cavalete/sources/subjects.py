"""Whom a row of a user's own table is about: a municipality or a provider, by its code."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources.grid import shorten
from cavalete.sources.numbers import is_missing

_CODES = ("code", "municipality_code", "ibge_code", "provider_code")
_NAMES = ("name", "provider_name")  # `Município` and `Prestador` may hold codes, too
COLUMNS = (*_CODES, *_NAMES)
ALIASES: dict[str, tuple[str, ...]] = {"code": ("código", "cód.", "who", "código SNIS")}

_CODE = re.compile(
    r"""(?:'|=")?([0-9]+|[0-9]{1,3}(?:[.,\s][0-9]{3})+|[0-9]{6}-[0-9])(?:[.,]0{1,2})?"?( +[-–] .*)?"""
)


def digits_of(text: str) -> str:
    """The code in `5300108`, `5.300.108`, `530010-8`, `5300108,00` or `5300108 - Brasília`; or nothing."""
    found = _CODE.fullmatch(text.strip())
    return re.sub(r"\D", "", found[1]) if found else ""


def require_column(table: pd.DataFrame, where: Text | str) -> None:
    if not set(COLUMNS) & set(table.columns):
        remedy = Text("Add the column, or correct its name.")
        raise InputError(Text("has no column `code` (`código`)"), where=where, remedy=remedy)


def subject_of(cells: Mapping[Any, Any], where: Text) -> tuple[str, int]:
    """The table, `municipalities` or `providers`, and the code in it."""
    remedy = Text("Give one code: a municipality's (6 or 7 digits) or a provider's (8).")
    written = [text for column in _CODES if not is_missing(text := cells.get(column, ""))]
    names = [text for column in _NAMES if (text := cells.get(column))]
    named = set()
    for text in written or list(filter(digits_of, names)) or names:
        digits = digits_of(text)
        if not 6 <= len(digits) <= 8 or digits[0] == "0":
            cause = Text("{text} is not a code").format(text=shorten(text))
            raise InputError(cause, where=where, remedy=remedy)
        named.add(("providers", int(digits)) if len(digits) == 8 else ("municipalities", int(digits[:6])))
    if not named:
        raise InputError(Text("names nobody: it has no code"), where=where, remedy=remedy)
    if len(dict(named)) > 1:
        raise InputError(Text("has both a municipality and a provider"), where=where, remedy=remedy)
    if len(named) > 1:
        raise InputError(
            Text("has the codes of more than one provider or municipality"), where=where, remedy=remedy
        )
    return named.pop()
