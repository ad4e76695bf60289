"""The report map."""

import io
import math
import os
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mtgis.base.files import PathLike
from mtgis.base.manifest import read_manifest
from mtgis.base.progress import Progress, tracked
from mtgis.base.staging import staged
from mtgis.cartography.catalog import MODELLED, SP_LAYERS, LayerType
from mtgis.errors import DataError, UsageError
from mtgis.figures import glyphs, keys
from mtgis.figures.basemaps import Basemap, RasterBasemap, load_basemaps
from mtgis.figures.panels import Layers, Panel, choose_layers, choose_panels
from mtgis.figures.self_potential import add_self_potential_keys, draw_self_potential
from mtgis.figures.view import View, draw_north_arrow, draw_scale_bar
from mtgis.geo.vectors import projection_of, read_layers

FIGURE_ENDINGS = (".png", ".pdf", ".svg")

STYLE: Any = {
    "font.size": 8,
    "axes.titlesize": 9,
    "axes.linewidth": 0.6,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "text.parse_math": False,  # a $ in a name is text
    "text.usetex": False,
    "pdf.fonttype": 42,
}
_LEFT_IN, _BOTTOM_IN, _TITLE_IN, _GAP_IN = 0.5, 0.62, 0.27, 0.14
#: Names are written by default where the stations are at least this far apart on paper.
_ROOM_FOR_NAMES_IN = 0.33


def map_figure(
    source: PathLike | Layers,
    *,
    periods: Sequence[float] = (),
    depths: Sequence[float] = (),
    layers: str | Iterable[str] | None = None,
    basemaps: Iterable[PathLike] = (),
    colour_by: str | None = None,
    basemap_opacity: float = 0.5,
    extent: Sequence[float] | None = None,
    labels: bool | None = None,
    title: str | None = None,
    progress: Progress | None = None,
) -> Figure:
    """Return a map with coordinate grid, scale bar, north arrow and keys.

    Parameters
    ----------
    source
        A GeoPackage that mtgis wrote, or the result of `make_layers`.
    periods, depths
        A panel for each, in s and m; the nearest that the layers have is drawn.
    layers
        By default one kind of ellipse and the arrows for a period, and the stars for a depth.
        If the named layers are of both kinds, each panel has a period and a depth. ``"sp"`` names
        the usual self-potential layers, which alone give a map of their own area. In a
        comparison, each glyph brings its modelled twin, and ``misfit`` may be named.
    basemaps
        Raster or vector files in any CRS, the lowest first.
    colour_by
        The field by which the areas of vector basemaps are coloured.
    extent
        The least and greatest easting and northing to show, ``(west, south, east, north)``, in
        the layers' CRS. By default all stations show.
    labels
        Whether to write station names. By default they are written where there is room.
    """
    if not 0 <= basemap_opacity <= 1:
        raise UsageError("the basemap's opacity must be from 0 to 1")
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    stored: Any = read_manifest(path) if path else source
    frame_of = cache(lambda name: read_layers(path, [name])[name] if path else stored[name])
    by_axis = len(periods) > 0, len(depths) > 0
    types = choose_layers(stored, layers, *by_axis, is_empty=lambda name: frame_of(name).empty)
    names = [layer.name for layer in types]
    frames = {name: frame_of(name) for name in names}
    panels = choose_panels(frames, periods, depths, overlay=layers is not None)
    glyph_layers = [layer for layer in types if layer.is_glyph]
    near = [name for name in names if name in SP_LAYERS and len(frames[name])]
    # The map is that of the MT survey, unless self-potential is all that it shows.
    shown = near if near and not glyph_layers else ["stations", *near]
    if not len(frames.get(shown[0], ())):
        raise DataError("there are no layers from 'mtgis map' or 'mtgis sp' to draw", path)
    main = frames[shown[0]]
    frames = {name: frame.to_crs(main.crs) for name, frame in frames.items()}
    points = np.vstack([shapely.get_coordinates(frames[name].geometry) for name in shown])
    size_m = frames["stations"].attrs["key"]["size_m"] if "stations" in frames else 0
    view = View.around(projection_of(main), points, size_m if shown[0] == "stations" else 1)
    if extent is not None:
        view = view.cut_to(extent, points)
    files = [basemaps] if isinstance(basemaps, str | os.PathLike) else basemaps
    beneath = load_basemaps([Path(file) for file in files], view, colour_by)

    with matplotlib.rc_context(STYLE):
        page = _Page(view, len(panels))
        page.add_keys(types, frames, beneath, basemap_opacity)
        size_in = size_m * page.inches_per_metre
        for index, panel in enumerate(tracked(panels, "Drawing", progress)):
            axes = page.add_panel(index, panel)
            _draw_basemaps(axes, view, beneath, basemap_opacity)
            for name in near:
                draw_self_potential(axes, view, name, frames[name])
            for layer in glyph_layers:
                glyphs.draw_layer(axes, view, layer, panel.part_of(layer, frames[layer.name]))
            if "stations" in frames:
                glyphs.draw_stations(
                    axes,
                    view,
                    frames["stations"],
                    size_in * bool(glyph_layers),
                    labels if labels is not None else size_in >= _ROOM_FOR_NAMES_IN,
                )
        page.add_texts(title)
    return page.figure


def save_figure(figure: Figure, path: PathLike, dpi: float = 200) -> Path:
    """Write a figure as PNG, PDF or SVG, all or nothing."""
    path = check_figure_output(path, dpi)
    content = io.BytesIO()  # on a full disk, the PDF writer would fail with errors of its own
    with matplotlib.rc_context(STYLE):
        figure.savefig(content, format=path.suffix[1:].lower(), dpi=dpi, facecolor="white")
    with staged(path.parent) as scratch:
        (scratch / path.name).write_bytes(content.getbuffer())
    return path


def check_figure_output(path: PathLike, dpi: float) -> Path:
    """Return the path, after checking what `save_figure` needs of its arguments."""
    if Path(path).suffix.lower() not in FIGURE_ENDINGS:
        raise UsageError(f"{path} must end in one of {', '.join(FIGURE_ENDINGS)}")
    if not 30 <= dpi <= 1200:
        raise UsageError("the resolution must be from 30 to 1200 dpi")
    return Path(path)


def _draw_basemaps(axes: Axes, view: View, basemaps: list[Basemap], opacity: float) -> None:
    over_image = False
    for basemap in basemaps:
        if isinstance(basemap, RasterBasemap):
            basemap.draw(axes, view, opacity)
            over_image = True
        else:
            basemap.draw(axes, view, opacity, hollow=over_image)


class _Page:
    """Panels in rows, and the keys to their right. All is laid out in inches from the top left."""

    def __init__(self, view: View, count: int) -> None:
        self.view, self.count = view, count
        aspect = view.size[1] / view.size[0]
        self.columns = min(
            range(1, count + 1),
            key=lambda n: (
                abs(math.log(math.ceil(count / n) * aspect / n / 0.8)) + 0.3 * (-count % n)
            ),
        )
        self.rows = math.ceil(count / self.columns)
        self.panel_in = view.size / view.size.max() * (6.8 if count == 1 else 4.4)
        self.inches_per_metre = float(self.panel_in[0] / view.width_m)
        self.figure = Figure()
        self.top = 0.3

    def _place(
        self, left: float, top: float, width: float, height: float
    ) -> tuple[float, float, float, float]:
        page_width, page_height = self.figure.get_size_inches()
        bottom = 1 - (top + height) / page_height
        return left / page_width, bottom, width / page_width, height / page_height

    def add_keys(
        self, types: list[LayerType], frames: Layers, basemaps: list[Basemap], opacity: float
    ) -> None:
        """Draw the keys, and size the page to hold them and the panels."""
        axes = self.figure.add_axes((0, 0, 1, 1))
        column = keys.KeyColumn(axes, self.inches_per_metre)
        for layer in sorted(types, key=lambda layer: layer.geometry != "Polygon"):
            if layer.is_glyph and not layer.is_modelled and len(frames[layer.name]):
                twin = next((each for each in types if each.name == MODELLED + layer.name), None)
                column.add_layer(layer, frames[layer.name].attrs["key"], twin)
        add_self_potential_keys(column, frames)
        column.add_basemaps(basemaps, opacity)
        left = _LEFT_IN + self.columns * (self.panel_in[0] + _GAP_IN)
        height = max(self.rows * (self.panel_in[1] + _TITLE_IN), _TITLE_IN - column.y - 0.3)
        self.figure.set_size_inches(left + keys.WIDTH_IN + 0.1, self.top + height + _BOTTOM_IN)
        depth = 0.1 - column.y
        axes.set_position(self._place(left, self.top + _TITLE_IN, keys.WIDTH_IN + 0.05, depth))
        axes.set(xlim=(-0.05, keys.WIDTH_IN), ylim=(-depth, 0))
        axes.set_axis_off()

    def add_panel(self, index: int, panel: Panel) -> Axes:
        """Return a panel's axes, with grid, title, scale bar and north arrow."""
        row, column = divmod(index, self.columns)
        left = _LEFT_IN + column * (self.panel_in[0] + _GAP_IN)
        top = self.top + _TITLE_IN + row * (self.panel_in[1] + _TITLE_IN)
        axes = self.figure.add_axes(self._place(left, top, *self.panel_in))
        self.view.frame(axes, self.panel_in, column == 0, index + self.columns >= self.count)
        letter = f"({chr(ord('a') + index)}) " if self.count > 1 else ""
        axes.set_title(letter + panel.title, loc="left", pad=3)
        draw_scale_bar(axes, self.view, self.panel_in)
        draw_north_arrow(axes, self.view, self.panel_in)
        return axes

    def add_texts(self, title: str | None) -> None:
        """Write the title above the panels, and the CRS below them."""
        crs = self.view.projection.crs
        code = crs.to_authority(min_confidence=100)
        footer = f"{crs.name}{f' ({code[0]}:{code[1]})' if code else ''}. N is true north."
        inches = self.figure.dpi_scale_trans
        self.figure.text(_LEFT_IN, 0.08, footer, size=6.5, color="#555555", transform=inches)
        top = self.figure.get_figheight() - 0.1
        self.figure.text(
            _LEFT_IN, top, title or "", size=11, weight="bold", va="top", transform=inches
        )
