"""Induction arrows (Weckmann 2.1)."""

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.tensor.algebra import wrapped

#: No earth gives a longer arrow. Coasts and strong conductors reach a little over 2.
LONGEST_ARROW = 3.0


def induction_arrow(part: Floats, parkinson: bool = False) -> tuple[Floats, Floats]:
    """Return the magnitude and azimuth of the real or the imaginary part of (Tx, Ty).

    Wiese's arrow is (north, east) = (Tx, Ty), and its real part points away from conductors.
    Parkinson's is its reverse. An arrow of length 0 has the azimuth NaN.
    """
    north, east = np.moveaxis(-part if parkinson else part, -1, 0)
    magnitude = np.hypot(north, east)
    azimuth = wrapped(np.degrees(np.arctan2(east, north)), 360)
    return magnitude, np.where(magnitude > 0, azimuth, np.nan)


def longer_arrow(tipper: Complexes) -> Floats:
    """Return the greater length of the real and the imaginary arrow; a missing element counts 0."""
    known = np.where(np.isnan(tipper), 0, tipper)
    x, y = known[..., 0], known[..., 1]
    return np.maximum(np.hypot(x.real, y.real), np.hypot(x.imag, y.imag))
