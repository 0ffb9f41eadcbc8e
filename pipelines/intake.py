"""Take files into a home: read each once, archive the sound ones and enter them in the ledger."""

import unicodedata
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor, as_completed
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from cavalete.documents.text import Text, shown
from cavalete.errors import InputError, error_text
from cavalete.pipelines.discovery import Candidate
from cavalete.pipelines.editions import are_editions, rectifies
from cavalete.pipelines.examination import Examination, examine, why_useless
from cavalete.pipelines.report import Listener, Report
from cavalete.pipelines.workers import Workers
from cavalete.sources import limits
from cavalete.store import archive, files, parsed
from cavalete.store.archive import Source
from cavalete.store.files import DamageError
from cavalete.store.home import Home
from cavalete.store.ledger import Entry, Ledger

# Contents decide what a file is. But in a folder, one of these that is no table is no broken download.
_DOCUMENTS = {
    *(".md", ".pdf", ".doc", ".docx", ".odt", ".ppt", ".pptx", ".html", ".png", ".jpg", ".jpeg", ".svg"),
    *(".toml", ".json", ".geojson", ".topojson", ".yaml", ".yml", ".py", ".ipynb", ".r", ".log", ".lnk"),
}
Task = tuple[Any, ...]  # what `examine` takes after the home: a path, its source, its name in messages


@dataclass
class Intake:
    home: Home
    ledger: Ledger
    workers: Workers
    listener: Listener
    report: Report

    def add(
        self,
        candidates: list[Candidate],
        year: int | None,
        decimal: str | None,
        ignored: set[Path],
        towns: Path | None = None,
    ) -> None:
        """Add what is new. A file that cannot be used is reported, and the others go on.

        `towns` is a list of codes and names, for tables that give their towns by name.
        """
        tasks: dict[Candidate, Task] = {}
        seen: set[str] = set()
        ignored = ignored | {towns.resolve()} if towns else ignored
        sizes: dict[Candidate, int] = {}
        for candidate in candidates:
            if candidate.named or candidate.path.resolve() not in ignored:
                try:
                    size = candidate.path.stat().st_size
                    limits.enforce(size, limits.MAX_BYTES, limits.BYTES, str(candidate.path))
                    sizes[candidate] = size
                except (OSError, InputError) as error:
                    self.report.errors.append(shown(error_text(error)))
        digests = files.sha256_of_each(candidate.path for candidate in sizes)
        for candidate, size in sizes.items():
            try:
                digest = digests.get(candidate.path) or files.sha256_of(candidate.path)  # which tells why not
            except OSError as error:
                self.report.errors.append(shown(error_text(error)))
                continue
            source = Source(_name(candidate.path), digest, year, decimal)
            if size and source.sha256 in seen:
                self.report.known.append(source.name)
            elif wanted := self._to_read(candidate, source):
                tasks[candidate] = candidate.path, wanted, str(candidate.path)
            seen.add(source.sha256)
        found = dict(zip(tasks, self._examine(list(tasks.values())), strict=True))
        if by_name := [candidate for candidate in tasks if found[candidate].lacks_towns]:
            from cavalete.pipelines.town_names import known_towns  # it imports pandas

            known = known_towns(self.home, towns, [each.entry for each in found.values() if each.entry])
            found |= zip(by_name, self._examine([(*tasks[each], known) for each in by_name]), strict=True)
        for candidate, examination in found.items():
            self._enter(candidate, examination)

    def refresh(self) -> None:
        """Check the archive, and read again what an earlier version of the reader read."""
        tasks: dict[int, Task] = {}
        for position, entry in enumerate(self.ledger.entries):
            if entry.withdrawn:
                continue
            try:
                if entry.source.sha256 not in self._whole:
                    archive.checked(self.home, entry.source.sha256, entry.source.name)
            except DamageError as error:
                self._warn(error.text)
                continue
            if entry.reader != parsed.reader_version():
                tasks[position] = (
                    archive.path_of(self.home, entry.source.sha256),
                    entry.source,
                    entry.source.name,
                )
        for position, examination in zip(tasks, self._examine(list(tasks.values())), strict=True):
            # One that the new reader refuses keeps its years, which then fail with the reader's message.
            if fresh := examination.entry:
                given = self.ledger.entries[position].given_sha256
                self.ledger.entries[position] = replace(fresh, given_sha256=given)

    @cached_property
    def _whole(self) -> set[str]:
        """The hashes of the archived files that were whole when first asked for."""
        paths = (archive.path_of(self.home, entry.source.sha256) for entry in self.ledger.entries)
        return {digest for path, digest in files.sha256_of_each(paths).items() if digest == path.name}

    def _to_read(self, candidate: Candidate, source: Source) -> Source | None:
        """How to read a file, or None if the home already knows all about it."""
        known = self.ledger.by_hash(source.sha256)
        if known is None:
            with suppress(DamageError):
                if not candidate.named and (reason := why_useless(self.home, source)):
                    self.report.skipped.append(shown(reason))
                    return None
            return source
        if known.withdrawn and not candidate.named:
            withdrawn = Text("{name}: it was withdrawn. Give it by name to use it again.")
            self.report.skipped.append(shown(withdrawn.format(name=source.name)))
            return None
        old = known.source
        wanted = replace(
            old,
            sha256=source.sha256,
            year=old.year and (source.year or old.year),
            decimal=source.decimal or old.decimal,
        )
        whole = old.sha256 in self._whole
        if known.given_sha256 and (candidate.named or not whole):
            return wanted  # its names are matched again, with what is known now
        if not whole:
            archive.add_file(self.home, candidate.path, source.sha256)
            restored = Text("{path}, the copy of {name}, was damaged and is restored.")
            self._warn(restored.format(path=archive.path_of(self.home, old.sha256), name=source.name))
        if known.withdrawn or (wanted != old and candidate.named):
            return wanted
        if wanted.year != old.year or (old.decimal and wanted.decimal != old.decimal):
            # The options were meant for the folder's new files: last year's must not become this year's.
            kept = Text(
                "{name} keeps the --year and --decimal that it was added with. To change them, give it by "
                "name."
            )
            self._warn(kept.format(name=source.name))
        self.report.known.append(source.name)
        return None

    def _examine(self, tasks: Sequence[Task]) -> list[Examination]:
        """A worker that dies takes every pending file with it, so those are then read one at a time."""
        found: dict[int, Examination] = {}
        futures = {}
        if tasks:
            self.workers.expect_a_year()
        with suppress(BrokenExecutor):
            # A large file that came last would leave the other workers idle.
            for number, task in sorted(enumerate(tasks), key=lambda each: -each[1][0].stat().st_size):
                futures[self.workers.submit(examine, self.home, *task)] = number
        for future in as_completed(futures):
            with suppress(BrokenExecutor):
                found[futures[future]] = future.result()
                self._progress(len(found), len(tasks))
        if len(found) < len(tasks):
            self.workers.restart()
        for number, task in enumerate(tasks):
            if number not in found:
                found[number] = self._examine_alone(task)
                self._progress(len(found), len(tasks))
        return [found[number] for number in range(len(tasks))]

    def _examine_alone(self, task: Task) -> Examination:
        try:
            return self.workers.submit(examine, self.home, *task).result()
        except BrokenExecutor:
            self.workers.restart()
        error = InputError(
            Text("ended the process that was reading it, most likely for want of memory"),
            where=task[2],
            remedy=Text(
                "Check that it is the right file. Save a workbook as CSV, or split the file by year."
            ),
        )
        return Examination(refusal=error.text)

    def _enter(self, candidate: Candidate, examination: Examination) -> None:
        if (entry := examination.entry) is None:
            harmless = examination.useless or _is_no_table(candidate.path)
            outcomes = self.report.skipped if harmless and not candidate.named else self.report.errors
            outcomes.append(shown(examination.refusal))
            return
        for warning in examination.warnings:
            self._warn(warning)
        self.report.added.append(entry.source.name)
        if known := self.ledger.by_hash(entry.given_sha256 or entry.source.sha256):
            if not known.withdrawn:  # only read another way, so it must not overtake a later file
                self.ledger.entries[self.ledger.entries.index(known)] = entry
                return
            self.ledger.entries.remove(known)
        self._place(entry, brought_back=known is not None)

    def _place(self, entry: Entry, brought_back: bool) -> None:
        """Last, where it prevails; or just before its own rectified edition. No other file moves."""
        entries = self.ledger.entries
        editions = [old for old in entries if not old.withdrawn and are_editions(old, entry)]
        later = next((old for old in editions if rectifies(old, entry) and not brought_back), None)
        entries.insert(entries.index(later) if later else len(entries), entry)
        for old in editions:
            loser, winner = sorted([old, entry], key=entries.index)
            words = (
                Text("{winner} prevails over an earlier file of that name, which still fills its gaps.")
                if old.source.name == entry.source.name
                else Text(
                    "{winner} is a later edition of {loser} and prevails over it. That one still fills its "
                    "gaps."
                )
            )
            remedy = Text("{words} To drop that one: cavalete withdraw {hash}")
            words = words.format(winner=winner.source.name, loser=loser.source.name)
            self._warn(remedy.format(words=words, hash=loser.source.sha256[:12]))

    def _warn(self, warning: Text) -> None:
        self.listener.warn(shown(warning))

    def _progress(self, done: int, total: int) -> None:
        self.listener.progress(shown(Text("Reading files")), done, total)


def _is_no_table(path: Path) -> bool:
    """A document, or an empty file that nothing marks as a download."""
    return path.suffix.lower() in _DOCUMENTS or (not path.suffix and not path.stat().st_size)


def _name(path: Path) -> str:
    """A name that can be published: one spelling of its accents, and no undecodable bytes."""
    return unicodedata.normalize("NFC", path.name.encode(errors="replace").decode())
