"""What the `nursery` runs before it forks. Importing this module silences the process."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from types import ModuleType

from cavalete.pipelines.process import detach, tune_process, with_room_for_frames

_MODULES = (
    "pipelines.execution",
    "consolidation.year",
    "expectations.suites",
    "expectations.year",
    "indicators.year",
    "losses.year",
    "rankings.year",
    "frontier.model",
    "fatorx.model.robustness",
    "productivity.model.study",
    "site.build",
)
# Great Expectations and Pyomo import these for features that we do not use.
_SELDOM_USED = ("altair", "scipy.stats")


class _Deferred(ModuleType):
    def __getattr__(self, name: str) -> object:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), name)


@contextmanager
def _deferring(names: tuple[str, ...]) -> Iterator[None]:
    """Whoever imports these meanwhile gets a stand-in, which imports them when it is first used."""
    stand_ins = {name: _Deferred(name) for name in names if name not in sys.modules}
    sys.modules.update(stand_ins)
    try:
        yield
    finally:
        for name, stand_in in stand_ins.items():
            if sys.modules.get(name) is stand_in:
                del sys.modules[name]


def _load() -> None:
    with _deferring(_SELDOM_USED):
        import_module("great_expectations")
        for name in _MODULES:
            import_module(f"cavalete.{name}")


tune_process()
detach()
gc.disable()
with suppress(Exception):  # a worker meets the same error, and reports it
    with_room_for_frames(_load)
gc.freeze()
gc.enable()
