"""Follows imports from some modules to every file and library that can alter what they do."""

import sys
from collections.abc import Callable, Iterable, Iterator
from fnmatch import fnmatchcase
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

from cavalete.versions import summaries
from cavalete.versions.memory import Memory
from cavalete.versions.summaries import ModuleSummary, digest

T = TypeVar("T")
_SQL = "cavalete.sql"
_CATALOGUE = "pt_BR.po"


class Code:
    """The installed source, or a copy of the package in `root`. It reads each file once and imports none."""

    def __init__(self, root: Path | None = None, memory: Memory | None = None) -> None:
        self.root = root
        self.memory = memory or Memory()
        self.locate = cache(self._locate)
        self.summary = cache(self._summary)
        self.imports = cache(self._imports)
        self._recall: Callable[..., Any] = cache(self._summarise)
        self._data_of = cache(self._find_data)

    def reached(self, modules: Iterable[str]) -> set[str]:
        """These modules and all of ours that they import, inside functions too."""
        found: set[str] = set()
        waiting = list(modules)
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                waiting += self.imports(name)
        return found

    def digests(self, modules: set[str]) -> dict[str, str]:
        """A digest of each module, and of each data file and file's translations that the modules use."""
        with_docstrings = any(self.summary(name)["reads_docstrings"] for name in modules)
        found, files = {}, set()
        for name in modules:
            summary = self.summary(name)
            found[name] = summary["code"] + (summary["docstrings"] if with_docstrings else "")
            files.add(self._path(name))
        for name, path in self._data(modules):
            found[name] = self._recall(summaries.OF_DATA.get(path.suffix, digest), path)
            files.add(path)
        for package in {".".join(self._package(name).split(".")[:2]) for name in modules}:
            folder = self._path(package).parent
            if (folder / _CATALOGUE).is_file():
                for user, words in self._recall(summaries.of_catalogue, folder / _CATALOGUE).items():
                    # A message whose file is unknown may be anybody's.
                    if folder / user in files or not (folder / user).is_file():
                        found[f"{package}/{_CATALOGUE}/{user}"] = words
        self.memory.save()
        return found

    def libraries(self, modules: set[str]) -> set[str]:
        """The import names of what the modules use besides Cavalete and Python's own library."""
        imported = {each.partition(".")[0] for name in modules for each in self.summary(name)["imports"]}
        return imported - {"cavalete", *sys.stdlib_module_names}

    def _data(self, modules: set[str]) -> Iterator[tuple[str, Path]]:
        """A data file goes with the modules that name it. If none does, it goes with its whole package."""
        named = {path for name in modules for path in self.summary(name)["paths"]}
        for package in {self._package(name) for name in modules if not name.startswith(f"{_SQL}.")}:
            if not (data := self._data_of(package)):
                continue
            own = {
                path
                for name in modules
                if self._package(name) == package
                for path in self.summary(name)["paths"]
            }
            for name, path, claimed in data:
                if package == _SQL:  # `indicators/formulas`, or the start of an f-string: `indicators/`
                    used = any(name.startswith(start) for start in named if "/" in start)
                else:  # `states.csv`, or a pattern: `*.csv`, `.csv`
                    used = not claimed or bool({name, path.name} & named)
                    used = used or any(fnmatchcase(path.name, f"*{end}") for end in own if end[0] in "*.")
                if used:
                    yield f"{package}/{name}", path

    def _find_data(self, package: str) -> list[tuple[str, Path, bool]]:
        """A package's data files, and whether one of its modules names each."""
        folder = self._path(package).parent

        def walk(parent: Path) -> Iterator[Path]:
            for path in parent.iterdir():
                if path.name.startswith((".", "__pycache__")) or path.suffix in (".py", ".po", ".typed"):
                    continue
                if path.is_file():
                    yield path
                elif package == _SQL or not (path / "__init__.py").exists():
                    yield from walk(path)

        data = list(walk(folder))
        modules = folder.glob("*.py") if data else ()
        named = {name for path in modules for name in self._recall(summaries.of_module, path)["paths"]}
        return [(name := path.relative_to(folder).as_posix(), path, name in named) for path in data]

    def _imports(self, module: str) -> set[str]:
        """Our modules that importing this one runs, the packages above them included."""
        names = [name.split(".") for name in (module, *self.summary(module)["imports"])]
        # The root package only forwards the public API; following it would make all depend on all.
        above = {
            ".".join(name[:end]) for name in names if name[0] == "cavalete" for end in range(2, len(name) + 1)
        }
        return {name for name in above if self.locate(name)} - {module}

    def _summary(self, module: str) -> ModuleSummary:
        return self._recall(summaries.of_module, self._path(module))

    def _summarise(self, summarise: Callable[[bytes], T], path: Path) -> T:
        content = path.read_bytes().replace(b"\r\n", b"\n")
        return summarise(content) if summarise is digest else self.memory.recall(summarise, content)

    def _package(self, module: str) -> str:
        return module if self._path(module).name == "__init__.py" else module.rpartition(".")[0]

    def _path(self, module: str) -> Path:
        if path := self.locate(module):
            return path
        raise ModuleNotFoundError(module)

    def _locate(self, module: str) -> Path | None:
        package, _, name = module.rpartition(".")
        if not package:
            return (self.root or Path(__file__).parents[1]) / "__init__.py" if name == "cavalete" else None
        parent = self.locate(package)
        if parent is None or parent.name != "__init__.py":
            return None
        for path in (parent.with_name(name) / "__init__.py", parent.with_name(f"{name}.py")):
            if name.islower() and path.is_file():  # Windows and macOS would take `Text` for `text.py`
                return path
        # In a checkout the layers are separate top-level folders, which only Python knows how to find.
        spec = find_spec(module) if package == "cavalete" and not self.root else None
        return Path(spec.origin) if spec and spec.origin else None
