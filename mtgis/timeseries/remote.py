"""Lay a remote's magnetic field on a recording's samples, whatever its rate."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.errors import DataError, notify, warn
from mtgis.timeseries.recording import Recording
from mtgis.timeseries.series import Reader, Series

#: The remote's channels, by their names beside the local ones.
REMOTE = {"rx": "hx", "ry": "hy"}
_MOST_READ = 1 << 20


def common_seconds(recording: Recording, other: Recording) -> float:
    """Return for how long two recordings run together. Without times, they start together."""
    shift = other.start_s - recording.start_s
    shift = 0 if math.isnan(recording.start_s) and math.isnan(other.start_s) else shift
    common = min(recording.seconds, shift + other.seconds) - max(shift, 0)
    return common if common > 0 and math.isfinite(shift) else 0.0


def remotes_for(recording: Recording, remotes: Sequence[Recording]) -> list[Recording]:
    """Return the runs of one rate that serve best: they last long, and are fast enough."""
    by_rate: dict[float, list[Recording]] = {}
    for other in remotes:
        if common_seconds(recording, other):
            by_rate.setdefault(other.rate_hz, []).append(other)

    def merit(rate: float) -> tuple[bool, float, float]:
        lasts = sum(common_seconds(recording, other) for other in by_rate[rate])
        return lasts > recording.seconds / 2, min(rate, recording.rate_hz) * lasts, -rate

    return by_rate[max(by_rate, key=merit)] if by_rate else []


def refuse_apart(recording: Recording, remote: Recording) -> None:
    """Say why a remote has nothing in common with a recording."""
    if math.isnan(recording.start_s) != math.isnan(remote.start_s):
        is_remote = math.isnan(remote.start_s)
        untimed, option = (remote, "--remote-start") if is_remote else (recording, "--start")
        cause = f"it has no times, so the remote cannot be aligned: give {option}"
        raise DataError(cause, untimed.source)
    spans = [f"{r.time_of(0)} to {r.time_of(len(r) - 1)}" for r in (remote, recording)]
    cause = f"the remote runs from {spans[0]}, and does not overlap {recording.source}"
    raise DataError(f"{cause}, which runs from {spans[1]}", remote.source)


def aligned(recording: Recording, remotes: Sequence[Recording]) -> Recording:
    """Return the remotes' hx and hy at the recording's times. Their own filters cancel."""
    parts: dict[str, list[tuple[int, int, Reader]]] = {name: [] for name in REMOTE.values()}
    for remote in remotes:
        shift = float(np.nan_to_num(remote.start_s - recording.start_s)) * recording.rate_hz
        ratio = remote.rate_hz / recording.rate_hz
        for name, own in parts.items():
            if abs(ratio - 1) * len(recording) <= 0.5:
                own.append((round(shift), len(remote), partial(_sliced, remote.channels[name])))
            else:
                read = partial(_resampled, remote.channels[name], ratio, math.ceil(shift) - shift)
                own.append((math.ceil(shift), int((len(remote) - 1) / ratio), read))
    first, source = remotes[0], remotes[0].source
    if math.isnan(recording.start_s):
        say = notify if first.seconds == recording.seconds else warn
        say(f"{source}: without times, the remote is taken to start with the local series")
    spans = np.clip([(start, start + size) for start, size, _ in parts["hx"]], 0, len(recording))
    if (common := np.diff(spans).sum()) < len(recording) - 2 / min(ratio, 1) * (ratio != 1):
        say = warn if common < len(recording) / 2 else notify
        stretch = recording.stretch(spans.min(), spans.max() - 1)
        say(f"{source}: the remote overlaps only {stretch}; the rest is left out")
    channels = {name: Series(own, len(recording)) for name, own in parts.items()}
    return Recording(channels, recording.rate_hz, recording.start_s, source, first.columns)


def _sliced(values: Any, first: int, end: int) -> Floats:
    return values[first:end]


def _resampled(values: Any, ratio: float, lag: float, first: int, end: int) -> Floats:
    """Interpolate a slower series, and average a faster one over each step."""
    if (end - first) * ratio > _MOST_READ and end - first > 1:
        middle = (first + end) // 2
        halves = (
            _resampled(values, ratio, lag, *span) for span in ((first, middle), (middle, end))
        )
        return np.concatenate(list(halves))
    places = (np.arange(first, end) + lag) * ratio
    low = max(int(places[0] - ratio) - 1, 0)
    own = values[low : int(places[-1] + ratio) + 2]
    if ratio < 1:
        return np.interp(places - low, np.arange(len(own)), own)
    sums = np.cumsum([np.append(0, np.nan_to_num(own)), np.append(0, np.isfinite(own))], axis=1)
    edges = np.append(places, places[-1] + ratio) - low + (1 - ratio) / 2
    total, count = (np.diff(np.interp(edges, np.arange(len(own) + 1), each)) for each in sums)
    return np.where(count > 0.49 * ratio, total / np.maximum(count, 1e-9), np.nan)
