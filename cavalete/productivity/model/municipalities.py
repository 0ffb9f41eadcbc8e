"""The efficiency of municipalities, each with the efficient towns that are most like it."""

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from cavalete.benchmarking.formulas import fields_of
from cavalete.benchmarking.variables import measure, named, screen
from cavalete.documents.text import Text
from cavalete.frontier.arrays import Array, Index, Labels, Mask
from cavalete.frontier.engine import DeaResult, dea, super_efficiency
from cavalete.frontier.listing import peer_rows
from cavalete.frontier.sample import thin_sample
from cavalete.productivity.municipal_settings import MunicipalEfficiencySettings
from cavalete.quality.grades import input_grade
from cavalete.results import Lacking, Result

IDENTITY = ["municipality_code", "ibge_code", "name", "state"]
# A town has no sewer service only if it reports none of these: connections, collection and revenue.
SEWER_SIGNS = ("ES002", "ES005", "FN003")


def model_fields(settings: MunicipalEfficiencySettings) -> list[str]:
    return fields_of([*settings.inputs.values(), *settings.outputs.values()])


def town_columns(settings: MunicipalEfficiencySettings) -> list[str]:
    return list(dict.fromkeys([*IDENTITY, "partial_coverage", *model_fields(settings), *SEWER_SIGNS]))


def score_municipalities(
    towns: pd.DataFrame, grades: pd.DataFrame | None, settings: MunicipalEfficiencySettings
) -> Result:
    """A DEA of the towns with sound data. `towns` has the `town_columns`."""
    fields = model_fields(settings)
    too_few = Lacking(
        Text("fewer than {least} municipalities have sound figures for the whole town in {fields}").format(
            least=settings.min_municipalities, fields=", ".join(fields)
        )
    )
    towns = towns.assign(input_grade=input_grade(grades, IDENTITY[0], towns[IDENTITY[0]], fields))
    towns, assumed = _without_sewers(towns.reset_index(drop=True), settings)
    formulas, count = {**settings.inputs, **settings.outputs}, len(settings.inputs)
    values = measure(towns, formulas.values())
    status, cause = screen(towns, formulas, values)
    status = _soundness(towns, status, values, settings)
    ratios = [f"{y} / {x}" for x in settings.inputs for y in settings.outputs]
    outlying = _outlying(np.where((status == "ok")[:, None], values, np.nan), settings)
    status = np.where(outlying.any(axis=1), "outlier", status)
    cause = np.where(outlying.any(axis=1), named(outlying, ratios), cause)
    sound = np.flatnonzero(status == "ok")
    if len(sound) < settings.min_municipalities:
        raise too_few

    rts, orientation = settings.returns_to_scale, settings.orientation
    lead = np.full(len(towns), np.nan)
    lead[sound] = super_efficiency(
        values[sound, :count], values[sound, count:], rts=rts, orientation=orientation
    )
    doubtful = lead > settings.max_super_efficiency
    table = towns[[*IDENTITY, "input_grade"]].assign(
        status=np.where(doubtful, "beyond_frontier", status),
        cause=cause,
        flags=np.where(assumed, "no_sewer_service", ""),
        super_efficiency=np.where(lead >= 1, lead, np.nan),
    )
    sound = sound[~doubtful[sound]]
    if not len(sound):
        raise too_few
    result = dea(values[sound, :count], values[sound, count:], rts=rts, orientation=orientation)
    table.loc[table.index[sound], "status"] = result.status
    peers = _peers(towns[IDENTITY].iloc[sound], values[sound], result, settings.nearest_peers)
    scores = pd.Series(result.scores, sound)
    nearest = peers.drop_duplicates("municipality_code").set_index("municipality_code")["peer_code"]
    table = table.assign(
        score=scores,
        efficient=pd.Series(result.efficient, sound, dtype="boolean"),
        percentile=100 * scores.round(9).rank(method="max", pct=True),
        nearest_peer_code=table["municipality_code"].map(nearest).astype("Int64"),
    )
    return Result(
        {"municipal_efficiency": table, "municipal_peers": peers},
        thin_sample(int(scores.count()), len(formulas)),
        {"municipalities": int(scores.count()), "efficient": int(result.efficient.sum())},
    )


def _without_sewers(towns: pd.DataFrame, settings: MunicipalEfficiencySettings) -> tuple[pd.DataFrame, Mask]:
    """Zeros in the sewer fields of towns that show no sign of the service, and which those are."""
    fields = [field for field in model_fields(settings) if field.startswith("ES")]
    signs = measure(towns, [*SEWER_SIGNS, *fields])
    assumed = np.asarray(~(signs > 0).any(axis=1) & np.isnan(measure(towns, fields)).any(axis=1))
    assumed &= settings.no_sewer_as_zero & np.isfinite(measure(towns, model_fields(settings))).any(axis=1)
    return towns.assign(**{field: towns[field].mask(assumed, 0.0) for field in fields}), assumed


def _soundness(
    towns: pd.DataFrame, status: Labels, values: Array, settings: MunicipalEfficiencySettings
) -> Labels:
    inputs, outputs = np.hsplit(values, [len(settings.inputs)])
    partial = towns["partial_coverage"].astype("boolean").to_numpy(np.bool_, na_value=False)
    return np.select(
        [
            status != "ok",
            ~inputs.any(axis=1),
            ~outputs.any(axis=1),
            partial & (not settings.include_partial_coverage),
            (towns["input_grade"].fillna("") > settings.lowest_grade).to_numpy(),
        ],
        [status, "no_input", "no_output", "partial_coverage", "low_grade"],
        "ok",
    )


def _outlying(values: Array, settings: MunicipalEfficiencySettings) -> Mask:
    """For each input and output, whether a town's ratio lies above Tukey's fence.

    Dozens of towns report a sliver of their costs, and hide each other from super-efficiency.
    """
    x, y = np.hsplit(np.log(np.where(values > 0, values, np.nan)), [len(settings.inputs)])
    ratios = (y[:, None, :] - x[:, :, None]).reshape(len(values), -1)
    first, third = pd.DataFrame(ratios).quantile([0.25, 0.75]).to_numpy()
    return ratios > third + settings.outlier_iqr * (third - first) + 1e-12


def _profiles(values: Array) -> Array:
    """Logarithms of the variables, plus a tenth of the typical value, so that zero is not infinitely far."""
    typical = np.array([np.median(column[column > 0]) if column.any() else 1.0 for column in values.T])
    return np.log(values / typical + 0.1)


def _peers(towns: pd.DataFrame, values: Array, result: DeaResult, nearest: int) -> pd.DataFrame:
    """Each town's peers in the DEA, and the efficient towns most like it, nearest first."""
    profiles, efficient = _profiles(values), np.flatnonzero(result.efficient)
    unit, peer, _ = peer_rows(result.peers)
    pairs = [np.column_stack([unit, peer])[unit != peer]]
    if nearest and len(efficient):
        pairs.append(_most_alike(profiles, efficient, nearest))
    unit, peer = np.divmod(np.unique(np.vstack(pairs) @ [len(towns), 1]), len(towns))
    distance = np.sqrt(((profiles[unit] - profiles[peer]) ** 2).mean(axis=1))
    order = np.lexsort((peer, distance, unit))
    unit, peer = unit[order], peer[order]
    return pd.DataFrame(
        {
            "municipality_code": towns["municipality_code"].array[unit],
            "nearness_rank": np.arange(len(unit)) - unit.searchsorted(unit) + 1,
            "peer_code": towns["municipality_code"].array[peer],
            "peer_name": towns["name"].array[peer],
            "peer_state": towns["state"].array[peer],
            "distance": distance[order],
            "weight": result.peers[unit, peer] if len(unit) else np.empty(0),
        }
    )


def _most_alike(profiles: Array, efficient: Index, count: int) -> Index:
    """Pairs of each town and its `count` nearest efficient towns, other than itself."""
    ranks = list(range(1, min(count + 1, len(efficient)) + 1))
    found = efficient[KDTree(profiles[efficient]).query(profiles, ranks)[1]]
    others = found != np.arange(len(profiles))[:, None]
    unit, place = np.nonzero(others & (others.cumsum(axis=1) <= count))
    return np.column_stack([unit, found[unit, place]])
