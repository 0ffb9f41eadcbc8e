"""A year that a check stops, from its file to its Data Docs."""

import html
import re

import pytest

from cavalete.store.reading import Published

HEADER = "Código do Município;Município;Estado;Ano de Referência;AG002 - Ligações;AG006 - Volume produzido\n"


@pytest.fixture(scope="module")
def stopped(cli, tmp_path_factory):
    """The home, and the run, of a file whose volumes are in m³."""
    folder = tmp_path_factory.mktemp("stopped")
    rows = "".join(f"{310010 + n};<b>Vila {n}</b>;MG;2021;1000;{250_000 + n}\n" for n in range(12))
    (folder / "towns.csv").write_text(HEADER + rows, encoding="utf-8")
    return folder / "home", cli("run", folder / "towns.csv", "--home", folder / "home", "--jobs", 1)


def test_the_year_is_not_published_and_the_run_says_why(stopped):
    home, run = stopped
    assert run.exit_code != 0
    assert "SNIS gives volumes in 1,000 m³" in " ".join(run.stderr.split())
    assert Published(home).releases == {}


def test_the_page_shows_the_failure_and_needs_nothing_else(cli, stopped, tmp_path):
    home, _ = stopped
    written = cli("data-docs", "--year", 2021, "--home", home)
    assert written.stdout.strip() == str(home / "data-docs" / "2021.html")
    page = (home / "data-docs" / "2021.html").read_text(encoding="utf-8")
    assert "Failed: the year is stopped" in page
    assert "100% unexpected" in page
    assert "310021 &lt;b&gt;Vila 11&lt;/b&gt;: 250,011" in page
    assert re.findall(r'https?:|<script|<link|\bsrc=|url\(|@import|href="[^#]', page) == []

    assert "The rules were not applied" in page

    cli("data-docs", "--year", 2021, "--home", home, "--output", tmp_path / "again.html")
    assert (tmp_path / "again.html").read_text(encoding="utf-8") == page


@pytest.mark.parametrize(("language", "column"), [("en", "message"), ("pt", "message_pt")])
def test_the_page_shows_each_rule_with_the_rows_that_break_it(cli, demo_home, tmp_path, language, column):
    cli("data-docs", "--year", 2022, "--home", demo_home, "--output", tmp_path / "d.html", "--lang", language)
    page, published = (tmp_path / "d.html").read_text(encoding="utf-8"), Published(demo_home)
    rules = dict(part.split('"', 1) for part in html.unescape(page).split('<tr id="')[1:])
    assert set(rules) == set(published.load("quality_rules", 2022)["rule"])
    findings = published.load("quality_findings", 2022).groupby("rule").head(100)
    assert len(findings) > 20
    assert [row for row in findings.to_dict("records") if row[column] not in rules[row["rule"]]] == []
    assert re.findall(r'https?:|<script|<link|\bsrc=|url\(|@import|href="[^#]', page) == []


def test_a_year_without_files_is_refused(cli, stopped):
    refused = cli("data-docs", "--year", 2019, "--home", stopped[0])
    assert refused.exit_code == 2
    assert "no files of 2019. It has 2021." in refused.stderr


def test_a_bad_rule_is_refused_once_before_any_year_runs(cli, stopped, tmp_path):
    (tmp_path / "settings.toml").write_text("[quality.rules.mine]\nmust = 'AG06 > 0'\n", encoding="utf-8")
    refused = cli("run", "--config", tmp_path / "settings.toml", "--home", stopped[0])
    assert refused.exit_code == 2
    assert refused.stderr.count("`AG06` is not a numeric field") == 1
