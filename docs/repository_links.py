"""A MkDocs hook: the manual gets a copy of each file that a page links to as `../examples/x.toml`."""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).parents[1]
_LINK = re.compile(r"\]\(\.\./([^)#]+)\)")


def on_files(files: Files, config: MkDocsConfig) -> None:
    for name in {name for page in files.documentation_pages() for name in _LINK.findall(page.content_string)}:
        if (ROOT / name).is_file():  # or else the build reports a broken link
            files.append(File.generated(config, f"repository/{name}.txt", abs_src_path=str(ROOT / name)))


def on_page_markdown(markdown: str, **_: object) -> str:
    return _LINK.sub(r"](repository/\1.txt)", markdown)
