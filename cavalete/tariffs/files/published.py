"""Figures that a case takes from the pipeline's published tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from cavalete.documents.text import Text, joined
from cavalete.errors import InputError, StoreError
from cavalete.store.reading import Published
from cavalete.tariffs.files.links import table_hash
from cavalete.tariffs.model.case import Pipeline
from cavalete.tariffs.model.losses import GROUPS


@dataclass
class Taken:
    """What was taken, in words for the memo, and the tables behind it."""

    notes: list[Text] = field(default_factory=list)
    sources: list[dict[str, str]] = field(default_factory=list)
    synthetic: bool = False


def fill_in(
    data: dict[str, Any], links: Mapping[str, tuple[str, ...]], whose: Pipeline, home: str | Path
) -> Taken:
    """Put the published figures in place of each `"pipeline"` in a case's data."""
    taken = Taken()
    for key, tables in links.items():
        section, name = key.split(".")
        try:
            published = Published(home)
            frames = [published.load(table, whose.year) for table in tables]
            data[section][name], origin = _READERS[key](whose, data[section], *frames)
        except (InputError, StoreError) as error:
            cause = joined(*filter(None, (error.where_text, error.cause_text)))
            raise InputError(
                Text("`{key}` cannot come from the pipeline: {cause}").format(key=key, cause=cause),
                remedy=error.remedy_text,
            ) from None
        manifest = published.releases[whose.year].manifest
        note = Text("`{key}` comes from the pipeline's {year}: {origin}.")
        taken.notes.append(note.format(key=Text.given(key), year=Text.given(str(whose.year)), origin=origin))
        if graded := _grade(frames[0], whose):
            taken.notes[-1] = joined(taken.notes[-1], graded)
        sources = [
            {"name": f"{table} {whose.year}", "sha256": str(table_hash(manifest, table))} for table in tables
        ]
        taken.sources += [source for source in sources if source not in taken.sources]
        taken.synthetic |= bool(manifest["synthetic"])
    return taken


def _grade(table: pd.DataFrame, whose: Pipeline) -> Text | None:
    """The quality of the data behind one town's or one company's figure."""
    column, code = (
        ("provider_code", whose.provider_code)
        if "provider_code" in table
        else ("municipality_code", _town(whose))
    )
    if (
        "input_grade" not in table
        or (grades := table.loc[table[column].isin([code]), "input_grade"].dropna()).empty
    ):
        return None
    return Text("Its data have the grade {grade}, from A to D.").format(grade=grades.iloc[0])


def _row(table: pd.DataFrame, column: str, code: int | None) -> "pd.Series[Any]":
    if code is None:
        raise InputError(Text("`pipeline.{column}` is missing").format(column=column), remedy=Text("Add it."))
    rows = table[table[column] == code]
    if rows.empty:
        raise InputError(
            Text("its table has no row for `pipeline.{column}` {code}").format(column=column, code=code),
            remedy=Text("Check the code, or give the number."),
        )
    return rows.iloc[0]


def _town(whose: Pipeline) -> int | None:
    """SNIS's code is IBGE's without its check digit."""
    code = whose.municipality_code
    return code // 10 if code and code >= 10**6 else code


def _company_figure(whose: Pipeline, table: pd.DataFrame, column: str) -> float:
    row = _row(table, "provider_code", whose.provider_code)
    if pd.isna(row[column]):
        raise InputError(
            Text("provider {provider_code} has no `{column}` ({status})").format(
                provider_code=whose.provider_code, column=column, status=row["status"]
            ),
            remedy=Text("Give the number."),
        )
    return float(row[column])


def _fp(whose: Pipeline, section: Mapping[str, Any], table: pd.DataFrame) -> tuple[float, Text]:
    return -_company_figure(whose, table, "x_o_pct"), Text(
        "ADASA's X_O with its sign reversed, since ARSAE-MG adds its X and has its own quality term"
    )


def _x(whose: Pipeline, section: Mapping[str, Any], table: pd.DataFrame) -> tuple[float, Text]:
    value, origin = _company_figure(whose, table, "x_pct"), Text("ADASA's Fator X")
    if _row(table, "provider_code", whose.provider_code)["x_partial"]:
        origin = Text("{origin}, which lacks X_Q or X_H").format(origin=origin)
    return value, origin


def _opex_gain(whose: Pipeline, section: Mapping[str, Any], table: pd.DataFrame) -> tuple[float, Text]:
    value = _company_figure(whose, table, "opex_gain_pct")
    row = _row(table, "provider_code", whose.provider_code)
    origin = Text(
        "the Malmquist study's technical change, {change}% a year, and the company's catch-up, {catch_up}%"
    )
    described = origin.format(
        change=Text.number(row["technical_change_pct"], 2), catch_up=Text.number(row["catch_up_pct"], 2)
    )
    if "technical_change_floored" in str(row["flags"]):
        floored = Text("The change measured was lower, and was raised to the study's floor")
        described = joined(described, floored, by=". ")
    return value, described


def _loss_target(
    whose: Pipeline, section: Mapping[str, Any], levels: pd.DataFrame, towns: pd.DataFrame
) -> tuple[float, Text]:
    """Today's lost volume shrinks as the economic level asks, town by town, and consumption stays."""
    current = section.get("current_pct")
    if not isinstance(current, int | float) or not 0 <= current < 100:
        raise InputError(
            Text("it needs `losses.current_pct`"), remedy=Text("Give that as a number from 0 to 100.")
        )
    if whose.municipality_code or not whose.provider_code:
        own = towns[
            towns["municipality_code"] == _row(towns, "municipality_code", _town(whose))["municipality_code"]
        ]
    else:
        own = towns[[str(whose.provider_code) in codes.split(";") for codes in towns["providers"].fillna("")]]
    both = levels.merge(own.reindex(columns=["municipality_code", "AG002"]), on="municipality_code")
    both = both[(both["current_l_conn_day"] > 0) & both["target_l_conn_day"].notna() & (both["AG002"] > 0)]
    if both.empty:
        raise InputError(
            Text("none of its municipalities has an economic level of losses"),
            remedy=Text("Give the number."),
        )
    applies = both["applicability"].eq("applies") if "applicability" in both else pd.Series(True, both.index)
    reachable = (
        both[["current_l_conn_day", "target_l_conn_day"]]
        .min(axis=1)
        .where(applies, both["current_l_conn_day"])
    )
    kept = float((reachable * both["AG002"]).sum() / (both["current_l_conn_day"] * both["AG002"]).sum())
    origin = Text(
        "the economic level of losses keeps {kept}% of the volume lost today, in {towns} of {all} "
        "municipalities"
    )
    described = origin.format(
        kept=Text.number(100 * kept, 1), towns=Text.number(len(both)), all=Text.number(len(own))
    )
    if held := int((~applies).sum()):
        unsuited = Text(
            "The model of economic losses does not apply to {count:,} of them, where today's losses are kept"
        )
        described = joined(described, unsuited.format(count=held), by=". ")
    return 100 * kept * current / (100 - current + kept * current), described


def _peers(
    whose: Pipeline, section: dict[str, Any], indicators: pd.DataFrame, units: pd.DataFrame
) -> tuple[dict[str, float], Text]:
    """Towns of its state and size (ARSAE-MG, §6.1.1), or else providers of the same scope."""
    column, label = ("municipality_code", "name") if whose.municipality_code else ("provider_code", "acronym")
    known = units.reindex(columns=[column, label, "state", "scope", "POP_TOT", "AG001"]).merge(
        indicators.reindex(columns=[column, "IN049", "IN051"]), on=column
    )
    own = _row(known, column, _town(whose) or whose.provider_code)
    if whose.municipality_code:
        size = "POP_TOT" if pd.notna(own["POP_TOT"]) else "AG001"  # files by provider have no population
        alike = (known["state"] == own["state"]) & (
            (known[size] - own[size]).abs() <= whose.peer_population_gap
        )
        origin = Text("IN051 of {n} municipalities of its state and size ({size})").format(n="{n}", size=size)
    else:
        alike = known["scope"] == own["scope"]
        origin = Text("IN051 of {n} providers of the same scope")
    consistent = (known["IN051"] > 0) & known["IN049"].between(0, 100, inclusive="neither")
    peers = known[(alike & consistent & (known[column] != own[column])).fillna(False)]
    if len(peers) < GROUPS - 1:
        raise InputError(
            Text("only {count} peers have consistent losses").format(count=len(peers)),
            remedy=Text("Widen `pipeline.peer_population_gap`, or list them."),
        )
    if "current_l_conn_day" not in section and own["IN051"] > 0:
        section["current_l_conn_day"] = float(own["IN051"])
    names = (f"{name} ({code})" for name, code in zip(peers[label].fillna(""), peers[column], strict=True))
    return dict(zip(names, map(float, peers["IN051"]), strict=True)), origin.format(n=Text.number(len(peers)))


_READERS: dict[str, Any] = {
    "losses.target_pct": _loss_target,
    "losses.peers_l_conn_day": _peers,
    "productivity.fp_pct": _fp,
    "efficiency.x_pct": _x,
    "efficiency.opex_gain_pct_year": _opex_gain,
}
