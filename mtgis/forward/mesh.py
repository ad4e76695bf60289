"""A model grid made ready for the multigrid solver: with air, and with counts that halve well."""

from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.errors import DataError
from mtgis.model.grid import LEAST_AIR, GridModel

#: In S/m: less than any rock's, and yet enough for the equations to have one solution.
_AIR_CONDUCTIVITY = 1 / LEAST_AIR
#: Each layer of air is at most so many times as thick as the one below.
_AIR_GROWTH = 3.0
#: The coarsest grid of the multigrid cycle has at most so many cells along an axis.
_COARSEST = 7


@dataclass(frozen=True, eq=False)
class Mesh:
    """Cells along X, Y and downward, of which the first `air_layers` are air.

    `background` is each layer's conductivity in the layered earth whose field is known, and
    `corner_m` is X and Y of the south-west corner.
    """

    widths: tuple[Floats, Floats, Floats]
    conductivity: Floats
    background: Floats
    air_layers: int
    corner_m: Floats

    @classmethod
    def around(cls, model: GridModel) -> "Mesh":
        """Return the model under air. Cells that are added continue its outermost ones."""
        top = ground_layer(model)
        earth = 1 / model.resistivity[:, :, top:]
        north, east, depth = model.grid.north_m, model.grid.east_m, model.grid.depth_m[top:]
        walls = np.concatenate([earth[0], earth[-1], earth[:, 0], earth[:, -1]])
        background = np.quantile(walls, 0.5, axis=0, method="lower")

        added = [halving_count(len(widths)) - len(widths) for widths in (north, east)]
        sides = [(count // 2, count - count // 2) for count in added]
        corner = model.grid.corner[:2] - [sides[0][0] * north[0], sides[1][0] * east[0]]
        north, east = np.pad(north, sides[0], "edge"), np.pad(east, sides[1], "edge")
        air = _air(depth[0], max(north.sum(), east.sum()) / 3, len(depth))
        earth = np.pad(earth, [*sides, (0, 0)], "edge")
        return cls(
            (north, east, np.concatenate([air[::-1], depth])),
            np.pad(earth, [(0, 0), (0, 0), (len(air), 0)], constant_values=_AIR_CONDUCTIVITY),
            np.pad(background, (len(air), 0), constant_values=_AIR_CONDUCTIVITY),
            len(air),
            corner,
        )

    @property
    def anomaly(self) -> Floats:
        """The conductivity less the background's. What only rounding left counts as none."""
        difference = self.conductivity - self.background
        return np.where(np.abs(difference) > 1e-9 * self.background, difference, 0)

    @property
    def edges(self) -> list[Floats]:
        """The cells' faces along X and Y."""
        starts = zip(self.corner_m, self.widths, strict=False)
        return [start + np.cumsum(np.append(0, widths)) for start, widths in starts]

    @cached_property
    def fingerprint(self) -> str:
        """A text that changes with any width or conductivity."""
        digest = sha256(repr(self.conductivity.shape).encode())
        for values in (*self.widths, self.conductivity, self.background):
            digest.update(np.ascontiguousarray(values).data)
        return digest.hexdigest()


def ground_layer(model: GridModel) -> int:
    """Return the first layer below the air, or refuse a model whose ground is not level."""
    air = model.air
    top = int(air.all(axis=(0, 1)).argmin())
    if air[:, :, top:].any():
        raise DataError(
            "the model has topography (air cells beside rock), which the response cannot handle; "
            "leave out [topography], or export the grid to ModEM",
            next(iter(model.sources), None),
        )
    return top


def halving_count(least: int) -> int:
    """Return the first count from `least` that can be halved down to a small one."""
    step = 2 ** max(int(np.ceil(np.log2(least / _COARSEST))), 1)
    return max(-(-least // step) * step, 4)


def _air(first_m: float, height_m: float, earth_layers: int) -> Floats:
    """Return the thicknesses of the air from the ground up; they make the count a good one."""
    ratio = max(height_m / first_m, 2)
    count = halving_count(earth_layers + 1 + int(np.ceil(np.log(ratio) / np.log(_AIR_GROWTH))))
    return np.geomspace(first_m, first_m * ratio, count - earth_layers)
