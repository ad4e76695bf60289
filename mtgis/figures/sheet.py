"""The page of a map figure: its panels, key, title and caption. Places are mm from the top left."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mtgis.cartography.drawing import TEXT, Drawing, Text, wrapped
from mtgis.cartography.keys import Key
from mtgis.cartography.page import BORDER, FOOT, KEY_GAP, KEY_WIDTH, PRINT_SIZE, Plan, plan_page
from mtgis.figures.border import draw_frame, furniture
from mtgis.figures.painting import paint
from mtgis.figures.view import View

_TITLE, _HEADING, _CAPTION, _EDGE = 3.7, 2.9, 0.92 * TEXT, 1.5
_LINE = 1.3


def planned(view: View, key_heights: list[float], count: int) -> Plan:
    """Return the plan of a page that a journal can print as it is."""
    room = PRINT_SIZE[0] - 2 * _EDGE, PRINT_SIZE[1] - 15
    return plan_page(view.frame, key_heights, room, count, _LINE * _HEADING)


class Sheet:
    """A figure with empty panels. Its first axes hold all that is around them."""

    def __init__(
        self, view: View, plan: Plan, key: Key, headings: list[str], title: str, caption: str
    ) -> None:
        rows, keys = math.ceil(len(headings) / plan.columns), key.drawing(plan.key_columns)
        maps_width = plan.columns * (plan.width + BORDER) + BORDER
        width = max(maps_width, keys.width + BORDER, 70)
        if plan.is_key_beside:
            width = maps_width + KEY_GAP / 2 + KEY_WIDTH
        around = Drawing(width + 2 * _EDGE)
        top = _write(around, title, complex(BORDER, _EDGE), width - BORDER, _TITLE, True)
        room = width - BORDER if len(headings) == 1 else plan.width + BORDER - 2
        lines = max(len(wrapped(heading, room, _HEADING)) * bool(heading) for heading in headings)
        has_grid = bool(view.projection.crs.to_authority(min_confidence=100) or view.frame.turn_deg)
        step = lines * _LINE * _HEADING + 2
        corners = []
        for index, heading in enumerate(headings):
            row, column = divmod(index, plan.columns)
            left = BORDER + column * (plan.width + BORDER)
            above = top + row * (step + plan.height + 2) + 3 * has_grid * (row > 0)
            _write(around, heading, complex(left, above), room, _HEADING)
            corners.append(complex(left, above + step + 3 * has_grid * (row == 0)))
        bottom = corners[-1].imag + plan.height + BORDER - 1
        place, foot = complex(BORDER, bottom), furniture(view, plan.width, plan.width)
        if plan.is_key_beside:
            place = complex(maps_width + KEY_GAP / 2, corners[0].imag)
            foot = furniture(view, plan.width, KEY_WIDTH)
        around.add(foot.shapes, foot.texts, place)
        place += 1j * (FOOT + 1)
        around.add(keys.shapes, keys.texts, place)
        bottom = max(bottom, place.imag + keys.height)
        around.height = (
            _write(around, caption, complex(BORDER, bottom), width - BORDER, _CAPTION) + _EDGE
        )

        self.figure = Figure((around.width / 25.4, around.height / 25.4))
        axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, around.width), ylim=(around.height, 0))
        axes.set_axis_off()
        paint(axes, around)
        self.panels: list[Axes] = []
        for index, corner in enumerate(corners):
            size = plan.width / around.width, plan.height / around.height
            box = corner.real / around.width, 1 - corner.imag / around.height - size[1], *size
            self.panels.append(self.figure.add_axes(box))
            row, column = divmod(index, plan.columns)
            outer = {
                "left": column == 0,
                "right": column == plan.columns - 1 or index == len(corners) - 1,
                "top": row == 0,
                "bottom": row == rows - 1,
            }
            draw_frame(self.panels[-1], view, plan.width, {side for side in outer if outer[side]})


def _write(
    drawing: Drawing, text: str, corner: complex, width: float, size: float, bold: bool = False
) -> float:
    """Write a paragraph, and return where it ends."""
    lines = wrapped(text, width, size * (1.12 if bold else 1)) if text.strip() else []
    places = (corner + 1j * _LINE * size * (index + 0.5) for index in range(len(lines)))
    drawing.add(
        [], (Text(place, line, size, 0, bold) for place, line in zip(places, lines, strict=True))
    )
    return corner.imag + _LINE * size * len(lines)
