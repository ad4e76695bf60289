"""Fill a grid with a model's bodies: by cell centre, or by the mean conductivity."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np
import shapely
from scipy import sparse

from mtgis.base.arrays import Flags, Floats, Integers
from mtgis.base.progress import Progress, tracked
from mtgis.errors import UsageError
from mtgis.model.bodies import NUDGE_M, Body
from mtgis.model.coverage import covered_areas
from mtgis.model.description import METHODS, Model
from mtgis.model.grid import AIR, Grid, GridModel
from mtgis.model.report import Shares, Tally, warn_of_buried
from mtgis.model.slabs import slabs_of
from mtgis.model.topography import Surface, with_surface

#: When conductivities are averaged, a dipping body has up to so many steps in a layer.
_MOST_STEPS = 64


def fill_grid(
    model: Model, method: str | None = None, refine: int = 1, progress: Progress | None = None
) -> GridModel:
    """Return the model on its grid, with a `report` on each body, and warn of what went amiss.

    Parameters
    ----------
    method
        ``"centre"`` gives a cell the resistivity at its centre. ``"average"`` gives it the mean
        conductivity of its volume, which keeps the conductance of thin bodies. By default the
        model file decides.
    refine
        Split every cell into so many parts along each axis.
    """
    method = method or model.fill
    if method not in METHODS or refine < 1:
        raise UsageError(f"the method must be {' or '.join(METHODS)}, and refine at least 1")
    filler = Filler(model, method == "average", refine)
    tally = Tally((*model.background, *model.bodies), filler.grid)
    resistivity = filler.cells(model, tally, progress)
    warn_of_buried(model.bodies, filler.grid, filler.ground_m)
    return replace(filler.empty, resistivity=resistivity, report=tally.report(filler.averaged))


class Filler:
    """A model's grid with its air and sea, to be filled with its bodies or with changed ones."""

    def __init__(self, model: Model, averaged: bool, refine: int = 1) -> None:
        grid, topography, self.averaged = model.grid.refined(refine), model.topography, averaged
        self.surface: Surface | None = None
        cells, sea = np.broadcast_to(1.0, grid.shape), None
        if topography:
            grid, self.surface = with_surface(topography, grid, model.placement)
            layers = [_air_and_water(self.surface, grid, k, averaged) for k in range(grid.shape[2])]
            cells = np.stack([np.where(air, AIR, 1) for air, _ in layers], axis=2)
            sea = np.stack([water >= 0.5 for _, water in layers], axis=2)
        datum_m, raster = (topography.datum_m, topography.elevation) if topography else (0.0, None)
        self.grid = grid
        self.empty = GridModel(
            grid, cells, model.placement, datum_m, sea, None, model.sources, raster
        )
        #: The depth of the staircase's ground, in each column.
        self.ground_m = grid.edges[2][self.empty.ground]

    def cells(
        self, model: Model, tally: Tally | None = None, progress: Progress | None = None
    ) -> Floats:
        """Return the resistivities.

        Bodies that follow the ground are lowered to each step of it in turn, and fill its columns.
        """
        bodies, cells = (*model.background, *model.bodies), np.empty(self.grid.shape)
        if not any(body.follows_ground for body in bodies):
            self._fill(model, bodies, cells, None, tally, progress)
            return cells
        steps, counts = np.unique(self.ground_m, return_counts=True)
        for step in tracked(steps[np.argsort(-counts)].tolist(), "Filling", progress):
            lowered = [body.lowered(step) for body in bodies]
            self._fill(model, lowered, cells, self.ground_m == step, tally, None)
        return cells

    def _fill(
        self,
        model: Model,
        bodies: Sequence[Body],
        cells: Floats,
        chosen: Flags | None,
        tally: Tally | None,
        progress: Progress | None,
    ) -> None:
        grid, averaged = self.grid, self.averaged
        drawn = tally.begin(bodies) if tally else None
        layers = (_shares_by_volume if averaged else _shares_by_centre)(bodies, grid, drawn)
        for k, shares in zip(
            tracked(range(grid.shape[2]), "Filling", progress), layers, strict=True
        ):
            sigma = _conductivities(bodies, grid, k, shares, averaged)
            mean = np.bincount(shares.column, sigma * shares.part) / np.bincount(
                shares.column, shares.part
            )
            layer = 1 / mean.reshape(grid.shape[:2])
            kept: np.ndarray | None = chosen
            if model.topography and self.surface:
                air, water = _air_and_water(self.surface, grid, k, averaged)
                wet = water / model.topography.sea_resistivity
                layer = np.where(air, AIR, 1 / (wet + (1 - water) / layer))
                kept = ~air * (1 - water) * (1 if chosen is None else chosen)
            np.copyto(cells[:, :, k], layer, where=True if chosen is None else chosen)
            if tally:
                part = shares.part if kept is None else shares.part * kept.ravel()[shares.column]
                tally.add_layer(k, shares._replace(part=part), sigma)


def _shares_by_centre(bodies: Sequence[Body], grid: Grid, tally: Tally | None) -> Iterator[Shares]:
    if tally:
        for slab in slabs_of(bodies, grid, most_steps=1):
            tally.add_drawn(slab)
    x, y, depths = (centres + nudge for centres, nudge in zip(grid.centres, NUDGE_M, strict=True))
    owner = np.zeros((grid.shape[2], *grid.shape[:2]), dtype=np.int32)
    for index, body in enumerate(bodies):
        first, last = np.searchsorted(depths, (body.top_m, body.bottom_m))
        if body.outline is None:
            owner[first:last] = index
            continue
        steps = [(first, last)] if body.slope is None else [(k, k + 1) for k in range(first, last)]
        for start, stop in steps:
            shift = body.shift_at(depths[min(start, len(depths) - 1)])
            west, east = np.searchsorted(y - shift[1], body.outline.bounds[1::2])
            south, north = np.searchsorted(x - shift[0], body.outline.bounds[::2])
            at = x[south:north, None] - shift[0], y[west:east] - shift[1]
            owner[start:stop, south:north, west:east][:, shapely.contains_xy(body.outline, *at)] = (
                index
            )
    columns = np.arange(owner[0].size)
    for layer in owner:
        yield Shares(columns, layer.ravel().astype(np.intp), np.ones(len(columns)))


def _shares_by_volume(bodies: Sequence[Body], grid: Grid, tally: Tally | None) -> Iterator[Shares]:
    for k, parts in groupby(_volumes(bodies, grid, tally), key=lambda part: part[0]):
        first, *others = (volumes for _, volumes in parts)
        volumes = sum(others, first).tocoo()
        column, body = volumes.row.astype(np.intp), volumes.col.astype(np.intp)
        yield Shares(column, body, volumes.data / grid.column_areas.flat[column] / grid.depth_m[k])


def _volumes(
    bodies: Sequence[Body], grid: Grid, tally: Tally | None
) -> Iterator[tuple[int, sparse.csr_array]]:
    """Yield, for each slab and each layer in it, the volumes by column and body."""
    for slab in slabs_of(bodies, grid, _MOST_STEPS):
        areas = covered_areas(slab.faces, grid)
        if tally:
            tally.add_drawn(slab, areas.sum(axis=0))
        layer = np.searchsorted(grid.edges[2], slab.depths[:-1], "right") - 1
        for k in np.unique(layer[(layer >= 0) & (layer < grid.shape[2])]):
            owner, thickness = slab.owner[:, layer == k], np.diff(slab.depths)[layer == k]
            face, interval = np.nonzero(owner >= 0)
            owned = (thickness[interval], (face, owner[face, interval]))
            yield int(k), areas @ sparse.csr_array(owned, (len(slab.faces), len(bodies)))


def _conductivities(
    bodies: Sequence[Body], grid: Grid, k: int, shares: Shares, averaged: bool
) -> Floats:
    """Return the conductivity of each share, with the lamellae that lie in its cell."""
    sigma = 1 / np.array([body.resistivity for body in bodies])[shares.body]
    top, bottom = grid.edges[2][k : k + 2]
    for index, body in enumerate(bodies):
        if body.lamellae is None or body.top_m >= bottom or body.bottom_m <= top:
            continue
        own: Integers = np.flatnonzero(shares.body == index)
        i, j = np.divmod(shares.column[own], grid.shape[1])
        depth = np.clip([top, bottom], body.top_m, body.bottom_m).mean()
        shift = body.shift_at(depth if averaged else grid.centres[2][k])
        centres = np.column_stack([grid.centres[0][i], grid.centres[1][j]]) - shift
        sizes = np.column_stack([grid.north_m[i], grid.east_m[j]])
        part = (
            body.lamellae.share_of(centres, sizes) if averaged else body.lamellae.contain(centres)
        )
        sigma[own] = part / body.lamellae.resistivity + (1 - part) * sigma[own]
    return sigma


def _air_and_water(surface: Surface, grid: Grid, k: int, averaged: bool) -> tuple[Flags, Floats]:
    """Return which cells of a layer are air, and the sea's share of the others.

    A cell is air by its centre with either method, as solvers need pure air.
    """
    top, bottom = grid.edges[2][k : k + 2]
    air = grid.centres[2][k] < surface.top_m
    if averaged:
        water = np.clip(surface.ground_m, top, bottom) - np.clip(surface.top_m, top, bottom)
        return air, ~air * water / grid.depth_m[k]
    return air, ~air * (grid.centres[2][k] < surface.ground_m) * 1.0
