"""Apparent resistivity, phase and depth of single impedance elements."""

import numpy as np
from numpy.typing import ArrayLike

from mtgis.base.arrays import Complexes, Floats
from mtgis.tensor.algebra import METRES_PER_SECOND, MU0, determinant, ratio


def apparent_resistivity(element: Complexes, period: ArrayLike) -> Floats:
    """Return ρa = 0.2 T |Z|² in ohm m, for Z in (mV/km)/nT and T in s."""
    return 0.2 * np.asarray(period) * np.abs(element) ** 2


def phase(element: Complexes) -> Floats:
    """Return the phase in degrees, from -180 to 180; NaN for an element that is 0."""
    return np.where(element == 0, np.nan, np.angle(element, deg=True))


def phase_error(element: Complexes, error: Floats) -> Floats:
    """Return the phase's standard error δ/|Z| in degrees, at most 180."""
    return np.minimum(np.degrees(ratio(error, np.abs(element))), 180)


def bostick_depth(resistivity: Floats, period: ArrayLike) -> Floats:
    """Return √(ρ / (ω μ0)) in m; NaN where the resistivity is not positive."""
    positive = np.where(resistivity > 0, resistivity, np.nan)
    return np.sqrt(positive * np.asarray(period) / (2 * np.pi * MU0))


def bostick_resistivity(element: Complexes, period: ArrayLike) -> Floats:
    """Return ρa (90°/φ - 1) in ohm m for Zxy or -Zyx; NaN where the phase is outside 0 to 90°."""
    angle = np.where((element.real > 0) & (element.imag > 0), np.angle(element, deg=True), np.nan)
    return apparent_resistivity(element, period) * (90 / angle - 1)


def determinant_impedance(impedance: Complexes) -> Complexes:
    """Return √det Z, on the branch that has the phase 45° over a half-space."""
    return np.sqrt(-1j * determinant(impedance)) * np.sqrt(1j)


def rho_star(element: Complexes, period: ArrayLike) -> tuple[Floats, Floats]:
    """Return Schmucker's ρ* in ohm m and z* in m (Schneider 1.2) for Zxy or -Zyx.

    z* = Im Z / ω. ρ* = 2 ρa cos²φ above 45°, and ρa / (2 sin²φ) below. Both are NaN where the
    phase is outside 0 to 90°.
    """
    inside = (element.real > 0) & (element.imag > 0)
    real, imag = np.where(inside, element.real, np.nan), np.where(inside, element.imag, np.nan)
    period = np.asarray(period)
    squared = np.where(imag > real, 2 * real**2, (real**2 + imag**2) ** 2 / (2 * imag**2))
    return 0.2 * period * squared, imag * METRES_PER_SECOND * period / (2 * np.pi)


def rho_star_relative_error(element: Complexes, error: Floats) -> Floats:
    """Return the first-order relative error of ρ*, and so of σ*, for phases inside 0 to 90°."""
    real, imag = element.real, element.imag
    squared = real**2 + imag**2
    below = np.hypot(4 * real / squared, 4 * imag / squared - 2 / imag)
    return error * np.where(imag > real, 2 / real, below)


def unfolded_phase(element: Complexes) -> Floats:
    """Return the phase of Zxy or -Zyx from -135 to 225°, so that none over 90° is folded back."""
    return (phase(element) + 135) % 360 - 135
