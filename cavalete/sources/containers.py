"""What a file is, judged by its content: text, a workbook, Parquet, or an archive of those."""

import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from cavalete.documents.text import Text
from cavalete.errors import InputError, NothingUsableError, system_cause
from cavalete.sources import delimited, limits, parquet, workbooks
from cavalete.sources.decoding import decode
from cavalete.sources.grid import Grid, shorten

_ZIP = b"PK\x03\x04", b"PK\x05\x06"
_GZIP = b"\x1f\x8b"
_XLS = b"\xd0\xcf\x11\xe0"
_PARQUET = b"PAR1"
_NOT_TABLES = {
    b"%PDF": Text("a PDF"),
    b"\x89PNG": Text("a picture"),
    b"\xff\xd8\xff": Text("a picture"),
    b"GIF8": Text("a picture"),
    b"\0\0\0\1Bud1": Text("a macOS folder record"),
    b"\0\5\x16\7": Text("a macOS file record"),
    b"Rar!": Text("a RAR archive, which must be unpacked first"),
    b"7z\xbc\xaf": Text("a 7-Zip archive, which must be unpacked first"),
}
_TABLE_NAME = re.compile(r"\.(csv|tsv|txt|xls[xmb]?|ods|parquet|gz)$", re.IGNORECASE)
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_ARCHIVE_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    ValueError,
    OverflowError,
    RuntimeError,  # a password, or an unknown compression
)


@dataclass(frozen=True)
class Document:
    """The bytes of one file that is not an archive. `member` is its path inside one."""

    raw: bytes = field(repr=False)
    where: Text | str
    member: str = ""

    @property
    def is_workbook(self) -> bool:
        return self.raw.startswith((*_ZIP, _XLS))

    def sheets(self) -> workbooks.Sheets:
        with self._excusing_companions():
            return workbooks.load(self.raw, self.where)

    def grid(self, score: delimited.HeaderScore) -> Grid:
        """The one table of a text or Parquet file."""
        for signature, what in _NOT_TABLES.items():
            if self.raw.startswith(signature):
                raise NothingUsableError(
                    Text("is {what}").format(what=what),
                    where=self.where,
                    remedy=Text("Give a CSV file or a workbook."),
                )
        if self.raw.startswith(_PARQUET):
            return parquet.load(self.raw, self.where)
        with self._excusing_companions():
            text = decode(self.raw, self.where)
            if not text or text.isspace():
                # An empty note beside the tables is no download that failed.
                error = NothingUsableError if str(self.where).lower().endswith(".txt") else InputError
                raise error(Text("is empty"), where=self.where, remedy=Text("Download or save it again."))
        if text[:1000].lstrip().lower().startswith(("<!doctype", "<html", "<?xml", "<table")):
            raise NothingUsableError(
                Text("is a web page or XML"),
                where=self.where,
                remedy=Text("Download it again or, if a spreadsheet opens it, save it as xlsx."),
            )
        return delimited.split(text, self.where, score)

    @contextmanager
    def _excusing_companions(self) -> Iterator[None]:
        """An unreadable `Thumbs.db` or `manual.doc` beside the tables of an archive is no broken table."""
        try:
            yield
        except InputError:
            if self.member and not _TABLE_NAME.search(self.member):
                raise NothingUsableError(Text("is not a table"), where=self.where) from None
            raise


def documents(path: Path, where: Text | str) -> Iterator[Document]:
    """The file itself or, if it is a zip or gzip archive, the files in it by name."""
    try:
        limits.enforce(path.stat().st_size, limits.MAX_BYTES, limits.BYTES, where)
        with path.open("rb") as file:
            raw = file.read() if path.is_file() else _read_stream(file, where)
    except OSError as error:
        raise InputError(
            Text("cannot be read ({cause})").format(cause=system_cause(error)),
            where=where,
            remedy=Text("Check the path."),
        ) from None
    return _Unpacker().unpack(Document(raw, where), depth=0)


class _Unpacker:
    """Opens archives within archives against one allowance of bytes and files."""

    def __init__(self) -> None:
        self.size = 0
        self.members = 0

    def unpack(self, document: Document, depth: int) -> Iterator[Document]:
        if not document.raw.startswith((*_ZIP, _GZIP)):
            yield document
            return
        try:
            if document.raw.startswith(_GZIP):
                yield from self.unpack(self._gunzip(document), _deeper(depth, document.where))
            else:
                yield from self._unzip(document, depth)
        except InputError:
            raise
        except _ARCHIVE_ERRORS as error:
            raise InputError(
                Text("is a damaged, cut off or protected archive or workbook ({error})").format(
                    error=shorten(str(error), 80)
                ),
                where=document.where,
                remedy=Text("Download it again, or save it without a password."),
            ) from None

    def _spend(self, size: int, where: Text | str) -> None:
        self.size += size
        limits.enforce_unpacked(self.size, where)

    def _gunzip(self, document: Document) -> Document:
        # gzip declares no size that can be trusted, so it is measured before any of it is kept.
        with gzip.open(io.BytesIO(document.raw)) as file:
            while chunk := file.read(2**22):
                self._spend(len(chunk), document.where)
        return Document(gzip.decompress(document.raw), document.where, document.member)

    def _unzip(self, document: Document, depth: int) -> Iterator[Document]:
        with zipfile.ZipFile(io.BytesIO(document.raw)) as archive:
            members = sorted(archive.infolist(), key=lambda member: member.filename)
            self._spend(sum(member.file_size for member in members), document.where)
            names = set(archive.namelist())
            if names & _WORKBOOK_MEMBERS:
                yield document
                return
            if "[Content_Types].xml" in names:
                return  # a text document or slides
            self.members += len(members)
            limits.enforce(self.members, limits.MAX_MEMBERS, Text("files in an archive"), document.where)
            for member in members:
                name = PurePosixPath(member.filename)
                if member.is_dir() or "__MACOSX" in name.parts or name.name.startswith((".", "~$")):
                    continue
                with archive.open(member) as file:
                    raw = file.read(member.file_size + 1)  # never more than it declares
                where = f"{document.where}/{shorten(member.filename, 200)}"
                inner = Document(raw, where, f"{document.member}/{member.filename}".lstrip("/"))
                yield from self.unpack(inner, _deeper(depth, document.where))


def _deeper(depth: int, where: Text | str) -> int:
    limits.enforce(depth + 1, limits.MAX_NESTING, Text("archives within archives"), where)
    return depth + 1


def _read_stream(file: io.BufferedIOBase, where: Text | str) -> bytes:
    """A pipe has no size to check beforehand."""
    kept = bytearray()
    while chunk := file.read(2**22):
        kept += chunk
        limits.enforce(len(kept), limits.MAX_BYTES, limits.BYTES, where)
    return bytes(kept)
