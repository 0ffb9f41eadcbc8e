"""The `[prices]` section of the settings, and the IPCA series that it extends."""

from collections.abc import Iterable
from itertools import pairwise

from pydantic import PositiveFloat

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.keys import key
from cavalete.models import Model

# IBGE's IPCA: the mean of each year's monthly index, December 1993 = 100.
IPCA = dict(
    enumerate(
        (
            *(1141.16, 1320.99, 1412.49, 1457.62, 1528.43),
            *(1636.10, 1748.01, 1895.72, 2174.68, 2318.14),
            *(2477.39, 2581.03, 2675.02, 2826.92, 2965.10),
            *(3114.50, 3321.20, 3500.66, 3717.85, 3953.15),
            *(4310.12, 4686.79, 4848.31, 5025.99, 5213.61),
            *(5381.06, 5827.78, 6368.60, 6661.15, 6952.07),
            7300.84,
        ),
        start=1995,
    )
)
_USUAL_INFLATION = 1.04
_MOST_IN_A_YEAR, _MOST_EACH_FURTHER_YEAR = 1.5, 1.15  # since 1995 the index has risen 16% in a year at most


class PriceSettings(Model):
    """The price index that moves money between years."""

    ipca: dict[int, PositiveFloat] = key(
        Text("Mean of the year's monthly IPCA (December 1993 = 100), to extend or replace the series"), {}
    )

    def doubts(self) -> Iterable[Text]:
        """Refuse a rate, or an index that lost its thousands. A whole series on another base is sound."""
        series = IPCA | self.ipca
        years = sorted(series)
        for earlier, later in pairwise(years):
            most = _MOST_IN_A_YEAR * _MOST_EACH_FURTHER_YEAR ** min(later - earlier - 1, 200)
            if not 1 / most <= series[later] / series[earlier] <= most:
                year, beside = (later, earlier) if later in self.ipca else (earlier, later)
                expected = series[beside] * _USUAL_INFLATION ** max(-200, min(year - beside, 200))
                cause = Text(
                    "`prices.ipca.{year}` is {value:g}, but the index of {beside} is {other:,g}, so one near "
                    "{expected:,g} is expected"
                )
                raise InputError(
                    cause.format(
                        year=year,
                        value=series[year],
                        beside=beside,
                        other=series[beside],
                        expected=float(f"{expected:.2g}"),
                    ),
                    remedy=Text(
                        "Give the mean of the year's monthly index (December 1993 = 100), not the rate of "
                        "inflation, and write it with no thousands mark: {example}."
                    ).format(example=f"{expected:.2f}"),
                )
        return ()

    def known(self, year: int) -> float | None:
        return self.ipca.get(year, IPCA.get(year))

    def index(self, year: int) -> float:
        """The IPCA of a year, or an error that asks for it by name."""
        if (value := self.known(year)) is None:
            raise InputError(
                Text("the IPCA of {year} is not known").format(year=year),
                remedy=Text(
                    "Add `{year} = <mean of its monthly index>` under [prices.ipca] in the settings."
                ).format(year=year),
            )
        return value
