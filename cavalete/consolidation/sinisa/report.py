"""What the user is told of a SINISA year: the workbooks that are missing, and how providers were matched."""

from collections.abc import Mapping, Sequence

import pandas as pd

from cavalete.consolidation.files import Source
from cavalete.consolidation.findings import some
from cavalete.consolidation.settings import ConsolidationSettings
from cavalete.consolidation.sinisa.recovery import FIELDS
from cavalete.consolidation.sinisa.roster import Roster
from cavalete.consolidation.sinisa.tables import BASES, UNLOCKS, WORKBOOKS
from cavalete.consolidation.sinisa.totals import Totals
from cavalete.documents.text import Text, joined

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


def notes(tables: Mapping[str, pd.DataFrame], settings: ConsolidationSettings) -> list[Text]:
    listed, matched = tables["sinisa_workbooks"], tables["sinisa_providers"]
    missing = listed[listed["status"] == "missing"].groupby("unlocks", sort=False)
    remarks = [_missing(rows, UNLOCKS[str(unlocks)]) for unlocks, rows in missing]
    gap = matched[["water_unassigned_pct", "sewer_unassigned_pct"]].max(axis=1)
    short = matched[gap > settings.max_gap_pct].sort_values("municipalities", ascending=False, kind="stable")
    if len(short):
        lacking = Text(
            "{count:,} provider(s) ({names}) lack the totals of a service, and so their costs, since over "
            "{share}% of it is in shared towns; see `sinisa_providers`."
        )
        share = Text.number(settings.max_gap_pct)
        remarks.append(lacking.format(count=len(short), names=some(short["provider"]), share=share))
    if absent := sorted(set(settings.sinisa_codes).difference(matched["provider"])):
        unknown = Text("`consolidation.sinisa_codes` names {names}, not in this year's workbooks.")
        remarks.append(unknown.format(names=some(pd.Series(absent))))
    if len(recovered := tables.get("recovered_transfers", ())):
        mended = Text(
            "In {count:,} town(s) the municipal base leaves out water sold between providers. It was taken "
            "from the workbook by provider; see `recovered_transfers`."
        )
        remarks.append(mended.format(count=len(recovered) // len(FIELDS)))
    return remarks


def _missing(rows: pd.DataFrame, results: Text) -> Text:
    named = zip(rows["workbook"], rows["base"], strict=True)
    titles = joined(*(f"`{WORKBOOKS[name].pt}, {BASES[base].pt}`" for name, base in named), by=Text(" and "))
    one = Text("SINISA's workbook {titles} is missing. It would unlock {results}.")
    several = Text("SINISA's workbooks {titles} are missing. They would unlock {results}.")
    return (one if len(rows) == 1 else several).format(titles=titles, results=results)
