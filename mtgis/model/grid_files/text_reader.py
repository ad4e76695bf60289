"""Read the grids of ModEM, Mackie's code and WinGLink."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.base.decoding import decode
from mtgis.base.files import read_input
from mtgis.base.limits import GRID_BYTES
from mtgis.base.text import check_last_number, numbers
from mtgis.errors import DataError, warn
from mtgis.model.grid import Grid, size_problem
from mtgis.model.grid_files.cells import LAYOUTS

_COUNTS = re.compile(r"\s*(\d+)\s+(\d+)\s+(\d+)(?:\s+(\d+))?((?:\s+[A-Za-z]\w*)*)\s*")
_STARTS_WITH_WORD = re.compile(r"(?!nan|inf)[a-z]", re.IGNORECASE)
_ANISOTROPIC = "the model is anisotropic"
_ISOTROPIC_ONLY = "mtgis reads only grids with one resistivity for each cell"


@dataclass(frozen=True, eq=False)
class GridFile:
    """What a file holds. `anchor` is WinGLink's: X and Y of a point, and its coordinates in m."""

    grid: Grid
    resistivity: Floats
    rotation_deg: float = 0.0
    datum_m: float = 0.0
    anchor: tuple[Floats, Floats] | None = None
    title: str = ""


class _Lines:
    """The lines that are not blank, read from the top as Fortran's list input would."""

    def __init__(self, path: Path) -> None:
        text = decode(read_input(path, GRID_BYTES))
        rows = text.split("\n")
        self.rows = [(n, row) for n, row in enumerate(map(str.strip, rows), 1) if row]
        self.source, self.position, self.ending = str(path), 0, text[-1:]

    def error(self, cause: str) -> DataError:
        """Return an error at the line that was read last."""
        line = self.rows[max(self.position - 1, 0)][0] if self.rows else 1
        return DataError(cause, self.source, line)

    def next_numbers(self, what: str) -> Floats:
        if self.position == len(self.rows):
            raise self.error(f"the file ends before {what}; is it cut short?")
        line, row = self.rows[self.position]
        self.position += 1
        if _STARTS_WITH_WORD.match(row):
            raise self.error(f"{row[:30]!r} stands before {what}")
        return numbers(row, self.source, line)

    def take(self, count: int, what: str, least: float = 0, most: float = np.inf) -> Floats:
        """Return so many numbers, which must end with a line, and lie between two limits."""
        parts, start, found = [], self.position, 0
        while found < count:
            parts.append(self.next_numbers(f"the end of {what}"))
            found += len(parts[-1])
        if found > count:
            raise self.error(f"{what}: {found} numbers up to here, where {count} are expected")
        values = np.concatenate(parts)
        if len(bad := np.flatnonzero(~((values > least) & (values < most)))):
            line = np.searchsorted(np.cumsum([len(part) for part in parts]), bad[0], "right")
            self.position = start + int(line) + 1
            raise self.error(f"{what}: {values[bad[0]]:g} is impossible here")
        return values

    def trailer(self, skip: int) -> list[Floats]:
        """Return the numbers of the remaining lines, without their remarks in brackets."""
        rows = self.rows[self.position + skip :]
        self.position = len(self.rows)
        return [numbers(row.partition("(")[0], self.source, line) for line, row in rows]


def read_grid_file(path: Path, format: str | None) -> GridFile:
    """Return a grid file, whose format is told by its header and its last lines if not given."""
    lines = _Lines(path)
    matches = [_COUNTS.fullmatch(row) for _, row in lines.rows[:20]]
    start = next((n for n, match in enumerate(matches) if match), None)
    if start is None or (header := matches[start]) is None:
        raise lines.error(f"no line gives the numbers of cells, as in {', '.join(LAYOUTS)} grids")
    lines.position = start + 1
    counts, words = [int(count) for count in header.groups()[:3]], header[5].upper().split()
    if problem := size_problem(tuple(counts)) or (0 in counts and "an axis has no cells"):
        raise lines.error(problem)
    has_values = any(word.startswith("VAL") for word in words)
    if any(word.startswith(("VTI", "ANI", "TRIAX")) for word in words):
        raise lines.error(f"{_ANISOTROPIC}, as the word {words[-1]} says; {_ISOTROPIC_ONLY}")
    if format is None and (has_values or _has_named_site(lines)):
        format = _mackie_or_winglink(lines)
    format = format or ("modem" if header[4] or start else "mackie-codes")
    if format == "modem" and int(header[4] or 0):
        raise lines.error("this lists resistivities by index; only a fourth number of 0 is read")
    if unknown := [w for w in words if w not in ("LOGE", "LOG10", "LINEAR") and w[:3] != "VAL"]:
        raise lines.error(f"{unknown[0]!r} is none of LOGE, LOG10, LINEAR and VALUES")

    first, second, depth = (lines.take(n, f"the {n} widths", most=4e7) for n in counts)
    north, east = (second[::-1], first) if format == "winglink" else (first, second)
    cells = np.empty((len(north), len(east), len(depth)))
    log_base = np.e if "LOGE" in words else 10 if "LOG10" in words else None
    limits = (-30, 30 * np.log(10) / np.log(log_base) + 9) if log_base else (0, 1e39)
    _read_layers(lines, format, cells, (-1, 1e9) if format == "mackie-codes" else limits)
    if lines.position == len(lines.rows):
        check_last_number(lines.ending, lines.rows[-1][1].split(), lines.source, lines.rows[-1][0])
    elif not lines.ending.isspace():
        warn(f"{path}: the last line has no line end; if it is cut short, its last number is wrong")
    if log_base:
        np.power(log_base, cells, out=cells)
    grid = Grid(north, east, depth)
    if format == "mackie-codes":
        return GridFile(grid, _decoded(lines, cells))
    title = " ".join(row for _, row in lines.rows[:start])
    return replace(_with_trailer(lines, format, grid, cells), title=title)


def _has_named_site(lines: _Lines) -> bool:
    """Return whether a line of text stands among the last ones, as in no other format."""
    last = lines.rows[max(lines.position, len(lines.rows) - 6) :]
    return len(last) == 6 and any(_STARTS_WITH_WORD.match(row) for _, row in last[:3])


def _mackie_or_winglink(lines: _Lines) -> str:
    """The two differ only in their last lines: a corner and the rotation, or a position and two."""
    lengths = [len(row.partition("(")[0].split()) for _, row in lines.rows[-4:]]
    if lengths[-3:] == [2, 3, 1]:
        return "mackie"
    if lengths == [2, 2, 1, 1]:
        return "winglink"
    lines.position = len(lines.rows)
    raise lines.error(
        "it lacks the last lines that tell mackie from winglink. Is it cut short? If not, give "
        "--format"
    )


def _read_layers(lines: _Lines, format: str, cells: Floats, limits: tuple[float, float]) -> None:
    layers, k = LAYOUTS[format].stored(cells), 0
    while k < len(layers):
        end = k + 1
        if format != "modem":  # one layer's number, or the first and last of equal ones
            span = lines.next_numbers(f"layer {k + 1}")
            if len(span) > 2 or span[0] != k + 1 or not k < span[-1] <= len(layers):
                raise lines.error(f"the number of layer {k + 1} is expected here")
            end = int(span[-1])
        values = lines.take(layers[k].size, f"layer {k + 1} of {len(layers)}", *limits)
        layers[k:end], k = values.reshape(layers[k].shape), end


def _decoded(lines: _Lines, codes: Floats) -> Floats:
    if np.any(codes % 1):
        raise lines.error("the codes are not whole numbers; is this a grid of another format?")
    table, needed = np.concatenate([[], *lines.trailer(0)]), np.unique(codes).astype(int)
    if needed[-1] >= len(table):
        raise lines.error(f"no resistivity is listed for code {needed[-1]}; is the file cut short?")
    if not np.all(table[needed] > 0):
        raise lines.error(f"code {needed[~(table[needed] > 0)][0]} has no positive resistivity")
    return table[codes.astype(int)]


def _with_trailer(lines: _Lines, format: str, grid: Grid, cells: Floats) -> GridFile:
    rows = lines.trailer(0 if format == "modem" else 2)
    sizes = {"modem": [3, 1], "mackie": [2, 3, 1], "winglink": [2, 2, 1, 1]}[format]
    found = [len(row) for row in rows]
    if not rows:
        return GridFile(grid, cells)
    if format == "modem" and (more := sum(found) // cells.size) and cells.size > sum(sizes):
        cause = f"it holds {more + 1} values for each cell, so {_ANISOTROPIC}; {_ISOTROPIC_ONLY}"
        raise lines.error(cause)
    if found not in (sizes, [3] * (format == "modem")) or not np.isfinite(np.hstack(rows)).all():
        raise lines.error(
            f"after the cells, lines of {', '.join(map(str, sizes))} numbers are expected; are the "
            "numbers of cells right, and is the file whole?"
        )
    if format == "winglink":
        (i, j), position_km, (rotation,), (top_km,) = rows
        if not (1 <= i <= grid.shape[1] and 1 <= j <= grid.shape[0]):
            raise lines.error(f"the grid has no block {i:g}, {j:g}")
        corner = np.array([grid.edges[0][-int(j)], grid.edges[1][int(i) - 1]])
        return GridFile(grid, cells, rotation, 1000 * top_km, (corner, 1000 * position_km))
    x, y, z = rows[0] if format == "modem" else 1000 * rows[1]
    rotation = float(rows[-1][0]) if len(rows) > 1 else 0.0
    return GridFile(Grid(*grid.widths, (x, y, z)), cells, rotation)
