"""The line of a section on the map, and the stations near it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
)

from ..errors import PluginError

DEGREES = QgsCoordinateReferenceSystem("EPSG:4326")


class Course:
    """A line in a `crs` of ground metres, whose first point has the distance `start`."""

    def __init__(
        self, line: QgsGeometry, crs: QgsCoordinateReferenceSystem, start: float = 0.0
    ) -> None:
        self.line, self.crs, self.start, self.end = line, crs, start, start + line.length()

    @classmethod
    def drawn(cls, wkt: str) -> Course:
        """Return a line that is given in longitude and latitude."""
        line = QgsGeometry.fromWkt(wkt)
        if line.isNull() or line.isMultipart() or not line.length() > 0:
            raise PluginError("the section needs one line that is all in one piece")
        middle = line.interpolate(line.length() / 2).asPoint()
        crs = QgsCoordinateReferenceSystem.fromProj(
            f"+proj=stere +lat_0={middle.y():.6f} +lon_0={middle.x():.6f} +datum=WGS84"
        )
        return cls(moved(line, DEGREES, crs), crs)

    @classmethod
    def inverted(cls, section: Mapping[str, Any]) -> Course:
        """Return the axis of an inverted section, which is at right angles to its strike."""
        place, ends = section["placement"], section["extent_m"][:2]
        (east, north), (across, up) = place["origin"], place["steps"][1]
        points = [QgsPointXY(east + end * across, north + end * up) for end in ends]
        crs = QgsCoordinateReferenceSystem(place["crs"])
        return cls(QgsGeometry.fromPolylineXY(points), crs, ends[0])

    @property
    def azimuth_deg(self) -> float:
        """From its start to its end, clockwise from north."""
        return float(self.point(self.start).azimuth(self.point(self.end)) % 360)

    def point(self, distance: float) -> QgsPointXY:
        """Return the place at a distance, in its own CRS."""
        along = min(max(distance - self.start, 0), self.line.length() * (1 - 1e-12))
        return self.line.interpolate(along).asPoint()

    def points(self, count: int, crs: QgsCoordinateReferenceSystem) -> list[QgsPointXY]:
        """Return the middles of so many equal parts."""
        step = (self.end - self.start) / count
        own = [self.point(self.start + (n + 0.5) * step) for n in range(count)]
        return list(moved(QgsGeometry.fromPolylineXY(own), self.crs, crs).asPolyline())

    def distance_of(self, place: QgsGeometry) -> float:
        """Return the distance of a point of its own CRS."""
        return float(self.start + self.line.lineLocatePoint(place))

    def stations(self, layer: QgsVectorLayer, width_m: float) -> list[tuple[str, float]]:
        """Return the stations within a width of it with their distances, in order."""
        transform = QgsCoordinateTransform(layer.crs(), self.crs, QgsProject.instance())
        near = []
        for feature in layer.getFeatures():
            place = feature.geometry()
            place.transform(transform)
            if self.line.distance(place) <= (width_m or (self.end - self.start) / 20):
                near.append((feature["station"], self.distance_of(place)))
        return sorted(near, key=lambda station: station[1])

    def strip(self, first: float, last: float, length_m: float) -> QgsGeometry:
        """Return the rectangle between two distances that is so long across the line."""
        a, b = self.point(first), self.point(last)
        heading = math.radians(a.azimuth(b))
        east, north = length_m / 2 * math.cos(heading), -length_m / 2 * math.sin(heading)
        corners = ((a, 1), (b, 1), (b, -1), (a, -1))
        ring = [QgsPointXY(p.x() + side * east, p.y() + side * north) for p, side in corners]
        return QgsGeometry.fromPolygonXY([ring])


def moved(
    geometry: QgsGeometry,
    source: QgsCoordinateReferenceSystem,
    target: QgsCoordinateReferenceSystem,
) -> QgsGeometry:
    """Return a copy in another CRS."""
    copy = QgsGeometry(geometry)
    copy.transform(QgsCoordinateTransform(source, target, QgsProject.instance()))
    return copy


def line_text(geometry: QgsGeometry, crs: QgsCoordinateReferenceSystem) -> str:
    """Return a feature's line as WKT in longitude and latitude."""
    line = QgsGeometry(geometry.constGet().segmentize())
    line = line.mergeLines() if line.isMultipart() else line
    line.get().dropZValue()
    line.get().dropMValue()
    return str(moved(line, crs, DEGREES).asWkt(8))
