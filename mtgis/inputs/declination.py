"""Allow for files whose north is magnetic."""

import math
from datetime import datetime

import numpy as np

from mtgis.errors import DataError, MissingExtraError, UsageError
from mtgis.formats.record import Record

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


def add_declination(record: Record, declination: float | str) -> None:
    """Add the declination, east positive, to the azimuths, unless the file has allowed for one."""
    if math.isfinite(record.declination_deg):
        record.warnings.append("--declination is not applied: the file has allowed for its own")
        return
    angle = _igrf(record) if isinstance(declination, str) else declination
    record.declination_deg = angle or math.nan
    for azimuths in (record.electric_deg, record.magnetic_deg, record.tipper_deg):
        azimuths += angle
    record.warnings[:] = [text for text in record.warnings if "give --declination" not in text]


def _igrf(record: Record) -> float:
    """Return the declination at the station in its year."""
    if math.isnan(record.latitude) or not IGRF_YEARS[0] <= record.year <= IGRF_YEARS[1]:
        raise DataError(
            f"--declination igrf needs the position and the year of {record.name}: give them in a "
            "station table, or give the declination in degrees",
            record.source,
        )
    record.notices.append(f"turned by the IGRF's declination of mid-{record.year:.0f}")
    return igrf_declination(record.longitude, record.latitude, record.year)


def igrf_declination(longitude: float, latitude: float, year: float) -> float:
    """Return the IGRF's declination in degrees east, in the middle of a year."""
    try:
        import ppigrf
    except ImportError:
        raise MissingExtraError("--declination igrf", "ppigrf", "declination") from None
    east, north, _ = ppigrf.igrf(longitude, latitude, 0, datetime(int(year), 7, 1))
    return float(np.degrees(np.arctan2(east, north)).item())
