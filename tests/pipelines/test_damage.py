"""Damage is named and mended, a full disk loses nothing, and a newer home is left alone."""

import errno
import hashlib
import json
import os
import random
import shutil
from itertools import count
from pathlib import Path

import pytest

from cavalete.errors import CavaleteError, describe
from cavalete.store import files
from cavalete.store.reading import load
from tests.pipelines.toy import Heard, current, export, run

STORED = [
    "cavalete-home.json",
    "inputs/ledger.json",
    "inputs/ledger.copy.json",
    "inputs/[0-9a-f]*[0-9a-f]",
    "parsed/*/parts.json",
    "partitions/records/volume/2011.json",
    "partitions/tables/volume/2011-*",
    "releases/2011/history.json",
    "releases/2011/*/manifest.json",
    "releases/2011/*/leaf.parquet",
]


def flip_a_bit(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 0x10
    path.write_bytes(content)


@pytest.mark.parametrize("harm", [flip_a_bit, lambda path: path.write_bytes(b""), Path.unlink])
@pytest.mark.parametrize("pattern", STORED)
def test_a_damaged_file_is_named_and_the_next_run_mends_it(toy_home, pattern, harm):
    before, path = current(toy_home), sorted(toy_home.glob(pattern))[0]
    harm(path)
    was_deleted, heard = not path.exists(), Heard()
    assert run(toy_home, toy_home.parent / "downloads", listener=heard).errors == []
    assert current(toy_home) == before
    assert load(toy_home, "window")["value"].tolist() == [100, 200, 300, 300, 300]
    assert was_deleted or any(path.name in message for message in heard.messages)


@pytest.mark.parametrize("pattern", ["inputs/[0-9a-f]*[0-9a-f]", "releases/2011/*/leaf.parquet"])
def test_so_is_one_that_keeps_its_size_and_its_date(toy_home, pattern):
    path, heard = sorted(toy_home.glob(pattern))[0], Heard()
    whole, before = path.read_bytes(), path.stat()
    flip_a_bit(path)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert run(toy_home, toy_home.parent / "downloads", listener=heard).errors == []
    assert path.read_bytes() == whole
    assert any(path.name in message for message in heard.messages)


def test_files_hashed_together_each_get_their_own_hash_under_every_name(tmp_path):
    chance, expected = random.Random(1), {}
    for number, size in enumerate([0, 1, 1, 2**18 - 1, 2**18, 2**18, 2**21]):
        (path := tmp_path / f"{number}").write_bytes(content := chance.randbytes(size))
        (link := tmp_path / f"{number}.link").hardlink_to(path)
        expected |= dict.fromkeys([path, link], hashlib.sha256(content).hexdigest())
    (path := tmp_path / "alone").write_bytes(b"alone")
    expected[path] = hashlib.sha256(b"alone").hexdigest()
    assert files.sha256_of_each([tmp_path, *expected, tmp_path / "absent"]) == expected


def test_a_reader_never_gets_a_damaged_table(toy_home, cli):
    flip_a_bit(path := next(toy_home.glob("releases/2011/*/leaf.parquet")))
    result = cli("query", "SELECT * FROM leaf", "--home", toy_home)
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"{path}: is damaged" in result.stderr


def test_status_check_finds_damage_in_earlier_releases_and_in_the_archive(toy_home, tmp_path, cli):
    old = next(toy_home.glob("releases/2014/*/leaf.parquet"))
    run(toy_home, export(tmp_path, 2014, 1))
    assert cli("status", "--check", "--home", toy_home).exit_code == 0
    archived = toy_home / "inputs" / files.sha256_of(tmp_path / "2014-1.csv")
    for path in (old, archived):
        flip_a_bit(path)
    result = cli("status", "--check", "--home", toy_home)
    assert result.exit_code == 1
    assert all(f"{path} is damaged" in result.stdout for path in (old, archived))


def test_the_disk_may_fill_at_any_write(toy_home, tmp_path, monkeypatch):
    reissue, before = export(tmp_path, 2013, 7), current(toy_home)
    run(shutil.copytree(toy_home, tmp_path / "roomy", symlinks=True), reissue)
    after, write_bytes = current(tmp_path / "roomy"), Path.write_bytes
    for room in count():
        home, writes = shutil.copytree(toy_home, tmp_path / str(room), symlinks=True), count()

        def write(path, content, writes=writes, room=room):
            if next(writes) < room:
                return write_bytes(path, content)
            write_bytes(path, content[: len(content) // 2])
            raise OSError(errno.ENOSPC, "No space left on device", str(path))

        with monkeypatch.context() as full:
            full.setattr(Path, "write_bytes", write)
            full.setattr(Path, "hardlink_to", lambda link, file: write(link, file.read_bytes()))
            try:
                errors = run(home, reissue).errors
            except (OSError, CavaleteError) as error:
                errors = [describe(error)]
        if next(writes) <= room:
            break
        assert "the disk is full" in errors[0]
        assert all(hashes in (before[year], after[year]) for year, hashes in current(home).items())
        assert run(home, reissue).errors == []
        assert current(home) == after
    assert room > 20


@pytest.mark.parametrize(
    "arguments",
    [["run"], ["status"], ["query", "FROM leaf"], ["demo"], ["ui"], ["verify"], ["prune", "--keep", "0"]],
)
def test_a_home_of_a_newer_format_is_refused_untouched(toy_home, cli, arguments):
    (toy_home / "cavalete-home.json").write_text(json.dumps({"format": 99}), encoding="utf-8")
    before = files.hash_folder(toy_home)
    result = cli(*arguments, "--home", toy_home)
    assert result.exit_code == 2
    assert "has format 99" in result.stderr
    assert files.hash_folder(toy_home) == before


def test_losing_both_ledgers_to_damage_unpublishes_nothing(toy_home):
    before = current(toy_home)
    for path in toy_home.glob("inputs/ledger*"):
        flip_a_bit(path)
    with pytest.raises(CavaleteError, match="So is its copy"):
        run(toy_home)
    for path in toy_home.glob("inputs/ledger*"):
        path.unlink()
    run(toy_home)
    assert current(toy_home) == before
