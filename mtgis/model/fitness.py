"""Whether a grid suits a survey."""

import math
from collections.abc import Sequence

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.errors import DataError, listed, warn
from mtgis.model.bodies import Body
from mtgis.model.grid import Grid, GridModel
from mtgis.survey.stations import Survey
from mtgis.tensor.algebra import MU0


def skin_depth(resistivity: float, period: float) -> float:
    """Return √(ρ T / (π μ0)) in m."""
    return math.sqrt(resistivity * period / (math.pi * MU0))


def layered_skin_depth(layers: Sequence[Body], period: float) -> float:
    """Return the depth at which the layers have damped a field to 1/e."""
    remaining = 1.0
    for layer in layers:
        top, skin = max(layer.top_m, 0), skin_depth(1 / layer.mean_conductivity, period)
        depth = top + remaining * skin
        if depth <= layer.bottom_m:
            break
        remaining -= max(layer.bottom_m - top, 0) / skin
    return depth


def stations_inside(model: GridModel, survey: Survey) -> tuple[Survey, Floats]:
    """Return the stations inside the grid and their X and Y. Warn of others, and of neighbours."""
    with np.errstate(invalid="ignore"):
        places = model.placed().from_geographic(
            survey.column("longitude"), survey.column("latitude")
        )
    names, inside = np.array(survey.names), model.grid.columns_of(places)[2]
    if not inside.any():
        raise DataError("no station of the survey is inside the grid; check its centre and CRS")
    if not inside.all():
        warn(f"outside the grid or without a position, and left out: {listed(names[~inside])}")
    if groups := shared_cells(model.grid, places[inside]):
        pairs = (" and ".join(names[inside][group]) for group in groups)
        warn(f"stations in one cell, which the model cannot tell apart: {listed(pairs)}")
    return Survey(tuple(survey[int(index)] for index in np.flatnonzero(inside))), places[inside]


def shared_cells(grid: Grid, positions: Floats) -> list[list[int]]:
    """Return the groups of positions that lie in one cell."""
    i, j, _ = grid.columns_of(positions)
    _, cell, counts = np.unique(i * grid.shape[1] + j, return_inverse=True, return_counts=True)
    return [np.flatnonzero(cell == shared).tolist() for shared in np.flatnonzero(counts > 1)]


def check_padding(grid: Grid, positions: Floats, layers: Sequence[Body], period: float) -> None:
    """Warn where the grid ends within a skin depth of the positions."""
    skin = layered_skin_depth(layers, period)
    walls = grid.walls
    reaches = {
        "the padding": min((positions - walls[0]).min(), (walls[1] - positions).min()),
        "the grid's depth": grid.edges[2][-1],
    }
    for what, reach in reaches.items():
        if reach < skin:
            warn(
                f"{what}, {reach / 1000:.1f} km, is short of the background's skin depth at "
                f"{period:g} s, {skin / 1000:.1f} km; add cells, or let them grow faster"
            )
