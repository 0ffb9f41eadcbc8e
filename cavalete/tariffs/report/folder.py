"""All the files of a review."""

from functools import cache, partial
from pathlib import Path

from cavalete.documents import html, word, workbook
from cavalete.documents.model import Document
from cavalete.documents.text import LANGUAGES, Language
from cavalete.store.files import to_json, write_atomically
from cavalete.tariffs.report.chart import tornado
from cavalete.tariffs.report.memo import memo, summary
from cavalete.tariffs.report.note import technical_note
from cavalete.tariffs.report.report import Report


def review_workbook(report: Report, language: Language) -> bytes:
    return workbook.render(
        Document(report.title, [*summary(report), *report.tables]), language, report.inputs
    )


def write_folder(report: Report, folder: str | Path) -> None:
    """Write report.json and, in each language, the technical note, the memo, the workbook and the chart."""
    files, draw = {"report.json": to_json(report.to_dict())}, cache(partial(tornado, report.chart))
    for language in LANGUAGES:
        files[f"note.{language}.docx"] = word.render(technical_note(report, draw), language, draft=True)
        files[f"memo.{language}.html"] = html.render(memo(report, draw), language).encode()
        files[f"workbook.{language}.xlsx"] = review_workbook(report, language)
        if report.chart.study.effects:
            files[f"sensitivity.{language}.svg"] = draw("svg", language)
    for name, content in files.items():
        write_atomically(Path(folder) / name, content)
