"""The example in the reference of keys works."""

from cavalete.losses.files.system import study_file


def test_the_page_of_keys(examples, system_file):
    page = (examples.parent / "docs" / "loss-keys.md").read_text(encoding="utf-8")
    first_example = page.split("```toml\n")[1].split("```")[0]
    assert study_file(system_file({}, first_example)).row("economic_losses")["status"] == "ok"
