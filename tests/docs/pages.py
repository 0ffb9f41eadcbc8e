"""The manual's pages, the commands that they show, and what they say that those print."""

import csv
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
}
_BLOCK = re.compile(
    r"^```(?P<kind>\w*)\n(?P<code>.*?)^```\n+(?P<table>(?:\|[^\n]*\n)*)", re.MULTILINE | re.DOTALL
)
_COMMAND = re.compile(r"""^(?:\$ )?cavalete ((?:"[^"]*"|'[^']*'|\\\n|[^"'\n])*)\n""", re.MULTILINE)


@dataclass(frozen=True)
class Example:
    page: str
    arguments: list[str]
    shown: list[list[str]]  # the output, or the table right after it, with its header

    def __str__(self):
        return f"{self.page}: {' '.join(' '.join(self.arguments).split())[:70]}"


def cells(line):
    return [cell.strip() for cell in line.strip().strip("|").split("|")]


def examples():
    for page, text in PAGES.items():
        for block in _BLOCK.finditer(text):
            commands = (
                list(_COMMAND.finditer(block["code"])) if block["kind"] in ("sh", "console", "") else []
            )
            for command in commands:
                words = shlex.split(command[1].replace("\\\n", " "), comments=True)
                end = next((place for place, word in enumerate(words) if word in (">", "|", "&&")), None)
                table = [cells(line) for line in block["table"].splitlines() if not line.startswith("|--")]
                output = list(csv.reader(block["code"][command.end() :].splitlines()))
                yield Example(page, words[:end], (output or table) if len(commands) == 1 else [])
