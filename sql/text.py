"""SQL without its comments: the form that is run, and that code versions are taken from."""

import re

_PIECE = re.compile(
    r"""
    (?P<kept> \b[eE]'(?:[^'\\]|\\.)*' | '[^']*' | "[^"]*" | /\*.*?\*/ | \$(?P<tag>\w*)\$.*?\$(?P=tag)\$ )
    | (?P<gap> (?:\s|--[^\n]*)+ )
    """,
    re.VERBOSE | re.DOTALL,
)


def plain_sql(text: str) -> str:
    """Drop `--` comments, blank lines and repeated spaces. Lines stay lines, indented or not."""

    def shortest(piece: re.Match[str]) -> str:
        if piece["kept"]:
            return piece["kept"]
        if "\n" not in piece["gap"]:
            return " "
        return "\n" if piece["gap"].endswith("\n") else "\n "

    return _PIECE.sub(shortest, text).strip() + "\n"
