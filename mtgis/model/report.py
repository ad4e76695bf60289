"""What became of each body on the grid."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas
import shapely
from scipy import ndimage

from mtgis.base.arrays import Flags, Floats, Integers
from mtgis.errors import listed, warn
from mtgis.model.bodies import Body
from mtgis.model.grid import Grid
from mtgis.model.slabs import Slab
from mtgis.tensor.algebra import ratio

_WARNINGS = {
    "outside": "outside the grid",
    "partly outside": "partly outside the grid, and cut off there",
    "hidden": "vanished, as later bodies take all of the space; check the priorities",
    "vanished": "vanished, with no cell of its own; use smaller cells{or_average}",
    "corners": "cells touch only at corners or edges, where no current passes; "
    "use smaller cells{or_average}",
    "in pieces": "falls apart into separate pieces; use smaller cells{or_average}",
    "fine lamellae": "the lamellae are finer than the grid, so their direction is lost; use "
    "smaller cells or wider lamellae",
}
#: A body that loses a smaller share, as along a contact that was drawn twice, is not named.
_LEAST_OVERLAP = 0.01


class Shares(NamedTuple):
    """The part of a cell of one layer that a body has. `column` counts eastward fastest."""

    column: Integers
    body: Integers
    part: Floats


class Tally:
    """Sums of the drawn and the gridded volumes, gathered while a grid is filled."""

    def __init__(self, bodies: Sequence[Body], grid: Grid) -> None:
        self.bodies, self.grid = bodies, grid
        self.is_drawn = np.array([body.outline is not None for body in bodies])
        self.sums: dict[str, Floats] = defaultdict(lambda: np.zeros(len(bodies)))
        self._cells: list[tuple[Integers, Integers]] = []
        self._taken, self._has_begun = np.zeros((len(bodies),) * 2), False

    def begin(self, bodies: Sequence[Body]) -> "Tally | None":
        """Begin the columns of one step of the ground. The first gives the drawn volumes."""
        self.sums["earlier area"] += self.sums.pop("area", 0)
        if self._has_begun:
            return None
        self.bodies, self._has_begun = bodies, True
        return self

    def add_drawn(self, slab: Slab, areas_inside: Floats | None = None) -> None:
        """Add a slab, with the areas that its faces have inside the grid, if they are known."""
        face, interval = np.nonzero(slab.owner >= 0)
        shape = (len(slab.depths) - 1, len(self.bodies))

        def sections(areas: Floats) -> Floats:
            cell = interval * shape[1] + slab.owner[face, interval]
            return np.bincount(cell, areas[face], shape[0] * shape[1]).astype(float).reshape(shape)

        self._taken += slab.taken
        drawn = sections(shapely.area(slab.faces))
        self.sums["drawn"] += np.diff(slab.depths) @ drawn
        self._widen("drawn area", drawn.max(axis=0))
        if areas_inside is not None:
            top, bottom = self.grid.edges[2][[0, -1]]
            in_grid = (slab.depths[1:] > top) & (slab.depths[:-1] < bottom)
            self._widen("area inside", sections(areas_inside)[in_grid].max(axis=0, initial=0))

    def add_layer(self, k: int, shares: Shares, sigma: Floats) -> None:
        """Add a layer's shares, with their conductivities."""
        kept = np.flatnonzero(self.is_drawn[shares.body] & (shares.part > 1e-9))
        column, body, part = shares.column[kept], shares.body[kept], shares.part[kept]
        area, count = part * self.grid.column_areas.flat[column], len(self.bodies)
        section = np.bincount(body, area, count).astype(float)
        self._widen("area", section)
        self.sums["volume"] += section * self.grid.depth_m[k]
        self.sums["sigma"] += np.bincount(body, area * sigma[kept], count) * self.grid.depth_m[k]
        self._cells.append(
            (body.astype(np.int32), (column * self.grid.shape[2] + k).astype(np.int32))
        )

    def _widen(self, name: str, areas: Floats) -> None:
        self.sums[name] = np.maximum(self.sums[name], areas)

    def report(self, averaged: bool) -> pandas.DataFrame:
        """Return a row for each body, and warn of those that came to harm.

        A drawn volume is what later bodies leave of it. A conductance is ∫σ dV over the body's
        largest horizontal section, which is σ times the thickness for a slab.
        """
        owner, cells = (np.concatenate(parts) for parts in zip(*self._cells, strict=True))
        counts = np.bincount(owner, minlength=len(self.bodies))
        groups = np.split(cells[np.argsort(owner, kind="stable")], np.cumsum(counts)[:-1])
        remarks = [list(self._remarks(index, group)) for index, group in enumerate(groups)]
        for remark, text in _WARNINGS.items():
            names = [
                body.name for body, own in zip(self.bodies, remarks, strict=True) if remark in own
            ]
            if names:
                other = "" if averaged else ", or --fill average"
                warn(f"{listed(names, 10)}: {text.format(or_average=other)}")
        self._warn_of_overlaps(remarks)
        sums = self.sums
        sigma = np.array([body.mean_conductivity for body in self.bodies])
        area = sums["area inside"] if averaged else sums["area"] + sums["earlier area"]
        columns = {
            "name": [body.name for body in self.bodies],
            "cells": counts,
            "drawn_volume_m3": sums["drawn"],
            "gridded_volume_m3": sums["volume"],
            "drawn_conductance_s": np.nan_to_num(ratio(sigma * sums["drawn"], sums["drawn area"])),
            "gridded_conductance_s": np.nan_to_num(ratio(sums["sigma"], area)),
            "remarks": [", ".join(own) for own in remarks],
        }
        return pandas.DataFrame(columns)[self.is_drawn].reset_index(drop=True)

    def _warn_of_overlaps(self, remarks: list[list[str]]) -> None:
        """Between bodies of one priority, only the order of digitising has decided.

        A body that lies wholly within an earlier one was set into it, as the hole of a ring is.
        """
        outlines, pairs = np.array([body.outline for body in self.bodies]), np.nonzero(self._taken)
        self._taken[pairs] *= ~shapely.contains_properly(outlines[pairs[0]], outlines[pairs[1]])
        lost = self._taken.sum(axis=1)
        whole, texts = lost + self.sums["drawn"], []
        for earlier in np.flatnonzero(lost > _LEAST_OVERLAP * whole).tolist():
            takers = np.flatnonzero(self._taken[earlier] > _LEAST_OVERLAP * lost[earlier]).tolist()
            share = f"{100 * lost[earlier] / whole[earlier]:.0f} %"
            remarks[earlier].append(
                f"loses {share} to {listed(self.bodies[n].name for n in takers)}"
            )
            volume = f"loses {lost[earlier] / 1e9:.3g} km³,"
            texts.append(
                f"{self.bodies[earlier].name} {remarks[earlier][-1].replace('loses', volume, 1)}"
            )
        if texts:
            more = f"; and so do {len(texts) - 5} more" * (len(texts) > 5)
            warn(
                f"bodies of one priority overlap, and the later one wins: {'; '.join(texts[:5])}"
                f"{more}. Give the one that should win a higher priority"
            )

    def _remarks(self, index: int, cells: Integers) -> Iterator[str]:
        body, grid = self.bodies[index], self.grid
        if body.outline is None:
            if body.lamellae and self._too_fine(body, grid.north_m.min(), grid.east_m.min()):
                yield "fine lamellae"
            return
        whole = body.outline.area * (body.bottom_m - body.top_m)
        inside, left = self._share_inside(body), self.sums["drawn"][index] / whole
        if not len(cells):
            yield "outside" if inside == 0 else "hidden" if left < 1e-9 else "vanished"
            return
        if inside < 0.999:
            yield "partly outside"
        indices = np.array(np.unravel_index(cells, grid.shape))
        widths = (np.median(grid.widths[axis][indices[axis]]) for axis in (0, 1))
        if body.lamellae and self._too_fine(body, *widths):
            yield "fine lamellae"
        indices -= indices.min(axis=1, keepdims=True)
        mask = np.zeros(indices.max(axis=1) + 1, dtype=bool)
        mask[tuple(indices)] = True
        by_faces = ndimage.label(mask)[1]
        by_corners = ndimage.label(mask, np.ones((3, 3, 3)))[1] if by_faces > 1 else 1
        if by_faces > by_corners or _has_diagonal_contact(mask):
            yield "corners"
        if min(left, inside) > 0.999 and by_corners > shapely.get_num_geometries(body.outline):
            yield "in pieces"

    def _share_inside(self, body: Body) -> float:
        """Return the share of a body's volume within the grid's walls."""
        (x0, x1), (y0, y1), (z0, z1) = (edges[[0, -1]] for edges in self.grid.edges)
        top, bottom = np.clip([body.top_m, body.bottom_m], z0, z1)
        depths = np.linspace(top, bottom, 1 if body.slope is None else 16)
        x, y = np.array([body.shift_at(depth) for depth in depths]).T
        walls = shapely.box(x0 - x, y0 - y, x1 - x, y1 - y)
        plan = shapely.area(shapely.intersection(body.outline, walls)).mean()
        return float(
            plan / shapely.area(body.outline) * (bottom - top) / (body.bottom_m - body.top_m)
        )

    @staticmethod
    def _too_fine(body: Body, north_m: float, east_m: float) -> bool:
        lamellae = body.lamellae
        return lamellae is not None and bool(
            min(lamellae.width_m, lamellae.spacing_m - lamellae.width_m)
            < 0.999 * np.abs(lamellae.normal * [north_m, east_m]).max()
        )


def warn_of_buried(bodies: Sequence[Body], grid: Grid, ground_m: Floats) -> None:
    """Warn of bodies whose top of 0 was likely meant as the ground, but is not there."""
    x, y = np.meshgrid(*grid.centres[:2], indexing="ij")
    is_off, names = ground_m != 0, []
    for body in bodies if is_off.any() else ():
        if body.top_m == 0 and body.drawn and not body.drawn.depth_from:
            under = is_off[shapely.contains_xy(body.outline, x, y)]
            names += [body.name] * bool(under.sum() > len(under) / 2)
    if names:
        warn(
            f"{listed(names, 10)}: top_m 0 is the datum, which lies under the ground or above it. "
            "For an outcrop, set depth_from to ground; if it is meant so, to datum"
        )


def _has_diagonal_contact(mask: Flags) -> bool:
    """Return whether two cells share an edge and no neighbour, which opens even a whole ring."""
    for axes in combinations(range(3), 2):
        plane = np.moveaxis(mask, axes, (0, 1))
        a, b, c, d = plane[:-1, :-1], plane[:-1, 1:], plane[1:, :-1], plane[1:, 1:]
        if np.any((a == d) & (b == c) & (a != b)):
            return True
    return False
