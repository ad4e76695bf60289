"""The self-potential layers on a report map, drawn as their QGIS styles do, and their keys."""

from collections.abc import Mapping
from typing import Any

import geopandas
import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch, Rectangle

from mtgis.cartography import palette
from mtgis.cartography.catalog import SP_LAYERS
from mtgis.cartography.numbers import round_below
from mtgis.figures.keys import KeyColumn
from mtgis.figures.paths import area_path, line_path
from mtgis.figures.view import HALO, View
from mtgis.outputs.styles import feature_colours

_LINES: dict[str, dict[str, Any]] = {
    "sp_contours": {"color": palette.CONTOUR, "lw": 0.4, "zorder": 1.5},
    "sp_profiles": {"color": palette.INK, "lw": 0.6, "zorder": 2.2},
    "sp_strike": {"color": palette.SP_STRIKE, "lw": 1.4, "zorder": 2.6},
}
_MINIMUM: dict[str, Any] = {"marker": "v", "ms": 5, "mec": palette.INK, "mew": 0.6, "ls": "none"}
_WIGGLE: dict[str, Any] = {"ec": palette.INK, "lw": 0.3, "alpha": 0.75, "zorder": 2}
#: Numbers are written on the map where there are at most so many.
_MOST_LABELS = 30


def draw_self_potential(axes: Axes, view: View, name: str, frame: geopandas.GeoDataFrame) -> None:
    """Draw one layer."""
    frame = frame[frame.geometry.notna()]
    if frame.empty:
        return
    geometry = frame.geometry.to_numpy()
    points = view.on_page(shapely.get_coordinates(geometry))
    if name in _LINES:
        axes.add_artist(PathPatch(line_path(geometry, view), fill=False, **_LINES[name]))
    if name == "sp_wiggles":
        for sign, category in palette.WIGGLE_SIGNS.items():
            if len(areas := geometry[frame["sign"] == sign]):
                axes.add_artist(PathPatch(area_path(areas, view), fc=category.colour, **_WIGGLE))
    elif name == "sp_points":
        colours = feature_colours(SP_LAYERS[name], frame)
        size, edge = (9, 0.25) if len(frame) < 3000 else (2, 0)
        axes.scatter(
            points[:, 0], points[:, 1], s=size, c=colours, ec=palette.INK, lw=edge, zorder=2.4
        )
    elif name == "sp_minima":
        for used, colour in ((False, "white"), (True, palette.SP_STRIKE)):
            axes.plot(*points[frame["on_strike"] == used].T, mfc=colour, zorder=2.8, **_MINIMUM)
    elif name == "sp_strike" and (error := frame["azimuth_error_deg"].iloc[0]) > 0:
        ends = points @ [1, 1j]
        fan = ends.mean() + np.outer(ends - ends.mean(), np.exp(1j * np.radians([error, -error])))
        axes.fill(fan.real.flat, fan.imag.flat, fc=palette.SP_STRIKE, alpha=0.25, lw=0, zorder=2.5)
    elif name == "sp_contours":
        _label_contours(axes, view, frame)


def _label_contours(axes: Axes, view: View, frame: geopandas.GeoDataFrame) -> None:
    """Write each level once, on its longest line, at places that are spread along the lines."""
    longest = frame.iloc[np.argsort(frame.length.to_numpy())].groupby("potential_mv").tail(1)
    longest = longest[longest.length > 0.1 * view.size.max()].sort_values("potential_mv")
    shares = (0.2 + 0.382 * np.arange(len(longest))) % 0.8 + 0.1
    places = shapely.line_interpolate_point(longest.geometry.to_numpy(), shares, normalized=True)
    points = view.on_page(shapely.get_coordinates(places))[:_MOST_LABELS]
    style: dict[str, Any] = {"ha": "center", "va": "center", "path_effects": HALO, "clip_on": True}
    for (x, y), level in zip(points, longest["potential_mv"], strict=False):
        axes.text(x, y, f"{level:g}", size=5.5, color=palette.CONTOUR, zorder=2.7, **style)


def add_self_potential_keys(keys: KeyColumn, frames: Mapping[str, geopandas.GeoDataFrame]) -> None:
    """Add the keys of those layers that have features."""
    frames = {name: frame for name, frame in frames.items() if name in SP_LAYERS and len(frame)}
    if frames:
        keys.heading("Self-potential")
    for name in filter(frames.__contains__, _LINES):
        keys.axes.plot([0, 0.3], [keys.row(_line_label(name, frames[name]))] * 2, **_LINES[name])
    if "sp_minima" in frames:
        for used in sorted(set(frames["sp_minima"]["on_strike"]), reverse=True):
            y = keys.row("minimum on the strike" if used else "minimum")
            keys.axes.plot(0.15, y, mfc=palette.SP_STRIKE if used else "white", **_MINIMUM)
    if "sp_wiggles" in frames:
        key = frames["sp_wiggles"].attrs["key"]
        for word, category in zip(("below", "above"), palette.WIGGLE_SIGNS.values(), strict=True):
            corner = (0, keys.row(f"{word} {key['base_mv']:g} mV") - 0.045)
            keys.axes.add_patch(Rectangle(corner, 0.3, 0.09, fc=category.colour, **_WIGGLE))
        inches = key["metres_per_mv"] * keys.inches_per_metre
        size = round_below(0.7 / inches)
        y = keys.row(f"{size:g} mV", indent=max(size * inches + 0.08, 0.4))
        keys.axes.plot([0, size * inches], [y, y], color=palette.INK, lw=0.8, marker="|", ms=4)
    if "sp_points" in frames:
        keys.colour_bar(palette.POTENTIAL)


def strike_label(azimuth_deg: float, error_deg: float) -> str:
    """Return a strike with its error, if it has one."""
    return (
        f"{azimuth_deg:.1f}° ± {max(error_deg, 0.1):.1f}°" if error_deg > 0 else f"{azimuth_deg:g}°"
    )


def _line_label(name: str, frame: geopandas.GeoDataFrame) -> str:
    if name == "sp_contours":
        return f"every {frame.attrs['key']['interval_mv']:g} mV"
    if name == "sp_strike":
        return f"strike {strike_label(*frame[['azimuth_deg', 'azimuth_error_deg']].iloc[0])}"
    return "profile"
