"""Decide the frame and the positions of a ModEM data file, from all that it says of its grid.

It may give an angle in the header, one in a comment, an origin, and X and Y beside latitudes and
longitudes. Each writer leaves some of these out, rounds them, or means another thing by them.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from mtgis.base.arrays import Complexes, Floats
from mtgis.geo.crs import centre_of, utm_crs
from mtgis.geo.layouts import best_layout, laid_out
from mtgis.geo.placement import Placement
from mtgis.geo.projection import ELLIPSOID
from mtgis.survey.formats.record import Layout, Record
from mtgis.survey.stations import GEOGRAPHIC
from mtgis.tensor.angles import centred

#: X may lie so far from its stated azimuth, as programs neglect the meridian convergence.
_CONVERGENCE_DEG = 3.5
_METRES_PER_DEGREE = 111_200
#: Rounded positions are good enough if the stations lie this many steps of rounding apart.
_FAR_APART = 100


def settle_layouts(records: Sequence[Record]) -> None:
    """Set the axes, and where need be the positions, of all stations of ModEM files."""
    files: dict[Layout, list[Record]] = defaultdict(list)
    for record in records:
        if record.layout:
            files[record.layout].append(record)
    for layout, group in files.items():
        _settle_axes(layout, group)
        located, table = places_of(group)
        if has_origin_only(layout, group):
            _place_by_origin(layout, group)
        elif len(located) > 1 and np.ptp(table[:, :2], axis=0).any():
            (_follow_grid if layout.follows_grid else _check_turn)(layout, located, table)
            _undo_rounding(layout, located, table)


def places_of(records: Sequence[Record]) -> tuple[list[Record], Floats]:
    """Return the records that have X, Y, longitude and latitude, and a table of these."""
    table = np.array([(r.model_north_m, r.model_east_m, r.longitude, r.latitude) for r in records])
    is_whole = np.isfinite(table).all(axis=1)
    return [records[index] for index in np.flatnonzero(is_whole).tolist()], table[is_whole]


def has_origin_only(layout: Layout, records: Sequence[Record]) -> bool:
    """Return whether the header has a position, and the rows have none that is their own."""
    table = places_of(records)[1]
    is_shared = len(table) > 1 and not np.ptp(table[:, 2:], axis=0).any()
    is_placeholder = is_shared and np.ptp(table[:, :2], axis=0).max() > 2e-3 * _METRES_PER_DEGREE
    return layout.origin != (0, 0) and (not len(table) or bool(is_placeholder))


def grid_azimuth(layout: Layout) -> float:
    """Return the azimuth of X as the file states it."""
    takes_comment = math.isfinite(layout.comment_deg) and (layout.is_ours or not layout.header_deg)
    return layout.comment_deg if takes_comment else layout.header_deg


def _settle_axes(layout: Layout, records: Sequence[Record]) -> None:
    """Add the comment's angle to the axes, where the header's does not stand for it."""
    header, comment = layout.header_deg, float(np.nan_to_num(layout.comment_deg))
    turn = comment if layout.is_computed or not header else 0.0
    agree = abs(math.remainder(header - comment, 360)) < 0.6
    doubt = ""
    if header and turn:
        doubt = (
            f"the grid lies at {comment:g}°, and ModEM has turned its response by the header's "
            f"{header:g}° once more, so it is read in axes of {comment + header:g}°. An inversion "
            "of such data has fitted a turned model: run it again with 0 in the header, as mtgis "
            f"exports it. If ModEM has only copied the values, give --frame {comment:g}"
        )
    elif header and math.isfinite(layout.comment_deg) and not agree and not layout.is_computed:
        doubt = (
            f"the header's angle is {header:g}°, but the comment's is {comment:g}°; the header's "
            f"is used, and --frame {comment:g} takes the other"
        )
    for record in records:
        record.turn_axes(turn)
        record.model_azimuth_deg = grid_azimuth(layout)
        record.says.append(f"in the header, an angle of {header:g}°")
        if math.isfinite(layout.comment_deg):
            record.says.append(f"in a comment, an angle of {comment:g}°")
        if layout.is_ours:
            record.norths["mtgis gave the true azimuth of x"] = GEOGRAPHIC
        if doubt:
            record.doubts["frame"].append(doubt)
        elif turn and not layout.is_ours:
            record.note(f"the header's angle is 0, so that of the comment, {turn:g}°, is used")


def _local(table: Floats) -> Complexes:
    """Return the positions as north + i east, in m from their middle."""
    middle = np.full((len(table), 2), centre_of(table[:, 2], table[:, 3]))
    azimuth, _, distance = ELLIPSOID.inv(middle[:, 0], middle[:, 1], table[:, 2], table[:, 3])
    return distance * np.exp(1j * np.radians(azimuth))


def _rounding_deg(angles: Floats) -> float:
    """Return the step to which all these are rounded, if it is a coarse one, else 0."""
    return next((10.0**-n for n in (2, 3, 4) if np.allclose(angles, angles.round(n), 0, 1e-8)), 0)


def _follow_grid(_: Layout, records: list[Record], table: Floats) -> None:
    """Turn each station's axes as the grid's X axis turns between the origin and its place."""
    fit = best_layout(table, may_stretch=False)
    turns = centred(fit.x_axis(table[:, :2])[0] - fit.true_azimuth_deg, 360)
    for record, turn in zip(records, turns.tolist(), strict=True):
        record.turn_axes(turn)
        record.model_azimuth_deg += turn
        record.steps.append(f"here, the grid's X axis lies {turn:.1f}° from that at its origin")


def _check_turn(layout: Layout, records: list[Record], table: Floats) -> None:
    """Warn where X and Y are turned against latitude and longitude by no angle of the file's."""
    stated = grid_azimuth(layout)
    ground, flat = _local(table), table[:, :2] @ [1, 1j]
    ground, flat = ground - ground.mean(), flat - flat.mean()
    fit = np.vdot(flat, ground) / np.vdot(flat, flat)
    radius, scatter = (np.sqrt(np.mean(np.abs(a) ** 2)) for a in (flat, ground - fit * flat))
    if not 0.8 < abs(fit) < 1.25:
        return
    scatter = max(scatter, min(_rounding_deg(table[:, 2:]), 1e-3) * _METRES_PER_DEGREE / 3)
    allowed = _CONVERGENCE_DEG + np.degrees(2 * scatter / radius / np.sqrt(len(table)))
    found, frame = float(np.angle(fit, deg=True)), float(records[0].magnetic_deg[0, 0])
    fits = [abs(math.remainder(found - angle, 360)) < allowed for angle in (0, stated, frame)]
    if layout.is_computed and fits == [False, True, True] and math.isnan(layout.comment_deg):
        doubt = (
            f"X and Y are turned by the header's angle of {stated:g}°, and this version of ModEM "
            f"turns its response by that once more. It is read in axes of {frame:g}°; if ModEM has "
            f"computed it, give --frame {frame + stated:g}"
        )
    elif not any(fits):
        doubt = (
            f"X and Y are turned by {found:.0f}° against latitude and longitude, but the file "
            f"gives an angle of {frame:g}°, which is used. If its values are in the axes of X and "
            f"Y, give --frame {found:.0f}"
        )
    else:
        return
    for record in records:
        record.doubts["frame"].append(doubt)


def origin_placement(layout: Layout) -> tuple[Placement, str]:
    """Return the frame at the header's origin and angle, and the doubt that goes with it."""
    latitude, longitude = layout.origin
    doubt = (
        f"the rows have no positions, so X and Y are laid out from the header's origin, "
        f"{latitude:g}, {longitude:g}, at {grid_azimuth(layout):g}° from true north. The "
        "projection, a transverse Mercator, is assumed, and nothing checks the origin"
    )
    return laid_out((longitude, latitude), grid_azimuth(layout)), doubt


def _place_by_origin(layout: Layout, records: list[Record]) -> None:
    placement, doubt = origin_placement(layout)
    positions = np.array([(record.model_north_m, record.model_east_m) for record in records])
    for record, x, y in zip(records, *placement.to_geographic(positions), strict=True):
        if math.isfinite(x + y):
            record.longitude, record.latitude = float(x), float(y)
            record.steps.append("placed by X and Y from the header's origin")
            record.doubts["position"].append(f"{doubt}; --stations TABLE gives other positions")


def _undo_rounding(layout: Layout, records: list[Record], table: Floats) -> None:
    exact = unrounded(layout, table)[:, 2:]
    if (largest := ELLIPSOID.inv(*table[:, 2:].T, *exact.T)[2].max()) < 1:
        return
    step = _rounding_deg(table[:, 2:])
    for record, (longitude, latitude) in zip(records, exact.tolist(), strict=True):
        record.longitude, record.latitude = math.remainder(longitude, 360), latitude
        record.note(
            f"latitudes and longitudes are rounded to {step:g}°, so the stations are placed by "
            f"their X and Y, which moves them by up to {largest:.0f} m"
        )


def unrounded(layout: Layout, table: Floats) -> Floats:
    """Return the table with positions from X and Y, if none moves by more than its rounding."""
    step, points = _rounding_deg(table[:, 2:]), shapely.points(table[:, :2])
    gaps = shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)[1]
    if not np.median(gaps) < _FAR_APART * step * _METRES_PER_DEGREE:
        return table
    has_exact_origin = not _rounding_deg(np.array(layout.origin))
    for placement, slack in _candidates(layout, table):
        exact = np.column_stack(placement.to_geographic(table[:, :2]))
        offsets = centred(table[:, 2:] - np.nan_to_num(exact, posinf=0), 360)
        shift = (offsets.max(axis=0) + offsets.min(axis=0)) / 2
        for moved in (0 * shift, shift) if has_exact_origin else (shift,):
            if np.abs(offsets - moved).max() <= slack * step:
                return np.hstack([table[:, :2], exact + moved])
    return table


def _candidates(layout: Layout, table: Floats) -> Iterator[tuple[Placement, float]]:
    """Yield the likely layouts, each with the steps of rounding that it may leave."""
    middle = centre_of(table[:, 2], table[:, 3])
    origin = layout.origin[::-1] if layout.origin != (0, 0) else middle
    crss = [None, utm_crs(*middle)][:: 1 if layout.is_ours else -1]
    for crs in crss:
        placement = laid_out(origin, grid_azimuth(layout), crs)
        mean = placement.projection.to_map(table[:, 2], table[:, 3]).mean(axis=0)
        shift = mean - placement.to_map(table[:, :2]).mean(axis=0)
        is_far = not np.abs(shift).max() < 1e-2 * _METRES_PER_DEGREE
        yield replace(placement, origin=placement.origin + is_far * shift), 0.51
    yield best_layout(table, may_stretch=False), 0.7
