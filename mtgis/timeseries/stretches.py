"""Stretches of samples, as arrays (n, 2) of the first sample and the one after the last."""

import numpy as np

from mtgis.base.arrays import Flags, Floats, Integers

NONE: Integers = np.empty((0, 2), np.intp)


def stretches_of(flags: Flags) -> Integers:
    """Return the runs of true values."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def joined(*parts: Integers) -> Integers:
    """Return the stretches in order, with those that touch or overlap as one."""
    stretches = np.concatenate([NONE, *parts])
    if not len(stretches):
        return NONE
    starts, ends = stretches[np.argsort(stretches[:, 0])].T
    ends = np.maximum.accumulate(ends)
    apart = starts[1:] > ends[:-1]
    return np.column_stack([starts[np.append(True, apart)], ends[np.append(apart, True)]])


def within(stretches: Integers, first: int, end: int) -> Integers:
    """Return the parts of stretches that lie between two samples."""
    clipped = np.clip(stretches, first, end)
    return clipped[lengths(clipped) > 0]


def lengths(stretches: Integers) -> Integers:
    """Return the number of samples in each."""
    return stretches[:, 1] - stretches[:, 0]


def counting(counts: Integers) -> Integers:
    """Return 0 to count - 1 for each of the counts, in one array."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)


def samples_of(stretches: Integers) -> Integers:
    """Return every sample of the stretches."""
    return np.repeat(stretches[:, 0], lengths(stretches)) + counting(lengths(stretches))


def samples_before(stretches: Integers, places: Integers) -> Floats:
    """Return how many samples of joined stretches lie before each place."""
    totals = np.append(0, np.cumsum(lengths(stretches))).repeat(2)[:-1]
    return np.interp(places, np.append(-1, stretches.ravel()), totals)


def bridge(values: Floats, stretches: Integers) -> None:
    """Replace joined stretches, in place, by a line between the means of their two flanks.

    A flank is half as long as its stretch, so that one sample gets the mean of its neighbours, and
    a long bridge does not carry the noise of a single sample into the long periods.
    """
    if not len(stretches) or lengths(stretches)[0] == len(values):
        return
    starts, ends = stretches.T
    sizes = lengths(stretches)
    left = np.maximum(starts - (sizes + 1) // 2, np.append(0, ends[:-1]))
    right = np.minimum(ends + (sizes + 1) // 2, np.append(starts[1:], len(values)))
    means = []
    for flanks in (np.column_stack([left, starts]), np.column_stack([ends, right])):
        owner = np.repeat(np.arange(len(flanks)), lengths(flanks))
        sums = np.bincount(owner, values[samples_of(flanks)], len(flanks))
        means.append(sums / np.maximum(lengths(flanks), 1))
    before = np.where(left < starts, means[0], means[1])
    after = np.where(ends < right, means[1], means[0])
    origin = (left + starts - 1) / 2
    slope = (after - before) / ((ends + right - 1) / 2 - origin)
    samples = samples_of(stretches)
    lapse = samples - np.repeat(origin, sizes)
    values[samples] = np.repeat(before, sizes) + np.repeat(slope, sizes) * lapse
