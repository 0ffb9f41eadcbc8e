"""Draft a case from what a provider reported to SNIS. What SNIS cannot know says TODO."""

import json
import math
import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from cavalete.documents.text import Language, Text, suggest
from cavalete.errors import InputError
from cavalete.prices import IPCA
from cavalete.sources.grid import fold
from cavalete.store.reading import Published
from cavalete.tariffs.files.links import PIPELINE, TODO, linked_tables
from cavalete.tariffs.files.published import fill_in
from cavalete.tariffs.model.arsae.sections import FN001_UNDERSTATES
from cavalete.tariffs.model.case import Pipeline
from cavalete.tariffs.prose import prose

HISTORY_YEARS = 4


class _Reported(dict[str, Any]):
    """A provider's row. An absent field is NaN, which spreads through any sum and is drafted as TODO."""

    def __missing__(self, name: str) -> float:
        return math.nan


@dataclass(frozen=True)
class Draft:
    """A case as TOML, with its comments in either language."""

    text: Text

    @property
    def data(self) -> dict[str, Any]:
        return tomllib.loads(self.text.en)

    def remarks(self, language: Language) -> dict[str, str]:
        """The comments by key. One on a line of its own belongs to what follows it."""
        found, table, above = {}, "", ""
        for line in self.text[language].splitlines()[1:]:
            if line.startswith("#"):
                above = line.removeprefix("# ")
            elif line.startswith("["):
                table = line.strip("[]")
                found[table], above = above and f"[{above}]", ""
            elif line and not line.startswith("title") and (comment := line.partition("  # ")[2] or above):
                found[f"{table}.{line.partition(' =')[0]}".lstrip(".")], above = f"[{comment}]", ""
        return found


def draft(home: str | Path, provider: str, method: str, year: int | None = None) -> Draft:
    """A case for a provider's SNIS code, acronym or seat. By default, its latest year."""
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
    source = Path(__file__).with_name(f"{method}.template").read_text(encoding="utf-8")
    comments = prose(Path(__file__).with_name("explanations.toml"))["draft"]
    rendered = partial(
        environment.from_string(source).render,
        grades=_grades(published, code, year, set(re.findall(r"[A-Z]{2}[0-9]{3}", source))),
        f=now,
        history=history,
        name=", ".join(
            [*(now[part] for part in ("acronym", "name", "state") if part in now), f"SNIS {year}"]
        ),
        year=year,
        code=code,
        town=town,
        available=cache(lambda key: _available(key, whose, home)),
        synthetic=published.releases[year].manifest["synthetic"],
        ratio=_ratio,
        real=lambda amount, then: amount * IPCA.get(year, math.nan) / IPCA.get(then, math.nan),
        # Where a provider has no such flow SNIS is usually left blank, so the draft says that it took zero.
        or_zero=lambda value: 0.0 if math.isnan(value) else value,
    )

    def written(language: Language) -> str:
        def say(name: str, **values: object) -> str:
            known = {
                key: Text("unknown") if isinstance(each, float) and math.isnan(each) else each
                for key, each in values.items()
            }
            numbers = {key: Text.number(each) for key, each in known.items() if isinstance(each, float)}
            return comments[name].format(**known | numbers)[language]

        return rendered(say=say, check=Text("CHECK")[language], understated=FN001_UNDERSTATES[language])

    return Draft(Text.of(written))


def _grades(published: Published, code: int, year: int, fields: set[str]) -> dict[str, Any]:
    """The provider's grade, and the fields of the draft that the quality rules put in doubt."""
    table = published.get("quality_grades", year)
    rows = (
        []
        if table is None
        else table[table["grain"].eq("providers") & table["provider_code"].eq(code)].to_dict("records")
    )
    if not rows or pd.isna(rows[0]["grade"]):
        return {}
    doubtful = [field for field in sorted(fields) if str(rows[0].get(f"{field}_grade")) in ("C", "D")]
    return {"grade": rows[0]["grade"], "doubtful_fields": doubtful}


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
