"""Writes that happen whole or not at all, and reads that notice damage."""

import hashlib
import json
import os
import platform
import shutil
import time
import uuid
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from stat import S_ISREG
from typing import Any, TypeVar

from cavalete.documents.text import Text
from cavalete.errors import StoreError

Name = TypeVar("Name", str, Path)
TEMPORARY_PREFIX = ".writing-"
_REBUILT = Text("`cavalete run` rebuilds it.")
_SMALL_BYTES = 2**18


class DamageError(StoreError):
    """A stored file is not what was written."""

    def __init__(self, path: Path, remedy: Text | str = _REBUILT) -> None:
        self.path = path
        super().__init__(fault(path), where=str(path), remedy=remedy)


def fault(path: Path) -> Text:
    """What is wrong with a file that does not match its hash."""
    return Text("is damaged") if path.exists() else Text("is missing")


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def sha256_of(path: Path | str) -> str:
    with open(path, "rb", buffering=0) as file:  # noqa: PTH123 (making a Path costs as much as a small hash)
        if os.fstat(file.fileno()).st_size < _SMALL_BYTES:  # as most are
            return sha256(file.readall())
        return hashlib.file_digest(file, "sha256").hexdigest()


def sha256_of_each(paths: Iterable[Name]) -> dict[Name, str]:
    """Of the files that can be read. One that stands under two names is read once."""
    names: dict[object, list[Name]] = {}
    large = set()
    for path in paths:
        with suppress(OSError):
            status = os.stat(path)  # noqa: PTH116
            if S_ISREG(status.st_mode):
                file = (status.st_dev, status.st_ino) if status.st_nlink > 1 and status.st_ino else path
                names.setdefault(file, []).append(path)
                if status.st_size >= _SMALL_BYTES:
                    large.add(file)
    found: dict[Name, str] = {}

    def read(file: object) -> None:
        with suppress(OSError):
            found.update(dict.fromkeys(names[file], sha256_of(names[file][0])))

    # Over small files, threads would only wait for Python's lock.
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as threads:
        reading = threads.map(read, large)
        for small in names.keys() - large:
            read(small)
        list(reading)
    return found


def holds(path: Path, digest: str) -> bool:
    """Whether the file exists and has this hash."""
    return path.is_file() and sha256_of(path) == digest


def read_checked(path: Path, digest: str) -> bytes:
    if path.is_file() and sha256(content := path.read_bytes()) == digest:
        return content
    raise DamageError(path)


def fingerprint(value: object) -> str:
    """The hash of plain data, whatever the order of its keys."""
    return sha256(json.dumps(value, sort_keys=True, separators=(",", ":")).encode())


def to_json(value: object) -> bytes:
    return (json.dumps(value, indent=1, ensure_ascii=False) + "\n").encode(errors="backslashreplace")


def hash_folder(folder: Path) -> dict[str, str]:
    """The hash of every file in a folder, by relative name."""
    files = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}
    return {name: sha256_of(files[name]) for name in sorted(files)}


def this_machine() -> str:
    return sha256(os.fsencode(platform.node()))[:6]


@contextmanager
def temporary_beside(path: Path) -> Iterator[Path]:
    """An unused name on the same disk as `path`. Whatever is left under it is removed.

    It tells which machine and process write there, for `leftovers` to know when nobody does any more.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f"{TEMPORARY_PREFIX}{this_machine()}-{os.getpid()}-{uuid.uuid4().hex[:8]}")
    try:
        yield temporary
    finally:
        remove(temporary)


def write_atomically(path: Path, content: bytes, durably: bool = True) -> None:
    with temporary_beside(path) as temporary:
        temporary.write_bytes(content)
        if durably:
            flush(temporary)
        replace(temporary, path)


def flush(path: Path) -> None:
    """Put a file or a folder's files on disk, so that a power cut after a rename cannot leave them empty."""
    if path.is_dir():
        with ThreadPoolExecutor(8) as threads:  # the disk commits together those that wait together
            list(threads.map(flush, path.iterdir()))
    elif os.access(path, os.W_OK):  # a read-only file is shared with a release that has flushed it
        with path.open("r+b") as file:
            os.fsync(file.fileno())


def replace(source: Path, target: Path) -> None:
    """Rename over a target. Windows refuses for as long as a reader has it open, so wait a little."""
    for pause in (0.05, 0.2, 1.0):
        try:
            source.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    source.replace(target)


def replace_folder(source: Path, target: Path) -> None:
    """Put a finished folder or link in place. Between two renames the target is absent, never partial."""
    with temporary_beside(target) as old:
        if target.exists() or target.is_symlink():
            replace(target, old)
        replace(source, target)


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def write_sealed(path: Path, content: Mapping[str, Any]) -> None:
    """Write JSON together with its own hash."""
    plain = json.loads(json.dumps(content))
    write_atomically(path, to_json({**plain, "seal": fingerprint(plain)}))


def read_sealed(path: Path) -> dict[str, Any] | None:
    """What `write_sealed` wrote, or None if the file does not exist."""
    try:
        content = json.loads(path.read_bytes())
    except FileNotFoundError:
        return None
    except ValueError:
        raise DamageError(path) from None
    if not isinstance(content, dict) or content.pop("seal", None) != fingerprint(content):
        raise DamageError(path)
    return content
