"""Which values of a transfer function leave the smooth, causal curve through the others.

Any causal response is a sum of relaxations, f(ω) = Σ a iω / (iω + λ), with real amplitudes a. That
ties its real part to its imaginary part, and so the resistivity to the phase. Rho+ demands positive
amplitudes, which holds only in 1D. Here they may have either sign, so a phase may leave its
quadrant, as it does in 3D.
"""

from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Flags, Floats

#: A value is off its curve from so many standard errors on. Chance does that to 1 in 3000.
FURTHEST = 4.0
#: Fewer values than this make no curve.
FEWEST = 5
_RATES_A_DECADE, _MARGIN_DECADES = 3, 2
#: The usual amplitude of a relaxation, as a share of the curve's size at its period.
_AMPLITUDE = 0.5
_SOFT_ROUNDS, _HARD_ROUNDS = 5, 12
#: The median distance of complex noise whose parts each have a spread of 1.
_MEDIAN_DISTANCE = np.sqrt(np.log(4))


class Departures(NamedTuple):
    """For each curve and period, (k, n).

    Attributes
    ----------
    residual
        The value less the curve.
    distance
        From the curve through the other values, in standard errors; 0 where there is no value.
    """

    residual: Complexes
    distance: Floats
    is_off: Flags


def departures(periods: Floats, values: Complexes, errors: Floats, sizes: Floats) -> Departures:
    """Return how far the values of some curves, (k, n), lie from a robust causal fit.

    `sizes` is the smooth magnitude that each curve may reach. Where a curve scatters more than its
    `errors` say, these are scaled up.
    """
    is_known = np.isfinite(values)
    is_known &= is_known.sum(axis=1, keepdims=True) >= FEWEST
    errors = np.where(is_known, errors, 1)
    data = np.asarray(np.where(is_known, values, 0) / errors, complex)
    basis = _relaxations(periods, sizes) / errors[..., None]

    weights = is_known / np.maximum(np.abs(data) * errors / sizes, 1) ** 2
    for _ in range(_SOFT_ROUNDS):  # least absolute values
        residual = _Fit(basis, data, weights).residual
        weights = is_known / np.maximum(np.abs(residual), 1)
    scatter = _scatter(residual, is_known)
    basis, data, residual = basis / scatter[..., None], data / scatter, residual / scatter
    for _ in range(_SOFT_ROUNDS):  # far values lose all their pull
        residual = _Fit(basis, data, is_known / (1 + np.abs(residual / FURTHEST) ** 4)).residual

    is_used = is_known & (np.abs(residual) < FURTHEST)
    for _ in range(_HARD_ROUNDS):
        fit = _Fit(basis, data, is_used.astype(float))
        distance = fit.distances(is_used) * is_known
        # A wrong value pulls the curve away from its neighbours, so only the worst of them goes.
        own = np.pad(distance * is_used, ((0, 0), (2, 2)))
        is_worst = distance >= np.lib.stride_tricks.sliding_window_view(own, 5, axis=1).max(axis=2)
        before, is_used = is_used, is_known & ((distance <= FURTHEST) | (is_used & ~is_worst))
        if (before == is_used).all():
            break
    residual = np.where(is_known, fit.residual * scatter * errors, 0)
    return Departures(residual, distance, distance > FURTHEST)


def _relaxations(periods: Floats, sizes: Floats) -> Complexes:
    """Return (k, n, m) responses whose amplitudes all have a spread of 1."""
    decades = np.log10(periods)
    reach = np.arange(
        decades[0] - _MARGIN_DECADES, decades[-1] + _MARGIN_DECADES, 1 / _RATES_A_DECADE
    )
    position = np.interp(reach, decades, np.arange(len(periods)))
    # Beyond the data, the size grows towards short periods as a half-space's impedance does.
    beyond = 10 ** (0.5 * np.maximum(decades[0] - reach, 0))
    spread = _AMPLITUDE * sizes[:, np.round(position).astype(int)] * beyond
    return spread[:, None, :] / (1 - 1j * periods[:, None] / 10**reach)


def _scatter(residual: Complexes, is_known: Flags) -> Floats:
    """Return each curve's noise in units of its errors, or 1. A smooth misfit is no noise."""
    order = np.argsort(~is_known, axis=1, kind="stable")
    steps = np.abs(np.diff(np.take_along_axis(np.where(is_known, residual, np.nan), order, 1)))
    steps[~is_known.any(axis=1)] = 0
    usual = np.nanmedian(steps, axis=1, keepdims=True) / (np.sqrt(2) * _MEDIAN_DISTANCE)
    return np.maximum(usual / 1.2, 1)  # chance alone moves that median by a fifth


class _Fit:
    def __init__(self, basis: Complexes, data: Complexes, weights: Floats) -> None:
        self._parts = np.concatenate([basis.real, basis.imag], axis=1)
        weighted = (self._parts * np.tile(weights, 2)[..., None]).swapaxes(1, 2)
        self._normal = weighted @ self._parts + np.eye(basis.shape[2])
        target = weighted @ np.hstack([data.real, data.imag])[..., None]
        self.residual = data - (basis @ np.linalg.solve(self._normal, target))[..., 0]

    def distances(self, is_used: Flags) -> Floats:
        """Return each value's distance from a fit without it, where weights are 1 or 0."""
        real, imag = np.split(self._parts, 2, axis=1)
        spread = np.split(self._parts @ np.linalg.inv(self._normal), 2, axis=1)
        sign = np.where(is_used, -1, 1)
        aa, bb = (1 + sign * (x * y).sum(axis=2) for x, y in zip(spread, (real, imag), strict=True))
        ab, a, b = sign * (spread[0] * imag).sum(axis=2), self.residual.real, self.residual.imag
        squares = (bb * a**2 - 2 * ab * a * b + aa * b**2) / np.maximum(aa * bb - ab**2, 1e-12)
        return np.sqrt(np.abs(squares))
