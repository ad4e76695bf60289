"""Draw the layers' features as their QGIS styles do."""

from typing import Any

import geopandas
import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import PathPatch
from matplotlib.patheffects import withStroke

from mtgis.base.arrays import Floats
from mtgis.cartography import palette
from mtgis.cartography.catalog import LayerType
from mtgis.figures.paths import line_path
from mtgis.figures.view import HALO, View
from mtgis.geo.glyphs import Geometries
from mtgis.outputs.styles import feature_colours

_CASED = [withStroke(linewidth=1.9, foreground="white")]


def draw_layer(axes: Axes, view: View, layer: LayerType, frame: geopandas.GeoDataFrame) -> None:
    """Draw one slice of a layer of glyphs."""
    frame = frame[frame.geometry.notna() & ~frame.geometry.is_empty]
    if frame.empty:
        return
    geometry, colours = frame.geometry.to_numpy(), feature_colours(layer, frame)
    if layer.categories:
        _draw_categories(axes, view, layer, frame)
        return
    if layer.name == "conductance":
        poor = colours == palette.NO_CLASS
        lines = [_shapes(geometry[rows], view) for rows in (~poor, poor)]
        draw_rays(axes, lines[0], colours[~poor], 3)
        axes.add_collection(LineCollection(lines[1], colors=palette.NO_CLASS, lw=0.9, ls=":"))
        return
    if layer.geometry == "MultiLineString":
        weak = (frame["azimuth_error_deg"] > palette.UNCERTAIN_STRIKE_DEG).to_numpy()
        for colour in dict.fromkeys(colours):
            for dotted in (False, True):
                path = line_path(geometry[(colours == colour) & (weak == dotted)], view)
                axes.add_artist(PathPatch(path, fc="none", **strike_style(colour, dotted)))
        return
    shapes = _shapes(geometry, view)
    if layer.is_modelled:
        draw_modelled(axes, layer, shapes[::-1], colours[::-1])
    elif layer.geometry == "Polygon":
        draw_ellipses(axes, shapes, colours)
    elif layer.is_arrow:
        draw_arrows(axes, np.array(shapes)[::-1], colours[::-1])  # the real ones on top
    else:
        draw_rays(axes, shapes, colours)


def _shapes(geometry: Geometries, view: View) -> list[Floats]:
    coordinates = view.on_page(shapely.get_coordinates(geometry))
    return np.split(coordinates, np.cumsum(shapely.get_num_coordinates(geometry)))[:-1]


def _draw_categories(
    axes: Axes, view: View, layer: LayerType, frame: geopandas.GeoDataFrame
) -> None:
    for value, category in layer.categories.items():
        rows = frame[frame[layer.colour_by] == value] if layer.colour_by else frame
        geometry = rows.geometry.to_numpy()
        if category.parts:
            geometry = shapely.get_geometry(geometry[:, None], category.parts).ravel()
        if category.shown:
            draw_category(axes, layer, category, _shapes(shapely.get_parts(geometry), view))


def draw_category(
    axes: Axes, layer: LayerType, category: palette.Category, shapes: list[Floats]
) -> None:
    """Draw lines or outlines in a category's look; fans are filled."""
    if layer.geometry == "MultiPolygon":
        fans = PolyCollection(shapes, color=category.colour, lw=0.3, alpha=0.6, zorder=5)
        axes.add_collection(fans, autolim=False)
        return
    width = 0.45 if layer.name == "ellipse_errors" else 0.9
    dashes = (0, (2.5, 1.5)) if category.dashed else "-"
    for colour, extra, style in (("white", 0.6, "-"), (category.colour, 0, dashes)):
        lines = LineCollection(shapes, colors=colour, lw=width + extra, ls=style, zorder=5)
        axes.add_collection(lines, autolim=False)


def strike_style(colour: str, dotted: bool) -> dict[str, Any]:
    """Return the look of a strike cross."""
    if dotted:
        return {"ec": colour, "lw": 0.7, "ls": (0, (1, 1.2)), "zorder": 5}
    return {"ec": colour, "lw": 1.0, "path_effects": _CASED, "zorder": 5}


def draw_ellipses(axes: Axes, rings: list[Floats], colours: Any) -> None:
    """Draw filled ellipses; those of no class are hollow and dashed."""
    hollow = np.asarray(colours) == palette.NO_CLASS
    collection = PolyCollection(rings, edgecolors=palette.INK, linewidths=0.45, zorder=3)
    collection.set_facecolor(np.where(hollow, "none", colours).tolist())
    collection.set_linestyle(np.where(hollow, "--", "-").tolist())
    axes.add_collection(collection, autolim=False)


def draw_rays(axes: Axes, lines: list[Floats], colours: Any, width: float = 0.8) -> None:
    """Draw coloured lines with a dark casing, so that pale ones show on any map."""
    for colour, casing in ((palette.INK, 0.25 + width / 8), (colours, 0)):
        collection = LineCollection(lines, colors=colour, linewidths=width + casing, zorder=4)
        axes.add_collection(collection, autolim=False)


def draw_modelled(axes: Axes, layer: LayerType, shapes: list[Floats], colours: Any) -> None:
    """Draw a response so that the data show too: rings, hollow arrows, and the rays' tips."""
    if layer.is_arrow:
        draw_arrows(axes, np.array(shapes), colours, hollow=True)
    elif layer.geometry == "Polygon":
        draw_rays(axes, shapes, colours, 1.3)
    else:
        tips = np.array(shapes)[:, -1]
        axes.scatter(tips[:, 0], tips[:, 1], 3.5, colours, ec=palette.INK, lw=0.35, zorder=5)


def draw_arrows(axes: Axes, ends: Floats, colours: Any, hollow: bool = False) -> None:
    """Draw arrows from ``ends[:, 0]`` to ``ends[:, 1]``, tip included. Hollow ones lie beneath."""
    solid: Any = {"color": list(colours), "edgecolor": "white", "linewidth": 0.2, "zorder": 6}
    wide: Any = {"color": "white", "edgecolor": list(colours), "linewidth": 0.45, "zorder": 5.5}
    size = 0.45 if hollow else 1
    axes.quiver(
        *ends[:, 0].T,
        *(ends[:, 1] - ends[:, 0]).T,
        angles="xy",
        scale_units="xy",
        scale=1,
        units="inches",
        width=0.014 / size,
        headwidth=3.8 * size**0.5,
        headlength=4.8 * size**0.75,
        headaxislength=4.2 * size**0.75,
        **(wide if hollow else solid),
    )


def draw_stations(
    axes: Axes, view: View, stations: geopandas.GeoDataFrame, glyph_in: float, named: bool
) -> None:
    """Draw dots that leave a glyph of this size in view, and if `named`, the names below that."""
    points = view.on_page(shapely.get_coordinates(stations.geometry.to_numpy()))
    size = float(np.clip(10 * glyph_in, 1, 2.2)) if glyph_in else 3.5
    axes.plot(*points.T, "o", ms=size, mfc=palette.INK, mec="white", mew=size / 8, zorder=8)
    style: dict[str, Any] = {"ha": "center", "va": "top", "size": 5.5, "path_effects": HALO}
    below = (0, -3 - 30 * glyph_in)
    for name, point in zip(stations["station"], points if named else (), strict=False):
        axes.annotate(name, point, below, textcoords="offset points", zorder=9, **style)
