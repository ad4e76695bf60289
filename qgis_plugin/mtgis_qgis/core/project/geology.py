"""Geological maps beneath the results: from a raster, a vector file, or a WMS or XYZ address."""

from __future__ import annotations

from pathlib import Path
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

from qgis.core import (
    Qgis,
    QgsCategorizedSymbolRenderer,
    QgsCoordinateTransform,
    QgsCsException,
    QgsDataSourceUri,
    QgsMapLayer,
    QgsProject,
    QgsProviderRegistry,
    QgsProviderSublayerDetails,
    QgsRasterLayer,
    QgsRectangle,
    QgsRendererCategory,
    QgsSymbol,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ..errors import PluginError
from ..shared import document_of, palette, rasters
from .tree import adopt_crs, below_mtgis

_MOST_UNITS, _SAMPLE_PIXELS = 500, 400
_OUTLINE = "#6b6b6b"
#: What belongs to one request of a WMS, and not to its address.
_REQUEST_KEYS = {
    "service", "request", "version", "layers", "styles", "format", "crs", "srs", "bbox", "width",
    "height", "transparent",
}  # fmt: skip


def add_map(project: QgsProject, place: str, wms_layers: str = "") -> list[QgsMapLayer]:
    """Add a file's layers or a web map, below the results. Lines go above areas and images."""
    place = place.strip()
    if not place:
        raise PluginError("choose a file, or enter an address")
    is_web = place.lower().startswith(("http://", "https://"))
    layers = [_web_layer(project, place, wms_layers)] if is_web else _file_layers(project, place)
    for layer in sorted(layers, key=lambda layer: not _covers(layer)):
        if isinstance(layer, QgsRasterLayer):
            _fade(layer)
        elif not layer.loadDefaultStyle()[1]:
            layer.renderer().setSymbol(_symbol(layer, 0 if _covers(layer) else None))
        adopt_crs(project, layer)
        project.addMapLayer(layer, False)
        root, position = project.layerTreeRoot(), below_mtgis(project)
        for node in root.children()[position:] if _covers(layer) else ():
            if not hasattr(node, "layer") or node.layer() is None or _covers(node.layer()):
                break
            position += 1
        root.insertLayer(position, layer).setExpanded(isinstance(layer, QgsVectorLayer))
    return layers


def misses(project: QgsProject, layer: QgsMapLayer, area: QgsRectangle) -> bool:
    """Return whether a map has nothing in an area of the project's CRS."""
    try:
        own = QgsCoordinateTransform(project.crs(), layer.crs(), project).transformBoundingBox(area)
    except QgsCsException:
        return True
    if not isinstance(layer, QgsVectorLayer):
        return not own.intersects(layer.extent())
    return not any(feature.geometry().intersects(own) for feature in layer.getFeatures(own))


def _fade(raster: QgsRasterLayer) -> None:
    """Let the symbols' colours stand out. Measured values, such as heights, become a relief."""
    provider, (opacity, saturation) = raster.dataProvider(), palette.faded(palette.BASEMAP_OPACITY)
    if raster.renderer().type() == "singlebandgray" and provider.dataType(1) != Qgis.DataType.Byte:
        size = min(raster.width(), _SAMPLE_PIXELS)
        block = provider.block(1, raster.extent(), size, size)
        rises = sorted(
            abs(block.value(row, n + 1) - block.value(row, n))
            for row in range(0, size, 5)
            for n in range(size - 1)
            if not (block.isNoData(row, n) or block.isNoData(row, n + 1))
        )
        steep = rises[len(rises) * 97 // 100] * size / raster.extent().width() if rises else 0
        raster.importNamedStyle(document_of(rasters.relief_style(1 / (steep or 1))))
    raster.setOpacity(opacity)
    raster.hueSaturationFilter().setSaturation(round(100 * (saturation - 1)))


def colour_by(layer: QgsVectorLayer, field: str) -> None:
    """Give each value of a field a pale colour of its own."""
    values = list(layer.uniqueValues(layer.fields().lookupField(field), _MOST_UNITS + 1))
    if len(values) > _MOST_UNITS:
        raise PluginError(f"'{field}' has over {_MOST_UNITS} values; choose the field of the units")
    known = sorted(value for value in values if isinstance(value, (str, int, float)))
    categories = [
        QgsRendererCategory(value, _symbol(layer, index), str(value))
        for index, value in enumerate(known)
        if value != ""
    ]
    if len(categories) < len(values):  # an empty value stands for all others
        categories.append(QgsRendererCategory("", _symbol(layer, None), "no value"))
    layer.setRenderer(QgsCategorizedSymbolRenderer(field, categories))
    layer.triggerRepaint()


def _covers(layer: QgsMapLayer) -> bool:
    polygons = QgsWkbTypes.GeometryType.PolygonGeometry
    return not isinstance(layer, QgsVectorLayer) or layer.geometryType() == polygons


def _symbol(layer: QgsVectorLayer, index: int | None) -> QgsSymbol:
    """Hues step by the golden angle, so that any first few are far apart."""
    symbol, hue = QgsSymbol.defaultSymbol(layer.geometryType()), (0.97 + 0.382 * (index or 0)) % 1
    if _covers(layer):
        lightness = 0.86 - 0.05 * ((index or 0) % 3)
        symbol.setColor(QColor.fromHslF(hue, 0 if index is None else 0.3, lightness))
        symbol.symbolLayer(0).setStrokeColor(QColor(_OUTLINE))
        symbol.symbolLayer(0).setStrokeWidth(0.15)
    else:
        symbol.setColor(QColor(_OUTLINE) if index is None else QColor.fromHslF(hue, 0.5, 0.35))
    return symbol


def _file_layers(project: QgsProject, place: str) -> list[QgsMapLayer]:
    if not Path(place).exists():
        raise PluginError(f"{Path(place).name}: no such file")
    options = QgsProviderSublayerDetails.LayerOptions(project.transformContext())
    layers = []
    for part in QgsProviderRegistry.instance().querySublayers(place):
        layer = part.toLayer(options) if part.providerKey() in ("ogr", "gdal") else None
        if layer is not None and layer.isValid() and layer.isSpatial():
            layers.append(layer)
    if not layers:
        raise PluginError(f"{Path(place).name}: QGIS finds no map in it")
    if not all(layer.crs().isValid() for layer in layers):
        raise PluginError(
            f"{Path(place).name} has no CRS; assign one, such as with a .prj file, and add it again"
        )
    if len(layers) == 1:
        layers[0].setName(Path(place).stem)
    return layers


def _web_layer(project: QgsProject, address: str, wms_layers: str) -> QgsRasterLayer:
    uri, parts = QgsDataSourceUri(), urlsplit(address)
    if "{z}" in unquote(address):
        name = parts.hostname or "Tiles"
        uri.setParam("type", "xyz")
        uri.setParam("url", address.replace("%7B", "{").replace("%7D", "}"))
    else:
        query = parse_qsl(parts.query)
        request = {key.lower(): value for key, value in query}
        name = wms_layers.strip() or request.get("layers", "")
        if not name:
            raise PluginError(
                "a WMS needs the name of its layer, and an XYZ address needs {z}, {x} and {y}. "
                "Layer > Add Layer > Add WMS/WMTS Layer lists a server's layers"
            )
        own = urlencode([pair for pair in query if pair[0].lower() not in _REQUEST_KEYS])
        uri.setParam("url", parts._replace(query=own).geturl())
        for each in name.split(","):
            uri.setParam("layers", each.strip())
            uri.setParam("styles", "")
        uri.setParam("format", request.get("format", "image/png"))
        uri.setParam("crs", request.get("crs") or request.get("srs") or "EPSG:4326")
    layer = QgsRasterLayer(bytes(uri.encodedUri()).decode(), name, "wms")
    if not layer.isValid():
        raise PluginError(f"{address}: there is no map '{name}', or the server does not answer")
    return layer
