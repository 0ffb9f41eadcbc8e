"""Official files that no method uses, named for what they are."""

import re
from itertools import islice

from cavalete.documents.text import Text
from cavalete.errors import NothingUsableError
from cavalete.sources.grid import Grid, fold, shorten
from cavalete.sources.layouts import identity_of, meaning
from cavalete.sources.sinisa.header import code_of

_TOP_ROWS = 15
_TITLE = re.compile(r"(informacoes|indicadores)\b")
_SIMPLIFIED = re.compile(r"pesquisas? simplificadas?")
_SURVEY_CODE = re.compile(r"P[AE]\d+")


class UnusedFileError(NothingUsableError):
    """An official file that is known, and of no use."""


def named(grid: Grid) -> UnusedFileError | None:
    """What a table of no use is, if its titles or its header tell."""
    filled = (row for row in range(len(grid.rows)) if not grid.is_blank(row))
    top = [[cell for cell in grid.cells(row) if cell] for row in islice(filled, _TOP_ROWS)]
    if not (what := _of_sinisa(top) or _of_snis(top)):
        return None
    return UnusedFileError(
        Text("is {what}, and has no water or sewer field that a method uses").format(what=what),
        where=grid.where,
        remedy=Text("Leave it out: no result depends on it."),
    )


def _of_sinisa(top: list[list[str]]) -> Text | None:
    header = max(top, key=lambda row: sum(bool(code_of(cell)) for cell in row), default=[])
    codes = [code for cell in header if (code := code_of(cell)) and not code.startswith("CAD")]
    titles = [row[0] for row in top if len(row) == 1]
    title = next((title for title in titles if _TITLE.match(fold(title))), "")
    if title and (codes or any("SINISA" in title for title in titles)):
        module = [title for title in titles if fold(title).startswith("modulo")][:1]
        return Text("SINISA's `{title}`").format(title=shorten(", ".join([title, *module]), 120))
    if codes and any(map(identity_of, header)):
        return Text("a table of SINISA with codes such as `{code}`").format(code=codes[0])
    return None


def _of_snis(top: list[list[str]]) -> Text | None:
    header = max(top, key=lambda row: sum(bool(identity_of(cell)) for cell in row), default=[])
    codes = [known.code for cell in header if (known := meaning(cell)) and known.code]
    if any(fold(cell).startswith("situacao da delegacao") for cell in header):
        return Text("SNIS's list of delegations (Delegação e atendimento)")
    if any(_SIMPLIFIED.search(fold(cell)) for row in top for cell in row) or (
        codes and 2 * sum(bool(_SURVEY_CODE.fullmatch(code)) for code in codes) > len(codes)
    ):
        return Text("SNIS's Pesquisa Simplificada, which lists the places with no public system")
    if not codes and {"provider_name", "legal_nature"} <= set(map(identity_of, header)):
        return Text("a list of providers without figures, such as SNIS's Pesquisa Simplificada")
    return None
