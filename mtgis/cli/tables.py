"""Tables as aligned text."""

import math
from collections.abc import Mapping, Sequence
from typing import Any


def aligned(columns: Mapping[tuple[str, str], Sequence[Any]]) -> list[str]:
    """Return the lines of columns, each keyed by its heading and number format; text has none."""
    padded = []
    for (heading, style), values in columns.items():
        cells = [heading, *("-" if style and math.isnan(v) else format(v, style) for v in values)]
        width = max(map(len, cells))
        padded.append([cell.rjust(width) if style else cell.ljust(width) for cell in cells])
    return ["  ".join(cells).rstrip() for cells in zip(*padded, strict=True)]
