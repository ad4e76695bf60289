"""Schneider's star transformation (1.4): conductivity by depth and direction."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.tensor.algebra import rotation_matrix
from mtgis.tensor.sounding import rho_star, rho_star_relative_error


@dataclass(frozen=True)
class StarGrid:
    """The depths and directions of the cells, and the exponent n of the weight 1 / (1 + xⁿ)."""

    first_depth_m: float = 100.0
    per_decade: int = 3
    depth_count: int = 18
    ray_count: int = 24
    weight_exponent: float = 2.0

    @property
    def depths(self) -> Floats:
        """The depths in m, evenly spaced in their logarithm."""
        return self.first_depth_m * 10 ** (np.arange(self.depth_count) / self.per_decade)

    @property
    def azimuths(self) -> Floats:
        """The rays' directions in degrees."""
        return np.arange(self.ray_count) * 360.0 / self.ray_count


class Stars(NamedTuple):
    """Cells of shape (stations, depths, rays), and counts of the values that went into none.

    `sigma` and `sigma_error` are in S/m, and NaN in an empty cell.
    """

    sigma: Floats
    sigma_error: Floats
    n_values: Integers
    outside_quadrant: int
    outside_depths: int


def conductivity_stars(
    impedance: Complexes,
    error: Floats,
    periods: Floats,
    station: Integers | None = None,
    grid: StarGrid | None = None,
) -> Stars:
    """Return the stars of complete tensors (n, 2, 2), of one station or of the indexed ones.

    For each period and direction, σ* = 1/ρ* of the turned Zxy goes to the depth nearest its z*.
    A cell is the mean with weights 1 / (1 + xⁿ), where x is the relative error of σ*; a value
    without an error has the weight 1.
    """
    grid = grid or StarGrid()
    station = np.zeros(len(periods), dtype=np.intp) if station is None else station
    shape = (int(station.max(initial=0)) + 1, grid.depth_count)
    flat, variance = impedance.reshape(-1, 4), error.reshape(-1, 4) ** 2
    # Opposite rays have the same Zxy, so half of an even number of them is enough.
    copies = 2 if grid.ray_count % 2 == 0 else 1
    sums = np.zeros((4, grid.ray_count // copies, shape[0] * shape[1]))
    outside_quadrant = outside_depths = 0
    for ray, turn in enumerate(rotation_matrix(grid.azimuths[: grid.ray_count // copies])):
        shares = np.outer(turn[0], turn[1]).ravel()
        used = np.abs(shares) > 1e-12
        element = (flat * shares).sum(axis=1)
        resistivity, depth = rho_star(element, periods)
        level = np.round(np.log10(depth / grid.first_depth_m) * grid.per_decade)
        kept = (level >= 0) & (level < grid.depth_count)
        outside_quadrant += int(np.isnan(level).sum())
        outside_depths += int((~kept & ~np.isnan(level)).sum())
        element_error = np.sqrt((variance[kept][:, used] * shares[used] ** 2).sum(axis=1))
        relative = rho_star_relative_error(element[kept], element_error)
        weight = 1 / (1 + np.nan_to_num(relative) ** grid.weight_exponent)
        weighted = weight / resistivity[kept]
        cell = station[kept] * grid.depth_count + level[kept].astype(np.intp)
        for row, terms in enumerate((None, weight, weighted, (weighted * relative) ** 2)):
            sums[row, ray] = np.bincount(cell, terms, minlength=sums.shape[2])
    count, weights, total, spread = np.tile(sums.swapaxes(1, 2), copies).reshape(4, *shape, -1)
    weights[count == 0] = np.nan
    return Stars(
        total / weights,
        np.sqrt(spread) / weights,
        count.astype(np.intp),
        outside_quadrant * copies,
        outside_depths * copies,
    )
