"""The tables of ARSAE-MG's Fator X, yearly adjustments and CVA."""

from itertools import pairwise

from cavalete.documents.model import Column, Row, Table
from cavalete.documents.text import Text
from cavalete.tariffs.model.arsae.adjustment import AdjustedYear
from cavalete.tariffs.model.arsae.case import ArsaeCase
from cavalete.tariffs.model.arsae.factors import quality_factor_pct
from cavalete.tariffs.model.arsae.review import ArsaeReview
from cavalete.tariffs.model.arsae.sections import Scale
from cavalete.tariffs.model.names import named
from cavalete.tariffs.report.billing_tables import tariff_table
from cavalete.tariffs.report.lines import BRL, PCT, by_year, explained, explained_table, figures, line

FP, FQ, X = (
    Text.given("Fator Produtividade, FP"),
    Text.given("Fator Qualidade, FQ"),
    Text.given("Fator X = FP + FQ"),
)


def fator_x_table(result: ArsaeReview) -> Table:
    return figures(
        "arsae.fator_x",
        Text.given("Fator X"),
        line("operating_share_pct", Text("Operating costs in Parcela B"), PCT, result.operating_share_pct),
        line("fp_pct", FP, PCT, result.fp_pct, strong=True),
        line(
            "treated_incentive_pct",
            Text("Incentive for treatment"),
            PCT,
            result.quality.treated_incentive_pct,
        ),
        line("bod_incentive_pct", Text("Incentive for BOD removal"), PCT, result.quality.bod_incentive_pct),
        line("sewer_revenue_pct", Text("Sewer's share of revenue"), PCT, result.sewer_revenue_pct),
        line("fq_pct", FQ, PCT, result.quality.fq_pct, strong=True),
        line("x_pct", X, PCT, result.x_pct, strong=True),
    )


def _bands(scale: Scale) -> list[Text]:
    edges = pairwise([0.0, *scale.limits_pct, 100.0])
    return [Text("{a} to {b}%").format(a=Text.number(low), b=Text.number(high)) for low, high in edges]


def quality_table(case: ArsaeCase, result: ArsaeReview) -> Table:
    treated, bod = case.quality.treated_scale, case.quality.bod_scale
    heading = Text("BOD {band}")
    columns = [Column(f"bod_{place}", heading.format(band=band)) for place, band in enumerate(_bands(bod), 1)]
    rows = [
        Row(
            f"treated_{place}",
            [
                band,
                *(quality_factor_pct(own, other, result.sewer_revenue_pct) for other in bod.incentives_pct),
            ],
            PCT,
        )
        for place, (band, own) in enumerate(zip(_bands(treated), treated.incentives_pct, strict=True), 1)
    ]
    return explained_table(
        "arsae.quality", Text("FQ at each level"), [Column("treated", Text("Sewage treated")), *columns], rows
    )


def adjustment_tables(case: ArsaeCase, result: ArsaeReview) -> list[Table]:
    if not (years := result.adjustments):
        return []
    summary = by_year(
        "arsae.adjustments",
        Text("Yearly adjustments"),
        [each.year for each in years],
        line("fq_pct", FQ, PCT, *(each.quality.fq_pct for each in years)),
        line("x_pct", X, PCT, *(each.x_pct for each in years)),
        *(
            line(f"parcela_a.{name}", named(name), BRL, *(each.parcela_a_brl[name] for each in years))
            for name in years[0].parcela_a_brl
        ),
        line(
            "parcela_b_brl",
            Text("Parcela B less other revenue"),
            BRL,
            *(each.parcela_b_brl for each in years),
        ),
        line("revenue_brl", Text("Revenue of Table I"), BRL, *(each.revenue_brl for each in years)),
        line(
            "irt_pct", Text("Adjustment of Table I, IRT"), PCT, *(each.irt_pct for each in years), strong=True
        ),
        line("cva_brl", Text("CVA balance"), BRL, *(each.cva_brl for each in years)),
        line(
            "billed_change_pct",
            Text("Change that users see, Table II"),
            PCT,
            *(each.billed_change_pct for each in years),
            strong=True,
        ),
    )
    tables = [summary]
    for each in years:
        if each.cva:
            tables.append(_cva_table(each))
        if each.table_i:
            both = {
                "table_i_": (Text(", Table I"), each.table_i),
                "table_ii_": (Text(", Table II"), each.table_ii),
            }
            title = Text("Tariffs of {year}").format(year=each.year)
            tables.append(
                tariff_table(
                    f"tariffs_{each.year}", title, explained("arsae.tariffs"), both, case.rate_decimals
                )
            )
    return tables


def _cva_table(year: AdjustedYear) -> Table:
    columns = [
        Column("month", Text("Month")),
        Column("estimated_brl", Text("Estimated"), BRL),
        Column("recognised_brl", Text("Spent, as recognised"), BRL),
        Column("difference_brl", Text("Difference"), BRL),
        Column("selic_pct", Text("SELIC"), PCT),
        Column("balance_brl", Text("Balance"), BRL),
    ]
    rows = [
        Row(
            str(place),
            [
                place,
                each.estimated_brl,
                each.recognised_brl,
                each.difference_brl,
                each.selic_pct,
                each.balance_brl,
            ],
            strong=place == len(year.cva),
        )
        for place, each in enumerate(year.cva, 1)
    ]
    return Table(
        f"cva_{year.year}",
        Text("CVA of {year}").format(year=year.year),
        explained("arsae.cva"),
        columns,
        rows,
    )
