"""What the made-up towns report, year by year. Every array is years by towns, in SNIS's units."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cavalete.demo.chance import Chance, Fields
from cavalete.demo.service import service_quality
from cavalete.prices import IPCA


def simulate(rng: np.random.Generator, towns: pd.DataFrame, years: Sequence[int]) -> Fields:
    """Every field of every town. Totals are summed from rounded parts, so the identities hold exactly."""
    chance = Chance(rng, towns, len(years))
    age = (np.array(years) - years[-1])[:, None].astype(float)
    prices = np.array([IPCA[year] / IPCA[years[-1]] for year in years])[:, None]
    fields = _people(chance, towns, age)
    fields |= _water(chance, towns, age, fields)
    fields |= _sewer(chance, towns, age, fields)
    fields |= _revenue(chance, towns, prices * np.exp(0.006 * age), fields)
    fields |= _costs(chance, towns, age, prices, fields)
    fields |= _capital(chance, towns, age, prices, fields)
    fields |= service_quality(chance, towns, fields)
    return {code: np.broadcast_to(values, chance.shape).astype(float) for code, values in fields.items()}


def _share(level: np.ndarray) -> np.ndarray:
    return 1 / (1 + np.exp(-level))


def _people(chance: Chance, towns: pd.DataFrame, age: np.ndarray) -> Fields:
    development = towns["development"].to_numpy()
    total = np.round(towns["population"].to_numpy() * np.exp(chance.between(0.003, 0.017) * age))
    urban = np.round(total * _share(0.7 + 2 * development + 1.5 * towns["is_seat"].to_numpy() + 0.015 * age))
    served = _share(0.3 + 4.6 * development + chance.between(-0.4, 0.6) + chance.between(0.02, 0.07) * age)
    urban_served = np.round(urban * np.minimum(1, 1.02 * served))
    rural_served = np.round((total - urban) * np.minimum(1, served * development * chance.between(0.4, 1.5)))
    return {"POP_TOT": total, "POP_URB": urban, "G12A": total, "G06A": urban} | {
        "AG001": urban_served + rural_served,
        "AG026": urban_served,
    }


def _water(chance: Chance, towns: pd.DataFrame, age: np.ndarray, f: Fields) -> Fields:
    development, seat = towns["development"].to_numpy(), towns["is_seat"].to_numpy()
    homes = np.round(f["AG001"] / (chance.between(2.7, 3.2) - 0.025 * age))
    units = np.round(homes / chance.between(0.89, 0.94))
    active = np.round(units / (chance.between(1.03, 1.14) + 0.25 * seat))
    connections = np.round(active * (1.2 - 0.16 * development) * chance.wobble(0.002))
    metered = _share(0.8 + 4.5 * development + 0.05 * age)

    daily_litres = (100 + 65 * development) * chance.between(0.88, 1.15) * chance.wobble(0.015)
    consumed = np.round(f["AG001"] * daily_litres * 365 / 1e6, 2)
    # One town in four has chased its leaks further than pays.
    zeal = 1.3 * (chance.between(0, 1) < 0.25)
    odds_of_loss = 0.45 - 1.6 * development - zeal + chance.between(-0.7, 0.6)
    odds_of_loss = odds_of_loss - chance.between(-0.005, 0.03) * age
    distributed = consumed * (1 + np.exp(odds_of_loss) * chance.wobble(0.04))
    service = np.round(distributed * chance.between(0.005, 0.03), 2)
    supplied = np.round(distributed + service, 2)
    imported = np.round(supplied * 0.3 * (chance.between(0, 1) < 0.05), 2)
    produced = supplied - imported
    in_plants = np.round(produced * chance.between(0.55, 1), 2)
    read = np.round(consumed * metered * 0.98, 2)
    return {
        "AG002": active,
        "AG003": units,
        "AG004": np.round(active * metered),
        "AG005": np.round(
            connections * (chance.between(8, 17) - 2.5 * seat) * chance.wobble(0.003) / 1000, 2
        ),
        "AG006": produced,
        "AG007": in_plants,
        "AG008": read,
        "AG010": consumed,
        "AG011": np.round(consumed * chance.between(1, 1.1) * chance.wobble(0.004), 2),
        "AG012": np.round(supplied * _share(3 * development - 0.2 + 0.05 * age), 2),
        "AG013": homes,
        "AG014": np.round(units * metered),
        "AG015": produced - in_plants,
        "AG017": 0 * produced,
        "AG018": imported,
        "AG019": 0 * produced,
        "AG020": np.round(read * 0.86, 2),
        "AG021": connections,
        "AG022": np.round(homes * metered),
        "AG024": service,
        "AG027": np.round(supplied * _share(5 * development - 1), 2),
        "AG028": np.round(produced * chance.between(0.4, 0.95) * chance.wobble(0.02), 2),
    }


def _sewer(chance: Chance, towns: pd.DataFrame, age: np.ndarray, f: Fields) -> Fields:
    """NaN in the towns that have no sewers."""
    development = towns["development"].to_numpy()
    has_sewers = towns["is_seat"].to_numpy() | (chance.between(0, 1) < 0.45 + 0.6 * development)
    level = 6 * development - 2.6 + chance.between(-0.6, 0.6) + chance.between(0.02, 0.07) * age
    reach = np.where(has_sewers, np.minimum(1, 0.05 + 1.02 * _share(level)), np.nan)
    people = np.round(f["AG026"] * reach)
    share = people / f["AG001"]
    collected = np.round(0.8 * f["AG010"] * share, 2)
    treated = np.minimum(1, _share(2 * development + chance.between(-0.6, 2.4) + 0.06 * age) * 1.04)
    connections = np.round(f["AG002"] * share * 1.06)
    return {
        "G06B": f["G06A"] + 0 * reach,
        "G12B": f["G12A"] + 0 * reach,
        "ES001": people,
        "ES002": np.round(f["AG002"] * share),
        "ES003": np.round(f["AG003"] * share),
        "ES004": np.round(connections * chance.between(8, 14) / 1000, 2),
        "ES005": collected,
        "ES006": np.round(collected * treated, 2),
        "ES007": np.round(f["AG011"] * share * 0.95, 2),
        "ES008": np.round(f["AG013"] * share),
        "ES009": connections,
        "ES026": people,
        "ES028": np.round(collected * chance.between(0.15, 0.4) * chance.wobble(0.02), 2),
        **dict.fromkeys(("ES012", "ES013", "ES014", "ES015"), 0 * reach),
    }


def _revenue(chance: Chance, towns: pd.DataFrame, prices: np.ndarray, f: Fields) -> Fields:
    level = towns["tariff_level"].to_numpy() * np.sqrt(towns["inefficiency"].to_numpy())
    tariff = 4.2 * level * prices * chance.between(0.92, 1.08) * chance.wobble(0.012)
    water = np.round(1000 * f["AG011"] * tariff, 2)
    sewer = np.round(1000 * f["ES007"] * tariff * 0.8, 2)
    direct = water + np.nan_to_num(sewer)
    indirect = np.round(direct * chance.between(0.015, 0.05) * chance.wobble(0.05), 2)
    billed = direct + indirect
    unpaid = (0.15 - 0.14 * towns["development"].to_numpy()) * chance.wobble(0.1)
    return {
        "FN001": direct,
        "FN002": water,
        "FN003": sewer,
        "FN004": indirect,
        "FN005": billed,
        "FN006": np.round(billed * (1 - unpaid), 2),
        "FN007": 0 * water,
        "FN008": np.round(billed * (0.12 + 2 * unpaid), 2),
        "FN038": 0 * sewer,
    }


def _effort(towns: pd.DataFrame, age: np.ndarray, f: Fields) -> np.ndarray:
    """What the billed volume takes to deliver, in 1,000 m³ of an average provider of the last year."""
    volume = f["AG011"] + 0.7 * np.nan_to_num(f["ES007"])
    economies_of_scale = (towns["population"].to_numpy() / 100_000) ** -0.06
    return (
        volume
        * economies_of_scale
        * towns["inefficiency"].to_numpy()
        * np.exp(-towns["progress"].to_numpy() * age)
    )


def _costs(chance: Chance, towns: pd.DataFrame, age: np.ndarray, prices: np.ndarray, f: Fields) -> Fields:
    effort = _effort(towns, age, f)
    own_share = chance.between(0.75, 1.25)[chance.provider]
    staff = np.maximum(2, np.round(effort / 92 * own_share * chance.wobble(0.015)))
    energy = f["AG028"] + np.nan_to_num(f["ES028"])
    parts = {
        "FN010": staff * 112_000 * prices * chance.wobble(0.015),
        "FN011": f["AG006"] * 1000 * chance.between(0.06, 0.2) * prices * chance.wobble(0.04),
        "FN013": energy * 1000 * 0.68 * prices * chance.wobble(0.03),
        "FN014": effort * 640 * (2 - own_share) * prices * chance.wobble(0.03),
        "FN020": f["AG018"] * 1000 * 1.1 * prices,
        "FN021": f["FN005"] * 0.065,
        "FN027": effort * 260 * prices * chance.wobble(0.06),
        "FN039": 0 * effort,
    }
    parts = {code: np.round(values, 2) for code, values in parts.items()}
    return parts | {"FN015": np.sum(list(parts.values()), axis=0), "FN026": staff}


def _capital(chance: Chance, towns: pd.DataFrame, age: np.ndarray, prices: np.ndarray, f: Fields) -> Fields:
    """Debt, investment, and each town's share of its provider's balance sheet."""
    assets = _effort(towns, age, f) * 15_000 * prices * chance.wobble(0.012)
    invested = f["FN006"] * chance.between(0.05, 0.24) * chance.wobble(0.22)
    in_sewers = np.where(np.isnan(f["ES001"]), 0, chance.between(0.3, 0.6))
    c = {
        "FN018": 0.03 * invested,
        "FN019": 0.034 * assets,
        "FN022": 0.015 * f["FN005"],
        "FN023": (0.9 - in_sewers) * invested,
        "FN024": in_sewers * invested,
        "FN025": 0.07 * invested,
        "FN028": 0.01 * f["FN015"],
        "FN031": chance.between(0.1, 0.4) * invested,
        "FN032": chance.between(0, 0.15) * invested,
        "FN034": 0.018 * assets,
        "FN035": 0.009 * assets,
        "FN036": 0.001 * assets,
    }
    c = {code: np.round(values, 2) for code, values in c.items()}
    c["FN016"] = c["FN035"] + c["FN036"]
    c["FN037"] = c["FN016"] + c["FN034"]
    c["FN033"] = c["FN018"] + c["FN023"] + c["FN024"] + c["FN025"]
    c["FN030"] = c["FN033"] - c["FN031"] - c["FN032"]
    c["FN017"] = f["FN015"] + c["FN016"] + c["FN019"] + c["FN022"] + c["FN028"]
    profit = f["FN005"] - c["FN017"]
    operating = f["FN005"] - f["FN015"] - c["FN019"]
    sheet = {
        "BL001": 0.14 * assets,
        "BL003": 0.33 * assets,
        "BL004": profit,
        "BL005": 0.11 * assets,
        "BL006": 0.56 * assets,
        "BL007": f["FN005"],
        "BL008": 0 * assets,
        "BL009": operating,
        "BL010": 0.07 * assets,
        "BL011": profit + c["FN019"],
        "BL012": operating + c["FN019"],
    }
    c |= {code: np.round(values / 1000, 2) for code, values in sheet.items()}
    return c | {"BL002": c["BL003"] + c["BL005"] + c["BL006"]}
