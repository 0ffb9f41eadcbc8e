"""Which file speaks for a provider or municipality."""

import itertools

import pandas as pd
import pytest

from cavalete.consolidation.provenance import trace
from tests.consolidation.parts import (
    COMPANY,
    OTHER_TOWN,
    PREFEITURA,
    SAAE,
    TOWN,
    part,
    provider,
    row,
    run,
    town,
)

LADDER = [
    part("consolidado", "c.csv", town(providers=str(SAAE), AG006=1)),
    part("desagregado", "d.csv", provider(SAAE, AG006=2)),
    part("agregado", "a.csv", provider(SAAE, AG006=3)),
    part("third_party", "t.csv", town(AG006=4)),
]


@pytest.mark.parametrize("best", range(4))
def test_the_best_kind_wins_in_whatever_order_the_files_came(best):
    for parts in itertools.islice(itertools.permutations(LADDER[best:]), 0, None, 5):
        found = row(run(*parts))
        assert (found["AG006"], found["source"]) == (best + 1, LADDER[best].part.kind)
        assert found["partial_coverage"] == (found["source"] == "agregado")


def test_the_order_of_kinds_is_a_setting():
    assert row(run(*LADDER, municipal_sources=["third_party", "consolidado"]))["AG006"] == 4
    assert "municipalities" not in run(LADDER[2], municipal_sources=["consolidado"]).tables


def test_people_served_are_summed_and_residents_are_not():
    found = row(
        run(
            part(
                "desagregado",
                "d.csv",
                provider(COMPANY, "Regional", acronym="CO", AG001=800, POP_TOT=1000, AG006=0.1, IN049=30),
                provider(SAAE, acronym="SAAE", AG001=150, POP_TOT=1000, AG006=0.2, IN049=50, ES001=70),
            )
        )
    )
    assert found[["AG001", "POP_TOT", "AG006", "ES001"]].tolist() == [950, 1000, 0.3, 70]
    assert pd.isna(found["IN049"])
    assert (found["providers"], found["acronym"]) == (f"{SAAE};{COMPANY}", "SAAE | CO")


def test_one_provider_s_indicator_is_the_town_s_only_if_no_other_has_a_part_in_it():
    water = provider(COMPANY, "Regional", AG006=9, FN002=990, FN005=990, IN049=30)
    sewer = provider(PREFEITURA, FN003=10, FN005=10, IN041=100)
    found = row(run(part("desagregado", "d.csv", water, sewer)))
    assert found["IN049"] == 30
    assert pd.isna(found["IN041"])


def test_a_field_that_no_provider_gives_is_not_summed_to_zero():
    rows = provider(SAAE, AG006=1, AG018=None), provider(PREFEITURA, AG006=2, AG018=None)
    assert pd.isna(row(run(part("agregado", "a.csv", *rows)))["AG018"])


@pytest.mark.parametrize("scope", ["Regional", "Microrregional", None])
def test_a_regional_company_is_never_its_seat(scope):
    made = run(part("agregado", "a.csv", provider(COMPANY, scope, AG006=9)))
    assert row(made, COMPANY)["AG006"] == 9
    assert "municipalities" not in made.tables


@pytest.mark.parametrize(
    ("providers", "fill", "filled"),
    [
        (f"{SAAE}", True, True),
        (f"{SAAE}", False, False),
        (f"{SAAE};{COMPANY}", True, False),
        (None, True, False),
    ],
)
def test_a_lower_source_fills_only_where_the_providers_are_the_same(providers, fill, filled):
    made = run(
        part("consolidado", "c.csv", town(providers=providers, AG002=10, AG006=None)),
        part("agregado", "a.csv", provider(SAAE, AG002=11, AG006=5)),
        fill_empty_cells=fill,
    )
    assert (row(made)["AG002"], row(made)["AG006"] == 5) == (10, filled)
    files = trace(made.tables, "municipalities", ["AG002", "AG006"])["file"]
    assert files.tolist() == ["c.csv", "a.csv" if filled else "c.csv"]


def test_the_later_file_wins_a_cell_and_the_conflict_is_reported():
    earlier = part("agregado", "old.csv", provider(SAAE, AG002=10, AG006=5, AG010=3, GE019="Sede"))
    later = part("agregado", "new.csv", provider(SAAE, AG002=12, AG006=None, AG010=3, GE019="Ambos"))
    made = run(earlier, later)
    assert row(made, SAAE)[["AG002", "AG006", "AG010", "GE019"]].tolist() == [12, 5, 3, "Ambos"]
    found = made.tables["source_findings"].set_index("field")
    assert sorted(found.index) == ["AG002", "GE019"]
    reported = found.loc["AG002", ["rule", "provider_code", "value", "other_value", "file", "other_file"]]
    assert reported.tolist() == ["source_conflict", SAAE, 12, 10, "new.csv", "old.csv"]
    assert found.loc["GE019", "detail"] == "Ambos ≠ Sede"
    assert "new.csv wins" in made.notes[0].en
    assert made.tables["input_files"]["precedence"].tolist() == [1, 2]
    assert row(run(earlier, later, conflict_winner="earlier"), SAAE)["AG002"] == 10


def test_identical_rows_collapse_and_differing_ones_are_set_aside():
    rows = town(AG006=1), town(OTHER_TOWN, AG006=2), town(AG006=1), town(OTHER_TOWN, AG006=3)
    made = run(part("third_party", "t.csv", *rows))
    assert made.tables["municipalities"][["municipality_code", "AG006"]].to_numpy().tolist() == [[TOWN, 1]]
    found = made.tables["source_findings"]
    assert found[["rule", "municipality_code", "row"]].to_numpy().tolist() == [
        ["duplicate_rows", OTHER_TOWN, 3],
        ["duplicate_rows", OTHER_TOWN, 5],
    ]
    for policy, kept in (("keep_first", 2), ("keep_last", 3)):
        made = run(part("third_party", "t.csv", *rows), differing_duplicates=policy)
        assert row(made, OTHER_TOWN)["AG006"] == kept


def test_a_town_summed_without_a_provider_that_was_set_aside_is_partial():
    rows = provider(SAAE, AG006=1), provider(COMPANY, AG006=20), provider(COMPANY, AG006=30)
    found = row(run(part("desagregado", "d.csv", *rows)))
    assert (found["AG006"], found["partial_coverage"]) == (1, True)


def test_a_year_whose_rows_were_all_set_aside_has_no_table():
    made = run(part("agregado", "a.csv", provider(SAAE, AG006=1), provider(SAAE, AG006=2)))
    assert not {"providers", "municipalities"} & set(made.tables)
    assert "set aside" in made.notes[0].en


def test_a_checksum_mismatch_is_a_warning_and_a_finding():
    totals = {"checksums": [{"field": "AG006", "sum": 1.0, "total": 7.0}], "checksums_compared": 3}
    made = run(part("agregado", "a.csv", provider(SAAE, AG006=1), **totals))
    assert made.notes[0].en.startswith("WARNING: in a.csv")
    assert made.tables["input_files"]["checksum"].tolist() == ["mismatch"]
    assert made.tables["source_findings"][["value", "other_value"]].to_numpy().tolist() == [[1, 7]]
