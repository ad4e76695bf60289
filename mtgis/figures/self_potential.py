"""What a map adds to the marks of self-potential: numbers, the strike's error, and dip symbols."""

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes

from mtgis.cartography import palette
from mtgis.cartography.numbers import plain
from mtgis.figures.painting import HALO
from mtgis.figures.symbols import Symbols

#: Numbers are written on the map where there are at most so many.
_MOST_LABELS = 30


def annotate(axes: Axes, layer: Symbols, units_per_mm: float) -> None:
    """Add to a layer that has been drawn."""
    if layer.look.layer.name == "sp_contours":
        _label_contours(axes, layer, units_per_mm)
    if layer.look.layer.name == "sp_sources":
        _add_dips(axes, layer, units_per_mm)
    if (
        layer.look.layer.name == "sp_strike"
        and (error := layer.rows["azimuth_error_deg"].max()) > 0
    ):
        ends = shapely.get_coordinates(layer.shapes) @ [1, 1j]
        fan = ends.mean() + np.outer(ends - ends.mean(), np.exp(1j * np.radians([error, -error])))
        axes.plot(fan.real, fan.imag, c=palette.SP_STRIKE, lw=0.55, ls=(0, (4, 2)), zorder=2.5)


def _add_dips(axes: Axes, layer: Symbols, units_per_mm: float) -> None:
    """Draw a bar along each top edge, and write the dip beyond the line's end."""
    tops, bottoms = (shapely.get_coordinates(layer.shapes) @ np.array([1, 1j])).reshape(-1, 2).T
    down = np.exp(1j * np.angle(bottoms - tops)) * units_per_mm
    bars = tops + np.outer((3j, -3j), down)
    axes.plot(bars.real, bars.imag, c=palette.SP_SOURCE, lw=2.4, zorder=3.5, solid_capstyle="butt")
    style: dict[str, Any] = {"ha": "center", "va": "center", "path_effects": HALO, "clip_on": True}
    for place, dip in zip(
        (bottoms + 3.5 * down)[:_MOST_LABELS], layer.rows["dip_deg"], strict=False
    ):
        axes.text(
            place.real, place.imag, f"{dip:.0f}°", size=7, c=palette.SP_SOURCE, zorder=5, **style
        )


def _label_contours(axes: Axes, layer: Symbols, units_per_mm: float) -> None:
    """Write each level once, on its longest line, at places that are spread along the lines."""
    lines = layer.rows[["potential_mv"]].assign(shape=layer.shapes, mm=shapely.length(layer.shapes))
    longest = lines.sort_values("mm").groupby("potential_mv").tail(1).sort_values("potential_mv")
    longest = longest[longest["mm"] > 25 * units_per_mm]
    shares = (0.2 + 0.382 * np.arange(len(longest))) % 0.8 + 0.1
    places = shapely.line_interpolate_point(longest["shape"].to_numpy(), shares, normalized=True)
    points = shapely.get_coordinates(places)[:_MOST_LABELS]
    style: dict[str, Any] = {"ha": "center", "va": "center", "path_effects": HALO, "clip_on": True}
    apart = np.abs(points[:, None] - points) / units_per_mm
    is_free = ~np.tril((apart < (7, 2.5)).all(axis=2), -1).any(axis=1)
    levels = longest["potential_mv"].to_numpy()[:_MOST_LABELS]
    for (x, y), level in zip(points[is_free], levels[is_free], strict=True):
        axes.text(x, y, plain(level), size=5.5, color=palette.INK, zorder=2.9, **style)
