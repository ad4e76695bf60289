"""The part of the ground that a map shows, and where map and key lie on the page. Units are mm."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

#: The greatest width and height of a figure: those of a journal's page.
PRINT_SIZE = (180.0, 235.0)
#: The width of one part of a key, and the gap between two.
KEY_WIDTH, KEY_GAP = 51.0, 6.0
#: Around a map, for its coordinates; and below it, for its scale bar and north arrow.
BORDER, FOOT = 5.5, 9.0
#: Around the stations of a map in QGIS, in rooms of a symbol.
MARGIN = 1.5
#: A symbol with this much room can bear its station's name.
ROOMY_MM = 18.0
#: Fewer stations than this have no shape to speak of.
_FEW = 8


class Frame(NamedTuple):
    """A rectangle on the ground. Places are east + i north, in map units.

    The map is turned clockwise on the page by `turn_deg`.
    """

    centre: complex
    width: float
    height: float
    turn_deg: float = 0.0


def without_strays(places: Sequence[complex]) -> list[complex]:
    """Return the places but for a few that lie far from all others, such as a remote reference."""
    if len(places) < _FEW:
        return list(places)
    middle = complex(median(z.real for z in places), median(z.imag for z in places))
    reach = sorted(abs(z - middle) for z in places)[-1 - max(len(places) // 20, 1)]
    return [z for z in places if abs(z - middle) <= 3 * reach or not reach]


def frame_around(places: Sequence[complex], margin: float, turn_deg: float | None = None) -> Frame:
    """Return the frame of some places. By default a slanting profile is turned to fit the page."""
    if turn_deg is None and len(places) >= _FEW:
        mean = sum(places) / len(places)
        axis_deg = math.degrees(cmath.phase(sum((z - mean) ** 2 for z in places))) / 2
        turned, plain = (
            _frame(places, 0, turn) for turn in (round(math.remainder(axis_deg, 90)), 0)
        )
        if turned.width * turned.height < 0.45 * plain.width * plain.height:
            turn_deg = turned.turn_deg
    return _frame(places, margin, turn_deg or 0)


def upright(frame: Frame) -> Frame:
    """Return the least frame that holds another, and is not turned."""
    cosine, sine = (abs(part(math.radians(frame.turn_deg))) for part in (math.cos, math.sin))
    width, height = frame.width, frame.height
    return Frame(frame.centre, width * cosine + height * sine, width * sine + height * cosine)


def _frame(places: Sequence[complex], margin: float, turn_deg: float) -> Frame:
    turn = cmath.rect(1, -math.radians(turn_deg))
    across, up = zip(*(((z * turn).real, (z * turn).imag) for z in places))
    sides = max(across) - min(across), max(up) - min(up)
    margin = max(margin, 0.025 * max(sides))
    width, height = (max(side, 0.15 * max(sides)) + 2 * margin for side in sides)
    centre = complex(max(across) + min(across), max(up) + min(up)) / 2 / turn
    return Frame(centre, width, height, turn_deg)


class Plan(NamedTuple):
    """Maps of one size in `columns`, with the key in `key_columns` beside or below them."""

    width: float
    height: float
    columns: int
    key_columns: int
    is_key_beside: bool


def plan_page(
    frame: Frame,
    key_heights: Sequence[float],
    room: Sequence[float],
    count: int = 1,
    heading: float = 0.0,
) -> Plan:
    """Return the plan that gives `count` maps the largest scale in a `room` of width and height.

    Each map has a `heading` of this height. Where the maps would get too small, the page grows.
    """
    below = max(int((room[0] + KEY_GAP) // (KEY_WIDTH + KEY_GAP)), 1)
    plans = []
    for is_beside in (False, True):
        key_height = max(sum(part) for part in _split(key_heights, 1 if is_beside else below))
        width = room[0] - (KEY_WIDTH + KEY_GAP) * is_beside
        height = room[1] - (FOOT + key_height) * (not is_beside)
        for columns in range(1, count + 1) if FOOT + key_height <= room[1] or not is_beside else ():
            rows = math.ceil(count / columns)
            across = (width - BORDER) / columns - BORDER
            down = max((height - BORDER) / rows - BORDER - heading, 50)
            scale = min(across / frame.width, down / frame.height)
            size = frame.width * scale, frame.height * scale
            plans.append(Plan(*size, columns, 1 if is_beside else below, is_beside))
    # Of two plans with the same scale, the one with less empty paper is taken.
    return max(plans, key=lambda plan: (round(plan.width, 3), plan.is_key_beside, plan.columns))


def key_columns(heights: Sequence[float], count: int) -> list[range]:
    """Return which parts of a key go into each of its columns. They keep their order."""
    start, columns = 0, []
    for part in _split(heights, count):
        columns.append(range(start, start + len(part)))
        start += len(part)
    return columns


def _split(heights: Sequence[float], count: int) -> list[Sequence[float]]:
    if count == 1 or len(heights) < 2:
        return [heights]
    ways = ([heights[:n], *_split(heights[n:], count - 1)] for n in range(1, len(heights)))
    return min(ways, key=lambda way: sorted(map(sum, way), reverse=True))


def print_scale(frame: Frame) -> float:
    """Return the mm that a map unit gets on a page with a usual key."""
    return plan_page(frame, [35.0], PRINT_SIZE, heading=12).width / frame.width
