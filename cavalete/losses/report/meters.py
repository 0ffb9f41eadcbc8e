"""The report on a park of meters."""

from collections.abc import Iterator

from cavalete.documents.model import Block, Heading, Paragraph
from cavalete.documents.text import Text
from cavalete.losses.model.meters import MeterStudy
from cavalete.losses.model.study import meters_as_dict, records
from cavalete.losses.report.blocks import listing, number, values
from cavalete.schema import Column

METERS = Column("meters", Text("Meters"))
STRATA = (
    Column("stratum", Text("Stratum")),
    METERS,
    Column("share_pct", Text("Share"), "%"),
    Column("code_letter", Text("Code letter")),
    Column("sample", Text("Sample")),
    Column("error_pct", Text("Weighted error"), "%"),
)
PARK = (
    METERS,
    Column("sample", Text("Meters to test (NBR 5426, level II)")),
    Column("error_pct", Text("Weighted error, EP (eq. 114)"), "%"),
    Column("performance_index_pct", Text("Performance index, IDM (eq. 115)"), "%"),
    Column("unavoidable_submetering_pct", Text("Submetering of new meters"), "%"),
    Column("meter_drift_pct_year", Text("Yearly loss of accuracy"), "%/year"),
)
UNTESTED = Text("{count} meters are in strata without bench results, and are left out of the error.")


def meter_study_blocks(study: MeterStudy) -> Iterator[Block]:
    yield Heading(Text("Meter study"))
    yield listing(STRATA, records(study.strata))
    yield values(PARK, meters_as_dict(study))
    if 0 < study.meters_in_tested_strata < study.meters:
        yield Paragraph(UNTESTED.format(count=number(study.meters - study.meters_in_tested_strata)))
