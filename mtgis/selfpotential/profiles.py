"""Join segments into profiles."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from mtgis.base.arrays import Complexes, Integers
from mtgis.selfpotential.walks import Walks

#: Two segments continue each other through a node if they bend by less than this.
_STRAIGHT_DEG = 35.0


def join_segments(walks: Walks, nodes: Complexes) -> tuple[np.ndarray, Integers]:
    """Return each segment's profile, and the points along one profile after the other.

    Segments with the same `profile` are joined, and those without one where they run straight on.
    Such a profile is named after its first segment, with ``+`` and its last.
    """
    partner = _partners(walks, nodes)
    count = len(walks.names)
    first = np.append(walks.first, len(walks.row)) + np.arange(count + 1)
    profiles, pieces = np.full(count, "", dtype=object), []
    # An end is a segment's index, plus `count` for its far end. Closed rings come last.
    for entry in sorted(range(2 * count), key=lambda end: (end in partner, end % count)):
        members: list[int] = []
        end: int | None = entry
        while end is not None and not profiles[end % count]:
            segment = end % count
            points = np.arange(first[segment], first[segment + 1])[:: 1 if end < count else -1]
            pieces.append(points[bool(members) :])
            members.append(segment)
            profiles[segment], end = "joined", partner.get((end + count) % (2 * count))
        if members:
            outer = dict.fromkeys(walks.names[[members[0], members[-1]]])
            profiles[members] = walks.profiles[members[0]] or "+".join(outer)
    return profiles, np.concatenate(pieces)


def _partners(walks: Walks, nodes: Complexes) -> dict[int, int]:
    """Return the pairs of segment ends that continue each other, the straightest first."""
    spans = nodes[walks.end] - nodes[walks.start]
    leaving = np.angle(np.append(spans, -spans), deg=True).tolist()
    meeting, count = defaultdict(list), len(spans)
    for end, node in enumerate(np.append(walks.start, walks.end).tolist()):
        meeting[node, walks.profiles[end % count]].append(end)
    partner: dict[int, int] = {}
    for (_, profile), ends in meeting.items():
        bends = (
            (abs((leaving[a] - leaving[b]) % 360 - 180), a, b) for a, b in combinations(ends, 2)
        )
        for bend, a, b in sorted(bends):
            if (profile or bend < _STRAIGHT_DEG) and a not in partner and b not in partner:
                partner[a], partner[b] = b, a
    return partner
