"""From what a user typed to the row that a memo explains, or to the reason why there is none."""

import re

import pandas as pd

from cavalete.catalogue.memos import templates
from cavalete.documents.memo import Absence, Memo
from cavalete.documents.text import Text, span, suggest
from cavalete.errors import InputError
from cavalete.publish.memos.evidence import Dossier, Evidence
from cavalete.store.reading import Published

_NO_ROW = Absence(Text("{name} ({code}) has no row of `{table}` in {year}"), Text("Try another year."))


def find_dossier(published: Published, table: str, year: int | None, code: str) -> Dossier:
    """`code` is a municipality's, of 6 or 7 digits, or a company's code or acronym."""
    memos = templates()
    if table not in memos:
        raise InputError(f"there is no memo for `{table}`", remedy=suggest(table, memos))
    years = published.years(table)
    if not years:
        raise published.unknown(table)
    if year is not None and year not in years:
        notes = (
            published.releases[year].manifest["notes"].get(table, []) if year in published.releases else []
        )
        cause = ": ".join([f"`{table}` is not published for {year}", *notes[:1]])
        raise InputError(cause, remedy=f"It is for {span(years)}.")
    evidence = Evidence(memos[table], published.releases, year or _latest(published, memos[table], years))
    find = _company if evidence.memo.key == "provider_code" else _municipality
    dossier = Dossier(evidence, find(evidence, code.strip()))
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


def _municipality(evidence: Evidence, typed: str) -> int:
    towns, year = _rows(evidence, "municipalities"), evidence.release.year
    if not re.fullmatch(r"[0-9]{6,7}", typed):
        plain = _plain(pd.Series([typed], dtype="str")).iloc[0]
        named = towns[_plain(towns["name"]) == plain]
        codes = [f"{row.name}, {row.state} is {row.municipality_code}" for row in named.itertuples()]
        remedy = "; ".join(codes) or "Give SNIS's 6 digits or IBGE's 7, such as 530010 or 5300108"
        raise InputError(f"`{typed}` is not a municipality's code", remedy=f"{remedy}.")
    code = int(typed[:6])
    found = towns[towns["municipality_code"] == code]
    if found.empty:
        raise InputError(
            f"the data of {year} have no municipality {typed}", remedy="Check the code and the year."
        )
    town = found.iloc[0]
    if len(typed) == 7 and int(typed) != town["ibge_code"]:
        remedy = f"{town['name']} is {town['ibge_code']}."
        raise InputError(f"the last digit of {typed} does not fit the others", remedy=remedy)
    return code


def _company(evidence: Evidence, typed: str) -> int:
    companies = _rows(evidence, evidence.memo.table)
    if len(found := _named(companies, typed)) == 1:
        return int(found["provider_code"].iloc[0])
    if len(found):
        codes = ", ".join(map(str, found["provider_code"]))
        raise InputError(f"{len(found)} companies are called `{typed}`", remedy=f"Give a code: {codes}.")
    providers = evidence.table("providers")
    if providers is not None and len(outside := _named(providers, typed)):
        return int(outside["provider_code"].iloc[0])
    raise InputError(
        f"no company of {evidence.release.year} is `{typed}`",
        remedy=suggest(typed, companies["acronym"].dropna()),
    )


def _named(companies: pd.DataFrame, typed: str) -> pd.DataFrame:
    by_acronym = companies["acronym"].astype("str").str.casefold() == typed.casefold()
    return companies[by_acronym | (companies["provider_code"].astype("str") == typed)]


def _plain(names: pd.Series) -> pd.Series:
    return names.astype("str").str.normalize("NFKD").str.replace(r"[^A-Za-z]", "", regex=True).str.lower()
