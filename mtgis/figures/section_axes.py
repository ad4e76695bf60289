"""The distance axis that the panels of a section share, and its columns of stations."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from mtgis.base.arrays import Floats
from mtgis.cartography import palette
from mtgis.cartography.drawing import wrapped
from mtgis.cartography.page import PRINT_SIZE
from mtgis.figures.classes import colouring, plain_numbers

ROWS_A_DECADE = 8
#: The page's width in inches, and the small type of its panels.
WIDTH_IN = PRINT_SIZE[0] / 25.4
SMALL = {"axes.labelsize": 7, "xtick.labelsize": 6.5, "ytick.labelsize": 6.5}


class SectionAxes:
    """Stations in their order along a line. Distances are in km."""

    def __init__(self, names: Sequence[str], distance: Floats, length: float) -> None:
        self.names, self.distance, self.length = names, distance, length
        gaps = np.diff(distance)
        self.spacing = float(np.median(gaps[gaps > 0])) if (gaps > 0).any() else length / 10

    def frame(self, axes: Axes, named: bool, bottom: bool, across: int) -> None:
        """Set the distance axis, and mark the stations on top, with the names that have room."""
        limits = (
            min(0, self.distance[0] - self.spacing),
            max(self.length, self.distance[-1] + self.spacing),
        )
        axes.set(xlim=limits, xlabel="Distance along the line (km)" if bottom else "")
        axes.set_xlabel("Distance (km)" if bottom and across > 2 else axes.get_xlabel())
        top, last = axes.secondary_xaxis("top"), -math.inf
        labels = [""] * len(self.names)
        for index, distance in enumerate(self.distance if named else ()):
            if distance - last > (limits[1] - limits[0]) / 60 * across**1.25:
                labels[index], last = wrapped(self.names[index], 22, 2)[0], distance
        top.set_ticks(self.distance, labels, rotation=90, size=5.5)
        top.tick_params(length=2.5, pad=1.5)
        plain_numbers(axes)

    def draw_columns(
        self, axes: Axes, values: Floats, periods: Floats, scale: palette.Scale
    ) -> None:
        """Draw values (stations, periods). Nothing is interpolated between stations."""
        # A column ends halfway to the next, and within a spacing; so gaps in the line stay white.
        middles = (self.distance[1:] + self.distance[:-1]) / 2
        left = np.maximum(
            np.append(self.distance[0] - self.spacing / 2, middles), self.distance - self.spacing
        )
        right = np.minimum(
            np.append(middles, self.distance[-1] + self.spacing / 2), self.distance + self.spacing
        )
        cells = np.full((len(periods), 2 * len(self.names) - 1), np.nan)
        cells[:, ::2] = values.T
        half = 10 ** (0.5 / ROWS_A_DECADE)
        edges = np.concatenate(
            [periods[:1] / half, np.sqrt(periods[1:] * periods[:-1]), periods[-1:] * half]
        )
        axes.pcolormesh(
            np.column_stack([left, right]).ravel(),
            edges,
            cells,
            rasterized=True,
            **colouring(scale),
        )
        axes.set(yscale="log", ylim=edges[[-1, 0]])
