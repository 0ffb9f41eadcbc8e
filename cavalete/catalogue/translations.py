"""Finds every message, and keeps each folder's gettext catalogue in step. `make translations` runs it."""

import ast
import csv
import io
import tomllib
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

from cavalete.documents.text import CATALOGUE, paragraphs

ROOT = Path(__file__).resolve().parents[2]
Key = tuple[str, str]  # a message's English and its context
_HEADER = 'msgid ""\nmsgstr ""\n"Language: pt_BR\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n\n'


def folders() -> list[Path]:
    """The folders of a checkout that may have a catalogue."""
    inner = (path.parent for path in sorted(ROOT.glob("cavalete/*/__init__.py")))
    return [*(ROOT / name for name in ("cli", "pipelines", "assets", "expectations", "cavalete")), *inner]


def messages(folder: Path) -> dict[Key, list[str]]:
    """Each message of a folder, with the files that use it."""
    found: dict[Key, list[str]] = {}
    for path in sorted(folder.glob("*" if folder == ROOT / "cavalete" else "**/*")):
        for key in dict.fromkeys(_in_python(path) if path.suffix == ".py" else _in_data(path)):
            found.setdefault(key, []).append(path.relative_to(folder).as_posix())
    return found


def translations(folder: Path) -> dict[Key, str]:
    if not (folder / CATALOGUE).exists():
        return {}
    with (folder / CATALOGUE).open("rb") as file:
        return {(str(each.id), each.context or ""): str(each.string) for each in read_po(file) if each.id}


def catalogue(folder: Path, known: dict[Key, str]) -> str:
    """The folder's messages in the order of its files. A new one has an empty translation."""
    entries = Catalog(locale="pt_BR")
    for (english, context), users in messages(folder).items():
        places = [(name, None) for name in users]
        entry = entries.add(english, known.get((english, context), ""), places, context=context or None)  # type: ignore[arg-type]
        entry.flags.clear()  # Babel takes `5% of` for a printf placeholder
    written = io.BytesIO()
    write_po(written, entries, width=110, omit_header=True, include_lineno=False)
    return _HEADER + written.getvalue().decode().rstrip() + "\n" if len(entries) else ""


def _in_python(path: Path) -> Iterator[Key]:
    nodes = list(ast.walk(ast.parse(path.read_bytes())))
    if path.is_relative_to(ROOT / "cli"):
        yield from ((paragraph, "") for prose in _help(nodes) for paragraph in paragraphs(prose))
    calls = (node for node in nodes if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        if getattr(call.func, "id", "") == "Text" and call.args and isinstance(call.args[0], ast.Constant):
            context = [ast.literal_eval(each.value) for each in call.keywords]
            yield str(call.args[0].value), context[0] if context else ""


def _help(nodes: list[ast.AST]) -> Iterator[str]:
    """The docstrings of commands, and the `help` of options."""
    for node in nodes:
        match node:
            case ast.FunctionDef(decorator_list=[ast.Call(func=ast.Attribute(attr="command" | "group")), *_]):
                yield ast.get_docstring(node) or ""
            case ast.keyword("help", ast.Constant(str(words))):
                yield words


def _in_data(path: Path) -> Iterator[Key]:
    """The site's words, the tariff memos' prose and the rules' titles are TOML; SINISA's notes are CSV."""
    if path.name == "mapping.csv":
        rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
        yield from ((row["note"], "") for row in rows if row["note"])
    if path.suffix != ".toml":
        return
    for section, entries in tomllib.loads(path.read_text(encoding="utf-8")).items():
        if path.parent.name == "messages":
            yield from ((message, f"{section}.{key}") for key, message in entries.items())
        elif path.name == "explanations.toml":
            yield from ((" ".join(message.split()), "") for message in entries.values())
        elif path.parent.name == "rules":
            yield from ((entries[key], "") for key in ("title", "unit") if key in entries)


def update() -> None:
    known = {folder: translations(folder) for folder in folders()}
    anywhere = {key: words for each in known.values() for key, words in each.items() if words}
    for folder, own in known.items():
        # A message that moved to another folder takes its translation along.
        if content := catalogue(folder, anywhere | {key: words for key, words in own.items() if words}):
            (folder / CATALOGUE).write_text(content, encoding="utf-8", newline="\n")
        else:
            (folder / CATALOGUE).unlink(missing_ok=True)
        if missing := sum(not words for words in translations(folder).values()):
            print(f"{(folder / CATALOGUE).relative_to(ROOT)}: {missing} to translate")


if __name__ == "__main__":
    update()
