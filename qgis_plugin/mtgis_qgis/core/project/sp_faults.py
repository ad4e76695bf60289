"""Make a fault of the 3D model from a self-potential source."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
)

from ..errors import PluginError
from .bodies import add_body


def add_fault(
    faults: QgsVectorLayer, source: QgsFeature, readings: QgsVectorLayer, has_relief: bool
) -> dict[str, Any]:
    """Add a line along a sheet's top edge, as long as the `readings` reach; return its values."""
    if not source["bottom_m"] > source["top_m"]:
        raise PluginError(f"a {source['model']} is no fault; fit a sheet, under 'More options'")
    top, bottom = (complex(point.x(), point.y()) for point in source.geometry().vertices())
    strike = 1j * (bottom - top) / abs(bottom - top)
    points = (feature.geometry().asPoint() for feature in readings.getFeatures())
    along = [((complex(point.x(), point.y()) - top) / strike).real for point in points]
    half = max((max(along) - min(along)) / 2, source["bottom_m"])
    ends = (top + strike * ((min(along) + max(along)) / 2 + side * half) for side in (-1, 1))
    line = QgsGeometry.fromPolylineXY([QgsPointXY(end.real, end.imag) for end in ends])
    values = {
        "name": f"Self-potential, {source['profile']}",
        "top_m": round(source["top_m"], 1),
        "bottom_m": round(source["bottom_m"], 1),
        "dip_deg": max(round(source["dip_deg"]), 1),
        "dip_azimuth_deg": round(source["dip_azimuth_deg"]) % 360,
        **({"depth_from": "ground"} if has_relief else {}),
    }
    line.transform(QgsCoordinateTransform(readings.crs(), faults.crs(), QgsProject.instance()))
    add_body(faults, line, values)
    return values
