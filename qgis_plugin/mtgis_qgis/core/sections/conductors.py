"""Make a body of the 3D model from an outline on a section."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import fmean

from qgis.core import QgsGeometry, QgsPointXY, QgsVectorLayer

from ..errors import PluginError
from ..project.bodies import add_body
from .course import Course, moved
from .pictures import Picture, Point

_ROWS, _COLUMNS = 40, 20
#: A steeper body is upright.
_UPRIGHT_DEG = 85


def add_conductor(
    bodies: QgsVectorLayer,
    course: Course,
    picture: Picture,
    outline: Sequence[Point],
    datum_m: float | None,
) -> dict[str, float]:
    """Add the dipping slab that has an outline's depths, area and conductance; return its values.

    Along the strike it is half as long as the section. `datum_m` is that of a model with
    topography; without one, depths count from the ground.
    """
    shape = QgsGeometry.fromPolygonXY([[QgsPointXY(*point) for point in outline]])
    if len(outline) < 3 or not shape.isGeosValid() or not shape.area() > 0:
        raise PluginError("the outline needs three corners, and must not cross itself")
    box = shape.boundingBox()
    inside = [
        (distance, depth, value)
        for row in range(_ROWS)
        for depth in (box.yMinimum() + (row + 0.5) * box.height() / _ROWS,)
        for distance in _across(shape, depth)
        if not math.isnan(value := picture.value_at(distance, depth))
    ]
    if not inside:
        raise PluginError("the outline holds no cell of the section")
    middle, level = (fmean(each[axis] for each in inside) for axis in (0, 1))
    spread = fmean((depth - level) ** 2 for _, depth, _ in inside)
    slope = fmean((y - middle) * (z - level) for y, z, _ in inside) / (spread or 1)
    dip = math.degrees(math.atan2(1, abs(slope)))
    dip, slope = (90, 0) if dip > _UPRIGHT_DEG else (max(round(dip), 1), slope)
    top = max(box.yMinimum(), picture.ground_at(middle))
    zero = picture.ground_at(middle)
    if datum_m is not None and picture.datum_m is not None:
        zero = picture.datum_m - datum_m
    values = {
        "top_m": round(top - zero),
        "bottom_m": round(box.yMaximum() - zero),
        "resistivity": float(f"{1 / fmean(1 / value for *_, value in inside):.3g}"),
        "dip_deg": dip,
        "dip_azimuth_deg": round(course.azimuth_deg + 180 * (slope < 0)) % 360,
    }
    centre, half = middle + slope * (top - level), shape.area() / box.height() / 2
    plan = course.strip(centre - half, centre + half, (course.end - course.start) / 2)
    add_body(bodies, moved(plan, course.crs, bodies.crs()), values)
    return values


def _across(shape: QgsGeometry, depth: float) -> list[float]:
    """Return evenly spaced distances within an outline at a depth."""
    box = shape.boundingBox()
    step = min(box.width(), shape.area() / box.height()) / _COLUMNS
    level = QgsGeometry.fromPolylineXY(
        [QgsPointXY(x, depth) for x in (box.xMinimum(), box.xMaximum())]
    )
    spans = (part.boundingBox() for part in shape.intersection(level).asGeometryCollection())
    return [
        span.xMinimum() + (index + 0.5) * span.width() / count
        for span in spans
        for count in (round(span.width() / step),)
        for index in range(count)
    ]
