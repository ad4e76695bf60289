"""Self-potential profiles on axes turned by the strike, beside the nearest MT station's strikes."""

import math
import os
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pandas
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mtgis.base.files import PathLike
from mtgis.base.manifest import read_manifest
from mtgis.cartography import palette
from mtgis.cartography.captions import strike_label
from mtgis.errors import DataError, UsageError, notify
from mtgis.figures.painting import STYLE
from mtgis.figures.panels import Layers
from mtgis.geo.placement import Placement
from mtgis.geo.projection import ELLIPSOID
from mtgis.geo.vectors import projection_of, read_layers
from mtgis.selfpotential.strike import on_axes, strips_across
from mtgis.tensor.strike import bahr_strike, swift_strike

_NEEDED = ("sp_points", "sp_strike", "sp_minima")
_MOST_PROFILES = 10


def profile_figure(
    source: PathLike | Layers, strike_deg: float | None = None, title: str | None = None
) -> Figure:
    """Return the profiles that cross the strike, stacked in their order along it.

    `source` is a GeoPackage or layers with a self-potential survey. If it has `stations` and
    `soundings` too, the nearest station's Swift and Bahr angles are drawn beside the profiles.
    """
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    stored: Any = read_manifest(path) if path else source
    if not set(_NEEDED) <= stored.keys():
        raise DataError("there are no self-potential layers from 'mtgis sp' to draw", path)
    names = [name for name in (*_NEEDED, "stations", "soundings") if name in stored]
    layers = read_layers(path, names) if path else stored
    line, error = layers["sp_strike"], math.nan
    if strike_deg is None and line.empty:
        return _along_lines(layers["sp_points"], title, path)
    if strike_deg is None:
        strike_deg, error = line[["azimuth_deg", "azimuth_error_deg"]].iloc[0]
    if not math.isfinite(strike_deg):
        raise UsageError("the strike must be a number of degrees")

    projection = projection_of(layers["sp_points"])
    centre = shapely.get_coordinates((line if len(line) else layers["sp_points"]).geometry).mean(
        axis=0
    )
    frame = Placement.to_true_north(projection, centre)
    points, minima = (
        _turned(layers[name], frame, strike_deg) for name in ("sp_points", "sp_minima")
    )
    profiles = _crossing(points)
    with matplotlib.rc_context(STYLE):
        has_mt = {"stations", "soundings"} <= layers.keys()
        size = (9.2 if has_mt else 6.4, max(1.15 * len(profiles) + 1, 3.4))
        figure = Figure(figsize=size, layout="constrained")
        parts: Any = figure.subfigures(1, 2, width_ratios=(2, 1)) if has_mt else [figure]
        left, *right = parts
        stack = left.subplots(len(profiles), sharex=True, sharey=True, squeeze=False)[:, 0]
        for axes, (name, profile) in zip(stack, profiles.items(), strict=True):
            _draw_profile(axes, f"{name}, {round(profile['along_m'].mean()):+} m along", profile)
            _draw_minima(axes, minima[minima["profile"] == name])
        stack[0].set_title(f"Self-potential, strike {strike_label(strike_deg, error)}", loc="left")
        stack[-1].set_xlabel(
            f"Distance across the strike, towards {(strike_deg + 90) % 360:.0f}° (m)"
        )
        left.supylabel("Potential (mV)", size=8)
        for side in right:
            _draw_angles(side.subplots(), layers, frame.geographic_origin, strike_deg, error)
        if title:
            figure.suptitle(title, x=0.01, ha="left", size=11, weight="bold")
    return figure


def _along_lines(points: pandas.DataFrame, title: str | None, path: Path | None) -> Figure:
    """Return the longest profiles, each against the distance along it, which needs no strike."""
    sizes = points["profile"].value_counts(sort=False)
    if sizes.empty:
        raise DataError("the points lie on no lines, and show no strike; give --strike", path)
    if len(sizes) > _MOST_PROFILES:
        notify(f"the {_MOST_PROFILES} longest of the {len(sizes)} profiles are drawn")
    names = sizes.index[sizes.rank(method="first", ascending=False) <= _MOST_PROFILES]
    frame = Placement.to_true_north(
        projection_of(points), shapely.get_coordinates(points.geometry)[0]
    )
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(6.4, max(1.15 * len(names) + 1, 3.4)), layout="constrained")
        stack = figure.subplots(len(names), sharex=True, sharey=True, squeeze=False)[:, 0]
        for axes, name in zip(stack, names, strict=True):
            own = _turned(points[points["profile"] == name], frame, 0)
            places = _in_order(own, own["along_m"] + 1j * own["across_m"])
            own = own.loc[places.index].assign(across_m=places.diff().abs().fillna(0).cumsum())
            heading = round(np.angle(places.iloc[-1] - places.iloc[0], deg=True)) % 360
            _draw_profile(axes, f"{name}, towards {heading}°", own)
        stack[0].set_title("Self-potential, with no strike", loc="left")
        stack[-1].set_xlabel("Distance along the line (m)")
        figure.supylabel("Potential (mV)", size=8)
        if title:
            figure.suptitle(title, x=0.01, ha="left", size=11, weight="bold")
    return figure


def _in_order(points: pandas.DataFrame, places: pandas.Series) -> pandas.Series:
    """Segments of steps may have been walked either way, so these go by their place."""
    if "role" in points:
        return places
    offsets = (places - places.mean()).to_numpy()
    return places.iloc[np.argsort((offsets * np.exp(-0.5j * np.angle(offsets @ offsets))).real)]


def _turned(layer: pandas.DataFrame, frame: Placement, strike_deg: float) -> pandas.DataFrame:
    positions = frame.from_map(shapely.get_coordinates(layer.geometry))
    along, across = on_axes(positions, strike_deg).T
    return pandas.DataFrame(layer).assign(along_m=along, across_m=across)


def _crossing(points: pandas.DataFrame) -> dict[str, pandas.DataFrame]:
    """Return the profiles to draw, the furthest along the strike first."""
    if points["profile"].isna().all():
        turned = points[["along_m", "across_m"]].to_numpy()
        strips = strips_across(turned, points["potential_mv"].to_numpy(), 0)
        points = pandas.DataFrame(strips.positions, columns=["along_m", "across_m"])
        points = points.assign(profile=strips.names[strips.profile], potential_mv=strips.potentials)
    groups = points.groupby("profile")[["along_m", "across_m"]]
    spans = groups.max() - groups.min()
    # Tie lines are left out, unless no profile runs more across the strike than along it.
    steepness = spans["across_m"] / spans["along_m"].clip(lower=1e-9)
    parallel = steepness < (1 if steepness.max() > 1 else 0.3)
    names = groups.mean()[~parallel].sort_values("along_m", ascending=False).index
    if names.empty:
        raise DataError("no profile crosses the strike; is the strike right?")
    if len(names) > _MOST_PROFILES:
        notify(f"{_MOST_PROFILES} of the {len(names)} profiles are drawn, evenly chosen")
        names = names[np.linspace(0, len(names) - 1, _MOST_PROFILES).round().astype(int)]
    return {name: points[points["profile"] == name].sort_values("across_m") for name in names}


def _draw_profile(axes: Axes, text: str, profile: pandas.DataFrame) -> None:
    across, potential = profile["across_m"], profile["potential_mv"]
    error = profile.get("potential_error_mv", 0)
    axes.fill_between(
        across, potential - error, potential + error, color=palette.INK, alpha=0.2, lw=0
    )
    axes.plot(across, potential, color=palette.INK, lw=0.8, marker=".", ms=2.5)
    axes.text(0.99, 0.06, text, transform=axes.transAxes, ha="right", size=7)
    axes.margins(0.02, 0.1)
    axes.grid(alpha=0.25, linewidth=0.4)


def _draw_minima(axes: Axes, minima: pandas.DataFrame) -> None:
    axes.axvline(0, color=palette.SP_STRIKE, lw=1, zorder=1)
    colours = np.where(minima["on_strike"], palette.SP_STRIKE, "white")
    look: dict[str, Any] = {"s": 22, "marker": "v", "ec": palette.INK, "lw": 0.6, "zorder": 3}
    axes.scatter(minima["across_m"], minima["potential_mv"], c=colours, **look)


def _draw_angles(axes: Axes, layers: Layers, place: Any, strike_deg: float, error: float) -> None:
    """The MT angles are ambiguous by 90°, so each is drawn on the branch nearest to the strike."""
    stations = layers["stations"]
    ends = np.array(np.broadcast_arrays(*place, stations["longitude"], stations["latitude"]))
    distances = ELLIPSOID.inv(ends[0], ends[1], ends[2], ends[3])[2]
    name = stations["station"].iloc[distances.argmin()]
    rows = layers["soundings"][layers["soundings"]["station"] == name]
    elements = ("zxx", "zxy", "zyx", "zyy")
    real, imag = (
        rows[[f"{z}_{part}" for z in elements]].to_numpy(float) for part in ("real", "imag")
    )
    impedance = (real + 1j * imag).reshape(-1, 2, 2)
    for method, function, marker in (("swift", swift_strike, "o"), ("bahr", bahr_strike, "s")):
        angles = (function(impedance) - strike_deg + 45) % 90 - 45 + strike_deg
        look = palette.STRIKE_METHODS[method]
        axes.semilogx(rows["period_s"], angles, marker, ms=3, color=look.colour, label=look.label)
    axes.axhline(strike_deg, color=palette.SP_STRIKE, lw=1.2, label="self-potential")
    if error > 0:
        axes.axhspan(
            strike_deg - error, strike_deg + error, color=palette.SP_STRIKE, alpha=0.25, lw=0
        )
    axes.set_title(f"MT station {name}, {distances.min() / 1000:.1f} km away", loc="left")
    axes.set(xlabel="Period (s)", ylim=(strike_deg - 45, strike_deg + 45))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")
    axes.set_ylabel("Strike (° from true north; MT is ambiguous by 90°)")
    axes.grid(alpha=0.25, linewidth=0.4)
    axes.legend(fontsize=7)
