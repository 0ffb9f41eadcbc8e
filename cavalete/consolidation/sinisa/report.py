"""What the user is told of a SINISA year: the workbooks that are missing, and how providers were matched."""

from collections.abc import Mapping, Sequence

import pandas as pd

from cavalete.consolidation.files import Source
from cavalete.consolidation.findings import some
from cavalete.consolidation.settings import ConsolidationSettings
from cavalete.consolidation.sinisa.roster import Roster
from cavalete.consolidation.sinisa.tables import BASES, UNLOCKS, WORKBOOKS
from cavalete.consolidation.sinisa.totals import Totals

# The workbooks that Cavalete uses, and what each adds to the results.
EXPECTED = {
    ("water_technical", "municipal"): "water_results",
    ("water_financial", "municipal"): "economic_losses",
    ("sewer_technical", "municipal"): "sewer_results",
    ("sewer_financial", "municipal"): "finances",
    ("water_indicators", "municipal"): "agreement",
    ("sewer_indicators", "municipal"): "agreement",
    ("water_technical", "provider"): "providers",
    ("water_financial", "provider"): "providers",
    ("sewer_technical", "provider"): "shared_sewers",
    ("sewer_financial", "provider"): "shared_sewers",
    ("balance", "provider"): "assets",
}


def sources_of(sources: Sequence[Source], workbook: str, base: str) -> list[Source]:
    return [s for s in sources if (s.part.meta["workbook"], s.part.meta["base"]) == (workbook, base)]


def workbooks(sources: Sequence[Source]) -> pd.DataFrame:
    """The table `sinisa_workbooks`."""
    rows = []
    for (workbook, base), unlocks in EXPECTED.items():
        files = dict.fromkeys(source.file for source in sources_of(sources, workbook, base))
        summed = workbook != "balance" and sources_of(sources, workbook, "provider")
        status = "present" if files else "summed" if summed else "missing"
        rows.append((workbook, base, status, " | ".join(files) or None, unlocks))
    return pd.DataFrame(rows, columns=["workbook", "base", "status", "files", "unlocks"], dtype="str")


def providers(roster: Roster, totals: Totals | None) -> pd.DataFrame:
    """The table `sinisa_providers`."""
    shares = pd.DataFrame(columns=["water", "sewer"]) if totals is None else totals.unassigned_pct
    table = roster.providers[
        ["provider", "provider_code", "match", "provider_name", "scope", "municipalities"]
    ]
    return table.assign(
        **{
            f"{name}_unassigned_pct": table["provider_code"].map(shares[name]).astype(float)
            for name in shares
        }
    )


def notes(tables: Mapping[str, pd.DataFrame], settings: ConsolidationSettings) -> list[str]:
    remarks = []
    listed, matched = tables["sinisa_workbooks"], tables["sinisa_providers"]
    for unlocks, rows in listed[listed["status"] == "missing"].groupby("unlocks", sort=False):
        titles = [
            f"`{WORKBOOKS[w].pt}, {BASES[b].pt}`" for w, b in zip(rows["workbook"], rows["base"], strict=True)
        ]
        lacking = "workbooks {} are missing. They" if len(titles) > 1 else "workbook {} is missing. It"
        remarks.append(
            f"SINISA's {lacking.format(' and '.join(titles))} would unlock {UNLOCKS[str(unlocks)].en}."
        )
    gap = matched[["water_unassigned_pct", "sewer_unassigned_pct"]].max(axis=1)
    if len(
        short := matched[gap > settings.max_gap_pct].sort_values(
            "municipalities", ascending=False, kind="stable"
        )
    ):
        remarks.append(
            f"{len(short):,} provider(s) ({some(short['provider'])}) lack the totals of a service, and so "
            f"their costs, since over {settings.max_gap_pct:g}% of it is in shared towns; "
            "see `sinisa_providers`."
        )
    if absent := sorted(set(settings.sinisa_codes).difference(matched["provider"])):
        remarks.append(
            f"`consolidation.sinisa_codes` names {some(pd.Series(absent))}, not in this year's workbooks."
        )
    return remarks
