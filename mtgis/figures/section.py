"""Sections along a line: pseudosections, ellipses against depth, and a cut through a model."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import compress

import matplotlib
import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure

from mtgis.base.arrays import Complexes, Floats
from mtgis.base.files import PathLike
from mtgis.cartography import palette
from mtgis.errors import DataError, UsageError, counted, notify, warn
from mtgis.figures.classes import add_colour_bar, colouring, plain_numbers
from mtgis.figures.maps import STYLE
from mtgis.figures.soundings import unfolded_phase
from mtgis.geo.section_line import SectionLine
from mtgis.layers.columns import drawn_axes
from mtgis.layers.names import SECTION_PANELS, chosen_names
from mtgis.model.grid import GridModel
from mtgis.survey.samples import WIDEST_GAP, Samples, distinct_periods
from mtgis.survey.stations import Survey
from mtgis.tensor import sounding, strike
from mtgis.tensor.angles import centred
from mtgis.tensor.ellipses import resistivity_ellipse

_ELEMENTS: dict[str, Callable[[Complexes], Complexes]] = {
    "xy": lambda z: z[:, 0, 1],
    "yx": lambda z: -z[:, 1, 0],
    "det": sounding.determinant_impedance,
}
_SKEWS = {"swift": strike.swift_skew, "bahr": strike.bahr_skew}
_ROWS_A_DECADE, _ELLIPSES_A_DECADE = 8, 3
_MODEL_COLUMNS = 1500
_PANEL_IN = (5.4, 2.1)


def section_figure(
    survey: Survey,
    *,
    line: PathLike | shapely.Geometry | None = None,
    width_m: float | None = None,
    panels: str | Iterable[str] | None = None,
    rotation_deg: float = 0.0,
    model: GridModel | None = None,
    depth_m: float | None = None,
    title: str | None = None,
) -> Figure:
    """Return sections of the stations that lie near a line.

    Parameters
    ----------
    line
        A vector file, or a line in longitude and latitude. By default it is fitted to the stations.
    width_m
        Stations further from the line are left out. The default is a twentieth of a given line's
        length, and no limit for a fitted one.
    panels
        From rho_xy, phase_xy, rho_yx, phase_yx, rho_det, phase_det, swift_skew, bahr_skew, ellipses
        and model. By default all.
    rotation_deg
        The x axis of xy and yx, from true north.
    model, depth_m
        A placed grid to cut through, and the bottom of that cut.
    """
    names = chosen_names(panels or "all", SECTION_PANELS, "panel")
    if model is None and "model" in names:
        if len(names) < len(SECTION_PANELS):
            raise UsageError("the panel model needs --model")
        names.remove("model")
    if not all(0 < size < math.inf for size in (width_m, depth_m) if size is not None):
        raise UsageError("the width and the depth must be positive numbers of metres")
    section = Section(survey, line, width_m)
    if not section.samples.has_impedance.any():
        possible, own_deg = _single_elements(section.samples)
        names = names if panels else [name for name in names if name.endswith(possible)] or names
        rotation_deg = rotation_deg or own_deg
    wide = [name for name in names if name in ("ellipses", "model")]
    pseudo = names[: len(names) - len(wide)]
    columns = 2 if len(pseudo) > 2 else 1
    rows = math.ceil(len(pseudo) / columns)
    heights = [_PANEL_IN[1]] * rows + [3.4 if name == "ellipses" else 2.4 for name in wide]
    with matplotlib.rc_context(STYLE):
        figure = Figure(
            (max(columns, 1.6) * _PANEL_IN[0], sum(heights) + 0.9), layout="constrained"
        )
        grid = figure.add_gridspec(len(heights), columns, height_ratios=heights)
        for index, name in enumerate(names):
            is_wide = name in wide
            row = rows + wide.index(name) if is_wide else index // columns
            axes = figure.add_subplot(grid[row, :] if is_wide else grid[row, index % columns])
            if name == "model" and model is not None:
                section.draw_model(axes, model, depth_m)
            elif name == "ellipses":
                section.draw_ellipses(axes, figure.get_figwidth() - 1.5)
            else:
                section.draw_pseudosection(axes, name, rotation_deg)
            section.frame(axes, named=row == 0, bottom=row == len(heights) - 1)
        frame = f"x at {rotation_deg:g}°" if rotation_deg else "x is true north"
        heading = f"Section towards {round(section.line.azimuth_deg) % 360}°; {frame}"
        figure.suptitle(
            f"{title}. {heading}" if title else heading, x=0.01, ha="left", size=11, weight="bold"
        )
    return figure


def _single_elements(samples: Samples) -> tuple[tuple[str, ...], float]:
    """Return the endings of the panels that incomplete tensors give, and the axes they are in."""
    known = np.isfinite(samples.impedance[:, [0, 1], [1, 0]])
    if not known.any():
        warn("the stations have no Zxy or Zyx, so their sections are empty")
        return ("model",), 0.0
    frame_deg = centred(samples.frame_deg[known.any(axis=1)], 360)[0]
    return ("model", *compress(("xy", "yx"), known.max(axis=0))), round(float(frame_deg), 1)


class Section:
    """The stations near a line, in their order along it. Distances are in km."""

    def __init__(
        self, survey: Survey, line: PathLike | shapely.Geometry | None, width_m: float | None
    ) -> None:
        located = [station for station in survey if station.located]
        if not located:
            raise DataError("no station has a position; give a station table")
        places = np.array([(each.longitude, each.latitude) for each in located]).T
        self.line = SectionLine.fitted(*places) if line is None else SectionLine.read(line)
        along, away = self.line.locate(*places)
        width_m = width_m or (math.inf if line is None else self.line.length_m / 20)
        near = np.flatnonzero(away <= width_m)
        if not len(near):
            raise DataError(
                f"no station is within {width_m:.0f} m of the line, and the nearest is "
                f"{away.min():.0f} m away; give a larger --width"
            )
        notify(
            f"the section has {counted(len(near), 'station')} of {len(survey)}, up to "
            f"{away[near].max():.0f} m from its line"
        )
        near = near[np.argsort(along[near], kind="stable")]
        self.stations, self.distance = (
            [located[index] for index in near.tolist()],
            along[near] / 1000,
        )
        self.samples = Samples.measured(self.stations)
        gaps = np.diff(self.distance)
        self.length = self.line.length_m / 1000
        self.spacing = float(np.median(gaps[gaps > 0])) if (gaps > 0).any() else self.length / 10

    def frame(self, axes: Axes, named: bool, bottom: bool) -> None:
        """Set the distance axis, and mark the stations on top, with the names that have room."""
        limits = (
            min(0, self.distance[0] - self.spacing),
            max(self.length, self.distance[-1] + self.spacing),
        )
        axes.set(xlim=limits, xlabel="Distance along the line (km)" if bottom else "")
        top, last = axes.secondary_xaxis("top"), -math.inf
        labels = [""] * len(self.stations)
        for index, distance in enumerate(self.distance if named else ()):
            if distance - last > (limits[1] - limits[0]) / 45:
                labels[index], last = self.stations[index].name, distance
        top.set_ticks(self.distance, labels, rotation=90, size=5.5)
        top.tick_params(length=2.5, pad=1.5)
        plain_numbers(axes)

    def _steps(self, a_decade: int) -> Floats:
        low, high = np.log10([self.samples.periods.min(), self.samples.periods.max()]) * a_decade
        steps = 10 ** (np.arange(math.ceil(low - 1e-3), math.floor(high + 1e-3) + 1) / a_decade)
        own = distinct_periods(self.samples.periods)
        is_sparse = len(own) < 2 or np.median(own[1:] / own[:-1]) > WIDEST_GAP
        return own if is_sparse or len(steps) < 2 else steps

    def draw_pseudosection(self, axes: Axes, name: str, rotation_deg: float) -> None:
        """Draw a column for each station. Nothing is interpolated between stations."""
        periods = self._steps(_ROWS_A_DECADE)
        common = self.samples.interpolated(periods).turned(rotation_deg).in_frame(0)
        first, _, second = name.partition("_")
        if second == "skew":
            values, scale = (
                _SKEWS[first](common.impedance),
                replace(palette.SKEW, title=f"{first.title()}'s skew"),
            )
        elif first == "rho":
            values = sounding.apparent_resistivity(
                _ELEMENTS[second](common.impedance), common.periods
            )
            values, scale = (
                np.where(values > 0, values, np.nan),
                replace(palette.RESISTIVITY, title=f"ρa of {second}"),
            )
        else:
            values = unfolded_phase(_ELEMENTS[second](common.impedance))
            scale = replace(
                palette.ANY_PHASE, title=f"Phase of {second}{' + 180°' * (second == 'yx')}"
            )
        # A column ends halfway to the next, and within a spacing; so gaps in the line stay white.
        middles = (self.distance[1:] + self.distance[:-1]) / 2
        left = np.maximum(
            np.append(self.distance[0] - self.spacing / 2, middles), self.distance - self.spacing
        )
        right = np.minimum(
            np.append(middles, self.distance[-1] + self.spacing / 2), self.distance + self.spacing
        )
        cells = np.full((len(periods), 2 * len(self.stations) - 1), np.nan)
        cells[:, ::2] = values.reshape(len(self.stations), -1).T
        half = 10 ** (0.5 / _ROWS_A_DECADE)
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
        axes.set(yscale="log", ylim=edges[[-1, 0]], ylabel="Period (s)")
        add_colour_bar(axes, scale, pad=0.01, aspect=14)

    def draw_ellipses(self, axes: Axes, width_in: float) -> None:
        """Draw the resistivity ellipses at their Bostick depths, each as on a map with north up."""
        common = self.samples.interpolated(self._steps(_ELLIPSES_A_DECADE))
        ellipse = resistivity_ellipse(common.impedance, common.periods)
        depth = sounding.bostick_depth(ellipse.mean, common.periods)
        shown = np.isfinite(depth)
        if hidden := int(np.sum(common.has_impedance & ~shown)):
            notify(f"{counted(hidden, 'ellipse')} with a negative axis or none have no depth")
        radius_in = float(np.clip(0.3 * width_in * self.spacing / self.length, 0.025, 0.055))
        major, minor, _ = drawn_axes(ellipse, radius_in, equal_area=True)
        shapes = EllipseCollection(
            2 * major[shown],
            2 * minor[shown],
            90 - np.nan_to_num(ellipse.azimuth_deg[shown]),
            units="inches",
            offsets=np.column_stack([self.distance[common.station], depth])[shown],
            offset_transform=axes.transData,
            edgecolors=palette.INK,
            linewidths=0.3,
            array=ellipse.mean[shown],
            **colouring(palette.RESISTIVITY),
        )
        axes.add_collection(shapes, autolim=False)
        reach: Sequence[float] = (
            (depth[shown].max() * 2, depth[shown].min() / 2) if shown.any() else (1e5, 10)
        )
        axes.set(yscale="log", ylim=reach, ylabel="Bostick depth (m)")
        text = "Resistivity ellipses, with north up; long towards the higher resistivity"
        axes.set_title(text, loc="left", size=8)
        add_colour_bar(axes, palette.RESISTIVITY, pad=0.005, aspect=22)

    def draw_model(self, axes: Axes, model: GridModel, depth_m: float | None) -> None:
        """Draw the cells under the line. Air, and what is outside the grid, stay white."""
        edges = np.linspace(0, self.length, _MODEL_COLUMNS + 1)
        positions = model.placed().from_geographic(*self.line.at(500 * (edges[1:] + edges[:-1])))
        north, east, inside = model.grid.columns_of(positions)
        if not inside.any():
            raise DataError("the line lies outside the model's grid")
        cells = np.where(
            inside[:, None] & ~model.air[north, east], model.resistivity[north, east], np.nan
        )
        depths = model.grid.edges[2] / 1000
        axes.pcolormesh(edges, depths, cells.T, rasterized=True, **colouring(palette.RESISTIVITY))
        bottom = depth_m / 1000 if depth_m else min(depths[-1], self.length / 2)
        axes.set(ylim=(bottom, depths[0]), ylabel="Depth (km)")
        add_colour_bar(axes, replace(palette.RESISTIVITY, title="Model"), pad=0.005, aspect=16)
