"""How far to take each system on a yearly budget, for the largest net saving.

A system has two levers, meters and leaks. Spending on either is proportional to 1/(losses − pole), and
each real returns less than the one before, except where the cut starts to defer an expansion: there the
return jumps. So each lever is cut into short steps, and those past the jump stand behind a gate.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from cavalete.losses.model import real
from cavalete.losses.model.allocation import allocate
from cavalete.losses.model.arrays import M3_YEAR, Array
from cavalete.losses.model.balance import apparent_parts, split_losses
from cavalete.losses.model.savings import CutEffect, Priced, cut_apparent, cut_real

# Stretches are cut into parts of this much of log(losses − pole), and those into steps over which the
# return on a real falls by about this share.
PART, STEP = 0.25, 0.08


class Lever(NamedTuple):
    """One kind of loss in every system, in l/conn/day. `stretches` are (from, to, gated), from today down."""

    today: Array
    pole: Array
    stretches: list[tuple[Array, Array, bool]]
    effect: Callable[[Priced, Array, Array], CutEffect]


def _meters(systems: Priced, today: Array) -> Lever:
    best = systems.apparent_l_conn_day(systems.surplus.optimum())
    return Lever(
        today, systems.apparent_l_conn_day(np.zeros(len(today))), [(today, best, False)], cut_apparent
    )


def _leaks(systems: Priced, today: Array) -> Lever:
    curve, in_litres = systems.cost, systems.real_l_conn_day
    kink = np.minimum(in_litres(curve.kink), today)
    due = np.clip(in_litres(real.least_when_due(curve)), kink, today)
    deferred = in_litres(real.least_while_deferred(curve))
    # From the minimum with the expansion due down to the kink, cuts lose money: they only open the gate.
    approach = np.where(deferred < kink * (1 - 1e-9), kink, np.nan)
    stretches = [(today, due, False), (due, approach, False), (approach, deferred, True)]
    return Lever(today, in_litres(curve.pole), stretches, cut_real)


def _divide(spans: pd.DataFrame, pieces: Array) -> pd.DataFrame:
    """Cut each span of losses above the pole, from `before` to `after`, into pieces of equal ratio."""
    counts = np.maximum(np.ceil(pieces), 1).astype(int)
    cut = spans.take(np.repeat(np.arange(len(spans)), counts)).reset_index(drop=True)
    number = np.arange(len(cut)) - np.repeat(np.cumsum(counts) - counts, counts)
    ratio = (cut["after"] / cut["before"]) ** (1 / np.repeat(counts, counts))
    return cut.assign(before=cut["before"] * ratio**number, after=cut["before"] * ratio ** (number + 1))


def _steps(systems: Priced, lever: Lever) -> pd.DataFrame:
    def effect(spans: pd.DataFrame) -> CutEffect:
        rows, before, after = (spans[name].to_numpy() for name in ("system", "before", "after"))
        return lever.effect(systems.take(rows), before + lever.pole[rows], before - after)

    spans = pd.concat(
        pd.DataFrame({"before": start - lever.pole, "after": end - lever.pole, "gated": gated})
        for start, end, gated in lever.stretches
    ).reset_index(names="system")
    spans = spans[(spans["after"] > 0) & (spans["before"] > spans["after"] * (1 + 1e-6))]
    parts = _divide(spans, np.log(spans["before"] / spans["after"]).to_numpy() / PART)
    first, second = np.divide(*effect(_divide(parts, np.full(len(parts), 2)))).reshape(-1, 2).T
    steps = _divide(parts, 2 * np.log(first / second) / STEP)
    gain, spending = effect(steps)
    # A gate with nothing before it is open.
    gated = steps["gated"] & steps["system"].isin(steps.loc[~steps["gated"], "system"])
    effort = 1 / steps["after"] - 1 / steps["before"]
    return steps.assign(gated=gated, spending=spending, saving=gain - spending, effort=effort)


def _cut(lever: Lever, steps: pd.DataFrame) -> Array:
    """The cut that the money spent on each system buys, on the curve itself and not on its steps."""
    effort = np.bincount(steps["system"], steps["effort"] * steps["bought"], minlength=len(lever.today))
    gap = lever.today - lever.pole
    return np.where(effort > 0, gap - gap / (1 + gap * effort), 0)


def plan(inputs: pd.DataFrame, budget_brl_year: float) -> pd.DataFrame:
    """The best use of a budget for further meters and leak control, over rows of `loss_inputs`.

    `status` is "funded", "unfunded" (it would pay, but others pay more), "at_optimum" (no cut pays) or
    "no_result" (its costs or today's losses are not known).
    """
    systems, by_meters = Priced.of(inputs), apparent_parts(inputs).on_meter_curve
    today, _ = split_losses(inputs)
    levers = [_meters(systems, by_meters), _leaks(systems, today.real)]
    steps = pd.concat(
        [_steps(systems, lever).assign(kind=kind) for kind, lever in enumerate(levers)], ignore_index=True
    )
    steps["bought"] = allocate(
        steps["spending"].to_numpy(),
        steps["saving"].to_numpy(),
        (2 * steps["system"] + steps["kind"]).to_numpy(),
        steps["gated"].to_numpy(),
        budget_brl_year,
    )
    apparent, leaks = (_cut(lever, steps[steps["kind"] == kind]) for kind, lever in enumerate(levers))
    meters, control = cut_apparent(systems, by_meters, apparent), cut_real(systems, today.real, leaks)
    pays = steps.groupby(["kind", "system"])["saving"].cumsum() > 0
    known = ~np.isnan(today.real + np.fmin(systems.surplus.optimum(), systems.cost.pole))
    status = np.select(
        [~known, apparent + leaks > 0, np.isin(np.arange(len(systems)), steps.loc[pays, "system"])],
        ["no_result", "funded", "unfunded"],
        "at_optimum",
    )
    figures = {
        "planned_l_conn_day": systems.current_l_conn_day - apparent - leaks,
        "apparent_cut_l_conn_day": apparent,
        "real_cut_l_conn_day": leaks,
        "extra_meters_brl_year": meters.spending,
        "extra_control_brl_year": control.spending,
        "saving_m3_year": (apparent + leaks) * systems.connections * M3_YEAR,
        "saving_brl_year": meters.gain + control.gain - meters.spending - control.spending,
    }
    columns = {
        "status": status,
        **{name: np.where(known, values, np.nan) for name, values in figures.items()},
    }
    return pd.DataFrame(columns, index=inputs.index)
