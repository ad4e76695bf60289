"""An earth of anisotropic blocks: its conductivity anywhere, and its contacts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from mtgis.base.arrays import Flags, Floats
from mtgis.errors import UsageError
from mtgis.forward.profile.mesh import SAME_PLACE_M, ProfileMesh
from mtgis.tensor.algebra import rotation_matrix

#: Layers reach so far, in m, and a block that reaches half as far has no end on that side.
FAR_M = 1e11


@dataclass(frozen=True, eq=False)
class Block:
    """A polygon of distance and depth in m, with one resistivity or the three principal ones.

    `anisotropy_deg` are Pek and Verner's strike, dip and slant. The principal axes are x, y and z
    after a turn about z (x towards y), one about the new x (y towards z), and one about the new z.
    """

    outline: shapely.Geometry
    resistivity: float | Sequence[float]
    anisotropy_deg: Sequence[float] = (0.0, 0.0, 0.0)
    name: str = ""

    def __post_init__(self) -> None:
        values = np.atleast_1d(self.resistivity)
        if values.shape not in ((1,), (3,)) or not np.all((values > 0) & (values < math.inf)):
            raise UsageError("a resistivity must be one positive number, or three")
        if len(self.anisotropy_deg) != 3 or not np.isfinite(self.anisotropy_deg).all():
            raise UsageError("an anisotropy needs three angles: strike, dip and slant")
        if not (self.outline.is_valid and self.outline.area > 0):
            raise UsageError("a block's outline must enclose an area, and not cross itself")

    @classmethod
    def layer(
        cls,
        top_m: float,
        resistivity: float | Sequence[float],
        anisotropy_deg: Sequence[float] = (0.0, 0.0, 0.0),
    ) -> "Block":
        """Return all that lies below a depth."""
        return cls(shapely.box(-FAR_M, top_m, FAR_M, FAR_M), resistivity, anisotropy_deg)

    @property
    def sigma(self) -> Floats:
        """The conductivity tensor in S/m."""
        turns = np.tile(np.eye(3), (3, 1, 1))
        strike, dip, slant = rotation_matrix(self.anisotropy_deg).swapaxes(1, 2)
        turns[0, :2, :2], turns[1, 1:, 1:], turns[2, :2, :2] = strike, dip, slant
        axes = np.linalg.multi_dot(turns)
        tensor = axes / np.asarray(self.resistivity, float) @ axes.T
        return np.where(np.abs(tensor) < 1e-13 * tensor.max(), 0, tensor)


@dataclass(frozen=True, eq=False)
class BlockEarth:
    """Blocks, of which later ones are embedded in earlier ones. The first fills all the rest.

    `ground_m` has rows of distance and elevation, and is level beyond them. Depths count down from
    the elevation `datum_m`.
    """

    blocks: Sequence[Block]
    ground_m: Sequence[Sequence[float]] = ()
    datum_m: float = 0.0

    def __post_init__(self) -> None:
        if not self.blocks:
            raise UsageError("an earth needs a background")
        if not (np.isfinite(self.ground).all() and np.all(np.diff(self.ground[:, 0]) > 0)):
            raise UsageError(
                "the ground's points must be [distance, elevation], in rising distance"
            )

    @cached_property
    def ground(self) -> Floats:
        """The ground's points, of which there is at least one."""
        return np.array(self.ground_m if len(self.ground_m) else [(0, self.datum_m)], float)

    def ground_at(self, distances: Floats) -> Floats:
        """Return the ground's depth below elevation 0."""
        return -np.interp(distances, *self.ground.T)

    @cached_property
    def outlines(self) -> list[shapely.Geometry]:
        """The blocks below elevation 0."""
        whole = shapely.box(-FAR_M, -FAR_M, FAR_M, FAR_M)
        shapes = (block.outline for block in self.blocks[1:])
        return [whole, *(shapely.transform(s, lambda p: p - (0, self.datum_m)) for s in shapes)]

    @cached_property
    def sides(self) -> list[Floats]:
        """Each block's sides, (n, 2 ends, 2). The first block has none."""
        rings = (shapely.get_rings(shapely.get_parts(each)) for each in self.outlines[1:])
        return [np.empty((0, 2, 2)), *map(_sides_of, rings)]

    @property
    def is_layered(self) -> bool:
        """Whether it is the same at all distances."""
        ends = np.concatenate(self.sides)[..., 0]
        return bool(np.all(np.abs(ends) > FAR_M / 2)) and not np.ptp(self.ground[:, 1])

    def sigma_at(self, distances: Floats, depths: Floats) -> Floats:
        """Return the conductivity tensors at points."""
        owner = np.zeros(np.shape(distances), int)
        for index, outline in enumerate(self.outlines):
            owner[shapely.intersects_xy(outline, distances, depths)] = index
        return np.array([block.sigma for block in self.blocks])[owner]

    def is_unfit_for(self, stations: Floats) -> Flags:
        """Return which stations have one rock to their left and another to their right."""
        places = stations + np.array([[-SAME_PLACE_M], [SAME_PLACE_M]])
        left, right = self.sigma_at(places, self.ground_at(places) + 1e-4)
        return np.asarray(~np.isclose(left, right, atol=0).all(axis=(1, 2)))

    @cached_property
    def contacts(self) -> Floats:
        """All sides, cut where they meet each other or the ground, (n, 2 ends, 2)."""
        sides = np.concatenate(self.sides)
        is_level = sides[:, 0, 1] == sides[:, 1, 1]
        sides[is_level, :, 0] = np.clip(sides[is_level, :, 0], -FAR_M / 2, FAR_M / 2)
        y = np.array([-FAR_M / 2, *self.ground[:, 0], FAR_M / 2])
        below = [*zip(y, self.ground_at(y), strict=True), (y[-1], FAR_M / 2), (y[0], FAR_M / 2)]
        lines = shapely.intersection(shapely.linestrings(sides), shapely.Polygon(below))
        parts = shapely.get_parts(shapely.union_all(lines))
        return _sides_of(parts[shapely.get_dimensions(parts) == 1])

    def isotropic_in(self, mesh: ProfileMesh) -> Floats:
        """Return one resistivity for each cell: that of its mean conductivity along the strike."""
        cells = shapely.polygons(mesh.corners.reshape(-1, 4, 2))
        sigma = self.sigma_at(*mesh.centres.reshape(-1, 2).T)[:, 0, 0]
        lines = shapely.linestrings(self.contacts)
        cut = np.unique(shapely.STRtree(cells).query(lines, "crosses")[1])
        cells, areas, sigma[cut] = cells[cut], shapely.area(cells[cut]), 0
        for block, outline in zip(self.blocks[::-1], self.outlines[::-1], strict=True):
            before, cells = shapely.area(cells), shapely.difference(cells, outline)
            sigma[cut] += block.sigma[0, 0] * (before - shapely.area(cells)) / areas
        return 1 / sigma.reshape(mesh.shape)


def _sides_of(lines: shapely.Geometry) -> Floats:
    points, line = shapely.get_coordinates(lines, return_index=True)
    ends = np.stack([points[:-1], points[1:]], axis=1)
    return ends[(line[1:] == line[:-1]) & (ends[:, 0] != ends[:, 1]).any(axis=1)]
