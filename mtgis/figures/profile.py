"""The figure of a 2D inversion: the section, the misfit, and the data beside the response."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import geopandas
import matplotlib
import numpy as np
import pandas
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mtgis.base.files import PathLike
from mtgis.cartography import palette
from mtgis.cartography.captions import section_caption
from mtgis.cartography.scales import fitted_scale, given_scale, limits_of, quantity_of
from mtgis.errors import DataError, UsageError
from mtgis.figures.classes import add_colour_bar, colouring, plain_numbers
from mtgis.figures.model_section import state_exaggeration
from mtgis.figures.painting import STYLE
from mtgis.figures.section_axes import SMALL, WIDTH_IN, SectionAxes
from mtgis.forward.profile.section import ResistivitySection
from mtgis.geo.vectors import read_layers
from mtgis.layers.colouring import Colouring

#: Each mode's name, and its two columns with their titles.
_CURVES = {"rho": "ρa (Ω m)", "phase_deg": "Phase (°)"}
_MODES = {
    "te": ("TE", _CURVES),
    "tm": ("TM", _CURVES),
    "tipper": ("Tipper", {"ty_real": "Re Ty", "ty_imag": "Im Ty"}),
}
_TIPPER = quantity_of("ellipticity")


def inversion_figure(
    source: PathLike | Mapping[str, geopandas.GeoDataFrame],
    *,
    depth_m: float | None = None,
    colour_range: tuple[float, float] | None = None,
    title: str | None = None,
) -> Figure:
    """Return the figure of a section's GeoPackage, or of the `profile_layers`.

    By default it reaches as deep as the data constrain it, but at most half its length.
    """
    Colouring(None, colour_range)
    if depth_m is not None and not 0 < depth_m < math.inf:
        raise UsageError("the depth must be a positive number of metres")
    layers = source if isinstance(source, Mapping) else read_layers(Path(source))
    if not {"section_cells", "section_line"} <= layers.keys():
        name = None if isinstance(source, Mapping) else source
        raise DataError("it holds no section from 'mtgis profile invert'", name)
    section = ResistivitySection.from_entry(layers["section_cells"].attrs["section"])
    facts, data = layers["section_line"].iloc[0], layers.get("section_data")
    misfit = layers.get("station_misfit") if data is not None else None
    modes = [] if data is None else [mode for mode in _MODES if (data["mode"] == mode).any()]
    names, y = ([], np.empty(0)) if misfit is None else (misfit["station"], misfit["distance_m"])
    line = SectionAxes(list(names), np.array(y) / 1000, facts["length_m"] / 1000)
    heights = [3.2, *[0.75, 1.4 * len(modes) + 0.35] * bool(modes)]
    with matplotlib.rc_context(STYLE | SMALL):
        figure = Figure((WIDTH_IN, sum(heights) + 0.3), layout="constrained")
        grid = figure.add_gridspec(len(heights), height_ratios=heights)
        axes = figure.add_subplot(grid[0])
        _draw_section(axes, section, line, depth_m or section.shown_depth_m, colour_range)
        if misfit is not None:
            line.frame(axes, True, False, 1)
            _draw_misfit(figure.add_subplot(grid[1]), misfit, line, facts["target_rms"])
            _draw_data(figure.add_subfigure(grid[2]), data, modes, line)
        else:
            axes.set_xlabel("Distance along the line (km)")
        heading = section_caption(section.strike_deg, facts["rms"], facts.get("status", ""))
        heading = f"{title}. {heading}" if title else heading
        figure.suptitle(heading, x=0.01, ha="left", size=10, weight="bold", wrap=True)
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        faded = ", faded beyond the data's reach" * (section.sensitivity is not None)
        state_exaggeration(axes, f"Resistivity{faded}")
    return figure


def _draw_section(
    axes: Axes,
    section: ResistivitySection,
    line: SectionAxes,
    depth_m: float,
    colour_range: tuple[float, float] | None,
) -> None:
    mesh, quantity = section.mesh, quantity_of("resistivity")
    ground = section.ground_at(np.append(1000 * line.distance, section.extent_m[:2])) / 1000
    sign = -1 if ground.any() else 1  # a section without elevations has depths
    columns = section.core[1]
    shown = section.resistivity[:, columns][
        mesh.centres[:, columns, 1] < ground.min() * 1000 + depth_m
    ]
    limits = section.limits(depth_m)
    scale = given_scale(quantity, *colour_range) if colour_range else fitted_scale(quantity, limits)
    y, z = np.broadcast_arrays(mesh.distances / 1000, sign * mesh.depths / 1000)
    axes.pcolormesh(y, z, section.resistivity, rasterized=True, **colouring(scale))
    if section.sensitivity is not None:
        middles, reach = mesh.centres[0, :, 0], mesh.middles[0] + section.reach_m
        ends = sign * reach / 1000, sign * mesh.middles[-1] / 1000
        axes.fill_between(middles / 1000, *ends, fc="white", alpha=palette.VEIL, lw=0, gid="faded")
    axes.plot(y[0], z[0], c=palette.INK, lw=0.7)
    axes.plot(
        line.distance, sign * ground[:-2], marker=7, ms=3.5, ls="", c=palette.INK, clip_on=False
    )
    top, bottom = ground.min() - 0.05 * depth_m / 1000, ground.min() + depth_m / 1000
    axes.set(xlim=np.divide(section.extent_m[:2], 1000), ylim=(sign * bottom, sign * top))
    axes.set_ylabel("Depth (km)" if sign > 0 else "Elevation (km)")
    axes.set_title("Resistivity", loc="left", size=7.5)
    add_colour_bar(axes, scale, shown)


def _draw_misfit(axes: Axes, misfit: pandas.DataFrame, line: SectionAxes, target: float) -> None:
    axes.axhline(target, c=palette.NO_CLASS, lw=0.6, ls="--")
    for (mode, (name, _)), look in zip(
        _MODES.items(), palette.STRIKE_METHODS.values(), strict=True
    ):
        if misfit[f"rms_{mode}"].notna().any():
            marker = "osd"[list(_MODES).index(mode)]
            axes.plot(
                line.distance, misfit[f"rms_{mode}"], marker, ms=2.5, c=look.colour, label=name
            )
    line.frame(axes, False, True, 1)
    axes.set(ylabel="rms", ylim=(0, 1.4 * axes.get_ylim()[1]))
    axes.legend(
        loc="upper right", ncols=3, frameon=False, fontsize=6, handletextpad=0, borderaxespad=0
    )


def _draw_data(
    figure: matplotlib.figure.SubFigure, data: pandas.DataFrame, modes: list[str], line: SectionAxes
) -> None:
    """Draw each quantity observed and modelled. What the inversion left out has a cross."""
    periods, row = np.unique(data["period_s"], return_inverse=True)
    station = pandas.Index(line.names).get_indexer(data["station"])
    is_out = data["left_out"].fillna("").to_numpy() != ""
    panels = figure.subplots(len(modes), 4, sharex=True, sharey=True, squeeze=False)
    for mode, pairs in zip(modes, panels.reshape(-1, 2, 2), strict=True):
        name, columns = _MODES[mode]
        is_own = (data["mode"] == mode).to_numpy()
        for pair, (column, title) in zip(pairs, columns.items(), strict=True):
            quantity = _TIPPER if mode == "tipper" else quantity_of(f"{column.split('_')[0]}_xy")
            limits = limits_of(quantity, data[column][~is_out].tolist()) or (1, 10)
            scale = replace(fitted_scale(quantity, limits), title=title, unit="")
            for axes, side in zip(pair, ("observed", "modelled"), strict=True):
                values = np.full((len(line.names), len(periods)), np.nan)
                own = data[column if side == "observed" else f"modelled_{column}"]
                values[station[is_own], row[is_own]] = own[is_own]
                line.draw_columns(axes, values, periods, scale)
                axes.set_title(f"{name}, {side}", loc="left", size=7, pad=2)
                plain_numbers(axes)
            crossed = line.distance[station[is_own & is_out]], periods[row[is_own & is_out]]
            pair[0].plot(*crossed, "x", ms=1.8, mew=0.4, c=palette.INK)
            add_colour_bar(pair[1], scale, data[column][is_own].to_numpy(), pad=0.03, aspect=14)
        pairs[0, 0].set_ylabel("Period (s)")
    note = "; × is left out of the inversion" * bool(is_out.any())
    figure.supxlabel(f"Distance (km){note}", size=7)
