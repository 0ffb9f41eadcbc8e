"""Accounts for every file of a stored release. The recomputation alone says which must exist."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any, cast

import pyarrow as pa
import pyarrow.parquet as pq

from cavalete.documents.text import Language, Text, joined
from cavalete.publish.audit.earlier import EarlierVersion
from cavalete.publish.audit.history import EARLIER
from cavalete.publish.audit.sheets import workbook_difference
from cavalete.publish.audit.tables import compare_table
from cavalete.publish.formats.csv import write_brazilian_csv, write_plain_csv
from cavalete.publish.release_files import BRAZILIAN_CSV, read_arrow
from cavalete.store.comparison import manifest_changes
from cavalete.store.releases import MANIFEST, Release

_VERSIONS = ("cavalete", "code", "libraries")
_MOST_CELLS = 10**8  # a small Parquet file can unpack to any size
_DIFFERENT = Text("{name} comes out different")


@dataclass
class Findings:
    """A release verifies only if it has no `problems` and no `corrected` table."""

    identical: list[str] = field(default_factory=list)
    same_values: list[str] = field(default_factory=list)  # in other bytes
    problems: list[Text] = field(default_factory=list)
    corrected: list[Text] = field(
        default_factory=list
    )  # tables that differ where the `earlier` version erred
    reasons: list[Text] = field(default_factory=list)  # for those corrections
    not_compared: list[Text] = field(default_factory=list)
    added_since: dict[str, list[str]] = field(default_factory=dict)  # a table whole, or some parts of it
    other_versions: list[Text] = field(default_factory=list)
    earlier: EarlierVersion | None = None

    @property
    def verified(self) -> bool:
        return not (self.problems or self.corrected)


def compare(stored: Release, again: Release, damaged: Collection[str] = ()) -> Findings:
    """Files in `damaged` do not match the stored manifest, and are the caller's to report."""
    return _Audit(stored, again, damaged).findings


class _Audit:
    """Under the same versions every byte must be the same. Under others, every value of every table."""

    def __init__(self, stored: Release, again: Release, damaged: Collection[str]) -> None:
        self.stored, self.again = stored, again
        old, new = stored.manifest, again.manifest
        self.earlier = EARLIER.get(old["cavalete"]) if old["cavalete"] != new["cavalete"] else None
        # Another version of Cavalete has other code in every stage, and listing it would tell nothing.
        told = old | {"code": new["code"]} if old["cavalete"] != new["cavalete"] else old
        changes = [each.text for each in manifest_changes(told, new) if each.kind in ("code", "libraries")]
        self.findings = Findings(other_versions=changes, earlier=self.earlier)
        self._tables: dict[str, pa.Table | None] = {}
        self._unequal: set[str] = set()
        # Each table's Parquet file goes first, since its other formats are held against it.
        names = sorted({*old["outputs"], *new["outputs"]}, key=lambda name: (not _is_parquet(name), name))
        for name in names:
            if name in damaged:
                self._tables[name] = None
            else:
                self._file(name)
        self._manifest(old, new)

    def _file(self, name: str) -> None:
        was, now = (each.manifest["outputs"].get(name) for each in (self.stored, self.again))
        path = PurePosixPath(name)
        table = path.stem if path.suffix in (".parquet", ".csv") else ""
        if was == now:
            self.findings.identical.append(name)
        elif was is None and table and self.earlier and not self.earlier.had_table(table):
            self.findings.added_since[table] = []
        elif was is None or now is None:
            what = Text("it lacks {name}") if was is None else Text("{name} does not come out of its inputs")
            # A correction may give a year a table or take one away, but then in every format.
            whole = all(
                (f"{table}.parquet" in each.manifest["outputs"]) == (name in each.manifest["outputs"])
                for each in (self.stored, self.again)
            )
            self._differs(table if whole else "", what.format(name=name))
        elif not self.findings.other_versions:
            self.findings.problems.append(_DIFFERENT.format(name=name))
        elif _is_parquet(name):
            self._parquet(name, table)
        elif table:
            self._csv(name, table)
        elif path.suffix == ".xlsx":
            self._workbook(name)
        else:
            self.findings.not_compared.append(Text.given(name))

    def _parquet(self, name: str, table: str) -> None:
        if (rows := self._read(table)) is None:
            self.findings.problems.append(Text("{name} is not a table").format(name=name))
            return
        found = compare_table(table, rows, read_arrow(self.again.folder / name), self.earlier)
        if found.difference:
            self._differs(
                table, joined(_DIFFERENT.format(name=name), found.difference, by=": "), found.unequal
            )
            return
        self.findings.same_values.append(name)
        if found.added_since:
            self.findings.added_since[table] = found.added_since
        if found.rounded:
            digits = Text("the digits after the eleventh in {table} ({columns}), which differ")
            self.findings.not_compared.append(digits.format(table=table, columns=", ".join(found.rounded)))
        sentences = Text("the sentences in {table}.{column}, which are worded otherwise now")
        self.findings.not_compared += [sentences.format(table=table, column=each) for each in found.reworded]

    def _csv(self, name: str, table: str) -> None:
        write = write_brazilian_csv if name.startswith(f"{BRAZILIAN_CSV}/") else write_plain_csv
        with TemporaryDirectory() as folder:
            if (rows := self._read(table)) is not None:
                write(rows, written := Path(folder, "table.csv"))
            if rows is None or written.read_bytes() != (self.stored.folder / name).read_bytes():
                cause = Text("it does not hold the rows of `{table}`").format(table=table)
                self.findings.problems.append(joined(_DIFFERENT.format(name=name), cause, by=": "))
            elif table not in self._unequal:
                self.findings.same_values.append(name)

    def _workbook(self, name: str) -> None:
        chosen = self.again.manifest["settings"]["publish"]["workbook_tables"]
        tables = {each: rows for each in chosen if (rows := self._read(each)) is not None and len(rows)}
        language = cast(Language, name.split(".")[-2])
        if cause := workbook_difference(
            (self.stored.folder / name).read_bytes(), tables, language, self.earlier
        ):
            self.findings.problems.append(joined(_DIFFERENT.format(name=name), cause, by=": "))
        elif not self._unequal & set(chosen):
            self.findings.same_values.append(name)
        self.findings.not_compared.append(Text("the notes, labels and layout of {name}").format(name=name))

    def _manifest(self, old: dict[str, Any], new: dict[str, Any]) -> None:
        for key in dict.fromkeys([*new, *old]):
            if key in (*_VERSIONS, "outputs") or old.get(key) == new.get(key):
                continue
            if not (self.findings.other_versions and self._may_differ(key, old.get(key), new.get(key))):
                self.findings.problems.append(
                    Text("the `{key}` of its manifest comes out different").format(key=key)
                )

    def _may_differ(self, key: str, old: Any, new: Any) -> bool:
        if key == "tables":
            held = {
                name.removesuffix(".parquet") for name in self.stored.manifest["outputs"] if _is_parquet(name)
            }
            return set(old) == held and all(self._rows(name) in (None, old[name]["rows"]) for name in old)
        if key in ("settings", "inputs", "corrections"):
            return True  # the recomputation started from them, and records those that it read
        # A figure or a verdict that both have must agree, unless a table is already known to differ.
        if key in ("headline", "checks"):
            before, after = (_figures(each) if key == "headline" else _verdicts(each) for each in (old, new))
            if not self._unequal and any(
                before[name] != after[name] for name in before.keys() & after.keys()
            ):
                return False
        elif key not in ("notes", "portuguese"):
            return False
        if old:
            self.findings.not_compared.append(Text("the `{key}` of {name}").format(key=key, name=MANIFEST))
        return True

    def _differs(self, table: str, how: Text, columns: Sequence[str] = ()) -> None:
        self._unequal.add(table)
        if reasons := self.earlier.reasons_for(table, columns, self.stored.year) if self.earlier else []:
            self.findings.corrected.append(how)
            self.findings.reasons += [each for each in reasons if each not in self.findings.reasons]
        else:
            self.findings.problems.append(how)

    def _rows(self, table: str) -> int | None:
        if f"{table}.parquet" in self.findings.identical:
            return self.again.manifest["tables"][table]["rows"]
        return None if (rows := self._read(table)) is None else len(rows)

    def _read(self, table: str) -> pa.Table | None:
        """A stored table, unless it is absent, damaged or not of the kind that Cavalete writes."""
        name = f"{table}.parquet"
        if name not in self._tables:
            listed = name in self.stored.manifest["outputs"]
            self._tables[name] = _plain_table(self.stored.folder / name) if listed else None
        return self._tables[name]


def _plain_table(path: Path) -> pa.Table | None:
    try:
        about = pq.read_metadata(pa.BufferReader(path.read_bytes()))
        if not 0 < about.num_columns <= _MOST_CELLS / max(about.num_rows, 1):
            return None
        table = read_arrow(path)
        table.validate(full=True)
    except (pa.ArrowException, OSError, ValueError):
        return None
    plain = (pa.int64(), pa.float64(), pa.bool_(), pa.string(), pa.null())
    distinct = len(set(table.column_names)) == table.num_columns
    return table if distinct and all(kind in plain for kind in table.schema.types) else None


def _is_parquet(name: str) -> bool:
    return name.endswith(".parquet") and "/" not in name


def _figures(headline: dict[str, dict[str, Any]]) -> dict[Any, Any]:
    return {(stage, name): value for stage, figures in headline.items() for name, value in figures.items()}


def _verdicts(checks: list[dict[str, Any]]) -> dict[Any, Any]:
    return {(check["table"], check["name"]): check["passed"] for check in checks}
