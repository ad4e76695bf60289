"""Errors of derived values, to first order.

An element's error is the standard error of its real part and of its imaginary part, and all
these are taken as independent.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtgis.base.arrays import Complexes, Floats
from mtgis.tensor.algebra import ratio, squared_norm

_STEP = 1e-7


def propagated_errors(
    method: Callable[[NDArray[Any]], Mapping[str, Floats]],
    values: NDArray[Any],
    errors: Floats,
    cycles: Mapping[str, float],
) -> dict[str, Floats]:
    """Return the standard error of each result of `method`, by finite differences.

    Parameters
    ----------
    method
        Takes `values` and returns named arrays of shape (n,).
    values, errors
        Real or complex inputs of shape (n, ...), and their standard errors.
    cycles
        The results that are angles, each with the angle after which it repeats. Their errors
        stop at half of that, which means any direction.
    """
    centre = method(values)
    variances = {name: np.zeros(len(values)) for name in centre}
    sizes = np.abs(values).max(axis=tuple(range(1, values.ndim)))
    step = _STEP * np.where(sizes > 0, sizes, 1)
    for element in np.ndindex(values.shape[1:]):
        column = (slice(None), *element)
        for direction in (1, 1j) if np.iscomplexobj(values) else (1,):
            moved = values.copy()
            moved[column] += direction * step
            for name, result in method(moved).items():
                change = result - centre[name]
                if name in cycles:
                    change -= cycles[name] * np.round(change / cycles[name])
                variances[name] += (change / step * errors[column]) ** 2
    return {
        name: np.minimum(np.sqrt(variance), cycles.get(name, np.inf) / 2)
        for name, variance in variances.items()
    }


def _mean_square(values: Floats, axes: tuple[int, ...]) -> Floats:
    return ratio(np.nansum(values**2, axis=axes), np.isfinite(values).sum(axis=axes) * 1.0)


def impedance_relative_error(impedance: NDArray[Any], error: Floats) -> Floats:
    """Return the rms of the known errors over the tensor's size √(Σ|Z|² / 2).

    Over a 1D earth this is δ/|Zxy|. No rotation changes it.
    """
    size = np.nansum(np.abs(impedance) ** 2, axis=(-2, -1)) / 2
    return np.sqrt(ratio(_mean_square(error, (-2, -1)), size))


def tipper_rms_error(error: Floats) -> Floats:
    """Return the rms of the errors of Tx and Ty. No rotation changes it."""
    return np.sqrt(_mean_square(error, (-1,)))


def fitting_error(impedance: Complexes, error: Floats, floor: float) -> Floats:
    """Return one error for a whole tensor: the rms, but at least a share of its size."""
    relative = np.fmax(impedance_relative_error(impedance, error), floor)
    return relative * np.sqrt(squared_norm(impedance) / 2)


def floored_error(impedance: Complexes, error: Floats, floor: float) -> Floats:
    """Return errors of at least a share of √|Zxy Zyx|, or else of the largest known element."""
    xy, yx = np.abs(impedance[:, 0, 1]), np.abs(impedance[:, 1, 0])
    size = np.where(np.isnan(xy * yx), np.fmax(xy, yx), np.sqrt(xy * yx))
    size = np.where(np.isnan(size), np.fmax(*np.abs(impedance[:, [0, 1], [0, 1]]).T), size)
    return np.fmax(error, floor * size[:, None, None])
