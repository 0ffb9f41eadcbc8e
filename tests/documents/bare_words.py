"""Finds the English that can reach a user without passing through `Text`.

It follows what is given to an error, a note or a line of output back through names, conditions and joins.
"""

import ast
import re

from cavalete.catalogue import translations

# Besides Cavalete's own errors. A `ValueError` reaches users from pydantic's validators.
SINKS = {
    *("Lacking", "CheckOutcome", "Result", "suggest", "joined", "as_text", "shown", "Paragraph", "Heading"),
    *("say", "warn", "complain", "progress", "fail", "echo", "secho", "UsageError", "BadParameter"),
    *("ClickException", "ValueError"),
}
LISTS = re.compile(r"(notes|warnings|errors|skipped|problems|causes|remarks)\.(append|extend)$")
ERRORS = re.compile(
    r"(?<!Runtime)(?<!Type)(?<!Key)(?<!Attribute)(?<!Assertion)(?<!Lookup)(?<!Implemented)(?<!Custom)Error$"
)
PROSE = re.compile(
    r"\b[A-Za-z]{2,}[,:.]? [a-z]+\b|(^|[} ])[a-z]{2,} ?[{`]|[}`],? [a-z]{2,}|^[A-Z][a-z]+(ing|\.| \{)"
)
EXEMPT = "# for programmers"


def words_of(node):
    parts = node.values if isinstance(node, ast.JoinedStr) else [node]
    text = "".join(str(part.value) if isinstance(part, ast.Constant) else "{}" for part in parts)
    return (
        "" if text.startswith("cavalete ") else re.sub(r"`[^`]*`", "``", text)
    )  # a command has one language


def literals(node, assigned, seen):
    """The strings that may be part of an expression's value."""
    inner = []
    match node:
        case ast.Constant(str()) | ast.JoinedStr():
            yield node
        case ast.Name(name) if name not in seen:
            seen.add(name)
            inner = assigned.get(name, [])
        case ast.IfExp():
            inner = [node.body, node.orelse]
        case ast.Call(func=ast.Attribute(value, "format" | "join" | "get" | "strip")):
            inner = [value, *node.args, *(each.value for each in node.keywords)]
        case ast.Dict():
            inner = node.values
        case ast.Subscript() | ast.Starred() | ast.NamedExpr():
            inner = [node.value]
        case ast.ListComp() | ast.GeneratorExp():
            inner = [node.elt]
        case ast.BinOp() | ast.BoolOp() | ast.List() | ast.Tuple():
            inner = ast.iter_child_nodes(node)
    for each in inner:
        yield from literals(each, assigned, seen)


def assignments(nodes):
    found = {}
    for node in nodes:
        if isinstance(node, ast.Assign | ast.AugAssign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                pairs = [(target, node.value)]
                if isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple):
                    pairs = zip(target.elts, node.value.elts, strict=False)
                for name, value in pairs:
                    found.setdefault(getattr(name, "id", ""), []).append(value)
    return found


def bare_words(source):
    """The line and the words of each."""
    module, lines, found = ast.parse(source), source.splitlines(), set()
    for function in (node for node in ast.walk(module) if isinstance(node, ast.FunctionDef)):
        nodes = list(ast.walk(function))
        assigned = assignments(module.body) | assignments(nodes)
        for call in (node for node in nodes if isinstance(node, ast.Call)):
            called = ast.unparse(call.func)
            if called.rpartition(".")[2] in SINKS or ERRORS.search(called) or LISTS.search(called):
                given = ast.List([*call.args, *(each.value for each in call.keywords)])
                found |= {
                    (each.lineno, words_of(each))
                    for each in literals(given, assigned, set())
                    if PROSE.search(words_of(each)) and EXEMPT not in lines[call.end_lineno - 1]
                }
    return sorted(found)


def in_the_source():
    paths = {path for folder in translations.folders() for path in folder.rglob("*.py")}
    return [
        f"{path.relative_to(translations.ROOT).as_posix()}:{line}: {words}"
        for path in sorted(paths)
        for line, words in bare_words(path.read_text(encoding="utf-8"))
    ]
