"""A rectilinear grid, and one that is filled with resistivities."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from mtgis.base import limits
from mtgis.base.arrays import Flags, Floats, Integers
from mtgis.errors import DataError
from mtgis.geo.placement import Placement

#: The resistivity that is written for air, and the least that is read as air, in ohm m.
AIR, LEAST_AIR = 1e17, 1e9


def size_problem(counts: tuple[int, ...]) -> str | None:
    """Return why a grid with these numbers of cells is refused, or None."""
    cause = limits.AXIS_CELLS.problem(max(counts)) or limits.GRID_CELLS.problem(math.prod(counts))
    return cause and f"a grid of {' × '.join(map(str, counts))} cells is too large: {cause}"


@dataclass(frozen=True, eq=False)
class Grid:
    """Cell widths in m along X (south to north), Y (west to east) and downward.

    `corner_m` is X, Y and the depth of the south-west top corner. By default the grid is centred
    on the origin, and starts at depth 0.
    """

    north_m: Floats
    east_m: Floats
    depth_m: Floats
    corner_m: tuple[float, float, float] | None = None

    def __post_init__(self) -> None:
        for name in ("north_m", "east_m", "depth_m"):
            widths = np.array(getattr(self, name), dtype=float)
            if widths.ndim != 1 or not len(widths) or not np.all((widths > 0) & (widths < 4e7)):
                raise DataError(f"the widths {name} must be positive, and fit on the earth")
            widths.flags.writeable = False
            object.__setattr__(self, name, widths)
        if problem := size_problem(self.shape):
            raise DataError(problem)

    @property
    def widths(self) -> tuple[Floats, Floats, Floats]:
        """The widths along the three axes."""
        return self.north_m, self.east_m, self.depth_m

    @property
    def shape(self) -> tuple[int, int, int]:
        """The numbers of cells."""
        return len(self.north_m), len(self.east_m), len(self.depth_m)

    @cached_property
    def corner(self) -> Floats:
        """The south-west top corner."""
        return np.array(self.corner_m or (-self.north_m.sum() / 2, -self.east_m.sum() / 2, 0.0))

    @cached_property
    def edges(self) -> list[Floats]:
        """The cells' faces along the three axes."""
        starts = zip(self.corner, self.widths, strict=True)
        return [start + np.cumsum(np.append(0, widths)) for start, widths in starts]

    @property
    def walls(self) -> Floats:
        """X and Y of the south-west corner, and of the north-east one."""
        return np.array([edges[[0, -1]] for edges in self.edges[:2]]).T

    @cached_property
    def centres(self) -> list[Floats]:
        """The cells' centres along the three axes."""
        return [(edges[1:] + edges[:-1]) / 2 for edges in self.edges]

    @cached_property
    def column_areas(self) -> Floats:
        """The cells' areas in plan."""
        return np.outer(self.north_m, self.east_m)

    @property
    def core(self) -> Floats:
        """The least and the greatest X and Y, as rows, of the cells that are no padding."""
        spans = []
        for widths, edges in zip(self.widths[:2], self.edges, strict=False):
            fine = np.flatnonzero(widths <= np.median(widths) * 1.001)
            spans.append(edges[[fine[0], fine[-1] + 1]])
        return np.array(spans).T

    def columns_of(self, positions: Floats) -> tuple[Integers, Integers, Flags]:
        """Return the cell indices along X and Y of positions (n, 2), and which are inside."""
        i, j = (np.searchsorted(self.edges[n], positions[:, n], "right") - 1 for n in (0, 1))
        inside = (i >= 0) & (i < self.shape[0]) & (j >= 0) & (j < self.shape[1])
        return i * inside, j * inside, inside

    def refined(self, factor: int) -> "Grid":
        """Return the grid with every cell split into `factor` parts along each axis."""
        if problem := size_problem(tuple(count * factor for count in self.shape)):
            raise DataError(problem)
        north, east, depth = (np.repeat(widths / factor, factor) for widths in self.widths)
        return Grid(north, east, depth, self.corner_m)


@dataclass(frozen=True, eq=False)
class GridModel:
    """Resistivities in ohm m, indexed south to north, west to east, and top to bottom.

    Attributes
    ----------
    placement
        None where the grid's place on the earth is not known.
    datum_m
        The elevation of depth 0.
    sea
        Which cells are sea, where that is known.
    report
        After `fill_grid`, a DataFrame with a row for each body.
    sources
        The files that it was made from, which no writer replaces.
    elevation
        The raster that gave it its air and sea.
    """

    grid: Grid
    resistivity: Floats = field(repr=False)
    placement: Placement | None = None
    datum_m: float = 0.0
    sea: Flags | None = field(default=None, repr=False)
    report: Any = field(default=None, repr=False)
    sources: tuple[Path, ...] = ()
    elevation: Path | None = None

    def __post_init__(self) -> None:
        values = np.asarray(self.resistivity, dtype=float)
        if values.shape != self.grid.shape or not 0 < values.min() <= values.max() < np.inf:
            raise DataError(f"the resistivities must be positive, in the shape {self.grid.shape}")
        object.__setattr__(self, "resistivity", values)

    @property
    def air(self) -> Flags:
        """Which cells are air."""
        return self.resistivity >= LEAST_AIR

    @property
    def ground(self) -> Integers:
        """Each column's first layer under the air and the sea."""
        return (self.air if self.sea is None else self.air | self.sea).argmin(axis=2)

    @property
    def is_flat(self) -> bool:
        """Whether its depths count from the ground at every station."""
        has_relief = self.elevation or (self.resistivity[:, :, 0] >= LEAST_AIR).any()
        return not (has_relief or self.datum_m or self.grid.edges[2][0])

    def refined(self, factor: int) -> "GridModel":
        """Return the same earth with every cell split into `factor` parts along each axis."""
        grid = self.grid.refined(factor)
        cells = np.ix_(*(np.arange(count) // factor for count in grid.shape))
        sea = None if self.sea is None else self.sea[cells]
        return replace(self, grid=grid, resistivity=self.resistivity[cells], sea=sea)

    def placed(self) -> Placement:
        """Return the placement, or raise the error that says how to get one."""
        if self.placement is None:
            raise DataError(
                "the grid has no place on the map: give its ModEM data file with --data, or its "
                "origin with --origin and --crs",
                next(iter(self.sources), None),
            )
        return self.placement

    def conductance(self, top_m: float, bottom_m: float) -> Floats:
        """Return each column's conductance in S between two depths."""
        thickness = np.diff(np.clip(self.grid.edges[2], top_m, bottom_m))
        return np.sum(thickness / self.resistivity, axis=2)
