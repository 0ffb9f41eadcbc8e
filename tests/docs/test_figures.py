"""The figures of the validation page and of the READMEs are what Cavalete gives. A failure prints them."""

import re
from functools import cache

import pytest

from cavalete import system_losses, tariff_review
from cavalete.documents.text import Text
from cavalete.losses.model.results import economic_levels
from cavalete.store.query import query
from cavalete.store.reading import Published
from tests.docs.pages import PAGES, ROOT, cells

VALIDATION = PAGES["docs/validation.md"]


@pytest.fixture(scope="module")
def ask(real_home):
    published = Published(real_home)

    def one_row(sql):
        with query(published, sql) as result:
            (row,) = result.fetchall()
        return row

    return one_row


def brazil(column, year, grain):
    where = f"level = 'country' AND year = {year} AND grain = '{grain}'"
    return f"SELECT {column} FROM aggregate_indicators WHERE {where}"


def agreement(year, grain):
    where = f"year = {year} AND grain = '{grain}'"
    counts = "sum(compared_rows), sum(compared_rows - agreeing_rows)"
    return f"SELECT {counts} FROM indicator_agreement WHERE {where}"


def apparent(code):
    where = f"year = 2019 AND municipality_code = {code}"
    return f"SELECT apparent_optimal_l_conn_day FROM economic_losses WHERE {where}"


def ministry(columns):
    where = "year = 2024 AND level = 'country' AND grain = 'municipality'"
    return f"SELECT {columns} FROM loss_reconciliation WHERE {where}"


# By the first cell of a row: its last numbers.
QUERIES = {
    "2019, water produced (1,000 m³)": "SELECT sum(AG006) FROM providers WHERE year = 2019",
    "2019, water consumed (1,000 m³)": "SELECT sum(AG010) FROM providers WHERE year = 2019",
    "2019, active water connections": "SELECT sum(AG002) FROM providers WHERE year = 2019",
    "2021, electricity (R$ billion)": "SELECT sum(FN013) / 1e9 FROM providers WHERE year = 2021",
    "2021, consumption (litres per person per day), by provider": brazil("IN022", 2021, "provider"),
    "2021, losses as a plain sum (%), by provider": brazil("gross_losses_pct", 2021, "provider"),
    "2021, people with water (%), by municipality": brazil("IN055", 2021, "municipality"),
    "2021, people with water (%), by provider": brazil("IN055", 2021, "provider"),
    "2024, losses (million m³)": ministry("ministry_losses_1000m3_year / 1e3, losses_1000m3_year / 1e3"),
    "2024, losses (%)": ministry("ministry_losses_pct, losses_pct"),
    "Providers, 2021": agreement(2021, "provider"),
    "Municipalities, 2022": agreement(2022, "municipality"),
    "Municipalities, 2024": agreement(2024, "municipality"),
    "Abadia dos Dourados, apparent optimum": apparent(310010),
    "Abaeté, apparent optimum": apparent(310020),
    "Acaiaca, apparent optimum": apparent(310040),
    "2019, with the same choices": """SELECT delta_ed_pct FROM fator_x_readings
                                      WHERE year = 2019 AND reading = 'company_fences'""",
}
EXAMPLES = {
    "Município A, economic submetering (%)": ("municipio-a", "submetering_optimal_pct"),
    "Município A, apparent losses (l/conn/day)": ("municipio-a", "apparent_optimal_l_conn_day"),
    "Afuá, economic submetering (%)": ("afua", "submetering_optimal_pct"),
    "Afuá, edges of the 2.5% plateau (%)": ("afua", "submetering_lower_2_5_pct", "submetering_upper_2_5_pct"),
    "Município B, economic real losses (%)": ("municipio-b", "real_optimal_pct"),
}
ANNEX_4 = {  # a municipality's code, and its demand over capacity
    "Abadia dos Dourados, real, with capacity to spare": (310010, 0.01),
    "Abaeté, real, with capacity to spare": (310020, 0.01),
    "Acaiaca, real, with an expansion due": (310040, 1000),
}
PASSOS = {
    "Parcela A (R$)": ("required_revenue", "vpa", "allowed_brl"),
    "Parcela B (R$)": ("required_revenue", "vpb", "allowed_brl"),
    "Required revenue (R$)": ("required_revenue", "rr", "allowed_brl"),
    "Other revenue (R$)": ("required_revenue", "or", "allowed_brl"),
    "Change in tariffs, RT (%)": ("repositioning", "rt_pct", "value"),
    "RT without Zona L (%)": ("repositioning", "billed_rt_pct", "value"),
    "Energy index (%)": ("energy_index", "energy", "value"),
    "Loss reducer (%)": ("losses", "reducer_pct", "value"),
    "Productivity factor, FP (%)": ("fator_x", "fp_pct", "value"),
    "Quality factor, FQ (%)": ("fator_x", "fq_pct", "value"),
}
# The rows of the page's tables of figures, which are those aligned to the right.
ROWS = {
    cells(line)[0]: re.findall(r"−?\d(?:[\d,.]*\d)?", " ".join(cells(line)[1:]))
    for table in re.findall(r"--:\|\n((?:\|.*\n)+)", VALIDATION)
    for line in table.splitlines()
}


def assert_row(label, values):
    shown = ROWS[label][-len(values) :]
    decimals = [len(each.partition(".")[2]) for each in shown]
    right = [f"{value:,.{places}f}".replace("-", "−") for value, places in zip(values, decimals, strict=True)]
    assert shown == right, f"the row `{label}` of docs/validation.md should end in {right}"


def test_no_row_of_figures_goes_untested():
    assert set(ROWS) == {*QUERIES, *EXAMPLES, *ANNEX_4, *PASSOS}


@pytest.mark.parametrize("label", QUERIES)
def test_a_published_figure(label, ask):
    assert_row(label, ask(QUERIES[label]))


def test_the_guides_examples():
    study = cache(lambda name: system_losses(ROOT / "examples" / f"{name}.toml").row("economic_losses"))
    for label, (name, *columns) in EXAMPLES.items():
        assert_row(label, [study(name)[column] for column in columns])


def test_the_guides_three_towns(real_home):
    towns = Published(real_home).load("loss_inputs", 2019).set_index("municipality_code")
    for label, (code, gad) in ANNEX_4.items():
        inputs = towns.loc[[code]]
        row = economic_levels(
            inputs.assign(capacity_ratio=inputs["capacity_ratio"] * inputs["gad"] / gad)
        ).iloc[0]
        assert_row(label, [row[f"real_{point}_l_conn_day"] for point in ("optimal", "upper_2_5", "upper_5")])


def test_the_review_of_passos():
    review = tariff_review(ROOT / "examples" / "passos-2011.toml")
    for label, (table, row, column) in PASSOS.items():
        assert_row(label, [review.frame(table).loc[row, column]])


SENTENCES = [
    (
        {
            "docs/validation.md": "in all {0} states: the largest gap is {1:.1f} percentage points by "
            "municipality, and {2:.1f} by provider"
        },
        """SELECT count(*) FILTER (status = 'agrees') // 2,
                  max(abs(gap_points)) FILTER (grain = 'municipality'),
                  max(abs(gap_points)) FILTER (grain = 'provider')
           FROM loss_reconciliation WHERE year = 2024 AND level = 'state'""",
    ),
    (
        {
            "README.md": "applies to {0:,} municipalities, with {1:.0f}% of the connections. Of those, {2:,} "
            "lose more than their economic target. Reaching it would cut losses by {3:,.0f} million m³ a "
            "year, or by {4:,.0f} to {5:,.0f} million",
            "README.pt-BR.md": "se aplica a {0:,} municípios, com {1:.0f}% das ligações. Desses, {2:,} "
            "perdem mais do que a meta econômica. Atingi-la reduziria as perdas em {3:,.0f} milhões de m³ "
            "por ano, ou entre {4:,.0f} e {5:,.0f} milhões",
        },
        """SELECT sum(applicable_municipalities), 100 * sum(applicable_connections) / sum(connections),
                  sum(applicable_municipalities_above_target), sum(applicable_saving_m3_year) / 1e6,
                  sum(applicable_saving_low_m3_year) / 1e6, sum(applicable_saving_high_m3_year) / 1e6
           FROM state_loss_savings WHERE year = 2024""",
    ),
]


@pytest.mark.parametrize(("pages", "sql"), SENTENCES, ids=range(len(SENTENCES)))
def test_a_figure_in_a_sentence(pages, sql, ask):
    values = {f"n{place}": value for place, value in enumerate(ask(sql))}
    for page, sentence in pages.items():
        right = Text.given(sentence.replace("{", "{n")).format(**values)["pt" if "pt-BR" in page else "en"]
        if right not in " ".join(PAGES[page].split()):
            pytest.fail(f"{page} should say: {right}")
