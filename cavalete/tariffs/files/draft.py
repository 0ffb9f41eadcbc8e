"""Draft a case from what a provider reported to SNIS. What SNIS cannot know says TODO."""

import json
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError
from cavalete.prices import IPCA
from cavalete.sources.grid import fold
from cavalete.store.reading import Published
from cavalete.tariffs.files.links import PIPELINE, TODO, linked_tables
from cavalete.tariffs.files.published import fill_in
from cavalete.tariffs.model.case import Pipeline

HISTORY_YEARS = 4


class _Reported(dict[str, Any]):
    """A provider's row. An absent field is NaN, which spreads through any sum and is drafted as TODO."""

    def __missing__(self, name: str) -> float:
        return math.nan


def draft(home: str | Path, provider: str, method: str, year: int | None = None) -> str:
    """The text of a case for a provider's SNIS code, acronym or seat. By default, its latest year."""
    published = Published(home)
    code, year = _find(published, provider, year)
    history: list[_Reported] = []
    for past in range(year, year - HISTORY_YEARS, -1):
        table = published.get("providers", past)
        rows = [] if table is None else table[table["provider_code"] == code].to_dict("records")
        if not rows:
            break
        history.insert(0, _Reported({str(name): value for name, value in rows[0].items() if pd.notna(value)}))

    now = history[-1]
    town = int(now["municipality_code"]) if now["scope"] == "Local" and "municipality_code" in now else None
    whose = Pipeline(year=year, provider_code=code, municipality_code=town)
    environment = jinja2.Environment(
        undefined=jinja2.StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    environment.filters |= {
        "n": _number,
        "series": _series,
        "text": lambda text: json.dumps(text, ensure_ascii=False),
    }
    template = environment.from_string(
        Path(__file__).with_name(f"{method}.template").read_text(encoding="utf-8")
    )
    return template.render(
        f=now,
        history=history,
        name=", ".join(
            [*(now[part] for part in ("acronym", "name", "state") if part in now), f"SNIS {year}"]
        ),
        year=year,
        code=code,
        town=town,
        available=lambda key: _available(key, whose, home),
        synthetic=published.releases[year].manifest["synthetic"],
        ratio=_ratio,
        real=lambda amount, then: amount * IPCA.get(year, math.nan) / IPCA.get(then, math.nan),
        # Where a provider has no such flow SNIS is usually left blank, so the draft says that it took zero.
        or_zero=lambda value: 0.0 if math.isnan(value) else value,
    )


def _available(key: str, whose: Pipeline, home: str | Path) -> dict[str, Any]:
    """The keys that the pipeline fills in when one says `"pipeline"`. None, if it cannot."""
    section, name = key.split(".")
    data = {section: {name: PIPELINE}, PIPELINE: whose.model_dump(exclude_none=True)}
    try:
        fill_in(data, linked_tables(data), whose, home)
    except InputError:
        return {}
    return data[section]


def _find(published: Published, provider: str, year: int | None) -> tuple[int, int]:
    table = published.load("providers", year, ["year", "provider_code", "acronym", "name"])
    wanted = fold(provider)
    for column in ("provider_code", "acronym", "name"):
        spellings = [each for each in table[column].dropna().unique() if fold(str(each)) == wanted]
        if spellings:
            break
    else:
        known = {*table["acronym"].dropna(), *table["name"].dropna()}
        remedy = suggest(provider, known, Text("Give its SNIS code, its acronym or the town of its seat."))
        cause = (
            Text("there is no provider `{provider}` in {year}")
            if year
            else Text("there is no provider `{provider}`")
        )
        raise InputError(cause.format(provider=provider, year=year), remedy=remedy)
    rows = table[table[column].isin(spellings)]
    if (count := rows["provider_code"].nunique()) > 1:
        latest = rows.drop_duplicates("provider_code", keep="last").tail(5).itertuples()
        examples = ", ".join(f"{row.provider_code} ({row.acronym}, {row.name})" for row in latest)
        raise InputError(
            Text("{count} providers match `{provider}`").format(count=count, provider=provider),
            remedy=Text("Give its code, such as {examples}.").format(examples=examples),
        )
    code = int(rows["provider_code"].iloc[0])
    return code, int(table.loc[table["provider_code"] == code, "year"].max())


def _ratio(top: float, bottom: float) -> float:
    return top / bottom if bottom > 0 else math.nan


def _number(value: float, decimals: int = 0, least: float = 0, most: float = math.inf) -> str:
    """As TOML, or TODO where SNIS has no usable value."""
    return f"{value:_.{decimals}f}" if least <= value <= most else f'"{TODO}"'


def _series(values: Sequence[float], decimals: int = 0, least: float = 0, most: float = math.inf) -> str:
    return f"[{', '.join(_number(value, decimals, least, most) for value in values)}]"
