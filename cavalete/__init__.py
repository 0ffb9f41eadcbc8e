"""Economic regulation of Brazilian water and sewer services.

The names in `__all__` are the Python API. Every module below this one may change without notice.
"""

from typing import TYPE_CHECKING

from cavalete.errors import CavaleteError, InputError, StoreError

if TYPE_CHECKING:
    from cavalete.api import dea, read, system_losses, tariff_review
    from cavalete.api.published import columns, load, tables
    from cavalete.frontier.malmquist import malmquist
    from cavalete.pipelines.notebook import economic_losses, fator_x, ranking

    __version__: str

__all__ = [
    "CavaleteError",
    "InputError",
    "StoreError",
    "__version__",
    "columns",
    "dea",
    "economic_losses",
    "fator_x",
    "load",
    "malmquist",
    "ranking",
    "read",
    "system_losses",
    "tables",
    "tariff_review",
]

if not TYPE_CHECKING:  # hidden from type checkers, which would otherwise accept any name

    def __getattr__(name: str) -> object:
        """Every command imports this package, so nothing heavy is loaded until it is named."""
        if name == "__version__":
            from importlib import metadata

            return metadata.version("cavalete")
        if name == "malmquist":
            from cavalete.frontier import malmquist as module
        elif name in ("economic_losses", "fator_x", "ranking"):
            from cavalete.pipelines import notebook as module
        elif name in ("columns", "load", "tables"):
            from cavalete.api import published as module
        elif name in __all__:
            from cavalete import api as module
        else:
            raise AttributeError(f"module 'cavalete' has no attribute {name!r}")
        return getattr(module, name)

    def __dir__() -> list[str]:
        return __all__
