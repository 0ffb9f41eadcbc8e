"""A yearly budget shared among the published municipalities of a provider or a state."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from cavalete.losses.model.plan import plan
from cavalete.losses.model.savings import DOUBTFUL_GRADES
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

    def summary(self) -> str:
        funded = self.funded
        spent = (funded["extra_meters_brl_year"] + funded["extra_control_brl_year"]).sum()
        return (
            f"On the data of {self.year}, R$ {spent:,.0f} a year of the R$ {self.budget:,.0f} goes to "
            f"{len(funded):,} of {len(self.rows):,} municipalities. It saves "
            f"{funded['saving_m3_year'].sum():,.0f} m³ and, net of that spending, "
            f"R$ {funded['saving_brl_year'].sum():,.0f} a year."
        )

    def warnings(self) -> Iterator[str]:
        if unknown := (self.rows["status"] == "no_result").sum():
            yield f"{unknown:,} of them lack the data. `reasons` in `economic_losses` says what."
        if len(doubtful := self.funded[self.funded["input_grade"].isin(DOUBTFUL_GRADES)]):
            yield (
                f"R$ {doubtful['saving_brl_year'].sum():,.0f} of the saving, in {len(doubtful):,} of those "
                "funded, rests on data of grade C or D. Check `quality_findings` first."
            )


def share_budget(
    published: Published, budget: float, provider: str | None, state: str | None, year: int | None
) -> BudgetPlan:
    towns = find_towns(published, year, lambda rows: served_by(in_state(rows, state), provider))
    year = int(towns["year"].iloc[0])
    inputs, levels = (
        published.load(name, year).set_index(KEY).loc[towns[KEY]]
        for name in ("loss_inputs", "economic_losses")
    )
    about = levels[["name", "state", "input_grade", "current_l_conn_day", "target_l_conn_day"]]
    rows = pd.concat([about, plan(inputs, budget)], axis=1)
    rows = rows.sort_values("saving_brl_year", ascending=False, kind="stable")
    return BudgetPlan(year, budget, rows, published.releases[year].manifest["synthetic"])
