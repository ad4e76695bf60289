"""The mesh that suits some blocks: fine at the ground, the stations and the contacts."""

from collections.abc import Sequence

import numpy as np
import shapely

from mtgis.base import limits
from mtgis.base.arrays import Floats
from mtgis.forward.profile.blocks import FAR_M, BlockEarth
from mtgis.forward.profile.mesh import SAME_PLACE_M, ProfileMesh, graded, skin_depth

_GROWTH = 0.17
#: What lies further out, in m, has no end.
_ENDLESS_M = FAR_M / 4


def mesh_for(
    earth: BlockEarth, stations: Floats, periods: Sequence[float], refine: float = 1
) -> ProfileMesh:
    """Return a mesh with an upright line through each station and each corner of a contact."""
    stations = np.unique(stations)
    limits.PROFILE_STATIONS.check(len(stations))
    feet = np.column_stack([stations, earth.ground_at(stations)])
    kinks, kink_sizes = _kinks(earth.ground)
    y, z, widths, heights = _contact_sizes(earth, feet, min(periods))
    is_inner, top = np.abs(y) < _ENDLESS_M, -float(earth.ground[:, 1].max())
    y, widths, corners = y[is_inner], widths[is_inner], earth.contacts[..., 0].ravel()
    corners = corners[np.abs(corners) < _ENDLESS_M]
    marks = np.concatenate([stations, kinks, corners])
    low, high, bottom = marks.min(), marks.max(), z.max(initial=top) - top
    longest = max(
        float(skin_depth(np.max(each.resistivity), max(periods))) for each in earth.blocks
    )
    reach = float(min(max(12 * longest, 5 * (high - low)), _ENDLESS_M / 4))

    gaps = np.hypot(stations[:, None] - y, feet[:, 1:] - z[is_inner])
    gaps = np.hstack([gaps, np.abs(stations[:, None] - kinks)]).min(axis=1, initial=reach)
    near = np.maximum(gaps / 8, np.concatenate([kink_sizes, heights, [reach]]).min())
    margin = (high - low) / 2 + bottom
    across = graded(
        [low - reach, *marks, high + reach],
        np.concatenate([stations, kinks, y]),
        np.concatenate([near, kink_sizes, widths]) / refine,
        _GROWTH / refine,
        (low - margin, high + margin),
    )
    ground, ends = earth.ground_at(across), earth.contacts[..., 1] - top
    relief, level = float(np.ptp(ground)), ends[ends[:, 0] == ends[:, 1], 0]
    level = level[(level > 1.1 * relief) & (level < _ENDLESS_M)]
    flat = float(level.min(initial=3 * relief))
    outcrops = 1 / np.linalg.eigvalsh(earth.sigma_at(across, ground + SAME_PLACE_M)).max()
    first = min(skin_depth(outcrops, min(periods)) / 12, near.min(), *kink_sizes)
    levels = graded(
        [0, flat, *level, bottom + 3 * relief + reach],
        [0, *np.maximum(z - top, 0)],
        np.append(first, heights) / refine,
        _GROWTH / refine,
        (0, bottom + relief + longest),
    )
    limits.AXIS_CELLS.check(len(across))
    limits.PROFILE_CELLS.check(len(across) * len(levels))
    return ProfileMesh.draped(across, ground, levels, flat)


def _kinks(ground: Floats) -> tuple[Floats, Floats]:
    """Return where the ground bends, and the cells' sizes there: the sharper, the smaller."""
    if not np.ptp(ground[:, 1]):
        return np.empty(0), np.empty(0)
    y, z = shapely.get_coordinates(
        shapely.LineString(ground).simplify(np.ptp(ground[:, 1]) / 500)
    ).T
    bends = np.abs(np.diff(np.arctan2(np.diff(z), np.diff(y)), prepend=0, append=0))
    lengths = np.pad(np.diff(y), 1, constant_values=np.inf)
    return y, np.minimum(lengths[1:], lengths[:-1]) / (1 + 50 * bends)


def _contact_sizes(earth: BlockEarth, feet: Floats, period: float) -> Floats:
    """Return the distances and depths of points on the blocks' sides, and the cells' sizes there.

    Corners get small cells, as TM is singular there; the further from the stations, the less so.
    """
    points = [np.empty((0, 4))]
    for block, outline, sides in zip(earth.blocks, earth.outlines, earth.sides, strict=True):
        skin = float(skin_depth(np.min(block.resistivity), period))
        extent = np.ptp(np.reshape(outline.bounds, (2, 2)), axis=0)
        breadth, (dy, dz) = 2 * outline.area / outline.length, np.abs(sides[:, 1] - sides[:, 0]).T
        corner = min(extent.min() / 60, breadth / 12, skin / 8)
        slanting = max(min(breadth / 6, skin / 4), extent.max() / 60)
        is_slanted, lengths = np.minimum(dy, dz) > SAME_PLACE_M, np.hypot(dy, dz)
        is_sharp = lengths > min(extent.min(), 4 * breadth) / 4  # else it is part of a curve
        shares = np.linspace(0, 1, 17)[:, None, None]
        along = (sides[is_slanted, 0] * (1 - shares) + sides[is_slanted, 1] * shares).reshape(-1, 2)
        # A steep side gets narrow columns, so that it passes about one row in each.
        narrowing = np.tile(np.minimum(dy[is_slanted] / dz[is_slanted], 1), len(shares))
        for places, size, share in (
            (sides[is_sharp].reshape(-1, 2), corner, 1),
            (along, slanting, narrowing),
        ):
            apart = (places[:, None] - feet) * (np.abs(places[:, None]) < _ENDLESS_M)
            away = np.hypot(*apart.T).min(axis=0, initial=np.inf)
            sizes = np.clip(size, away / 200, np.maximum(away / 8, size / 20))
            points.append(
                np.column_stack([places, np.maximum(sizes * share, 5 * SAME_PLACE_M), sizes])
            )
    found = np.concatenate(points)
    return found[np.abs(found[:, 1]) < _ENDLESS_M].T
