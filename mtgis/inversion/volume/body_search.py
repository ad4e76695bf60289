"""The least misfit of a few parameters, and their covariance.

The objective is φ + x·x + |g|²/γ², so what the data cannot see stays where it was drawn. Each
round takes all the derivatives once, for the curvature. Its steps then need only the gradient.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.forward.mesh import Mesh
from mtgis.inversion.misfit import SHIFT, robust_sum
from mtgis.inversion.quasi_newton import Point, QuasiNewton
from mtgis.inversion.volume.parameters import Parameters
from mtgis.inversion.volume.simulation import Simulation
from mtgis.model.filling import Filler

#: The change of x by which the cells' derivatives are taken, and the longest step.
_NUDGE, _LONGEST_STEP = 0.01, 0.5
_STEPS_A_ROUND = 5
#: Steps that gain less than this share of the objective, and rounds that gain thrice that, end.
_LEAST_GAIN = 0.001
#: A minimum is flat, so the solves must be finer than for a smooth inversion.
_CHANGE = 0.003


class State(NamedTuple):
    """The parameters and then the static shifts, and the rms of the start and of each step."""

    x: Floats
    history: Floats


class BodySearch:
    """`curvature` is half the misfit's second derivative, as the last round found it."""

    def __init__(self, parameters: Parameters, filler: Filler, simulation: Simulation) -> None:
        self.parameters, self.filler, self.simulation = parameters, filler, simulation
        self.size = len(parameters) + simulation.data.shift_count
        self.curvature, simulation.change = np.zeros((self.size, self.size)), _CHANGE

    def cells(self, x: Floats) -> Floats:
        """Return the resistivities."""
        return self.filler.cells(self.parameters.model(x[: len(self.parameters)]))

    def shifts(self, x: Floats) -> Floats:
        """Return the static shifts, in ln |Z|."""
        return SHIFT * x[len(self.parameters) :]

    def evaluate(self, x: Floats, with_curvature: bool = False) -> Point:
        """Return the objective and its gradient."""
        count, cells = len(self.parameters), self.cells(x)
        directions = [
            (cells / self.cells(x + nudge) - cells / self.cells(x - nudge)) / (2 * _NUDGE)
            for nudge in _NUDGE * np.eye(count, self.size)
        ]
        mesh = Mesh.around(replace(self.filler.empty, resistivity=cells))
        found = self.simulation(mesh, self.shifts(x), directions if with_curvature else ())
        if with_curvature:
            trust = robust_sum(found.residuals)[1] / (2 * found.residuals + 1e-300)
            slopes = found.slopes * np.where(np.arange(self.size) < count, 1, SHIFT)
            self.curvature = slopes.T @ (slopes * trust[:, None])
        gradient = np.append(
            [np.vdot(each, found.gradient) for each in directions], SHIFT * found.shift_gradient
        )
        return Point(x, found.value + float(x @ x), gradient + 2 * x, found)

    def covariance(self, scatter: float = 1.0) -> Floats:
        """Return that of the parameters, if the data scatter by so many of their errors."""
        count = len(self.parameters)
        return np.linalg.inv(self.curvature / scatter**2 + np.eye(self.size))[
            :count, :count
        ].astype(float)

    def steps(self, earlier: State | None) -> Iterator[tuple[State, Point]]:
        """Yield the start or an earlier state, and then each step, until they gain no more."""
        x, history = earlier or State(np.zeros(self.size), np.zeros(1))
        now = self.evaluate(x, with_curvature=True)
        history = np.append(history[:-1], now.found.rms)
        yield State(x, history), now
        while True:
            before = now.value
            for lower in self._round(now):
                now, history = lower, np.append(history, lower.found.rms)
                yield State(now.x, history), now
            if before - now.value <= 3 * _LEAST_GAIN * max(before, len(now.found.residuals)):
                return
            now = self.evaluate(now.x, with_curvature=True)

    def _round(self, first: Point) -> Iterator[Point]:
        """Take steps in axes in which the damped curvature is the same in all directions."""
        sizes, axes = np.linalg.eigh(self.curvature)
        damping, count = 1.0, len(self.parameters)
        while True:
            factor = axes / np.sqrt(2 * (sizes.clip(0) + damping))
            if not np.abs(factor @ (first.gradient @ factor))[:count].max() > _LONGEST_STEP:
                break
            damping *= 2

        def turned(point: Point, u: Floats) -> Point:
            return Point(u, point.value, point.gradient @ factor, point)

        search = QuasiNewton(
            lambda u: turned(self.evaluate(first.x + factor @ u), u),
            lambda u: _LONGEST_STEP / (np.abs(factor @ u)[:count].max() + 1e-30),
        )
        now = turned(first, np.zeros(self.size))
        for _ in range(_STEPS_A_ROUND):
            if (lower := search.step(now, np.zeros(self.size), 1.0)) is None:
                return
            gain, now = now.value - lower.value, lower
            yield now.found
            if gain < _LEAST_GAIN * max(now.value, len(first.found.residuals)):
                return
