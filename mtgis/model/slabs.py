"""The model as it was drawn, cut into prisms that each belong to one body."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from mtgis.base.arrays import Floats, Integers
from mtgis.geo.glyphs import Geometries
from mtgis.model.bodies import Body
from mtgis.model.grid import Grid


@dataclass(frozen=True, eq=False)
class Slab:
    """A range of depths in which no outline moves.

    The `faces` are the polygons into which all the outlines cut the plane. `owner` holds, for each
    face and each interval between the `depths`, the last body that was embedded there, or -1.
    `taken` has the volumes that bodies took from earlier ones of their priority: (earlier, later).
    """

    faces: Geometries
    depths: Floats
    owner: Integers
    taken: Floats


def slabs_of(bodies: Sequence[Body], grid: Grid, most_steps: int) -> Iterator[Slab]:
    """Yield the slabs from the top. No interval crosses a face of the grid's layers.

    A dipping body is a staircase of up to `most_steps` steps in a layer. A step is narrower than
    half a cell, and than the body, so that a thin sheet stays in one piece.
    """
    tops, bottoms = np.array([(body.top_m, body.bottom_m) for body in bodies]).T
    levels = np.unique(np.concatenate([tops, bottoms, grid.edges[2]]))
    levels = levels[np.isfinite(levels)]
    (x0, y0), (x1, y1) = grid.walls
    outlines = np.array([body.outline or shapely.box(x0, y0, x1, y1) for body in bodies], object)
    shapely.prepare(outlines)
    ranks = np.array([np.nan if body.outline is None else body.priority for body in bodies])
    for top, bottom in pairwise(_limits(bodies, grid, levels, most_steps)):
        depths = np.unique(np.clip(levels, top, bottom))
        present = np.flatnonzero((tops < bottom) & (bottoms > top))
        moved = outlines[present]
        for place, index in enumerate(present.tolist()):
            if (body := bodies[index]).slope is not None:
                shift = body.shift_at((max(top, body.top_m) + min(bottom, body.bottom_m)) / 2)
                moved[place] = shapely.transform(moved[place], lambda p, by=shift: p + by)
        lines = shapely.get_parts(shapely.union_all(shapely.boundary(moved)))
        faces = shapely.get_parts(shapely.polygonize(lines))
        inside, face = shapely.STRtree(shapely.point_on_surface(faces)).query(moved, "contains")
        owner = np.full((len(faces), len(depths) - 1), -1)
        areas, taken = shapely.area(faces), np.zeros((len(bodies) + 1, len(bodies)))
        for place, index in enumerate(present.tolist()):
            first, last = np.searchsorted(depths[:-1], (tops[index], bottoms[index]))
            own = face[inside == place]
            if index and ranks[index - 1] == ranks[index]:
                volumes = np.outer(areas[own], np.diff(depths[first : last + 1])).ravel()
                taken[:, index] = np.bincount(
                    owner[own, first:last].ravel() + 1, volumes, len(taken)
                )
            owner[own, first:last] = index
        yield Slab(faces, depths, owner, taken[1:] * (ranks[:, None] == ranks))


def _limits(bodies: Sequence[Body], grid: Grid, levels: Floats, most_steps: int) -> Floats:
    """Return the depths at which the plane must be cut anew."""
    edges = np.unique(np.concatenate([levels[[0, -1]], grid.edges[2]]))
    half_cell = min(grid.north_m.min(), grid.east_m.min()) / 2
    steps = np.zeros(len(edges) - 1, dtype=int)
    for body in bodies:
        if body.slope is not None and body.outline is not None:
            step = min(half_cell, 1.8 * body.outline.area / body.outline.length)
            shifts = np.diff(np.clip(edges, body.top_m, body.bottom_m)) * np.hypot(*body.slope)
            steps = np.maximum(steps, np.minimum(np.ceil(shifts / step), most_steps))
    cuts = (np.linspace(edges[k], edges[k + 1], int(steps[k]) + 1) for k in np.flatnonzero(steps))
    return np.unique(np.concatenate([edges[[0, -1]], *cuts]))
