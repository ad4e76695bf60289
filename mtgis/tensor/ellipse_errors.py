"""Weckmann's error ranges of the resistivity ellipse, by random draws (5.3.2)."""

from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.tensor.angles import centred
from mtgis.tensor.ellipses import resistivity_ellipse

_DRAWS, _SEED = 500, 2002
#: So many tensors' draws fit the processor's cache.
_BLOCK = 24


class EllipseErrors(NamedTuple):
    """The extremes of the azimuth and of the major axis in ohm m.

    The azimuths are counted on from the ellipse's own, so they may pass 0 or 180°.
    """

    azimuth_min_deg: Floats
    azimuth_max_deg: Floats
    rho_max_low: Floats
    rho_max_high: Floats


def ellipse_errors(impedance: Complexes, error: Floats, periods: Floats) -> EllipseErrors:
    """Return the extremes of tensors (n, 2, 2) over 500 draws inside each element's error circle.

    Every tensor gets the same draws, so its result does not depend on the rest of the survey.
    """
    random = np.random.default_rng(_SEED)
    radius, turn = random.random((2, _DRAWS, 2, 2))
    draws = np.sqrt(radius) * np.exp(2j * np.pi * turn)
    draws[0] = 0
    extremes = np.empty((4, len(periods)))
    for start in range(0, len(periods), _BLOCK):
        rows = slice(start, start + _BLOCK)
        drawn = resistivity_ellipse(
            impedance[rows, None] + error[rows, None] * draws, periods[rows, None]
        )
        own = drawn.azimuth_deg[:, :1]
        azimuths = own + centred(drawn.azimuth_deg - own, 180)
        majors = drawn.major + 0 * drawn.major[:, :1]  # NaN if the tensor itself is singular
        extremes[:, rows] = [
            end.reduce(v, axis=1) for v in (azimuths, majors) for end in (np.fmin, np.fmax)
        ]
    return EllipseErrors(*extremes)
