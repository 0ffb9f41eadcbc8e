"""The reference of keys is complete, and its example works."""

import re

from cavalete.losses.files.system import study_file
from cavalete.losses.system_keys import System


def test_the_page_of_keys(examples, system_file):
    page = (examples.parent / "docs" / "loss-keys.md").read_text(encoding="utf-8")
    assert [name for name in System.model_fields if not re.search(rf"(`\[*|\n){name}\b", page)] == []
    first_example = page.split("```toml\n")[1].split("```")[0]
    assert study_file(system_file({}, first_example)).row("economic_losses")["status"] == "ok"
