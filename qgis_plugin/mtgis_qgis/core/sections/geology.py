"""The geological maps along a section's line."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from qgis.core import (
    QgsFeatureRequest,
    QgsGeometry,
    QgsMapLayer,
    QgsMapRendererCustomPainterJob,
    QgsMapSettings,
    QgsProject,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QImage, QPainter

from ..project.section_lines import holds_section_lines
from ..project.sources import file_of, kind_of, visible_layers
from .course import Course, moved

_PIXELS = 600
#: More than a point moves on its way to a map's CRS and back.
_SLACK_M = 0.1


class Strip(NamedTuple):
    """The maps' colours as an `image` of one row; and the `units`, each with its distances."""

    image: QImage
    units: list[tuple[str, float, float]]

    def unit_at(self, distance: float) -> str:
        """Return the name of the unit at a distance, also at the line's very ends."""
        near = (name for name, a, b in self.units if a - _SLACK_M <= distance <= b + _SLACK_M)
        return next(near, "")


def base_maps(project: QgsProject) -> list[QgsMapLayer]:
    """Return the user's own maps that are shown, the topmost first. A web map would be too slow."""
    return [
        layer
        for layer in visible_layers(project)
        if (file_of(layer) or layer.providerType() == "memory")
        and layer.isSpatial()
        and not (kind_of(layer) or holds_section_lines(layer))
    ]


def strip_of(project: QgsProject, maps: list[QgsMapLayer], course: Course) -> Strip | None:
    """Return what the line crosses, as the maps draw it."""
    if not maps:
        return None
    settings, area = QgsMapSettings(), course.line.boundingBox()
    area.grow(course.line.length() / 50)
    size = (
        max(round(_PIXELS * side / course.line.length()), 1)
        for side in (area.width(), area.height())
    )
    settings.setOutputSize(QSize(*size))
    settings.setLayers(maps)
    settings.setDestinationCrs(course.crs)
    settings.setTransformContext(project.transformContext())
    settings.setExtent(area)
    settings.setFlag(QgsMapSettings.Flag.DrawLabeling, False)
    settings.setFlag(QgsMapSettings.Flag.DrawSelection, False)
    whole = QImage(settings.outputSize(), QImage.Format.Format_ARGB32_Premultiplied)
    whole.fill(0xFFFFFFFF)
    painter = QPainter(whole)
    QgsMapRendererCustomPainterJob(settings, painter).renderSynchronously()
    painter.end()
    image, to_pixels = QImage(_PIXELS, 1, QImage.Format.Format_RGB32), settings.mapToPixel()
    for index, point in enumerate(course.points(_PIXELS, course.crs)):
        pixel = to_pixels.transform(point)
        image.setPixel(index, 0, whole.pixel(int(pixel.x()), int(pixel.y())))
    return Strip(image, [unit for layer in maps for unit in _units(layer, course)])


def _units(layer: QgsMapLayer, course: Course) -> Iterator[tuple[str, float, float]]:
    """Yield the polygons on the line, named by the field that colours them."""
    polygons = QgsWkbTypes.GeometryType.PolygonGeometry
    if not isinstance(layer, QgsVectorLayer) or layer.geometryType() != polygons:
        return
    field = layer.fields().lookupField(getattr(layer.renderer(), "classAttribute", str)())
    line = moved(course.line.densifyByCount(20), course.crs, layer.crs())
    near = layer.getFeatures(QgsFeatureRequest(line.boundingBox())) if field >= 0 else ()
    for feature in near:
        crossed = moved(line.intersection(feature.geometry()), layer.crs(), course.crs)
        for part in crossed.asGeometryCollection() if feature[field] else ():
            places = [course.distance_of(QgsGeometry(each.clone())) for each in part.vertices()]
            if len(places) > 1:
                yield str(feature[field]), min(places), max(places)
