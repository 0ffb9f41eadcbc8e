"""The `[quality]` section of the settings."""

from typing import Annotated, Literal

from pydantic import StringConstraints

from cavalete.documents.text import Text
from cavalete.keys import key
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

    enabled: bool | None = key(Text("False turns the rule off"), None)
    severity: Severity | None = key(Text("A new rule is a warning unless it says otherwise"), None)
    title: str | None = key(Text("What is wrong with a row that breaks the rule, in English"), None)
    title_pt: str | None = key(Text("The same in Portuguese; else the English title"), None)
    must: str | None = key(Text("A condition that every row must meet. Or give `value`."), None)
    value: str | None = key(Text("An expression to hold within limits. Or give `must`."), None)
    at_least: float | str | None = key(Text("Lower limit of `value`: a number or expression"), None)
    at_most: float | str | None = key(Text("Upper limit of `value`: a number or expression"), None)
    equals: float | str | None = key(Text("What `value` must equal: a number or expression"), None)
    peer_deviations: float | None = key(
        Text("Limits `value` to so many robust standard deviations from its peers' median"), None, gt=0
    )
    tolerance: float | None = key(Text("Slack on the limits, in the unit of `value`"), None, ge=0)
    tolerance_pct: float | None = key(Text("Further slack, as a share of the limit"), None, ge=0)
    when: str | None = key(Text("A condition that picks the rows to test"), None)
    each: tuple[Code | tuple[Code, Code], ...] | None = key(
        Text("Fields that stand for X in the expressions, or pairs that stand for X and Y"), None
    )
    fields: tuple[Code, ...] | None = key(
        Text("The fields that a finding puts in doubt; else all those that the test names"), None
    )
    unit: str | None = key(Text("The unit of `value` in English messages"), None)
    unit_pt: str | None = key(Text("The same in Portuguese; else the English unit"), None)
    grain: Grain | None = key(Text("Tests one table only"), None)


class QualitySettings(Model):
    """The consistency rules and the grades."""

    key_fields: tuple[Code, ...] = key(
        Text("The fields that get a grade. A result's grade sees only these."), KEY_FIELDS, min_length=1
    )
    peer_groups: int = key(Text("Peers are the rows in the same of so many size groups"), 5, ge=1)
    min_peers: int = key(Text("A group needs so many rows; a small table has fewer groups"), 20, ge=3)
    max_error_share: float = key(
        Text("A run warns when one rule finds errors in more than this share of a table's rows"),
        0.05,
        gt=0,
        le=1,
    )
    max_warning_share: float = key(
        Text("The same share for a rule whose findings are warnings or notes"), 0.5, gt=0, le=1
    )
    certified_grades: UserFile | None = key(
        Text(
            "A table of certified grades to show beside the desk check's: year, municipality_code or "
            "provider_code, field (empty for the whole row) and grade"
        ),
        None,
    )
    rules: dict[str, RuleSettings] = key(
        Text("Rules to add or to tune, each as a [quality.rules.<id>] table"), {}
    )
