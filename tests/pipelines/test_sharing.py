"""Files take their room once, and an edit of a published one reaches no other release."""

import os
import stat

import pytest

from cavalete.pipelines import release
from cavalete.pipelines.graph import RELEASE
from cavalete.publish import release_files
from cavalete.store import releases
from cavalete.store.home import Home
from cavalete.store.reading import load
from tests.pipelines.toy import export, run


@pytest.fixture(params=["ordinary user", "root"])
def ordinary(request, monkeypatch):
    """Whoever runs the tests, read-only binds the one and not the other."""
    bound = request.param != "root"
    monkeypatch.setattr(os, "access", lambda path, _: not bound or bool(path.stat().st_mode & stat.S_IWUSR))
    monkeypatch.setattr("cavalete.store.files.flush", lambda path: None)
    return bound


@pytest.fixture
def two(tmp_path, versions, ordinary):
    """Two releases of 2011 that differ in `window` alone: the earlier, and the published."""
    home = tmp_path / "home"
    run(home, export(tmp_path, 2010, 1), export(tmp_path, 2011, 2))
    run(home, export(tmp_path, 2010, 5))
    return releases.earlier(Home.open(home), 2011)[0], releases.current(Home.open(home))[2011]


def force(path):
    path.chmod(0o644)
    with path.open("ab") as file:
        file.write(b"edited")


def test_releases_share_a_file_only_where_read_only_protects_it(tmp_path, two, ordinary):
    earlier, published = (each.folder for each in two)
    (working,) = tmp_path.glob("home/partitions/tables/leaf/2011-*")
    assert working.samefile(earlier / "leaf.parquet")
    assert (published / "leaf.parquet").samefile(earlier / "leaf.parquet") == ordinary
    assert os.access(published / "leaf.parquet", os.W_OK) != ordinary
    assert not (published / "window.parquet").samefile(earlier / "window.parquet")


def test_editing_all_that_can_be_edited_leaves_the_earlier_release_whole(two):
    earlier, published = two
    for path in published.folder.glob("*.parquet"):
        if not os.access(path, os.W_OK):  # an editor saves a new file under the name
            path.unlink()
            path.touch()
        force(path)
    assert len(published.damaged_files()) == 3
    assert earlier.damaged_files() == []


def test_the_next_run_mends_every_release_after_an_edit_by_force(tmp_path, two):
    force(two[1].folder / "leaf.parquet")
    assert run(tmp_path / "home").errors == []
    assert [each.damaged_files() for each in two] == [[], []]


def test_a_disk_without_links_gets_copies(tmp_path, versions, monkeypatch):
    def refuse(*_):
        raise OSError("not supported")

    monkeypatch.setattr("pathlib.Path.hardlink_to", refuse)
    assert run(tmp_path / "home", export(tmp_path, 2010, 1)).errors == []
    assert len(load(tmp_path / "home", "leaf", 2010)) == 1


@pytest.mark.parametrize("change", ["none", "damage", "code", "force"])
def test_the_csv_of_an_unchanged_table_is_taken_from_the_last_release(
    tmp_path, versions, ordinary, monkeypatch, change
):
    written = []

    def write_csv(folder, manifest, settings):
        for name in manifest["tables"]:
            if not (path := folder / f"{name}.csv").exists():
                written.append((manifest["year"], name))
                release_files.write_plain_csv(release_files.read_arrow(folder / f"{name}.parquet"), path)

    monkeypatch.setattr(release, "write_release_files", write_csv)
    home = tmp_path / "home"
    run(home, export(tmp_path, 2010, 1), export(tmp_path, 2011, 2))
    earlier = releases.current(Home.open(home))[2011]
    whole = (earlier.folder / "leaf.csv").read_bytes()
    if change == "damage":
        force(earlier.folder / "leaf.csv")
    elif change == "code":
        versions[RELEASE] = "2"
    written.clear()
    assert run(home, export(tmp_path, 2010, 5), force=change == "force").errors == []
    assert ((2011, "leaf") in written) == (change != "none")
    assert (2011, "window") in written
    published = home / "published" / "2011" / "leaf.csv"
    assert published.read_bytes() == whole
    assert published.samefile(earlier.folder / "leaf.csv") == ordinary
    assert os.access(published, os.W_OK) != ordinary
