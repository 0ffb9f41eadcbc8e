"""The reference years that the annual schedule has asked for. It imports no Dagster."""

from collections.abc import Container

from cavalete.documents.text import Text, span
from cavalete.store.home import Home


def expect(home: Home, year: int) -> None:
    (home.dagster / "expected").mkdir(parents=True, exist_ok=True)
    (home.dagster / "expected" / str(year)).touch()


def expected_years(home: Home) -> list[int]:
    return sorted(int(path.name) for path in home.dagster.glob("expected/[0-9][0-9][0-9][0-9]"))


def warning(home: Home, loaded: Container[int]) -> Text | None:
    """It stands for as long as an expected year has no files."""
    if not (missing := [year for year in expected_years(home) if year not in loaded]):
        return None
    words = Text("the files of {years} were expected, and have not arrived. Put them in {inbox}.")
    return words.format(years=span(missing), inbox=home.inbox)
