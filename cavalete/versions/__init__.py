"""Versions that nobody has to remember to raise.

The version of some modules covers their code, that of every Cavalete module that they import at any
depth, and the SQL, data files and translations that those use. Comments, docstrings and layout do not count.
"""

import platform
from dataclasses import dataclass
from functools import cache
from importlib import metadata

from cavalete.versions.code import Code
from cavalete.versions.summaries import digest

# What a library computes with, though our code need not import it.
_WORKS_THROUGH = {
    "pandas": ("numpy", "pyarrow"),
    "scipy": ("numpy",),
    "pyomo": ("highspy", "numpy"),
    "matplotlib": ("numpy",),
    "jinja2": ("markupsafe",),
    "docx": ("lxml",),
}
_SHAPE_NO_OUTPUT = {"cachetools", "filelock", "platformdirs", "typing_extensions"}
# Searching every distribution for an import name takes longer than all of `cavalete status`.
_DISTRIBUTIONS = {"yaml": "pyyaml", "docx": "python-docx"}


@dataclass(frozen=True)
class Version:
    code: str
    libraries: dict[str, str]  # Python too


@cache
def version_of(*modules: str, alone: tuple[str, ...] = (), code: Code | None = None) -> Version:
    """Of some of our modules together. Those in `alone` count without the modules that they import."""
    code = code or _installed()
    counted = code.reached(name for name in modules if name.startswith("cavalete.")) | set(alone)
    imported = code.libraries(counted) - _SHAPE_NO_OUTPUT
    imported |= {other for name in imported for other in _WORKS_THROUGH.get(name, ())}
    python = ".".join(platform.python_version_tuple()[:2])
    return Version(
        code=digest(ascii(sorted(code.digests(counted).items())))[:12],
        libraries={"python": python} | dict(sorted(map(_library, imported))),
    )


@cache
def _installed() -> Code:
    return Code()


@cache
def _library(import_name: str) -> tuple[str, str]:
    name = _DISTRIBUTIONS.get(import_name, import_name.replace("_", "-"))
    try:
        return name, metadata.version(name)
    except metadata.PackageNotFoundError:
        found = metadata.packages_distributions().get(import_name)
        return (found[0].lower(), metadata.version(found[0])) if found else (name, "not installed")
