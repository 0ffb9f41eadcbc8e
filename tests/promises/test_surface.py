"""All that a release offered keeps working: a later version may only add to it.

Each `.txt` file here was written by `surface.py`, run on the release that names it. Never edit one.
"""

from pathlib import Path

import pytest

from tests.promises import surface

SNAPSHOTS = sorted(Path(__file__).parent.glob("*.txt"))


def broken(promised, offered):
    """What is gone, and what a user of something that was promised must now give."""
    demands = {fact for fact in promised | offered if " requires " in fact}
    new = {fact for fact in demands - promised if fact.partition(" requires ")[0] in promised}
    return sorted(f"gone: {fact}" for fact in promised - offered - demands) + sorted(f"new: {x}" for x in new)


def check(part, *arguments):
    offered, prefix = set(part(*arguments)), f"{part.__name__}: "
    assert SNAPSHOTS
    for snapshot in SNAPSHOTS:
        lines = snapshot.read_text(encoding="utf-8").splitlines()
        promised = {line.removeprefix(prefix) for line in lines if line.startswith(prefix)}
        assert promised
        assert not (faults := broken(promised, offered)), "\n".join([f"Since {snapshot.stem}:", *faults])


@pytest.mark.parametrize("part", surface.PARTS)
def test_the_surface_has_only_grown(part):
    check(part)


def test_a_run_of_the_real_files_publishes_all_that_it_did(real_home):
    check(surface.results, real_home)


@pytest.mark.parametrize(
    ("offered", "faults"),
    [
        ({"run", "run --year", "run requires FILE", "run --lang", "note", "note requires --out"}, []),
        ({"run", "run --year"}, []),
        ({"run", "run requires FILE"}, ["gone: run --year"]),
        ({"run", "run --year", "run requires --year"}, ["new: run requires --year"]),
    ],
)
def test_adding_is_allowed_but_removing_and_demanding_are_not(offered, faults):
    assert broken({"run", "run --year", "run requires FILE"}, offered) == faults
