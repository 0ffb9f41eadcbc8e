"""`cavalete fetch`"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from cavalete.cli.common import EXIT_BAD_INPUT, HOME, Years, complain, option_for_home, say, warn
from cavalete.cli.numbers import Number
from cavalete.documents.text import Text, printable, shown, span
from cavalete.errors import InputError
from cavalete.store import archive
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger

if TYPE_CHECKING:
    from cavalete.sources.fetch.download import Downloader
    from cavalete.sources.fetch.listing import Copy

_GIVE_UP_AFTER = 2  # files in a row for which a server gives no reply at all


@click.command("fetch")
@click.option("--years", type=Years(), help="Download only these years, such as 2020-2022.")
@click.option(
    "--list",
    "list_path",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Your own table of addresses and hashes, in place of the public copies of SNIS.",
)
@click.option("--dry-run", is_flag=True, help="Print the files and their addresses, and stay offline.")
@click.option(
    "--timeout",
    type=Number(0.01, 3600),
    default=30,
    show_default=True,
    metavar="SECONDS",
    help="How long a server may stay silent.",
)
@click.option(
    "--retries",
    type=Number(0, 100, whole=True),
    default=4,
    show_default=True,
    metavar="N",
    help="Further attempts at a file that gets no further.",
)
@option_for_home(HOME)
def command(
    years: list[int] | None,
    list_path: Path | None,
    dry_run: bool,
    timeout: float,
    retries: int,
    home_path: Path,
) -> None:
    """Download SNIS's files for the whole country, 1995 to 2022, for `cavalete run` to take.

    It is the only command that goes online. Each file is checked against its hash, and a download that
    stops goes on at the next try. If some file fails, the others are kept and the exit code is 2.
    """
    from cavalete.cli.rows import print_rows
    from cavalete.sources.fetch.download import Downloader
    from cavalete.sources.fetch.listing import PUBLIC_COPIES, read_list

    copies = _of_years(read_list(list_path or PUBLIC_COPIES), years)
    _credit(copies)
    if dry_run:
        print_rows(("file", "years", "url"), [(copy.name, span(copy.years), copy.url) for copy in copies])
        return
    home = Home.create(home_path)
    with home.lock("fetch", say=say):
        downloader = Downloader(home.fetched, timeout, retries, say)
        wanted = [copy for copy in copies if not _is_here(copy, downloader, home)]
        with downloader.session:
            failed = _download(wanted, downloader)
    summary = Text("{fetched} downloaded, {known} already here and {failed} failed, in {folder}")
    counts = {"fetched": len(wanted) - failed, "known": len(copies) - len(wanted), "failed": failed}
    click.echo(shown(summary.format(folder=home_path / home.fetched.relative_to(home.root), **counts)))
    if failed:
        raise click.exceptions.Exit(EXIT_BAD_INPUT)
    named = (
        click.get_current_context().get_parameter_source("home_path")
        is click.core.ParameterSource.COMMANDLINE
    )
    say(
        Text("Next: {command}").format(
            command=f'cavalete run --home "{home_path}"' if named else "cavalete run"
        )
    )


def _of_years(copies: list[Copy], years: list[int] | None) -> list[Copy]:
    """A file that the list does not date may hold any year."""
    if years is None:
        return copies
    listed = {year for copy in copies for year in copy.years}
    chosen = [copy for copy in copies if not copy.years or set(copy.years) & set(years)]
    if listed and (absent := set(years) - listed):
        error = InputError(
            Text("the list has no file of {years}").format(years=span(absent)),
            remedy=Text("It has {years}. Other files need a list of your own, or a download by hand.").format(
                years=span(listed)
            ),
        )
        if not chosen:
            raise error
        warn(error.text)
    return chosen


def _credit(copies: Sequence[Copy]) -> None:
    unstated = Text("not stated in the list")
    for (host, source, licence), count in Counter((c.host, c.source, c.licence) for c in copies).items():
        credit = Text("{count} file(s) from {host}. Source: {source}. Licence: {licence}.")
        say(
            credit.format(
                count=count,
                host=host,
                source=printable(source) or unstated,
                licence=printable(licence) or unstated,
            )
        )


def _is_here(copy: Copy, downloader: Downloader, home: Home) -> bool:
    """In the folder or, if that was cleared to save space, in the home's archive."""
    archived = (entry.source for entry in Ledger.load(home).entries if entry.source.name == copy.name)
    return downloader.place_of(copy).exists() or any(
        copy.is_in(archive.path_of(home, each.sha256)) for each in archived
    )


def _download(copies: Sequence[Copy], downloader: Downloader) -> int:
    """Fetch each file behind a bar, or in a log with a line for each. Returns how many failed."""
    from cavalete.sources.fetch.download import DownloadError, UnreachableError

    failed, unreachable = 0, Counter[str]()
    for number, copy in enumerate(copies, 1):
        title = f"[{number}/{len(copies)}] {copy.name}"
        if unreachable[copy.host] >= _GIVE_UP_AFTER:
            say(Text("{title}: not tried, since {host} does not answer.").format(title=title, host=copy.host))
            failed += 1
            continue
        try:
            path = _with_bar(copy, downloader, title)
        except DownloadError as error:
            complain(error.text)
            failed += 1
            unreachable[copy.host] += isinstance(error, UnreachableError)
        else:
            unreachable[copy.host] = 0
            say(
                Text("{title}: {size:,.1f} MB, and its hash is right.").format(
                    title=title, size=path.stat().st_size / 1e6
                )
            )
    return failed


def _with_bar(copy: Copy, downloader: Downloader, title: str) -> Path:
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn, TransferSpeedColumn

    console = Console(stderr=True)
    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        DownloadColumn(),
        TransferSpeedColumn(),
    )
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task(title, total=None)
        return downloader.fetch(copy, lambda done, total: bar.update(task, completed=done, total=total))
