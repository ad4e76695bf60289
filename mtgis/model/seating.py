"""Where a survey's stations stand on a grid's staircase of air, ground and sea."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage
from scipy.spatial import KDTree

from mtgis.base.arrays import Flags, Floats, Integers
from mtgis.errors import DataError, listed, notify, warn
from mtgis.model.fitness import shared_cells
from mtgis.model.grid import GridModel
from mtgis.model.topography import sampled
from mtgis.survey.stations import Survey

#: A land station in a column of sea is moved by at most so many widths of its cell.
_MOST_CELLS = 2.0
#: In ohm m.
_SEAWATER = (0.2, 0.35)
_AWASH_M = 1.0


def seated(model: GridModel, survey: Survey, centre: bool) -> tuple[Survey, Floats]:
    """Return the stations, and X, Y and the depth of the ground at each.

    With `centre`, each moves to the centre of its cell. One that moves gets the latitude and
    longitude of its new place, so that the data file still tells where the grid lies.
    """
    grid, placement = model.grid, model.placed()
    own = placement.from_geographic(survey.column("longitude"), survey.column("latitude"))
    names, ground = np.array(survey.names), grid.edges[2][model.ground]
    i, j, moves, is_kept = columns_under(model, survey, own)
    moves |= centre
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


def columns_under(
    model: GridModel, survey: Survey, positions: Floats
) -> tuple[Integers, Integers, Flags, Flags]:
    """Return each station's column, whether it was moved ashore, and whether land was in reach."""
    names, (i, j, _) = np.array(survey.names), model.grid.columns_of(positions)
    stranded, is_kept = np.zeros(len(survey), bool), np.ones(len(survey), bool)
    is_sea = np.zeros(model.grid.shape[:2], bool) if model.sea is None else model.sea.any(axis=2)
    is_sea = np.asarray(is_sea)
    if (is_wet := is_sea[i, j]).any():
        stranded = is_wet & _is_on_land(model, survey, positions)
        if (is_marine := is_wet & ~stranded).any():
            depths = model.grid.edges[2][model.ground[i, j]][is_marine] - model.datum_m
            found = (
                f"{name} ({m:.0f} m deep)" for name, m in zip(names[is_marine], depths, strict=True)
            )
            warn(f"these stations lie in the sea, and are put on its floor: {listed(found, 50)}")
        if stranded.any():
            i[stranded], j[stranded], is_kept[stranded] = _ashore(
                model, ~is_sea, positions[stranded], names[stranded]
            )
    return i, j, stranded, is_kept


def with_sea(model: GridModel) -> GridModel:
    """Return a grid file's model with its `sea`: seawater, open to the sky, that reaches a side."""
    if model.sea is not None or model.report is not None:
        return model
    is_salty = (model.resistivity >= _SEAWATER[0]) & (model.resistivity <= _SEAWATER[1])
    is_salty &= np.logical_and.accumulate(is_salty | model.air, axis=2)
    is_salty &= ~is_salty[:, :, -1:]
    parts = ndimage.label(is_salty)[0]
    sea = np.isin(parts, np.append(parts[[0, -1]], parts[:, [0, -1]])) & is_salty
    return replace(model, sea=sea) if sea.any() else model


def is_under_water(model: GridModel, survey: Survey) -> Flags:
    """Return which stations lie below sea level, by their elevation or their Z in a ModEM file."""
    return (survey.column("elevation_m") < 0) | (_data_depths(model, survey) > _AWASH_M)


def _data_depths(model: GridModel, survey: Survey) -> Floats:
    """Return how far below the top of the sea a ModEM file has the stations."""
    first = 0 if model.sea is None else np.any(model.sea, axis=(0, 1)).argmax()
    return survey.column("model_depth_m") - model.grid.edges[2][first]


def _sizes(model: GridModel, i: Integers, j: Integers) -> Floats:
    return np.column_stack([model.grid.north_m[i], model.grid.east_m[j]])


def _is_on_land(model: GridModel, survey: Survey, positions: Floats) -> Flags:
    """Return where the raster, or else the station's own elevation, is above sea level."""
    stated, mapped = survey.column("elevation_m"), np.full(len(survey), np.nan)
    if model.elevation:
        mapped = sampled(model.elevation, positions, model.placed())
    # A raster may be too coarse for a beach; but marine files give their depth as an elevation.
    is_dry = (stated > 0) & ~(mapped < -stated / 2)
    return (mapped >= 0) | is_dry | (np.isnan(mapped) & (_data_depths(model, survey) <= _AWASH_M))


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
