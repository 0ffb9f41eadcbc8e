"""The empty Word document that every other starts from: its styles, language, header and footer."""

import datetime
import re
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Pt, RGBColor

from cavalete.documents.text import Language, Text

DRAFT = Text("DRAFT")
MARGIN_CM, A4_CM = 2.0, (21.0, 29.7)
CELL_POINTS = 8.5
_PROOFING = {"pt": "pt-BR", "en": "en-GB"}
_FONT, _INK, _QUIET = "Arial", "17475E", "4D5A60"
# Size, bold, colour, and the space before and after, in points.
_PARAGRAPHS = {
    "Normal": (10.5, False, "000000", 0, 7),
    "Title": (19, True, _INK, 0, 10),
    "Subtitle": (11, False, _QUIET, 0, 3),
    "Heading 1": (13, True, _INK, 16, 5),
    "Heading 2": (11, True, _INK, 10, 4),
    "Caption": (9.5, True, _INK, 8, 3),
    "List Bullet": (10.5, False, "000000", 0, 4),
    "Quote": (10.5, False, "000000", 0, 7),
    "Quiet": (9, False, _QUIET, 0, 5),
    "Warning": (10.5, True, "8A4B00", 3, 7),
    "Cell": (CELL_POINTS, False, "000000", 1.5, 1.5),
    "Header": (8.5, True, "8A4B00", 0, 0),
    "Footer": (8.5, False, _QUIET, 0, 0),
}
_TABLE = """<w:style {namespaces} w:type="table" w:customStyle="1" w:styleId="Figures">
<w:name w:val="Figures"/><w:basedOn w:val="TableNormal"/><w:tblPr>
<w:tblBorders><w:bottom {rule}/><w:insideH {rule}/></w:tblBorders>
<w:tblCellMar><w:left w:w="70" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar>
</w:tblPr></w:style>"""
# Word's own form of a watermark, which its menu can remove.
_WATERMARK = """<w:r {namespaces} xmlns:v="urn:schemas-microsoft-com:vml"
xmlns:o="urn:schemas-microsoft-com:office:office"><w:pict>
<v:shapetype id="_x0000_t136" coordsize="21600,21600" o:spt="136" adj="10800" path="m0,0l21600,0e">
<v:path textpathok="t"/><v:textpath on="t" fitshape="t"/></v:shapetype>
<v:shape id="PowerPlusWaterMarkObject1" type="#_x0000_t136" fillcolor="#D8D8D8" stroked="f" o:allowincell="f"
style="position:absolute;width:380pt;height:95pt;rotation:315;z-index:-1;mso-position-horizontal:center;\
mso-position-horizontal-relative:margin;mso-position-vertical:center;mso-position-vertical-relative:margin">
<v:fill opacity=".4"/><v:textpath style="font-family:'Arial';font-size:1pt" string="{word}"/>
</v:shape></w:pict></w:r>"""


def element(tag: str, **attributes: object) -> Any:
    """A part of WordprocessingML for which python-docx has no name."""
    made = parse_xml(f"<w:{tag} {nsdecls('w')}/>")
    for name, value in attributes.items():
        made.set(qn(f"w:{name}"), str(value))
    return made


def blank(title: str, language: Language, draft: bool) -> Any:
    file = docx.Document()
    about = file.core_properties
    about.title, about.language = title[:255], _PROOFING[language]
    about.author = about.last_modified_by = about.comments = ""
    about.created = about.modified = datetime.datetime(2000, 1, 1)  # the same text gives the same bytes
    for proofing in file.styles.element.xpath("w:docDefaults//w:lang"):
        proofing.set(qn("w:val"), _PROOFING[language])
    _add_styles(file.styles)
    page = file.sections[0]
    page.page_width, page.page_height = map(Cm, A4_CM)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(MARGIN_CM)
    page.header_distance = page.footer_distance = Cm(MARGIN_CM / 2)
    _number_pages(page.footer.paragraphs[0], language)
    if draft:
        header = page.header.paragraphs[0]
        header.text = Text("{draft}: for review, with no legal effect").format(draft=DRAFT)[language]
        header._p.append(parse_xml(_WATERMARK.format(namespaces=nsdecls("w"), word=DRAFT[language])))
    return file


def _add_styles(styles: Any) -> None:
    for name, (points, bold, colour, before, after) in _PARAGRAPHS.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        style = styles[name]
        for inherited in style.element.xpath("w:rPr|w:pPr/w:pBdr|w:pPr/w:contextualSpacing"):
            inherited.getparent().remove(inherited)
        font, spacing = style.font, style.paragraph_format
        font.name, font.size, font.bold = _FONT, Pt(points), bold
        font.color.rgb = RGBColor.from_string(colour)
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.1
    styles["Quote"].paragraph_format.left_indent = Cm(1.25)
    styles["Caption"].paragraph_format.keep_with_next = True
    code = styles.add_style("Code", WD_STYLE_TYPE.CHARACTER).font
    code.name, code.size, code.no_proof = "Courier New", Pt(9), True
    rule = 'w:val="single" w:sz="4" w:color="C9D2D6"'
    styles.element.append(parse_xml(_TABLE.format(namespaces=nsdecls("w"), rule=rule)))


def _number_pages(footer: Any, language: Language) -> None:
    footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    fields = {"{page}": "PAGE", "{pages}": "NUMPAGES"}
    for part in re.split(r"(\{\w+\})", Text("Page {page} of {pages}")[language]):
        if part in fields:
            footer.add_run()._r.append(element("fldChar", fldCharType="begin"))
            instruction = element("instrText")
            instruction.text = fields[part]
            footer.add_run()._r.append(instruction)
            footer.add_run()._r.append(element("fldChar", fldCharType="end"))
        else:
            footer.add_run(part)
