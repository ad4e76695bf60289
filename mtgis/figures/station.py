"""The figure of one station: its curves, strike roses and stars."""

import io
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from mtgis.base.arrays import MISSING
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress, tracked
from mtgis.base.staging import staged
from mtgis.cartography import palette
from mtgis.cartography.catalog import DEPTH
from mtgis.cartography.levels import DEEPEST_M
from mtgis.cartography.looks import Mark
from mtgis.cartography.numbers import plain
from mtgis.cartography.scales import fitted_scale, quantity_of
from mtgis.edit_table.rows import MASK
from mtgis.errors import DataError, UsageError, listed, notify, warn
from mtgis.figures import distortion, soundings
from mtgis.figures.classes import add_colour_bar, plain_numbers
from mtgis.figures.painting import STYLE
from mtgis.figures.symbols import draw_mark
from mtgis.forward.misfit import partners_of
from mtgis.layers.fitting import value_limits
from mtgis.layers.names import PLOT_PANELS, USUAL_PLOT_PANELS, chosen_names
from mtgis.layers.stars import ray_range
from mtgis.survey.editing import unmasked
from mtgis.survey.samples import Samples
from mtgis.survey.stations import Station, Survey
from mtgis.survey.undistorted import undistorted_survey
from mtgis.tensor.angles import unit_vectors
from mtgis.tensor.stars import StarGrid, conductivity_stars
from mtgis.timeseries.coherence import coherences

_WITH_RESPONSE = {
    "resistivity": soundings.draw_resistivity,
    "phase": soundings.draw_phase,
    "tipper": soundings.draw_tipper,
    "diagonal": soundings.draw_diagonal,
    "diagonal_phase": soundings.draw_diagonal_phase,
}
_BY_PERIOD: dict[str, Callable[[Axes, Samples], None]] = {
    "strike": soundings.draw_strike,
    "skew": soundings.draw_skew,
    "invariant": partial(soundings.draw_invariant, is_phase=False),
    "invariant_phase": partial(soundings.draw_invariant, is_phase=True),
    "twist_shear": distortion.draw_twist_and_shear,
}
_OTHERS = {
    "hauck": distortion.draw_hauck,
    "rho_star": soundings.draw_rho_star,
    "bostick": soundings.draw_bostick,
    "models": soundings.draw_models,
}
_TURNED = (*_WITH_RESPONSE, "rho_star", "bostick", "hauck")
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
        By default resistivity, phase, tipper, strike, skew, rose, rho_star, bostick, models and
        stars. There are also diagonal, diagonal_phase, invariant, invariant_phase, twist_shear,
        hauck and coherence; ``"all"`` has every one.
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
    names = chosen_names(
        panels or ("rose" if is_whole else USUAL_PLOT_PANELS), PLOT_PANELS, "panel"
    )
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
    hidden = _masked_values(sites, turned, rotation_deg)
    remark = "; ".join(filter(None, (remark, _edits_in_words(sites[0]) * (not is_whole))))
    response = None
    if modelled is not None and not is_whole:
        response = Samples.measured([_partner(sites[0], survey, modelled)]).turned(rotation_deg)
        remark = "; ".join(filter(None, (remark, "lines: modelled")))

    small = [name for name in names if name != "stars"]
    columns = 5 if len(small) > 12 else 3 if len(small) > 4 else 2 if len(small) == 4 else 1
    rows = math.ceil(len(small) / columns)
    heights = [2.5 if len(small) > 1 else 4.0] * rows + [1.9] * ("stars" in names)
    with matplotlib.rc_context(STYLE):
        width = (
            3.4 * columns
            if columns > 3
            else 10.5
            if columns == 3 or "stars" in names
            else 4.8 * columns
        )
        figure = Figure((width, sum(heights) + 0.4), layout="constrained")
        grid = figure.add_gridspec(len(heights), columns, height_ratios=heights)
        for index, name in enumerate(small):
            place = grid[index % rows, index // rows]
            if name == "coherence":
                _draw_coherence(figure.add_subplot(place), sites[0])
            elif name == "rose":
                _draw_rose(figure.add_subplot(place, projection="polar"), samples)
            else:
                axes = figure.add_subplot(place)
                _draw_curves(axes, name, turned if name in _TURNED else samples, response)
                if name in _WITH_RESPONSE:
                    soundings.draw_masked(axes, name, hidden)
        if "stars" in names:
            _draw_stars(figure.add_subplot(grid[-1, :]), samples)
        heading = title or (f"{len(sites)} stations" if is_whole else sites[0].name)
        if facts := "; ".join(filter(None, (frame * (not is_whole), remark))):
            heading += f" ({facts})"
        figure.suptitle(heading, x=0.01, ha="left", size=11, weight="bold")
    return figure


def write_station_figures(
    survey: Survey, path: PathLike, progress: Progress | None = None, **choices: Any
) -> Path:
    """Write one PDF with a page for each station, all or nothing.

    The `choices` are those of `station_figure`. A title goes before each station's name, and a
    station that a response lacks is drawn without it.
    """
    path, content = Path(path), io.BytesIO()
    if path.suffix.lower() != ".pdf":
        raise UsageError(f"{path} must end in .pdf, to have a page for each station")
    title, modelled = choices.pop("title", None), choices.pop("modelled", None)
    partners = {} if modelled is None else partners_of(survey, modelled)
    if modelled is not None and (
        lacking := [name for name in survey.names if name not in partners]
    ):
        warn(f"the response lacks {listed(lacking)}")
    with matplotlib.rc_context(STYLE), PdfPages(content) as pages:
        for site in tracked(survey.stations, "Drawing", progress):
            partner = partners.get(site.name)
            figure = station_figure(
                Survey((site,)),
                title=f"{title}: {site.name}" if title else None,
                modelled=Survey((replace(partner, name=site.name),)) if partner else None,
                **choices,
            )
            pages.savefig(figure)
    with staged(path.parent) as scratch:
        (scratch / path.name).write_bytes(content.getbuffer())
    return path


def _masked_values(sites: Sequence[Station], turned: Samples, rotation_deg: float) -> Samples:
    """Return the values that the masks take out of the turned ones, and no others."""
    whole = Samples.measured([unmasked(site) for site in sites]).turned(rotation_deg)
    return replace(
        whole,
        impedance=np.where(np.isnan(turned.impedance), whole.impedance, MISSING),
        tipper=np.where(np.isnan(turned.tipper), whole.tipper, MISSING),
    )


def _edits_in_words(station: Station) -> str:
    is_shifted = any(edit.changes_level for edit in station.edits)
    is_masked = any(edit.action == MASK for edit in station.edits)
    return "; ".join(["shifted"] * is_shifted + ["hollow: masked"] * is_masked)


def _partner(station: Station, survey: Survey, modelled: Survey) -> Station:
    partner = partners_of(survey, modelled).get(station.name)
    if partner is None:
        raise DataError(f"the response has no station {station.name}, but {listed(modelled.names)}")
    return partner


def _draw_coherence(axes: Axes, station: Station) -> None:
    """Draw how well Bx and By predict each electric channel, from the file's spectra."""
    if station.spectra is None:
        axes.text(0.5, 0.5, "the file has no spectra", transform=axes.transAxes, ha="center")
    else:
        found = coherences(station.spectra, ["hx", "hy", "ex", "ey"])
        for name, mode, marker in (("ex", "xy", "o"), ("ey", "yx", "s")):
            look: Any = {"c": soundings.COLOURS[mode], "ms": 2.6, "clip_on": False}
            axes.plot(station.periods, found[name,], marker, label=name.capitalize(), **look)
        axes.legend(frameon=False, fontsize=7)
    axes.set(xscale="log", xlabel="Period (s)", ylim=(0, 1.03), ylabel="Bivariate coherence")
    axes.set_xlim(station.periods[0] / 1.5, station.periods[-1] * 1.5)
    plain_numbers(axes)
    axes.grid(lw=0.4, color="#dddddd")


def _draw_curves(axes: Axes, name: str, samples: Samples, response: Samples | None) -> None:
    if name not in _OTHERS:
        axes.set(xscale="log", xlabel="Period (s)")
        axes.set_xlim(samples.periods.min() / 1.5, samples.periods.max() * 1.5)
    if name in _WITH_RESPONSE:
        _WITH_RESPONSE[name](axes, samples, response)
    else:
        (_BY_PERIOD | _OTHERS)[name](axes, samples)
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
        angles, kind = method(samples), palette.STRIKE_METHODS[name]
        counts = np.tile(np.histogram(angles[np.isfinite(angles)], edges[edges <= 90])[0], 4)
        most = max(most, counts.max())
        arcs = np.radians(edges[:-1, None] + np.linspace(0, _ROSE_BIN_DEG, 4)).ravel()
        outline = arcs, np.repeat(counts, 4)
        axes.fill(*outline, fc=(kind.colour, 0.15), ec=kind.colour, lw=0.9, label=kind.label)
    axes.set(theta_zero_location="N", theta_direction=-1, ylim=(0, 1.05 * max(most, 1)), yticks=[])
    axes.set_thetagrids(
        range(0, 360, 30), [f"{angle}°" if angle else "N" for angle in range(0, 360, 30)]
    )
    axes.tick_params(pad=-1)
    axes.grid(lw=0.4, color="#dddddd")
    axes.set_xlabel(f"Strikes in {_ROSE_BIN_DEG}° bins, up to {most} in one", labelpad=2)
    look = {"frameon": False, "fontsize": 7, "handlelength": 1, "columnspacing": 0.9}
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1.12), ncols=3, borderaxespad=0, **look)
    if not most:
        _say_empty(axes, "rose")


def _draw_stars(axes: Axes, samples: Samples) -> None:
    grid, samples = StarGrid(), samples.select(samples.has_impedance)
    sigma = conductivity_stars(samples.impedance, samples.impedance_error, samples.periods).sigma[0]
    depth, ray = np.nonzero(np.isfinite(sigma) & (grid.depths <= DEEPEST_M)[:, None])
    axes.set_axis_off()
    if not len(depth):
        _say_empty(axes, "stars")
        return
    low, high = ray_range(sigma[depth, ray], logarithmic=True)
    length = 0.46 * np.clip(np.log(sigma[depth, ray] / low) / np.log(high / low), 0.02, 1.1)
    centres = np.column_stack([depth, np.zeros(len(depth))])
    tips = centres + length[:, None] * unit_vectors(grid.azimuths[ray])[:, ::-1]
    scale = fitted_scale(
        quantity_of("sigma"), value_limits(sigma[depth, ray], "sigma") or (low, high)
    )
    colours = np.array(scale.colours)[np.digitize(sigma[depth, ray], scale.breaks)]
    rays = shapely.linestrings(np.stack([centres, tips], axis=1))
    draw_mark(axes, Mark("", "ray", None, 0.05, casing=palette.INK), rays, colours)
    for level in range(depth.min(), depth.max() + 1):
        axes.text(level, -0.56, DEPTH.spoken(grid.depths[level]), ha="center", va="top", size=7)
    middle, half = (depth.min() + depth.max()) / 2, max(int(np.ptp(depth)) + 1, 9) / 2
    axes.set(xlim=(middle - half, middle + half), ylim=(-0.75, 0.55), aspect="equal")
    ends = f"from {plain(low)} to {plain(high)} S/m"
    text = f"Stars by depth below ground; north is up. Rays grow logarithmically {ends}"
    axes.set_title(text, loc="left", size=8)
    add_colour_bar(
        axes, scale, sigma[depth, ray], pad=0.03, location="bottom", shrink=0.5, aspect=45
    )
