"""The palette's classes as matplotlib's colour maps and bars, and plain numbers on axes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.ticker import FuncFormatter, NullFormatter

from mtgis.cartography import palette

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def colouring(scale: palette.Scale) -> dict[str, Any]:
    """Return the ``cmap`` and ``norm`` of a scale, whose end classes are open."""
    norm = BoundaryNorm(scale.breaks, len(scale.colours), extend="both")
    return {"cmap": ListedColormap(scale.colours), "norm": norm}


def add_colour_bar(axes: Axes, scale: palette.Scale, **place: Any) -> None:
    """Draw a scale beside some axes."""
    bar = axes.figure.colorbar(
        ScalarMappable(**colouring(scale)),
        ax=axes,
        ticks=scale.breaks,
        format="%g",
        label=scale.heading,
        **place,
    )
    bar.ax.tick_params(length=2, labelsize=6.5)


def plain_numbers(axes: Axes) -> None:
    """Label logarithmic axes without matplotlib's formulas, which the figures have turned off."""

    def label(value: float, _: int) -> str:
        exponent = round(float(np.log10(value)))
        return f"{value:g}" if abs(exponent) < 4 else f"10{str(exponent).translate(_RAISED)}"

    for axis in (axes.xaxis, axes.yaxis):
        if axis.get_scale() == "log":
            axis.set_major_formatter(FuncFormatter(label))
            axis.set_minor_formatter(NullFormatter())
