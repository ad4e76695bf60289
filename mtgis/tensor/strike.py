"""Strike angles and skews (Schneider 1.3). Strikes are ambiguous by 90°, and given in [0, 90)."""

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.tensor.algebra import ROUNDING, ratio, squared_norm, sums_and_differences, wrapped


def _commutator(a: Complexes, b: Complexes) -> Floats:
    return a.real * b.imag - a.imag * b.real


def _strike(sine: Floats, cosine: Floats, fold: int, least: Floats) -> Floats:
    angle = wrapped(np.degrees(np.arctan2(sine, cosine)) / fold, 90)
    return np.where(np.hypot(sine, cosine) > least, angle, np.nan)


def swift_strike(impedance: Complexes) -> Floats:
    """Return α = ¼ atan2(-2 Re(S2 D1*), |S2|² - |D1|²) in degrees; NaN over a 1D earth.

    This frame has the smallest diagonal. Schneider prints the denominator with a plus.
    """
    _, s2, d1, _ = sums_and_differences(impedance)
    sine, cosine = -2 * (s2 * d1.conj()).real, np.abs(s2) ** 2 - np.abs(d1) ** 2
    return _strike(sine, cosine, 4, ROUNDING**2 * squared_norm(impedance))


def swift_skew(impedance: Complexes) -> Floats:
    """Return |S1| / |D2|."""
    s1, _, _, d2 = sums_and_differences(impedance)
    return ratio(np.abs(s1), np.abs(d2))


def bahr_strike(impedance: Complexes) -> Floats:
    """Return α = ½ atan2([S1,S2] - [D1,D2], [S1,D1] + [S2,D2]) in degrees.

    It rests on a difference between the phases, and is NaN where they are all the same.
    """
    s1, s2, d1, d2 = sums_and_differences(impedance)
    sine = _commutator(s1, s2) - _commutator(d1, d2)
    cosine = _commutator(s1, d1) + _commutator(s2, d2)
    return _strike(sine, cosine, 2, ROUNDING * squared_norm(impedance))


def bahr_skew(impedance: Complexes) -> Floats:
    """Return the phase-sensitive skew η = √|[D1,S2] - [S1,D2]| / |D2|."""
    s1, s2, d1, d2 = sums_and_differences(impedance)
    return ratio(np.sqrt(np.abs(_commutator(d1, s2) - _commutator(s1, d2))), np.abs(d2))
