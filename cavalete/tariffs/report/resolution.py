"""Draft wording for the resolution that would put a review into force."""

from collections.abc import Iterator
from dataclasses import replace

from cavalete.documents.model import Block, Heading, Paragraph
from cavalete.documents.text import Text, as_text, joined
from cavalete.tariffs.report.lines import PCT, explained
from cavalete.tariffs.report.report import Report


def resolution(report: Report) -> Iterator[Block]:
    """What only the regulator can supply is left between square brackets."""
    yield Paragraph(explained("resolution.warning"), "warning")
    yield from (Paragraph(explained(f"resolution.{part}"), "quote") for part in ("heading", "preamble"))
    for place, article in enumerate(_articles(report), 1):
        yield Paragraph(joined(Text("Article {number}.").format(number=place), article), "quote")
    for table in report.tables:
        if table.name == "new_tariffs":
            yield Heading(Text("Annex to the draft: the tariff table"), 2)
            yield replace(table, title=as_text(""), explanation=as_text(""))


def _articles(report: Report) -> Iterator[Text]:
    given, tables = report.given, {table.name: table for table in report.tables}
    facts: dict[str, object] = {figure.name: figure.shown for figure in report.headline}
    names = [report.method]
    if report.method == "arsae-mg":
        start = given["tariffs_start"]
        losses = next(row.cells[1] for row in tables["losses"].rows if row.name == "regulatory_pct")
        assert isinstance(losses, float)
        facts |= {
            "start": Text.given(start.isoformat(), f"{start:%d/%m/%Y}"),
            "years": given["cycle_years"],
            "losses": PCT.show(losses),
        }
        names += ["annex" if "new_tariffs" in tables else "even", "arsae_x", "arsae_losses"]
    elif report.method == "arsesp":
        last_losses = tables["opex"].rows[0].cells[-1]
        assert isinstance(last_losses, float)
        facts |= {
            "first": given["first_year"],
            "last": given["first_year"] + given["cycle_years"] - 1,
            "losses": PCT.show(last_losses),
        }
        names += ["repositioning"] * ("repositioning_pct" in facts) + ["annex"] * ("new_tariffs" in tables)
        names += ["arsesp_x", "arsesp_losses"]
    else:
        names.append("annex")
    for name in names:
        yield explained(f"resolution.{name}").format(**facts)
    for row in tables["new_tariffs"].rows if "new_tariffs" in tables else ():
        if row.name.endswith(".excess"):
            yield explained("resolution.social").format(category=row.cells[0])
    yield explained("resolution.force")
