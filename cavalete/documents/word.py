"""A document as a Word file on A4, in named styles, for people to go on editing."""

import io
import re
import zipfile
from collections.abc import Sequence
from typing import Any
from xml.sax.saxutils import escape

from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Cm, Pt

from cavalete.documents.model import (
    Block,
    Bullets,
    Document,
    Heading,
    Headline,
    Paragraph,
    Picture,
    Table,
    TableOfContents,
    Words,
)
from cavalete.documents.text import Language, as_text
from cavalete.documents.word_styles import A4_CM, CELL_POINTS, MARGIN_CM, blank, element

_STYLES = {"plain": "Normal", "quiet": "Quiet", "warning": "Warning", "quote": "Quote"}
_UNWRITABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_CHARACTER_CM, _PADDING_CM = 0.0247 * CELL_POINTS, 0.3  # a bold digit in a wide font, and two margins
_LONGEST_WORD = 24  # a longer one, such as a hash, is broken
_SHORT_ROWS = 16  # up to which a table is kept on one page
_SHADE = '<w:shd w:val="clear" w:fill="E9F0F3"/>'


def render(document: Document, language: Language, *, draft: bool = False) -> bytes:
    """`draft` marks every page as one. A section whose table is too wide for the page is turned."""
    writer = _Writer(document, language, draft)
    if document.kind:
        writer.paragraph(document.kind, "Subtitle")
    writer.file.add_paragraph(writer.say(document.title), "Title")
    for blocks in document.sections():
        needed = [sum(writer.widths_cm(each)[0]) for each in blocks if isinstance(each, Table)]
        writer.turn(across=max(needed, default=0) > A4_CM[0] - 2 * MARGIN_CM)
        for block in blocks:
            writer.block(block)
    saved = io.BytesIO()
    writer.file.save(saved)
    return _undated(saved)


def _undated(saved: io.BytesIO) -> bytes:
    """python-docx stamps each part with the time."""
    result = io.BytesIO()
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return result.getvalue()


class _Writer:
    def __init__(self, document: Document, language: Language, draft: bool) -> None:
        self.language: Language = language
        self.file = blank(self.say(document.title), language, draft)
        self.linked = [block for block in document.blocks if isinstance(block, Heading) and block.name]
        self.width_cm, self.across = A4_CM[0] - 2 * MARGIN_CM, False

    def say(self, words: Words) -> str:
        return _UNWRITABLE.sub(" ", as_text(words)[self.language])

    def turn(self, across: bool) -> None:
        if across != self.across:
            page = self.file.add_section()
            page.orientation = WD_ORIENT.LANDSCAPE if across else WD_ORIENT.PORTRAIT
            page.page_width, page.page_height = page.page_height, page.page_width
            self.width_cm, self.across = A4_CM[across] - 2 * MARGIN_CM, across

    def paragraph(self, words: Words, style: str) -> Any:
        paragraph = self.file.add_paragraph(style=style)
        for place, part in enumerate(self.say(words).split("`")):
            paragraph.add_run(part, "Code" if place % 2 else None)
        return paragraph

    def block(self, block: Block) -> None:
        match block:
            case Heading(text, level):
                heading = self.file.add_heading(self.say(text), level)._p
                if block.name:
                    number = self.linked.index(block)
                    heading.insert(1, element("bookmarkStart", id=number, name=f"section{number}"))
                    heading.append(element("bookmarkEnd", id=number))
            case Paragraph(text, style):
                self.paragraph(text, _STYLES[style])
            case Bullets(items):
                for item in items:
                    self.paragraph(item, "List Bullet")
            case Headline(figures):
                self.table(Table.of([(each.label, each.shown) for each in figures], numeric=[1]))
            case Table():
                self.table(block)
            case Picture():
                self.picture(block)
            case TableOfContents():
                for number, each in enumerate(self.linked):
                    line, link = (
                        self.file.add_paragraph(style="Quiet"),
                        element("hyperlink", anchor=f"section{number}"),
                    )
                    link.append(line.add_run(self.say(each.text))._r)
                    line._p.append(link)

    def picture(self, picture: Picture) -> None:
        paragraph, drawn = self.file.add_paragraph(), io.BytesIO(picture.draw("png", self.language))
        paragraph.alignment, paragraph.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, True
        shape = paragraph.add_run().add_picture(drawn)
        scale = min(
            1, Cm(self.width_cm) / shape.width, Cm(A4_CM[not self.across] - 4 * MARGIN_CM) / shape.height
        )
        shape.width, shape.height = int(shape.width * scale), int(shape.height * scale)
        shape._inline.docPr.set("descr", self.say(picture.description))
        self.paragraph(picture.description, "Quiet").alignment = WD_ALIGN_PARAGRAPH.CENTER

    def widths_cm(self, table: Table) -> tuple[list[float], list[float]]:
        """Each column's width with no number or word broken, and with no line broken."""
        header = table.header(self.language) or [""] * len(table.columns)
        shown = [table.shown(row, self.language) for row in table.rows]
        least, most = [], []
        for place, numeric in enumerate(table.numeric()):
            cells = [row[place] for row in shown]
            words = [
                min(_length(word) + 0.5, _LONGEST_WORD)
                for text in (header[place], *cells)
                for word in text.split()
            ]
            longest = max(map(_length, cells), default=0)
            least.append(max([*words, longest if numeric else min(longest, _LONGEST_WORD) / 2]))
            most.append(max(least[-1], longest, _length(header[place]) / 2))
        return [_CHARACTER_CM * n + _PADDING_CM for n in least], [
            _CHARACTER_CM * n + _PADDING_CM for n in most
        ]

    def table(self, table: Table) -> None:
        if table.title:
            self.paragraph(table.title, "Caption")
        if table.explanation:
            self.paragraph(table.explanation, "Quiet").paragraph_format.keep_with_next = True
        if not table.columns:
            return
        grid, numeric = self.file.add_table(0, len(table.columns), "Figures"), table.numeric()
        grid.autofit = False
        widths = [Cm(width) for width in _fitted(*self.widths_cm(table), self.width_cm)]
        for column, width in zip(grid.columns, widths, strict=True):
            column.width = width
        # python-docx is slow to add cells one by one, so a row goes in as XML.
        twips, rows = [width.twips for width in widths], []

        def cells(texts: Sequence[str], strong: bool, kept: bool) -> str:
            each = zip(texts, twips, numeric, strict=True)
            return "".join(
                _cell(self.say(text), width, kept, right=right, strong=strong) for text, width, right in each
            )

        if header := table.header(self.language):
            rows.append(_row(cells(header, strong=True, kept=True), repeated=True))
        for place, row in enumerate(table.rows, 1):
            kept = place < len(table.rows) <= _SHORT_ROWS
            rows.append(_row(cells(table.shown(row, self.language), row.strong, kept or bool(row.remarks))))
            before, under = twips[:-1][:1], twips[1:] or twips
            for remark in row.remarks:
                words = self.say(remark).replace("`", "")
                blank = "".join(_cell("", width, kept) for width in before)
                rows.append(_row(blank + _cell(words, sum(under), kept, span=len(under), style="Quiet")))
        grid._tbl.extend(map(parse_xml, rows))
        self.file.add_paragraph(style="Cell").paragraph_format.space_after = Pt(0)  # or two tables would join


def _row(cells: str, repeated: bool = False) -> str:
    return f"<w:tr {nsdecls('w')}><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * repeated}</w:trPr>{cells}</w:tr>"


def _cell(
    text: str,
    twips: int,
    kept: bool,
    *,
    right: bool = False,
    strong: bool = False,
    span: int = 1,
    style: str = "Cell",
) -> str:
    """`kept` holds its row on the page of the next."""
    box = f'<w:tcW w:w="{twips}" w:type="dxa"/><w:gridSpan w:val="{span}"/>' + _SHADE * strong
    line = f'<w:pStyle w:val="{style}"/>' + "<w:keepNext/>" * kept + '<w:jc w:val="right"/>' * right
    run = "<w:rPr><w:b/></w:rPr>" * strong + f'<w:t xml:space="preserve">{escape(text)}</w:t>'
    return f"<w:tc><w:tcPr>{box}</w:tcPr><w:p><w:pPr>{line}</w:pPr><w:r>{run}</w:r></w:p></w:tc>"


def _length(text: str) -> float:
    """In digits."""
    return len(text) - sum(map(text.count, " .,:;/()fijlrt")) * 0.45


def _fitted(least: Sequence[float], most: Sequence[float], page: float) -> list[float]:
    """Widths that fill the page. The room beyond the least goes to the columns whose lines would break."""
    if not sum(least) < page < sum(most):
        widths = least if page <= sum(least) else most
        return [width * page / sum(widths) for width in widths]
    share = (page - sum(least)) / (sum(most) - sum(least))
    return [low + (high - low) * share for low, high in zip(least, most, strict=True)]
