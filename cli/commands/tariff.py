"""`cavalete tariff`"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from cavalete.cli.common import home_option, say
from cavalete.documents.text import Language

if TYPE_CHECKING:
    from cavalete.tariffs.report.report import Report


@click.command("tariff")
@click.argument("case", type=click.Path(path_type=Path), metavar="CASE.toml")
@click.option("--json", "as_json", is_flag=True, help="Print the results, tables and inputs as JSON.")
@click.option(
    "--lang", type=click.Choice(["en", "pt"]), default="en", help="The language of the printed tables."
)
@click.option(
    "--out",
    type=click.Path(path_type=Path, file_okay=False),
    help="The folder for the memo, the workbook and the chart. [default: CASE-report, here]",
)
@click.option("--no-files", is_flag=True, help="Only print.")
@home_option
def command(
    case: Path, as_json: bool, lang: Language, out: Path | None, no_files: bool, home_path: Path
) -> None:
    """Run a tariff review, and write its memo and workbook.

    The case's `method` is `arsae-mg` (cost of service), `arsesp` (price cap) or `design` (a tariff
    structure for a given revenue). `cavalete tariff-draft` starts a case from SNIS. The home is read
    only by a case that takes figures from the pipeline.
    """
    from cavalete.store.files import to_json
    from cavalete.tariffs.run import review

    if out and no_files:
        raise click.UsageError("Give --out or --no-files, not both.")
    report = review(case, home_path)
    folder = out or Path(f"{case.stem}-report")
    if not no_files:
        from cavalete.tariffs.report.folder import write_folder

        write_folder(report, folder)
    if as_json:
        click.echo(to_json(report.to_dict()).decode(), nl=False)
    else:
        _print(report, lang)
    if not no_files:
        say(f"The memo, the workbook and the chart are in {folder}")


def _print(report: "Report", language: Language) -> None:
    """The headline comes last, where the eye is when the output stops."""
    from cavalete.tariffs.report.report import ILLUSTRATIVE
    from cavalete.tariffs.report.shown import printable

    for table in report.tables:
        click.secho(table.title[language], bold=True)
        header = [column.heading[language] for column in table.columns]
        _print_aligned([header, *(table.shown(row, language) for row in table.rows)], table.numeric())
    click.secho(f"{printable(report.title)}\n{report.method_title[language]}", bold=True)
    _print_aligned([[each.label[language], each.shown[language]] for each in report.headline], [False, True])
    for note in [*([ILLUSTRATIVE] if report.illustrative else []), *report.notes]:
        click.echo(printable(note[language]))


def _print_aligned(lines: list[list[str]], numeric: list[bool]) -> None:
    from cavalete.tariffs.report.shown import printable

    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = zip(line, widths, numeric, strict=True)
        click.echo(
            printable(
                "".join(f"  {text:{'>' if right else '<'}{width}}" for text, width, right in cells)
            ).rstrip()
        )
    click.echo()
