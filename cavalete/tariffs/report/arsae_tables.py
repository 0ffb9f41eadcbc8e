"""The tables of ARSAE-MG's review, up to RT."""

from cavalete.documents.text import Text
from cavalete.tariffs.model.arsae.case import ArsaeCase
from cavalete.tariffs.model.arsae.revenue import Item, Repositioning
from cavalete.tariffs.model.names import named
from cavalete.tariffs.report.explanations import explained
from cavalete.tariffs.report.report import ITEM, Row, Table, by_year, column, figures, line
from cavalete.tariffs.report.shown import BRL, COUNT, FACTOR, M3, PCT, Unit, joined, same

RR = Text("Required revenue, RR", "Receita requerida, RR")
OR = Text("Other revenue, OR", "Outras receitas, OR")
RV = Text("Verified revenue, RV", "Receita verificada, RV")
RT = Text("Tariff repositioning, RT", "Reposicionamento tarifário, RT")
BILLED_RT = Text("RT on the market billed today", "RT sobre o mercado hoje faturado")
VPA, VPB = same("Parcela A, VPA"), same("Parcela B, VPB")
TARIFF_REVENUE = Text("Revenue from tariffs, RR − OR", "Receita tarifária, RR − OR")


def supplier_tables(case: ArsaeCase, result: Repositioning) -> list[Table]:
    rows = []
    for given, items in ((case.parcela_a, result.parcela_a), (case.operating_costs, result.operating_costs)):
        for name, cost in given.items():
            if cost.supplier and (index := items[name].supplier):
                for change, weighted in zip(cost.supplier.changes, index.changes_pct, strict=True):
                    day = Text(f"change of {change.date}", f"reajuste de {change.date:%d/%m/%Y}")
                    rows.append(
                        line(f"{name}.{change.date}", joined(named(name), day, by=": "), PCT, weighted)
                    )
                label = joined(named(name), Text("index", "índice"), by=": ")
                rows.append(line(name, label, PCT, index.index_pct, strong=True))
    about = explained("arsae.energy_index")
    return [figures("energy_index", Text("Energy index", "Índice de energia"), about, rows)] if rows else []


def losses_table(case: ArsaeCase, result: Repositioning) -> Table:
    path = [
        line(f"year_{year}", Text(f"Losses in year {year}", f"Perdas no ano {year}"), PCT, losses)
        for year, losses in enumerate(result.losses.yearly_pct, 1)
    ]
    about = explained("arsae.losses")
    return figures(
        "losses",
        Text("Loss reducer", "Redutor de perdas"),
        about,
        [
            line("current_pct", Text("Losses today", "Perdas atuais"), PCT, case.losses.current_pct),
            line(
                "cut_pct_year",
                Text("Yearly cut, in points", "Redução anual, em pontos"),
                PCT,
                result.losses.cut_pct_year,
            ),
            *path,
            line(
                "regulatory_pct",
                Text("Regulatory losses", "Perdas regulatórias"),
                PCT,
                result.regulatory_losses_pct,
            ),
            line(
                "reducer_pct",
                Text("Loss reducer", "Redutor de perdas"),
                PCT,
                result.loss_reducer_pct,
                strong=True,
            ),
        ],
    )


def productivity_tables(case: ArsaeCase, result: Repositioning) -> list[Table]:
    tables = []
    if (history := case.productivity.history) and (study := result.study):
        about = explained("arsae.productivity")
        tables.append(
            by_year(
                "productivity",
                Text("Productivity", "Produtividade"),
                about,
                history.years,
                [
                    line("water_m3", Text("Water metered", "Água medida"), M3, *history.water_m3),
                    line("sewage_m3", Text("Sewage collected", "Esgoto coletado"), M3, *history.sewage_m3),
                    line("treated_pct", Text("Sewage treated", "Esgoto tratado"), PCT, *history.treated_pct),
                    line(
                        "bod_removal_pct",
                        Text("BOD removed", "Remoção de DBO"),
                        PCT,
                        *history.bod_removal_pct,
                    ),
                    line("output_m3", Text("Output", "Produto"), M3, *study.output_m3),
                    line(
                        "costs_brl", Text("Operating costs", "Custos operacionais"), BRL, *history.costs_brl
                    ),
                    line(
                        "productivity",
                        Text("Productivity, ρ", "Produtividade, ρ"),
                        Unit(same("m³/R$"), 3),
                        *study.productivity_m3_brl,
                    ),
                    line("gain_pct", Text("Gain, Δρ", "Ganho, Δρ"), PCT, *study.gains_pct, strong=True),
                ],
            )
        )
    about = explained("arsae.productivity_reducer")
    title = Text("Productivity reducer", "Redutor de produtividade")
    return [
        *tables,
        figures(
            "productivity_reducer",
            title,
            about,
            [
                line(
                    "gain_pct_year",
                    Text("Mean yearly gain", "Ganho anual médio"),
                    PCT,
                    result.productivity_gain_pct,
                ),
                line("lag_months", Text("Months of lag", "Meses de defasagem"), COUNT, case.lag_months),
                line("reducer_pct", title, PCT, result.productivity_reducer_pct, strong=True),
            ],
        ),
    ]


def capital_table(case: ArsaeCase, result: Repositioning) -> Table:
    capital = result.capital
    about = explained("arsae.capital")
    title = Text("Capital cost", "Custo de capital")
    return figures(
        "capital",
        title,
        about,
        [
            line(
                "investment_brl",
                Text("Future investment", "Investimento futuro"),
                BRL,
                capital.investment_brl,
            ),
            line(
                "debt_service_brl",
                Text("Interest, charges and repayment", "Juros, encargos e amortização"),
                BRL,
                capital.debt_service_brl,
            ),
            line(
                "balance_brl",
                Text("Less the financial balance", "Menos o saldo patrimonial"),
                BRL,
                case.capital.financial_balance_brl,
            ),
            line("cycle_brl", Text("Total of the cycle", "Total do ciclo"), BRL, capital.cycle_brl),
            line("yearly_brl", Text("Per year", "Total anual"), BRL, capital.yearly_brl),
            line(
                "market_growth_pct",
                Text("Market growth", "Crescimento do mercado"),
                PCT,
                capital.market_growth_pct,
            ),
            line("capital_cost_brl", title, BRL, capital.allowed_brl, strong=True),
        ],
    )


def required_revenue_table(result: Repositioning) -> Table:
    def items(section: str, found: dict[str, Item]) -> list[Row]:
        return [
            Row(
                f"{section}.{name}",
                [named(name), item.reference_brl, item.index_pct, item.reducer_pct, item.allowed_brl],
            )
            for name, item in found.items()
        ]

    def amount(name: str, label: Text, value: float, strong: bool = True) -> Row:
        return Row(name, [label, None, None, None, value], strong=strong)

    about = explained("arsae.required_revenue")
    columns = [
        ITEM,
        column("reference_brl", "Reference period", "Período de referência", BRL),
        column("index_pct", "Index", "Índice", PCT),
        column("reducer_pct", "Reducer", "Redutor", PCT),
        column("allowed_brl", "Recognised", "Reconhecido", BRL),
    ]
    return Table(
        "required_revenue",
        Text("Required revenue", "Receita requerida"),
        about,
        columns,
        [
            *items("parcela_a", result.parcela_a),
            amount("taxes", named("taxes"), result.taxes_brl, strong=False),
            amount("vpa", VPA, result.vpa_brl),
            *items("operating_costs", result.operating_costs),
            amount(
                "operating_costs", Text("Operating costs", "Custos operacionais"), result.operating_costs_brl
            ),
            amount(
                "capital_cost",
                Text("Capital cost", "Custo de capital"),
                result.capital.allowed_brl,
                strong=False,
            ),
            amount(
                "depreciation", Text("Depreciation", "Depreciação"), result.depreciation_brl, strong=False
            ),
            amount(
                "bad_debt", Text("Bad debt", "Receitas irrecuperáveis"), result.bad_debt_brl, strong=False
            ),
            amount("vpb", VPB, result.vpb_brl),
            amount("rr", RR, result.rr_brl),
            *items("other_revenue", result.other_revenue),
            amount("or", OR, result.or_brl),
        ],
    )


def repositioning_table(result: Repositioning) -> Table:
    about = explained("arsae.repositioning")
    return figures(
        "repositioning",
        Text("Tariff repositioning", "Reposicionamento tarifário"),
        about,
        [
            line(
                "independent_brl",
                Text("Independent of the result", "Parte independente do resultado"),
                BRL,
                result.independent_brl,
            ),
            line("divisor", Text("Divisor", "Divisor"), FACTOR, result.loop_divisor),
            line("tariff_revenue_brl", TARIFF_REVENUE, BRL, result.tariff_revenue_brl),
            line(
                "check_brl",
                Text("The same, from the sum of the items", "A mesma, pela soma dos itens"),
                BRL,
                result.rr_brl - result.or_brl,
            ),
            line("rv_brl", RV, BRL, result.rv_brl),
            line("rt_pct", RT, PCT, result.rt_pct, strong=True),
            line(
                "billed_rv_brl",
                Text("RV of the market billed today", "RV do mercado hoje faturado"),
                BRL,
                result.billed_rv_brl,
            ),
            line("billed_rt_pct", BILLED_RT, PCT, result.billed_rt_pct),
        ],
    )
