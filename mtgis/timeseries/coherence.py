"""Coherences of spectral matrices ⟨f fᴴ⟩ whose first two channels are Bx and By."""

from collections.abc import Sequence

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.tensor.algebra import ratio

_PAIRS = (
    *(("ex", "hy"), ("ey", "hx"), ("ex", "hx"), ("ey", "hy"), ("ex", "ey"), ("hx", "hy")),
    *(("hz", "hx"), ("hz", "hy")),
)


def explained_share(magnetic: Complexes, cross: Complexes, power: Floats) -> Floats:
    """Return the squared bivariate coherence ⟨o Bᴴ⟩ ⟨B Bᴴ⟩⁻¹ ⟨B o*⟩ / ⟨o o*⟩ of channels o.

    The shapes are (..., 2, 2), (..., channels, 2) and (..., channels).
    """
    xx, yy, xy = magnetic[..., 0, :1].real, magnetic[..., 1, 1:].real, magnetic[..., 0, 1:]
    x, y = cross[..., 0], cross[..., 1]
    explained = np.abs(x) ** 2 * yy + np.abs(y) ** 2 * xx - 2 * (x * xy * y.conj()).real
    return np.clip(ratio(explained, (xx * yy - np.abs(xy) ** 2) * power), 0, 1)


def coherences(spectra: Complexes, names: Sequence[str]) -> dict[tuple[str, ...], Floats]:
    """Return the coherences, from 0 to 1 and not squared.

    A pair of channels is the key of their univariate coherence |⟨a b*⟩| / √(⟨a a*⟩ ⟨b b*⟩), and a
    single channel that of its bivariate coherence with Bx and By.
    """
    power = spectra.diagonal(axis1=1, axis2=2).real
    pairs = ratio(np.abs(spectra), np.sqrt(power[:, :, None] * power[:, None, :]))
    bivariate = np.sqrt(explained_share(spectra[:, :2, :2], spectra[:, :, :2], power))
    found: dict[tuple[str, ...], Floats] = {
        (a, b): np.minimum(pairs[:, names.index(a), names.index(b)], 1)
        for a, b in _PAIRS
        if a in names and b in names
    }
    return found | {(name,): bivariate[:, row] for row, name in enumerate(names) if row > 1}
