"""Each station's 1D models: of xy and yx in its mean Swift frame, and of their mean."""

from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.tensor.algebra import ratio, rotated_errors, rotated_impedance, without_singular
from mtgis.tensor.angles import mean_angles
from mtgis.tensor.layered import LayeredModels, fit_layers
from mtgis.tensor.strike import swift_strike

MODES = ("xy", "yx", "invariant")


class StationModels(NamedTuple):
    """The `models` have a row for each station and each of the `MODES`, the mode counting fastest.

    `azimuth_deg` is that of the mode's electric field: NaN for the invariant, and over a 1D earth.
    """

    azimuth_deg: Floats
    models: LayeredModels


def station_models(
    impedance: Complexes,
    error: Floats,
    periods: Floats,
    station: Integers | None = None,
    count: int = 1,
    error_floor: float = 0.02,
) -> StationModels:
    """Fit Z'xy, -Z'yx and Berdichevsky's (Zxy - Zyx) / 2 of tensors (n, 2, 2) (Schneider 4.2).

    They are of one station, or of `count` indexed ones. `error_floor` is the least relative error.
    """
    station = np.zeros(len(periods), np.intp) if station is None else station
    impedance = without_singular(impedance)
    strike = mean_angles(swift_strike(impedance), 90, station, count)
    frame = np.nan_to_num(strike)[station]
    turned, errors = rotated_impedance(impedance, frame), rotated_errors(error, frame)
    xy, yx = turned[:, 0, 1], -turned[:, 1, 0]
    elements = np.column_stack([xy, yx, (xy + yx) / 2])
    mean_error = np.hypot(error[:, 0, 1], error[:, 1, 0]) / 2
    relative = ratio(
        np.column_stack([errors[:, 0, 1], errors[:, 1, 0], mean_error]), np.abs(elements)
    )
    sounding = (len(MODES) * station[:, None] + np.arange(len(MODES))).ravel()
    models = fit_layers(
        elements.ravel(),
        np.fmax(relative.ravel(), error_floor),
        np.repeat(periods, len(MODES)),
        sounding,
        len(MODES) * count,
    )
    return StationModels((strike[:, None] + np.array([0, 90, np.nan])).ravel(), models)
