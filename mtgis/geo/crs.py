"""Choose the map's coordinate reference system."""

import math

import numpy as np
from pyproj import CRS
from pyproj.crs import ProjectedCRS
from pyproj.crs.coordinate_operation import StereographicConversion, TransverseMercatorConversion
from pyproj.exceptions import CRSError

from mtgis.base.arrays import Floats
from mtgis.errors import UsageError, notify

WGS84 = CRS.from_epsg(4326)

#: A UTM zone serves out to this distance from its meridian, where eastings reach 0.
_WIDEST_ZONE_M = 500_000
_METRES_PER_DEGREE = 111_320


def parse_crs(crs: str | int | CRS) -> CRS:
    """Return the horizontal part of a CRS given as an EPSG code, WKT or a PROJ string."""
    try:
        parsed = CRS.from_user_input(crs)
    except CRSError:
        raise UsageError(f"{str(crs)[:60]!r} is no known CRS; use one such as EPSG:31468") from None
    return parsed.sub_crs_list[0] if parsed.is_compound else parsed


def crs_text(crs: CRS) -> str:
    """Return what `parse_crs` reads back: the EPSG code if it is exactly this CRS, else WKT."""
    return crs.to_string() if crs.to_epsg(100) else crs.to_wkt()


def wrapped_longitude(longitude: Floats) -> Floats:
    """Return longitudes, or differences between them, from -180 to 180."""
    return (longitude + 180) % 360 - 180


def longitude_range(longitudes: Floats) -> tuple[float, float]:
    """Return the west and east end of the shortest arc that holds them; east may pass 180."""
    ordered = np.sort(wrapped_longitude(longitudes))
    gaps = np.diff(ordered, append=ordered[0] + 360)
    west = float(ordered[(gaps.argmax() + 1) % len(ordered)])
    return west, west + 360 - float(gaps.max())


def centre_of(longitudes: Floats, latitudes: Floats) -> tuple[float, float]:
    """Return the longitude and latitude of the middle of the points' extent."""
    west, east = longitude_range(longitudes)
    if east - west > 180 and np.abs(latitudes).min() > 60:
        return 0.0, math.copysign(90, latitudes[0])
    return math.remainder((west + east) / 2, 360), float(latitudes.min() + latitudes.max()) / 2


def centred_crs(longitude: float, latitude: float) -> CRS:
    """Return a stereographic projection around a point. It keeps all angles."""
    name = f"WGS 84 / stereographic at {latitude:.6g}, {longitude:.6g}"
    conversion = StereographicConversion(latitude, longitude)
    return CRS(ProjectedCRS(conversion, name, geodetic_crs=WGS84))


def choose_crs(choice: str | int | CRS, longitudes: Floats, latitudes: Floats) -> CRS:
    """Return the CRS for ``"utm"``, ``"gk"`` or any projected CRS, at these stations."""
    keyword = choice.lower() if isinstance(choice, str) else None
    if keyword not in ("utm", "gk"):
        crs = parse_crs(choice)
        if not crs.is_projected:
            raise UsageError(f"{crs.name} is not a projected CRS; use utm, gk or a projected one")
        return crs
    longitude, latitude = centre_of(longitudes, latitudes)
    if keyword == "gk":
        return _gauss_krueger(longitude, latitude)
    offsets = wrapped_longitude(longitudes - (6 * _utm_zone(longitude) - 183))
    reach = np.max(np.abs(offsets) * np.cos(np.radians(latitudes))) * _METRES_PER_DEGREE
    if reach <= _WIDEST_ZONE_M and latitudes.min() >= -80 and latitudes.max() <= 84:
        return utm_crs(longitude, latitude)
    crs = centred_crs(round(longitude, 1), round(latitude, 1))
    reason = "too wide for one UTM zone" if reach > _WIDEST_ZONE_M else "too near a pole for UTM"
    notify(f"the survey is {reason}; using a projection centred on it: {crs.name}")
    return crs


def utm_crs(longitude: float, latitude: float) -> CRS:
    """Return the WGS 84 UTM zone of a point."""
    return CRS.from_epsg((32600 if latitude >= 0 else 32700) + _utm_zone(longitude))


def _utm_zone(longitude: float) -> int:
    return int((longitude + 180) // 6) % 60 + 1


def german_zone(zone: int) -> CRS | None:
    """Return DHDN's Gauss-Krüger zone 2 to 5, or None for another number."""
    return CRS.from_epsg(31464 + zone) if 2 <= zone <= 5 else None


def _gauss_krueger(longitude: float, latitude: float) -> CRS:
    zone = round(longitude % 360 / 3) % 120 or 120
    if 47 <= latitude <= 55.5 and (crs := german_zone(zone)):
        return crs
    conversion = TransverseMercatorConversion(
        longitude_natural_origin=math.remainder(3 * zone, 360), false_easting=zone * 1e6 + 5e5
    )
    crs = CRS(ProjectedCRS(conversion, f"WGS 84 / 3° Gauss-Krüger zone {zone}", geodetic_crs=WGS84))
    notify(f"the survey is outside Germany; using {crs.name}. For a national grid, give its EPSG")
    return crs


def crs_label(crs: CRS) -> str:
    """Return a CRS's name, with its code if it has one."""
    code = crs.to_authority(min_confidence=100)
    return f"{crs.name} ({code[0]}:{code[1]})" if code else str(crs.name)
