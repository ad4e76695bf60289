"""The positions in a table, as angles or as coordinates in any CRS."""

from dataclasses import replace

import numpy as np
from pyproj import CRS

from mtgis.base.arrays import Flags, Floats
from mtgis.errors import DataError, notify
from mtgis.geo.crs import WGS84, german_zone, parse_crs, wrapped_longitude
from mtgis.geo.projection import Projection
from mtgis.geo.tables import Table

POSITION_SPELLINGS = {
    "latitude": ("lat", "breite", "breitengrad"),
    "longitude": ("lon", "long", "lng", "länge", "laenge", "längengrad"),
    "easting": ("east", "rechtswert", "rechts", "ostwert", "rw", "utme", "utmeasting",
                "gride", "e", "x"),
    "northing": ("north", "hochwert", "hoch", "nordwert", "hw", "utmn", "utmnorthing",
                 "gridn", "n", "y"),
    "crs": ("epsg", "srs"),
}  # fmt: skip


def table_positions(
    table: Table, given: str | int | CRS | None, fallback: str | CRS | None, option: str
) -> tuple[Floats, Floats]:
    """Return WGS 84 latitudes and longitudes, from the columns that suit the table's CRS.

    That is the `given` one, else the table's own, else the `fallback`. Messages name `option` as
    the way to give it.
    """
    has_angles = {"latitude", "longitude"} <= table.cells.keys()
    has_grid = {"easting", "northing"} <= table.cells.keys()
    if not has_angles and not has_grid:
        cause = "it needs the columns latitude and longitude, or easting and northing"
        raise DataError(cause, table.source, 1)
    stated = {text for text in table.cells.get("crs", ()) if text}
    if given is None and len(stated) > 1:
        return _positions_by_row(table, option)
    named = given or next(iter(stated), None) or (WGS84 if has_angles else fallback)
    if named is None or (named is fallback and str(named).lower() == "utm"):
        cause = f"eastings and northings need a CRS: give {option} EPSG:n, or a column 'crs'"
        raise DataError(cause, table.source, 1)
    crs = _gauss_krueger(table, option) if str(named).lower() == "gk" else parse_crs(named)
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


def _positions_by_row(table: Table, option: str) -> tuple[Floats, Floats]:
    """Return the positions of a table whose rows are in several CRSs."""
    names = np.array(table.cells["crs"])
    _refuse(table, names == "", "this row names no CRS, and the others name several")
    result = np.full((2, len(names)), np.nan)
    for name in np.unique(names):
        rows = np.flatnonzero(names == name)
        cells = {column: [texts[row] for row in rows] for column, texts in table.cells.items()}
        part = replace(table, lines=[table.lines[row] for row in rows], cells=cells)
        result[:, rows] = table_positions(part, str(name), None, option)
    return result[0], result[1]


def _scale(heading_unit: float | None, crs_unit: float) -> float:
    """Return the factor to the CRS's unit. Headings do not tell the kinds of foot apart."""
    factor = (heading_unit or crs_unit) / crs_unit
    return 1.0 if abs(factor - 1) < 1e-4 else factor


def _gauss_krueger(table: Table, option: str) -> CRS:
    """Return the German zone that the first digit of the eastings names."""
    zones = np.unique(np.nan_to_num(table.numbers("easting")) // 1e6)
    zones = zones[zones != 0]
    crs = german_zone(int(zones[0])) if len(zones) == 1 else None
    if crs is None:
        cause = f"the eastings name no one Gauss-Krüger zone from 2 to 5: give {option} EPSG:n"
        raise DataError(cause, table.source, 1)
    return crs


def _refuse(table: Table, bad: Flags, cause: str) -> None:
    if bad.any():
        raise DataError(cause, table.source, table.lines[int(bad.argmax())])
