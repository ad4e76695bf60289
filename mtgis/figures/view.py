"""The part of the ground that a panel shows, and how it lies on the page."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from mtgis.base.arrays import Flags, Floats
from mtgis.cartography.page import Frame, frame_around
from mtgis.errors import UsageError
from mtgis.geo.glyphs import Geometries
from mtgis.geo.projection import Projection


@dataclass(frozen=True)
class View:
    """A frame in a CRS. On the page, x runs to the right and y upward, in the CRS's units."""

    projection: Projection
    frame: Frame

    @classmethod
    def around(
        cls, projection: Projection, points: Floats, margin: float, turn_deg: float | None = None
    ) -> "View":
        """Return a view of the points, with a margin in map units."""
        if len(points) > 5000:
            points = shapely.get_coordinates(shapely.multipoints(points).convex_hull)
        places = points @ projection.axis_directions @ [1, 1j]
        return cls(projection, frame_around(places.tolist(), margin, turn_deg))

    @classmethod
    def of_extent(cls, projection: Projection, extent: Sequence[float], points: Floats) -> "View":
        """Return the view of a rectangle, which must hold one of the points."""
        corners = np.reshape(extent, (2, 2)).astype(float) if len(extent) == 4 else np.zeros((2, 2))
        size = corners[1] - corners[0]
        if not (np.isfinite(size).all() and size.min() > max(size.max() / 20, 0)):
            raise UsageError(
                "the extent must be west, south, east, north, and at most 20:1 in shape"
            )
        axes = projection.axis_directions
        view = cls(projection, Frame(corners.mean(axis=0) @ axes @ [1, 1j], *np.abs(size @ axes)))
        if not view.holds(points).any():
            edges = " ".join(f"{edge:.0f}" for edge in (*points.min(axis=0), *points.max(axis=0)))
            raise UsageError(f"no station is inside the extent; they all are in {edges}")
        return view

    @cached_property
    def _turn(self) -> Floats:
        cosine, sine = (part(np.radians(self.frame.turn_deg)) for part in (np.cos, np.sin))
        return np.array([[cosine, -sine], [sine, cosine]])

    @cached_property
    def matrix(self) -> Floats:
        """Rows of map coordinates times this are the page's x and y."""
        return self.projection.axis_directions @ self._turn

    def on_page(self, coordinates: Floats) -> Floats:
        """Return map coordinates as the page's x and y."""
        return coordinates @ self.matrix

    def shapes_on_page(self, geometry: Geometries) -> Geometries:
        """Return the same for shapes."""
        return shapely.transform(geometry, self.on_page)

    def on_map(self, page: Floats) -> Floats:
        """Return the page's x and y as map coordinates."""
        return page @ self.matrix.T

    def holds(self, points: Floats) -> Flags:
        """Return which points of the map are in view."""
        page, (low, high) = self.on_page(points), self.page_bounds
        return np.asarray(np.all((page >= low) & (page <= high), axis=1))

    @property
    def size(self) -> Floats:
        """Width and height in map units."""
        return np.array([self.frame.width, self.frame.height])

    @cached_property
    def page_bounds(self) -> Floats:
        """The lower left and the upper right corner, as rows."""
        centre = np.array([self.frame.centre.real, self.frame.centre.imag]) @ self._turn
        return centre + np.outer([-0.5, 0.5], self.size)

    @property
    def outline(self) -> shapely.Polygon:
        """The frame in map coordinates."""
        return shapely.transform(shapely.box(*self.page_bounds.ravel()), self.on_map)

    @cached_property
    def centre_deg(self) -> tuple[Floats, Floats]:
        """The longitude and the latitude of its middle."""
        return self.projection.to_geographic(*self.on_map(self.page_bounds.mean(axis=0))[:, None])

    @cached_property
    def north(self) -> Floats:
        """The step on the page for one metre towards true north, in its middle."""
        return self.on_page(self.projection.derivatives(*self.centre_deg)[0, 0])

    @property
    def width_m(self) -> float:
        """The width on the ground, by the scale in its middle."""
        return float(self.frame.width / np.hypot(*self.north))
