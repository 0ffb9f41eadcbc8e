"""The words of a memo that are in no template."""

from cavalete.documents.text import Text
from cavalete.publish.formats.about import SYNTHETIC

WORDS = {
    "reading": Text(
        "A percentage enters a formula as a fraction: 12% is 0.12. Values are shown rounded, and were "
        "computed in full. A dash is a value that is not reported or cannot be computed.",
        "Uma porcentagem entra nas fórmulas como fração: 12% é 0,12. Os valores aparecem arredondados, e "
        "foram calculados sem arredondar. Um traço é um valor não informado ou não calculável.",
    ),
    "release": Text("Release {release}, by Cavalete {version}.", "Edição {release}, do Cavalete {version}."),
    "synthetic": SYNTHETIC,
    "place": Text("row {row}, column {column}", "linha {row}, coluna {column}"),
    "places": Text(
        "column {column}, {count} rows from {first} to {last}, listed in source_rows",
        "coluna {column}, {count} linhas de {first} a {last}, listadas em source_rows",
    ),
    "no_place": Text("in no file", "em nenhum arquivo"),
    "sum": Text("the sum of {count} cells", "a soma de {count} células"),
    "repeated": Text("{count} cells give it", "{count} células o informam"),
    "adjustment": Text(
        "plus {value}, for water and sewage that passed between the company's towns",
        "mais {value}, pela água e pelo esgoto transferidos entre os municípios da companhia",
    ),
    "corrected": Text("CORRECTED from {old}: {reason}", "CORRIGIDO de {old}: {reason}"),
    "no_release": Text(
        "Not shown: {years}, with no release made from the same files and settings as this one.",
        "Não exibido: {years}, sem edição feita com os mesmos arquivos e configurações desta.",
    ),
    "settings": Text("Settings", "Configurações"),
    "files": Text("Files, with their SHA-256", "Arquivos, com seu SHA-256"),
    "yes": Text("yes", "sim"),
    "no": Text("no", "não"),
}
