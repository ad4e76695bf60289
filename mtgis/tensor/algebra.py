"""Turning, inverting and combining 2×2 tensors."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mtgis.base.arrays import Complexes, Floats

MU0 = 4e-7 * np.pi
#: One (mV/km)/nT in m/s.
METRES_PER_SECOND = 1000.0
#: A direction counts as undefined where the asymmetry that fixes it is relatively smaller than
#: this. Files keep five to seven digits, so anything less is their rounding.
ROUNDING = 2e-5


def rotation_matrix(angle_deg: ArrayLike) -> Floats:
    """Return R = [[cos, sin], [-sin, cos]], which turns the axes clockwise."""
    angle = np.radians(angle_deg)
    cos, sin = np.cos(angle), np.sin(angle)
    return np.stack([np.stack([cos, sin], -1), np.stack([-sin, cos], -1)], -2)


def rotated_impedance(impedance: Complexes, angle_deg: ArrayLike) -> Complexes:
    """Return Z' = R Z Rᵀ, the tensor in axes turned clockwise by the angle."""
    turn = rotation_matrix(angle_deg)
    return product(product(turn, impedance), turn.swapaxes(-1, -2))


def rotated_errors(error: Floats, angle_deg: ArrayLike) -> Floats:
    """Return the errors of `rotated_impedance`, for independent elements."""
    squares = rotation_matrix(angle_deg) ** 2
    return np.sqrt(product(product(squares, error**2), squares.swapaxes(-1, -2)))


def rotated_tipper(tipper: Complexes, angle_deg: ArrayLike) -> Complexes:
    """Return T' = T Rᵀ, the tipper ``(..., 2)`` in axes turned clockwise by the angle."""
    return (rotation_matrix(angle_deg) * tipper[..., None, :]).sum(axis=-1)


def product(a: NDArray[Any], b: NDArray[Any]) -> NDArray[Any]:
    """Return the matrix product; on stacks of 2×2 this is several times as fast as ``@``."""
    return a[..., :, :1] * b[..., :1, :] + a[..., :, 1:] * b[..., 1:, :]


def determinant(a: NDArray[Any]) -> NDArray[Any]:
    """Return the determinant."""
    return a[..., 0, 0] * a[..., 1, 1] - a[..., 0, 1] * a[..., 1, 0]


def squared_norm(a: NDArray[Any]) -> Floats:
    """Return the sum of the elements' squared sizes, which no rotation changes."""
    return (np.abs(a) ** 2).sum(axis=(-2, -1))


@np.errstate(invalid="ignore")
def inverse(a: NDArray[Any]) -> NDArray[Any]:
    """Return the inverse, or NaN where the tensor is singular."""
    det = determinant(a)
    det = np.where(np.abs(det) > 1e-12 * squared_norm(a), det, np.nan)
    adjugate = a[..., ::-1, ::-1].swapaxes(-1, -2) * np.array([[1, -1], [-1, 1]])
    return adjugate / det[..., None, None]


def is_singular(a: NDArray[Any]) -> NDArray[np.bool_]:
    """Return where the tensor has no inverse, as one with a missing element has none."""
    return ~np.isfinite(inverse(a)[..., 0, 0])


def without_singular(a: NDArray[Any]) -> NDArray[Any]:
    """Return the tensors, with NaN in place of each singular one."""
    return np.where(is_singular(a)[..., None, None], np.nan, a)


def sums_and_differences(z: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    """Return S1 = Zxx + Zyy, S2 = Zxy + Zyx, D1 = Zxx - Zyy and D2 = Zxy - Zyx."""
    xx, xy, yx, yy = z[..., 0, 0], z[..., 0, 1], z[..., 1, 0], z[..., 1, 1]
    return xx + yy, xy + yx, xx - yy, xy - yx


def ratio(numerator: Floats, denominator: Floats) -> Floats:
    """Return the quotient, or NaN where the denominator is 0."""
    return numerator / np.where(denominator == 0, np.nan, denominator)


def wrapped(angle_deg: Floats, cycle: float) -> Floats:
    """Return the angle in [0, cycle). One that falls short of the cycle by rounding gives 0."""
    angle = np.mod(angle_deg, cycle)
    return np.where(cycle - angle < 1e-9, 0.0, angle)
