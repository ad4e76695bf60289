"""What surrounds a map: degrees and grid coordinates on its frame, scale bar and north arrow."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from mtgis.base.arrays import Floats
from mtgis.cartography.drawing import Drawing, Shape, Text, text_width
from mtgis.cartography.numbers import degree_label, degree_step, distance_label, round_below
from mtgis.cartography.page import FOOT
from mtgis.cartography.palette import INK, WHITE
from mtgis.figures.view import View
from mtgis.geo.crs import wrapped_longitude

_SAMPLES = 49
#: Each side's row or column of the samples, the lowest row and the leftmost column first.
_SIDES: dict[str, Any] = {"bottom": 0, "top": -1, "left": np.s_[:, 0], "right": np.s_[:, -1]}
#: A coordinate's values at the samples, the step between its lines, and their names.
_Coordinate = tuple[Floats, float, Callable[[float], str]]


def draw_frame(axes: Axes, view: View, width_mm: float, labelled: set[str]) -> None:
    """Set the limits, and draw meridians, parallels and the numbers of the `labelled` sides.

    The grid of the CRS is at the left and the bottom, unless the CRS is one that mtgis made up.
    """
    axes.set(xlim=view.page_bounds[:, 0], ylim=view.page_bounds[:, 1], xticks=[], yticks=[])
    x, y = np.linspace(view.page_bounds[0], view.page_bounds[1], _SAMPLES).T
    points = view.on_map(np.stack(np.meshgrid(x, y), axis=-1))
    degrees = list(_degrees(view, points, width_mm))
    for values, step, _ in degrees:
        if len(levels := _levels(values, step)):
            look: dict[str, Any] = {"colors": INK, "alpha": 0.3, "linewidths": 0.3, "zorder": 1.2}
            axes.contour(x, y, np.ma.masked_invalid(values), levels, linestyles="-", **look)
    has_grid = view.projection.crs.to_authority(min_confidence=100) is not None
    grid = list(_grid(view, points, width_mm)) if has_grid else degrees
    is_turned = bool(view.frame.turn_deg)
    for side in _SIDES:
        is_level = side in ("bottom", "top")
        along, is_near = x if is_level else y, side in ("bottom", "left")
        shown = grid if is_near else degrees
        if is_turned and not has_grid:  # each side is crossed by both, which would not fit
            shown = degrees[1:] if is_near else degrees[:1]
        ticks = _crossings(shown, side, along, view.frame.width / width_mm)
        axis = (axes.secondary_xaxis if is_level else axes.secondary_yaxis)(side)  # type: ignore[arg-type]
        is_named = side in labelled and (has_grid or is_near or is_turned)
        look = {
            "size": 6.5,
            "rotation": 0 if is_level else 90,
            **({} if is_level else {"va": "center"}),
        }
        axis.set_ticks(list(ticks), [text * is_named for text in ticks.values()], **look)
        axis.tick_params(length=2.2, width=0.5, pad=1.5)


def _degrees(view: View, points: Floats, width_mm: float) -> Iterator[_Coordinate]:
    longitudes, latitudes = view.projection.to_geographic(points[..., 0], points[..., 1])
    middle, latitude = (float(value[0]) for value in view.centre_deg)
    span = view.width_m / 111e3 * min(max(view.size) / view.size[0], 115 / width_mm)
    with np.errstate(invalid="ignore"):
        longitudes = middle + wrapped_longitude(longitudes - middle)
    for values, sides, stretch in (
        (longitudes, "EW", 1 / max(np.cos(np.radians(latitude)), 0.05)),
        (latitudes, "NS", 1),
    ):
        step = degree_step(span * stretch)
        yield values, step, partial(degree_label, step_deg=step, sides=sides)


def _grid(view: View, points: Floats, width_mm: float) -> Iterator[_Coordinate]:
    step = round_below(min(view.frame.width / width_mm * 42, max(view.size) / 2))
    unit, divisor = view.projection.crs.axis_info[0].unit_name, 1
    if unit == "metre":
        unit, divisor = ("km", 1000) if step >= 500 else ("m", 1)
    for index, (east, north) in enumerate(view.projection.axis_directions):
        letter = "EW"[int(east < 0)] if east else "NS"[int(north < 0)]
        ending = f" {'ft' if 'foot' in unit else unit} {letter}"
        yield points[..., index], step, partial(_grid_label, divisor=divisor, ending=ending)


def _grid_label(value: float, divisor: int, ending: str) -> str:
    return f"{value / divisor + 0.0:.10g}{ending}"


def _levels(values: Floats, step: float) -> Floats:
    known = values[np.isfinite(values)]
    return (
        np.arange(np.ceil(known.min() / step), known.max() / step) * step if len(known) else known
    )


def _crossings(
    coordinates: list[_Coordinate], side: str, along: Floats, units_per_mm: float
) -> dict[float, str]:
    """Return where lines cross a side steeply, with their names where those have room."""
    ticks: dict[float, str] = {}
    for values, step, name in coordinates:
        edge = values[_SIDES[side]]
        across = values[:, _SAMPLES // 2] if side in ("bottom", "top") else values[_SAMPLES // 2]
        rise = np.diff(edge)
        if not (np.all(rise > 0) or np.all(rise < 0)):
            continue
        order = np.argsort(edge)
        for level in _levels(edge, step) if np.ptp(edge) > 0.1 * np.ptp(across) else ():
            place, text = float(np.interp(level, edge[order], along[order])), name(level)
            reach = text_width(text) / 2 * units_per_mm
            is_free = all(abs(place - other) > 2.1 * reach for other in ticks)
            if is_free and along[0] + reach / 2 < place < along[-1] - reach / 2:
                ticks[place] = text
    return ticks


def furniture(view: View, map_mm: float, width_mm: float) -> Drawing:
    """Return a scale bar and an arrow to true north, both true in the map's middle."""
    metres = round_below(view.width_m / map_mm * min(42, 0.68 * width_mm))
    length, result = metres / view.width_m * map_mm, Drawing(width_mm, FOOT)
    box = np.array([0, length / 2, length / 2 + 1.1j, 1.1j]) + 5j
    halves = (Shape((box + n * length / 2).tolist(), fill=c) for n, c in enumerate((INK, WHITE)))
    result.add(
        halves, [Text(3j, "0", align=0.5), Text(length + 3j, distance_label(metres), align=0.5)]
    )
    north = complex(view.north[0], -view.north[1]) / np.hypot(*view.north)
    needle = (north * np.array([3.4, -3.2 + 1.3j, -1.9, -3.2 - 1.3j])).tolist()
    letter = Text(-3.4 - 1.2j if north.real > -0.3 else 2.6 - 2j, "N", 2.9, 0.5, True)
    result.add([Shape(needle, None, fill=INK)], [letter], width_mm - 4 + 4.4j)
    return result
