"""Options and output that the commands share."""

import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import click

from cavalete.cli.numbers import YEAR, Number
from cavalete.documents.text import Text, shown

EXIT_NOT_SOUND = 1
EXIT_BAD_INPUT = 2
HOME = "cavalete-home"
DEMO_HOME = "cavalete-demo"

WARNING, ERROR = Text("Warning: {message}"), Text("Error: {message}")

Command = TypeVar("Command", bound=Callable[..., object])


def option_for_home(
    default: str, callback: Callable[..., Path] | None = None
) -> Callable[[Command], Command]:
    return click.option(
        "--home",
        "home_path",
        type=click.Path(path_type=Path),
        envvar="CAVALETE_HOME",
        default=default,
        callback=callback,
        metavar="DIR",
        show_default=True,
        show_envvar=True,
        help="The folder that holds archived inputs and published results.",
    )


def _or_the_demo(context: click.Context, option: click.Parameter, path: Path) -> Path:
    """Someone who has only run the demo means the demo's home."""
    unnamed = context.get_parameter_source("home_path") is click.core.ParameterSource.DEFAULT
    return Path(DEMO_HOME) if unnamed and not path.exists() and Path(DEMO_HOME).is_dir() else path


home_option = option_for_home(HOME, _or_the_demo)
year_option = click.option("--year", type=YEAR, metavar="YEAR", help="The year of files that state none.")
decimal_option = click.option(
    "--decimal",
    type=click.Choice(["comma", "point"]),
    help="The decimal mark of files in which numbers such as 1.234 could be read both ways.",
)
towns_option = click.option(
    "--towns",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="A table of IBGE's codes and names, for files that give towns by name. [default: the home's towns]",
)


def say(message: Text | str) -> None:
    """Tell the user something. Standard output is for results alone."""
    click.echo(shown(message, sys.stderr), err=True)


def warn(message: Text | str) -> None:
    click.secho(shown(WARNING.format(message=message), sys.stderr), err=True, fg="yellow")


def complain(message: Text | str) -> None:
    click.secho(shown(ERROR.format(message=message), sys.stderr), err=True, fg="red")


class Years(click.ParamType):  # type: ignore[type-arg]
    name = "years"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> list[int]:
        years: set[int] = set()
        for piece in value.split(","):
            match = re.fullmatch(r"\s*([0-9]{4})\s*(?:[-–]\s*([0-9]{4})\s*)?", piece)
            if not match or match[1] > (match[2] or match[1]):
                cause = Text("`{value}` is not a list of years. Write 2021, 2002-2021 or 2016,2019-2021.")
                self.fail(shown(cause.format(value=value)))
            years.update(range(int(match[1]), int(match[2] or match[1]) + 1))
        return sorted(years)


jobs_option = click.option(
    "--jobs", type=Number(1, 32, whole=True), help="Worker processes. [default: one per core, up to 4]"
)
