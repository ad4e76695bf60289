"""Positions by dead reckoning, closed on the known nodes (Schneider A.2).

Positions are complex: north + i east, so that a turn clockwise is a product with exp(iα).
"""

from dataclasses import dataclass

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.geo.placement import Placement
from mtgis.selfpotential.network import Network
from mtgis.selfpotential.walks import Walks

#: The closures show a constant compass error if it leaves less than this share of their squares.
_LEFT_BY_COMPASS = 0.2
_LEAST_COMPASS_DEG = 0.1


@dataclass(frozen=True, eq=False)
class Reckoning:
    """The points' and the nodes' positions, and each segment's gap before and after the turn."""

    points: Complexes
    nodes: Complexes
    misclosure_m: Floats
    remaining_m: Floats
    compass_error_deg: float


def reckon(
    walks: Walks, azimuth_deg: Floats, known: Complexes, frame: Placement | None
) -> Reckoning:
    """Return positions in which each segment's gap is spread in proportion to distance.

    Nodes that are NaN in `known` come from least squares. With a `frame`, the azimuths are from
    true north, which turns slightly across a survey; else they are from the frame's X axis.
    The thesis prints its correction multiplied by the step's length, which is a misprint.
    """
    steps = walks.distance_m * np.exp(1j * np.radians(azimuth_deg))
    lengths = walks.totals(walks.distance_m)
    network = Network(walks.start, walks.end, lengths, np.isfinite(known))
    if frame:
        nodes = network.adjust(walks.totals(steps), known)[0]
        middle = (nodes[walks.start] + nodes[walks.end]) / 2
        x_azimuth = frame.x_axis(np.column_stack([middle.real, middle.imag]))[0]
        steps *= np.exp(-1j * np.radians(x_azimuth))[walks.segment]
    raw = network.adjust(walks.totals(steps), known)[1]
    turn = _compass_error(network, walks.totals(steps), known)
    steps *= np.exp(1j * turn)
    nodes, gaps = network.adjust(walks.totals(steps), known)
    steps += (gaps / lengths)[walks.segment] * walks.distance_m
    starts = nodes[walks.start][walks.at_points(walks.segment)]
    return Reckoning(
        starts + walks.running(steps), nodes, abs(raw), abs(gaps), float(np.degrees(turn))
    )


def _compass_error(network: Network, spans: Complexes, known: Complexes) -> float:
    """Return the turn that closes most of several gaps at once, or 0 if none does.

    Spreading a gap undoes a turn only for a straight segment, and not at all for a free end.
    """
    of_nodes = network.adjust(0 * spans, known)[1] / np.sqrt(network.spread)
    of_spans = -network.adjust(spans, 0 * known)[1] / np.sqrt(network.spread)
    turn = float(np.angle(np.vdot(of_spans, of_nodes)))
    before, after = (np.sum(abs(of_nodes - of_spans * np.exp(1j * a)) ** 2) for a in (0, turn))
    is_clear = network.redundancy > 1 and after < _LEFT_BY_COMPASS * before
    return turn if is_clear and abs(np.degrees(turn)) > _LEAST_COMPASS_DEG else 0.0
