"""One file from its address: resumed, retried, and given its name only once its hash is right."""

import os
import re
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from http import HTTPStatus
from itertools import count
from pathlib import Path

import requests

from cavalete.documents.text import Text
from cavalete.errors import CavaleteError
from cavalete.sources import limits
from cavalete.sources.fetch.listing import Copy

Progress = Callable[[int, int | None], object]  # the bytes so far, and all of them if that is known

FIRST_PAUSE = 1.0  # seconds; each further one is twice as long
_LONGEST_PAUSE = 60
_CHUNK = 2**14
_PASSING = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
_RANGE = re.compile(r"bytes (\d+)-")
_RESUME = Text("Run the command again: it goes on from where it stopped.")


class DownloadError(CavaleteError):
    """A file that did not arrive, and would not by asking again now."""


class _PassingError(DownloadError):
    """A failure that the next attempt may not meet. The server may ask for a pause of some seconds."""

    pause = 0


class UnreachableError(_PassingError):
    """No reply came, so the server's other files would fare no better."""


@dataclass
class Downloader:
    """Requests takes proxies from HTTPS_PROXY, HTTP_PROXY and NO_PROXY, or else from the system."""

    folder: Path
    timeout: float
    retries: int
    say: Callable[[Text], object]
    session: requests.Session = field(default_factory=requests.Session)

    def place_of(self, copy: Copy) -> Path:
        """Where a file is or will be. If another has its name, it is numbered as a browser would."""
        plain = self.folder / copy.name
        numbered = (plain.with_stem(f"{plain.stem} ({number})") if number else plain for number in count())
        return next(path for path in numbered if not path.exists() or copy.is_in(path))

    def fetch(self, copy: Copy, progress: Progress) -> Path:
        """Only attempts that get no further count against `retries`."""
        # Hidden, so that no run takes it; and named by its hash, so that no other file continues it.
        partial = self.folder / f".{next(iter(copy.hashes.values()))}.part"
        self.folder.mkdir(parents=True, exist_ok=True)
        failures, furthest, mismatched = 0, _size(partial), False
        while not copy.is_in(partial):
            try:
                self._receive(copy, partial, progress, compressed=not mismatched)
            except _PassingError as error:
                failures = 0 if _size(partial) > furthest else failures + 1
                furthest = max(furthest, _size(partial))
                if failures > self.retries:
                    raise
                self.say(
                    Text("{name}: {cause}. Trying again.").format(name=copy.name, cause=error.cause_text)
                )
                time.sleep(min(max(error.pause, FIRST_PAUSE * 2 ** (failures - 1)), _LONGEST_PAUSE))
                continue
            if not copy.is_in(partial):
                partial.unlink()
                if mismatched:  # once may be a damaged first part, or a reply that was cut and had no length
                    raise DownloadError(
                        Text("what {host} sent does not match its hash, and was deleted").format(
                            host=copy.host
                        ),
                        where=copy.name,
                        remedy=Text(
                            "The file has changed there, or a proxy answered in its place. Check the address "
                            "and the hash in the list."
                        ),
                    )
                mismatched = True
        with partial.open("r+b") as file:
            os.fsync(file.fileno())
        return partial.replace(self.place_of(copy))

    def _receive(self, copy: Copy, partial: Path, progress: Progress, compressed: bool) -> None:
        """One request. A range counts the file's own bytes, so only a whole file may come compressed."""
        start = _size(partial)
        headers = {"Accept-Encoding": "gzip" if compressed and not start else "identity"}
        headers |= {"Range": f"bytes={start}-"} if start else {}
        try:
            reply = self.session.get(copy.url, headers=headers, stream=True, timeout=self.timeout)
        except requests.RequestException as error:
            raise _no_reply(error, copy) from None
        with reply:
            if start and reply.status_code == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
                return  # all of it is here, or more: the hash decides
            _check_status(reply, copy)
            # A server may ignore the range and send everything.
            resumed = _RANGE.match(reply.headers.get("Content-Range", ""))
            start = min(start, int(resumed[1])) if resumed else 0
            length = reply.headers.get("Content-Length", "")
            total = (
                start + int(length)
                if length.isdecimal() and "Content-Encoding" not in reply.headers
                else None
            )
            with partial.open("ab") as file:
                file.truncate(done := start)
                try:
                    for chunk in reply.iter_content(_CHUNK):
                        done += file.write(chunk)
                        if max(done, total or 0) > limits.MAX_BYTES:
                            file.truncate(0)
                            refusal = limits.refusal(limits.MAX_BYTES, limits.BYTES, copy.name)
                            raise DownloadError(
                                refusal.cause_text, where=copy.name, remedy=refusal.remedy_text
                            )
                        progress(done, total)
                except requests.RequestException:
                    cause = Text("the reply stopped after {done:,} bytes").format(done=done)
                    raise _PassingError(cause, where=copy.name, remedy=_RESUME) from None


def _size(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0


def _check_status(reply: requests.Response, copy: Copy) -> None:
    status = reply.status_code
    if status in (HTTPStatus.OK, HTTPStatus.PARTIAL_CONTENT):
        return
    cause = Text("{host} answered with the HTTP status {status}").format(host=copy.host, status=status)
    if status in _PASSING or status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        error = _PassingError(cause, where=copy.name, remedy=Text("Try again later."))
        error.pause = int(asked) if (asked := reply.headers.get("Retry-After", "")).isdecimal() else 0
        raise error
    remedy = Text(
        "Check the address in the list, or download the file by hand and give it to `cavalete run`."
    )
    if status == HTTPStatus.PROXY_AUTHENTICATION_REQUIRED:
        remedy = Text("Give the proxy's user and password: HTTPS_PROXY=http://user:password@host:port.")
    raise DownloadError(cause, where=copy.name, remedy=remedy)


def _no_reply(error: requests.RequestException, copy: Copy) -> DownloadError:
    """In our own words, since the library's may hold a proxy's password."""
    kind: type[DownloadError] = UnreachableError
    if isinstance(error, requests.exceptions.ProxyError):
        cause = Text("the proxy did not connect to {host}")
        remedy = Text("Check HTTPS_PROXY and HTTP_PROXY, with any user and password.")
    elif isinstance(error, requests.exceptions.SSLError):
        cause = Text("no secure connection to {host} could be made")
        remedy = Text("If your network has its own certificate, name its file in REQUESTS_CA_BUNDLE.")
    elif isinstance(error, requests.Timeout):
        cause, remedy = Text("{host} did not answer in time"), Text("Try again later, or raise --timeout.")
    elif isinstance(error, requests.ConnectionError):
        cause = Text("{host} cannot be reached")
        remedy = Text("Check the connection. Behind a proxy, set HTTPS_PROXY.")
    else:
        kind, cause = DownloadError, Text("the address at {host} leads to no file")
        remedy = Text("Check the address in the list, and HTTPS_PROXY if it is set.")
    return kind(cause.format(host=copy.host), where=copy.name, remedy=remedy)
