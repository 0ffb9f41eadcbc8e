"""What the pages' loss calculator must know of the model's inputs. It is read from their declarations."""

import math

import pandas as pd

from cavalete.losses.keys import ALTERNATIVES, QUANTITIES, Assumptions
from cavalete.losses.model import regional, snis
from cavalete.site.packing import pack
from cavalete.territories import STATE_CODES


def calculator_file() -> bytes:
    keys = {
        name: {
            "label": key.label,
            "unit": key.unit,
            "range": key.valid_range,
            "low": key.low if math.isfinite(key.low) else None,
            "high": key.high if math.isfinite(key.high) else None,
            "above": key.above,
            "usual": key.usual,
            "money": regional.in_reais(name),
        }
        for name, key in QUANTITIES.items()
    }
    return pack(
        "calculator",
        {},
        keys=keys,
        defaults=Assumptions().model_dump(include=set(QUANTITIES)),
        alternatives=ALTERNATIVES,
        stale=snis.STALE_WITH,
        states=regional.state_values(pd.Index(list(STATE_CODES)).to_series(), 1).to_dict("index"),
    )
