"""What every technical note has: its order, the data with their quality, the sources and the draft's form."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from cavalete.catalogue.columns import describe
from cavalete.catalogue.tables import tables
from cavalete.documents import model
from cavalete.documents.model import Block, Bullets, Document, Heading, Paragraph, Table, Words
from cavalete.documents.numbers import MISSING, TYPED_DIGITS
from cavalete.documents.text import Text, joined, span
from cavalete.documents.units import unit_text
from cavalete.losses.report.blocks import number
from cavalete.publish.memos.document import cell, source_files
from cavalete.publish.memos.evidence import Dossier
from cavalete.publish.memos.filling import FilledStep, Reported, fill
from cavalete.publish.memos.words import WORDS
from cavalete.quality.tables import GRADES, SEVERITIES
from cavalete.schema import Column, is_identifier

_YEARS_SHOWN, _FINDINGS_SHOWN = 3, 12
_SEVERITY_NAMES = {"error": Text("Error"), "warning": Text("Warning"), "info": Text("Remark")}
_DRAFT = Text(
    "DRAFT. This note was written by a program from reported data, which nobody has audited. It is no "
    "decision of any regulator, and needs technical and legal review before it is used."
)


def technical_note(
    dossier: Dossier,
    *,
    result: Iterable[Block],
    method: Iterable[Block],
    assumptions: Iterable[Block],
    firmness: Iterable[Block],
    references: Sequence[Text],
    resolution: Iterable[Block],
    years_checked: Sequence[int] = (0,),
) -> Document:
    """A section without blocks is left out. Findings are those of `years_checked`, counted back."""
    memo, release, steps = dossier.evidence.memo, dossier.evidence.release, fill(dossier)
    sections = {
        Text("Result"): result,
        Text("Method"): method,
        Text("The data and their quality"): [*_data(dossier, steps, years_checked), *assumptions],
        Text("How firm the result is"): firmness,
        Text("Sources"): _sources(dossier, steps, references),
        Text("Draft wording for the resolution"): resolution,
    }
    blocks: list[Block] = [Paragraph(WORDS["synthetic"], "warning")] if release.manifest["synthetic"] else []
    blocks.append(Paragraph(_DRAFT, "warning"))
    written = [(title, content) for title, section in sections.items() if (content := list(section))]
    for position, (title, content) in enumerate(written, start=1):
        blocks += [Heading(joined(f"{position}.", title)), *content]
    about = Text("{title}: {name}, with the data of {year}")
    return Document(
        about.format(title=memo.title, name=named(dossier), year=release.year), blocks, Text("Technical note")
    )


def named(dossier: Dossier) -> str:
    """As it reads inside a sentence: `Franca (SP)`."""
    name, comma, state = dossier.name.rpartition(", ")
    return f"{name} ({state})" if comma else state


def written(column: Column, value: Any) -> Words:
    is_amount = isinstance(value, float) and not column.values and not is_identifier(column.name)
    return number(value, column.unit) if is_amount else cell(column, value)


def figures(dossier: Dossier, table: str, *names: str, title: Words = "", **labels: Text) -> Iterator[Table]:
    """The columns that have a value, each with its unit and its label, or the one given by its name."""
    row = next(iter(dossier.rows(table)), {})
    rows = []
    for column in (each for each in _columns(table, names) if row.get(each.name) is not None):
        value = written(column, row[column.name])
        if column.values:
            rows.append(model.Row("", (joined(column.label, value, by=": "), "", "")))
        else:
            rows.append(model.Row("", (labels.get(column.name, column.label), value, unit_text(column.unit))))
    if rows:
        yield Table.of(rows, numeric=[1], title=title)


def listing(dossier: Dossier, table: str, *names: str, title: Words) -> Iterator[Table]:
    rows = dossier.rows(table)
    columns = [x for x in _columns(table, names) if any(row.get(x.name) is not None for row in rows)]
    if columns:
        if order := list(columns[0].values):
            rows = sorted(rows, key=lambda row: order.index(row[columns[0].name]))
        numeric = [place for place, each in enumerate(columns) if place and not each.values]
        body = [[written(column, row[column.name]) for column in columns] for row in rows]
        yield Table.of(body, [column.heading for column in columns], numeric=numeric, title=title)


def _columns(table: str, names: Sequence[str]) -> list[Column]:
    declared = {column.name: column for column in tables()[table].columns}
    return [declared[name] for name in names]


def meanings(table: str, name: str, codes: str | None) -> list[Text]:
    """Each of some `;`-joined codes, as a sentence."""
    known = describe(table, name).values
    return [joined(known.get(code, code), ".", by="") for code in (codes or "").split(";") if code]


def draft(subject: Text, *articles: Text) -> Iterator[Block]:
    """A resolution in Brazilian form. What only the regulator can fill in stands in square brackets."""
    advice = Text("DRAFT, without legal effect. Fill in the square brackets, and have the wording reviewed.")
    yield Paragraph(advice, "warning")
    opening = (
        Text("RESOLUTION No. [number], OF [date]"),
        subject,
        Text(
            "[The regulator's board], under article 23 of Federal Law 11,445 of 2007 and [its own statute], "
            "having regard to Technical Note [number] and to public consultation [number], resolves:"
        ),
    )
    closing = Text("This Resolution takes effect on the date of its publication.")
    numbered = (
        Text("Art. {number}. {words}").format(number=position, words=words)
        for position, words in enumerate((*articles, closing), start=1)
    )
    yield from (Paragraph(each, "quote") for each in (*opening, *numbered))


def _data(dossier: Dossier, steps: Sequence[FilledStep], years_checked: Sequence[int]) -> Iterator[Block]:
    grain = (("grain", "providers" if dossier.evidence.memo.key == "provider_code" else "municipalities"),)
    known = [field for step in steps for field in step.reported if field.value is not None]
    yield Paragraph(
        Text(
            "The figures are those that the provider reported to SNIS, the national information system on "
            "sanitation, or to SINISA, which succeeds it from 2023. Consistency rules grade each key field. "
            "This is a desk check, and not an audit or an ACERTAR certification."
        )
    )
    if known:
        yield _reported(known, next(iter(dossier.rows("quality_grades", grain)), {}))
        yield Paragraph(joined(*(joined(x, words, by=": ") for x, words in GRADES.items()), by=". "), "quiet")
    if lost := {year for step in steps for year in step.years_not_shown}:
        yield Paragraph(WORDS["no_release"].format(years=span(lost)), "quiet")
    corrected = Text("{field} of {year} was corrected from {old} to {new}: {reason}")
    corrections = {
        (field.column.name, field.year): corrected.format(
            field=field.column.name,
            year=field.year,
            old=cell(field.column, place["old_value"], TYPED_DIGITS),
            new=cell(field.column, field.value, TYPED_DIGITS),
            reason=place["reason"],
        )
        for field in known
        for place in field.places[:1]
        if place["corrected"]
    }
    if corrections:
        yield from (Heading(Text("Corrections"), 2), Bullets(list(corrections.values())))
    found = [row for back in years_checked for row in dossier.rows("quality_findings", grain, back)]
    used = {field.column.name for step in steps for field in step.reported}
    yield from _findings([row for row in found if used & set((row["fields"] or "").split(";"))])


def _reported(known: Sequence[Reported], grades: dict[str, Any]) -> Table:
    years = sorted({field.year for field in known})[-_YEARS_SHOWN:]
    values = {(field.column.name, field.year): field.value for field in known}
    columns = {field.column.name: field.column for field in known if field.year in years}
    rows = [
        (
            name,
            column.heading,
            *(_as_reported(column, values[name, x]) if (name, x) in values else "" for x in years),
            grades.get(f"{name}_grade") or MISSING,
        )
        for name, column in sorted(columns.items())
    ]
    return Table.of(
        rows,
        (Text("Code"), Text("Field"), *map(str, years), Text("Grade")),
        numeric=range(2, 2 + len(years)),
        title=Text("Reported figures, with the last year's grade. A blank is one that is not used"),
    )


def _as_reported(column: Column, value: Any) -> Words:
    return Text.number(value, 2) if column.unit == "R$/year" else cell(column, value, TYPED_DIGITS)


def _findings(found: Sequence[dict[str, Any]]) -> Iterator[Block]:
    yield Heading(Text("Findings of the consistency rules"), 2)
    worst_first = sorted(found, key=lambda row: (list(SEVERITIES).index(row["severity"]), -row["year"]))
    sentences = [
        joined(_SEVERITY_NAMES[row["severity"]], f" ({row['year']}). ", message, by="")
        for row in worst_first
        for message in [Text.given(row["message"], row["message_pt"])]
    ]
    yield (
        Bullets(sentences[:_FINDINGS_SHOWN]) if found else Paragraph(Text("No rule objects to these fields."))
    )
    if len(found) > _FINDINGS_SHOWN:
        more = Text("The table `quality_findings` holds {count} more, none of them graver.")
        yield Paragraph(more.format(count=len(found) - _FINDINGS_SHOWN))


def _sources(dossier: Dossier, steps: Sequence[FilledStep], references: Sequence[Text]) -> Iterator[Block]:
    release = dossier.evidence.release
    yield Bullets(references)
    yield Paragraph(
        Text(
            "The results are those of release {release}, made by Cavalete {version}. Every step, with the "
            "file, row and column of each figure, is given by `cavalete explain {table} --year {year} "
            "--code {code}`."
        ).format(
            release=release,
            version=release.manifest["cavalete"],
            table=dossier.evidence.memo.table,
            year=release.year,
            code=dossier.code,
        )
    )
    if files := source_files(steps):
        yield Table.of(
            [(name, digest[:16]) for name, digest in files], (Text("File"), Text("SHA-256 (start)"))
        )
