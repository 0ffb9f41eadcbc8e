"""A run as the terminal shows it: a progress bar, then a summary."""

import re
import time
from pathlib import Path
from typing import Self

import click
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from cavalete.cli.common import EXIT_BAD_INPUT, say, warn
from cavalete.documents.text import Text, joined, shown, span
from cavalete.pipelines.refresh import Request, refresh
from cavalete.pipelines.report import Listener, Report

_NOTES_SHOWN = 8
_LABEL_WIDTH = 14
_URGENT = re.compile("(WARNING|AVISO|ATENÇÃO): ")
_SECONDS_BETWEEN_LINES = 10


class Terminal(Listener):
    """A bar on a terminal; in a log, a line now and then."""

    def __init__(self) -> None:
        self._console = Console(stderr=True, highlight=False, markup=False, emoji=False, soft_wrap=True)
        columns = (
            TextColumn("{task.description:<22}"),
            BarColumn(),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
        )
        self._bar = Progress(*columns, console=self._console, transient=True, refresh_per_second=2)
        self._task = self._bar.add_task(shown(Text("Starting")), total=None)
        self._last_line = time.monotonic()

    def __enter__(self) -> Self:
        if self._console.is_terminal:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._console.is_terminal:
            self._bar.stop()

    def say(self, message: Text | str) -> None:
        self._console.print(shown(message))

    def warn(self, message: Text | str) -> None:
        self._console.print(shown(Text("Warning: {message}").format(message=message)), style="yellow")

    def progress(self, doing: Text | str, done: int, total: int) -> None:
        self._bar.update(self._task, description=shown(doing), completed=done, total=total)
        if not self._console.is_terminal and time.monotonic() - self._last_line > _SECONDS_BETWEEN_LINES:
            self._last_line = time.monotonic()
            self.say(joined(doing, f"({done}/{total})"))


def summarise(report: Report, home: Path, seconds: float) -> None:
    for reason in report.skipped:
        say(Text("Skipped {reason}").format(reason=reason))
    # What a year's files lack matters more than the notes of the methods that follow.
    notes = sorted(
        report.notes, key=lambda note: (not str(note).startswith("canonical"), -max(report.notes[note]))
    )
    others = [note for note in notes if not _is_urgent(note)]
    for note in others[:_NOTES_SHOWN]:
        say(Text("Note on {years}, {note}").format(years=span(report.notes[note]), note=note))
    if len(others) > _NOTES_SHOWN:
        say(Text("{count} more notes: cavalete status --notes").format(count=len(others) - _NOTES_SHOWN))
    for note in filter(_is_urgent, notes):
        warn(joined(span(report.notes[note]), _URGENT.sub("", shown(note), count=1), by=", "))
    for error in report.errors:
        click.secho(shown(Text("Error: {message}").format(message=error)), err=True, fg="red")
    lines = {shown(label): shown(words) for label, words in _summary(report, home, seconds).items() if words}
    width = max(_LABEL_WIDTH, *map(len, lines))
    for label, line in lines.items():
        click.echo(f"{label:<{width}} {line}")


def _summary(report: Report, home: Path, seconds: float) -> dict[Text, Text | str]:
    counts = (
        (Text("{count} added"), report.added),
        (Text("{count} already loaded"), report.known),
        (Text("{count} skipped"), report.skipped),
    )
    synthetic = Text("SYNTHETIC: the companies, towns and figures are made up")
    computed = Text("{count} steps in {seconds:.0f} s").format(count=len(report.computed), seconds=seconds)
    return {
        Text("Data"): synthetic if report.synthetic else "",
        Text("Files"): joined(*(words.format(count=len(names)) for words, names in counts if names), by=", "),
        Text("Settings"): report.settings_path or Text("defaults"),
        Text("Computed"): computed if report.computed else Text("nothing"),
        Text("Published"): span(report.published),
        Text("Up to date"): span(report.unchanged),
        Text("Not published"): span(report.unpublished),
        Text("Tables"): str(home / "published") if report.published or report.unchanged else "",
        Text("Tariff cases"): str(home / "tariffs") if set(report.products) - {"site"} else "",
        Text("Site"): (home / "site" / "index.html").resolve().as_uri() if "site" in report.products else "",
    }


def _is_urgent(note: Text) -> bool:
    """A failed check, a stage's warning, or a release made without a stopped year: never left out."""
    return str(note).startswith(("check `", "release: ")) or bool(_URGENT.search(str(note)))


def run_and_summarise(home: Path, request: Request) -> None:
    """Run with a progress bar, print the summary, and exit with 2 if any file or year failed."""
    started = time.monotonic()
    with Terminal() as terminal:
        report = refresh(home, request, terminal)
    summarise(report, home, time.monotonic() - started)
    if report.errors:
        raise click.exceptions.Exit(EXIT_BAD_INPUT)
