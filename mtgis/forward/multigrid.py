"""emg3d's operator and smoother in a multigrid cycle, which preconditions a Krylov search.

``emg3d.solve`` gives up as soon as a cycle raises the residual, as it does around strong
conductors at long periods, and on a small grid it spends its time in building the coarse ones.
Here those are built once. They keep all layers, as the smoother solves whole upright lines, and
they merge the narrowest columns first, so that padding does no harm and any count of cells serves.
"""

from collections import deque
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import blas

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.forward.edges import Edges, by_component

#: The search keeps so many directions.
_KEPT = 20
#: Two columns merge if they are together at most so many times the level's scale.
_MERGED = 2.5

#: Takes the last step and the field after it, and tells whether the field has settled.
Settled = Callable[[Complexes, Complexes], bool]


class Solution(NamedTuple):
    """The field on the edges, and its residual as a share of the source."""

    field: Complexes
    residual: float
    is_done: bool


class _Level(NamedTuple):
    """A grid, with the first of its columns in each of the next one's, and the way back up."""

    edges: Edges
    firsts: list[Integers]
    up: Any
    down: Any


class Multigrid:
    """Solves curl curl E + ζ σ E = s for ζ = iωμ0, with each equation times its edge's volume."""

    def __init__(self, edges: Edges, conductivity: Floats, zeta: complex) -> None:
        self.levels, self.cells = _levels(edges), []
        volumes = np.einsum("i,j,k", *edges.widths)
        pair = np.stack([conductivity * volumes, volumes])
        for level in self.levels:
            eta = np.asfortranarray(-zeta * pair[0])
            self.cells.append((eta, eta, eta, np.asfortranarray(pair[1]), *level.edges.widths))
            for axis, firsts in enumerate(level.firsts, 1):
                pair = np.add.reduceat(pair, firsts, axis)

    def residual(self, source: Complexes, field: Complexes, depth: int = 0) -> Complexes:
        """Return what a field leaves of a source."""
        from emg3d import core

        parts, left = self.levels[depth].edges.parts, source.copy()
        core.amat_x(*parts(left), *parts(field), *self.cells[depth])
        return left

    def _cycle(self, source: Complexes, depth: int = 0) -> Complexes:
        from emg3d import core

        level, field = self.levels[depth], np.zeros_like(source)
        arguments = (*level.edges.parts(field), *level.edges.parts(source), *self.cells[depth])
        core.gauss_seidel_z(*arguments, 1)
        if level.firsts:
            coarse = _times(level.down, self.residual(source, field, depth))
            field += _times(level.up, self._cycle(coarse, depth + 1))
            core.gauss_seidel_z(*arguments, 1)
        return field

    def solve(
        self,
        source: Complexes,
        tolerance: float,
        most_cycles: int,
        settled: Settled,
        start: Complexes | None = None,
    ) -> Solution:
        """Go on until the residual is within the tolerance and the field has `settled`.

        The residual is the L2 norm of the current density that is left. It is no measure of the
        error by itself: a sea's source is so strong that 1e-5 of it leaves 3 % of the field on
        land. scipy's solvers cannot test their steps, so this is the method of conjugate residuals.
        """
        weights, zero = self.levels[0].edges.weights, np.zeros_like(source)
        size = float(np.linalg.norm(weights * source))
        if not size:
            return Solution(zero, 0.0, True)
        field = zero.copy() if start is None else start.copy()
        left = weights * (source if start is None else self.residual(source, field))
        kept: deque[tuple[Complexes, Complexes]] = deque(maxlen=_KEPT)
        with np.errstate(all="ignore"):
            for _ in range(most_cycles):
                step = self._cycle(left / weights)
                effect = -weights * self.residual(zero, step)
                for other_step, other in kept:
                    share = np.vdot(other, effect)
                    blas.zaxpy(other, effect, a=-share)
                    blas.zaxpy(other_step, step, a=-share)
                length = np.linalg.norm(effect)
                step, effect = step / length, effect / length
                kept.append((step, effect))
                share = np.vdot(effect, left)
                field += share * step
                left -= share * effect
                residual = float(np.linalg.norm(left)) / size
                if residual <= tolerance and settled(share * step, field):
                    return Solution(field, residual, True)
        return Solution(field, residual, False)


def _times(matrix: Any, values: Complexes) -> Complexes:
    """Return a real matrix times a complex vector, without a complex copy of the matrix."""
    return (matrix @ values.view(float).reshape(-1, 2)).view(complex).ravel()


@lru_cache(1)
def _levels(edges: Edges) -> list[_Level]:
    levels, scale = [], min(float(np.quantile(each, 0.25)) for each in edges.widths[:2])
    while max(edges.cells[:2]) > 2:
        firsts = [_merged(each, _MERGED * scale) for each in edges.widths[:2]]
        scale *= 2
        if sum(map(len, firsts)) == sum(edges.cells[:2]):
            continue
        along, across = zip(
            *map(_interpolations, edges.widths, [*firsts, np.arange(edges.cells[2])]), strict=True
        )
        coarse = Edges([*map(np.add.reduceat, edges.widths, firsts), edges.widths[2]])
        up = sparse.block_diag(by_component(along, across), "csr")
        levels.append(_Level(edges, firsts, up, up.T))
        edges = coarse
    return [*levels, _Level(edges, [], None, None)]


def _merged(widths: Floats, widest: float) -> Integers:
    """Return the first cell of each pair that is narrow enough, and of each cell that is left."""
    firsts, index = [], 0
    while index < len(widths):
        firsts.append(index)
        index += 1 + (len(widths) > 2 and widths[index : index + 2].sum() <= widest)
    return np.array(firsts)


def _interpolations(widths: Floats, firsts: Integers) -> tuple[Any, Any]:
    """Return the matrices that are constant in the coarse cells, and linear between inner nodes."""
    count, nodes = len(widths), np.append(0, np.cumsum(widths))
    owner = np.searchsorted(firsts, np.arange(count), "right") - 1
    hats = np.diag(np.pad(np.ones(len(firsts) - 1), 1))
    linear = [np.interp(nodes, nodes[np.append(firsts, count)], hat) for hat in hats]
    return sparse.csr_array(np.eye(len(firsts))[owner]), sparse.csr_array(np.transpose(linear))
