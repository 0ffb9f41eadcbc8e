"""The `[fator_x]` section of the settings."""

from collections.abc import Iterable
from typing import Literal, Self

from pydantic import PositiveInt, model_validator

from cavalete.benchmarking.formulas import Formula, Variables, distinct_names
from cavalete.benchmarking.peers import PeerGroupSettings
from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model, UserFile

Direction = Literal["higher", "lower", "limit"]

# §21 and §23: Y1 to Y13.
QUALITY_INDICATORS: dict[str, Direction] = {
    "AAS1001": "higher",
    "AQS1012": "lower",
    "AQS2002": "lower",
    "PSI1001": "higher",
    "PSI3001": "limit",
    "AQS3001": "higher",
    "PSI3003": "higher",
    "SRI3003": "higher",
    "AAS1002": "higher",
    "AQS1013": "lower",
    "PSI3002": "limit",
    "SUR1002": "higher",
    "SRI3002": "higher",
}


class PricedVariable(Model):
    """An input or output of the Törnqvist index."""

    quantity: Formula = key(Text("Its quantity"))
    value: Formula = key(Text("What it cost or earned, which gives its share"))
    is_assets: bool = key(Text("Whether the `nominal` reading of assets drops its IPCA"), False)


def _priced(quantity: str, value: str, is_assets: bool = False) -> PricedVariable:
    return PricedVariable.model_construct(quantity=quantity, value=value, is_assets=is_assets)


class FatorXSettings(PeerGroupSettings):
    """ADASA's Fator X."""

    dea_inputs: Variables = key(
        Text("The DEA's inputs, each a name and a formula on SNIS codes"),
        {"staff": "FN026", "other_costs": "FN015 - FN010 - FN013"},
    )
    dea_outputs: Variables = key(
        Text("The DEA's outputs"), {"water_consumed": "AG010", "sewage_treated": "ES006"}
    )
    returns_to_scale: Literal["vrs", "crs"] = key(Text("Variable or constant returns to scale"), "vrs")
    dea_years: int = key(Text("The years of scores behind a company's group"), 3, ge=1, le=30)
    dea_min_years: PositiveInt = key(Text("How many of those years a company needs"), 2)
    significant_span: float = key(
        Text("Scores that span more than this are averaged; otherwise the latest counts"), 0.05, ge=0, le=1
    )
    score_decimals: int = key(Text("Scores are rounded to this before they are ranked"), 6, ge=1, le=12)
    delta_ee_pct: tuple[float, ...] = key(
        Text("ΔEE of each efficiency group, least efficient first"), (2.0, 1.5, 1.0, 0.5), min_length=1
    )
    tfp_inputs: dict[str, PricedVariable] = key(
        Text("The Törnqvist index's inputs, each with formulas for its `quantity` and `value`"),
        {
            "staff": _priced("FN026", "FN010"),
            "other_costs": _priced("(FN015 - FN010) / IPCA", "FN015 - FN010"),
            "assets": _priced("BL002 / IPCA", "FN019", is_assets=True),
        },
        min_length=1,
    )
    tfp_outputs: dict[str, PricedVariable] = key(
        Text("The Törnqvist index's outputs"),
        {"water_billed": _priced("AG011", "FN002"), "sewage_billed": _priced("ES007", "FN003")},
        min_length=1,
    )
    tfp_weight: Formula = key(Text("A company's weight in the mean change of a year"), "AG011 + ES007")
    tfp_years: int = key(Text("The yearly changes in ΔED, ending in the reference year"), 20, ge=1, le=100)
    min_history_share: float = key(
        Text("A company with a change in a smaller share of the years is left out of ΔED"), 0.5, ge=0, le=1
    )
    assets: Literal["deflated", "nominal"] = key(
        Text("Whether total assets are deflated by IPCA, on which the manual is silent"), "deflated"
    )
    outlier_rule: Literal["iqr", "none"] = key(Text("Whether extreme changes are dropped"), "iqr")
    outlier_iqr: float = key(
        Text("Log changes this many interquartile ranges beyond the pooled quartiles are dropped"), 3.0, gt=0
    )
    regulator_files: dict[int, UserFile] = key(
        Text("By reference year, the regulator's TOML file of quality indicators and loss targets"), {}
    )
    quality_indicators: dict[str, Direction] = key(
        Text("The ICQ's indicators: `higher` or `lower` is better, or the target is a `limit`"),
        QUALITY_INDICATORS,
        min_length=1,
    )
    reward_above_limit: bool = key(
        Text("Whether a value above its upper limit counts in full, or as just meeting it"), False
    )
    quality_cap_pct: float = key(Text("X_Q stays within this of zero"), 0.5, ge=0)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.dea_min_years > self.dea_years:
            raise ValueError(f"`dea_min_years` exceeds `dea_years`. Set it to {self.dea_years} or less")
        if len(set(self.peers)) < len(self.peers):
            raise ValueError(f"`peers` lists {max(self.peers, key=self.peers.count)} twice. Remove one")
        distinct_names(self.dea_inputs, self.dea_outputs)
        distinct_names(self.tfp_inputs, self.tfp_outputs)
        return self

    def doubts(self) -> Iterable[Text]:
        if list(self.delta_ee_pct) != sorted(self.delta_ee_pct, reverse=True):
            yield Text(
                "`fator_x.delta_ee_pct` makes {count} groups, and asks more of a more efficient one. If its "
                "commas are decimal commas, write points: [2.0, 1.5, 1.0, 0.5]."
            ).format(count=len(self.delta_ee_pct))

    def for_year(self, year: int) -> Self:
        """What one year depends on: the regulator's file of another year is no part of it."""
        files = {key: file for key, file in self.regulator_files.items() if key == year}
        return self.model_copy(update={"regulator_files": files})
