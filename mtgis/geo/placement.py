"""Where a flat frame, such as a model grid's, lies on the earth."""

from dataclasses import dataclass

import numpy as np
import shapely
from pyproj import CRS, Transformer

from mtgis.base.arrays import Floats
from mtgis.geo.glyphs import Geometries
from mtgis.geo.projection import ELLIPSOID, Projection
from mtgis.tensor.algebra import rotation_matrix


@dataclass(frozen=True, eq=False)
class Placement:
    """The map from a grid's X and Y, in m from its origin, to a CRS: origin + (X, Y) @ steps.

    `residual_m` is the largest misfit of a station, where the map was fitted to a data file.
    """

    projection: Projection
    origin: Floats
    steps: Floats
    residual_m: float | None = None

    @classmethod
    def turned(cls, crs: CRS, origin: Floats, rotation_deg: float) -> "Placement":
        """Return a grid whose X axis is turned clockwise from the CRS's grid north."""
        projection = Projection.around(crs, *origin[:, None])
        return cls(projection, origin, cls.steps_of(projection, rotation_deg))

    @classmethod
    def to_true_north(
        cls, projection: Projection, origin: Floats, azimuth_deg: float = 0.0
    ) -> "Placement":
        """Return the frame of ground metres at a point of the map, with X at a true azimuth."""
        steps = projection.derivatives(*projection.to_geographic(*origin[:, None]))[0]
        return cls(projection, origin, rotation_matrix(azimuth_deg) @ steps)

    @staticmethod
    def steps_of(projection: Projection, rotation_deg: float) -> Floats:
        """Return the `steps` of a turned grid, in a CRS of any unit and axis directions."""
        east_and_north = rotation_matrix(rotation_deg)[:, ::-1]
        unit_m = projection.crs.axis_info[0].unit_conversion_factor
        return east_and_north @ projection.axis_directions.T / unit_m

    @property
    def crs(self) -> CRS:
        """The CRS in which the grid is straight."""
        return self.projection.crs

    @property
    def rotation_deg(self) -> float:
        """The X axis, clockwise from the CRS's grid north."""
        east, north = self.steps[0] @ self.projection.axis_directions
        return round(float(np.degrees(np.arctan2(east, north))), 9) + 0.0

    @property
    def true_azimuth_deg(self) -> float:
        """The X axis at the origin, clockwise from true north."""
        return float(self.x_axis(np.zeros((1, 2)))[0][0])

    @property
    def geographic_origin(self) -> tuple[Floats, Floats]:
        """The origin's WGS 84 longitude and latitude, each an array of one."""
        return self.to_geographic(np.zeros((1, 2)))

    def to_map(self, positions: Floats, crs: CRS | None = None) -> Floats:
        """Return the coordinates, in this or another CRS, of X and Y given as (n, 2)."""
        if crs is None or crs.equals(self.crs, ignore_axis_order=True):
            return self.origin + positions @ self.steps
        return self._projection_into(crs).to_map(*self.to_geographic(positions))

    def from_map(self, coordinates: Floats, crs: CRS | None = None) -> Floats:
        """Return X and Y of coordinates (n, 2) in this or another CRS."""
        if crs is None or crs.equals(self.crs, ignore_axis_order=True):
            return (coordinates - self.origin) @ np.linalg.inv(self.steps)
        if crs.geodetic_crs == self.crs.geodetic_crs:
            direct = Transformer.from_crs(crs, self.crs, always_xy=True)
            return self.from_map(np.column_stack(direct.transform(*coordinates.T)))
        return self.from_geographic(*self._projection_into(crs).to_geographic(*coordinates.T))

    def to_geographic(self, positions: Floats) -> tuple[Floats, Floats]:
        """Return the WGS 84 longitudes and latitudes of X and Y."""
        return self.projection.to_geographic(*self.to_map(positions).T)

    def from_geographic(self, longitudes: Floats, latitudes: Floats) -> Floats:
        """Return X and Y of WGS 84 positions."""
        return self.from_map(self.projection.to_map(longitudes, latitudes))

    def geometry_from_map(self, geometry: Geometries, crs: CRS) -> Geometries:
        """Return geometries with X and Y as coordinates. As in QGIS, only the vertices move."""
        with np.errstate(invalid="ignore"):
            return shapely.transform(geometry, lambda points: self.from_map(points, crs))

    def x_axis(self, positions: Floats) -> tuple[Floats, Floats]:
        """Return the X axis's true azimuth at these positions, and the ground length of 1 m."""
        ends = self.to_geographic(positions), self.to_geographic(positions + np.array([10.0, 0.0]))
        azimuth, _, distance = ELLIPSOID.inv(*ends[0], *ends[1])
        return azimuth, distance / 10

    def _projection_into(self, crs: CRS) -> Projection:
        return Projection.at(crs, *self.geographic_origin)
