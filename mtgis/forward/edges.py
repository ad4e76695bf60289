"""The edges of a mesh, on which the electric field lives, in the order of emg3d's fields."""

from collections.abc import Sequence
from functools import cached_property, lru_cache, reduce
from typing import Any

import numpy as np
from scipy import sparse

from mtgis.base.arrays import Flags, Floats, Integers


class Edges:
    """Those along X come first, then Y and Z. In each part, as among cells, X counts fastest."""

    def __init__(self, widths: Sequence[Floats]) -> None:
        self.widths = tuple(widths)
        self.cells = tuple(map(len, widths))
        self.shapes = [
            tuple(n + (a != axis) for a, n in enumerate(self.cells)) for axis in range(3)
        ]
        self.starts = np.cumsum([0, *map(np.prod, self.shapes)])

    def __len__(self) -> int:
        return int(self.starts[-1])

    def parts(self, field: np.ndarray) -> list[np.ndarray]:
        """Return views of a field's three components."""
        ends = zip(self.starts, self.starts[1:], self.shapes, strict=False)
        return [field[start:stop].reshape(shape, order="F") for start, stop, shape in ends]

    def number(self, axis: int, *place: Integers) -> Integers:
        """Return the numbers of the edges along an axis."""
        return self.starts[axis] + np.ravel_multi_index(place, self.shapes[axis], order="F")

    @cached_property
    def levels(self) -> Integers:
        """Each edge's layer: the one that it crosses, or on whose top it lies."""
        return np.concatenate(
            [np.repeat(np.arange(z, dtype=np.int16), x * y) for x, y, z in self.shapes]
        )

    @cached_property
    def is_inner(self) -> Flags:
        """Which edges are not on a wall."""
        flags = np.zeros(len(self), bool)
        for axis, part in enumerate(self.parts(flags)):
            part[tuple(slice(None) if a == axis else slice(1, -1) for a in range(3))] = True
        return flags

    @cached_property
    def quarters(self) -> Any:
        """The volume that each inner edge has of each of its four cells, (edges, cells)."""

        def halves(sizes: Floats) -> Any:
            count = len(sizes)
            pairs = sparse.diags_array([sizes / 2] * 2, offsets=[0, -1], shape=(count + 1, count))
            return sparse.diags_array(np.pad(np.ones(count - 1), 1)) @ pairs

        along, across = [sparse.diags_array(w) for w in self.widths], list(map(halves, self.widths))
        return sparse.vstack(by_component(along, across), format="csr")

    @cached_property
    def weights(self) -> Floats:
        """One over the root of each edge's volume, which makes a residual a current density."""
        return np.where(self.is_inner, self.quarters.sum(axis=1), 1) ** -0.5


def by_component(along: Sequence[Any], across: Sequence[Any]) -> list[Any]:
    """Return each component's operator, from those of the axes along it and across it."""
    return [
        reduce(
            lambda a, b: sparse.kron(a, b, "csr"),
            [(along if a == axis else across)[a] for a in (2, 1, 0)],
        )
        for axis in range(3)
    ]


def edges_of(widths: Sequence[Floats]) -> Edges:
    """Return the edges. A process keeps the last ones, as an inversion asks for them again."""
    return _edges_of(tuple(tuple(each.tolist()) for each in widths))


@lru_cache(1)
def _edges_of(widths: tuple[tuple[float, ...], ...]) -> Edges:
    return Edges([np.array(each) for each in widths])
