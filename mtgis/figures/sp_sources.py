"""Figures of self-potential sources, and of the potential against elevation."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pandas
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mtgis.base.files import PathLike
from mtgis.base.manifest import read_manifest
from mtgis.cartography import palette
from mtgis.cartography.captions import source_label
from mtgis.cartography.numbers import plain
from mtgis.errors import DataError, notify
from mtgis.figures.painting import STYLE
from mtgis.figures.panels import Layers
from mtgis.figures.section_axes import SMALL, WIDTH_IN
from mtgis.geo.vectors import read_layers
from mtgis.selfpotential.elevation import gradient_of

_MOST_PROFILES = 6
#: A panel's height over its width.
_SHAPE = 0.5


def _layers(source: PathLike | Layers, names: Sequence[str], lacking: str) -> Layers:
    path = None if isinstance(source, Mapping) else Path(source)
    stored: Any = read_manifest(path) if path else source
    if not set(names) <= stored.keys():
        raise DataError(lacking, path)
    return read_layers(path, names) if path else stored


def source_figure(source: PathLike | Layers, title: str | None = None) -> Figure:
    """Return each profile's readings and their fit, above a section with its sources."""
    lacking = "there are no sources to draw; find them with 'mtgis sp --sources'"
    layers = _layers(source, ("sp_sources", "sp_fits"), lacking)
    names = layers["sp_sources"]["profile"].unique()
    if not len(names):
        raise DataError("no profile has a source; the table sp_models says why")
    if len(names) > _MOST_PROFILES:
        notify(f"{_MOST_PROFILES} of the {len(names)} profiles are drawn, evenly chosen")
        names = names[np.linspace(0, len(names) - 1, _MOST_PROFILES).round().astype(int)]
    across = min(len(names), 2)
    rows = math.ceil(len(names) / across)
    with matplotlib.rc_context(STYLE | SMALL):
        figure = Figure((WIDTH_IN, rows * (3.6 if across > 1 else 6.4) + 0.3), layout="constrained")
        parts = figure.subfigures(rows, across, squeeze=False)
        for part, name in zip(parts.flat, names, strict=False):
            above, below = part.subplots(2, sharex=True)
            curve, own = (
                layers[key][layers[key]["profile"] == name] for key in ("sp_fits", "sp_sources")
            )
            _draw_fit(above, curve.sort_values("distance_m"), own)
            _draw_section(below, curve.sort_values("distance_m"), own)
        figure.suptitle(
            title or "Self-potential sources", x=0.01, ha="left", size=10, weight="bold"
        )
    return figure


def _draw_fit(axes: Axes, curve: pandas.DataFrame, sources: pandas.DataFrame) -> None:
    first = sources.iloc[0]
    axes.set_box_aspect(_SHAPE)
    axes.plot(curve["distance_m"], curve["potential_mv"], ".", ms=3, c=palette.INK, label="read")
    axes.plot(curve["distance_m"], curve["fitted_mv"], lw=1, c=palette.SP_SOURCE, label="fitted")
    axes.set_title(f"{first['profile']}: rms {first['rms_mv']:.2g} mV", loc="left", size=7.5)
    axes.set_ylabel("Potential (mV)")
    axes.legend(fontsize=6, frameon=False, loc="lower right")
    axes.grid(alpha=0.25, linewidth=0.4)


def _draw_section(axes: Axes, curve: pandas.DataFrame, sources: pandas.DataFrame) -> None:
    """Dips are true. A sheet is dotted where its bottom may lie, in a fan of its dip's error."""
    has_relief, x = curve["elevation_m"].notna().all(), curve["distance_m"]
    ground, lowest = curve["elevation_m"].fillna(0), math.inf
    axes.plot(x, ground, c=palette.INK, lw=0.8)
    for row in sources.itertuples():
        top = complex(row.distance_m, np.nan_to_num(row.elevation_m) - row.top_m)
        side, dip = (
            np.cos(np.radians(row.dip_azimuth_deg - row.towards_deg)),
            np.radians(row.dip_deg),
        )
        down = complex(side * np.cos(dip), -np.sin(dip))
        reach = np.array([row.bottom_min_m, row.bottom_m, row.bottom_max_m])
        sure, best, most = np.nan_to_num((reach - row.top_m) / max(np.sin(dip), 0.05))
        turns = np.exp(1j * np.radians(np.nan_to_num(row.dip_error_deg) * np.linspace(-1, 1, 9)))
        fan = np.append(top, top + best * down * turns)
        axes.fill(fan.real, fan.imag, fc=palette.SP_SOURCE, alpha=0.2, lw=0)
        for length, look in ((most, {"ls": ":", "lw": 1}), (sure, {"lw": 2})):
            ends = np.array([top, top + length * down])
            axes.plot(ends.real, ends.imag, c=palette.SP_SOURCE, **look)
        axes.plot(top.real, top.imag, "o", ms=3.5 if best else 8, c=palette.SP_SOURCE)
        lowest = min(lowest, (top + best * down).imag)
    words = "\n".join(
        source_label(row).replace(", dip", ",\n    dip") for row in sources.to_dict("records")
    )
    axes.text(0.01, 0.03, words, transform=axes.transAxes, size=6, va="bottom")
    depth = (1.3 + 0.3 * len(sources)) * (ground.max() - lowest)
    width, middle = max(1.05 * np.ptp(x), depth / _SHAPE), (x.min() + x.max()) / 2
    sky = ground.max() + 0.02 * width
    axes.set(xlim=(middle - width / 2, middle + width / 2), ylim=(sky - _SHAPE * width, sky))
    axes.set_box_aspect(_SHAPE)
    axes.set_xlabel(f"Distance towards {round(sources['towards_deg'].iloc[0]) % 360}° (m)")
    axes.set_ylabel("Elevation (m)" if has_relief else "Depth (m)")
    if not has_relief:
        axes.yaxis.set_major_formatter(lambda value, _: plain(-value) if value <= 0 else "")


def elevation_figure(source: PathLike | Layers, title: str | None = None) -> Figure:
    """Return the measured potentials against elevation, with the applied or else a fitted line."""
    lacking = "there are no self-potential layers from 'mtgis sp' to draw"
    points = _layers(source, ("sp_points",), lacking)["sp_points"]
    if "elevation_m" not in points or not points["elevation_m"].std() > 0:
        raise DataError("the readings have no elevations, or all have the same")
    applied, points = points.attrs.get("elevation_gradient"), points.dropna(subset="elevation_m")
    heights = points["elevation_m"].to_numpy()
    potentials = points.get("measured_mv", points["potential_mv"]).to_numpy()
    gradient = gradient_of(heights, potentials) if applied is None else applied
    ends = np.array([heights.min(), heights.max()])
    label = (
        f"{plain(float(f'{gradient:.3g}'))} mV/m, {'fitted' if applied is None else 'taken off'}"
    )
    with matplotlib.rc_context(STYLE):
        figure = Figure((0.7 * WIDTH_IN, 3.6), layout="constrained")
        axes = figure.subplots()
        axes.plot(heights, potentials, ".", ms=2.5, c=palette.INK, rasterized=len(heights) > 5000)
        level = np.median(potentials - gradient * heights)
        axes.plot(ends, level + gradient * ends, c=palette.SP_SOURCE, label=label)
        axes.set(xlabel="Elevation (m)", ylabel="Measured potential (mV)")
        axes.set_title(title or "Self-potential against elevation", loc="left", weight="bold")
        axes.legend(frameon=False)
        axes.grid(alpha=0.25, linewidth=0.4)
    return figure
