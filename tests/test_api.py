"""The Python API: what must be kept for ever, and that it gives the pipeline's figures."""

import doctest
import inspect
import io
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import cavalete

ROOT = Path(__file__).resolve().parents[1]
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# A name or a parameter may be added. Changing or removing one breaks users' notebooks.
SIGNATURES = {
    "read": "(path, *, year=None, decimal=None)",
    "load": "(table, year=None, *, home=None, municipality=None, provider=None)",
    "tables": "(*, home=None, lang=None)",
    "columns": "(table, *, home=None, lang=None)",
    "economic_losses": "(municipalities, year, *, settings=None)",
    "ranking": "(municipalities, year, *, settings=None)",
    "fator_x": "(providers, year, *, settings=None)",
    "system_losses": "(system)",
    "dea": "(inputs, outputs, *, rts='vrs', orientation='input', reference=None, ratios=None)",
    "malmquist": "(last, now, inputs, outputs, *, orientation='input')",
    "tariff_review": "(case, *, home=None)",
}
ERRORS = {"CavaleteError", "InputError", "StoreError"}


def test_the_names_are_these_and_no_others():
    assert set(cavalete.__all__) == set(dir(cavalete)) == {*SIGNATURES, *ERRORS, "__version__"}
    assert all(issubclass(getattr(cavalete, name), cavalete.CavaleteError) for name in ERRORS)
    assert issubclass(cavalete.InputError, ValueError)
    assert f'version = "{cavalete.__version__}"' in (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    assert not hasattr(cavalete, "lode")


@pytest.mark.parametrize("name", SIGNATURES)
def test_each_function_keeps_its_signature_and_is_typed_and_documented(name):
    function = getattr(cavalete, name)
    signature = inspect.signature(function)
    bare = [parameter.replace(annotation=parameter.empty) for parameter in signature.parameters.values()]
    assert str(inspect.Signature(bare)) == SIGNATURES[name]
    assert set(function.__annotations__) == {*signature.parameters, "return"}
    described, _, rest = inspect.getdoc(function).partition("\nReturns\n")
    assert all(re.search(rf"^(\w+, )?{each}\b", described, re.MULTILINE) for each in signature.parameters)
    assert ">>> " in rest
    assert f"| `{name}(" in (ROOT / "docs" / "python.md").read_text(encoding="utf-8")


def test_the_import_is_light_and_no_name_loads_the_orchestrator():
    code = """
import sys, cavalete
print({"dagster", "great_expectations", "pandas", "numpy", "pydantic"} & set(sys.modules))
from cavalete import *
from pandas import DataFrame
town = DataFrame({"year": 2021, "municipality_code": [530010], "AG001": 1, "POP_TOT": 2})
ranking(town, 2021, settings={"ranking": {"universe": "DF"}})
print({"dagster", "great_expectations"} & set(sys.modules))
"""
    assert (
        subprocess.check_output([sys.executable, "-Wignore", "-c", code], text=True).split() == ["set()"] * 2
    )


def test_the_examples_in_the_manual_print_what_it_says(demo_home, monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("CAVALETE_HOME", str(demo_home))
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    page = page.replace('Path("cavalete-demo")', f"Path({str(demo_home)!r})")
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0))
    assert (outcome.failed, outcome.attempted) == (0, page.count(">>> "))


def test_the_home_is_found_as_the_commands_find_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CAVALETE_HOME", raising=False)
    for made, expected in (("other", "cavalete-home"), ("cavalete-demo",) * 2, ("cavalete-home",) * 2):
        (tmp_path / made).mkdir()
        with pytest.raises(cavalete.CavaleteError, match=expected):
            cavalete.load("ranking")


@pytest.mark.parametrize("name", ["snis/providers/Agregado-2000.csv", "snis/municipalities/*2016-Norte.csv"])
def test_read_gives_what_the_command_prints(cli, data, name):
    (path,) = data.glob(name)
    printed = pd.read_csv(io.StringIO(cli("read", path).stdout))
    rows = cavalete.read(str(path))
    numbers = list(printed.select_dtypes("number").dropna(axis=1, how="all"))
    pd.testing.assert_frame_equal(
        rows[numbers].astype(float), printed[numbers].astype(float), check_exact=True
    )
    assert rows["name"].notna().all()


def test_read_warns_of_a_total_that_does_not_add_up(demo_home, tmp_path):
    source = demo_home / "sample" / "Agregado-sintetico-2022.csv"
    header, _, *rest = source.read_bytes().decode("utf-16-le").split("\n")
    (tmp_path / "cut.csv").write_bytes("\n".join([header, *rest]).encode("utf-16-le"))
    with pytest.warns(UserWarning, match="(?i)total"):
        cavalete.read(tmp_path / "cut.csv")


@pytest.mark.parametrize("method", ["economic_losses", "ranking"])
def test_a_method_gives_the_published_tables_whatever_the_order_of_rows(demo_home, method):
    towns = cavalete.load("municipalities", home=demo_home).sample(frac=1, random_state=1)
    untouched = towns.copy()
    tables = getattr(cavalete, method)(towns, 2022, settings=demo_home / "sample" / "settings.toml")
    published = cavalete.load(method, 2022, home=demo_home)
    pd.testing.assert_frame_equal(*(t.drop(columns="input_grade") for t in (tables[method], published)))
    assert method != "economic_losses" or tables[method]["input_grade"].equals(published["input_grade"])
    pd.testing.assert_frame_equal(towns, untouched)


def test_weight_ratios_reach_the_dea():
    # With equal weights the inputs add up to 5, 4 and 8, for the same output.
    inputs = pd.DataFrame({"a": [1, 2, 7], "b": [4, 2, 1]})
    assert cavalete.dea(inputs, [1, 1, 1]).scores.tolist() == [1, 1, 1]
    limited = cavalete.dea(inputs, [1, 1, 1], ratios={("a", "b"): (1, 1)})
    assert limited.scores == pytest.approx([0.8, 1, 0.5])


TOWN = pd.DataFrame({"year": [2021], "municipality_code": [530010], "AG002": [10.0]})


@pytest.mark.parametrize(
    ("rows", "settings", "said"),
    [
        ("towns.csv", None, "is not a DataFrame"),
        (TOWN.drop(columns="year"), None, "lacks `year`"),
        (TOWN.assign(year=2020), None, "has no row of 2021. Its years are: 2020"),
        (pd.concat([TOWN, TOWN]), None, "530010 has several rows in 2021"),
        (TOWN.assign(AG002="1.234"), None, "`AG002` holds text"),
        (TOWN.assign(AG002=float("inf")), None, "`AG002` holds an infinity"),
        (TOWN.assign(municipality_code=530010.5), None, "holds a fraction"),
        (TOWN.assign(municipality_code=5300108), None, "5300108 is not a municipality's code. Give 6 digits"),
        (TOWN, None, "no ranking, since the municipal files do not cover the country"),
        (TOWN, {"ranking": {"sise": 5}}, "Did you mean `size`"),
        (TOWN, "absent.toml", "absent.toml: cannot be read"),
    ],
)
def test_a_table_or_setting_that_cannot_be_used_is_named(rows, settings, said):
    with pytest.raises(cavalete.InputError, match=said):
        cavalete.ranking(rows, 2021, settings=settings)


def test_a_year_given_as_text_is_refused_as_such(demo_home):
    with pytest.raises(cavalete.InputError, match="'2022' is a text"):
        cavalete.load("ranking", "2022", home=demo_home)


def test_a_town_with_few_fields_keeps_its_row_and_its_reasons():
    (row,) = cavalete.economic_losses(TOWN, 2021)["economic_losses"].itertuples()
    assert (row.status, row.state) == ("no_result", "DF")
    assert "no_consumption" in row.reasons


@pytest.fixture
def in_the_examples_folder(demo_home, tmp_path, monkeypatch):
    for name, target in (("cavalete-demo", demo_home), ("examples", ROOT / "examples")):
        (tmp_path / name).symlink_to(target)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CAVALETE_HOME", raising=False)


@pytest.mark.usefixtures("in_the_examples_folder")
@pytest.mark.parametrize("name", SIGNATURES)
def test_the_example_in_each_docstring_holds(name):
    names = {each: getattr(cavalete, each) for each in SIGNATURES} | {"pd": pd}
    (example,) = doctest.DocTestFinder().find(getattr(cavalete, name), name, globs=names)
    assert doctest.DocTestRunner().run(example).failed == 0


def test_load_takes_several_years_and_places_by_name_or_code(real_home):
    towns = ["abaete", "Bom Jesus - PI", 5300108]
    rows = cavalete.load("economic_losses", [2022, 2020], home=real_home, municipality=towns)
    expected = [[year, code] for year in (2020, 2022) for code in (220190, 310020, 530010)]
    assert rows[["year", "municipality_code"]].to_numpy().tolist() == expected
    company = cavalete.load("fator_x", range(2019, 2022), home=real_home, provider="caesb")
    assert company["provider_code"].tolist() == [53001000] * 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"year": []}, "year: is empty"),
        ({"year": [2021, "2022"]}, "'2022' is a text"),
        ({"year": 2021.5}, "2021.5 is not a year"),
        ({"year": [2021, 2019]}, "is not published for 2019"),
        ({"year": 2021, "municipality": "Bom Jesus"}, r"Bom Jesus/PB \(250220\), Bom Jesus/PI"),
        ({"year": 2021, "municipality": "Uberlandya"}, "Did you mean `Uberlândia`"),
        ({"provider": "SABESP"}, "has no column `provider_code`"),
    ],
)
def test_load_says_what_it_cannot_find(real_home, arguments, message):
    with pytest.raises(cavalete.InputError, match=message):
        cavalete.load("ranking", home=real_home, **arguments)


@pytest.mark.parametrize("table", ["ranking", "municipality_basis"])
def test_the_listed_columns_are_those_that_load(real_home, table):
    listed = cavalete.columns(table, home=real_home, lang="pt")
    assert set(listed.index) == set(cavalete.load(table, home=real_home))
    assert listed.loc["municipality_code", "label"].startswith("Código")
    assert cavalete.tables(home=real_home).loc[table, "years"].endswith("-2024")


@pytest.mark.usefixtures("in_the_examples_folder")
def test_each_result_is_short_to_print_and_draws_its_own_figures():
    towns = cavalete.load("municipalities", [2021, 2022])
    losses = cavalete.economic_losses(towns, 2022)
    ranking = cavalete.ranking(towns, 2022, settings={"ranking": {"universe": "MG", "min_coverage_pct": 0}})
    study = cavalete.system_losses("examples/municipio-b.toml")
    review = cavalete.tariff_review("examples/passos-2011.toml")
    scores = cavalete.dea(pd.DataFrame({"staff": [2, 4]}, ["A", "B"]), [[10], [10]], rts="crs")
    figures = []
    for result in (losses, ranking, study, review, scores):
        assert len(repr(result)) < 900
        figures.append(result.plot("pt"))
        assert figures[-1]._repr_png_().startswith(b"\x89PNG")
    assert "0.89%" in repr(review)
    applies = losses["economic_losses"]["applicability"] == "applies"
    assert 0 < len(figures[0].axes[0].collections[0].get_offsets()) == applies.sum() < len(applies)
    (axes,) = figures[-1].axes
    drawn = zip(axes.get_yticklabels(), axes.patches, strict=True)
    assert {label.get_text(): bar.get_width() for label, bar in drawn} == pytest.approx({"A": 1, "B": 0.5})
