"""Each window's spectral matrix in bands of period (Schneider 3.3)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, signal

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.timeseries.mixing import Mixing

#: The bands lie at 10^(n/8) s, so that all decimations, and all stations, share their periods.
BANDS_PER_DECADE = 8
#: A band's period is at least so many samples, and a window holds at least so many of them.
_SHORTEST_PERIOD, _FEWEST_CYCLES = 4, 5
_CHUNK_SAMPLES = 1 << 16
#: So many windows show the shape of the magnetic spectrum.
_SHAPE_WINDOWS = 32


class BandSpectra(NamedTuple):
    """The spectra of one decimation.

    Attributes
    ----------
    numbers
        n of each band's period 10^(n/8) s.
    cycles
        Its periods in a window.
    matrices
        ⟨f fᴴ⟩ of the levelled channels f, shape (bands, windows, channels, channels).
    units
        What each levelled channel is in nT/√Hz or (mV/km)/√Hz, shape (bands, channels).
    estimates
        The number of independent estimates that a band holds in one window.
    overlap
        The factor by which the overlap of windows raises the variance of their mean.
    """

    numbers: Integers
    cycles: Floats
    matrices: Complexes
    units: Floats
    estimates: Floats
    overlap: Floats


def band_periods(numbers: Integers) -> Floats:
    """Return the periods of bands, in seconds."""
    return 10.0 ** (numbers / BANDS_PER_DECADE)


def band_numbers(
    window: int, rate_hz: float, low_hz: float = 1e-30, high_hz: float = 1e30
) -> Integers:
    """Return the bands that a window holds, and whose middles lie between two frequencies."""
    shortest, longest = np.array([_SHORTEST_PERIOD, window / _FEWEST_CYCLES]) / rate_hz
    low, high = BANDS_PER_DECADE * np.log10([max(shortest, 1 / high_hz), min(longest, 1 / low_hz)])
    return np.arange(math.ceil(low), math.floor(high) + 1)


def magnetic_energy(
    fields: Floats,
    starts: Integers,
    window: int,
    rate_hz: float,
    band_s: tuple[float, float],
    mixing: Mixing,
) -> Floats:
    """Return each window's |Bx|² + |By|² between two periods."""
    low, high = np.clip(np.round(window / rate_hz / np.array(band_s[::-1])), 2, window // 4)
    harmonics, views = np.arange(low, high + 1), sliding_window_view(fields, window, axis=1)
    found = _transformed(views.swapaxes(0, 1)[starts], signal.get_window("hann", window), harmonics)
    return np.sum(np.abs(mixing(found, harmonics * rate_hz / window)[:, :2]) ** 2, axis=(1, 2))


def band_spectra(
    fields: Floats, starts: Integers, window: int, rate_hz: float, numbers: Integers, mixing: Mixing
) -> BandSpectra:
    """Return the spectra of windows, each less its trend and under a cosine bell.

    The transform's kernel is exp(-iωt), so the fields go as exp(+iωt). Before harmonics are
    averaged, all channels are divided by the smoothed magnetic spectrum, and E also by √f. Else
    the strong end of a band would pull the estimate away from the band's period.
    """
    names, cycles = mixing.names, window / rate_hz / band_periods(numbers)
    harmonics, shares = _shares(cycles)
    taper = signal.get_window("hann", window)
    views = sliding_window_view(fields, window, axis=1).swapaxes(0, 1)

    def transformed(chosen: Integers) -> Complexes:
        return mixing(_transformed(views[chosen], taper, harmonics), harmonics * rate_hz / window)

    some = starts[:: -(-len(starts) // _SHAPE_WINDOWS)]
    power = (np.abs(transformed(some)[:, :2]) ** 2).sum(axis=1)
    level = np.log(np.maximum(np.median(power, axis=0), 1e-200)) / 2
    shape = np.polynomial.Polynomial.fit(np.log(harmonics), level, 3, w=harmonics**-0.5)
    exponents = np.array([0.5 * name.startswith("e") for name in names])[:, None]

    def size(at: Floats) -> Floats:
        return np.exp(shape(np.log(at))) * at**exponents

    spans = [slice(used[0], used[-1] + 1) for used in map(np.flatnonzero, shares)]
    gains = [
        (np.sqrt(share) / size(harmonics))[:, s] for share, s in zip(shares, spans, strict=True)
    ]
    matrices = np.empty((len(numbers), len(starts), len(names), len(names)), complex)
    count = max(_CHUNK_SAMPLES // window, 1)
    for first in range(0, len(starts), count):
        coefficients = transformed(starts[first : first + count])
        for band, (span, gain) in enumerate(zip(spans, gains, strict=True)):
            part = coefficients[..., span] * gain
            np.matmul(part, part.conj().swapaxes(1, 2), out=matrices[band, first : first + count])
    own = _covariance(shares, taper**2, taper)
    shared = _covariance(shares, taper[: window // 2] * taper[window // 2 :], taper)
    overlapping = np.sum(np.diff(starts) < window) / len(starts)
    units = size(cycles).T * np.sqrt(2 / (rate_hz * np.sum(taper**2)))
    return BandSpectra(
        numbers, cycles, matrices, units, 1 / own, 1 + 2 * overlapping * shared / own
    )


def _shares(cycles: Floats) -> tuple[Floats, Floats]:
    """Return the harmonics, and the share that each has of each band's width in log f."""
    half = 10 ** (0.5 / BANDS_PER_DECADE)
    harmonics = np.arange(round(cycles.min() / half), round(cycles.max() * half) + 1.0)
    low, high = (
        np.clip(harmonics + edge, cycles[:, None] / half, cycles[:, None] * half)
        for edge in (-0.5, 0.5)
    )
    return harmonics, np.log(high / low) / np.log(half**2)


def _transformed(windows: Floats, taper: Floats, harmonics: Floats) -> Complexes:
    """Return the coefficients of windows, which are overwritten.

    Under the bell a constant reaches only the harmonics 0 and 1, which no band uses.
    """
    ramp = np.arange(len(taper)) - (len(taper) - 1) / 2
    slopes = np.einsum("wcs,s->wc", windows, ramp / np.sum(ramp**2))
    used = slice(int(harmonics[0]), int(harmonics[-1]) + 1)
    windows *= taper
    return fft.rfft(windows)[..., used] - slopes[..., None] * fft.rfft(ramp * taper)[used]


def _covariance(shares: Floats, product: Floats, taper: Floats) -> Floats:
    """Return Σ bₖ bₗ |ρ(k - l)|², the covariance of two windows' band means of unit noise.

    The correlation ρ of their harmonics is the transform of the `product` of their tapers.
    """
    correlation = np.abs(fft.rfft(product, len(taper))[:6] / np.sum(taper**2)) ** 2
    kernel = np.append(correlation[:0:-1], correlation)
    return (shares * signal.convolve(shares, kernel[None], "same", "direct")).sum(axis=1)
