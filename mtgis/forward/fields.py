"""One period and polarisation of a 3D model, solved by emg3d for the secondary field.

With E = E_b + E_s, where E_b is the layered background's field,
curl curl E_s + iωμ0 σ E_s = -iωμ0 (σ - σ_b) E_b, and E_s vanishes on the mesh's walls.
"""

from typing import Any, NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.errors import ConvergenceError, counted
from mtgis.forward.mesh import Mesh
from mtgis.forward.multigrid import solve_multigrid
from mtgis.tensor.algebra import MU0


class SurfaceFields(NamedTuple):
    """The whole field at the ground in V/m and A/m, where the background's H is 1.

    `ex` and `hy` lie in the middle of the cells' sides along X, `ey` and `hx` in that of their
    sides along Y, and `hz` in the cells' centres.
    """

    ex: Complexes
    ey: Complexes
    hx: Complexes
    hy: Complexes
    hz: Complexes


class Solve(NamedTuple):
    """A worker's task. The background's E is along X for `polarisation` 0, and along Y for 1."""

    mesh: Mesh
    period: float
    polarisation: int
    tolerance: float
    max_iterations: int


def solve_fields(solve: Solve) -> SurfaceFields:
    """Return the fields, or raise a `ConvergenceError`."""
    mesh, period, polarisation, tolerance, max_iterations = solve
    problem = emg3d_problem(mesh, period, polarisation)
    secondary, residual, cycles = solve_multigrid(*problem, tolerance, max_iterations)
    if not residual <= 1.1 * tolerance:  # GMRES ends by its own estimate of the residual
        raise ConvergenceError(
            f"{period:g} s with E along {'XY'[polarisation]}: a residual of {residual:.2g} "
            f"after {counted(cycles, 'iteration')}, where {tolerance:g} is wanted"
        )
    return surface_fields(mesh, period, polarisation, secondary)


def emg3d_problem(mesh: Mesh, period: float, polarisation: int) -> tuple[Any, Any]:
    """Return emg3d's model, and its source field."""
    import emg3d

    grid = emg3d.TensorMesh(list(mesh.widths), (0, 0, 0))
    north, east, depth = mesh.widths
    excess = mesh.anomaly * north[:, None, None] * east[:, None] * depth
    # An edge has a quarter of each of the four cells around it.
    excess = excess[:, :-1] + excess[:, 1:] if polarisation == 0 else excess[:-1] + excess[1:]
    excess = (excess[:, :, :-1] + excess[:, :, 1:]) / 4
    source = emg3d.Field(grid, frequency=1 / period)
    inner = source.fx[:, 1:-1, 1:-1] if polarisation == 0 else source.fy[1:-1, :, 1:-1]
    inner[...] = -_zeta(period) * excess * _background_field(mesh, period)[1:]
    return emg3d.Model(grid, mesh.conductivity, mapping="Conductivity"), source


def surface_fields(mesh: Mesh, period: float, polarisation: int, secondary: Any) -> SurfaceFields:
    """Return the fields at the ground from emg3d's solution, with H = -curl E / (iωμ0)."""
    k, zeta = mesh.air_layers, _zeta(period)
    dx, dy, dz = mesh.widths[0][:, None], mesh.widths[1], mesh.widths[2][k - 1]
    ex, ey, ez = (np.asarray(part) for part in (secondary.fx, secondary.fy, secondary.fz))
    hx = ((ey[:, :, k] - ey[:, :, k - 1]) / dz - np.diff(ez[:, :, k - 1], axis=1) / dy) / zeta
    hy = (np.diff(ez[:, :, k - 1], axis=0) / dx - (ex[:, :, k] - ex[:, :, k - 1]) / dz) / zeta
    hz: Any = (np.diff(ex[:, :, k], axis=1) / dy - np.diff(ey[:, :, k], axis=0) / dx) / zeta
    # Hx and Hy lie half a layer up. In the air curl H = 0, which brings them to the ground.
    hx[1:-1] += dz * np.diff(hz, axis=0) / (dx[1:] + dx[:-1])
    hy[:, 1:-1] += dz * np.diff(hz, axis=1) / (dy[1:] + dy[:-1])
    normal, along_x = _background_field(mesh, period)[k], polarisation == 0
    return SurfaceFields(
        ex[:, :, k] + normal * along_x,
        ey[:, :, k] + normal * (not along_x),
        hx - (not along_x),
        hy + along_x,
        hz,
    )


def _zeta(period: float) -> complex:
    return 2j * np.pi * MU0 / period


def _background_field(mesh: Mesh, period: float) -> Complexes:
    """Return E at each layer's top, for H = 1 at the ground; in the air it is left at 0."""
    sigma: Floats = mesh.background[mesh.air_layers :]
    wavenumber = np.sqrt(_zeta(period) * sigma)
    intrinsic = _zeta(period) / wavenumber
    decay = np.exp(-wavenumber * mesh.widths[2][mesh.air_layers :])
    impedance, passed = intrinsic[-1], np.empty(len(sigma), complex)
    for layer in reversed(range(len(sigma))):
        reflection = (impedance - intrinsic[layer]) / (impedance + intrinsic[layer])
        echo = reflection * decay[layer] ** 2
        passed[layer] = decay[layer] * (1 + reflection) / (1 + echo)
        impedance = intrinsic[layer] * (1 + echo) / (1 - echo)
    return np.pad(impedance * np.cumprod(np.append(1, passed[:-1])), (mesh.air_layers, 0))
