"""A run as the terminal shows it: a progress bar, then a summary."""

import time
from pathlib import Path
from typing import Self

import click
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from cavalete.cli.common import EXIT_BAD_INPUT, say, warn
from cavalete.documents.text import span
from cavalete.pipelines.refresh import Request, refresh
from cavalete.pipelines.report import Listener, Report

_NOTES_SHOWN = 8
_URGENT = "WARNING: "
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
        self._task = self._bar.add_task("Starting", total=None)
        self._last_line = time.monotonic()

    def __enter__(self) -> Self:
        if self._console.is_terminal:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._console.is_terminal:
            self._bar.stop()

    def say(self, message: str) -> None:
        self._console.print(message)

    def warn(self, message: str) -> None:
        self._console.print(f"Warning: {message}", style="yellow")

    def progress(self, doing: str, done: int, total: int) -> None:
        self._bar.update(self._task, description=doing, completed=done, total=total)
        if not self._console.is_terminal and time.monotonic() - self._last_line > _SECONDS_BETWEEN_LINES:
            self._last_line = time.monotonic()
            self.say(f"{doing} ({done}/{total})")


def summarise(report: Report, home: Path, seconds: float) -> None:
    for reason in report.skipped:
        say(f"Skipped {reason}")
    # What a year's files lack matters more than the notes of the methods that follow.
    notes = sorted(
        report.notes, key=lambda note: (not note.startswith("canonical"), -max(report.notes[note]))
    )
    others = [note for note in notes if not _is_urgent(note)]
    for note in others[:_NOTES_SHOWN]:
        say(f"Note on {span(report.notes[note])}, {note}")
    if len(others) > _NOTES_SHOWN:
        say(f"{len(others) - _NOTES_SHOWN} more notes: cavalete status --notes")
    for note in filter(_is_urgent, notes):
        warn(f"{span(report.notes[note])}, {note.replace(_URGENT, '', 1)}")
    for error in report.errors:
        click.secho(f"Error: {error}", err=True, fg="red")
    counts = (("added", report.added), ("already loaded", report.known), ("skipped", report.skipped))
    lines = {
        "Data": "SYNTHETIC: the companies, towns and figures are made up" if report.synthetic else "",
        "Files": ", ".join(f"{len(names)} {what}" for what, names in counts if names),
        "Settings": report.settings_path or "defaults",
        "Computed": f"{len(report.computed)} steps in {seconds:.0f} s" if report.computed else "nothing",
        "Published": span(report.published),
        "Up to date": span(report.unchanged),
        "Not published": span(report.unpublished),
        "Tables": str(home / "published") if report.published or report.unchanged else "",
        "Tariff cases": str(home / "tariffs") if set(report.products) - {"site"} else "",
        "Site": (home / "site" / "index.html").resolve().as_uri() if "site" in report.products else "",
    }
    for label, text in lines.items():
        if text:
            click.echo(f"{label:<14} {text}")


def _is_urgent(note: str) -> bool:
    """A failed check, a stage's warning, or a release made without a stopped year: never left out."""
    return note.startswith(("check `", "release: ")) or _URGENT in note


def run_and_summarise(home: Path, request: Request) -> None:
    """Run with a progress bar, print the summary, and exit with 2 if any file or year failed."""
    started = time.monotonic()
    with Terminal() as terminal:
        report = refresh(home, request, terminal)
    summarise(report, home, time.monotonic() - started)
    if report.errors:
        raise click.exceptions.Exit(EXIT_BAD_INPUT)
