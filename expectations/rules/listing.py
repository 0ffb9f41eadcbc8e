"""The list of built-in rules."""

from cavalete.expectations.rules import Rule, rules
from cavalete.quality.settings import QualitySettings
from cavalete.quality.tables import KINDS

_INTRODUCTION = """\
# Quality rules

The {count} built-in rules: {errors} errors, {warnings} warnings and {notes} notes. [Data quality](quality.md)
explains the severities, the expressions and how to tune a rule. The table `quality_rules` gives, for each
year, the rules in force and how many rows each tested and flagged.

`make reference` writes this page from `expectations/rules/*.toml`.
"""


def markdown() -> str:
    built_in = rules(QualitySettings())
    severities = [rule.severity for rule in built_in]
    errors, warnings, notes = map(severities.count, ("error", "warning", "info"))
    lines = [_INTRODUCTION.format(count=len(built_in), errors=errors, warnings=warnings, notes=notes)]
    for kind, title in KINDS.items():
        if rows := [_row(rule) for rule in built_in if rule.kind == kind]:
            header = "| Rule | Severity | Finding | What must hold |\n|---|---|---|---|"
            lines += [f"## {title.en}\n", header, *rows, ""]
    return "\n".join(lines)


def _row(rule: Rule) -> str:
    test = f"`{rule.statement}`" if rule.tests else "Found while the files are consolidated"
    if rule.unit.en:
        test += f"<br>Unit: {rule.unit.en}"
    if each := rule.declared.each:
        names = "X" if isinstance(each[0], str) else "X/Y"
        test += f"<br>{names}: {', '.join(e if isinstance(e, str) else '/'.join(e) for e in each)}"
    return f"| `{rule.id}` | {rule.severity} | {rule.title.en}<br>*{rule.title.pt}* | {test} |"
