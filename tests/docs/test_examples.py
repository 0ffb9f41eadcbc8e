"""The commands in the manual exist, and its queries give on the real files what it shows."""

import csv
import re
import tomllib

import click
import pytest

from cavalete.cli.main import cavalete
from tests.docs.pages import PAGES, ROOT, examples

EXAMPLES = list(examples())
QUERIES = [each for each in EXAMPLES if each.arguments[0] == "query"]


def test_every_command_shown_has_the_flags_shown():
    assert len(EXAMPLES) > 50
    for example in EXAMPLES:
        if not example.arguments[0].startswith("-"):
            command = cavalete.get_command(click.Context(cavalete), example.arguments[0])
            _, unused, _ = command.make_parser(click.Context(command)).parse_args(example.arguments[1:])
            assert unused == [], str(example)


def is_shown_as(value, cell):
    """A number may be rounded, and have thousands marks and a true minus sign."""
    number = cell.replace(",", "").replace("−", "-")
    if re.fullmatch(r"-?\d+(\.\d+)?", number) and re.fullmatch(r"-?[\d.]+(e-?\d+)?", value):
        return abs(float(value) - float(number)) <= 0.5 * 10 ** -len(number.partition(".")[2]) + 1e-12
    return value.casefold() == cell.strip("`").casefold()


@pytest.mark.parametrize("example", QUERIES, ids=str)
def test_a_query_gives_what_its_page_shows(example, real_home, cli):
    result = cli(*example.arguments, "--home", real_home)
    assert result.exit_code == 0, result.stderr
    header, *rows = csv.reader(result.stdout.splitlines())
    if example.shown and example.shown[0] == header:
        pairs = [pair for both in zip(rows, example.shown[1:]) for pair in zip(*both, strict=True)]  # noqa: B905
        agrees = len(rows) == len(example.shown) - 1 and all(is_shown_as(*pair) for pair in pairs)
        assert agrees, f"{example.page} should show:\n{result.stdout}"


def test_both_tutorials_take_the_same_steps_and_show_results():
    english, portuguese = (
        [
            (re.sub(r" AS \w+| --lang pt", "", " ".join(each.arguments)), each.shown[1:])
            for each in EXAMPLES
            if each.page == page
        ]
        for page in ("docs/tutorial.md", "docs/tutorial.pt-BR.md")
    )
    assert english == portuguese
    assert all(shown for command, shown in english if command.startswith("query"))


def test_the_citation_names_this_version():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if not page.startswith("docs/")])
def test_links_outside_the_manual_lead_to_files(page):
    """MkDocs checks those inside it."""
    targets = re.findall(r'(?:\]\(|src=")(?!https?:)([^)"#]+)', PAGES[page])
    assert targets
    assert [target for target in targets if not (ROOT / target).exists()] == []
