"""TE, TM and the tipper of an isotropic mesh, and their derivatives by reciprocity."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtgis.base.arrays import Complexes, Flags, Floats
from mtgis.forward.profile.elements import Elements, Surface, factorised
from mtgis.forward.profile.mesh import ProfileMesh, skin_depth
from mtgis.forward.profile.threads import one_thread
from mtgis.tensor.algebra import METRES_PER_SECOND, MU0

#: The values at each period and station: ln Zxy, ln(-Zyx) and Ty.
MODES = ("te", "tm", "tipper")
#: After so many skin depths on the easiest way down, the rest changes Z by less than 0.01 %.
_DEAD = 5.0


@one_thread()
def mode_response(
    mesh: ProfileMesh, resistivity: Floats, stations: Floats, periods: Floats, wanted: Flags
) -> tuple[Complexes, list[NDArray[np.complex64]]]:
    """Return the `MODES` as (periods, 3, stations), with Z in (mV/km)/nT.

    For each period there follow the derivatives of the `wanted` values by each cell's ln ρ.
    These end with the last row of cells that the period's fields reach, as the solution does.
    """
    earth = _Earth(mesh, resistivity.reshape(-1, 1, 1), stations)
    values, derivatives = np.empty(wanted.shape, complex), []
    thinnest = np.diff(mesh.middles, axis=0) / skin_depth(resistivity.reshape(mesh.shape), 1)
    for row, (period, chosen) in enumerate(zip(periods, wanted, strict=True)):
        zeta, decay = 2j * np.pi * MU0 / period, np.cumsum(thinnest.min(axis=1)) / np.sqrt(period)
        rows = min(int(np.searchsorted(decay, _DEAD)) + 2, mesh.shape[0])
        values[row, ::2], electric = earth.electric(zeta, chosen[::2], rows)
        values[row, 1], magnetic = earth.magnetic(zeta, chosen[1], rows)
        parts = electric[:, : chosen[0].sum()], magnetic, electric[:, chosen[0].sum() :]
        derivatives.append(np.concatenate([part.T for part in parts], dtype=np.complex64))
    values[:, :2] -= np.log(MU0 * METRES_PER_SECOND)
    return values, derivatives


class _Earth:
    """The matrices that all periods share. Each mode's is a + iωμ0 b."""

    def __init__(self, mesh: ProfileMesh, resistivity: Floats, stations: Floats) -> None:
        self.cells = cells = Elements(mesh.cells)
        self.surface = surface = Surface(mesh, stations, cells.count)
        self.conducting, self.resisting = cells.mass / resistivity, cells.stiffness * resistivity
        place = surface.first, surface.count
        self.te = (
            surface.air + cells.matrix(cells.stiffness, *place),
            cells.matrix(self.conducting, *place),
        )
        self.tm = cells.matrix(self.resisting), cells.matrix(cells.mass)
        self.readings = [part.toarray() for part in (surface.ex, surface.hy, surface.hz)]
        self.across, self.top = len(mesh.distances), resistivity.ravel()[: mesh.shape[1]]

    def electric(self, zeta: complex, wanted: Flags, rows: int) -> tuple[Any, Complexes]:
        """Return ln Zxy and Ty, and the derivatives of the wanted ones as (cells, values)."""
        first, cells = self.surface.first, rows * (self.across - 1)
        count = first + (rows + 1) * self.across
        factors = factorised(self.te[0][:count, :count] + zeta * self.te[1][:count, :count])
        field = factors.solve(self.surface.source[:count].astype(complex))
        of_ex, of_hy, of_hz = readings = [part[:, : first + self.across] for part in self.readings]
        (ex, hy, hz), (z, t) = (
            (part @ field[: first + self.across, None] for part in readings),
            wanted,
        )
        sources = np.zeros((wanted.sum(), count), complex)
        sources[:, : first + self.across] = np.vstack(
            [of_ex[z] / ex[z] - of_hy[z] / hy[z], (of_hz[t] - (hz / hy)[t] * of_hy[t]) / hy[t]]
        )
        adjoints = factors.solve(sources.T)[first:]
        changes = self.cells.derivative(self.conducting[:cells], zeta * field[first:]) @ adjoints
        return (np.log(zeta * ex / hy)[:, 0], (hz / hy)[:, 0]), changes

    def magnetic(self, zeta: complex, wanted: Flags, rows: int) -> tuple[Complexes, Complexes]:
        """Return ln(-Zyx), and the derivatives of the wanted ones.

        The field is 1 on the ground. An adjoint field has the station's weights there, so that it
        includes the top cells' own share in Ey.
        """
        top, weights, count = self.across, self.surface.ey(self.top), (rows + 1) * self.across
        matrix = self.tm[0][:count, :count] + zeta * self.tm[1][:count, :count]
        fields = np.zeros((count, 1 + wanted.sum()), complex)
        fields[:top] = np.column_stack([np.ones(top), weights[wanted].T])
        fields[top:] = factorised(matrix[top:, top:]).solve(matrix[top:, :top] @ -fields[:top])
        flux = (matrix @ fields[:, 0])[:top]
        changes = (
            self.cells.derivative(self.resisting[: rows * (top - 1)], fields[:, 0]) @ fields[:, 1:]
        )
        changes[: top - 1] += self.surface.ey_derivative(self.top, flux)[:, wanted]
        ey = weights @ flux
        return np.log(ey / (1 + self.surface.slope**2)), changes / ey[wanted]
