"""`--lang`, and the help in Portuguese.

A command's docstring and its options' `help` stay plain strings, as click wants them. The catalogue holds
them paragraph by paragraph.
"""

import copy
import inspect
import re
import sys
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import Any, TypeVar

import click

from cavalete.documents.language import VARIABLE, Language, named, spoken
from cavalete.documents.text import Text, paragraphs, shown

AnyCommand = TypeVar("AnyCommand", bound=click.Command)
FLAG = "--lang"

# What click says by itself, in each version that Cavalete accepts.
# fmt: off
CLICK_WORDS = (
    Text("Usage:"), Text("Options"), Text("Commands"), Text("Positional arguments"), Text("required"),
    Text("default: {default}"), Text("env var: {var}"), Text("Show this message and exit."),
    Text("Show the version and exit."), Text("Aborted!"), Text("Error: {message}"),
    Text("Try '{command} {option}' for help."), Text("Missing command."), Text("Missing argument"),
    Text("Missing option"), Text("No such option {name!r}."), Text("No such option: {name}"),
    Text("Did you mean {possibility}?"), Text("(Did you mean one of: {possibilities}?)"),
    Text("(Possible options: {possibilities})"), Text("Got unexpected extra argument ({args})"),
    Text("Got unexpected extra arguments ({args})"), Text("Option {name!r} does not take a value."),
    Text("Option {name!r} requires an argument."), Text("Option {name!r} requires {nargs} arguments."),
    Text("Invalid value: {message}"), Text("Invalid value for {param_hint}: {message}"),
    Text("Choose from:\n\t{choices}"), Text("{value!r} is not {choice}."),
    Text("{value!r} is not one of {choices}."), Text("{value!r} is not a valid {number_type}."),
    Text("{value} is not in the range {range}."), Text("{name} {filename!r} is a file."),
    Text("{name} {filename!r} is a directory."), Text("{name} {filename!r} is not readable."),
    Text("{name} {filename!r} is not writable."), Text("{name} {filename!r} does not exist."),
)
# What stands for a value in the usage and after an option.
PLACEHOLDERS = {each.en: each for each in (
    Text("BUNDLE"), Text("CASE"), Text("CODE"), Text("DIR"), Text("DIRECTORY"), Text("FILE"), Text("HIGH"),
    Text("INTEGER"), Text("LOW"), Text("MUNICIPALITY"), Text("NAME"), Text("NAME_OR_HASH"), Text("NEW"),
    Text("NUMBERS"), Text("OLD"), Text("PATH"), Text("PATHS"), Text("PROVIDER"), Text("RELEASE"),
    Text("SECONDS"), Text("SYSTEM"), Text("TABLE"), Text("TEXT"), Text("YEAR"), Text("YEARS"),
)}
# fmt: on


class Languages(click.Choice):  # type: ignore[type-arg]
    def __init__(self) -> None:
        super().__init__(["en", "pt"])

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return super().convert(named(str(value)) or value, param, ctx)


def _option(**more: Any) -> dict[str, Any]:
    return dict(
        type=Languages(),
        envvar=VARIABLE,
        show_envvar=True,
        help="The language of help, messages and reports.  [default: the system's on a terminal, else en]",
        **more,
    )


# For a command that needs the language as a value. Every other gets the flag from `translated`.
language_option = click.option(FLAG, "language", **_option(callback=lambda *_: spoken()))


def in_arguments(arguments: Sequence[str]) -> Language | None:
    """Read ahead of click, so that its help and its complaints about the other arguments are in it too."""
    words = takewhile(lambda word: word != "--", arguments)
    pieces = [piece for word in words for piece in (word.split("=", 1) if word.startswith(FLAG) else [word])]
    return named(dict(pairwise(pieces)).get(FLAG, ""))


def translated(command: AnyCommand) -> AnyCommand:
    """A copy that takes `--lang`, with its help in the user's language."""
    command = copy.copy(command)
    command.params = [copy.copy(each) for each in command.params]
    if not any(FLAG in each.opts for each in command.params):
        command.params.append(click.Option([FLAG], **_option(expose_value=False)))
    if spoken() != "en":
        _translate_click()
        for part in (command, *command.params):
            if words := getattr(part, "help", None):
                vars(part)["help"] = "\n\n".join(shown(Text(x)) for x in paragraphs(inspect.cleandoc(words)))
        for each in command.params:
            _translate_placeholder(each)
        command.options_metavar = shown(Text("[OPTIONS]"))
        if isinstance(command, click.Group):
            command.subcommand_metavar = shown(Text("COMMAND [ARGS]..."))
    # Or the list of commands would cut each summary short.
    command.short_help = paragraphs(command.help or "")[0]
    return command


def _translate_placeholder(param: click.Parameter) -> None:
    english = param.make_metavar
    vars(param)["make_metavar"] = lambda *args, **more: re.sub(
        r"\w+", lambda word: shown(PLACEHOLDERS.get(word[0], word[0])), english(*args, **more)
    )


def _clicks(message: str) -> str:
    """No other words: a type asks for its name once, when a command is loaded, and would keep it."""
    return shown(Text(message)) if Text(message) in CLICK_WORDS else message


def _translate_click() -> None:
    """Click asks gettext, which wants compiled catalogues and one language for the whole process."""
    for name in ("core", "decorators", "exceptions", "formatting", "parser", "types"):
        vars(sys.modules[f"click.{name}"]).update(
            _=_clicks,
            ngettext=lambda one, many, count: _clicks(one if count == 1 else many),
        )
