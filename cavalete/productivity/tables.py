"""The tables of ARSESP's productivity study."""

from cavalete.benchmarking.tables import CAUSE, DEA_STATUSES, FORMULA, PROVIDER_NAME, SCORE, STATUS
from cavalete.documents.text import Text
from cavalete.schema import ACRONYM, INPUT_GRADE, PROVIDER_CODE, STATE, Column, Table


def _pct(name: str, en: str, pt: str) -> Column:
    return Column(f"{name}_pct", Text(en, pt), "%")


_DATA_STATUSES = {
    code: DEA_STATUSES[code] for code in ("ok", "not_reported", "missing_data", "invalid_value")
}
_INFEASIBLE = Text(
    "Cannot be compared with the other year's frontier", "Incomparável com a fronteira do outro ano"
)
_COMPANIES = Column("companies", Text("Companies", "Companhias"))
_INEFFICIENCY = _pct("inefficiency", "Distance from the frontier", "Distância da fronteira")
_CATCH_UP = _pct("catch_up", "Catch-up, per year", "Redução da ineficiência (catch-up), por ano")
_TECHNICAL = _pct(
    "technical_change", "Expected technical change, per year", "Mudança tecnológica esperada, por ano"
)
_SPECIFICATIONS = {
    "base": Text("The study's own", "A do estudo"),
    "constant_returns": Text("Constant returns to scale", "Retornos constantes de escala"),
    "staff_apart": Text("Staff as a separate input", "Pessoal como insumo à parte"),
    "with_network": Text("Network length as an input", "Extensão da rede como insumo"),
    "volumes_only": Text("Volumes produced and treated", "Volumes produzido e tratado"),
    "households": Text("Consumer units as outputs", "Economias como produtos"),
}
_SPECIFICATION = Column("specification", Text("Specification", "Especificação"), values=_SPECIFICATIONS)

MALMQUIST = Table(
    "malmquist",
    Text("Malmquist index", "Índice de Malmquist"),
    Text(
        "Productivity over last year's: technical change × efficiency change × scale. Above 1 is a gain.",
        "Produtividade sobre a do ano anterior: tecnologia × eficiência × escala. Acima de 1 é ganho.",
    ),
    ("provider_code",),
    (
        PROVIDER_CODE,
        ACRONYM,
        Column(
            "status",
            STATUS,
            values={
                **_DATA_STATUSES,
                "no_last_year": Text("Absent from last year's data", "Ausente dos dados do ano anterior"),
                "missing_last_year": Text(
                    "Last year's figures cannot be used", "Dados do ano anterior inutilizáveis"
                ),
                "infeasible": _INFEASIBLE,
            },
        ),
        CAUSE,
        Column("malmquist_index", Text("Malmquist index", "Índice de Malmquist")),
        Column("technical_change", Text("Technical change", "Mudança tecnológica")),
        Column("efficiency_change", Text("Pure efficiency change", "Mudança na eficiência técnica pura")),
        Column("scale_change", Text("Scale efficiency change", "Mudança na eficiência de escala")),
        Column(
            "vrs_status",
            Text("Status under variable returns", "Situação com retornos variáveis"),
            values={"ok": DEA_STATUSES["ok"], "infeasible": _INFEASIBLE},
        ),
        Column(
            "vrs_technical_change", Text("Technical change (Ray-Desli)", "Mudança tecnológica (Ray-Desli)")
        ),
        Column("vrs_scale_change", Text("Scale change (Ray-Desli)", "Mudança de escala (Ray-Desli)")),
        Column("crs_score_last", Text("Last year's score, CRS", "Escore do ano anterior, CRS")),
        Column("crs_score", Text("This year's score, CRS", "Escore do ano, CRS")),
        Column(
            "crs_score_on_last_frontier",
            Text("This year against last year's frontier, CRS", "O ano contra a fronteira do anterior, CRS"),
        ),
        Column(
            "crs_score_last_on_frontier",
            Text(
                "Last year against this year's frontier, CRS", "O ano anterior contra a fronteira do ano, CRS"
            ),
        ),
        Column("vrs_score_last", Text("Last year's score, VRS", "Escore do ano anterior, VRS")),
        Column("vrs_score", Text("This year's score, VRS", "Escore do ano, VRS")),
        INPUT_GRADE,
    ),
)
PRODUCTIVITY = Table(
    "productivity",
    Text("Expected gains in operating costs", "Ganhos esperados nas despesas operacionais"),
    Text(
        "Each company's target by ARSESP's method: the sector's technical change and its own catch-up.",
        "A meta de cada companhia pelo método da ARSESP: a mudança tecnológica do setor e a redução da "
        "própria ineficiência.",
    ),
    ("provider_code",),
    (
        *(PROVIDER_CODE, ACRONYM, PROVIDER_NAME, STATE),
        Column(
            "status",
            STATUS,
            values={
                **_DATA_STATUSES,
                "no_score": Text("Its inputs or its outputs are all zero", "Insumos ou produtos todos nulos"),
                "no_environment": Text(
                    "An environmental variable is missing", "Falta uma variável ambiental"
                ),
                "no_technical_change": Text(
                    "No year has a Malmquist index", "Nenhum ano tem índice de Malmquist"
                ),
            },
        ),
        CAUSE,
        Column(
            "flags",
            Text("Remarks", "Observações"),
            values={
                "short_history": Text(
                    "Technical change has fewer years than asked for",
                    "A mudança tecnológica tem menos anos que o pedido",
                ),
                "technical_change_floored": Text(
                    "Measured technical change is below the floor, which is used",
                    "A mudança tecnológica medida fica abaixo do piso, que é usado",
                ),
            },
        ),
        SCORE,
        Column("window_score", Text("Mean score over the window", "Escore médio na janela")),
        Column("adjusted_score", Text("Score in an average environment", "Escore em um ambiente médio")),
        *(_INEFFICIENCY, _CATCH_UP, _TECHNICAL),
        _pct("opex_gain", "Expected cut in operating costs, per year", "Redução esperada do OPEX, por ano"),
        Column("cycle_years", Text("Years in the tariff cycle", "Anos do ciclo tarifário")),
        _pct("cycle_opex_gain", "Expected cut by the end of the cycle", "Redução esperada ao fim do ciclo"),
        INPUT_GRADE,
    ),
)
PRODUCTIVITY_SUMMARY = Table(
    "productivity_summary",
    Text("The sector's productivity", "Produtividade do setor"),
    Text(
        "One row: the mean yearly Malmquist change and its parts, and the mean distance from the frontier.",
        "Uma linha: a variação média anual do Malmquist e suas partes, e a distância média da fronteira.",
    ),
    (),
    (
        _COMPANIES,
        Column("malmquist_years", Text("Years with a Malmquist index", "Anos com índice de Malmquist")),
        _pct("malmquist_change", "Productivity change, per year", "Variação da produtividade, por ano"),
        _pct("efficiency_change", "Pure efficiency change, per year", "Mudança na eficiência pura, por ano"),
        _pct("scale_change", "Scale efficiency change, per year", "Mudança na eficiência de escala, por ano"),
        _pct("measured_technical_change", "Technical change, per year", "Mudança tecnológica, por ano"),
        _pct(
            "corrected_technical_change",
            "The same, corrected for environment",
            "A mesma, corrigida pelo ambiente",
        ),
        _TECHNICAL,
        Column(
            "catch_up_basis",
            Text("Score behind the catch-up", "Escore usado no catch-up"),
            values={
                "cross_section": Text("The year's", "O do ano"),
                "window": Text("The window's mean", "A média da janela"),
                "adjusted": Text("The year's, adjusted for environment", "O do ano, ajustado pelo ambiente"),
            },
        ),
        _INEFFICIENCY,
        Column("catch_up_share", Text("Share of it to remove in a cycle", "Fração a eliminar em um ciclo")),
        _CATCH_UP,
    ),
)
PRODUCTIVITY_WINDOW = Table(
    "productivity_window",
    Text("Window analysis", "Análise de janelas"),
    Text(
        "Each company-year against one frontier of all the years in the window that ends this year.",
        "Cada companhia e ano contra uma só fronteira de todos os anos da janela que termina neste ano.",
    ),
    ("provider_code", "score_year"),
    (PROVIDER_CODE, ACRONYM, Column("score_year", Text("Year of the figures", "Ano dos dados")), SCORE),
)
PRODUCTIVITY_REGRESSION = Table(
    "productivity_regression",
    Text("Second-stage regressions", "Regressões de segundo estágio"),
    Text(
        "Each environmental variable's estimate in the final model, or at the step that eliminated it.",
        "A estimativa de cada variável ambiental no modelo final, ou na etapa em que foi eliminada.",
    ),
    ("response", "variable"),
    (
        Column(
            "response",
            Text("What is explained", "O que se explica"),
            values={
                "technical_change": Text(
                    "Log technical change, by changes in environment",
                    "Log da mudança tecnológica, pela variação do ambiente",
                ),
                "score": Text("Log score, by environment", "Log do escore, pelo ambiente"),
            },
        ),
        Column(
            "variable",
            Text("Environmental variable", "Variável ambiental"),
            values={
                "connections_per_km": Text("Connections per km of network", "Ligações por km de rede"),
                "units_per_connection": Text("Consumer units per connection", "Economias por ligação"),
                "non_residential_share": Text(
                    "Non-residential share", "Proporção de economias não residenciais"
                ),
                "disinfection_only_share": Text(
                    "Water that is only disinfected", "Água com simples desinfecção"
                ),
                "loss_share": Text("Water produced and not consumed", "Água produzida e não consumida"),
                "electricity_per_connection": Text("kWh per connection", "kWh por ligação"),
            },
        ),
        FORMULA,
        Column(
            "status",
            STATUS,
            values={
                "kept": Text("Significant, and kept", "Significativa, e mantida"),
                "eliminated": Text("Eliminated", "Eliminada"),
                "too_few_values": Text("Too few observations", "Poucas observações"),
                "collinear": Text(
                    "Constant, or a combination of the others", "Constante, ou combinação das demais"
                ),
            },
        ),
        Column("step", Text("Step at which it was eliminated", "Etapa em que foi eliminada")),
        Column("observations", Text("Observations", "Observações")),
        Column("coefficient", Text("Coefficient", "Coeficiente")),
        Column("standard_error", Text("Standard error (jackknife)", "Erro-padrão (jackknife)")),
        Column("p_value", Text("p-value", "Valor-p")),
    ),
)
PRODUCTIVITY_SPECIFICATIONS = Table(
    "productivity_specifications",
    Text("Scores under each specification", "Escores em cada especificação"),
    Text(
        "The year's scores under other variables and returns to scale, all on the same companies.",
        "Os escores do ano com outras variáveis e retornos de escala, todos com as mesmas companhias.",
    ),
    ("provider_code", "specification"),
    (PROVIDER_CODE, ACRONYM, _SPECIFICATION, SCORE),
)
PRODUCTIVITY_AGREEMENT = Table(
    "productivity_agreement",
    Text("Agreement across specifications", "Concordância entre especificações"),
    Text(
        "For each pair of specifications, how alike they score and rank the companies.",
        "Para cada par de especificações, quanto se parecem os escores e a ordem das companhias.",
    ),
    ("specification", "other"),
    (
        _SPECIFICATION,
        Column("other", Text("Compared with", "Comparada com"), values=_SPECIFICATIONS),
        _COMPANIES,
        Column("rank_correlation", Text("Spearman's rank correlation", "Correlação de postos de Spearman")),
        Column("mean_score_gap", Text("Mean absolute gap in score", "Diferença absoluta média dos escores")),
        Column(
            "best_quarter_overlap", Text("Overlap of the best quarters", "Coincidência dos melhores quartos")
        ),
        Column(
            "worst_quarter_overlap", Text("Overlap of the worst quarters", "Coincidência dos piores quartos")
        ),
    ),
)
