"""Numbers of a system's file that are each in range, but cannot stand beside the others.

The bounds are far wider than real systems, so that only a slip of unit or of thousands falls outside.
"""

from collections.abc import Iterator

from cavalete.documents.text import Text, joined
from cavalete.doubts import likely_meaning
from cavalete.losses.system_keys import System

_LITRES_A_DAY = 1000 / 365  # for each m³ a year
_METRES_PER_CONNECTION = 0.5, 400
_LITRES_PER_CONNECTION_DAY = 20, 20_000
_REAIS_PER_M3_DAY = 30, 100_000  # of a work's capacity
_SHARE = 0.1, 10


def doubts(system: System) -> Iterator[Text]:
    if connections := system.connections or system.total_connections:
        words = Text("`{key}` is {value:.12g}, which is {measure:,.3g} m of network for each connection.")
        yield from _beside(words, "mains_km", system.mains_km, 1000 / connections, _METRES_PER_CONNECTION)
        words = Text("`{key}` is {value:.12g}, which is {measure:,.3g} litres a day for each connection.")
        daily = dict.fromkeys(("supplied_m3_year", "metered_m3_year", "consumption_m3_year"), _LITRES_A_DAY)
        for key, litres in (daily | {"capacity_m3_day": 1000, "capacity_l_s": 86_400}).items():
            yield from _beside(
                words, key, getattr(system, key), litres / connections, _LITRES_PER_CONNECTION_DAY
            )
    words = Text(
        "`{key}` is {value:.12g}, which is R$ {measure:,.3g} for each m³/day of the work's capacity."
    )
    for number, work in enumerate(system.expansion_works, 1):
        key = f"expansion_works[{number}].cost_brl"
        yield from _beside(words, key, work.cost_brl, 1 / work.size_m3_day, _REAIS_PER_M3_DAY)
    if system.mains and system.mains_km:
        words = Text("`{key}` add up to {value:.12g} km, which is {measure:,.3g} times `mains_km`.")
        length = sum(main.length_km for main in system.mains)
        yield from _beside(words, "mains", length, 1 / system.mains_km, _SHARE, rescaled=False)


def _beside(
    words: Text,
    key: str,
    value: float | None,
    times: float,
    usual: tuple[float, float],
    *,
    rescaled: bool = True,
) -> Iterator[Text]:
    """`words` if `value` × `times` is outside `usual`, with the value that would bring it inside."""
    if value and not usual[0] <= (measure := value * times) <= usual[1]:
        meant = likely_meaning(value, measure, *usual) if rescaled else []
        yield joined(words.format(key=key, value=value, measure=measure), *meant)
