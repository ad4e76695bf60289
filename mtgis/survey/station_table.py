"""The station table, which supplies or corrects positions, frames and units."""

import math
import re
from collections.abc import Callable, Mapping
from pathlib import Path, PurePath
from typing import NamedTuple

import numpy as np
from pyproj import CRS

from mtgis.base.arrays import Floats
from mtgis.base.decoding import composed
from mtgis.base.habits import name_key
from mtgis.errors import DataError, listed, notify, warn
from mtgis.geo.positions import POSITION_SPELLINGS, table_positions
from mtgis.geo.projection import ELLIPSOID
from mtgis.geo.tables import Table, read_table
from mtgis.survey.choices import Value
from mtgis.survey.formats.record import STATION_SPELLINGS, Record
from mtgis.survey.frames import FRAMES, Frame, parse_frame
from mtgis.survey.units import CHOICES, parse_unit

SPELLINGS = {
    "station": STATION_SPELLINGS,
    **POSITION_SPELLINGS,
    "elevation": ("elev", "height", "altitude", "alt", "höhe", "hoehe", "z", "h"),
    "year": ("jahr",),
    "frame": (),
    "unit": ("impedanceunit", "zunit", "units", "einheit"),
    "period": (),
}  # fmt: skip


class Overrules(NamedTuple):
    """The frames and units that a table gives."""

    frames: dict[Record, Frame]
    units: dict[Record, str]


def apply_station_table(
    records: list[Record], path: Path, crs: str | CRS | None, fallback_crs: str | CRS | None
) -> Overrules:
    """Take positions, elevations and years from the rows that name a station or its file."""
    table = read_table(path, SPELLINGS, needed=["station"])
    frames = _choices(table, "frame", parse_frame, FRAMES)
    units = _choices(table, "unit", parse_unit, CHOICES)
    overrules = Overrules({}, {})
    latitudes, longitudes = np.full((2, len(table.lines)), np.nan)
    if not (frames or units) or table.cells.keys() & POSITION_SPELLINGS.keys():
        latitudes, longitudes = table_positions(table, crs, fallback_crs, "--stations-crs")
    elevations = table.numbers("elevation") * (table.metres_per_unit("elevation") or 1)
    years = table.numbers("year")
    rows = _rows_by_name(
        table, np.column_stack([latitudes, longitudes, elevations, years]), frames, units
    )
    unused, moved = set(rows.values()), []
    loose = {name_key(re.sub(r"^(\d+)\.0+$", r"\1", name)): row for name, row in rows.items()}
    loose |= {name.casefold(): row for name, row in rows.items()}
    names = {record.name.casefold() for record in records}
    for record in records:
        stem = composed(PurePath(record.source).stem).casefold()
        by_file = None if stem in names else loose.get(stem)
        row = rows.get(record.name, loose.get(record.name.casefold(), by_file))
        if row is None:
            continue
        unused.discard(row)
        if row in frames:
            overrules.frames[record] = frames[row]
        if row in units:
            overrules.units[record] = units[row]
        if math.isfinite(latitudes[row]):
            new = float(longitudes[row]), float(latitudes[row])
            if (distance := ELLIPSOID.inv(record.longitude, record.latitude, *new)[2]) > 100:
                moved.append(f"{record.name} by {distance / 1000:.1f} km")
            record.longitude, record.latitude = new
            record.doubts.pop("position", None)
            record.steps.append(f"the position is that of {path.name}")
        if math.isfinite(elevations[row]):
            record.elevation_m = float(elevations[row])
        if math.isfinite(years[row]):
            record.year = float(years[row])
    if moved:
        notify(f"{path} moves {listed(moved)}")
    if unused:
        spare = (
            f"{table.cells['station'][row]} (line {table.lines[row]})" for row in sorted(unused)
        )
        warn(f"{path} has rows for stations that were not read: {listed(spare)}")
    return overrules


def _choices(
    table: Table, column: str, parse: Callable[[str], Value | None], described: str
) -> dict[int, Value]:
    """Return a column's values by row. It may be about something else, such as a rock unit."""
    cells = {row: cell for row, cell in enumerate(table.cells.get(column, ())) if cell.strip("-")}
    if "period" in table.cells:  # a table of soundings, whose frame is that of its own values
        return {}
    values = {row: value for row, cell in cells.items() if (value := parse(cell)) is not None}
    if cells and not values:
        warn(f"{table.source}: the column {table.headings[column]} is not {described}; passed over")
    elif bad := sorted(cells.keys() - values.keys()):
        cause = f"the {column} must be {described}, not {cells[bad[0]]!r}"
        raise DataError(cause, table.source, table.lines[bad[0]])
    return values


def _rows_by_name(table: Table, values: Floats, *choices: Mapping[int, object]) -> dict[str, int]:
    rows: dict[str, int] = {}
    for row, name in enumerate(table.cells["station"]):
        if not name and np.isfinite(values[row]).any():
            raise DataError("this row has no station name", table.source, table.lines[row])
        first = rows.setdefault(name, row)
        is_same = all(each.get(first) == each.get(row) for each in choices)
        if not (is_same and np.array_equal(values[first], values[row], equal_nan=True)):
            cause = f"station {name} has other values in line {table.lines[first]}"
            raise DataError(cause, table.source, table.lines[row])
    rows.pop("", None)
    return rows
