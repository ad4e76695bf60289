"""Decimation, and where the windows lie at each (Schneider 3.2)."""

import numpy as np
from scipy import signal

from mtgis.base.arrays import Floats, Integers
from mtgis.timeseries import stretches
from mtgis.timeseries.fields import PART, Faults
from mtgis.timeseries.series import Rows

FEWEST_WINDOWS = 3
#: A window with a greater share of bridged samples is not used.
_MOST_BRIDGED = 0.02
#: Flat up to 0.145 of the old rate, which the bands reach, and 100 dB down where their aliases lie.
_LOW_PASS = signal.firwin(35, 0.5, window=("kaiser", signal.kaiser_beta(105)))


def samples_needed(window: int) -> int:
    """Return the length of the fewest windows."""
    return (FEWEST_WINDOWS + 1) * window // 2


def halved(fields: Floats) -> Floats:
    """Return every second sample of the rows, low-passed without a delay."""
    return signal.resample_poly(fields, 1, 2, axis=1, window=_LOW_PASS, padtype="edge")


def halved_rows(rows: Rows) -> Rows:
    """Return the same of a scratch file, a part at a time."""
    half, margin = Rows(rows.channels), 2 * len(_LOW_PASS)
    for start in range(0, len(rows), PART):
        first = max(start - margin, 0)
        fields = halved(np.ascontiguousarray(rows.read(first, start + PART + margin)))
        half.append(fields[:, (start - first) // 2 :][:, : PART // 2])
    return half


def window_starts(faults: Faults, samples: int, decimation: int, window: int) -> Integers:
    """Return the first sample of each window, in the decimated series.

    Windows overlap by half. A peak or gap that is shorter than the decimated step lies bridged
    within them. After any other mark, the next window starts at its end.
    """
    short = stretches.joined(faults.peaks, faults.gaps)
    # From its first sample to its last, a stretch lasts one step less than it has samples.
    bridged = stretches.lengths(short) <= decimation
    barriers = stretches.joined(faults.disturbances, short[~bridged])
    first, end = -(
        -np.concatenate([[0], barriers.ravel(), [samples]]).reshape(-1, 2).T // decimation
    )
    counts = np.maximum((end - first - window) // (window // 2) + 1, 0)
    starts = np.repeat(first, counts) + stretches.counting(counts) * (window // 2)
    replaced = stretches.joined(short[bridged], *faults.found.values())
    before, after = (
        stretches.samples_before(replaced, decimation * at) for at in (starts, starts + window)
    )
    return starts[after - before <= _MOST_BRIDGED * window * decimation]
