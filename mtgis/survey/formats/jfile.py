"""Read Jones's J-files, as Geotools and BIRRP write them."""

import math
import re
from dataclasses import dataclass
from statistics import mode

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.base.text import check_last_number, degrees, number, numbers
from mtgis.errors import DataError
from mtgis.survey.formats.record import ELEMENTS, FIELD, THE_STATION, Record, axes
from mtgis.survey.samples import distinct_periods, period_index

_HEADING = re.compile(r"([RSZQCT](?:XX|XY|YX|YY|TE|TM|AV|DE|ZX|ZY))(?:\s+(.*))?", re.IGNORECASE)
_START = re.compile(r"^[ \t]*[RZT][XYZ][XY]\b.*\n\s*\d+[ \t]*$", re.IGNORECASE | re.MULTILINE)


@dataclass
class _Block:
    """Rows that start with a period in seconds. Missing and rejected values are NaN."""

    unit: str
    rows: Floats


def recognises(text: str) -> bool:
    """Return whether the text is a J-file."""
    return bool(_START.search(text[:200000].replace("\0", " ")))


def read(text: str, source: str) -> list[Record]:
    """Return the station of a J-file."""
    text = text.replace("\0", " ")  # BIRRP prints NUL for what it was not given
    lines = [(n, row.strip()) for n, row in enumerate(text.split("\n"), 1)]
    lines = [(n, row) for n, row in lines if row and not row.startswith("#")]
    header = {
        row[1:].partition("=")[0].strip().upper(): (row.partition("=")[2], source, n)
        for n, row in lines
        if row.startswith(">")
    }
    (name, *beside_name), blocks = _blocks(
        [(n, row) for n, row in lines if not row.startswith(">")], source
    )
    last_rows = [
        row.split() for _, row in lines[-20:] if row[0] in "+-.0123456789" and not row.isdecimal()
    ]
    check_last_number(text, [row[-1] for row in last_rows], source, lines[-1][0])
    if not blocks:
        raise DataError("no data block has a valid period", source, 1)
    periods = distinct_periods(np.concatenate([block.rows[:, 0] for block in blocks.values()]))
    record = Record(name, source, periods)
    absent = ("", source, 1)
    latitude = header.get("LATITUDE", absent)
    record.set_position(degrees(*latitude), degrees(*header.get("LONGITUDE", absent)), latitude[2])
    elevation = number(*header.get("ELEVATION", absent))
    record.elevation_m = math.nan if elevation == -999 else elevation
    _set_axes(record, number(*header.get("AZIMUTH", absent)), beside_name)

    tables = {kind: _at_periods(block.rows, periods) for kind, block in blocks.items()}
    impedances = [f"Z{element}" for element in ELEMENTS if f"Z{element}" in tables]
    for kind in (*impedances, *(kind for kind in ("TZX", "TZY") if kind in tables)):
        values, errors = record.values(kind.replace("TZ", "T"))
        values[:], errors[:] = tables[kind][:, 1] + 1j * tables[kind][:, 2], tables[kind][:, 3]
    unknown = np.full((len(periods), 8), np.nan)
    curves = np.stack([tables.get(f"R{element}", unknown) for element in ELEMENTS], axis=-1)
    curves = curves.reshape(-1, 8, 2, 2)
    if impedances:
        record.stated_resistivity = curves[:, 1, [0, 1], [1, 0]]
        _gather_unit(record, blocks[impedances[0]].unit, text)
    elif np.isfinite(curves).any():
        relative = np.radians(np.abs(curves[:, 5] - curves[:, 6]) / 2)
        record.set_curves(curves[:, 1], curves[:, 2], relative)
    return [record]


def _set_axes(record: Record, azimuth: float, beside_name: list[str]) -> None:
    """The azimuth is in the header, or after the station's name, or in both places."""
    word = next(iter(beside_name), "")
    second = float(word) if re.fullmatch(r"[-+]?\d+\.?\d*", word) else math.nan
    for words, angle in (("AZIMUTH", azimuth), ("after the name, the azimuth", second)):
        record.says += [f"{words} {angle:g}°"] * math.isfinite(angle)
    record.set_axes(axes(np.nan_to_num(second if math.isnan(azimuth) else azimuth)))
    if second and abs(math.remainder(second - azimuth, 360)) > 0.5:
        record.doubts["frame"].append(
            f"AZIMUTH is {azimuth:g}°, but {second:g} follows the station's name; AZIMUTH is used, "
            f'and --frame "{THE_STATION}={second:g}" takes the other'
        )


def _blocks(lines: list[tuple[int, str]], source: str) -> tuple[list[str], dict[str, _Block]]:
    """Return the words of the line that names the station, and the blocks."""
    name, blocks, position = [""], {}, 0
    while position < len(lines):
        line, row = lines[position]
        heading = _HEADING.fullmatch(row)
        count = lines[position + 1][1] if position + 1 < len(lines) else ""
        if not (heading and count.isdecimal()):
            if position and row.split()[0] != name[0]:
                raise DataError(f"{row[:40]!r} is not a block heading and count", source, line)
            name, position = row.split(), position + 1
            continue
        kind, first = heading[1].upper(), position + 2
        position = first + int(count)
        if position > len(lines):
            raise DataError(
                f"{kind} lacks rows of its {count}; is the file cut short?", source, line
            )
        if kind in blocks:
            raise DataError(f"{kind} stands twice; keep one station in a file", source, line)
        rows = _rows(kind, lines[first:position], source)
        if len(rows):
            blocks[kind] = _Block(heading[2] or "", rows)
    return name, blocks


def _rows(kind: str, lines: list[tuple[int, str]], source: str) -> Floats:
    needed, weight = (3, 7) if kind[0] in "RS" else (4, 4)
    table = np.full((len(lines), 8), np.nan)
    rows = [numbers(text, source, line) for line, text in lines]
    usual = mode(map(len, rows)) if rows else 0
    for row, values, (line, _) in zip(table, rows, lines, strict=True):
        if len(values) < needed:
            raise DataError(f"a row of {kind} needs at least {needed} numbers", source, line)
        if len(values) != usual and -999 not in values[:2]:
            cause = f"this row of {kind} has {len(values)} numbers, where the others have {usual}"
            raise DataError(cause, source, line)
        row[: len(values)] = values[:8]
    table[table == -999] = np.nan
    table[table[:, weight] < 0, 1:] = np.nan  # a negative weight marks a rejected value
    table = table[np.abs(table[:, 0]) > 0]
    table[:, 0] = np.where(table[:, 0] < 0, -1 / table[:, 0], table[:, 0])
    return table


def _at_periods(rows: Floats, periods: Floats) -> Floats:
    """Return a block's rows in the order of `periods`; of a repeated one, the least uncertain."""
    rows = rows[np.argsort(np.where(np.isnan(rows[:, 1]), -np.inf, -rows[:, 3]), kind="stable")]
    table = np.full((len(periods), rows.shape[1]), np.nan)
    table[period_index(periods, rows[:, 0])] = rows
    return table


def _gather_unit(record: Record, unit: str, text: str) -> None:
    """The usual words, "S.I.", mean ohm to Geotools, but (mV/km)/nT to BIRRP."""
    if "FIELD" in unit.upper() or "MV" in unit.upper():
        record.units[f"unit {unit}"] = FIELD
        return
    record.says += [f"unit {unit}"] * bool(unit)
    by_birrp = "BIRRP" in text[:2000].upper()
    record.likely_unit = (
        (FIELD, "BIRRP writes them") if by_birrp else ("ohm", "the format has them")
    )
