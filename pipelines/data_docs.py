"""A year's Data Docs, from its working tables, so that a year that a check stopped has them too."""

from cavalete.documents.language import Language
from cavalete.documents.text import Text, span
from cavalete.errors import InputError
from cavalete.pipelines.recipe import Recipe
from cavalete.store import files, partitions
from cavalete.store.home import Home
from cavalete.store.parquet import from_parquet
from cavalete.store.partitions import Step


def data_docs(home: Home, year: int, language: Language) -> str:
    recipe = Recipe.of(home)
    if year not in recipe.inputs:
        remedy = Text("It has {years}.") if recipe.inputs else Text("Add some with `cavalete run FILES`.")
        cause = Text("the home has no files of {years}").format(years=year)
        raise InputError(cause, remedy=remedy.format(years=span(recipe.inputs)))
    checked = partitions.read_record(home, Step("canonical", year))
    if checked is None or not checked.checks:
        remedy = Text("Run `cavalete run --years {year}` first.").format(year=year)
        raise InputError(Text("{year} has no checked tables").format(year=year), remedy=remedy)

    from cavalete.expectations.data_docs import RULE_TABLES, render  # Great Expectations takes seconds

    ruled = partitions.read_record(home, Step("quality", year)) if checked.outcome == "done" else None
    hashes = {
        name: table["sha256"] for name, table in (checked.tables | (ruled.tables if ruled else {})).items()
    }
    tables = {
        name: from_parquet(files.read_checked(partitions.table_path(home, name, year, digest), digest), None)
        for name, digest in hashes.items()
        if name in ("providers", "municipalities", "source_findings", *RULE_TABLES)
    }
    settings = recipe.settings
    return render(tables, year, settings.checks, settings.quality, language, synthetic=checked.synthetic)
