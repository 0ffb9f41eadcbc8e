"""The plain charts of a note: bars to compare a few figures, and columns over the years."""

import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from cavalete.documents.model import Picture, Words
from cavalete.documents.text import Language, Text, as_text, printable
from cavalete.losses.report.plots import BLUE, ORANGE, STYLE, UNDATED

_GREY = "#A9B4BA"


@dataclass(frozen=True)
class Bar:
    label: Words
    value: float
    interval: tuple[float, float] | None = None
    strong: bool = False


def bars(description: Text, shown: Sequence[Bar], unit: Text, decimals: int) -> Picture:
    """From the top down, each with its value, and a line across its interval."""

    def draw(axes: Axes, language: Language) -> None:
        labels = [printable(as_text(bar.label)[language]) for bar in shown]
        colours = [BLUE if bar.strong else _GREY for bar in shown]
        axes.barh(range(len(shown)), [bar.value for bar in shown], color=colours, tick_label=labels)
        for place, bar in enumerate(shown):
            if bar.interval:
                axes.plot(bar.interval, (place, place), "|-", color="black", linewidth=0.9, markersize=5)
            end = max([bar.value, *(bar.interval or ())])
            words = Text.number(bar.value, decimals)[language]
            if bar.interval:
                words += " ({} – {})".format(*(Text.number(x, decimals)[language] for x in bar.interval))
            axes.annotate(words, (end, place), (4, 0), textcoords="offset points", va="center")
        axes.set_ylim(len(shown) - 0.4, -0.6)
        axes.margins(x=0.25)
        axes.xaxis.set_major_formatter(_numbers(language))
        axes.set_xlabel(unit[language])

    return _picture(description, 0.8 + len(shown) * (0.32 if len(shown) < 10 else 0.17), draw)


def by_year(
    description: Text, values: Mapping[int, float], unit: Text, level: float | None = None
) -> Picture:
    """A column for each year that has a value, and a dashed line at `level`."""

    def draw(axes: Axes, language: Language) -> None:
        axes.bar(list(values), list(values.values()), color=BLUE, width=0.7)
        if level is not None:
            axes.axhline(level, color=ORANGE, linestyle="--", linewidth=2)
        axes.set_xlim(min(values) - 0.7, max(values) + 0.7)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.yaxis.set_major_formatter(_numbers(language))
        axes.set_ylabel(unit[language])

    return _picture(description, 2.3, draw)


def _numbers(language: Language) -> FuncFormatter:
    return FuncFormatter(lambda value, _: Text.number(round(value, 8))[language])


def _picture(description: Text, inches: float, draw: Callable[[Axes, Language], None]) -> Picture:
    def drawn(file_format: str, language: Language) -> bytes:
        with mpl.rc_context(STYLE):  # type: ignore[arg-type]
            figure, content = Figure(figsize=(7, inches), dpi=150, layout="constrained"), io.BytesIO()
            draw(figure.subplots(), language)
            figure.savefig(content, format=file_format, metadata=UNDATED[file_format])
        return content.getvalue()

    return Picture(description, drawn)
