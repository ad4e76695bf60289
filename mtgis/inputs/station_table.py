"""The station table, which supplies or corrects positions."""

import math
from pathlib import Path, PurePath

import numpy as np
from pyproj import CRS

from mtgis.arrays import Flags, Floats
from mtgis.errors import DataError, listed, notify, warn
from mtgis.formats.record import Record
from mtgis.geo.crs import WGS84, german_zone, parse_crs, wrapped_longitude
from mtgis.geo.projection import ELLIPSOID, Projection
from mtgis.inputs.tables import Table, read_table

_SPELLINGS = {
    "station": ("site", "name", "id", "stationname", "sitename", "stationid", "siteid", "dataid",
                "code", "messpunkt", "punkt"),
    "latitude": ("lat", "breite", "breitengrad"),
    "longitude": ("lon", "long", "lng", "länge", "laenge", "längengrad"),
    "easting": ("east", "rechtswert", "rechts", "ostwert", "rw", "utme", "utmeasting", "e", "x"),
    "northing": ("north", "hochwert", "hoch", "nordwert", "hw", "utmn", "utmnorthing", "n", "y"),
    "elevation": ("elev", "height", "altitude", "alt", "höhe", "hoehe", "z"),
    "crs": ("epsg", "srs"),
    "year": ("jahr",),
}  # fmt: skip


def apply_station_table(
    records: list[Record], path: Path, crs: str | CRS | None, fallback_crs: str | CRS | None
) -> None:
    """Take positions, elevations and years from the rows that name a station or its file."""
    table = read_table(path, _SPELLINGS, needed=["station"])
    latitudes, longitudes = _positions(table, crs, fallback_crs)
    elevations = table.numbers("elevation") * (table.metres_per_unit("elevation") or 1)
    years = table.numbers("year")
    rows = _rows_by_name(table, np.column_stack([latitudes, longitudes, elevations, years]))
    unused, moved = set(rows.values()), []
    loose = {name.casefold(): row for name, row in rows.items()}
    names = {record.name.casefold() for record in records}
    for record in records:
        stem = PurePath(record.source).stem.casefold()
        by_file = None if stem in names else loose.get(stem)
        row = rows.get(record.name, loose.get(record.name.casefold(), by_file))
        if row is None:
            continue
        unused.discard(row)
        if math.isfinite(latitudes[row]):
            new = float(longitudes[row]), float(latitudes[row])
            if (distance := ELLIPSOID.inv(record.longitude, record.latitude, *new)[2]) > 100:
                moved.append(f"{record.name} by {distance / 1000:.1f} km")
            record.longitude, record.latitude = new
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


def _rows_by_name(table: Table, values: Floats) -> dict[str, int]:
    rows: dict[str, int] = {}
    for row, name in enumerate(table.cells["station"]):
        if not name and np.isfinite(values[row]).any():
            raise DataError("this row has no station name", table.source, table.lines[row])
        first = rows.setdefault(name, row)
        if not np.array_equal(values[first], values[row], equal_nan=True):
            cause = f"station {name} has other values in line {table.lines[first]}"
            raise DataError(cause, table.source, table.lines[row])
    rows.pop("", None)
    return rows


def _positions(
    table: Table, given: str | CRS | None, fallback: str | CRS | None
) -> tuple[Floats, Floats]:
    """Return WGS 84 latitudes and longitudes, from the columns that suit the table's CRS."""
    has_angles = {"latitude", "longitude"} <= table.cells.keys()
    has_grid = {"easting", "northing"} <= table.cells.keys()
    if not has_angles and not has_grid:
        cause = "it needs the columns latitude and longitude, or easting and northing"
        raise DataError(cause, table.source, 1)
    stated = {text for text in table.cells.get("crs", ()) if text}
    if given is None and len(stated) > 1:
        return _positions_by_row(table)
    named = given or next(iter(stated), None) or (WGS84 if has_angles else fallback)
    if named is None or (named is fallback and str(named).lower() == "utm"):
        cause = "eastings and northings need a CRS: give --stations-crs EPSG:n, or a column 'crs'"
        raise DataError(cause, table.source, 1)
    crs = _gauss_krueger(table) if str(named).lower() == "gk" else parse_crs(named)
    if named is fallback:
        notify(f"{table.source} names no CRS; it is taken to be in the map's, {crs.name}")

    if crs.is_geographic or not has_grid:
        crs = crs.geodetic_crs or WGS84
        columns = ("longitude", "latitude") if has_angles else ("easting", "northing")
        east, north = map(table.angles, columns)
        _refuse(table, (np.abs(north) > 90) | (np.abs(east) > 360), "this is not on the globe")
    else:
        unit = crs.axis_info[0].unit_conversion_factor
        east, north = (
            table.numbers(column) * _scale(table.metres_per_unit(column), unit)
            for column in ("easting", "northing")
        )
    _refuse(table, np.isnan(east) != np.isnan(north), "this row has only one of its coordinates")
    known = np.isfinite(east) & ((east != 0) | (north != 0))
    latitudes, longitudes = np.full((2, len(east)), np.nan)
    if known.any():
        projection = Projection.around(crs, east[known], north[known])
        longitudes[known], latitudes[known] = projection.to_geographic(east[known], north[known])
        _refuse(
            table,
            known & projection.far_outside(longitudes, latitudes),
            f"this lies far outside {crs.name}; are the CRS, unit and column order right?",
        )
    return latitudes, wrapped_longitude(longitudes)


def _positions_by_row(table: Table) -> tuple[Floats, Floats]:
    """Return the positions of a table whose rows are in several CRSs."""
    names = np.array(table.cells["crs"])
    _refuse(table, names == "", "this row names no CRS, and the others name several")
    result = np.full((2, len(names)), np.nan)
    for name in np.unique(names):
        rows = np.flatnonzero(names == name)
        cells = {column: [texts[row] for row in rows] for column, texts in table.cells.items()}
        part = Table(table.source, [table.lines[row] for row in rows], cells, table.units)
        result[:, rows] = _positions(part, str(name), None)
    return result[0], result[1]


def _scale(heading_unit: float | None, crs_unit: float) -> float:
    """Return the factor to the CRS's unit. Headings do not tell the kinds of foot apart."""
    factor = (heading_unit or crs_unit) / crs_unit
    return 1.0 if abs(factor - 1) < 1e-4 else factor


def _gauss_krueger(table: Table) -> CRS:
    """Return the German zone that the first digit of the eastings names."""
    zones = np.unique(np.nan_to_num(table.numbers("easting")) // 1e6)
    zones = zones[zones != 0]
    crs = german_zone(int(zones[0])) if len(zones) == 1 else None
    if crs is None:
        cause = "the eastings name no one Gauss-Krüger zone from 2 to 5: give --stations-crs EPSG:n"
        raise DataError(cause, table.source, 1)
    return crs


def _refuse(table: Table, bad: Flags, cause: str) -> None:
    if bad.any():
        raise DataError(cause, table.source, table.lines[int(bad.argmax())])
