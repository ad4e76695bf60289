"""Directions of the electric field: Schmucker's telluric vectors, and Reitmayr's preferred ones."""

from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.tensor import algebra
from mtgis.tensor.angles import principal_axis, unit_vectors
from mtgis.tensor.strike import swift_strike


class TelluricVectors(NamedTuple):
    """The sizes of the elements in the Swift frame, in (mV/km)/nT.

    The major one's electric field lies along `azimuth_deg`. Each diagonal element goes with the
    off-diagonal one of its row.
    """

    azimuth_deg: Floats
    major: Floats
    minor: Floats
    major_diagonal: Floats
    minor_diagonal: Floats


class PreferredDirections(NamedTuple):
    """E's preferred azimuth, and the B of greatest coherence with E along it and across it."""

    azimuth_deg: Floats
    b_parallel_deg: Floats
    b_across_deg: Floats
    coherence_parallel: Floats
    coherence_across: Floats


def telluric_vectors(impedance: Complexes) -> TelluricVectors:
    """Return |Z'xy| and |Z'yx|, the greater first, and the diagonal."""
    strike = swift_strike(impedance)
    sizes = np.abs(algebra.rotated_impedance(impedance, np.nan_to_num(strike)))
    _, s2, d1, _ = algebra.sums_and_differences(impedance)
    any_frame = np.hypot(np.abs(s2), np.abs(d1)) ** 2 < 1e-6 * algebra.squared_norm(impedance)
    unfit = (np.isnan(strike) & ~any_frame) | algebra.is_singular(impedance)
    sizes = np.where(unfit[..., None, None], np.nan, sizes)
    across = sizes[..., 1, 0] > sizes[..., 0, 1]
    sizes = np.where(across[..., None, None], sizes[..., ::-1, ::-1], sizes)
    major, minor = sizes[..., 0, 1], sizes[..., 1, 0]
    azimuth = np.where(major - minor > algebra.ROUNDING * major, strike + 90 * across, np.nan)
    return TelluricVectors(azimuth, major, minor, sizes[..., 0, 0], sizes[..., 1, 1])


def unpolarised_spectra(impedance: Complexes) -> Complexes:
    """Return ⟨f fᴴ⟩ of f = (Bx, By, Ex, Ey) for a source with ⟨B Bᴴ⟩ = I; NaN for a singular Z."""
    fields = np.concatenate([np.broadcast_to(np.eye(2), impedance.shape), impedance], axis=-2)
    singular = algebra.is_singular(impedance)[..., None, None]
    return np.where(singular, np.nan, fields @ fields.conj().swapaxes(-1, -2))


def preferred_directions(spectra: Complexes) -> PreferredDirections:
    """Return Reitmayr's directions for spectral matrices ⟨f fᴴ⟩ of f = (Bx, By, Ex, Ey).

    Ex and Ey are least coherent in the principal frame of Re⟨E Eᴴ⟩. For each of its components e,
    the b with the greatest |⟨e bᴴ⟩|² / ⟨b bᴴ⟩ is an eigenvector, once B has been whitened.
    """
    magnetic, cross = spectra[..., :2, :2].real, spectra[..., 2:, :2]
    *powers, azimuth = principal_axis(spectra[..., 2:, 2:].real)
    root = np.sqrt(np.maximum(algebra.determinant(magnetic), 0))[..., None, None]
    trace = np.trace(magnetic, axis1=-2, axis2=-1)[..., None, None]
    whitening = algebra.inverse(magnetic + root * np.eye(2)) * np.sqrt(trace + 2 * root)
    directions, coherences = [], []
    for power, turn in zip(powers, (0, 90), strict=True):
        row = algebra.product(
            algebra.product(unit_vectors(azimuth + turn)[..., None, :], cross), whitening
        )
        best, _, angle = principal_axis((row.swapaxes(-1, -2) * row.conj()).real)
        north, east = np.moveaxis(
            (whitening * unit_vectors(angle)[..., None, :]).sum(axis=-1), -1, 0
        )
        directions.append(algebra.wrapped(np.degrees(np.arctan2(east, north)), 180))
        coherences.append(np.sqrt(np.clip(algebra.ratio(best, power), 0, 1)))
    return PreferredDirections(azimuth, directions[0], directions[1], *coherences)
