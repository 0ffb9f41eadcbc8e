"""How a product is declared: a folder made from the published releases of all years.

A module of this package offers products through `products(home) -> list[Product]`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cavalete.assets.stage import Result
from cavalete.catalogue.settings import Settings


@dataclass(frozen=True)
class Product:
    """One unpartitioned Dagster asset, rebuilt when its code, its settings or its `ingredients` change.

    `build` fills an empty folder, which then replaces `folder` in the home. It runs after this run's
    releases and after the products of the groups in `after`. `ingredients` must be quick, import no
    numerical library and return plain data, such as the hashes of whatever `build` reads.
    """

    name: str
    group: str
    description: str
    folder: str
    module: str  # whose code version the product takes
    ingredients: Callable[[Settings], Mapping[str, Any]]
    build: Callable[[Settings, Path], Result]
    settings: tuple[str, ...] = ()
    after: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ("python",)
    enabled: Callable[[Settings], bool] = lambda settings: True
    check_settings: Callable[[Settings], None] = lambda settings: None  # as a stage's
