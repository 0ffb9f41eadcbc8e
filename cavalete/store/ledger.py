"""The ledger: which files a home was given, in what order, and the settings in force."""

from dataclasses import asdict, dataclass, field
from typing import Any, Self

from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError
from cavalete.store.archive import Source
from cavalete.store.files import DamageError, read_sealed, write_sealed
from cavalete.store.home import FORMAT, Home


@dataclass
class Entry:
    """A file that was added, and what the reader of version `reader` found in it.

    A SINISA file states when it was `issued`, and its `workbooks` tell which file it is an edition of. One
    that names its towns is archived with their codes; `given_sha256` is then the hash of the file alone.
    """

    source: Source
    years: list[int]
    kinds: list[str]
    rows: int
    reader: str
    synthetic: bool = False
    withdrawn: bool = False
    issued: str = ""
    workbooks: list[str] = field(default_factory=list)
    given_sha256: str = ""


@dataclass
class Ledger:
    entries: list[Entry] = field(default_factory=list)  # from the lowest precedence to the highest
    config: str | None = None  # the settings file last given with --config
    settings: dict[str, Any] = field(default_factory=dict)
    corrections: dict[str, str] = field(default_factory=dict)  # year: hash of its rows

    @classmethod
    def load(cls, home: Home) -> Self:
        for path in home.ledgers:
            try:
                content = read_sealed(path)
            except DamageError:
                continue
            if content is not None:
                entries = [
                    Entry(**entry | {"source": Source(**entry["source"])}) for entry in content["entries"]
                ]
                return cls(entries, content["config"], content["settings"], content["corrections"])
        if any(path.exists() for path in home.ledgers):
            remedy = Text(
                "So is its copy. Restore one from a backup, or delete both and add every input file again."
            )
            raise DamageError(home.ledgers[0], remedy)
        return cls()

    def save(self, home: Home) -> None:
        for path in home.ledgers:
            write_sealed(path, {"format": FORMAT} | asdict(self))

    def by_year(self) -> dict[int, tuple[Source, ...]]:
        """The files in use in each year, from the lowest precedence to the highest."""
        inputs: dict[int, list[Source]] = {}
        for entry in self.entries:
            for year in [] if entry.withdrawn else entry.years:
                inputs.setdefault(year, []).append(entry.source)
        return {year: tuple(inputs[year]) for year in sorted(inputs)}

    def by_hash(self, digest: str) -> Entry | None:
        return next(
            (entry for entry in self.entries if digest in (entry.source.sha256, entry.given_sha256)), None
        )

    def find(self, wanted: str) -> Entry:
        """The input in use that has this name, or whose hash starts so."""
        entries = [entry for entry in self.entries if not entry.withdrawn]
        found = [entry for entry in entries if entry.source.name == wanted] or [
            entry for entry in entries if len(wanted) >= 6 and entry.source.sha256.startswith(wanted.lower())
        ]
        if len(found) == 1:
            return found[0]
        if found:
            hashes = ", ".join(entry.source.sha256[:12] for entry in found)
            raise InputError(
                Text("{count} inputs are called `{name}`").format(count=len(found), name=wanted),
                remedy=Text("Give one hash: {hashes}.").format(hashes=hashes),
            )
        remedy = (
            suggest(wanted, [entry.source.name for entry in entries])
            if entries
            else Text("The home has none.")
        )
        raise InputError(Text("no input in use is called `{wanted}`").format(wanted=wanted), remedy=remedy)
