"""One copy on disk of a file that stands in several places, where an edit cannot spread between releases.

A release may always share a file with working storage, which is rebuilt if damaged. Two releases share one
only if it can be made read-only: an editor then refuses, or saves a new file under the same name.
"""

import os
import stat
from contextlib import suppress
from pathlib import Path

from cavalete.store import files

_WRITABLE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def take_from_working_storage(source: Path, digest: str, target: Path) -> None:
    content = files.read_checked(source, digest)
    _link_or_copy(source, content, target, in_another_release=source.stat().st_nlink > 1)


def take_from_release(earlier: Path, digest: str, target: Path) -> None:
    """Nothing, if the file is no longer whole."""
    with suppress(files.DamageError):
        content = files.read_checked(earlier, digest)
        target.parent.mkdir(exist_ok=True)
        _link_or_copy(earlier, content, target, in_another_release=True)


def _link_or_copy(source: Path, content: bytes, target: Path, in_another_release: bool) -> None:
    with suppress(OSError):  # a disk without hard links
        if not in_another_release or _protect(source):
            target.hardlink_to(source)
            return
    target.write_bytes(content)


def share_with_release(earlier: Path, path: Path, digest: str) -> None:
    """Put an earlier release's file in place of a new one with the same hash, if that is safe."""
    with suppress(OSError), files.temporary_beside(path) as link:
        if not path.samefile(earlier) and files.holds(earlier, digest) and _protect(earlier):
            link.hardlink_to(earlier)
            link.replace(path)


def _protect(path: Path) -> bool:
    """Make a file read-only. That does not bind root, and on Windows it would forbid deleting any copy."""
    if os.name == "nt":
        return False
    mode = path.stat().st_mode
    path.chmod(mode & ~_WRITABLE)
    if os.access(path, os.W_OK):
        path.chmod(mode)
        return False
    return True
