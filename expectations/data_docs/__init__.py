"""Great Expectations' Data Docs for one year, as a single page that opens with no network.

The stock page loads its styles and scripts from the web, so only its sections are used, in a page of our own.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from great_expectations.render.renderer import ValidationResultsPageRenderer
from great_expectations.render.view.view import DefaultJinjaView

from cavalete.expectations import suites
from cavalete.expectations.gate import KEYS, Probe
from cavalete.expectations.messages import number
from cavalete.quality.check_settings import CheckSettings

ROWS_SHOWN = 5


class _View(DefaultJinjaView):  # type: ignore[misc]
    _template = "data_docs.j2"

    def _validate_document(self, document: object) -> None:
        """The page is plain data, which the stock views would refuse."""


def render(
    tables: Mapping[str, pd.DataFrame],
    source_findings: pd.DataFrame | None,
    year: int,
    settings: CheckSettings,
    *,
    synthetic: bool = False,
) -> str:
    """Run the year's suites again and return their results as HTML."""
    checks = [
        {
            "outcome": suites.outcome(validation, year),
            "sections": _sections(validation),
            "probes": [_probe(probe, validation, tables) for probe in validation.gate.probes],
        }
        for validation in suites.run(tables, source_findings, settings)
    ]
    view = _View(custom_views_directory=str(Path(__file__).parent))
    return view.render({"year": year, "checks": checks, "synthetic": synthetic})


def _sections(validation: suites.Validation) -> list[Any]:
    if validation.result is None:
        return []
    # The first section is an overview that holds the time and links to pages that are not written.
    return ValidationResultsPageRenderer().render(validation.result).to_json_dict()["sections"][1:]


def _probe(probe: Probe, validation: suites.Validation, tables: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
    values = validation.frame[probe.name]
    missed = suites.outside(probe, values)
    label = "name" if validation.table == "municipalities" else "acronym"
    names = tables[validation.table].set_index(KEYS[validation.table]).reindex(columns=[label])[label]
    shown = missed.head(ROWS_SHOWN)
    figures = (number(value, "en") for value in shown)
    farthest = list(
        zip(shown.index, names.reindex(shown.index).astype("str").fillna(""), figures, strict=True)
    )
    return {"probe": probe, "tested": values.count(), "missed": len(missed), "farthest": farthest}
