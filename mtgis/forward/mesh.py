"""A model grid under air, with the layered earth whose field is known."""

from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256

import numpy as np

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.forward.edges import Edges, edges_of
from mtgis.model.grid import LEAST_AIR, GridModel
from mtgis.tensor.algebra import MU0

#: In S/m: less than any rock's, and yet enough for the equations to have one solution.
_AIR_CONDUCTIVITY = 1 / LEAST_AIR
#: Each layer of air is at most so many times as thick as the one below.
_AIR_GROWTH = 3.0


@dataclass(frozen=True, eq=False)
class Mesh:
    """Cells along X, Y and downward. The model's own begin under the `air_layers`.

    `background` is each layer's conductivity in the layered earth, `corner_m` is X and Y of the
    south-west corner, and `ground` is each column's first layer under the air and the sea.
    """

    widths: tuple[Floats, Floats, Floats]
    conductivity: Floats
    background: Floats
    air_layers: int
    corner_m: Floats
    ground: Integers

    @classmethod
    def around(cls, model: GridModel) -> "Mesh":
        """Return the model under air. The background is the median of its outermost cells."""
        north, east, depth = model.grid.widths
        ratio = max(max(north.sum(), east.sum()) / 3 / depth[0], 2)
        count = 1 + int(np.ceil(np.log(ratio) / np.log(_AIR_GROWTH)))
        air = np.geomspace(depth[0] * ratio, depth[0], count)
        sigma = np.pad(1 / model.resistivity, [(0, 0), (0, 0), (count, 0)]).clip(_AIR_CONDUCTIVITY)
        walls = np.concatenate([sigma[0], sigma[-1], sigma[:, 0], sigma[:, -1]])
        background = np.quantile(walls, 0.5, axis=0, method="lower")
        widths = north, east, np.append(air, depth)
        return cls(widths, sigma, background, count, model.grid.corner[:2], count + model.ground)

    def holding(self, resistivity: Floats) -> "Mesh":
        """Return the mesh with other values in the model's cells, and the same background."""
        sigma = self.conductivity.copy()
        sigma[:, :, self.air_layers :] = (1 / resistivity).clip(_AIR_CONDUCTIVITY)
        return replace(self, conductivity=sigma)

    @property
    def anomaly(self) -> Floats:
        """The conductivity less the background's. What only rounding left counts as none."""
        difference = self.conductivity - self.background
        return np.where(np.abs(difference) > 1e-9 * self.background, difference, 0)

    @property
    def faces(self) -> list[Floats]:
        """The cells' faces along X and Y."""
        starts = zip(self.corner_m, self.widths, strict=False)
        return [start + np.cumsum(np.append(0, widths)) for start, widths in starts]

    @property
    def edges(self) -> Edges:
        """The places of the electric field."""
        return edges_of(self.widths)

    @property
    def near_ground(self) -> Integers:
        """The edges from which the fields at any station follow."""
        levels = self.edges.levels
        return np.flatnonzero((levels >= self.ground.min() - 1) & (levels <= self.ground.max()))

    @property
    def surface(self) -> Integers:
        """An edge along X and one along Y on each column's ground, (2, columns)."""
        place = (*np.indices(self.ground.shape), self.ground)
        return np.array([self.edges.number(axis, *place).ravel() for axis in (0, 1)])

    @cached_property
    def fingerprint(self) -> str:
        """A text that changes with any width or conductivity."""
        digest = sha256(repr(self.conductivity.shape).encode())
        for values in (*self.widths, self.conductivity, self.background, self.ground):
            digest.update(np.ascontiguousarray(values).data)
        return digest.hexdigest()

    def normal_fields(self, period: float) -> tuple[Complexes, Complexes]:
        """Return the background's E and H at each face between the layers, for H = 1 in the air.

        Above the model they are left at 0, as nothing there differs from the background.
        """
        sigma, zeta = self.background[self.air_layers :], zeta_of(period)
        wavenumber = np.sqrt(zeta * sigma)
        intrinsic = zeta / wavenumber
        decay = np.exp(-wavenumber * self.widths[2][self.air_layers :])
        impedances, passed = np.full(len(sigma) + 1, intrinsic[-1]), np.empty(len(sigma), complex)
        for layer in reversed(range(len(sigma))):
            below, own = impedances[layer + 1], intrinsic[layer]
            reflection = (below - own) / (below + own)
            echo = reflection * decay[layer] ** 2
            passed[layer] = decay[layer] * (1 + reflection) / (1 + echo)
            impedances[layer] = own * (1 + echo) / (1 - echo)
        electric, above = impedances[0] * np.cumprod(np.append(1, passed)), (self.air_layers, 0)
        return np.pad(electric, above), np.pad(electric / impedances, above)

    def primary(self, period: float, polarisation: int) -> Complexes:
        """Return the background's E on the edges: along X for `polarisation` 0, else along Y."""
        field = np.zeros(len(self.edges), complex)
        self.edges.parts(field)[polarisation][...] = self.normal_fields(period)[0]
        return field


def zeta_of(period: float) -> complex:
    """Return iωμ0."""
    return 2j * np.pi * MU0 / period
