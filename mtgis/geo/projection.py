"""One fixed way between WGS 84 and a CRS, and true directions in that CRS."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyproj import CRS, Geod, Transformer
from pyproj.aoi import AreaOfInterest
from pyproj.exceptions import ProjError
from pyproj.transformer import TransformerGroup

from mtgis.base.arrays import Flags, Floats
from mtgis.errors import DataError, warn
from mtgis.geo.crs import WGS84, longitude_range, wrapped_longitude

ELLIPSOID = Geod(ellps="WGS84")

_STEP_M = 1.0
#: A CRS is in use a zone or so beyond its official area. This many degrees further is a mistake.
_AREA_MARGIN_DEG = 8.0
_SHIFT_MARGIN_DEG = 3.0
_COMPASS = {"east": (1, 0), "west": (-1, 0), "north": (0, 1), "south": (0, -1)}


@dataclass(frozen=True)
class Projection:
    """A CRS and one transformation into it.

    Left to itself, PROJ picks a datum shift point by point, which can tear a glyph apart.
    """

    crs: CRS
    transformer: Transformer

    @classmethod
    def at(cls, crs: CRS, longitudes: Floats, latitudes: Floats) -> "Projection":
        """Return the best transformation installed for the area of these points."""
        projection = cls(crs, _best_transformer(crs, longitudes, latitudes, 0))
        if not projection.is_ballpark:
            return projection
        # Just across a border, the neighbour's shift is far better than none, and QGIS uses it too.
        nearby = cls(crs, _best_transformer(crs, longitudes, latitudes, _SHIFT_MARGIN_DEG))
        if nearby.is_ballpark:
            warn(
                f"no datum shift between WGS 84 and {crs.name} is known here; with the ballpark "
                "one that is used, positions may be off by hundreds of metres"
            )
        else:
            warn(
                f"the datum shift to {crs.name} is used outside the area that it is meant for, "
                "so it may be less accurate than stated"
            )
        return nearby

    @classmethod
    def around(cls, crs: CRS, eastings: Floats, northings: Floats) -> "Projection":
        """Return the same as `at`, for points that are given in the CRS."""
        rough = Transformer.from_crs(crs, WGS84, always_xy=True)
        longitudes, latitudes = rough.transform(eastings, northings)
        known = np.isfinite(longitudes) & np.isfinite(latitudes)
        if not known.any():
            return cls(crs, Transformer.from_crs(WGS84, crs, always_xy=True))
        return cls.at(crs, longitudes[known], latitudes[known])

    @property
    def is_ballpark(self) -> bool:
        """Whether the difference between the datums is ignored."""
        return "ballpark" in self.transformer.description.lower()

    def details(self) -> dict[str, Any]:
        """Return the CRS and the transformation's name, accuracy and PROJ pipeline."""
        accuracy = self.transformer.accuracy
        return {
            "crs": self.crs.to_wkt(),
            "name": self.transformer.description,
            "accuracy_m": accuracy if accuracy >= 0 else None,
            "ballpark": self.is_ballpark,
            "pipeline": self.transformer.definition,
        }

    def to_map(self, longitudes: Floats, latitudes: Floats) -> Floats:
        """Return the CRS's coordinates, shape (..., 2), in the order that GIS files use."""
        return np.stack(self.transformer.transform(longitudes, latitudes), axis=-1)

    def to_geographic(self, eastings: Floats, northings: Floats) -> tuple[Floats, Floats]:
        """Return WGS 84 longitudes and latitudes."""
        return self.transformer.transform(eastings, northings, direction="INVERSE")

    def far_outside(self, longitudes: Floats, latitudes: Floats) -> Flags:
        """Return which points are not finite, or far beyond the area that the CRS is meant for."""
        finite = np.isfinite(longitudes) & np.isfinite(latitudes)
        area = self.crs.area_of_use
        if area is None:
            return ~finite
        half_width = (area.east - area.west + 360 * (area.east < area.west)) / 2
        longitudes, latitudes = np.where(finite, longitudes, 0), np.where(finite, latitudes, 0)
        sideways = np.abs(wrapped_longitude(longitudes - area.west - half_width)) - half_width
        upwards = np.maximum(area.south - latitudes, latitudes - area.north)
        beyond = np.maximum(sideways * np.cos(np.radians(latitudes)), upwards)
        return ~finite | (beyond > _AREA_MARGIN_DEG)

    def along_geodesics(
        self, longitudes: Floats, latitudes: Floats, azimuths_deg: Floats, distances_m: Floats
    ) -> Floats:
        """Return the map coordinates reached from the points; the arguments broadcast."""
        arrays = np.broadcast_arrays(longitudes, latitudes, azimuths_deg, distances_m)
        longitudes, latitudes, azimuths_deg, distances_m = (np.array(a, float) for a in arrays)
        longitudes, latitudes, _ = ELLIPSOID.fwd(longitudes, latitudes, azimuths_deg, distances_m)
        return self.to_map(longitudes, latitudes)

    def derivatives(self, longitudes: Floats, latitudes: Floats) -> Floats:
        """Return the map's step for a metre to true north and for one to east, (n, 2, 2)."""
        compass, step = np.array([0.0, 90.0, 180.0, 270.0]), np.array(_STEP_M)
        ends = self.along_geodesics(longitudes[:, None], latitudes[:, None], compass, step)
        centre = self.to_map(longitudes, latitudes)[:, None]
        ahead, behind = ends[:, :2] - centre, centre - ends[:, 2:]
        # On the line where a world map is cut, one of the two steps jumps to the far edge.
        size_ahead, size_behind = (np.abs(a).sum(axis=2, keepdims=True) for a in (ahead, behind))
        return np.where(size_ahead < 2 * size_behind, ahead, behind) / _STEP_M

    @property
    def axis_directions(self) -> Floats:
        """The grid east and grid north parts (columns) of the first and second coordinate (rows).

        It is the identity, except in grids that count westward or southward.
        """
        names = [axis.direction for axis in self.crs.axis_info[:2]]
        polar = len(set(names)) < 2
        if polar or set(names) == {"east", "north"} or not set(names) <= _COMPASS.keys():
            return np.eye(2)
        return np.array([_COMPASS[name] for name in names], dtype=float)

    def convergence_deg(self, longitudes: Floats, latitudes: Floats) -> Floats:
        """Return the true azimuth of grid north: true azimuth = grid bearing + convergence."""
        east, north = (self.derivatives(longitudes, latitudes)[:, 0] @ self.axis_directions).T
        return -np.degrees(np.arctan2(east, north))


def _best_transformer(
    crs: CRS, longitudes: Floats, latitudes: Floats, margin_deg: float
) -> Transformer:
    """Return PROJ's first choice for the points' extent, widened by a margin."""
    # Older PROJ finds nothing in an extent that is a point or a line.
    margins = np.array([-1, 1]) * max(margin_deg, 1e-4)
    west, east = wrapped_longitude(np.array(longitude_range(longitudes)) + margins)
    south, north = np.clip(np.array([latitudes.min(), latitudes.max()]) + margins, -90, 90)
    area: Any = AreaOfInterest(west, south, east, north)
    try:
        if crs.geodetic_crs == WGS84:
            return Transformer.from_crs(WGS84, crs, always_xy=True)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Best transformation is not available")
            group = TransformerGroup(WGS84, crs, always_xy=True, area_of_interest=area)
        return group.transformers[0]
    except (ProjError, IndexError):
        raise DataError(f"there is no transformation from WGS 84 to {crs.name}") from None
