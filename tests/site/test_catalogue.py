"""The pages and their catalogue agree."""

import re

from cavalete.catalogue.tables import tables
from cavalete.documents.units import unit_text
from cavalete.site.build import WEB
from cavalete.site.words import STATE_NAMES, messages, words
from cavalete.sources.catalogue import fields
from cavalete.territories import STATE_CODES

SCRIPTS = {path: path.read_text(encoding="utf-8") for path in WEB.rglob("*.js")}
CODE = "\n".join(SCRIPTS.values())


def test_both_languages_take_the_same_values():
    for key, text in messages().items():
        assert set(re.findall(r"\{\w+\}", text.en)) == set(re.findall(r"\{\w+\}", text.pt)), key
        assert text.en.count("\n\n") == text.pt.count("\n\n"), key


def test_every_message_asked_for_exists():
    asked = set(re.findall(r'\bt\(\s*"([\w.]+)"', CODE))
    assert len(asked) > 100
    assert asked - set(words()["messages"]) == set()


def test_every_message_is_used():
    built = [re.sub(r"\$\{.*?\}+", r"\\w+", key) for key in re.findall(r"`(\w+\.[^`]*\$\{[^`]*)`", CODE)]
    unused = [
        key for key in messages() if f'"{key}"' not in CODE and not any(re.fullmatch(p, key) for p in built)
    ]
    assert unused == []


def test_every_column_named_in_a_page_is_declared():
    known = words()["messages"]
    named = {
        pair for pair in re.findall(r'"([a-z]\w*)\.(?!xml"|main")(\w+)"', CODE) if ".".join(pair) not in known
    }
    assert len(named) > 30
    for table, column in named:
        assert column in {each.name for each in tables()[table].columns} | set(fields()), (table, column)


def test_the_front_page_loads_every_script_and_style():
    linked = re.findall(r'"((?:js|css)/[\w/.]+)\?', (WEB / "index.html").read_text(encoding="utf-8"))
    found = [path.relative_to(WEB).as_posix() for path in (*SCRIPTS, *WEB.rglob("*.css"))]
    assert sorted(linked) == sorted(found)


def test_no_script_turns_text_into_markup():
    assert re.findall(r"innerHTML|outerHTML|insertAdjacentHTML|document\.write|\beval\(", CODE) == []


def test_every_state_has_a_name():
    assert set(STATE_NAMES) == set(STATE_CODES)


def test_units_in_portuguese():
    assert unit_text("l/conn/day").pt == "l/lig./dia"
    assert unit_text("1,000 m³/year").pt == "1.000 m³/ano"
    assert unit_text("kWh/m³").pt == "kWh/m³"
