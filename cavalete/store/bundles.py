"""A release and its inputs as one zip: `release/<file>` and `inputs/<hash>`."""

import json
import re
import shutil
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path, PurePosixPath
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.store import archive, files, releases
from cavalete.store.home import FORMAT, Home
from cavalete.store.releases import ID_LENGTH, MANIFEST, Release

# The name of every archived file that a manifest draws on, by hash.
InputsOf = Callable[[Mapping[str, Any], Home], dict[str, str]]
MAX_UNPACKED_BYTES = 16 * 2**30
_README = Text(
    "Release {release} of Cavalete {version}, with every file that it was made from.\n"
    "To recompute it and compare the results:  cavalete verify THIS_FILE.zip\n"
)


def write_bundle(home: Home, release: Release, path: Path, inputs_of: InputsOf) -> None:
    manifest = release.manifest
    members = {f"release/{MANIFEST}": release.folder / MANIFEST}
    members |= {f"release/{name}": release.checked(name) for name in manifest["outputs"]}
    for digest, name in sorted(inputs_of(manifest, home).items()):
        members[f"inputs/{digest}"] = archive.checked(home, digest, name)
    with files.temporary_beside(path) as temporary:
        with ZipFile(temporary, "w") as bundle:
            readme = _README.format(release=release, version=manifest["cavalete"])
            bundle.writestr(_entry("README.txt"), f"{readme.en}\n{readme.pt}")
            for name, source in members.items():
                with source.open("rb") as content, bundle.open(_entry(name), "w", force_zip64=True) as target:
                    shutil.copyfileobj(content, target)
        files.replace(temporary, path)


def open_bundle(path: Path, home: Home, inputs_of: InputsOf) -> Release:
    """Unpack a bundle into an empty home. Only the files that its manifest names are taken."""
    remedy = "Ask for the file that `cavalete bundle` wrote."
    try:
        with ZipFile(path) as bundle:
            if sum(member.file_size for member in bundle.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError("unpacks to more than 16 GiB", where=str(path), remedy=remedy)
            content = bundle.read(f"release/{MANIFEST}")
            manifest = json.loads(content)
            if manifest["format"] > FORMAT:
                raise InputError("is of a newer format", where=str(path), remedy="Upgrade Cavalete.")
            release = releases.release(home, int(manifest["year"]), files.sha256(content)[:ID_LENGTH])
            targets = {f"release/{name}": release.folder / _plain(name) for name in manifest["outputs"]}
            for digest in inputs_of(manifest, home):
                targets[f"inputs/{digest}"] = archive.path_of(home, _plain(digest))
            files.write_atomically(release.folder / MANIFEST, content)
            for name in targets.keys() & bundle.namelist():  # one that is absent is reported as missing
                targets[name].parent.mkdir(parents=True, exist_ok=True)
                with bundle.open(name) as member, targets[name].open("wb") as target:
                    shutil.copyfileobj(member, target)
    except InputError:
        raise
    except (
        BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
        LookupError,
        TypeError,
        ValueError,
        AttributeError,
    ):
        raise InputError("is not a whole bundle of a release", where=str(path), remedy=remedy) from None
    return release


def _entry(name: str) -> ZipInfo:
    """With no date and no trace of the system, so that a release always gives the same bundle."""
    entry = ZipInfo(name)
    entry.compress_type, entry.create_system, entry.external_attr = ZIP_DEFLATED, 3, 0o100644 << 16
    return entry


def _plain(name: str) -> str:
    if not name or not all(re.fullmatch(r"\w[\w.-]*", part) for part in PurePosixPath(name).parts):
        raise ValueError(name)
    return name
