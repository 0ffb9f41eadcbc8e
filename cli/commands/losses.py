"""`cavalete losses`"""

from pathlib import Path

import click

from cavalete.cli.common import say
from cavalete.cli.language import language_option
from cavalete.cli.loss_common import json_option, print_json
from cavalete.documents.text import Language, Text
from cavalete.errors import InputError

PLOT_FORMATS = ("png", "svg", "pdf")


@click.command("losses")
@click.argument("file", metavar="SYSTEM.toml", type=click.Path(path_type=Path))
@json_option
@language_option
@click.option(
    "--plot",
    "plot_path",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also draw the curves in this .png, .svg or .pdf file.",
)
def command(file: Path, as_json: bool, language: Language, plot_path: Path | None) -> None:
    """Find one water system's economic level of losses, from its own data.

    Reports the optimum, plateaus, target and class, how sure they are, what the target saves, and by
    when. `cavalete losses-draft` writes a file to start from.
    """
    file_format = plot_path.suffix.lower().lstrip(".") if plot_path else None
    if plot_path and file_format not in PLOT_FORMATS:
        raise InputError(
            Text("is not a kind of plot"), where=str(plot_path), remedy=Text("End it in .png, .svg or .pdf.")
        )

    from cavalete.documents.terminal import render
    from cavalete.losses.files.system import study_file
    from cavalete.losses.report.report import report

    study = study_file(file)
    if plot_path and file_format:
        from cavalete.losses.report.plots import plot
        from cavalete.store.files import write_atomically

        write_atomically(plot_path, plot(study, file_format, language))
        say(Text("Drew {path}").format(path=plot_path))
    if as_json:
        print_json(study.to_dict())
    else:
        click.echo(render(report(study), language, styled=True))
