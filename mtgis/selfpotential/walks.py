"""The steps of a compass-and-tape survey, checked and gathered into segments between nodes."""

from dataclasses import dataclass

import numpy as np
import pandas

from mtgis.base.arrays import Floats, Integers
from mtgis.selfpotential.field_book import FieldBook, or_null


@dataclass(frozen=True, eq=False)
class Walks:
    """Steps, ordered by segment; `row` is each one's row in the table.

    `start` and `end` are each segment's indices into `nodes`, in which a free end has no name.
    """

    row: Integers
    segment: Integers
    distance_m: Floats
    bearing_deg: Floats
    dv_mv: Floats
    names: np.ndarray
    profiles: np.ndarray
    first: Integers
    nodes: np.ndarray
    start: Integers
    end: Integers

    def totals(self, values: np.ndarray) -> np.ndarray:
        """Return each segment's sum of a value of its steps."""
        return np.add.reduceat(values, self.first)

    def at_points(self, values: np.ndarray) -> np.ndarray:
        """Return a value of the steps at each point; a segment's start takes its first step's."""
        return np.insert(values, self.first, values[self.first])

    def running(self, values: np.ndarray) -> np.ndarray:
        """Return the sums so far at each point: a segment's start, and the end of each step."""
        total = np.cumsum(values)
        return np.insert(total - (total - values)[self.first][self.segment], self.first, 0)


def read_walks(book: FieldBook, leapfrog: bool) -> Walks:
    """Return the steps, and keep all that is wrong with them in the book."""
    book.need("from", "to", "distance_m", "bearing_deg", "dv_mv")
    distance = book.metres("distance_m")
    book.refuse(distance <= 0, "distance_m must be positive, not {:g}", distance)
    bearing, circle = book.numbers("bearing_deg"), 360
    if book.table.units.get("bearing_deg") == "gon":
        circle = 400
    book.refuse(
        (bearing < 0) | (bearing > circle), f"the bearing {{:g}} is outside 0 to {circle}", bearing
    )
    polarity = np.nan_to_num(book.numbers("polarity", needed=False), nan=1)
    book.refuse(np.abs(polarity) != 1, "polarity must be 1 or -1, not {:g}", polarity)
    voltage = book.millivolts("dv_mv") * polarity

    labels = book.texts("segment", carried=True)
    if not book.has("segment"):
        labels = book.texts("from", carried=True) + "-" + book.texts("to", carried=True)
    book.refuse(labels == "", "this row names no segment")
    codes, names = pandas.factorize(labels)
    row = np.argsort(codes, kind="stable")
    segment, first = codes[row], np.flatnonzero(np.diff(codes[row], prepend=-1))
    if leapfrog:
        voltage[row] *= 1 - 2 * ((np.arange(len(row)) - first[segment]) % 2)

    start, end, profiles = (_of_segments(book, key, codes) for key in ("from", "to", "profile"))
    ends = np.concatenate([start, end])
    index, nodes = pandas.factorize(or_null(ends))
    free = np.flatnonzero(index < 0)
    index[free] = len(nodes) + np.arange(len(free))
    nodes = np.append(nodes, [""] * len(free)).astype(object)
    steps = (distance[row], bearing[row] * 360 / circle, voltage[row])
    return Walks(row, segment, *steps, names, profiles, first, nodes, *np.split(index, 2))


def _of_segments(book: FieldBook, column: str, codes: Integers) -> np.ndarray:
    """Return a name that holds for a whole segment, and need stand in only one of its rows."""
    cells = book.texts(column)
    filled = np.flatnonzero(cells != "")[::-1]
    names = np.full(codes.max() + 1, "", dtype=object)
    names[codes[filled]] = cells[filled]
    differs = np.flatnonzero((cells != "") & (cells != names[codes]))
    rows = differs[np.unique(codes[differs], return_index=True)[1]].tolist()
    book.report(
        {
            row: f"'{column}' is {cells[row]} here, and {names[codes[row]]} in an earlier row; "
            "each walk from one node to another needs a segment name of its own"
            for row in rows
        }
    )
    return names
