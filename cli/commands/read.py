"""`cavalete read`: one file as canonical CSV."""

from pathlib import Path
from typing import Literal

import click

from cavalete.cli.common import decimal_option, home_option, towns_option, warn, year_option
from cavalete.documents.text import Text, joined
from cavalete.store.home import MARKER, Home


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@year_option
@decimal_option
@towns_option
@home_option
def command(
    file: Path,
    year: int | None,
    decimal: Literal["comma", "point"] | None,
    towns: Path | None,
    home_path: Path,
) -> None:
    """Print a SNIS or SINISA file as canonical CSV.

    The columns are year, municipality_code and provider_code, then the file's fields by SNIS code.
    Total rows are checked and dropped. Nothing is stored.
    """
    from cavalete.sources.printing import canonical_csv
    from cavalete.sources.reading import read_source
    from cavalete.sources.towns import Towns

    def find_towns() -> Towns:
        from cavalete.pipelines.town_names import known_towns

        return known_towns(Home.open(home_path) if (home_path / MARKER).exists() else None, towns)

    reading = read_source(file, year=year, decimal=decimal, find_towns=find_towns)
    for warning in reading.warnings:
        warn(warning)
    for remark in reading.remarks:
        warn(joined(str(file), remark, by=": "))
    if year and {part.year for part in reading.parts} != {year}:
        warn(Text("{file}: states its own reference years, so `--year` is not applied.").format(file=file))
    for lines in canonical_csv(reading.parts):
        click.echo(lines, nl=False)
