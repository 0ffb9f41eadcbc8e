"""The tables of the consistency rules and the grades."""

from cavalete.documents.text import Text
from cavalete.schema import MUNICIPALITY_CODE, NAME, PROVIDER_CODE, STATE, Column, Table

SEVERITIES = {
    "error": Text("Error: the figures cannot all be right", "Erro: os números não podem estar todos certos"),
    "warning": Text("Warning: possible, but unlikely", "Alerta: possível, mas improvável"),
    "info": Text("Note: unusual, and worth knowing", "Observação: incomum, e convém saber"),
}
KINDS = {
    "identity": Text("Accounting identities", "Identidades contábeis"),
    "balance": Text("Water and sewage balance", "Balanço de água e de esgoto"),
    "part": Text("Part within whole", "Parte contida no todo"),
    "bound": Text("Physical and economic bounds", "Limites físicos e econômicos"),
    "unit": Text("Unit slips", "Erros de unidade"),
    "jump": Text("Jumps from last year", "Saltos em relação ao ano anterior"),
    "copy": Text("Copied values", "Valores copiados"),
    "restated": Text("Last year's figure against last year's file", "Dado do ano anterior contra o arquivo"),
    "towns": Text("A company against its towns", "Prestador contra seus municípios"),
    "indicator": Text("Published against recomputed", "Publicado contra recalculado"),
    "peers": Text("Outliers among peers", "Discrepantes entre pares"),
    "source": Text("The files themselves", "Os próprios arquivos"),
    "user": Text("The user's own rules", "Regras do usuário"),
}
GRADES = {
    "A": Text("Tested, and no rule objects", "Testado, e nenhuma regra se opõe"),
    "B": Text("Unusual, or no rule could test it", "Incomum, ou nenhuma regra pôde testá-lo"),
    "C": Text("Doubtful: a warning involves it", "Duvidoso: envolvido em um alerta"),
    "D": Text("Inconsistent: an error involves it", "Inconsistente: envolvido em um erro"),
}

_RULE = Column("rule", Text("Rule", "Regra"))
_SEVERITY = Column("severity", Text("Severity", "Gravidade"), values=SEVERITIES)
_GRAIN = Column(
    "grain",
    Text("Table of the row", "Tabela da linha"),
    values={
        "municipalities": Text("Municipalities", "Municípios"),
        "providers": Text("Providers", "Prestadores"),
    },
)
_NAME = Column(NAME.name, Text("Municipality or provider", "Município ou prestador"))

QUALITY_FINDINGS = Table(
    "quality_findings",
    Text("Quality findings", "Achados de qualidade"),
    Text(
        "Each rule that a municipality, provider or file breaks, with the numbers. No value is altered.",
        "Cada regra que um município, prestador ou arquivo descumpre, com os números. Nada é alterado.",
    ),
    key=(),
    columns=(
        _GRAIN,
        MUNICIPALITY_CODE,
        PROVIDER_CODE,
        _NAME,
        STATE,
        _RULE,
        _SEVERITY,
        Column("field", Text("Field in doubt", "Campo em dúvida")),
        Column("fields", Text("All the fields in doubt", "Todos os campos em dúvida")),
        Column("value", Text("Value that the rule tested", "Valor testado pela regra")),
        Column("expected", Text("Limit or figure that it missed", "Limite ou número de referência")),
        Column("message", Text("Message in English", "Mensagem em inglês")),
        Column("message_pt", Text("Message in Portuguese", "Mensagem em português")),
    ),
)

QUALITY_GRADES = Table(
    "quality_grades",
    Text("Desk-check grades", "Notas da verificação documental"),
    Text(
        "A grade from A to D for each municipality or provider and for each key field (AG006_grade), with "
        "the user's certified grade beside it (AG006_certified). A desk check, not an ACERTAR certification.",
        "Uma nota de A a D por município ou prestador e por campo-chave (AG006_grade), com a nota "
        "certificada pelo usuário ao lado (AG006_certified). É uma verificação documental, não uma "
        "certificação ACERTAR.",
    ),
    key=("grain", "municipality_code", "provider_code"),
    columns=(
        _GRAIN,
        MUNICIPALITY_CODE,
        PROVIDER_CODE,
        _NAME,
        STATE,
        Column("grade", Text("Lowest grade of the key fields", "Menor nota dos campos-chave"), values=GRADES),
        Column("certified_grade", Text("Certified grade, as given", "Nota certificada, como informada")),
        Column("fields_graded", Text("Key fields reported", "Campos-chave informados")),
        Column("errors", Text("Errors", "Erros")),
        Column("warnings", Text("Warnings", "Alertas")),
    ),
    has_fields=True,
)

QUALITY_RULES = Table(
    "quality_rules",
    Text("Quality rules", "Regras de qualidade"),
    Text(
        "The rules in force, the user's own included, and how many rows each tested and flagged.",
        "As regras em vigor, inclusive as do usuário, e quantas linhas cada uma testou e apontou.",
    ),
    key=("rule",),
    columns=(
        _RULE,
        Column("kind", Text("Kind", "Tipo"), values=KINDS),
        _SEVERITY,
        Column("title", Text("Title in English", "Título em inglês")),
        Column("title_pt", Text("Title in Portuguese", "Título em português")),
        Column("test", Text("What must hold", "O que deve valer")),
        Column("rows_tested", Text("Rows tested", "Linhas testadas")),
        Column("rows_flagged", Text("Rows flagged", "Linhas apontadas")),
    ),
)
