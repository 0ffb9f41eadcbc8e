"""All the files of a review."""

from pathlib import Path

from cavalete.documents.text import LANGUAGES
from cavalete.store.files import to_json, write_atomically
from cavalete.tariffs.report.chart import tornado
from cavalete.tariffs.report.memo import memo
from cavalete.tariffs.report.report import Report
from cavalete.tariffs.report.workbook import workbook


def write_folder(report: Report, folder: str | Path) -> None:
    """Write report.json and, in each language, the memo, the workbook and the chart."""
    files = {"report.json": to_json(report.to_dict())}
    for language in LANGUAGES:
        chart = tornado(report.chart, language) if report.chart.study.effects else None
        files[f"memo.{language}.html"] = memo(report, language, chart).encode()
        files[f"workbook.{language}.xlsx"] = workbook(report, language)
        if chart:
            files[f"sensitivity.{language}.svg"] = chart.encode()
    for name, content in files.items():
        write_atomically(Path(folder) / name, content)
