"""`cavalete diff`"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from cavalete.cli.common import home_option
from cavalete.cli.numbers import YEAR
from cavalete.documents.text import Text, joined, printable, shown, suggest
from cavalete.errors import InputError

if TYPE_CHECKING:
    from cavalete.store.home import Home
    from cavalete.store.releases import Release

_CELLS_SHOWN = 4


@click.command("diff")
@click.argument("references", nargs=-1, metavar="[OLD [NEW]]")
@click.option("--year", type=YEAR, metavar="YEAR", help="This year's last two releases.")
@click.option("--table", metavar="TABLE", help="Print every changed cell of this table.")
@home_option
def command(references: tuple[str, ...], year: int | None, table: str | None, home_path: Path) -> None:
    """Show which results changed between two releases, and which inputs did it.

    Give two ids from `cavalete releases`; one id, to compare it with its year's current release; or a
    year, for its last two. With nothing, every year that has two is compared.
    """
    from cavalete.cli.rows import print_rows
    from cavalete.pipelines.difference import difference
    from cavalete.store.home import Home

    home = Home.open(home_path)
    pairs = _pairs(home, [*references, *([str(year)] if year else [])])
    if table is None:
        for old, new in pairs:
            _summarise(home, old, new)
        return
    known = {name for pair in pairs for release in pair for name in release.manifest["tables"]}
    if table not in known:
        cause = Text("these releases have no table `{table}`").format(table=table)
        raise InputError(cause, remedy=suggest(table, known))
    rows = (
        (new.year, *cell)
        for old, new in pairs
        for changed in difference(home, old, new)[1]
        if changed.name == table
        for cell in changed.changes.cells.itertuples(index=False)
    )
    print_rows(("year", "key", "column", "old", "new"), rows)


def _pairs(home: Home, references: list[str]) -> list[tuple[Release, Release]]:
    from cavalete.store import releases

    if len(references) > 2:
        raise click.UsageError(shown(Text("Give two releases at most.")))
    named = [releases.find(home, reference) for reference in references]
    if len(named) == 2:
        return [(named[0], named[1])]
    current = releases.current(home)
    if named and named[0] not in current.values():
        return [(named[0], releases.find(home, str(named[0].year)))]
    pairs = [(old, new) for new in named or current.values() for old in releases.earlier(home, new.year)[:1]]
    if not pairs:
        only_one = Text("{year} has only one release")
        raise InputError(
            only_one.format(year=named[0].year) if named else Text("no year has two releases"),
            remedy=Text("A run that changes a year adds one; `cavalete releases` lists them."),
        )
    return pairs


def _summarise(home: Home, old: Release, new: Release) -> None:
    from cavalete.cli import rows
    from cavalete.pipelines.difference import difference
    from cavalete.store.table_changes import ROW

    causes, tables = difference(home, old, new)
    click.secho(f"{old} -> {new}", bold=True)
    for number, cause in enumerate(causes, start=1):
        click.echo(f"  [{number}] {printable(shown(cause.text))}")
    if not tables:
        click.echo(f"  {shown(Text('No result changed.'))}")
    empty = shown(Text("empty"))
    for table in tables:
        changes = table.changes
        counts = {
            Text("{rows:,} changed"): changes.changed,
            Text("{rows:,} added"): changes.added,
            Text("{rows:,} removed"): changes.removed,
        }
        counted = joined(*(what.format(rows=count) for what, count in counts.items() if count), by=", ")
        line = Text("{table}: rows {counted}").format(
            table=table.name, counted=counted or Text("none changed")
        )
        if because := " ".join(f"[{causes.index(cause) + 1}]" for cause in table.causes):
            line = Text("{change}, by {causes}").format(change=line, causes=because)
        click.echo(f"  {shown(line)}")
        cells = changes.cells[changes.cells["column"] != ROW]
        for key, column, *values in cells.head(_CELLS_SHOWN).itertuples(index=False):
            was, now = (rows.shown(value) or empty for value in values)
            click.echo(f"      {rows.shown(key)}  {column}: {was} -> {now}")
        if (more := len(cells) - _CELLS_SHOWN) > 0:
            rest = Text("and {more:,} more cells: --table {table}").format(more=more, table=table.name)
            click.echo(f"      {shown(rest)}")
