"""The parts that the municipal memos share: last year's values, two-year means and SNIS's indicators."""

from cavalete.documents.memo import Cells, Line, Ref, Way, by_formula, has, in_words, line, positive
from cavalete.documents.text import Text

MUNICIPALITIES = "municipalities"
AS_PUBLISHED = Ref("municipality_basis", "taken_as_published")


def basis(column: str) -> Ref:
    return Ref("municipality_basis", column)


def reported(*fields: str) -> Cells:
    return Cells(MUNICIPALITIES, fields)


def stock_cells(*fields: str) -> tuple[Cells, ...]:
    """Stocks at the end of this year, and the two places where last year's may be."""
    return (
        reported(*fields),
        Cells(MUNICIPALITIES, tuple(f"{field}A" for field in fields), optional=True),
        Cells(MUNICIPALITIES, fields, years=(1,), optional=True),
    )


def last_stock(field: str) -> Line:
    ref, restated = basis(f"{field}_last"), Ref(MUNICIPALITIES, f"{field}A")
    return line(ref, f"{field}₋₁", by_formula(f"{field}A", "", positive(restated)), from_last_year(ref))


def from_last_year(ref: Ref) -> Way:
    return in_words(Text("from last year's file"), has(ref))


def mean(field: str) -> Line:
    alone = Text("last year's is not known")
    both = by_formula(f"({field} + {field}₋₁) / 2", "", has(basis(f"{field}_last")))
    return line(basis(f"{field}_mean"), f"{field}*", both, by_formula(field, alone))


def published_cell(code: str) -> Cells:
    return Cells(MUNICIPALITIES, (code,), when=(has(AS_PUBLISHED, code),))


def indicator(code: str, *ways: Way) -> Line:
    published = in_words(
        Text("as published, since last year or a field is not known"), has(AS_PUBLISHED, code)
    )
    return line(basis(code), code, published, *ways)
