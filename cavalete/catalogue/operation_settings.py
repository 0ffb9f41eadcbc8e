"""The `[operations]` section of the settings."""

import re
from zoneinfo import ZoneInfo

from pydantic import field_validator

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model

_CRON_RANGES = ((0, 59), (0, 23), (1, 31), (1, 12), (0, 7))
_CRON_ITEM = re.compile(r"(?:\*|([0-9]+)(?:-([0-9]+))?)(?:/[1-9][0-9]*)?")


class OperationSettings(Model):
    """Unattended runs, while `cavalete ui` is up. No result depends on these."""

    schedule: str = key(Text("When the newest reference year is refreshed, as a cron line"), "0 6 20 12 *")
    timezone: str = key(Text("The time zone of `schedule`"), "America/Sao_Paulo")
    inbox_settle_seconds: int = key(
        Text("How long a file in the inbox must stay unchanged to count as fully written"), 30, ge=1
    )

    # Dagster would refuse these too, but by failing to load the graph, and so every run.
    @field_validator("schedule")
    @classmethod
    def _is_cron(cls, line: str) -> str:
        fields = line.split()
        if (
            len(fields) != len(_CRON_RANGES)
            or not all(map(_fits, fields, _CRON_RANGES))
            or _never(*fields[2:4])
        ):
            raise ValueError(
                Text("it should give minute, hour, day, month and weekday as numbers, like `0 6 20 12 *`")
            )
        return " ".join(fields)

    @field_validator("timezone")
    @classmethod
    def _is_known(cls, name: str) -> str:
        try:
            return ZoneInfo(name).key
        except (KeyError, OSError, ValueError):
            raise ValueError(Text("it should be a zone's name, like `America/Manaus`")) from None


def _fits(field: str, limits: tuple[int, int]) -> bool:
    items = [_CRON_ITEM.fullmatch(item) for item in field.split(",")]
    return all(
        item and all(limits[0] <= int(each) <= limits[1] for each in item.groups() if each) for item in items
    )


def _never(day: str, month: str) -> bool:
    return (day, month.lstrip("0")) in {("30", "2"), *(("31", short) for short in ("2", "4", "6", "9", "11"))}
