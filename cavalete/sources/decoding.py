"""Bytes to text, in the encodings in which SNIS and spreadsheets save."""

import codecs
import re
from contextlib import suppress

from cavalete.documents.text import Text
from cavalete.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 2**16
_PORTUGUESE = frozenset("áàâãçéêíóôõúüºª°²³§–—“”’\xa0")
_ACCENT_IN_UTF8 = re.compile(rb"\xc3(?<=[a-z]\xc3)[\xa0-\xbc]")  # the rare byte first, for speed
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1b]")
_REMEDY = Text("Download it again, or open it in a spreadsheet and save it as CSV UTF-8.")


def decode(raw: bytes, where: Text | str) -> str:
    """The text of a file, with `\\n` for every kind of line end and no byte-order mark."""
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), None) or _unmarked_utf16(raw)
    try:
        text = raw.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if "end of data" in error.reason and not encoding and not _ACCENT_IN_UTF8.search(raw):
            text = _decode_code_page(raw, where)  # its last letter merely looks like the start of UTF-8
        elif "truncated" in error.reason or "end of data" in error.reason:
            raise InputError(Text("is cut off inside a character"), where=where, remedy=_REMEDY) from None
        elif encoding or _ACCENT_IN_UTF8.search(raw):
            raise _undecodable(error, where) from None
        else:
            text = _decode_code_page(raw, where)
    text = text.rstrip("\x1a").replace("\ufeff", "")
    # A search of the whole text for every control character would cost as much as reading it.
    if _CONTROL.search(text, 0, _SAMPLE) or any(control in text for control in "\x00\x01\x02"):
        raise InputError(
            Text("is not text, or is damaged: it holds binary data"), where=where, remedy=_REMEDY
        )
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return _undo_double_encoding(text)


def _unmarked_utf16(raw: bytes) -> str | None:
    """In UTF-16, every other byte of Portuguese text is zero."""
    sample = raw[:1024]
    for encoding, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None


def _decode_code_page(raw: bytes, where: Text | str) -> str:
    """Windows-1252, unless Excel's MS-DOS or Macintosh code page looks far more like Portuguese."""
    used = bytes(set(raw[:_SAMPLE].translate(None, bytes(range(128)))))

    def foreign(encoding: str) -> int:
        return sum(sign not in _PORTUGUESE for sign in used.decode(encoding, errors="replace").lower())

    other = min(("cp850", "mac-roman"), key=foreign)
    try:
        return raw.decode(other if 2 * foreign(other) + 1 < foreign("cp1252") else "cp1252")
    except UnicodeDecodeError as error:
        raise _undecodable(error, where) from None


def _undecodable(error: UnicodeDecodeError, where: Text | str) -> InputError:
    line = error.object.count(b"\n", 0, error.start) + 1
    return InputError(
        Text("cannot be decoded near line {line}: it is damaged, mixes encodings or is not text").format(
            line=line
        ),
        where=where,
        remedy=_REMEDY,
    )


def _undo_double_encoding(text: str) -> str:
    """Repair UTF-8 that was opened as Windows-1252 and saved again, where `ó` became `Ã³`."""
    if re.search("[a-z]Ã[\xa0-\xbc]", text[:4096]):
        # Windows passes on the five bytes that its code page leaves undefined; Python does not.
        table = {ord(bytes([byte]).decode("cp1252", "ignore") or chr(byte)): byte for byte in range(128, 160)}
        with suppress(UnicodeError):
            return text.translate(table).encode("latin-1").decode("utf-8-sig")
    return text
