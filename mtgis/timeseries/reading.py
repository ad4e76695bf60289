"""Read a recording from delimited text or a NumPy file."""

import math
import warnings
from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtgis.base import limits
from mtgis.base.arrays import Floats
from mtgis.base.decoding import decode
from mtgis.base.files import PathLike, read_input
from mtgis.base.progress import Progress
from mtgis.errors import DataError, UsageError, listed, warn
from mtgis.timeseries import columns as naming
from mtgis.timeseries.columns import TIME, Columns, Naming
from mtgis.timeseries.recording import Recording, check_rate
from mtgis.timeseries.stamps import sample_numbers, start_seconds
from mtgis.timeseries.text_series import read_text_series


def read_recording(
    path: PathLike,
    columns: str | Sequence[str] | None = None,
    rate_hz: float | None = None,
    *,
    start: str | float | datetime | None = None,
    scales: Mapping[str, float] | str | Sequence[str] = (),
    missing: float | None = None,
    progress: Progress | None = None,
) -> Recording:
    """Read calibrated fields in nT and mV/km, a row for each sample, from text or ``.npy``.

    Parameters
    ----------
    columns
        The columns in order, from hx, hy, hz, ex, ey, time and skip; by default the headings.
    rate_hz
        Samples a second; by default that of the time stamps. Rows that these leave out are gaps.
    start
        The time of the first sample of a series without times: a stamp, or seconds.
    scales
        A factor for some channels, such as ``{"ex": -1}`` or ``"ex=-1"``.
    missing
        A number that stands for a gap, as an empty cell and NaN do.
    """
    path, given, factors = Path(path), naming.parse_columns(columns), naming.parse_scales(scales)
    start_s = start_seconds(start)
    if rate_hz is not None:
        check_rate(rate_hz)
    table = _read_columns(path, Naming(given, []), progress)
    return _recording(table, path, rate_hz, start_s, factors, missing)


def read_remote(
    path: PathLike,
    local: Recording,
    columns: str | Sequence[str] | None = None,
    *,
    start: str | float | datetime | None = None,
    missing: float | None = None,
    progress: Progress | None = None,
) -> Recording:
    """Read a remote reference, as `read_recording` does.

    Without headings or `columns` it has the columns of the local series, and without times its
    rate. Its scale and the azimuths of its sensors cancel in the estimate.
    """
    path, start_s = Path(path), start_seconds(start)
    table = _read_columns(path, Naming(naming.parse_columns(columns), local.columns), progress)
    return _recording(
        table, path, None if TIME in table.values else local.rate_hz, start_s, {}, missing
    )


def _recording(
    table: Columns,
    path: Path,
    rate_hz: float | None,
    start_s: float,
    factors: dict[str, float],
    missing: float | None,
) -> Recording:
    if absent := sorted(factors.keys() - table.values.keys()):
        raise UsageError(f"--scale names {listed(absent)}, which {path} does not have")
    _check_units(table, factors, path)
    channels, times = table.values, table.values.pop(TIME, None)
    for name, values in channels.items():
        values[~(np.abs(values) < 1e30) | (values == missing)] = np.nan
        values *= factors.get(name, 1)

    def fault(row: int, cause: str) -> DataError:
        if table.lines is None:
            return DataError(f"row {row}: {cause}", path)
        return DataError(cause, path, int(table.lines[row]))

    if times is not None:
        samples, rate_hz = sample_numbers(times, rate_hz, fault)
        start_s = float(times[0]) if math.isnan(start_s) else start_s
        for name, values in channels.items():
            channels[name] = np.full(samples[-1] + 1, np.nan)
            channels[name][samples] = values
    if rate_hz is None:
        raise UsageError(f"{path} has no times: give --rate, in samples a second")
    return Recording(channels, rate_hz, start_s, str(path), table.names, factors)


def _read_columns(path: Path, given: Naming, progress: Progress | None) -> Columns:
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            magic = file.read(6) if path.is_file() else b""  # a pipe can be read but once
    except OSError as error:
        raise DataError(f"it cannot be read: {error.strerror}", path) from None
    limits.SERIES_BYTES.check(size, path)
    if magic == b"\x93NUMPY":
        return _read_array(path, given)
    if magic.startswith((b"PK\x03\x04", b"\x1f\x8b", b"\x89HDF", b"\xd0\xcf\x11\xe0")):
        raise DataError("this is an archive, a workbook or HDF5; save it as text or .npy", path)
    text = decode(read_input(path, limits.SERIES_BYTES))
    return read_text_series(text, str(path), given, progress)


def _read_array(path: Path, given: Naming) -> Columns:
    """Read a table of numbers, either way round, or an array with named fields."""
    try:
        with warnings.catch_warnings(action="ignore"):  # of headers that Python 2 wrote
            array = np.load(path, mmap_mode="r", allow_pickle=False)
    except (ValueError, OSError, SyntaxError, TokenError, TypeError, OverflowError) as error:
        raise DataError(f"it is cut short, or no plain array of numbers: {error}", path) from None
    headings = list(array.dtype.names or ())
    if array.ndim != (1 if headings else 2) or not array.size:
        cause = f"the array has the shape {array.shape}; it needs a row for each sample"
        raise DataError(cause, path)
    limits.SAMPLES.check(max(array.shape), str(path))
    if not headings and array.shape[0] > array.shape[1]:
        array = array.T
    cells = [array[name] for name in headings] or list(array)
    stamps = [place for place, cell in enumerate(cells) if cell.dtype.kind == "M"][:1]
    names = naming.column_names(given, headings, len(cells), stamps, str(path), None)
    named = zip(names, cells, strict=True)
    values = {name: _floats(cell, name, path) for name, cell in named if name != naming.SKIP}
    return Columns(values, names, headings, None)


@np.errstate(all="ignore")
def _floats(column: NDArray[Any], name: str, path: Path) -> Floats:
    if column.ndim != 1 or column.dtype.kind not in "iuf" + "M" * (name == TIME):
        raise DataError(f"{name} holds {column.dtype}, where real numbers are needed", path)
    if column.dtype.kind == "M":
        column = (column.astype("M8[ns]") - np.datetime64(0, "ns")) / np.timedelta64(1, "s")
    return np.array(column, dtype=float)


def _check_units(table: Columns, factors: dict[str, float], path: Path) -> None:
    for name, heading in zip(table.names, table.headings, strict=False):
        if (
            name == naming.SKIP
            or naming.meaning(heading) != name
            or not naming.foreign_unit(heading)
        ):
            continue
        if name == TIME and naming.foreign_unit(heading) in ("ms", "min", "h", "d"):
            raise DataError(f"the column {heading!r} must be in seconds, or be skipped", path)
        if name != TIME and abs(factors.get(name, 1)) == 1:
            unit = "nT" if name[0] == "h" else "mV/km"
            warn(f"{path}: {heading!r} is taken as {unit}; convert it with --scale {name}=FACTOR")
