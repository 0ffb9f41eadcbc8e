"""Take files into a home: read each once, archive the sound ones and enter them in the ledger."""

import unicodedata
from concurrent.futures import Future, as_completed
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from cavalete.errors import CavaleteError, InputError, NothingUsableError, describe, raise_if_disk_is_full
from cavalete.pipelines.discovery import Candidate
from cavalete.pipelines.graph import FIRST_YEAR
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


@dataclass(frozen=True)
class Verdict:
    """What came of reading a file: an entry, or the reason why there is none."""

    entry: Entry | None = None
    warnings: tuple[str, ...] = ()
    refusal: str = ""
    useless: bool = False


@dataclass
class Intake:
    home: Home
    ledger: Ledger
    workers: Workers
    listener: Listener
    report: Report

    def add(
        self, candidates: list[Candidate], year: int | None, decimal: str | None, ignored: set[Path]
    ) -> None:
        """Add what is new. A file that cannot be used is reported, and the others go on."""
        reading: dict[Future[Verdict], Candidate] = {}
        seen: set[str] = set()
        for candidate in candidates:
            if not candidate.named and candidate.path.resolve() in ignored:
                continue
            try:
                limits.enforce(candidate.path.stat().st_size, limits.MAX_BYTES, "bytes", str(candidate.path))
                source = Source(_name(candidate.path), files.sha256_of(candidate.path), year, decimal)
            except (OSError, InputError) as error:
                self.report.errors.append(describe(error))
                continue
            if source.sha256 in seen:
                self.report.known.append(source.name)
            elif wanted := self._to_read(candidate, source):
                reading[self.workers.submit(examine, self.home, candidate.path, wanted)] = candidate
            seen.add(source.sha256)
        self._wait(list(reading))
        for future, candidate in reading.items():
            self._enter(candidate, future.result())

    def refresh(self) -> None:
        """Check the archive, and read again what an earlier version of the reader read."""
        reading: dict[Future[Verdict], Entry] = {}
        for entry in self.ledger.entries:
            if entry.withdrawn:
                continue
            try:
                path = archive.checked(self.home, entry.source.sha256, entry.source.name)
            except DamageError as error:
                self.listener.warn(str(error))
                continue
            if entry.reader != parsed.reader_version():
                reading[self.workers.submit(examine, self.home, path, entry.source, entry.source.name)] = (
                    entry
                )
        self._wait(list(reading))
        for future, entry in reading.items():
            # One that the new reader refuses keeps its years, which then fail with the reader's message.
            if fresh := future.result().entry:
                self.ledger.entries[self.ledger.entries.index(entry)] = fresh

    def _to_read(self, candidate: Candidate, source: Source) -> Source | None:
        """How to read a file, or None if the home already knows all about it."""
        known = self.ledger.by_hash(source.sha256)
        if known is None:
            with suppress(DamageError):
                if not candidate.named and (verdict := files.read_sealed(_useless_path(self.home, source))):
                    self.report.skipped.append(verdict["reason"])
                    return None
            return source
        if known.withdrawn and not candidate.named:
            self.report.skipped.append(f"{source.name}: it was withdrawn. Give it by name to use it again.")
            return None
        if not files.holds(archived := archive.path_of(self.home, source.sha256), source.sha256):
            archive.add_file(self.home, candidate.path, source.sha256)
            self.listener.warn(f"{archived}, the copy of {source.name}, was damaged and is restored.")
        old = known.source
        wanted = replace(
            old, year=old.year and (source.year or old.year), decimal=source.decimal or old.decimal
        )
        if known.withdrawn or (wanted != old and candidate.named):
            return wanted
        if wanted.year != old.year or (old.decimal and wanted.decimal != old.decimal):
            # The options were meant for the folder's new files: last year's must not become this year's.
            self.listener.warn(
                f"{source.name} keeps the --year and --decimal that it was added with. "
                "To change them, give it by name."
            )
        self.report.known.append(source.name)
        return None

    def _wait(self, futures: list[Future[Verdict]]) -> None:
        for done, _ in enumerate(as_completed(futures), start=1):
            self.listener.progress("Reading files", done, len(futures))

    def _enter(self, candidate: Candidate, verdict: Verdict) -> None:
        if (entry := verdict.entry) is None:
            harmless = verdict.useless or candidate.path.suffix.lower() in _DOCUMENTS
            (self.report.skipped if harmless and not candidate.named else self.report.errors).append(
                verdict.refusal
            )
            return
        for warning in verdict.warnings:
            self.listener.warn(warning)
        self.report.added.append(entry.source.name)
        if known := self.ledger.by_hash(entry.source.sha256):
            if not known.withdrawn:  # only read another way, so it must not overtake a later file
                self.ledger.entries[self.ledger.entries.index(known)] = entry
                return
            self.ledger.entries.remove(known)
        for old in self.ledger.entries:
            if (
                not old.withdrawn
                and old.source.name == entry.source.name
                and set(old.years) & set(entry.years)
            ):
                self.listener.say(
                    f"{entry.source.name} prevails over an earlier file of that name, which still fills its "
                    f"gaps. To drop that one: cavalete withdraw {old.source.sha256[:12]}"
                )
        self.ledger.entries.append(entry)


def examine(home: Home, path: Path, source: Source, shown_as: str = "") -> Verdict:
    """Read a file, and keep it with its parts if it is sound."""
    shown_as = shown_as or str(path)
    try:
        try:  # `--year` is for files that state none, so it is recorded for those alone
            reading = parsed.read(path, replace(source, year=None), shown_as)
            source = replace(source, year=None)
        except InputError as error:
            if source.year is None or isinstance(error, NothingUsableError):
                raise
            reading = parsed.read(path, source, shown_as)
        years = sorted({int(part.year) for part in reading.parts})
        if strange := [year for year in years if not FIRST_YEAR <= year <= date.today().year]:
            cause = f"has rows of {strange[0]}, and reference years run from {FIRST_YEAR} to the present"
            raise InputError(cause, where=shown_as, remedy="Correct the year.")
        archive.add_file(home, path, source.sha256)
    except NothingUsableError as error:
        files.write_sealed(_useless_path(home, source), {"reason": str(error)})
        return Verdict(refusal=str(error), useless=True)
    except CavaleteError as error:
        return Verdict(refusal=str(error))
    except Exception as error:  # one file that trips the reader must not hold back the others
        raise_if_disk_is_full(str(error))
        return Verdict(refusal=f"{shown_as}: {describe(error)}")
    parsed.keep(home, source, reading)
    kinds = sorted({part.kind for part in reading.parts})
    rows = sum(len(part.rows) for part in reading.parts)
    synthetic = any(part.synthetic for part in reading.parts)
    entry = Entry(source, years, kinds, rows, parsed.reader_version(), synthetic)
    return Verdict(entry, tuple(reading.warnings))


def _useless_path(home: Home, source: Source) -> Path:
    return parsed.folder_of(home, source) / "useless.json"


def _name(path: Path) -> str:
    """A name that can be published: one spelling of its accents, and no undecodable bytes."""
    return unicodedata.normalize("NFC", path.name.encode(errors="replace").decode())
