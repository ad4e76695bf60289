"""The fields at stations, as a linear function of the field on a mesh's edges.

A station stands on top of its column's ground. Each of its five fields is a sum of terms
weight × E(edge) × σ(one cell) / σ(another), so that the derivatives by E and by σ are exact.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
from scipy import sparse

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.forward.mesh import Mesh, zeta_of
from mtgis.tensor import algebra

#: In place of a cell, this stands for a conductivity of 1.
_NONE = -1
#: The field among Ex, Ey, Hx, Hy and Hz; the edges, their weights, and the two cells.
_Term = tuple[int, Integers, Any, Any, Any]


def transfer_functions(fields: Complexes) -> tuple[Complexes, Complexes]:
    """Return Z in (mV/km)/nT and the tipper, from (..., 5, 2).

    The rows are Ex and Ey in V/m, and Hx, Hy and Hz in A/m; the columns are two polarisations.
    """
    ratios = algebra.product(fields, algebra.inverse(fields[..., 2:4, :]))
    return ratios[..., :2, :] / (algebra.MU0 * algebra.METRES_PER_SECOND), ratios[..., 4, :]


class Readings:
    """The fields at some X and Y, for one period. `matrix` is their derivative by the edges' E."""

    def __init__(self, mesh: Mesh, positions: Floats, period: float) -> None:
        self.mesh, self.period, self.count = mesh, period, len(positions)
        stencil = _Stencil(mesh, positions)
        self.level, stations = stencil.k, 5 * np.arange(self.count)
        terms = [(stations + field, *rest) for field, *rest in stencil.terms()]
        self.rows, self.edges, weights, self.over, self.under = (
            np.concatenate([np.broadcast_to(each, self.count) for each in column])
            for column in zip(*terms, strict=True)
        )
        sigma = np.append(mesh.conductivity.ravel("F"), 1)
        self.is_curl = self.over == _NONE
        self.weights = weights * sigma[self.over] / sigma[self.under]
        self.weights = self.weights / np.where(self.is_curl, zeta_of(period), 1)
        self.matrix = self._gathered(self.weights, self.edges, len(mesh.edges))

    def _gathered(self, values: Complexes, columns: Integers, count: int) -> Any:
        return sparse.csr_array((values, (self.rows, columns)), (5 * self.count, count))

    def _terms(self, secondary: Complexes, polarisation: int) -> Complexes:
        """The background's H is known exactly, so the curl is that of the secondary field."""
        primary = self.mesh.primary(self.period, polarisation)[self.edges]
        return self.weights * (secondary[self.edges] + primary * ~self.is_curl)

    def fields(self, pair: list[Complexes]) -> Complexes:
        """Return (stations, 5, 2), from the secondary fields of both polarisations."""
        fields = np.zeros((5 * self.count, 2), complex)
        np.add.at(fields, self.rows, np.transpose([self._terms(pair[n], n) for n in (0, 1)]))
        electric, magnetic = (each[self.level] for each in self.mesh.normal_fields(self.period))
        above = (self.mesh.widths[2] * self.mesh.background)[self.level - 1] / 2
        fields[3::5, 0] += magnetic + above * electric
        fields[2::5, 1] -= magnetic + above * electric
        return fields.reshape(-1, 5, 2)

    def by_conductivity(self, secondary: Complexes, polarisation: int) -> Any:
        """Return the fields' derivatives by the cells' ln σ, with E held: (5 stations, cells)."""
        terms, count = self._terms(secondary, polarisation), self.mesh.conductivity.size + 1
        over, under = (
            self._gathered(terms, each % count, count) for each in (self.over, self.under)
        )
        return (over - under)[:, :-1]


class _Stencil:
    """The terms of all stations. Places are (along, across) an `axis`, which is X or Y."""

    def __init__(self, mesh: Mesh, positions: Floats) -> None:
        self.mesh, self.edges = mesh, mesh.edges
        self.sides, self.centres = [], []
        for faces, places in zip(mesh.faces, positions.T, strict=True):
            self.sides.append(_between(faces, places))
            self.centres.append(_between((faces[1:] + faces[:-1]) / 2, places))
        self.own = [sides[0][0] for sides in self.sides]
        self.k = mesh.ground[self.own[0], self.own[1]]

    def terms(self) -> Iterator[_Term]:
        """Yield the terms."""
        for axis in (0, 1):
            yield from self._electric(axis)
            for (i, a), (j, b) in product(self.sides[axis], self.centres[1 - axis]):
                yield from self._level(axis, i, j, a * b)
        for (i, a), (j, b) in product(*self.centres):
            yield from self._upright(4, 0, i, j, a * b)

    def _edge(self, direction: int, axis: int, i: Integers, j: Integers, k: Integers) -> Integers:
        return self.edges.number(direction, *((j, i) if axis else (i, j)), k)

    def _cell(self, axis: int, i: Integers, j: Integers, k: Integers) -> Any:
        return np.ravel_multi_index((*((j, i) if axis else (i, j)), k), self.edges.cells, order="F")

    def _electric(self, axis: int) -> Iterator[_Term]:
        """Interpolate what is continuous at a contact: E across its direction, and σE along it.

        Nothing is taken from beyond a step of the ground.
        """
        own, beside, k = self.own[axis], self.own[1 - axis], self.k
        ground = self.mesh.ground.T if axis else self.mesh.ground
        for (near, a), (j, b) in product(self.centres[axis], self.sides[1 - axis]):
            i = np.where(ground[near, beside] == k, near, own)
            cells = self._cell(axis, i, beside, k), self._cell(axis, own, beside, k)
            yield axis, self._edge(axis, axis, i, j, k), a * b, *cells

    def _upright(
        self, field: int, axis: int, i: Integers, j: Integers, weight: Floats
    ) -> Iterator[_Term]:
        """Hz = -(curl E)z / iωμ0 in the middle of a cell's top."""
        along, across = self.mesh.widths[axis][i], self.mesh.widths[1 - axis][j]
        for step, sign in enumerate(np.array([-1, 1]) * (1 - 2 * axis)):
            edge = self._edge(axis, axis, i, j + step, self.k)
            yield field, edge, sign * weight / across, _NONE, _NONE
            edge = self._edge(1 - axis, axis, i + step, j, self.k)
            yield field, edge, -sign * weight / along, _NONE, _NONE

    def _level(self, axis: int, i: Integers, j: Integers, weight: Floats) -> Iterator[_Term]:
        """Hx or Hy on a cell's side. It lies half a layer up, and curl H = σE brings it down."""
        widths, k, field, turn = self.mesh.widths, self.k, 2 + axis, 1 - 2 * axis
        dz, across = widths[2][k - 1], widths[1 - axis][j]
        neighbours = np.clip([i - 1, i], 0, len(widths[axis]) - 1)
        share = weight * dz / widths[axis][neighbours].sum(axis=0)
        crossing = self._edge(1 - axis, axis, i, j, k)
        for step, sign in enumerate((-1, 1)):
            edge = self._edge(1 - axis, axis, i, j, k - 1 + step)
            yield field, edge, turn * sign * weight / dz, _NONE, _NONE
            edge = self._edge(2, axis, i, j + step, k - 1)
            yield field, edge, -turn * sign * weight / across, _NONE, _NONE
            yield from self._upright(field, axis, neighbours[step], j, sign * share)
            current = turn * share * widths[axis][neighbours[step]] / 2
            yield field, crossing, current, self._cell(axis, neighbours[step], j, k - 1), _NONE


def _between(points: Floats, wanted: Floats) -> list[tuple[Integers, Floats]]:
    """Return the point before each wanted place and the one after it, with their weights."""
    index = np.clip(np.searchsorted(points, wanted, "right") - 1, 0, len(points) - 2)
    share = np.clip((wanted - points[index]) / np.diff(points)[index], 0, 1)
    return [(index, 1 - share), (index + 1, share)]
