"""How large an input may be. A 30-year national export has about 170,000 rows and 0.5 GiB."""

from cavalete.documents.text import Text
from cavalete.errors import InputError

MAX_BYTES = 2 * 2**30
MAX_UNPACKED_BYTES = 2 * 2**30
MAX_ROWS = 2_000_000
MAX_COLUMNS = 5_000
MAX_CELLS = 300_000_000
MAX_WORKBOOK_CELLS = 100_000_000  # a workbook's cells cost several times those of a text file
MAX_MEMBERS = 1_000
MAX_NESTING = 3

BYTES, ROWS, COLUMNS, CELLS = Text("bytes"), Text("rows"), Text("columns"), Text("cells")


def refusal(limit: int, what: Text, where: Text | str) -> InputError:
    cause = Text("is over the limit of {limit:,} {what}").format(limit=limit, what=what)
    return InputError(
        cause, where=where, remedy=Text("Check that it is the right file, or split it by year.")
    )


def enforce(found: int, limit: int, what: Text, where: Text | str) -> None:
    """Refuse an input that has more than `limit` of something."""
    if found > limit:
        raise refusal(limit, what, where)


def enforce_unpacked(size: int, where: Text | str) -> None:
    enforce(size, MAX_UNPACKED_BYTES, Text("bytes when unpacked"), where)


def enforce_shape(rows: int, columns: int, cells: int, where: Text | str) -> None:
    """Refuse a table that is too long, too wide or holds more than `cells`."""
    enforce(rows, MAX_ROWS, ROWS, where)
    enforce(columns, MAX_COLUMNS, COLUMNS, where)
    enforce(rows * columns, cells, CELLS, where)
