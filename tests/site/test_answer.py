"""“Send EMBASA its inconsistencies”: the workbook goes out from the page, and comes back as corrections."""

import openpyxl
import pytest

from cavalete.consolidation.corrections_file import load_corrections, split_corrections
from cavalete.store.reading import load
from tests.office import converted
from tests.pipelines.toy import run

pytestmark = [
    pytest.mark.browser,
    pytest.mark.libreoffice,
    pytest.mark.filterwarnings("ignore:.*a reason and no value"),
]

EMBASA = 29274000
CODE, SEVERITY, FOUND, FIELD, REPORTED, CORRECT, REASON = 1, 3, 4, 5, 7, 8, 9


def answered(path, folder):
    """The workbook with one figure corrected and one defended, and the rows as they were sent."""
    book = openpyxl.load_workbook(path)
    _, *cells = book.worksheets[1].rows
    sent = [[cell.value for cell in row] for row in cells]
    wrong, right, *_ = (row for row in cells if row[REPORTED].value)
    wrong[CORRECT].value, wrong[REASON].value = 1234.5, "Ofício 12/2025"
    right[REASON].value = "O valor está certo"
    book.save(folder / "reply.xlsx")
    return folder / "reply.xlsx", sent, [cell.value for cell in wrong]


def test_all_of_a_providers_findings_go_out_and_its_answer_is_read(real, real_home, tmp_path):
    towns = load(real_home, "municipalities", 2024).set_index("ibge_code")
    served = towns[towns["providers"].str.contains(str(EMBASA))]["municipality_code"]
    findings = load(real_home, "quality_findings", 2024)
    own = findings[
        findings["municipality_code"].isin(served) | findings["provider_code"].eq(EMBASA).fillna(False)
    ]
    visitor = real(f"company/{EMBASA}?year=2024&lang=pt")
    assert len(visitor.download("findings")[1]) == len(own) > 500

    reply, sent, wrong = answered(visitor.save("#answer"), tmp_path)
    assert set(own["message_pt"]) <= {line[2:] for row in sent for line in row[FOUND].split("\n")}
    gravity = [["Erro", "Alerta", "Observação"].index(row[SEVERITY]) for row in sent]
    assert gravity == sorted(gravity)
    for row in sent:
        if row[REPORTED] is not None and row[CODE] != EMBASA:
            assert row[REPORTED] == pytest.approx(towns[row[FIELD].split()[0]][row[CODE]], rel=1e-14)

    for path in (reply, *converted([reply], "xlsx")):
        (tmp_path / "2024.csv").write_bytes(split_corrections(path)[2024])
        (read,) = load_corrections(tmp_path / "2024.csv")
        assert str(wrong[CODE]).startswith(str(read.code))
        assert (read.field, read.value, read.expected) == (wrong[FIELD].split()[0], 1234.5, wrong[REPORTED])


def test_a_run_applies_the_answer_that_libreoffice_saved(real, real_home, data, tmp_path):
    findings = load(real_home, "quality_findings", 1996).query("grain == 'providers'")
    provider = int(findings["provider_code"].mode()[0])
    reply, _, wrong = answered(real(f"company/{provider}?year=1996&lang=en").save("#answer"), tmp_path)
    (saved,) = converted([reply], "xlsx")
    (tmp_path / "home").mkdir()
    (settings := tmp_path / "settings.toml").write_text(
        f"corrections = [{saved.as_posix()!r}]\n[site]\nenabled = false\n", encoding="utf-8"
    )
    assert run(tmp_path / "home", *data.glob("snis/providers/*1996*"), config=settings).errors == []
    assert (
        load(tmp_path / "home", "providers", 1996).set_index("provider_code")[wrong[FIELD].split()[0]][
            provider
        ]
        == 1234.5
    )
    assert list(load(tmp_path / "home", "corrections", 1996).query("origin == 'declared'")["status"]) == [
        "applied"
    ]
