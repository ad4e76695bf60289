"""Run many solves side by side, and keep each as it ends."""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from mtgis.base.arrays import Complexes
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.errors import ConvergenceError, DataError, MissingExtraError, UsageError, counted, notify
from mtgis.forward import workers
from mtgis.forward.fields import Solve, solve_fields
from mtgis.forward.store import store_fields, stored_fields

#: What a solve takes for each cell, and besides. `make benchmark-response` checks both.
_SECONDS_A_CELL, _BYTES_A_CELL = 3e-5, 3000
_START_SECONDS, _START_BYTES = 2.0, 3e8


@dataclass(frozen=True)
class SolverOptions:
    """How and where 3D models are solved.

    Attributes
    ----------
    tolerance
        The residual at which a solve ends, as a share of its source. Its last step must also have
        changed the field at the ground by less than 100 times that.
    max_iterations
        A solve that needs more has not converged.
    workers
        Local processes; by default one for each core, as far as the memory allows.
    scheduler
        The address of a Dask scheduler, whose workers solve in place of local ones.
    executor
        Any `concurrent.futures.Executor` of your own, in place of both.
    store
        A folder that keeps each finished solve. A later run takes those that still fit.
    """

    tolerance: float = 1e-5
    max_iterations: int = 100
    workers: int | None = None
    scheduler: str | None = None
    executor: Executor | None = None
    store: PathLike | None = None

    def __post_init__(self) -> None:
        if not 1e-12 <= self.tolerance <= 1e-2:
            raise UsageError("the tolerance must be from 1e-12 to 0.01")
        if self.max_iterations < 1 or (self.workers is not None and self.workers < 1):
            raise UsageError("the numbers of iterations and of workers must be at least 1")
        if sum(place is not None for place in (self.workers, self.scheduler, self.executor)) > 1:
            raise UsageError("give only one of workers, a scheduler and an executor")


class Cost(NamedTuple):
    """What some solves will take. The time may be off by a factor of three, either way."""

    solves: int
    cells: int
    workers: int
    seconds: float
    bytes_per_worker: float

    def __str__(self) -> str:
        unit, size = next(
            u for u in (("h", 3600), ("min", 60), ("s", 1)) if max(self.seconds, 1) >= u[1]
        )
        return (
            f"{counted(self.solves, 'solve')} of {self.cells:,} cells on "
            f"{counted(self.workers, 'worker')}: roughly {self.seconds / size:.2g} {unit}, and "
            f"{self.bytes_per_worker / 1e9:.1f} GB for each worker"
        )


def cost_of(solves: Sequence[Solve], count: int | None = None, is_cluster: bool = False) -> Cost:
    """Return the cost on so many workers; by default on those that this machine allows."""
    sizes = [solve.mesh.conductivity.size for solve in solves]
    memory = _START_BYTES + _BYTES_A_CELL * max(sizes)
    fitting = 0.8 * workers.memory_bytes() / memory
    count = min(count or max(int(min(workers.core_count(), fitting)), 1), len(solves))
    count = count if is_cluster else int(min(count, workers.most_processes()))
    seconds = _START_SECONDS + _SECONDS_A_CELL * max(sum(sizes) / count, *sizes)
    return Cost(len(solves), max(sizes), count, seconds, memory)


def solve_all(
    solves: Sequence[Solve], options: SolverOptions, progress: Progress | None = None
) -> list[Complexes]:
    """Return the solves' fields. One that fails does not stop the others, which are kept."""
    store = None if options.store is None else Path(options.store)
    found = [stored_fields(store, solve) if store else None for solve in solves]
    results = {index: fields for index, fields in enumerate(found) if fields is not None}
    if results:
        notify(f"{len(results)} of {len(solves)} solves are taken from {store}")
    # The largest grids and the longest periods take longest, so they start first.
    pending = sorted(
        set(range(len(solves))) - results.keys(),
        key=lambda index: (-solves[index].mesh.conductivity.size, -solves[index].period, index),
    )
    failures: list[str] = []
    if pending:
        with executor_for(
            partial(cost_of, [solves[index] for index in pending]), options
        ) as executor:
            running = {executor.submit(solve_fields, solves[index]): index for index in pending}
            while running:
                if progress:
                    progress("Solving", len(solves) - len(running), len(solves))
                # A wait without an end would not notice an interrupt on every system.
                for future in wait(running, 0.5, FIRST_COMPLETED).done:
                    index = running.pop(future)
                    try:
                        results[index] = future.result()
                    except ConvergenceError as error:
                        failures.append(str(error))
                        continue
                    if store:
                        store_fields(store, solves[index], results[index])
    if failures:
        kept = f" The others are kept in {store}." if store and results else ""
        raise ConvergenceError(
            "\n  ".join([f"{counted(len(failures), 'solve')} did not converge:", *sorted(failures)])
            + f"\nThere is no response.{kept} Allow more --iterations, lessen the contrasts, or "
            "let the cells grow more slowly"
        )
    if progress:
        progress("Solving", len(solves), len(solves))
    return [results[index] for index in range(len(solves))]


@contextmanager
def executor_for(
    cost_on: Callable[..., Cost], options: SolverOptions, words: str = "{}"
) -> Iterator[Executor]:
    """Yield the workers, after saying the cost on them. `cost_on` takes the rest of `cost_of`."""
    if options.executor:
        yield options.executor
    elif options.scheduler:
        with workers.cluster_workers(options.scheduler) as (executor, count):
            notify(words.format(cost_on(count, is_cluster=True)))
            yield executor
    else:
        if not find_spec("emg3d"):
            raise MissingExtraError("a 3D response", "emg3d", "forward")
        cost = cost_on(options.workers)
        if cost.bytes_per_worker > workers.memory_bytes():
            gigabytes = math.ceil(cost.bytes_per_worker / 1e9)
            raise DataError(
                f"a solve of {cost.cells:,} cells needs {gigabytes} GB, "
                "which is more than this machine has; use fewer cells, or --scheduler"
            )
        notify(words.format(cost))
        with workers.local_workers(cost.workers) as executor:
            yield executor
