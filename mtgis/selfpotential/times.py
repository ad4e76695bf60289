"""The times of readings, as field books spell them."""

import numpy as np
import pandas

from mtgis.base.arrays import Floats
from mtgis.errors import warn
from mtgis.selfpotential.field_book import FieldBook

_CLOCK = r"^(\d\d?):(\d\d)(?::(\d\d(?:\.\d*)?))?\s*([AP]M)?$"
_SLASHED_DATE = r"^(\d\d?)/(\d\d?)/(\d{4})"
_DOTTED_DATE = r"^(\d\d?)\.(\d\d?)\.(\d{4})"


def reading_times(book: FieldBook) -> Floats:
    """Return a number that grows with time: from dates, clock times or numbers, else the row."""
    if not book.has("time"):
        return np.arange(len(book), dtype=float)
    cells = pandas.Series(book.texts("time"), dtype=object).str.upper()
    if not cells.str.contains(":").any():
        numbers = book.numbers("time")
        if not (book.has("date") and np.nanmax(numbers, initial=0) < 1):
            return numbers
        cells = pandas.Series(
            pandas.to_datetime(numbers, unit="D").strftime("%H:%M:%S"), dtype=object
        )
    clock = cells.str.extract(_CLOCK)
    hours, minutes, seconds = clock[[0, 1, 2]].astype(float).to_numpy().T
    hours = np.where(clock[3].notna(), hours % 12 + 12 * (clock[3] == "PM"), hours)
    times = 3600 * hours + 60 * np.where(minutes < 60, minutes, np.nan) + np.nan_to_num(seconds)
    if np.isnan(times).all():
        times = _seconds(cells)
    elif book.has("date"):
        dates = pandas.Series(book.texts("date", carried=True), dtype=object)
        times, cells = times + _seconds(dates), dates + " " + cells
    elif np.any(np.diff(times) < 0):
        line = book.table.lines[int(np.argmax(np.diff(times) < 0)) + 1]
        warn(f"{book.table.source}, line {line}: the time goes back; for several days, add a date")
    cause = "the time {!r} is not like the others, or not like 14:30 or 2024-05-31 14:30"
    book.refuse(np.isnan(times), cause, cells.to_numpy())
    return times


def _seconds(cells: pandas.Series) -> Floats:
    """01/02/2024 may be either of two days, so it is read only where that is settled, or moot."""
    first, second = cells.str.extract(_SLASHED_DATE).dropna()[[0, 1]].astype(int).to_numpy().T
    if np.any(second > 12):
        cells = cells.str.replace(_SLASHED_DATE, r"\3-\1-\2", regex=True)
    elif np.any(first > 12) or len(set(zip(first, second, strict=True))) == 1:
        cells = cells.str.replace(_SLASHED_DATE, r"\3-\2-\1", regex=True)
    cells = cells.str.replace(_DOTTED_DATE, r"\3-\2-\1", regex=True).str.replace("/", "-")
    stamps = pandas.to_datetime(cells, format="ISO8601", errors="coerce", utc=True)
    return (stamps - pandas.Timestamp(0, tz="UTC")).dt.total_seconds().to_numpy()
