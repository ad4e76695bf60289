"""Glyph geometry whose directions are true on the ground, in any projection."""

import math
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from mtgis.base.arrays import Complexes, Floats, Integers
from mtgis.geo.projection import ELLIPSOID, Projection

Geometries = NDArray[Any]

#: A multiple of 4, so that both axes of an ellipse end in vertices. The outline is then within
#: 0.7 % of the major semi-axis, which is 0.05 mm for the largest on a page.
ELLIPSE_VERTICES = 28
#: So many of them are placed by geodesics. The outline through these is a Fourier series, which
#: follows the projection's bending to the third order at a fraction of the cost.
_PLACED_VERTICES = 8


class Anchors:
    """Stations on a map, and glyphs drawn from them.

    Each tip is the end of a geodesic from its station, so its azimuth is exact even where
    the glyph is large and the projection bends. Rows with a missing value get no geometry.
    """

    def __init__(self, projection: Projection, longitudes: Floats, latitudes: Floats) -> None:
        self.projection = projection
        self.longitudes, self.latitudes = longitudes, latitudes
        self.points = projection.to_map(longitudes, latitudes)
        with np.errstate(invalid="ignore"):
            self._derivatives = projection.derivatives(longitudes, latitudes)

    def spacing_m(self) -> float | None:
        """Return the median ground distance to the nearest other position, if there is one."""
        index = np.unique(np.round(self.points, 1), axis=0, return_index=True)[1]
        if len(index) < 2:
            return None
        points = shapely.points(self.points[index])
        own, other = index[
            shapely.STRtree(points).query_nearest(points, exclusive=True, all_matches=False)
        ]
        ends = (self.longitudes[own], self.latitudes[own])
        distances = ELLIPSOID.inv(*ends, self.longitudes[other], self.latitudes[other])[2]
        return float(np.median(distances))

    def _vertices(self, station: Integers, azimuth_deg: Floats, distance_m: Floats) -> Floats:
        """Return map coordinates (n, k, 2) for azimuths and distances that broadcast to (n, k)."""
        exact = self.projection.along_geodesics(
            self.longitudes[station, None], self.latitudes[station, None], azimuth_deg, distance_m
        )
        # A vertex across the cut of a world map, or beyond the projection's reach, follows the
        # projection's local derivatives instead.
        centre, steps = self.points[station, None], self._derivatives[station]
        reach = 2 * distance_m * np.abs(steps).sum(axis=(1, 2))[:, None] + 1e-3
        row, column = np.nonzero(~(np.abs(exact - centre).max(axis=2) <= reach))
        angle = np.radians(np.broadcast_to(azimuth_deg, exact.shape[:2])[row, column])[:, None]
        length = np.broadcast_to(distance_m, exact.shape[:2])[row, column, None]
        step = np.cos(angle) * steps[row, 0] + np.sin(angle) * steps[row, 1]
        exact[row, column] = centre[row, 0] + length * step
        return exact

    def rays(self, station: Integers, azimuth_deg: Floats, length_m: Floats) -> Geometries:
        """Return lines from the stations."""
        geometry, rows = _blank(azimuth_deg + length_m)
        tips = self._vertices(station[rows], azimuth_deg[rows, None], length_m[rows, None])
        starts = self.points[station[rows], None]
        geometry[rows] = shapely.linestrings(np.concatenate([starts, tips], axis=1))
        return geometry

    def crosses(self, station: Integers, azimuth_deg: Floats, arm_m: Floats) -> Geometries:
        """Return pairs of lines through the stations: along the azimuth, and across it."""
        geometry, rows = _blank(azimuth_deg + arm_m)
        arms = azimuth_deg[rows, None] + np.array([180.0, 0.0, 270.0, 90.0])
        tips = self._vertices(station[rows], arms, arm_m[rows, None]).reshape(-1, 2, 2, 2)
        lines = np.insert(tips, 1, self.points[station[rows], None], axis=2)
        if len(rows):
            geometry[rows] = shapely.multilinestrings(shapely.linestrings(lines))
        return geometry

    def _offset_vertices(self, station: Integers, offsets: Complexes) -> Floats:
        """Return map coordinates (n, ..., 2) for offsets (n, ...) of north + i east in m."""
        flat = offsets.reshape(len(offsets), math.prod(offsets.shape[1:]))
        return self._vertices(station, np.angle(flat, deg=True), np.abs(flat)).reshape(
            *offsets.shape, 2
        )

    def strokes(self, station: Integers, offsets: Complexes) -> Geometries:
        """Return multi-lines through offsets (n, parts, vertices) of north + i east in m.

        A missing first part gives no geometry. Another shrinks to the station, and keeps its place.
        """
        geometry, rows = _blank(offsets[:, 0, 0].real)
        if len(rows):
            vertices = self._offset_vertices(station[rows], np.nan_to_num(offsets[rows]))
            geometry[rows] = shapely.multilinestrings(shapely.linestrings(vertices))
        return geometry

    def fans(
        self, station: Integers, azimuth_deg: Floats, opening_deg: Floats, radius_m: float
    ) -> Geometries:
        """Return four wedges at right angles, the first centred on the azimuth."""
        geometry, rows = _blank(azimuth_deg + opening_deg)
        if len(rows):
            arc = azimuth_deg[rows, None] + opening_deg[rows, None] * np.linspace(0.5, -0.5, 9)
            rims: Any = radius_m * np.exp(
                1j * np.radians(arc[:, None] + 90 * np.arange(4)[:, None])
            )
            vertices = np.insert(
                self._offset_vertices(station[rows], rims),
                0,
                self.points[station[rows], None],
                axis=2,
            )
            geometry[rows] = shapely.multipolygons(shapely.polygons(vertices))
        return geometry

    def ellipses(
        self, station: Integers, azimuth_deg: Floats, major_m: Floats, minor_m: Floats
    ) -> Geometries:
        """Return polygons with these semi-axes. The first vertex ends the major axis."""
        geometry, rows = _blank(azimuth_deg + major_m + minor_m)
        turn = -np.linspace(0, 2 * np.pi, _PLACED_VERTICES, endpoint=False)
        along, across = major_m[rows, None] * np.cos(turn), minor_m[rows, None] * np.sin(turn)
        azimuths = azimuth_deg[rows, None] + np.degrees(np.arctan2(across, along))
        placed = self._vertices(station[rows], azimuths, np.hypot(along, across))
        series = np.fft.rfft(np.eye(_PLACED_VERTICES), axis=0, norm="forward")
        series[-1] /= 2  # the highest term stands for both of its signs
        outline = np.fft.irfft(series, ELLIPSE_VERTICES, axis=0, norm="forward")
        geometry[rows] = shapely.polygons(outline @ placed)
        return geometry


def bars(azimuth_deg: Floats, arm_m: Floats | float) -> Complexes:
    """Return the offsets of straight lines through the station, for `Anchors.strokes`."""
    return (arm_m * np.exp(1j * np.radians(azimuth_deg)))[..., None] * np.array([-1, 0, 1])


def _blank(values: Floats) -> tuple[Geometries, Integers]:
    """Return an array of no geometries, and the rows whose values are known."""
    return np.full(len(values), None, dtype=object), np.flatnonzero(np.isfinite(values))
