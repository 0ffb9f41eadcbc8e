"""A document as Word and HTML hold it, and as LibreOffice lays it out."""

import io
import subprocess
import zipfile

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure as Drawing

from cavalete.documents import html, word
from cavalete.documents.model import (
    Bullets,
    Column,
    Document,
    Figure,
    Heading,
    Headline,
    Paragraph,
    Picture,
    Row,
    Table,
    TableOfContents,
    Unit,
)
from cavalete.documents.text import Text
from tests.office import converted

REAIS = Unit(Text.given("R$"), 2)


def draw(kind, language):
    drawn = io.BytesIO()
    Drawing(figsize=(12, 3)).savefig(drawn, format=kind, metadata={"Date": None})
    return drawn.getvalue()


def amounts(columns, rows):
    header = [Column(str(place), Text.given(f"Ano {place}"), REAIS) for place in range(columns)]
    lines = [Row("", [11_094_311.5 + row] * columns) for row in range(rows)]
    return Table("", Text.given("Amounts", "Valores"), Text.given(""), header, lines)


NOTE = Document(
    "A & B <b>",
    [
        TableOfContents(),
        Headline([Figure("rr", Text.given("Revenue", "Receita"), -2.675, REAIS)]),
        Heading(Text.given("Long", "Longa"), name="long"),
        Paragraph("Set `cycle_years`."),
        Bullets(["first"]),
        Picture(Text.given("A chart", "Um gráfico"), draw),
        Table.of([Row("", ["Q", "1"], remarks=["Q = a + b"])]),
        amounts(2, 60),
        Heading("Wide"),
        amounts(8, 2),
        Heading("End"),
    ],
    Text.given("Technical note", "Nota técnica"),
)


def test_word_holds_every_block_in_a_named_style():
    content = word.render(NOTE, "pt")
    file = docx.Document(io.BytesIO(content))
    styles = {each.text: each.style.name for each in file.paragraphs}
    assert [styles[text] for text in ("A & B <b>", "Longa", "first", "Valores")] == [
        "Title",
        "Heading 1",
        "List Bullet",
        "Caption",
    ]
    assert [cell.text for cell in file.tables[0].rows[0].cells] == ["Receita", "R$ -2,68"]
    assert file.tables[1].cell(1, 1).text == "Q = a + b"
    assert file.inline_shapes[0].width.cm == pytest.approx(17, abs=0.01)
    assert [page.page_width > page.page_height for page in file.sections] == [False, True, False]
    assert file.styles.element.xpath("w:docDefaults//w:lang/@w:val") == ["pt-BR"]
    assert (
        file.element.xpath("//w:hyperlink/@w:anchor") == file.element.xpath("//w:bookmarkStart/@w:name") != []
    )
    parts = zipfile.ZipFile(io.BytesIO(content))
    assert not any(b"MINUTA" in parts.read(name) for name in parts.namelist())
    assert {part.date_time[0] for part in parts.infolist()} == {1980}
    assert content == word.render(NOTE, "pt")


@settings(max_examples=8, deadline=None)
@given(st.text(st.characters(), max_size=20))
def test_any_text_gives_a_sound_file(text):
    content = word.render(Document(text, [Paragraph(text), Table.of([[text + "\x00."]])]), "en")
    cell = docx.Document(io.BytesIO(content)).tables[0].cell(0, 0).text
    assert len(cell) == len(text) + 2
    assert cell.startswith(text) or not text.isprintable()


@pytest.mark.libreoffice
def test_every_printed_page_is_numbered_and_marked_as_a_draft(tmp_path):
    (tmp_path / "note.docx").write_bytes(word.render(NOTE, "pt", draft=True))
    [pdf] = converted([tmp_path / "note.docx"], "pdf")
    pages = subprocess.check_output(["pdftotext", "-layout", pdf, "-"], encoding="utf-8").split("\f")[:-1]
    assert len(pages) >= 4
    for number, page in enumerate(pages, 1):
        assert "MINUTA" in page
        assert f"Página {number} de {len(pages)}" in page
    assert "Ano 1 (R$)" in pages[1]  # the header repeats
    assert pages[-2].count("11.094.311,50") == 8  # and no number is broken


def test_html_holds_every_block_and_users_text_stays_text():
    page = html.render(NOTE, "pt")
    for part in (
        "A &amp; B &lt;b&gt;",
        '<a href="#long">Longa',
        'id="long"',
        "<code>cycle_years</code>",
        "<svg",
        "R$ -2,68",
        "Q = a + b",
    ):
        assert part in page
