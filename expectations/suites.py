"""The Great Expectations suite behind each check, run on pandas with the row's code as index."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from threading import Lock
from typing import Any

import great_expectations as gx
import numpy as np
import pandas as pd
from great_expectations.compatibility import pydantic
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from numpy.typing import NDArray

from cavalete.checks import CheckOutcome
from cavalete.documents.text import Text, joined
from cavalete.evaluation import Array, evaluate
from cavalete.expectations.gate import GATES, KEYS, TABLE_NAMES, Gate, Probe
from cavalete.expectations.rows import TableRows
from cavalete.expressions import parse
from cavalete.quality.check_settings import CheckSettings

MISMATCHES = "totals that differ from the sum of their rows"
EXAMPLES = 3

# Its samples of failing values do not say whose they are; `outside` does.
_COUNTS_ONLY = {"result_format": "BASIC", "partial_unexpected_count": 0}

# Great Expectations keeps its context, and the context its current batch, in global state.
_one_at_a_time = Lock()


class ExpectRatiosToBeBetween(gx.expectations.ExpectColumnValuesToBeBetween):  # type: ignore[misc]
    """The same expectation. The stock one builds its configuration anew for each key that it looks up."""

    _configuration: Any = pydantic.PrivateAttr(None)

    @property
    def configuration(self) -> Any:
        if self._configuration is None:
            self._configuration = super().configuration
        return self._configuration


@dataclass(frozen=True)
class Validation:
    """One suite on one table: the frame that it saw, and its result, or None if nothing could be tested."""

    gate: Gate
    table: str
    frame: pd.DataFrame
    result: Any


def run(
    tables: Mapping[str, pd.DataFrame],
    source_findings: pd.DataFrame | None,
    settings: CheckSettings,
    counted: bool = True,
) -> Iterator[Validation]:
    """Data Docs need the results `counted`. To learn only whether each holds takes half the time."""
    between = gx.expectations.ExpectColumnValuesToBeBetween if counted else ExpectRatiosToBeBetween
    for table, key in KEYS.items():
        if tables.get(table) is None:
            continue
        rows = TableRows(tables[table].set_index(key))
        for gate in GATES:
            if gate.probes:
                frame, expectations = _ratios(gate.probes, rows, settings, between)
            else:
                frame, expectations = _mismatches(source_findings, table)
            suite = gate.check(table).name
            yield Validation(gate, table, frame, validate(suite, expectations, frame, counted))


def _ratios(
    probes: tuple[Probe, ...], rows: TableRows, settings: CheckSettings, between: type
) -> tuple[pd.DataFrame, list[Any]]:
    frame = pd.DataFrame({probe.name: evaluate(parse(probe.expression), rows) for probe in probes})
    # A zero is how a provider says that it does not produce, bill or employ: it has no unit to be wrong in.
    frame = frame.set_index(rows.table.index).replace(0.0, np.nan)
    return frame, [
        between(
            column=probe.name,
            min_value=probe.low,
            max_value=probe.high,
            mostly=round(1 - settings.max_failing_share, 9),
        )
        for probe in probes
        if frame[probe.name].count() >= settings.min_rows
    ]


def _mismatches(source_findings: pd.DataFrame | None, table: str) -> tuple[pd.DataFrame, list[Any]]:
    frame = pd.DataFrame({"file": [], "field": []})
    if source_findings is not None and len(source_findings):
        mine = (source_findings["rule"] == "checksum_mismatch") & (source_findings["table"] == table)
        frame = source_findings.loc[mine, ["file", "field"]].reset_index(drop=True)
    return frame, [gx.expectations.ExpectTableRowCountToEqual(value=0)]


def validate(name: str, expectations: list[Any], frame: pd.DataFrame, counted: bool = True) -> Any:
    if not expectations:
        return None
    with _one_at_a_time:
        batch = _batch_definition().get_batch({"dataframe": frame})
        return batch.validate(
            gx.ExpectationSuite(name, expectations), result_format=_COUNTS_ONLY if counted else "BOOLEAN_ONLY"
        )


@cache
def _batch_definition() -> Any:
    """In memory and silent: no project folder, no analytics, no progress bar."""
    config = DataContextConfig(
        store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=ProgressBarsConfig(globally=False),
    )
    source = gx.get_context(project_config=config, mode="ephemeral").data_sources.add_pandas("cavalete")
    return source.add_dataframe_asset("table").add_batch_definition_whole_dataframe("year")


def outcome(validation: Validation, year: int) -> CheckOutcome:
    """What a suite's result means to the user."""
    gate, frame = validation.gate, validation.frame
    check = gate.check(validation.table)
    results = validation.result.results if validation.result else []
    details: dict[str, int | float | str] = {"expectations": len(results)}
    if gate.probes:
        by_column = {result.expectation_config.kwargs["column"]: result for result in results}
        tested = [(probe, by_column[probe.name]) for probe in gate.probes if probe.name in by_column]
        for probe, _ in tested:
            values = frame[probe.name].to_numpy()
            share = _misses(probe, values).sum() / (~np.isnan(values)).sum()
            details[f"{probe.name}, % of rows out of range"] = round(float(share * 100), 2)
        causes = [_cause(probe, frame[probe.name].dropna()) for probe, result in tested if not result.success]
    else:
        details[MISMATCHES] = len(frame)
        causes = [] if validation.result.success else _differing_totals(frame)
    if not causes:
        return CheckOutcome(check, passed=True, details=details)
    words = Text("{table} of {year}: {causes}. {remedy}.")
    if check.blocking:
        words = Text(
            "{table} of {year}: {causes}. {remedy}, or raise `checks.max_failing_share` to go on regardless."
        )
    message = words.format(
        table=TABLE_NAMES[validation.table], year=year, causes=joined(*causes, by="; "), remedy=gate.remedy
    )
    return CheckOutcome(check, passed=False, message=message, details=details)


def _misses(probe: Probe, values: Array) -> NDArray[np.bool_]:
    return (values < (probe.low or -np.inf)) | (values > probe.high)


def outside(probe: Probe, values: pd.Series) -> pd.Series:
    """The values that miss the probe's range, the farthest first."""
    missed = values[_misses(probe, values.to_numpy())]
    distance = (missed / probe.high).where(missed > probe.high, (probe.low or 0) / missed.abs())
    return missed[distance.sort_values(ascending=False, kind="stable").index]


def _cause(probe: Probe, values: pd.Series) -> Text:
    missed = outside(probe, values)
    allowed = Text("above {high:,g}") if probe.low is None else Text("outside {low:,g} to {high:,g}")
    words = Text(
        "{ratio} ({expression}) is {allowed} in {count:,} of {rows:,} rows "
        "(median {median:,.6g}; see {codes})"
    )
    return words.format(
        ratio=probe.title,
        expression=probe.expression,
        allowed=allowed.format(low=probe.low, high=probe.high),
        count=len(missed),
        rows=len(values),
        median=missed.median(),
        codes=", ".join(map(str, missed.index[:EXAMPLES])),
    )


def _differing_totals(mismatches: pd.DataFrame) -> list[Text]:
    causes = []
    for file, rows in mismatches.groupby("file"):
        fields = sorted(set(rows["field"]))
        named = Text("{names} and {count} more") if len(fields) > EXAMPLES else Text.given("{names}")
        listed = named.format(names=", ".join(fields[:EXAMPLES]), count=len(fields) - EXAMPLES)
        words = Text("in {file} the total is not the sum of the rows for {fields}")
        causes.append(words.format(file=file, fields=listed))
    return causes
