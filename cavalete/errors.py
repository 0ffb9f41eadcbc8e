"""Errors that a user can act on. The command prints them without a traceback."""

from cavalete.documents.text import LANGUAGES, Text, as_text

DISK_FULL = "the disk is full. Free some space and run again: nothing that was published is lost."


class CavaleteError(Exception):
    """Something the user can fix. The message says where, what is wrong and what to do."""

    def __init__(self, cause: Text | str, *, where: Text | str = "", remedy: Text | str = "") -> None:
        self.cause, self.where, self.remedy = str(cause), str(where), str(remedy)
        parts = [as_text(part) for part in (cause, where, remedy)]
        self.text = Text.given(
            *(_message(*(part[language] for part in parts)) for language in reversed(LANGUAGES))
        )
        super().__init__(self.text.en)


def _message(cause: str, where: str, remedy: str) -> str:
    message = f"{where}: {cause}" if where else cause
    return f"{message.rstrip('.')}. {remedy}" if remedy else message


class InputError(CavaleteError, ValueError):
    """A file, setting or argument that cannot be used."""


class NothingUsableError(InputError):
    """A sound file that holds nothing the methods use: skipped in a folder, refused alone."""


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


def describe(error: BaseException) -> str:
    """Any error as one message for a user."""
    if isinstance(error, CavaleteError):
        return str(error)
    if _means_full(str(error)):
        return DISK_FULL
    if isinstance(error, OSError):
        where = f"{error.filename}: " if error.filename else ""
        # Windows denies access to a file for as long as a spreadsheet has it open.
        held = ", and that no program has it open" if isinstance(error, PermissionError) else ""
        return f"{where}{error.strerror or error}. Check the path and its permissions{held}."
    return f"{type(error).__name__}: {error}. This is a fault in Cavalete; `cavalete ui` shows the run's log."
