"""`cavalete note` on the real data, as LibreOffice prints it."""

import subprocess

import docx
import pytest

import cavalete
from cavalete.catalogue.memos import templates
from cavalete.documents.model import Heading
from cavalete.documents.numbers import fixed
from cavalete.documents.terminal import render
from cavalete.publish.memos.evidence import Dossier, Evidence
from cavalete.publish.notes.fator_x import fator_x_note
from cavalete.publish.notes.losses import loss_note
from cavalete.store.reading import Published
from tests.office import converted

NOTES = {
    "town": ("economic_losses", 2021, "brasilia"),
    "intermittent": ("economic_losses", 2024, "Recife/PE"),
    "company": ("fator_x", 2021, "CAESB"),
}


@pytest.fixture(scope="module")
def written(cli, real_home, tmp_path_factory):
    folder = tmp_path_factory.mktemp("notes")
    for name, (table, year, code) in NOTES.items():
        out = folder / f"{name}.docx"
        assert (
            cli("note", table, "--year", year, "--code", code, "--out", out, "--home", real_home).exit_code
            == 0
        )
    return {name: folder / f"{name}.docx" for name in NOTES}


@pytest.fixture(scope="module")
def pages(written):
    texts = (
        subprocess.run(["pdftotext", path, "-"], check=True, capture_output=True, encoding="utf-8").stdout
        for path in converted(list(written.values()), "pdf")
    )
    return {
        name: [" ".join(page.split()) for page in text.split("\f")[:-1]]
        for name, text in zip(written, texts, strict=True)
    }


def test_every_page_is_a_draft_in_portuguese(pages):
    for note in pages.values():
        assert 2 <= len(note) <= 8
        assert all("MINUTA" in page for page in note)
        whole = " ".join(note)
        assert all(each in whole for each in ("Resultado", "Método", "qualidade", "Fontes", "Art. 1º"))
        assert not {"the", "of", "and", "None", "nan"} & set(whole.split())


def test_a_towns_note_has_the_published_targets(pages, written, real_home):
    row = cavalete.load("economic_losses", 2021, home=real_home, municipality=530010).iloc[0]
    whole = " ".join(pages["town"])
    for name in ("current", "target", "peer_target", "legal_limit", "next_target_low", "next_target_high"):
        assert fixed(row[f"{name}_l_conn_day"], "pt", 2) in whole
    assert f"{fixed(row['proposed_target_l_conn_day'], 'pt', 2)} litros" in whole.partition("Art. 1º")[2]
    assert "254.016,26" in whole  # AG006, as the file has it
    assert "788/2024" in whole
    assert len(docx.Document(written["town"]).inline_shapes) == 3


def test_no_target_is_given_where_the_model_does_not_apply(pages, real_home):
    row = cavalete.load("economic_losses", 2024, home=real_home, municipality="Recife").iloc[0]
    whole = " ".join(pages["intermittent"])
    assert "O modelo não se aplica a Recife (PE)" in whole
    assert "Medir as horas de abastecimento" in whole.partition("Art. 1º")[2]
    assert fixed(row["target_l_conn_day"], "pt", 2) not in whole
    assert "a classe é" not in whole


def test_a_companys_note_has_its_x_the_years_used_and_the_interval(pages, real_home):
    row = cavalete.load("fator_x_robustness", 2021, home=real_home, provider="CAESB").iloc[0]
    whole = " ".join(pages["company"])
    assert f"de {fixed(row['x_pct'], 'pt', 2)}% ao ano. O valor é parcial" in whole
    assert "escores de 2019, 2020, 2021" in whole
    assert fixed(row["score_lower"], "pt", 4).rstrip("0") in whole
    assert "[a calcular]" in whole


@pytest.mark.parametrize(
    ("table", "year", "write", "kinds"),
    [
        ("economic_losses", 2024, loss_note, ["measure_first", "proposed_target_binds", "capacity_source"]),
        ("economic_losses", 1997, loss_note, ["status", "proposed_target_binds"]),
        ("fator_x", 1995, fator_x_note, ["status"]),
        ("fator_x", 2024, fator_x_note, ["status", "flags"]),
    ],
)
def test_every_kind_of_row_gets_a_note(real_home, monkeypatch, table, year, write, kinds):
    monkeypatch.setattr(Evidence, "trace", lambda *arguments: [])
    published = Published(real_home)
    evidence, rows = Evidence(templates()[table], published.releases, year), published.load(table, year)
    for code in {code for kind in kinds for code in rows.drop_duplicates(kind)[evidence.memo.key]}:
        note = write(Dossier(evidence, code))
        assert sum(isinstance(block, Heading) and block.level == 1 for block in note.blocks) >= 4
        assert not any(each in render(note, "pt") for each in ("None", "{", " nan"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("ranking", "--code", "Franca"), "there is no technical note for `ranking`"),
        (("fator_x", "--code", "CAESB", "--out", "note.pdf"), "End its name in .docx"),
        (("economic_losses", "--code", "Bom Jesus"), "names several municipalities"),
        (("fator_x", "--code", "CAESB", "--year", 2021), "fator_x-53001000-2021.docx: already exists"),
    ],
)
def test_a_mistake_is_refused_and_nothing_is_written(
    cli, real_home, tmp_path, monkeypatch, arguments, message
):
    monkeypatch.chdir(tmp_path)
    (edited := tmp_path / "fator_x-53001000-2021.docx").write_text("edited")
    result = cli("note", *arguments, "--home", real_home)
    assert (result.exit_code, message in result.stderr) == (2, True)
    assert (list(tmp_path.iterdir()), edited.read_text()) == ([edited], "edited")
