"""The technical note on a company's Fator X."""

from collections.abc import Iterator

from cavalete.documents.model import Block, Bullets, Document, Heading, Paragraph
from cavalete.documents.text import Text, joined
from cavalete.publish.memos.evidence import Dossier, Row, records
from cavalete.publish.notes.charts import Bar, bars, by_year
from cavalete.publish.notes.frame import draft, figures, listing, meanings, named, technical_note

TABLE = "fator_x"
_METHOD = (
    Text(
        "Fator X is the productivity gain that is passed on to users: it is subtracted from each yearly "
        "tariff adjustment. In ADASA's manual it has three parts: operating efficiency (X_O), quality (X_Q) "
        "and water efficiency (X_H). X_O is the sum of a static part, ΔEE, and a dynamic part, ΔED (§3-4)."
    ),
    Text(
        "For ΔEE, data envelopment analysis (DEA) scores each company from 0 to 1. The score is the least "
        "share of its inputs with which a mix of its peers would deliver its outputs. The companies are "
        "ordered by their recent scores and cut into groups, and the least efficient group is asked for "
        "most (§5-8)."
    ),
    Text(
        "ΔED is the mean yearly change in the sector's total factor productivity, by the Törnqvist index, "
        "and is the same for every company (§9-19). X_Q and X_H compare quality and losses with the "
        "regulator's targets, so they need figures that only the regulator has (§20-32)."
    ),
)
_MANUAL = Text("ADASA. Manual de Revisão Tarifária Periódica, Módulo VI: Fator X. Version 2.0.")


def fator_x_note(dossier: Dossier) -> Document:
    (row,) = dossier.rows(TABLE)
    has_x = row["x_pct"] is not None
    years = {row["year"], *(each["score_year"] for each in dossier.rows("fator_x_scores"))}
    return technical_note(
        dossier,
        result=(_result if has_x else _no_result)(dossier, row),
        method=[*map(Paragraph, _METHOD), *(_productivity(dossier, row) if has_x else ())],
        assumptions=[Heading(Text("Caveats"), 2), Bullets(meanings(TABLE, "flags", row["flags"]))]
        if row["flags"]
        else (),
        firmness=_firmness(dossier) if has_x else (),
        references=[_MANUAL],
        resolution=_draft(dossier, row) if has_x else (),
        years_checked=[row["year"] - year for year in years],
    )


def _facts(dossier: Dossier, row: Row) -> dict[str, object]:
    years = {each["score_year"] for each in dossier.rows("fator_x_scores") if each["score"] is not None}
    return row | {
        "name": named(dossier),
        "review": row["year"] + 1,
        "years": ", ".join(map(str, sorted(years))),
    }


def _result(dossier: Dossier, row: Row) -> Iterator[Block]:
    facts = _facts(dossier, row)
    whole = Text("For a tariff review in {review}, the Fator X of {name} is {x_pct:.2f}% a year.")
    partial = Text(
        "For a tariff review in {review}, the Fator X of {name} is {x_pct:.2f}% a year so far. It is "
        "partial: X_Q or X_H still needs the regulator's own figures."
    )
    parts = Text(
        "Its efficiency score of {dea_score:.3f} puts it in group {efficiency_group}, where 1 is the least "
        "efficient, among {ranked_companies} companies. That gives ΔEE = {delta_ee_pct:.2f}%. The sector's "
        "productivity over {tfp_years} years gives ΔED = {delta_ed_pct:.2f}%."
    )
    years = [Text("The group rests on its scores of {years}.")] if facts["years"] else []
    yield Paragraph((partial if row["x_partial"] else whole).format(**facts))
    yield Paragraph(joined(parts, *years).format(**facts))
    for firm in dossier.rows("fator_x_robustness"):
        if firm["group_probability"] is not None:
            chance = Text(
                "Allowing for the small sample, that group has a probability of {group_probability:.0%}."
            )
            yield Paragraph(chance.format(**firm))
    yield from (Paragraph(each.format(**facts), "warning") for each in _warnings(row))
    yield from figures(
        dossier,
        TABLE,
        *("delta_ee_pct", "delta_ed_pct", "x_o_pct", "x_q_pct", "x_h_pct", "x_pct", "input_grade"),
        title=Text("Main results"),
    )
    yield from _scores(dossier)
    yield from _ranking(dossier)


def _warnings(row: Row) -> Iterator[Text]:
    if "group_depends_on_break" in (row["flags"] or ""):
        yield Text(
            "Its group depends on a figure that SINISA redefined. With SNIS's figures in the place of those "
            "that do not compare, it would be in group {restored_group}, with X = {restored_x_pct:.2f}%. "
            "Settle this before adopting X."
        )
    if row["input_grade"] in ("C", "D"):
        yield Text(
            "Some of its figures are in doubt (grade {input_grade}). Have them checked before adopting X."
        )


def _no_result(dossier: Dossier, row: Row) -> Iterator[Block]:
    refusal = Text("The data of {year} give no Fator X for {name}, so this note proposes none.")
    yield Paragraph(joined(refusal.format(**_facts(dossier, row)), *meanings(TABLE, "status", row["status"])))
    yield from _scores(dossier)


def _scores(dossier: Dossier) -> Iterator[Block]:
    return listing(
        dossier,
        "fator_x_scores",
        *("score_year", "status", "score", "companies", "metered_score", "restored_score", "input_grade"),
        title=Text("The company's scores, year by year"),
    )


def _ranking(dossier: Dossier) -> Iterator[Block]:
    table, firm = (dossier.evidence.table(name) for name in (TABLE, "fator_x_robustness"))
    assert table is not None
    ranges = (
        {}
        if firm is None
        else {row["provider_code"]: row for row in records(firm.dropna(subset="score_lower"))}
    )
    shown = [
        Bar(
            f"{row['acronym']} ({row['state']})",
            row["dea_score"],
            (ends["score_lower"], ends["score_upper"])
            if (ends := ranges.get(row["provider_code"]))
            else None,
            strong=row["provider_code"] == dossier.code,
        )
        for row in records(table.dropna(subset="dea_score").sort_values("dea_score", ascending=False))
    ]
    caption = Text("The scores that set the groups.")
    if ranges:
        level = Text("Each line is the {level:.0%} interval of the true score.")
        caption = joined(caption, level.format(level=dossier.evidence.setting("robustness.confidence")))
    yield bars(caption, shown, Text("Efficiency score (1 is the frontier)"), 2)


def _productivity(dossier: Dossier, row: Row) -> Iterator[Block]:
    years = dossier.rows("fator_x_years")
    changes = {x["change_year"]: x["tfp_change_pct"] for x in years if x["tfp_change_pct"] is not None}
    caption = Text("The sector's yearly change in productivity. The dashed line is their mean, ΔED.")
    yield by_year(caption, changes, Text.given("%"), row["delta_ed_pct"])


def _firmness(dossier: Dossier) -> Iterator[Block]:
    yield Paragraph(
        Text(
            "A small sample overstates efficiency, and the manual leaves some choices open. The intervals "
            "and probabilities come from resampling the companies, and take the reported figures as true. "
            "The other figures work X out again under other choices."
        )
    )
    yield from figures(dossier, TABLE, "delta_ed_se_pct")
    yield from figures(
        dossier,
        "fator_x_robustness",
        *(
            "score_lower",
            "score_upper",
            "group_probability",
            "expected_x_pct",
            "metered_group",
            "metered_x_pct",
        ),
        *(
            f"x_{test}_{end}_pct"
            for test in ("reading", "without_peer", "without_year")
            for end in ("min", "max")
        ),
        title=Text("The score, the group and X"),
    )
    yield from listing(
        dossier,
        "fator_x_readings",
        *("reading", "chosen", "delta_ed_pct", "delta_ed_se_pct"),
        title=Text("ΔED under each reading of the manual"),
    )


def _draft(dossier: Dossier, row: Row) -> Iterator[Block]:
    facts = _facts(dossier, row) | {
        name: Text("[to be calculated]")
        if row[name] is None
        else joined(Text.number(row[name], 2), "%", by="")
        for name in ("x_q_pct", "x_h_pct")
    }
    whole = Text("The Fator X of {name} is set at {x_pct:.2f}% a year for the tariff cycle of [years].")
    partial = Text("The Fator X of {name} for the tariff cycle of [years] is the sum of X_O, X_Q and X_H.")
    articles = (
        partial if row["x_partial"] else whole,
        Text(
            "Operating efficiency, X_O, is {x_o_pct:.2f}%: the static part of {delta_ee_pct:.2f}% and the "
            "dynamic part of {delta_ed_pct:.2f}%, from the data up to {year}."
        ),
        Text("Quality, X_Q, is {x_q_pct}, and water efficiency, X_H, is {x_h_pct}."),
        Text("Fator X shall be subtracted from the index of each yearly tariff adjustment in the cycle."),
    )
    subject = Text("Sets the Fator X of {name}.").format(**facts)
    return draft(subject, *(each.format(**facts) for each in articles))
