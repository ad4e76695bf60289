"""Read a series from delimited text, a block of lines at a time."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.base.decoding import decode
from mtgis.base.progress import Progress
from mtgis.base.text import last_is_cut
from mtgis.errors import DataError, warn
from mtgis.geo.tables import Table
from mtgis.timeseries.columns import CALENDAR_COLUMNS, SKIP, TIME, Columns, Naming, column_names
from mtgis.timeseries.stamps import LIKE_A_STAMP, calendar_seconds, stamp_seconds
from mtgis.timeseries.text_layout import COMMENT_MARKS, Layout, cells_of, find_layout

_BLOCK_CHARACTERS, _PART_BYTES = 1 << 20, 1 << 23
_TOP_LINES = 300
_FORTRAN = re.compile(r"[dD](?<=[\d.].)(?=[-+\d])")
_THOUSANDS = re.compile(r"\.\d{3}(?!\d)")


def text_parts(file: BinaryIO, path: Path, progress: Progress | None) -> tuple[str, Iterator[str]]:
    """Return the first lines of a file as text, and all of it in parts of whole lines."""
    content = file.read(_PART_BYTES)
    if len(content) < _PART_BYTES:
        return (text := decode(content)), iter([text])
    is_wide = content[:400].count(0) > 100
    if is_wide and not content.startswith((b"\xff\xfe", b"\xfe\xff")):
        content = (b"\xff\xfe" if content[0] else b"\xfe\xff") + content
    decoder = codecs.getincrementaldecoder("utf-16" if is_wide else "utf-8-sig")("replace")
    lines, size = io.IncrementalNewlineDecoder(decoder, True), path.stat().st_size

    def parts(content: bytes) -> Iterator[str]:
        rest = ""
        while content:
            text, _, rest = (rest + lines.decode(content)).rpartition("\n")
            if not text:
                raise DataError("a line has no end; is this a time series?", path)
            if progress and size:
                progress("Reading", file.tell(), size)
            yield text.replace("\u2212", "-").replace("\xa0", " ") + "\n"
            content = file.read(_PART_BYTES)
        yield rest.rstrip("\x1a\x00")

    return decode(content[:_BLOCK_CHARACTERS]), parts(content)


def read_text_series(
    start: str, parts: Iterator[str], source: str, given: Naming
) -> Iterator[Columns]:
    """Yield the channels of each part of a text, and its times if it has any."""
    layout = find_layout(start[:_BLOCK_CHARACTERS].split("\n", _TOP_LINES)[:_TOP_LINES], source)
    names = column_names(
        given, layout.headings, layout.width, layout.stamps, source, layout.first + 1
    )
    layout = layout._replace(stamps=[place for place in layout.stamps if names[place] == TIME])
    places = {n: p for p, n in enumerate(names) if n != SKIP and p not in layout.stamps}
    calendar = {f"{TIME} {p}": p for p, n in enumerate(names) if n == TIME and not layout.stamps}
    if len(calendar) in CALENDAR_COLUMNS:
        places = {name: place for name, place in places.items() if name != TIME} | calendar
    line, is_empty = 1, True
    for text in parts:
        blocks, numbers = [], []
        for rows, lines in _blocks(text, layout, source, TIME in names, line):
            values, stamps = _plain(rows, layout, places) or _any(
                rows, lines, layout, places, source
            )
            if layout.stamps:
                values[TIME] = _times(stamps, lines, source)
            elif len(calendar) in CALENDAR_COLUMNS:
                values[TIME] = calendar_seconds([values.pop(name) for name in calendar])
            blocks.append(values)
            numbers.append(np.array(lines))
        line += text.count("\n")
        if blocks:
            joined = {
                name: np.concatenate([each.pop(name) for each in blocks])
                for name in list(blocks[0])
            }
            yield Columns(joined, names, layout.headings, np.concatenate(numbers))
            is_empty = False
    if is_empty:
        raise DataError("there is no whole row of numbers", source, layout.first + 1)


def _blocks(
    text: str, layout: Layout, source: str, timed: bool, line: int
) -> Iterator[tuple[list[str], list[int]]]:
    """Yield rows of samples and their lines, of which the text's first is `line`.

    Without times, a row of separators alone is a missing sample; a blank line never is.
    """
    start, blank = 0, " \t" + (layout.separator or "") * timed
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
            yield [rows[index] for index in kept], [line + index for index in kept]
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
