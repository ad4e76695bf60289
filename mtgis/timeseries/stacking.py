"""Stack the windows' spectra, and solve for the transfer functions (Schneider 3.3, Weckmann 4.2).

Arrays run over bands, then the predicted channels, then windows.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaincinv

from mtgis.base.arrays import MISSING, Complexes, Floats
from mtgis.tensor.algebra import inverse, product, ratio
from mtgis.timeseries.bands import BandSpectra
from mtgis.timeseries.coherence import explained_share
from mtgis.timeseries.options import ProcessingOptions

PREDICTED = ("hz", "ex", "ey")
#: With fewer independent estimates than this, an error cannot be judged.
_FEWEST_ESTIMATES = 8
#: This share of windows with Gaussian noise keeps its full weight.
_UNTOUCHED = 0.9
#: Weights vanish where the residual power is several times this many times that limit.
_REJECTION = 6.0
#: No window counts for more than one with this many times the median magnetic power.
_LOUDEST = 10.0
_MOST_ITERATIONS = 15


class Stack(NamedTuple):
    """The result of one decimation, by band.

    `responses` to Bx and By and their `errors` have the shape (bands, predicted, 2). The `spectra`
    are stacked with the least of the channels' `weights`, and hold so many `averages`.
    """

    responses: Complexes
    errors: Floats
    spectra: Complexes
    averages: Floats
    weights: Floats


class _Regression:
    """o = z B + noise for each predicted channel o, solved as z = ⟨o Rᴴ⟩ ⟨B Rᴴ⟩⁻¹."""

    def __init__(self, matrices: Complexes, names: Sequence[str]) -> None:
        self.size = len(names)
        self.rows = [row for row, name in enumerate(names) if name in PREDICTED]
        self.reference = slice(-2, None) if "rx" in names else slice(0, 2)
        self.power = matrices.diagonal(axis1=2, axis2=3).real.swapaxes(1, 2).copy()
        self.flat = matrices.reshape(*matrices.shape[:2], -1).view(float)

    def summed(self, weights: Floats) -> Complexes:
        return (weights @ self.flat).view(complex).reshape(*weights.shape[:2], self.size, self.size)

    def solved(self, weights: Floats) -> tuple[Complexes, Complexes]:
        """Return z, and ⟨B Rᴴ⟩⁻¹."""
        sums = self.summed(weights)[..., self.reference]
        inverted = inverse(sums[:, :, :2])
        cross = sums[:, np.arange(len(self.rows)), self.rows, None]
        return product(cross, inverted)[:, :, 0], inverted

    def residuals(self, responses: Complexes) -> Floats:
        """Return each window's ⟨|o - z B|²⟩, which is no less than its rounding."""
        mix = np.zeros((*responses.shape[:2], self.size), complex)
        mix[:, :, :2] = -np.nan_to_num(responses)
        mix[:, np.arange(len(self.rows)), self.rows] = 1
        form = (mix.conj()[..., :, None] * mix[..., None, :]).reshape(*mix.shape[:2], -1)
        power = form.view(float) @ self.flat.swapaxes(1, 2)
        return np.maximum(power, 1e-14 * self.power[:, self.rows] + 1e-200)


@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def stacked(bands: BandSpectra, names: Sequence[str], options: ProcessingOptions) -> Stack:
    """Return the transfer functions of one decimation; NaN where too few windows are left.

    With window weights w, residual powers r and A = Σ w ⟨B Rᴴ⟩, the variance of the real and of
    the imaginary part of z is the diagonal of A⁻ᴴ (Σ w² r ⟨R Rᴴ⟩) A⁻¹ / 2n, where a window holds n
    independent estimates. It is raised for the overlap, for the two fitted values, and for the
    weights' dependence on r.
    """
    regression = _Regression(bands.matrices, names)
    weights = _coherence_weights(bands.matrices, regression.rows, names, options.min_coherence)
    estimates, slopes = bands.estimates[:, None, None], np.zeros(1)
    if options.robust:
        weights, slopes = _robust_weights(regression, weights, estimates)
    responses, inverted = regression.solved(weights)
    scatter = regression.summed(weights**2 * regression.residuals(responses))
    scatter = scatter[..., regression.reference, regression.reference]
    variance = (inverted.conj() * product(scatter, inverted)).sum(axis=2).real
    independent = estimates / bands.overlap[:, None, None]
    count = independent * _effective(weights * regression.power[:, :2].sum(axis=1, keepdims=True))
    stiffness = 1 - np.minimum(_mean(slopes, weights) / estimates, 0.7)
    variance *= count / (count - 2) / (2 * independent * stiffness**2)
    known = (count >= _FEWEST_ESTIMATES) & np.isfinite(variance).all(axis=2, keepdims=True)
    scale = bands.units[:, regression.rows, None] / bands.units[:, None, :2]

    common = weights.min(axis=1, keepdims=True)
    spectra = regression.summed(common)[:, 0] / common.sum(axis=2, keepdims=True)
    return Stack(
        np.where(known, responses * scale, MISSING),
        np.where(known, np.sqrt(variance) * scale, np.nan),
        spectra * bands.units[:, :, None] * bands.units[:, None, :],
        (independent * _effective(common)).ravel(),
        weights,
    )


def combined(stacks: Sequence[Stack]) -> Stack:
    """Return the mean of stacks of other windows, in which each row counts by its variance."""
    if len(stacks) == 1:
        return stacks[0]
    responses, errors, spectra, averages = (
        np.array([each[n] for each in stacks]) for n in range(4)
    )
    weights = np.nan_to_num(ratio(np.ones(1), np.sum(errors**2, axis=-1, keepdims=True)))
    weights, shares = ratio(weights, weights.sum(axis=0)), np.nan_to_num(averages)
    return Stack(
        np.sum(weights * np.nan_to_num(responses), axis=0),
        np.sqrt(np.sum((weights * np.nan_to_num(errors)) ** 2, axis=0)),
        np.einsum("sb,sbij->bij", ratio(shares, shares.sum(axis=0)), np.nan_to_num(spectra)),
        shares.sum(axis=0),
        np.empty(0),
    )


def _effective(weights: Floats) -> Floats:
    """Return the number of windows of equal weight that would give as steady a mean."""
    return weights.sum(axis=2, keepdims=True) / _mean(weights, weights)


def _mean(values: Floats, weights: Floats) -> Floats:
    return ratio((values * weights).sum(axis=2, keepdims=True), weights.sum(axis=2, keepdims=True))


def _coherence_weights(
    matrices: Complexes, rows: list[int], names: Sequence[str], least: float
) -> Floats:
    """Return each window's squared bivariate coherence in the two neighbouring bands.

    A band's own coherence would favour the windows whose noise happens to enlarge the response.
    The threshold is judged on all three bands. A small tipper has a low coherence however well it
    is known, so Hz is spared unless it is alone.
    """
    own = matrices[:, :, :2, :2], matrices[:, :, rows, :2], matrices[:, :, rows, rows].real
    beside: list[NDArray[Any]] = [np.zeros_like(part) for part in own]
    for total, part in zip(beside, own, strict=True):
        total[1:] += part[:-1]
        total[:-1] += part[1:]
    weights = np.nan_to_num(explained_share(*beside))
    if least:
        spared = [names[row] == "hz" and len(rows) > 1 for row in rows]
        weights *= (explained_share(*map(np.add, own, beside)) >= least**2) | spared
    return np.ascontiguousarray(weights.swapaxes(1, 2))


def _robust_weights(
    regression: _Regression, weights: Floats, estimates: Floats
) -> tuple[Floats, Floats]:
    """Return the weights times min(1, 1/u) exp(-(u/6)²), and -d ln w / d ln u.

    u is a window's residual power over the limit for Gaussian noise, which follows from the median.
    The first fit gives no window more than the median power, so that no loud one can capture it.
    """
    loudness = np.nan_to_num(regression.power / np.median(regression.power, axis=2, keepdims=True))
    magnetic = np.maximum(loudness[:, :2], loudness[:, regression.reference]).max(axis=1)[:, None]
    bounded = weights / np.maximum(magnetic / _LOUDEST, 1)
    current = weights / np.maximum(np.maximum(magnetic, loudness[:, regression.rows]), 1)
    limit = gammaincinv(estimates, _UNTOUCHED) / gammaincinv(estimates, 0.5)
    for _ in range(_MOST_ITERATIONS):
        residuals = regression.residuals(regression.solved(current)[0])
        excess = np.minimum(residuals / (limit * _weighted_median(residuals, weights)), 1e3)
        fading = (excess / _REJECTION) ** 2
        previous, current = current, bounded / np.maximum(excess, 1) * np.exp(-fading)
        if np.abs(current - previous).mean(axis=2).max() < 2e-3:
            break
    return current, (excess > 1) + 2 * fading


def _weighted_median(values: Floats, weights: Floats) -> Floats:
    order = np.argsort(values, axis=2)
    total = np.cumsum(np.take_along_axis(weights, order, axis=2), axis=2)
    middle = np.argmax(total >= total[..., -1:] / 2, axis=2, keepdims=True)
    return np.take_along_axis(values, np.take_along_axis(order, middle, axis=2), axis=2)
