"""L-BFGS steps, for problems that give a gradient but no matrix of derivatives.

The objective is φ(x) + Σ w x², where φ is the misfit. Only the curvature of φ is remembered, so
the weights w may change between steps.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.errors import ConvergenceError

#: So many steps are remembered, and a step is shortened at most so many times.
_MEMORY, _TRIALS = 12, 4


class Point(NamedTuple):
    """Some x with φ and its gradient, and whatever else was found there."""

    x: Floats
    value: float
    gradient: Floats
    found: Any


class QuasiNewton:
    """`longest` takes a step, and returns the share of it that may be tried."""

    def __init__(
        self, evaluate: Callable[[Floats], Point], longest: Callable[[Floats], float]
    ) -> None:
        self.evaluate, self.longest = evaluate, longest
        #: Pairs of a step and the change of φ's gradient.
        self.memory: list[np.ndarray] = []

    def step(self, now: Point, weights: Floats, first_scale: float) -> Point | None:
        """Return a lower point, or None. `first_scale` is a guess of the inverse curvature."""
        gradient = now.gradient + 2 * weights * now.x
        direction = -self._inverse_times(gradient, weights, first_scale)
        slope, share = float(gradient @ direction), min(self.longest(direction), 1)
        for _ in range(_TRIALS * (slope < 0)):
            try:
                trial = self.evaluate(now.x + share * direction)
            except ConvergenceError:  # a wild model; a shorter step is nearer to one that solved
                share /= 4
                continue
            gain = now.value - trial.value + weights @ (now.x**2 - trial.x**2)
            if gain > -1e-3 * share * slope:
                pair = np.array([trial.x - now.x, trial.gradient - now.gradient], np.float32)
                if pair[0] @ pair[1] > 0:
                    self.memory = [*self.memory[1 - _MEMORY :], pair]
                return trial
            share *= float(np.clip(np.nan_to_num(0.5 / (1 + gain / (share * slope))), 0.1, 0.5))
        if not self.memory:
            return None
        self.memory = []
        return self.step(now, weights, first_scale)

    def _inverse_times(self, vector: Floats, weights: Floats, scale: float) -> Floats:
        """Nocedal's two loops."""
        pairs, shares = [(s, y + 2 * weights * s) for s, y in self.memory], []
        for s, y in reversed(pairs):
            shares.append(s @ vector / (s @ y))
            vector = vector - shares[-1] * y
        if pairs:
            s, y = pairs[-1]
            scale = float(s @ y / (y @ y))
        vector = scale * vector
        for (s, y), share in zip(pairs, reversed(shares), strict=True):
            vector = vector + (share - y @ vector / (s @ y)) * s
        return vector
