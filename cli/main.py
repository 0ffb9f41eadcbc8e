"""The entry point. Each command is the `command` of the module in `cli/commands` that bears its name."""

import io
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import click

from cavalete.cli import commands
from cavalete.cli.common import EXIT_BAD_INPUT, complain, say, warn
from cavalete.cli.language import in_arguments, translated
from cavalete.documents.language import command_speaking
from cavalete.documents.text import Text, joined, shown, suggest
from cavalete.doubts import telling
from cavalete.errors import CavaleteError, error_text
from cavalete.pipelines.process import tune_process

EXIT_INTERRUPTED = 130


class Commands(click.Group):
    def main(self, args: Sequence[str] | None = None, *more: Any, **options: Any) -> Any:
        with command_speaking(in_arguments(sys.argv[1:] if args is None else args)):
            return click.Group.main(translated(self), args, *more, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name.replace("_", "-") for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in self.list_commands(ctx):
            cause = Text("No such command `{name}`.").format(name=cmd_name)
            ctx.fail(shown(joined(cause, suggest(cmd_name, self.list_commands(ctx)))))
        return translated(import_module(f"{commands.__name__}.{cmd_name.replace('-', '_')}").command)

    def invoke(self, ctx: click.Context) -> object:
        try:
            with telling(warn):
                return super().invoke(ctx)
        except BrokenPipeError:
            raise  # click ends quietly when the reader of a pipe has seen enough
        except (CavaleteError, OSError) as error:
            complain(error_text(error))
        except KeyboardInterrupt:
            say(Text("Interrupted."))
            ctx.exit(EXIT_INTERRUPTED)
        raise click.exceptions.Exit(EXIT_BAD_INPUT)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="cavalete")
def cavalete() -> None:
    """Economic regulation of Brazilian water and sewer services, from SNIS and SINISA files."""


def main() -> None:
    # Results are UTF-8 whatever the console's code page, which on Windows cannot print Δ or ≤.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    tune_process()
    cavalete(prog_name="cavalete")
