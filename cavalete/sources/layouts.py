"""What a column's label means, according to `layouts.toml`."""

import csv
import re
import tomllib
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from cavalete.sources.catalogue import fields
from cavalete.sources.grid import fold

_CODE = re.compile(r"\b([a-z]{2}\d{3}a?|ge?\d\d[ab]|pop ?tot|pop ?urb)(?: ?(ae|rs|ap))?\b")
_JOINED_WORD = re.compile(r"(?<=[a-zà-ú])[A-Z]{2}\d{3}A?(?![a-zà-ú\d])|[A-Z]{2}\d{3}A?(?=[A-ZÀ-Ú][a-zà-ú])")
_SPLIT_CODE = re.compile(r"^(ag|es|fn|in|qd|bl|ge)[ ._-](?=\d{3}(?!\d))", re.IGNORECASE)
_DERIVED = re.compile(
    r"\b(?:log|log10|ln|lag|delta|diff|var|variacao(?! monetaria| cambial)|crescimento|growth|pct|percentual"
    r"|per ?capita|por (?:hab|habitante|ligacao|economia|km|m3)|deflacionad[oa]s?|deflated)\b"
)
_LINKS = {"do", "da", "de"}
_LONGEST_LABEL = 500


@dataclass(frozen=True)
class Meaning:
    """What a label stands for.

    `name` is an identity column or a field of the catalogue, and empty for a code of another component or a
    figure derived from a field. `code` is the code in the label, with its suffix. A `verbatim` label is the
    code alone or begins as SNIS's do.
    """

    name: str
    code: str = ""
    verbatim: bool = True
    third_party: bool = False


def _read(file: str) -> str:
    return files("cavalete.sources").joinpath(file).read_text(encoding="utf-8")


@cache
def layouts() -> dict[str, Any]:
    return tomllib.loads(_read("layouts.toml"))


def _key(label: str) -> str:
    return "".join(word for word in fold(label).split() if word not in _LINKS)


@cache
def _labels() -> dict[str, Meaning]:
    known = {
        _key(row["column"]): Meaning(row["code"], third_party=True)
        for file in layouts()["third_party"]
        for row in csv.DictReader(_read(file).splitlines())
    }
    for name, labels in layouts()["identity"].items():
        for label in (name, *labels):
            known[_key(label)] = known[fold(label).replace(" ", "")] = Meaning(name)
    return known


@lru_cache(maxsize=2**14)
def _meaning(label: str) -> Meaning | None:
    if known := _labels().get(_key(label)):
        return known
    label = _SPLIT_CODE.sub(r"\1", _JOINED_WORD.sub(r" \g<0> ", label, count=1).strip())
    codes = _CODE.findall(fold(label))
    verbatim = re.match(r"\w+( [-–] |$)", label) is not None and len(fold(label.split()[0]).split()) <= 2
    if not codes or (len(set(codes)) > 1 and not (verbatim and _CODE.match(fold(label)))):
        return None  # `AG006/AG002` is the analyst's own ratio
    code, suffix = (part.upper() for part in codes[0])
    code = layouts()["codes"].get(code, re.sub("POP ?", "POP_", code))
    name = code if code in fields() and suffix in ("", "AE") and not _is_derived(label, code) else ""
    return Meaning(name, f"{code}_{suffix}".rstrip("_"), verbatim)


def _is_derived(label: str, code: str) -> bool:
    """Whether a label such as `log_AG002` or `AG006 per capita` is the analyst's own figure."""
    words = fold(label.replace("%", " pct "))
    of_last_year = "ano anterior" in words and not code.endswith("A")
    return fields()[code].aggregation in ("sum", "once") and bool(of_last_year or _DERIVED.search(words))


def meaning(label: str) -> Meaning | None:
    """The meaning of a header such as `Município`, `AG006 - Volume...`, `volumeAG006` or `ag_006`."""
    label = label.strip()
    return _meaning(label) if 1 < len(label) < _LONGEST_LABEL else None


def identity_of(label: str) -> str:
    """The canonical name of an identity column, or nothing."""
    found = meaning(label)
    return found.name if found and found.name in layouts()["identity"] else ""


@lru_cache(maxsize=2**12)
def is_implied(label: str) -> bool:
    return _key(label) in map(_key, layouts()["implied"])


@lru_cache(maxsize=2**12)
def component_of(code: str) -> str:
    """The SNIS component to which a code is peculiar, or nothing."""
    return next((name for name, codes in layouts()["components"].items() if re.fullmatch(codes, code)), "")
