"""The economic level of losses on arrays, against SciPy called once for each municipality."""

import math
import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
from click.testing import CliRunner
from scipy.optimize import brentq, minimize_scalar

from benchmarks.ratio import DATA, Ratio, best_time
from cavalete.cli.main import cavalete
from cavalete.losses.margins import Margins
from cavalete.losses.model import levels, real
from cavalete.losses.model.arrays import Array
from cavalete.losses.model.monte_carlo import monte_carlo
from cavalete.losses.model.plan import plan
from cavalete.losses.model.systems import Systems
from cavalete.losses.uncertainty_settings import MonteCarlo
from cavalete.store.reading import Published

YEAR = 2021
# The two must agree this closely, as a share of the leakage, for their times to be compared.
AGREEMENT = 1e-6


def solve_one(row: list[float]) -> list[float]:
    """One municipality's optimum and edges, in plain floats, told where the kink is."""
    production, expansion, scale, headroom, growth, _, interest, soonest, control, pole = row
    kink = headroom - growth * soonest

    def cost(x: float) -> float:
        years = max((headroom - x) / growth, soonest)
        return (
            production * (1 + x)
            + expansion * (1 + x) ** scale * math.exp(-interest * years)
            + control / (x - pole)
        )

    low, high = pole + 1e-9, real.CEILING
    sides = [(low, kink), (kink, high)] if low < kink < high else [(low, high)]
    found = [minimize_scalar(cost, bounds=side, method="bounded", options={"xatol": 1e-9}) for side in sides]
    best = float(min(found, key=lambda side: side.fun).x)
    points = [best]
    for tolerance in levels.EDGES.values():
        level, far = cost(best) * (1 + abs(tolerance)), high if tolerance > 0 else low
        if min(best, far) < kink < max(best, far) and cost(kink) > level:
            far = kink
        points.append(
            brentq(lambda x, top=level: cost(x) - top, best, far, xtol=1e-9) if cost(far) > level else far
        )
    return points


def solve_each(systems: Systems) -> Array:
    return np.array([solve_one(row) for row in np.column_stack(systems.cost).tolist()])


def solve_all(systems: Systems) -> Array:
    return np.column_stack(list(levels.real_points(systems.cost).values()))


def working_memory(systems: Systems) -> float:
    """Peak MB, less the result."""
    tracemalloc.start()
    size = sum(points.nbytes for points in levels.real_points(systems.cost).values())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (peak - size) / 1e6


def measure(published: Published) -> list[Ratio]:
    inputs = published.load("loss_inputs", YEAR)
    systems = Systems.from_table(inputs)
    nation = systems.take(~np.isnan(systems.cost.pole))
    tenfold, fortyfold = (nation.take(np.tile(np.arange(len(nation)), times)) for times in (10, 40))
    _ = nation.cost, tenfold.cost, fortyfold.cost
    disagreement = float(np.abs(solve_each(nation) / solve_all(nation) - 1).max())
    once = best_time(lambda: solve_all(nation), 7)
    # In turns and for equal spans: a short timing finds a quiet moment more easily than a long one.
    turns = [
        (
            best_time(lambda: solve_all(tenfold), 1),
            best_time(lambda: [solve_all(nation) for _ in range(10)], 1),
        )
        for _ in range(7)
    ]
    ten_together, ten_apart = map(min, zip(*turns, strict=True))
    providers: pd.Series = published.load("loss_savings", YEAR)["provider_code"]
    largest = inputs[providers.eq(providers.mode()[0]).fillna(False)]
    return [
        Ratio("losses: SciPy loop over arrays", best_time(lambda: solve_each(nation), 2), once, at_least=30),
        Ratio("losses: their disagreement over the allowed", disagreement, AGREEMENT, at_most=1, unit=""),
        Ratio("losses: ten nations over one", ten_together, ten_apart / 10, at_most=12),
        Ratio(
            "losses: working memory of forty nations over ten",
            working_memory(fortyfold),
            working_memory(tenfold),
            at_most=1.25,
            unit="MB",
        ),
        Ratio(
            "losses: national Monte Carlo of 200 draws over a minute",
            best_time(lambda: monte_carlo(inputs, Margins(), MonteCarlo(draws=200)), 1),
            60,
            at_most=1,
        ),
        Ratio(
            "losses: plan of the largest company over 10 s",
            best_time(lambda: plan(largest, 2e7), 1),
            10,
            at_most=1,
        ),
    ]


def run() -> list[Ratio]:
    files = [
        DATA / "snis" / "municipalities" / f"ConsolidadoMunicipio-{year}.csv" for year in (YEAR - 1, YEAR)
    ]
    with tempfile.TemporaryDirectory() as folder:
        home, config = Path(folder) / "home", Path(folder) / "settings.toml"
        config.write_text("site.enabled = false", encoding="utf-8")
        arguments = ["run", *files, "--years", YEAR, "--home", home, "--config", config]
        if (result := CliRunner().invoke(cavalete, list(map(str, arguments)))).exit_code:
            raise RuntimeError(result.output)
        return measure(Published(home))
