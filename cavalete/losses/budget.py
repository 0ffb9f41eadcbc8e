"""A yearly budget shared among the published municipalities of a provider or a state."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from cavalete.documents.text import Text
from cavalete.losses.model.applicability import applicability
from cavalete.losses.model.plan import plan
from cavalete.losses.model.savings import DOUBTFUL_GRADES, savings
from cavalete.losses.settings import Applicability
from cavalete.losses.tables.applicability import APPLIES
from cavalete.losses.towns import find_towns, in_state, served_by
from cavalete.store.reading import Published

KEY = "municipality_code"


@dataclass(frozen=True)
class BudgetPlan:
    """`rows` has one for each municipality, the largest savings first."""

    year: int
    budget: float
    rows: pd.DataFrame
    synthetic: bool

    @property
    def funded(self) -> pd.DataFrame:
        return self.rows[self.rows["status"] == "funded"]

    def summary(self) -> Text:
        funded = self.funded
        return Text(
            "On the data of {year}, R$ {spent:,.0f} a year of the R$ {budget:,.0f} goes to {funded:,} of "
            "{towns:,} municipalities. It saves {water:,.0f} m³ and, net of that spending, R$ {money:,.0f} a "
            "year."
        ).format(
            year=self.year,
            spent=(funded["extra_meters_brl_year"] + funded["extra_control_brl_year"]).sum(),
            budget=self.budget,
            funded=len(funded),
            towns=len(self.rows),
            water=funded["saving_m3_year"].sum(),
            money=funded["saving_brl_year"].sum(),
        )

    def warnings(self) -> Iterator[Text]:
        counts = self.rows["status"].value_counts()
        if count := int(counts.get("no_result", 0)):
            yield Text("{count:,} of them lack the data. `reasons` in `economic_losses` says what.").format(
                count=count
            )
        if count := int(counts.get("not_applicable", 0)):
            yield Text(
                "The model does not apply to {count:,} of them, so they get no money here. That does not "
                "mean that they need none: `applicability` says what is wrong."
            ).format(count=count)
        if len(doubtful := self.funded[self.funded["input_grade"].isin(DOUBTFUL_GRADES)]):
            yield Text(
                "R$ {money:,.0f} of the saving, in {count:,} of those funded, rests on data of grade C or D. "
                "Check `quality_findings` first."
            ).format(money=doubtful["saving_brl_year"].sum(), count=len(doubtful))


def plan_rows(inputs: pd.DataFrame, levels: pd.DataFrame, budget: float) -> pd.DataFrame:
    """The plan for matching rows of `loss_inputs` and `economic_losses`, on their index and in their order.

    Only the towns where the model applies share the budget. The others keep a row, without figures.
    """
    if "applicability" not in levels:  # a release of 0.1.0
        saved = savings(inputs, levels)
        judged = applicability(inputs, levels, saved, levels["input_grade"], Applicability())
        levels = levels.assign(applicability=judged["applicability"])
    rows = plan(inputs[levels["applicability"] == APPLIES], budget).reindex(levels.index)
    left_out = levels["target_l_conn_day"].isna().map({True: "no_result", False: "not_applicable"})
    about = levels[["name", "state", "input_grade", "current_l_conn_day", "target_l_conn_day"]]
    rows["status"] = rows["status"].astype("str").fillna(left_out)
    return pd.concat([about, rows, levels["applicability"]], axis=1)


def share_budget(
    published: Published, budget: float, provider: str | None, state: str | None, year: int | None
) -> BudgetPlan:
    towns = find_towns(published, year, lambda rows: served_by(in_state(rows, state), provider))
    year = int(towns["year"].iloc[0])
    inputs, levels = (
        published.load(name, year).set_index(KEY).loc[towns[KEY]]
        for name in ("loss_inputs", "economic_losses")
    )
    rows = plan_rows(inputs, levels, budget).sort_values("saving_brl_year", ascending=False, kind="stable")
    return BudgetPlan(year, budget, rows, published.releases[year].manifest["synthetic"])
