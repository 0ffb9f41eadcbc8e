"""The `[municipal_efficiency]` section of the settings."""

from typing import Literal, Self

from pydantic import Field, NonNegativeInt, PositiveInt, model_validator

from cavalete.benchmarking.formulas import Variables, distinct_names
from cavalete.models import Model


class MunicipalEfficiencySettings(Model):
    """The DEA of municipalities."""

    enabled: bool = Field(True, description="Whether to score the municipalities.")
    inputs: Variables = Field(
        {"operating_costs": "FN015"}, description="The inputs, each a name and a formula on SNIS codes."
    )
    outputs: Variables = Field(
        {
            "water_connections": "AG002",
            "water_consumed": "AG010",
            "sewer_connections": "ES002",
            "sewage_treated": "ES006",
        },
        description="The outputs.",
    )
    returns_to_scale: Literal["vrs", "crs"] = Field(
        "vrs", description="Variable or constant returns to scale."
    )
    orientation: Literal["input", "output"] = Field(
        "input", description="Shrink the inputs or grow the outputs."
    )
    lowest_grade: Literal["A", "B", "C", "D"] = Field(
        "B", description="The lowest desk-check grade of the fields used that still counts as sound data."
    )
    no_sewer_as_zero: bool = Field(
        True, description="Whether a town that reports no sewer field (ES) and no sewer revenue has none."
    )
    include_partial_coverage: bool = Field(
        False, description="Whether to score rows that may cover only a part of the town."
    )
    outlier_iqr: float = Field(
        1.5,
        gt=0,
        description="A town whose log output per input is this many interquartile ranges above the upper "
        "quartile is set aside.",
    )
    max_super_efficiency: float = Field(
        2.0,
        ge=1,
        description="A town this far beyond the frontier of all the others is set aside as doubtful.",
    )
    nearest_peers: NonNegativeInt = Field(
        3, description="How many of the most alike efficient towns to name."
    )
    min_municipalities: PositiveInt = Field(30, description="A year with fewer sound towns is not scored.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        distinct_names(self.inputs, self.outputs)
        return self
