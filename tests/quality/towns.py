"""A made-up town whose figures all agree, and tables of towns that differ from it."""

import pandas as pd

from cavalete.expectations.assessment import YearTables, assess
from cavalete.quality.settings import QualitySettings

YEAR, FIRST = 2021, 310010

# fmt: off
SOUND = {
    "POP_TOT": 30_000, "POP_URB": 25_000, "AG001": 27_000, "AG026": 24_000, "ES001": 18_000, "ES026": 17_000,
    "AG002": 9_000, "AG003": 10_000, "AG004": 8_500, "AG013": 9_200, "AG014": 9_400, "AG021": 9_800,
    "AG022": 8_700, "ES002": 6_000, "ES003": 6_800, "ES008": 6_200, "ES009": 6_500, "AG005": 150, "ES004": 80,
    "AG006": 2_400, "AG007": 1_800, "AG008": 1_400, "AG010": 1_500, "AG011": 1_650, "AG012": 2_200,
    "AG015": 500, "AG018": 100, "AG019": 20, "AG020": 1_200, "AG024": 30, "AG027": 2_000, "AG028": 1_500,
    "ES005": 850, "ES006": 700, "ES007": 1_000, "ES012": 10, "ES013": 12, "ES014": 11, "ES015": 8,
    "ES028": 200, "FN002": 6e6, "FN003": 3e6, "FN007": 5e4, "FN038": 1e4, "FN001": 9.06e6, "FN004": 2.4e5,
    "FN005": 9.3e6, "FN006": 8.9e6, "FN008": 1.2e6, "FN010": 3e6, "FN011": 3e5, "FN013": 1.1e6,
    "FN014": 1.4e6, "FN020": 9e4, "FN021": 5e5, "FN027": 2e5, "FN039": 1e4, "FN015": 6.6e6, "FN035": 1.5e5,
    "FN036": 5e4, "FN016": 2e5, "FN019": 6e5, "FN022": 1e5, "FN028": 5e4, "FN017": 7.55e6, "FN034": 4e5,
    "FN037": 6e5, "FN018": 2e4, "FN023": 5e5, "FN024": 7e5, "FN025": 8e4, "FN033": 1.3e6, "FN030": 8e5,
    "FN031": 4e5, "FN032": 1e5, "FN041": 1e4, "FN042": 2e4, "FN043": 3e4, "FN044": 4e4, "FN048": 1e5,
    "FN051": 1e4, "FN052": 2e4, "FN053": 3e4, "FN054": 4e4, "FN058": 1e5, "FN026": 40, "BL001": 3_000,
    "BL010": 1_000, "BL002": 30_000, "BL003": 8_000, "BL005": 2_000, "BL006": 20_000, "BL007": 9_300,
    "QD006": 500, "QD007": 5, "IN049": 39.27, "IN051": 299.8, "GFI2003": 2.5e5, "GFI2004": 9e5,
    "GFI2008": 4e6, "GTA1217": 270, "GTA1218": 700,
}
# fmt: on
LAST = {field: 0.97 * value for field, value in SOUND.items()}
SOUND |= {f"{field}A": LAST[field] for field in ("AG002", "ES002", "FN026")}


def table(*rows, key="municipality_code", first=FIRST):
    return pd.DataFrame(list(rows)).assign(**{key: range(first, first + len(rows))})


def assessed(*rows, last=None, **settings):
    """The assessment of these towns. `last` holds their rows of last year."""
    before = {"municipalities": table(*last)} if last else {}
    return assess(YearTables(YEAR, {"municipalities": table(*rows)}, before), QualitySettings(**settings))


def broken(assessment):
    return set(assessment.findings["rule"])
