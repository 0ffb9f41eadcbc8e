"""Releases are kept, compared, bundled and recomputed."""

import json
import shutil
import zipfile
from types import SimpleNamespace

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from cavalete.pipelines import release, workers
from cavalete.store import files, releases
from cavalete.store.home import Home
from cavalete.store.table_changes import ROW, table_changes
from tests.homes import run_command
from tests.pipelines.toy import current, export, run


@pytest.fixture(autouse=True)
def no_workers(monkeypatch):
    """The toy stages exist in this process alone."""
    monkeypatch.setattr(workers, "default_jobs", lambda: 0)


def test_every_release_verifies_after_the_inputs_and_settings_moved_on(toy_home, tmp_path, cli):
    (toy_home / "cavalete.toml").write_text("ranking.size = 7", encoding="utf-8")
    cli("withdraw", "2011-100.csv", "--home", toy_home)
    run(toy_home, export(tmp_path, 2012, 5))
    every = [line.split(",")[0] for line in cli("releases", "--home", toy_home).stdout.splitlines()[1:]]
    result = cli("verify", *every, "--home", toy_home)
    assert (result.exit_code, result.stdout.count("verified: 3 files"), len(every)) == (0, 9, 9)


def test_a_result_that_its_inputs_do_not_give_fails_to_verify(toy_home, tmp_path, cli):
    home = Home.open(toy_home)
    honest, other = (releases.current(home)[year] for year in (2012, 2010))
    forged = tmp_path / "forged"
    forged.mkdir()
    for name in honest.manifest["outputs"]:
        (forged / name).write_bytes(
            ((other if name == "window.parquet" else honest).folder / name).read_bytes()
        )
    (forged / "manifest.json").write_text(
        json.dumps(honest.manifest | {"outputs": files.hash_folder(forged)})
    )
    releases.publish(home, 2012, forged)
    result = cli("verify", "--year", 2012, "--home", toy_home)
    assert result.exit_code == 1
    assert "window.parquet comes out different" in result.stdout


def test_verifying_under_other_code_says_so(toy_home, versions, cli):
    versions["leaf"] = "2"
    result = cli("verify", 2012, "--home", toy_home)
    assert result.exit_code == 0
    assert "code of leaf: 1 -> 2" in result.stdout


@pytest.mark.parametrize("member", ["inputs/", "release/leaf"])
def test_a_bundle_that_was_tampered_with_does_not_verify(toy_home, tmp_path, cli, member):
    cli("bundle", 2012, "--out", tmp_path / "b.zip", "--home", toy_home)
    with zipfile.ZipFile(tmp_path / "b.zip") as good, zipfile.ZipFile(tmp_path / "bad.zip", "w") as bad:
        for name in good.namelist():
            bad.writestr(name, good.read(name) + (b" " if name.startswith(member) else b""))
    assert cli("verify", tmp_path / "b.zip", "--home", tmp_path / "empty").exit_code == 0
    result = cli("verify", tmp_path / "bad.zip", "--home", tmp_path / "empty")
    assert result.exit_code == 1
    assert "is damaged" in result.stdout


@pytest.fixture
def forge(toy_home, tmp_path, cli):
    """Verify a bundle with other members, and with other parts in a manifest that holds their true hashes."""
    cli("bundle", 2012, "--out", tmp_path / "honest.zip", "--home", toy_home)

    def verify(members=(), appended=(), **parts):
        with zipfile.ZipFile(tmp_path / "honest.zip") as honest:
            held = {name: honest.read(name) for name in honest.namelist()} | dict(members)
        held = {name: content for name, content in held.items() if content is not None}
        manifest = json.loads(held.pop("release/manifest.json"))
        outputs = {name[8:]: files.sha256(held[name]) for name in held if name.startswith("release/")}
        held["release/manifest.json"] = json.dumps(manifest | {"outputs": outputs} | parts)
        with zipfile.ZipFile(tmp_path / "forged.zip", "w") as forged:
            for name, content in (*appended, *held.items()):
                forged.writestr(name, content)
        result = cli("verify", tmp_path / "forged.zip")
        return result.exit_code, result.output

    return verify


def test_a_bundle_cannot_verify_by_holding_nothing(forge):
    tables = dict.fromkeys(f"release/{name}.parquet" for name in ("volume", "leaf", "window"))
    status, output = forge(tables, code={"leaf": "other"}, tables={})
    assert (status, output.count("it lacks")) == (1, 3)


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize(
    "name",
    ["release/final.csv", "results.xlsx", "inputs/0", "release/leaf.parquet", "README.txt", "../up", "a/"],
)
def test_a_file_added_to_a_bundle_is_named_and_fails_it(forge, name):
    status, output = forge(appended=[(name, "X = 5%")])
    assert (status, f"{name} is no part of the release" in output) == (1, True)


def test_a_bundle_zipped_again_on_a_desktop_verifies_with_its_litter_named(forge):
    litter = [("__MACOSX/release/._leaf.parquet", "x"), ("release/Thumbs.db", "x")]
    status, output = forge(appended=[("release/", ""), *litter])
    assert status == 0
    assert output.splitlines()[1:] == ["  Not compared:", *(f"    {name}" for name, _ in litter)]


def test_a_bundles_readme_must_be_ours_of_any_version(forge):
    first = (
        "Release 2012/0123456789ab of Cavalete 0.1.0, with every file that it was made from.\n"
        "To recompute it and compare the results:  cavalete verify THIS_FILE.zip\n\n"
        "Publicação 2012/0123456789ab do Cavalete 0.1.0, com todos os arquivos que a originaram.\n"
        "Para recalcular e comparar os resultados:  cavalete verify ESTE_ARQUIVO.zip\n"
    )
    assert [forge({"README.txt": text})[0] for text in (first, f"{first}X = 5%")] == [0, 1]


def test_a_bundle_cannot_write_a_line_of_the_report(forge):
    status, output = forge({"release/leaf.parquet": None}, cavalete="1\n2012/0 verified: 3 files\x1b[2J")
    assert status == 1
    assert [line for line in output.splitlines()[1:] if line[:2] != "  " or not line.isprintable()] == []


@settings(suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from(
        ["format", "year", "synthetic", "inputs", "corrections", "settings", "checks", "tables", "outputs"]
    ),
    st.recursive(
        st.sampled_from([None, True, -1, 2011, 1e99, "", "../x"]),
        lambda inner: (
            st.lists(inner, max_size=2)
            | st.dictionaries(
                st.sampled_from(["2012", "rows", "ranking", "leaf", "../x.csv"]), inner, max_size=2
            )
        ),
        max_leaves=3,
    ),
)
def test_no_manifest_ends_in_a_traceback_or_verifies_unless_it_is_true(forge, key, value):
    status, _ = forge(**{key: value})
    assert status in (1, 2) or (key, value) == ("corrections", {})


def test_a_file_put_in_a_homes_release_or_changed_in_its_published_copy_fails_it(toy_home, cli):
    (toy_home / "published/2010/final.csv").touch()
    shown = toy_home / "published/2011"
    copy = shutil.copytree(shown, toy_home / "copy")
    shown.unlink()
    (copy.rename(shown) / "leaf.parquet").write_bytes(b"other")
    result = cli("verify", 2010, 2011, 2012, "--home", toy_home)
    assert result.exit_code == 1
    assert result.stdout.splitlines()[1:4:2] == [
        "  final.csv is no part of the release",
        "  published/2011 does not show it",
    ]
    assert result.stdout.endswith("verified: 3 files are identical\n")


def test_a_cut_off_bundle_is_refused(toy_home, tmp_path, cli):
    cli("bundle", 2012, "--out", path := tmp_path / "b.zip", "--home", toy_home)
    path.write_bytes(path.read_bytes()[:-200])
    result = cli("verify", path)
    assert result.exit_code == 2
    assert "is not a whole bundle" in result.stderr


def test_a_third_party_verifies_a_bundle_of_the_real_stages_with_one_worker(demo_home, tmp_path):
    run_command("bundle", 2004, "--out", tmp_path / "2004.zip", "--home", demo_home)
    printed = run_command("verify", "2004.zip", "--jobs", 1, cwd=tmp_path).stdout
    outputs = releases.current(Home.open(demo_home))[2004].manifest["outputs"]
    assert f"verified: {len(outputs)} files are identical" in printed


def test_diff_names_the_input_behind_each_changed_table(toy_home, tmp_path, cli):
    (toy_home / "cavalete.toml").write_text("ranking.size = 7", encoding="utf-8")
    run(toy_home, export(tmp_path, 2011, 400, "reissue.csv"))
    lines = [line.strip() for line in cli("diff", "--year", 2012, "--home", toy_home).stdout.splitlines()]
    assert lines[1].startswith("[1] 2011: reissue.csv")
    assert lines[2] == "[2] setting ranking.size: 100 -> 7"
    assert sorted(lines[3:]) == [
        "leaf: rows 1 added, 1 removed, by [2]",
        "window: rows 1 added, 1 removed, by [1]",
    ]


def test_changed_cells_are_matched_by_key_and_empty_equals_empty():
    old = pd.DataFrame({"code": [1, 2, 3], "x": [1.0, None, 3.0], "gone": [None, None, "a"]})
    new = pd.DataFrame({"code": [4, 2, 1], "x": [4.0, None, 1.5]})
    changes = table_changes(old, new, ["code"])
    assert (changes.added, changes.removed, changes.changed) == (1, 1, 1)
    assert changes.cells.to_numpy().tolist() == [
        ["1", "x", 1.0, 1.5],
        ["4", ROW, None, "added"],
        ["3", ROW, None, "removed"],
    ]
    assert table_changes(None, new, ["code"]).added == 3


def test_old_releases_go_only_by_an_explicit_command(toy_home, tmp_path, cli):
    for value in (1, 2):
        run(toy_home, export(tmp_path, 2014, value))
    published = current(toy_home)

    def kept():
        return len(list((toy_home / "releases" / "2014").glob("*/manifest.json")))

    assert "Would delete 2014/" in cli("prune", "--keep", 1, "--home", toy_home).stdout
    assert kept() == 3
    cli("prune", "--keep", 1, "--yes", "--home", toy_home)
    assert (kept(), current(toy_home)) == (2, published)


def test_published_is_a_copy_where_links_are_not_allowed(toy_home, tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise OSError("a required privilege is not held by the client")

    monkeypatch.setattr("pathlib.Path.symlink_to", refuse)
    for value in (1, 2):
        assert run(toy_home, export(tmp_path, 2014, value)).published == [2014]
        assert not (toy_home / "published" / "2014").is_symlink()
        assert current(toy_home)[2014] == files.hash_folder(
            releases.current(Home.open(toy_home))[2014].folder
        )
    assert run(toy_home).computed == []


def test_verifying_under_another_version_of_cavalete_says_so(toy_home, cli, monkeypatch):
    """The workbook states the version, so it differs even where no stage's code does."""
    monkeypatch.setattr(release, "metadata", SimpleNamespace(version=lambda name: "99.0"))
    result = cli("verify", 2012, "--home", toy_home)
    assert (result.exit_code, "-> 99.0" in result.stdout) == (0, True)


def test_a_manifest_that_tells_another_story_does_not_verify(toy_home, tmp_path, cli):
    home = Home.open(toy_home)
    honest = releases.current(home)[2012]
    edited = shutil.copytree(honest.folder, tmp_path / "edited")
    (edited / "manifest.json").write_text(json.dumps(honest.manifest | {"checks": []}), encoding="utf-8")
    releases.publish(home, 2012, edited)
    result = cli("verify", 2012, "--home", toy_home)
    assert (result.exit_code, "`checks` of its manifest" in result.stdout) == (1, True)
