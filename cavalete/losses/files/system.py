"""A water system's TOML file, and the register of meters that it may name."""

from pathlib import Path

from cavalete.documents.text import Text, joined
from cavalete.doubts import warn_of
from cavalete.errors import InputError
from cavalete.losses.files import plausibility
from cavalete.losses.files.meter_register import read_meter_register
from cavalete.losses.model.meters import meter_study
from cavalete.losses.model.study import Study, reason_with_remedy, study
from cavalete.losses.system_keys import System
from cavalete.models import load_toml


def study_file(path: str | Path) -> Study:
    """Study the system in a TOML file."""
    return study_system(load_toml(System, Path(path)), str(path))


def study_system(system: System, where: str) -> Study:
    """Study a system with its meters. One that gives neither level is refused, with what it lacks."""
    for doubt in plausibility.doubts(system):
        warn_of(joined(where, doubt, by=": "))
    meters = meter_study(read_meter_register(system.meter_study.path)) if system.meter_study else None
    try:
        found = study(system, meters)
    except InputError as error:
        raise InputError(error.cause_text, where=where, remedy=error.remedy_text) from None
    levels = found.row("economic_losses")
    if levels["status"] == "no_result":
        lines = map(reason_with_remedy, filter(None, levels["reasons"].split(";")))
        raise InputError(joined(Text("gives no economic level."), *lines, by="\n  "), where=where)
    return found
