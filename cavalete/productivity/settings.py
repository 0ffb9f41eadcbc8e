"""The `[productivity]` section of the settings."""

from typing import Literal, Self

from pydantic import Field, model_validator

from cavalete.benchmarking.formulas import Formula, Variables, distinct_names
from cavalete.fatorx.settings import Peers
from cavalete.models import Model

BASE = "base"


class Specification(Model):
    """Another DEA to compare with the study's own. A key that is left out keeps the study's value."""

    inputs: Variables | None = Field(None, description="Its inputs.")
    outputs: Variables | None = Field(None, description="Its outputs.")
    returns_to_scale: Literal["vrs", "crs"] | None = Field(None, description="Its returns to scale.")


class ProductivitySettings(Model):
    """ARSESP's productivity study."""

    enabled: bool = Field(True, description="Whether to run the study.")
    peers: Peers | None = Field(None, description="SNIS codes of the providers. By default, `fator_x.peers`.")
    inputs: Variables = Field(
        {"operating_costs": "FN015 / IPCA"},
        description="The inputs, each a name and a formula on SNIS codes.",
    )
    outputs: Variables = Field(
        {
            "water_connections": "AG002",
            "sewer_connections": "ES002",
            "water_billed": "AG011",
            "sewage_billed": "ES007",
        },
        description="The outputs.",
    )
    returns_to_scale: Literal["vrs", "crs"] = Field(
        "vrs", description="The returns to scale of the scores behind the catch-up target."
    )
    environment: dict[str, Formula] = Field(
        {
            "connections_per_km": "AG002 / AG005",
            "units_per_connection": "AG003 / AG002",
            "non_residential_share": "1 - AG013 / AG003",
            "disinfection_only_share": "AG015 / AG006",
            "loss_share": "1 - AG010 / AG006",
            "electricity_per_connection": "1000 * AG028 / AG002",
        },
        description="The environmental variables with which the second-stage regressions start.",
    )
    min_environment_share: float = Field(
        0.8, gt=0, le=1, description="A variable known for a smaller share of the observations is left out."
    )
    significance: float = Field(
        0.05, gt=0, le=1, description="Variables with a higher p-value are eliminated."
    )
    years: int = Field(
        10, ge=1, le=100, description="The yearly Malmquist indices behind the expected change."
    )
    window_years: int = Field(3, ge=1, le=30, description="The years that window analysis pools.")
    catch_up_basis: Literal["cross_section", "window", "adjusted"] = Field(
        "cross_section",
        description="The score behind the catch-up: the year's, the window's, or adjusted for environment.",
    )
    catch_up_distance: Literal["own", "mean"] = Field(
        "own",
        description="Whether a company's inefficiency is its own distance from the frontier, or the mean.",
    )
    catch_up_share: float = Field(
        0.25, ge=0, le=1, description="The share of its inefficiency that a company must remove in one cycle."
    )
    cycle_years: int = Field(4, ge=1, le=50, description="The length of the tariff cycle.")
    min_technical_change_pct: float = Field(
        0.0,
        gt=-100,
        description="The least yearly technical change in the target. Lower it to pass on regress.",
    )
    specifications: dict[str, Specification] = Field(
        {
            "constant_returns": Specification.model_construct(returns_to_scale="crs"),
            "staff_apart": Specification.model_construct(
                inputs={"staff": "FN026", "other_costs": "(FN015 - FN010) / IPCA"}
            ),
            "with_network": Specification.model_construct(
                inputs={"operating_costs": "FN015 / IPCA", "water_network": "AG005"}
            ),
            "volumes_only": Specification.model_construct(
                outputs={"water_produced": "AG006", "sewage_treated": "ES006"}
            ),
            "households": Specification.model_construct(
                outputs={"water_units": "AG003", "sewer_units": "ES003"}
            ),
        },
        description="Other models, scored on the same companies to see whether they agree.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if BASE in self.specifications:
            raise ValueError(f"`{BASE}` is the name of the study's own specification. Choose another")
        for model in self.specifications.values():
            distinct_names(model.inputs or self.inputs, model.outputs or self.outputs)
        distinct_names(self.inputs, self.outputs)
        return self
