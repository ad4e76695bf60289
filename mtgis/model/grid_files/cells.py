"""The order of the cells in each text format, and numbers as text at the speed of arrays."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Layout(NamedTuple):
    """How a layer is stored: whether X runs from the north, and whether a row runs along X."""

    from_north: bool
    rows_along_x: bool

    def stored(self, cells: NDArray[Any]) -> NDArray[Any]:
        """Return a view of cells (X, Y, Z) as (layer, row, place in the row)."""
        cells = cells[::-1] if self.from_north else cells
        return cells.transpose((2, 1, 0) if self.rows_along_x else (2, 0, 1))


LAYOUTS = {
    "modem": Layout(from_north=True, rows_along_x=True),
    "mackie": Layout(from_north=False, rows_along_x=True),
    "mackie-codes": Layout(from_north=False, rows_along_x=True),
    "winglink": Layout(from_north=True, rows_along_x=False),
}


def rows_text(rows: NDArray[Any], style: str) -> bytes:
    """Return a line for each row. Each distinct value is formatted once, in a fixed-width style."""
    distinct, index = np.unique(rows, return_inverse=True)
    words = ((style * len(distinct)) % tuple(distinct.tolist())).encode()
    letters = np.frombuffer(words, np.uint8).reshape(len(distinct), -1)[index.ravel()]
    ends = np.full((len(rows), 1), ord("\n"), np.uint8)
    return np.hstack([letters.reshape(len(rows), -1), ends]).tobytes()


def numbers_line(values: Any) -> str:
    """Return a line of numbers, each to the millimetre for any length on the earth."""
    return " ".join(f"{value + 0:.11g}" for value in values) + "\n"
