"""What is wrong with a key, in both languages. Pydantic, which finds it, speaks English only."""

from collections.abc import Mapping

from pydantic_core import ErrorDetails

from cavalete.documents.text import Text, as_text, joined, suggest
from cavalete.doubts import plain_spelling
from cavalete.errors import CavaleteError
from cavalete.toml_text import Doubtful

_NUMBER, _WHOLE = Text("it should be a valid number"), Text("it should be a valid integer")
_LIST, _TABLE = Text("it should be a list, such as [1, 2]"), Text("it should be a table of keys")
_BOOLEAN, _DATE = Text("it should be true or false"), Text("it should be a date, such as 2024-12-31")
_REASONS = {
    "greater_than": Text("it should be greater than {gt}"),
    "greater_than_equal": Text("it should be greater than or equal to {ge}"),
    "less_than": Text("it should be less than {lt}"),
    "less_than_equal": Text("it should be less than or equal to {le}"),
    "finite_number": Text("it should be a finite number"),
    "too_short": Text("it should have at least {min_length} item(s), not {actual_length}"),
    "too_long": Text("it should have at most {max_length} item(s), not {actual_length}"),
    "string_type": Text("it should be a text in quotes"),
    "string_too_short": Text("it should have at least {min_length} character(s)"),
    "string_too_long": Text("it should have at most {max_length} character(s)"),
    "string_pattern_mismatch": Text("it should match the pattern {pattern}"),
    "literal_error": Text("it should be {expected}"),
    **dict.fromkeys(("float_type", "float_parsing"), _NUMBER),
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float", "int_parsing_size"), _WHOLE),
    **dict.fromkeys(("list_type", "tuple_type"), _LIST),
    **dict.fromkeys(("dict_type", "model_type", "model_attributes_type"), _TABLE),
    **dict.fromkeys(("bool_type", "bool_parsing"), _BOOLEAN),
    **dict.fromkeys(("date_type", "date_parsing", "date_from_datetime_parsing"), _DATE),
}


def reason_of(error: BaseException) -> Text:
    """The words of a validator's `ValueError`, in both languages if it was given a `Text`."""
    if isinstance(error, CavaleteError):
        return error.text
    return error.args[0] if error.args and isinstance(error.args[0], Text) else as_text(str(error))


def describe(problem: ErrorDetails) -> Text:
    steps = [
        f"[{step + 1}]" if isinstance(step, int) else f".{step}"
        for step in problem["loc"]
        if str(step).strip()
    ]
    key, context, given = "".join(steps).lstrip("."), problem.get("ctx", {}), problem["input"]
    if problem["type"] == "unknown_key":
        unknown = Text("unknown key `{key}`.").format(key=f"{key}.{context['key']}".lstrip("."))
        return joined(unknown, suggest(context["key"], context["known"]))
    if problem["type"] == "missing":
        return Text("`{key}` is missing. Add it.").format(key=key)
    reason = _reason(problem)
    sentence = Text.of(lambda language: reason[language].rstrip(".") + ".")
    if not key:
        return sentence
    if isinstance(given, Mapping | list):
        return joined(f"`{key}`", sentence, by=": ")
    typed = given.typed if isinstance(given, Doubtful) else given
    found = Text("`{key}` is {given}: {reason}").format(
        key=key, given=typed if isinstance(given, Doubtful) else repr(given), reason=sentence
    )
    if isinstance(typed, str) and (meant := plain_spelling(typed.removeprefix("R$").strip(" %"))):
        return joined(found, Text("If it means {meant}, write that.").format(meant=meant))
    return found


def _reason(problem: ErrorDetails) -> Text:
    context = problem.get("ctx", {})
    if isinstance(error := context.get("error"), BaseException):
        return reason_of(error)
    if problem["type"] not in _REASONS:
        return as_text(problem["msg"].replace("Input should", "it should"))
    values: dict[str, object] = {
        name: f"{value:.15g}" if isinstance(value, float) else value for name, value in context.items()
    }
    if "expected" in values:
        values["expected"] = joined(*context["expected"].split(" or "), by=Text(" or "))
    return _REASONS[problem["type"]].format(**values)
