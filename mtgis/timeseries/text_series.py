"""Read a series from delimited text, a block of lines at a time."""

import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from mtgis.base import limits
from mtgis.base.arrays import Floats
from mtgis.base.progress import Progress
from mtgis.base.text import last_is_cut
from mtgis.errors import DataError, warn
from mtgis.geo.tables import Table
from mtgis.timeseries.columns import SKIP, TIME, Columns, Naming, column_names
from mtgis.timeseries.stamps import LIKE_A_STAMP, stamp_seconds
from mtgis.timeseries.text_layout import COMMENT_MARKS, Layout, cells_of, find_layout

_BLOCK_CHARACTERS = 1 << 20
_TOP_LINES = 300
_FORTRAN = re.compile(r"[dD](?<=[\d.].)(?=[-+\d])")
_THOUSANDS = re.compile(r"\.\d{3}(?!\d)")


def read_text_series(
    text: str, source: str, given: Naming, progress: Progress | None = None
) -> Columns:
    """Return the channels of a text, and its times if it has any."""
    limits.SAMPLES.check(text.count("\n") - _TOP_LINES, source)
    layout = find_layout(text[:_BLOCK_CHARACTERS].split("\n", _TOP_LINES)[:_TOP_LINES], source)
    names = column_names(
        given, layout.headings, layout.width, layout.stamps, source, layout.first + 1
    )
    layout = layout._replace(stamps=[place for place in layout.stamps if names[place] == TIME])
    places = {n: p for p, n in enumerate(names) if n != SKIP and p not in layout.stamps}
    parts, numbers = [], []
    for rows, lines, done in _blocks(text, layout, source, TIME in names):
        values, stamps = _plain(rows, layout, places) or _any(rows, lines, layout, places, source)
        if layout.stamps:
            values[TIME] = _times(stamps, lines, source)
        parts.append(values)
        numbers.append(np.array(lines))
        if progress:
            progress("Reading", done, len(text))
    if not parts:
        raise DataError("there is no whole row of numbers", source, layout.first + 1)
    joined = {name: np.concatenate([part.pop(name) for part in parts]) for name in list(parts[0])}
    return Columns(joined, names, layout.headings, np.concatenate(numbers))


def _blocks(
    text: str, layout: Layout, source: str, timed: bool
) -> Iterator[tuple[list[str], list[int], int]]:
    """Yield rows of samples, their lines, and the characters done.

    Without times, a row of separators alone is a missing sample; a blank line never is.
    """
    start, line, blank = 0, 1, " \t" + (layout.separator or "") * timed
    while start < len(text):
        end = text.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(text)
        rows = text[start:end].split("\n")
        kept = [
            index
            for index, row in enumerate(rows)
            if line + index > layout.first
            and (row.strip(blank) or (layout.separator == "\t" and "\t" in row and not timed))
            and not row.lstrip().startswith(COMMENT_MARKS)
        ]
        unfinished = kept and kept[-1] == len(rows) - 1
        if unfinished and _ends_too_soon([rows[index] for index in kept[-100:]], layout):
            warn(f"{source}, line {line + kept.pop()}: the last row is cut short, and is left out")
        if kept:
            yield [rows[index] for index in kept], [line + index for index in kept], end
        start, line = end, line + len(rows) - 1


def _ends_too_soon(rows: list[str], layout: Layout) -> bool:
    """Return whether the last row, which has no line end, lacks a cell or some digits."""
    split = [cells_of(row, layout.separator) for row in rows]
    ends = [cells[-1] for cells in split if cells]
    return len(split[-1]) < layout.width or last_is_cut(rows[-1], ends)


def _plain(
    rows: list[str], layout: Layout, places: dict[str, int]
) -> tuple[dict[str, Floats], list[list[str]]] | None:
    """Return the numbers and stamps of rows in which nothing is unusual, and else None."""
    text = "\n".join(rows)
    if layout.decimal_comma and layout.separator != "," and not _THOUSANDS.search(text):
        text = text.replace(",", ".")
    if "D" in text or "d" in text:
        text = _FORTRAN.sub("e", text)
    kinds = ["f8" if place in places.values() else "O" for place in range(layout.width)]
    with suppress(ValueError):
        table = np.loadtxt(
            text.split("\n"), ",".join(kinds), comments=None, delimiter=layout.separator, ndmin=1
        )
        if len(table) == len(rows) and '"' not in text:
            values = {name: table[f"f{place}"].copy() for name, place in places.items()}
            return values, [table[f"f{place}"].tolist() for place in layout.stamps]
    return None


def _any(
    rows: list[str], lines: list[int], layout: Layout, places: dict[str, int], source: str
) -> tuple[dict[str, Floats], list[list[str]]]:
    """Read cell by cell, which finds empty cells and every spelling, and names a fault."""
    split = [cells_of(row, layout.separator) for row in rows]
    for cells, row, line in zip(split, rows, lines, strict=True):
        if len(cells) < layout.width or any(cells[layout.width :]):
            cause = f"{row.strip()[:60]!r} is not a row of {layout.width} values, as the others are"
            raise DataError(cause, source, line)
    columns = {name: [cells[place] for cells in split] for name, place in places.items()}
    table, values, faults = Table(source, lines, columns, {}), {}, []
    for name, place in places.items():
        causes: dict[int, str] = {}
        values[name] = table.numbers(name, causes)
        faults += [(row, f"{cause}, in column {place + 1}") for row, cause in causes.items()]
    if faults:
        raise DataError(min(faults)[1], source, lines[min(faults)[0]])
    return values, [[cells[place] for cells in split] for place in layout.stamps]


def _times(columns: list[list[str]], lines: list[int], source: str) -> Floats:
    stamps = list(map(" ".join, zip(*columns, strict=True)))
    seconds = stamp_seconds(stamps)
    if np.isnan(seconds).any():
        row = int(np.argmax(np.isnan(seconds)))
        raise DataError(f"the time {stamps[row][:40]!r} is not {LIKE_A_STAMP}", source, lines[row])
    return seconds
