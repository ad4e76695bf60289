"""The fields made ready for the transform: checked, joined with the remote, and bridged.

A recording is taken a part at a time, with a margin on both sides, and goes into a scratch file.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Floats, Integers
from mtgis.errors import DataError, UsageError, counted, notify, warn
from mtgis.timeseries import stretches
from mtgis.timeseries.marks import Mark
from mtgis.timeseries.peaks import find_peaks
from mtgis.timeseries.recording import Recording
from mtgis.timeseries.remote import REMOTE
from mtgis.timeseries.series import Rows

#: A channel that holds one value for so many samples is dead there.
_DEAD_SAMPLES = 256
PART, _MARGIN = 1 << 19, 1 << 15


class Faults(NamedTuple):
    """The stretches that are not used as they were recorded.

    Each is an array (n, 2) of the first sample and the one after the last. `gaps` holds what any
    channel or the remote lacks, and `found` the unmarked peaks by channel.
    """

    disturbances: Integers
    peaks: Integers
    gaps: Integers
    found: dict[str, Integers]


class _Channel:
    """Reads a channel with gaps where it stands still, and keeps what is wrong with it."""

    def __init__(self, recording: Recording, name: str) -> None:
        self.recording, self.name = recording, name
        self.low, self.high, self.lives = np.inf, -np.inf, False
        self.still = self.gaps = self.peaks = stretches.NONE

    def read(self, first: int, end: int) -> Floats:
        values = self.recording.channels[self.name][first:end]
        values = np.where(np.abs(values) < 1e30, values, np.nan)
        self.low = np.fmin.reduce(values, initial=self.low)
        self.high = np.fmax.reduce(values, initial=self.high)
        still = stretches.stretches_of(values[1:] == values[:-1]) + np.array([0, 1])
        still = still[stretches.lengths(still) >= _DEAD_SAMPLES]
        values[stretches.samples_of(still)] = np.nan
        self.still = stretches.joined(self.still, still + first)
        self.lives |= not np.isnan(values).all()
        return values

    def judge(self) -> None:
        """Refuse a channel that always stands still, and warn of one that does at times."""
        recording, label, still = self.recording, self.recording.label(self.name), self.still
        if not (self.low < self.high and self.lives):
            state = "has no value" if self.low > self.high else f"is always {self.low:g}"
            state = "changes only in rare steps" if self.low < self.high else state
            skipped = {"hz": "it", "ex": "ex and ey", "ey": "ex and ey"}.get(self.name)
            remedy = f"; to go on without, call {skipped} 'skip' in --columns" if skipped else ""
            if remedy and recording.files and not recording.columns:
                remedy = "; to go on without, name the other channels in --columns"
            raise DataError(f"{label} is dead: it {state}{remedy}", recording.source)
        if len(still):
            others = f" and in {counted(len(still) - 1, 'more place')}" * (len(still) > 1)
            place = recording.stretch(still[0, 0], still[0, 1] - 1) + others
            warn(f"{recording.source}: {label} is dead in {place}; that is left out")


def channel_names(recording: Recording, has_remote: bool) -> list[str]:
    """Return the names of the rows, or refuse a recording that lacks a channel."""
    recording.need_horizontal()
    names = [*recording.channels, *(REMOTE if has_remote else ())]
    if ("ex" in names) != ("ey" in names) or not {"ex", "hz"} & set(names):
        raise DataError("beside hx and hy it needs both ex and ey, or hz", recording.source)
    return names


def prepare_fields(
    recording: Recording,
    remote: Recording | None,
    marks: Sequence[Mark],
    despike: bool,
    rows: Rows,
    done: Callable[[int], None],
) -> Faults:
    """Add the channels to the `rows` without a gap, and return what has been replaced.

    The `remote` is aligned already. `done` is told the number of samples after each part.
    """
    names, count = channel_names(recording, remote is not None), len(recording)
    channels = [_Channel(recording, name) for name in recording.channels]
    channels += [_Channel(remote, name) for name in REMOTE.values()] if remote is not None else []
    if faulty := [mark for mark in marks if not 0 <= mark.first <= mark.last < count]:
        raise UsageError(f"{faulty[0]} is not within the samples 0 to {count - 1}")
    table = np.array(marks, dtype=np.intp).reshape(-1, 3) + np.array([0, 1, 0])
    disturbances, peaks = (stretches.joined(table[table[:, 2] == kind, :2]) for kind in (0, 1))
    marked, last, is_copy = stretches.joined(disturbances, peaks), np.zeros((len(names), 1)), True
    for start in range(0, count, PART):
        first, end = max(start - _MARGIN, 0), min(start + PART + _MARGIN, count)
        fields = np.array([channel.read(first, end) for channel in channels])
        is_copy = is_copy and remote is not None and np.array_equal(fields[0], fields[-2])
        gaps = [stretches.stretches_of(np.isnan(values)) for values in fields]
        own = stretches.within(marked, first, end) - first
        fields[:, stretches.samples_of(own)] = np.nan
        found = find_peaks(fields, names) if despike else [stretches.NONE] * len(names)
        for channel, values, lacking, unmarked in zip(channels, fields, gaps, found, strict=True):
            stretches.bridge(values, stretches.joined(lacking, own, unmarked))
            kept = (
                stretches.within(each + first, start, start + PART) for each in (lacking, unmarked)
            )
            channel.gaps, channel.peaks = map(stretches.joined, (channel.gaps, channel.peaks), kept)
        fields = fields[:, start - first : start - first + PART]
        fields = (
            np.where(np.isnan(fields), last, fields) if np.isnan(fields[:, 0]).any() else fields
        )
        rows.append(fields)
        last = fields[:, -1:].copy()
        done(fields.shape[1])
    for channel in channels:
        channel.judge()
    if is_copy and remote is not None:
        warn(f"{remote.source}: the remote is a copy of the local field, and removes no bias")
    by_name = {name: each.peaks for name, each in zip(names, channels, strict=True) if despike}
    if counts := [f"{len(own)} in {name}" for name, own in by_name.items() if len(own)]:
        notify(f"{recording.source}: unmarked peaks are bridged: {', '.join(counts)}")
    if len(local := stretches.joined(*(each.gaps for each in channels[: len(recording.channels)]))):
        first, end = local[np.argmax(stretches.lengths(local))]
        longest = f"the longest is {recording.stretch(first, end - 1)}"
        notify(f"{recording.source} has {counted(len(local), 'gap')}; {longest}")
    return Faults(disturbances, peaks, stretches.joined(*(each.gaps for each in channels)), by_name)
