"""The figure of one station: its curves, strike roses and stars."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mtgis.cartography import palette
from mtgis.cartography.catalog import DEPTH
from mtgis.errors import DataError, UsageError, listed, notify
from mtgis.figures import glyphs, soundings
from mtgis.figures.classes import add_colour_bar, plain_numbers
from mtgis.figures.maps import STYLE
from mtgis.forward.misfit import partners_of
from mtgis.layers.names import PLOT_PANELS, chosen_names
from mtgis.layers.stars import ray_range
from mtgis.survey.samples import Samples
from mtgis.survey.stations import Station, Survey
from mtgis.survey.undistorted import undistorted_survey
from mtgis.tensor.angles import unit_vectors
from mtgis.tensor.stars import StarGrid, conductivity_stars

_WITH_RESPONSE = {
    "resistivity": soundings.draw_resistivity,
    "phase": soundings.draw_phase,
    "tipper": soundings.draw_tipper,
}
_BY_PERIOD = {"strike": soundings.draw_strike, "skew": soundings.draw_skew}
_BY_DEPTH = {
    "rho_star": soundings.draw_rho_star,
    "bostick": soundings.draw_bostick,
    "models": soundings.draw_models,
}
_TURNED = (*_WITH_RESPONSE, "rho_star", "bostick")
_ROSE_BIN_DEG = 10


def station_figure(
    survey: Survey,
    station: str | None = None,
    *,
    panels: str | Iterable[str] | None = None,
    rotation_deg: float = 0.0,
    title: str | None = None,
    remark: str = "",
    modelled: Survey | None = None,
    undistort: bool = False,
) -> Figure:
    """Return a station's curves. Without a station, a survey of several gives its strike roses.

    Parameters
    ----------
    panels
        From resistivity, phase, tipper, strike, skew, rose, rho_star, bostick, models and stars. By
        default all.
    rotation_deg
        The x axis of the curves of xy, yx and the tipper. Strikes and stars stay in true north.
    title, remark
        The title stands in place of the station's name, and the remark after the frame.
    modelled
        A response, whose station of the same name is drawn as lines through the resistivities,
        phases and tippers.
    undistort
        Draw Hauck's undistorted curves in place of the measured ones.
    """
    if undistort and modelled is not None:
        raise UsageError("--modelled is for the curves as measured, not for --undistort")
    if undistort:
        survey = undistorted_survey(survey)
        remark = "; ".join(filter(None, ("Hauck's undistorted curves", remark)))
    is_whole = station is None and len(survey) > 1
    names = chosen_names(panels or ("rose" if is_whole else "all"), PLOT_PANELS, "panel")
    if is_whole and names != ["rose"]:
        raise UsageError(f"choose a --station from {listed(survey.names, 10)}")
    if station is not None and station not in survey.names:
        raise UsageError(f"there is no station {station!r}, but {listed(survey.names, 10)}")
    sites = survey.stations if is_whole else (survey[0 if station is None else station],)
    samples = Samples.measured(sites)
    turned = samples.turned(rotation_deg)
    frame = f"x at {rotation_deg:g}° from true north" if rotation_deg else "x is true north"
    if not rotation_deg and samples.frame_deg.any():
        frame = f"x of the impedance is at {samples.frame_deg.max():g}°, as in its file"
    response = None
    if modelled is not None and not is_whole:
        response = Samples.measured([_partner(sites[0], survey, modelled)]).turned(rotation_deg)
        remark = "; ".join(filter(None, (remark, "lines: modelled")))

    small = [name for name in names if name != "stars"]
    columns = 3 if len(small) > 4 else 2 if len(small) == 4 else 1
    rows = math.ceil(len(small) / columns)
    heights = [2.5 if len(small) > 1 else 4.0] * rows + [1.9] * ("stars" in names)
    with matplotlib.rc_context(STYLE):
        width = 10.5 if columns == 3 or "stars" in names else 4.8 * columns
        figure = Figure((width, sum(heights) + 0.4), layout="constrained")
        grid = figure.add_gridspec(len(heights), columns, height_ratios=heights)
        for index, name in enumerate(small):
            place = grid[index % rows, index // rows]
            if name == "rose":
                _draw_rose(figure.add_subplot(place, projection="polar"), samples)
            else:
                axes = figure.add_subplot(place)
                _draw_curves(axes, name, turned if name in _TURNED else samples, response)
        if "stars" in names:
            _draw_stars(figure.add_subplot(grid[-1, :]), samples)
        heading = title or (f"{len(sites)} stations" if is_whole else sites[0].name)
        if facts := "; ".join(filter(None, (frame * (not is_whole), remark))):
            heading += f" ({facts})"
        figure.suptitle(heading, x=0.01, ha="left", size=11, weight="bold")
    return figure


def _partner(station: Station, survey: Survey, modelled: Survey) -> Station:
    partner = partners_of(survey, modelled).get(station.name)
    if partner is None:
        raise DataError(f"the response has no station {station.name}, but {listed(modelled.names)}")
    return partner


def _draw_curves(axes: Axes, name: str, samples: Samples, response: Samples | None) -> None:
    if name not in _BY_DEPTH:
        axes.set(xscale="log", xlabel="Period (s)")
        axes.set_xlim(samples.periods.min() / 1.5, samples.periods.max() * 1.5)
    if name in _WITH_RESPONSE:
        _WITH_RESPONSE[name](axes, samples, response)
    else:
        (_BY_PERIOD | _BY_DEPTH)[name](axes, samples)
    plain_numbers(axes)
    axes.grid(lw=0.4, color="#dddddd")
    if axes.get_legend_handles_labels()[0]:
        look: dict[str, Any] = {
            "handlelength": 1,
            "handletextpad": 0.4,
            "columnspacing": 0.9,
            "borderaxespad": 0,
        }
        size = 6.5 if name == "models" else 7
        axes.legend(
            loc="lower right", bbox_to_anchor=(1, 1), ncols=4, frameon=False, fontsize=size, **look
        )
    else:
        _say_empty(axes, name)


def _say_empty(axes: Axes, name: str) -> None:
    notify(f"the data give nothing for the panel {name}")
    axes.text(
        0.5,
        0.5,
        "no data, or undefined",
        ha="center",
        va="center",
        color="#777777",
        transform=axes.transAxes,
    )


def _draw_rose(axes: Any, samples: Samples) -> None:
    """Each angle counts in all four quadrants, as it is ambiguous by 90°."""
    edges, most = np.arange(0, 361, _ROSE_BIN_DEG), 0
    for name, method in soundings.STRIKES.items():
        angles, look = method(samples), palette.STRIKE_METHODS[name]
        counts = np.tile(np.histogram(angles[np.isfinite(angles)], edges[edges <= 90])[0], 4)
        most = max(most, counts.max())
        arcs = np.radians(edges[:-1, None] + np.linspace(0, _ROSE_BIN_DEG, 4)).ravel()
        outline = arcs, np.repeat(counts, 4)
        axes.fill(*outline, fc=(look.colour, 0.15), ec=look.colour, lw=0.9, label=look.label)
    axes.set(theta_zero_location="N", theta_direction=-1, ylim=(0, 1.05 * max(most, 1)), yticks=[])
    axes.set_thetagrids(
        range(0, 360, 30), [f"{angle}°" if angle else "N" for angle in range(0, 360, 30)]
    )
    axes.tick_params(pad=-1)
    axes.grid(lw=0.4, color="#dddddd")
    axes.set_xlabel(f"Strikes in {_ROSE_BIN_DEG}° bins, up to {most} in one", labelpad=2)
    plain = {"frameon": False, "fontsize": 7, "handlelength": 1, "columnspacing": 0.9}
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1.12), ncols=3, borderaxespad=0, **plain)
    if not most:
        _say_empty(axes, "rose")


def _draw_stars(axes: Axes, samples: Samples) -> None:
    grid, samples = StarGrid(), samples.select(samples.has_impedance)
    sigma = conductivity_stars(samples.impedance, samples.impedance_error, samples.periods).sigma[0]
    depth, ray = np.nonzero(np.isfinite(sigma))
    axes.set_axis_off()
    if not len(depth):
        _say_empty(axes, "stars")
        return
    low, high = ray_range(sigma[depth, ray], logarithmic=True)
    length = 0.46 * np.clip(np.log(sigma[depth, ray] / low) / np.log(high / low), 0.02, 1.1)
    centres = np.column_stack([depth, np.zeros(len(depth))])
    tips = centres + length[:, None] * unit_vectors(grid.azimuths[ray])[:, ::-1]
    scale = replace(palette.CONDUCTIVITY, title="σ*")
    colours = np.array(scale.colours)[np.digitize(sigma[depth, ray], scale.breaks)]
    glyphs.draw_rays(axes, list(np.stack([centres, tips], axis=1)), colours)
    for level in range(depth.min(), depth.max() + 1):
        axes.text(level, -0.56, DEPTH.label(grid.depths[level]), ha="center", va="top", size=7)
    middle, half = (depth.min() + depth.max()) / 2, max(int(np.ptp(depth)) + 1, 9) / 2
    axes.set(xlim=(middle - half, middle + half), ylim=(-0.75, 0.55), aspect="equal")
    text = f"Stars by depth; north is up. Rays grow logarithmically from {low:g} to {high:g} S/m"
    axes.set_title(text, loc="left", size=8)
    add_colour_bar(axes, scale, location="bottom", shrink=0.5, aspect=45)
