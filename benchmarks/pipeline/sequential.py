"""The baseline of a cold run: `sequential.py HOME PATH...` makes the same calls, with no Dagster."""

import sys
from pathlib import Path

from cavalete.pipelines.process import tune_process

if __name__ == "__main__":
    tune_process()

    from cavalete.pipelines.launchers import Directly
    from cavalete.pipelines.refresh import Request, refresh
    from cavalete.pipelines.report import Listener

    home, *paths = map(Path, sys.argv[1:])
    sys.exit("\n".join(map(str, refresh(home, Request(paths, jobs=0), Listener(), Directly).errors)) or None)
