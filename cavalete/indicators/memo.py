"""The parts that the municipal memos share: last year's values, two-year means and SNIS's indicators."""

from cavalete.documents.memo import Cells, Line, Ref, Way, by_formula, has, in_words, line, positive
from cavalete.documents.text import Text

MUNICIPALITIES, BASIS = "municipalities", "municipality_basis"
AS_PUBLISHED = Ref(BASIS, "taken_as_published")


def basis(column: str) -> Ref:
    return Ref(BASIS, column)


def reported(*fields: str) -> Cells:
    return Cells(MUNICIPALITIES, fields)


def stock_cells(*fields: str, table: str = MUNICIPALITIES) -> tuple[Cells, ...]:
    """Stocks at the end of this year, and the two places where last year's may be."""
    return (
        Cells(table, fields),
        Cells(table, tuple(f"{field}A" for field in fields), optional=True),
        Cells(table, fields, years=(1,), optional=True),
    )


def last_stock(field: str, table: str = MUNICIPALITIES, means: str = BASIS) -> Line:
    ref, restated = Ref(means, f"{field}_last"), Ref(table, f"{field}A")
    return line(ref, f"{field}₋₁", by_formula(f"{field}A", "", positive(restated)), from_last_year(ref))


def from_last_year(ref: Ref) -> Way:
    return in_words(Text("from last year's file"), has(ref))


def mean(field: str, means: str = BASIS) -> Line:
    alone = Text("last year's is not known")
    both = by_formula(f"({field} + {field}₋₁) / 2", "", has(Ref(means, f"{field}_last")))
    return line(Ref(means, f"{field}_mean"), f"{field}*", both, by_formula(field, alone))


def published_cell(code: str) -> Cells:
    return Cells(MUNICIPALITIES, (code,), when=(has(AS_PUBLISHED, code),))


def indicator(code: str, *ways: Way) -> Line:
    published = in_words(
        Text("as published, since last year or a field is not known"), has(AS_PUBLISHED, code)
    )
    return line(basis(code), code, published, *ways)
