"""Installed outside the checkout, from a wheel and from a git URL, the demo and the UI work."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from tests.pipelines.dagster_server import serving
from tests.pipelines.toy import current

ROOT = Path(__file__).resolve().parents[2]


def test_from_a_wheel_and_from_a_git_url(demo_home, tmp_path):
    environment = {
        name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "CAVALETE_HOME")
    }
    options = {"cwd": tmp_path, "env": environment}

    def call(*command):
        done = subprocess.run(
            list(map(str, command)), capture_output=True, encoding="utf-8", check=False, **options
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    uv, programs, home = (sys.executable, "-m", "uv"), tmp_path / "venv" / "bin", tmp_path / "cavalete-demo"
    call("git", "clone", "--quiet", ROOT, "clone")
    call(*uv, "build", "--wheel", "--python", sys.executable, "--out-dir", "dist", "clone")
    call(*uv, "venv", "--python", sys.executable, "venv")
    install = (
        *uv,
        "pip",
        "install",
        "--python",
        programs / "python",
        "--constraint",
        ROOT / "requirements.lock",
    )

    for source in (next(tmp_path.glob("dist/*.whl")), f"git+{(tmp_path / 'clone').as_uri()}"):
        call(*install, "--reinstall-package", "cavalete", source)
        assert call(programs / "python", "-c", "import cavalete; print(cavalete.__file__)").startswith(
            str(tmp_path / "venv")
        )
        # The checkout's demo, less its last year and all that follows: that takes every part of the package.
        shutil.rmtree(home, ignore_errors=True)
        lost = shutil.ignore_patterns(
            "2022*", "all.json", "parsed", "sample", "cases", "site", "tariffs", "dagster"
        )
        shutil.copytree(demo_home, home, symlinks=True, ignore=lost)
        assert "Site" in call(programs / "cavalete", "demo")
        assert current(home) == current(demo_home)
        assert (home / "site" / "index.html").exists()
        assert len(list(home.glob("tariffs/*/"))) == 3
        with serving([programs / "cavalete", "ui"], tmp_path / "ui.log", **options) as server:
            assert {"economic_losses", "fator_x", "site"} <= server.assets()
            assert {run["status"] for run in server.runs() if run["jobName"] != "refresh"} == {"SUCCESS"}
