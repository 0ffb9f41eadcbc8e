"""Runs ARSESP's productivity study: expected technical change, catch-up, and agreement across models."""

from typing import Protocol

from cavalete.assets.stage import Context, Lacking, Need, Result, Stage
from cavalete.fatorx.settings import FatorXSettings
from cavalete.productivity import tables
from cavalete.productivity.settings import ProductivitySettings


class Sections(Protocol):
    fator_x: FatorXSettings
    productivity: ProductivitySettings


def _reach(settings: Sections) -> int:
    return max(settings.productivity.years, settings.productivity.window_years - 1)


def _years(year: int, settings: Sections) -> range:
    return range(year - _reach(settings), year + 1)


def compute(context: Context[Sections]) -> Result:
    from cavalete.benchmarking.panel import IDENTITY, Panel
    from cavalete.frontier.sample import thin_sample
    from cavalete.productivity.model.agreement import agreement
    from cavalete.productivity.model.study import PARTS, core_fields, study, study_fields
    from cavalete.quality.grades import input_grade

    settings, fator_x = context.settings.productivity, context.settings.fator_x
    peers = settings.peers or fator_x.peers
    if not context.require("providers", ["provider_code"])["provider_code"].isin(peers).any():
        raise Lacking("no provider of the peer group is in the data")
    providers = context.history("providers", [*IDENTITY, *study_fields(settings)])
    panel = Panel.of(providers, peers, _years(context.year, context.settings), context.ipca)
    result = study(panel, context.history("malmquist", ["provider_code", *PARTS]), settings)
    companies = result.companies
    if not (scored := int(companies["score"].count())):
        raise Lacking(f"no company of the peer group reports all of {', '.join(core_fields(settings))}")
    grade = input_grade(
        context.table("quality_grades"), "provider_code", companies["provider_code"], core_fields(settings)
    )
    made = {
        tables.PRODUCTIVITY.name: companies.assign(input_grade=grade),
        tables.PRODUCTIVITY_SUMMARY.name: result.summary,
        tables.PRODUCTIVITY_WINDOW.name: result.window,
        tables.PRODUCTIVITY_REGRESSION.name: result.regression,
    }
    notes = [
        thin_sample(scored, len(settings.inputs) + len(settings.outputs), fator_x.min_units_per_variable)
    ]
    if compared := agreement(panel, settings):
        made[tables.PRODUCTIVITY_SPECIFICATIONS.name] = compared.scores
        made[tables.PRODUCTIVITY_AGREEMENT.name] = compared.pairs
    elif settings.specifications:
        notes.append("too few companies report the fields of every specification to compare them")
    return Result(made, [note for note in notes if note], {"companies": scored})


STAGE = Stage[Sections](
    name="productivity",
    group="productivity",
    compute=compute,
    tables=(
        tables.PRODUCTIVITY,
        tables.PRODUCTIVITY_SUMMARY,
        tables.PRODUCTIVITY_WINDOW,
        tables.PRODUCTIVITY_REGRESSION,
        tables.PRODUCTIVITY_SPECIFICATIONS,
        tables.PRODUCTIVITY_AGREEMENT,
    ),
    needs=(
        Need("providers", _reach),
        Need("malmquist", lambda settings: settings.productivity.years - 1),
        Need("quality_grades"),
    ),
    settings=Sections,
    price_years=_years,
    kinds=("highs",),
    enabled=lambda settings: settings.productivity.enabled,
)
