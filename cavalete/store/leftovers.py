"""Removes what a killed process left half-written, and nothing that a living one is still writing."""

import re
import time
from contextlib import suppress
from pathlib import Path

import psutil

from cavalete.store import files
from cavalete.store.files import TEMPORARY_PREFIX
from cavalete.store.home import Home

# No write takes this long. It settles what cannot be asked: another machine, or a process id used again.
_LONGEST_WRITE_SECONDS = 3600
_WRITER = re.compile(rf"{re.escape(TEMPORARY_PREFIX)}(?P<machine>[0-9a-f]+)-(?P<pid>[0-9]{{1,9}})-[0-9a-f]+")


def remove_abandoned(home: Home) -> None:
    """Commands such as `fetch` and `data-docs` write without the home's lock, so some may be in use."""
    for folders in (
        "",
        "*/",
        "parsed/*/",
        "releases/*/",
        "partitions/*/*/",
        "inbox/*/",
        "dagster/history/*/",
    ):
        for path in list(home.root.glob(f"{folders}{TEMPORARY_PREFIX}*")):
            with suppress(OSError):
                if not _may_be_in_use(path):
                    files.remove(path)


def _may_be_in_use(path: Path) -> bool:
    writer = _WRITER.fullmatch(path.name)
    if not writer or time.time() - path.lstat().st_mtime > _LONGEST_WRITE_SECONDS:
        return False
    if writer["machine"] != files.this_machine():
        return True
    try:
        return psutil.Process(int(writer["pid"])).status() != psutil.STATUS_ZOMBIE
    except psutil.Error as error:
        return isinstance(error, psutil.AccessDenied)
