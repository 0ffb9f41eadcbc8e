"""Run a tariff case."""

import math
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from cavalete.documents.text import Text
from cavalete.documents.traced import Traced
from cavalete.errors import InputError
from cavalete.tariffs.files.case import Loaded, load_case
from cavalete.tariffs.files.contents import located
from cavalete.tariffs.model.arsae import review as arsae
from cavalete.tariffs.model.arsae.case import ArsaeCase
from cavalete.tariffs.model.arsesp import review as arsesp
from cavalete.tariffs.model.arsesp.case import ArsespCase
from cavalete.tariffs.model.case import Case, DesignCase
from cavalete.tariffs.model.keys import defaults_of, inputs_of, mapped, rewritten, with_values
from cavalete.tariffs.model.market import Band
from cavalete.tariffs.model.sensitivity import Sensitivity
from cavalete.tariffs.model.structure import design_review, design_sensitivity
from cavalete.tariffs.report.common_tables import sensitivity_tables
from cavalete.tariffs.report.contents import Contents, arsae_contents, arsesp_contents, design_contents
from cavalete.tariffs.report.report import Chart, Report

_LISTED_LAST = ("current_tariffs.", "new_tariffs.", "impacts.", "losses.peers")


def review(case: str | Path, home: str | Path | None = None) -> Report:
    """Run the tariff review in a TOML file or a filled form. Nothing is written.

    `home` is needed only by a case that takes figures from the pipeline. A case that cannot be used
    raises `InputError`, which names the key and, in a form, its cell.
    """
    path = Path(case).expanduser()
    try:
        return report_of(load_case(path, home))
    except InputError as error:
        if error.where not in ("", str(path)):
            raise
        cause, remedy = located(path, error.cause_text, error.remedy_text)
        raise type(error)(cause, where=str(path), remedy=remedy) from None


def report_of(loaded: Loaded) -> Report:
    case = loaded.case
    traced = rewritten(case, lambda each: mapped(each.value, Traced) if each.live else each.value)
    try:
        contents = _finite(_contents(traced, loaded.bands))
    except ArithmeticError:
        raise InputError(
            Text("`{key}` is too extreme to compute with").format(key=_overflowing_key(case, loaded.bands)),
            remedy=Text("Check its unit: rates are in percent, and money in reais."),
        ) from None
    chart = Chart(contents.headline[0], _sensitivity(case, loaded.bands))
    return Report(
        method=case.method,
        method_title=contents.method_title,
        title=case.title,
        illustrative=case.illustrative,
        headline=contents.headline,
        tables=[*contents.tables, *sensitivity_tables(chart)],
        notes=[*loaded.notes, *contents.notes],
        inputs=sorted(inputs_of(traced), key=lambda each: each.key.startswith(_LISTED_LAST)),
        chart=chart,
        sources=loaded.sources,
        assumed=defaults_of(case),
        provenance=loaded.notes,
    )


def _finite(contents: Contents) -> Contents:
    cells = (cell for table in contents.tables for row in table.rows for cell in row.cells)
    if not all(math.isfinite(cell) for cell in cells if isinstance(cell, float)):
        raise OverflowError
    return contents


def _overflowing_key(case: Case, bands: Sequence[Band]) -> str:
    """The key that, set to 1, lets the case run; failing that, the one furthest from 1."""
    suspects = sorted(
        (each for each in inputs_of(case) if each.live),
        key=lambda each: -max(abs(math.log(abs(number) or 1)) for number in each.values),
    )
    for each in suspects:
        with suppress(ArithmeticError, InputError):
            _finite(_contents(with_values(case, {each.key: mapped(each.value, lambda _: 1.0)}), bands))
            return each.key
    return suspects[0].key


def _contents(case: Case, bands: Sequence[Band]) -> Contents:
    if isinstance(case, ArsaeCase):
        return arsae_contents(case, arsae.review(case, bands))
    if isinstance(case, ArsespCase):
        return arsesp_contents(case, arsesp.review(case, bands))
    assert isinstance(case, DesignCase)
    return design_contents(case, design_review(case, bands))


def _sensitivity(case: Case, bands: Sequence[Band]) -> Sensitivity:
    if isinstance(case, ArsaeCase):
        return arsae.rt_sensitivity(case, bands)
    if isinstance(case, ArsespCase):
        return arsesp.p0_sensitivity(case)
    assert isinstance(case, DesignCase)
    return design_sensitivity(case, bands)
