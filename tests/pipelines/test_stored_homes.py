"""A home that an earlier version stored must open whole, run and verify in this one.

Each archive in `tests/fixtures` is a home of one format, and is never made again. It has two years of three
synthetic providers, a correction, a withdrawn file, an earlier release and a tariff case.
"""

import tarfile
from pathlib import Path

import pytest

from cavalete.pipelines import workers
from cavalete.pipelines.report import Listener
from cavalete.pipelines.verification import Claim, verify
from cavalete.publish.audit.history import EARLIER
from cavalete.store import files, releases
from cavalete.store.home import FORMAT, Home
from cavalete.store.reading import Published, load
from tests.pipelines.toy import run

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture(params=range(1, FORMAT + 1))
def home(request, tmp_path):
    with tarfile.open(FIXTURES / f"home-format-{request.param}.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(tmp_path)
    return tmp_path / "home"


def test_it_is_read_without_being_changed(home, cli, tmp_path):
    before = files.hash_folder(home)
    published = Published(home)
    for year, release in published.releases.items():
        for table, about in release.manifest["tables"].items():
            assert len(published.get(table, year)) == about["rows"]
    assert list(published.releases) == [2021, 2022]
    for arguments, expected in [
        (["status", "--check"], "Every stored file matches its hash"),
        (["inputs"], "withdrawn"),
        (["releases"], "earlier"),
        (["query", "SELECT reason FROM corrections"], "Synthetic audit"),
        (["diff", "2022"], "2022: the corrections changed"),
        (["explain", "economic_losses", "--year", "2022", "--code", "118010"], "Synthetic audit"),
        (["bundle", "2022", "--out", tmp_path / "2022.zip"], "2022.zip"),
    ]:
        result = cli(*arguments, "--home", home)
        assert (result.exit_code, expected in result.stdout) == (0, True), result.output
    assert files.hash_folder(home) == before


def test_a_run_brings_it_up_to_date_keeps_all_that_it_had_and_verifies(home, tmp_path):
    stored = {path: files.hash_folder(path) for path in home.glob("releases/*/*/")}
    assert run(home).errors == []
    assert {path: files.hash_folder(path) for path in stored} == stored
    assert releases.earlier(Home.open(home), 2022)
    assert load(home, "municipalities", 2022).set_index("municipality_code").loc[118010, "AG002"] == 6100
    assert (home / "tariffs" / "passos-2011").is_dir()

    new = releases.current(Home.open(home))[2022]
    (found,) = verify([Claim(Home.open(home), new)], tmp_path / "work", 0, Listener())
    assert (found.verified, found.other_versions, found.not_compared) == (True, [], [])


@pytest.mark.parametrize("version", EARLIER)
def test_an_earlier_versions_bundle_still_verifies(version, cli, monkeypatch):
    """It is that version's release of 2022 from the same files, which no correction since has reached."""
    monkeypatch.setattr(workers, "default_jobs", lambda: 0)
    result = cli("verify", FIXTURES / f"bundle-{version}.zip")
    assert "more hold the same values" in result.stdout, result.stdout
    assert result.exit_code == 0


def test_a_result_corrected_since_is_named_with_the_version_that_reproduces_it(cli, monkeypatch):
    """The savings of this bundle moved in their last digits, which stands here for a correction."""
    monkeypatch.setattr(workers, "default_jobs", lambda: 0)
    for tolerance in ("_RELATIVE_ROUNDING", "_ABSOLUTE_ROUNDING"):
        monkeypatch.setattr(f"cavalete.publish.audit.tables.{tolerance}", 0)
    result = cli("verify", FIXTURES / "bundle-0.1.0.zip")
    assert "with this version, which has corrected some results" in result.stdout, result.stdout
    assert "verify with Cavalete 0.1.0 (commit 4b2abe8)" in result.stdout
    assert "municipalities.parquet" not in result.stdout
    assert result.exit_code == 1
