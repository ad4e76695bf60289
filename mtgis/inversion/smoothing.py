"""The roughness of a model on a grid with one or two level axes, and its inverse."""

from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigh

from mtgis.base.arrays import Floats

#: The weight of the departure from the prior itself, beside that of its differences.
_SMALLNESS = 0.001
#: A padding cell counts as at most so many of the usual ones.
_WIDEST = 4.0


class Smoothing:
    """The sum mᵀ L m of squared differences between neighbours, for models (layers, columns...).

    Each layer counts alike, so that structure may grow coarser with depth as the layers do. Level
    differences count by the cells' widths, and more in layers that are thicker than a cell is
    wide, where they would leave upright streaks.

    L is a sum of products of small matrices. Their eigenvectors give a factor F with
    L⁻¹ = F Fᵀ, and a model F v has the roughness v·v.
    """

    def __init__(
        self,
        thicknesses: Floats,
        widths: Sequence[Floats],
        usual_m: float,
        smallness: float = _SMALLNESS,
    ) -> None:
        self.shape = (len(thicknesses), *map(len, widths))
        layers = np.ones(len(thicknesses))
        firmness = np.clip(thicknesses / usual_m, 1, 2 * _WIDEST) ** 2
        pairs = [(_differences(layers) + smallness * np.diag(layers), firmness)]
        for sizes in widths:
            shares = np.minimum(sizes / usual_m, _WIDEST)
            pairs.append((_differences(shares), shares))
        values, self._vectors = zip(*(eigh(a, np.diag(b)) for a, b in pairs), strict=True)
        self._scales = reduce(np.add.outer, values) ** -0.5

    def model(self, coefficients: Floats) -> Floats:
        """Return F v."""
        scaled = coefficients.reshape(1, *self.shape) * self._scales
        return _along_axes(scaled, [each.T for each in self._vectors]).ravel()

    def whitened(self, derivatives: NDArray[Any]) -> Floats:
        """Return J F, the derivatives by v of those by the model."""
        vectors = [each.astype(derivatives.dtype) for each in self._vectors]
        turned = _along_axes(derivatives.reshape(-1, *self.shape), vectors)
        return (turned * self._scales).reshape(len(derivatives), -1)


def _differences(sizes: Floats) -> Floats:
    steps = np.diff(np.eye(len(sizes)), axis=0)
    return steps.T @ (steps * 2 / (sizes[1:] + sizes[:-1])[:, None])


def _along_axes(values: NDArray[Any], matrices: Sequence[NDArray[Any]]) -> NDArray[Any]:
    """Multiply each axis but the first by its matrix."""
    shape = values.shape
    for axis, matrix in enumerate(matrices[:-1], 1):
        values = matrix.T @ values.reshape(int(np.prod(shape[:axis])), shape[axis], -1)
    return (values.reshape(-1, shape[-1]) @ matrices[-1]).reshape(shape)
