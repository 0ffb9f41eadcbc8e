"""Build the site: copy the pages, and write beside them the data of every current release."""

import json
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import astuple
from functools import partial
from importlib import metadata
from pathlib import Path

from cavalete.documents.text import Text
from cavalete.models import UserFile
from cavalete.site.across_years import add_across_years
from cavalete.site.calculator import calculator_file
from cavalete.site.cases import case_files
from cavalete.site.maps import map_files
from cavalete.site.memos import memo_file
from cavalete.site.reuse import Parts, write_files
from cavalete.site.words import words
from cavalete.site.years import add_year
from cavalete.store.files import fingerprint, read_checked, remove, sha256
from cavalete.store.releases import Release
from cavalete.versions import version_of

WEB = Path(__file__).with_name("web")
_THREADS = 2  # Arrow, NumPy and zlib do most of the work without Python's lock


def build_site(
    folder: Path,
    releases: Mapping[int, Release],
    cases: Sequence[Path],
    boundaries: UserFile | None,
    last: Path,
    ahead: Iterable[Path] = (),
) -> None:
    """Fill an empty folder.

    `last` is the site before it, if any, and `ahead` what `build_ahead` made. The bytes are the same without.
    """
    parts = _parts(folder / "data", [last / "data", *ahead])
    with ThreadPoolExecutor(_THREADS) as threads:
        spanning = threads.submit(add_across_years, parts, releases)
        # The newest years are the largest, and one that came last would leave the other thread idle.
        each_year = {year: threads.submit(add_year, parts, releases[year]) for year in reversed([*releases])}
    years, across = {year: each_year[year].result() for year in releases}, spanning.result()
    municipal_map = parts.add(["map", boundaries and boundaries.sha256], partial(map_files, boundaries))
    parts.save()
    write_files(folder / "data", {"memos.js": memo_file(releases), "calculator.js": calculator_file()})
    tariffs = case_files(cases)
    workbooks = _workbooks(releases[max(releases)]) if releases else {}
    write_files(folder, tariffs | workbooks)

    # It ends every address, so that a browser never mixes a new site with files it kept from an old one.
    version = fingerprint([sorted(parts.made), years, sha256(tariffs["data/tariffs.js"])])[:12]
    site = {
        "version": version,
        "cavalete": metadata.version("cavalete"),
        "synthetic": any(entry["synthetic"] for entry in years.values()),
        "municipalMap": municipal_map,
        "workbooks": list(workbooks),
        "years": years,
        **across,
        **words(),
    }
    pages = {
        path.relative_to(WEB).as_posix(): path.read_bytes() for path in WEB.rglob("*.*") if path.is_file()
    }
    pages["index.html"] = pages["index.html"].replace(b"?v=VERSION", f"?v={version}".encode())
    plain = json.dumps(site, default=Text.plain, separators=(",", ":"))
    write_files(folder, pages | {"data/site.js": f"const SITE = {plain};\n".encode()})


def build_ahead(folder: Path, releases: Mapping[int, Release], year: int | None, last: Path) -> None:
    """The data files of one year, or with None those that span the years."""
    remove(folder)  # its files may be links to the last site's
    parts = _parts(folder, [last / "data"])
    if year is None:
        add_across_years(parts, releases)
    elif year in releases:
        add_year(parts, releases[year])
    parts.save()


def _parts(folder: Path, earlier: Sequence[Path]) -> Parts:
    return Parts(folder, earlier, code=astuple(version_of(__name__)))


def _workbooks(release: Release) -> dict[str, bytes]:
    """Only the latest year's go in the site: those of every year would add half to its size."""
    outputs = release.manifest["outputs"]
    names = [name for name in outputs if name.endswith(".xlsx")]
    return {f"workbooks/{name}": read_checked(release.folder / name, outputs[name]) for name in names}
