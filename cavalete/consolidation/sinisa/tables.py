"""The tables that only SINISA's years have."""

from cavalete.consolidation.tables import FIELD, PROVIDER_NAME, SCOPE
from cavalete.documents.text import Text
from cavalete.schema import PROVIDER_CODE, Column, Table

# In Portuguese, as the Ministry names its downloads.
WORKBOOKS = {
    "water_technical": Text("Water: technical management", "Água: Gestão Técnica de Água"),
    "water_financial": Text("Water: administration and finance", "Água: Gestão Administrativa e Financeira"),
    "sewer_technical": Text("Sewers: technical management", "Esgoto: Gestão Técnica de Esgoto"),
    "sewer_financial": Text(
        "Sewers: administration and finance", "Esgoto: Gestão Administrativa e Financeira"
    ),
    "balance": Text("Balance sheets", "Balanço"),
    "water_indicators": Text("Water: indicators", "Água: Indicadores"),
    "sewer_indicators": Text("Sewers: indicators", "Esgoto: Indicadores"),
}
BASES = {
    "municipal": Text("By municipality", "Base Municipal"),
    "provider": Text("By provider", "Locais e Regionais"),
}
UNLOCKS = {
    "water_results": Text(
        "water indicators, economic losses and the ranking",
        "os indicadores de água, as perdas econômicas e o ranking",
    ),
    "economic_losses": Text(
        "economic losses, financial indicators, and the ranking's tariffs and investment",
        "as perdas econômicas, os indicadores financeiros e as tarifas e investimentos do ranking",
    ),
    "sewer_results": Text(
        "sewer indicators, and the ranking's collection and treatment",
        "os indicadores de esgoto e a coleta e o tratamento no ranking",
    ),
    "finances": Text(
        "costs, staff and investment where there are sewers, and sewer revenue in economic losses",
        "despesas, pessoal e investimentos onde há esgoto, e a receita de esgoto nas perdas econômicas",
    ),
    "agreement": Text(
        "the comparison with SINISA's own indicators", "a comparação com os indicadores do próprio SINISA"
    ),
    "providers": Text(
        "providers' totals, and so DEA scores and Fator X",
        "os totais por prestador e, com eles, os escores DEA e o Fator X",
    ),
    "shared_sewers": Text(
        "providers' sewer figures in the towns that they share",
        "os dados de esgoto dos prestadores nos municípios que eles dividem",
    ),
    "assets": Text(
        "providers' assets, and so the productivity term of Fator X",
        "o ativo dos prestadores e, com ele, a parcela de produtividade do Fator X",
    ),
}

SINISA_WORKBOOKS = Table(
    "sinisa_workbooks",
    Text("SINISA's workbooks", "Planilhas do SINISA"),
    Text(
        "Which of SINISA's workbooks the year has, and the results that each unlocks.",
        "Quais planilhas do SINISA o ano tem, e os resultados que cada uma permite.",
    ),
    key=("base", "workbook"),
    columns=(
        Column("workbook", Text("Workbook", "Planilha"), values=WORKBOOKS),
        Column("base", Text("Base", "Base"), values=BASES),
        Column(
            "status",
            Text("Status", "Situação"),
            values={
                "present": Text("Present", "Presente"),
                "summed": Text("Summed from the workbook by provider", "Somada da planilha por prestador"),
                "missing": Text("Missing", "Ausente"),
            },
        ),
        Column("files", Text("Files", "Arquivos")),
        Column("unlocks", Text("What it unlocks", "O que permite"), values=UNLOCKS),
    ),
)

SINISA_PROVIDERS = Table(
    "sinisa_providers",
    Text("SINISA's providers", "Prestadores no SINISA"),
    Text(
        "The SNIS code given to each provider that SINISA names, and how much its totals leave out.",
        "O código do SNIS atribuído a cada prestador citado no SINISA, e quanto fica fora dos seus totais.",
    ),
    key=("provider",),
    columns=(
        Column("provider", Text("State or municipality, and acronym", "UF ou município, e sigla")),
        PROVIDER_CODE,
        Column(
            "match",
            Text("Origin of the code", "Origem do código"),
            values={
                "declared": Text("Given in the settings", "Informado nas configurações"),
                "registered": Text(
                    "Cavalete's list of regional providers", "Lista de prestadores regionais do Cavalete"
                ),
                "presumed": Text(
                    "SNIS's usual code for a town's only local provider",
                    "Código usual do SNIS para o único prestador local do município",
                ),
                "provisional": Text("No match: not a SNIS code", "Sem correspondência: não é código do SNIS"),
            },
        ),
        PROVIDER_NAME,
        SCOPE,
        Column("municipalities", Text("Municipalities in which it is named", "Municípios em que é citado")),
        Column(
            "water_unassigned_pct",
            Text("Water in shared towns, left out", "Água em municípios divididos, não somada"),
            "%",
        ),
        Column(
            "sewer_unassigned_pct",
            Text("Sewage in shared towns, left out", "Esgoto em municípios divididos, não somado"),
            "%",
        ),
    ),
)

SINISA_TRANSFERS = Table(
    "sinisa_transfers",
    Text("Transfers within providers", "Transferências internas dos prestadores"),
    Text(
        "How a provider's total differs from the sum of its towns, for volumes moved between them.",
        "Quanto o total do prestador difere da soma dos municípios, pelos volumes movidos entre eles.",
    ),
    key=("provider_code", "field"),
    columns=(
        PROVIDER_CODE,
        FIELD,
        Column("adjustment_1000m3_year", Text("Added to the sum", "Acrescido à soma"), "1,000 m³/year"),
    ),
)

SERIES_BREAK = Table(
    "series_break",
    Text("From SNIS to SINISA", "Do SNIS ao SINISA"),
    Text(
        "How each field is made from SINISA's, and how it compares with SNIS's last year in the "
        "municipalities that have it in both. Money is compared at constant prices.",
        "Como cada campo é obtido do SINISA, e como se compara ao último ano do SNIS nos municípios "
        "que o têm nos dois. Valores monetários são comparados a preços constantes.",
    ),
    key=("field",),
    columns=(
        FIELD,
        Column(
            "relation",
            Text("Relation to SNIS's field", "Relação com o campo do SNIS"),
            values={
                "equal": Text("One column, same meaning", "Uma coluna, mesmo significado"),
                "summed": Text("A sum of columns, same meaning", "Soma de colunas, mesmo significado"),
                "redefined": Text("The meaning changed", "O significado mudou"),
                "new": Text("SNIS had no such field", "O SNIS não tinha esse campo"),
                "dropped": Text(
                    "No counterpart is read from SINISA", "Nenhum correspondente é lido do SINISA"
                ),
            },
        ),
        Column("formula", Text("SINISA's codes", "Códigos do SINISA")),
        Column("municipalities", Text("Municipalities that have it", "Municípios que o têm")),
        Column(
            "compared",
            Text(
                "Municipalities with it above zero in both years",
                "Municípios com valor positivo nos dois anos",
            ),
        ),
        Column(
            "ratio_q1", Text("This year over 2022, first quartile", "Este ano sobre 2022, primeiro quartil")
        ),
        Column("ratio_median", Text("This year over 2022, median", "Este ano sobre 2022, mediana")),
        Column(
            "ratio_q3", Text("This year over 2022, third quartile", "Este ano sobre 2022, terceiro quartil")
        ),
        Column(
            "ratio_of_totals", Text("This year's total over that of 2022", "Total deste ano sobre o de 2022")
        ),
        Column("note", Text("Note, in English", "Nota, em inglês")),
        Column("note_pt", Text("Note, in Portuguese", "Nota, em português")),
    ),
)
