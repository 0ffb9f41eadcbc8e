"""Whether the scores' 95% intervals and the groups' probabilities hold, on frontiers that are known."""

import numpy as np

from benchmarks.frontiers import DESIGNED_ON, HELD_OUT, Sector, with_outputs
from benchmarks.ratio import DATA, Ratio
from cavalete import read
from cavalete.benchmarking.peers import STATE_COMPANIES
from cavalete.fatorx.model.sampling import persisting
from cavalete.fatorx.model.static import group_probabilities, standing
from cavalete.fatorx.settings import FatorXSettings
from cavalete.frontier.arrays import Array
from cavalete.frontier.bootstrap import true_scores

SAMPLES, PANELS = 40, 6


def coverage(name: str, sector: Sector) -> list[Ratio]:
    found = []
    for seed in range(SAMPLES):
        x, y, true = sector.draw(np.random.default_rng(seed))
        lower, upper = true_scores(x, y, rts=sector.rts, orientation=sector.orientation, seed=seed).interval()
        found.append([(lower <= true) & (true <= upper), upper - lower])
    inside, width = np.mean(found, axis=(0, 2))
    return [
        Ratio(f"True scores inside the interval / all: {name}", 100 * inside, 100, at_least=0.88, unit="%"),
        Ratio(f"Mean width of the interval / the scale: {name}", width, 1, at_most=0.6, unit=""),
    ]


def panel(sector: Sector, seed: int) -> Array:
    """Each company's probability of each group, and whether that is its true one, from three years."""
    random, settings = np.random.default_rng(seed), FatorXSettings()
    y = sector.outputs(random)
    lasting = sector.efficiency(random, y)
    true = np.minimum(lasting * np.exp(random.normal(0, 0.05, (3, len(y)))), 1)
    years = [
        true_scores(
            *sector.sample(np.random.default_rng([seed, 1]), y * growth, scores), rts=sector.rts
        ).draws
        for scores, growth in zip(true, np.exp(random.normal(0, 0.05, (3, *y.shape))), strict=True)
    ]
    odds = group_probabilities(standing(persisting(np.stack(years, axis=-1)), settings).group, settings)
    hit = standing(true.T, settings).group[:, None] == np.arange(1, odds.shape[1] + 1)
    return np.array([odds.ravel(), hit.ravel()])


def groups() -> list[Ratio]:
    sectors = [sector for name, sector in HELD_OUT.items() if name != "100 units"]
    stated, hit = np.hstack(
        [
            panel(sector, PANELS * place + seed)
            for place, sector in enumerate(sectors)
            for seed in range(PANELS)
        ]
    )
    ratios = []
    for low, high in ((0, 10), (10, 30), (30, 50), (50, 70), (70, 90), (90, 100)):
        rows = (low <= 100 * stated) & (100 * stated < high)
        name = f"Groups that were right / stated probability: {low}-{high}%, {rows.sum()} cases"
        ratios.append(Ratio(name, 100 * hit[rows].mean(), 100 * stated[rows].mean(), unit="%"))
    return ratios


def run() -> list[Ratio]:
    sectors = dict(DESIGNED_ON)
    if (file := DATA / "snis/providers/Agregado-2021.csv").exists():
        providers = read(file)
        companies = providers[providers["provider_code"].isin(STATE_COMPANIES)]
        sectors["the outputs of 2021"] = with_outputs(companies[["AG010", "ES006"]].to_numpy(float))
    return [ratio for case in (sectors | HELD_OUT).items() for ratio in coverage(*case)] + groups()
