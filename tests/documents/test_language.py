"""Who gets which language, and that no English reaches a user around the catalogues."""

import io
import json
import re
import sys

import click
import pytest

from cavalete.cli import language as option
from cavalete.cli.main import cavalete
from cavalete.documents.language import command_speaking, spoken
from tests.documents.bare_words import bare_words, in_the_source

COMMANDS = cavalete.list_commands(click.Context(cavalete))
SAME_IN_BOTH = {
    *("CAVALETE_HOME", "CAVALETE_LANG"),
    *("CSV", "HTML", "IBGE", "JSON", "NBR", "SINISA", "SNIS", "SQL", "TOML"),
    *("REAIS", "TODO", "CHECK"),  # the last two are marks in a drafted file
}


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("flag", "variables", "on_a_terminal", "in_a_pipe"),
    [
        (None, {"LANG": "pt_BR.UTF-8"}, "pt", "en"),
        (None, {"LANG": "pt_BR.UTF-8", "LC_ALL": "C"}, "en", "en"),
        (None, {"LANG": "en_US.UTF-8", "LANGUAGE": "es:pt_BR:en"}, "pt", "en"),
        (None, {"LANG": "fr_FR.UTF-8"}, "en", "en"),
        (None, {"LANG": "pt_BR.UTF-8", "CAVALETE_LANG": "en"}, "en", "en"),
        (None, {"CAVALETE_LANG": "pt-BR"}, "pt", "pt"),
        ("en", {"LANG": "pt_BR.UTF-8", "CAVALETE_LANG": "pt"}, "en", "en"),
    ],
)
def test_the_flag_then_the_variable_then_a_terminals_system(
    monkeypatch, flag, variables, on_a_terminal, in_a_pipe
):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG", "CAVALETE_LANG"):
        monkeypatch.setenv(name, variables.get(name, ""))
    with command_speaking(flag):
        assert (spoken(Terminal()), spoken(io.StringIO())) == (on_a_terminal, in_a_pipe)


def test_a_program_that_imports_cavalete_does_not_follow_the_system(monkeypatch):
    monkeypatch.setenv("LC_ALL", "pt_BR.UTF-8")
    monkeypatch.setattr(sys, "stdout", Terminal())
    assert spoken() == "en"


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_each_commands_help_is_wholly_in_portuguese(cli, command):
    helped = cli(*command.split(), "--help", "--lang", "pt").stdout
    prose = re.sub(r"`[^`]*`|--[\w-]+|\[[\w|-]+\]", "", helped)
    assert helped.startswith("Uso: ")
    assert not {"the", "of", "and", "default", "Show", "required", "with"} & set(re.findall(r"\w+", prose))
    english = cli(*command.split(), "--help").stdout
    assert english.startswith("Usage: ")
    capitals = [set(re.findall(r"\b[A-Z_]{3,}\b", each)) for each in (prose, english)]
    assert capitals[0] & capitals[1] <= SAME_IN_BOTH


def test_the_list_of_commands_cuts_no_summary_short(cli):
    for language in ("en", "pt"):
        assert "..." not in cli("--help", "--lang", language).stdout.partition("\n")[2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--lang", "pt", "stats"), "Erro: Não existe o comando `stats`. Você quis dizer `status`?"),
        (("status", "--nots", "--lang=PT"), "Erro: Não existe a opção"),
        (("explain", "ranking", "--lang", "pt"), "Erro: Falta a opção '--code'"),
        (("--lang", "pt", "losses", "nowhere.toml"), "Arquivo ou pasta inexistente"),
        (("status", "--lang", "fr"), "'fr' is not one of 'en', 'pt'"),
    ],
)
def test_errors_are_in_the_language_wherever_the_flag_stands(cli, arguments, message):
    result = cli(*arguments)
    assert result.exit_code == 2
    assert message in result.stderr


def test_what_follows_two_dashes_is_no_flag():
    assert option.in_arguments(["withdraw", "--", "--lang", "pt"]) is None


def test_data_are_the_same_in_both_languages(cli, demo_home):
    system = ("losses", "examples/municipio-a.toml")
    for arguments in (("query", "FROM ranking LIMIT 3", "--home", demo_home), (*system, "--json")):
        assert cli(*arguments, "--lang", "pt").stdout == cli(*arguments).stdout != ""
    assert json.loads(cli(*system, "--json", "--lang", "pt").stdout)
    assert cli("--lang", "pt", *system).stdout.startswith("Nível econômico de perdas")


@pytest.mark.parametrize(
    "line",
    [
        'raise InputError("has no rows")',
        'raise InputError(Text("is empty"), remedy=f"Remove {path}.")',
        'cause = "is too long" if x else Text("is empty"); raise StoreError(cause)',
        'notes.append(f"{count} rows were dropped")',
        'say(joined(Text("Done"), "and saved"))',
    ],
)
def test_bare_words_are_found(line):
    assert len(bare_words(f"def f():\n    {line}")) == 1


def test_no_message_bypasses_the_catalogues():
    assert in_the_source() == [], "wrap each in Text(), and run `make translations`"
