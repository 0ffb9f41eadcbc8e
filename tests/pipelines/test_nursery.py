"""Workers that are forked from one process, which has the imports."""

import os
import sys
import threading

import psutil
import pytest

from cavalete.pipelines import nursery
from cavalete.pipelines.workers import Workers

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="elsewhere every worker is started afresh")


@pytest.fixture(autouse=True)
def no_other_server():
    """Cavalete leaves alone the one that another test may have started."""
    nursery._server._stop()


def seen():
    """With what a worker starts. Then it uses a library whose import Great Expectations was spared."""
    loaded = {"dagster", "great_expectations", "altair", "scipy.stats"} & sys.modules.keys()
    module = sys.modules.get(
        "great_expectations.expectations.core.expect_column_kl_divergence_to_be_less_than"
    )
    return os.getppid(), loaded, threading.active_count(), module and module.stats.entropy([1, 0])


def test_workers_have_the_imports_whatever_the_working_folder_holds(tmp_path, monkeypatch):
    (tmp_path / "dagster.py").write_text("raise SystemExit", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [each for each in sys.path if each])
    with Workers(1) as workers:
        workers.expect_a_year()
        assert workers.submit(seen).result()[:2] == (os.getpid(), set())
        workers.turn_to_computing()
        parent, *rest = workers.submit(seen).result()
        assert rest == [{"dagster", "great_expectations"}, 2, 0]  # the second thread watches the run
        assert psutil.Process(parent).ppid() == os.getpid()
    assert not psutil.pid_exists(parent)


def test_a_run_that_ends_early_leaves_no_process_and_the_environment_as_it_was(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", "mine")
    with Workers(1) as workers:
        workers.expect_a_year()
        (server,) = (each for each in psutil.Process().children() if each.pid == nursery._started.pid)
    assert not server.is_running()
    assert (os.environ["PYTHONPATH"], os.environ.get("PYTHONSAFEPATH")) == ("mine", None)


def test_without_it_workers_start_afresh(monkeypatch):
    def refuse():
        raise OSError("AF_UNIX path too long")

    monkeypatch.setattr(nursery.forkserver, "ensure_running", refuse)
    with Workers(1) as workers:
        workers.expect_a_year()
        workers.turn_to_computing()
        assert workers.submit(os.getppid).result() == os.getpid()
