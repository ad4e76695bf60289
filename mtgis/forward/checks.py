"""Whether a grid can give a true response at some stations and periods."""

from collections.abc import Sequence

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.cartography.catalog import PERIOD
from mtgis.errors import DataError, listed, warn
from mtgis.forward.mesh import Mesh
from mtgis.forward.readings import Readings
from mtgis.forward.sites import Sites
from mtgis.model.grid import GridModel
from mtgis.model.seating import columns_under
from mtgis.survey.stations import Survey
from mtgis.tensor.algebra import MU0

#: A step of the ground beside a station may be this share of the skin depth.
_HIGHEST_STEP = 0.25
#: The share of the normal magnetic field that the anomaly may keep at the grid's sides.
_MOST_AT_WALLS = 0.05


def standing_places(model: GridModel, sites: Sites) -> Floats:
    """Return the X and Y at which the stations are read, or name those that have no ground."""
    grid, source = model.grid, next(iter(model.sources), None)
    if not (inside := grid.columns_of(sites.positions)[2]).all():
        cause = f"outside the grid: {listed(sites.names[~inside], 50)}"
        raise DataError(f"{cause}; widen the grid, or leave these stations out", source)
    if model.air[:, :, -1].any():
        raise DataError("some columns are air down to the grid's bottom", source)
    i, j, is_moved, is_kept = columns_under(model, Survey(sites.stations), sites.positions)
    if not is_kept.all():
        cause = f"on land, but far out in the grid's sea: {listed(sites.names[~is_kept], 50)}"
        raise DataError(f"{cause}; use smaller cells, or leave these stations out", source)
    centres = np.column_stack([grid.centres[0][i], grid.centres[1][j]])
    return np.where(is_moved[:, None], centres, sites.positions)


def warn_of_coarse_cells(mesh: Mesh, sites: Sites, positions: Floats, periods: Floats) -> None:
    """Warn where the field decays within one cell of a body, or within a step of the ground."""
    i, j = (
        np.searchsorted(faces, places, "right") - 1
        for faces, places in zip(mesh.faces, positions.T, strict=True)
    )
    wavenumbers = np.sqrt(np.pi * MU0 * mesh.conductivity[i, j] / periods[:, None, None])
    in_skin_depths = mesh.widths[2] * wavenumbers
    is_reached = np.cumsum(in_skin_depths, axis=2) - in_skin_depths < 1
    is_thick = (is_reached & (in_skin_depths > 1) & (mesh.anomaly[i, j] != 0)).any(axis=2)
    levels, k = (
        np.pad(np.append(0, np.cumsum(mesh.widths[2]))[mesh.ground], 1, "edge"),
        mesh.ground[i, j],
    )
    around = levels[i + np.array([[0], [2], [1], [1]]), j + np.array([[1], [1], [0], [2]])]
    steps = np.abs(around - levels[i + 1, j + 1]).max(axis=0)
    is_steep = steps * wavenumbers[:, np.arange(len(k)), k] > _HIGHEST_STEP
    for flags, fault, remedy in (
        (is_thick, "cells are thicker than their skin depth under", "thinner layers"),
        (is_steep, "the ground's steps are over a quarter of the skin depth at", "smaller cells"),
    ):
        if flags.any():
            warn(
                f"up to {PERIOD.label(periods[flags.any(axis=1)][-1])}, {fault} "
                f"{listed(sites.names[flags.any(axis=0)])}; use {remedy}, or see with "
                "--second-grid 2 how much it matters"
            )


def share_at_walls(mesh: Mesh, period: float, pair: list[Complexes]) -> float:
    """Return the largest anomalous magnetic field on the outermost columns."""
    centres = np.stack(np.meshgrid(*((f[1:] + f[:-1]) / 2 for f in mesh.faces), indexing="ij"), -1)
    readings = Readings(mesh, np.vstack([*centres[[0, -1]], centres[:, 0], centres[:, -1]]), period)
    anomalous = readings.fields(pair) - readings.fields([0 * pair[0]] * 2)
    return float(np.abs(anomalous[:, 2:]).max())


def warn_of_walls(shares: Sequence[float], periods: Floats) -> None:
    """Warn where the anomaly has not died away at the sides, which the solver takes for granted."""
    if (is_felt := np.array(shares) > _MOST_AT_WALLS).any():
        warn(
            f"at {listed(map(PERIOD.label, periods[is_felt]))} the anomalous field is up to "
            f"{100 * max(shares):.0f} % of the normal one at the grid's sides, where the model is "
            "taken to be layered; add padding, or try a wider --second-grid"
        )
