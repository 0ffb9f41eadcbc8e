"""Runs each tariff case in the home's `cases` folder, TOML or form, and writes its documents."""

import re
import unicodedata
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from cavalete.assets.product import Product
from cavalete.assets.stage import NoSections, Result
from cavalete.errors import CavaleteError
from cavalete.store import releases
from cavalete.store.files import sha256, sha256_of
from cavalete.store.home import Home
from cavalete.tariffs.files.contents import read_case
from cavalete.tariffs.files.links import PIPELINE, linked_tables, table_hash
from cavalete.tariffs.form.marker import is_form


def products(home: Home) -> list[Product[NoSections]]:
    paths = [path for path in home.cases.glob("*") if path.is_file() and not path.name.startswith((".", "~"))]
    slugs = {path: _slug(path) for path in sorted(paths) if path.suffix.lower() == ".toml" or is_form(path)}
    counts = Counter(slugs.values())
    return [
        _product(home, path, slug if counts[slug] == 1 else f"{slug}-{sha256(ascii(path.name).encode())[:6]}")
        for path, slug in slugs.items()
    ]


def _slug(path: Path) -> str:
    """A name that Dagster, any file system and a URL all accept."""
    letters = unicodedata.normalize("NFKD", path.stem).encode("ascii", "ignore").decode().lower()
    return "-".join(re.findall("[a-z0-9]+", letters))[:60].rstrip("-") or "case"


def _product(home: Home, path: Path, slug: str) -> Product[NoSections]:
    return Product(
        name=f"tariff_{slug.replace('-', '_')}",
        group="tariffs",
        description=f"The tariff review in cases/{path.name}: its technical note, memo, workbook and chart.",
        folder=f"tariffs/{slug}",
        module=__name__,
        ingredients=lambda settings: _ingredients(home, path),
        build=lambda settings, folder: _build(home, path, folder),
        kinds=("python", "excel"),
    )


def _ingredients(home: Home, path: Path) -> dict[str, Any]:
    """As much as can be read. What is wrong with the rest is for the build to say."""
    found: dict[str, Any] = {"file": path.name}
    with suppress(CavaleteError, OSError, RuntimeError, ValueError):
        found["case"] = sha256_of(path)
        data = read_case(path)
        if isinstance(histogram := data.get("histogram"), str):
            found["histogram"] = sha256_of(path.parent / Path(histogram).expanduser())
        if (links := linked_tables(data)) and isinstance(section := data.get(PIPELINE), dict):
            manifest = releases.find(home, str(section.get("year"))).manifest
            found["synthetic"] = manifest["synthetic"]
            found["tables"] = {
                table: table_hash(manifest, table) for tables in links.values() for table in tables
            }
    return found


def _build(home: Home, path: Path, folder: Path) -> Result:
    from cavalete.tariffs.report.folder import write_folder
    from cavalete.tariffs.run import review

    report = review(path, home.root)
    write_folder(report, folder)
    return Result({}, list(report.notes), dict(report.results))
