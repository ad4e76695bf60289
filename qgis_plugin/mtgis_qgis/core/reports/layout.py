"""A print layout of the visible layers, with a page for each period or depth."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsExpressionContextUtils,
    QgsFeatureRequest,
    QgsLayoutItemMap,
    QgsLayoutItemPicture,
    QgsLayoutObject,
    QgsLayoutSize,
    QgsMapLayer,
    QgsPointXY,
    QgsPrintLayout,
    QgsProject,
    QgsProperty,
    QgsRasterLayer,
    QgsReadWriteContext,
    QgsRectangle,
    QgsUnitTypes,
)

from ..errors import PluginError
from ..project import colours, view
from ..project.levels import datum_of
from ..project.sources import ARROWS, axis_of, band_depths, facts_of, kind_of, visible_layers
from ..shared import captions, document_of, layout, page, style_of
from ..shared import project as projects
from .keys import MapKey, metres_per_map_unit

_WGS84 = QgsCoordinateReferenceSystem("EPSG:4326")


def crs_of(crs: QgsCoordinateReferenceSystem) -> projects.Crs:
    """Return a CRS as a written project holds it. USER codes are this QGIS's own."""
    wkt = crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED)
    return projects.Crs(wkt, "" if crs.authid().startswith("USER") else crs.authid())


def extent_of(frame: page.Frame) -> QgsRectangle:
    """Return a frame as it is before it is turned."""
    return QgsRectangle(*map(float, projects.edges_of(frame).values()))


def survey_frame(
    project: QgsProject, layers: Sequence[QgsMapLayer], turn_deg: float | None = None
) -> page.Frame | None:
    """Return the frame around the stations among some layers, or else around their readings."""
    places: list[complex] = []
    kinds = {kind_of(layer) for layer in layers}
    kind = next((kind for kind in ("stations", "sp_points", "sp_profiles") if kind in kinds), None)
    request = QgsFeatureRequest().setNoAttributes()
    request.setDestinationCrs(project.crs(), project.transformContext())
    room_m = 0.0
    for layer in (layer for layer in layers if kind_of(layer) == kind):
        shapes = (feature.geometry().convexHull() for feature in layer.getFeatures(request))
        own = [complex(point.x(), point.y()) for shape in shapes for point in shape.vertices()]
        places += page.without_strays(own) if kind == "stations" else own
        entry = getattr(facts_of(layer), "entry", {})
        room_m = max(
            room_m, entry.get("drawn", {}).get("room_m") or entry.get("key", {}).get("size_m", 1)
        )
    if not places:
        return None
    step = 1e-5 if project.crs().isGeographic() else 1
    unit_m = metres_per_map_unit(
        project, project.crs(), QgsPointXY(places[0].real, places[0].imag), step
    )
    return page.frame_around(
        places, page.MARGIN * room_m * view.glyph_scale(project) / (unit_m or 1), turn_deg
    )


def make_layout(
    project: QgsProject, extent: QgsRectangle, axis: str | None, title: str
) -> QgsPrintLayout:
    """Add a layout of an extent in the project's CRS. Without an axis it has the present view."""
    layers = [layer for layer in visible_layers(project) if layer.isSpatial()]
    own = {
        layer.id(): projects.MapLayer(layer.id(), layer.name(), layer.source(), None, None)
        for layer in layers
    }
    names = [f"{title or 'mtgis'} {number}".removesuffix(" 1") for number in range(1, 1000)]
    name = next(name for name in names if not project.layoutManager().layoutByName(name))
    document = document_of(layout_of(project, own, extent, axis, title, name))
    if project.ellipsoid().startswith("PARAMETER"):  # on which QGIS 3.22 measures no scale bar
        project.setEllipsoid("EPSG:7030")
    result = QgsPrintLayout(project)
    result.readLayoutXml(document.documentElement(), document, QgsReadWriteContext())
    for item in result.items():
        getattr(item, "finalizeRestoreFromXml", int)()
    project.layoutManager().addLayout(result)
    return result


def project_of(
    project: QgsProject,
    written: Mapping[str, projects.MapLayer],
    extent: QgsRectangle,
    name: str,
    title: str,
) -> bytes:
    """Return a ``.qgz`` file of `written` copies of layers, with the view and its layout."""
    layers = list(map(project.mapLayer, written))
    sheet = layout_of(project, written, extent, None, title, name)
    frame = survey_frame(project, layers, 0) or _ground(project, layers, extent).frame
    values = {variable: view.value(project, variable) for variable in view.VARIABLES}
    variables = {variable: repr(value) for variable, value in values.items() if value is not None}
    pipeline = project.transformContext().calculateCoordinateOperation(_WGS84, project.crs())
    shift = (crs_of(_WGS84), pipeline) if pipeline else None
    return projects.project_archive(
        name, crs_of(project.crs()), frame, list(written.values()), variables, sheet, shift
    )


def layout_of(
    project: QgsProject,
    written: Mapping[str, projects.MapLayer],
    extent: QgsRectangle,
    axis: str | None,
    title: str,
    name: str,
) -> Element:
    """Return the layout of the project's layers, which it is to know as `written`, by their ids."""
    layers = [layer for layer in map(project.mapLayer, written) if layer.isSpatial()]
    if not layers:
        raise PluginError("no layer is visible")
    views = [{name: view.value(project, name) for name in ("period", "depth")}]
    if axis:
        values = view.slices(layers, axis) or (view.layer_depths(layers) if axis == "depth" else [])
        if not values:
            raise PluginError(f"none of the visible layers changes with the {axis}")
        views = [{**views[0], axis: value} for value in values]
    by_layer = {layer.id(): "depth" if band_depths(layer) else axis_of(layer) for layer in layers}
    slices = {name: [each[by] or 0.0 for each in views] for name, by in by_layer.items() if by}
    own = [layer for layer in layers if colours.is_own(layer)]
    scales = colours.wanted_scales(own, slices)
    pages, datum_m = [], datum_of(project)
    for fixed in views:
        styles = {
            layer.id(): _page_style(layer, scales.get(layer.id()), fixed["depth"])
            for layer in layers
        }
        kept = {name: style for name, style in styles.items() if style is not None}
        key = MapKey(project, layers, fixed, kept)
        shown = {by: _shown(layers, by, fixed[by]) for by in by_layer.values() if by}
        heading = captions.view_title(shown.get("period"), shown.get("depth"), datum_m)
        variables = {f"mtgis_{by}": repr(value) for by, value in fixed.items() if value is not None}
        own_styles = {written[name].id: style for name, style in kept.items()}
        pages.append(
            layout.Page(". ".join(filter(None, (title, heading))), variables, own_styles, key.at)
        )
    ground = _ground(project, layers, extent)
    rest = [
        layer for layer in layers if layer not in key.explained and _has_legend(layer, ground.frame)
    ]
    rows = sum(_legend_rows(layer) for layer in rest)
    on_map, legend = ([written[layer.id()] for layer in some] for some in (layers, rest))
    return layout.print_layout(
        name, ground, on_map, pages, _caption(project, layers, ground), legend, rows
    )


def _shown(layers: Sequence[QgsMapLayer], axis: str, wanted: float | None) -> float | None:
    """Return the stored slice that stands for a wanted one. A model is cut at the very depth."""
    stored = view.slices(layers, axis)
    is_exact = wanted is None or not stored or (axis == "depth" and view.layer_depths(layers))
    return wanted if is_exact else view.nearest(stored, wanted or 0)


def _page_style(layer: QgsMapLayer, scale: Any, depth: float | None) -> Element | None:
    """Return a layer's style with a page's own classes or band, if it has either."""
    if not (band_depths(layer) or (scale and kind_of(layer) not in ARROWS)):
        return None
    style = style_of(layer)
    parent, tag = (
        (style.find("pipe"), "rasterrenderer")
        if isinstance(layer, QgsRasterLayer)
        else (style, "renderer-v2")
    )
    old = None if parent is None else parent.find(tag)
    if parent is None or old is None:
        return None
    if scale:
        (new,) = colours.style_with(layer, scale, depth).iter(tag)
        new.attrib |= {"opacity": old.attrib["opacity"]} if "opacity" in old.attrib else {}
        parent.remove(old)
        parent.append(new)
    elif depth is not None:
        old.set("grayBand" if "grayBand" in old.attrib else "band", str(view.band_at(layer, depth)))
    return style


def _ground(
    project: QgsProject, layers: Sequence[QgsMapLayer], extent: QgsRectangle
) -> layout.Ground:
    """A canvas that shows the whole survey gives a map of the survey's own shape."""
    crs, centre = project.crs(), extent.center()
    frame = page.Frame(complex(centre.x(), centre.y()), extent.width(), extent.height())
    whole = survey_frame(project, layers, 0)
    if whole and not extent.isEmpty():
        inner = QgsRectangle.fromCenterAndSize(
            QgsPointXY(whole.centre.real, whole.centre.imag), whole.width, whole.height
        )
        is_all = (
            extent.contains(inner.scaled(0.9))
            and max(whole.width / frame.width, whole.height / frame.height) > 0.6
        )
        frame = (survey_frame(project, layers) or frame) if is_all else frame
    centre = QgsPointXY(frame.centre.real, frame.centre.imag)
    unit_m = (
        metres_per_map_unit(project, crs, centre, frame.height / 100) if frame.height > 0 else None
    )
    try:
        latitude = QgsCoordinateTransform(crs, _WGS84, project).transform(centre).y()
    except QgsCsException:
        unit_m = None
    if unit_m is None:
        raise PluginError("the map's centre is not on the earth; zoom to the layers first")
    metres = QgsUnitTypes.decodeDistanceUnit("meters")[0]
    nominal_m = QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), metres) * (not crs.isGeographic())
    return layout.Ground(crs_of(crs), frame, unit_m, latitude, nominal_m)


def _has_legend(layer: QgsMapLayer, frame: page.Frame) -> bool:
    """A base map's bands or grey ramp explain nothing, and neither does a layer off the map."""
    if isinstance(layer, QgsRasterLayer):
        return bool(layer.renderer().type() == "paletted")
    request = QgsFeatureRequest(extent_of(page.upright(frame)))
    request.setDestinationCrs(QgsProject.instance().crs(), QgsProject.instance().transformContext())
    request.setFlags(QgsFeatureRequest.Flag.ExactIntersect).setLimit(1)
    return hasattr(layer, "getFeatures") and any(True for _ in layer.getFeatures(request))


def _legend_rows(layer: QgsMapLayer) -> int:
    is_raster, renderer = isinstance(layer, QgsRasterLayer), layer.renderer()
    count = len(renderer.legendSymbologyItems() if is_raster else renderer.legendSymbolItems())
    return count + (count > 1)


def _caption(project: QgsProject, layers: Sequence[QgsMapLayer], ground: layout.Ground) -> str:
    name = project.crs().description() or "A projection of the survey's own"
    stations = (facts_of(layer) for layer in layers if kind_of(layer) == "stations")
    entry = next((facts.entry for facts in stations if facts), None)
    label = f"{name} ({ground.crs.code})" if ground.crs.code else name
    return captions.caption(
        label, ground.frame.turn_deg, entry, _convention(layers), view.value(project, "max_error")
    )


def _convention(layers: Sequence[QgsMapLayer]) -> str | None:
    return next((view.convention(layer) for layer in layers if kind_of(layer) in ARROWS), None)


def refresh_keys(project: QgsProject) -> None:
    """Redraw the layouts' keys, after the symbols' size, convention or data have changed."""
    for each in project.layoutManager().printLayouts():
        for picture in each.items():
            if isinstance(picture, QgsLayoutItemPicture) and picture.customProperty(layout.KEY_OF):
                frame = each.itemById(picture.customProperty(layout.KEY_OF))
                if isinstance(frame, QgsLayoutItemMap) and all(
                    map(QgsMapLayer.isValid, frame.layers())
                ):
                    _redraw(project, picture, frame)


def _redraw(project: QgsProject, picture: QgsLayoutItemPicture, frame: QgsLayoutItemMap) -> None:
    extent, scope = frame.extent(), QgsExpressionContextUtils.layoutItemScope(frame)
    metres = metres_per_map_unit(project, frame.crs(), extent.center(), extent.height() / 100)
    if metres is None:
        return
    slices = {name: float(scope.variable(f"mtgis_{name}") or 0) for name in ("period", "depth")}
    styles = {name: fromstring(text) for name, text in frame.layerStyleOverrides().items()}
    per_mm = extent.width() / frame.rect().width()
    room = json.loads(picture.customProperty(f"{layout.KEY_OF}_room") or "[1, []]")
    drawing = (
        MapKey(project, frame.layers(), slices, styles).at(1 / (per_mm * metres)).drawing(*room)
    )
    caption = frame.layout().itemById(frame.id().replace("map", "caption"))
    if hasattr(caption, "setText"):
        caption.setText(captions.with_convention(caption.text(), _convention(frame.layers())))
    if drawing.height and picture.picturePath() != layout.embedded(drawing):
        picture.setPicturePath(layout.embedded(drawing), QgsLayoutItemPicture.Format.FormatSVG)
        sides = QgsLayoutObject.DataDefinedProperty
        for side, rule in zip(
            (sides.ItemWidth, sides.ItemHeight),
            layout.key_size_rules(drawing, frame.id(), frame.scale()),
        ):
            picture.dataDefinedProperties().setProperty(side, QgsProperty.fromExpression(rule))
        picture.attemptResize(QgsLayoutSize(drawing.width, drawing.height))
