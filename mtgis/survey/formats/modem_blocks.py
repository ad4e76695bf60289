"""The syntax of ModEM's data files: blocks with a header of six lines, and their rows."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.base.text import check_last_number, numbers
from mtgis.errors import DataError
from mtgis.survey.formats.record import COMPONENTS, ELEMENTS, is_minus_convention

PHASE_TENSOR = tuple(f"PT{element}" for element in ELEMENTS)
CURVES = ("RHOXY", "PHSXY", "RHOYX", "PHSYX")
#: The components of each type of block that is read, and what they are called here. In 2D, x is
#: along the strike.
TYPES = {
    "full_impedance": {name: name for name in COMPONENTS[:4]},
    "off_diagonal_impedance": {name: name for name in COMPONENTS[:4]},
    "full_vertical_components": {"TX": "TX", "TY": "TY"},
    "off_diagonal_rho_phase": {name: name for name in CURVES},
    "phase_tensor": {name: name for name in PHASE_TENSOR},
    "te_impedance": {"TE": "ZXY"},
    "tm_impedance": {"TM": "ZYX"},
    "tzy_impedance": {"TY": "TY"},
    "rho_phs_tm": {"RHO_TM": "RHOYX", "PHS_TM": "PHSYX"},
}
TYPE_LINE = re.compile(rf"^[ \t]*>\s*({'|'.join(TYPES)}|full_interstation_tf)\b", re.I | re.M)

_Lines = list[tuple[int, str]]


@dataclass
class Rows:
    """Data rows as columns.

    `place` is latitude, longitude, X, Y and Z; `azimuth` is Hx, Hy, Ex and Ey.
    """

    line: Integers
    code: NDArray[np.str_]
    component: NDArray[np.str_]
    period: Floats
    place: Floats
    value: Complexes
    error: Floats
    azimuth: Floats


class Block(NamedTuple):
    """The lines of a header and of its rows, each with its number."""

    header: _Lines
    lines: _Lines
    source: str

    @property
    def kind(self) -> str:
        """The type of its data, in lower case."""
        found = TYPE_LINE.match(f">{self.header[0][1]}")
        return found[1].lower() if found else ""

    @property
    def is_minus(self) -> bool:
        """Whether it declares exp(-iωt)."""
        return is_minus_convention(self.header[1][1])

    @property
    def least_columns(self) -> int:
        """The columns of a row without azimuths: one more for a complex value."""
        return 11 if next(iter(TYPES[self.kind].values()))[0] in "ZT" else 10

    @property
    def has_azimuths(self) -> bool:
        """Whether its rows end with all four azimuths, as ModEM writes them."""
        return bool(self.lines) and len(self.lines[0][1].split()) == self.least_columns + 4

    @property
    def origin(self) -> tuple[float, float]:
        """The latitude and longitude of X = Y = 0, or 0, 0."""
        with suppress(DataError, ValueError):
            latitude, longitude = numbers(self.header[4][1], self.source, 0)[:2].tolist()
            if abs(latitude) <= 90 and abs(longitude) <= 360:
                return latitude, longitude
        return 0.0, 0.0

    def numbers(self, index: int, count: int) -> Floats:
        """Return the numbers of a header line."""
        line, text = self.header[index]
        found = numbers(text, self.source, line)
        if len(found) != count or not np.isfinite(found).all():
            cause = "the header's fourth line must be one angle, and its sixth two counts"
            raise DataError(cause, self.source, line)
        return found

    def rows(self, warnings: list[str]) -> Rows:
        """Return the rows as they stand, with the header's angle added to their azimuths."""
        (angle,), counts, least = self.numbers(3, 1), self.numbers(5, 2), self.least_columns
        words = [row.split() for _, row in self.lines]
        lines, sizes = np.array([line for line, _ in self.lines], int), np.array([*map(len, words)])
        usual = int(np.clip(np.median(sizes), least, least + 4)) if words else least
        if len(odd := sizes[sizes != usual]):
            cause = f"the rows of this block need {usual} columns; this has {odd[0]}"
            self._refuse(sizes != usual, lines, cause)
        # Rows keep their places in this text, so that an error names the right line.
        gaps = np.diff(lines, prepend=self.header[5][0])
        numeric = "".join(
            "\n" * gap + " ".join(row[:1] + row[2:7] + row[8:])
            for gap, row in zip(gaps.tolist(), words, strict=True)
        )
        table = numbers(numeric, self.source, self.header[5][0])
        if len(table) != (usual - 2) * len(words):
            cause = "some columns of this block have run together"
            raise DataError(cause, self.source, self.header[0][0])
        table = table.reshape(-1, usual - 2)
        table[np.abs(table) >= 1e30] = np.nan
        names = TYPES[self.kind]
        code = np.array([row[1] for row in words], dtype=str)
        component = np.array([names.get(row[7].upper(), "") for row in words], dtype=str)
        self._refuse(component == "", lines, f"the component must be one of {', '.join(names)}")
        self._refuse(~(table[:, 0] > 0), lines, "the period must be positive")
        stations = set(zip(code.tolist(), table[:, 3].tolist(), table[:, 4].tolist(), strict=True))
        found = len(np.unique(table[:, 0])), len(stations)
        if found[0] < counts[0] or found[1] < counts[1]:
            warnings.append(
                f"line {self.header[5][0]} declares {counts[0]:g} periods and {counts[1]:g} "
                f"stations, but the block has {found[0]} and {found[1]}; is the file cut short?"
            )
        value = np.asarray(table[:, 6] + 1j * (table[:, 7] if least == 11 else 0), complex)
        azimuth = angle + _azimuths(table[:, least - 2 :])
        return Rows(
            lines, code, component, table[:, 0], table[:, 1:6], value, table[:, least - 3], azimuth
        )

    def _refuse(self, bad: NDArray[np.bool_], lines: Integers, cause: str) -> None:
        if bad.any():
            raise DataError(cause, self.source, int(lines[bad][0]))


def _azimuths(given: Floats) -> Floats:
    """Complete the azimuths of Hx, Hy, Ex and Ey from the first few, as ModEM does."""
    count = given.shape[1]
    hx = given[:, 0] if count else np.zeros(len(given))
    ex = given[:, 2] if count > 2 else hx
    azimuths = np.column_stack([hx, hx + 90, ex, ex + 90])
    azimuths[:, :count] = given
    # For real values, ModEM writes Hx, Ex, Hy, Ey under the heading Hx, Hy, Ex, Ey.
    swapped = np.abs(np.sin(np.radians(azimuths[:, 1] - hx))) < np.abs(np.sin(np.radians(ex - hx)))
    return np.where(swapped[:, None] & (count == 4), azimuths[:, [0, 2, 1, 3]], azimuths)


def split_blocks(text: str, source: str) -> list[Block]:
    """Return the blocks. Lines that start with ``#``, or with ``+`` and a word, are remarks."""
    blocks: list[Block] = []
    for line, row in enumerate(text.split("\n"), 1):
        row = row.strip()
        if row.startswith(">"):
            if not blocks or blocks[-1].lines or TYPE_LINE.match(row):
                blocks.append(Block([], [], source))
            blocks[-1].header.append((line, row[1:].strip()))
        elif row and row[0] != "#" and blocks and not (row[0] == "+" and row[1:].strip().isalpha()):
            blocks[-1].lines.append((line, row))
    for block in blocks:
        if (count := len(block.header)) != 6:
            cause = f"a block's header needs 6 lines that start with '>'; this has {count}"
            raise DataError(cause, source, block.header[0][0])
    if blocks and (rows := blocks[-1].lines[-100:]):
        check_last_number(text, [row.split()[-1] for _, row in rows], source, rows[-1][0])
    return blocks
