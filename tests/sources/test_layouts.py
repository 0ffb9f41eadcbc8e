"""Layouts that no real file at hand has: other columns, names, titles and grains."""

import re
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cavalete.errors import InputError, NothingUsableError
from cavalete.sources.catalogue import fields
from cavalete.sources.sinisa.header import code_of
from tests.sources.samples import (
    CODES,
    HEADER,
    NAMES,
    ROWS,
    TOTAL,
    as_csv,
    as_xlsx,
    as_zip,
    assert_holds_the_sample,
    export,
    frame,
    read,
    spelled,
)

KEYS = ["municipality_code", "year", "provider_code"]


def plain(label):
    return unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode()


@given(st.permutations(NAMES), st.sets(st.sampled_from(sorted(set(NAMES) - {*KEYS, "AG006"}))))
def test_any_subset_and_order_of_columns(folder, order, dropped):
    kept = [name for name in order if name not in dropped]
    rows = [[row[NAMES.index(name)] for name in kept] for row in [HEADER, *spelled([*ROWS, TOTAL])]]
    reading = read(folder, as_csv(rows))
    assert_holds_the_sample(reading, kept)
    assert reading.parts[0].meta["checksums_compared"] == len(set(kept) & set(CODES) - {"IN049"})
    assert reading.parts[0].meta["checksums"] == []


@pytest.mark.parametrize(
    "rename",
    [
        lambda label: label.partition(" - ")[0],
        lambda label: re.sub(r"\W+", "_", plain(label)).lower(),  # janitor
        lambda label: re.sub(r"\W", ".", label),  # R's make.names
        lambda label: re.sub(r"\W", "", label),  # Stata
        lambda label: re.sub(r"(\w+) - (.*)", r"\2 (\1)", label),
        lambda label: re.sub(r"(\w+) - (\w+).*", r"\2\1", label),
        lambda label: re.sub(r"([A-Z]{2})(\d{3}) - .*", r"\1_\2", label).lower(),
        lambda label: label.replace(" - ", "\n").replace("IN049", "IN049_AE"),
    ],
)
def test_renamed_headers_that_still_hold_the_code(folder, rename):
    assert_holds_the_sample(read(folder, as_csv([map(rename, HEADER), *spelled(ROWS)])))


def test_the_analysts_own_columns_are_not_taken_for_fields(folder):
    header = ["cod_mun", "ano", "AG006 per capita", "AG006", "AG006/AG002", "AG006A?", "IN001_RS", "IN001_AE"]
    reading = read(folder, as_csv([header, [310010, 2021, 1, 2, 3, 4, 5, 6]]))
    assert frame(reading).filter(regex=r"\d").to_dict("records") == [{"AG006": 2, "IN001": 6}]
    assert "`AG006 per capita`" in reading.warnings[0].en
    assert "`AG006/AG002`" in reading.warnings[1].en


def test_last_years_field_is_not_this_years(folder):
    rows = [["cod_mun", "ano", "AG002AQuantidade", "FN006Arrecadação", "ag002"], [310010, 2021, 1, 2, 3]]
    assert frame(read(folder, as_csv(rows)))[["AG002A", "FN006", "AG002"]].values.tolist() == [[1, 2, 3]]


def test_a_field_given_twice_must_agree(folder):
    header = ["cod_mun", "ano", "AG006_2020", "AG006_2021"]
    assert frame(read(folder, as_csv([header, [310010, 2021, 5, 5]])))["AG006"][0] == 5
    with pytest.raises(InputError, match="columns 3 and 4 both hold AG006"):
        read(folder, as_csv([header, [310010, 2021, 5, 6]]))


@pytest.mark.parametrize("save", [lambda rows: as_xlsx(data=rows), as_csv])
def test_the_diagnosticos_header_of_many_rows(folder, save):
    rows = [
        ["MINISTÉRIO DAS CIDADES"],
        ["Diagnóstico dos Serviços de Água e Esgotos - 2021"],
        ["10/12/2022"],
        [],
        ["MUNICÍPIO", None, None, "PRESTADOR DE SERVIÇOS", None, None, "ÁGUA", None, "FINANÇAS"],
        [
            "Código",
            "Nome",
            "UF",
            "Código",
            "Nome",
            "Abrangência",
            "Ligações",
            "Volume",
            "Receita",
            "Resultado",
        ],
        [*"------", "ligação", "1.000 m³/ano", "R$/ano", "1.000 R$/ano", "percentual"],
        [*"------", *CODES],
        ["SE - Sudeste"],
        *([*row[:3], *row[4:]] for row in ROWS),
        ["Total por grupo:", *TOTAL[2:]],
        ["Nota: valores declarados pelos prestadores"],
    ]
    reading = read(folder, save([row + [None] * (11 - len(row)) for row in rows]))
    assert_holds_the_sample(reading)
    assert (reading.warnings, frame(reading)["source_row"].tolist()) == ([], [10, 11, 12])


def test_names_and_units_below_the_codes(folder):
    rows = [NAMES, [""] * 7 + ["Ligações", "Volume", "Receita", "Resultado", "Perdas"], [""] * 11 + ["%"]]
    reading = read(folder, as_csv([*rows, *spelled(ROWS)]))
    assert_holds_the_sample(reading)
    assert reading.warnings == []


@pytest.mark.parametrize("label", ["Código do Município", "id_municipio", "Código do IBGE"])
@pytest.mark.parametrize("code", ["530010", "5300108", "5300108.0", "5.300.108", "'5300108"])
def test_codes_of_six_or_seven_digits(folder, label, code):
    row = frame(read(folder, f"{label};Ano;AG006\n{code};2021;1\n")).iloc[0]
    assert (row["municipality_code"], row["ibge_code"], row["state"]) == (530010, 5300108, "DF")


def test_base_dos_dados_by_provider(folder):
    text = "ano,id_municipio,id_prestador,volume_agua_produzido\n2021,3100104,31062000,12.5\n"
    (part,) = read(folder, text).parts
    assert (part.kind, part.rows["provider_code"][0], part.rows["AG006"][0]) == (
        "third_party",
        31062000,
        12.5,
    )


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("cod_mun;AG006\n310010;1", "consolidado"),
        ("cod_prestador;AG006\n31062000;1", "agregado"),
        ("cod_mun;cod_prestador;AG006\n310620;31062000;1\n310010;31062000;2", "desagregado"),
        ("cod_mun;cod_prestador;POP_TOT;AG006\n310620;31062000;9;1", "desagregado"),
        ("cod_mun;cod_prestador;G05A;AG006\n310620;31062000;9;1", "agregado"),
        ("cod_mun;Prestador;Abrangência;AG006\n310010;SAAE;Local;1", "third_party"),
    ],
)
def test_the_kind_comes_from_the_content(folder, text, kind):
    reading = read(folder, f"{text}\n", year=2021)
    assert ([part.kind for part in reading.parts], reading.warnings) == ([kind], [])


def test_a_companys_total_is_never_given_to_its_seat_in_silence(folder):
    assert (
        "read as its total"
        in read(folder, "cod_mun;cod_prestador;AG006\n310620;31062000;1", year=2021).warnings[0].en
    )
    with pytest.raises(InputError, match="no provider codes"):
        read(folder, "cod_mun;Prestador;Abrangência;AG006\n310620;Companhia;Regional;1", year=2021)


def test_a_missing_year_is_asked_for_and_a_stated_one_prevails(folder):
    rows = [["cod_mun", "AG006"], [310010, 1]]
    with pytest.raises(InputError, match=r"states no reference year.*--year"):
        read(folder, as_csv(rows))
    assert read(folder, as_csv(rows), year=2018).parts[0].year == 2018
    assert read(folder, as_csv([["Ano de referência: 2019"], *rows]), year=2018).parts[0].year == 2019
    assert [part.year for part in read(folder, as_xlsx(**{"2019": rows, "2020": rows})).parts] == [2019, 2020]


def test_exports_joined_end_to_end_keep_their_years_and_checksums(folder):
    reading = read(folder, export() + export().replace(";2021;", ";2020;"))
    assert [(part.year, len(part.rows)) for part in reading.parts] == [(2020, 3), (2021, 3)]
    assert [part.meta["checksums_compared"] for part in reading.parts] == [4, 4]
    assert reading.warnings == []


def test_a_second_table_with_other_columns_is_refused(folder):
    with pytest.raises(InputError, match="row 3: starts a second table"):
        read(folder, "cod_mun;ano;AG006\n310010;2020;1\ncod_mun;ano;AG010\n310010;2020;2\n")


def test_an_archive_gives_its_tables_and_names_the_rest(folder):
    members = {
        "dados/a.csv": export(),
        "LEIAME.txt": '"Baixado do SNIS\n',
        "glossário.pdf": b"%PDF-1.7",
        "Thumbs.db": b"\xd0\xcf\x11\xe0" + bytes(600),
    }
    reading = read(folder, as_zip(members))
    assert_holds_the_sample(reading)
    assert reading.parts[0].meta["member"] == "dados/a.csv"
    assert [warning.en.partition(": skipped")[0] for warning in reading.warnings] == [
        "file/LEIAME.txt",
        "file/Thumbs.db",
        "file/glossário.pdf",
    ]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("Estado;Ano;AG006\nMG;2021;1\n", "totals by state or region"),
        ("cod_mun;ano;POP_TOT;CO119 - RDO coletado;IN001 - Empregados\n310010;2021;1;2;3\n", "solid waste"),
        ("cod_mun;ano;Situação da delegação\n310010;2021;Em vigor\n", "no water or sewer field"),
        ("a,b\n1,2\n", "no header with SNIS codes"),
        ("<!DOCTYPE html><p>Sessão expirada", "web page"),
        (as_zip({}), "holds no table"),
    ],
    ids=["states", "waste", "delegations", "unrelated", "page", "empty zip"],
)
def test_a_file_of_no_use_says_what_it_is(folder, content, reason):
    with pytest.raises(NothingUsableError, match=reason):
        read(folder, content)


@pytest.mark.parametrize(
    "label",
    ["log_AG002", "AG006 per capita", "Variação AG010 (%)", "FN002_deflacionado", "AG005 - ano anterior"],
)
def test_a_derived_column_is_not_its_field_even_when_the_field_is_absent(folder, label):
    reading = read(folder, as_csv([["cod_mun", "ano", label, "ES002"], [310010, 2021, 1, 2]]))
    assert frame(reading).filter(regex=r"\d").to_dict("records") == [{"ES002": 2}]
    assert f"`{label}`" in reading.warnings[0].en


def test_no_name_in_the_catalogue_passes_for_a_derived_column_or_another_unit(folder):
    snis = {code: field for code, field in fields().items() if not code_of(code)}
    for language in ("en", "pt"):
        labels = [f"{code} - {field.name[language]} ({field.unit})" for code, field in snis.items()]
        rows = [["cod_mun", "cod_prestador", "ano", *labels], [310010, 31001011, 2021, *[1] * len(labels)]]
        assert read(folder, as_xlsx(data=rows)).warnings == []


@pytest.mark.parametrize(
    ("label", "warned"),
    [
        ("AG006 (m³)", 1),
        ("FN002 (R$ mil)", 1),
        ("AG005 em metros", 1),
        ("AG006 (mil m³)", 0),
        ("BL002 mil", 0),
    ],
)
def test_a_header_that_names_another_unit_is_reported(folder, label, warned):
    reading = read(folder, as_csv([["cod_prestador", "ano", label], [31062000, 2021, 1]]))
    assert sum("another unit" in warning.en for warning in reading.warnings) == warned


def test_a_column_of_another_year_is_refused(folder):
    rows = [["cod_mun", "AG006_2020", "AG002A (2019)"], [310010, 1, 2]]
    assert frame(read(folder, as_csv(rows), year=2020))["AG006"][0] == 1
    with pytest.raises(InputError, match="`AG006_2020` names 2020, but no row is of that year"):
        read(folder, as_csv(rows), year=2021)


def test_the_financial_columns_of_a_consolidated_export_are_not_solid_waste(folder):
    assert frame(read(folder, "cod_mun;ano;FN002;FN220\n310010;2021;1;2\n"))["FN002"][0] == 1
    with pytest.raises(NothingUsableError, match="drainage"):
        read(folder, "cod_mun;ano;FN005;AD001\n310010;2021;1;2\n")
