"""Where a survey's stations stand on a grid's staircase of air, ground and sea."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from mtgis.base.arrays import Flags, Floats, Integers
from mtgis.errors import DataError, listed, notify, warn
from mtgis.model.fitness import shared_cells
from mtgis.model.grid import GridModel
from mtgis.model.topography import sampled
from mtgis.survey.stations import Survey

#: A land station in a column of sea is moved by at most so many widths of its cell.
_MOST_CELLS = 2.0


def seated(model: GridModel, survey: Survey, centre: bool) -> tuple[Survey, Floats]:
    """Return the stations, and X, Y and the depth of the ground at each.

    With `centre`, each moves to the centre of its cell. One that moves gets the latitude and
    longitude of its new place, so that the data file still tells where the grid lies.
    """
    grid, placement = model.grid, model.placed()
    own = placement.from_geographic(survey.column("longitude"), survey.column("latitude"))
    names, (i, j, _) = np.array(survey.names), grid.columns_of(own)
    sea = np.zeros(grid.shape, bool) if model.sea is None else model.sea
    is_sea = np.asarray(sea.any(axis=2))
    ground = grid.edges[2][(model.air | sea).argmin(axis=2)]
    moves, is_kept = np.full(len(survey), centre), np.ones(len(survey), bool)
    if (is_wet := is_sea[i, j]).any():
        stranded = is_wet & _is_on_land(model, survey, own)
        if (is_marine := is_wet & ~stranded).any():
            depths = ground[i, j][is_marine] - model.datum_m
            found = (
                f"{name} ({m:.0f} m deep)" for name, m in zip(names[is_marine], depths, strict=True)
            )
            warn(f"these stations lie in the sea, and are put on its floor: {listed(found, 50)}")
        if stranded.any():
            moves |= stranded
            i[stranded], j[stranded], is_kept[stranded] = _ashore(
                model, ~is_sea, own[stranded], names[stranded]
            )
    centres = np.column_stack([grid.centres[0][i], grid.centres[1][j]])
    places = np.where(moves[:, None], centres, own)
    if centre:
        largest = np.hypot(*(places - own)[is_kept].T).max(initial=0)
        notify(f"the stations are moved to the centres of their cells, by up to {largest:.0f} m")
    elif (
        is_at_step := _leans_on_step(ground, i, j, (places - centres) / _sizes(model, i, j))
    ).any():
        notify(
            "ModEM takes the electric field beside a step of the ground partly from the air or the "
            f"sea, as at {listed(names[is_at_step & is_kept])}; --set survey.centre_stations=true "
            "moves the stations to the centres of their cells"
        )
    if not is_kept.any():
        raise DataError("no station stands on the grid's ground; use smaller cells")
    if len(groups := shared_cells(grid, places[is_kept])) > len(shared_cells(grid, own[is_kept])):
        pairs = (" and ".join(names[is_kept][group]) for group in groups)
        warn(f"after the move, these stations share a cell: {listed(pairs)}")
    stations = (
        replace(station, longitude=x, latitude=y) if moved else station
        for station, moved, x, y in zip(
            survey, moves, *placement.to_geographic(places), strict=True
        )
    )
    kept = tuple(station for station, keep in zip(stations, is_kept, strict=True) if keep)
    return Survey(kept), np.column_stack([places, ground[i, j]])[is_kept]


def _sizes(model: GridModel, i: Integers, j: Integers) -> Floats:
    return np.column_stack([model.grid.north_m[i], model.grid.east_m[j]])


def _is_on_land(model: GridModel, survey: Survey, positions: Floats) -> Flags:
    """Return where the raster, or else the station's own elevation, is above sea level."""
    stated, mapped = survey.column("elevation_m"), np.full(len(survey), np.nan)
    if model.elevation:
        mapped = sampled(model.elevation, positions, model.placed())
    # A raster may be too coarse for a beach; but marine files give their depth as an elevation.
    return (mapped >= 0) | ((stated > 0) & ~(mapped < -stated / 2))


def _ashore(
    model: GridModel, is_land: Flags, positions: Floats, names: NDArray[np.str_]
) -> tuple[Integers, Integers, Flags]:
    """Return the nearest column of land for each position, and whether that is near enough."""
    (i, j, _), (rows, columns) = model.grid.columns_of(positions), np.nonzero(is_land)
    distance = np.full(len(positions), np.inf)
    reach = _MOST_CELLS * _sizes(model, i, j).max(axis=1)
    if len(rows):
        land = np.column_stack([model.grid.centres[0][rows], model.grid.centres[1][columns]])
        distance, nearest = KDTree(land).query(positions)
        i, j = rows[nearest], columns[nearest]
    is_near, cause = distance <= reach, "these stations are on land, but their cells are mostly sea"
    if is_near.any():
        moved = (
            f"{name} by {m:.0f} m"
            for name, m in zip(names[is_near], distance[is_near], strict=True)
        )
        warn(f"{cause}. They are moved to the nearest cell of land: {listed(moved, 50)}")
    if not is_near.all():
        lost = listed(names[~is_near], 50)
        warn(f"{cause}, and no land is near. They are left out; use smaller cells: {lost}")
    return i, j, is_near


def _leans_on_step(ground: Floats, i: Integers, j: Integers, offsets: Floats) -> Flags:
    """Return which stations lie off their cell's centre, towards a neighbour with lower ground."""
    towards = np.where(np.abs(offsets) > 0.01, np.sign(offsets), 0).astype(int)
    rows, columns = np.clip(np.column_stack([i, j]) + towards, 0, np.array(ground.shape) - 1).T
    return np.maximum(ground[rows, j], ground[i, columns]) > ground[i, j]
