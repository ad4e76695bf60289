"""The whole tensor and tipper of a mesh whose cells have any anisotropy.

The unknowns are Ex in air and earth, and Hx in the earth. With R the inverse of σ's part in y and
z, s = (σxy, σxz), p = R s, ζ = iωμ0 and the current j(H) = (∂H/∂z, -∂H/∂y):

    ∫ ∇v·∇Ex / ζ + (σxx - s·p) v Ex + v p·j(Hx) = 0
    ∫ j(w)·p Ex - j(w)·R j(Hx) - ζ w Hx = 0

for all test functions v and w. No flux passes the sides and the bottom, which lie far away.
"""

import numpy as np
from scipy import sparse

from mtgis.base.arrays import Complexes, Floats
from mtgis.forward.profile.elements import Elements, Surface, factorised
from mtgis.forward.profile.mesh import Cells, ProfileMesh
from mtgis.forward.profile.threads import one_thread
from mtgis.tensor.algebra import METRES_PER_SECOND, MU0


@one_thread()
def tensor_response(
    mesh: ProfileMesh,
    cells: Cells,
    sigma: Floats,
    stations: Floats,
    period: float,
    along_slope: bool = False,
) -> tuple[Complexes, Complexes]:
    """Return Z in (mV/km)/nT and the tipper at stations on the ground.

    The `cells` fill the mesh, and `sigma` has a tensor for each.
    Ey is level, unless it is taken `along_slope`.
    """
    zeta, surface = 2j * np.pi * MU0 / period, Surface(mesh, stations, len(cells.places))
    matrix = _system(Elements(cells), surface, sigma, zeta)
    ground = surface.count + np.arange(len(mesh.distances))  # there Hx is that of the source
    free = np.setdiff1d(np.flatnonzero(matrix.diagonal()), ground)
    fields = np.zeros((matrix.shape[0], 2), complex)
    fields[ground, 0] = 1
    sources = -(matrix @ fields)
    sources[: surface.count, 1] = surface.source
    fields[free] = factorised(matrix[free][:, free].tocsc()).solve(sources[free])

    ex, hy, hz = (part @ fields[: surface.count] for part in (surface.ex, surface.hy, surface.hz))
    highest = np.flatnonzero((cells.nodes[:, :2] < len(ground)).all(axis=1))
    top, slope = sigma[highest[np.argsort(cells.nodes[highest, 0])]], surface.slope[:, None]
    ey = surface.ey(1 / top[:, 1, 1]) @ (matrix @ fields)[ground]
    if along_slope:
        ey /= np.hypot(1, slope)
    else:  # the flux is Ey + slope Ez, and no current leaves the ground
        top = top[surface.columns]
        out_x, out_y, out_z = (slope * top[:, 1] - top[:, 2]).T[..., None]
        ey += slope * (out_x * ex + out_y * ey) / (out_z - slope * out_y)
    per_h = np.linalg.inv(np.stack([np.broadcast_to((1, 0), hy.shape), hy / zeta], axis=1))
    impedance = np.stack([ex, ey], axis=1) @ per_h / (MU0 * METRES_PER_SECOND)
    return impedance, ((hz / zeta)[:, None] @ per_h)[:, 0]


def _system(cells: Elements, surface: Surface, sigma: Floats, zeta: complex) -> sparse.csr_array:
    across = np.linalg.inv(sigma[:, 1:, 1:])
    coupling = np.einsum("cij,cj->ci", across, sigma[:, 0, 1:])
    along = sigma[:, 0, 0] - (sigma[:, 0, 1:] * coupling).sum(axis=1)
    current = np.stack([cells.dz, -cells.dy])
    driven = np.einsum("cij,jcpa->icpa", across, current)
    electric = cells.stiffness / zeta + along[:, None, None] * cells.mass
    magnetic = -sum(map(cells.integral, current, driven)) - zeta * cells.mass
    mixed = cells.integral(cells.values, np.einsum("ci,icpa->cpa", coupling, current))
    both = cells.matrix(mixed, surface.first, surface.count)[:, surface.first :]
    both.eliminate_zeros()  # where the modes do not mix, the factors stay small
    first = surface.air / zeta + cells.matrix(electric, surface.first, surface.count)
    return sparse.block_array([[first, both], [both.T, cells.matrix(magnetic)]], format="csr")
