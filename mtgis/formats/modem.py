"""Read ModEM's list format of data."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mtgis import limits
from mtgis.arrays import Complexes, Floats, Integers
from mtgis.errors import DataError
from mtgis.formats.record import COMPONENTS, UNITS, Record, declared_unit, is_minus_convention
from mtgis.text import check_last_number, numbers

#: ModEM's stand-in for the error of a computed response.
NO_ERROR = 1e13
#: Where the header's angle has to be 0, mtgis's own files keep their frame after these words, in
#: the comment that ModEM copies into its responses.
FRAME_REMARK = "true azimuth of x in degrees:"

_TYPES = ("full_impedance", "off_diagonal_impedance", "full_vertical_components")
_OTHER_TYPES = ("off_diagonal_rho_phase", "phase_tensor", "full_interstation_tf")
_TYPE_LINE = re.compile(rf"^[ \t]*>\s*({'|'.join(_TYPES + _OTHER_TYPES)})\b", re.I | re.M)

_Lines = list[tuple[int, str]]


@dataclass
class _Rows:
    """Data rows as columns. `place` is latitude, longitude, X, Y; `azimuth` is Hx, Hy, Ex, Ey."""

    line: Integers
    code: NDArray[np.str_]
    component: NDArray[np.str_]
    period: Floats
    place: Floats
    value: Complexes
    error: Floats
    azimuth: Floats


def recognises(text: str) -> bool:
    """Return whether the text is a ModEM data file."""
    return bool(_TYPE_LINE.search(text[:200000]))


def read(text: str, source: str) -> list[Record]:
    """Return the stations of a ModEM data file, in the order of their first rows."""
    parts: list[_Rows] = []
    warnings: list[str] = []
    remark = re.search(rf"^\s*#.*mtgis.*{FRAME_REMARK} (-?\d+\.\d+)", text[:500], re.M)
    blocks = _blocks(text, source)
    if blocks and (rows := blocks[-1][1][-100:]):
        check_last_number(text, [row.split()[-1] for _, row in rows], source, rows[-1][0])
    for header, lines in blocks:
        if header[0][1].lower() in _TYPES:
            parts.append(_rows(header, lines, source, warnings, float(remark[1]) if remark else 0))
        else:
            warnings.append(f"line {header[0][0]}: the block of {header[0][1]} is not read")
    if not parts:
        raise DataError("it holds neither impedances nor vertical components", source, 1)
    columns = {name: np.concatenate([vars(p)[name] for p in parts]) for name in vars(parts[0])}
    order = np.argsort(columns["code"], kind="stable")
    starts = np.unique(columns["code"][order], return_index=True)[1]
    limits.STATIONS.check(len(starts), source)
    groups = sorted(np.split(order, starts[1:]), key=lambda group: group[0])
    records = [
        _record(_Rows(**{name: values[group] for name, values in columns.items()}), source)
        for group in groups
    ]
    for record in records:
        record.warnings += warnings
    return records


def _blocks(text: str, source: str) -> list[tuple[_Lines, _Lines]]:
    """Return each block's header lines and data lines, with their numbers."""
    blocks: list[tuple[_Lines, _Lines]] = []
    for line, row in enumerate(text.split("\n"), 1):
        row = row.strip()
        if row.startswith(">"):
            if not blocks or blocks[-1][1] or _TYPE_LINE.match(row):
                blocks.append(([], []))
            blocks[-1][0].append((line, row[1:].strip()))
        elif row and not row.startswith("#") and blocks:
            blocks[-1][1].append((line, row))
    for header, _ in blocks:
        if len(header) != 6:
            cause = f"a block's header needs 6 lines that start with '>'; this has {len(header)}"
            raise DataError(cause, source, header[0][0])
    return blocks


def _rows(
    header: _Lines, lines: _Lines, source: str, warnings: list[str], remarked_deg: float
) -> _Rows:
    is_tipper = "vertical" in header[0][1].lower()
    factor = 1.0 if is_tipper else UNITS[declared_unit(header[2][1], source, header[2][0])]
    rotation, counts = (numbers(row, source, line) for line, row in (header[3], header[5]))
    if len(rotation) != 1 or len(counts) != 2:
        cause = "the header's fourth line must be one angle, and its sixth two counts"
        raise DataError(cause, source, header[3 if len(rotation) != 1 else 5][0])

    words = [row.split() for _, row in lines]
    for (line, _), row in zip(lines, words, strict=True):
        if len(row) not in (11, 15):
            raise DataError(f"a data row needs 11 or 15 columns; this has {len(row)}", source, line)
        row += ["0", "90", "0", "90"][len(row) - 11 :]
    line_numbers = np.array([line for line, _ in lines])
    # Rows keep their places in this text, so that an error names the right line.
    gaps = np.diff(line_numbers, prepend=header[5][0]).astype(int)
    numeric = "".join(
        "\n" * gap + " ".join(row[:1] + row[2:7] + row[8:])
        for gap, row in zip(gaps, words, strict=True)
    )
    table = numbers(numeric, source, header[5][0])
    if len(table) != 13 * len(words):
        raise DataError("some columns of this block have run together", source, header[0][0])
    table = table.reshape(-1, 13)
    table[np.abs(table) >= 1e30] = np.nan
    code = np.array([row[1] for row in words], dtype=str)
    component = np.array([row[7].upper() for row in words], dtype=str)

    allowed = COMPONENTS[4:] if is_tipper else COMPONENTS[:4]
    for bad, cause in (
        (~np.isin(component, allowed), f"the component must be one of {', '.join(allowed)}"),
        (~(table[:, 0] > 0), "the period must be positive"),
    ):
        if bad.any():
            raise DataError(cause, source, int(line_numbers[bad][0]))
    found = len(np.unique(table[:, 0])), len(np.unique(code))
    if found[0] < counts[0] or found[1] < counts[1]:
        warnings.append(
            f"line {header[5][0]} declares {counts[0]:g} periods and {counts[1]:g} stations, but "
            f"the block has {found[0]} and {found[1]}; is the file cut short?"
        )
    sign = -1 if is_minus_convention(header[1][1]) else 1
    return _Rows(
        line_numbers,
        code,
        component,
        table[:, 0],
        table[:, 1:5],
        np.asarray(table[:, 6] + sign * 1j * table[:, 7], complex) * factor,
        np.where(table[:, 8] < NO_ERROR / 1e4, table[:, 8], np.nan) * factor,
        # As in ModEM, a row's azimuths add to the header's angle.
        table[:, 9:] + (rotation[0] or remarked_deg),
    )


def _record(rows: _Rows, source: str) -> Record:
    name = str(rows.code[0])
    moved = np.any(np.abs(rows.place - rows.place[0]) > [2e-3, 2e-3, 1, 1], axis=1)
    if moved.any():
        cause = f"station {name} is at another place than in line {rows.line[0]}; rename one"
        raise DataError(cause, source, int(rows.line[moved][0]))
    periods, index = np.unique(rows.period, return_inverse=True)
    latitude, longitude, north, east = map(float, rows.place[0])
    record = Record(name, source, periods, model_north_m=north, model_east_m=east)
    record.set_position(latitude, longitude, int(rows.line[0]))
    record.set_axes(rows.azimuth[0, :2], rows.azimuth[0, 2:])
    for component in COMPONENTS:
        chosen = rows.component == component
        at = index[chosen]
        if len(set(at)) < len(at):
            line = rows.line[chosen][at == np.bincount(at).argmax()][1]
            raise DataError(f"{component} of station {name} is repeated", source, int(line))
        values, errors = record.values(component)
        values[at], errors[at] = rows.value[chosen], rows.error[chosen]
        if component[0] == "T":
            record.tipper_deg[at] = rows.azimuth[chosen, :2]
        else:
            record.magnetic_deg[at] = rows.azimuth[chosen, :2]
            record.electric_deg[at] = rows.azimuth[chosen, 2:]
    return record
