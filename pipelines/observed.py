"""What results are made from, in the pieces that Dagster shows as observed assets. It imports no Dagster.

Dagster calls an asset stale when the version of one that it reads has changed, and looks no further up.
So each section of the settings is an asset, and each release and product also reads its `recipe`, whose
version carries the planner's own judgement of all that lies upstream.
"""

from collections.abc import Mapping
from dataclasses import asdict
from datetime import date
from typing import Any, NamedTuple

from cavalete.assets.stage import section_names
from cavalete.pipelines.graph import FIRST_YEAR, RELEASE
from cavalete.pipelines.planner import Planner, State
from cavalete.store import parsed
from cavalete.store.partitions import Step

SETTINGS, RECIPES = "settings", "recipes"


class Observed(NamedTuple):
    key: tuple[str, ...]
    yearly: bool


INPUTS = Observed(("archived_inputs",), yearly=True)
PRICES = Observed((SETTINGS, "prices"), yearly=True)


def read_by(planner: Planner, name: str) -> list[Observed]:
    """What a stage, the release or a product reads, besides other steps' tables."""
    graph, settings = planner.graph, planner.recipe.settings
    if name == RELEASE:
        return [Observed((RECIPES, name), yearly=True)]
    if name in graph.products:
        sections = section_names(graph.products[name].settings)
        return [Observed(key, False) for key in [(RECIPES, name), *((SETTINGS, each) for each in sections)]]
    stage = graph.stages[name]
    found = [
        Observed((SETTINGS, each), yearly=hasattr(getattr(settings, each), "for_year"))
        for each in section_names(stage.settings)
    ]
    if any(list(stage.price_years(year, settings)) for year in range(date.today().year, FIRST_YEAR, -1)):
        found.append(PRICES)
    return [INPUTS, *found] if stage.reads_inputs else found


def everything(planner: Planner) -> list[Observed]:
    names = [*planner.graph.yearly, *planner.graph.products]
    return list(dict.fromkeys(each for name in names for each in read_by(planner, name)))


def content(planner: Planner, observed: Observed, year: int | None) -> Mapping[str, Any]:
    """It as plain data, whose hash is its version."""
    recipe, name = planner.recipe, observed.key[-1]
    if observed == INPUTS:
        assert year is not None
        return {
            "files": [asdict(source) for source in recipe.inputs.get(year, ())],
            "corrections": recipe.corrections.get(year),
            "reader": parsed.reader_version(),
        }
    if observed == PRICES:
        assert year is not None
        stages = planner.graph.stages.values()
        return {each: index for stage in stages for each, index in planner.prices(stage, year).items()}
    if observed.key[0] == SETTINGS:
        return recipe.plain_sections([name], year)[name]
    if year is None:
        return planner.graph.products[name].ingredients(recipe.settings)
    return planner.release_recipe(year) if year in recipe.inputs else {}


def why_stale(planner: Planner, observed: Observed, year: int | None) -> str:
    """What `cavalete status` says of the release or the product that reads a recipe. Empty if it is fresh."""
    if observed.key[0] != RECIPES or (year is not None and year not in planner.recipe.inputs):
        return ""
    step = Step(observed.key[-1], year)
    status = planner.standing(step)
    if status.state is State.WAITING:
        step = planner.holding_back(step)
        return f"{step}: {planner.status(step).reason}"
    return status.reason
