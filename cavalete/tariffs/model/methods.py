"""The methods that a case can name."""

from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError
from cavalete.tariffs.model.arsae.case import ArsaeCase
from cavalete.tariffs.model.arsesp.case import ArsespCase
from cavalete.tariffs.model.case import Case, DesignCase

METHODS: dict[str, type[Case]] = {"arsae-mg": ArsaeCase, "arsesp": ArsespCase, "design": DesignCase}


def case_of(method: object) -> type[Case]:
    if isinstance(method, str) and method in METHODS:
        return METHODS[method]
    cause = (
        Text("`method` is missing") if method is None else Text("`method` is {method}, which is not a method")
    )
    raise InputError(cause.format(method=repr(method)), remedy=suggest(str(method or ""), METHODS))
