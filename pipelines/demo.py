"""Lay out the demo: a synthetic sample, its settings and the example tariff cases."""

from importlib.resources import files
from pathlib import Path

from cavalete.demo import write_sample
from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.pipelines.refresh import Request
from cavalete.store.home import Home
from cavalete.store.ledger import Ledger

CASES = ("passos-2011.toml", "arsesp-illustrative.toml", "tariff-design.toml", "histogram.csv")


def prepare_demo(home_path: Path, jobs: int) -> Request:
    home = Home.create(home_path)
    sample = home.root / "sample"
    ledger = Ledger.load(home)
    if any(not entry.synthetic for entry in ledger.entries) or (sample.exists() and not _is_ours(sample)):
        remedy = Text("Give the demo a home of its own with --home.")
        raise InputError(
            Text("holds real data, which the demo would mix with"), where=str(home_path), remedy=remedy
        )
    settings = write_sample(sample)
    home.cases.mkdir(exist_ok=True)
    for name in CASES:
        if not (home.cases / name).exists() and files("cavalete.examples").joinpath(name).is_file():
            (home.cases / name).write_bytes(files("cavalete.examples").joinpath(name).read_bytes())
    return Request(sorted(sample.glob("*.csv")), config=settings, jobs=jobs)


def _is_ours(sample: Path) -> bool:
    return not any(sample.iterdir()) or any(sample.glob("*-sintetico-*.csv"))
