"""Sections along a line: pseudosections, ellipses, and a cut through a model."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress

import matplotlib
import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mtgis.base.arrays import Floats
from mtgis.base.files import PathLike
from mtgis.cartography import palette
from mtgis.cartography.scales import fitted_scale, given_scale, limits_of
from mtgis.errors import UsageError, warn
from mtgis.figures.classes import add_colour_bar
from mtgis.figures.model_section import Cut, state_exaggeration
from mtgis.figures.painting import STYLE
from mtgis.figures.section_axes import ROWS_A_DECADE, SMALL, WIDTH_IN, SectionAxes
from mtgis.figures.tensor_sections import draw_phase_tensors, draw_resistivity_ellipses
from mtgis.forward.pseudosections import SIDES, Column, Columns
from mtgis.layers.colouring import Colouring
from mtgis.layers.names import SECTION_PANELS, USUAL_SECTION_PANELS
from mtgis.model.grid import GridModel
from mtgis.survey.near_line import stations_near
from mtgis.survey.samples import WIDEST_GAP, Samples, distinct_periods
from mtgis.survey.stations import Survey
from mtgis.tensor.angles import centred

#: The heights of a pseudosection and of the panels that span the page.
_ROW_IN = 1.45
_WIDE_IN = {"phase_tensors": 3.3, "ellipses": 2.8, "model": 1.9}


def section_figure(
    survey: Survey,
    *,
    line: PathLike | shapely.Geometry | None = None,
    width_m: float | None = None,
    panels: str | Iterable[str] | None = None,
    rotation_deg: float = 0.0,
    model: GridModel | PathLike | None = None,
    depth_m: float | None = None,
    title: str | None = None,
    modelled: Survey | None = None,
    colour: str | None = None,
    colour_range: Sequence[float] | None = None,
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
        By default rho_xy, phase_xy, rho_yx, phase_yx, phase_tensors and any model. ``"all"`` adds
        rho_det, phase_det, swift_skew, bahr_skew, latorraca_skew and ellipses. Any column, or
        ``layer.column``, gives a pseudosection, also after ``modelled_`` or ``residual_``.
    rotation_deg
        The x axis of xy and yx, from true north.
    model, depth_m
        A placed grid or a GeoTIFF of slices to cut through, and the bottom of that cut.
    modelled
        A response. By default each pseudosection is then drawn observed, modelled and residual.
    colour, colour_range
        The column that colours the phase tensors, by default beta_deg; and the ends of the colours
        of that column, or else of the first panel's quantity.
    """
    Colouring(colour, colour_range)
    if not all(0 < size < math.inf for size in (width_m, depth_m) if size is not None):
        raise UsageError("the width and the depth must be positive numbers of metres")
    names = _panel_names(panels, model is not None, modelled is not None)
    section = Section(survey, line, width_m)
    if not section.samples.has_impedance.any():
        possible, own_deg = _single_elements(section.samples)
        names = names if panels else [name for name in names if name.endswith(possible)] or names
        rotation_deg = rotation_deg or own_deg
    wide = [name for name in names if name in _WIDE_IN]
    periods = _steps(Samples.measured(modelled) if modelled else section.samples, ROWS_A_DECADE)
    table = Columns(section.survey, periods, rotation_deg, modelled)
    pseudo = [table[name] for name in names if name not in wide]
    ranged = (colour or "beta_deg") if colour or not pseudo else pseudo[0].name
    ranges = {ranged: colour_range} if colour_range else {}
    across = 3 if modelled and not panels else 2 if len(pseudo) > 2 else 1
    rows = math.ceil(len(pseudo) / across)
    heights = [_ROW_IN * (1.5 if across == 1 else 1)] * rows + [_WIDE_IN[name] for name in wide]
    with matplotlib.rc_context(STYLE | SMALL):
        figure = Figure((WIDTH_IN, sum(heights) + 0.9), layout="constrained")
        grid = figure.add_gridspec(len(heights), across, height_ratios=heights)
        for index, column in enumerate(pseudo):
            axes = figure.add_subplot(grid[divmod(index, across)])
            section.draw_pseudosection(
                axes, column, periods, _scale_of(column, pseudo, ranges), index % across == 0
            )
            section.frame(axes, index < across, not wide and index + across >= len(pseudo), across)
        for row, name in enumerate(wide, rows):
            axes = figure.add_subplot(grid[row, :])
            if name == "model" and model is not None:
                Cut.of(model, section.line).draw(axes, section.distance, section.samples, depth_m)
            else:
                section.draw_ellipses(axes, name, colour or "beta_deg", ranges)
            section.frame(
                axes, row == 0 or (row == rows and across > 1), row == len(heights) - 1, 1
            )
        frame = f"x at {rotation_deg:g}°" if rotation_deg else "x is true north"
        heading = (
            f"Section towards {round(section.line.azimuth_deg) % 360}°{f'; {frame}' * bool(pseudo)}"
        )
        figure.suptitle(
            f"{title}. {heading}" if title else heading,
            x=0.01,
            ha="left",
            size=10,
            weight="bold",
            wrap=True,
        )
        if "model" in wide:
            figure.draw_without_rendering()
            figure.set_layout_engine("none")
            state_exaggeration(axes, "Model, faded beyond the data's reach")
    return figure


def _panel_names(
    panels: str | Iterable[str] | None, has_model: bool, has_response: bool
) -> list[str]:
    """Return the panels in the order given, but those that span the page last."""
    usual: Sequence[str] = USUAL_SECTION_PANELS
    if has_response:
        usual = [f"{side}_{name}".lstrip("_") for name in usual[:4] for side in ("", *SIDES)] + [
            "model"
        ]
    given = [
        word.strip().lower()
        for word in (panels.split(",") if isinstance(panels, str) else panels or ())
    ]
    if "model" in given and not has_model:
        raise UsageError("the panel model needs --model")
    names = [
        name for word in given if word for name in (SECTION_PANELS if word == "all" else [word])
    ]
    names = [name for name in dict.fromkeys(names or usual) if has_model or name != "model"]
    return sorted(names, key=lambda name: [*_WIDE_IN].index(name) if name in _WIDE_IN else -1)


def _scale_of(
    column: Column, others: list[Column], ranges: dict[str, Sequence[float]]
) -> palette.Scale:
    """Panels of one kind share their classes: all resistivities, say, or all their residuals."""

    def kind(each: Column) -> tuple[object, ...]:
        return each.name.partition("_")[0], each.side == "residual", each.quantity[1:]

    alike = [each for each in others if kind(each) == kind(column)]
    given = next((ranges[each.name] for each in alike if each.name in ranges), None)
    if given and (column.side != "residual" or all(each.side == "residual" for each in others)):
        return given_scale(column.quantity, *given)
    values = np.concatenate([each.values.ravel() for each in alike]).tolist()
    return fitted_scale(column.quantity, limits_of(column.quantity, values) or (1, 10))


def _steps(samples: Samples, a_decade: float) -> Floats:
    low, high = np.log10([samples.periods.min(), samples.periods.max()]) * a_decade
    steps = 10 ** (np.arange(math.ceil(low - 1e-3), math.floor(high + 1e-3) + 1) / a_decade)
    own = distinct_periods(samples.periods)
    is_sparse = len(own) < 2 or np.median(own[1:] / own[:-1]) > WIDEST_GAP
    return own if is_sparse or len(steps) < 2 else steps


def _single_elements(samples: Samples) -> tuple[tuple[str, ...], float]:
    """Return the endings of the panels that incomplete tensors give, and the axes they are in."""
    known = np.isfinite(samples.impedance[:, [0, 1], [1, 0]])
    if not known.any() and samples.has_phase_tensor.any():
        return ("model", "phase_tensors"), 0.0
    if not known.any():
        warn("the stations have no Zxy or Zyx, so their sections are empty")
        return ("model",), 0.0
    frame_deg = centred(samples.frame_deg[known.any(axis=1)], 360)[0]
    return ("model", *compress(("xy", "yx"), known.max(axis=0))), round(float(frame_deg), 1)


class Section(SectionAxes):
    """The stations near a line, in their order along it. Distances are in km."""

    def __init__(
        self, survey: Survey, line: PathLike | shapely.Geometry | None, width_m: float | None
    ) -> None:
        self.line, self.survey, along = stations_near(survey, line, width_m)
        self.samples = Samples.measured(self.survey)
        super().__init__(self.survey.names, along / 1000, self.line.length_m / 1000)

    def draw_pseudosection(
        self, axes: Axes, column: Column, periods: Floats, scale: palette.Scale, is_first: bool
    ) -> None:
        """Draw a column of the survey, with its colour bar."""
        self.draw_columns(axes, column.values, periods, scale)
        axes.set_ylabel("Period (s)" * is_first)
        if column.side == "modelled":
            scale = replace(scale, title=f"{scale.title}, modelled")
        add_colour_bar(axes, scale, column.values)

    def draw_ellipses(
        self, axes: Axes, name: str, colour: str, ranges: dict[str, Sequence[float]]
    ) -> None:
        """Draw as many rows as have room, of ellipses as large as the stations' spacing allows."""
        radius_in = float(
            np.clip(0.52 * (WIDTH_IN - 1.3) * self.spacing / self.length, 0.045, 0.11)
        )
        decades = max(np.ptp(np.log10(self.samples.periods)), 1)
        rows = (_WIDE_IN[name] - 0.5) / (2 * radius_in) * (1 if name == "phase_tensors" else 0.8)
        periods = _steps(self.samples, max(math.floor(rows / decades), 2 if decades < 6 else 1))
        common = self.samples.interpolated(periods)
        if name == "ellipses":
            draw_resistivity_ellipses(axes, common, self.distance, radius_in)
            return
        column = Columns(self.survey, periods, 0)[colour.lower()]
        scale = _scale_of(column, [column], ranges)
        draw_phase_tensors(axes, common, self.distance, radius_in, column.values.ravel(), scale)
