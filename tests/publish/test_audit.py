"""No alteration of a release's files passes, whatever versions its manifest claims."""

import io
import json
import re
import shutil
import zipfile
from dataclasses import replace
from fnmatch import fnmatchcase
from itertools import count

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cavalete.catalogue.publish_settings import PublishSettings
from cavalete.catalogue.tables import tables
from cavalete.documents.text import Text
from cavalete.publish.audit.earlier import Correction, EarlierVersion
from cavalete.publish.audit.history import EARLIER
from cavalete.publish.audit.release import compare
from cavalete.publish.release_files import write_release_files
from cavalete.store import files, releases
from cavalete.store.home import Home
from cavalete.store.parquet import from_parquet, to_parquet
from cavalete.store.releases import MANIFEST, Release

TABLES = ("fator_x", "ranking", "dea_scores", "corrections")
FORMATS = PublishSettings(workbook_tables=TABLES[:2], workbook_languages=("pt",), brazilian_csv=True)
WORKBOOK = "cavalete-2022.pt.xlsx"
OTHER_CODE, OLD = {"code": {"release": "other"}}, {"cavalete": "0.0.1"}
CLAIMS = st.sampled_from([{}, OTHER_CODE, {"libraries": {}}, {"cavalete": "9.9"}, {"cavalete": "0.1.0"}, OLD])


class Workshop:
    """Makes releases of a few of the demo's tables, in every format, as their publisher or a forger would."""

    def __init__(self, source, root):
        self.folders = (root / str(number) for number in count())
        self.frames = {
            name: from_parquet((source.folder / f"{name}.parquet").read_bytes()) for name in TABLES
        }
        self.frames["ranking"].loc[0, "name"] = " =1+1 _x0041_ \a<&>"  # text that each format escapes
        self.manifest = source.manifest | {"cavalete": "1.0"}
        self.manifest["settings"] = self.manifest["settings"] | {"publish": FORMATS.model_dump(mode="json")}
        self.honest = self.publish()

    def publish(self, frames=None, **claims):
        folder, frames = next(self.folders), frames or self.frames
        folder.mkdir()
        for name, frame in frames.items():
            (folder / f"{name}.parquet").write_bytes(to_parquet(frame))
        listed = {name: {"rows": len(frame), "stage": "any"} for name, frame in frames.items()}
        manifest = self.manifest | {"tables": listed} | claims
        write_release_files(folder, manifest, FORMATS)
        return self.seal(folder, manifest)

    def alter(self, contents, of=None, **claims):
        """A copy with other contents for some files, or without those given as None."""
        of = of or self.honest
        folder = shutil.copytree(of.folder, next(self.folders), ignore=shutil.ignore_patterns(MANIFEST))
        for name, content in contents.items():
            (folder / name).unlink() if content is None else (folder / name).write_bytes(content)
        return self.seal(folder, of.manifest | claims)

    def seal(self, folder, manifest):
        content = json.dumps(manifest | {"outputs": files.hash_folder(folder)}).encode()
        (folder / MANIFEST).write_bytes(content)
        return Release(2022, files.sha256(content)[:12], folder)

    def read(self, name):
        return (self.honest.folder / name).read_bytes()

    def workbook(self, part, pattern, replacement, nth=0):
        """The honest workbook with one match replaced in one of its parts, below a sheet's header."""
        result = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(self.read(WORKBOOK))) as old, zipfile.ZipFile(result, "w") as new:
            for name in old.namelist():
                content = old.read(name)
                if name.endswith(part):
                    found = list(re.compile(pattern).finditer(content, content.find(b'<row r="5"')))
                    match = found[nth % len(found)]
                    content = content[: match.start()] + match.expand(replacement) + content[match.end() :]
                new.writestr(name, content)
        return {WORKBOOK: result.getvalue()}

    def audit(self, release):
        return compare(release, self.honest)


@pytest.fixture(scope="module")
def shop(demo_home, tmp_path_factory):
    """Its version 0.0.1 lacked a table and a column, and had a wrong Fator X."""
    shop = Workshop(releases.current(Home.open(demo_home))[2022], tmp_path_factory.mktemp("audit"))
    sign, later = Text.given("a sign was wrong"), Text.given("only from 2023 on")
    old = EarlierVersion("0.0.1", "abc", (Correction(sign, "fator_x.x_*"), Correction(later, "*.*", 2023)))
    columns = {name: " ".join(set(frame) - {"acronym"}) for name, frame in shop.frames.items()}
    del columns["corrections"]
    vars(old)["_facts"] = {"columns": columns, "words": {}}
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(EARLIER, "0.0.1", old)
        yield shop


def lines(texts):
    return "\n".join(map(str, texts))


@given(CLAIMS)
def test_an_honest_release_verifies_whatever_version_made_it_and_every_file_is_accounted_for(shop, claims):
    release = shop.publish(**claims)
    found = shop.audit(release)
    assert found.verified, found
    assert sorted(found.identical + found.same_values) == sorted(release.manifest["outputs"])
    assert (WORKBOOK in lines(found.not_compared)) == (WORKBOOK not in found.identical)


@given(st.data(), CLAIMS)
def test_no_digit_of_a_csv_file_can_be_changed(shop, data, claims):
    name = data.draw(st.sampled_from([name for name in shop.honest.manifest["outputs"] if ".csv" in name]))
    content = bytearray(shop.read(name))
    content[data.draw(st.sampled_from([found.start() for found in re.finditer(rb"\d", content)]))] ^= 1
    found = shop.audit(shop.alter({name: bytes(content)}, **claims))
    assert f"{name} comes out different" in lines(found.problems)


@settings(max_examples=30)
@given(st.data(), CLAIMS)
def test_no_cell_can_be_changed_even_in_all_formats_at_once(shop, data, claims):
    name = data.draw(st.sampled_from(TABLES))
    frame = shop.frames[name].copy()
    column = data.draw(st.sampled_from([column for column in frame if frame[column].notna().any()]))
    row = data.draw(st.sampled_from(list(frame.index[frame[column].notna()])))
    value = frame.loc[row, column]
    if pd.api.types.is_bool_dtype(frame[column]):
        frame.loc[row, column] = not value
    elif isinstance(value, float):
        frame.loc[row, column] = data.draw(st.sampled_from([None, value + max(abs(value), 1) * 1e-10]))
    else:
        frame.loc[row, column] = value + ("." if isinstance(value, str) else 1)
    found = shop.audit(shop.publish(shop.frames | {name: frame}, **claims))
    assert not found.verified
    assert f"{name}.parquet comes out different" in lines([*found.problems, *found.corrected])


@settings(max_examples=30)
@given(
    st.sampled_from(
        [
            (rb'(<c s="\d+"><v>)([^<]+)', rb"\g<1>77.5"),
            (rb'<c s="\d+"><v>[^<]+</v></c>', rb"<c/>"),
            (rb'(<c s="\d+">)(<v>)', rb"\1<f>1+1</f>\2"),
            (rb'(t="s"><v>)\d+', rb"\g<1>0"),
            (rb'<row r="\d+"><c s=.*?</row>', rb""),
            (rb"(<c/>|</v></c>)</row>", rb"\1<c><v>1</v></c></row>"),
        ]
    ),
    st.sampled_from(["sheet2.xml", "sheet3.xml"]),
    st.integers(0, 10**6),
    CLAIMS,
)
def test_no_cell_of_a_workbook_can_be_changed(shop, edit, sheet, nth, claims):
    found = shop.audit(shop.alter(shop.workbook(sheet, *edit, nth), **claims))
    assert f"{WORKBOOK} comes out different" in lines(found.problems)


@pytest.mark.parametrize("claims", [{}, OLD])
def test_no_text_of_a_workbook_can_be_changed_in_its_list(shop, claims):
    name = shop.frames["ranking"]["name"][1]
    edit = shop.workbook("Strings.xml", f">{re.escape(name)}<".encode(), b">Outra<")
    assert f"{WORKBOOK} comes out different" in lines(shop.audit(shop.alter(edit, **claims)).problems)


@given(st.data(), CLAIMS.filter(lambda claims: claims != OLD))
def test_no_file_can_be_left_out(shop, data, claims):
    names = data.draw(st.sets(st.sampled_from(sorted(shop.honest.manifest["outputs"])), min_size=1))
    found = shop.audit(shop.alter(dict.fromkeys(names), **claims))
    assert not found.verified
    assert all(f"it lacks {name}" in lines([*found.problems, *found.corrected]) for name in names)


@given(
    st.sampled_from(["final.csv", "x.parquet", "csv-br/x.csv", "note.txt", "cavalete-2022.en.xlsx"]), CLAIMS
)
def test_no_file_can_be_added(shop, name, claims):
    found = shop.audit(shop.alter({name: shop.read("fator_x.parquet")}, **claims))
    assert f"{name} does not come out of its inputs" in lines(found.problems)


@pytest.mark.parametrize("name", ["fator_x.parquet", WORKBOOK])
def test_a_file_that_cannot_be_read_is_a_problem_and_no_correction(shop, name):
    assert name in lines(shop.audit(shop.alter({name: b"PAR1"}, **OLD)).problems)


def test_last_digits_may_differ_only_under_other_versions_and_are_named(shop):
    table = shop.frames["fator_x"]
    frames = shop.frames | {"fator_x": table.assign(dea_score=table["dea_score"] * (1 + 1e-15))}
    assert not shop.audit(shop.publish(frames)).verified
    found = shop.audit(shop.publish(frames, **OTHER_CODE))
    assert found.verified
    assert "eleventh in fator_x (dea_score)" in lines(found.not_compared)


def test_what_is_not_a_table_is_named_when_it_cannot_be_compared(shop):
    changed = {"datapackage.json": b"{}"} | shop.workbook("sharedStrings.xml", rb"Cavalete", rb"Outro")
    found = shop.audit(shop.alter(changed, notes={"any": ["more"]}, **OTHER_CODE))
    assert found.verified
    assert all(name in lines(found.not_compared) for name in ("datapackage.json", WORKBOOK, "`notes`"))
    assert len(shop.audit(shop.alter(changed, notes={"any": ["more"]})).problems) == 3


@pytest.mark.parametrize(
    "part",
    [
        {"synthetic": False},
        {"year": 2021},
        {"approved_by": "the regulator"},
        {"headline": {"canonical": {"municipalities": 1}}},
        {"tables": {name: {"rows": 1} for name in TABLES}},
        {"tables": {}},
    ],
    ids=str,
)
def test_other_versions_do_not_excuse_another_manifest(shop, part):
    found = shop.audit(shop.alter({}, **OTHER_CODE, **part))
    assert lines(found.problems) == f"the `{next(iter(part))}` of its manifest comes out different"


def test_only_a_version_that_did_not_have_a_table_or_column_may_lack_it(shop):
    frames = {name: shop.frames[name].drop(columns="acronym", errors="ignore") for name in TABLES[:3]}
    found = shop.audit(shop.publish(frames, **OLD))
    assert found.verified
    assert found.added_since["corrections"] == []
    assert found.added_since["fator_x"] == ["acronym"]
    for claims in (OTHER_CODE, {"cavalete": "0.0.2"}):
        problems = lines(shop.audit(shop.publish(frames, **claims)).problems)
        assert "it lacks corrections.csv" in problems
        assert "it lacks the columns acronym" in problems
    frames["dea_scores"] = frames["dea_scores"].drop(columns="score")
    assert "it lacks the columns score" in lines(shop.audit(shop.publish(frames, **OLD)).problems)


def test_a_correction_explains_a_difference_and_does_not_excuse_it(shop):
    frames = shop.frames | {"fator_x": shop.frames["fator_x"].assign(x_o_pct=1.0)}
    old = shop.publish(frames, **OLD)
    found = shop.audit(old)
    assert (found.verified, found.problems, lines(found.reasons)) == (False, [], "a sign was wrong")
    assert not {"fator_x.csv", WORKBOOK} & {*found.identical, *found.same_values}
    # Whatever was corrected, a release's formats must agree with each other.
    edited = (old.folder / "fator_x.csv").read_bytes().replace(b",1,", b",2,")
    assert "fator_x.csv" in lines(shop.audit(shop.alter({"fator_x.csv": edited}, of=old)).problems)
    assert shop.audit(shop.publish(frames, **OTHER_CODE)).corrected == []
    # Nor does it explain another column, a lost row, or a year that it did not touch.
    for other in (frames["fator_x"].assign(dea_score=0.5), frames["fator_x"][1:]):
        found = shop.audit(shop.publish(frames | {"fator_x": other}, **OLD))
        assert (len(found.problems), found.corrected) == (1, [])


def test_rows_and_wording_may_differ_only_as_a_version_declares(shop, monkeypatch):
    scores = shop.frames["dea_scores"]
    release = shop.publish(shop.frames | {"dea_scores": scores[1:].assign(provider_name="A name")}, **OLD)
    assert not shop.audit(release).verified
    old = EARLIER["0.0.1"]
    new_row = {"dea_scores": ("acronym", (scores["acronym"][0],))}
    declared = replace(old, added_rows=new_row, reworded={"dea_scores": ("provider_name",)})
    vars(declared)["_facts"] = old._facts
    monkeypatch.setitem(EARLIER, "0.0.1", declared)
    found = shop.audit(release)
    assert found.verified
    assert "dea_scores.provider_name" in lines(found.not_compared)


def test_a_workbook_may_word_a_code_as_its_version_did(shop, monkeypatch):
    code = shop.frames["fator_x"]["status"][0]
    (status,) = (column for column in tables()["fator_x"].columns if column.name == "status")
    edit = shop.workbook("Strings.xml", f">{re.escape(status.values[code].pt)}<".encode(), b">Outrora<")
    release = shop.alter(edit, **OLD)
    assert not shop.audit(release).verified
    monkeypatch.setitem(EARLIER["0.0.1"]._facts["words"], code, ["Outrora"])
    assert shop.audit(release).verified


@pytest.mark.parametrize("version", EARLIER.values(), ids=lambda version: version.number)
def test_an_earlier_version_is_described_by_columns_that_it_had(version):
    had = [
        f"{name}.{each}" for name, columns in version._facts["columns"].items() for each in columns.split()
    ]
    named = [pattern for correction in version.corrections for pattern in correction.parts.split()]
    named += [f"{name}.{column}" for name, columns in version.reworded.items() for column in columns]
    named += [f"{name}.{column}" for name, (column, _) in version.added_rows.items()]
    assert [pattern for pattern in named if not any(fnmatchcase(each, pattern) for each in had)] == []
