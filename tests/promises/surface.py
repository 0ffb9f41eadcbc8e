"""What a version of Cavalete offers its users, as lines of text: one fact a line.

It reaches the product by its public names alone, and finds the few declarations that have none by searching
the installed source. So it runs unchanged on any version, wherever that version keeps its modules:

    python tests/promises/surface.py HOME > tests/promises/VERSION.txt

HOME holds a default run of the real files. A line `X requires Y` says what a user must give; every other
line says what a user may rely on.
"""

import inspect
import os
import re
import sys
import tempfile
import typing
import warnings
from functools import cache
from importlib import import_module
from pathlib import Path
from unittest import mock

import click
import pandas as pd
import pyarrow.parquet as pq
from pydantic import BaseModel

import cavalete
from cavalete.cli.main import cavalete as program

PACKAGE = Path(cavalete.__file__).parent
EXAMPLES = Path(import_module("cavalete.examples").__file__).parent


@cache
def _sources():
    return {path: path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py")}


def _declared(name, pattern):
    """What the one module that matches `pattern` calls `name`."""
    (path,) = (path for path, text in _sources().items() if re.search(pattern, text, re.MULTILINE))
    parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
    return getattr(import_module(".".join(parts).removesuffix(".__init__")), name)


def commands():
    context = click.Context(program)
    found = {
        f"cavalete {name}": program.get_command(context, name) for name in program.list_commands(context)
    }
    for name, command in {"cavalete": program, **found}.items():
        yield name
        arguments = [each for each in command.params if isinstance(each, click.Argument)]
        for each in command.params:
            if each in arguments:
                spellings = [f"argument {arguments.index(each) + 1}"]
            else:
                spellings = [
                    flag if each.is_flag else f"{flag} VALUE" for flag in (*each.opts, *each.secondary_opts)
                ]
            yield from (f"{name} {spelling}" for spelling in spellings)
            first = f"{name} {spellings[0]}"
            yield from (f"{first} accepts {choice}" for choice in getattr(each.type, "choices", ()))
            if each.multiple or each.nargs == -1:
                yield f"{first} repeats"
            if each.envvar:
                yield f"{first} reads {each.envvar}"
            if each.required:
                yield f"{name} requires {spellings[0]}"


def _keys(annotation, path):
    if typing.get_origin(annotation) is typing.Literal:
        yield from (f"{path} accepts {choice}" for choice in typing.get_args(annotation))
    elif typing.get_origin(annotation):
        for inner in typing.get_args(annotation):
            yield from _keys(inner, path)
    elif inspect.isclass(annotation) and issubclass(annotation, BaseModel):
        if "sha256" in annotation.model_fields:  # a user gives only the file's path
            return
        annotation.model_rebuild()
        for attribute, field in annotation.model_fields.items():
            key = field.alias or attribute
            yield f"{path}.{key}"
            if field.is_required():
                yield f"{path} requires {key}"
            yield from _keys(field.annotation, f"{path}.{key}")


def keys():
    files = {"settings": "Settings", "system": "System", "regulator": "RegulatorFigures"}
    models = {file: _declared(name, rf"^class {name}\(") for file, name in files.items()}
    methods = _declared("METHODS", r"^METHODS\b[^=]*= \{\s*.arsae-mg")
    for file, model in (models | {f"case[{method}]": model for method, model in methods.items()}).items():
        yield file
        yield from _keys(model, file)


def tables():
    for name, table in _declared("tables", r"^def tables\(\)")().items():
        if table.published:
            yield f"{name} has the key ({', '.join(table.key)})"
            yield from (f"{name}.{column.name}" for column in table.columns)


def _json_keys(value, path):
    if isinstance(value, list):
        for each in value:
            yield from _json_keys(each, path)
    elif isinstance(value, dict):
        for key, each in value.items():
            yield f"{path}.{key}"
            yield from _json_keys(each, f"{path}.{key}")


def _attributes(result, name):
    yield from (f"{name}.{attribute}" for attribute in dir(result) if not attribute.startswith("_"))


def _signature(function, name):
    for position, each in enumerate(inspect.signature(function).parameters.values(), 1):
        yield f"{name} takes {each.name}"
        if each.kind is each.POSITIONAL_OR_KEYWORD:
            yield f"{name} takes {each.name} at position {position}"
        if each.default is not each.empty:
            yield f"{name} takes {each.name}={each.default!r}"
        elif each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            yield f"{name} requires {each.name}"


def api():
    for name in cavalete.__all__:
        yield name
        offered = getattr(cavalete, name)
        if inspect.isclass(offered):
            yield from (f"{name} is a {base.__name__}" for base in offered.__mro__[1:-2])
            yield from _attributes(offered("cause"), name)
        elif callable(offered):
            yield from _signature(offered, name)

    units = pd.DataFrame({"staff": [2, 4], "water": [10, 30]})
    yield from _attributes(cavalete.dea(units[["staff"]], units[["water"]]), "dea()")
    yield from (f"malmquist()[{name}]" for name in cavalete.malmquist(units, units, ["staff"], ["water"]))

    study = cavalete.system_losses(EXAMPLES / "vila-exemplo.toml")
    yield from _attributes(study, "system_losses()")
    yield from _json_keys(study.to_dict(), "system_losses().to_dict()")
    yield from (f"system_losses().tables[{name}]" for name in study.tables)

    for case in ("passos-2011", "arsae-illustrative", "arsesp-illustrative", "tariff-design"):
        report = cavalete.tariff_review(EXAMPLES / f"{case}.toml")
        plain = report.to_dict()
        yield from _attributes(report, "tariff_review()")
        yield from _json_keys(plain | {"inputs": {}, "results": {}}, "tariff_review().to_dict()")
        yield from (f"tariff_review({case}).results[{name}]" for name in report.results)
        for name in (table["name"] for table in plain["tables"]):
            yield from (f"tariff_review({case}).frame({name})[{column}]" for column in report.frame(name))


def pipelines():
    with tempfile.TemporaryDirectory() as empty, mock.patch.dict(os.environ, CAVALETE_HOME=empty):
        found = import_module("cavalete.pipelines.definitions").defs()
        for kind in ("jobs", "schedules", "sensors"):
            yield from (f"definitions.defs {kind} {each.name}" for each in getattr(found, kind))
        yield from (
            f"definitions.defs assets {key.to_user_string()}" for key in found.resolve_all_asset_keys()
        )
    with mock.patch.dict(os.environ, CAVALETE_BROKER="memory://"):
        worker = import_module("cavalete.pipelines.celery_app").app
        yield from (f"celery_app.app {task}" for task in worker.tasks if not task.startswith("celery."))


def routes():
    scripts = "\n".join(path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.js"))
    yield from (f"#/{page}" for page in re.findall(r"\bPages\.(\w+) =", scripts))
    yield from (f"?{option}" for option in re.findall(r"\boptions\.(\w+)", scripts))


def results(home):
    """What only a run shows: the published files, the columns named by SNIS code, the methods' tables."""
    for path in Path(home).glob("published/*/*.parquet"):
        yield from (f"{path.name}.{column}" for column in pq.read_schema(path).names)
    yield from (path.name for path in Path(home).glob("published/*/*.parquet"))
    towns = pd.concat(cavalete.load("municipalities", year, home=home) for year in (2020, 2021))
    state = towns[towns["state"] == "RJ"]
    with warnings.catch_warnings(action="ignore"):
        returned = {
            "economic_losses": cavalete.economic_losses(state, 2021),
            "ranking": cavalete.ranking(state, 2021, settings={"ranking": {"universe": "RJ"}}),
            "fator_x": cavalete.fator_x(cavalete.load("providers", home=home), 2011),
        }
    for function, found in returned.items():
        yield from (f"{function}()[{name}]" for name in found)


PARTS = (commands, keys, tables, api, pipelines, routes)


if __name__ == "__main__":
    for part, arguments in [*((part, []) for part in PARTS), (results, sys.argv[1:])]:
        print(*(f"{part.__name__}: {fact}" for fact in sorted(set(part(*arguments)))), sep="\n")
