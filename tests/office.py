"""Files as LibreOffice saves or prints them."""

import shutil
import subprocess

import pytest


def converted(paths, kind):
    """Each file in another format, or saved again in its own, in a folder beside the first."""
    if not (office := shutil.which("soffice") or shutil.which("libreoffice")):
        pytest.skip("needs LibreOffice")
    out = paths[0].parent / "converted"
    profile = f"-env:UserInstallation={(out.parent / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", kind, "--outdir", out, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [out / f"{path.stem}.{kind}" for path in paths]
