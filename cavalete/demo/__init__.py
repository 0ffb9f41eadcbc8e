"""A synthetic sample in the layout of SNIS's exports. Every town and company in it is made up."""

from importlib.resources import files
from pathlib import Path
from string import Template

import numpy as np

from cavalete.demo import conditions, export, regulator, reports
from cavalete.demo.history import simulate
from cavalete.demo.places import found_towns
from cavalete.documents.text import Text
from cavalete.errors import InputError

SEED = 2007
YEARS = range(2002, 2023)
MUNICIPAL_YEARS = YEARS[-3:]
MAX_SIZE = 100


def write_sample(folder: Path, seed: int = SEED, size: int = 1) -> Path:
    """Write the exports and their settings into `folder`, and return the path of the settings.

    The exports are the CSV files directly in `folder`; the files that the settings name go in `regulator/`.
    Size 1 is 27 state companies, 54 local providers and 324 towns; size 10 is ten times the
    rows. The peer group of Fator X is the same 27 companies at any size.
    """
    if not 1 <= size <= MAX_SIZE or seed < 0:
        wrong = Text("the sample's size must be from 1 to {most}, and its seed 0 or more")
        raise InputError(wrong.format(most=MAX_SIZE))
    rng = np.random.default_rng(seed)
    towns = found_towns(rng, size)
    # One more year at the start gives the first export its `A` fields.
    fields = simulate(rng, towns, range(YEARS[0] - 1, YEARS[-1] + 1))
    conditions.plant_conditions(towns, fields)
    measurements = conditions.loss_measurements(towns, fields, YEARS[-1])
    slips = reports.plant_slips(towns, fields)
    corrections = regulator.plant_correction(towns, fields, YEARS[-1])

    (folder / "regulator").mkdir(parents=True, exist_ok=True)
    for index, year in enumerate(YEARS, start=1):
        rows = reports.town_year(towns, fields, index)
        providers = reports.provider_report(rows)
        export.write_providers(folder / f"Agregado-sintetico-{year}.csv", year, providers)
        if year in MUNICIPAL_YEARS:
            path = folder / f"ConsolidadoMunicipio-sintetico-{year}.csv"
            export.write_municipalities(path, year, reports.municipal_report(rows))

    peers = providers[providers["scope"] == "Regional"]
    template = Template(files("cavalete.demo").joinpath("settings.template").read_text(encoding="utf-8"))
    text = template.substitute(
        seed=seed,
        year=YEARS[-1],
        slips="\n".join(f"#   {code}: {description}" for code, description in slips.items()),
        peers="\n".join(
            f"    {code},  # {acronym}"
            for code, acronym in zip(peers["provider_code"], peers["acronym"], strict=True)
        ),
    )
    for name, content in (
        ("regulator/corrections.csv", corrections),
        ("regulator/fator-x.toml", regulator.fator_x_figures(rng, YEARS[-1], peers)),
        ("regulator/loss-inputs.csv", measurements),
        ("settings.toml", text),
    ):
        (folder / name).write_text(content, encoding="utf-8", newline="\n")
    return folder / "settings.toml"
