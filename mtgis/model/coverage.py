"""The exact areas that polygons share with the columns of a grid."""

import numpy as np
import shapely
from scipy import sparse

from mtgis.base.arrays import Floats, Integers
from mtgis.geo.glyphs import Geometries
from mtgis.model.grid import Grid


def runs(starts: Integers, counts: Integers) -> tuple[Integers, Integers]:
    """Return the owner and the value of each number in the ranges [start, start + count)."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + np.repeat(starts - np.cumsum(counts) + counts, counts)


def covered_areas(polygons: Geometries, grid: Grid) -> sparse.csr_array:
    """Return the areas in m², with a row for each column of the grid and a column for each polygon.

    By Green's theorem, a piece of outline adds its extent in Y times its distance from the cell's
    low X to its own cell, and the full width to every cell of lower X in that row.
    """
    (x_edges, y_edges, _), (x_count, y_count, _) = grid.edges, grid.shape
    polygon, start, end = _pieces(polygons, grid)
    x, y = (start + end).T / 2
    i = np.clip(np.searchsorted(x_edges, x) - 1, 0, x_count - 1)
    j = np.clip(np.searchsorted(y_edges, y) - 1, 0, y_count - 1)
    rise = start[:, 1] - end[:, 1]  # normalised shells run clockwise
    rise *= (y > y_edges[0]) & (y < y_edges[-1])
    own = rise * (np.clip(x, x_edges[0], x_edges[-1]) - x_edges[i])

    keys, key = np.unique((polygon * y_count + j) * x_count + i, return_inverse=True)
    rise, own = (np.bincount(key, terms).astype(float) for terms in (rise, own))
    row, i = np.divmod(keys, x_count)
    # Each row's rises sum to 0, so the running sum gives those of higher X with the other sign.
    total = np.cumsum(rise)
    first = np.searchsorted(row, row)
    beyond = -(total - (total - rise)[first])
    gaps = np.where(np.diff(row, append=-1) == 0, np.diff(i, append=0) - 1, 0)
    gaps *= beyond > 1e-7 * grid.east_m[row % y_count]
    entry, between = runs(i + 1, gaps)
    areas = np.append(own + beyond * grid.north_m[i], beyond[entry] * grid.north_m[between])
    polygon, j = np.divmod(np.append(row, row[entry]), y_count)
    column = np.append(i, between) * y_count + j
    kept = areas > 1e-8 * grid.column_areas.ravel()[column]
    shape = (x_count * y_count, len(polygons))
    return sparse.csr_array((areas[kept], (column[kept], polygon[kept])), shape)


def _pieces(polygons: Geometries, grid: Grid) -> tuple[Integers, Floats, Floats]:
    """Return the polygon, start and end of each piece of outline between the grid's lines."""
    rings, polygon = shapely.get_rings(shapely.normalize(polygons), return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    joined = np.flatnonzero(np.diff(ring) == 0)
    start, step = points[joined], points[joined + 1] - points[joined]
    segments, shares = [np.arange(len(start))] * 2, [np.zeros(len(start)), np.ones(len(start))]
    for axis, edges in enumerate(grid.edges[:2]):
        low, high = np.sort([start[:, axis], start[:, axis] + step[:, axis]], axis=0)
        first = np.asarray(np.searchsorted(edges, low, "right"))
        segment, edge = runs(first, np.maximum(np.searchsorted(edges, high) - first, 0))
        segments.append(segment)
        shares.append((edges[edge] - start[segment, axis]) / step[segment, axis])
    segment, share = np.concatenate(segments), np.concatenate(shares)
    order = np.lexsort((share, segment))
    segment, share = segment[order], share[order]
    cuts = start[segment] + share[:, None] * step[segment]
    piece = np.flatnonzero(np.diff(segment) == 0)
    return polygon[ring[joined]][segment[piece]], cuts[piece], cuts[piece + 1]
