"""Find how a flat frame lies on the earth, from points with X and Y as well as a position.

A `table` has a row for each point: X, Y, longitude and latitude.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from pyproj import CRS

from mtgis.base.arrays import Floats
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


def best_layout(table: Floats, crs: CRS | None = None, may_stretch: bool = True) -> Placement:
    """Return the layout, among the usual ones and `crs`, that fits the points best.

    One affine fit in a map's CRS is not enough: a wide survey that was laid out in another
    projection leaves kilometres.
    """
    origin = centre_of(table[:, 2], table[:, 3])
    best = fit_in(centred_layout("aeqd", *origin), table)
    for _ in range(2):  # the layouts depend on the origin, which only a fit can tell
        longitude, latitude = best.geographic_origin
        if np.abs(table[:, :2]).max() < 3e6 and np.isfinite(longitude).all():
            origin = float(longitude[0]), float(latitude[0])
        best, *others = [*_fits(table, crs, origin, may_stretch)] or [best]
        for fit in others:
            misfit = best.residual_m or 0
            if misfit > _EXACT_M and (fit.residual_m or 0) < _CLEARLY_BETTER * misfit:
                best = fit
    return best


def laid_out(origin: tuple[float, float], angle_deg: float, crs: CRS | None = None) -> Placement:
    """Return the frame around a longitude and latitude whose X axis has this angle.

    That is from the grid north of `crs`, or without one from true north.
    """
    longitudes, latitudes = np.array(origin)[:, None]
    projection = Projection.at(crs or centred_layout("tmerc", *origin), longitudes, latitudes)
    point = projection.to_map(longitudes, latitudes)[0]
    return Placement(projection, point, Placement.steps_of(projection, angle_deg))


def centred_layout(family: str, longitude: float, latitude: float) -> CRS:
    """Return a projection of one of the families around a point."""
    parallel = {"eqc": "lat_ts", "merc": "lat_ts", "lcc": "lat_1"}.get(family)
    text = f"+proj={family} +lon_0={longitude:.5f} +lat_0={latitude:.5f} +datum=WGS84"
    crs = CRS(f"{text} +{parallel}={latitude:.5f}" if parallel else text).to_json_dict()
    return CRS(crs | {"name": f"{_FAMILIES[family]} at {latitude:.3f}, {longitude:.3f}"})


def _fits(
    table: Floats, crs: CRS | None, origin: tuple[float, float], may_stretch: bool
) -> Iterator[Placement]:
    """Yield the fits, the likeliest first: merely turned, and then also stretched."""
    longitude, latitude = origin
    usable = [name for name in _FAMILIES if name not in ("lcc", "merc") or 1 < abs(latitude) < 85]
    layouts = [utm_crs(longitude, latitude)]
    layouts += (centred_layout(name, longitude, latitude) for name in usable)
    spreads = np.linalg.svd(table[:, :2] - table[:, :2].mean(axis=0), compute_uv=False)
    fills_an_area = may_stretch and len(table) >= 6 and spreads[1] > 0.1 * spreads[0]
    for stretched in (False, True)[: 1 + fills_an_area]:
        for layout in [crs, *layouts] if crs else layouts:
            fit = fit_in(layout, table, stretched)
            scales = np.linalg.svd(fit.steps)[1] * layout.axis_info[0].unit_conversion_factor
            if np.abs(scales - 1).max() < 0.05:
                yield fit


def fit_in(crs: CRS, table: Floats, stretched: bool = False) -> Placement:
    """Return the best shift and turn, and perhaps stretch, of X and Y in one CRS."""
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
