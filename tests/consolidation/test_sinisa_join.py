"""From SINISA's workbooks to municipalities and providers."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cavalete.consolidation.provenance import trace
from cavalete.consolidation.series_break import series_break
from tests.consolidation.parts import part, provider, row, run
from tests.consolidation.workbooks import COPASA, FIRST_ROW, A, B, C, line, workbook

WATER = workbook("wt", "municipal", *(line(town, GTA0003=100, GTA0005=0, GTA1001=9) for town in (A, B)))
WATER_MONEY = workbook("wf", "municipal", line(A, GFI1001=70, GFI2008=50), line(B, GFI1001=7, GFI2008=5))
SEWER = workbook("st", "municipal", line(A, GTE0003=40, GTE0004=0), line(B, GTE0003="", GTE0004=""))
SEWER_MONEY = workbook("sf", "municipal", line(A, GFI1101=30, GFI2108=20))


def cells(made, code, *fields):
    return row(made, code).reindex(fields).fillna(-1).tolist()


def test_the_workbooks_are_joined_and_a_shared_field_is_traced_to_both():
    made = run(*WATER, *WATER_MONEY, *SEWER, *SEWER_MONEY)
    assert cells(made, A, "AG006", "ES002", "FN002", "FN003", "FN015", "GFI2008") == [9, 40, 70, 30, 70, 50]
    assert cells(made, A, "source", "providers", "service") == ["sinisa", str(COPASA), "Água e Esgoto"]
    assert cells(made, B, "FN003", "FN015", "service") == [-1, 5, "Água"]
    traced = trace(made.tables, "municipalities", ["FN015"], [A])[["file", "row", "column_letter", "header"]]
    assert traced.to_numpy().tolist() == [
        ["wf", FIRST_ROW, "G", "GFI2008"],
        ["sf", FIRST_ROW, "G", "GFI2108"],
    ]
    assert "providers" not in made.tables


@pytest.mark.parametrize(("others", "costs"), [(SEWER, [-1, 5]), (SEWER_MONEY, [70, 5]), ([], [-1, -1])])
def test_water_s_share_never_passes_for_the_whole(others, costs):
    made = run(*WATER, *WATER_MONEY, *others)
    assert cells(made, A, "FN015") + cells(made, B, "FN015") == costs
    assert cells(made, A, "FN002", "GFI2008") == [70, 50]


def test_a_missing_workbook_is_named_with_what_it_unlocks():
    made = run(*WATER, *SEWER, *SEWER_MONEY)
    listed = made.tables["sinisa_workbooks"].set_index(["workbook", "base"])
    assert listed.loc[("water_technical", "municipal"), ["status", "files"]].tolist() == ["present", "wt"]
    assert listed.loc[("water_financial", "municipal"), "status"] == "missing"
    assert "`Água: Gestão Administrativa e Financeira, Base Municipal` is missing" in made.notes[0].en
    assert "would unlock economic losses" in made.notes[0].en


def test_a_revised_workbook_wins_and_the_conflict_is_reported():
    made = run(*WATER, *workbook("revised", "municipal", line(A, GTA1001=11)))
    assert cells(made, A, "AG006", "AG002") == [11, 100]
    assert made.tables["source_findings"]["rule"].tolist() == ["source_conflict"]


def test_rows_by_provider_make_both_grains():
    lines = line(A, GTA1001=1, DFE0001=900), line(A, "SAAE", "Local", GTA1001=2, DFE0001=900)
    made = run(*workbook("wt", "provider", *lines, line(B, GTA1001=4, DFE0001=50)))
    assert cells(made, A, "AG006", "POP_TOT", "acronym") == [3, 900, "SAAE | COPASA"]
    assert cells(made, COPASA, "AG006", "G12A", "municipality_code", "state") == [5, 950, 310620, "MG"]
    assert cells(made, 100 * A + 11, "AG006", "scope") == [2, "Local"]


def test_each_provider_gets_its_own_code_and_says_how():
    who = [(A, "COPASA", "Regional"), (A, "SAAE", "Local"), (B, "SAAE", "Local"), (B, "PM", "Local")]
    who += [
        (C, "NOVA", "Regional"),
        (C, "DAE", "Local"),
        (330455, "COPASA", "Regional"),
        (B, "COPASA", "Regional"),
    ]
    parts = workbook("wt", "provider", *(line(*each, GTA1001=1) for each in who))
    made = run(*parts, sinisa_codes={f"{C}/dae": 100 * C + 12, "MG/TYPO": 31000000})
    assert made.tables["sinisa_providers"][["provider", "provider_code", "match"]].to_numpy().tolist() == [
        [f"{A}/SAAE", 100 * A + 11, "presumed"],
        [f"{B}/PM", 100 * B + 99, "provisional"],
        [f"{B}/SAAE", 100 * B + 98, "provisional"],
        [f"{C}/DAE", 100 * C + 12, "declared"],
        ["MG/COPASA", COPASA, "registered"],
        ["MG/NOVA", 100 * C + 99, "provisional"],
    ]
    assert "names MG/TYPO" in made.notes[-1].en


def test_a_company_s_total_is_net_of_what_moves_between_its_towns():
    source = line(A, GTA0003=5, GTA0005=0, GTA1001=100, GTA1009=0, GTA1211=40, GTA1203=35)
    fed = line(B, GTA0003=5, GTA0005=0, GTA1001=0, GTA1009=30, GTA1211=20, GTA1203=0)
    sewage = line(A, GTE1014=10, GTE1015=6, GTE1013=0), line(B, GTE1014=0, GTE1015=0, GTE1013=6)
    made = run(*workbook("wt", "provider", source, fed), *workbook("st", "municipal", *sewage))
    assert cells(made, COPASA, "AG006", "AG010", "AG018", "AG019", "ES006", "ES015") == [100, 65, 0, 5, 16, 0]
    assert cells(made, A, "AG010", "AG019") == [75, 35]
    traced = trace(made.tables, "providers", ["AG006", "AG010"]).groupby("field")["adjustment"]
    assert traced.agg(["size", "first"]).to_numpy().tolist() == [[2, 0], [4, -30]]


@pytest.mark.parametrize(("shared_billed", "totals"), [(5, [40, 75]), (50, [-1, -1])])
def test_a_shared_town_is_left_out_and_too_much_of_it_empties_the_total(shared_billed, totals):
    shared = (B, "PM | COPASA", "Local | Regional")
    made = run(
        *workbook("wf", "provider", line(A, GFI1001=70, GFI2008=50), line(B, GFI1001=7, GFI2008=5)),
        *workbook(
            "st",
            "municipal",
            line(A, GTE0003=40, GTE1006=95),
            line(*shared, GTE0003=9, GTE1006=shared_billed),
        ),
        *workbook("sf", "municipal", line(A, GFI2108=20), line(*shared, GFI2108=3)),
    )
    assert cells(made, COPASA, "FN002", "ES002", "FN015") == [77, *totals]
    assert cells(made, 100 * B + 11, "ES002", "FN015", "service") == [-1, -1, "Esgoto"]
    listed = made.tables["sinisa_providers"].set_index("provider")["sewer_unassigned_pct"]
    assert listed["MG/COPASA"] == pytest.approx(100 * shared_billed / (95 + shared_billed), abs=0.005)


def test_a_total_is_empty_where_much_of_the_company_is_blank():
    lines = line(A, GTA0003=80, GTA1102=3), line(B, GTA0003=20, GTA1102="")
    assert cells(run(*workbook("wt", "provider", *lines)), COPASA, "AG002", "AG005") == [100, -1]
    assert cells(run(*workbook("wt", "provider", *lines), max_gap_pct=25), COPASA, "AG005") == [3]


def test_a_provider_s_own_table_prevails_over_its_sinisa_total():
    lines = line(A, GTA1001=1), line(B, "SAAE", "Local", GTA1001=2)
    typed = part("agregado", "a.csv", provider(COPASA, "Regional", AG006=8), year=2024)
    made = run(typed, *workbook("wt", "provider", *lines))
    assert cells(made, COPASA, "AG006", "source") == [8, "agregado"]
    assert cells(made, 100 * B + 11, "AG006", "source") == [2, "sinisa"]
    assert trace(made.tables, "providers", ["AG006"])["file"].tolist() == ["wt", "a.csv"]


@settings(max_examples=10)
@given(
    st.dictionaries(
        st.tuples(st.sampled_from([A, B, C]), st.sampled_from([("COPASA", "Regional"), ("SAAE", "Local")])),
        st.tuples(*[st.integers(0, 1000)] * 4),
        min_size=1,
    )
)
def test_both_grains_lose_the_same_water(rows):
    lines = [
        line(town, *who, GTA1001=made, GTA1009=bought, GTA1211=used, GTA1203=sold)
        for (town, who), (made, bought, used, sold) in rows.items()
    ]
    tables = run(*workbook("wt", "provider", *lines)).tables
    lost = sum(made + bought - used - sold for made, bought, used, sold in rows.values())
    for grain in ("providers", "municipalities"):
        assert tables[grain].eval("AG006 + AG018 - AG010").sum() == lost


def test_the_break_compares_money_at_constant_prices_and_keeps_zeros_in_totals():
    snis = pd.DataFrame({"municipality_code": [A, B, C], "AG024": [10, 0, 5], "FN002": [100, 100, None]})
    sinisa = pd.DataFrame({"municipality_code": [A, B], "AG024": [20, 30], "FN002": [110, 330]})
    table = series_break(sinisa, snis, 2024, inflation=1.1).set_index("field")
    shown = ["relation", "formula", "compared", "ratio_median", "ratio_of_totals"]
    assert table.loc["AG024", shown].tolist() == ["redefined", "GTA1207", 1, 2, 5]
    assert table.loc["FN002", shown].tolist() == ["equal", "GFI1001", 2, 2, 2]
    assert table.loc["QD006", ["relation", "municipalities"]].tolist() == ["dropped", 0]
    assert series_break(sinisa, None, 2025, 1)["compared"].sum() == 0
