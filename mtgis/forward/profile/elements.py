"""Bilinear finite elements on a mesh, and the fields that they give at stations."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from mtgis.base.arrays import Complexes, Floats
from mtgis.forward.profile.mesh import Cells, ProfileMesh

#: The corners of the square that each cell is mapped to, as in `Cells`.
_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
#: Integrals are summed at these points, halfway between Gauss's rule and the trapezoid's. Their
#: errors in a decaying wave are opposite, so that this one's is of the fourth order.
_POINTS = _CORNERS * np.sqrt(2 / 3)
_FACTORS = (1 + _POINTS[:, None] * _CORNERS) / 2
#: Each corner's function, and its two derivatives in the square: (points, corners).
_VALUES = _FACTORS.prod(axis=2)
_ALONG, _DOWN = (_CORNERS[:, axis] / 2 * _FACTORS[..., 1 - axis] for axis in (0, 1))


class Elements:
    """The integrals over some cells."""

    def __init__(self, cells: Cells) -> None:
        self.nodes, self.count = cells.nodes, len(cells.places)
        y, z = np.moveaxis(cells.places[cells.nodes] - cells.places[cells.nodes[:, :1]], 2, 0)
        width, rise, height = (
            (values @ slopes.T)[..., None]
            for values, slopes in ((y, _ALONG), (z, _ALONG), (z, _DOWN))
        )
        self._weights = width * height
        self.values = np.broadcast_to(_VALUES, (len(y), 4, 4))
        #: ∂/∂z and ∂/∂y of each corner's function: (cells, points, corners).
        self.dz = _DOWN / height
        self.dy = (_ALONG - rise * self.dz) / width

    def integral(self, first: Floats, second: Floats) -> Floats:
        """Return each cell's 4×4 integrals of the products of two kinds of function."""
        return (first * self._weights).swapaxes(1, 2) @ second

    @cached_property
    def stiffness(self) -> Floats:
        """∫ ∇v·∇u."""
        return self.integral(self.dy, self.dy) + self.integral(self.dz, self.dz)

    @cached_property
    def mass(self) -> Floats:
        """∫ v u."""
        return self.integral(self.values, self.values)

    def matrix(self, cells: Floats, first: int = 0, count: int = 0) -> sparse.csc_array:
        """Return the sum of the cells' matrices, among `count` nodes of which ours come `first`."""
        nodes, count = self.nodes + first, count or self.count
        places = np.repeat(nodes, 4, axis=1).ravel(), np.tile(nodes, 4).ravel()
        return sparse.csc_array((cells.ravel(), places), shape=(count, count))

    def derivative(self, cells: Floats, field: NDArray[Any]) -> sparse.csr_array:
        """Return the matrices of the first cells times a field at their nodes: (cells, nodes)."""
        nodes = self.nodes[: len(cells)]
        products, starts = (
            np.einsum("cab,cb->ca", cells, field[nodes]),
            4 * np.arange(len(cells) + 1),
        )
        return sparse.csr_array((products.ravel(), nodes.ravel(), starts), (len(cells), len(field)))


class Surface:
    """The air above a mesh, and what reads the fields at some stations on the ground.

    Ex has a value at the air's nodes, and from node `first` on at the earth's `nodes`. `ex` gives
    it at the stations, and `hy` and `hz` give iωμ0 times those fields. `source` is an Hy far above.

    Hy and Ey are the fluxes of the cells at the ground, and so are right to second order, as the
    difference of two nodes is not.
    """

    def __init__(self, mesh: ProfileMesh, stations: Floats, nodes: int) -> None:
        air, y = Elements(mesh.air(stations).cells), mesh.distances
        self.first = air.count - len(y)
        self.count = self.first + nodes
        self.air = air.matrix(air.stiffness, 0, self.count)
        widths = np.convolve(np.diff(y), (0.5, 0.5))
        self.source = np.append(widths, np.zeros(self.count - len(y)))
        left = np.searchsorted(y[1:-1], stations)
        share, rows = (stations - y[left]) / np.diff(y)[left], np.arange(len(stations))
        blend = np.zeros((len(stations), len(y)))
        blend[rows, left], blend[rows, left + 1] = 1 - share, share
        along = blend @ np.gradient(np.eye(len(y)), y, axis=0)
        #: The stations' columns, and the ground's dz/dy there.
        self.columns, self.slope = left, along @ mesh.depths[0]
        self._blend, self._halves = blend, np.abs(np.diff(np.eye(len(y)), axis=1)) * np.diff(y) / 2
        is_on_node = np.minimum(share, 1 - share) < 0.01
        self._own = (blend.round() / widths) @ self._halves * is_on_node[:, None]
        self._own[rows, left] += ~is_on_node
        on_ground = sparse.eye_array(len(y), self.count, k=self.first, format="csr")
        self.ex = sparse.csr_array(blend) @ on_ground
        parallel = -sparse.csr_array(blend / widths) @ on_ground @ self.air  # Hy + slope Hz
        normal = sparse.csr_array(along) @ on_ground  # Hz - slope Hy
        slope, scale = map(sparse.diags_array, (self.slope, 1 / (1 + self.slope**2)))
        self.hy, self.hz = scale @ (parallel - slope @ normal), scale @ (normal + slope @ parallel)

    def ey(self, top: Floats) -> Floats:
        """Return what turns the flux of Hx at the ground's nodes into E along the ground.

        The current is smooth and E is not. So a station between two nodes takes their currents,
        and its own one of the `top` resistivities.
        """
        return self._blend * (self._own @ top)[:, None] / (self._halves @ top)

    def ey_derivative(self, top: Floats, flux: Complexes) -> Complexes:
        """Return how E changes with the `top` cells' ln ρ at one flux: (cells, stations)."""
        parts = self.ey(top) * flux
        own = (parts.sum(axis=1) / (self._own @ top))[:, None] * self._own
        return (top * (own - (parts / (self._halves @ top)) @ self._halves)).T


def factorised(matrix: sparse.csc_array) -> Any:
    """Return the factors of a complex symmetric matrix, which needs no search for pivots.

    SuperLU's relaxed supernodes can make it a hundred times slower in this order.
    """
    options = {"SymmetricMode": True}
    return splu(
        matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options, panel_size=4, relax=1
    )
