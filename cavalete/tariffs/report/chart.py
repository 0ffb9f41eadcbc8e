"""The charts of a review. Each takes a format, `svg` or `png`, and a language."""

import io
import math
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from cavalete.documents.model import Table, Unit
from cavalete.documents.text import Language, Text, printable
from cavalete.tariffs.report.report import Chart

BARS, _PANELS, _CONSUMPTIONS = 12, 3, 6
_OLD, _NEW = "#E69F00", "#17475E"
_SIDES = (
    ("lowered", Text("Input {change}% lower"), _OLD),
    ("raised", Text("Input {change}% higher"), _NEW),
)
_UNSOLVED = Text("no solution")
_STAMPS = {"svg": ("Date", "Creator", "Format", "Type"), "png": ("Software",)}
# Text stays text, `$` is not mathematics, and ids do not change from run to run.
_STYLE: Any = {"svg.fonttype": "none", "text.parse_math": False, "svg.hashsalt": "cavalete", "font.size": 9}


def tornado(chart: Chart, kind: str, language: Language) -> bytes:
    with _drawing():
        return _saved(tornado_figure(chart, language), kind)


def tornado_figure(chart: Chart, language: Language) -> Figure:
    """The inputs with the largest swings."""
    study, effects = chart.study, chart.study.effects[:BARS]
    with _drawing():
        height = 1.1 + 0.4 * len(effects)
        figure = Figure(figsize=(8, height))
        axes = figure.add_axes((0.44, 0.6 / height, 0.53, 1 - 1 / height))
        for shift, (side, label, colour) in zip((-0.19, 0.19), _SIDES, strict=True):
            ends = [getattr(effect, side) for effect in effects]
            widths = [0 if end is None else end - study.base for end in ends]
            legend = label.format(change=Text.number(study.change_pct))[language]
            places = [place + shift for place in range(len(effects))]
            axes.barh(places, widths, height=0.38, left=study.base, color=colour, label=legend)
            for place in (place for place, end in zip(places, ends, strict=True) if end is None):
                mark: Any = {"color": colour, "size": 8, "va": "center", "textcoords": "offset points"}
                axes.annotate(_UNSOLVED[language], (study.base, place), (3, 0), **mark)
        labels = [
            textwrap.fill(printable(effect.label[language]), 50, max_lines=2, placeholder="…")
            for effect in effects
        ]
        axes.set_yticks(range(len(effects)), labels)
        axes.set_ylim(len(effects) - 0.4, -0.6)
        axes.use_sticky_edges = False
        axes.axvline(study.base, color="black", linewidth=0.8)
        axes.locator_params(axis="x", nbins=6)
        axes.xaxis.set_major_formatter(_ticks(language))
        axes.set_xlabel(chart.figure.unit.after(chart.figure.label)[language])
        axes.grid(axis="x", color="#DDDDDD")
        axes.set_axisbelow(True)
        axes.tick_params(axis="y", length=0)
        axes.spines[["top", "right", "left"]].set_visible(False)
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
        return figure


def bars(amounts: Sequence[tuple[Any, Any]], unit: Unit, kind: str, language: Language) -> bytes:
    """A labelled bar for each amount, from zero."""
    with _drawing():
        figure = Figure(figsize=(7, 0.4 + 0.27 * len(amounts)), layout="constrained")
        axes, places = figure.add_subplot(), range(len(amounts))
        drawn = axes.barh(places, [float(value) for _, value in amounts], color=_NEW)
        axes.bar_label(drawn, [unit.show(value)[language] for _, value in amounts], padding=3)
        axes.set_yticks(
            places, [textwrap.shorten(printable(name[language]), 45, placeholder="…") for name, _ in amounts]
        )
        axes.invert_yaxis()
        axes.margins(x=0.15, y=0.02)
        axes.set_xticks([])
        axes.tick_params(length=0)
        axes.spines[["top", "right", "bottom"]].set_visible(False)
        return _saved(figure, kind)


def bills(impacts: Table, kind: str, language: Language) -> bytes:
    """Today's bill beside the new one, for the first categories and the smaller consumptions."""
    categories: dict[Any, list[Any]] = {}
    for row in impacts.rows:
        categories.setdefault(row.cells[0], []).append(row.cells[1:4])
    panels = list(categories.items())[:_PANELS]
    with _drawing():
        figure = Figure(figsize=(7, 2.6), layout="constrained")
        grid = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
        for axes, (name, rows) in zip(grid, panels, strict=True):
            shown = sorted(rows, key=lambda row: row[0])[:_CONSUMPTIONS]
            for column, colour in ((1, _OLD), (2, _NEW)):
                heights = [math.nan if row[column] is None else float(row[column]) for row in shown]
                places = [place + 0.4 * column - 0.6 for place in range(len(shown))]
                axes.bar(
                    places, heights, 0.4, color=colour, label=impacts.columns[column + 1].label[language]
                )
            axes.set_xticks(range(len(shown)), [Text.number(row[0])[language] for row in shown])
            axes.set(
                title=printable(name[language])[:30],
                xlabel=impacts.columns[1].heading[language],
                axisbelow=True,
            )
            axes.grid(axis="y", color="#DDDDDD")
            axes.spines[["top", "right"]].set_visible(False)
        grid[0].set_ylabel("R$")
        grid[0].yaxis.set_major_formatter(_ticks(language))
        grid[0].legend(frameon=False, loc="upper left")
        return _saved(figure, kind)


@contextmanager
def _drawing() -> Iterator[None]:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # in an SVG, the reader's own fonts draw the text
        yield


def _ticks(language: Language) -> FuncFormatter:
    return FuncFormatter(lambda value, _: Text.number(round(value, 8))[language])


def _saved(figure: Figure, kind: str) -> bytes:
    drawn = io.BytesIO()
    figure.savefig(drawn, format=kind, dpi=160, metadata=dict.fromkeys(_STAMPS[kind]))
    content = drawn.getvalue()
    return content[content.index(b"<svg") :] if kind == "svg" else content
