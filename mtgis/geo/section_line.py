"""The line of a section, and where stations lie along it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from mtgis.base.arrays import Floats
from mtgis.base.files import PathLike
from mtgis.errors import DataError, UsageError, notify
from mtgis.geo.crs import WGS84, centre_of, centred_crs
from mtgis.geo.projection import ELLIPSOID, Projection
from mtgis.geo.vectors import layer_names, read_vector


@dataclass(frozen=True)
class SectionLine:
    """A line in a projection centred on it, whose metres are those of the ground there."""

    projection: Projection
    line: shapely.LineString

    @classmethod
    def fitted(cls, longitudes: Floats, latitudes: Floats) -> "SectionLine":
        """Return the straight line nearest to the points. It runs eastward, or else northward."""
        projection = _projection(longitudes, latitudes)
        points = projection.to_map(longitudes, latitudes)
        offsets = points - points.mean(axis=0)
        if np.abs(offsets).max() < 0.01:
            raise DataError("a line needs two stations at different places; or give --line")
        direction = np.linalg.svd(offsets, full_matrices=False)[2][0]
        direction *= np.sign(direction[0] if abs(direction[0]) > 1e-3 else direction[1])
        along = offsets @ direction
        ends = points.mean(axis=0) + np.outer([along.min(), along.max()], direction)
        return cls(projection, shapely.LineString(ends))

    @classmethod
    def read(cls, source: PathLike | shapely.Geometry) -> "SectionLine":
        """Return a file's first line, or one in WGS 84 longitudes and latitudes, also as WKT."""
        shape = source if isinstance(source, shapely.Geometry) else _geometry(str(source))
        shape = shapely.line_merge(shapely.force_2d(shape), directed=True)
        if shape.geom_type != "LineString" or not shape.length > 0:
            raise UsageError("the section needs one line that is all in one piece")
        longitudes, latitudes = shapely.get_coordinates(shape).T
        if np.abs(latitudes).max() > 90 or np.abs(longitudes).max() > 360:
            raise UsageError(
                "the line's points must be longitude and latitude, or in a vector file"
            )
        projection = _projection(longitudes, latitudes)
        return cls(projection, shapely.LineString(projection.to_map(longitudes, latitudes)))

    @property
    def length_m(self) -> float:
        """From its first point to its last."""
        return float(self.line.length)

    @property
    def azimuth_deg(self) -> float:
        """The true azimuth from its start to its end, at its middle."""
        longitudes, latitudes = self.at(np.array([0, self.length_m]))
        there, back, _ = ELLIPSOID.inv(longitudes[0], latitudes[0], longitudes[1], latitudes[1])
        return float(np.angle(np.exp(1j * np.radians([there, back + 180])).sum(), deg=True) % 360)

    def locate(self, longitudes: Floats, latitudes: Floats) -> tuple[Floats, Floats]:
        """Return how far along the line the points lie, and how far from it, in m."""
        points = shapely.points(self.projection.to_map(longitudes, latitudes))
        return shapely.line_locate_point(self.line, points), shapely.distance(self.line, points)

    def at(self, distances_m: Floats) -> tuple[Floats, Floats]:
        """Return the longitudes and latitudes at distances along the line."""
        points = shapely.line_interpolate_point(self.line, distances_m)
        return self.projection.to_geographic(*shapely.get_coordinates(points).T)


def _projection(longitudes: Floats, latitudes: Floats) -> Projection:
    return Projection.at(centred_crs(*centre_of(longitudes, latitudes)), longitudes, latitudes)


def is_wkt(source: PathLike) -> bool:
    """Return whether a line is given as text, and not as a file."""
    text = str(source).lstrip().upper()
    return text.startswith(("LINESTRING", "MULTILINESTRING")) and "(" in text


def _geometry(source: str) -> shapely.Geometry:
    if is_wkt(source):
        shape = shapely.from_wkt(source, on_invalid="ignore")
        if shape is None:
            raise UsageError("the line must read like LINESTRING (11.6 50.0, 12.0 50.3)")
        return shape
    path = Path(source)
    for name in layer_names(path):
        frame = read_vector(path, name)
        if "geometry" not in frame:
            continue
        lines = frame[frame.geom_type.isin(["LineString", "MultiLineString"])]
        if len(lines):
            if frame.crs is None:
                raise DataError(f"layer {name} has no CRS; assign one in QGIS", path)
            if len(lines) > 1:
                notify(f"{path}: the first line of layer {name} is taken")
            return lines.geometry.iloc[:1].to_crs(WGS84).iloc[0]
    raise DataError("it holds no line", path)
