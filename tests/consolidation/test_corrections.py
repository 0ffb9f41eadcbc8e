"""The corrections file, from its text to the corrected cells."""

import pandas as pd
import pytest

from cavalete.consolidation.corrections_file import load_corrections, split_corrections
from cavalete.consolidation.provenance import trace
from cavalete.consolidation.settings import ConsolidationSettings
from cavalete.consolidation.year import consolidate
from cavalete.errors import InputError
from cavalete.indicators.derive import derive
from cavalete.indicators.settings import IndicatorSettings
from tests.conftest import ROOT
from tests.consolidation.parts import COMPANY, PREFEITURA, SAAE, TOWN, part, provider, row, town

HEADER = "year,code,field,value,expected,reason\n"


@pytest.fixture
def split(tmp_path):
    def split(text, header=HEADER, encoding="utf-8"):
        (tmp_path / "fixes.csv").write_text(header + text, encoding=encoding)
        return split_corrections(tmp_path / "fixes.csv", "fixes.csv")

    return split


@pytest.fixture
def corrected(split, tmp_path):
    def corrected(text, *parts, year=2020):
        (tmp_path / "slice").write_bytes(split(text)[year])
        return consolidate(parts, ConsolidationSettings(), load_corrections(tmp_path / "slice"))

    return corrected


def test_a_year_s_slice_depends_on_its_own_corrections_alone(split):
    first = split(
        f"2020,{TOWN},AG006,1234.5,,audit\n2020,{SAAE},FN002,7,6,ofício 3\n2018,{TOWN},AG010,1,,x\n"
    )
    resaved = split(
        f"2018;{TOWN};AG010;2;;x\n\n2020;{SAAE};fn002;7;6;ofício 3\n2020;3100104;AG006;1.234,50;;audit\n",
        "Ano;Código;Campo;Valor;Esperado;Motivo\n",
        "cp1252",
    )
    assert list(first) == [2018, 2020]
    assert first[2020] == resaved[2020]
    assert first[2018] != resaved[2018]


def test_the_example_is_valid_and_an_empty_file_corrects_nothing(split):
    assert 2024 in split_corrections(ROOT / "examples" / "corrections.csv")
    assert split("") == {}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"20,{TOWN},AG010,1,,x", "20 is not a reference year"),
        (f",{TOWN},AG010,1,,x", "has no year"),
        ("2020,31,AG010,1,,x", "31 is not a code"),
        ("2020,,AG010,1,,x", "has no code"),
        (f"2020,{TOWN},AG10,1,,x", "`AG10` is not a field. Did you mean `AG010`"),
        (f"2020,{TOWN},IN049,1,,x", "IN049 is an indicator"),
        (f"2020,{TOWN},GE019,1,,x", "GE019 is text"),
        (f"2020,{TOWN},AG010,many,,x", "`many` is not a number"),
        (f"2020,{TOWN},AG010,,,x", "has no value"),
        (f"2020,{TOWN},AG010,1,,", "has no reason"),
        ("2020,3100104,AG006,2,,x", "as row 2 does"),
    ],
)
def test_an_error_names_the_row(split, line, message):
    with pytest.raises(InputError, match=rf"fixes.csv, row 3.*{message}"):
        split(f"2020,{TOWN},AG006,1,,x\n{line}\n")


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("year,code,field,value,expcted,reason", "Did you mean `expected`"),
        ("year,code,field,value,expected,notes", "no column `reason`"),
        ("year,town,field,value,expected,reason", "no column `code`"),
        ("year,code,field,value,valor,reason", "two columns for `value`"),
    ],
)
def test_a_wrong_header_is_refused(split, header, message):
    with pytest.raises(InputError, match=message):
        split(f"2020,{TOWN},AG006,1,2,x\n", header + "\n")


def test_a_correction_shows_in_the_provenance(corrected):
    text = (
        f"2020,{TOWN},AG006,12,10,audit 7\n2020,{TOWN},AG018,3,,was omitted\n2020,{TOWN},AG010,,8,unfounded\n"
    )
    made = corrected(text, part("consolidado", "c.csv", town(AG006=10, AG010=8, AG002=5)))
    assert row(made)[["AG006", "AG018", "AG010"]].fillna(-1).tolist() == [12, 3, -1]
    traced = trace(made.tables, "municipalities", ["AG002", "AG006", "AG018"]).set_index("field")
    assert traced["corrected"].tolist() == [False, True, True]
    assert traced.loc["AG006", ["file", "row", "old_value", "reason"]].tolist() == ["c.csv", 2, 10, "audit 7"]
    assert pd.isna(traced.loc["AG018", "file"])


def test_a_stale_or_unmatched_correction_changes_nothing_and_is_reported(corrected):
    text = f"2020,{TOWN},AG006,12,11,audit\n2020,{COMPANY},AG006,1,,audit\n"
    made = corrected(text, part("consolidado", "c.csv", town(AG006=10)))
    assert row(made)["AG006"] == 10
    assert made.tables["corrections"]["status"].tolist() == ["stale", "unmatched"]
    found = made.tables["source_findings"]
    assert found["rule"].tolist() == ["stale_correction", "unmatched_correction"]
    assert (found["municipality_code"][0], found["provider_code"][1]) == (TOWN, COMPANY)
    assert "it expects 11, but the data hold 10" in made.notes[0].en
    assert not trace(made.tables, "municipalities", ["AG006"])["corrected"].any()


def test_a_published_indicator_does_not_undo_a_correction(corrected):
    source = part("consolidado", "c.csv", town(AG002=1000, AG006=365, AG010=292, IN051=205, IN055=90))
    made = corrected(f"2020,{TOWN},AG010,328.5,,audit\n", source)
    basis = derive(made.tables["municipalities"], None, "municipality_code", IndicatorSettings()).basis
    assert basis.loc[0, ["IN051", "IN055"]].tolist() == pytest.approx([100, 90])
    assert made.tables["corrections"]["withdrawn_indicators"].tolist() == ["IN051"]


@pytest.mark.parametrize(
    ("expected", "restated", "result", "statuses"),
    [("", 95, 80, ["applied"]), (100, 100, 80, ["applied"]), (100, 95, 95, ["stale"]), (100, 0, 0, [])],
)
def test_a_correction_reaches_next_year_s_restatement(corrected, expected, restated, result, statuses):
    source = part("agregado", "a.csv", provider(COMPANY, "Regional", AG002=110, AG002A=restated), year=2021)
    made = corrected(f"2020,{COMPANY},AG002,80,{expected},audit\n", source, year=2021)
    assert row(made, COMPANY)[["AG002", "AG002A"]].tolist() == [110, result]
    assert made.tables["corrections"]["status"].tolist() == statuses


def test_a_declared_restatement_prevails_over_a_carried_one(corrected):
    source = part("agregado", "a.csv", provider(COMPANY, "Regional", AG002A=95), year=2021)
    made = corrected(f"2020,{COMPANY},AG002,80,,a\n2021,{COMPANY},AG002A,85,,b\n", source, year=2021)
    assert row(made, COMPANY)["AG002A"] == 85


@pytest.mark.parametrize(
    ("text", "town_s"),
    [
        (f"2020,{SAAE},AG006,15,,a\n", 135),
        (f"2020,{SAAE},AG006,15,,a\n2020,{PREFEITURA},AG006,21,,b\n", 136),
        (f"2020,{SAAE},AG006,15,,a\n2020,{TOWN},AG006,7,130,b\n", 7),
        (f"2020,{SAAE},AG006,15,9,stale\n", 130),
        (f"2020,{COMPANY},AG006,1,,regional\n", 130),
    ],
)
def test_a_local_provider_s_correction_reaches_its_town(corrected, text, town_s):
    providers = (
        provider(SAAE, AG006=10),
        provider(PREFEITURA, AG006=20),
        provider(COMPANY, "Regional", AG006=900),
    )
    towns = part("consolidado", "c.csv", town(providers=f"{SAAE};{PREFEITURA};{COMPANY}", AG006=130))
    made = corrected(text, towns, part("agregado", "a.csv", *providers))
    assert row(made)["AG006"] == town_s
    assert trace(made.tables, "municipalities", ["AG006"])["corrected"].tolist() == [town_s != 130]


@pytest.mark.parametrize(("expected", "warned"), [("", True), (700_000, False)])
def test_an_unguarded_correction_a_thousand_times_off_is_doubted(corrected, expected, warned):
    made = corrected(
        f"2020,{TOWN},AG002,720,{expected},audit\n", part("consolidado", "c.csv", town(AG002=700_000))
    )
    assert any("turns 700000 into 720" in str(note) for note in made.notes) == warned
