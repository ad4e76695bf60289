"""emg3d's operator and multigrid cycle, driven by scipy's flexible GMRES.

``emg3d.solve`` gives up as soon as a cycle raises the residual, as it does around strong
conductors at long periods. The flexible method goes on, and lets the cycle turn at each step.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse.linalg import LinearOperator, gcrotmk

from mtgis.base.arrays import Complexes, Floats

#: Each cycle leaves one axis uncoarsened and relaxes along that one, in turn; once on the way down
#: and once on the way up. Of the choices that were timed, this was the fastest.
_CYCLE = {"semicoarsening": 123, "linerelaxation": 123, "nu_pre": 1, "nu_post": 1}
#: GMRES restarts after so many steps, and keeps so many directions.
_STEPS, _KEPT = 15, 5


class Solution(NamedTuple):
    """emg3d's field, its residual as a share of the source, and the number of cycles."""

    field: Any
    residual: float
    cycles: int


def solve_multigrid(model: Any, source: Any, tolerance: float, most_cycles: int) -> Solution:
    """Return the field of emg3d's model and source, whether or not it has reached the tolerance.

    The residual is the L2 norm of the current density that is left. emg3d's own is weighted by
    the cells' volumes, so that the padding would count for more than the bodies.
    """
    from emg3d import Field, models, solver

    volumes, cycles = models.VolumeModel(model, source), 0
    settings = solver.MGParameters(
        verb=-1, sslsolver=False, shape_cells=model.shape, maxit=1, tol=0.0, **_CYCLE
    )
    weights = _edge_volumes(*model.grid.h) ** -0.5

    def field(values: Complexes | None = None) -> Any:
        return Field(volumes.grid, values, frequency=source.frequency)

    def operator(values: Complexes) -> Complexes:
        return -weights * np.asarray(solver.residual(volumes, field(), field(values)).field)

    def cycle(values: Complexes) -> Complexes:
        nonlocal cycles
        cycles, result = cycles + 1, field()
        solver.multigrid(volumes, field(values / weights), result, settings)
        return np.asarray(result.field)

    wanted = weights * np.asarray(source.field)
    if not wanted.any():
        return Solution(field(), 0.0, 0)
    matrix, inverse = (
        LinearOperator(wanted.shape * 2, f, dtype=complex) for f in (operator, cycle)
    )
    steps = min(_STEPS, most_cycles)
    limits = {"m": steps, "k": min(_KEPT, steps // 3), "maxiter": math.ceil(most_cycles / steps)}
    with np.errstate(all="ignore"):
        # Before scipy 1.14, atol is rtol unless it is given.
        found = gcrotmk(matrix, wanted, M=inverse, rtol=tolerance, atol=0.0, **limits)[0]
        residual = np.linalg.norm(wanted - operator(found)) / np.linalg.norm(wanted)
    return Solution(field(found), float(residual), cycles)


def _edge_volumes(*widths: Floats) -> Floats:
    """Return the volume around each edge, in the order of emg3d's fields."""
    parts = []
    for axis in range(3):
        x, y, z = (w if n == axis else np.convolve(w, [0.5, 0.5]) for n, w in enumerate(widths))
        parts.append((x[:, None, None] * y[:, None] * z).ravel("F"))
    return np.concatenate(parts)
