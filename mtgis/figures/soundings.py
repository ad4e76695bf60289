"""The panels of one station's figure that show curves against period or depth."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MultipleLocator

from mtgis.base.arrays import MISSING, Complexes, Floats
from mtgis.cartography import palette
from mtgis.survey.samples import Samples
from mtgis.tensor import sounding, strike
from mtgis.tensor.algebra import ratio, wrapped
from mtgis.tensor.ellipses import tensor_ellipse
from mtgis.tensor.layered import layered_impedance
from mtgis.tensor.sounding import unfolded_phase
from mtgis.tensor.station_models import MODES, station_models

COLOURS = {"xy": "#0072b2", "yx": "#d55e00", "det": "#555555", "xx": "#cc79a7", "yy": "#009e73"}
_MARKERS = {"xy": "o", "yx": "s", "xx": "^", "yy": "v", "det": "D"}
#: The looks of a tipper's imaginary part, by those of its real part.
_IMAGINARY = {"xy": "yy", "yx": "xx"}
#: Each method's angle, from 0 to 90°, by the keys of `palette.STRIKE_METHODS`.
STRIKES: dict[str, Callable[[Samples], Floats]] = {
    "swift": lambda samples: strike.swift_strike(samples.impedance),
    "bahr": lambda samples: strike.bahr_strike(samples.impedance),
    "phase_tensor": lambda samples: wrapped(tensor_ellipse(samples.phase_tensors).azimuth_deg, 90),
}


def _diagonal(samples: Samples) -> Iterator[tuple[str, Complexes, Floats]]:
    for index, name in enumerate(("xx", "yy")):
        element = samples.impedance[:, index, index]
        yield (
            name,
            np.where(element == 0, MISSING, element),
            samples.impedance_error[:, index, index],
        )


def _modes(samples: Samples) -> Iterator[tuple[str, Complexes, Floats]]:
    yield "xy", samples.impedance[:, 0, 1], samples.impedance_error[:, 0, 1]
    yield "yx", -samples.impedance[:, 1, 0], samples.impedance_error[:, 1, 0]


def _points(
    axes: Axes, x: Floats, y: Floats, name: str, label: str | None = None, **more: Any
) -> None:
    style: dict[str, Any] = {
        "fmt": _MARKERS[name],
        "ms": 2.6,
        "color": COLOURS[name],
        "elinewidth": 0.5,
        "mew": 0.6,
    }
    if np.isfinite(x + y).any():
        axes.errorbar(x, y, label=label or name, **style | more)


def _decades(values: list[Floats], least: float) -> tuple[float, float]:
    """Return the limits of a logarithmic axis, by the values and not by their errors."""
    known = np.concatenate(values)
    known = np.log10(known[known > 0]) if (known > 0).any() else np.array([2.0])
    margin = max(0.15, (least - np.ptp(known)) / 2)
    return 10 ** (known.min() - margin), 10 ** (known.max() + margin)


def _resistivity_points(
    axes: Axes, periods: Floats, name: str, element: Complexes, error: Floats, label: str = ""
) -> Floats:
    values = sounding.apparent_resistivity(np.where(element == 0, np.nan, element), periods)
    factor = np.exp(np.minimum(2 * ratio(error, np.abs(element)), 5))
    bars = np.nan_to_num(values * np.array([1 - 1 / factor, factor - 1]))
    _points(axes, periods, values, name, label, yerr=bars)
    return values


def draw_diagonal(axes: Axes, samples: Samples, response: Samples | None) -> None:
    """Draw ρa of xx and yy."""
    values = [_resistivity_points(axes, samples.periods, *each) for each in _diagonal(samples)]
    if response is not None:
        for name, element, _ in _diagonal(response):
            values.append(sounding.apparent_resistivity(element, response.periods))
            _line(axes, response, values[-1], name)
    axes.set(ylim=_decades(values, 2), yscale="log", ylabel="Apparent resistivity (Ω m)")


def draw_diagonal_phase(axes: Axes, samples: Samples, response: Samples | None) -> None:
    """Draw the phases of xx and yy, which may lie in any quadrant."""
    for name, element, error in _diagonal(samples):
        bars = np.nan_to_num(sounding.phase_error(element, error))
        _points(axes, samples.periods, sounding.phase(element), name, yerr=bars)
    if response is not None:
        for name, element, _ in _diagonal(response):
            _line(axes, response, sounding.phase(element), name, "")
    axes.set(ylim=(-180, 180), yticks=range(-180, 181, 90), ylabel="Phase (°)")


def draw_invariant(axes: Axes, samples: Samples, is_phase: bool) -> None:
    """Draw Berdichevsky's (Zxy - Zyx) / 2, and the response of the 1D model fitted to it."""
    samples = samples.select(samples.has_impedance)
    z, error, periods = samples.impedance, samples.impedance_error, samples.periods
    mean, spread = (z[:, 0, 1] - z[:, 1, 0]) / 2, np.hypot(error[:, 0, 1], error[:, 1, 0]) / 2
    if is_phase:
        values, bars = unfolded_phase(mean), np.nan_to_num(sounding.phase_error(mean, spread))
        _points(axes, periods, values, "det", "Berdichevsky", yerr=bars)
        axes.set(
            ylim=(np.nanmin(values, initial=0), np.nanmax(values, initial=90)), ylabel="Phase (°)"
        )
    else:
        values = _resistivity_points(axes, periods, "det", mean, spread, "Berdichevsky")
        axes.set(ylim=_decades([values], 2), yscale="log", ylabel="Apparent resistivity (Ω m)")
    models, row = station_models(z, error, periods).models, MODES.index("invariant")
    if np.isfinite(models.rms[row]):
        fitted = layered_impedance(models.resistivity[row], np.diff(models.tops_m), periods)
        line = (
            unfolded_phase(fitted) if is_phase else sounding.apparent_resistivity(fitted, periods)
        )
        axes.plot(
            periods, line, c=COLOURS["yx"], lw=1, label=f"1D, rms {models.rms[row]:.1f}", zorder=3
        )


def draw_resistivity(axes: Axes, samples: Samples, response: Samples | None) -> None:
    """Draw ρa of xy and yx with their errors, and that of the determinant."""
    values = []
    for name, element, error in _modes(samples):
        values.append(_resistivity_points(axes, samples.periods, name, element, error))
    if response is None:
        mean = sounding.determinant_impedance(samples.impedance)
        _determinant(axes, samples, sounding.apparent_resistivity(mean, samples.periods))
    else:
        for name, element, _ in _modes(response):
            values.append(sounding.apparent_resistivity(element, response.periods))
            _line(axes, response, values[-1], name)
    axes.set(ylim=_decades(values, 2), yscale="log", ylabel="Apparent resistivity (Ω m)")


def draw_phase(axes: Axes, samples: Samples, response: Samples | None) -> None:
    """Draw the phases. The axis grows to hold those outside 0 to 90°, where it is shaded."""
    values = [np.array([0.0, 90.0])]
    for name, element, error in _modes(samples):
        values.append(unfolded_phase(element))
        bars = np.nan_to_num(sounding.phase_error(element, error))
        _points(
            axes, samples.periods, values[-1], name, name + " + 180°" * (name == "yx"), yerr=bars
        )
    if (given := samples.select(samples.has_phase_tensor)).phase_tensor is not None:
        ellipse, colour = tensor_ellipse(given.phase_tensor), COLOURS["det"]
        for label, marker, tangent in (
            ("Φ max", "^", ellipse.major),
            ("Φ min", "v", ellipse.minor),
        ):
            values.append(np.degrees(np.arctan(tangent)))
            axes.plot(given.periods, values[-1], marker, ms=2.6, c=colour, label=label)
    if response is None:
        mean = sounding.determinant_impedance(samples.impedance)
        _determinant(axes, samples, unfolded_phase(mean))
    else:
        for name, element, _ in _modes(response):
            values.append(unfolded_phase(element))
            _line(axes, response, values[-1], name)
    low, high = np.nanmin(np.concatenate(values)), np.nanmax(np.concatenate(values))
    for outside in ((-180, 0), (90, 270)):
        axes.axhspan(*outside, color="#eeeeee", zorder=0)
    axes.yaxis.set_major_locator(MultipleLocator(15 if high - low < 125 else 45))
    axes.set(ylim=(low - 6 * (low < 0), high + 6 * (high > 90)), ylabel="Phase (°)")


def _line(axes: Axes, response: Samples, values: Floats, name: str, style: str = "-") -> None:
    """Draw a modelled curve. Its crosses show at which periods it was computed."""
    axes.plot(response.periods, values, f"x{style}", c=COLOURS[name], lw=0.9, ms=4, mew=0.6)


def _determinant(axes: Axes, samples: Samples, values: Floats) -> None:
    if np.isfinite(values).any():
        axes.plot(samples.periods, values, c=COLOURS["det"], lw=0.7, label="det", zorder=1)


def draw_tipper(axes: Axes, samples: Samples, response: Samples | None) -> None:
    """Draw the real and imaginary parts of Tx and Ty."""
    for column, (label, name) in enumerate((("Tx", "xy"), ("Ty", "yx"))):
        values, bars = samples.tipper[:, column], np.nan_to_num(samples.tipper_error[:, column])
        _points(axes, samples.periods, values.real, name, f"Re {label}", yerr=bars)
        _points(axes, samples.periods, values.imag, _IMAGINARY[name], f"Im {label}", yerr=bars)
        if response is not None:
            _line(axes, response, response.tipper[:, column].real, name)
            _line(axes, response, response.tipper[:, column].imag, _IMAGINARY[name], "--")
    shown = samples.tipper if response is None else np.vstack([samples.tipper, response.tipper])
    reach = np.nanmax(np.abs([shown.real, shown.imag]), initial=0.1)
    axes.set(ylim=(-1.15 * reach, 1.15 * reach), ylabel="Tipper")


def draw_masked(axes: Axes, panel: str, hidden: Samples) -> None:
    """Add the masked values to a panel as hollow points, and widen its axis to hold them."""
    elements = (_diagonal if panel.startswith("diagonal") else _modes)(hidden)
    if panel == "tipper":
        series = dict(zip(_IMAGINARY, hidden.tipper.real.T, strict=True))
        series |= dict(zip(_IMAGINARY.values(), hidden.tipper.imag.T, strict=True))
    elif panel.endswith("phase"):
        angle = unfolded_phase if panel == "phase" else sounding.phase
        series = {name: angle(element) for name, element, _ in elements}
    else:
        series = {
            name: sounding.apparent_resistivity(np.where(z == 0, np.nan, z), hidden.periods)
            for name, z, _ in elements
        }
    values = np.concatenate(list(series.values()))
    if np.isnan(values).all():
        return
    low, high = axes.get_ylim()
    for name, own in series.items():
        look: dict[str, Any] = {"ms": 3.2, "mfc": "white", "mec": COLOURS[name], "mew": 0.6}
        axes.plot(hidden.periods, own, _MARKERS[name], **look, gid="masked", clip_on=False)
    axes.set_ylim(np.nanmin(values, initial=low), np.nanmax(values, initial=high))


def draw_strike(axes: Axes, samples: Samples) -> None:
    """Draw the three strike angles."""
    for (name, method), marker in zip(STRIKES.items(), "os^", strict=True):
        _method(axes, samples, method(samples), name, marker)
    axes.yaxis.set_major_locator(MultipleLocator(15))
    axes.set(ylim=(0, 90), ylabel="Strike from true north (°, or + 90°)")


def draw_skew(axes: Axes, samples: Samples) -> None:
    """Draw Swift's and Bahr's skew, and Bahr's limit for a 2D earth."""
    _method(axes, samples, strike.swift_skew(samples.impedance), "swift", "o")
    _method(axes, samples, strike.bahr_skew(samples.impedance), "bahr", "s")
    axes.axhline(0.3, c=COLOURS["det"], lw=0.6, ls="--")
    axes.set(ylim=(0, max(axes.get_ylim()[1], 0.5)), ylabel="Skew")


def _method(axes: Axes, samples: Samples, values: Floats, name: str, marker: str) -> None:
    look = palette.STRIKE_METHODS[name]
    if np.isfinite(values).any():
        axes.plot(
            samples.periods, values, marker, ms=2.6, c=look.colour, label=look.label, clip_on=False
        )


def draw_rho_star(axes: Axes, samples: Samples) -> None:
    """Draw Schmucker's ρ* against z*."""
    drawn = []
    for name, element, error in _modes(samples):
        resistivity, depth = sounding.rho_star(element, samples.periods)
        inside = np.where(np.isnan(depth), MISSING, element)
        factor = np.exp(np.minimum(sounding.rho_star_relative_error(inside, error), 5))
        bars = np.nan_to_num(resistivity * np.array([1 - 1 / factor, factor - 1]))
        _points(axes, resistivity, depth, name, xerr=bars)
        drawn.append((resistivity, depth))
    _against_depth(axes, drawn, "ρ* (Ω m)", "z* (m)")


def draw_bostick(axes: Axes, samples: Samples) -> None:
    """Draw the Bostick transform."""
    drawn = []
    for name, element, _ in _modes(samples):
        apparent = sounding.apparent_resistivity(element, samples.periods)
        depth = sounding.bostick_depth(apparent, samples.periods)
        drawn.append((sounding.bostick_resistivity(element, samples.periods), depth))
        _points(axes, *drawn[-1], name)
    _against_depth(axes, drawn, "Bostick resistivity (Ω m)", "Bostick depth (m)")


def draw_models(axes: Axes, samples: Samples) -> None:
    """Draw the 1D models of the layer `conductance`, each down to the reach of its data."""
    samples = samples.select(samples.has_impedance)
    azimuths, models = station_models(samples.impedance, samples.impedance_error, samples.periods)
    drawn = [(np.array([np.nan]), np.array([np.nan]))]
    for row, (mode, colour) in enumerate(zip(MODES, COLOURS.values(), strict=False)):
        if count := int(np.sum(models.tops_m < models.reach_m[row])):
            edges = np.append(np.maximum(models.tops_m[:count], 1), models.reach_m[row])
            name = f"E at {azimuths[row]:.0f}°" if np.isfinite(azimuths[row]) else mode
            label = f"{name}, rms {models.rms[row]:.1f}"
            values = models.resistivity[row, :count]
            axes.stairs(
                values, edges, orientation="horizontal", baseline=None, color=colour, label=label
            )
            drawn.append((values, edges[min(9, count) :]))
    _against_depth(axes, drawn, "Resistivity of 1D models (Ω m)", "Depth (m)")


def _against_depth(axes: Axes, drawn: list[tuple[Floats, Floats]], across: str, down: str) -> None:
    values, depths = map(list, zip(*drawn, strict=True))
    axes.set(xlim=_decades(values, 2), ylim=_decades(depths, 1)[::-1], xlabel=across, ylabel=down)
    axes.set(xscale="log", yscale="log")
