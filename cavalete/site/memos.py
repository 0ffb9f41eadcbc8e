"""The memos of `cavalete explain`, as templates that the pages fill from the published tables."""

from collections.abc import Mapping
from dataclasses import asdict

from cavalete.catalogue.memos import ON_THE_SITE
from cavalete.documents.memo import Memo, YearsIn
from cavalete.publish.memos.evidence import Evidence
from cavalete.site.packing import pack
from cavalete.store.releases import Release


def memo_file(releases: Mapping[int, Release]) -> bytes:
    memos = {
        memo.table: asdict(memo)
        | {"years": {year: _earlier_years(memo, releases, year) for year in releases}}
        for memo in ON_THE_SITE
    }
    return pack("memos", {}, memos=memos)


def _earlier_years(memo: Memo, releases: Mapping[int, Release], year: int) -> dict[str, object]:
    """The years back that a memo may show, and those that it used but has no matching release for."""
    evidence = Evidence(memo, releases, year)
    spans = [each.years for step in memo.steps for each in step.cells]
    spans += [each.years for step in memo.steps for each in step.listings]
    offsets = sorted({0, *(back for span in spans for back in evidence.offsets(span))})
    covered = [back for back in offsets if evidence.covers(back)]
    return {
        "named": {span.table: evidence.offsets(span) for span in spans if isinstance(span, YearsIn)},
        "covered": covered,
        "lost": [back for back in offsets if evidence.used(back) and back not in covered],
    }
