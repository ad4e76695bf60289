"""A 3D response at one period, with its derivatives by the cells' ln σ.

A change of σ drives the secondary field by A dE = -iωμ0 dσ E. A is symmetric, so by reciprocity
one solve with sources at the stations gives the gradient of any sum of their values.
"""

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.forward.fields import Accuracy, System
from mtgis.forward.mesh import Mesh, zeta_of
from mtgis.forward.multigrid import Settled
from mtgis.forward.readings import Readings
from mtgis.tensor import algebra

#: From the ratios of the five fields to the two level ones of H, to Z in (mV/km)/nT and T.
_UNITS = np.array([[1 / (algebra.MU0 * algebra.METRES_PER_SECOND)]] * 2 + [[1]])
_RATIOS = [0, 1, 4]


class Linearised:
    """The `values` Zxx, Zxy, Zyx, Zyy, Tx and Ty at each station, in axes turned from the mesh's.

    `fields` has both secondary fields and both adjoint ones. A nearby model starts from them.
    """

    def __init__(
        self,
        mesh: Mesh,
        period: float,
        positions: Floats,
        turns_deg: Floats,
        accuracy: Accuracy,
        starts: list[Complexes | None],
    ) -> None:
        self.mesh, self.period, self.system = mesh, period, System(mesh, period, accuracy)
        self.fields, self.readings = list(starts), Readings(mesh, positions, period)
        self.secondary = [self.system.secondary(n, starts[n]) for n in (0, 1)]
        self.fields[:2] = self.secondary
        self.turn = np.tile(np.eye(5), (len(positions), 1, 1))
        self.turn[:, :2, :2] = self.turn[:, 2:4, 2:4] = algebra.rotation_matrix(turns_deg)
        read = self.turn @ self.readings.fields(self.secondary)
        self.inverse = algebra.inverse(read[:, 2:4])
        self.ratios = read[:, _RATIOS] @ self.inverse
        self.values = (self.ratios * _UNITS).reshape(-1, 6)

    def gradient(self, weights: Complexes) -> Floats:
        """Return the derivative of Re Σ weights × values."""
        by_ratios = (weights.reshape(-1, 3, 2) * _UNITS) @ self.inverse.swapaxes(1, 2)
        by_fields = np.zeros((len(weights), 5, 2), complex)
        by_fields[:, _RATIOS], by_fields[:, 2:4] = (
            by_ratios,
            -self.ratios.swapaxes(1, 2) @ by_ratios,
        )
        sources = (self.turn.swapaxes(1, 2) @ by_fields).reshape(-1, 2)
        edges, sigma = self.mesh.edges, self.mesh.conductivity.ravel("F")
        masses, gradient = edges.quarters @ sigma, np.zeros(len(sigma))
        for n, secondary in enumerate(self.secondary):
            total = secondary + self.mesh.primary(self.period, n)
            source = (self.readings.matrix.T @ sources[:, n]) * edges.is_inner
            settled = self._settled(masses * np.abs(total))
            adjoint = self.fields[2 + n] = self.system.solved(
                source, n, settled, self.fields[2 + n]
            )
            gradient -= sigma * ((zeta_of(self.period) * adjoint * total).real @ edges.quarters)
            gradient += (sources[:, n] @ self.readings.by_conductivity(secondary, n)).real
        return gradient.reshape(edges.cells, order="F")

    def change(self, direction: Floats) -> Complexes:
        """Return the derivative of the `values` along a change of the cells' ln σ."""
        parts, weights = [], np.zeros(len(self.mesh.edges))
        weights[self.readings.edges] = 1
        for n, secondary in enumerate(self.secondary):
            total = secondary + self.mesh.primary(self.period, n)
            source = self.system.scattered(self.mesh.conductivity * direction, total)
            field = self.system.solved(source, n, self._settled(weights))
            own = self.readings.by_conductivity(secondary, n) @ direction.ravel("F")
            parts.append(self.readings.matrix @ field + own)
        moved = self.turn @ np.transpose(parts).reshape(-1, 5, 2)
        ratios = (moved[:, _RATIOS] - self.ratios @ moved[:, 2:4]) @ self.inverse
        return (ratios * _UNITS).reshape(-1, 6)

    def _settled(self, weights: Floats) -> Settled:
        """A derivative may be thrice as rough as the field itself."""
        share = 3 * self.system.accuracy.change
        return lambda step, field: bool(weights @ np.abs(step) <= share * weights @ np.abs(field))
