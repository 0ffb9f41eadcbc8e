"""Read a case: its method's keys, with what it takes from the pipeline filled in."""

from dataclasses import dataclass, field
from pathlib import Path

from cavalete.documents.text import Text
from cavalete.doubts import telling
from cavalete.errors import InputError
from cavalete.models import Model, validate
from cavalete.store.files import sha256_of
from cavalete.tariffs.files.contents import located, read_case
from cavalete.tariffs.files.links import LINKS, PIPELINE, TODO, keys_saying, linked_tables
from cavalete.tariffs.model.case import Case, Pipeline
from cavalete.tariffs.model.market import Band
from cavalete.tariffs.model.methods import METHODS as METHODS
from cavalete.tariffs.model.methods import case_of


class _Linked(Model):
    pipeline: Pipeline


@dataclass
class Loaded:
    case: Case
    bands: list[Band] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    sources: list[dict[str, str]] = field(default_factory=list)


def load_case(path: Path, home: str | Path | None = None) -> Loaded:
    """Doubts about what was typed become notes, which the memo prints too."""
    doubts: list[Text] = []
    with telling(doubts.append):
        loaded = _load(path, home)
    # By the file's name alone, so that no report depends on where it was kept.
    loaded.notes += [
        Text.given(*(text.replace(str(path), path.name) for text in (each.en, each.pt)))
        for each in located(path, *doubts)
    ]
    return loaded


def _load(path: Path, home: str | Path | None) -> Loaded:
    data, where = read_case(path), str(path)
    model = case_of(data.get("method"))
    if unfilled := list(keys_saying(TODO, data)):
        cause = Text("these keys still say TODO: {names}").format(
            names=", ".join(f"`{key}`" for key in unfilled)
        )
        raise InputError(cause, remedy=Text("Supply them."))
    if wrong := [key for key in keys_saying(PIPELINE, data) if key not in (*LINKS, "title")]:
        raise InputError(
            Text("`{key}` cannot come from the pipeline").format(key=wrong[0]),
            remedy=Text("These can: {names}.").format(names=", ".join(LINKS)),
        )
    notes, sources = [], [{"name": path.name, "sha256": sha256_of(path)}]
    if links := linked_tables(data):
        from cavalete.tariffs.files.published import fill_in

        whose = validate(_Linked, {name: data[name] for name in data if name == PIPELINE}, where).pipeline
        if home is None:
            raise InputError(
                Text("`{key}` comes from the pipeline").format(key=next(iter(links))),
                remedy=Text("Give the home that published it."),
            )
        taken = fill_in(data, links, whose, home)
        notes, sources = taken.notes, sources + taken.sources
        if taken.synthetic:
            data["illustrative"] = True
    loaded = Loaded(validate(model, data, where, folder=path.parent), [], notes, sources)
    if histogram := loaded.case.histogram:
        from cavalete.tariffs.files.histogram import read_histogram

        loaded.bands = read_histogram(loaded.case)
        loaded.sources.append({"name": histogram.name, "sha256": histogram.sha256})
    return loaded
