"""The catalogue of rules: one TOML file per kind in this folder, in the form that users write theirs."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError
from cavalete.expectations.rows import VARIABLES
from cavalete.expressions import PROVIDER_SHARE, Expression, Term, parse
from cavalete.quality.settings import QualitySettings, RuleSettings
from cavalete.quality.tables import KINDS
from cavalete.sources import catalogue

_LIMITS = ("at_least", "at_most", "equals")
_EXPRESSIONS = ("must", "value", *_LIMITS, "when")


@dataclass(frozen=True)
class Test:
    """A rule on particular fields. `expressions` holds the rule's keys that are given."""

    expressions: dict[str, Expression]
    fields: tuple[str, ...]

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """The figures behind a finding, which its message gives."""
        return _terms(self.expressions)

    @cached_property
    def vouches(self) -> bool:
        """Whether passing earns an A. A test of one figure alone, or of other towns', is too weak."""
        return len(self.terms) > 1 and not any(e.calls(PROVIDER_SHARE) for e in self.expressions.values())


@dataclass(frozen=True)
class Rule:
    """A rule of the kind `source` has no tests: it is applied while the files are consolidated."""

    id: str
    kind: str
    declared: RuleSettings
    tests: tuple[Test, ...]

    @property
    def severity(self) -> str:
        return self.declared.severity or "warning"

    @property
    def title(self) -> Text:
        english = self.declared.title or self.declared.title_pt or self.id
        return Text.given(english, self.declared.title_pt or english)

    @property
    def unit(self) -> Text:
        english = self.declared.unit or self.declared.unit_pt or ""
        return Text.given(english, self.declared.unit_pt or english)

    @cached_property
    def statement(self) -> str:
        """What must hold, on one line."""
        rule = self.declared
        text = {key: _text(getattr(rule, key)) for key in _EXPRESSIONS if getattr(rule, key) is not None}
        chain = [text[key] for key in ("at_least", "must", "value", "at_most") if key in text]
        parts = [" <= ".join(chain) + (f" == {text['equals']}" if "equals" in text else "")]
        if rule.peer_deviations:
            parts[0] += f" within {rule.peer_deviations:g} deviations of its peers"
        slack = [f"{rule.tolerance:g}"] if rule.tolerance else []
        slack += [f"{rule.tolerance_pct:g}%"] if rule.tolerance_pct else []
        if slack:
            parts.append(f"give or take {' + '.join(slack)}")
        if rule.when:
            parts.append(f"when {text['when']}")
        return ", ".join(parts)


def rules(settings: QualitySettings) -> list[Rule]:
    """The rules in force: the built-in ones as the user tuned them, then the user's own by id."""
    built_in = _built_in()
    chosen = [
        _tuned(rule, settings.rules[id]) if id in settings.rules else rule for id, rule in built_in.items()
    ]
    chosen += [_new(id, settings.rules[id]) for id in sorted(settings.rules) if id not in built_in]
    return [rule for rule in chosen if rule.declared.enabled is not False]


@cache
def numeric_fields() -> frozenset[str]:
    return frozenset(code for code, field in catalogue.fields().items() if not field.is_text)


@cache
def _built_in() -> dict[str, Rule]:
    return {
        id: _compile(id, kind, RuleSettings.model_validate(keys | _portuguese(keys)))
        for kind in KINDS
        if kind != "user"
        for id, keys in tomllib.loads((files(__name__) / f"{kind}.toml").read_text(encoding="utf-8")).items()
    }


def _portuguese(keys: Mapping[str, Any]) -> dict[str, str]:
    """What a user's rule gives itself, a built-in one takes from the catalogue."""
    return {f"{key}_pt": Text(keys[key]).pt for key in ("title", "unit") if key in keys}


def _tuned(rule: Rule, changes: RuleSettings) -> Rule:
    given = changes.model_dump(exclude_none=True)
    if rule.kind == "source" and set(given) - {"enabled", "severity", "title", "title_pt"}:
        remedy = Text("Give only `enabled`, `severity` or its titles.")
        raise InputError(Text("this rule has no expression to tune"), where=_key(rule.id), remedy=remedy)
    if "must" in given:
        given = dict.fromkeys(("value", "peer_deviations", *_LIMITS)) | given
    elif "value" in given:
        given = {"must": None} | given
    return _compile(rule.id, rule.kind, rule.declared.model_copy(update=given))


def _new(id: str, declared: RuleSettings) -> Rule:
    if declared.must is None and declared.value is None:
        remedy = suggest(id, _built_in(), Text("docs/quality-rules.md lists the built-in ids."))
        cause = Text("no built-in rule has this id, and a new rule needs `must` or `value`")
        raise InputError(cause, where=_key(id), remedy=remedy)
    if not re.fullmatch(r"\w+", id):
        raise InputError(
            Text("this is not an id"), where=_key(id), remedy=Text("Use letters, digits and underscores.")
        )
    return _compile(id, "user", declared)


def _compile(id: str, kind: str, declared: RuleSettings) -> Rule:
    if kind == "source":
        return Rule(id, kind, declared, ())
    limited = any(getattr(declared, key) is not None for key in (*_LIMITS, "peer_deviations"))
    if (declared.must is None) != limited or (declared.value is not None) != limited:
        remedy = Text(
            "Give `must` alone, or `value` with `at_least`, `at_most`, `equals` or `peer_deviations`."
        )
        raise InputError(Text("the rule does not state one test"), where=_key(id), remedy=remedy)
    low, high = declared.at_least, declared.at_most
    if isinstance(low, float) and isinstance(high, float) and low > high:
        cause = Text("`at_least` ({low:g}) is above `at_most` ({high:g})").format(low=low, high=high)
        raise InputError(cause, where=_key(id), remedy=Text("Change one of them."))
    return Rule(id, kind, declared, tuple(_tests(id, declared)))


def _tests(id: str, declared: RuleSettings) -> Iterator[Test]:
    for entry in dict.fromkeys(declared.each or [()]):
        names = dict(zip("XY", (entry,) if isinstance(entry, str) else entry, strict=False))
        require_fields(names.values(), _key(id, "each"))
        expressions = {
            key: _expression(source, names, _key(id, key))
            for key in _EXPRESSIONS
            if (source := getattr(declared, key)) is not None
        }
        for key in ("must", "when"):
            if key in expressions and not expressions[key].is_condition:
                remedy = Text("Compare it with something, as in `AG010 <= AG006`.")
                raise InputError(Text("this is not a condition"), where=_key(id, key), remedy=remedy)
        named = [term.field for term in _terms(expressions) if term.field not in VARIABLES]
        fields = tuple(dict.fromkeys(names.get(field, field) for field in declared.fields or named))
        require_fields(fields, _key(id, "fields"))
        if not _terms(expressions):
            raise InputError(
                Text("the rule names no field"), where=_key(id), remedy=Text("Use a code such as AG006.")
            )
        yield Test(expressions, fields)


def _expression(source: float | str, names: dict[str, str], where: Text | str) -> Expression:
    if not isinstance(source, str):
        return Expression(float(source))
    try:
        expression = parse(re.sub(r"\b[XYxy]\b", lambda match: names.get(match[0].upper(), match[0]), source))
    except InputError as error:
        raise InputError(error.cause_text, where=where, remedy=error.remedy_text) from None
    require_fields((term.field for term in expression.terms() if term.field not in VARIABLES), where)
    return expression


def require_fields(codes: Iterable[str], where: Text | str) -> None:
    for code in codes:
        if code not in numeric_fields():
            remedy = suggest(code, numeric_fields(), Text("Use a SNIS code, such as AG006."))
            raise InputError(
                Text("`{code}` is not a numeric field").format(code=code), where=where, remedy=remedy
            )


def _terms(expressions: dict[str, Expression]) -> tuple[Term, ...]:
    tested = (expression for key, expression in expressions.items() if key != "when")
    return tuple(dict.fromkeys(term for expression in tested for term in expression.terms()))


def _text(source: float | str) -> str:
    return " ".join(source.split()) if isinstance(source, str) else f"{source:.12g}"


def _key(id: str, key: str = "") -> Text:
    return Text("setting `{key}`").format(key=f"quality.rules.{id}{'.' if key else ''}{key}")
