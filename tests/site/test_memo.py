"""The memo on the site is that of `cavalete explain`."""

import pytest

from cavalete.documents.numbers import TYPED_DIGITS, significant
from cavalete.documents.terminal import render
from cavalete.publish.memos.document import DIGITS, memo_document
from cavalete.publish.memos.filling import fill
from cavalete.publish.memos.finding import find_dossier
from cavalete.schema import is_identifier
from cavalete.store.reading import Published

pytestmark = pytest.mark.browser


def compare(visitor, home, table, year, code, language):
    """Asserts the same steps, values and remarks. Returns the remarks."""
    dossier = find_dossier(Published(home), table, year, str(code))
    steps = fill(dossier)
    page = "company" if table == "fator_x" else "municipality"
    visitor.go(f"{page}/{code}?year={year}&lang={language}")
    memo = visitor.page.locator(f"[data-memo={table}]")
    memo.locator("summary").click()
    memo.locator(".step").first.wait_for()

    def texts(selector):
        return [" ".join(text.split()) for text in memo.locator(selector).all_text_contents()]

    assert texts("h3")[:-1] == [f"{n}. {each.step.title[language]}" for n, each in enumerate(steps, 1)]
    entries = [
        (each.column, each.value, digits)
        for step in steps
        for group, digits in ((step.reported, TYPED_DIGITS), (step.values, DIGITS))
        for each in group
    ]
    cells = [
        (column, row[column.name], DIGITS)
        for step in steps
        for listed in step.listings
        for row in listed.rows
        for column in listed.columns
    ]
    terminal = " ".join(render(memo_document(dossier), language).split())
    for (column, value, digits), shown in zip(entries + cells, texts(".amount b") + texts("td"), strict=True):
        if type(value) in (int, float) and not column.values and not is_identifier(column.name):
            assert shown == significant(value, language, digits), column.name
        else:
            assert shown.split()[0] in terminal, column.name  # the terminal wraps words in narrow columns
    remarks = texts(".entry small")
    assert [remark for remark in remarks if remark not in terminal] == []
    assert sum(remark.count("←") for remark in remarks) == terminal.count("←") > 0
    return remarks


@pytest.mark.parametrize(
    "memos",
    [
        [
            ("economic_losses", 2021, 5300108, "en"),
            ("ranking", 2021, 3516200, "pt"),
            ("fator_x", 2021, 53001000, "en"),
        ],
        [
            ("economic_losses", 2024, 3509502, "pt"),
            ("economic_losses", 2016, 3304557, "en"),
            ("fator_x", 2024, 31062000, "pt"),
        ],
    ],
    ids=["one cell each", "summed cells"],
)
def test_real_memos(real, real_home, memos):
    visitor = real()
    for memo in memos:
        compare(visitor, real_home, *memo)


def test_a_correction_shows_with_its_reason(visit, demo_site, demo_home):
    corrections = Published(demo_home).load("corrections")
    fixed = corrections.query("status == 'applied' and table == 'municipalities'").iloc[0]
    remarks = compare(
        visit(demo_site, "methods"), demo_home, "economic_losses", int(fixed.year), fixed.code, "en"
    )
    assert any(remark.startswith("← CORRECTED from") and fixed.reason in remark for remark in remarks)
