"""`cavalete tariff`"""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from cavalete.cli.common import home_option, say
from cavalete.cli.language import language_option
from cavalete.documents.model import Document, Table
from cavalete.documents.text import Language, Text, printable, shown

if TYPE_CHECKING:
    from cavalete.tariffs.report.report import Report


@click.command("tariff")
@click.argument("case", type=click.Path(path_type=Path), metavar="CASE")
@click.option("--json", "as_json", is_flag=True, help="Print the results, tables and inputs as JSON.")
@language_option
@click.option(
    "--out",
    type=click.Path(path_type=Path, file_okay=False),
    help="The folder for the note, the memo, the workbook and the chart. [default: CASE-report, here]",
)
@click.option("--no-files", is_flag=True, help="Only print.")
@click.option(
    "--form",
    type=click.Path(path_type=Path, dir_okay=False),
    metavar="FILE.xlsx",
    help="Also write the case as an Excel form in Portuguese, which `cavalete tariff` reads back.",
)
@home_option
def command(
    case: Path,
    as_json: bool,
    language: Language,
    out: Path | None,
    no_files: bool,
    form: Path | None,
    home_path: Path,
) -> None:
    """Run a tariff review, and write its technical note, memo and workbook.

    CASE is a TOML file or a filled Excel form. Its `method` is `arsae-mg` (cost of service), `arsesp`
    (price cap) or `design` (a tariff structure for a given revenue). `cavalete tariff-draft` starts a case
    from SNIS. The home is read only by a case that takes figures from the pipeline.
    """
    from cavalete.store.files import to_json
    from cavalete.tariffs.run import review

    if out and no_files:
        raise click.UsageError(shown(Text("Give --out or --no-files, not both.")))
    report = review(case, home_path)
    if form:
        from cavalete.tariffs.form.writing import write_form_of

        write_form_of(case, form)
        say(Text("The form is {path}").format(path=form))
    folder = out or Path(f"{case.stem}-report")
    if not no_files:
        from cavalete.tariffs.report.folder import write_folder

        write_folder(report, folder)
    if as_json:
        click.echo(to_json(report.to_dict()).decode(), nl=False)
    else:
        _print(report, language)
    if not no_files:
        say(
            Text("The technical note, the memo, the workbook and the chart are in {folder}").format(
                folder=folder
            )
        )


def _print(report: "Report", language: Language) -> None:
    """The headline comes last, where the eye is when the output stops. Each heading keeps to one line."""
    from cavalete.documents.terminal import render
    from cavalete.tariffs.report.report import ILLUSTRATIVE

    tables = [
        Table.of(
            [table.header(language), *(table.shown(row, language) for row in table.rows)],
            numeric=[place for place, numeric in enumerate(table.numeric()) if numeric],
            title=table.title,
        )
        for table in report.tables
    ]
    figures = Table.of(
        [(each.label, each.shown) for each in report.headline], numeric=[1], title=report.title
    )
    tables.append(replace(figures, explanation=report.method_title))
    click.echo(render(Document("", tables), language, styled=True) + "\n")
    for note in [*([ILLUSTRATIVE] if report.illustrative else []), *report.notes]:
        click.echo(printable(note[language]))
