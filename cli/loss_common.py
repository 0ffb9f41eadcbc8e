"""What the commands on losses share."""

import json

import click

from cavalete.cli.numbers import YEAR

json_option = click.option("--json", "as_json", is_flag=True, help="Print every figure as JSON.")
reference_year_option = click.option(
    "--year", type=YEAR, metavar="YEAR", help="The reference year.  [default: the latest with a target]"
)


def print_json(value: object) -> None:
    click.echo(json.dumps(value, indent=2, ensure_ascii=False, allow_nan=False))
