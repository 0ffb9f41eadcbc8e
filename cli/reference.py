"""Writes the pages of the manual that come from the code. `make reference` runs it."""

import sys
from collections.abc import Iterator
from pathlib import Path

from cavalete.expectations.rules import listing
from cavalete.publish import dictionary, key_reference


def pages(docs: Path) -> Iterator[tuple[Path, str]]:
    """Each page, and what it should hold."""
    whole = {"data-dictionary.md": dictionary.markdown, "quality-rules.md": listing.markdown}
    for path in sorted(docs.rglob("*.md")):
        written = path.read_text(encoding="utf-8")
        yield path, whole[path.name]() if path.name in whole else key_reference.filled(written)


if __name__ == "__main__":
    for page, content in pages(Path(sys.argv[1])):
        page.write_text(content, encoding="utf-8", newline="\n")
