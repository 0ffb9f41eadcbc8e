"""The `[productivity]` section of the settings."""

from typing import Literal, Self

from pydantic import model_validator

from cavalete.benchmarking.formulas import Formula, Variables, distinct_names
from cavalete.benchmarking.peers import Peers
from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model

BASE = "base"


class Specification(Model):
    """Another DEA to compare with the study's own. A key that is left out keeps the study's value."""

    inputs: Variables | None = key(Text("Its inputs"), None)
    outputs: Variables | None = key(Text("Its outputs"), None)
    returns_to_scale: Literal["vrs", "crs"] | None = key(Text("Its returns to scale"), None)


class ProductivitySettings(Model):
    """ARSESP's productivity study."""

    enabled: bool = key(Text("Whether to run the study"), True)
    peers: Peers | None = key(Text("SNIS codes of the providers. By default, `fator_x.peers`."), None)
    inputs: Variables = key(
        Text("The inputs, each a name and a formula on SNIS codes"), {"operating_costs": "FN015 / IPCA"}
    )
    outputs: Variables = key(
        Text("The outputs"),
        {
            "water_connections": "AG002",
            "sewer_connections": "ES002",
            "water_billed": "AG011",
            "sewage_billed": "ES007",
        },
    )
    returns_to_scale: Literal["vrs", "crs"] = key(
        Text("The returns to scale of the scores behind the catch-up target"), "vrs"
    )
    environment: dict[str, Formula] = key(
        Text("The environmental variables with which the second-stage regressions start"),
        {
            "connections_per_km": "AG002 / AG005",
            "units_per_connection": "AG003 / AG002",
            "non_residential_share": "1 - AG013 / AG003",
            "disinfection_only_share": "AG015 / AG006",
            "loss_share": "1 - AG010 / AG006",
            "electricity_per_connection": "1000 * AG028 / AG002",
        },
    )
    min_environment_share: float = key(
        Text("A variable known for a smaller share of the observations is left out"), 0.8, gt=0, le=1
    )
    significance: float = key(
        Text("Above this p-value a variable is eliminated, and technical change cannot be told from zero"),
        0.05,
        gt=0,
        le=1,
    )
    years: int = key(Text("The yearly Malmquist indices behind the expected change"), 10, ge=1, le=100)
    window_years: int = key(Text("The years that window analysis pools"), 3, ge=1, le=30)
    catch_up_basis: Literal["cross_section", "window", "adjusted"] = key(
        Text("The score behind the catch-up: the year's, the window's, or adjusted for environment"),
        "cross_section",
    )
    catch_up_distance: Literal["own", "mean"] = key(
        Text("Whether a company's inefficiency is its own distance from the frontier, or the mean"), "own"
    )
    catch_up_share: float = key(
        Text("The share of its inefficiency that a company must remove in one cycle"), 0.25, ge=0, le=1
    )
    cycle_years: int = key(Text("The length of the tariff cycle"), 4, ge=1, le=50)
    technical_change_basis: Literal["malmquist", "trend"] = key(
        Text(
            "The technical change in the target: the Malmquist indices' mean, or a panel regression's trend"
        ),
        "malmquist",
    )
    min_technical_change_pct: float = key(
        Text("The least yearly technical change in the target. Lower it to pass on regress."), 0.0, gt=-100
    )
    specifications: dict[str, Specification] = key(
        Text("Other models, scored on the same companies to see whether they agree"),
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
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if BASE in self.specifications:
            raise ValueError(
                Text("`{name}` is the name of the study's own specification. Choose another").format(
                    name=BASE
                )
            )
        for model in self.specifications.values():
            distinct_names(model.inputs or self.inputs, model.outputs or self.outputs)
        distinct_names(self.inputs, self.outputs)
        return self
