"""The fields made ready for the transform: checked, joined with the remote, and bridged."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Floats, Integers
from mtgis.errors import DataError, UsageError, counted, notify, warn
from mtgis.timeseries import stretches
from mtgis.timeseries.marks import Mark
from mtgis.timeseries.peaks import find_peaks
from mtgis.timeseries.recording import Recording

#: The remote's channels, by their names beside the local ones.
REMOTE = {"rx": "hx", "ry": "hy"}
#: A channel that holds one value for so many samples is dead there.
_DEAD_SAMPLES = 256


class Faults(NamedTuple):
    """The stretches that are not used as they were recorded.

    Each is an array (n, 2) of the first sample and the one after the last. `gaps` holds what any
    channel or the remote lacks, and `found` the unmarked peaks by channel.
    """

    disturbances: Integers
    peaks: Integers
    gaps: Integers
    found: dict[str, Integers]


def prepared_fields(
    recording: Recording, remote: Recording | None, marks: Sequence[Mark], despike: bool
) -> tuple[Floats, list[str], Faults]:
    """Return the channels as rows without a gap, their names, and what has been replaced."""
    names = [*recording.channels, *(REMOTE if remote is not None else ())]
    if ("ex" in names) != ("ey" in names) or not {"ex", "hz"} & set(names):
        raise DataError("beside hx and hy it needs both ex and ey, or hz", recording.source)
    fields = np.full((len(names), len(recording)), np.nan)
    for row, name in enumerate(recording.channels):
        fields[row] = _living(recording, name)
    if remote is not None:
        here, there = _overlap(recording, remote)
        for row, name in enumerate(REMOTE.values(), len(recording.channels)):
            fields[row, here] = _living(remote, name)[there]
        if np.array_equal(fields[0], fields[-2]):
            warn(f"{remote.source}: the remote is a copy of the local field, and removes no bias")
    if faulty := [mark for mark in marks if not 0 <= mark.first <= mark.last < len(recording)]:
        raise UsageError(f"{faulty[0]} is not within the samples 0 to {len(recording) - 1}")
    table = np.array(marks, dtype=np.intp).reshape(-1, 3) + np.array([0, 1, 0])
    disturbances, peaks = (stretches.joined(table[table[:, 2] == kind, :2]) for kind in (0, 1))
    gaps = [stretches.stretches_of(np.isnan(values)) for values in fields]
    fields[:, stretches.samples_of(stretches.joined(disturbances, peaks))] = np.nan
    found = dict(zip(names, find_peaks(fields, names), strict=True)) if despike else {}
    for name, values, own in zip(names, fields, gaps, strict=True):
        unmarked = found.get(name, stretches.NONE)
        stretches.bridge(values, stretches.joined(own, disturbances, peaks, unmarked))
    if counts := [f"{len(own)} in {name}" for name, own in found.items() if len(own)]:
        notify(f"{recording.source}: unmarked peaks are bridged: {', '.join(counts)}")
    if len(local := stretches.joined(*gaps[: len(recording.channels)])):
        first, end = local[np.argmax(stretches.lengths(local))]
        longest = f"the longest is {recording.stretch(first, end - 1)}"
        notify(f"{recording.source} has {counted(len(local), 'gap')}; {longest}")
    return fields, names, Faults(disturbances, peaks, stretches.joined(*gaps), found)


def _living(recording: Recording, name: str) -> Floats:
    """Return a channel with gaps where it stands still; refuse one that always does."""
    values = recording.channels[name]
    values = np.where(np.abs(values) < 1e30, values, np.nan)
    low, high = np.fmin.reduce(values, initial=np.inf), np.fmax.reduce(values, initial=-np.inf)
    still = stretches.stretches_of(values[1:] == values[:-1]) + np.array([0, 1])
    still = still[stretches.lengths(still) >= _DEAD_SAMPLES]
    values[stretches.samples_of(still)] = np.nan
    if not low < high or (len(still) and np.isnan(values).all()):
        state = "has no value" if low > high else f"is always {low:g}"
        state = "changes only in rare steps" if low < high else state
        skipped = {"hz": "it", "ex": "ex and ey", "ey": "ex and ey"}.get(name)
        remedy = f"; to go on without, call {skipped} 'skip' in --columns" if skipped else ""
        raise DataError(f"{recording.label(name)} is dead: it {state}{remedy}", recording.source)
    if len(still):
        others = f" and in {counted(len(still) - 1, 'more place')}" * (len(still) > 1)
        place = recording.stretch(still[0, 0], still[0, 1] - 1) + others
        warn(f"{recording.source}: {recording.label(name)} is dead in {place}; that is left out")
    return values


def _overlap(recording: Recording, remote: Recording) -> tuple[slice, slice]:
    """Return the common samples in each. A shift of part of a sample cancels in the estimate."""
    if abs(remote.rate_hz / recording.rate_hz - 1) * len(recording) > 0.5:
        cause = f"the remote has {remote.rate_hz:g} samples a second, not {recording.rate_hz:g}"
        raise DataError(cause, remote.source)
    if math.isnan(recording.start_s) != math.isnan(remote.start_s):
        is_remote = math.isnan(remote.start_s)
        untimed, option = (remote, "--remote-start") if is_remote else (recording, "--start")
        cause = f"it has no times, so the remote cannot be aligned: give {option}"
        raise DataError(cause, untimed.source)
    if math.isnan(recording.start_s):
        say = notify if len(remote) == len(recording) else warn
        say(f"{remote.source}: without times, the remote is taken to start with the local series")
    shift = round(float(np.nan_to_num(remote.start_s - recording.start_s)) * recording.rate_hz)
    first, end = max(shift, 0), min(shift + len(remote), len(recording))
    if end <= first:
        spans = [f"{r.time_of(0)} to {r.time_of(len(r) - 1)}" for r in (remote, recording)]
        cause = f"the remote runs from {spans[0]}, and does not overlap {recording.source}"
        raise DataError(f"{cause}, which runs from {spans[1]}", remote.source)
    if end - first < len(recording):
        say = warn if end - first < len(recording) / 2 else notify
        common = recording.stretch(first, end - 1)
        say(f"{remote.source}: the remote overlaps only {common}; the rest is left out")
    return slice(first, end), slice(first - shift, end - shift)
