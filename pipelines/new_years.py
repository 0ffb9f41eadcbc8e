"""Spares Dagster its search of the calendar for each first of January.

It has a short cut for hours, days, weeks and months, but none for years, and asks at every step.
"""

from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import count

from dagster._utils import schedules

from cavalete.pipelines.years import YEARS

searched = schedules._croniter_string_iterator


def counted(
    timestamp: float, cron: str, timezone: str, ascending: bool = True, offset: int = 0
) -> Iterator[datetime]:
    """A schedule's ticks from a moment on, itself included. Any but the years' are still searched for."""
    if (cron, timezone, offset) != (YEARS.cron_schedule, "UTC", 0):
        return searched(timestamp, cron, timezone, ascending, offset)
    moment = datetime.fromtimestamp(timestamp, UTC)
    first = moment.year + (ascending and moment > datetime(moment.year, 1, 1, tzinfo=UTC))
    return (datetime(year, 1, 1, tzinfo=UTC) for year in count(first, 1 if ascending else -1))


def count_years_directly() -> None:
    schedules._croniter_string_iterator = counted  # type: ignore[assignment]
