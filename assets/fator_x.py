"""Computes ADASA's Fator X from three years of DEA scores and twenty of productivity changes."""

from typing import Protocol

from cavalete.assets.stage import Context, Lacking, Need, Result, Stage
from cavalete.fatorx import tables
from cavalete.fatorx.settings import FatorXSettings


class Sections(Protocol):
    fator_x: FatorXSettings


def check_settings(settings: Sections) -> None:
    from cavalete.fatorx.regulator_file import read_figures

    for year in settings.fator_x.regulator_files:
        read_figures(year, settings.fator_x)


def compute(context: Context[Sections]) -> Result:
    from cavalete.fatorx.model.factor import CHANGE_COLUMNS, History, fator_x
    from cavalete.fatorx.regulator_file import read_figures

    settings = context.settings.fator_x
    scores = context.table("dea_scores")
    if scores is None or not scores["score"].count():
        raise Lacking("no provider data for the peer group")
    figures = read_figures(context.year, settings)
    scores, changes = context.history("dea_scores"), context.history("tfp", CHANGE_COLUMNS)
    result = fator_x(History.of(context.year, scores, changes, settings), settings, figures)

    companies = result.companies
    worst = scores.dropna(subset=["score", "input_grade"]).groupby("provider_code")["input_grade"].max()
    headline: dict[str, int | float | str] = {"companies": int(companies["x_pct"].count())}
    notes = []
    if not companies["dea_score"].count():
        notes.append(
            f"no company has DEA scores in {settings.dea_min_years} of the last {settings.dea_years} years "
            "(`fator_x.dea_years` can reach further back)"
        )
    if years := len(result.years):
        headline |= {"delta_ed_pct": round(float(companies["delta_ed_pct"].iloc[0]), 3), "tfp_years": years}
    if years < settings.tfp_years:
        notes.append(f"ΔED has {years} of its {settings.tfp_years} years")
    return Result(
        {
            tables.FATOR_X.name: companies.assign(
                input_grade=companies["provider_code"].map(worst).astype("str")
            ),
            tables.FATOR_X_WINDOW.name: result.window,
            tables.FATOR_X_YEARS.name: result.years,
            tables.FATOR_X_READINGS.name: result.readings,
            **({tables.FATOR_X_TERMS.name: result.terms} if figures else {}),
        },
        notes,
        headline,
    )


STAGE = Stage[Sections](
    name="fator_x",
    group="fator_x",
    compute=compute,
    tables=(
        tables.FATOR_X,
        tables.FATOR_X_WINDOW,
        tables.FATOR_X_YEARS,
        tables.FATOR_X_READINGS,
        tables.FATOR_X_TERMS,
    ),
    needs=(
        Need("dea_scores", lambda settings: settings.fator_x.dea_years - 1),
        Need("tfp", lambda settings: settings.fator_x.tfp_years - 1),
    ),
    settings=Sections,
    check_settings=check_settings,
)
