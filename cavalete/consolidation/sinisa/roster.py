"""Who SINISA's providers are. It gives them no code, so each is matched to one of SNIS's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

import pandas as pd

from cavalete.consolidation.files import Source
from cavalete.sources.sinisa import mapping
from cavalete.sources.sinisa.body import PROVIDER, SEPARATOR

# SNIS numbers a town's first local provider 11. It never gives a water or sewer provider 40 or more.
FIRST_LOCAL, LAST_PROVISIONAL = 11, 99


@dataclass(frozen=True)
class Roster:
    """`providers` has a row per provider. `entries` has one for each that a row of a source names."""

    providers: pd.DataFrame
    entries: pd.DataFrame

    def coded(self, source: Source) -> Source:
        """The source with its rows' providers: `provider_code`, or `providers` on the municipal base."""
        rows = source.part.rows
        codes = self.entries[self.entries["source"] == source.number].set_index("position")["provider_code"]
        if source.part.meta["base"] == "provider":
            rows = rows.assign(provider_code=codes[~codes.index.duplicated()])
        else:
            rows = rows.assign(providers=joined(codes.sort_values().astype("str"), ";"))
        return replace(source, part=replace(source.part, rows=rows))


def joined(labels: pd.Series, separator: str) -> pd.Series:
    """The labels of each index value as one text, in their order. Most have only one."""
    labels = labels.dropna()
    several = labels.index.duplicated(keep=False)
    members: dict[object, list[str]] = {}
    for key, label in zip(labels.index[several], labels[several].tolist(), strict=True):
        members.setdefault(key, []).append(label)
    lists = pd.Series([separator.join(each) for each in members.values()], list(members), dtype="str")
    return pd.concat([labels[~several], lists]) if members else labels


def roster_of(sources: Sequence[Source], declared: Mapping[str, int]) -> Roster:
    """`declared` holds the user's own matches, by the name that `providers["provider"]` shows."""
    order = list(mapping.WORKBOOKS)
    sources = sorted(sources, key=lambda source: order.index(source.part.meta["workbook"]))
    entries = pd.concat([_entries(source) for source in sources], ignore_index=True)
    entries["provider"] = _names(entries)
    by_name = entries.groupby("provider")
    providers = by_name[list(PROVIDER)].first()
    served = entries[~entries["is_seat"]].groupby("provider")["municipality_code"]
    providers["municipalities"] = served.nunique().reindex(providers.index, fill_value=0)
    stated = entries[entries["is_seat"]].groupby("provider")["municipality_code"].min()
    seats = stated.reindex(providers.index).fillna(by_name["municipality_code"].min())
    matches = _matches(seats, providers["scope"] == "Local", declared)
    providers = providers.join(matches).reset_index()
    return Roster(providers, entries.assign(provider_code=entries["provider"].map(matches["provider_code"])))


def _entries(source: Source) -> pd.DataFrame:
    rows = source.part.rows.reindex(columns=["municipality_code", "state", *PROVIDER])
    rows = rows.astype(dict.fromkeys(PROVIDER, "str")).rename_axis("position").reset_index()
    if source.part.meta["base"] == "municipal":
        rows = rows.dropna(subset=["scope", "acronym"])
    several = rows["scope"].str.contains(SEPARATOR, regex=False)
    split = pd.DataFrame(list(_split(rows[several])), columns=rows.columns).astype(rows.dtypes)
    return pd.concat([rows[~several], split]).assign(
        source=source.number, is_seat=source.part.meta["workbook"] == "balance"
    )


def _split(rows: pd.DataFrame) -> Iterator[dict[object, object]]:
    for row in rows.to_dict("records"):
        lists = {name: str(row[name]).split(SEPARATOR) for name in PROVIDER}
        for member in range(size := len(lists["scope"])):
            yield {
                **row,
                **{name: each[member] if len(each) == size else None for name, each in lists.items()},
            }


def _names(entries: pd.DataFrame) -> pd.Series:
    """`MG/COPASA` for a regional provider, under its main state; `310010/SAAE` for a local one."""
    who = entries[["acronym", "provider_name"]].fillna("").assign(state=entries["state"].fillna(""))
    company = ["acronym", "provider_name"]
    local = entries["scope"] == "Local"
    rows_by_state = (
        who[~local].groupby([*company, "state"]).size().sort_values(ascending=False, kind="stable")
    )
    home = who[company].merge(rows_by_state.reset_index().drop_duplicates(company), how="left")["state"]
    place = home.mask(local, entries["municipality_code"].astype("str"))
    return place + "/" + entries["acronym"].fillna(who["provider_name"]).str.upper()


def _matches(seats: pd.Series, local: pd.Series, declared: Mapping[str, int]) -> pd.DataFrame:
    """Each provider's code and seat, and how surely the code is SNIS's."""
    registered = mapping.registered_codes()
    taken = {*registered.values(), *declared.values()}
    locals_in_town = seats[local].value_counts().to_dict()
    rows = []
    for name, seat, is_local in zip(seats.index, seats.tolist(), local.tolist(), strict=True):
        if name in declared or name in registered:
            code, match = (
                (declared[name], "declared") if name in declared else (registered[name], "registered")
            )
            seat = seat if is_local else code // 100
        elif is_local and locals_in_town[seat] == 1 and 100 * seat + FIRST_LOCAL not in taken:
            code, match = 100 * seat + FIRST_LOCAL, "presumed"
        else:
            code = next(free for free in count(100 * seat + LAST_PROVISIONAL, -1) if free not in taken)
            match = "provisional"
        taken.add(code)
        rows.append((code, seat, match))
    table = pd.DataFrame(rows, seats.index, ["provider_code", "municipality_code", "match"])
    return table.astype({"provider_code": "Int64", "municipality_code": "Int64", "match": "str"})
