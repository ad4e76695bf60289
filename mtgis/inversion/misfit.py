"""The misfit of complex data, in units of their errors."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtgis.base.arrays import Complexes, Flags, Floats, Integers

#: A residual counts only linearly beyond so many times the usual one.
_OUTLYING = 3.0
#: Where the limit must stay the same throughout, it is so many errors.
_FAR = 5.0
#: γ, the expected size of a static shift in ln |Z|: a factor of 1.5 in resistivity.
SHIFT = 0.2


@dataclass(frozen=True, eq=False)
class DataMisfit:
    """Complex data with the standard `errors` of their real and imaginary parts.

    Attributes
    ----------
    is_logarithm
        Which data are ln Z, whose imaginary part repeats.
    shift
        For each datum, the number of the static shift that adds to its real part, or -1.
    """

    observed: Complexes
    errors: Floats
    is_logarithm: Flags
    shift: Integers

    @property
    def shift_derivatives(self) -> Floats:
        """The `weighted` derivatives by the shifts."""
        return self.weighted(self.shift[:, None] == np.arange(self.shift.max() + 1)).astype(float)

    def shifted(self, predicted: Complexes, shifts: Floats) -> Complexes:
        """Return predicted data with their static shifts."""
        return predicted + np.append(shifts, 0)[self.shift]

    def residuals(self, predicted: Complexes) -> Floats:
        """Return observed minus predicted over the errors, the real parts before the others."""
        difference = self.observed - predicted
        difference -= 2j * np.pi * np.round(difference.imag / (2 * np.pi)) * self.is_logarithm
        return np.append(difference.real, difference.imag) / np.tile(self.errors, 2)

    def weighted(self, derivatives: NDArray[Any]) -> NDArray[np.float32]:
        """Return the data's derivatives, (data, parameters), in the rows of the `residuals`."""
        parts = np.concatenate([derivatives.real, derivatives.imag], dtype=np.float32)
        parts /= np.tile(self.errors, 2)[:, None].astype(np.float32)
        return parts


def rms_of(residuals: Floats) -> float:
    """Return the root of the mean square."""
    return float(np.sqrt(np.mean(residuals**2)))


def robust_weights(residuals: Floats) -> Floats:
    """Return the roots of Huber's weights, so that a few wild values do not shape a model."""
    limit = _OUTLYING * max(1.48 * float(np.median(np.abs(residuals))), 1)
    return np.sqrt(limit / np.maximum(np.abs(residuals), limit))


def robust_sum(residuals: Floats) -> tuple[float, Floats]:
    """Return the sum of the squares, of which wild ones count only linearly, and its gradient."""
    clipped = np.clip(residuals, -_FAR, _FAR)
    return float(clipped @ (2 * residuals - clipped)), 2 * clipped
