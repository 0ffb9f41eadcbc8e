from hypothesis import given, settings
from hypothesis import strategies as st
from rich.cells import cell_len

from cavalete.documents.model import Bullets, Column, Document, Heading, Paragraph, Row, Table, Unit
from cavalete.documents.terminal import render
from cavalete.documents.text import Text, printable


def test_a_document_in_plain_text():
    columns = [
        Column("symbol", Text.given("")),
        Column("item", Text.given("Item"), wrap=8),
        Column("cost", Text.given("Cost of a year", "Custo de um ano"), Unit(Text.given("R$"), 2)),
    ]
    rows = [Row("a", ["a", "[b]pipes and pumps", 1234.5], remarks=["= b + c"]), Row("b", ["b", None, -2.675])]
    table = Table("costs", Text.given("Custos"), Text.given(""), columns, rows)
    blocks = [Heading("Parte"), Paragraph("Um\x1b[2J texto"), Bullets(["um", "dois"]), Bullets([]), table]
    assert render(Document("Nota", blocks), "pt").splitlines() == [
        *("Nota", "====", "", "Parte", "-----", "", "Um [2J texto", "", "- um", "- dois", "", "Custos"),
        "               Custo de um",
        "     Item         ano (R$)",
        "  a  [b]pipes     1.234,50",
        "     and",
        "     pumps",
        "       = b + c",
        "  b                  -2,68",
    ]


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(st.text("aç水[]/:\x07", min_size=1, max_size=300), min_size=1, max_size=5))
def test_no_cell_is_cut_and_numbers_line_up(names):
    lines = render(Document("", [Table.of([(name, 10**n) for n, name in enumerate(names)])]), "en")
    assert len({cell_len(line) for line in lines.splitlines()}) == 1
    assert all(printable(name).strip() in line for name, line in zip(names, lines.splitlines(), strict=True))
