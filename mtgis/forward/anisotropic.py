"""Layers with horizontal anisotropy, each at its own azimuth (after Schmucker)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.linalg import inv
from numpy.typing import ArrayLike

from mtgis.base.arrays import Complexes
from mtgis.errors import UsageError
from mtgis.tensor.algebra import METRES_PER_SECOND, MU0, rotation_matrix

#: Gives (Hy, -Hx) from (Hx, Hy).
QUARTER_TURN = np.array([[0, 1], [-1, 0]])


@dataclass(frozen=True)
class AnisotropicLayer:
    """A layer below `top_m`, with its `resistivity` in ohm m along `azimuth_deg`.

    `resistivity_across` is by default the same, and `resistivity_vertical` that across.
    """

    top_m: float
    resistivity: float
    resistivity_across: float | None = None
    azimuth_deg: float = 0.0
    resistivity_vertical: float | None = None

    def __post_init__(self) -> None:
        if not all(0 < value < math.inf for value in self.principal_values):
            raise UsageError("a layer's resistivities must be positive numbers")
        if not math.isfinite(self.top_m + self.azimuth_deg):
            raise UsageError("a layer's top and azimuth must be numbers")

    @property
    def principal_values(self) -> tuple[float, float, float]:
        """The resistivities along the azimuth, across it, and downward."""
        across = self.resistivity if self.resistivity_across is None else self.resistivity_across
        vertical = across if self.resistivity_vertical is None else self.resistivity_vertical
        return self.resistivity, across, vertical


def anisotropic_impedance(
    layers: Sequence[AnisotropicLayer], periods: ArrayLike, conductance_s: float = 0.0
) -> Complexes:
    """Return Z in (mV/km)/nT, (periods, 2, 2), under a uniform sheet of this conductance.

    Z = (Y + τ I)⁻¹ [[0, 1], [-1, 0]], with the layers' admittance Y. The first layer begins at
    0 m, and the last has no end.
    """
    periods = np.atleast_1d(np.asarray(periods, float))
    if not (np.all((periods > 0) & np.isfinite(periods)) and 0 <= conductance_s < math.inf):
        raise UsageError("the periods must be positive, and the conductance not negative")
    below = admittance(layers, 0, 2j * np.pi * MU0 / periods)
    return inv(below + conductance_s * np.eye(2)) @ QUARTER_TURN / (MU0 * METRES_PER_SECOND)


def admittance(
    layers: Sequence[AnisotropicLayer], wavenumber: ArrayLike, zeta: ArrayLike, x_deg: float = 0.0
) -> Complexes:
    """Return Y in S at the top of the layers, (..., 2, 2), where (Hy, -Hx) = Y E.

    The fields vary as exp(i k y), `zeta` is iωμ0, and the x axis has the azimuth `x_deg`. The
    recursion holds only decaying exponentials, so it needs no special case and cannot overflow.
    """
    tops = [layer.top_m for layer in layers]
    if not tops or tops[0] != 0 or any(a >= b for a, b in pairwise(tops)):
        raise UsageError("the first layer's top must be 0, and each further one deeper")
    square, zetas = np.broadcast_arrays(np.asarray(wavenumber, complex) ** 2, zeta)
    unit = np.eye(2)
    result = _propagation(layers[-1], square, zetas, x_deg)[0]
    for layer, thickness in zip(layers[-2::-1], np.diff(tops)[::-1], strict=True):
        own, root = _propagation(layer, square, zetas, x_deg)
        decay = _exponential(-thickness * root)
        echo = decay @ inv(own + result) @ (own - result) @ decay
        result = own @ (unit - echo) @ inv(unit + echo)
    return result


def _propagation(
    layer: AnisotropicLayer, square: Complexes, zeta: Complexes, x_deg: float
) -> tuple[Complexes, Complexes]:
    """Return the layer's own admittance P⁻¹ W, and W = √(PQ).

    In the layer dE/dz = -P V and dV/dz = -Q E, with V = (Hy, -Hx).
    """
    along, across, vertical = layer.principal_values
    turn = rotation_matrix(layer.azimuth_deg - x_deg)
    sigma = turn.T @ np.diag([1 / along, 1 / across]) @ turn
    diagonal = np.stack([zeta, zeta + vertical * square], axis=-1)[..., None]
    coupling = diagonal * (sigma + (square / zeta)[..., None, None] * np.diag([1, 0]))
    # Two roots, as at k = 0 the square of their product lies on the branch cut.
    determinant = np.sqrt(square + zeta / (along * across * sigma[1, 1])) * np.sqrt(
        (vertical * square + zeta) * sigma[1, 1]
    )
    trace = np.sqrt(np.trace(coupling, axis1=-2, axis2=-1) + 2 * determinant)
    root = (coupling + determinant[..., None, None] * np.eye(2)) / trace[..., None, None]
    return root / diagonal, root


def _exponential(matrix: Complexes) -> Complexes:
    """Return exp(A) where both eigenvalues of A have a negative real part, and may coincide."""
    xx, xy, yx, yy = (matrix[..., i : i + 1, j : j + 1] for i in (0, 1) for j in (0, 1))
    gap = np.sqrt((xx - yy) ** 2 + 4 * xy * yx)
    slowest = (xx + yy + gap) / 2
    share = np.divide(-np.expm1(-gap), gap, out=np.ones_like(gap), where=gap != 0)
    return np.exp(slowest) * (np.eye(2) + share * (matrix - slowest * np.eye(2)))
