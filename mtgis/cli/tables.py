"""Results in words: aligned tables, and the sizes of grids and responses."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import mtgis
from mtgis.errors import counted


def aligned(columns: Mapping[tuple[str, str], Sequence[Any]]) -> list[str]:
    """Return the lines of columns, each keyed by its heading and number format; text has none."""
    padded = []
    for (heading, style), values in columns.items():
        cells = [heading, *("-" if style and math.isnan(v) else format(v, style) for v in values)]
        width = max(map(len, cells))
        padded.append([cell.rjust(width) if style else cell.ljust(width) for cell in cells])
    return ["  ".join(cells).rstrip() for cells in zip(*padded, strict=True)]


def grid_size(grid: "mtgis.Grid") -> str:
    """Return a grid's counts of cells, and its extent."""
    kilometres = " × ".join(f"{widths.sum() / 1000:.4g}" for widths in grid.widths)
    return f"{' × '.join(map(str, grid.shape))} cells over {kilometres} km"


def response_line(path: object, response: "mtgis.Survey") -> str:
    """Return what a response's file holds."""
    periods = counted(len(response[0].periods), "period")
    return f"Wrote {path}: {counted(len(response), 'station')} at {periods}"
