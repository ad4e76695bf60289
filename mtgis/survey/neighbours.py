"""Each station's nearest others, and the values that they agree on."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from mtgis.base.arrays import Floats, Integers
from mtgis.survey.stations import Survey

_EARTH_RADIUS_M = 6.371e6


def nearest_stations(survey: Survey, count: int) -> tuple[Integers, Floats]:
    """Return the indices of each station's nearest others and their distances in m, (n, count).

    Where there are fewer, or a position is unknown, the index is n and the distance infinite.
    """
    latitude, longitude = np.radians([survey.column("latitude"), survey.column("longitude")])
    level = np.cos(latitude) * np.exp(1j * longitude)
    points = _EARTH_RADIUS_M * np.column_stack([level.real, level.imag, np.sin(latitude)])
    located = np.flatnonzero(np.isfinite(points).all(axis=1))
    indices = np.full((len(survey), count), len(survey))
    distances = np.full(indices.shape, np.inf)
    if len(located):
        apart, found = KDTree(points[located]).query(points[located], count + 1)
        # Of two stations at one place, either may come first.
        others = np.argsort(found == np.arange(len(located))[:, None], 1, kind="stable")[:, :-1]
        indices[located] = np.append(located, len(survey))[np.take_along_axis(found, others, 1)]
        distances[located] = np.take_along_axis(apart, others, 1)
    return indices, distances


def of_neighbours(values: NDArray[Any], indices: Integers) -> NDArray[Any]:
    """Return the neighbours' values along a new second axis, with NaN for a lacking neighbour."""
    return np.concatenate([values, np.nan * values[:1]])[indices]


def median(values: NDArray[Any], axis: Any) -> NDArray[Any]:
    """Return the median of the known values, or NaN. That of complex ones goes by their parts."""
    if np.iscomplexobj(values):
        return median(values.real, axis) + 1j * median(values.imag, axis)
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return np.nanmedian(values, axis)
