"""What one file means for a version: a digest that ignores comments and layout, and what it refers to."""

import ast
import hashlib
import io
import re
import tomllib
from collections.abc import Callable
from typing import Any, TypedDict

from cavalete.sql.text import plain_sql

# Code that uses one of these can put a docstring into its output.
_DOCSTRING_READERS = {"__doc__", "getdoc", "getsource", "model_json_schema", "use_attribute_docstrings"}
_LOADERS = {"files", "import_module", "PackageLoader"}  # they take a module's name as a string
_PATH = re.compile(r"[\w*./-]*[./][\w*./-]*")


class ModuleSummary(TypedDict):
    code: str
    docstrings: str
    reads_docstrings: bool
    imports: list[str]  # `from a import b` gives `a.b`, whether or not `b` is a module
    paths: list[str]  # the strings that could name a data file


def digest(content: bytes | str) -> str:
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()[:20]


def of_module(content: bytes) -> ModuleSummary:
    docstrings: list[str] = []
    imports: set[str] = set()
    names: set[str] = set()
    strings: set[str] = set()

    def running(node: Any) -> Any:
        """The part of a syntax tree that runs, as lists. Empty fields differ between Pythons, so they go."""
        match node:
            case list():
                return [each for each in map(running, node) if each != []]
            case ast.Expr(ast.Constant(str(text))):
                docstrings.append(text)
                return []
            case ast.If(ast.Name("TYPE_CHECKING") | ast.Attribute(attr="TYPE_CHECKING")):
                return running(node.orelse)
            case ast.Constant(value):
                if isinstance(value, str):
                    strings.add(value)
                return ascii(value)
            case ast.Name(name) | ast.Attribute(attr=name) | ast.keyword(str(name)):
                names.add(name)
            case ast.Import(aliases):
                imports.update(alias.name for alias in aliases)
            case ast.ImportFrom(module, aliases):
                imports.update(f"{module}.{alias.name}" for alias in aliases)
            case ast.Call(ast.Name(name) | ast.Attribute(attr=name), [ast.Constant(str(module)), *_]):
                if name in _LOADERS:
                    imports.add(module)
        if not isinstance(node, ast.AST):
            return node
        fields = ((name, running(value)) for name, value in ast.iter_fields(node) if value is not None)
        return [type(node).__name__, *(field for field in fields if field[1] != [])]

    code = digest(ascii(running(ast.parse(content))))
    return {
        "code": code,
        "docstrings": digest(ascii(docstrings)),
        "reads_docstrings": bool(names & _DOCSTRING_READERS),
        "imports": sorted(imports),
        "paths": sorted(text for text in strings if len(text) < 100 and _PATH.fullmatch(text)),
    }


def of_catalogue(content: bytes) -> dict[str, str]:
    """For each file that a gettext catalogue lists, a digest of the translations that the file uses."""
    from babel.messages.pofile import read_po  # slow to import, and needed only after an edit

    used: dict[str, list[str]] = {}
    for message in read_po(io.BytesIO(content)):
        for name, _ in message.locations or [("", 0)]:
            if message.id:
                used.setdefault(name, []).append(ascii((message.context, message.id, message.string)))
    return {name: digest(ascii(sorted(messages))) for name, messages in used.items()}


def of_sql(content: bytes) -> str:
    return digest(plain_sql(content.decode()))


def of_toml(content: bytes) -> str:
    return digest(ascii(tomllib.loads(content.decode())))


OF_DATA: dict[str, Callable[[bytes], str]] = {".sql": of_sql, ".toml": of_toml}  # any other counts whole
