"""The potentials of simple sources, and their fit to readings (Schneider 5.3).

A sheet has a line electrode along each edge, and the potential k ln(r_top² / r_bottom²). A
polarised cylinder or sphere has (a x + b z) / r² or / r³. The strengths and a linear background
enter linearly, so only places and sizes are searched.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Floats, Integers

#: A sheet's parameters: the distance of its top, the logarithms of its depth and of its length
#: down the dip, and its dip in radians from the direction of rising distance.
PLACE, DEPTH, LENGTH, DIP = range(4)
_STEPS, _NUDGE = 40, 1e-5


@dataclass(frozen=True, eq=False)
class Readings:
    """Potentials at `distances` and `elevations`, on one or more lines.

    The errors of `summed` readings build up, so their differences are fitted.
    """

    distances: Floats
    elevations: Floats
    potentials: Floats
    line: Integers
    summed: bool

    def ground_at(self, distances: Floats) -> Floats:
        """Return the ground's elevation."""
        order = np.argsort(self.distances)
        return np.interp(distances, self.distances[order], self.elevations[order])

    def independent(self, values: Floats) -> Floats:
        """Return the values, along their last axis, in the form whose errors are independent."""
        return np.diff(values)[..., np.diff(self.line) == 0] if self.summed else values

    @cached_property
    def trends(self) -> Floats:
        """A level and a slope for each line, (functions, readings)."""
        is_own = self.line == np.unique(self.line)[:, None]
        return np.vstack([is_own, is_own * (self.distances - self.distances.mean())])

    @cached_property
    def _background(self) -> Floats:
        _, sizes, rows = np.linalg.svd(self.independent(self.trends), full_matrices=False)
        return rows[sizes > 1e-9 * sizes[0]]

    def anomalous(self, values: Floats) -> Floats:
        """Return the `independent` values without what a background explains."""
        values = self.independent(values)
        return values - values @ self._background.T @ self._background

    @property
    def freedom(self) -> int:
        """The number of values that the background leaves."""
        return self._background.shape[1] - len(self._background)

    @cached_property
    def limits(self) -> Floats:
        """The least and the greatest of a sheet's parameters."""
        span, step = np.ptp(self.distances), np.median(np.abs(np.diff(self.distances))) or 1e-3
        low = self.distances.min(), np.log(step / 10), np.log(step / 10), np.radians(3)
        return np.array(
            [low, (self.distances.max(), np.log(span), np.log(3 * span), np.radians(177))]
        )


#: Takes parameters (trials, parameters), and gives potentials (trials, strengths, readings).
Shape = Callable[[Readings, Floats], Floats]


def _offsets(readings: Readings, values: Floats) -> tuple[Floats, Floats]:
    """Return how far each reading lies beyond and above a source's top or centre."""
    level = readings.ground_at(values[..., PLACE]) - np.exp(values[..., DEPTH])
    return readings.distances - values[..., PLACE, None], readings.elevations - level[..., None]


def sheets(readings: Readings, values: Floats) -> Floats:
    """Return the potentials of one or more sheets, each with four parameters."""
    values = values.reshape(len(values), -1, 4)
    x, z = _offsets(readings, values)
    length, dip = np.exp(values[..., LENGTH, None]), values[..., DIP, None]
    bottom = (x - length * np.cos(dip)) ** 2 + (z + length * np.sin(dip)) ** 2
    return np.log((x**2 + z**2 + 1e-12) / (bottom + 1e-12))


def _polarised(power: float) -> Shape:
    def shape(readings: Readings, values: Floats) -> Floats:
        x, z = _offsets(readings, values)
        size = np.exp(values[:, DEPTH, None, None]) ** (2 * power - 1)
        return size * np.stack([x, z], axis=1) / (x**2 + z**2 + 1e-12)[:, None] ** power

    return shape


SHAPES: dict[str, Shape] = {
    "sheet": sheets,
    "two": sheets,
    "cylinder": _polarised(1),
    "sphere": _polarised(1.5),
}


class Fits(NamedTuple):
    """For each trial: parameters, strengths, residuals, and the covariance for errors of 1 mV."""

    values: Floats
    strengths: Floats
    residuals: Floats
    covariances: Floats

    @property
    def squares(self) -> Floats:
        """The sums of the squared residuals."""
        return np.sum(self.residuals**2, axis=-1)

    @property
    def best(self) -> "Fits":
        """The one trial that fits best."""
        return Fits(*(part[[self.squares.argmin()]] for part in self))


def fitted(shape: Shape, readings: Readings, starts: Floats, fixed: int | None = None) -> Fits:
    """Return the least squares from each of the starts, by Marquardt's steps on all at once."""
    data, count = readings.anomalous(readings.potentials), starts.shape[1]
    low, high = np.resize(readings.limits.T, (count, 2)).T
    units = np.where(np.arange(count) % 4 == PLACE, np.exp(starts[:, [DEPTH]]), 1.0)
    nudges = _NUDGE * units[:, None] * np.eye(count) * (np.arange(count) != fixed)

    def solved(values: Floats) -> tuple[np.ndarray, Floats]:
        parts = readings.anomalous(shape(readings, values))
        normal = parts @ parts.swapaxes(1, 2) + 1e-12 * np.eye(parts.shape[1])
        strengths = np.linalg.solve(normal, parts @ data[:, None])
        return strengths[..., 0], data - (strengths * parts).sum(axis=1)

    values, damping = np.clip(starts, low, high), np.full(len(starts), 0.01)
    residuals = solved(values)[1]
    for _ in range(_STEPS):
        near = solved((values[:, None] + nudges).reshape(-1, count))[1]
        slopes = (residuals[:, None] - near.reshape(len(values), count, -1)) / _NUDGE
        normal = slopes @ slopes.swapaxes(1, 2)
        brake = damping * np.trace(normal, axis1=1, axis2=2) / count + 1e-12
        step = np.linalg.solve(
            normal + brake[:, None, None] * np.eye(count), slopes @ residuals[..., None]
        )
        trial = np.clip(values + np.clip(step[..., 0], -1, 1) * units, low, high)
        own = solved(trial)[1]
        before, after = (np.sum(each**2, axis=1) for each in (residuals, own))
        is_better = after < before
        values[is_better], residuals[is_better] = trial[is_better], own[is_better]
        damping = np.where(is_better, damping / 5, damping * 6)
        if np.all(np.abs(before - after) <= 1e-6 * before):
            break
    # What the readings do not hold keeps an error as wide as its limits.
    covariances = np.linalg.inv(normal + 1e-6 * np.eye(count)) * units[:, None] * units[..., None]
    if fixed is not None:
        covariances[:, fixed, fixed] = 0
    return Fits(values, solved(values)[0], residuals, covariances)
