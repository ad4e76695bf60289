"""Envelopes of a station's series, from which a viewer can draw any stretch at once.

Each channel of each run has a file of 32-bit floats in this machine's order. Its first level holds
the samples less an offset. Each further one holds the least and the greatest of eight of the last.
"""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from mtgis.base.files import PathLike
from mtgis.base.progress import Progress, tracked
from mtgis.base.staging import staged
from mtgis.errors import DataError
from mtgis.timeseries.fields import PART
from mtgis.timeseries.marks import marks_of_runs
from mtgis.timeseries.opening import StationFiles
from mtgis.timeseries.recording import Recording
from mtgis.timeseries.remote import REMOTE
from mtgis.timeseries.sensors import FIELD, Sensor

#: The step between levels, and the most columns of the last.
_FACTOR, _COARSEST = 8, 512


def write_envelopes(
    station: StationFiles, path: PathLike, progress: Progress | None = None
) -> dict[str, Any]:
    """Write all envelopes into one file, and return its index with the marks, in seconds.

    A run without times starts at 0.
    """
    path, runs, tracks = Path(path), station.recordings(), []
    with staged(path.parent) as scratch, (scratch / path.name).open("w+b") as file:
        for name, run, channel in tracked(
            list(_channels(runs, station.remotes())), "Preparing", progress
        ):
            unit = run.sensors.get(channel, Sensor()).unit
            facts = {
                "name": name,
                "start_s": _start(run),
                "rate_hz": run.rate_hz,
                "count": len(run),
            }
            facts["unit"] = ("mV/km" if name[0] == "e" else "nT") if unit == FIELD else unit
            tracks.append(facts | _written(run.channels[channel], file))
    marks = set()
    for run, own in zip(
        runs, marks_of_runs(station.marks, runs) if station.marks else [], strict=False
    ):
        marks |= {
            (*(_start(run) + at / run.rate_hz for at in mark[:2]), mark.is_peak) for mark in own
        }
    return {"tracks": tracks, "marks": sorted(marks), "is_dated": runs[0].date is not None}


def _start(run: Recording) -> float:
    return 0.0 if math.isnan(run.start_s) else run.start_s


def _channels(
    runs: list[Recording], remotes: list[Recording]
) -> Iterator[tuple[str, Recording, str]]:
    if len(runs) > 1 and any(math.isnan(run.start_s) for run in runs):
        raise DataError("files without times can only be viewed one at a time", runs[0].source)
    yield from ((name, run, name) for run in runs for name in run.channels)
    yield from ((name, run, channel) for run in remotes for name, channel in REMOTE.items())


def _written(values: Any, file: Any) -> dict[str, Any]:
    """Return the `offset` of the values, and for each level its place in the file and its step."""
    some = values[:PART]
    offset = float(np.median(some[np.isfinite(some)])) if np.isfinite(some).any() else 0.0
    levels, count, width = [(file.seek(0, 2), 1)], len(values), 1
    for start in range(0, count, PART):
        file.write(np.clip(values[start : start + PART] - offset, -1e37, 1e37).astype("f4").data)
    while count > _COARSEST:
        (place, step), end = levels[-1], file.seek(0, 2)
        for start in range(0, count, PART):
            file.seek(place + 4 * width * start)
            finer = np.frombuffer(file.read(4 * width * min(PART, count - start)), "f4")
            edges = np.arange(0, len(finer), _FACTOR * width)
            file.seek(0, 2)
            file.write(
                np.column_stack(
                    [np.fmin.reduceat(finer, edges), np.fmax.reduceat(finer, edges)]
                ).data
            )
        levels.append((end, step * _FACTOR))
        count, width = -(-count // _FACTOR), 2
    return {"offset": offset, "levels": levels}
