"""The synthetic sample: its files, and what the pipeline makes of them."""

import re

import pandas as pd
import pytest

from cavalete.catalogue.settings import Settings
from cavalete.demo import MUNICIPAL_YEARS, YEARS, write_sample
from cavalete.errors import InputError
from cavalete.models import load_toml
from cavalete.sources.parts import SYNTHETIC_MARK
from cavalete.sources.reading import read_source
from cavalete.store.reading import load

LAST = YEARS[-1]


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    return write_sample(tmp_path_factory.mktemp("sample")).parent


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*.*")}


def part(folder, kind):
    reading = read_source(folder / f"{kind}-sintetico-{LAST}.csv")
    assert reading.warnings == []
    return reading.parts[0]


def test_a_seed_gives_the_same_bytes(sample, tmp_path):
    assert contents(write_sample(tmp_path).parent) == contents(sample)
    assert len(list(sample.glob("Agregado*"))) == 21


def test_another_seed_and_size_give_other_towns_with_the_same_peer_group(sample, tmp_path):
    settings = write_sample(tmp_path, seed=1, size=2)
    one, two = (part(folder, "ConsolidadoMunicipio").rows for folder in (sample, tmp_path))
    assert two["municipality_code"].nunique() == two["name"].nunique() == 2 * len(one)
    assert not set(one["AG006"]) & set(two["AG006"])
    assert (
        load_toml(Settings, settings).fator_x.peers
        == load_toml(Settings, sample / "settings.toml").fator_x.peers
    )


def test_a_size_beyond_the_free_codes_is_refused(tmp_path):
    with pytest.raises(InputError, match="from 1 to 100"):
        write_sample(tmp_path, size=101)


@pytest.mark.parametrize("kind", ["Agregado", "ConsolidadoMunicipio"])
def test_the_files_are_exports_whose_totals_add_up(sample, kind):
    assert (sample / f"{kind}-sintetico-{LAST}.csv").read_bytes().startswith('"Código do'.encode("utf-16-le"))
    read = part(sample, kind)
    assert read.synthetic
    assert read.rows["name"].str.endswith(SYNTHETIC_MARK).all()
    assert read.meta["checksums_compared"] > 50
    assert read.meta["checksums"] == []


def test_no_code_belongs_to_a_real_place(sample, data):
    real = pd.read_csv(data / "reference" / "municipios.csv")["codigo_ibge"] // 10
    assert not part(sample, "ConsolidadoMunicipio").rows["municipality_code"].isin(real).any()
    assert not (part(sample, "Agregado").rows["provider_code"] // 100).isin(real).any()


def test_the_rules_find_the_planted_errors_and_no_others(sample, demo_home):
    text = (sample / "settings.toml").read_text(encoding="utf-8")
    *planted, left_blank = map(int, re.findall(r"^#   (\d{6}):", text, re.MULTILINE))
    findings = load(demo_home, "quality_findings").query("severity != 'info'")
    assert len(planted) == 4
    assert set(findings["year"]) == {LAST}
    assert set(findings["municipality_code"].fillna(findings["provider_code"] // 100)) == set(planted)
    losses = load(demo_home, "economic_losses", LAST).set_index("municipality_code")
    assert pd.isna(losses.loc[left_blank, "real_optimal_l_conn_day"])


def test_the_audited_figure_reaches_the_provider_and_its_town(demo_home):
    corrections = load(demo_home, "corrections", LAST).set_index("table")
    assert corrections["status"].to_dict() == {"providers": "applied", "municipalities": "applied"}
    assert (corrections["old_value"] / corrections["new_value"]).tolist() == pytest.approx([1000, 1000])


def test_the_sql_agrees_with_the_indicators_that_the_generator_printed(demo_home):
    agreement = load(demo_home, "indicator_agreement")
    assert agreement["indicator"].nunique() == 13
    differing = agreement["published_rows"] - agreement["agreeing_rows"]
    assert differing.equals(agreement["differing_without_last_year_rows"])
    assert set(agreement.loc[differing > 0, "year"]) == {MUNICIPAL_YEARS[0]}


def test_every_method_has_a_meaningful_result(demo_home):
    fator_x = load(demo_home, "fator_x", LAST)
    assert fator_x["efficiency_group"].nunique() == 4
    assert fator_x["delta_ed_pct"].between(0.2, 2).sum() == 27
    assert fator_x[["x_q_pct", "x_h_pct"]].abs().le(0.5).all(axis=None)
    assert load(demo_home, "fator_x_window", LAST)["change_year"].nunique() == 20
    assert load(demo_home, "productivity", LAST)["status"].eq("ok").sum() == 27
    assert load(demo_home, "economic_losses", LAST)["performance_class"].nunique() == 5
    ranking = load(demo_home, "ranking", LAST)
    assert ranking["score"].max() - ranking["score"].min() > 4
    assert ranking["rank_change"].abs().gt(0).sum() > 50


def test_the_loss_results_show_each_kind_of_verdict(demo_home):
    losses = load(demo_home, "economic_losses", LAST)
    reasons = losses["applicability"].str.split(";").explode().value_counts()
    assert reasons[["intermittent_supply", "few_meters"]].tolist() == [9, 7]
    assert reasons["doubtful_data"] > 0
    fit = losses[losses["applicability"] == "applies"]
    assert len(fit) > 280
    assert set(fit["proposed_target_binds"]) == {"today", "economic", "legal"}
    assert set(fit["capacity_source"]) == {"assumed", "supplied"}
    assert fit["peer_target_l_conn_day"].notna().all()
    assert load(demo_home, "loss_savings", LAST)["unpriced_saving_m3_year"].gt(0).any()
