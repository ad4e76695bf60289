"""The potential as shaded areas beside its profile."""

import numpy as np
import shapely

from mtgis.base.arrays import Floats, Integers
from mtgis.geo.glyphs import Geometries
from mtgis.selfpotential.traces import Traces

#: Closer to the strike than this, a profile's wiggle would collapse if it were drawn along that.
_ALONG_STRIKE_DEG = 30.0


def positive_sides(traces: Traces, strike_deg: float | None) -> Floats:
    """Return the azimuth in which each profile's positive values are drawn.

    That is the strike if one is given, and else at right angles to the profile. Parallel profiles
    get the same side, whichever way they were walked: the one nearer to north.
    """
    lengths = np.bincount(traces.profile[1:], traces.steps_m, len(traces.first))
    normals = traces.azimuths_deg + 90
    common = np.angle(np.sum(lengths * np.exp(4j * np.radians(normals))), deg=True) / 4
    # The cut between the two sides lies diagonally to the network, where no profile runs.
    cut = common - 45 - 90 * (common >= 0)
    sides = (normals - cut) % 180 + cut
    if strike_deg is None:
        return sides
    runs_along = np.abs((traces.azimuths_deg - strike_deg + 90) % 180 - 90) < _ALONG_STRIKE_DEG
    return np.where(runs_along, sides, (strike_deg + 90) % 180 - 90)


def wiggle_areas(
    traces: Traces, heights_m: Floats, sides_deg: Floats
) -> tuple[Geometries, Integers, Floats]:
    """Return a polygon for each stretch of one sign, with its profile and its extreme height."""
    negative, same = heights_m < 0, np.diff(traces.profile) == 0
    before = np.flatnonzero(same & (negative[1:] != negative[:-1]))
    share = heights_m[before] / (heights_m[before] - heights_m[before + 1])
    crossings = (
        traces.positions[before] + share[:, None] * np.diff(traces.positions, axis=0)[before]
    )
    # A crossing ends one stretch and begins the next.
    stretch = np.append(0, np.cumsum(~same | (negative[1:] != negative[:-1])))
    at = np.repeat(before + 1, 2)
    added = np.column_stack([stretch[before], stretch[before + 1]]).ravel()
    feet = np.insert(traces.positions, at, np.repeat(crossings, 2, axis=0), axis=0)
    heights, stretch = np.insert(heights_m, at, 0), np.insert(stretch, at, added)
    profile = np.insert(traces.profile, at, traces.profile[at])

    side = np.radians(sides_deg)[profile]
    heads = feet + heights[:, None] * np.column_stack([np.cos(side), np.sin(side)])
    number = np.arange(len(feet))
    # Each ring runs out along the feet, and back along the heads that are off the profile.
    raised = np.flatnonzero(heights != 0)
    owner, turn = np.append(stretch, stretch[raised]), np.append(number, 2 * len(feet) - raised)
    order = np.lexsort((turn, owner))
    order = order[np.bincount(owner)[owner[order]] >= 3]
    kept, ring = np.unique(owner[order], return_inverse=True)
    if not len(kept):
        return np.array([], dtype=object), kept, np.array([])
    areas = shapely.polygons(
        shapely.linearrings(np.vstack([feet, heads[raised]])[order], indices=ring)
    )
    crossed = ~shapely.is_valid(areas)  # where a profile bends back
    areas[crossed] = shapely.make_valid(areas[crossed])
    parts, whole = shapely.get_parts(areas, return_index=True)
    parts, part = shapely.get_parts(parts, return_index=True)
    is_area = shapely.area(parts) > 0
    source, first = kept[whole[part[is_area]]], np.flatnonzero(np.diff(stretch, prepend=-1))
    extreme = np.maximum.reduceat(heights, first) + np.minimum.reduceat(heights, first)
    extreme = np.sign(extreme) * np.maximum.reduceat(np.abs(heights), first)
    return parts[is_area], profile[first][source], extreme[source]
