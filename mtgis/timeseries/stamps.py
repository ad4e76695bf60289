"""Time stamps: their spellings, and the even grid of samples that they lie on."""

import math
import re
from collections.abc import Callable, Sequence
from datetime import datetime

import numpy as np
import pandas

from mtgis.base.arrays import Floats, Integers
from mtgis.errors import DataError, UsageError

DATE = re.compile(r"\d{4}([-/])\d\d?\1\d\d?|\d\d?([./-])\d\d?\2\d{4}")
CLOCK = re.compile(r"\d\d?:\d\d")
LIKE_A_STAMP = "like 2024-05-31 14:30:00 or 31.05.2024 14:30:00"
#: The years 1954 to 2119, as a spreadsheet counts their days.
_SERIAL_DAYS = (20_000, 80_000)


def is_stamp(text: str) -> bool:
    """Return whether a text starts as a date or a time of day does."""
    return bool(DATE.match(text) or CLOCK.match(text))


def stamp_seconds(stamps: Sequence[str]) -> Floats:
    """Return the seconds since 1970, in UTC unless a stamp names its zone; NaN if it is no stamp.

    01/02/2024 may be either of two days, so it is no stamp.
    """

    def parsed(cells: pandas.Series) -> Floats:
        dated = cells.where(cells.str[4:5] == "-")  # else a bare 2024 would be a date, as "now" is
        times = pandas.to_datetime(dated, format="ISO8601", errors="coerce", utc=True)
        epoch = pandas.Timestamp(0, unit="s", tz="UTC")
        return (times - epoch).dt.total_seconds().to_numpy(float, copy=True)

    cells = pandas.Series(stamps, dtype=object)
    seconds = parsed(cells)
    if (others := np.isnan(seconds)).any():
        cells = cells[others].str.strip().str.upper().str.replace(r"\s*UTC$", "", regex=True)
        cells = cells.str.replace(r"^(\d\d?)\.(\d\d?)\.(\d{4})", r"\3-\2-\1", regex=True)
        seconds[others] = parsed(cells.str.replace("/", "-").str.replace(",", "."))
    return seconds


def calendar_seconds(parts: Sequence[Floats]) -> Floats:
    """Return the seconds since 1970 of year, month, day, hour, minute and maybe second; or NaN."""
    year, month, day, hour, minute, second, *_ = *parts, np.zeros(len(parts[0]))
    is_time = (
        (year >= 1900) & (year < 2200) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    )
    is_time &= (
        (hour >= 0) & (hour <= 24) & (minute >= 0) & (minute < 60) & (second >= 0) & (second < 61)
    )
    months = np.where(is_time, 12 * (year - 1970) + month - 1, 0).astype(int).astype("M8[M]")
    days = months.astype("M8[D]").astype(int) + day - 1
    return np.where(is_time, 86400 * days + 3600 * hour + 60 * minute + second, np.nan)


def start_seconds(start: str | float | datetime | None) -> float:
    """Return a start that is given as a stamp or in seconds; NaN for none."""
    if start is None:
        return math.nan
    try:
        seconds = float(str(start))
    except ValueError:
        seconds = float(stamp_seconds([str(start)])[0])
    if not math.isfinite(seconds):
        raise UsageError(f"the start {start!r} is no number of seconds, and not {LIKE_A_STAMP}")
    return seconds


def sample_numbers(
    times: Floats, rate_hz: float | None, fault: Callable[[int, str], DataError], most_gaps: float
) -> tuple[Integers, float]:
    """Return each row's place on an even grid, and the rate. `fault` makes the error of a row.

    Stamps may be rounded, or jitter, by up to a third of a step.
    """
    if not (known := np.abs(times) < 1e15).all():
        raise fault(int(np.argmin(known)), "the time is missing")
    if len(times) < 2:
        raise fault(0, "the series is too short: this is its only row")
    lapses = np.diff(times)
    if (lapses < 1e-7).any():
        raise fault(int(np.argmax(lapses < 1e-7)) + 1, "the time repeats or goes back")
    usual = np.quantile(lapses, 0.5, method="lower")
    single = np.abs(lapses / usual - 1) < 0.5
    step = lapses[single].mean()
    # Each unbroken run of rows has its length to within the rounding of the stamps.
    doubt = np.ptp(lapses[single]) * (1 + np.sum(~single)) / lapses[single].sum() + 1e-9
    if rate_hz and abs(step * rate_hz - 1) > max(doubt, 1e-3):
        raise fault(1, f"the times are {step:g} s apart, but --rate {rate_hz:g} says otherwise")
    if step > 1e6:
        raise fault(1, f"the times are {step:g} s apart; they must be in seconds")
    if not rate_hz and step < 0.01 and _SERIAL_DAYS[0] < times[0] < _SERIAL_DAYS[1]:
        cause = "the times look like a spreadsheet's days; format them as dates"
        raise fault(0, f"{cause}, or give --rate if they are seconds")
    rate_hz = rate_hz or _roundest_rate(step, doubt)
    steps = np.round(lapses * rate_hz)
    uneven = np.abs(lapses * rate_hz - steps) > 0.34
    # A logger that restarts after a gap need not keep its beat.
    if (uneven := (uneven & (steps < 3)) | (steps == 0)).any():
        row = int(np.argmax(uneven))
        cause = f"the time moves on by {lapses[row]:g} s, where the step is {1 / rate_hz:g} s"
        raise fault(row + 1, cause)
    if steps.sum() - len(steps) >= min(most_gaps, 1e15):
        row = int(np.argmax(steps))
        cause = f"with its gaps the series exceeds the limit of {min(most_gaps, 1e15):,.0f} samples"
        raise fault(row + 1, f"{cause}; the longest ends here, after {lapses[row]:g} s")
    return np.append(0, np.cumsum(steps)).astype(np.intp), rate_hz


def _roundest_rate(step: float, doubt: float) -> float:
    """Return the rate, or the inverse of the step, with the fewest digits that the stamps allow."""
    for digits in range(1, 12):
        for rate in (float(f"{1 / step:.{digits}g}"), 1 / float(f"{step:.{digits}g}")):
            if abs(rate * step - 1) <= min(doubt, 1e-3):
                return rate
    return 1 / step
