"""Directions of symmetric tensors, and statistics of angles that repeat."""

import numpy as np

from mtgis.base.arrays import Floats, Integers
from mtgis.tensor.algebra import ROUNDING, wrapped


def centred(angle_deg: Floats, cycle: float) -> Floats:
    """Return the angle between minus and plus half the cycle."""
    return (angle_deg + cycle / 2) % cycle - cycle / 2


def unit_vectors(azimuth_deg: Floats) -> Floats:
    """Return (north, east) of the azimuths."""
    angle = np.radians(azimuth_deg)
    return np.stack([np.cos(angle), np.sin(angle)], axis=-1)


def principal_axis(tensor: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the eigenvalues of symmetric 2×2 tensors, the greater first, and its azimuth.

    The azimuth is NaN where the two are equal.
    """
    xx, xy, yy = tensor[..., 0, 0], tensor[..., 0, 1], tensor[..., 1, 1]
    mean, radius = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
    azimuth = wrapped(np.degrees(np.arctan2(2 * xy, xx - yy)) / 2, 180)
    return mean + radius, mean - radius, np.where(radius > ROUNDING * mean, azimuth, np.nan)


def group_means(values: Floats, group: Integers, count: int) -> Floats:
    """Return the mean of each group's known values; NaN for a group without any."""
    known = np.isfinite(values)
    sizes = np.bincount(group[known], minlength=count)
    return np.bincount(group[known], values[known], count) / np.where(sizes, sizes, np.nan)


def mean_angles(angle_deg: Floats, cycle: float, group: Integers, count: int) -> Floats:
    """Return each group's circular mean; NaN where its angles cancel, or none is known."""
    north, east = (
        group_means(part, group, count) for part in unit_vectors(angle_deg * 360 / cycle).T
    )
    mean = wrapped(np.degrees(np.arctan2(east, north)) * cycle / 360, cycle)
    return np.where(np.hypot(north, east) > ROUNDING, mean, np.nan)


def angle_ranges(
    angle_deg: Floats, cycle: float, group: Integers, count: int
) -> tuple[Floats, Floats, Floats]:
    """Return each group's mean angle and its extremes, which may pass 0 or the cycle."""
    mean = mean_angles(angle_deg, cycle, group, count)
    offset = centred(angle_deg - mean[group], cycle)
    low, high = np.full(count, np.nan), np.full(count, np.nan)
    np.fmin.at(low, group, offset)
    np.fmax.at(high, group, offset)
    return mean, mean + low, mean + high
