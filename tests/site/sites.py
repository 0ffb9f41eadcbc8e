"""Build sites, from real releases or from altered copies of them.

To see a change to the pages without a run: `python -m tests.site.sites HOME FOLDER [YEAR]...`
"""

import shutil
import sys
from pathlib import Path

from cavalete.models import UserFile
from cavalete.site.build import build_site
from cavalete.store import files, releases
from cavalete.store.home import Home
from cavalete.store.parquet import to_parquet
from cavalete.store.reading import read_table


def current(home):
    return releases.current(Home.open(home))


def build(folder, published, cases=(), boundaries=None, last=None):
    folder.mkdir(exist_ok=True)
    boundaries = boundaries and UserFile.model_validate(boundaries)
    build_site(folder, published, cases, boundaries, last or folder / "none")
    return folder


def altered(folder, release, change):
    """A copy of a release in which each table is `change(name, frame)`, or is left out where that is None."""
    folder.mkdir()
    tables = {}
    for name, entry in release.manifest["tables"].items():
        if (frame := change(name, read_table(release, name))) is not None:
            (folder / f"{name}.parquet").write_bytes(to_parquet(frame))
            tables[name] = entry | {"rows": len(frame)}
    manifest = files.to_json(release.manifest | {"tables": tables, "outputs": files.hash_folder(folder)})
    (folder / releases.MANIFEST).write_bytes(manifest)
    return releases.Release(release.year, files.sha256(manifest)[: releases.ID_LENGTH], folder)


if __name__ == "__main__":
    home, folder, *years = sys.argv[1:]
    chosen = {year: each for year, each in current(Path(home)).items() if not years or str(year) in years}
    site, fresh = Path(folder, "site"), Path(folder, "fresh")
    shutil.rmtree(fresh, ignore_errors=True)
    fresh.mkdir(parents=True)
    build(fresh, chosen, sorted(Path(home).glob("tariffs/*/")), last=site)
    shutil.rmtree(site, ignore_errors=True)
    print((fresh.rename(site) / "index.html").resolve().as_uri())
