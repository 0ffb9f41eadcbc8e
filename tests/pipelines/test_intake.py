"""Editions of one file, towns given by name, and a file that kills its worker."""

import os

import pytest

from cavalete.pipelines import intake
from cavalete.pipelines.discovery import discover
from cavalete.pipelines.examination import Examination
from cavalete.pipelines.report import Listener, Report
from cavalete.pipelines.workers import Workers
from cavalete.store import files, parsed
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger
from cavalete.store.reading import load
from tests.pipelines.toy import Heard, export, run


def order(home):
    return [entry.source.name for entry in Ledger.load(Home.open(home)).entries]


@pytest.mark.parametrize(
    "names",
    [
        ["X.csv", "X (1).csv", "X(2).csv", "X (10).csv"],
        ["X.csv", "X (1).csv", "X - Retificado.csv", "X - Retificado (1).csv", "X_Retif2.csv"],
        ["X.csv", "Retificado_X.csv"],
        ["X_2023.xlsx", "X_2023_V2.xlsx", "X_2023_V10.xlsx", "X_2024.xlsx"],
        ["A (2019).csv", "A (2020).csv", "A.csv", "B-20191010.csv", "B-20200101.csv", "Vila.csv"],
    ],
)
def test_a_later_edition_follows_its_file_and_other_names_keep_their_order(tmp_path, names):
    for name in names:
        (tmp_path / name).touch()
    assert [candidate.path.name for candidate in discover([tmp_path])] == names


@pytest.mark.parametrize(("first", "prevails"), [("X_Retif.csv", 1), ("X (1).csv", 2)])
def test_only_a_rectified_edition_prevails_over_a_later_command(versions, tmp_path, first, prevails):
    home, heard = tmp_path / "home", Heard()
    run(home, export(tmp_path, 2020, 1, first))
    run(home, export(tmp_path, 2020, 2, "X.csv"), listener=heard)
    assert load(home, "volume")["value"].item() == prevails
    assert str(heard.messages[0]).startswith(f"{order(home)[-1]} is a later edition")


def test_sinisas_own_date_of_rectification_decides_whatever_the_names(versions, tmp_path):
    for name, dated, volume in (
        ("a.csv", "retificação: 01/04/2026", 2),
        ("b.csv", "publicação: 18/12/2025", 1),
    ):
        text = f"Ano de referência 2024\nData de {dated}\ncod_IBGE;GTA1001\n5300108;{volume}\n"
        (tmp_path / name).write_text(text, encoding="utf-8")
    run(tmp_path / "home", tmp_path / "a.csv", tmp_path / "b.csv")
    assert order(tmp_path / "home") == ["b.csv", "a.csv"]


def test_a_home_keeps_the_order_in_which_it_took_its_files(versions, tmp_path):
    home, folder = tmp_path / "home", tmp_path / "downloads"
    run(home, export(folder, 2020, 1, "X (1).csv"))
    run(home, export(folder, 2020, 2, "X.csv"))
    assert run(home, folder).computed == []
    assert order(home) == ["X (1).csv", "X.csv"]


def test_a_file_of_names_takes_its_codes_from_the_home_and_keeps_them(versions, tmp_path):
    home, folder = tmp_path / "home", tmp_path / "downloads"
    folder.mkdir()
    (names := folder / "a.csv").write_text("ano;Município;UF;AG006\n2021;BRASILIA;DF;7\n", encoding="utf-8")
    assert "--towns" in str(run(home, names).errors[0])
    (folder / "b.csv").write_text("ano;cod_mun;Município;AG006\n2020;530010;Brasília;5\n", encoding="utf-8")
    assert run(home, folder).published == [2020, 2021]
    assert run(home, folder).known == ["a.csv", "b.csv"]
    files.remove(Home.open(home).parsed)  # as in a bundle, only the archived file is left to read
    source = Ledger.load(Home.open(home)).entries[0].source
    assert parsed.parts_of(Home.open(home), source, 2021)[0].part.rows["municipality_code"].item() == 530010


def dying_of_b(home, path, *_):
    return os._exit(1) if path.name == "b.csv" else Examination(refusal=f"{path.name} was read")


def test_a_file_that_kills_its_worker_is_named_and_the_others_go_on(tmp_path, monkeypatch):
    monkeypatch.setattr(intake, "examine", dying_of_b)
    paths = [export(tmp_path, 2020, value, f"{name}.csv") for value, name in enumerate("abc")]
    report = Report()
    with Workers(1) as workers:
        taking = intake.Intake(Home.create(tmp_path / "home"), Ledger(), workers, Listener(), report)
        taking.add(discover(paths), None, None, set())
    before, killer, after = map(str, report.errors)
    assert (before, after) == ("a.csv was read", "c.csv was read")
    assert "b.csv: ended the process that was reading it" in killer
