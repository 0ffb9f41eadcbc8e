"""Sales that the municipal base omits, and SINISA's tables of treatment units, exports and totals."""

import pytest

from cavalete.consolidation.provenance import trace
from cavalete.errors import InputError
from cavalete.sources.parts import InputPart
from cavalete.sources.printing import canonical_csv
from cavalete.sources.sinisa import reading
from cavalete.store.reading import load
from tests.consolidation.parts import row, run
from tests.consolidation.workbooks import FIRST_ROW, A, B, C, line, sheet, workbook

VOLUMES = ["AG006", "AG010", "AG018", "AG019"]
L_S = 31.536  # 1,000 m³ a year


def water(town, acronym="COPASA", produced=0, used=0, imported=0, exported=0):
    volumes = {"GTA1001": produced, "GTA1211": used, "GTA1009": imported, "GTA1203": exported}
    return line(town, acronym, GTA0003=100, GTA0005=0, **volumes)


def annex(*lines):
    return [
        InputPart("annex", "0", part) for part in reading.read({"Dados": sheet(*lines)}, "annex", None).parts
    ]


def unit(town, capacity, produced, working="Sim", serves=""):
    cells = {"GTA2102": working, "GTA2103": serves, "GTA2106": capacity, "GTA2109": produced}
    return line(town, GTA2100=f"ETA {capacity}", **cells)


def wholesale(imported):
    """The wholesaler sells 900 at its plant, and the base drops all of it with the town's own purchase."""
    base = workbook("base", "municipal", water(A, produced=1000, used=60), water(B, produced=5, used=4))
    seller, buyer = water(A, "ATACADO", 1000, exported=900), water(A, used=60, imported=imported)
    return [*base, *workbook("providers", "provider", seller, buyer, water(B, produced=5, used=4))]


def test_a_sale_that_left_the_town_is_recovered_and_traced_to_its_cells():
    made = run(*wholesale(imported=100))
    assert row(made, A)[VOLUMES].tolist() == [1000, 860, 0, 800]
    cells = trace(made.tables, "municipalities", ["AG006", "AG019"], [A])
    assert cells[["field", "file", "row", "adjustment"]].to_numpy().tolist() == [
        ["AG006", "base", FIRST_ROW, 0],
        ["AG019", "providers", FIRST_ROW, -100],
        ["AG019", "providers", FIRST_ROW + 1, -100],
    ]
    assert any("In 1 town(s)" in str(note) for note in made.notes)


def test_a_sale_that_stayed_in_the_town_is_still_left_out():
    made = run(*wholesale(imported=900))
    assert row(made, A)[VOLUMES].tolist() == [1000, 60, 0, 0]
    assert made.tables["recovered_transfers"].empty


def test_another_edition_by_provider_recovers_nothing_and_the_setting_turns_it_off():
    base = workbook("base", "municipal", water(A, produced=1200, used=60))
    assert row(run(*base, *wholesale(100)[1:]), A)["AG019"] == 0
    assert row(run(*wholesale(100), recover_transfers=False), A)["AG019"] == 0


@pytest.mark.parametrize(
    ("units", "status"),
    [
        ([unit(A, 60, 30 * L_S), unit(A, 40, 20 * L_S), unit(A, 500, 0, working="Não")], "ok"),
        ([unit(A, 100, 50 * L_S, working="Não")], "no_working_unit"),
        ([unit(A, 100, 30 * L_S), unit(A, "", 20 * L_S)], "capacity_missing"),
        ([unit(A, 100, 30 * L_S)], "volumes_disagree"),
        ([unit(A, 8640, 50 * L_S)], "implausible"),  # m³/day
    ],
)
def test_units_measure_a_town_only_where_they_account_for_its_production(units, status):
    made = run(*workbook("base", "municipal", water(A, produced=50 * L_S)), *annex(*units))
    (found,) = made.tables["measured_capacity"].to_dict("records")
    assert found["status"] == status
    assert found["capacity_l_s"] == pytest.approx(100 if status == "ok" else float("nan"), nan_ok=True)


def test_a_plant_s_capacity_is_shared_among_the_towns_that_it_serves():
    towns = water(A, produced=80 * L_S, exported=20 * L_S), water(B, imported=20 * L_S), water(C, imported=9)
    units = unit(A, 100, 80 * L_S, serves=f"{A}4 - Vila; {B}3 - Outra"), unit(C, 5, 0)
    found = run(*workbook("base", "municipal", *towns), *annex(*units)).tables["measured_capacity"]
    assert found["status"].tolist() == ["ok", "ok", "imports_unmeasured"]
    assert found["capacity_l_s"][:2].tolist() == pytest.approx([75, 25])


def test_an_export_is_placed_by_its_town_where_the_listed_state_is_wrong():
    listed = {"Sigla": "COPASA", "Município": f"Vila {A}", "UF": "ES", "GTA1201": 10.0 * B, "GTA1202": 7.0}
    made = run(*workbook("base", "municipal", water(A), water(B)), *annex(listed))
    assert made.tables["water_exports"][["state", "to_municipality_code"]].to_numpy().tolist() == [["MG", B]]


def test_the_ministry_s_totals_tell_sudeste_from_sergipe_and_refuse_another_place():
    def total(name, acronym):
        return {"UF/Macrorregião": name, "Sigla": acronym, "GTA1001": 10.0, "GTA1211": 6.0, "GTA1203": 1.0}

    parts = annex(total("Sudeste", "SE"), total("Sergipe", "SE"))
    header, *lines = "".join(canonical_csv([each.part for each in parts])).splitlines()
    assert header.startswith("year,territory,AG002,AG006,AG010")
    assert [each[: each.index(",7") + 2] for each in lines] == ["2024,Sudeste,,10,7", "2024,SE,,10,7"]
    with pytest.raises(InputError, match="`Atlântida` is not a state"):
        annex(total("Atlântida", "AT"))


def test_the_real_wholesaler_s_towns_lose_what_their_own_networks_do(real_home):
    losses = load(real_home, "municipality_basis", 2024).set_index("municipality_code")["IN051"]
    assert losses[[330350, 330360]].tolist() == pytest.approx([307, 221], abs=1)  # Nova Iguaçu, Paracambi


def test_real_units_measure_650_towns_or_more(real_home):
    measured = load(real_home, "measured_capacity", 2024).query("status == 'ok'").set_index("name")
    assert len(measured) >= 650
    assert measured.loc[["Campinas", "Passos"], "gad"].tolist() == pytest.approx([0.60, 0.64], abs=0.01)
