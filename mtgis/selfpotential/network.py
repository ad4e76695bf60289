"""Least squares on a network of measured differences, and the network's loops."""

from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph, linalg

from mtgis.base.arrays import Flags, Floats, Integers

#: With more edges than this, the covariances come from so many seeded draws, to about 4 %.
_PROBES, _PROBES_AT_ONCE = 320, 32


def parts_of(start: Integers, end: Integers, count: int) -> Integers:
    """Return the number of the connected part that each node is in."""
    links = sparse.coo_array((np.ones(len(start)), (start, end)), (count, count))
    return csgraph.connected_components(links.tocsr(), directed=False)[1]


class Network:
    """Edges that measure value[end] - value[start], with variances in proportion to `spread`.

    Every connected part must have a `fixed` node.
    """

    def __init__(self, start: Integers, end: Integers, spread: Floats, fixed: Flags) -> None:
        self.start, self.end, self.spread, self.fixed = start, end, spread, fixed
        edge, signs = np.tile(np.arange(len(start)), 2), np.repeat([-1.0, 1.0], len(start))
        incidence = sparse.csc_array(
            (signs, (edge, np.append(start, end))), (len(start), len(fixed))
        )
        free = incidence[:, np.flatnonzero(~fixed)]
        self._gather = free.T.multiply(1 / spread).tocsr()
        normal = sparse.csc_matrix(self._gather @ free)
        symmetric = {"permc_spec": "MMD_AT_PLUS_A", "options": {"SymmetricMode": True}}
        self._factors = linalg.splu(normal, **symmetric) if normal.shape[0] else None
        self.redundancy = len(start) - normal.shape[0]

    def _solve(self, differences: Floats) -> Floats:
        values = np.zeros((len(self.fixed), *differences.shape[1:]))
        if self._factors:
            values[~self.fixed] = self._factors.solve(self._gather @ differences)
        return values

    def adjust(self, differences: NDArray[Any], known: NDArray[Any]) -> tuple[Any, Any]:
        """Return the nodes' values, and the corrections to the differences. Both may be complex."""
        values = np.where(self.fixed, known, 0)
        left = differences - (values[self.end] - values[self.start])
        values = values + self._solve(left.real)
        if np.iscomplexobj(left):
            values = values + 1j * self._solve(left.imag)
        return values, values[self.end] - values[self.start] - differences

    def covariances(self) -> tuple[Floats, Floats]:
        """Return the nodes' variances, and the covariance of each edge's ends, for a unit error."""
        count, random = len(self.start), np.random.default_rng(0)
        variance, covariance = np.zeros(len(self.fixed)), np.zeros(count)
        for first in range(0, min(count, _PROBES), _PROBES_AT_ONCE):
            if count <= _PROBES:
                errors = np.eye(count, _PROBES_AT_ONCE, -first)
            else:
                errors = random.choice([-1, 1], (count, _PROBES_AT_ONCE)) / np.sqrt(_PROBES)
            values = self._solve(errors * np.sqrt(self.spread)[:, None])
            variance += (values**2).sum(axis=1)
            covariance += (values[self.start] * values[self.end]).sum(axis=1)
        return variance, covariance

    def loops(self) -> Iterator[list[tuple[int, int]]]:
        """Yield independent short loops, as edges with the sign in which each is walked.

        A path between two fixed nodes counts as a loop too. Edges join in the order of their
        distance from the fixed nodes, and each that closes a loop gives the shortest one.
        """
        hub = int(self.fixed.argmax())
        node = np.where(self.fixed, hub, np.arange(len(self.fixed)))
        start, end = node[self.start], node[self.end]
        links = sparse.csr_matrix((np.ones(len(start)), (start, end)), (len(node), len(node)))
        hops = csgraph.dijkstra(links, directed=False, indices=hub, unweighted=True)
        joined: dict[int, list[tuple[int, int, int]]] = {hub: []}
        for edge in np.argsort(hops[start] + hops[end], kind="stable").tolist():
            a, b = int(start[edge]), int(end[edge])
            if a in joined and b in joined:
                yield [*_shortest_path(joined, b, a), (edge, 1)]
            joined.setdefault(a, []).append((b, edge, 1))
            joined.setdefault(b, []).append((a, edge, -1))


def _shortest_path(
    joined: dict[int, list[tuple[int, int, int]]], source: int, target: int
) -> list[tuple[int, int]]:
    reached, queue = {source: (source, 0, 0)}, deque([source])
    while target not in reached:
        node = queue.popleft()
        for other, edge, sign in joined[node]:
            if other not in reached:
                reached[other] = (node, edge, sign)
                queue.append(other)
    path = []
    while target != source:
        target, edge, sign = reached[target]
        path.append((edge, sign))
    return path[::-1]
