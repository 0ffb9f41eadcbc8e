"""Which kind of table a header and its rows make. A file's name is never consulted."""

import re
from collections.abc import Collection

import pandas as pd

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.sources.header import Header
from cavalete.sources.layouts import layouts


def kind_of(header: Header, rows: pd.DataFrame, where: Text | str) -> tuple[str, Text | None]:
    """The kind of a table, and a warning if it had to be assumed.

    Agregado has one row for a whole company, under the code of its seat; Desagregado has one for each
    municipality that it serves. Confusing them would give a company's figures to one town, or the reverse.
    """
    if header.third_party and "municipality_code" in rows:
        return "third_party", None
    if "provider_code" not in rows:
        return _without_provider_codes(rows, where)
    if "municipality_code" not in rows:
        if _has_fields_of("desagregado", header.columns) or _repeats_providers(rows):
            raise InputError(
                Text("has providers' rows by municipality, but no municipality codes"),
                where=where,
                remedy=Text("Keep the column `Código do Município`."),
            )
        return "agregado", None

    # A provider's code starts with that of its seat, which is where Agregado puts it.
    away = (rows["provider_code"] // 100 != rows["municipality_code"]).fillna(False)
    if away.any() and _repeats_providers(rows, "municipality_code"):
        return "desagregado", None
    for kind in ("agregado", "desagregado"):
        if _has_fields_of(kind, header.columns):
            return kind, None
    if away.any():
        return "desagregado", None
    hinted = [
        kind for kind, signs in layouts()["kinds"].items() if set(signs["headers"]) & set(header.labels)
    ]
    if len(hinted) == 1:
        return hinted[0], None
    if "scope" in rows and (rows["scope"] == "Local").all():
        return "agregado", None  # a local provider's row is the same in both
    return "agregado", Text(
        "{where}: each provider has one row, at its seat, so it is read as its total (Agregado). If the rows "
        "are single municipalities (Desagregado), export them again with POP_TOT."
    ).format(where=where)


def _without_provider_codes(rows: pd.DataFrame, where: Text | str) -> tuple[str, Text | None]:
    names = [column for column in ("provider_name", "acronym") if column in rows]
    of_companies = any(column.startswith(("BL", "G05")) for column in rows.columns)
    if not (names or "scope" in rows or of_companies):
        return "consolidado", None
    all_local = "scope" in rows and (rows["scope"] == "Local").all()
    regional = rows[rows["scope"] == "Regional"] if "scope" in rows else rows[:0]
    if (
        all_local
        or _has_fields_of("desagregado", rows.columns)
        or any(_repeats_providers(regional, "municipality_code", name) for name in names)
    ):
        return "third_party", None
    if of_companies or len(regional) or rows.duplicated(["year", "municipality_code"]).any():
        raise InputError(
            Text(
                "has rows by provider but no provider codes, so a company's totals cannot be told from its "
                "seat's"
            ),
            where=where,
            remedy=Text(
                "Keep the column `Código do Prestador`; if each row is a whole municipality, remove the "
                "columns that describe providers."
            ),
        )
    return "third_party", Text(
        "{where}: names providers without their codes, and has one row for each town, so each row is read as "
        "its town's. If the rows are whole companies (Agregado), keep the column `Código do Prestador`."
    ).format(where=where)


def _has_fields_of(kind: str, columns: Collection[str]) -> bool:
    return any(re.fullmatch(layouts()["kinds"][kind]["fields"], column) for column in columns)


def _repeats_providers(rows: pd.DataFrame, place: str = "name", provider: str = "provider_code") -> bool:
    """Whether some provider is in several places in one year."""
    if place not in rows:
        return False
    return bool(rows[["year", provider, place]].drop_duplicates().duplicated(["year", provider]).any())
