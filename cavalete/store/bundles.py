"""A release and its inputs as one zip: `release/<file>` and `inputs/<hash>`."""

import json
import re
import shutil
import zlib
from collections import Counter
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from cavalete.documents.text import Text
from cavalete.errors import InputError
from cavalete.store import archive, files, releases
from cavalete.store.home import FORMAT, Home
from cavalete.store.manifest import checked_manifest
from cavalete.store.releases import ID_LENGTH, MANIFEST, Release

# The name of every archived file that a manifest draws on, by hash.
InputsOf = Callable[[Mapping[str, Any], Home], dict[str, str]]
MAX_UNPACKED_BYTES = 16 * 2**30
_NOT_A_BUNDLE = (BadZipFile, zlib.error, EOFError, RuntimeError, LookupError, TypeError, ValueError)
_README_NAME = "README.txt"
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
            bundle.writestr(_entry(_README_NAME), _readme(str(release), manifest["cavalete"]))
            for name, source in members.items():
                with source.open("rb") as content, bundle.open(_entry(name), "w", force_zip64=True) as target:
                    shutil.copyfileobj(content, target)
        files.replace(temporary, path)


def open_bundle(path: Path, home: Home, inputs_of: InputsOf) -> tuple[Release, list[str]]:
    """Unpack into an empty home what a bundle's manifest names. Also gives the names of all else in it."""
    remedy = Text("Ask for the file that `cavalete bundle` wrote.")
    try:
        with ZipFile(path) as bundle:
            if sum(member.file_size for member in bundle.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(Text("unpacks to more than 16 GiB"), where=str(path), remedy=remedy)
            content = bundle.read(f"release/{MANIFEST}")
            if json.loads(content)["format"] > FORMAT:
                raise InputError(
                    Text("is of a newer format"), where=str(path), remedy=Text("Upgrade Cavalete.")
                )
            manifest = checked_manifest(content)
            release = releases.release(home, manifest["year"], files.sha256(content)[:ID_LENGTH])
            targets = {f"release/{name}": release.folder / name for name in (*manifest["outputs"], MANIFEST)}
            for digest in filter(re.compile("[0-9a-f]{64}").fullmatch, inputs_of(manifest, home)):
                targets[f"inputs/{digest}"] = archive.path_of(home, digest)
            # Of two members with one name, another program may unpack the one that is not read here.
            strays = Counter(
                each.filename for each in bundle.infolist() if each.file_size or not each.is_dir()
            )
            for name in targets.keys() & strays:  # one that is absent is reported as missing
                targets[name].parent.mkdir(parents=True, exist_ok=True)
                with bundle.open(name) as member, targets[name].open("wb") as target:
                    shutil.copyfileobj(member, target)
                strays[name] -= 1
            if strays[_README_NAME] and _is_our_readme(bundle.read(_README_NAME)):
                strays[_README_NAME] -= 1
    except InputError:
        raise
    except _NOT_A_BUNDLE:
        raise InputError(Text("is not a whole bundle of a release"), where=str(path), remedy=remedy) from None
    return release, sorted(+strays)


def _readme(release: str, version: str) -> str:
    text = _README.format(release=release, version=version)
    return f"{text.en}\n{text.pt}"


def _is_our_readme(content: bytes) -> bool:
    """Of any release and version: the words must stay as they are, for old bundles to verify."""
    pattern = re.escape(_readme("@", "%")).replace("@", "[0-9]{4}/[0-9a-f]{12}").replace("%", r"[\w.+]+")
    return bool(re.fullmatch(pattern.encode(), content))


def _entry(name: str) -> ZipInfo:
    """With no date and no trace of the system, so that a release always gives the same bundle."""
    entry = ZipInfo(name)
    entry.compress_type, entry.create_system, entry.external_attr = ZIP_DEFLATED, 3, 0o100644 << 16
    return entry
