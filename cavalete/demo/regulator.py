"""What a regulator would hold beside SNIS: the figures behind X_Q and X_H, and an audited correction."""

import numpy as np
import pandas as pd

from cavalete.demo.chance import Fields
from cavalete.fatorx.settings import QUALITY_INDICATORS

TARGETS = {"higher": 90.0, "lower": 2.0, "limit": 80.0}
APPARENT_SHARE = 0.3


def fator_x_figures(rng: np.random.Generator, year: int, companies: pd.DataFrame) -> str:
    """The regulator's TOML file. `companies` are rows of that year's provider report."""
    lines = [
        "# Synthetic: made-up figures of made-up companies. Losses are in l/connection/day.",
        f"year = {year}",
    ]
    for company in companies.to_dict("records"):
        lines += ["", f"[[company]]  # {company['acronym']}", f"provider_code = {company['provider_code']}"]
        standing = rng.normal(0, 0.04)
        for code, direction in QUALITY_INDICATORS.items():
            ratio = min(1.1, np.exp(standing + rng.normal(0, 0.04)))
            target = TARGETS[direction]
            value = target / ratio if direction == "lower" else target * ratio
            lines.append(f"quality.{code} = {{ value = {value:.2f}, target = {target} }}")
        lost = company["IN051"]
        losses = {
            "apparent": lost * APPARENT_SHARE,
            "real": lost * (1 - APPARENT_SHARE),
            "total_target": lost * rng.uniform(0.88, 1.06),
            "final_apparent_target": lost * 0.2,
            "final_real_target": lost * 0.5,
        }
        lines += [f"losses.{name} = {value:.1f}" for name, value in losses.items()]
    return "\n".join([*lines, ""])


def plant_correction(towns: pd.DataFrame, fields: Fields, year: int) -> str:
    """Make the largest local provider misreport its last year, and return the file that corrects it."""
    position = int(towns["population"].where(towns["scope"] == "Local").argmax())
    audited = fields["AG028"][-1, position]
    reported = fields["AG028"][-1, position] = round(1000 * audited)
    return (
        "year,code,field,value,expected,reason\n"
        f"{year},{towns['provider_code'].iloc[position]},AG028,{audited:.2f},{reported},"
        "Synthetic: electricity was reported in kWh instead of thousands of kWh\n"
    )
