"""What the plots of the Python API share. They never touch pyplot's state."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import matplotlib as mpl
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from cavalete.documents.text import Language, Text, printable
from cavalete.losses.report.plots import BLUE, STYLE

_BARS = 40


def for_notebooks(figure: Figure) -> Figure:
    """Jupyter shows a figure made without pyplot only if it can draw itself."""
    vars(figure)["_repr_png_"] = partial(_png, figure)
    return figure


@contextmanager
def new_axes(inches: float, across: Text, language: Language) -> Iterator[tuple[Figure, Axes]]:
    with mpl.rc_context(STYLE):  # type: ignore[arg-type]
        figure = for_notebooks(Figure(figsize=(7, inches), layout="constrained"))
        axes = figure.subplots()
        axes.set_xlabel(across[language])
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(FuncFormatter(lambda value, _: Text.number(round(value, 8))[language]))
        yield figure, axes


def ranked(values: pd.Series, label: Text, language: Language) -> Figure:
    """A bar for each, the highest first; or a histogram, where they are too many to name."""
    values = values.dropna().sort_values()
    many = len(values) > _BARS
    with new_axes(4 if many else 1 + 0.22 * len(values), label, language) as (figure, axes):
        if many:
            axes.hist(values, bins=20, color=BLUE)
            axes.set_ylabel(Text("How many")[language])
        else:
            axes.barh(range(len(values)), values, color=BLUE)
            axes.set_yticks(range(len(values)), [printable(str(name)) for name in values.index])
    return figure


def _png(figure: Figure) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=100)
    return content.getvalue()
