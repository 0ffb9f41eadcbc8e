"""The `[budget]` section of the settings."""

from typing import Self

from pydantic import model_validator

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model
from cavalete.territories import STATE_CODES


class PlanSettings(Model):
    """A yearly budget for the municipalities of a provider, of a state, or of a provider in a state."""

    budget_brl_year: float = key(
        Text("Further spending on meters and leaks, in the reais of each reference year"),
        unit="R$/year",
        ge=0,
        le=1e15,
    )
    provider: str | int | None = key(Text("A provider's code or acronym"), None)
    state: str | None = key(Text("A state, such as MG"), None)
    first_year: int | None = key(Text("The first reference year to plan; else all of them"), None, ge=1995)

    @model_validator(mode="after")
    def _names_its_towns(self) -> Self:
        if not (self.provider or self.state):
            raise ValueError(Text("it needs `provider`, `state` or both"))
        if self.state and self.state.upper() not in STATE_CODES:
            raise ValueError(
                Text("`{state}` is not a state's two letters, such as MG").format(state=self.state)
            )
        return self


class BudgetSettings(Model):
    """Budget plans that every run computes and publishes, as `cavalete plan` does for one."""

    plans: dict[str, PlanSettings] = key(Text("The plans, each as a [budget.plans.<name>] table"), {})
