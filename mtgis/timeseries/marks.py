"""The disturbances and peaks that a user has marked (Schneider 3.1)."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.base.files import PathLike
from mtgis.errors import DataError, listed, notify, warn
from mtgis.geo.tables import Table, read_table
from mtgis.timeseries.recording import DATES, Recording
from mtgis.timeseries.stamps import LIKE_A_STAMP, is_stamp, stamp_seconds

_ENDINGS = ("_s", "_sample", "", "_samples", "_index", "_sec", "_seconds", "_time", "_utc")
_COLUMNS = {
    "start": [
        *(word + end for word in ("start", "from", "begin", "first") for end in _ENDINGS),
        *("von", "anfang", "beginn", "sample", "time", "time_s"),
    ],
    "end": [
        *(word + end for word in ("end", "to", "stop", "last") for end in _ENDINGS),
        *("bis", "ende"),
    ],
    "kind": ("type", "art", "typ"),
}
_IS_PEAK = dict.fromkeys(("", "peak", "spike"), True) | dict.fromkeys(
    ("disturbance", "noise", "gap", "bad", "störung", "stoerung"), False
)
_SECONDS = {"s": 1, "sec": 1, "seconds": 1, "utc": 1, "ms": 1e-3, "min": 60, "h": 3600}


class Mark(NamedTuple):
    """The samples from `first` to `last`, both included and counted from 0, that are not used.

    A peak is bridged at the decimations whose step is longer than it. A disturbance never is.
    """

    first: int
    last: int
    is_peak: bool = True


def read_marks(path: PathLike, recording: Recording) -> list[Mark]:
    """Read a table with the columns ``start``, ``end`` and ``kind``, of which one is needed.

    Start and end are time stamps, seconds (``start_s``) or samples (``start_sample``). The kind is
    ``peak``, the default, or ``disturbance``.
    """
    return marks_of_runs(path, [recording])[0]


def marks_of_runs(path: PathLike, runs: Sequence[Recording]) -> list[list[Mark]]:
    """Return each run's marks. Samples, and seconds from the start, count in the first run."""
    recording, table = runs[0], read_table(Path(path), _COLUMNS, ["start"])
    in_samples = any(re.search("sample|index", text.lower()) for text in table.headings.values())
    start, end = (_samples(table, name, recording, in_samples) for name in ("start", "end"))
    if "end" not in table.cells:
        notify(f"{path} has no column 'end', so each mark is one sample")
    end = np.where(np.isnan(end), start, end)
    kinds = [kind.lower() for kind in table.cells.get("kind", [""] * len(start))]
    places = []
    for run in runs:
        lag = float(np.nan_to_num(recording.start_s - run.start_s)) * run.rate_hz
        own = np.array([start, end]) * run.rate_hz / recording.rate_hz + lag
        is_inside = (own[1] >= -0.5) & (own[0] <= len(run) - 0.5)
        is_inside &= run is recording or np.isfinite(run.start_s)
        places.append((np.round(np.clip(own, 0, len(run) - 1)), is_inside))
    outside = ~np.any([is_inside for _, is_inside in places], axis=0)
    extent = f"the series, which holds {recording.stretch(0, len(recording) - 1)}"
    for faulty, cause in (
        (np.isnan(start), "the mark has no start"),
        (end < start, "the mark ends before it starts"),
        (
            np.array([kind not in _IS_PEAK for kind in kinds]),
            "the kind must be peak or disturbance",
        ),
        (outside & outside.all(), f"every mark lies outside {extent}"),
    ):
        if faulty.any():
            raise DataError(cause, path, table.lines[int(np.argmax(faulty))])
    if outside.any():
        warn(f"{path}, lines {listed(np.array(table.lines)[outside])}: outside {extent}")
    return [
        [
            Mark(int(own[0, row]), int(own[1, row]), _IS_PEAK[kinds[row]])
            for row in np.flatnonzero(kept)
        ]
        for own, kept in places
    ]


def _samples(table: Table, column: str, recording: Recording, in_samples: bool) -> Floats:
    """Return a column's places in samples; NaN where a cell is empty."""
    cells: Sequence[str] = table.cells.get(column, [])
    if not any(cells):
        return np.full(len(table.lines), np.nan)
    if any(map(is_stamp, cells)):
        seconds = stamp_seconds(cells)
        for cell, line, value in zip(cells, table.lines, seconds, strict=True):
            if cell and np.isnan(value):
                raise DataError(f"the time {cell[:40]!r} is not {LIKE_A_STAMP}", table.source, line)
        if recording.date is None:
            cause = f"the marks have dates, but {recording.source} has none: give --start"
            raise DataError(cause, table.source, table.lines[0])
        return (seconds - recording.start_s) * recording.rate_hz
    values, heading = np.clip(table.numbers(column), -1e15, 1e15), table.headings[column].lower()
    unit = table.units.get(column) or re.split(r"[\s_]+", heading)[-1]
    if in_samples and unit not in _SECONDS:
        return values
    if unit not in _SECONDS and column in table.units:
        raise DataError(f"the unit of {heading!r} is not s, min, h or sample", table.source)
    if unit not in _SECONDS and recording.rate_hz != 1 and column == "start":
        notify(f"{table.source}: the marks are taken as seconds; for samples, write start_sample")
    seconds = values * _SECONDS.get(unit, 1)
    # Seconds count from the first sample, unless they are on the series' own clock.
    on_clock = (recording.date is None) | (seconds >= DATES[0])
    return (seconds - on_clock * np.nan_to_num(recording.start_s)) * recording.rate_hz
