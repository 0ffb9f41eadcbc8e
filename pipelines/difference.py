"""Which results differ between two releases, and which of the changed inputs reach each of them."""

from dataclasses import dataclass

from cavalete.assets.stage import section_names
from cavalete.catalogue.tables import tables
from cavalete.pipelines.planner import Planner
from cavalete.pipelines.recipe import Recipe
from cavalete.store.comparison import Change, manifest_changes
from cavalete.store.home import Home
from cavalete.store.partitions import Step
from cavalete.store.reading import read_table
from cavalete.store.releases import Release
from cavalete.store.table_changes import TableChanges, table_changes


@dataclass(frozen=True)
class ChangedTable:
    name: str
    changes: TableChanges
    causes: list[Change]


def difference(home: Home, old: Release, new: Release) -> tuple[list[Change], list[ChangedTable]]:
    causes = manifest_changes(old.manifest, new.manifest)
    planners = {each: Planner(home, Recipe.from_manifest(each.manifest, home)) for each in (old, new)}
    changed = []
    for name, about in (new.manifest["tables"] | old.manifest["tables"]).items():
        if len({each.manifest["outputs"].get(f"{name}.parquet") for each in (old, new)}) > 1:
            key = tables()[name].key if name in tables() else ()
            reach = set().union(
                *(_reach(planner, Step(about["stage"], each.year)) for each, planner in planners.items())
            )
            changed.append(
                ChangedTable(
                    name,
                    table_changes(read_table(old, name), read_table(new, name), key),
                    [cause for cause in causes if cause.kind == "libraries" or reach & cause.subjects],
                )
            )
    return causes, changed


def _reach(planner: Planner, step: Step) -> set[str]:
    """The subjects, as `Change` names them, that a step depends on."""
    found = set()
    for name, year in planner.lineage(step) if step.name in planner.graph.stages else []:
        stage = planner.graph.stages[name]
        assert year is not None
        found |= {f"code {name}", *(f"settings {section}" for section in section_names(stage.settings))}
        if stage.reads_inputs:
            found.add(f"year {year}")
        if list(stage.price_years(year, planner.recipe.settings)):
            found.add("settings prices")
    return found
