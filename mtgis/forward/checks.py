"""Whether a grid can give a true response at some stations and periods."""

from collections.abc import Sequence

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.cartography.catalog import PERIOD
from mtgis.errors import DataError, listed, warn
from mtgis.forward.fields import SurfaceFields
from mtgis.forward.mesh import Mesh, ground_layer
from mtgis.forward.sites import Sites
from mtgis.model.grid import GridModel
from mtgis.tensor.algebra import MU0

#: The share of the normal magnetic field that the anomaly may keep at the grid's sides.
_MOST_AT_WALLS = 0.05


def refuse_misplaced(model: GridModel, sites: Sites) -> None:
    """Raise an error that names the stations outside the grid, or in its sea."""
    i, j, inside = model.grid.columns_of(sites.positions)
    source = next(iter(model.sources), None)
    if not inside.all():
        cause = f"outside the grid: {listed(sites.names[~inside], 50)}"
        raise DataError(f"{cause}; widen the grid, or leave these stations out", source)
    if model.sea is not None and (wet := model.sea[i, j, ground_layer(model)]).any():
        cause = f"in the model's sea: {listed(sites.names[wet], 50)}"
        raise DataError(f"{cause}; the response has no stations on the sea floor", source)


def warn_of_thick_layers(mesh: Mesh, sites: Sites, periods: Floats) -> None:
    """Warn where the field reaches a body under a station, and decays within one of its cells."""
    i, j = (
        np.searchsorted(edges, places, "right") - 1
        for edges, places in zip(mesh.edges, sites.positions.T, strict=True)
    )
    sigma = mesh.conductivity[i, j]
    in_skin_depths = mesh.widths[2] * np.sqrt(np.pi * MU0 * sigma / periods[:, None, None])
    is_reached = np.cumsum(in_skin_depths, axis=2) - in_skin_depths < 1
    is_coarse = is_reached & (in_skin_depths > 1) & (mesh.anomaly[i, j] != 0)
    if is_coarse.any():
        warn(
            f"up to {PERIOD.label(periods[is_coarse.any(axis=(1, 2))][-1])}, cells are thicker "
            f"than their skin depth under {listed(sites.names[is_coarse.any(axis=(0, 2))])}; "
            "use thinner layers, or see with --second-grid 2 how much it matters"
        )


def warn_of_walls(pairs: Sequence[tuple[SurfaceFields, SurfaceFields]], periods: Floats) -> None:
    """Warn where the anomaly has not died away at the sides, which the solver takes for granted."""
    anomalies = (
        (first.hx, first.hy - 1, first.hz, second.hx + 1, second.hy, second.hz)
        for first, second in pairs
    )
    left = np.array(
        [
            max(np.abs(side).max() for part in parts for side in (part[[0, -1]], part[:, [0, -1]]))
            for parts in anomalies
        ]
    )
    if (is_felt := left > _MOST_AT_WALLS).any():
        warn(
            f"at {listed(map(PERIOD.label, periods[is_felt]))} the anomalous field is up to "
            f"{100 * left.max():.0f} % of the normal one at the grid's sides, where the model is "
            "taken to be layered; add padding, or try a wider --second-grid"
        )
