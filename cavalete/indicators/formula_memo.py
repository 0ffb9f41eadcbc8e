"""The memos on SNIS's indicators. Their formulas are read from the SQL that computes them."""

import ast
import re
from collections.abc import Iterator, Sequence

from cavalete.documents.memo import SETTINGS, Cells, Condition, Line, Memo, Ref, Step, Way, by_formula, has
from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError
from cavalete.indicators import memo as stocks
from cavalete.indicators.tables import INDICATORS, MUNICIPALITY_BASIS, PROVIDER_BASIS, PROVIDER_INDICATORS
from cavalete.sql.indicators import formulas

# Each table of indicators, with that of the reported rows and that of their two-year means.
GRAINS = {
    INDICATORS.name: (INDICATORS, "municipalities", MUNICIPALITY_BASIS.name),
    PROVIDER_INDICATORS.name: (PROVIDER_INDICATORS, "providers", PROVIDER_BASIS.name),
}
# The macros of formulas.sql, as a reader would write them.
_MACROS = {
    "ratio": "({0}) / ({1})",
    "coverage": "({0}) / ({1})",
    "plus": "({0}) + ({1})",
    "equivalent_staff": "{0} + {2} * {0} / {1}",
    **dict.fromkeys(("if_any", "total", "bounded"), "{0}"),
}
_BOUNDED = has(Ref(SETTINGS, "indicators.bound_shares"))


def indicator_memo(table: str, chosen: Sequence[str] = ()) -> Memo:
    """Of some indicators, by their codes, or else of all."""
    declared, source, basis = GRAINS[table]
    codes = list(dict.fromkeys(code.strip().upper() for code in chosen)) or list(formulas())
    for code in codes:
        if code not in formulas():
            cause = Text("`{code}` is not an indicator that Cavalete computes").format(code=code)
            raise InputError(cause, remedy=suggest(code, formulas()))
    averaged = sorted({field for code in codes for field in formulas()[code].averaged})
    others = sorted({field for code in codes for field in formulas()[code].fields} - set(averaged))
    steps = (
        Step(
            Text("Reported figures"),
            cells=(Cells(source, tuple(others), optional=not chosen),),
        ),
        Step(
            Text("Two-year means"),
            Text("A stock enters as the mean of two years, which SNIS marks with an asterisk."),
            cells=stocks.stock_cells(*averaged, table=source),
            lines=tuple(
                each
                for field in averaged
                for each in (stocks.last_stock(field, source, basis), stocks.mean(field, basis))
            ),
        ),
        Step(
            Text("Indicators"),
            lines=tuple(Line(Ref(table, code), code, tuple(_ways(code, source))) for code in codes),
            settings=("indicators.bound_shares",),
        ),
        Step(
            Text("As published"),
            Text("The official values, where the files carry them. They do not enter the formulas above."),
            cells=(Cells(source, tuple(codes), optional=not chosen),),
        ),
    )
    return Memo(
        table,
        declared.key[0],
        declared.title,
        Text(
            "The formulas are SNIS's. An indicator is empty where a term is missing or the divisor is zero."
        ),
        tuple(step for step in steps if step.lines or step.cells[0].fields),
    )


def _ways(code: str, source: str) -> Iterator[Way]:
    """One for each population that may be the divisor, and for a share with and without its bounds."""
    sql = formulas()[code].expression
    optional = re.findall(r"if_any\((\w+)\)|equivalent_staff\(\w+, \w+, (\w+)\)|plus\((\w+), (\w+)\)", sql)
    names = dict.fromkeys(name.replace("_mean", "*") for group in optional for name in group if name)
    note = Text("zero where not reported: {fields}").format(fields=", ".join(names)) if names else ""
    choices: list[tuple[str, tuple[Condition, ...]]] = [(sql, ())]
    if either := re.search(r"coalesce\((\w+), (\w+)\)", sql):
        choices = [
            (sql.replace(either[0], either[1]), (has(Ref(source, either[1])),)),
            (sql.replace(either[0], either[2]), ()),
        ]
    for expression, when in choices:
        if sql.startswith("bounded("):
            yield by_formula(f"max(0; min(1; {_written(expression)}))", note, _BOUNDED, *when)
        yield by_formula(_written(expression), note, *when)


def _written(sql: str) -> str:
    """A share loses its `100 *`, since memos take percentages as fractions."""
    plain = ast.unparse(_Expanded().visit(ast.parse(re.sub(r"\b100 \* ", "", sql))))
    return plain.translate({ord("*"): "×", ord("-"): "−"}).replace("_mean", "*").replace("1000000.0", "10^6")


class _Expanded(ast.NodeTransformer):
    def visit_Call(self, node: ast.Call) -> ast.AST:
        arguments = (ast.unparse(self.visit(each)) for each in node.args)
        return ast.parse(_MACROS[ast.unparse(node.func)].format(*arguments), mode="eval").body
