"""Groom and Bailey's decomposition of a distorted 2D tensor (Weckmann 2.2.2 and 4.5).

In the strike's frame, Z = T S [[0, a], [-b, 0]], so each column is one real direction times a
complex number. For a trial strike, the least misfit of a column is therefore the lesser eigenvalue
of Σ w Re(c cᴴ). Only the strike is searched for, and no local minimum can be mistaken for the best.
"""

from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.tensor import algebra
from mtgis.tensor.angles import centred, principal_axis, unit_vectors
from mtgis.tensor.uncertainty import fitting_error


class Decomposition(NamedTuple):
    """The fit of each group. Strike + 90° fits as well, with the opposite shear.

    The angles are NaN where a distorted 1D earth fits within the errors, which leaves them open.
    `rms` is 1 for a fit within the errors, and NaN for a group without a usable tensor.
    """

    strike_deg: Floats
    twist_deg: Floats
    shear_deg: Floats
    strike_error_deg: Floats
    rms: Floats
    n_periods: Integers


def groom_bailey(
    impedance: Complexes,
    error: Floats,
    group: Integers | None = None,
    shared: Integers | None = None,
    error_floor: float = 0.02,
    chance: float = 0.01,
) -> Decomposition:
    """Return the weighted least-squares fit to tensors (n, 2, 2).

    A tensor's four elements share one weight, so that the result turns with the frame.

    Parameters
    ----------
    group
        Indexes the tensors that have one twist and shear, such as a station's in a band. By
        default all do.
    shared
        Has an entry for each group. Groups with the same entry are fitted with one strike.
    error_floor
        The least relative error, which also stands in for an unknown one.
    chance
        A strike is given only where chance would improve on a distorted 1D earth this rarely.
    """
    from scipy.special import chdtri

    group = np.zeros(len(impedance), np.intp) if group is None else group
    shared = np.arange(group.max(initial=0) + 1) if shared is None else shared
    usable = ~algebra.is_singular(impedance)
    impedance, group = impedance[usable], group[usable]
    scaled = (
        impedance.reshape(-1, 4) / fitting_error(impedance, error[usable], error_floor)[:, None]
    )
    moments = np.zeros((len(shared), 4, 4))
    np.add.at(moments, group, (scaled[:, :, None] * scaled[:, None, :].conj()).real)
    count = np.bincount(group, minlength=len(shared))

    def summed(values: Floats) -> Floats:
        """Return, for each group, the sum over all that share its strike."""
        sums = np.zeros((shared.max(initial=0) + 1, *values.shape[1:]))
        np.add.at(sums, shared, values)
        return sums[shared]

    strike = np.full(len(shared), 45.0)
    for step, reach in ((1, 45), (0.05, 20), (0.002, 25)):
        trials = strike[:, None] + step * np.arange(-reach, reach + 1)
        best = summed(_columns(moments, trials)[0]).argmin(axis=1)
        strike = algebra.wrapped(np.round(trials[np.arange(len(best)), best], 3), 90)
    misfits, along, across = _columns(moments, strike[:, None] + np.array([-1, 0, 1]))
    misfit, freedom = misfits[:, 1], 4.0 * count - 3 * (count > 0)
    excess = np.maximum(algebra.ratio(summed(misfit), summed(freedom)), 1)
    gain = summed(np.linalg.eigvalsh(moments)[:, :3].sum(axis=1) - misfit)
    found = (gain > excess * chdtri(summed(2 * count.astype(float)), chance)) & (count > 0)
    plus, minus = along[:, 1] - strike, across[:, 1] - strike - 90
    shear = centred(plus - minus, 180) / 2
    curvature = np.maximum(summed(misfits) @ np.array([1, -2, 1]), 1e-12)
    spread = np.minimum(np.sqrt(2 * excess / curvature), 45)
    angles = (strike, centred(plus - shear, 180), shear, spread)
    strike, twist, shear, spread = (np.where(found, angle, np.nan) for angle in angles)
    return Decomposition(
        strike, twist, shear, spread, np.sqrt(algebra.ratio(misfit, freedom)), count
    )


def _columns(moments: Floats, strikes: Floats) -> tuple[Floats, Floats, Floats]:
    """Return χ² at strikes (groups, k), and E's azimuth for B across the strike and along it."""
    fits = []
    for turn in (90, 0):
        magnetic = unit_vectors(strikes + turn)
        pairs = (magnetic[..., :, None] * magnetic[..., None, :]).reshape(*strikes.shape, 4)
        by_pair = moments.reshape(-1, 2, 2, 2, 2).transpose(0, 2, 4, 1, 3).reshape(-1, 4, 4)
        fits.append(principal_axis((pairs @ by_pair).reshape(*strikes.shape, 2, 2)))
    return np.maximum(fits[0][1] + fits[1][1], 0), fits[0][2], fits[1][2]
