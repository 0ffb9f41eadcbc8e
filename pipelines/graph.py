"""The graph of stages and products, as declared in `cavalete.assets`."""

import pkgutil
from collections.abc import Iterable
from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module
from types import ModuleType

import cavalete.assets
from cavalete.assets.product import Product
from cavalete.assets.stage import Stage
from cavalete.catalogue.settings import Settings
from cavalete.store.home import Home

RELEASE = "release"
PUBLISHING = "publishing"  # the group of the release and the site
YEAR_JOB, PRODUCTS_JOB = "reference_year", "products"
FIRST_YEAR = 1995


class Graph:
    """The stages and products that some settings switch on, each after all that it needs."""

    def __init__(self, stages: Iterable[Stage], products: Iterable[Product], settings: Settings) -> None:
        enabled = {stage.name: stage for stage in stages if stage.enabled(settings)}
        self.maker = {table.name: stage for stage in enabled.values() for table in stage.tables}
        parents = {
            name: sorted({self.maker[need.table].name for need in stage.needs if need.table in self.maker})
            for name, stage in sorted(enabled.items())
        }
        self.stages = {name: enabled[name] for name in TopologicalSorter(parents).static_order()}
        ordered = sorted(products, key=lambda product: (bool(product.after), product.name))
        self.products = {product.name: product for product in ordered if product.enabled(settings)}

    @classmethod
    def of(cls, home: Home, settings: Settings) -> "Graph":
        products = [
            found for module in _modules() if hasattr(module, "products") for found in module.products(home)
        ]
        return cls(all_stages(), products, settings)

    @property
    def yearly(self) -> list[str]:
        """The names of one year's steps, in order."""
        return [*self.stages, RELEASE]

    def asset_of(self, table: str) -> str:
        """The table itself, or the one that it is made with."""
        names = [each.name for each in self.maker[table].asset_tables]
        return table if table in names else names[0]

    def products_before(self, product: Product) -> list[str]:
        return [other.name for other in self.products.values() if other.group in product.after]


def all_stages() -> list[Stage]:
    return [module.STAGE for module in _modules() if hasattr(module, "STAGE")]


@cache
def _modules() -> tuple[ModuleType, ...]:
    found = pkgutil.iter_modules(cavalete.assets.__path__)
    return tuple(import_module(f"cavalete.assets.{module.name}") for module in found)
