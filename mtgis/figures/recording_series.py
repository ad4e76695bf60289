"""The upper half of a recording's figure: the channels with their marks, and the windows used."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import SubFigure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from mtgis.base.arrays import Floats, Integers
from mtgis.timeseries import stretches
from mtgis.timeseries.fields import PART
from mtgis.timeseries.processing import ProcessedRecording
from mtgis.timeseries.sensors import FIELD

#: A long series is drawn as the least and greatest value in each of so many columns.
_COLUMNS = 1500
_INK, _FOUND = "#333333", "#c1121f"
_SHADES = {"marked disturbance": "#f2ad6b", "marked peak": "#a96cc7", "gap": "#c4c4c4"}
_OPACITY = 0.6
_UNITS = {"days": 86400, "hours": 3600, "minutes": 60, "seconds": 1}


def draw_series(figure: SubFigure, result: ProcessedRecording) -> None:
    """Draw a panel for each channel as it was recorded, and one for the windows."""
    recording, faults = result.recording, result.faults
    duration = len(recording) / recording.rate_hz
    unit = next((name for name, size in _UNITS.items() if duration >= 3 * size), "seconds")
    step = 1 / recording.rate_hz / _UNITS[unit]
    heights = [1.0] * len(recording.channels) + [1.9]
    *panels, bottom = figure.subplots(len(heights), sharex=True, height_ratios=heights)
    shaded = dict(zip(_SHADES, (faults.disturbances, faults.peaks, faults.gaps), strict=True))
    width = -(-len(recording) // _COLUMNS)
    for axes, (name, values) in zip(panels, recording.channels.items(), strict=True):
        for kind, places in shaded.items():
            _shade(axes, places, width, step, _SHADES[kind])
        found = faults.found.get(name, stretches.NONE)
        _draw_channel(axes, values, stretches.joined(found, *shaded.values()), width, step)
        times = np.unique(found[:, 0] // width) * width * step
        on_top: dict[str, Any] = {
            "transform": axes.get_xaxis_transform(),
            "clip_on": False,
            "in_layout": False,
        }
        axes.plot(times, np.ones(len(times)), "v", c=_FOUND, ms=3, scaley=False, **on_top)
        sensor, unit_name = recording.sensors.get(name), "nT" if name[0] == "h" else "mV/km"
        if sensor and sensor.response and sensor.unit != FIELD:
            unit_name = sensor.unit or "mV"
        axes.set_ylabel(f"{name.capitalize()}\n({unit_name})")
    _draw_windows(bottom, result, step)
    origin = f"{recording.time_of(0)} UTC" if recording.date else "the first sample"
    bottom.set(xlim=(0, len(recording) * step), xlabel=f"{unit.capitalize()} from {origin}")
    figure.align_ylabels()
    keys: list[Patch | Line2D] = [
        Patch(color=_SHADES[kind], alpha=_OPACITY, label=kind)
        for kind, places in shaded.items()
        if len(places)
    ]
    if any(map(len, faults.found.values())):
        keys.append(Line2D([], [], ls="", marker="v", c=_FOUND, ms=3, label="unmarked peak"))
    if keys:
        corner = {"loc": "lower right", "bbox_to_anchor": (1, 1)}
        panels[0].legend(handles=keys, ncols=4, frameon=False, fontsize=7, borderpad=0, **corner)


def _boxes(left: ArrayLike, right: ArrayLike, low: float, high: float) -> Floats:
    across = np.column_stack([left, left, right, right])
    return np.stack(np.broadcast_arrays(across, np.array([low, high, high, low])), axis=-1)


def _shade(axes: Axes, places: Integers, width: int, step: float, colour: str) -> None:
    """Each stretch grows to whole columns, and has an outline, so that one sample shows."""
    left, right = stretches.joined(places // width + np.array([0, 1])).T * width * step
    boxes = PolyCollection(list(_boxes(left, right, 0, 1)), color=colour, lw=0.5, zorder=3)
    boxes.set_alpha(_OPACITY)
    boxes.set_transform(axes.get_xaxis_transform())
    axes.add_collection(boxes, autolim=False)


def _draw_channel(axes: Axes, values: Any, unused: Integers, width: int, step: float) -> None:
    """The scale is that of the samples in use, so marked peaks may run off the panel."""
    extremes, low, high, size = [], np.inf, -np.inf, max(PART // width, 1) * width
    for start in range(0, len(values), size):
        part = np.array(values[start : start + size])
        edges = np.arange(0, len(part), width)
        extremes.append(
            np.column_stack([np.fmin.reduceat(part, edges), np.fmax.reduceat(part, edges)])
        )
        part[stretches.samples_of(stretches.within(unused, start, start + size) - start)] = np.nan
        low, high = np.fmin.reduce(part, initial=low), np.fmax.reduce(part, initial=high)
    middles = np.arange(0, len(values), width) + width / 2
    axes.plot(np.repeat(middles, 2) * step, np.concatenate(extremes).ravel(), c=_INK, lw=0.35)
    axes.set_ylim(low - 0.15 * (high - low), high + 0.15 * (high - low))
    axes.yaxis.set_major_locator(MaxNLocator(3))
    axes.ticklabel_format(axis="y", useOffset=False, style="plain")


def _draw_windows(axes: Axes, result: ProcessedRecording, step: float) -> None:
    """Windows overlap by half, so they take turns on two lanes."""
    boxes = []
    for row, level in enumerate(result.windows):
        length = result.options.window * level.decimation
        own = _boxes(level.starts * step, (level.starts + length) * step, row - 0.4, row)
        own[1::2, :, 1] += 0.4
        boxes.append(own)
    counts = np.concatenate([np.full(len(own), len(own)) for own in boxes])
    windows = PolyCollection(
        list(np.concatenate(boxes)),
        array=np.concatenate([level.weights for level in result.windows]),
        cmap="viridis_r",
        clim=(0, 1),
        edgecolors="white",
        linewidths=np.where(counts < 300, 0.4, 0),
        antialiaseds=counts < 300,
        rasterized=len(counts) > 5000,
    )
    axes.add_collection(windows)
    labels = [f"{level.decimation / result.recording.rate_hz:.4g}" for level in result.windows]
    every = 1 + len(labels) // 9
    axes.set_yticks(range(0, len(labels), every), labels[::every])
    axes.set(ylim=(len(labels) - 0.4, -0.6), ylabel="Windows, by\nsample step (s)")
    bar = axes.figure.colorbar(windows, cax=axes.inset_axes((1.01, 0, 0.012, 1)), ticks=[0, 0.5, 1])
    bar.set_label("Mean weight")
