"""The part of the map that a panel shows, and the panel's grid, scale bar and north arrow."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, MaxNLocator

from mtgis.base.arrays import Floats
from mtgis.cartography.numbers import round_below
from mtgis.cartography.palette import INK
from mtgis.errors import UsageError
from mtgis.geo.projection import Projection

HALO = [withStroke(linewidth=1.8, foreground="white")]
FURNITURE_ORDER = 20


@dataclass(frozen=True)
class View:
    """A rectangle of the CRS. The page turns it so that grid north is up and east is right.

    `north` is the step on the page, in map units, for one metre towards true north.
    """

    projection: Projection
    bounds: tuple[float, float, float, float]
    north: Floats

    @classmethod
    def around(cls, projection: Projection, points: Floats, size_m: float) -> "View":
        """Return a view of the points, with room for their glyphs and the scale bar."""
        low, high = points.min(axis=0), points.max(axis=0)
        north = _north_at(projection, (low + high) / 2)
        margin = max(1.3 * size_m * float(np.hypot(*north)), 0.08 * float((high - low).max()))
        half = (high - low) / 2 + margin
        half = np.maximum(half, 0.45 * half.max())
        bounds = np.concatenate([(low + high) / 2 - half, (low + high) / 2 + half])
        west, south, east, top = map(float, bounds)
        return cls(projection, (west, south, east, top), north)

    def cut_to(self, extent: Sequence[float], points: Floats) -> "View":
        """Return the view of a rectangle, which must hold one of the points."""
        corners = np.reshape(extent, (2, 2)).astype(float) if len(extent) == 4 else np.zeros((2, 2))
        size = corners[1] - corners[0]
        if not (np.isfinite(size).all() and size.min() > max(size.max() / 20, 0)):
            raise UsageError(
                "the extent must be west, south, east, north, and at most 20:1 in shape"
            )
        if not np.all((points >= corners[0]) & (points <= corners[1]), axis=1).any():
            stations = " ".join(f"{edge:.0f}" for edge in self.bounds)
            raise UsageError(f"no station is inside the extent; they all are in {stations}")
        west, south, east, top = map(float, extent)
        north = _north_at(self.projection, corners.mean(axis=0))
        return View(self.projection, (west, south, east, top), north)

    def on_page(self, coordinates: Floats) -> Floats:
        """Return map coordinates as the page's x and y."""
        return coordinates @ self.projection.axis_directions

    @property
    def page_bounds(self) -> Floats:
        """The lower left and the upper right corner, as rows."""
        return np.sort(self.on_page(np.reshape(self.bounds, (2, 2))), axis=0)

    @property
    def size(self) -> Floats:
        """Width and height in map units."""
        return np.diff(self.page_bounds, axis=0)[0]

    @property
    def width_m(self) -> float:
        """The width on the ground, by the scale at the centre."""
        return float(self.size[0] / np.hypot(*self.north))

    def frame(self, axes: Axes, inches: Floats, left_labels: bool, bottom_labels: bool) -> None:
        """Set the limits, and draw the coordinate grid."""
        axes.set(xlim=self.page_bounds[:, 0], ylim=self.page_bounds[:, 1])
        info = self.projection.crs.axis_info[0]
        divisor, unit = 1, "m" if info.unit_name == "metre" else info.unit_name
        if unit == "m" and self.size.min() > 5000:
            divisor, unit = 1000, "km"
        signs = self.projection.axis_directions.sum(axis=0)
        names = (("Easting", "Westing"), ("Northing", "Southing"))
        for index, (axis, labelled) in enumerate(
            ((axes.xaxis, bottom_labels), (axes.yaxis, left_labels))
        ):
            factor = signs[index] / divisor
            bins = max(2, round(inches[index] / 0.8))
            axis.set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10]))
            axis.set_major_formatter(FuncFormatter(lambda v, _, f=factor: f"{v * f + 0.0:.10g}"))
            if labelled:
                axis.set_label_text(f"{names[index][int(signs[index] < 0)]} ({unit})")
        axes.tick_params(labelleft=left_labels, labelbottom=bottom_labels, length=2.5)
        axes.tick_params(axis="y", labelrotation=90)
        for label in axes.get_yticklabels():
            label.set_verticalalignment("center")
        axes.grid(color=INK, alpha=0.25, linewidth=0.4)


def _north_at(projection: Projection, point: Floats) -> Floats:
    longitude, latitude = projection.to_geographic(*point[:, None])
    return projection.derivatives(longitude, latitude)[0, 0] @ projection.axis_directions


def distance_label(metres: float) -> str:
    """Return a distance in m or km."""
    return f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"


def draw_scale_bar(axes: Axes, view: View, inches: Floats) -> None:
    """Draw a bar of a round distance on the ground, in the lower left corner."""
    metres = round_below(view.width_m / 4)
    share, height = metres / view.width_m, 0.045 / inches[1]
    left, bottom = 0.14 / inches
    style: dict[str, Any] = {"transform": axes.transAxes, "zorder": FURNITURE_ORDER}
    for half, colour in enumerate((INK, "white")):
        corner = (left + half * share / 2, bottom - height)
        axes.add_patch(Rectangle(corner, share / 2, height, fc=colour, ec=INK, lw=0.6, **style))
    for offset, text in ((0, "0"), (share, distance_label(metres))):
        place = (left + offset, bottom + height / 2)
        axes.text(*place, text, ha="center", va="bottom", path_effects=HALO, **style)


def draw_north_arrow(axes: Axes, view: View, inches: Floats) -> None:
    """Draw an arrow to true north, as it lies at the map's centre, in the lower right corner."""
    centre = np.array([1 - 0.24 / inches[0], 0.24 / inches[1]])
    step = view.north / np.hypot(*view.north) / inches
    tail, tip, letter = (tuple(centre + reach * step) for reach in (-0.15, 0.15, 0.22))
    axes.annotate(
        "",
        tip,
        tail,
        xycoords="axes fraction",
        arrowprops={"fc": INK, "ec": "white", "lw": 0.5, "width": 1.6, "headwidth": 7},
        zorder=FURNITURE_ORDER,
    )
    style: dict[str, Any] = {
        "transform": axes.transAxes,
        "zorder": FURNITURE_ORDER,
        "path_effects": HALO,
    }
    axes.text(letter[0], letter[1], "N", ha="center", va="center", weight="bold", **style)
