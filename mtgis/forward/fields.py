"""One period and polarisation of a 3D model, solved for the secondary field.

With E = E_b + E_s, where E_b is the layered background's field,
curl curl E_s + iωμ0 σ E_s = -iωμ0 (σ - σ_b) E_b, and E_s vanishes on the mesh's walls.
"""

from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.errors import ConvergenceError, counted
from mtgis.forward.mesh import Mesh, zeta_of
from mtgis.forward.multigrid import Multigrid, Settled

#: The last step may change the field at the ground by so many tolerances, or by this share.
_CHANGE, _LEAST_CHANGE = 100, 1e-6


class Solve(NamedTuple):
    """A worker's task. The background's E is along X for `polarisation` 0, and along Y for 1."""

    mesh: Mesh
    period: float
    polarisation: int
    tolerance: float
    max_iterations: int


def solve_fields(solve: Solve) -> Complexes:
    """Return the secondary field `near_ground`, or raise a `ConvergenceError`."""
    mesh, period, polarisation, tolerance, max_iterations = solve
    change = max(_CHANGE * tolerance, _LEAST_CHANGE)
    system = System(mesh, period, Accuracy(tolerance, change, max_iterations))
    return system.secondary(polarisation)[mesh.near_ground]


class Accuracy(NamedTuple):
    """The `tolerance` of the residual, and the share by which a last step may `change` a field."""

    tolerance: float
    change: float
    cycles: int


class System:
    """A mesh's equations at one period. Their matrix is symmetric, so it serves the adjoint too."""

    def __init__(self, mesh: Mesh, period: float, accuracy: Accuracy) -> None:
        self.mesh, self.period, self.accuracy = mesh, period, accuracy
        self.multigrid = Multigrid(mesh.edges, mesh.conductivity, zeta_of(period))

    def scattered(self, conductivity: Floats, field: Complexes) -> Complexes:
        """Return the source of the currents that a field drives through some conductivities."""
        return -zeta_of(self.period) * (self.mesh.edges.quarters @ conductivity.ravel("F")) * field

    def secondary(self, polarisation: int, start: Complexes | None = None) -> Complexes:
        """Return E_s."""
        primary, surface = self.mesh.primary(self.period, polarisation), self.mesh.surface
        normal = primary[surface]

        def settled(step: Complexes, field: Complexes) -> bool:
            sizes = np.linalg.norm(field[surface] + normal, axis=0)
            most = self.accuracy.change * (sizes + 0.1 * np.median(sizes))
            return bool(np.all(np.abs(step[surface]) <= most))

        return self.solved(self.scattered(self.mesh.anomaly, primary), polarisation, settled, start)

    def solved(
        self, source: Complexes, polarisation: int, settled: Settled, start: Complexes | None = None
    ) -> Complexes:
        """Return the field of any source, or raise a `ConvergenceError`."""
        tolerance, _, most = self.accuracy
        solution = self.multigrid.solve(source, tolerance, most, settled, start)
        if not solution.is_done:
            fault = f"a residual of {solution.residual:.2g} after {counted(most, 'iteration')}, "
            is_met = solution.residual <= tolerance
            fault += "but the field still changes" if is_met else f"where {tolerance:g} is wanted"
            raise ConvergenceError(f"{self.period:g} s with E along {'XY'[polarisation]}: {fault}")
        return solution.field
