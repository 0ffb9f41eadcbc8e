"""Every message has its Portuguese, with the same placeholders."""

import ast
import pickle
from string import Formatter

import pytest

from cavalete.catalogue import translations
from cavalete.documents.text import Text, joined
from cavalete.errors import InputError
from cavalete.schema import YEAR

EACH_FOLDER = pytest.mark.parametrize("folder", translations.folders(), ids=lambda folder: folder.name)


def placeholders(message):
    return {name for _, name, _, _ in Formatter().parse(message) if name is not None}


@EACH_FOLDER
def test_every_message_is_translated_and_no_other(folder):
    translated = {key for key, words in translations.translations(folder).items() if words}
    assert translated == set(translations.messages(folder)), "run `make translations`, and fill the blanks"


@EACH_FOLDER
def test_a_translation_has_the_placeholders_of_its_english(folder):
    pairs = translations.translations(folder).items()
    assert [en for (en, _), pt in pairs if pt and placeholders(en) != placeholders(pt)] == []


def test_no_message_is_put_together_where_the_catalogue_cannot_see_it():
    built = [
        f"{path}:{node.lineno}"
        for path in {path for folder in translations.folders() for path in folder.rglob("*.py")}
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Text" and node.args
        if isinstance(node.args[0], ast.JoinedStr | ast.BinOp | ast.IfExp)
    ]
    assert built == []


def test_a_text_inside_another_follows_its_language():
    text = Text.given("{what}: {year}").format(what=joined(YEAR.label, "SNIS"), year=2021)
    assert (text.en, text.pt) == ("Reference year SNIS: 2021", "Ano de referência SNIS: 2021")


def test_an_error_keeps_both_languages_between_processes():
    error = pickle.loads(pickle.dumps(InputError(YEAR.label, where="a.csv", remedy=Text.given("Go.", "Vá."))))
    assert str(error) == "a.csv: Reference year. Go."
    assert error.text.pt == "a.csv: Ano de referência. Vá."
