"""`cavalete losses-draft`"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from cavalete.cli.common import home_option, say
from cavalete.cli.loss_common import find_rows, language_option, reference_year_option
from cavalete.documents.text import Language, suggest
from cavalete.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


@click.command("losses-draft")
@click.argument("municipality")
@reference_year_option
@language_option
@click.option(
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    help="A new file to write.  [default: standard output]",
)
@home_option
def command(
    municipality: str, year: int | None, language: Language, output: Path | None, home_path: Path
) -> None:
    """Draft a commented file for `cavalete losses` from a municipality's published data.

    MUNICIPALITY is a code of 6 or 7 digits, or a name such as Abaeté or "Bom Jesus/PI".
    """
    if output and output.exists():
        raise InputError("already exists", where=str(output), remedy="Choose another name, or remove it.")

    from cavalete.losses.files.draft import draft
    from cavalete.losses.model.deadlines import COVERAGE
    from cavalete.losses.model.study import records
    from cavalete.losses.system_keys import Coverage
    from cavalete.store.files import write_atomically
    from cavalete.store.reading import Published

    published = Published(home_path)
    found = find_rows(published, year, lambda rows: _named(rows, municipality))
    code, year = int(found["municipality_code"].iloc[0]), int(found["year"].iloc[0])
    tables = {
        name: records(rows[rows["municipality_code"] == code])[0]
        for name in ("loss_deadlines", "economic_losses", "loss_inputs", "indicators")
        for rows in [published.load(name, year)]
    }
    coverage = dict(zip(Coverage.model_fields, map(tables["indicators"].get, COVERAGE), strict=True))
    row = tables["loss_deadlines"] | tables["economic_losses"] | tables["loss_inputs"] | coverage
    manifest = published.releases[year].manifest
    text = draft(row, manifest["settings"]["losses"], language, synthetic=manifest["synthetic"])
    if output:
        write_atomically(output, text.encode())
        say(f"Wrote {output} from the data of {year}.")
    else:
        click.echo(text, nl=False)


def _named(rows: pd.DataFrame, wanted: str) -> pd.DataFrame:
    from cavalete.sources.grid import fold

    names = rows["name"].fillna("")
    places = names + "/" + rows["state"].fillna("")
    if (text := fold(wanted)).isdigit():
        found = rows[
            (rows["municipality_code"].astype(str) == text) | (rows["ibge_code"].astype(str) == text)
        ]
        remedy = "Give its code of 6 or 7 digits, or its name."
    else:
        found = rows[(names.map(fold) == text) | (places.map(fold) == text)]
        remedy = suggest(wanted, places if "/" in wanted else names) if found.empty else ""
    if found.empty:
        remedy = "Check its name, or give its code." if remedy.startswith("Choose") else remedy
        raise InputError(f"{rows['year'].iloc[0]} has no municipality `{wanted}`", remedy=remedy)
    if len(found) > 1:
        listed = ", ".join(places[found.index] + " (" + found["municipality_code"].astype(str) + ")")
        raise InputError(f"`{wanted}` names several municipalities", remedy=f"Choose from: {listed}.")
    return found
