"""The technical note says what the review found, and what its data can bear."""

import io
import re
import tomllib
from functools import partial

import docx
import pytest

from cavalete.documents import word
from cavalete.documents.model import Bullets, Heading, Paragraph
from cavalete.documents.text import as_text
from cavalete.tariffs.report.chart import tornado
from cavalete.tariffs.report.note import technical_note
from cavalete.tariffs.run import review
from tests.tariffs.cases import ARSAE, ARSESP, PASSOS, SOCIAL, edited, report


def prose_of(reviewed, language):
    blocks = technical_note(reviewed, None).blocks
    parts = (
        each.items if isinstance(each, Bullets) else [each.text]
        for each in blocks
        if isinstance(each, Bullets | Heading | Paragraph)
    )
    return "\n".join(as_text(words)[language] for part in parts for words in part)


def test_the_note_of_passos_has_the_published_figures_in_its_draft_resolution():
    note = technical_note(report(PASSOS), partial(tornado, report(PASSOS).chart))
    file = docx.Document(io.BytesIO(word.render(note, "pt", draft=True)))
    assert [each.text[3:] for each in file.paragraphs if each.style.name == "Heading 1"] == [
        "Resultado",
        "Método",
        "Efeito nas contas",
        "Dados e sua qualidade",
        "Fontes",
        "Minuta de resolução",
    ]
    draft = " ".join(each.text for each in file.paragraphs if each.style.name == "Quote")
    for published in (
        "de 0,89% a partir de 01/09/2011",
        "fixado em -0,18%",
        "é de -0,65%",
        "perdas de 26,45%",
    ):
        assert published in draft
    assert len(file.inline_shapes) == 3
    assert ["1,675", "0,838"] in [[cell.text for cell in row.cells[2:]] for row in file.tables[-1].rows]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (ARSAE, ["Illustrative", "computed on the billing histogram"]),
        (
            ARSESP,
            ["from 2013 to 2016", "repositioning index over the tariffs in force", "reach 28.00% in 2016"],
        ),
        (SOCIAL, ["makes every other bill", "only the volume above it", "Lei 14.898/2024, on the social"]),
    ],
)
def test_each_method_has_its_own_wording(name, expected):
    assert [each for each in expected if each not in prose_of(report(name), "en")] == []
    assert "{" not in prose_of(report(name), "pt")


def test_fn001_overstates_the_rt_of_passos_as_the_draft_warns(cli, real_home, tmp_path):
    """The draft's gaps are filled, in their order, with the figures of ARSAE-MG's note."""
    printed = cli("tariff-draft", "passos", "--year", 2010, "--home", real_home)
    indices = "2011-09-01 1 7.95 14.57 0.5 25_861 10.97 10.39 10.39"
    figures = iter(f"{indices} 0 60 62 17_848_359 8_676_062 707_980 10.39 62".split())
    case = re.sub(r'(?<=[=,] )"TODO"', lambda _: next(figures), printed.stdout)
    (tmp_path / "case.toml").write_text(case, encoding="utf-8")
    reviewed = review(tmp_path / "case.toml", real_home)
    warning, note = f"an RT of {reviewed.results['rt_pct']:.1f}%, against the 8.88%", prose_of(reviewed, "en")
    for text in (printed.stdout, printed.stderr, note):
        assert warning in text
    assert f"the grade {tomllib.loads(case)['drafted_from']['grade']}, from A" in note
    only_the_revenue = edited(tmp_path, PASSOS, ("13_936_992", "11_544_089"), ("billed_brl", "#"))
    assert round(review(only_the_revenue).results["rt_pct"], 1) == 20.4
