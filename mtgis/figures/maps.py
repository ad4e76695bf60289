"""The report map."""

import io
import os
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import geopandas
import matplotlib
import numpy as np
import shapely
from matplotlib.figure import Figure

from mtgis.base.arrays import Floats
from mtgis.base.files import PathLike
from mtgis.base.manifest import read_manifest
from mtgis.base.progress import Progress, tracked
from mtgis.base.staging import staged
from mtgis.cartography import palette
from mtgis.cartography.captions import caption
from mtgis.cartography.catalog import ALL_LAYERS, SP_LAYERS
from mtgis.cartography.keys import Key
from mtgis.cartography.page import without_strays
from mtgis.errors import DataError, UsageError, listed, warn
from mtgis.figures.basemaps import (
    Basemap,
    RasterBasemap,
    VectorBasemap,
    draw_basemaps,
    load_basemaps,
)
from mtgis.figures.contents import Contents
from mtgis.figures.names import draw_names
from mtgis.figures.painting import STYLE
from mtgis.figures.panels import Layers, Model, choose_layers, choose_panels
from mtgis.figures.self_potential import annotate
from mtgis.figures.sheet import Sheet, planned
from mtgis.figures.surfaces import SurfaceImages, potential_beside, surface_at
from mtgis.figures.view import View
from mtgis.geo.crs import crs_label
from mtgis.geo.projection import Projection
from mtgis.geo.rasters import opened_raster
from mtgis.geo.vectors import projection_of, read_layers
from mtgis.layers.colouring import Colouring
from mtgis.outputs.basemaps import raster_outline
from mtgis.outputs.styles import explain_layers
from mtgis.outputs.surfaces import Surface

FIGURE_ENDINGS = (".png", ".pdf", ".svg")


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
    colour: str | None = None,
    colour_range: Sequence[float] | None = None,
    arrow_parts: str | None = None,
) -> Figure:
    """Return a map at the size of a journal's page, with coordinates, scale, north arrow and key.

    Parameters
    ----------
    source
        A GeoPackage or a GeoTIFF that mtgis wrote, or the result of `make_layers`.
    periods, depths
        A panel for each, in s and m; the nearest that the layers have is drawn.
    layers
        By default one kind of ellipse and the arrows for a period, and the stars for a depth.
        If the named layers are of both kinds, each panel has a period and a depth. ``"sp"`` names
        the usual self-potential layers, which alone give a map of their own area. In a
        comparison, each glyph brings its modelled twin, and ``misfit`` may be named.
    basemaps
        Raster or vector files in any CRS, the lowest first. Those of mtgis itself are drawn in
        colour: a model's slices at each panel's depth.
    colour_by
        The field by which the areas of vector basemaps are coloured.
    extent
        The least and greatest easting and northing to show, ``(west, south, east, north)``, in
        the layers' CRS. By default all stations show.
    labels
        Whether to write station names. By default they are written if nearly all have room.
    colour, colour_range, arrow_parts
        As in `MapOptions`. By default they are those that the layers were made with, and a range
        follows the values that the panels show.
    """
    if not 0 <= basemap_opacity <= 1:
        raise UsageError("the basemap's opacity must be from 0 to 1")
    colouring = Colouring(colour, colour_range, arrow_parts)
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    files = list(map(Path, [basemaps] if isinstance(basemaps, str | os.PathLike) else basemaps))
    found = {file: surface_at(file) for file in (*filter(None, [path]), *files)}
    surfaces = [surface for surface in found.values() if surface]
    slices = next((surface for surface in surfaces if surface.kind == "slices"), None)
    frames: Layers = {}
    if not (path and found[path]):
        by_depth = len(depths) > 0 and not (slices and len(periods))
        frames = _chosen_frames(path or source, layers, len(periods) > 0, by_depth)
    if "sp_contours" in frames and not any(each.kind == "potential" for each in surfaces):
        surfaces += potential_beside(path) if "sp_wiggles" not in frames else []
    view, stations = _first_view(frames, surfaces, extent, path)
    model, datum_m = None, None
    if slices:
        grounds = {} if stations is None else slices.grounds(stations)
        model = Model(slices.bands, 0 if len(depths) else slices.most_varied(), grounds)
        datum_m = slices.level(grounds)
    panels = choose_panels(frames, periods, depths, layers is not None, model)

    contents = Contents(frames, panels, stations)
    mm_per_unit = planned(view, [35.0], len(panels)).width / view.frame.width
    contents.fit(view, mm_per_unit, colouring)
    if extent is None and any(ALL_LAYERS[name].is_glyph for name in frames):
        view = _view_of_symbols(contents, view, 3 / mm_per_unit)
    beneath = load_basemaps([file for file in files if not found[file]], view, colour_by)
    images = [SurfaceImages.read(surface, view, panels) for surface in surfaces]
    contents.share_colours(images, None if colour else colour_range)

    def key_at(width_mm: float) -> Key:
        key = Key(width_mm / view.width_m)
        explain_layers(key, contents.looks, contents.frames)
        for each in images:
            each.explain(key)
        _explain_basemaps(key, beneath, basemap_opacity)
        return key

    plan = planned(view, key_at(mm_per_unit * view.frame.width).heights, len(panels))
    letters = [f"({chr(ord('a') + index)}) " * (len(panels) > 1) for index in range(len(panels))]
    headings = [
        letter + panel.title(datum_m) for letter, panel in zip(letters, panels, strict=True)
    ]
    arrows = (look for look in contents.looks.values() if look.layer.is_arrow)
    words = caption(
        crs_label(view.projection.crs),
        view.frame.turn_deg,
        None if stations is None else stations.attrs,
        next(
            (look.sizes["convention"] for look in arrows if len(contents.frames[look.layer.name])),
            None,
        ),
    )
    with matplotlib.rc_context(STYLE):
        sheet, mm = (
            Sheet(view, plan, key_at(plan.width), headings, title or "", words),
            view.frame.width / plan.width,
        )
        for index, panel in enumerate(tracked(panels, "Drawing", progress)):
            axes, drawn = sheet.panels[index], contents.symbols(panel, view)
            draw_basemaps(axes, view, beneath, basemap_opacity)
            for each in images:
                each.draw(axes, view, index)
            for order, symbols in enumerate(drawn):
                symbols.draw(axes, mm, 2 + order / 10 + (symbols.look.layer.name not in SP_LAYERS))
                annotate(axes, symbols, mm)
            if stations is not None and (
                contents.is_named(plan.width / view.width_m) if labels is None else labels
            ):
                own = [each for each in drawn if each.look.layer.name not in SP_LAYERS]
                draw_names(axes, view, own, mm, bool(labels))
    return sheet.figure


def _chosen_frames(
    source: Any, layers: str | Iterable[str] | None, by_period: bool, by_depth: bool
) -> Layers:
    """Return the layers to draw, in the CRS of the first."""
    is_file = isinstance(source, Path)
    stored: Any = read_manifest(source) if is_file else source
    frame_of = cache(lambda name: read_layers(source, [name])[name] if is_file else stored[name])
    types = choose_layers(stored, layers, by_period, by_depth, lambda name: frame_of(name).empty)
    frames = {layer.name: frame_of(layer.name) for layer in types}
    main: Any = frames.get("stations", next(iter(frames.values()), None))
    return {name: frame.to_crs(main.crs) for name, frame in frames.items()}


def _first_view(
    frames: Layers, surfaces: list[Surface], extent: Sequence[float] | None, path: Path | None
) -> tuple[View, geopandas.GeoDataFrame | None]:
    """Return a view, and the stations in it.

    The map is that of the MT survey, unless self-potential or a raster is all that it shows.
    """
    near = [frame for name, frame in frames.items() if name in SP_LAYERS and len(frame)]
    near = [frame for frame in near if "estimated_deg" not in frame] or near  # a strike runs on
    stations, margin = frames.get("stations"), 1.0
    is_mt = stations is not None and (not near or any(ALL_LAYERS[name].is_glyph for name in frames))
    points = np.vstack([np.empty((0, 2)), *(shapely.get_coordinates(f.geometry) for f in near)])
    if stations is not None and is_mt and len(stations):
        projection, margin = projection_of(stations), stations.attrs["key"]["size_m"]
        margin /= stations.crs.axis_info[0].unit_conversion_factor
        points = np.vstack([points, _without_strays(stations, extent is None)])
    elif near:
        projection = projection_of(near[0])
    elif surfaces and not frames:
        projection, points, margin = *_extent_of(surfaces[0]), 0
    else:
        raise DataError("there are no layers from 'mtgis map' or 'mtgis sp' to draw", path)
    view = View.around(projection, points, margin, None if frames else 0)
    if extent is not None:
        view = View.of_extent(
            projection, extent, points if frames else np.reshape(extent, (2, 2)).mean(0)[None]
        )
    if stations is not None:
        stations = stations[view.holds(shapely.get_coordinates(stations.geometry))]
    return view, stations if stations is not None and len(stations) else None


def _without_strays(stations: geopandas.GeoDataFrame, is_wanted: bool) -> Floats:
    points = shapely.get_coordinates(stations.geometry)
    places = points @ [1, 1j]
    kept = np.isin(places, without_strays(places.tolist())) | (not is_wanted)
    if not kept.all():
        names = listed(stations["station"][~kept])
        warn(f"far from all other stations, and outside the map: {names}; --extent shows them")
    return points[kept]


def _extent_of(surface: Surface) -> tuple[Projection, Floats]:
    """Return a raster's projection and the corners of its `core`, or else its own."""
    with opened_raster(surface.path) as raster:
        outline = raster_outline(surface.path, raster)
    corners = np.reshape(surface.core or outline.total_bounds, (2, 2))
    return Projection.around(outline.crs, *corners.T), corners


def _view_of_symbols(contents: Contents, view: View, margin: float) -> View:
    """Return a view that is just large enough for what is drawn."""
    layers = [each for panel in contents.panels for each in contents.symbols(panel, view)]
    shapes = np.concatenate([each.shapes for each in layers if each.look.layer.name != "sp_strike"])
    points = view.on_map(shapely.get_coordinates(shapes))
    hull = shapely.get_coordinates(shapely.multipoints(points).convex_hull)
    margin = max(margin, 0.3 * view.frame.width * (len(contents.frames["stations"]) < 3))
    return View.around(view.projection, hull, margin, view.frame.turn_deg)


def _explain_basemaps(key: Key, basemaps: list[Basemap], opacity: float) -> None:
    vectors = [basemap for basemap in basemaps if isinstance(basemap, VectorBasemap)]
    units = {
        label: palette.mixed(palette.WHITE, colour, opacity)
        for vector in vectors
        for label, colour in vector.units.items()
    }
    reliefs = sum(isinstance(each, RasterBasemap) and each.is_relief for each in basemaps)
    key.add_basemaps(units, [vector.name for vector in vectors if vector.has_lines], reliefs)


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
