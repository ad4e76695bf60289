"""The fields of a strip of current in a thin sheet, from their spectrum G(k)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from mtgis.base.arrays import Complexes, Floats

#: The steps in ln k of the transforms, and in ln u of their table.
_WAVENUMBER_STEP, _DISTANCE_STEP = 0.1, 0.02
#: The integrals over k run along two rays at this angle, on which they decay.
_RAY = np.exp(1j * np.pi / 8)
#: Of Ex, Ey, Hy and Hz, only the last is even in the distance.
_IS_ODD = np.array([True, True, True, False])


class Kernel(NamedTuple):
    """`spectrum` gives G for complex wavenumbers, and `zeta` is iωμ0."""

    spectrum: Callable[[ArrayLike], Complexes]
    zeta: complex

    def over_cells(self, points: Floats, starts: Floats, ends: Floats) -> Complexes:
        """Return Ex, Ey, Hy and Hz at points for 1 A/m along x and y in each cell.

        The shape is (points, 4, cells, 2). The last cell may end at infinity.
        """
        edges, index = np.unique(np.concatenate([starts, ends]), return_inverse=True)
        offsets = points[:, None] - edges[np.isfinite(edges)]
        values = self._table(np.abs(offsets))(np.log(np.abs(offsets)))
        values[:, :, _IS_ODD] *= np.sign(offsets)[..., None, None]
        if np.isinf(edges[-1]):
            limit = np.vstack([self.spectrum(0) / 2, np.zeros((2, 2))])
            values = np.insert(values, len(edges) - 1, limit, axis=1)
        return (values[:, index[: len(starts)]] - values[:, index[len(starts) :]]).swapaxes(1, 2)

    def _table(self, distances: Floats) -> CubicSpline:
        """Return -F, h/ζ and -g/ζ as functions of ln u.

        With Gx the first row of G: π F = ∫ G sin(ku)/k dk, π h = ∫ Gx sin(ku) dk and
        π g = ∫ Gx cos(ku) dk.
        """
        nearest, furthest = distances.min(), distances.max()
        logs = np.arange(np.log(nearest) - 0.1, np.log(furthest) + 0.1, _DISTANCE_STEP)
        lowest = np.log(1e-10 / max(furthest, 1e6))
        rising = _RAY * np.exp(np.arange(lowest, np.log(100 / nearest), _WAVENUMBER_STEP))
        wave = np.exp(1j * np.outer(np.exp(logs), rising))
        above, below = (
            np.tensordot(waves, np.concatenate([g, (k * g[:, 0].T).T[:, None]], axis=1), 1)
            for waves, k in ((wave, rising), (wave.conj(), rising.conj()))
            for g in [self.spectrum(k)]
        )
        sines, cosines = (above - below) / 2j, (above + below) / 2
        parts = -sines[:, :2], sines[:, 2:] / self.zeta, -cosines[:, 2:] / self.zeta
        table = np.concatenate(parts, axis=1) * _WAVENUMBER_STEP / np.pi
        table[:, :2] -= self.spectrum(0) / 8  # the arcs around k = 0
        return CubicSpline(logs, table)
