"""Draw a layer's marks, as its QGIS style does."""

from typing import Any, NamedTuple

import geopandas
import numpy as np
import pandas
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import PathPatch

from mtgis.base.arrays import Complexes, Floats
from mtgis.cartography.looks import HEAD, RAY_OPENING, Look, Mark
from mtgis.cartography.palette import WHITE
from mtgis.figures.painting import MM, area_path, line_style
from mtgis.figures.view import View
from mtgis.geo.glyphs import Geometries
from mtgis.outputs.styles import class_colours, passes


class Symbols(NamedTuple):
    """The features of a layer that one panel shows, with their `shapes` on the page.

    `leaders` run from each feature's station to the middle of its symbol.
    """

    look: Look
    rows: pandas.DataFrame
    shapes: Geometries
    leaders: Geometries

    @classmethod
    def of(
        cls, look: Look, rows: geopandas.GeoDataFrame, view: View, stations: geopandas.GeoDataFrame
    ) -> "Symbols":
        """Return the shown features, resized and moved as their ``drawn_`` columns say."""
        shown = np.any(
            [
                passes(rows, mark.tests)
                for mark in look.marks
                if mark.shown and mark.shape != "leader"
            ],
            axis=0,
        )
        rows = rows[shown & rows.geometry.notna() & ~rows.geometry.is_empty]
        shapes = leaders = rows.geometry.to_numpy()
        if look.is_fitted and look.layer.is_glyph:
            owner = pandas.Index(stations["station"]).get_indexer(rows["station"])
            centres = shapely.get_coordinates(stations.geometry.to_numpy())[owner]
            moved = centres + (rows[["drawn_dx", "drawn_dy"]].to_numpy() if look.is_moved else 0)
            points, row = shapely.get_coordinates(shapes, return_index=True)
            points = moved[row] + (points - centres[row]) * rows[["drawn_scale"]].to_numpy()[row]
            shapes = shapely.set_coordinates(shapes.copy(), points)
            leaders = shapely.linestrings(np.stack([centres, moved], axis=1))
        return cls(look, rows, view.shapes_on_page(shapes), view.shapes_on_page(leaders))

    def draw(self, axes: Axes, units_per_mm: float, order: float) -> None:
        """Draw each mark over those before it."""
        classes = class_colours(self.look, self.rows)
        for mark in self.look.marks:
            chosen = passes(self.rows, mark.tests) & mark.shown
            shapes = (self.leaders if mark.shape == "leader" else self.shapes)[chosen]
            colours = np.full(len(shapes), mark.colour) if mark.colour else classes[chosen]
            if mark.shape == "leader":  # one for each station, not for each ray
                first = ~self.rows["station"][chosen].duplicated().to_numpy()
                shapes, colours = shapes[first], colours[first]
            if mark.parts:
                shapes = shapely.get_geometry(shapes[:, None], mark.parts).ravel()
                colours = np.repeat(colours, len(mark.parts))
            if len(shapes):
                step_deg = self.look.sizes.get("ray_step_deg", 15)
                draw_mark(axes, mark, shapes, colours, order, units_per_mm, step_deg)


def draw_mark(
    axes: Axes,
    mark: Mark,
    shapes: Geometries,
    colours: Any,
    order: float = 3,
    units_per_mm: float = 1,
    ray_step_deg: float = 15,
) -> None:
    """Draw shapes in the axes' own coordinates, each in its colour."""
    width = MM * mark.width
    look: dict[str, Any] = {"zorder": order, "gid": mark.shape}
    if mark.shape == "shade":
        for colour in np.unique(colours):
            edge = colour if mark.casing == WHITE else mark.casing
            path = area_path(shapes[colours == colour])
            axes.add_artist(PathPatch(path, fc=colour, ec=edge, lw=0.3, alpha=0.7, **look))
        return
    parts, owner = shapely.get_parts(shapes, return_index=True)
    points, colours = shapely.get_coordinates(parts), colours[owner].tolist()
    starts = np.cumsum(shapely.get_num_coordinates(parts))
    if mark.shape in ("point", "triangle", "tip"):
        size = width / 2 if len(parts) > 3000 and mark.shape == "point" else width
        edge = 0 if size < width or not mark.casing else 0.3
        marker = "v" if mark.shape == "triangle" else "o"
        x, y = points[starts - 1].T
        axes.scatter(x, y, size**2, colours, marker=marker, ec=mark.casing, lw=edge, **look)
        return
    lines: Any = np.split(points, starts[:-1])
    if mark.shape == "ray":
        lines = _wedges(np.array(lines) @ [1, 1j], ray_step_deg)
    if mark.shape in ("area", "ray"):
        areas = PolyCollection(
            lines, fc=colours, ec=mark.casing, lw=width, joinstyle="round", **look
        )
        axes.add_collection(areas, autolim=False)
        return
    if mark.shape.endswith("arrow"):
        lines = _draw_arrows(axes, mark, np.array(lines) @ [1, 1j], colours, units_per_mm, look)
    if mark.casing:
        cased = LineCollection(lines, colors=mark.casing, lw=width + 0.22 * MM, **look)
        axes.add_collection(cased, autolim=False)
    drawn = LineCollection(lines, colors=colours, lw=width, ls=line_style(mark.dashes), **look)
    axes.add_collection(drawn, autolim=False)


def _xy(points: Complexes) -> Floats:
    return np.stack([points.real, points.imag], axis=-1)


def _wedges(ends: Complexes, step_deg: float) -> Floats:
    turns = np.exp(1j * np.radians(RAY_OPENING * step_deg) * np.array([-1, 1]))
    return _xy(np.hstack([ends[:, :1], ends[:, :1] + np.diff(ends) * turns]))


def _draw_arrows(
    axes: Axes, mark: Mark, ends: Complexes, colours: Any, units_per_mm: float, look: dict[str, Any]
) -> Any:
    """Draw arrows with their points at the tips, and return the shafts that are to be dashed."""
    is_hollow, steps = mark.shape == "hollow_arrow", np.diff(ends)
    length = np.abs(steps)
    shaft, long, wide = (1.2, 1.4 * HEAD[0], 1.8 * HEAD[1]) if is_hollow else (0.5, *HEAD)
    unit = np.minimum(
        mark.width * units_per_mm, length / (1.5 * long)
    )  # a short arrow shrinks as a whole
    neck = length - long * unit
    start = neck if mark.dashes != "solid" else 0 * neck
    side = np.hstack([start + 1j * shaft * unit, neck + 1j * shaft * unit, neck + 1j * wide * unit])
    turn = np.exp(1j * np.angle(steps))
    outline: Any = _xy(ends[:, :1] + turn * np.hstack([side, length, side[:, ::-1].conj()]))
    layers: list[dict[str, Any]] = [
        {"fc": mark.casing, "ec": mark.casing, "lw": 0.25 * MM},
        {"fc": colours, "lw": 0},
    ]
    for each in [{"fc": WHITE, "ec": colours, "lw": 0.16 * MM}] if is_hollow else layers:
        axes.add_collection(
            PolyCollection(outline, joinstyle="round", **each, **look), autolim=False
        )
    return _xy(ends[:, :1] + turn * np.hstack([0 * neck, neck])) if mark.dashes != "solid" else []
