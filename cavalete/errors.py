"""Errors that a user can act on. The command prints them without a traceback."""

import errno

from cavalete.documents.text import Text, as_text

DISK_FULL = Text("the disk is full. Free some space and run again: nothing that was published is lost.")
_CAUSES: dict[int | None, Text] = {
    errno.ENOENT: Text("No such file or directory"),
    errno.EACCES: Text("Permission denied"),
    errno.EISDIR: Text("Is a directory"),
    errno.ENOTDIR: Text("Not a directory"),
    errno.EEXIST: Text("File exists"),
    errno.EROFS: Text("Read-only file system"),
    errno.ENAMETOOLONG: Text("File name too long"),
}


class CavaleteError(Exception):
    """Something the user can fix. The message says where, what is wrong and what to do."""

    def __init__(self, cause: Text | str, *, where: Text | str = "", remedy: Text | str = "") -> None:
        self.cause, self.where, self.remedy = str(cause), str(where), str(remedy)
        # The same three in both languages, for an error that wraps this one.
        self.cause_text, self.where_text, self.remedy_text = parts = tuple(
            map(as_text, (cause, where, remedy))
        )
        self.text = Text.of(lambda language: _message(*(part[language] for part in parts)))
        super().__init__(self.text.en)


def _message(cause: str, where: str, remedy: str) -> str:
    message = f"{where}: {cause}" if where else cause
    return f"{message.rstrip('.')}. {remedy}" if remedy else message


class InputError(CavaleteError, ValueError):
    """A file, setting or argument that cannot be used."""


class NothingUsableError(InputError):
    """A sound file that holds nothing the methods use: skipped in a folder, refused alone."""


class UnknownTownsError(NothingUsableError):
    """A table that gives its towns by name, none of which is known yet."""


class StoreError(CavaleteError):
    """The home folder is missing, damaged, full or of a newer format."""


def raise_if_disk_is_full(message: str) -> None:
    """No later step could do better, and the failure could not even be recorded: the whole run ends."""
    if _means_full(message):
        raise StoreError(DISK_FULL)


def _means_full(message: str) -> bool:
    """As Linux, SQLite and Windows put it, and a quota or a limit on a file's size."""
    signs = ("No space left", "disk is full", "not enough space", "quota exceeded", "File too large")
    return any(sign in message for sign in signs)


def error_text(error: BaseException) -> Text:
    """Any error as one message for a user."""
    if isinstance(error, CavaleteError):
        return error.text
    if _means_full(str(error)):
        return DISK_FULL
    if isinstance(error, OSError):
        remedy = Text("Check the path and its permissions.")
        if isinstance(error, PermissionError):  # as Windows says while a spreadsheet has the file open
            remedy = Text("Check the path and its permissions, and that no program has it open.")
        return CavaleteError(system_cause(error), where=str(error.filename or ""), remedy=remedy).text
    fault = Text("{kind}: {error}. This is a fault in Cavalete; `cavalete ui` shows the run's log.")
    return fault.format(kind=type(error).__name__, error=error)


def describe(error: BaseException) -> str:
    return error_text(error).en


def system_cause(error: OSError) -> Text:
    """What the operating system said, which is always in English."""
    english = error.strerror or str(error)
    return Text.of(
        lambda language: english if language == "en" else _CAUSES.get(error.errno, as_text(english)).pt
    )
