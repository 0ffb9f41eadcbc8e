"""The canonical tables of a year, and the tables that say where their cells came from."""

from cavalete.documents.text import Text
from cavalete.schema import ACRONYM, IBGE_CODE, MUNICIPALITY_CODE, NAME, PROVIDER_CODE, STATE, Column, Table

EVERY_OTHER_FIELD = "*"

KINDS = {
    "agregado": Text("SNIS, by provider (Agregado)", "SNIS, por prestador (Agregado)"),
    "consolidado": Text("SNIS, by municipality (Consolidado)", "SNIS, por município (Consolidado)"),
    "desagregado": Text(
        "SNIS, by municipality and provider (Desagregado)", "SNIS, por município e prestador (Desagregado)"
    ),
    "sinisa": Text("SINISA's workbooks", "Planilhas do SINISA"),
    "third_party": Text("A third party's table", "Tabela de terceiros"),
}

PROVIDER_NAME = Column("provider_name", Text("Provider", "Prestador"))
SCOPE = Column("scope", Text("Scope", "Abrangência"))
SERVICE = Column("service", Text("Service", "Tipo de serviço"))
LEGAL_NATURE = Column("legal_nature", Text("Legal nature", "Natureza jurídica"))
SOURCE_KIND = Column("source", Text("Kind of file behind the row", "Tipo de arquivo de origem"), values=KINDS)
SOURCE = Column("source", Text("Source number in `input_files`", "Número da fonte em `input_files`"))
TABLE = Column(
    "table",
    Text("Table", "Tabela"),
    values={
        "providers": Text("Providers", "Prestadores"),
        "municipalities": Text("Municipalities", "Municípios"),
    },
)
CODE = Column("code", Text("Provider or municipality code", "Código do prestador ou do município"))
FIELD = Column("field", Text("Field", "Campo"))
FILE = Column("file", Text("File", "Arquivo"))
ROW = Column("row", Text("Row of the file, from 1", "Linha do arquivo, a partir de 1"))

PROVIDERS = Table(
    "providers",
    Text("Providers", "Prestadores"),
    Text(
        "What each provider reported as a whole. The municipality is its seat.",
        "O que cada prestador informou no seu conjunto. O município é a sua sede.",
    ),
    key=("provider_code",),
    columns=(
        PROVIDER_CODE,
        ACRONYM,
        PROVIDER_NAME,
        SCOPE,
        SERVICE,
        LEGAL_NATURE,
        MUNICIPALITY_CODE,
        IBGE_CODE,
        NAME,
        STATE,
        SOURCE_KIND,
    ),
    has_fields=True,
)

MUNICIPALITIES = Table(
    "municipalities",
    Text("Municipalities", "Municípios"),
    Text(
        "What was reported for each municipality, over all of its water and sewer providers.",
        "O que foi informado para cada município, somados os seus prestadores de água e esgoto.",
    ),
    key=("municipality_code",),
    columns=(
        MUNICIPALITY_CODE,
        IBGE_CODE,
        NAME,
        STATE,
        Column("providers", Text("Provider codes, joined by `;`", "Códigos dos prestadores, unidos por `;`")),
        PROVIDER_NAME,
        ACRONYM,
        SERVICE,
        LEGAL_NATURE,
        SOURCE_KIND,
        Column(
            "partial_coverage",
            Text("May cover only part of the municipality", "Pode abranger só parte do município"),
        ),
    ),
    has_fields=True,
)

INPUT_FILES = Table(
    "input_files",
    Text("Input files", "Arquivos de entrada"),
    Text(
        "Each table of each file that holds this year.",
        "Cada tabela de cada arquivo que contém este ano.",
    ),
    key=("source",),
    columns=(
        Column("source", Text("Source number", "Número da fonte")),
        FILE,
        Column("sheet", Text("Sheet, or member of the archive", "Aba, ou item do arquivo compactado")),
        Column("sha256", Text("SHA-256 of the file", "SHA-256 do arquivo")),
        Column("kind", Text("Kind of file", "Tipo de arquivo"), values=KINDS),
        Column("rows", Text("Rows of this year", "Linhas deste ano")),
        Column("precedence", Text("Order in which it was added", "Ordem em que foi adicionado")),
        Column(
            "checksum",
            Text("Total row against the sum of the rows", "Linha de total contra a soma das linhas"),
            values={
                "match": Text("They match", "Conferem"),
                "mismatch": Text("They differ", "Divergem"),
                "no_total": Text("No total to compare", "Sem total para comparar"),
            },
        ),
        Column("totals_compared", Text("Totals compared", "Totais comparados")),
        Column("totals_mismatched", Text("Totals that differ", "Totais divergentes")),
    ),
)

SOURCE_ROWS = Table(
    "source_rows",
    Text("Source rows", "Linhas de origem"),
    Text(
        "The rows of the input files behind each provider and municipality.",
        "As linhas dos arquivos de entrada que compõem cada prestador e município.",
    ),
    key=("table", "code", "source", "row"),
    columns=(
        TABLE,
        CODE,
        SOURCE,
        ROW,
        PROVIDER_CODE,
        Column(
            "fields",
            Text(
                "Fields that it gives; `*` for all that no other row names",
                "Campos que fornece; `*` para todos os que nenhuma outra linha cita",
            ),
        ),
    ),
)

SOURCE_COLUMNS = Table(
    "source_columns",
    Text("Source columns", "Colunas de origem"),
    Text(
        "The columns of the input files behind each field.",
        "As colunas dos arquivos de entrada que compõem cada campo.",
    ),
    key=("source", "field", "column"),
    columns=(
        SOURCE,
        FIELD,
        Column("column", Text("Column of the file, from 1", "Coluna do arquivo, a partir de 1")),
        Column("header", Text("Header as written", "Cabeçalho como escrito")),
    ),
)

CORRECTIONS = Table(
    "corrections",
    Text("Corrections", "Correções"),
    Text(
        "What became of each declared correction, and the other cells that it reached.",
        "O que ocorreu com cada correção declarada, e as outras células que ela alcançou.",
    ),
    key=("table", "code", "field"),
    columns=(
        TABLE,
        CODE,
        FIELD,
        Column(
            "status",
            Text("Status", "Situação"),
            values={
                "applied": Text("Applied", "Aplicada"),
                "stale": Text(
                    "Not applied: the data do not hold the value that it expects",
                    "Não aplicada: os dados não trazem o valor esperado",
                ),
                "unmatched": Text(
                    "Not applied: the year has no such code", "Não aplicada: o ano não tem esse código"
                ),
            },
        ),
        Column(
            "origin",
            Text("Origin", "Origem"),
            values={
                "declared": Text("Declared for this cell", "Declarada para esta célula"),
                "last_year": Text(
                    "Declared for last year, whose figure this field restates",
                    "Declarada para o ano anterior, cujo valor este campo repete",
                ),
                "local_provider": Text(
                    "Declared for a local provider of the municipality",
                    "Declarada para um prestador local do município",
                ),
            },
        ),
        Column("old_value", Text("Value in the files", "Valor nos arquivos")),
        Column("new_value", Text("Corrected value", "Valor corrigido")),
        Column("expected_value", Text("Value that it expects to replace", "Valor que espera substituir")),
        Column("reason", Text("Reason", "Motivo")),
        Column(
            "withdrawn_indicators",
            Text(
                "Published indicators emptied because they used the old value",
                "Indicadores publicados esvaziados por usarem o valor antigo",
            ),
        ),
    ),
)

SOURCE_FINDINGS = Table(
    "source_findings",
    Text("Findings on the files", "Achados nos arquivos"),
    Text(
        "Conflicts, duplicates, checksums and corrections that did not apply, for `quality_findings`.",
        "Conflitos, duplicatas, totais e correções não aplicadas, para `quality_findings`.",
    ),
    key=(),
    columns=(
        TABLE,
        MUNICIPALITY_CODE,
        PROVIDER_CODE,
        Column("rule", Text("Rule", "Regra")),
        FIELD,
        Column("value", Text("Value that stands", "Valor mantido")),
        Column("other_value", Text("Value that it was compared with", "Valor com que foi comparado")),
        FILE,
        ROW,
        Column("other_file", Text("File of the other value", "Arquivo do outro valor")),
        Column("other_row", Text("Row of the other value", "Linha do outro valor")),
        Column("detail", Text("Detail", "Detalhe")),
    ),
    published=False,
)
