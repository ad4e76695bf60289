"""Hauck's distortion of a layered earth: E and B turned by angles of their own."""

from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import MISSING, Complexes, Floats, Integers
from mtgis.tensor import algebra
from mtgis.tensor.angles import group_means

_ITERATIONS = 300


class Distortion(NamedTuple):
    """Each station's medians of A0 = S1/D2, B0 = S2/D2 and C0 = D1/D2.

    They are real if the model holds. `scatter` is the periods' mean distance from them.
    """

    a0: Complexes
    b0: Complexes
    c0: Complexes
    scatter: Floats

    @property
    def twist_deg(self) -> Floats:
        """e - b = atan A0."""
        return np.degrees(np.arctan(self.a0.real))

    @property
    def e_deg(self) -> Floats:
        """The turn of E, by e + b = -atan(C0/B0). It is NaN where both of these vanish."""
        b0, c0 = self.b0.real, self.c0.real
        both = -np.degrees(np.arctan2(np.where(b0 < 0, -c0, c0), np.abs(b0)))
        return np.where(np.hypot(b0, c0) > algebra.ROUNDING, (both + self.twist_deg) / 2, np.nan)

    @property
    def b_deg(self) -> Floats:
        """The turn of B. The paper's equation 12 prints it with the wrong sign."""
        return self.e_deg - self.twist_deg


def hauck_ratios(impedance: Complexes) -> Complexes:
    """Return A0, B0 and C0 of each tensor, (n, 3). A singular tensor has none."""
    s1, s2, d1, d2 = algebra.sums_and_differences(impedance)
    usable = ~algebra.is_singular(impedance)
    usable &= np.abs(d2) ** 2 > 1e-12 * algebra.squared_norm(impedance)
    values = np.full((len(impedance), 3), MISSING)
    values[usable] = np.column_stack([s1, s2, d1])[usable] / d2[usable, None]
    return values


def hauck_distortion(
    impedance: Complexes, station: Integers | None = None, count: int = 1
) -> Distortion:
    """Return the distortion of tensors (n, 2, 2), of one station or of `count` indexed ones.

    The average is the geometric median (10). B0 and C0 turn into each other with the frame, so
    they share one median: with one each, the axes would depend on the frame.
    """
    station = np.zeros(len(impedance), np.intp) if station is None else station
    values = hauck_ratios(impedance)
    usable = np.isfinite(values).all(axis=1)
    values, station = values[usable], station[usable]
    parts = (_medians(part, station, count) for part in (values[:, :1], values[:, 1:]))
    medians = np.hstack(list(parts))
    scatter = group_means(np.linalg.norm(values - medians[station], axis=1), station, count)
    return Distortion(medians[:, 0], medians[:, 1], medians[:, 2], scatter)


def undistorted_impedance(
    impedance: Complexes, error: Floats, distortion: Distortion, station: Integers | None = None
) -> tuple[Complexes, Floats]:
    """Return the 1D impedance of equation 13, which still holds the static shift, and its error.

    It is the mean of Z'xy / (B + 1) and Z'yx / (B - 1), with Z' = R(e) Z R(b)ᵀ.
    """
    twist = distortion.twist_deg
    e = np.where(np.isnan(distortion.e_deg), twist, distortion.e_deg)  # then any pair will do
    b = e - twist
    both = np.radians(e + b)
    split = distortion.b0.real * np.cos(both) - distortion.c0.real * np.sin(both)
    split *= np.cos(np.radians(twist))
    left, right = algebra.rotation_matrix(e), algebra.rotation_matrix(b)
    shares = sum(
        left[:, row, :, None] * right[:, 1 - row, None, :] / 2 / divisor[:, None, None]
        for row, sign in ((0, 1), (1, -1))
        for divisor in [np.where(np.abs(split + sign) > 1e-3, split + sign, np.nan)]
    )
    own = np.asarray(shares)[np.zeros(len(impedance), np.intp) if station is None else station]
    return (own * impedance).sum(axis=(1, 2)), np.sqrt(algebra.squared_norm(own * error))


def _medians(points: Complexes, group: Integers, count: int) -> Complexes:
    """Return each group's point of least summed distance, by Weiszfeld's iteration."""
    parts, weight = np.ascontiguousarray(points).view(float), np.ones(len(points))
    medians = np.zeros((count, parts.shape[1]))
    for _ in range(_ITERATIONS):
        total = np.bincount(group, weight, count)
        sums = np.column_stack([np.bincount(group, weight * part, count) for part in parts.T])
        before, medians = medians, sums / np.where(total, total, np.nan)[:, None]
        if not np.any(np.abs(medians - before) > 1e-8):
            break
        weight = 1 / np.maximum(np.linalg.norm(parts - medians[group], axis=1), 1e-12)
    return medians.view(complex)
