"""`cavalete dea`: data envelopment analysis on any table."""

import csv
import math
import re
from functools import partial
from pathlib import Path
from typing import Literal

import click

from cavalete.cli.common import decimal_option, say, warn
from cavalete.cli.numbers import Number
from cavalete.documents.text import Text, shown
from cavalete.errors import InputError

# --ratio and --intervals take time in the square of the units. The limit admits every municipality.
MAX_UNITS_WHEN_SLOW = 6000
_MANY_UNITS = 500
_NUMBER = r"\s*([0-9.,]+(?:[eE][-+]?\d+)?)?\s*"


def _columns(context: click.Context, option: click.Parameter, text: str | None) -> list[str]:
    if text is None:
        return []
    names = [
        name.strip() for name in next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    ]
    if not (names := list(filter(None, names))):
        raise click.BadParameter(shown(Text("name at least one column, as in staff,costs.")))
    return names


def _ratio(text: str, variables: list[str]) -> tuple[str, str, float, float]:
    """`a/b=0.5:2`. A column's name may itself hold a slash, as in `R$/year`."""
    match = re.fullmatch(rf"(.+/.+)={_NUMBER}:{_NUMBER}", text)
    if not match or not (match[2] or match[3]):
        raise InputError(
            Text("`{text}` is not a weight ratio").format(text=text),
            where="--ratio",
            remedy=Text("Write it as a/b=0.5:2, with a decimal point. One of the limits may be left out."),
        )
    pair = match[1]
    splits = [(pair[:at].strip(), pair[at + 1 :].strip()) for at, char in enumerate(pair) if char == "/"]
    above, below = max(splits, key=lambda names: sum(name in variables for name in names))
    limit = Number()
    try:
        return above, below, limit.read(match[2] or "0"), limit.read(match[3]) if match[3] else math.inf
    except ValueError as error:
        raise InputError(error.args[0], where="--ratio") from None


def _admit(option: str, units: int) -> None:
    """Refuse what would take hours, and announce what will take a while."""
    if units > MAX_UNITS_WHEN_SLOW:
        raise InputError(
            Text("takes up to {most:,} units, and there are {units:,}").format(
                most=MAX_UNITS_WHEN_SLOW, units=units
            ),
            where=option,
            remedy=Text("Leave the option out, or split the table into groups of units that are alike."),
        )
    if units >= _MANY_UNITS:
        say(Text("{option} on {units:,} units can take minutes.").format(option=option, units=units))


def _cell(value: object) -> object:
    """Twelve digits leave out the solver's rounding. The apostrophe keeps text from running as a formula."""
    if isinstance(value, float):
        return None if math.isnan(value) else float(f"{value:.12g}")
    return re.sub(r"^(?=[=+@-])", "'", str(value))


@click.command("dea")
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--inputs", required=True, callback=_columns, metavar="A,B", help="The columns of what is used."
)
@click.option(
    "--outputs", required=True, callback=_columns, metavar="C,D", help="The columns of what is made."
)
@click.option(
    "--rts",
    type=click.Choice(["vrs", "crs"], case_sensitive=False),
    default="vrs",
    show_default=True,
    help="Variable or constant returns to scale.",
)
@click.option(
    "--orientation",
    type=click.Choice(["input", "output"], case_sensitive=False),
    default="input",
    show_default=True,
    help="Shrink the inputs, or grow the outputs.",
)
@click.option(
    "--id",
    "ids",
    callback=_columns,
    metavar="E,F",
    help="The columns that name a unit. [default: the first other]",
)
@click.option(
    "--super-efficiency", "with_lead", is_flag=True, help="Also score each unit against the others alone."
)
@click.option(
    "--reference", type=click.Path(path_type=Path), help="A table of the units that form the frontier."
)
@click.option(
    "--ratio",
    "limits",
    multiple=True,
    metavar="A/B=LOW:HIGH",
    help="Limit the weight of one unit of A, in units of B. May be repeated. For up to 6,000 units.",
)
@click.option(
    "--intervals",
    is_flag=True,
    help="Add `lower` and `upper`, a calibrated 95% interval of the true score. For up to 6,000 units.",
)
@decimal_option
def command(
    file: Path,
    inputs: list[str],
    outputs: list[str],
    rts: Literal["vrs", "crs"],
    orientation: Literal["input", "output"],
    ids: list[str],
    with_lead: bool,
    reference: Path | None,
    limits: tuple[str, ...],
    intervals: bool,
    decimal: Literal["comma", "point"] | None,
) -> None:
    """Score the efficiency of each row of a table, with its peers, slacks and targets.

    FILE is a CSV file, a workbook or Parquet. The result is in its order: CSV when piped, a table on a
    terminal. `score` is in (0, 1], and is 1/φ when output-oriented. Only a unit beyond the frontier of
    --reference scores more.
    """
    variables = [*inputs, *outputs]
    if repeated := [name for name in variables if [*variables, *ids].count(name) > 1]:
        raise InputError(
            Text("`{name}` is named twice").format(name=repeated[0]),
            remedy=Text("Give it once, in --inputs, --outputs or --id."),
        )
    if with_lead and reference:
        raise InputError(
            Text("--super-efficiency compares the units with each other, and --reference with another set"),
            remedy=Text("Give one of the two."),
        )
    if intervals and (limits or reference):
        raise InputError(
            Text("--intervals is calibrated for units that form their own frontier, with free weights"),
            remedy=Text("Give it without --ratio and --reference."),
        )
    from cavalete.cli.rows import print_rows
    from cavalete.cli.terminal import Terminal
    from cavalete.frontier.bootstrap import true_scores
    from cavalete.frontier.engine import dea, super_efficiency
    from cavalete.frontier.listing import listing
    from cavalete.frontier.restrictions import WeightRatio
    from cavalete.frontier.sample import thin_sample
    from cavalete.frontier.units_file import read_units

    ratios = [WeightRatio(*_ratio(text, variables)) for text in limits]
    ids = list(dict.fromkeys(ids))
    units = read_units(file, variables, ids, decimal)
    peers = read_units(reference, variables, ids, decimal) if reference else units
    x, y = units.values[inputs], units.values[outputs]
    frontier = (peers.values[inputs], peers.values[outputs]) if reference else None
    if ratios or intervals:
        _admit("--ratio" if ratios else "--intervals", max(len(x), len(peers.values)))
    lead = interval = None
    with Terminal() as terminal:
        scoring = partial(terminal.progress, shown(Text("Scoring the units")))
        result = dea(
            x, y, rts=rts, orientation=orientation, reference=frontier, ratios=ratios, progress=scoring
        )
        if with_lead:
            lead = super_efficiency(x, y, rts=rts, orientation=orientation, ratios=ratios, progress=scoring)
        if intervals:
            drawing = partial(terminal.progress, shown(Text("Drawing samples")))
            interval = true_scores(x, y, rts=rts, orientation=orientation, progress=drawing).interval()
    table = listing(result, variables, peers.labels, lead, interval)

    for warning in thin_sample(len(peers.values.drop_duplicates()), len(variables)):
        warn(warning)
    if intervals and not table["lower"].count():
        warn(Text("No unit scores below 1, so there is no inefficiency to resample and no interval."))
    if unscored := int((result.status != "ok").sum()):
        warn(
            Text("{unscored} of the {count} units got no score. The column `status` says why.").format(
                unscored=unscored, count=len(table)
            )
        )
    header = [*(f"file_{name}" if name in table else name for name in units.names), *table]
    rows = zip(units.names.to_numpy().tolist(), table.to_numpy().tolist(), strict=True)
    print_rows(
        [str(_cell(name)) for name in header], ([*map(_cell, names + values)] for names, values in rows)
    )
