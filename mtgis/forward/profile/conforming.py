"""Split a mesh's cells along the contacts that cross them.

A cell that holds two rocks would break a thin dipping conductor into beads. So each contact gets a
node on every upright line that it meets. Between two such lines, the contacts and those edges of
rows that cross no contact form a stack of trapezoids. One that has further nodes on its sides
becomes triangles.
"""

import numpy as np

from mtgis.base.arrays import Floats, Integers
from mtgis.forward.profile.mesh import SAME_PLACE_M, Cells, ProfileMesh


def conforming_cells(mesh: ProfileMesh, contacts: Floats) -> Cells:
    """Return cells that no contact crosses. The mesh's own nodes keep their numbers.

    The `contacts`, (n, 2 ends, 2), meet only at their ends, which lie on the mesh's upright lines.
    """
    lines, depths = _crossings(mesh, contacts)
    own = np.arange(mesh.depths.size).reshape(mesh.depths.shape)
    line, depth = np.append(own % len(mesh.distances), lines), np.append(mesh.depths, depths)
    # A node's rank counts down each line in turn, so that neighbours on a line have the next one.
    order = np.lexsort((depth, line))
    is_new = np.append(
        True, (np.diff(line[order]) > 0) | (np.diff(depth[order]) > SAME_PLACE_M / 5)
    )
    rank = np.empty(len(order), int)
    rank[order] = np.cumsum(is_new) - 1
    node = np.minimum.reduceat(order, np.flatnonzero(is_new))

    rows = np.column_stack([rank[own[:, :-1]].ravel(), rank[own[:, 1:]].ravel()])
    sides = np.unique(rank[own.size :].reshape(-1, 2), axis=0)
    sides[:, 1] = np.maximum.accumulate(sides[:, 1])  # rounding must not make two of them cross
    ends = np.concatenate([[-1], sides[:, 1], [len(node)]])
    above, below = (np.searchsorted(sides[:, 0], rows[:, 0], side) for side in ("left", "right"))
    is_free = (ends[above] <= rows[:, 1]) & (ends[below + 1] >= rows[:, 1])
    spans = np.unique(np.vstack([sides, rows[is_free]]), axis=0)
    is_stacked = np.diff(line[node[spans[:, 0]]]) == 0
    nodes = node[_filled(spans[:-1][is_stacked], spans[1:][is_stacked])]
    return Cells(nodes, np.column_stack([mesh.distances[line], depth]))


def _crossings(mesh: ProfileMesh, contacts: Floats) -> tuple[Integers, Floats]:
    """Return the lines and depths at both ends of each contact's piece in each column, (n, 2)."""
    y, is_reversed = mesh.distances, contacts[:, 0, 0] > contacts[:, 1, 0]
    contacts = np.where(is_reversed[:, None, None], contacts[:, ::-1], contacts)
    first, last = np.searchsorted((y[1:] + y[:-1]) / 2, contacts[..., 0]).T
    piece, step = _counted(last - first)
    lines = (first[piece] + step)[:, None] + (0, 1)
    (y0, z0), (y1, z1) = np.moveaxis(contacts[piece], 0, -1)[..., None]
    depths = z0 + (z1 - z0) * np.clip((y[lines] - y0) / (y1 - y0), 0, 1)
    return lines, np.clip(depths, mesh.depths[0, lines], mesh.depths[-1, lines])


def _filled(top: Integers, bottom: Integers) -> Integers:
    """Return the cells' corners between pairs of ranks. A triangle has one corner twice."""
    counts = bottom - top
    is_plain = (counts == 1).all(axis=1)
    plain = np.hstack([top, bottom[:, ::-1]])[is_plain]
    top, counts = top[~is_plain], counts[~is_plain]
    # Each short edge of a side makes a triangle with the node that the other side has reached.
    owner, step = _counted(counts.ravel())
    shape, side = np.divmod(owner, 2)
    order = np.lexsort(((step + 0.5) / counts.ravel()[owner], shape))
    moves = np.eye(2, dtype=int)[side[order]]
    reached = np.cumsum(moves, axis=0) + (top - np.cumsum(counts, axis=0) + counts)[shape[order]]
    return np.vstack([plain, np.hstack([reached - moves, reached[:, ::-1]])])


def _counted(counts: Integers) -> tuple[Integers, Integers]:
    """Return each index so many times, and beside it a count from 0."""
    index = np.repeat(np.arange(len(counts)), counts)
    return index, np.arange(len(index)) - (np.cumsum(counts) - counts)[index]
