"""The products' work on the years that a run releases anew, for workers that have no step to run."""

from collections.abc import Collection, Sequence
from concurrent.futures import Future

from cavalete.pipelines.graph import RELEASE
from cavalete.pipelines.launchers import Launcher
from cavalete.pipelines.planner import Planner
from cavalete.store.partitions import Step


class WorkAhead:
    def __init__(
        self, planner: Planner, launcher: Launcher, pending: Sequence[Step], products: Sequence[Step]
    ) -> None:
        self._launcher = launcher
        years = [step.year for step in pending if step.name == RELEASE]
        # The newest years are the largest, and one that came last would leave the other workers idle.
        self._waiting = [
            Step(product.name, year)
            for product in products
            if years and planner.graph.products[product.name].work_ahead
            for year in [None, *reversed(years)]
        ]
        self._launched: dict[Future[None], str] = {}

    def launch(self, to_come: Collection[Step]) -> Future[None] | None:
        """The next piece that waits for none of these steps."""
        unreleased = {step.year for step in to_come}
        for piece in self._waiting:
            if not (piece.year in unreleased if piece.year else unreleased):
                self._waiting.remove(piece)
                future = self._launcher.work_ahead(*piece)
                self._launched[future] = piece.name
                return future
        return None

    def is_done(self, product: str) -> bool:
        running = (name for future, name in self._launched.items() if not future.done())
        return product not in [*running, *(piece.name for piece in self._waiting)]
