"""A smooth 3D inversion, by L-BFGS on the coefficients v of `Smoothing`.

The objective is φ + τ v·v + |g|²/γ², with the static shifts g. τ falls with the misfit, and
further whenever the steps gain little.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Flags, Floats
from mtgis.inversion.misfit import SHIFT
from mtgis.inversion.quasi_newton import Point, QuasiNewton
from mtgis.inversion.smoothing import Smoothing
from mtgis.inversion.volume.simulation import Simulation
from mtgis.model.grid import GridModel

#: The weight of the departure from the start, beside that of its differences.
_SMALLNESS = 0.2
#: τ over the mean misfit of a value at first, and at least; and the factor between.
_FIRST_WEIGHT, _LEAST_WEIGHT, _COOLING = 1.0, 0.01, 3.0
#: A step is slow if it gains less than this share of the rms, and than a third of what is lacking.
_SLOW = 0.02
#: The run has stalled when so many steps at the least τ have together gained less than `_SLOW`.
_PATIENCE = 6
#: No cell's logarithm moves further in one step.
_LONGEST_STEP = 2.0
#: A static shift, in ln |Z|, that the misfit feels about as much as one coefficient.
_SHIFT_UNIT = 0.1
#: In ohm m.
_RANGE = (0.01, 1e6)


class State(NamedTuple):
    """All that the next step needs. `history` has the rms of the start and of each step."""

    x: Floats
    weight: float
    history: Floats
    memory: Floats


class SmoothSearch:
    """Changes the cells of a model that are `is_free`."""

    def __init__(self, start: GridModel, is_free: Flags, simulation: Simulation) -> None:
        self.start, self.is_free, self.simulation = start, is_free, simulation
        north, east, depth = start.grid.widths
        i, j, _ = start.grid.columns_of(simulation.layout.positions)
        usual = float(np.median(np.sqrt(north[i] * east[j])))
        self.smoothing = Smoothing(depth, [north, east], usual, _SMALLNESS)
        self.size = is_free.size

    def _departure(self, x: Floats) -> Floats:
        layers = self.smoothing.model(x[: self.size]).reshape(self.smoothing.shape)
        return layers.transpose(1, 2, 0) * self.is_free

    def resistivity(self, x: Floats) -> Floats:
        """Return the model of some coefficients."""
        values = self.start.resistivity * np.exp(self._departure(x))
        return np.where(self.is_free, values.clip(*_RANGE), values)

    def shifts(self, x: Floats) -> Floats:
        """Return their static shifts, in ln |Z|."""
        return x[self.size :] * _SHIFT_UNIT

    def evaluate(self, x: Floats) -> Point:
        """Return the misfit and its gradient."""
        values = self.resistivity(x)
        found = self.simulation(self.simulation.layout.mesh.holding(values), self.shifts(x))
        by_cells = -found.gradient * self.is_free * (values > _RANGE[0]) * (values < _RANGE[1])
        gradient = self.smoothing.whitened(by_cells.transpose(2, 0, 1).reshape(1, -1))[0]
        return Point(x, found.value, np.append(gradient, found.shift_gradient * _SHIFT_UNIT), found)

    def steps(self, target_rms: float, earlier: State | None) -> Iterator[tuple[State, Point]]:
        """Yield the start or an earlier state, and then each step, until one fits or they stall."""
        search = QuasiNewton(
            self.evaluate, lambda x: _LONGEST_STEP / (np.abs(self._departure(x)).max() + 1e-30)
        )
        zero = np.zeros(self.size + self.simulation.data.shift_count)
        x, weight, history, memory = earlier or State(zero, _FIRST_WEIGHT, zero[:1], zero[:0])
        search.memory, now, history, idle = list(memory), self.evaluate(x), history[:-1], 0
        while True:
            rms = now.found.rms
            history = np.append(history, rms)
            if len(history) > 1 and rms > history[-2] - min(_SLOW * rms, (rms - target_rms) / 3):
                weight = max(weight / _COOLING, _LEAST_WEIGHT)
            yield State(now.x, weight, history, np.array(search.memory)), now
            idle += weight == _LEAST_WEIGHT
            if rms <= target_rms or (
                idle > _PATIENCE and rms > (1 - _SLOW) * history[-1 - _PATIENCE]
            ):
                return
            self.simulation.loosen(rms)
            weights = np.full(len(zero), (_SHIFT_UNIT / SHIFT) ** 2)
            weights[: self.size] = weight * now.value / len(now.found.residuals)
            lower = search.step(
                now, weights, now.value / float(now.gradient @ now.gradient + 1e-30)
            )
            if lower is None:
                return
            now = lower
