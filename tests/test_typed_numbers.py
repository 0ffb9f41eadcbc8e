"""Numbers as a Brazilian types them, in TOML, in tables and after flags."""

import re
from pathlib import Path

import click
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cavalete.catalogue.settings import Settings
from cavalete.cli.main import cavalete
from cavalete.cli.numbers import Number, Numbers
from cavalete.consolidation.corrections_file import split_corrections
from cavalete.doubts import telling
from cavalete.errors import InputError
from cavalete.losses.files.meter_register import read_meter_register
from cavalete.losses.files.overrides import read_overrides
from cavalete.losses.files.system import study_file
from cavalete.losses.system_keys import System
from cavalete.models import load_toml, read_toml, validate
from cavalete.prices import IPCA
from cavalete.tariffs.files.case import load_case

EXAMPLES = Path(__file__).parents[1] / "examples"


@pytest.fixture
def saved(tmp_path):
    def saved(text, name="file"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return saved


def heard(call, *given):
    """What a call returns, and its doubts."""
    doubts = []
    with telling(doubts.append):
        return call(*given), " ".join(map(str, doubts))


def test_every_numeric_flag_has_the_one_type():
    context = click.Context(cavalete)
    options = [
        each
        for name in cavalete.list_commands(context)
        for each in cavalete.get_command(context, name).params
    ]
    assert [each.name for each in options if isinstance(each.type, type(click.INT) | type(click.FLOAT))] == []
    assert sum(isinstance(each.type, Number | Numbers) for each in options) > 15


@given(st.integers(1000, 10**14))
def test_a_grouped_budget_is_refused_with_its_meaning(reais):
    money = Number(0, 1e15, money=True)
    with pytest.raises(ValueError, match=f"If it means {reais},"):
        money.read(f"{reais:,}".replace(",", "."))
    assert money.read(f"R$ {reais},50") == money.read(f"{reais}.5") == reais + 0.5


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["plan", "--state", "MG", "--budget", "20.000.000"], "If it means 20000000, write that"),
        (["plan", "--state", "MG", "--budget", "20 mi"], "is not an amount"),
        (["export", "--year", "2.021"], "If it means 2021"),
        (["run", "--jobs", "0"], "it must be from 1 to 32"),
        (["meters", "x.csv", "--bands", "7,5, 30"], "If it means 7.5,30"),
    ],
)
def test_a_doubtful_flag_is_refused(cli, arguments, message):
    result = cli(*arguments)
    assert result.exit_code == 2
    assert message in result.stderr


def test_a_list_of_numbers_takes_either_habit():
    bands = Numbers(Number())
    assert bands.convert("7,5;30", None, None) == bands.convert("7.5,30", None, None) == [7.5, 30]
    assert heard(bands.convert, "10,1.000", None, None) == (
        [10, 1],
        "`1.000` is read as 1. If it means 1000, write that.",
    )


@pytest.mark.parametrize(
    ("model", "text", "message"),
    [
        (System, "connections = 125.681", "If it means 125681"),
        (System, "supplied_m3_year = 38.500.000", "If `38.500.000` means 38500000"),
        (System, "tariff_brl_m3 = 8,40", "If `8,40` means 8.40"),
        (System, 'mains_km = "1.650,5"', "If it means 1650.5"),
        (Settings, "[ranking]\nsize = 1.000", "If it means 1000"),
        (
            Settings,
            "[fator_x]\ndelta_ee_pct = [\n  2,  # worst\n  1,5,\n]",
            "line 2: `[2, 1,5,]` seems to use",
        ),
        (Settings, "[prices.ipca]\n2010 = 5.91", "one near 3,100 is expected"),
        (Settings, "a = " + "[" * 40 + "]" * 40, "limit of 32 tables or lists"),
        (Settings, "a = " + "{a = " * 2000 + "1" + "}" * 2000, "limit of 32 tables or lists"),
        (Settings, "a = 0x" + "f" * 5000, "limit of 100 digits"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_toml_that_cannot_be_meant_is_refused_in_both_languages(saved, model, text, message):
    with pytest.raises(InputError, match=re.escape(message)) as caught:
        load_toml(model, saved(text))
    assert not re.search(r"\b(is|should|the|write)\b", caught.value.text.pt.replace("test_toml", ""))


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("[losses]\ndiscount_rate_pct = 0.085", "If it means 8.5,"),
        ("[losses]\nassumed_gad = 80", "If it means 0.8,"),
        ("[fator_x]\ndelta_ee_pct = [2,0,1,5,1,0,0,5]", "makes 8 groups"),
        ("[losses]\ndiscount_rate_pct = 8.125\npeak_factor = 1.250", ""),
        ("[prices.ipca]\n" + "".join(f"{year} = {index / 70:.2f}\n" for year, index in IPCA.items()), ""),
    ],
    ids=["fraction", "percent", "commas", "three decimals", "another base"],
)
def test_settings_that_are_unusual_are_taken_with_a_warning(saved, text, doubt):
    _, said = heard(load_toml, Settings, saved(text))
    assert doubt in said
    assert bool(doubt) == bool(said)


def test_numbers_inside_texts_and_comments_are_not_judged(saved):
    text = f'a = "[2,0, 1,5] {"9" * 200}"  # [2,0, 1,5]\nb = """\n{"x." * 99}"""\nc = [2019,2020, 2021]'
    assert heard(read_toml, saved(text))[0]["c"] == [2019, 2020, 2021]


def test_a_no_break_space_from_a_web_page_is_a_space_outside_texts(saved):
    assert read_toml(saved('a\xa0=\xa0"b\xa0c"')) == {"a": "b\xa0c"}


def test_settings_that_a_home_stored_always_open(tmp_path):
    stored = {"prices": {"ipca": {"2026": 4.83}}}
    assert validate(Settings, stored, "the stored settings", archive=tmp_path).prices.index(2026) == 4.83


@pytest.mark.parametrize("name", ["afua", "municipio-a", "municipio-b"])
def test_the_guides_systems_raise_no_doubt(name):
    assert heard(study_file, EXAMPLES / f"{name}.toml")[1] == ""


def test_a_case_notes_a_doubtful_amount_but_not_a_tariff_of_three_decimals(saved):
    assert load_case(EXAMPLES / "passos-2011.toml").notes == []
    saved((EXAMPLES / "histogram.csv").read_text(encoding="utf-8"), "histogram.csv")
    text = (EXAMPLES / "arsae-illustrative.toml").read_text(encoding="utf-8")
    (note,) = load_case(saved(text.replace("180_000", "180.000"), "case.toml")).notes
    assert re.fullmatch(r"case.toml: `\S+fees_brl` is 180.000, .* If it means 180000, .*", note.en)


def test_overrides_take_portuguese_headers_and_values(saved):
    english = (
        "place,gad,discount_rate_pct,exponential_growth\nBR,needs_expansion,8.5,1\nMG,,7,0\n310010,0.6,,\n"
    )
    portuguese = (
        "UF;Código do Município;GAD;Taxa de desconto (%);Crescimento exponencial;Observação\n"
        "Brasil;;Requer ampliação;8,5%;Sim;x\nMinas Gerais;;;7;não;\nMG;3100104;0,6;;;\n"
    )
    found, said = heard(read_overrides, saved(portuguese))
    assert (found.equals(read_overrides(saved(english))), said) == (True, "")
    with pytest.raises(InputError, match="`place` is `Passos`"):
        read_overrides(saved("Município;UF;GAD\nPassos;MG;1\n"))


@pytest.mark.parametrize(
    ("reader", "text", "doubt"),
    [
        (
            read_overrides,
            "local;gad\nMG;80\n",
            "row 2: `gad` is 80, and is usually from 0.05 to 10. If it means 0.8",
        ),
        (read_overrides, "place,discount_rate_pct\nMG,0.08\n", "If it means 8,"),
        (read_overrides, "place,mains_km,bdi_pct\n310010,1.650,31.9\n", "If it is 1650"),
        (read_meter_register, "idade;erro\n1;-0,04\n2;-0,06\n3;-0,08\n", "If that means 8%"),
        (read_meter_register, "estrato;lote\na;300\n", "header is not known: `lote`"),
        (read_meter_register, "estrato;qtd;\na;300;x\n", "have no header: C"),
    ],
)
def test_a_doubt_about_a_table_is_told(saved, reader, text, doubt):
    assert doubt in heard(reader, saved(text))[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tipo;Consumo (m³/ano)\nA;120\n", "is in another unit"),
        ("tipo;Idade (meses)\nA;60\n", "is in another unit"),
        ("tipo,idade,\nA,7,5\n", "split at their decimal comma"),
        ("tipo;quantidad\nA;7\n", "Did you mean `quantidade`"),
    ],
)
def test_a_column_that_would_be_misread_is_refused(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_meter_register(saved(text))


def test_a_providers_form_corrects_only_what_it_answers_and_adds_to_other_files(saved):
    form = saved(
        "Ano;Código;Nome;Gravidade;Campo;Unidade;O que foi encontrado;"
        "Valor informado;Valor correto;Justificativa\n"
        "2021;310010;Vila;Erro;AG006 - Água produzida;m³;x;10;12;Medição\n"
        "2021;310010;Vila;Erro;AG010 - Água consumida;m³;x;8;;O valor está certo\n"
        "2021;310010;Vila;Aviso;;;x;;;\n",
        "form",
    )
    ours = saved("year,code,field,value,reason\n2021,310020,AG006,5,audit\n")
    years, said = heard(split_corrections, ours, "", [form])
    assert years[2021].decode().splitlines()[1:] == [
        "municipalities,310010,AG006,12.0,10.0,Medição,False",
        "municipalities,310020,AG006,5.0,,audit,False",
    ]
    assert said.endswith("correct nothing: 3.")
    assert len(load_toml(Settings, saved('corrections = ["file", "form"]', "s.toml")).corrections) == 2
    with pytest.raises(
        InputError, match=r"form, row 2: corrects AG006 of 310010 in 2021, as \S+file, row 2 does"
    ):
        heard(
            split_corrections, saved("year,code,field,value,reason\n2021,310010,AG006,5,audit\n"), "", [form]
        )
