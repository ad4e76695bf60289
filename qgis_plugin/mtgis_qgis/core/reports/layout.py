"""A print layout of the visible layers, with a page for each period or depth.

It is made of QGIS's own items, so it can be edited, and opens without the plugin.
"""

from __future__ import annotations

import base64
import math
from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsExpressionContextUtils,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutItemPage,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutMeasurement,
    QgsLayoutObject,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendStyle,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMapLayerStyle,
    QgsPrintLayout,
    QgsProject,
    QgsProperty,
    QgsRasterLayer,
    QgsRectangle,
    QgsTextFormat,
    QgsUnitTypes,
)
from qgis.PyQt.QtCore import QBuffer, QRectF, QSizeF
from qgis.PyQt.QtGui import QFont, QPainter
from qgis.PyQt.QtSvg import QSvgGenerator

from ..contract import slice_label
from ..errors import PluginError
from ..project import view
from ..project.sources import band_depths, visible_layers
from .keys import WIDTH, Key, metres_per_map_unit, round_below

#: Left, top, width and height on an A4 page, in mm.
_MAP = (16.0, 20.0, 208.0, 166.0)
_SIDE = 229.0
_NORTH_ARROW = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="60" viewBox="0 0 20 60">'
    '<path d="M10 20 18 58 10 49 2 58z"/><path d="M5 16V3l10 13V3" fill="none" stroke="#000" '
    'stroke-width="2" stroke-linejoin="bevel"/></svg>'
)
_KEY_OF = "mtgis/key_of"


def make_layout(
    project: QgsProject, extent: QgsRectangle, axis: str | None, title: str
) -> QgsPrintLayout:
    """Add a layout of an extent in the project's CRS. Without an axis it has the present view."""
    layers = [layer for layer in visible_layers(project) if layer.isSpatial()]
    if not layers:
        raise PluginError("no layer is visible")
    values: Sequence[float | None] = [None]
    if axis:
        values = view.slices(layers, axis) or (view.layer_depths(layers) if axis == "depth" else [])
        if not values:
            raise PluginError(f"none of the visible layers changes with the {axis}")
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    names = [f"{title or 'mtgis'} {number}".removesuffix(" 1") for number in range(1, 1000)]
    layout.setName(next(n for n in names if not project.layoutManager().layoutByName(n)))
    layout.undoStack().blockCommands(True)
    for number, value in enumerate(values):
        if number:
            page = QgsLayoutItemPage(layout)
            page.setPageSize("A4", QgsLayoutItemPage.Orientation.Landscape)
            layout.pageCollection().addPage(page)
        fixed = {name: view.value(project, name) for name in ("period", "depth")}
        fixed.update({axis: value} if axis else {})
        caption = f"{axis} {slice_label(axis, value)}" if axis and value is not None else ""
        heading = ", ".join(filter(None, (title, caption if title else caption.capitalize())))
        _Page(layout, number).fill(layers, extent, fixed, heading)
    layout.undoStack().blockCommands(False)
    project.layoutManager().addLayout(layout)
    return layout


def refresh_keys(project: QgsProject) -> None:
    """Redraw the layouts' keys, after the glyphs' size, convention or data have changed."""
    for layout in project.layoutManager().printLayouts():
        for picture in layout.items():
            if isinstance(picture, QgsLayoutItemPicture) and picture.customProperty(_KEY_OF):
                frame = layout.itemById(picture.customProperty(_KEY_OF))
                if isinstance(frame, QgsLayoutItemMap):
                    _draw_key(picture, frame)


def _draw_key(picture: QgsLayoutItemPicture, frame: QgsLayoutItemMap) -> Key:
    extent = frame.extent()
    metres = metres_per_map_unit(frame.mapSettings(extent, QSizeF(1000, 800), 96, False))
    if metres is None:
        raise PluginError("the map's centre is not on the earth; zoom to the layers first")
    depth = QgsExpressionContextUtils.layoutItemScope(frame).variable("mtgis_depth")
    key = Key(
        frame.layout().project(),
        frame.layers(),
        frame.rect().width() / extent.width() / metres,
        float(depth) if depth else None,
    )
    buffer, generator = QBuffer(), QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setViewBox(QRectF(0, 0, 10 * WIDTH, 10 * key.height))
    painter = QPainter(generator)
    painter.scale(10, 10)
    key.paint(painter)
    painter.end()
    if picture.picturePath() != _embedded(bytes(buffer.data())):
        picture.setPicturePath(
            _embedded(bytes(buffer.data())), QgsLayoutItemPicture.Format.FormatSVG
        )
        picture.attemptResize(QgsLayoutSize(WIDTH, key.height))
        # The samples stay true if the map's scale is changed afterwards.
        growth = f"{frame.scale()!r} / map_get(item_variables('{frame.id()}'), 'map_scale')"
        sides = QgsLayoutObject.DataDefinedProperty
        for side, size in ((sides.ItemWidth, WIDTH), (sides.ItemHeight, key.height)):
            rule = QgsProperty.fromExpression(f"{size} * {growth}")
            picture.dataDefinedProperties().setProperty(side, rule)
    return key


def _embedded(svg: bytes) -> str:
    return f"base64:{base64.b64encode(svg).decode()}"


def _text_format(points: float, bold: bool = False) -> QgsTextFormat:
    font, result = QFont(), QgsTextFormat()
    font.setBold(bold)
    result.setFont(font)
    result.setSize(points)
    return result


def _set_font(item: Any, points: float, bold: bool = False) -> None:
    if hasattr(item, "setTextFormat"):
        item.setTextFormat(_text_format(points, bold))
    else:  # labels and legends before QGIS 3.24 and 3.30
        font = _text_format(points, bold).font()
        font.setPointSizeF(points)
        item.setFont(font)


class _Page:
    def __init__(self, layout: QgsPrintLayout, number: int) -> None:
        self.layout, self.number, self.project = layout, number, layout.project()

    def fill(
        self,
        layers: list[QgsMapLayer],
        extent: QgsRectangle,
        fixed: dict[str, float | None],
        heading: str,
    ) -> None:
        """Add the map at a `fixed` period and depth, and all around it."""
        frame = self._map(layers, extent, fixed)
        self._grid(frame)
        picture = self._add(QgsLayoutItemPicture, "key", _SIDE, _MAP[1] - 2, WIDTH, 10)
        picture.setCustomProperty(_KEY_OF, frame.id())
        key = _draw_key(picture, frame)
        rest = [layer for layer in layers if layer not in key.explained]
        self._legend(frame, rest, _MAP[1] - 2 + key.height * bool(key.rows))
        self._scale_bar(frame)
        north = self._add(QgsLayoutItemPicture, "north", _MAP[0] + _MAP[2] - 11, 194, 11, 11)
        north.setPicturePath(
            _embedded(_NORTH_ARROW.encode()), QgsLayoutItemPicture.Format.FormatSVG
        )
        north.setLinkedMap(frame)
        north.setNorthMode(QgsLayoutItemPicture.NorthMode.TrueNorth)
        self._label("title", heading, (_MAP[0], 9, 270, 9), 14, True)
        crs = self.project.crs()
        name = f"{crs.description()} ({crs.authid()})".replace(" ()", "")
        self._label("CRS", f"{name}\nN is true north.", (_MAP[0] + 95, 196, 100, 9), 7)

    def _add(self, kind: Any, name: str, left: float, top: float, *size: float) -> Any:
        item = kind(self.layout)
        item.setId(f"{name} {self.number + 1}")
        self.layout.addLayoutItem(item)
        if size:
            item.attemptResize(QgsLayoutSize(*size))
        item.attemptMove(QgsLayoutPoint(left, top), page=self.number)
        return item

    def _label(
        self, name: str, text: str, place: Sequence[float], points: float, bold: bool = False
    ) -> None:
        label = self._add(QgsLayoutItemLabel, name, *place)
        label.setText(text.replace("[%", "[\u200b%"))  # QGIS would evaluate [% ... %]
        _set_font(label, points, bold)

    def _map(
        self, layers: list[QgsMapLayer], extent: QgsRectangle, fixed: dict[str, float | None]
    ) -> QgsLayoutItemMap:
        frame = self._add(QgsLayoutItemMap, "map", *_MAP)
        frame.setCrs(self.project.crs())
        frame.setLayers(layers)
        frame.setKeepLayerSet(True)
        frame.setFrameEnabled(True)
        frame.setFrameStrokeWidth(QgsLayoutMeasurement(0.25))
        frame.zoomToExtent(extent)
        if not 0 < frame.scale() < math.inf:
            raise PluginError("the map has no scale; zoom to the layers first")
        step = 10 ** math.floor(math.log10(frame.scale())) / 10
        frame.setScale(math.ceil(frame.scale() / step) * step)
        for name, value in fixed.items():
            if value is not None:
                QgsExpressionContextUtils.setLayoutItemVariable(frame, f"mtgis_{name}", repr(value))
        styles, depth = {}, fixed["depth"]
        for layer in layers:
            if isinstance(layer, QgsRasterLayer) and band_depths(layer) and depth is not None:
                shown, style = view.shown_band(layer), QgsMapLayerStyle()
                view.set_band(layer, view.band_at(layer, depth))
                style.readFromLayer(layer)
                view.set_band(layer, shown)
                styles[layer.id()] = style.xmlData()
        frame.setKeepLayerStyles(bool(styles))
        frame.setLayerStyleOverrides(styles)
        return frame

    def _grid(self, frame: QgsLayoutItemMap) -> None:
        grid, interval = frame.grid(), round_below(frame.extent().width() / 3.5)
        grid.setEnabled(True)
        grid.setIntervalX(interval)
        grid.setIntervalY(interval)
        grid.setLineSymbol(QgsLineSymbol.createSimple({"color": "0,0,0,60", "width": "0.12"}))
        grid.setAnnotationEnabled(True)
        grid.setAnnotationPrecision(max(0, -math.floor(math.log10(interval))))
        grid.setAnnotationTextFormat(_text_format(7))
        sides = QgsLayoutItemMapGrid.BorderSide
        for side in (sides.Top, sides.Right):
            grid.setAnnotationDisplay(QgsLayoutItemMapGrid.DisplayMode.HideAll, side)
        grid.setAnnotationDirection(QgsLayoutItemMapGrid.AnnotationDirection.Vertical, sides.Left)
        frame.updateBoundingRect()

    def _legend(self, frame: QgsLayoutItemMap, layers: list[QgsMapLayer], top: float) -> None:
        legend = self._add(QgsLayoutItemLegend, "legend", _SIDE, top)
        legend.setLinkedMap(frame)
        legend.setAutoUpdateModel(False)
        legend.setBackgroundEnabled(False)
        legend.setLegendFilterByMapEnabled(True)
        legend.setSymbolHeight(3)
        legend.setSymbolWidth(6)
        root, parts = legend.model().rootGroup(), QgsLegendStyle.Style
        root.removeAllChildren()
        for layer in layers:
            # A base map's bands or grey ramp explain nothing.
            if not isinstance(layer, QgsRasterLayer) or layer.renderer().type() == "paletted":
                root.addLayer(layer)
        for part, bold in ((parts.Subgroup, True), (parts.SymbolLabel, False)):
            _set_font(legend.rstyle(part), 7.5, bold)
        legend.rstyle(parts.Symbol).setMargin(QgsLegendStyle.Side.Top, 1.0)
        legend.updateLegend()

    def _scale_bar(self, frame: QgsLayoutItemMap) -> None:
        bar = self._add(QgsLayoutItemScaleBar, "scale bar", _MAP[0], 194)
        bar.setStyle("Single Box")
        bar.setLinkedMap(frame)
        units = QgsUnitTypes.DistanceUnit
        is_wide = frame.scale() > 40_000
        bar.setUnits(units.DistanceKilometers if is_wide else units.DistanceMeters)
        bar.setUnitLabel("km" if is_wide else "m")
        bar.setNumberOfSegmentsLeft(0)
        bar.setNumberOfSegments(2)
        bar.setUnitsPerSegment(round_below(frame.scale() * 0.035 / (1000 if is_wide else 1)))
        bar.setHeight(1.5)
        bar.setLabelBarSpace(1)
        bar.setTextFormat(_text_format(8))
        bar.resizeToMinimumWidth()
