"""The tables of Fator X."""

from cavalete.benchmarking.tables import DEA_STATUSES, PROVIDER_NAME, STATUS, TFP_CHANGE, TFP_INDEX, WEIGHT
from cavalete.documents.text import Text
from cavalete.schema import ACRONYM, INPUT_GRADE, PROVIDER_CODE, STATE, Column, Table

DEA_SCORE = Column("dea_score", Text("Score that sets the group", "Escore que define o grupo"))
GROUP = Column(
    "efficiency_group",
    Text("Efficiency group (1 is the least efficient)", "Grupo de eficiência (1 é o menos eficiente)"),
)
DELTA_EE = Column("delta_ee_pct", Text("Static efficiency, ΔEE", "Eficiência estática, ΔEE"), "%")
DELTA_ED = Column("delta_ed_pct", Text("Dynamic efficiency, ΔED", "Eficiência dinâmica, ΔED"), "%")
X = Column("x_pct", Text("Fator X", "Fator X"), "%")
X_STATUS = Column(
    "status",
    STATUS,
    values={
        "ok": DEA_STATUSES["ok"],
        "too_few_scores": Text("Too few years with a DEA score", "Poucos anos com escore DEA"),
        "no_productivity_change": Text(
            "No year of the window has a productivity change",
            "Nenhum ano da janela tem variação da produtividade",
        ),
    },
)
READINGS = {
    f"{assets}_{rule}": Text(f"{first.en}, {second.en}", f"{first.pt}, {second.pt}")
    for assets, first in (
        ("deflated", Text("Deflated assets", "Ativo deflacionado")),
        ("nominal", Text("Nominal assets", "Ativo nominal")),
    )
    for rule, second in (
        ("iqr_3", Text("outliers beyond 3 IQR dropped", "sem discrepantes além de 3 AIQ")),
        ("iqr_1_5", Text("outliers beyond 1.5 IQR dropped", "sem discrepantes além de 1,5 AIQ")),
        ("no_outlier_rule", Text("no outlier rule", "sem regra de discrepantes")),
    )
}
_CHANGE_YEAR = Column("change_year", Text("Year of the change", "Ano da variação"))
_OUTLIERS = Column("outliers", Text("Changes dropped as outliers", "Variações descartadas como discrepantes"))
_FLAGS = {
    "no_quality_figures": Text(
        "X_Q needs the regulator's quality figures", "X_Q requer os dados de qualidade do regulador"
    ),
    "no_loss_figures": Text(
        "X_H needs the regulator's loss figures", "X_H requer os dados de perdas do regulador"
    ),
    "quality_capped": Text("X_Q is at its cap", "X_Q está no limite"),
    "above_limit": Text(
        "The use of capacity is above its limit", "A utilização da capacidade excede o limite"
    ),
    "zero_indicator": Text(
        "An inverted indicator is zero, so the ICQ is unbounded",
        "Um indicador invertido é zero, e o ICQ é ilimitado",
    ),
    "short_window": Text("ΔED has fewer years than its window", "ΔED tem menos anos que sua janela"),
    "out_of_delta_ed": Text(
        "Its own history is too short to count in ΔED", "Seu histórico é curto demais para entrar em ΔED"
    ),
    "no_score_this_year": Text("Its scores are from earlier years", "Seus escores são de anos anteriores"),
    "thin_sample": Text("Few companies per DEA variable", "Poucas companhias por variável da DEA"),
}

FATOR_X = Table(
    "fator_x",
    Text("Fator X", "Fator X"),
    Text(
        "ADASA's X = X_O + X_Q + X_H for each company, for the tariff review of the following year.",
        "O Fator X = X_O + X_Q + X_H da ADASA por companhia, para a revisão tarifária do ano seguinte.",
    ),
    ("provider_code",),
    (
        *(PROVIDER_CODE, ACRONYM, PROVIDER_NAME, STATE, X_STATUS),
        Column("flags", Text("Remarks", "Observações"), values=_FLAGS),
        Column("score_years", Text("Years with a DEA score", "Anos com escore DEA")),
        Column("score_span", Text("Highest less lowest score", "Maior escore menos o menor")),
        Column(
            "score_rule",
            Text("How the years were combined", "Como os anos foram combinados"),
            values={
                "mean": Text(
                    "Mean, as the scores vary significantly", "Média, pois a variação é significativa"
                ),
                "latest": Text(
                    "Latest, as the scores vary little", "O mais recente, pois a variação é pequena"
                ),
            },
        ),
        DEA_SCORE,
        Column("rank", Text("Rank, from the least efficient", "Posição, a partir da menos eficiente")),
        Column("ranked_companies", Text("Companies ranked", "Companhias classificadas")),
        GROUP,
        DELTA_EE,
        Column("tfp_years", Text("Years in ΔED", "Anos em ΔED")),
        DELTA_ED,
        Column("x_o_pct", Text("Operating efficiency, X_O", "Eficiência operacional, X_O"), "%"),
        Column("icq", Text("Coverage and quality index, ICQ", "Índice de Cobertura e Qualidade, ICQ")),
        Column("x_q_pct", Text("Quality, X_Q", "Qualidade, X_Q"), "%"),
        Column("x_h_pct", Text("Water efficiency, X_H", "Eficiência hídrica, X_H"), "%"),
        X,
        Column("x_partial", Text("X lacks X_Q or X_H", "O X não inclui X_Q ou X_H")),
        INPUT_GRADE,
    ),
)
FATOR_X_WINDOW = Table(
    "fator_x_window",
    Text("Changes in the window of ΔED", "Variações na janela de ΔED"),
    Text(
        "Each company-year that this year's window keeps or drops, with the reason.",
        "Cada companhia e ano que a janela deste ano mantém ou descarta, com o motivo.",
    ),
    ("provider_code", "change_year"),
    (
        *(PROVIDER_CODE, ACRONYM, _CHANGE_YEAR),
        Column(
            "status",
            STATUS,
            values={
                "kept": Text("Kept", "Mantida"),
                "no_change": Text(
                    "No change: that year's `tfp` says why", "Sem variação: a tabela `tfp` do ano diz por quê"
                ),
                "short_history": Text("The company has too few years", "A companhia tem poucos anos"),
                "outlier": Text("Dropped as an outlier", "Descartada como discrepante"),
            },
        ),
        TFP_INDEX,
        WEIGHT,
        Column("weight_share", Text("Share of the year's weight", "Participação no peso do ano")),
    ),
)
FATOR_X_YEARS = Table(
    "fator_x_years",
    Text("The sector's productivity by year", "Produtividade do setor por ano"),
    Text(
        "The weighted mean change of each year in the window, ΔEA. ΔED is their mean.",
        "A variação média ponderada de cada ano da janela, ΔEA. ΔED é a média delas.",
    ),
    ("change_year",),
    (
        _CHANGE_YEAR,
        Column("companies", Text("Companies kept", "Companhias mantidas")),
        *(_OUTLIERS, TFP_INDEX, TFP_CHANGE),
        Column(
            "cumulative_index",
            Text("Productivity over that at the window's start", "Produtividade sobre a do início da janela"),
        ),
    ),
)
FATOR_X_READINGS = Table(
    "fator_x_readings",
    Text("ΔED under each reading", "ΔED em cada leitura"),
    Text(
        "The manual says neither whether assets are deflated nor what an outlier is. ΔED for each answer.",
        "O manual não diz se o ativo é deflacionado nem o que é um discrepante. ΔED para cada resposta.",
    ),
    ("reading",),
    (
        Column("reading", Text("Reading", "Leitura"), values=READINGS),
        Column(
            "assets",
            Text("Assets", "Ativo"),
            values={"deflated": Text("Deflated", "Deflacionado"), "nominal": Text("Nominal", "Nominal")},
        ),
        Column(
            "outlier_iqr",
            Text(
                "Outlier rule, in interquartile ranges", "Regra de discrepantes, em amplitudes interquartis"
            ),
        ),
        Column("chosen", Text("The reading in the settings", "A leitura das configurações")),
        Column("lowest_kept_index", Text("Lower fence", "Limite inferior")),
        Column("highest_kept_index", Text("Upper fence", "Limite superior")),
        Column("changes", Text("Changes kept", "Variações mantidas")),
        *(_OUTLIERS, DELTA_ED),
    ),
)
FATOR_X_TERMS = Table(
    "fator_x_terms",
    Text("Terms of X_Q and X_H", "Termos de X_Q e X_H"),
    Text(
        "The regulator's quality indicators and losses, each against its target.",
        "Os indicadores de qualidade e as perdas informados pelo regulador, cada um contra sua meta.",
    ),
    ("provider_code", "factor", "position"),
    (
        PROVIDER_CODE,
        Column(
            "factor",
            Text("Part of X", "Parcela do X"),
            values={
                "x_q": Text("Quality", "Qualidade"),
                "x_h": Text("Water efficiency", "Eficiência hídrica"),
            },
        ),
        Column("position", Text("Position in the formula", "Posição na fórmula")),
        Column(
            "term",
            Text("Indicator", "Indicador"),
            values={
                "AAS1001": Text("Water coverage", "Atendimento de água"),
                "AQS1012": Text("Water complaints", "Reclamações do serviço de água"),
                "AQS2002": Text("Water samples out of standard", "Análises da água fora do padrão"),
                "PSI1001": Text("Metering", "Hidrometração"),
                "PSI3001": Text("Use of water capacity", "Utilização da capacidade de água"),
                "AQS3001": Text("Continuity of supply", "Continuidade do serviço de água"),
                "PSI3003": Text("Storage capacity", "Capacidade de reserva"),
                "SRI3003": Text("Disposal of water treatment sludge", "Destinação do lodo de ETA"),
                "AAS1002": Text("Urban sewer coverage", "Atendimento urbano de esgoto"),
                "AQS1013": Text("Sewer complaints", "Reclamações do serviço de esgoto"),
                "PSI3002": Text("Use of sewage capacity", "Utilização da capacidade de esgoto"),
                "SUR1002": Text("Licensed effluent discharge", "Lançamento de efluente outorgado"),
                "SRI3002": Text("Disposal of sewage sludge", "Destinação do lodo de ETE"),
                "apparent_losses": Text("Apparent losses, IP_A", "Perdas aparentes, IP_A"),
                "real_losses": Text("Real losses, IP_R", "Perdas reais, IP_R"),
            },
        ),
        Column(
            "direction",
            Text("Direction", "Sentido"),
            values={
                "higher": Text("Higher is better", "Maior é melhor"),
                "lower": Text("Lower is better", "Menor é melhor"),
                "limit": Text("The target is the upper limit", "A meta é o limite máximo"),
            },
        ),
        Column("value", Text("Value, in the regulator's unit", "Valor, na unidade do regulador")),
        Column("target", Text("Target", "Meta")),
        Column("ratio", Text("Ratio that enters the formula", "Razão que entra na fórmula")),
    ),
)
