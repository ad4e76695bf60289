"""The magnetic declination: as the user gives it, or by the IGRF."""

import math
from datetime import datetime

import numpy as np

from mtgis.errors import DataError, MissingExtraError, UsageError
from mtgis.survey.formats.record import Record

IGRF_YEARS = (1900, 2029)


def parse_declination(declination: float | str | None) -> float | str | None:
    """Return an angle in degrees, ``"igrf"`` or None."""
    if declination is None or str(declination).lower() == "igrf":
        return declination and "igrf"
    try:
        angle = float(declination)
    except ValueError:
        angle = math.nan
    if not abs(angle) <= 180:
        raise UsageError(f"--declination takes degrees east, or igrf; not {declination!r}")
    return angle


def declination_at(record: Record, declination: float | str) -> tuple[float, str]:
    """Return the given declination, or the IGRF's at the station in its year; and which it is."""
    if not isinstance(declination, str):
        return declination, "the given declination"
    if math.isnan(record.latitude) or not IGRF_YEARS[0] <= record.year <= IGRF_YEARS[1]:
        raise DataError(
            f"--declination igrf needs the position and the year of {record.name}: give them in a "
            "station table, or give the declination in degrees",
            record.source,
        )
    origin = f"the IGRF's declination of mid-{record.year:.0f}"
    record.notices.append(f"turned by {origin}")
    return igrf_declination(record.longitude, record.latitude, record.year), origin


def igrf_declination(longitude: float, latitude: float, year: float) -> float:
    """Return the IGRF's declination in degrees east, in the middle of a year."""
    try:
        import ppigrf
    except ImportError:
        raise MissingExtraError("--declination igrf", "ppigrf", "declination") from None
    east, north, _ = ppigrf.igrf(longitude, latitude, 0, datetime(int(year), 7, 1))
    return float(np.degrees(np.arctan2(east, north)).item())
