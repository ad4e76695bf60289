"""Follow a search: keep each step, tell of it, and end with the best model whatever happens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from mtgis.base.progress import Progress
from mtgis.errors import WorkerError
from mtgis.inversion.checkpoint import Checkpoint
from mtgis.inversion.quasi_newton import Point
from mtgis.inversion.volume.options import InversionOptions
from mtgis.inversion.volume.result import CONVERGED, STALLED, STOPPED, UNFINISHED


class Course:
    """The steps of one run. `best` is the point with the least rms, and `history` that of all."""

    def __init__(
        self, task: str, options: InversionOptions, store: Checkpoint, progress: Progress | None
    ) -> None:
        self.task, self.options, self.store, self.progress = task, options, store, progress
        self.best: Point | None = None
        self.history, self.status = np.empty(0), STALLED

    def tell(self) -> None:
        """Report the progress towards the target."""
        if self.progress and len(self.history):
            left = np.log(self.history / self.options.target_rms)
            done = int(100 * np.clip(1 - left[-1] / max(left[0], 1e-9), 0, 1))
            self.progress(
                f"{self.task}: step {len(left) - 1}, rms {self.history[-1]:.2f}", done, 100
            )
        elif self.progress:
            self.progress(f"{self.task}: the start", 0, 100)

    def follow(self, steps: Iterator[tuple[Any, Point]], each: Callable[[Point], None]) -> None:
        """Take the states and points of a search, until it ends or has had its most steps."""
        for state, point in steps:
            if self.best is None or point.found.rms < self.best.found.rms:
                self.best = point
            self.history = state.history
            self.store.write(state)
            each(point)
            self.tell()
            if len(self.history) > self.options.iterations:
                self.status = UNFINISHED
                break

    @contextmanager
    def running(self) -> Iterator[None]:
        """Let an interrupt end the block, if there is a model by then; and set the status."""
        try:
            yield
        except KeyboardInterrupt:
            if self.best is None:
                raise
            self.status = STOPPED
        except WorkerError as error:
            if self.best is None or self.store.path is None:
                raise
            raise WorkerError(
                f"{error}. The same run goes on from step {len(self.history) - 1}"
            ) from None
        if self.status == STALLED and self.history.min() <= self.options.target_rms:
            self.status = CONVERGED
