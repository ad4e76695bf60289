"""A mesh across the strike, whose columns are upright and whose rows follow the ground."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mtgis.base.arrays import Floats, Integers
from mtgis.tensor.algebra import MU0

#: Each cell of the padding is larger than the one before by about this share.
_PADDING_GROWTH = 0.5
#: Nodes that are closer than this, in m, are one.
SAME_PLACE_M = 0.01


class Cells(NamedTuple):
    """The four `nodes` of each cell, clockwise from its upper left, and the nodes' `places`.

    Its left and right side are upright, and one of them may have no length.
    """

    nodes: Integers
    places: Floats


@dataclass(frozen=True, eq=False)
class ProfileMesh:
    """Nodes at `distances` (columns + 1) and `depths` (rows + 1, columns + 1), both in m.

    Depths count down from elevation 0, and their first row is the ground.
    """

    distances: Floats
    depths: Floats

    @classmethod
    def draped(
        cls, distances: Floats, ground: Floats, levels: Floats, level_m: float | None = None
    ) -> "ProfileMesh":
        """Return rows that lie `levels` below the highest ground, and are squeezed under valleys.

        From `level_m` below the highest ground they are level; by default from thrice the relief.
        """
        drop = ground - ground.min()
        share = np.clip(1 - levels / (level_m or 3 * drop.max() or 1), 0, 1)
        return cls(distances, ground.min() + levels[:, None] + share[:, None] * drop)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns of cells."""
        return len(self.depths) - 1, len(self.distances) - 1

    @property
    def cells(self) -> Cells:
        """Its cells and its nodes, each numbered row by row."""
        node = np.arange(self.depths.size).reshape(self.depths.shape)
        corners = node[:-1, :-1], node[:-1, 1:], node[1:, 1:], node[1:, :-1]
        places = np.stack(np.broadcast_arrays(self.distances, self.depths), axis=-1)
        return Cells(np.stack(corners, axis=-1).reshape(-1, 4), places.reshape(-1, 2))

    @property
    def corners(self) -> Floats:
        """Each cell's outline as distance and depth, (rows, columns, 4, 2)."""
        nodes, places = self.cells
        return places[nodes].reshape(*self.shape, 4, 2)

    @property
    def centres(self) -> Floats:
        """Each cell's distance and depth, (rows, columns, 2)."""
        return self.corners.mean(axis=2)

    @property
    def middles(self) -> Floats:
        """The depths of the rows' edges in the middle of each column, (rows + 1, columns)."""
        return (self.depths[:, 1:] + self.depths[:, :-1]) / 2

    @property
    def below_ground(self) -> Floats:
        """The depth of each cell's centre below the ground."""
        return (self.middles[1:] + self.middles[:-1]) / 2 - self.middles[0]

    def air(self, stations: Floats) -> "ProfileMesh":
        """Return the air, from its top down to the ground. Its fields vary as the ground's do."""
        widths, ground = np.diff(self.distances), self.depths[0]
        first = widths[np.searchsorted(self.distances[1:-1], stations)].min() / 3
        heights = graded([0, np.ptp(self.distances) / 2], [0], [first], 0.45)[::-1, None]
        share = np.clip(1 - heights / (3 * np.ptp(ground) or 1), 0, 1)
        return ProfileMesh(self.distances, ground.min() - heights + share * (ground - ground.min()))


def skin_depth(resistivity: ArrayLike, period: ArrayLike) -> Floats:
    """Return √(2ρ / ωμ0) in m."""
    return np.sqrt(np.multiply(resistivity, period) / (np.pi * MU0))


def graded(
    fixed: ArrayLike,
    places: ArrayLike,
    sizes: ArrayLike,
    growth: float,
    core: tuple[float, float] = (-np.inf, np.inf),
) -> Floats:
    """Return nodes that include the `fixed` ones, and span them.

    Cells have at most these `sizes` at these `places`, and grow by the share `growth` from each to
    the next. Outside the `core` they grow faster.
    """
    fixed = np.unique(np.asarray(fixed, float))
    fixed = fixed[np.diff(fixed, prepend=-np.inf) > SAME_PLACE_M]
    places, sizes = (np.asarray(each, float)[:, None] for each in (places, sizes))
    steps = sizes * np.sinh(np.arange(-200, 201) / 8)
    at = np.unique(np.clip(np.append(fixed, places + steps), fixed[0], fixed[-1]))
    wanted = np.full(len(at), np.inf)
    np.minimum.at(wanted, np.searchsorted(at[:-1], places.ravel()), sizes.ravel())
    size = np.minimum(
        np.minimum.accumulate(wanted - growth * at) + growth * at,
        np.minimum.accumulate((wanted + growth * at)[::-1])[::-1] - growth * at,
    )
    size += max(_PADDING_GROWTH - growth, 0) * np.abs(at - np.clip(at, *core))
    count = np.append(0, np.cumsum(np.diff(at) * 2 / (size[1:] + size[:-1])))
    at_fixed = np.interp(fixed, at, count)
    index = np.append(0, np.cumsum(np.maximum(np.ceil(np.diff(at_fixed) - 0.2), 1))).astype(int)
    nodes = np.interp(np.interp(np.arange(index[-1] + 1), index, at_fixed), count, at)
    nodes[index] = fixed
    return nodes
