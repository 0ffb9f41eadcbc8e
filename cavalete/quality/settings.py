"""The `[quality]` section of the settings."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from cavalete.models import Model, UserFile

Severity = Literal["error", "warning", "info"]
Grain = Literal["municipalities", "providers"]
Code = Annotated[str, StringConstraints(strip_whitespace=True, to_upper=True)]

# What the methods read under their default settings, and the totals that vouch for it.
KEY_FIELDS = (
    *("AG001", "AG002", "AG003", "AG004", "AG005", "AG006", "AG008", "AG010", "AG011", "AG018", "AG019"),
    *("AG021", "AG024", "AG028", "ES001", "ES002", "ES003", "ES005", "ES006", "ES007", "ES009", "ES028"),
    *("FN001", "FN002", "FN003", "FN005", "FN006", "FN010", "FN011", "FN013", "FN014", "FN015", "FN017"),
    *("FN019", "FN020", "FN026", "FN033", "FN034", "BL002", "POP_TOT"),
    *("GFI2003", "GFI2004", "GTA1217", "GTA1218"),
)


class RuleSettings(Model):
    """A consistency rule. Under the id of a built-in rule, the keys given replace that rule's."""

    enabled: bool | None = Field(default=None, description="False turns the rule off.")
    severity: Severity | None = Field(
        default=None, description="A new rule is a warning unless it says otherwise."
    )
    title: str | None = Field(
        default=None, description="What is wrong with a row that breaks the rule, in English."
    )
    title_pt: str | None = Field(default=None, description="The same in Portuguese; else the English title.")
    must: str | None = Field(
        default=None, description="A condition that every row must meet. Or give `value`."
    )
    value: str | None = Field(
        default=None, description="An expression to hold within limits. Or give `must`."
    )
    at_least: float | str | None = Field(
        default=None, description="Lower limit of `value`: a number or expression."
    )
    at_most: float | str | None = Field(
        default=None, description="Upper limit of `value`: a number or expression."
    )
    equals: float | str | None = Field(
        default=None, description="What `value` must equal: a number or expression."
    )
    peer_deviations: float | None = Field(
        default=None,
        gt=0,
        description="Limits `value` to so many robust standard deviations from its peers' median.",
    )
    tolerance: float | None = Field(
        default=None, ge=0, description="Slack on the limits, in the unit of `value`."
    )
    tolerance_pct: float | None = Field(
        default=None, ge=0, description="Further slack, as a share of the limit."
    )
    when: str | None = Field(default=None, description="A condition that picks the rows to test.")
    each: tuple[Code | tuple[Code, Code], ...] | None = Field(
        default=None,
        description="Fields that stand for X in the expressions, or pairs that stand for X and Y.",
    )
    fields: tuple[Code, ...] | None = Field(
        default=None,
        description="The fields that a finding puts in doubt; else all those that the test names.",
    )
    unit: str | None = Field(default=None, description="The unit of `value` in English messages.")
    unit_pt: str | None = Field(default=None, description="The same in Portuguese; else the English unit.")
    grain: Grain | None = Field(default=None, description="Tests one table only.")


class QualitySettings(Model):
    """The consistency rules and the grades."""

    key_fields: tuple[Code, ...] = Field(
        default=KEY_FIELDS,
        min_length=1,
        description="The fields that get a grade. A result's grade sees only these.",
    )
    peer_groups: int = Field(
        default=5, ge=1, description="Peers are the rows in the same of so many size groups."
    )
    min_peers: int = Field(
        default=20, ge=3, description="A group needs so many rows; a small table has fewer groups."
    )
    max_error_share: float = Field(
        default=0.05,
        gt=0,
        le=1,
        description="A run warns when one rule finds errors in more than this share of a table's rows.",
    )
    certified_grades: UserFile | None = Field(
        default=None,
        description="A table of certified grades to show beside the desk check's: year, municipality_code "
        "or provider_code, field (empty for the whole row) and grade.",
    )
    rules: dict[str, RuleSettings] = Field(
        default_factory=dict, description="Rules to add or to tune, each as a [quality.rules.<id>] table."
    )
