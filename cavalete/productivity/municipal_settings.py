"""The `[municipal_efficiency]` section of the settings."""

from typing import Literal, Self

from pydantic import NonNegativeInt, PositiveInt, model_validator

from cavalete.benchmarking.formulas import Variables, distinct_names
from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model


class MunicipalEfficiencySettings(Model):
    """The DEA of municipalities."""

    enabled: bool = key(Text("Whether to score the municipalities"), True)
    inputs: Variables = key(
        Text("The inputs, each a name and a formula on SNIS codes"), {"operating_costs": "FN015"}
    )
    outputs: Variables = key(
        Text("The outputs"),
        {
            "water_connections": "AG002",
            "water_consumed": "AG010",
            "sewer_connections": "ES002",
            "sewage_treated": "ES006",
        },
    )
    returns_to_scale: Literal["vrs", "crs"] = key(Text("Variable or constant returns to scale"), "vrs")
    orientation: Literal["input", "output"] = key(Text("Shrink the inputs or grow the outputs"), "input")
    lowest_grade: Literal["A", "B", "C", "D"] = key(
        Text("The lowest desk-check grade of the fields used that still counts as sound data"), "B"
    )
    no_sewer_as_zero: bool = key(
        Text("Whether a town that reports no sewer field (ES) and no sewer revenue has none"), True
    )
    include_partial_coverage: bool = key(
        Text("Whether to score rows that may cover only a part of the town"), False
    )
    outlier_iqr: float = key(
        Text(
            "A town whose log output per input is this many interquartile ranges above the upper quartile"
            " is set aside"
        ),
        1.5,
        gt=0,
    )
    max_super_efficiency: float = key(
        Text("A town this far beyond the frontier of all the others is set aside as doubtful"), 2.0, ge=1
    )
    nearest_peers: NonNegativeInt = key(Text("How many of the most alike efficient towns to name"), 3)
    min_municipalities: PositiveInt = key(Text("A year with fewer sound towns is not scored"), 30)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        distinct_names(self.inputs, self.outputs)
        return self
