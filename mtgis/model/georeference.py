"""Find a grid's place from the stations of its data file, which have X, Y and a position."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from pyproj import CRS

from mtgis.arrays import Floats
from mtgis.errors import DataError, warn
from mtgis.formats.record import Record
from mtgis.geo.crs import centre_of, utm_crs
from mtgis.geo.placement import Placement
from mtgis.geo.projection import Projection

#: The projections that programs use to lay out X and Y around an origin.
_FAMILIES = {
    "tmerc": "transverse Mercator",
    "sinu": "sinusoidal",
    "eqc": "equidistant cylindrical",
    "aeqd": "azimuthal equidistant",
    "stere": "stereographic",
    "lcc": "Lambert conformal conic",
    "merc": "Mercator",
}
#: A later, less likely layout is taken only if it cuts the misfit to this share.
_CLEARLY_BETTER = 0.7
#: A misfit below this is the rounding of the positions.
_EXACT_M = 0.2


def fitted_placement(records: Sequence[Record], crs: CRS | None) -> Placement:
    """Return the layout, among the usual ones and `crs`, that fits the stations best.

    One affine fit in a map's CRS is not enough: a wide survey that was laid out in another
    projection leaves kilometres.
    """
    table = np.array([(r.model_north_m, r.model_east_m, r.longitude, r.latitude) for r in records])
    table, source = table[np.isfinite(table).all(axis=1)], records[0].source
    if not len(table):
        cause = (
            "no station has X and Y as well as a latitude and longitude; give --origin and --crs"
        )
        raise DataError(cause, source)
    positions, longitudes, latitudes = table[:, :2], table[:, 2], table[:, 3]
    origin = centre_of(longitudes, latitudes)
    extent = float(np.ptp(positions, axis=0).max())
    if extent == 0:
        if len(table) > 1:
            raise DataError("all its stations have the same X and Y", source)
        azimuth_deg = float(records[0].magnetic_deg[0, 0])
        warn(f"{source} has one station, so the grid is taken to point to {azimuth_deg:g}°")
        local = _centred("aeqd", *origin)
        turned = Placement.turned(local, np.zeros(2), azimuth_deg)
        return replace(turned, origin=-turned.to_map(positions)[0], residual_m=0.0)

    best = _fit(_centred("aeqd", *origin), table, stretched=False)
    for _ in range(2):  # the layouts depend on the origin, which only a fit can tell
        longitude, latitude = best.geographic_origin
        if np.abs(positions).max() < 3e6 and np.isfinite(longitude).all():
            origin = float(longitude[0]), float(latitude[0])
        best, *others = _fits(table, crs, origin)
        for fit in others:
            misfit = best.residual_m or 0
            if misfit > _EXACT_M and (fit.residual_m or 0) < _CLEARLY_BETTER * misfit:
                best = fit
    if not (best.residual_m or 0) < 0.2 * extent + 100:
        raise DataError(
            f"X and Y do not match the latitudes and longitudes: {best.residual_m:.0f} m are left. "
            "X must be north and Y east, in m",
            source,
        )
    return best


def _centred(family: str, longitude: float, latitude: float) -> CRS:
    parallel = {"eqc": "lat_ts", "merc": "lat_ts", "lcc": "lat_1"}.get(family)
    text = f"+proj={family} +lon_0={longitude:.5f} +lat_0={latitude:.5f} +datum=WGS84"
    crs = CRS(f"{text} +{parallel}={latitude:.5f}" if parallel else text).to_json_dict()
    return CRS(crs | {"name": f"{_FAMILIES[family]} at {latitude:.3f}, {longitude:.3f}"})


def _fits(table: Floats, crs: CRS | None, origin: tuple[float, float]) -> Iterator[Placement]:
    """Yield the fits, the likeliest first: merely turned, and then also stretched."""
    longitude, latitude = origin
    usable = [name for name in _FAMILIES if name not in ("lcc", "merc") or 1 < abs(latitude) < 85]
    layouts = [utm_crs(longitude, latitude)]
    layouts += (_centred(name, longitude, latitude) for name in usable)
    spreads = np.linalg.svd(table[:, :2] - table[:, :2].mean(axis=0), compute_uv=False)
    fills_an_area = len(table) >= 6 and spreads[1] > 0.1 * spreads[0]
    for stretched in (False, True)[: 1 + fills_an_area]:
        for layout in [crs, *layouts] if crs else layouts:
            fit = _fit(layout, table, stretched)
            scales = np.linalg.svd(fit.steps)[1] * layout.axis_info[0].unit_conversion_factor
            if np.abs(scales - 1).max() < 0.05:
                yield fit


def _fit(crs: CRS, table: Floats, stretched: bool) -> Placement:
    positions, longitudes, latitudes = table[:, :2], table[:, 2], table[:, 3]
    projection = Projection.at(crs, longitudes, latitudes)
    points = np.nan_to_num(projection.to_map(longitudes, latitudes), posinf=1e12, neginf=-1e12)
    offsets, map_offsets = positions - positions.mean(axis=0), points - points.mean(axis=0)
    east, north = (map_offsets @ projection.axis_directions).T
    turn = np.angle(np.vdot(offsets @ [1, 1j], north + 1j * east), deg=True)
    steps = Placement.steps_of(projection, float(turn))
    if stretched:
        free = np.linalg.lstsq(offsets, map_offsets, rcond=None)[0]
        steps = free if np.linalg.det(free) * np.linalg.det(steps) > 0 else steps  # never mirrored
    fit = Placement(projection, points.mean(axis=0) - positions.mean(axis=0) @ steps, steps)
    return replace(fit, residual_m=float(np.hypot(*(fit.from_map(points) - positions).T).max()))
