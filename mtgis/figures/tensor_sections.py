"""Ellipses along a line, each as on a map with north up: against period, or against depth."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection

from mtgis.base.arrays import Floats
from mtgis.cartography import palette
from mtgis.cartography.scales import fitted_scale, quantity_of
from mtgis.errors import counted, notify
from mtgis.figures.classes import add_colour_bar, colouring
from mtgis.layers.columns import drawn_axes
from mtgis.layers.fitting import value_limits
from mtgis.survey.samples import Samples
from mtgis.tensor import sounding
from mtgis.tensor.ellipses import Ellipse, resistivity_ellipse, tensor_ellipse


def draw_phase_tensors(
    axes: Axes,
    samples: Samples,
    distances: Floats,
    radius_in: float,
    values: Floats,
    scale: palette.Scale,
) -> None:
    """Draw one for each sample, coloured by its value. One with a negative axis is hollow."""
    ellipse = tensor_ellipse(samples.phase_tensors)
    places = np.column_stack([distances[samples.station], samples.periods])
    is_negative = (ellipse.major < 0) | (ellipse.minor < 0)
    _draw(axes, ellipse, places, radius_in, np.where(is_negative, np.nan, values), scale)
    steps = np.log10(np.unique(samples.periods))
    margin = 10 ** (0.7 * np.diff(steps).min() if len(steps) > 1 else 0.3)
    axes.set(
        yscale="log", ylim=(10 ** steps[-1] * margin, 10 ** steps[0] / margin), ylabel="Period (s)"
    )
    text = "Phase tensors, with north up" + "; hollow: a negative axis" * bool(is_negative.any())
    axes.set_title(text, loc="left", size=7.5)
    add_colour_bar(axes, scale, values[~is_negative])


def draw_resistivity_ellipses(
    axes: Axes, samples: Samples, distances: Floats, radius_in: float
) -> None:
    """Draw them at their Bostick depths."""
    ellipse = resistivity_ellipse(samples.impedance, samples.periods)
    depth = sounding.bostick_depth(ellipse.mean, samples.periods) / 1000
    shown = np.isfinite(depth)
    if hidden := int(np.sum(samples.has_impedance & ~shown)):
        notify(f"{counted(hidden, 'ellipse')} with a negative axis or none have no depth")
    scale = fitted_scale(
        quantity_of("rho_mean"), value_limits(ellipse.mean, "rho_mean") or (1, 1000)
    )
    _draw(
        axes,
        ellipse,
        np.column_stack([distances[samples.station], depth]),
        radius_in,
        ellipse.mean,
        scale,
    )
    reach = (depth[shown].max() * 2, depth[shown].min() / 2) if shown.any() else (100, 0.01)
    axes.set(yscale="log", ylim=reach, ylabel="Bostick depth (km)")
    text = "Resistivity ellipses, with north up; long towards the higher resistivity"
    axes.set_title(text, loc="left", size=7.5)
    add_colour_bar(axes, scale, ellipse.mean[shown])


def _draw(
    axes: Axes,
    ellipse: Ellipse,
    places: Floats,
    radius_in: float,
    values: Floats,
    scale: palette.Scale,
) -> None:
    major, minor, _ = drawn_axes(ellipse, radius_in, equal_area=False)
    shown = np.isfinite(minor + places[:, 1])
    look: dict[str, Any] = {"edgecolors": palette.INK, "linewidths": 0.3, **colouring(scale)}
    shapes = EllipseCollection(
        2 * major[shown],
        2 * minor[shown],
        90 - np.nan_to_num(ellipse.azimuth_deg[shown]),
        units="inches",
        offsets=places[shown],
        offset_transform=axes.transData,
        array=np.ma.masked_invalid(values[shown]),
        **look,
    )
    axes.add_collection(shapes, autolim=False)
