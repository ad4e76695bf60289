"""Gauss-Newton steps towards the smoothest model that fits, taken in the space of the data.

The objective is |r|² + τ v·v + |g|²/γ², with the residuals r, the static shifts g, and the model
m = prior + F v (see `Smoothing`). With B = J F and the shifts' derivatives S, a step solves

    (B Bᵀ/τ + γ² S Sᵀ + I) β = r + B v + S g,    v ← Bᵀβ/τ,    g ← γ² Sᵀβ

and β is then the residual that it expects. Each step takes the largest τ that is expected to bring
the rms to a share of its last value, or to the target. A step that is too long is damped by
μ |Δv|² (Levenberg), which is the same system with τ + μ. One that gains too little is halved.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import blas, cho_factor, cho_solve

from mtgis.base.arrays import Complexes, Floats
from mtgis.inversion.misfit import SHIFT, DataMisfit, rms_of, robust_weights
from mtgis.inversion.smoothing import Smoothing

#: Gives a model's data, and their derivatives (data, cells).
Simulation = Callable[[Floats], tuple[Complexes, NDArray[Any]]]

#: A step aims at this share of the last rms, and lowers τ by at most this factor.
_AIM, _MOST_COOLING = 0.45, 8.0
#: τ stays above this times the squared rms, or data that no model fits would leave it rough.
_LEAST_WEIGHT = 0.1
#: No cell's logarithm moves further in one step.
_LONGEST_STEP = 3.0
#: Damping grows by this factor. A step that keeps this share of its promise is not halved.
_DAMPING, _KEPT, _HALVINGS = 3.0, 0.4, 3
#: The run has stalled when so many steps in a row have each gained less than this share; or, near
#: the target, less than a tenth of what is lacking.
_PATIENCE, _LEAST_GAIN = 2, 0.03


class Iterate(NamedTuple):
    """A model with its v, g and τ, and the rms of all steps up to it.

    `predicted` includes the shifts, and `sensitivity` is the length of each column of the weighted
    derivatives.
    """

    coefficients: Floats
    shifts: Floats
    weight: float
    history: Floats
    model: Floats
    predicted: Complexes
    sensitivity: Floats

    @property
    def rms(self) -> float:
        """Its own."""
        return float(self.history[-1])


@dataclass(frozen=True, eq=False)
class GaussNewton:
    """The parts of an inversion."""

    simulate: Simulation
    misfit: DataMisfit
    smoothing: Smoothing
    prior: Floats
    target_rms: float

    def iterates(self, earlier: Iterate | None = None) -> Iterator[Iterate]:
        """Yield the prior or an earlier iterate, and then each step, until one fits or stalls."""
        if earlier:
            now, slopes = self._evaluated(*earlier[:3], history=earlier.history[:-1])
        else:
            shifts = np.zeros(self.misfit.shift.max() + 1)
            now, slopes = self._evaluated(0 * self.prior, shifts, np.inf, np.empty(0))
        yield now
        idle = 0
        while now.rms > self.target_rms and idle < _PATIENCE:
            trust = robust_weights(before := self.misfit.residuals(now.predicted))
            step = self._step(now, slopes, trust)
            if step is None:
                return
            now, slopes = step
            left = rms_of(trust * self.misfit.residuals(now.predicted)) / rms_of(trust * before)
            least = min(_LEAST_GAIN, (1 - self.target_rms / now.rms) / 10)
            idle = idle + 1 if left > 1 - least else 0
            yield now

    def _evaluated(
        self, coefficients: Floats, shifts: Floats, weight: float, history: Floats
    ) -> tuple[Iterate, NDArray[Any]]:
        model = self.prior + self.smoothing.model(coefficients)
        predicted, derivatives = self.simulate(model)
        predicted, slopes = (
            self.misfit.shifted(predicted, shifts),
            self.misfit.weighted(derivatives),
        )
        history = np.append(history, rms_of(self.misfit.residuals(predicted)))
        lengths = np.sqrt(np.einsum("ij,ij->j", slopes, slopes)).astype(float)
        return Iterate(coefficients, shifts, weight, history, model, predicted, lengths), slopes

    def _step(
        self, now: Iterate, slopes: NDArray[Any], trust: Floats
    ) -> tuple[Iterate, NDArray[Any]] | None:
        """Return the next iterate, or None if no step lowers the objective."""
        slopes *= trust[:, None]
        linear = _Linearised(self.smoothing.whitened(slopes), self.misfit, now, trust)
        weight = linear.weight_for(max(_AIM * now.rms, 0.95 * self.target_rms))
        weight = max(weight, _LEAST_WEIGHT * now.rms**2)

        damped = weight
        while True:
            coefficients, shifts, expected = linear.solved(weight, damped)
            change = coefficients - now.coefficients, shifts - now.shifts
            if not np.abs(self.smoothing.model(change[0])).max() > _LONGEST_STEP:
                break
            damped *= _DAMPING
        del linear

        def objective(residuals: Floats, v: Floats, g: Floats) -> float:
            return float(residuals @ residuals + weight * v @ v + g @ g / SHIFT**2)

        def value(each: Iterate) -> float:
            return objective(trust * self.misfit.residuals(each.predicted), *each[:2])

        promised = value(now) - objective(expected, coefficients, shifts)
        # After much damping, the next step must not cool from a τ that was not reached.
        reached, best, gain = max(weight, damped / _DAMPING), None, 0.0
        for share in 0.5 ** np.arange(_HALVINGS + 1):
            moved = now.coefficients + share * change[0], now.shifts + share * change[1]
            trial = self._evaluated(*moved, reached, now.history)
            if (own := value(now) - value(trial[0])) > gain:
                best, gain = trial, own
            if best and (gain > _KEPT * share * promised or best is not trial):
                break
        return best


class _Linearised:
    """The system of one step, with rows that are weighted by their `trust`."""

    def __init__(self, smooth: Floats, misfit: DataMisfit, now: Iterate, trust: Floats) -> None:
        self.smooth, self.now, self.trust = smooth, now, trust
        self.static = SHIFT * trust[:, None] * misfit.shift_derivatives
        self.data = trust * misfit.residuals(now.predicted) + self.static @ now.shifts / SHIFT
        self.own, self.gram = smooth @ now.coefficients, blas.dsyrk(1.0, smooth.T, trans=1)
        self._solved: dict[tuple[float, float], tuple[Floats, Floats, Floats]] = {}

    def solved(self, weight: float, damped: float) -> tuple[Floats, Floats, Floats]:
        """Return v, g and β, for τ and τ + μ."""
        if (weight, damped) not in self._solved:
            matrix, share = self.gram / damped, weight / damped
            matrix[np.diag_indices_from(matrix)] += 1
            factors = cho_factor(matrix, overwrite_a=True, check_finite=False)
            sides = np.column_stack([self.data + share * self.own, self.static])
            plain, spread = np.hsplit(cho_solve(factors, sides, check_finite=False), [1])
            # The few shifts join by Woodbury's identity.
            small = np.eye(spread.shape[1]) + self.static.T @ spread
            shifts = np.linalg.solve(small, self.static.T @ plain[:, 0])
            expected = plain[:, 0] - spread @ shifts
            coefficients = (1 - share) * self.now.coefficients + expected @ self.smooth / damped
            self._solved[weight, damped] = (
                coefficients,
                SHIFT * shifts,
                expected,
            )
        return self._solved[weight, damped]

    def _rms(self, weight: float) -> float:
        return rms_of(self.solved(weight, weight)[2] / self.trust)

    def weight_for(self, aim: float) -> float:
        """Return the τ, not far from the last, at which the expected rms is about the `aim`."""
        last = self.now.weight
        if np.isinf(last):
            last = np.trace(self.gram) / len(self.data) * _MOST_COOLING
        rms = self._rms(last)
        factor = 1 / _MOST_COOLING if rms > aim else _MOST_COOLING**0.5
        other = self._rms(last * factor)
        if (other > aim) == (rms > aim):
            return float(last * factor)
        return float(last * factor ** (np.log(rms / aim) / np.log(rms / other)))
