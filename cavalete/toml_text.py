"""A TOML file as editors save it and as people type it, within stated limits."""

import codecs
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

from cavalete.documents.text import Text, joined, printable
from cavalete.doubts import THOUSANDS_OR_FRACTION, plain_spelling, warn_of, with_decimal_points
from cavalete.errors import InputError, system_cause

MAX_BYTES = 16 * 2**20
MAX_DEPTH = 32  # tables and lists within one another
MAX_DIGITS = 100
BACKSLASHES = Text("Write a path with / in place of \\, or put it in 'single quotes'.")

_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^\\]|\\.)*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:[^"\\\n]|\\.)*+"?|\'[^\'\n]*+\'?|#[^\n]*', re.DOTALL
)
_DEEP_KEY = re.compile(rf"(?<![\w-])(?:[\w-]++[ \t]*+\.[ \t]*+){{{MAX_DEPTH}}}")
_LONG_NUMBER = re.compile(rf"(?<!\w)[0-9](?:_?[0-9A-Fa-fox]){{{MAX_DIGITS}}}")
_LIST_OF_INTEGERS = re.compile(r"\[([-+0-9,\s]++)\]")
_ONE_PAIR = re.compile(r"\s*-?[0-9]{1,3},[0-9]{1,3}\s*")
_MARKED_NUMBER = re.compile(r"(?<![\w.,])-?[0-9]++(?:[., ][0-9]++)++(?![\w.])")
_PLACE = re.compile(r"\(at line (\d+), column (\d+)\)")
_TOO_DEEP = Text("is over the limit of {limit} tables or lists within one another").format(limit=MAX_DEPTH)
_RIGHT_FILE = Text("Check that it is the TOML file.")


class Doubtful(float):
    """A number typed as `1.650`, which may stand for 1650."""

    typed: str

    def __new__(cls, typed: str) -> Self:
        number = super().__new__(cls, typed)
        number.typed = str(typed)
        return number

    @property
    def thousands(self) -> int:
        return round(self * 1000)


def read_toml(path: Path, name: str = "") -> dict[str, Any]:
    """The keys of a TOML file in UTF-8, UTF-16 or Windows-1252, with or without BOM."""
    where = name or str(path)
    text = _text(path, where)
    if "\xa0" in text:  # as in keys copied from a web page; inside a string it stays
        text = re.sub(
            f"{_STRING_OR_COMMENT.pattern}|(\xa0)", lambda at: " " if at[1] else at[0], text, flags=re.DOTALL
        )
    # Strings and comments give way to a letter, so that what is left is structure and numbers.
    bare = _STRING_OR_COMMENT.sub(lambda at: "s" * (at[0][0] != "#") + "\n" * at[0].count("\n"), text)
    if _DEEP_KEY.search(bare):
        raise InputError(_TOO_DEEP, where=where, remedy=_RIGHT_FILE)
    if long := _LONG_NUMBER.search(bare):
        cause = Text("has a number over the limit of {limit} digits").format(limit=MAX_DIGITS)
        raise InputError(cause, where=_line(where, bare, long.start()), remedy=Text("Correct it."))
    _check_lists(bare, where)
    try:
        data = tomllib.loads(text, parse_float=_number)
    except RecursionError:
        raise InputError(_TOO_DEEP, where=where, remedy=_RIGHT_FILE) from None
    except tomllib.TOMLDecodeError as error:
        raise _not_toml(str(error), text, bare, where) from None
    if _depth(data) > MAX_DEPTH:
        raise InputError(_TOO_DEEP, where=where, remedy=_RIGHT_FILE)
    return data


def _number(typed: str) -> float:
    return Doubtful(typed) if THOUSANDS_OR_FRACTION.fullmatch(typed) else float(typed)


def _text(path: Path, where: str) -> str:
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        cause = Text("cannot be read ({cause})").format(cause=system_cause(error))
        raise InputError(cause, where=where, remedy=Text("Check the path.")) from None
    if len(raw) > MAX_BYTES:
        raise InputError(Text("is larger than 16 MiB"), where=where, remedy=_RIGHT_FILE)
    try:
        return _decode(raw).replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as error:
        cause = Text("line {line} holds a byte that is not text in the file's encoding")
        raise InputError(
            cause.format(line=raw.count(b"\n", 0, error.start) + 1),
            where=where,
            remedy=Text("Retype that line and save the file as UTF-8."),
        ) from None


def _decode(raw: bytes) -> str:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16")
    if b"\0" in raw[:2]:
        return raw.decode("utf-16-be" if raw[0] == 0 else "utf-16-le")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        if not raw.decode("utf-8", errors="ignore").isascii():
            raise  # it is UTF-8 in part, and either reading would garble some name
        return raw.decode("cp1252")


def _line(where: str, text: str, offset: int) -> Text:
    return Text("{where}, line {line}").format(where=where, line=text.count("\n", 0, offset) + 1)


def _check_lists(bare: str, where: str) -> None:
    """In a list a decimal comma is valid TOML, and doubles the items."""
    spaced = bool(re.search(r"[0-9], +-?[0-9]", bare))
    for found in _LIST_OF_INTEGERS.finditer(bare):
        meant = with_decimal_points(found[1])
        if not (meant or (spaced and _ONE_PAIR.fullmatch(found[1]))):
            continue
        items = " ".join(found[1].split())
        cause = Text("`[{items}]` seems to use a decimal comma, and is read as {count} numbers")
        remedy = Text("Write `[{meant}]`; or, if they are whole numbers, put a space after every comma.")
        error = InputError(
            cause.format(items=items[:80], count=len(re.findall("[0-9]+", items))),
            where=_line(where, bare, found.start()),
            remedy=remedy.format(meant=(meant or items.replace(",", "."))[:80]),
        )
        if meant:
            raise error
        warn_of(error.text)


def _not_toml(complaint: str, text: str, bare: str, where: str) -> InputError:
    remedy = Text('Write numbers as 1234.5, with a point and no grouping, and text in "straight quotes".')
    problem = Text.given(complaint)
    if at := _PLACE.search(complaint):
        line = int(at[1]) - 1
        # The parser speaks English only; the line itself says more than its words.
        typed = printable(text.split("\n")[line].strip()[:80])
        problem = Text.given(
            complaint, Text("line {line}, column {column}").format(line=at[1], column=at[2]).pt
        )
        problem = joined(problem, f"`{typed}`", by=": ")
        marked = [
            number for number in _MARKED_NUMBER.findall(bare.split("\n")[line][:1000]) if _is_foreign(number)
        ]
        if marked:
            hint = Text("If `{typed}` means {meant}, write that.")
            remedy = joined(hint.format(typed=marked[0], meant=plain_spelling(marked[0])), remedy)
    if any(sign in complaint for sign in ("Unescaped '\\'", "Invalid hex value")):
        remedy = BACKSLASHES
    return InputError(
        Text("is not valid TOML: {problem}").format(problem=problem), where=where, remedy=remedy
    )


def _is_foreign(number: str) -> bool:
    return bool(plain_spelling(number)) and not THOUSANDS_OR_FRACTION.fullmatch(number)


def _depth(data: Mapping[str, Any]) -> int:
    level: list[Any] = [data]
    depth = 0
    while level := [
        item
        for holder in level
        for item in (holder.values() if isinstance(holder, dict) else holder)
        if isinstance(item, dict | list)
    ]:
        depth += 1
    return depth
