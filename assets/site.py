"""Builds the static site from every year's current release and from the tariff cases."""

from pathlib import Path
from typing import Any, Protocol

from cavalete.assets import tariffs
from cavalete.assets.product import Product
from cavalete.assets.stage import Result
from cavalete.catalogue.site_settings import SiteSettings
from cavalete.store import releases
from cavalete.store.files import fingerprint, hash_folder
from cavalete.store.home import Home

FOLDER = "site"


class Sections(Protocol):
    site: SiteSettings


def products(home: Home) -> list[Product[Sections]]:
    return [
        Product[Sections](
            name="site",
            group="publishing",
            description="The static site of all published years, in Portuguese and English.",
            folder=FOLDER,
            module=__name__,
            ingredients=lambda settings: _ingredients(home),
            build=lambda settings, folder: _build(home, settings, folder),
            settings=Sections,
            after=("tariffs",),
            kinds=("javascript",),
            enabled=lambda settings: settings.site.enabled,
            check_settings=_check_boundaries,
            work_ahead=lambda year: _work_ahead(home, year),
        )
    ]


def _check_boundaries(settings: Sections) -> None:
    if file := settings.site.boundaries:
        from cavalete.site.boundaries import read_boundaries

        read_boundaries(file.path, str(file.path))


def _cases(home: Home) -> list[Path]:
    """A case that has never run well has no folder."""
    folders = (home.root / product.folder for product in tariffs.products(home))
    return [folder for folder in folders if folder.is_dir()]


def _ingredients(home: Home) -> dict[str, Any]:
    return {
        "releases": {str(year): release.id for year, release in releases.current(home).items()},
        "cases": {folder.name: fingerprint(hash_folder(folder)) for folder in _cases(home)},
    }


def _work_ahead(home: Home, year: int | None) -> None:
    from cavalete.site.build import build_ahead

    build_ahead(home.ahead / str(year or "all"), releases.current(home), year, home.root / FOLDER)


def _build(home: Home, settings: Sections, folder: Path) -> Result:
    from cavalete.site.build import build_site

    current, cases = releases.current(home), _cases(home)
    build_site(folder, current, cases, settings.site.boundaries, home.root / FOLDER, home.ahead.glob("*"))
    size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    return Result(
        {}, headline={"years": len(current), "tariff_cases": len(cases), "megabytes": round(size / 1e6, 1)}
    )
