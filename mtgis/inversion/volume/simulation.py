"""The misfit of a 3D model and its gradient, with a task for each period on the workers."""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, wait
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.errors import DataError, counted
from mtgis.forward import workers
from mtgis.forward.derivatives import Linearised
from mtgis.forward.fields import Accuracy, Solve
from mtgis.forward.mesh import Mesh
from mtgis.forward.response import Layout
from mtgis.forward.solving import Cost, SolverOptions, cost_of, executor_for
from mtgis.inversion.misfit import DataMisfit, rms_of, robust_sum
from mtgis.inversion.volume.data import VolumeData

#: A solve ends when its last step changes the field by this share, which leaves a third of that
#: or less; far from the target, by up to the second. Its residual says too little to be asked.
_CHANGE, _MOST_CHANGE = 0.01, 0.04
#: What a period's four solves take for each cell; and what the main process holds for each cell,
#: for the search and for each period's fields. `make benchmark-inversion` checks them.
_SECONDS_A_CELL, _BYTES_A_CELL, _BYTES_A_PERIOD = 5e-5, 600, 420
STEP_WORDS = "each step has {}; most runs need 10 to 100 steps"


class Evaluation(NamedTuple):
    """A misfit: the `robust_sum` of its residuals, and its gradient by ln σ and by the shifts.

    `modelled` is without the shifts. `slopes` are the residuals' derivatives along the directions
    that were asked for, and then by the shifts, as (residuals, directions).
    """

    value: float
    residuals: Floats
    modelled: Complexes
    gradient: Floats
    shift_gradient: Floats
    slopes: Floats

    @property
    def rms(self) -> float:
        """Of the residuals."""
        return rms_of(self.residuals)


class _Task(NamedTuple):
    linearise: tuple[Any, ...]
    is_used: np.ndarray
    misfit: DataMisfit
    shifts: Floats
    directions: Sequence[Floats]


def _evaluated(task: _Task) -> tuple[Evaluation, list[Complexes | None]]:
    solved, used, misfit = Linearised(*task.linearise), task.is_used, task.misfit
    gains = np.exp(np.append(task.shifts, 0)[misfit.shift])
    predicted = gains * solved.values[used]
    residuals = misfit.residuals(predicted)
    value, by_residuals = robust_sum(residuals)
    by_predicted = -(np.array([1, -1j]) @ by_residuals.reshape(2, -1)) / misfit.errors
    weights = np.zeros(used.shape, complex)
    weights[used] = gains * by_predicted
    by_shifts = np.bincount(misfit.shift + 1, (by_predicted * predicted).real, len(task.shifts) + 1)
    slopes = np.empty((len(residuals), 0))
    if len(task.directions):
        changes = np.transpose([gains * solved.change(each)[used] for each in task.directions])
        shifted = predicted[:, None] * (misfit.shift[:, None] == np.arange(len(task.shifts)))
        slopes = -misfit.weighted(np.hstack([changes, shifted])).astype(float)
    parts = solved.values, solved.gradient(weights), by_shifts[1:].astype(float), slopes
    return Evaluation(value, residuals, *parts), solved.fields


class Simulation:
    """Evaluates models on one layout. Each solve starts from its field in the last model."""

    def __init__(
        self,
        layout: Layout,
        data: VolumeData,
        solver: SolverOptions,
        executor: Executor,
        waiting: Callable[[], None],
    ) -> None:
        self.layout, self.data, self.solver = layout, data, solver
        self.executor, self.waiting = executor, waiting
        self.starts: list[list[Complexes | None]] = [[None] * 4 for _ in data.periods]
        self.count, self.change = 0, _CHANGE

    def loosen(self, rms: float) -> None:
        """Let the solves be as rough as the misfit allows."""
        self.change = float(np.clip(_CHANGE * rms / 2, _CHANGE, _MOST_CHANGE))

    def __call__(self, mesh: Mesh, shifts: Floats, directions: Sequence[Floats] = ()) -> Evaluation:
        """Return a mesh's misfit. Its gradient and the `directions` are in the model's cells."""
        data, air = self.data, [(0, 0), (0, 0), (mesh.air_layers, 0)]
        accuracy = Accuracy(np.inf, self.change, self.solver.max_iterations)
        directions, running = [np.pad(each, air) for each in directions], {}
        for n in reversed(range(len(data.periods))):  # the longest periods take longest
            turns = data.frames_deg[n] - self.layout.sites.azimuths_deg
            own = (
                mesh,
                float(data.periods[n]),
                self.layout.positions,
                turns,
                accuracy,
                self.starts[n],
            )
            task = _Task(own, data.is_used[n], data.misfit(n), shifts, directions)
            running[n] = self.executor.submit(_evaluated, task)
        while wait(running.values(), 0.5).not_done:  # an endless wait may miss an interrupt
            self.waiting()
        parts, starts = zip(*(running[n].result() for n in sorted(running)), strict=True)
        self.starts, self.count = list(starts), self.count + 1
        values, residuals, modelled, gradients, by_shifts, slopes = zip(*parts, strict=True)
        return Evaluation(
            sum(values),
            np.concatenate(residuals),
            np.array(modelled),
            np.sum(gradients, axis=0)[:, :, mesh.air_layers :],
            np.sum(by_shifts, axis=0),
            np.concatenate(slopes),
        )


def step_cost(
    layout: Layout, data: VolumeData, count: int | None, is_cluster: bool = False
) -> Cost:
    """Return the cost of one evaluation on so many workers; or refuse one that cannot be held."""
    tasks = [Solve(layout.mesh, period, 0, 0, 0) for period in data.periods]
    cost = cost_of(tasks, count, is_cluster)
    held = cost.cells * (_BYTES_A_CELL + _BYTES_A_PERIOD * len(tasks))
    if (needed := held + cost.bytes_per_worker * (not is_cluster)) > workers.memory_bytes():
        raise DataError(
            f"{cost.cells:,} cells at {counted(len(tasks), 'period')} need {needed / 1e9:.1f} GB, "
            "which is more than this machine has; use fewer cells or periods"
        )
    room = (0.9 * workers.memory_bytes() - held) / cost.bytes_per_worker
    count = cost.workers if count or is_cluster else max(int(min(cost.workers, room)), 1)
    seconds = _SECONDS_A_CELL * cost.cells * math.ceil(len(tasks) / count)
    return cost._replace(solves=4 * len(tasks), workers=count, seconds=seconds)


@contextmanager
def simulating(
    layout: Layout, data: VolumeData, solver: SolverOptions, waiting: Callable[[], None]
) -> Iterator[Simulation]:
    """Yield a simulation whose workers live until the block ends."""
    with executor_for(partial(step_cost, layout, data), solver, STEP_WORDS) as executor:
        yield Simulation(layout, data, solver, executor, waiting)
