"""Schmucker's 2D thin sheet over anisotropic layers, by an integral equation.

x is along the strike and y to its right. With the far left's conductance τn in the kernel G,
E + G * ((τ - τn) E) = En. The unknowns lie only where τ differs from τn.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from mtgis.base.arrays import Complexes, Flags, Floats
from mtgis.base.progress import Progress, tracked
from mtgis.errors import UsageError
from mtgis.forward.anisotropic import QUARTER_TURN, AnisotropicLayer, admittance
from mtgis.forward.readings import transfer_functions
from mtgis.forward.sheet_kernel import Kernel
from mtgis.tensor.algebra import MU0, rotated_impedance, rotated_tipper

#: All strips together have at most so many cells; the dense system then takes 600 MB.
MOST_CELLS = 3000
#: Closer to an edge than this, in m, a station is on it.
_ON_EDGE_M = 0.01
#: The strip without an end has cells of this scale, in m, out to this distance.
_OPEN_SCALE_M, _OPEN_REACH_M = 1e4, 1e8


@dataclass(frozen=True)
class ThinSheet:
    """Strips of conductance on layers.

    Attributes
    ----------
    edges_m
        Ascending distances to the right of the strike, looking along it.
    conductance_s
        One more than the edges: from the far left to the far right.
    strike_deg
        From true north, as the layers' azimuths are.
    cells
        In each strip. The error falls with its square, and is 2e-4 of Z at 128.
    """

    layers: Sequence[AnisotropicLayer]
    edges_m: Sequence[float] = ()
    conductance_s: Sequence[float] = (0.0,)
    strike_deg: float = 0.0
    cells: int = 128

    def __post_init__(self) -> None:
        if len(self.conductance_s) != len(self.edges_m) + 1:
            raise UsageError("conductance_s needs one value more than edges_m has")
        if not all(0 <= value < math.inf for value in self.conductance_s):
            raise UsageError("conductance_s must not be negative")
        limits = (-_OPEN_REACH_M / 10, *self.edges_m, _OPEN_REACH_M / 10)
        if not all(b - a >= 1 for a, b in pairwise(limits)):
            raise UsageError("edges_m must ascend by 1 m or more, within 10,000 km")
        if not 8 <= self.cells <= MOST_CELLS / (len(self.edges_m) + 1):
            raise UsageError(f"cells must be at least 8, and at most {MOST_CELLS} in all strips")

    def on_edge(self, across_m: Floats) -> Flags:
        """Return which places lie on an edge, where the fields jump."""
        distances = np.abs(across_m[:, None] - np.array(self.edges_m))
        return np.asarray((distances < _ON_EDGE_M).any(axis=1))


class _Strip(NamedTuple):
    """Its cells have equal steps in a parameter p, which crowds them towards its edges."""

    start: float
    end: float
    excess: float

    def place(self, p: Floats) -> Floats:
        if math.isinf(self.end):
            return self.start + _OPEN_SCALE_M * np.sinh(p) ** 2
        return self.start + (self.end - self.start) * np.sin(p) ** 2

    def parameter(self, y: Floats) -> tuple[Floats, Floats]:
        """Return p, and dy/dp."""
        if math.isinf(self.end):
            p = np.arcsinh(np.sqrt((y - self.start) / _OPEN_SCALE_M))
            return p, _OPEN_SCALE_M * np.sinh(2 * p)
        p = np.arcsin(np.sqrt((y - self.start) / (self.end - self.start)))
        return p, (self.end - self.start) * np.sin(2 * p)

    def cells(self, count: int) -> Floats:
        """Return the rows of the cells' starts, middles and ends."""
        if math.isinf(self.end):
            last = np.arcsinh(math.sqrt(_OPEN_REACH_M / _OPEN_SCALE_M))
            points = self.place(np.linspace(0, last, 4 * count + 1))
        else:
            points = self.place(np.linspace(0, np.pi / 2, 2 * count + 1))
        points[-1] = self.end
        return np.array([points[:-1:2], points[1::2], points[2::2]])


def thin_sheet_response(
    sheet: ThinSheet, across_m: ArrayLike, periods: ArrayLike, progress: Progress | None = None
) -> tuple[Complexes, Complexes]:
    """Return Z in (mV/km)/nT (places, periods, 2, 2) and the tipper, both in true north.

    `across_m` are distances to the right of the strike. Both use the local magnetic field.
    """
    places, times = (np.atleast_1d(np.asarray(values, float)) for values in (across_m, periods))
    if not (np.all(np.abs(places) < _OPEN_REACH_M / 2) and np.all((times > 0) & (times < np.inf))):
        raise UsageError("the places must lie on the earth, and the periods be positive")
    if (on_edge := sheet.on_edge(places)).any():
        raise UsageError(f"the fields jump at the edge at {places[on_edge][0]:g} m; move off it")
    normal = sheet.conductance_s[0]
    strips = [
        _Strip(start, end, conductance - normal)
        for (start, end), conductance in zip(
            pairwise((*sheet.edges_m, math.inf)), sheet.conductance_s[1:], strict=True
        )
        if conductance != normal
    ]
    fields = [
        _fields(sheet, strips, places, 2j * np.pi * MU0 / period)
        for period in tracked(times.tolist(), "Solving", progress)
    ]
    impedance, tipper = transfer_functions(np.stack(fields, axis=1))
    back = -sheet.strike_deg
    return rotated_impedance(impedance, back), rotated_tipper(tipper, back)


def _fields(sheet: ThinSheet, strips: list[_Strip], places: Floats, zeta: complex) -> Complexes:
    """Return Ex, Ey, Hx, Hy and Hz above the sheet for a normal H along x and along y."""

    def spectrum(k: ArrayLike) -> Complexes:
        air = np.multiply.outer(k, np.diag([1 / zeta, 0]))
        below = admittance(sheet.layers, k, zeta, sheet.strike_deg)
        return np.asarray(np.linalg.inv(below + air + sheet.conductance_s[0] * np.eye(2)), complex)

    normal: Complexes = np.vstack([spectrum(0) @ QUARTER_TURN, np.eye(2), np.zeros(2)])
    if not strips:
        return np.tile(normal, (len(places), 1, 1))
    cells = [strip.cells(sheet.cells) for strip in strips]
    starts, middles, ends = np.hstack(cells)
    excess = np.repeat([strip.excess for strip in strips], [part.shape[1] for part in cells])
    inside = [(strip.start < places) & (places < strip.end) for strip in strips]
    outside = ~np.any(inside, axis=0)
    points = np.concatenate([middles, places[outside]])
    coupling = Kernel(spectrum, zeta).over_cells(points, starts, ends)
    coupling *= excess[:, None]

    count = len(middles)
    system = np.eye(2 * count) - coupling[:count, :2].reshape(2 * count, 2 * count)
    electric = np.linalg.solve(system, np.tile(normal[:2], (count, 1)))
    known = np.tile(normal, (len(points), 1, 1))
    known[:, [0, 1, 3, 4]] += coupling.reshape(len(points), 4, -1) @ electric

    result: Complexes = np.empty((len(places), 5, 2), complex)
    result[outside] = known[count:]
    # Inside a strip the sum for Hz is only of first order, so the slope of Ex gives it.
    for strip, rows in zip(strips, inside, strict=True):
        own = (strip.start < middles) & (middles < strip.end)
        spline = CubicSpline(strip.parameter(middles[own])[0], known[:count][own])
        p, stretch = strip.parameter(places[rows])
        result[rows] = spline(p)
        result[rows, 4] = spline(p, 1)[:, 0] / (zeta * stretch[:, None])
    return result
