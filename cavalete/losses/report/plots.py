"""A system's surplus and cost curves, with the optimum, the plateaus and today's position; and its path."""

from io import BytesIO

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from cavalete.documents.text import Language, Text, printable
from cavalete.documents.units import unit_text
from cavalete.losses.model.arrays import Array
from cavalete.losses.model.study import Study
from cavalete.losses.model.systems import Systems
from cavalete.losses.report.blocks import number
from cavalete.losses.report.report import title
from cavalete.losses.report.verdict import faults
from cavalete.losses.tables.applicability import INDICATIVE
from cavalete.losses.tables.levels import PER_CONNECTION

# For each format, the metadata that would otherwise hold the date.
UNDATED: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
# Okabe and Ito's colours, which colour-blind readers tell apart.
BLUE, GREEN, ORANGE, PURPLE, RED = "#0072B2", "#009E73", "#E69F00", "#CC79A7", "#D55E00"
STYLE = {
    "text.parse_math": False,
    "svg.hashsalt": "cavalete",
    "svg.fonttype": "none",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "font.size": 9,
}
POINTS = 600
_LIMITS = {
    "portaria_490": Text("Portaria 490/2021\n(788/2024 came after it)"),
    "portaria_788": Text("Portaria 788/2024\n(not checked)"),
    "own": Text("Legal limit"),
}


def plot(study: Study, file_format: str, language: Language = "en") -> bytes:
    content = BytesIO()
    with mpl.rc_context(STYLE):  # type: ignore[arg-type]
        curves(study, language).savefig(content, format=file_format, metadata=UNDATED[file_format])
    return content.getvalue()


def curves(study: Study, language: Language) -> Figure:
    """One panel for each level that was found, and one for the path where there is one."""
    levels = study.row("economic_losses")
    wanted = (
        levels["submetering_optimal_pct"],
        levels["real_optimal_pct"],
        len(study.tables["loss_path"]) > 1 and not faults(study),
    )
    panels = [draw for draw, has in zip((_surplus, _cost, _path), wanted, strict=True) if has]
    with mpl.rc_context(STYLE):  # type: ignore[arg-type]
        figure = Figure(figsize=(8, 0.4 + 3.4 * len(panels)), dpi=150, layout="constrained")
        heading = INDICATIVE.format(label=title(study)) if faults(study) else title(study)
        figure.suptitle(printable(heading[language]), fontweight="bold", wrap=bool(faults(study)))
        for draw, (axes,) in zip(panels, figure.subplots(len(panels), squeeze=False), strict=True):
            axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: number(float(value))[language]))
            draw(axes, study, language)
            axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure


def _mark(axes: Axes, study: Study, kind: str, pole: float, language: Language) -> tuple[Array, float]:
    """Draw the plateaus, the optimum and today. Returns the losses that the curves span, and the optimum."""
    levels = study.row("economic_losses")
    today = study.row("loss_savings")[f"current_{kind}_l_conn_day"]

    def at(point: str) -> float:
        return levels[f"{kind}_{point}_l_conn_day"]

    def named(text: Text, value: float) -> str:
        return f"{text[language]}: {number(value, PER_CONNECTION)[language]}"

    bands = {"5": Text("5% plateau"), "2_5": Text("2.5% plateau")}
    for (edge, label), opacity in zip(bands.items(), (0.12, 0.22), strict=True):
        span = at(f"lower_{edge}"), at(f"upper_{edge}")
        axes.axvspan(*span, color=GREEN, alpha=opacity, linewidth=0, label=label[language])
    axes.axvline(at("optimal"), color=GREEN, label=named(Text("Optimum"), at("optimal")))
    if today is not None:
        axes.axvline(today, color=RED, linestyle="--", label=named(Text("Today"), today))
    last = max(1.4 * at("upper_5"), 1.08 * (today or 0))
    axes.set_xlim(0, last)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: number(float(value))[language]))
    return pole + np.geomspace((at("lower_5") - pole) / 20, last - pole, POINTS), at("optimal")


def _label(axes: Axes, language: Language, heading: Text, across: Text, unit: Text) -> None:
    axes.set_title(heading[language], loc="left")
    axes.set_xlabel(f"{across[language]} ({unit_text(PER_CONNECTION)[language]})")
    axes.set_ylabel(unit[language])


def _surplus(axes: Axes, study: Study, language: Language) -> None:
    systems = Systems.from_table(study.tables["loss_inputs"])
    curve = systems.surplus
    losses, best = _mark(axes, study, "apparent", systems.apparent_l_conn_day(np.zeros(1))[0], language)
    avoidable = systems.avoidable(losses)
    axes.plot(losses, curve.revenue(avoidable), color=BLUE, label=Text("Revenue")[language])
    surplus = Text("Surplus")
    axes.plot(losses, curve.surplus(avoidable), color="black", linewidth=2, label=surplus[language])
    largest = curve.surplus(systems.avoidable(np.array([best])))[0]
    axes.set_ylim(min(0.85 * largest, curve.surplus(avoidable)[-1]), 1.01 * curve.revenue(avoidable)[0])
    heading = Text("Revenue and meter replacement")
    _label(axes, language, heading, Text("Apparent losses"), unit_text("R$/conn/year"))


def _cost(axes: Axes, study: Study, language: Language) -> None:
    systems = Systems.from_table(study.tables["loss_inputs"])
    curve = systems.cost
    losses, best = _mark(axes, study, "real", systems.real_l_conn_day(curve.pole)[0], language)
    leakage = systems.leakage(losses)
    parts = (
        (curve.production, BLUE, Text("Production")),
        (curve.expansion, PURPLE, Text("Expansion")),
        (curve.control, ORANGE, Text("Control")),
    )
    for cost, colour, label in parts:
        axes.plot(losses, cost(leakage) / 1000, color=colour, label=label[language])
    axes.plot(losses, curve.total(leakage) / 1000, color="black", linewidth=2, label="Total")
    least = curve.total(systems.leakage(np.array([best])))[0]
    axes.set_ylim(0, max(1.5 * least, 1.05 * curve.total(leakage)[-1]) / 1000)
    heading = Text("Yearly costs")
    _label(axes, language, heading, Text("Real losses"), Text("R$ thousand/year"))


def _path(axes: Axes, study: Study, language: Language) -> None:
    path = study.tables["loss_path"].astype(float)
    years, limit = path["path_year"], path["legal_limit_l_conn_day"]
    target = study.row("economic_losses")["target_l_conn_day"]
    axes.plot(years, path["losses_l_conn_day"], "o-", color="black", markersize=3, label="IN051")
    axes.axhline(target, color=GREEN, label=Text("Target")[language])
    if limit.notna().any():
        axes.step(years, limit, where="post", color=RED, label=_LIMITS[study.system.legal.source][language])
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_title(Text("Path to the target")[language], loc="left")
    axes.set_ylabel(unit_text(PER_CONNECTION)[language])
