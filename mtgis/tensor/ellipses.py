"""Tensors as ellipses: Weckmann's resistivity, Schneider's conductivity, and the phase tensor."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mtgis.base.arrays import Complexes, Floats
from mtgis.tensor import algebra
from mtgis.tensor.sounding import apparent_resistivity
from mtgis.tensor.strike import swift_strike

_J = np.array([[0.0, 1.0], [-1.0, 0.0]])


class Ellipse(NamedTuple):
    """The principal values of a real tensor.

    `major` is the value of greater size and lies along `azimuth_deg` (0 to 180; NaN for a
    circle). Either value may be negative. `beta_deg` is the skew angle, from -45 to 45.
    """

    major: Floats
    minor: Floats
    azimuth_deg: Floats
    beta_deg: Floats

    @property
    def mean(self) -> Floats:
        """The geometric mean, with the values' common sign; NaN where their signs differ."""
        area = self.major * self.minor
        return np.sign(self.major) * np.sqrt(np.where(area >= 0, area, np.nan))


def tensor_ellipse(tensor: Floats) -> Ellipse:
    """Return Bibby's decomposition: axes Π2 ± Π1, the major at α - β (Weckmann 5.42-46).

    Π2 is never negative, so the plain formula would hide a negative tensor in a skew of 90°.
    A tensor with a negative trace is therefore decomposed as minus its opposite.
    """
    trace, symmetric, difference, skew = algebra.sums_and_differences(tensor)
    sign = np.where(trace < 0, -1.0, 1.0)
    pi1, pi2 = np.hypot(difference, symmetric) / 2, np.hypot(trace, skew) / 2
    alpha = np.degrees(np.arctan2(sign * symmetric, sign * difference)) / 2
    beta = np.degrees(np.arctan2(sign * skew, sign * trace)) / 2
    azimuth = np.where(pi1 > algebra.ROUNDING * pi2, algebra.wrapped(alpha - beta, 180), np.nan)
    return Ellipse(sign * (pi2 + pi1), sign * (pi2 - pi1), azimuth, beta)


def resistivity_tensor(impedance: Complexes, period: ArrayLike) -> Floats:
    """Return the apparent resistivity tensor of the propagation number analysis, in ohm m.

    With Y = Z⁻¹ in s/m: γ = -ω² (J Y)² and ρ = μ0 ω (Im γ)⁻¹ (Weckmann 5.3). Her equation 5.40
    is printed with the opposite sign, which would make every resistivity negative.
    """
    omega = 2 * np.pi / np.asarray(period, dtype=float)[..., None, None]
    turned = algebra.product(_J, algebra.inverse(impedance * algebra.METRES_PER_SECOND))
    gamma = -(omega**2) * algebra.product(turned, turned)
    # Phases of exactly 0 or 90° leave nothing but rounding in the imaginary part.
    vanishes = algebra.squared_norm(gamma.imag) < 1e-24 * algebra.squared_norm(gamma)
    imaginary = np.where(vanishes[..., None, None], np.nan, gamma.imag)
    return algebra.MU0 * omega * algebra.inverse(imaginary)


def resistivity_ellipse(impedance: Complexes, period: ArrayLike) -> Ellipse:
    """Return the ellipse of `resistivity_tensor`; it is long towards the higher resistivity."""
    return tensor_ellipse(resistivity_tensor(impedance, period))


def phase_tensor(impedance: Complexes) -> Floats:
    """Return Φ = (Re Z)⁻¹ Im Z."""
    return algebra.product(algebra.inverse(impedance.real), impedance.imag)


def phase_tensor_ellipse(impedance: Complexes) -> Ellipse:
    """Return the ellipse of `phase_tensor`. Its axes are the tangents of the principal phases."""
    return tensor_ellipse(phase_tensor(impedance))


def residual_phase_tensor(observed: Floats, modelled: Floats) -> Floats:
    """Return Δ = I - (Φm Φ⁻¹ + Φ⁻¹ Φm) / 2 of two phase tensors (Heise et al. 2008).

    Its principal values are the shares by which the modelled tan φ fall short of the observed.
    """
    inverse = algebra.inverse(observed)
    return np.eye(2) - (algebra.product(modelled, inverse) + algebra.product(inverse, modelled)) / 2


def conductivity_ellipse(impedance: Complexes, period: ArrayLike) -> Ellipse:
    """Return 1/ρa of xy and yx in the Swift frame, in S/m (Schneider 4.3).

    The ellipse is long towards the higher conductivity, and has no skew.
    """
    strike = swift_strike(impedance)
    return ellipse_of_axes(*conductivities_along(impedance, period, strike), strike)


def conductivities_along(
    impedance: Complexes, period: ArrayLike, strike: Floats
) -> tuple[Floats, Floats]:
    """Return 1/ρa of xy and of yx in a turned frame, which is north where the angle is NaN."""
    turned = algebra.rotated_impedance(impedance, np.nan_to_num(strike))
    along, across = (
        algebra.ratio(np.ones(strike.shape), apparent_resistivity(element, period))
        for element in (turned[..., 0, 1], turned[..., 1, 0])
    )
    return along, across


def ellipse_of_axes(along: Floats, across: Floats, strike: Floats) -> Ellipse:
    """Return the ellipse with one positive value along an azimuth, and another across it."""
    major, minor = np.maximum(along, across), np.minimum(along, across)
    azimuth = np.where(along >= across, strike, strike + 90)
    azimuth = np.where(major - minor > algebra.ROUNDING * major, azimuth, np.nan)
    return Ellipse(major, minor, azimuth, np.zeros(strike.shape))
