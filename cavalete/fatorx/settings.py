"""The `[fator_x]` section of the settings."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Literal, Self

from pydantic import PositiveFloat, PositiveInt, model_validator

from cavalete.benchmarking.formulas import Formula, Variables, distinct_names
from cavalete.benchmarking.peers import PeerGroupSettings
from cavalete.documents.text import Text, suggest
from cavalete.fatorx.december import DECEMBER_IPCA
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

_METERED = {"water_consumed": "AG008"}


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
    metered_outputs: dict[str, Formula] = key(
        Text("What the metered-volume reading puts in the place of some of the outputs"), _METERED
    )
    min_metered_share: float = key(
        Text("With a smaller share of its volume metered, a company's score of 1 rests on estimates"),
        0.75,
        ge=0,
        le=1,
    )
    dea_years: int = key(
        Text("The years of scores behind a company's group: the last ones with data"), 3, ge=1, le=30
    )
    dea_reach_years: int = key(
        Text(
            "How many years, ending in the reference year, are searched for them. At least `dea_years` are."
        ),
        5,
        ge=1,
        le=30,
    )
    dea_min_years: PositiveInt = key(Text("How many of those years a company needs"), 2)
    significant_span: float = key(
        Text("Scores that span more than this are averaged; otherwise the latest counts"), 0.05, ge=0, le=1
    )
    score_decimals: int = key(Text("Scores are rounded to this before they are ranked"), 6, ge=1, le=12)
    break_factor: float = key(
        Text("A figure that SINISA redefined is incomparable if it rose or fell by more than this factor"),
        2.0,
        gt=1,
    )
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
    min_changes: PositiveInt | None = key(
        Text("The changes that a company needs to count in ΔED, in place of `min_history_share`"), None
    )
    assets: Literal["deflated", "nominal"] = key(
        Text("Whether total assets are deflated by IPCA, on which the manual is silent"), "deflated"
    )
    assets_value: Literal["listed", "with_interest"] = key(
        Text("The cost of assets: as `tfp_inputs` lists it, or with interest on debt (FN016) added"), "listed"
    )
    price_index: Literal["mean", "december"] = key(Text("The year's mean IPCA, or December's"), "mean")
    december_ipca: dict[int, PositiveFloat] = key(
        Text("December's IPCA by year (December 1993 = 100), to extend or replace the series"), {}
    )
    share_prices: Literal["own_year", "mixed"] = key(
        Text(
            "The prices of the cost shares: each year's own, or those for other costs and the reference "
            "year's for staff and assets"
        ),
        "own_year",
    )
    outlier_rule: Literal["iqr", "company_fences", "none"] = key(
        Text("What is dropped: extreme changes, figures far from their company's mean, or nothing"), "iqr"
    )
    outlier_iqr: float = key(
        Text("How far is too far, in interquartile ranges: beyond the pooled quartiles, or from the mean"),
        3.0,
        gt=0,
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
            raise ValueError(
                Text("`dea_min_years` exceeds `dea_years`. Set it to {years} or less").format(
                    years=self.dea_years
                )
            )
        if len(set(self.peers)) < len(self.peers):
            raise ValueError(
                Text("`peers` lists {code} twice. Remove one").format(
                    code=max(self.peers, key=self.peers.count)
                )
            )
        unknown = [name for name in self.metered_outputs if name not in self.dea_outputs]
        if unknown and self.metered_outputs != _METERED:
            words = Text("`{name}` in `metered_outputs` is not one of `dea_outputs`. {remedy}")
            raise ValueError(words.format(name=unknown[0], remedy=suggest(unknown[0], self.dea_outputs)))
        for earlier, later in pairwise(sorted(self.decembers)):
            if later == earlier + 1 and not 1 / 2 < self.decembers[later] / self.decembers[earlier] < 2:
                words = Text(
                    "`december_ipca` puts {later} too far from {earlier}. Give the index (December 1993 = "
                    "100), not the rate of inflation, and write it with no thousands mark"
                )
                raise ValueError(words.format(earlier=earlier, later=later))
        distinct_names(self.dea_inputs, self.dea_outputs)
        distinct_names(self.tfp_inputs, self.tfp_outputs)
        return self

    def doubts(self) -> Iterable[Text]:
        if list(self.delta_ee_pct) != sorted(self.delta_ee_pct, reverse=True):
            yield Text(
                "`fator_x.delta_ee_pct` makes {count} groups, and asks more of a more efficient one. If its "
                "commas are decimal commas, write points: [2.0, 1.5, 1.0, 0.5]."
            ).format(count=len(self.delta_ee_pct))

    @property
    def dea_variables(self) -> dict[str, str]:
        return self.dea_inputs | self.dea_outputs

    @property
    def metered(self) -> dict[str, str]:
        """A DEA with other outputs than the manual's has no metered reading, unless one is given."""
        return {name: formula for name, formula in self.metered_outputs.items() if name in self.dea_outputs}

    @property
    def score_reach(self) -> int:
        return max(self.dea_years, self.dea_reach_years)

    @property
    def decembers(self) -> dict[int, float]:
        return DECEMBER_IPCA | self.december_ipca

    def for_year(self, year: int) -> Self:
        """What one year depends on: no other year's file of the regulator, and no later price."""
        files = {key: file for key, file in self.regulator_files.items() if key == year}
        decembers = {key: index for key, index in self.december_ipca.items() if key <= year}
        return self.model_copy(update={"regulator_files": files, "december_ipca": decembers})
