"""Tables that every method has: the peers behind a loss target, and the sensitivity study."""

from typing import cast

from cavalete.documents.model import COUNT, Column, Row, Table, Unit
from cavalete.documents.text import Text
from cavalete.tariffs.model.losses import Losses, LossPath
from cavalete.tariffs.report.lines import LITRES, explained, explained_table
from cavalete.tariffs.report.report import Chart


def peer_tables(given: Losses, path: LossPath) -> list[Table]:
    if not (groups := path.groups):
        return []
    own = Row("own", [Text("This provider"), given.current_l_conn_day, groups.own], strong=True)
    peers = [
        Row(f"peer.{name}", [name, losses, groups.peers[name]])
        for name, losses in (given.peers_l_conn_day or {}).items()
    ]
    limits = [
        Row(f"limit.{group}", [Text("Highest loss in group {group}").format(group=group), limit, None])
        for group, limit in enumerate(groups.limits_l_conn_day, 1)
    ]
    table = explained_table(
        "common.peers",
        Text("Loss groups"),
        [
            Column("name", Text("Name")),
            Column("losses_l_conn_day", Text("Losses"), LITRES),
            Column("group", Text("Group"), COUNT),
        ],
        [*sorted([own, *peers], key=lambda row: cast(float, row.cells[1])), *limits],
    )
    return [table]


def sensitivity_tables(chart: Chart) -> list[Table]:
    study, unit = chart.study, chart.figure.unit
    if not study.effects:
        return []
    swing = Unit(Text("points"), unit.decimals) if unit.label.en == "%" else unit
    explanation = explained("common.sensitivity")
    columns: list[Column] = [
        Column("input", Text("Input")),
        Column("key", Text("Key")),
        Column("lowered", Text("Input lower"), unit),
        Column("raised", Text("Input higher"), unit),
        Column("swing", Text("Swing"), swing),
    ]
    table = Table(
        "sensitivity",
        Text("What moves the result"),
        explanation.format(
            result=chart.figure.label, change=Text.number(study.change_pct), base=chart.figure.shown
        ),
        columns,
        [
            Row(each.key, [each.label, each.key, each.lowered, each.raised, each.swing])
            for each in study.effects
        ],
    )
    return [table]
