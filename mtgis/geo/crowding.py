"""The room that a map gives each symbol, and how crowded ones make way for each other."""

from dataclasses import dataclass

import numpy as np
import shapely

from mtgis.base.arrays import Flags, Floats, Integers

#: On paper a symbol gets at least and at most so many mm.
LEAST_MM, MOST_MM = 7.0, 15.0
#: Symbols stay on their stations if these are at least this share of their room apart.
_TOLERATED = 0.75
_NEIGHBOURS, _ROUNDS = 4, 150


@dataclass(frozen=True, eq=False)
class Seats:
    """The `room` of each symbol, and its `shifts` (n, 2) from its station, in map units."""

    room: float
    shifts: Floats

    @classmethod
    def on_page(cls, points: Floats, spacing: float, mm_per_unit: float) -> "Seats":
        """Return seats that suit the stations' usual `spacing` and the page's scale.

        The room is what nearly all stations have. If that is too small to read, it grows, and the
        crowded symbols move apart; unless all are crowded, when only a larger scale can help.
        """
        least, still = LEAST_MM / mm_per_unit, np.zeros(points.shape)
        if len(points) <= _NEIGHBOURS:
            return cls(min(spacing, 2 * MOST_MM / mm_per_unit), still)
        near = _distances(points, 4 * max(spacing, least))
        room = min(spacing, float(np.percentile(near[:, 0], 10)) / 0.9, MOST_MM / mm_per_unit)
        if room < least:
            room = min(least, 1.25 * float(np.percentile(near[:, -1], 25)))
            if room < 0.6 * least:
                return cls(spacing, still)
        return cls(room, _spread(points, room))


def _pairs(points: Floats, reach: float) -> tuple[Integers, Integers]:
    boxes = shapely.box(*(points - reach).T, *(points + reach).T)
    first, second = shapely.STRtree(shapely.points(points)).query(boxes)
    return first[first != second], second[first != second]


def _distances(points: Floats, reach: float) -> Floats:
    """Return the distances to each point's nearest few, or `reach` where those are further."""
    reach = min(reach, 4 * float(np.ptp(points, axis=0).max()) / np.sqrt(len(points)) + 1e-9)
    first, second = _pairs(points, reach)
    apart = np.hypot(*(points[first] - points[second]).T)
    order = np.lexsort((apart, first))
    rank = np.arange(len(order)) - np.searchsorted(first[order], first[order])
    near, kept = np.full((len(points), _NEIGHBOURS), reach), rank < _NEIGHBOURS
    near[first[order][kept], rank[kept]] = apart[order][kept]
    return np.minimum(near, reach)


def _spread(points: Floats, room: float) -> Floats:
    """Push overlapping discs apart, and draw them back towards their stations."""
    first, second = _pairs(points, 3 * room)
    home = points @ [1, 1j]
    apart = np.abs(home[first] - home[second])
    is_crowded = np.bincount(first, apart < _TOLERATED * room, len(home)) > 0
    if not is_crowded.any():
        return np.zeros(points.shape)
    # Those on a straight line would only push along it; they start to its sides in turn.
    along = np.zeros(len(home), complex)
    np.add.at(along, first, (apart < room) * (home[second] - home[first]) ** 2)
    along = np.exp(0.5j * np.angle(along))
    behind = ((home[first] - home[second]) * along[first].conj()).real > 0
    places = home + 0.3j * room * is_crowded * along * _sides(
        first, second, apart, behind, room, len(home)
    )
    places += 1e-3 * room * is_crowded * np.exp(2.4j * np.arange(len(home)))
    wanted = np.where(is_crowded[first] | is_crowded[second], 0.95, _TOLERATED) * room
    for step in range(_ROUNDS):
        away = places[first] - places[second]
        push = np.maximum(wanted - np.abs(away), 0) * np.exp(1j * np.angle(away))
        np.add.at(places, first, 0.4 * push)
        places += 0.15 * max(1 - 1.3 * step / _ROUNDS, 0) * (home - places)
    shifts = np.where(np.abs(places - home) > 0.1 * room, places - home, 0)
    return np.column_stack([shifts.real, shifts.imag])


def _sides(
    first: Integers, second: Integers, apart: Floats, behind: Flags, room: float, count: int
) -> Floats:
    """Return 1 or -1 for each point: the opposite of its nearest neighbour behind it."""
    before = np.arange(count)
    order = np.argsort(-apart, kind="stable")
    order = order[(behind & (apart < room))[order]]
    before[first[order]] = second[order]
    steps = (before != np.arange(count)).astype(int)
    for _ in range(count.bit_length()):  # each round doubles the reach along the chains
        steps, before = steps + steps[before], before[before]
    return 1.0 - 2 * (steps % 2)
