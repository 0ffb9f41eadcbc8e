"""The `[indicators]` section of the settings."""

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model


class IndicatorSettings(Model):
    """How indicators are recomputed and compared."""

    tolerance_pct: float = key(
        Text(
            "A recomputed indicator agrees with the published one if it rounds to it, or lies within this"
            " share of it"
        ),
        0.1,
        ge=0,
        le=100,
    )
    bound_shares: bool = key(
        Text(
            "Hold the shares of macro-metering, coverage, collection and treatment between 0 and 100%, as"
            " SNIS does"
        ),
        True,
    )
    ministry_tolerance_points: float = key(
        Text("A territory's share of losses agrees with the ministry's totals within so many points"),
        1.5,
        ge=0,
        le=100,
    )
    use_published: bool = key(
        Text(
            "Methods take the published indicator where last year's stocks are unknown, or a field of its"
            " formula is missing. If false, they take recomputed values only."
        ),
        True,
    )
