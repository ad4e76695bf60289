"""The palette's classes as matplotlib's colour maps and bars, and plain numbers on axes."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.ticker import FuncFormatter, NullFormatter

from mtgis.base.arrays import Floats
from mtgis.cartography import palette
from mtgis.cartography.numbers import plain

_BESIDE: dict[str, Any] = {"pad": 0.012, "aspect": 16}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def colouring(scale: palette.Scale) -> dict[str, Any]:
    """Return the ``cmap`` and ``norm`` of a scale, whose end classes are open."""
    norm = BoundaryNorm(scale.breaks, len(scale.colours), extend="both")
    return {"cmap": ListedColormap(scale.colours), "norm": norm}


def add_colour_bar(axes: Axes, scale: palette.Scale, values: Floats, **place: Any) -> None:
    """Draw a scale beside some axes, with a point at each end that has `values` beyond it."""
    below, above = (
        bool(test.any()) for test in (values < scale.breaks[0], values >= scale.breaks[-1])
    )
    colours = ListedColormap(scale.colours[1:-1]).with_extremes(
        under=scale.colours[0], over=scale.colours[-1]
    )
    bar = axes.figure.colorbar(
        ScalarMappable(BoundaryNorm(scale.breaks, len(scale.breaks) - 1), colours),
        ax=axes,
        extend=("neither", "min", "max", "both")[below + 2 * above],
        extendfrac="auto",
        **place or _BESIDE,
    )
    bar.set_ticks(scale.breaks, labels=[plain(edge) for edge in scale.breaks])
    bar.set_label(textwrap.fill(scale.heading, 30 if not place else 80), size=6.5)
    bar.ax.tick_params(length=2, pad=1.5, labelsize=5.8)


def plain_numbers(axes: Axes) -> None:
    """Label logarithmic axes without matplotlib's formulas, which the figures have turned off."""

    def label(value: float, _: int) -> str:
        exponent = round(float(np.log10(value)))
        return f"{value:g}" if abs(exponent) < 4 else f"10{str(exponent).translate(_RAISED)}"

    for axis in (axes.xaxis, axes.yaxis):
        if axis.get_scale() == "log":
            axis.set_major_formatter(FuncFormatter(label))
            axis.set_minor_formatter(NullFormatter())
