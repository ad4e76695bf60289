"""Read a self-potential survey of either kind."""

import math
from collections.abc import Mapping
from pathlib import Path

import pandas
from pyproj import CRS

from mtgis.base.files import PathLike
from mtgis.errors import CombinedError, DataError, UsageError, warn
from mtgis.selfpotential.field_book import NODE_COLUMNS, READING_COLUMNS, FieldBook, node_table
from mtgis.selfpotential.lines import with_legs
from mtgis.selfpotential.point_survey import point_survey
from mtgis.selfpotential.step_survey import North, step_survey
from mtgis.selfpotential.survey import SelfPotential
from mtgis.selfpotential.walks import read_walks
from mtgis.survey.declination import IGRF_YEARS, igrf_declination, parse_declination

_MOST_WARNINGS = 10


def read_self_potential(
    path: PathLike,
    nodes: PathLike | None = None,
    *,
    crs: str | int | CRS = "utm",
    table_crs: str | CRS | None = None,
    columns: Mapping[str, str] | None = None,
    north: str | None = None,
    declination: float | str | None = None,
    year: float | None = None,
    leapfrog: bool = False,
    reading_error_mv: float | None = None,
    strict: bool = False,
) -> SelfPotential:
    """Read a table of steps or of points, and tie it into one network.

    Parameters
    ----------
    nodes
        The table of the nodes' coordinates and potentials; for points, of the bases' potentials.
    crs, table_crs
        The map's CRS, and that of the tables' coordinates if it is another.
    columns
        The tables' own headings by column, such as ``{"dv_mv": "Spannung"}``.
    north
        Of the bearings: ``"true"``, ``"grid"``, or ``"magnetic"``, which a `declination` implies.
    declination, year
        Degrees east, or ``"igrf"`` with the year of the survey.
    leapfrog
        Whether the electrodes change places at each step, so that every second reading of a
        segment has the other sign.
    reading_error_mv
        The standard error of one reading. By default it is estimated.
    strict
        Raise an error, and not a warning, for a gross misclosure.

    Raises
    ------
    CombinedError
        With every faulty row.
    """
    bearings_north = _north(north, parse_declination(declination), year)
    if reading_error_mv is not None and not 0 < reading_error_mv < math.inf:
        raise UsageError("the reading error must be a positive number of mV")
    book = FieldBook.read(Path(path), READING_COLUMNS, columns or {})
    node_book = None if nodes is None else FieldBook.read(Path(nodes), NODE_COLUMNS, columns or {})
    tables = [each.table for each in (book, node_book) if each is not None]
    for column, heading in (columns or {}).items():
        if not any(table.has_heading(column, heading) for table in tables):
            raise DataError(f"no column has the heading {heading!r}, which is to be {column}", path)
    known = pandas.DataFrame(
        columns=["longitude", "latitude", "potential_mv", "elevation_m"], dtype=float
    )
    if node_book is not None:
        known = _spelt_as_in(book, node_table(node_book, table_crs, crs))
    located = book.has("easting", "northing") or book.has("latitude", "longitude")
    if book.has("from", "to", "dv_mv") or not (located or book.has("potential_mv")):
        walks = read_walks(book, leapfrog)
        book.stop_on_problems(node_book)
        survey, complaints = step_survey(book, walks, known, crs, bearings_north, reading_error_mv)
    else:
        if north or leapfrog or declination is not None:
            warn(f"{path} has points, not steps; the north and leapfrog options are not used")
        book.stop_on_problems(node_book)
        survey, complaints = point_survey(
            book, known["potential_mv"], crs, table_crs, reading_error_mv
        )
    if strict and complaints:
        raise CombinedError(DataError(complaint, path) for complaint in complaints)
    for complaint in complaints[:_MOST_WARNINGS]:
        warn(f"{path}: {complaint}")
    if len(complaints) > _MOST_WARNINGS:
        warn(f"{len(complaints) - _MOST_WARNINGS} more misclosures are gross; see the report")
    return with_legs(survey)


def _spelt_as_in(book: FieldBook, nodes: pandas.DataFrame) -> pandas.DataFrame:
    """Give the nodes the book's letter case, where names do not differ by that alone."""
    used = {name for column in ("from", "to", "base") for name in book.texts(column)}
    spellings = {name.casefold(): name for name in used}
    if len(spellings) < len(used) or not nodes.index.str.casefold().is_unique:
        return nodes
    return nodes.rename(index=lambda name: spellings.get(name.casefold(), name))


def _north(north: str | None, declination: float | str | None, year: float | None) -> North | None:
    if north not in (None, "true", "magnetic", "grid"):
        raise UsageError(f"north must be true, magnetic or grid, not {north!r}")
    if north and (north == "magnetic") != (declination is not None):
        raise UsageError("bearings from magnetic north need --declination, and no others take it")
    if not isinstance(declination, str):
        angle = declination or 0.0
        return None if north == "grid" else lambda *_: angle
    if year is None or not IGRF_YEARS[0] <= year <= IGRF_YEARS[1]:
        raise UsageError(
            f"--declination igrf needs a --year from {IGRF_YEARS[0]} to {IGRF_YEARS[1]}"
        )
    return lambda longitude, latitude: igrf_declination(longitude, latitude, year)
