"""Immutable releases of a year, and the one atomic write that makes one current.

A release is `releases/<year>/<id>/`, where the id starts the hash of its manifest.
`releases/<year>/history.json` names the current one, and `published/<year>` mirrors it.
"""

import json
import re
import shutil
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.store import files, sharing
from cavalete.store.files import DamageError
from cavalete.store.home import Home

MANIFEST = "manifest.json"
ID_LENGTH = 12


@dataclass(frozen=True)
class Release:
    year: int
    id: str
    folder: Path

    def __str__(self) -> str:
        return f"{self.year}/{self.id}"

    @cached_property
    def manifest(self) -> dict[str, Any]:
        path = self.folder / MANIFEST
        if path.is_file() and files.sha256(content := path.read_bytes()).startswith(self.id):
            return json.loads(content)
        raise DamageError(path)

    def checked(self, name: str) -> Path:
        """One of the release's files, if it is still whole."""
        if not files.holds(self.folder / name, self.manifest["outputs"][name]):
            raise DamageError(self.folder / name)
        return self.folder / name

    def damaged_files(self) -> list[Path]:
        try:
            outputs = self.manifest["outputs"]
        except DamageError as error:
            return [error.path]
        return [self.folder / name for name in outputs if not files.holds(self.folder / name, outputs[name])]


@dataclass
class ReleaseHistory:
    current: str | None
    published: dict[str, str]  # id: when it last became current, oldest first


def history_path(home: Home, year: int) -> Path:
    return home.releases / str(year) / "history.json"


def history(home: Home, year: int) -> ReleaseHistory:
    path = history_path(home, year)
    content = files.read_sealed(path)
    # The mirror is made after the history, so in this order a first release is not taken for a loss.
    if content is None and (home.published / str(year)).exists() and not path.exists():
        raise DamageError(path)
    return (
        ReleaseHistory(None, {})
        if content is None
        else ReleaseHistory(content["current"], dict(content["published"]))
    )


def years(home: Home) -> list[int]:
    """The years that have or had a release."""
    return sorted(int(path.name) for path in home.releases.glob("[0-9][0-9][0-9][0-9]"))


def release(home: Home, year: int, release_id: str) -> Release:
    return Release(year, release_id, home.releases / str(year) / release_id)


def current(home: Home) -> dict[int, Release]:
    ids = {year: history(home, year).current for year in years(home)}
    return {year: release(home, year, release_id) for year, release_id in ids.items() if release_id}


def earlier(home: Home, year: int) -> list[Release]:
    """A year's releases but the current one, newest first."""
    past = history(home, year)
    return [release(home, year, each) for each in reversed(past.published) if each != past.current]


def find(home: Home, reference: str) -> Release:
    """The release meant by `2021` (the current one), `2021/3fa9`, or the start of an id alone."""
    remedy = Text("`cavalete releases` lists them.")
    if re.fullmatch(r"[0-9]{4}", reference):
        if release_id := history(home, int(reference)).current:
            return release(home, int(reference), release_id)
        raise InputError(Text("{year} has no current release").format(year=reference), remedy=remedy)
    year_text, _, start = reference.rpartition("/")
    found = [
        release(home, year, release_id)
        for year in years(home)
        if year_text in ("", str(year))
        for release_id in history(home, year).published
        if start and release_id.startswith(start)
    ]
    if len(found) != 1:
        cause = Text("{count} releases match `{name}`") if found else Text("no releases match `{name}`")
        raise InputError(cause.format(count=len(found), name=reference), remedy=remedy)
    return found[0]


def publish(home: Home, year: int, folder: Path) -> Release:
    """Turn a finished folder into the year's current release."""
    new = release(home, year, files.sha256_of(folder / MANIFEST)[:ID_LENGTH])
    outputs = Release(year, new.id, folder).manifest["outputs"]
    with home.lock(f"release-{year}"):
        others = [release(home, year, each) for each in reversed(recover_history(home, year).published)]
        for number, other in enumerate(each for each in others if each.id != new.id):
            for name in _in_common(other, outputs):
                _mend_if_edited(other, name, folder / name)
                if number == 0:
                    sharing.share_with_release(other.folder / name, folder / name, outputs[name])
        files.flush(folder)
        if not new.folder.exists():
            files.replace(folder, new.folder)
        else:  # made before: mend it file by file, so that a reader never finds it absent
            for name, digest in files.hash_folder(folder).items():
                if not files.holds(new.folder / name, digest):
                    (new.folder / name).parent.mkdir(exist_ok=True)
                    files.replace(folder / name, new.folder / name)
        _make_current(home, year, new.id)
    return new


def _in_common(other: Release, outputs: dict[str, str]) -> list[str]:
    try:
        return [name for name, digest in other.manifest["outputs"].items() if outputs.get(name) == digest]
    except DamageError:
        return []


def _mend_if_edited(other: Release, name: str, whole: Path) -> None:
    """Whoever forces a shared file open edits it in every release that holds it."""
    path = other.folder / name
    edited = path.is_file() and path.stat().st_mtime_ns > (other.folder / MANIFEST).stat().st_mtime_ns
    if edited and not files.holds(path, other.manifest["outputs"][name]):
        files.write_atomically(path, whole.read_bytes())


def withdraw(home: Home, year: int) -> None:
    """Leave a year without a current release. Its releases stay."""
    with home.lock(f"release-{year}"):
        _make_current(home, year, None)


def delete(home: Home, old: Release) -> None:
    with home.lock(f"release-{old.year}"):
        past = history(home, old.year)
        if past.current == old.id:  # a run from the UI has just made it current again
            return
        del past.published[old.id]
        _save(home, old.year, past)
        files.remove(old.folder)


def is_mirrored(home: Home, shown: Release) -> bool:
    """Whether `published/<year>` shows this release."""
    mirror = home.published / str(shown.year)
    if mirror.resolve() == shown.folder.resolve():
        return True
    return mirror.is_dir() and not Release(shown.year, shown.id, mirror).damaged_files()


def recover_history(home: Home, year: int) -> ReleaseHistory:
    """The history, rebuilt from the year's folders if its file is damaged or lost."""
    try:
        past = history(home, year)
    except DamageError:
        past = ReleaseHistory(None, {})
    if past.published:
        return past
    manifests = history_path(home, year).parent.glob(f"{'[0-9a-f]' * ID_LENGTH}/{MANIFEST}")
    dated = sorted((path.stat().st_mtime, path.parent.name) for path in manifests)
    published = {
        name: datetime.fromtimestamp(when, UTC).isoformat(timespec="seconds") for when, name in dated
    }
    shown = [name for name in published if is_mirrored(home, release(home, year, name))]
    past = ReleaseHistory(shown[0] if shown else None, published)
    _save(home, year, past)
    return past


def _make_current(home: Home, year: int, release_id: str | None) -> None:
    past = recover_history(home, year)
    if past.current != release_id:
        past.current = release_id
        if release_id:
            past.published.pop(release_id, None)
            past.published[release_id] = datetime.now(UTC).isoformat(timespec="seconds")
        _save(home, year, past)
    if release_id:
        _mirror(home, release(home, year, release_id))
    else:
        files.remove(home.published / str(year))


def _save(home: Home, year: int, past: ReleaseHistory) -> None:
    files.write_sealed(
        history_path(home, year), {"current": past.current, "published": [*past.published.items()]}
    )


def _mirror(home: Home, shown: Release) -> None:
    """A link, swapped in one step; or a copy where links are not allowed, as on most Windows accounts."""
    mirror = home.published / str(shown.year)
    with files.temporary_beside(mirror) as temporary:
        try:
            temporary.symlink_to(Path("..") / shown.folder.relative_to(home.root), target_is_directory=True)
        except OSError:
            shutil.copytree(shown.folder, temporary)
        try:
            temporary.replace(mirror)
        except OSError:
            files.replace_folder(temporary, mirror)
