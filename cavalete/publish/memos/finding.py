"""From what a user typed to the row that a memo explains, or to the reason why there is none."""

from collections.abc import Sequence

import pandas as pd

from cavalete.catalogue.memos import templates
from cavalete.consolidation.places import find_provider, find_town, matching_providers
from cavalete.documents.memo import Absence, Memo
from cavalete.documents.text import Text, joined, span, suggest
from cavalete.errors import InputError
from cavalete.indicators.formula_memo import GRAINS, indicator_memo
from cavalete.publish.memos.evidence import Dossier, Evidence
from cavalete.store.reading import Published

_NO_ROW = Absence(Text("{name} ({code}) has no row of `{table}` in {year}"), Text("Try another year."))


def find_dossier(
    published: Published, table: str, year: int | None, code: str, indicators: Sequence[str] = ()
) -> Dossier:
    """`code` is what `find_town` or `find_provider` takes. `indicators` narrow a memo on indicators."""
    memos = templates()
    if table not in memos:
        cause = Text("there is no memo for `{table}`").format(table=table)
        raise InputError(cause, remedy=suggest(table, memos))
    if indicators and table not in GRAINS:
        cause = Text("`{table}` is not a table of indicators").format(table=table)
        raise InputError(cause, remedy=Text("Leave out --indicator."))
    memo = indicator_memo(table, indicators) if indicators else memos[table]
    if not (years := published.years(table)):
        raise published.unknown(table)
    if year is not None and year not in years:
        cause = Text("`{table}` is not published for {year}").format(table=table, year=year)
        manifest = published.releases[year].manifest if year in published.releases else {"notes": {}}
        why = [Text.given(x, manifest.get("portuguese", {}).get(x)) for x in manifest["notes"].get(table, [])]
        remedy = Text("It is for {years}.").format(years=span(years))
        raise InputError(joined(cause, *why[:1], by=": "), remedy=remedy)
    evidence = Evidence(memo, published.releases, year or _latest(published, memo, years))
    if memo.key == "provider_code":
        dossier = Dossier(evidence, _company(evidence, code))
    else:
        dossier = Dossier(evidence, find_town(_rows(evidence, "municipalities"), code))
    if not dossier.rows(table):
        raise _absent(dossier)
    return dossier


def _latest(published: Published, memo: Memo, years: list[int]) -> int:
    """The last year in which anyone has a result, as on the site: a year may have rows and no result."""
    for year in reversed(years):
        if not memo.result or published.load(memo.table, year, [memo.result])[memo.result].count():
            return year
    return years[-1]


def _absent(dossier: Dossier) -> InputError:
    memo, release = dossier.evidence.memo, dossier.evidence.release
    row = dossier.rows("providers" if memo.key == "provider_code" else "municipalities")[0]
    facts = release.manifest["settings"] | {
        "name": row.get("acronym") or row.get("name"),
        "code": dossier.code,
        "state": row["state"],
        "year": release.year,
        "table": memo.table,
    }
    absence = next((each for each in memo.absences if dossier.meets(each.when)), _NO_ROW)
    return InputError(absence.cause.format(**facts), remedy=absence.remedy.format(**facts))


def _rows(evidence: Evidence, table: str) -> pd.DataFrame:
    frame = evidence.table(table)
    assert frame is not None, "a release that has a result has the table that it came from"
    return frame


def _company(evidence: Evidence, typed: str) -> int:
    """Those with a result come first: a capital is the seat of its state's company, and of others."""
    own, providers = _rows(evidence, evidence.memo.table), evidence.table("providers")
    if providers is None or len(matching_providers(own, typed)):
        return find_provider(own, typed)
    seated = providers[providers["provider_code"].isin(own["provider_code"])]
    return find_provider(seated if len(matching_providers(seated, typed)) else providers, typed)
