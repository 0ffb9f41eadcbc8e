"""The `[publish]` section of the settings."""

from pydantic import field_validator

from cavalete.catalogue.tables import tables
from cavalete.documents.text import Language, Text, suggest
from cavalete.keys import key
from cavalete.models import Model

RESULT_TABLES = (
    *("economic_losses", "loss_savings", "state_loss_savings", "ranking", "fator_x", "fator_x_robustness"),
    *("fator_x_years", "dea_scores", "productivity", "municipal_efficiency", "corrections"),
    # A sheet's name starts with its place, so further tables go last.
    *("fator_x_scores", "fator_x_break", "fator_x_readings", "fator_x_bridge"),
    *("productivity_summary", "efficiency_comparison"),
)


class PublishSettings(Model):
    """What a release holds besides its tables as Parquet and CSV."""

    workbook_tables: tuple[str, ...] = key(
        Text("The tables in a release's Excel workbook, in the order of its sheets"), RESULT_TABLES
    )
    workbook_languages: tuple[Language, ...] = key(
        Text("A workbook is written in each of these. An empty list writes none."), ("pt", "en")
    )
    brazilian_csv: bool = key(
        Text(
            "Whether a release also has a folder `csv-br`, with the semicolons and decimal commas that "
            "Excel expects in Brazil"
        ),
        False,
    )

    @field_validator("workbook_tables")
    @classmethod
    def _published(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        # Every run validates the default, and need not load the declarations of all tables for it.
        for name in (name for name in names if name not in RESULT_TABLES):
            known = [table.name for table in tables().values() if table.published]
            if name not in known:
                cause = Text("there is no table `{name}`. {remedy}")
                raise ValueError(cause.format(name=name, remedy=suggest(name, known)))
        return names
