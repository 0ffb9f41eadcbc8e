"""Three stages that cost nothing, with the shapes of the real graph: a source, a leaf and a window.

What the planner and the store do is the same for any stage, so their tests can try many more cases on these.
"""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from cavalete.assets.stage import Need, Result, Stage
from cavalete.checks import Check, CheckOutcome
from cavalete.consolidation.corrections_file import load_corrections
from cavalete.documents.text import Text
from cavalete.pipelines import graph, launchers, planner, release
from cavalete.pipelines.refresh import Request, refresh
from cavalete.pipelines.report import Listener
from cavalete.schema import Column, Table
from cavalete.store import files, releases
from cavalete.store.home import Home

STOPS, FAILS = 666, 999  # volumes that fail the blocking check, and that make a stage raise
NOT_CURSED = Check("not_cursed", "volume", "The volume is not 666.", blocking=True)


def table(name):
    text = Text.given(name)
    return Table(name, text, text, (), (Column("value", text),))


def result(name, value, **rest):
    return Result({name: pd.DataFrame({"value": [float(value)]})}, **rest)


def volume(context):
    value = context.parts()[-1].part.rows["AG006"].iloc[0]
    if path := context.corrections():
        value = load_corrections(path)[0].value
    made = result("volume", value, checks=[CheckOutcome(NOT_CURSED, value != STOPS, "it is 666")])
    return replace(made, tables=made.tables | result("remarks", len(context.parts())).tables)


def leaf(context):
    value = context.require("volume")["value"].iloc[0]
    if value == FAILS:
        raise ValueError("cannot be done")
    return result("leaf", value * context.settings.ranking.size / context.ipca(context.year))


def window(context):
    return result("window", context.history("volume")["value"].sum())


class RankingSection:
    ranking: object


class FatorXSection:
    fator_x: object


STAGES = [
    Stage(
        "volume",
        "toy",
        volume,
        (table("volume"), replace(table("remarks"), published=False)),
        checks=(NOT_CURSED,),
        reads_inputs=True,
    ),
    Stage(
        "leaf",
        "toy",
        leaf,
        (table("leaf"),),
        needs=(Need("volume"),),
        settings=RankingSection,
        price_years=lambda year, settings: [year],
    ),
    Stage(
        "window",
        "toy",
        window,
        (table("window"),),
        needs=(Need("volume", lambda settings: settings.fator_x.dea_years - 1),),
        settings=FatorXSection,
    ),
]


def install(monkeypatch):
    """Put the toy stages in place of the real ones. Changing the returned versions stands for new code."""
    versions = {"volume": "1", "leaf": "1", "window": "1", graph.RELEASE: "1"}
    monkeypatch.setattr(graph.Graph, "of", lambda home, settings: graph.Graph(STAGES, [], settings))
    monkeypatch.setattr(planner.Planner, "code_version", lambda self, name: versions[name])
    monkeypatch.setattr(release, "write_release_files", lambda *_: None)
    monkeypatch.setattr(files, "flush", lambda path: None)
    return versions


class Heard(Listener):
    def __init__(self):
        self.messages = []
        self.say = self.warn = lambda message: self.messages.append(str(message))


def run(home, *paths, listener=None, launcher=launchers.Directly, **options):
    report = refresh(Path(home), Request(paths, jobs=0, **options), listener or Listener(), launcher)
    return replace(report, errors=list(map(str, report.errors)), skipped=list(map(str, report.skipped)))


def export(folder, year, value, name=None):
    path = folder / (name or f"{year}-{value}.csv")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"year,municipality_code,AG006\n{year},530010,{value}\n", encoding="utf-8")
    return path


def current(home):
    """The hash of every file of every current release."""
    found = releases.current(Home.open(home))
    return {year: files.hash_folder(Path(home, "published", str(year))) for year in found}


def ran(report):
    return {str(step) for step in report.computed}
