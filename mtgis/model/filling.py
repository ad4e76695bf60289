"""Fill a grid with a model's bodies: by cell centre, or by the mean conductivity."""

from collections.abc import Iterator, Sequence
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
from mtgis.model.report import Shares, Tally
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
    grid, surface, topography = model.grid.refined(refine), None, model.topography
    if topography:
        grid, surface = with_surface(topography, grid, model.placement)
    bodies, averaged = (*model.background, *model.bodies), method == "average"
    tally = Tally(bodies, grid)
    resistivity = np.empty(grid.shape)
    sea = np.zeros(grid.shape, dtype=bool) if surface else None
    layers = (_shares_by_volume if averaged else _shares_by_centre)(bodies, grid, tally)
    for k, shares in zip(tracked(range(grid.shape[2]), "Filling", progress), layers, strict=True):
        sigma = _conductivities(bodies, grid, k, shares, averaged)
        mean = np.bincount(shares.column, sigma * shares.part) / np.bincount(
            shares.column, shares.part
        )
        layer = 1 / mean.reshape(grid.shape[:2])
        if topography and surface and sea is not None:
            air, water = _air_and_water(surface, grid, k, averaged)
            layer = np.where(
                air, AIR, 1 / (water / topography.sea_resistivity + (1 - water) / layer)
            )
            sea[:, :, k] = water >= 0.5
            shares = shares._replace(part=shares.part * (~air * (1 - water)).ravel()[shares.column])
        resistivity[:, :, k] = layer
        tally.add_layer(k, shares, sigma)
    datum_m = topography.datum_m if topography else 0.0
    report, raster = tally.report(averaged), topography.elevation if topography else None
    return GridModel(
        grid, resistivity, model.placement, datum_m, sea, report, model.sources, raster
    )


def _shares_by_centre(bodies: Sequence[Body], grid: Grid, tally: Tally) -> Iterator[Shares]:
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


def _shares_by_volume(bodies: Sequence[Body], grid: Grid, tally: Tally) -> Iterator[Shares]:
    for k, parts in groupby(_volumes(bodies, grid, tally), key=lambda part: part[0]):
        first, *others = (volumes for _, volumes in parts)
        volumes = sum(others, first).tocoo()
        column, body = volumes.row.astype(np.intp), volumes.col.astype(np.intp)
        yield Shares(column, body, volumes.data / grid.column_areas.flat[column] / grid.depth_m[k])


def _volumes(
    bodies: Sequence[Body], grid: Grid, tally: Tally
) -> Iterator[tuple[int, sparse.csr_array]]:
    """Yield, for each slab and each layer in it, the volumes by column and body."""
    for slab in slabs_of(bodies, grid, _MOST_STEPS):
        areas = covered_areas(slab.faces, grid)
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
