"""How a product is declared: a folder made from the published releases of all years.

A module of this package offers products through `products(home) -> list[Product]`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic

from cavalete.assets.stage import NoSections, Result, S


@dataclass(frozen=True)
class Product(Generic[S]):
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
    ingredients: Callable[[S], Mapping[str, Any]]
    build: Callable[[S, Path], Result]
    settings: type = NoSections
    after: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ("python",)
    enabled: Callable[[S], bool] = lambda settings: True
    check_settings: Callable[[S], None] = lambda settings: None  # as a stage's
    # Part of `build`'s work, for a worker that would be idle: that on one released year, or with None that
    # on all years together. `build` must give the same bytes without it.
    work_ahead: Callable[[int | None], None] | None = None
