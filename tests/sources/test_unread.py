"""Nothing that holds data is dropped without a word, and tables of other shapes are read."""

import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cavalete.errors import InputError, NothingUsableError, UnknownTownsError
from cavalete.sources import extent
from cavalete.sources.towns import Towns
from tests.sources.samples import HEADER, ROWS, as_csv, as_xlsx, as_zip, assert_holds_the_sample, frame, read

SNIS, SINISA = "cod_mun;ano;AG006", "cod_IBGE;ano;GTA1001"
BOTH = pytest.mark.parametrize("header", [SNIS, SINISA])
TOWNS = Towns([(310010, "São João d'Aço"), (310020, "Conceição"), (350010, "Conceição")])


def volumes(reading):
    return frame(reading).set_index("municipality_code")["AG006"].to_dict()


def said(reading):
    return " ".join(map(str, reading.warnings))


@BOTH
@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("{};\n310010;2024;1,5;x\n310020;2024;2;\n", "have no header: D"),
        ("310030;2024;9\n{}\n310010;2024;1,5\n310020;2024;2\n", "rows of numbers above the header: 1"),
        ("{}\n310010;2024;1,5\n310020;2024;2\n;;3,5\n", "row 4: has no code and holds the sums"),
        ("{}\n310010;2024;1,5\n310020;2024;2\nSoma;;3,5\n", "row 4: has no code and holds the sums"),
        ("{}\n310010;2024;1,5\n;2024;7\n310020;2024;2\n", "for want of a code or year: row 3"),
        ("{}\n310010;2024;1,5\n310020;2024;2\nTotal;;4,5\n", "total 4.5, sum 3.5"),
        ("{}\n310010;2024;1,5\n310020;2024;2\nTotal;;3,5\n", ""),
        (";{}\n1;310010;2024;1,5\n2;310020;2024;2\n", ""),
        ("obs;{}\nNota: revisto;310010;2024;1,5\n;310020;2024;2\n", None),
    ],
)
def test_snis_and_sinisa_are_treated_alike(folder, header, text, warning):
    reading = read(folder, text.format(header))
    assert volumes(reading) == {310010: 1.5, 310020: 2}
    assert warning is None or (warning in said(reading) and bool(warning) == bool(reading.warnings))


@BOTH
def test_split_decimals_are_refused(folder, header):
    with pytest.raises(InputError, match="column D has no header and holds `05`"):
        read(folder, f"{header};\n310010;2024;7;05\n310020;2024;12;\n")


def test_an_unknown_column_is_named_unless_it_is_empty(folder):
    reading = read(folder, f"{SNIS};AG06;spare;Região\n310010;2021;1;2;;Sudeste\n")
    assert said(reading) == "file: ignored columns whose header is not known: `AG06`."


@pytest.mark.parametrize(
    "first", ["310 010;2 021;1 500,5", "310010;2021;R$ 1.500,50", "'310010;'2021;'1500,5"]
)
def test_the_first_row_is_data_however_its_numbers_are_dressed(folder, first):
    assert volumes(read(folder, f"{SNIS}\n{first}\n310020;2021;2\n")) == {310010: 1500.5, 310020: 2}


@pytest.mark.parametrize("field", ["AG006", "GTA1001"])
@pytest.mark.parametrize(
    "table",
    [
        "localidade_id;{}\n310010;1\n310020;2",
        "Município;{}\n3100104;1\n3100203;2",
        "Município;{}\n310010 Vila;1\n310020 Outra;2",
        "x;{}\n3100104;1\n3100203;2",  # by their check digits
        "x;UF;habitantes;{}\n310010;MG;350010;1\n310020;Minas Gerais;230020;2",
        "Município;UF;{}\nSAO JOAO DE ACO;mg;1\nConceicao;Minas Gerais;2",
        "Cidade;{}\nSão João d’Aço - MG;1\nConceição (MG);2",
    ],
)
def test_towns_are_known_by_their_codes_values_or_by_name_and_state(folder, field, table):
    reading = read(folder, table.format(field) + "\n", year=2024, find_towns=lambda: TOWNS)
    assert volumes(reading) == {310010: 1, 310020: 2}


@pytest.mark.parametrize(
    "table", ["habitantes;AG006\n310010;1\n350020;2\n", "cod_a;cod_b;AG006\n310010;310020;1\n"]
)
def test_numbers_that_merely_could_be_codes_are_not_guessed_at(folder, table):
    with pytest.raises(NothingUsableError, match="no column of municipality or provider codes"):
        read(folder, table, year=2021)


def test_an_unlisted_column_of_provider_codes_keeps_a_company_from_its_seat(folder):
    reading = read(folder, "munip_cod;prest_cod;G05A;AG006\n310620;31062000;600;1\n", year=2021)
    assert (reading.parts[0].kind, frame(reading)["provider_code"][0]) == ("agregado", 31062000)


def test_a_town_that_is_not_known_is_named_and_never_matched_in_another_state(folder):
    text = "Município;UF;AG006\nConceição;SP;1\nConceição;BA;2\n"
    reading = read(folder, text, year=2021, find_towns=lambda: TOWNS)
    assert volumes(reading) == {350010: 1}
    assert "(3): `Conceição/BA`" in said(reading)
    with pytest.raises(UnknownTownsError, match="--towns"):
        read(folder, text, year=2021)


def test_providers_names_do_not_refuse_a_table_with_one_row_for_each_town(folder):
    text = "cod_mun;Prestador;AG006\n310010;SAAE;1\n310020;COPASA;2\n"
    reading = read(folder, text, year=2021)
    assert (volumes(reading), reading.parts[0].kind) == ({310010: 1, 310020: 2}, "third_party")
    assert "each row is read as its town's" in said(reading)
    with pytest.raises(InputError, match="no provider codes"):
        read(folder, text.replace("310020", "310010"), year=2021)


CELLS = st.dictionaries(
    st.tuples(
        st.sampled_from([2020, 2021]),
        st.sampled_from([310010, 350020]),
        st.sampled_from(["AG002", "AG006", "FN002"]),
    ),
    st.integers(0, 10**7),
    min_size=1,
)


@given(CELLS, st.permutations(range(4)), st.sampled_from([as_csv, lambda rows: as_xlsx(a=rows)]))
def test_a_long_table_gives_each_of_its_cells(folder, cells, order, save):
    rows = [["ano", "id_municipio", "indicador", "valor"], *([*key, value] for key, value in cells.items())]
    reading = read(folder, save([[row[column] for column in order] for row in rows]))
    found = frame(reading).set_index(["year", "municipality_code"]).filter(regex=r"\d").stack().dropna()
    assert (found.to_dict(), reading.warnings) == (cells, [])
    assert {column for part in reading.parts for column, _ in part.meta["columns"].values()} == {
        order.index(3) + 1
    }


@pytest.mark.parametrize("field", ["AG006", "GTA1001"])
def test_a_long_table_with_a_title_a_total_and_a_name_spelt_two_ways(folder, field):
    other = {"AG006": "AG005", "GTA1001": "GTA1102"}[field]
    text = (
        f"Tabela;Valores;de água;;\ncod_IBGE;Município;ano;campo;valor\n-;-;-;-;-\n"
        f"3100104;Vila;2024;{field};1\n"
        f"3.100.104;VILA.;2024;{other};2\nTotal;;;;3\n"
    )
    reading = read(folder, text)
    assert frame(reading)[["AG006", "AG005"]].to_numpy().tolist() == [[1, 2]]
    assert said(reading) == "file: left out the rows that name no field by its code: 6."


def test_a_long_table_with_a_column_for_each_year(folder):
    reading = read(folder, "cod_mun;campo;2020;2021\n310010;AG006;1;2\n310010;AG002;3;4\n")
    assert frame(reading)[["year", "AG006", "AG002"]].to_numpy().tolist() == [[2020, 1, 3], [2021, 2, 4]]


def test_a_long_table_is_checked_for_repeats_and_units(folder):
    header = "cod_mun;ano;campo;unidade;valor\n310010;2021;AG006;m³;1\n"
    assert "another unit" in said(read(folder, header))
    with pytest.raises(InputError, match="row 3: gives `AG006` again"):
        read(folder, f"{header}310010;2021;AG006;m³;2\n")


def test_a_corrections_file_among_the_downloads_is_not_a_long_table(folder):
    with pytest.raises(NothingUsableError):
        read(folder, "ano;município;campo;valor;motivo\n2021;5300108;AG002;720000;Auditoria\n")


@pytest.mark.parametrize(
    ("rows", "named"),
    [
        (
            [
                ["Código do Município", "Prestador", "Natureza jurídica", "Ano"],
                [310010, "Prefeitura", "x", 2020],
            ],
            "Pesquisa Simplificada",
        ),
        ([["Pesquisa Simplificada"], ["cod_mun", "Possui sistema?"], [310010, "Não"]], "is SNIS's Pesquisa"),
        (
            [
                ["Módulo Abastecimento de Água"],
                ["Indicadores de Balanço"],
                ["cod_IBGE", "CAD0006", "IBP0001"],
                [3100104, "A", 1],
            ],
            "SINISA's `Indicadores de Balanço, Módulo Abastecimento de Água`",
        ),
    ],
)
def test_an_official_file_of_no_use_is_named(folder, rows, named):
    with pytest.raises(NothingUsableError, match=named):
        read(folder, as_xlsx(dados=rows, nota=[["Notas"]]))


def test_a_sheet_that_is_mostly_empty_reads_as_a_full_one_does(folder, monkeypatch):
    monkeypatch.setattr(extent, "ROOM", 100)
    content = as_xlsx(a=[HEADER, *ROWS, *[[]] * 500, [None] * 30 + ["x"]])
    assert extent.sparse_sheet(content).last == "AE505"
    reading = read(folder, content)
    assert_holds_the_sample(reading)
    assert "no header: AE" in said(reading)


def test_cells_that_are_only_formatted_do_not_count(folder):
    with zipfile.ZipFile(io.BytesIO(as_xlsx(a=[HEADER, *ROWS]))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    far, sheet = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>', "xl/worksheets/sheet1.xml"
    assert_holds_the_sample(
        read(folder, as_zip(members | {sheet: members[sheet].replace(b"</sheetData>", far)}))
    )


def test_a_stray_cell_of_an_ods_file_is_named(folder):
    cell = '<table:table-cell office:value-type="float" office:value="1"/>'
    content = (
        f'<table:table table:name="a"><table:table-row>{cell}</table:table-row>'
        '<table:table-row table:number-rows-repeated="999998"><table:table-cell/></table:table-row>'
        f'<table:table-row><table:table-cell table:number-columns-repeated="94"/>{cell}</table:table-row>'
    )
    with pytest.raises(InputError, match="has a cell at CQ1000000"):
        read(folder, as_zip({"content.xml": content}))
