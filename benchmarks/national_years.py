"""The size that `cavalete fetch` gives: 28 national years, made of real files with their years shifted."""

import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlparse
from urllib.request import url2pathname

from playwright.sync_api import sync_playwright

from benchmarks.commands import CAVALETE, measure, megabytes
from benchmarks.ratio import DATA, Ratio
from tests.site.browsing import Visitor

ALL, QUARTER = range(1995, 2023), range(2016, 2023)


def write_years(folder: Path, years: range) -> None:
    folder.mkdir()
    for year in years:
        for grain, kind, real in (
            ("providers", "Agregado", 2020 + year % 2),
            ("municipalities", "ConsolidadoMunicipio", 2020 + (year - 2020) % 3),
        ):
            text = (DATA / "snis" / grain / f"{kind}-{real}.csv").read_bytes().decode("utf-16-le")
            shifted = re.sub(rf"(;[A-Z]{{2}};){real};", rf"\g<1>{year};", text)
            (folder / f"{kind}-{year}.csv").write_bytes(shifted.encode("utf-16-le"))


def front_page_mb(site: Path) -> float:
    """All that Chromium loads to show it."""
    with sync_playwright() as playwright:
        visitor = Visitor(playwright.chromium.launch(executable_path=shutil.which("chromium")))
        loaded = {url.partition("#")[0] for url in visitor.arrive(site).requests if url.startswith("file:")}
    return sum(Path(url2pathname(urlparse(url).path)).stat().st_size for url in loaded) / 1e6


def run() -> Iterator[Ratio]:
    with TemporaryDirectory() as name:
        costs = {}
        for years in (QUARTER, ALL):
            files, home = Path(name, f"files-{len(years)}"), Path(name, f"home-{len(years)}")
            write_years(files, years)
            costs[years] = measure((*CAVALETE, "run", files, "--jobs", 2, "--home", home))
        yield Ratio("28 national years / 7", costs[ALL].seconds, costs[QUARTER].seconds, at_most=4)
        yield Ratio("Their largest process / 2 GB", costs[ALL].peak_gb, 2, at_most=1, unit="GB")
        yield Ratio("Their front page / 2 MB", front_page_mb(home / "site"), 2, at_most=1, unit="MB")
        yield Ratio("Their site / 400 MB", megabytes(home / "site"), 400, at_most=1, unit="MB")
        yield Ratio("Their home / their files", megabytes(home), megabytes(files), unit="MB")
