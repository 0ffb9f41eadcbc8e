"""The report on a park of meters."""

from cavalete.documents.text import Text
from cavalete.losses.model.meters import MeterStudy
from cavalete.losses.model.study import meters_as_dict, records
from cavalete.losses.report.page import Page
from cavalete.losses.tables.levels import column

METERS = column("meters", "Meters", "Hidrômetros")
STRATA = (
    column("stratum", "Stratum", "Estrato"),
    METERS,
    column("share_pct", "Share", "Proporção", "%"),
    column("code_letter", "Code letter", "Código"),
    column("sample", "Sample", "Amostra"),
    column("error_pct", "Weighted error", "Erro ponderado", "%"),
)
PARK = (
    METERS,
    column("sample", "Meters to test (NBR 5426, level II)", "Hidrômetros a ensaiar (NBR 5426, nível II)"),
    column("error_pct", "Weighted error, EP (eq. 114)", "Erro ponderado, EP (eq. 114)", "%"),
    column(
        "performance_index_pct",
        "Performance index, IDM (eq. 115)",
        "Índice de desempenho, IDM (eq. 115)",
        "%",
    ),
    column("unavoidable_submetering_pct", "Submetering of new meters", "Submedição inevitável", "%"),
    column("meter_drift_pct_year", "Yearly loss of accuracy", "Perda anual de precisão", "%/year"),
)
UNTESTED = Text(
    "{count} meters are in strata without bench results, and are left out of the error.",
    "{count} hidrômetros estão em estratos sem ensaios, e ficam fora do erro.",
)


def write_meter_study(page: Page, study: MeterStudy) -> None:
    page.heading(Text("Meter study", "Estudo do parque de hidrômetros"))
    page.listing(STRATA, records(study.strata))
    page.values(PARK, meters_as_dict(study))
    if 0 < study.meters_in_tested_strata < study.meters:
        page.say(UNTESTED, count=page.number(study.meters - study.meters_in_tested_strata))
