"""Gives Cavalete's assets to a user's own: `def mine(fator_x): ...`."""

from pathlib import Path

import dagster as dg
import pandas as pd

from cavalete.documents.text import Text, span, suggest
from cavalete.errors import InputError
from cavalete.pipelines.graph import RELEASE
from cavalete.pipelines.planner import Planner, State
from cavalete.pipelines.recipe import Recipe
from cavalete.store import partitions, releases
from cavalete.store.files import read_checked
from cavalete.store.home import Home
from cavalete.store.parquet import from_parquet
from cavalete.store.partitions import Step

IO_MANAGER = "cavalete_io_manager"


class HomeIOManager(dg.ConfigurableIOManager):
    """A table as a DataFrame of the years asked for, and a release or a product as its folder.

    An input's metadata may name another `table` of the same stage, and the `columns` to read.
    """

    path: str

    def handle_output(self, context: dg.OutputContext, obj: object) -> None:
        raise TypeError("Cavalete's steps store their own results. Give your asset another IO manager.")

    def load_input(self, context: dg.InputContext) -> pd.DataFrame | Path | dict[int, Path]:
        home = Home.open(self.path)
        planner, name = Planner(home, Recipe.of(home)), context.asset_key.path[-1]
        if name in planner.graph.products:
            return home.root / planner.graph.products[name].folder
        keys = context.asset_partition_keys if context.has_asset_partitions else planner.recipe.inputs
        years = sorted(map(int, keys))
        if name != RELEASE:
            asked = context.definition_metadata or {}
            return _rows(planner, asked.get("table", name), years, asked.get("columns"))
        folders = {year: each.folder for year, each in releases.current(home).items() if year in years}
        if not folders:
            raise _lacking(name, years)
        return folders[years[0]] if len(years) == 1 and context.has_partition_key else folders


def _rows(planner: Planner, table: str, years: list[int], columns: list[str] | None) -> pd.DataFrame:
    """As last materialised. Years that lack the table, or that a check stopped, are left out."""
    if table not in planner.graph.maker:
        cause = Text("there is no table `{table}`").format(table=table)
        raise InputError(cause, remedy=suggest(table, planner.graph.maker))
    frames = []
    for year in (each for each in years if each in planner.recipe.inputs):
        step = Step(planner.graph.maker[table].name, year)
        record, status = planner.record(step), planner.status(step)
        if record is None or record.outcome == "failed":
            if status.state is not State.STOPPED:  # passing over it would pass for a year without the table
                cause = Text("`{table}` of {year} is not computed: {why}")
                remedy = Text("Materialise it, or run `cavalete run`.")
                raise InputError(cause.format(table=table, year=year, why=status.why), remedy=remedy)
        elif digest := planner.table_hash(table, year):
            content = read_checked(partitions.table_path(planner.home, table, year, digest), digest)
            frames.append(from_parquet(content, columns))
    if not frames:
        raise _lacking(table, years)
    return pd.concat(frames, ignore_index=True)


def _lacking(name: str, years: list[int]) -> InputError:
    cause = Text("there is no `{name}` of {years}").format(name=name, years=span(years))
    return InputError(cause, remedy=Text("`cavalete status --notes` says what each year lacks."))
