"""The figure of a processed recording: its series, marks and windows, coherences and curves."""

from pathlib import PurePath
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mtgis.figures import soundings
from mtgis.figures.classes import plain_numbers
from mtgis.figures.painting import STYLE
from mtgis.figures.recording_series import draw_series
from mtgis.survey.samples import Samples
from mtgis.timeseries.processing import ProcessedRecording

_COLOURS = {
    "ex": soundings.COLOURS["xy"],
    "ey": soundings.COLOURS["yx"],
    "hz": "#009e73",
    "hx": soundings.COLOURS["det"],
    "rx": "#cc79a7",
    "ry": "#cc79a7",
}
#: The line and marker of each coherence; those that induction makes high are solid.
_UNIVARIATE = {
    ("ex", "hy"): "o-",
    ("ey", "hx"): "s-",
    ("ex", "hx"): "o:",
    ("ey", "hy"): "s:",
    ("hx", "hy"): "^:",
}
_BIVARIATE = {("ex",): "o-", ("ey",): "s-", ("hz",): "^-", ("rx",): "o:", ("ry",): "s:"}
_VERTICAL = {("hz", "hx"): "o-", ("hz", "hy"): "s:", ("hx", "hy"): "^:"}
_TIGHT: dict[str, Any] = {
    "fontsize": 6.5,
    "handlelength": 1.6,
    "handletextpad": 0.3,
    "columnspacing": 0.7,
    "borderpad": 0.1,
    "borderaxespad": 0.2,
}


def recording_figure(result: ProcessedRecording, title: str | None = None) -> Figure:
    """Return the series with marks and windows, above the coherences and the sounding curves."""
    station, recording = result.station, result.recording
    has_tensor = "ex" in result.channels
    with matplotlib.rc_context(STYLE):
        upper = 0.62 * len(recording.channels) + 1.9
        figure = Figure((8.0, upper + 4.5), layout="constrained")
        grid = figure.add_gridspec(2, 1, height_ratios=[upper, 4.3])
        above, below = (figure.add_subfigure(grid[row]) for row in (0, 1))
        draw_series(above, result)
        single, double, left, right = below.subplots(2, 2, sharex=True).ravel()
        _draw_coherences(single, result, _UNIVARIATE if has_tensor else _VERTICAL)
        single.set_ylabel("Univariate coherence")
        _draw_coherences(double, result, _BIVARIATE)
        double.set_ylabel("Bivariate coherence")
        if result.options.min_coherence:
            double.axhline(result.options.min_coherence, c="#555555", lw=0.6, ls="--")
        samples = Samples.measured([station])
        if has_tensor:
            soundings.draw_resistivity(left, samples, None)
            soundings.draw_phase(right, samples, None)
        else:
            soundings.draw_tipper(left, samples, None)
            double.tick_params(labelbottom=True)
            double.set_xlabel("Period (s)")
            right.remove()
        for axes in below.axes:
            _finish(axes, station.periods[0], station.periods[-1])
        left.set_xlabel("Period (s)")
        right.set_xlabel("Period (s)")
        remote = "" if result.remote is None else f", remote {PurePath(result.remote.source).name}"
        heading = f"{station.name}: {len(recording):,} samples at {recording.rate_hz:g} Hz{remote}"
        figure.suptitle(title or heading, x=0.01, ha="left", size=11, weight="bold")
    return figure


def _draw_coherences(axes: Axes, result: ProcessedRecording, lines: dict[Any, str]) -> None:
    for channels, line in lines.items():
        if channels in result.coherences:
            colour = _COLOURS[channels[0]]
            axes.plot(
                result.station.periods,
                result.coherences[channels],
                line,
                c=colour,
                mfc="white" if ":" in line else colour,
                label="–".join(map(str.capitalize, channels)).replace("R", "Remote H"),
                ms=2.6,
                mew=0.6,
                lw=0.7,
                clip_on=False,
            )
    axes.set_ylim(0, 1.03)


def _finish(axes: Axes, shortest: float, longest: float) -> None:
    axes.set(xscale="log", xlim=(shortest / 1.5, longest * 1.5))
    plain_numbers(axes)
    axes.grid(lw=0.4, color="#dddddd")
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=5, frameon=False, **_TIGHT)
