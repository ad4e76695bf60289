"""Read any stretch of a channel from the file that ``mtgis envelopes`` wrote."""

from __future__ import annotations

import math
from array import array
from pathlib import Path
from typing import Any, NamedTuple


class Stretch(NamedTuple):
    """Columns `step_s` apart, from a time. Single samples have the same `lows` and `highs`."""

    start_s: float
    step_s: float
    lows: Any
    highs: Any


class Track:
    """One channel of one run. Its values are less its `offset`."""

    def __init__(self, path: Path, facts: dict[str, Any]) -> None:
        self.path, self.name, self.unit = path, facts["name"], facts["unit"]
        self.start_s, self.rate_hz, self.count = facts["start_s"], facts["rate_hz"], facts["count"]
        self.offset, self._levels = facts["offset"], facts["levels"]
        self.end_s = self.start_s + (self.count - 1) / self.rate_hz

    def stretch(self, first_s: float, last_s: float, columns: int) -> Stretch:
        """Return the coarsest level that has at least so many columns between two times."""
        wanted = (last_s - first_s) * self.rate_hz / columns
        place, step = next(each for each in reversed(self._levels) if each[1] <= max(wanted, 1))
        first = max(math.floor((first_s - self.start_s) * self.rate_hz / step), 0)
        end = min(
            math.ceil((last_s - self.start_s) * self.rate_hz / step) + 1, -(-self.count // step)
        )
        values, width = array("f"), 1 + (step > 1)
        with self.path.open("rb") as file:
            file.seek(place + 4 * width * first)
            values.frombytes(file.read(4 * width * max(end - first, 0)))
        start = self.start_s + (first * step + (step - 1) / 2) / self.rate_hz
        return Stretch(start, step / self.rate_hz, values[::width], values[width - 1 :: width])

    def peak_between(self, first_s: float, last_s: float) -> float | None:
        """Return the time of the sample that stands out most, or None if there is none."""
        while True:
            own = self.stretch(first_s, last_s, 64)
            pairs = [
                (n, *pair)
                for n, pair in enumerate(zip(own.lows, own.highs))
                if not math.isnan(pair[0])
            ]
            if not pairs:
                return None
            middle = sorted(low + high for _, low, high in pairs)[len(pairs) // 2] / 2
            column = max(pairs, key=lambda each: max(middle - each[1], each[2] - middle))[0]
            time = own.start_s + column * own.step_s
            if own.step_s * self.rate_hz < 1.5:
                return time
            first_s, last_s = time - own.step_s, time + own.step_s


def thinned(own: Stretch, seconds_a_pixel: float) -> Stretch:
    """Return a stretch with about one column for each pixel."""
    count = int(seconds_a_pixel / own.step_s)
    if count < 2:
        return own
    firsts = range(0, len(own.lows), count)
    lows, highs = (
        [pick(each[n : n + count]) for n in firsts]
        for pick, each in ((min, own.lows), (max, own.highs))
    )
    return Stretch(own.start_s + own.step_s * (count - 1) / 2, own.step_s * count, lows, highs)
