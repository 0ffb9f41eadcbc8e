"""The regulator's file of quality indicators and loss targets."""

from cavalete.fatorx.model.regulator import RegulatorFigures
from cavalete.fatorx.settings import FatorXSettings
from cavalete.models import load_toml


def read_figures(year: int, settings: FatorXSettings) -> RegulatorFigures | None:
    """The file that the settings name for a year, if any, checked against them."""
    if (file := settings.regulator_files.get(year)) is None:
        return None
    figures = load_toml(RegulatorFigures, file.path, file.name)
    figures.check(year, settings, file.name)
    return figures
