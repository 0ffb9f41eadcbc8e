"""The order of the steps for SINISA: code the providers, merge each workbook, then join the workbooks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from cavalete.consolidation.cells import Cells
from cavalete.consolidation.files import Source
from cavalete.consolidation.municipalities import sum_over_providers
from cavalete.consolidation.settings import ConsolidationSettings
from cavalete.consolidation.sinisa import report
from cavalete.consolidation.sinisa.join import join
from cavalete.consolidation.sinisa.recovery import recover, without_outdated_indicators
from cavalete.consolidation.sinisa.roster import Roster, joined, roster_of
from cavalete.consolidation.sinisa.totals import Totals, as_rows_by_provider, provider_totals
from cavalete.documents.text import Text
from cavalete.sources import identity
from cavalete.sources.sinisa import mapping
from cavalete.sources.sinisa.body import PROVIDER, SEPARATOR

Workbooks = Mapping[str, Cells]
WATER = "water_technical"


@dataclass(frozen=True)
class SinisaYear:
    """Either grain may be absent. `tables` are SINISA's own, by name."""

    municipalities: Cells | None
    providers: Cells | None
    tables: dict[str, pd.DataFrame]
    notes: list[Text]


def join_workbooks(
    sources: Sequence[Source], merge: Callable[[Sequence[Source]], Cells], settings: ConsolidationSettings
) -> SinisaYear:
    """`merge` makes one table of the sources of one workbook and base."""
    year = sources[0].part.year
    roster = roster_of(sources, settings.sinisa_codes)

    def on_base(base: str) -> Workbooks:
        found = {workbook: report.sources_of(sources, workbook, base) for workbook in mapping.WORKBOOKS}
        merged = {name: merge([roster.coded(s) for s in same]) for name, same in found.items() if same}
        return {name: cells for name, cells in merged.items() if len(cells.units)}

    by_town, by_provider = on_base("municipal"), on_base("provider")
    places = pd.concat(s.part.rows.reindex(columns=["municipality_code", "name"]) for s in sources)
    names = places.dropna().groupby("municipality_code")["name"].first()
    totals = _totals(by_town, by_provider, year, settings)
    tables = {
        "sinisa_workbooks": report.workbooks(sources),
        "sinisa_providers": report.providers(roster, totals),
    }
    if settings.recover_transfers and WATER in by_town and WATER in by_provider:
        water, recovered = recover(by_town[WATER], sum_over_providers(by_provider[WATER]))
        by_town, tables["recovered_transfers"] = {**by_town, WATER: water}, recovered
    towns = _towns(by_town, by_provider, year)
    if towns is not None and "recovered_transfers" in tables:
        towns = without_outdated_indicators(towns, tables["recovered_transfers"])
    providers = None
    if totals is not None:
        tables["sinisa_transfers"] = totals.transfers
        described = roster.providers.drop_duplicates("provider_code")
        providers = replace(
            totals.cells, units=_placed(totals.cells.units.merge(described, how="left"), names)
        )
    if towns is not None:
        towns = replace(towns, units=_placed(_with_providers(towns.units, roster), names))
    return SinisaYear(towns, providers, tables, report.notes(tables, settings))


def _towns(by_town: Workbooks, by_provider: Workbooks, year: int) -> Cells | None:
    """Where a workbook lacks its municipal base, its rows by provider are summed."""
    workbooks = {
        name: by_town[name] if name in by_town else sum_over_providers(by_provider[name])
        for name in mapping.WORKBOOKS
        if name in by_town or (name in by_provider and name != "balance")
    }
    return join(workbooks, "municipality_code", year) if workbooks else None


def _totals(
    by_town: Workbooks, by_provider: Workbooks, year: int, settings: ConsolidationSettings
) -> Totals | None:
    """The municipal base alone makes no providers: it cannot split the towns that they share."""
    if not by_provider:
        return None
    workbooks = {}
    for name in mapping.WORKBOOKS:
        if name in by_provider:
            workbooks[name] = replace(by_provider[name], units=by_provider[name].units.assign(shared=False))
        elif name in by_town and len((rows := as_rows_by_provider(by_town[name])).units):
            workbooks[name] = rows
    return provider_totals(workbooks, year, settings.max_gap_pct)


def _with_providers(towns: pd.DataFrame, roster: Roster) -> pd.DataFrame:
    serving = roster.entries.loc[~roster.entries["is_seat"], ["municipality_code", "provider_code"]]
    described = roster.providers.drop_duplicates("provider_code")[["provider_code", *PROVIDER]]
    serving = (
        serving.drop_duplicates().merge(described).sort_values("provider_code").set_index("municipality_code")
    )
    lists = {name: joined(serving[name], SEPARATOR) for name in ("provider_name", "acronym", "legal_nature")}
    lists["providers"] = joined(serving["provider_code"].astype("str"), ";")
    return towns.assign(
        **{name: towns["municipality_code"].map(each).astype("str") for name, each in lists.items()}
    )


def _placed(units: pd.DataFrame, names: pd.Series) -> pd.DataFrame:
    codes = units["municipality_code"].to_numpy(dtype=float)
    return units.assign(
        ibge_code=identity.integers(identity.ibge_codes(codes)),
        name=units["municipality_code"].map(names).astype("str"),
        state=pd.array(identity.states(codes), dtype="str"),
    )
