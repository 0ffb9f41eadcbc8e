"""The tables of ARSAE-MG's Fator X, yearly adjustments and CVA."""

from itertools import pairwise

from cavalete.documents.text import Text
from cavalete.tariffs.model.arsae.adjustment import AdjustedYear
from cavalete.tariffs.model.arsae.case import ArsaeCase
from cavalete.tariffs.model.arsae.factors import quality_factor_pct
from cavalete.tariffs.model.arsae.review import ArsaeReview
from cavalete.tariffs.model.arsae.sections import Scale
from cavalete.tariffs.model.names import named
from cavalete.tariffs.report.billing_tables import tariff_table
from cavalete.tariffs.report.explanations import explained
from cavalete.tariffs.report.report import Column, Row, Table, by_year, column, figures, line
from cavalete.tariffs.report.shown import BRL, PCT, filled, number, same

FP, FQ, X = same("Fator Produtividade, FP"), same("Fator Qualidade, FQ"), same("Fator X = FP + FQ")


def fator_x_table(result: ArsaeReview) -> Table:
    about = explained("arsae.fator_x")
    return figures(
        "fator_x",
        same("Fator X"),
        about,
        [
            line(
                "operating_share_pct",
                Text("Operating costs in Parcela B", "Custos operacionais na Parcela B"),
                PCT,
                result.operating_share_pct,
            ),
            line("fp_pct", FP, PCT, result.fp_pct, strong=True),
            line(
                "treated_incentive_pct",
                Text("Incentive for treatment", "Incentivo de tratamento"),
                PCT,
                result.quality.treated_incentive_pct,
            ),
            line(
                "bod_incentive_pct",
                Text("Incentive for BOD removal", "Incentivo de remoção de DBO"),
                PCT,
                result.quality.bod_incentive_pct,
            ),
            line(
                "sewer_revenue_pct",
                Text("Sewer's share of revenue", "Participação do esgoto na receita"),
                PCT,
                result.sewer_revenue_pct,
            ),
            line("fq_pct", FQ, PCT, result.quality.fq_pct, strong=True),
            line("x_pct", X, PCT, result.x_pct, strong=True),
        ],
    )


def _bands(scale: Scale) -> list[Text]:
    edges = pairwise([0.0, *scale.limits_pct, 100.0])
    return [filled(Text("{a} to {b}%", "{a} a {b}%"), a=number(low), b=number(high)) for low, high in edges]


def quality_table(case: ArsaeCase, result: ArsaeReview) -> Table:
    treated, bod = case.quality.treated_scale, case.quality.bod_scale
    heading = Text("BOD {band}", "DBO {band}")
    columns = [
        Column(f"bod_{place}", filled(heading, band=band)) for place, band in enumerate(_bands(bod), 1)
    ]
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
    about = explained("arsae.quality")
    return Table(
        "quality",
        Text("FQ at each level", "FQ em cada nível"),
        about,
        [column("treated", "Sewage treated", "Esgoto tratado"), *columns],
        rows,
    )


def adjustment_tables(case: ArsaeCase, result: ArsaeReview) -> list[Table]:
    if not (years := result.adjustments):
        return []
    about = explained("arsae.adjustments")
    summary = by_year(
        "adjustments",
        Text("Yearly adjustments", "Reajustes anuais"),
        about,
        [each.year for each in years],
        [
            line("fq_pct", FQ, PCT, *(each.quality.fq_pct for each in years)),
            line("x_pct", X, PCT, *(each.x_pct for each in years)),
            *(
                line(f"parcela_a.{name}", named(name), BRL, *(each.parcela_a_brl[name] for each in years))
                for name in years[0].parcela_a_brl
            ),
            line(
                "parcela_b_brl",
                Text("Parcela B less other revenue", "Parcela B menos outras receitas"),
                BRL,
                *(each.parcela_b_brl for each in years),
            ),
            line(
                "revenue_brl",
                Text("Revenue of Table I", "Receita da Tabela I"),
                BRL,
                *(each.revenue_brl for each in years),
            ),
            line(
                "irt_pct",
                Text("Adjustment of Table I, IRT", "Reajuste da Tabela I, IRT"),
                PCT,
                *(each.irt_pct for each in years),
                strong=True,
            ),
            line("cva_brl", Text("CVA balance", "Saldo da CVA"), BRL, *(each.cva_brl for each in years)),
            line(
                "billed_change_pct",
                Text("Change that users see, Table II", "Variação sentida pelo usuário, Tabela II"),
                PCT,
                *(each.billed_change_pct for each in years),
                strong=True,
            ),
        ],
    )
    tables = [summary]
    for each in years:
        if each.cva:
            tables.append(_cva_table(each))
        if each.table_i:
            about = explained("arsae.tariffs")
            both = {
                "table_i_": (Text(", Table I", ", Tabela I"), each.table_i),
                "table_ii_": (Text(", Table II", ", Tabela II"), each.table_ii),
            }
            title = Text(f"Tariffs of {each.year}", f"Tarifas de {each.year}")
            tables.append(tariff_table(f"tariffs_{each.year}", title, about, both, case.rate_decimals))
    return tables


def _cva_table(year: AdjustedYear) -> Table:
    about = explained("arsae.cva")
    columns = [
        column("month", "Month", "Mês"),
        column("estimated_brl", "Estimated", "Estimado", BRL),
        column("recognised_brl", "Spent, as recognised", "Gasto reconhecido", BRL),
        column("difference_brl", "Difference", "Diferença", BRL),
        column("selic_pct", "SELIC", "SELIC", PCT),
        column("balance_brl", "Balance", "Saldo", BRL),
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
    return Table(f"cva_{year.year}", Text(f"CVA of {year.year}", f"CVA de {year.year}"), about, columns, rows)
