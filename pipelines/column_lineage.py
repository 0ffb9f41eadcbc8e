"""Which upstream columns the principal tables' results are computed from, for Dagster's column lineage.

It gives the results and not their names, flags or workings. Where the settings hold the formulas, it
follows them. A column of a table that is no asset stands as the SNIS fields behind it.
"""

from collections.abc import Iterable

from cavalete.benchmarking.formulas import fields_of
from cavalete.catalogue.settings import Settings
from cavalete.losses.model import snis
from cavalete.pipelines.asset_metadata import Columns
from cavalete.sql.indicators import formulas

_RANKED = {
    "water_pct": ("IN055",),
    "collection_pct": ("IN056",),
    "treatment_pct": ("IN046", "IN056"),
    "investment_pct": ("FN033", "FN006"),
    "new_water_pct": ("AG021", "IN055"),
    "new_sewer_pct": ("ES009", "IN056"),
    "losses_pct": ("AG006", "AG018", "AG011"),
    "loss_reduction_pct": ("AG006", "AG018", "AG011"),
}


def column_lineage(settings: Settings) -> dict[str, dict[str, Columns]]:
    """By table and column."""
    fator_x = settings.fator_x
    scored = _of("providers", fields_of([*fator_x.dea_inputs.values(), *fator_x.dea_outputs.values()]))
    inputs, outputs = (
        _of("providers", fields_of(part for each in side.values() for part in (each.quantity, each.value)))
        for side in (fator_x.tfp_inputs, fator_x.tfp_outputs)
    )
    both = list(dict.fromkeys(inputs + outputs))
    static = [("dea_scores", "score")]
    dynamic = [("tfp", f"tfp_index_{fator_x.assets}"), ("tfp", "weight")]
    current = _of_towns(["IN051", "AG002", "AG006", "AG010", "AG018", "AG024"])
    target = _of_towns([*snis.FIELDS, *snis.AVERAGED, "IN049", "IN050", "IN051"])
    ranked = {name: _of_towns(codes) for name, codes in _RANKED.items()}
    if settings.ranking.method == "rank_sum":
        ranked = {name: ranked[name] for name in ("water_pct", "collection_pct", "losses_pct")} | {
            "treatment_pct": _of_towns(["IN046"]),
            "reinvestment_pct": _of_towns(["FN033", "FN006", "FN015", "FN034"]),
            "tariff_brl_m3": _of_towns(["IN004"]),
        }
    overall = list(dict.fromkeys(column for columns in ranked.values() for column in columns))
    return {
        "indicators": {code: _of("municipalities", each.fields) for code, each in formulas().items()},
        "provider_indicators": {code: _of("providers", each.fields) for code, each in formulas().items()},
        "dea_scores": {"score": scored},
        "tfp": {
            "input_index": inputs,
            "output_index": outputs,
            "weight": _of("providers", fields_of([fator_x.tfp_weight])),
            **dict.fromkeys(("tfp_index", "tfp_change_pct", "tfp_index_deflated", "tfp_index_nominal"), both),
        },
        "fator_x": {
            **dict.fromkeys(("dea_score", "rank", "efficiency_group", "delta_ee_pct"), static),
            "delta_ed_pct": dynamic,
            **dict.fromkeys(("x_o_pct", "x_pct"), static + dynamic),
            "input_grade": [("dea_scores", "input_grade")],
        },
        "economic_losses": {
            "current_l_conn_day": current,
            **dict.fromkeys(("optimal_l_conn_day", "target_l_conn_day", "performance_class"), target),
        },
        "ranking": ranked | dict.fromkeys(("score", "rank"), overall),
    }


def _of(asset: str, columns: Iterable[str]) -> Columns:
    return [(asset, column) for column in dict.fromkeys(columns)]


def _of_towns(codes: Iterable[str]) -> Columns:
    return [("indicators" if code in formulas() else "municipalities", code) for code in dict.fromkeys(codes)]
