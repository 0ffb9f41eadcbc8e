"""PostgreSQL, Redis and two Celery workers, all on loopback, give the bytes of a local run."""

import getpass
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest
import redis
import sqlalchemy

from tests.homes import run_command
from tests.pipelines.dagster_server import free_port, wait_for
from tests.pipelines.toy import current

EXAMPLES = Path(__file__).resolve().parents[2] / "examples" / "cluster"
WORKERS = ("one", "two")


def start(stack, *command, **options):
    process = subprocess.Popen(list(map(str, command)), **options)
    stack.callback(process.wait, 60)
    stack.callback(process.terminate)


def ask(url, sql):
    with sqlalchemy.create_engine(url, poolclass=sqlalchemy.NullPool).connect() as connection:
        return set(map(tuple, connection.exec_driver_sql(sql)))


def answers(call, *errors):
    try:
        return call()
    except errors:
        return False


@pytest.fixture
def environment(tmp_path):
    programs = max(Path("/usr/lib/postgresql").glob("*/bin"), default=None)
    if not (programs and shutil.which("redis-server")):
        pytest.skip("needs Debian's postgresql and redis-server")
    database_port, broker_port = free_port(), free_port()
    url = f"postgresql+psycopg2://cavalete@127.0.0.1:{database_port}/postgres"
    variables = os.environ | {
        "CAVALETE_HOME": str(tmp_path / "home"),
        "CAVALETE_POSTGRES": url,
        "CAVALETE_BROKER": f"redis://127.0.0.1:{broker_port}/0",
    }
    with ExitStack() as stack:
        data = stack.enter_context(tempfile.TemporaryDirectory())
        owner = {"user": "postgres"} if getpass.getuser() == "root" else {}  # PostgreSQL refuses root
        if owner:
            shutil.chown(data, "postgres")
        create = [programs / "initdb", "-D", data, "-U", "cavalete", "-A", "trust", "-E", "UTF8", "--no-sync"]
        subprocess.run(create, check=True, cwd=data, **owner)
        listen = ["-h", "127.0.0.1", "-p", database_port, "-k", data, "-F"]
        start(stack, programs / "postgres", "-D", data, *listen, cwd=data, **owner)
        start(stack, "redis-server", "--bind", "127.0.0.1", "--port", broker_port, "--save", "", cwd=tmp_path)
        wait_for(lambda: answers(lambda: ask(url, "SELECT 1"), sqlalchemy.exc.OperationalError))
        wait_for(lambda: answers(redis.Redis("127.0.0.1", broker_port).ping, redis.ConnectionError))
        for name in WORKERS:
            log = stack.enter_context((tmp_path / f"{name}.log").open("w"))
            worker = [
                "-A",
                "cavalete.pipelines.celery_app",
                "worker",
                "--concurrency=1",
                "-n",
                name,
                "-l",
                "info",
            ]
            options = {"env": variables, "cwd": tmp_path, "stdout": log, "stderr": log}
            start(stack, sys.executable, "-m", "celery", *worker, **options)
        wait_for(lambda: all("ready." in (tmp_path / f"{name}.log").read_text() for name in WORKERS))
        yield variables


def test_a_cluster_gives_the_same_hashes_as_a_local_run(environment, demo_home, tmp_path):
    home, sample = tmp_path / "home", demo_home / "sample"
    arguments = [
        "run",
        *sample.glob("Agregado-*-200[23].csv"),
        "--config",
        sample / "settings.toml",
        "--home",
        home,
    ]
    assert "names no storage" in run_command(*arguments, env=environment, check=False).stderr
    shutil.copy(EXAMPLES / "dagster.yaml", home / "dagster")
    run_command(*arguments, env=environment, timeout=600)

    assert current(home) == {year: hashes for year, hashes in current(demo_home).items() if year <= 2003}
    assert (home / "site" / "index.html").exists()
    assert all("succeeded" in (tmp_path / f"{name}.log").read_text() for name in WORKERS)
    runs = ask(environment["CAVALETE_POSTGRES"], "SELECT status, partition FROM runs")
    assert runs == {("SUCCESS", "2002"), ("SUCCESS", "2003"), ("SUCCESS", None)}

    # A run that Dagster launches sends to the workers what it needs first, and then its own step.
    listing = "SELECT run_id, pipeline_name, status FROM runs"
    earlier = ask(environment["CAVALETE_POSTGRES"], listing)
    (home / "partitions/records/dea_scores/2003.json").unlink()
    command = [
        sys.executable,
        "-m",
        "dagster",
        "asset",
        "materialize",
        "-m",
        "cavalete.pipelines.definitions",
    ]
    variables = environment | {"DAGSTER_HOME": str(home / "dagster")}
    subprocess.run(
        [*command, "--select", "fator_x", "--partition", "2003"], env=variables, check=True, timeout=600
    )
    assert (home / "partitions/records/dea_scores/2003.json").exists()
    later = ask(environment["CAVALETE_POSTGRES"], listing) - earlier
    assert sorted(job[1:] for job in later) == [("__ASSET_JOB", "SUCCESS"), ("reference_year", "SUCCESS")]
