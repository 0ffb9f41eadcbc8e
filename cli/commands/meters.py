"""`cavalete meters`"""

from pathlib import Path

import click

from cavalete.cli.language import language_option
from cavalete.cli.loss_common import json_option, print_json
from cavalete.cli.numbers import Number, Numbers
from cavalete.documents.text import Language, Text, shown


def _limits(_context: click.Context, _option: click.Parameter, values: list[float]) -> list[float]:
    if values != sorted(set(values)):
        cause = Text("each limit must be above the one before it. A comma separates them: write 7.5, not 7,5")
        raise click.BadParameter(shown(cause))
    return values


def _weights(
    _context: click.Context, _option: click.Parameter, values: list[float] | None
) -> list[float] | None:
    if values and (len(values) != 10 or abs(sum(values) - 100) > 0.1):
        cause = Text(
            "give ten weights that add up to 100, with a decimal point; these {count} add up to {total:g}"
        )
        raise click.BadParameter(shown(cause.format(count=len(values), total=sum(values))))
    return values


@click.command("meters")
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--bands",
    default="10,30",
    show_default=True,
    type=Numbers(Number()),
    callback=_limits,
    help="Limits between strata, in m³ a month.",
)
@click.option(
    "--ages",
    default="4,7",
    show_default=True,
    type=Numbers(Number(0, 999)),
    callback=_limits,
    help="Limits between strata, in years.",
)
@click.option(
    "--weights",
    type=Numbers(Number(0, 100)),
    callback=_weights,
    help="The percentage of consumption at each of the ten flows.  [default: NBR 15538's]",
)
@json_option
@language_option
def command(
    file: Path,
    bands: list[float],
    ages: list[float],
    weights: list[float] | None,
    as_json: bool,
    language: Language,
) -> None:
    """Study a park of meters: strata, sample sizes, weighted error and drift.

    FILE is a table with a row for each meter, or for each group of `meters`. Rows fall into their
    `stratum`, or into strata by `type`, `consumption_m3_month` and `age_years`. Those tested on a bench
    have `error_pct`, or the ten errors from `error_2_5_pct` to `error_1325_pct`.
    """
    from cavalete.documents.model import Document
    from cavalete.documents.terminal import render
    from cavalete.losses.files.meter_register import read_meter_register
    from cavalete.losses.model.meters import WEIGHTS_PCT, meter_study
    from cavalete.losses.model.study import meters_as_dict
    from cavalete.losses.report.meters import meter_study_blocks

    study = meter_study(read_meter_register(file), weights or WEIGHTS_PCT, bands, ages)
    if as_json:
        print_json(meters_as_dict(study))
    else:
        click.echo(render(Document("", list(meter_study_blocks(study))), language, styled=True))
