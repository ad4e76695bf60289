"""Find the peaks that nobody has marked.

One peak spoils a whole window, so a few hundred leave robust weights no clean window to prefer.
"""

from collections.abc import Sequence

import numpy as np

from mtgis.base.arrays import Floats, Integers
from mtgis.timeseries import stretches

#: Samples that share one measure of the usual step, and such blocks in a chunk.
_BLOCK, _BLOCKS = 256, 256
_FEWEST_STEPS = 32
#: A peak stands out by so many standard deviations of a step; an echo of it by the second.
_PEAK, _ECHO = 8.0, 4.0
#: The median of the samples this far to either side passes over a peak of as many samples.
_REACH = 4
_MEDIAN_OF_NORMAL = 0.6745
#: The channels in which a natural impulse in a channel shows too.
_WITNESSES = {"hx": ("ex", "ey"), "hy": ("ex", "ey")}


def find_peaks(fields: Floats, names: Sequence[str]) -> list[Integers]:
    """Return the stretches of each channel that leave its course for up to four samples.

    What shows in both the magnetic and the other field may be a natural impulse, and is kept.
    Samples that are NaN play no part.
    """
    jumps = {name: _jumps(values) for name, values in zip(names, fields, strict=True)}
    peaks = []
    for name, values in zip(names, fields, strict=True):
        places, deviations = jumps[name]
        around = np.arange(-_REACH, _REACH + 1)
        samples = np.clip(places[:, None] + around, 0, len(values) - 1).ravel()
        samples, first = np.unique(samples, return_index=True)
        course = _median(values[np.clip(samples[:, None] + around, 0, len(values) - 1)], _REACH + 1)
        limit = _PEAK * deviations[first // len(around)]
        samples = samples[np.abs(values[samples] - course) > limit]
        others = [other for other in _WITNESSES.get(name, ("hx", "hy")) if other in jumps]
        echoes = np.sort(np.concatenate([jumps[other][0] for other in others or ["hz"]]))
        alone = np.searchsorted(echoes, samples - _REACH) == np.searchsorted(
            echoes, samples + _REACH
        )
        peaks.append(stretches.joined(samples[alone, None] + np.array([0, 1])))
    return peaks


def _jumps(values: Floats) -> tuple[Integers, Floats]:
    """Return the samples before unusual steps, and the standard deviation of the steps there."""
    places, deviations = [], []
    for start in range(0, len(values) - 1, _BLOCK * _BLOCKS):
        steps = np.abs(np.diff(values[start : start + _BLOCK * _BLOCKS + 1]))
        blocks = np.pad(steps, (0, -len(steps) % _BLOCK), "symmetric").reshape(-1, _BLOCK)
        usual = _median(blocks[:, ::2], _FEWEST_STEPS) / _MEDIAN_OF_NORMAL
        # A coarsely rounded channel mostly stands still; its usual step is then its least.
        coarse = blocks[usual == 0]
        usual[usual == 0] = np.where(coarse > 0, coarse, np.inf).min(axis=1)
        found = np.flatnonzero((blocks > _ECHO * usual[:, None]).ravel()[: len(steps)])
        places.append(start + found)
        deviations.append(usual[found // _BLOCK])
    return np.concatenate(places), np.concatenate(deviations)


def _median(rows: Floats, fewest: int) -> Floats:
    """Return the median of each row's known values, or NaN if they are too few."""
    counts = np.count_nonzero(~np.isnan(rows), axis=1)
    middle = np.sort(rows, axis=1)[np.arange(len(rows)), counts // 2]
    return np.where(counts >= fewest, middle, np.nan)
