"""One period of a 2D earth. A worker imports this, and none of the map's libraries."""

from typing import TYPE_CHECKING

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.forward.profile.blocks import BlockEarth
from mtgis.forward.profile.conforming import conforming_cells
from mtgis.forward.profile.design import mesh_for
from mtgis.forward.profile.fields import tensor_response

if TYPE_CHECKING:
    from mtgis.forward.profile.section import ResistivitySection


def period_response(
    earth: "BlockEarth | ResistivitySection",
    stations: Floats,
    along_slope: bool,
    refine: int,
    period: float,
) -> tuple[Complexes, Complexes]:
    """Return Z and T in the strike's axes. Blocks get a mesh of their own for each period."""
    if isinstance(earth, BlockEarth):
        mesh = mesh_for(earth, stations, [period], refine)
        cells = conforming_cells(mesh, earth.contacts)
        sigma = earth.sigma_at(*cells.places[cells.nodes].mean(axis=1).T)
    else:
        deep = earth.deepened(period)
        mesh, cells = deep.mesh, deep.mesh.cells
        sigma = np.eye(3) / deep.resistivity.reshape(-1, 1, 1)
    return tensor_response(mesh, cells, sigma, stations, period, along_slope)
