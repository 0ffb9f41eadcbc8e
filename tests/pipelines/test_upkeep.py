"""What a run tidies away, and what it must leave."""

from dataclasses import replace

from cavalete.assets.product import Product
from cavalete.assets.stage import Result
from cavalete.errors import InputError
from cavalete.pipelines import graph, upkeep
from tests.pipelines import toy
from tests.pipelines.toy import ran, run


def use(monkeypatch, stages=toy.STAGES, products=()):
    monkeypatch.setattr(graph.Graph, "of", lambda home, settings: graph.Graph(stages, products, settings))


def test_a_study_switched_off_and_on_again_is_neither_damaged_nor_recomputed(toy_home, monkeypatch):
    monkeypatch.setattr(upkeep, "_GRACE_SECONDS", -1)
    before, heard = toy.current(toy_home), toy.Heard()
    use(monkeypatch, toy.STAGES[:2])
    run(toy_home)
    use(monkeypatch)
    assert ran(run(toy_home, listener=heard)) == {f"release {year}" for year in before}
    assert (heard.messages, toy.current(toy_home)) == ([], before)


def test_a_case_that_failed_and_was_then_deleted_leaves_no_folder(toy_home, versions, monkeypatch):
    def refuse(settings, folder):
        raise InputError("a typo")

    case = Product("case", "tariffs", "", "tariffs/case", "", lambda _: {}, lambda *_: Result({}))
    versions["case"] = "1"
    use(monkeypatch, products=[case])
    run(toy_home)
    use(monkeypatch, products=[replace(case, ingredients=lambda _: {"edited": True}, build=refuse)])
    assert run(toy_home).errors == ["case: a typo"]
    assert (toy_home / "tariffs" / "case").is_dir()
    use(monkeypatch)
    run(toy_home)
    assert not (toy_home / "tariffs" / "case").exists()


def test_a_lost_history_is_named_and_never_leaves_a_year_out_of_a_query(toy_home, cli):
    before, heard = toy.current(toy_home), toy.Heard()
    (toy_home / "releases/2012/history.json").unlink()
    assert "history.json: is missing" in cli("query", "FROM leaf", "--home", toy_home).stderr
    assert "history.json is missing" in cli("status", "--check", "--home", toy_home).stdout
    run(toy_home, listener=heard)
    assert "history.json is missing" in heard.messages[0]
    assert toy.current(toy_home) == before
