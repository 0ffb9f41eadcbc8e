import re
import tomllib
from pathlib import Path

import pytest

from cavalete.assets.quality import check_settings
from cavalete.catalogue.settings import Settings
from cavalete.errors import InputError
from cavalete.models import load_toml, validate
from tests.quality.towns import SOUND, assessed, broken

LEAKY = SOUND | {"AG006": 12_000, "GTA1218": 10_300}


def test_a_rule_can_be_turned_off_tuned_or_made_graver():
    assert broken(assessed(LEAKY)) == {"losses_too_high"}
    assert broken(assessed(LEAKY, rules={"losses_too_high": {"enabled": False}})) == set()
    assert broken(assessed(LEAKY, rules={"losses_too_high": {"at_most": 90}})) == set()
    graver = assessed(LEAKY, rules={"losses_too_high": {"severity": "error"}})
    assert graver.grades["AG006_grade"].tolist() == ["D"]


@pytest.mark.parametrize(
    ("rule", "keys"),
    [("losses_too_high", {"must": "AG006 < 10"}), ("copied_register", {"value": "AG002", "at_most": 10})],
)
def test_a_rule_can_change_its_form(rule, keys):
    assert broken(assessed(SOUND, rules={rule: keys})) == {rule}


def test_the_example_adds_its_rules():
    settings = load_toml(Settings, Path(__file__).parents[2] / "examples" / "quality.toml")
    check_settings(settings)
    made = assessed(SOUND, SOUND | {"AG004": 7_200}, rules=settings.quality.rules)
    assert made.findings[["rule", "fields", "message_pt"]].to_numpy().tolist() == [
        [
            "metering_below_contract",
            "AG004",
            "A hidrometração está abaixo da meta do contrato: 80%, abaixo do limite de 90%. "
            "Ligações ativas com hidrômetro (AG004): 7.200; Ligações ativas de água (AG002): 9.000.",
        ]
    ]
    counts = made.rules.set_index("rule").loc["metering_below_contract"]
    assert counts[["kind", "rows_tested", "rows_flagged"]].tolist() == ["user", 2, 1]


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("rules.losses_too_hihg.at_most = 9", "Did you mean `losses_too_high`?"),
        ("rules.losses_too_high.at_mots = 9", "Did you mean `at_most`?"),
        ("rules.losses_too_high.at_least = 99", "`at_least` (99) is above `at_most` (85)"),
        ("rules.source_conflict.at_most = 9", "no expression to tune"),
        ("rules.mine.must = 'AG06 > 0'", "`quality.rules.mine.must`: `AG06` is not a numeric field"),
        ("rules.mine.must = 'AG006 => 0'", "`quality.rules.mine.must`: `AG006 => 0` is not an expression"),
        ("rules.mine.must = 'X > 0'", "`X` is not a numeric field"),
        ("rules.mine.must = '1 > 0'", "names no field"),
        ("rules.mine.must = 'AG006 / AG002'", "is not a condition"),
        ("rules.mine.value = 'AG006'", "does not state one test"),
        ("rules.'my rule'.must = 'AG006 > 0'", "not an id"),
        ("key_fields = ['AG06']", "`quality.key_fields`: `AG06` is not a numeric field"),
    ],
)
def test_bad_settings_are_refused(keys, said):
    with pytest.raises(InputError, match=re.escape(said)):
        check_settings(validate(Settings, tomllib.loads(f"[quality]\n{keys}"), "settings.toml"))
