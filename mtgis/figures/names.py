"""Place the stations' names, each beside its own symbol and over no other."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas
import shapely
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from mtgis.base.arrays import Floats, Integers
from mtgis.cartography.palette import INK
from mtgis.errors import counted, warn
from mtgis.figures.painting import HALO, MM
from mtgis.figures.symbols import Symbols
from mtgis.figures.view import View
from mtgis.geo.glyphs import Geometries

_POINTS, _HEIGHT_MM = 6.0, 2.15
#: The directions in which a name is tried, the best first: degrees anticlockwise from the right.
_DIRECTIONS = (0, 180, 270, 90, 330, 30, 210, 150, 300, 60, 240, 120, 345, 15, 195, 165)
#: The gaps to its symbol that are tried, in mm.
_GAPS_MM = (0.5, 1.1)
#: The gap to an arrow's line, which leaves room for its head.
_ARROW_MM = 0.7
#: Unasked, names are written if this share of them has room, and if there are at most so many.
_MOST_FIT, _MOST_NAMES = 0.9, 400


def draw_names(
    axes: Axes, view: View, layers: Sequence[Symbols], units_per_mm: float, is_asked: bool
) -> None:
    """Write the names that have room. The last of the `layers` are the stations."""
    stations = layers[-1]
    names = [" ".join(str(name).split()) for name in stations.rows["station"]]
    if len(names) > _MOST_NAMES and not is_asked:
        return
    font = FontProperties(size=_POINTS)
    widths = [text_to_path.get_text_width_height_descent(name, font, False)[0] for name in names]
    halves = np.column_stack([np.divide(widths, MM) + 0.2, np.full(len(names), _HEIGHT_MM)]) / 2
    places = _places(view, layers, halves * units_per_mm, units_per_mm)
    is_placed = np.isfinite(places[:, 0])
    if not is_asked and is_placed.mean() < _MOST_FIT:
        return
    if is_asked and not is_placed.all():
        lacking = counted(int((~is_placed).sum()), "name")
        warn(f"there is no room for {lacking}; try a smaller --extent")
    look: dict[str, Any] = {"ha": "center", "va": "center", "color": INK, "gid": "name"}
    for index in np.flatnonzero(is_placed):
        x, y = places[index]
        axes.text(x, y, names[index], size=_POINTS, path_effects=HALO, zorder=9, **look)


def _places(view: View, layers: Sequence[Symbols], halves: Floats, mm: float) -> Floats:
    """Return the middle of each name, or NaN. `halves` are half its width and height."""
    count, known = len(halves), pandas.Index(layers[-1].rows["station"])
    shapes, owner, is_body = _owned_shapes(layers, known)
    hulls = shapely.convex_hull(
        shapely.geometrycollections(shapes[is_body], indices=owner[is_body])
    )
    centres = _candidates(hulls, halves, mm)
    station = np.repeat(np.arange(count), centres.shape[1])
    centres = centres.reshape(-1, 2)
    boxes = shapely.box(*(centres - halves[station]).T, *(centres + halves[station]).T)
    is_free = shapely.contains(shapely.box(*view.page_bounds.ravel()), boxes)
    padded = shapely.buffer(shapes, np.where(is_body, 0.2, _ARROW_MM) * mm, quad_segs=1)
    is_free[shapely.STRtree(padded).query(boxes, "intersects")[0]] = False
    # A name belongs plainly to its symbol if every other is clearly further from it.
    reach = shapely.distance(boxes, hulls[station]) + 1.0 * mm
    box, hull = shapely.STRtree(hulls).query(
        shapely.buffer(boxes, reach, quad_segs=2), "intersects"
    )
    is_free[box[hull != station[box]]] = False

    first, second = shapely.STRtree(boxes).query(shapely.buffer(boxes, 0.4 * mm, quad_segs=1))
    starts = np.searchsorted(first, np.arange(len(boxes) + 1))
    places, free = np.full((count, 2), np.nan), is_free.reshape(count, -1)
    for index in np.argsort(free.sum(axis=1), kind="stable"):  # the hardest first
        if free[index].any():
            chosen = index * free.shape[1] + free[index].argmax()
            places[index] = centres[chosen]
            is_free[second[starts[chosen] : starts[chosen + 1]]] = False
    return places


def _owned_shapes(
    layers: Sequence[Symbols], known: pandas.Index
) -> tuple[Geometries, Integers, Any]:
    """Return all shapes in the order of their stations, and which are no arrows."""
    shapes = np.concatenate([layer.shapes for layer in layers])
    owner = np.concatenate([known.get_indexer(layer.rows["station"]) for layer in layers])
    is_body = np.concatenate(
        [np.full(len(each.rows), not each.look.layer.is_arrow) for each in layers]
    )
    order = np.argsort(owner, kind="stable")
    return shapes[order], owner[order], is_body[order]


def _candidates(hulls: Geometries, halves: Floats, mm: float) -> Floats:
    """Return places (stations, tries, 2) at which a name lies just clear of its symbol."""
    turns = np.radians(np.tile(_DIRECTIONS, len(_GAPS_MM)))
    steps = np.column_stack([np.cos(turns), np.sin(turns)])
    gaps = (
        np.repeat(_GAPS_MM, len(_DIRECTIONS)) * mm + 0.3 * mm * (shapely.area(hulls) == 0)[:, None]
    )
    middle = shapely.get_coordinates(shapely.centroid(hulls))[:, None]
    near = np.zeros(gaps.shape)
    far = near + (shapely.length(hulls) / 2 + np.hypot(*halves.T))[:, None] + gaps
    for _ in range(8):
        half = (near + far) / 2
        centres = middle + half[..., None] * steps
        corners = np.concatenate([centres - halves[:, None], centres + halves[:, None]], axis=-1)
        is_clear = (
            shapely.distance(shapely.box(*np.moveaxis(corners, -1, 0)), hulls[:, None]) >= gaps
        )
        near, far = np.where(is_clear, near, half), np.where(is_clear, half, far)
    return middle + far[..., None] * steps
