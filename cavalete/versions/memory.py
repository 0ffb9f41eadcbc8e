"""Summaries kept between processes, in the user's cache folder, so that a file is parsed once per edit.

An entry is found by the hash of the file's content, and the whole is named after the code that made it.
So nothing in it can go stale, and losing it costs only time.
"""

import json
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from platformdirs import user_cache_path

from cavalete.sql import text
from cavalete.versions import summaries
from cavalete.versions.summaries import digest

T = TypeVar("T")
_MOST_ENTRIES = 1500  # about three installations


class Memory:
    def __init__(self, folder: Path | None = None) -> None:
        makers = b"".join(Path(str(module.__file__)).read_bytes() for module in (summaries, text))
        name = f"versions-{sys.implementation.cache_tag}-{digest(makers)}"
        self.path = (folder or user_cache_path("cavalete", appauthor=False)) / name
        self._entries: dict[str, Any] = {}
        self._learned = False
        with suppress(OSError):
            seal, _, content = self.path.read_bytes().partition(b"\n")
            if seal == digest(content).encode():
                self._entries = json.loads(content)

    def recall(self, summarise: Callable[[bytes], T], content: bytes) -> T:
        key = f"{summarise.__name__} {digest(content)}"
        if (summary := self._entries.pop(key, None)) is None:
            summary, self._learned = summarise(content), True
        self._entries[key] = summary  # the last used are the last to be dropped
        return summary

    def save(self) -> None:
        if not self._learned:
            return
        self._learned = False
        content = json.dumps(dict(list(self._entries.items())[-_MOST_ENTRIES:]))
        temporary = self.path.with_suffix(f".{os.getpid()}")
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            try:
                temporary.write_bytes(f"{digest(content)}\n{content}".encode())
                temporary.replace(self.path)
            finally:
                temporary.unlink(missing_ok=True)
