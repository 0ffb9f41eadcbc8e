"""The tornado chart: how far each input moves the result."""

import io
import textwrap
import warnings
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from cavalete.documents.text import Language, Text, printable
from cavalete.tariffs.report.report import Chart

BARS = 12
_SIDES = (
    ("lowered", Text("Input {change}% lower"), "#E69F00"),
    ("raised", Text("Input {change}% higher"), "#17475E"),
)
_UNSOLVED = Text("no solution")
_STAMPS = {"svg": ("Date", "Creator", "Format", "Type"), "png": ("Software",)}
# Text stays text, `$` is not mathematics, and ids do not change from run to run.
_STYLE: Any = {"svg.fonttype": "none", "text.parse_math": False, "svg.hashsalt": "cavalete", "font.size": 9}


def tornado(chart: Chart, kind: str, language: Language) -> bytes:
    """The inputs with the largest swings, as `svg` or `png`."""
    study, effects = chart.study, chart.study.effects[:BARS]
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the reader's own fonts draw the text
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
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: Text.number(round(value, 8))[language]))
        axes.set_xlabel(chart.figure.unit.after(chart.figure.label)[language])
        axes.grid(axis="x", color="#DDDDDD")
        axes.set_axisbelow(True)
        axes.tick_params(axis="y", length=0)
        axes.spines[["top", "right", "left"]].set_visible(False)
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
        drawn = io.BytesIO()
        figure.savefig(drawn, format=kind, dpi=160, metadata=dict.fromkeys(_STAMPS[kind]))
    content = drawn.getvalue()
    return content[content.index(b"<svg") :] if kind == "svg" else content
