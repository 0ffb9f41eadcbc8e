"""The methods' results as a notebook shows them: in a few lines, and as a plot.

Every `plot` takes `lang` ("pt" or "en") and returns a Matplotlib figure, which `savefig` writes to a file.
Matplotlib is loaded by the first.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from cavalete.api.published import language_of
from cavalete.catalogue.columns import describe
from cavalete.documents.text import Language, Text, joined, printable, shown
from cavalete.frontier.engine import DeaResult
from cavalete.losses.model.study import Study
from cavalete.losses.report.report import title
from cavalete.losses.report.verdict import NO_VERDICT, faults
from cavalete.losses.tables.applicability import APPLIES, FAULTS
from cavalete.tariffs.report.report import Report

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_RANKED_SHOWN = 30


def _summary(heading: Text | str, *lines: Text | str) -> str:
    return "\n  ".join(printable(shown(each)) for each in (heading, *lines))


class Tables(dict[str, pd.DataFrame]):
    """DataFrames by the names of the published tables."""

    def __repr__(self) -> str:
        size = Text("{name}: {rows:,} rows, {columns} columns")
        lines = (size.format(name=name, rows=len(x), columns=x.shape[1]) for name, x in self.items())
        return _summary(Text("Tables by name"), *lines)

    def plot(self, lang: Language | None = None) -> Figure:
        """Losses against targets, where the model applies; the ranking's first scores; or each Fator X."""
        from cavalete.api import charts

        language = language_of(lang)
        if "ranking" in self:
            first = self["ranking"].nsmallest(_RANKED_SHOWN, "rank").set_index("name")["score"]
            return charts.ranked(first, describe("ranking", "score").heading, language)
        if "fator_x" in self:
            x = self["fator_x"].set_index("acronym")["x_pct"]
            return charts.ranked(x, describe("fator_x", "x_pct").heading, language)
        rows = self["economic_losses"].query(f"applicability == '{APPLIES}'")
        target, today = (describe("economic_losses", f"{x}_l_conn_day") for x in ("target", "current"))
        with charts.new_axes(5, target.heading, language) as (figure, axes):
            axes.scatter(rows[target.name], rows[today.name], s=8, alpha=0.5, color="C0")
            axes.axline((0, 0), slope=1, color="black", linewidth=0.8)
            axes.set_ylabel(today.heading[language])
            axes.set_title(Text("Where the model applies. Above the line is above the target")[language])
        return figure


class SystemStudy(Study):
    """One system's losses: `tables`, `row(table)`, `to_dict()` and `plot()`."""

    def __repr__(self) -> str:
        row = self.row("economic_losses")
        if found := faults(self):
            return _summary(title(self), NO_VERDICT, *(FAULTS[code] for code in found))
        names = ("current", "apparent_optimal", "real_optimal", "target", "proposed_target")
        columns = (describe("economic_losses", f"{name}_l_conn_day") for name in names)
        lines = (
            joined(x.heading, Text.number(row[x.name], 1), by=": ")
            for x in columns
            if row[x.name] is not None
        )
        return _summary(title(self), *lines)

    def plot(self, lang: Language | None = None) -> Figure:
        """The curves of `cavalete losses --plot`."""
        from cavalete.api.charts import for_notebooks
        from cavalete.losses.report.plots import curves

        return for_notebooks(curves(self, language_of(lang)))


@dataclass(frozen=True, repr=False)
class Scores(DeaResult):
    """A DEA's arrays, with a row for each unit. `units` is the index of the inputs, or else 0, 1, 2..."""

    units: pd.Index

    def __repr__(self) -> str:
        known = self.scores[np.isfinite(self.scores)]
        counts = Text("DEA of {units:,} units: {efficient:,} efficient, {unscored:,} without a score")
        facts = {"units": len(self.scores), "unscored": len(self.scores) - len(known)}
        heading = counts.format(efficient=int(self.efficient.sum()), **facts)
        if not len(known):
            return _summary(heading)
        spread = Text("Scores from {low:.3f} to {high:.3f}, with a mean of {mean:.3f}")
        return _summary(heading, spread.format(low=known.min(), high=known.max(), mean=known.mean()))

    def plot(self, lang: Language | None = None) -> Figure:
        """Each unit's score, or their histogram where there are many."""
        from cavalete.api.charts import ranked

        label = Text("Efficiency score (1 is the frontier)")
        return ranked(pd.Series(self.scores, self.units), label, language_of(lang))


class Review(Report):
    """A tariff review: `results`, `frame(name)`, `to_dict()` and `plot()`."""

    def __repr__(self) -> str:
        heading = joined(self.title, " (", self.method_title, ")", by="")
        return _summary(heading, *(joined(each.label, each.shown, by=": ") for each in self.headline))

    def plot(self, lang: Language | None = None) -> Figure:
        """How far each input moves the result."""
        from cavalete.api.charts import for_notebooks
        from cavalete.tariffs.report.chart import tornado_figure

        return for_notebooks(tornado_figure(self.chart, language_of(lang)))
