"""A tensor's pairs of electric and magnetic polarisations: Eggers' and LaTorraca's (Weckmann 5)."""

from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.tensor import algebra
from mtgis.tensor.angles import centred, principal_axis


class States(NamedTuple):
    """Arrays ``(..., 2)`` for the two modes, the stronger first.

    `amplitude` is |E| for |B| = 1, in (mV/km)/nT. An azimuth is that of the polarisation's major
    axis, and an ellipticity is minor over major axis, positive where the field turns clockwise.
    All are NaN for a singular tensor; the polarisations also where the two modes are alike.
    """

    amplitude: Floats
    e_azimuth_deg: Floats
    e_ellipticity: Floats
    h_azimuth_deg: Floats
    h_ellipticity: Floats

    @property
    def skew_deg(self) -> Floats:
        """LaTorraca's skew 90° - γH + γE of the first mode (5.54), from -90 to 90."""
        return centred(90 - self.h_azimuth_deg[..., 0] + self.e_azimuth_deg[..., 0], 180)


def polarisation(field: Complexes) -> tuple[Floats, Floats]:
    """Return the azimuth (5.53) and the ellipticity of complex vectors ``(..., 2)``."""
    products = field[..., :, None] * field[..., None, :].conj()
    major, _, azimuth = principal_axis(products.real)
    return azimuth, algebra.ratio(products[..., 0, 1].imag, major)


def eggers_states(impedance: Complexes) -> States:
    """Return the states in which E is perpendicular to B: Z H = λ J H.

    λ = D2/2 ± √(D2²/4 - det Z). The H of equation 5.8 vanishes for a 2D tensor in its strike, so
    the longer of the two rows' solutions is taken. That equation's E belongs to the other λ.
    """
    half = algebra.sums_and_differences(impedance)[3] / 2
    root = np.sqrt(half**2 - algebra.determinant(impedance))
    root = np.where((half * root.conj()).real < 0, -root, root)
    values = half[..., None] + root[..., None] * np.array([1, -1])
    (xx, xy), (yx, yy) = np.moveaxis(impedance[..., None], (-3, -2), (0, 1))
    first = np.stack(np.broadcast_arrays(values - xy, xx), axis=-1)
    second = np.stack(np.broadcast_arrays(-yy, values + yx), axis=-1)
    sizes = [np.linalg.norm(vector, axis=-1, keepdims=True) for vector in (first, second)]
    magnetic = np.where(sizes[0] >= sizes[1], first, second)
    vanishes = np.maximum(*sizes) < algebra.ROUNDING * np.abs(values[..., :1, None])
    return _states(impedance, np.abs(values), np.where(vanishes, np.nan, magnetic))


def latorraca_states(impedance: Complexes) -> States:
    """Return the singular value decomposition: the states of the greatest and the least |E|/|B|."""
    known = np.isfinite(impedance).all(axis=(-2, -1), keepdims=True)
    _, values, adjoint = np.linalg.svd(np.where(known, impedance, 0))
    alike = values[..., :1] - values[..., 1:] < algebra.ROUNDING * values[..., :1]
    return _states(impedance, values, np.where(alike[..., None], np.nan, adjoint.conj()))


def _states(impedance: Complexes, amplitude: Floats, magnetic: Complexes) -> States:
    """`magnetic` has a row for each mode."""
    electric = algebra.product(magnetic, impedance.swapaxes(-1, -2))
    singular = algebra.is_singular(impedance)[..., None]
    parts = (amplitude, *polarisation(electric), *polarisation(magnetic))
    return States(*(np.where(singular, np.nan, part) for part in parts))
