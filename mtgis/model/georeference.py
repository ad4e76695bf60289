"""Find a grid's place from its data file: its stations' X, Y and positions, and its origin."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from pyproj import CRS

from mtgis.base.arrays import Floats
from mtgis.errors import DataError, notify, warn
from mtgis.geo.crs import centre_of, utm_crs
from mtgis.geo.layouts import best_layout, fit_in, laid_out
from mtgis.geo.placement import Placement
from mtgis.model.grid import Grid
from mtgis.survey.formats.record import Layout, Record
from mtgis.survey.modem_layout import (
    grid_azimuth,
    has_origin_only,
    origin_placement,
    places_of,
    unrounded,
)

#: A station lies at a cell's centre within this many m; files print both to the millimetre.
_AT_CENTRE_M = 0.5
#: Positions of three decimals leave this residual, in m.
_ROUNDING_M = 80.0


def fitted_placement(
    records: Sequence[Record], layout: Layout, grid: Grid, crs: CRS | None
) -> Placement:
    """Return the layout, among the usual ones and `crs`, that suits the data file best."""
    table, source = places_of(records)[1], records[0].source
    if has_origin_only(layout, records):
        placement, doubt = origin_placement(layout)
        warn(f"{source}: {doubt}; --origin and --crs place the grid otherwise")
        return placement
    if not len(table):
        cause = (
            "no station has X and Y as well as a latitude and longitude; give --origin and --crs"
        )
        raise DataError(cause, source)
    positions = table[:, :2]
    extent = float(np.ptp(positions, axis=0).max())
    if extent == 0:
        if len(table) > 1:
            raise DataError("all its stations have the same X and Y", source)
        azimuth_deg = grid_azimuth(layout)
        warn(f"{source} has one station, so the grid is taken to point to {azimuth_deg:g}°")
        turned = laid_out((table[0, 2], table[0, 3]), azimuth_deg)
        return replace(turned, origin=-turned.to_map(positions)[0], residual_m=0.0)

    best = _with_residual(best_layout(unrounded(layout, table), crs), table)
    cells = _cells_centred_in(grid, positions)
    is_rounded = np.allclose(table[:, 2:], table[:, 2:].round(3), 0, 1e-7)
    is_exact = (best.residual_m or 0) < (_ROUNDING_M if is_rounded else _ROUNDING_M / 8)
    if cells is not None and not is_exact and (best.residual_m or 0) < 2 * cells.max():
        return _of_centred_stations(table, layout, cells, crs, source)
    if not (best.residual_m or 0) < 0.2 * extent + 100:
        raise DataError(
            f"X and Y do not match the latitudes and longitudes: {best.residual_m:.0f} m are left. "
            "X must be north and Y east, in m",
            source,
        )
    if (residual := best.residual_m or 0) > min(grid.north_m.min(), grid.east_m.min()) / 2:
        warn(f"stations lie up to {residual:.0f} m from their X and Y, which is over half a cell")
    return best


def _offsets(placement: Placement, table: Floats) -> Floats:
    with np.errstate(invalid="ignore"):
        return np.abs(placement.from_geographic(table[:, 2], table[:, 3]) - table[:, :2])


def _with_residual(placement: Placement, table: Floats) -> Placement:
    return replace(placement, residual_m=float(np.hypot(*_offsets(placement, table).T).max()))


def _cells_centred_in(grid: Grid, positions: Floats) -> Floats | None:
    """Return the sizes of the stations' cells, (n, 2), if each station is at the centre of one."""
    i, j, _ = grid.columns_of(positions)
    centres = np.column_stack([grid.centres[0][i], grid.centres[1][j]])
    is_centred = np.abs(centres - positions).max() < _AT_CENTRE_M
    return np.column_stack([grid.north_m[i], grid.east_m[j]]) if is_centred else None


def _of_centred_stations(
    table: Floats, layout: Layout, cells: Floats, crs: CRS | None, source: str
) -> Placement:
    """A fit would follow the moves to the centres, so the header counts where it can be right."""
    crs = crs or utm_crs(*centre_of(table[:, 2], table[:, 3]))
    fit, moved = fit_in(crs, table), "X and Y have been moved to the centres of their cells"
    origin, angle = layout.origin[::-1], grid_azimuth(layout)

    best = best_layout(table, crs, may_stretch=False)
    if (best.residual_m or 0) > (fit.residual_m or 0) / 2:  # the moves hide a small gain
        best = fit
    place = best.from_geographic(*np.array(origin)[:, None])
    if layout.origin == (0, 0) or not np.all(np.abs(place) <= cells.max(axis=0)):
        warn(
            f"{source}: {moved}, and the header's origin is not where they put it. The grid is "
            "fitted to them, and may be off by half a cell; --origin and --crs place it exactly"
        )
        return best
    notify(
        f"{source}: {moved}, so the grid is placed by the header's origin, which agrees with them"
    )
    for stated in (laid_out(origin, angle, crs), laid_out(origin, angle)):
        if np.all(_offsets(stated, table) <= cells / 2 + _ROUNDING_M):
            return _with_residual(stated, table)
    point = best.projection.to_map(*np.array(origin)[:, None])[0]
    return _with_residual(replace(best, origin=point), table)
