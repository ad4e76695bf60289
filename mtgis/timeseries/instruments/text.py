"""Series as text or NumPy arrays, among them LEMI-424 and IAGA-2002.

mt-io closes the gaps between a LEMI's rows and files, so its times are taken from every row here.
"""

import math
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtgis.base.arrays import Floats
from mtgis.base.progress import Progress
from mtgis.errors import DataError, UsageError, listed, notify, warn
from mtgis.timeseries import columns as naming
from mtgis.timeseries.columns import TIME, Columns, Naming
from mtgis.timeseries.instruments.choices import Choices
from mtgis.timeseries.instruments.dialects import Dialect, dialect_of
from mtgis.timeseries.pieces import Piece
from mtgis.timeseries.sensors import COUNTS, FIELD, MILLIVOLTS, UNSTATED, Sensor
from mtgis.timeseries.series import spilled
from mtgis.timeseries.stamps import sample_numbers
from mtgis.timeseries.text_series import read_text_series, text_parts

_ROWS = 1 << 18
#: A longer gap ends a piece, and is not stored.
_STORED_GAP = 16
_SENTINELS = np.outer(
    [1, -1], [9999, 99999, 999999, 9999999, 88888, 9999.9, 99999.9, 99999.99]
).ravel()
_MILLIVOLTS = {"v": 1e3, "volt": 1e3, "volts": 1e3, "mv": 1.0, "uv": 1e-3, "µv": 1e-3, "μv": 1e-3}


def read(
    path: Path, choices: Choices, progress: Progress | None = None, most: float = math.inf
) -> list[Piece]:
    """Return the channels. The gaps in a part of the file may have at `most` so many samples."""
    pieces: list[Piece] = []
    rate, start, last, count, sentinels = choices.rate_hz, math.nan, np.empty(0), 0, set()
    for table, dialect in _tables(path, choices, progress):
        channels, times = table.values, table.values.pop(TIME, None)
        if not count:
            sensors = _sensors(table, dialect, choices, path)
        for values in channels.values():
            values[~(np.abs(values) < 1e30) | (values == choices.missing)] = np.nan
            sentinels |= _without_sentinels(values)
        dialect.convert(channels)
        places = count + np.arange(len(next(iter(channels.values()))))
        if times is not None:

            def fault(
                row: int, cause: str, table: Columns = table, before: int = len(last)
            ) -> DataError:
                if table.lines is None:
                    return DataError(f"row {count + row - before}: {cause}", path)  # noqa: B023
                return DataError(cause, path, int(table.lines[max(row - before, 0)]))

            steps, rate = sample_numbers(np.append(last, times), rate, fault, most)
            places = (steps + max(count - 1, 0))[len(last) :]
            start, last = start if count else float(times[0]), times[-1:]
        if (rate := rate or choices.usual_hz) is None:
            raise UsageError(f"{path} has no times: give --rate, in samples a second")
        for rows in np.split(
            np.arange(len(places)), np.flatnonzero(np.diff(places) > _STORED_GAP) + 1
        ):
            own = places[rows] - places[rows[0]]
            for name, values in channels.items():
                whole, (sensor, factor) = np.full(own[-1] + 1, np.nan), sensors[name]
                whole[own] = values[rows]
                samples = spilled(whole, choices.scratch, factor)
                when = start + places[rows[0]] / rate
                facts = samples, path, sensor, dialect.site, tuple(table.names)
                pieces.append(Piece(name, when, rate, len(whole), *facts))
        count = int(places[-1]) + 1
    if sentinels:
        notify(f"{path}: {listed(f'{each:.10g}' for each in sorted(sentinels))} is taken for a gap")
    return pieces


def _without_sentinels(values: Floats) -> set[float]:
    """Make gaps of a row of nines that lies far outside the channel's course; return the kinds."""
    if not (is_suspect := np.isin(values, _SENTINELS)).any():
        return set()
    others = values[~is_suspect & np.isfinite(values)]
    low, high = np.percentile(others, [1, 99]) if len(others) else (0, 0)
    is_gap = is_suspect & (np.abs(values - (low + high) / 2) > 2 * (high - low))
    found, values[is_gap] = set(np.unique(values[is_gap]).tolist()), np.nan
    return found


def _tables(
    path: Path, choices: Choices, progress: Progress | None
) -> Iterator[tuple[Columns, Dialect]]:
    given, plain = Naming(choices.columns, choices.otherwise), Dialect()
    try:
        with path.open("rb") as file:
            magic = file.peek(6)[:6]
            if magic == b"\x93NUMPY":
                yield from ((table, plain) for table in _array_parts(path, given))
                return
            if magic.startswith((b"PK\x03\x04", b"\x1f\x8b", b"\x89HDF", b"\xd0\xcf\x11\xe0")):
                raise DataError(
                    "this is an archive, a workbook or HDF5; save it as text or .npy", path
                )
            first, parts = text_parts(file, path, progress)
            dialect = plain if choices.columns else dialect_of(first, path, choices.has_dipoles)
            given = Naming(dialect.columns, ()) if dialect.columns else given
            yield from (
                (table, dialect) for table in read_text_series(first, parts, str(path), given)
            )
    except OSError as error:
        raise DataError(f"it cannot be read: {error.strerror}", path) from None


def _array_parts(path: Path, given: Naming) -> Iterator[Columns]:
    """Read a table of numbers, either way round, or an array with named fields."""
    start, size = 0, 1
    while start < size:  # it is mapped anew each time, or its pages would stay in memory
        try:
            with warnings.catch_warnings(action="ignore"):  # of headers that Python 2 wrote
                array = np.load(path, mmap_mode="r", allow_pickle=False)
        except (ValueError, OSError, SyntaxError, TokenError, TypeError, OverflowError) as error:
            raise DataError(
                f"it is cut short, or no plain array of numbers: {error}", path
            ) from None
        headings = list(array.dtype.names or ())
        if array.ndim != (1 if headings else 2) or not array.size:
            cause = f"the array has the shape {array.shape}; it needs a row for each sample"
            raise DataError(cause, path)
        if not headings and array.shape[0] > array.shape[1]:
            array = array.T
        cells = [array[name] for name in headings] or list(array)
        stamps = [place for place, cell in enumerate(cells) if cell.dtype.kind == "M"][:1]
        names = naming.column_names(given, headings, len(cells), stamps, str(path), None)
        named = (
            (name, cell[start : start + _ROWS]) for name, cell in zip(names, cells, strict=True)
        )
        values = {name: _floats(cell, name, path) for name, cell in named if name != naming.SKIP}
        if names.count(TIME) > 1:
            raise DataError("an array's time must be one column", path)
        yield Columns(values, names, headings, None)
        start, size = start + _ROWS, len(cells[0])


@np.errstate(all="ignore")
def _floats(column: NDArray[Any], name: str, path: Path) -> Floats:
    if column.ndim != 1 or column.dtype.kind not in "iuf" + "M" * (name == TIME):
        raise DataError(f"{name} holds {column.dtype}, where real numbers are needed", path)
    if column.dtype.kind == "M":
        column = (column.astype("M8[ns]") - np.datetime64(0, "ns")) / np.timedelta64(1, "s")
    return np.array(column, dtype=float)


def _sensors(
    table: Columns, dialect: Dialect, choices: Choices, path: Path
) -> dict[str, tuple[Sensor, float]]:
    """Return what the headings say of each channel, and the factor that brings volts to mV."""
    sensors = {name: (dialect.sensors.get(name, Sensor(UNSTATED)), 1.0) for name in table.values}
    for name, heading in zip(table.names, table.headings, strict=False):
        if name == naming.SKIP or naming.meaning(heading) != name or dialect.columns:
            continue
        unit, is_scaled = naming.foreign_unit(heading), abs(choices.scales.get(name, 1)) != 1
        if name == TIME:
            if unit in ("ms", "min", "h", "d") and table.names.count(TIME) == 1:
                raise DataError(f"the column {heading!r} must be in seconds, or be skipped", path)
        elif unit in _MILLIVOLTS:
            sensors[name] = Sensor(MILLIVOLTS), 1.0 if is_scaled else _MILLIVOLTS[unit]
        elif unit and re.match("count|digit|lsb", unit):
            sensors[name] = Sensor(COUNTS), 1.0
        elif unit and not is_scaled:
            own = "nT" if name[0] == "h" else "mV/km"
            warn(f"{path}: {heading!r} is taken as {own}; convert it with --scale {name}=FACTOR")
        elif naming.has_unit(heading):
            sensors[name] = Sensor(FIELD), 1.0
    return sensors
