"""`cavalete diff`"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from cavalete.cli.common import home_option

if TYPE_CHECKING:
    from cavalete.store.home import Home
    from cavalete.store.releases import Release

_CELLS_SHOWN = 4


@click.command("diff")
@click.argument("references", nargs=-1, metavar="[OLD [NEW]]")
@click.option("--year", type=int, metavar="YEAR", help="This year's last two releases.")
@click.option("--table", metavar="TABLE", help="Print every changed cell of this table.")
@home_option
def command(references: tuple[str, ...], year: int | None, table: str | None, home_path: Path) -> None:
    """Show which results changed between two releases, and which inputs did it.

    Give two ids from `cavalete releases`; one id, to compare it with its year's current release; or a
    year, for its last two. With nothing, every year that has two is compared.
    """
    from cavalete.cli.rows import print_rows
    from cavalete.documents.text import suggest
    from cavalete.errors import InputError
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
        raise InputError(f"these releases have no table `{table}`", remedy=suggest(table, known))
    rows = (
        (new.year, *cell)
        for old, new in pairs
        for changed in difference(home, old, new)[1]
        if changed.name == table
        for cell in changed.changes.cells.itertuples(index=False)
    )
    print_rows(("year", "key", "column", "old", "new"), rows)


def _pairs(home: Home, references: list[str]) -> list[tuple[Release, Release]]:
    from cavalete.errors import InputError
    from cavalete.store import releases

    if len(references) > 2:
        raise click.UsageError("Give two releases at most.")
    named = [releases.find(home, reference) for reference in references]
    if len(named) == 2:
        return [(named[0], named[1])]
    current = releases.current(home)
    if named and named[0] not in current.values():
        return [(named[0], releases.find(home, str(named[0].year)))]
    pairs = [(old, new) for new in named or current.values() for old in releases.earlier(home, new.year)[:1]]
    if not pairs:
        cause = f"{named[0].year} has only one release" if named else "no year has two releases"
        raise InputError(cause, remedy="A run that changes a year adds one; `cavalete releases` lists them.")
    return pairs


def _summarise(home: Home, old: Release, new: Release) -> None:
    from cavalete.cli.rows import shown
    from cavalete.pipelines.difference import difference
    from cavalete.store.table_changes import ROW

    causes, tables = difference(home, old, new)
    click.secho(f"{old} -> {new}", bold=True)
    for number, cause in enumerate(causes, start=1):
        click.echo(f"  [{number}] {cause.text}")
    if not tables:
        click.echo("  No result changed.")
    for table in tables:
        changes = table.changes
        counts = {"changed": changes.changed, "added": changes.added, "removed": changes.removed}
        rows = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count) or "none changed"
        because = " ".join(f"[{causes.index(cause) + 1}]" for cause in table.causes)
        click.echo(f"  {table.name}: rows {rows}" + (because and f", by {because}"))
        cells = changes.cells[changes.cells["column"] != ROW]
        for key, column, was, now in cells.head(_CELLS_SHOWN).itertuples(index=False):
            click.echo(f"      {shown(key)}  {column}: {shown(was) or 'empty'} -> {shown(now) or 'empty'}")
        if len(cells) > _CELLS_SHOWN:
            click.echo(f"      and {len(cells) - _CELLS_SHOWN:,} more cells: --table {table.name}")
