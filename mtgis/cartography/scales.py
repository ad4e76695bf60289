"""Classes of colour for any column, fitted to its values."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from . import palette
from .numbers import round_below
from .palette import BLUE_TO_RED, PURPLE_TO_YELLOW, RED_TO_BLUE, SEQUENTIAL, Scale

#: This share of the values at each end has no say in a range, so that a few wild ones set none.
_TAIL = 0.04
_MOST_CLASSES = 10
_LOG_STEPS = ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,))


class Quantity(NamedTuple):
    """What a column holds.

    A quantity with a `centre` has its ramp's middle there, and its classes end within `widest`
    of that. A direction has a `cycle`. A share means the same everywhere, and has fixed `breaks`.
    """

    title: str
    unit: str
    ramp: Sequence[str] = SEQUENTIAL
    is_logarithmic: bool = False
    centre: float | None = None
    cycle: int = 0
    widest: float = math.inf
    breaks: Sequence[float] = ()


#: By a pattern of the column's name. The first that fits counts.
_KINDS = {
    r".*error.*": Quantity("", "", SEQUENTIAL, True),
    r"rho_.*_ratio|shift_.*": Quantity("", "", RED_TO_BLUE, True, 1),
    r"rho_.*|resistivity": Quantity("", "Ω m", RED_TO_BLUE, True),
    r"sigma.*": Quantity("", "S/m", BLUE_TO_RED, True),
    r"conductance_s": Quantity("", "S", BLUE_TO_RED, True),
    r"weak_percent": Quantity("", "", breaks=palette.WEAKNESS.breaks),
    r"beta_deg": Quantity("", "", BLUE_TO_RED, False, 0, widest=12),  # 3° already mean a 3D earth
    r"potential_mv": Quantity("", "mV", RED_TO_BLUE, False, 0),
    r"(skew|twist|shear|.*difference)_deg|ellipticity": Quantity("", "", BLUE_TO_RED, False, 0),
    r"(phi|phase)_(?!split).*": Quantity("", "", PURPLE_TO_YELLOW),
    r"anisotropy|bostick.*|z_m.*|amplitude|graphite_m|fluid_m": Quantity("", "", SEQUENTIAL, True),
    r".*": Quantity("", ""),
}
_TITLES = {
    "rho_mean": "Resistivity", "rho_max": "Highest resistivity", "rho_min": "Lowest resistivity",
    "sigma": "Conductivity", "sigma_mean": "Conductivity", "sigma_max": "Highest conductivity",
    "sigma_min": "Lowest conductivity", "conductance_s": "Conductance", "beta_deg": "Skew β",
    "phi_min_deg": "Minimum phase", "phi_max_deg": "Maximum phase", "rms": "Misfit, rms",
    "residual_percent": "Residual", "anisotropy": "Anisotropy, long over short axis",
    "skew_deg": "LaTorraca's skew", "shift_factor": palette.SHIFT.title,
    "weak_percent": palette.WEAKNESS.title,
}  # fmt: skip
_UNITS = {"_deg": "°", "_m": "m", "_s": "s", "_mv": "mV", "_percent": "%"}
_DIRECTIONS = ("azimuth_deg", "strike_deg", "e_deg", "b_deg", "b_parallel_deg", "b_across_deg")
_CROSSES = ("strikes", "decomposition", "bahr_fans", "distortion_axes")


def is_value(column: str) -> bool:
    """Return whether a column of numbers holds results, and not just what places a feature."""
    return not re.fullmatch(r"fid|drawn_.*|(period|depth)(_from|_to|_min|_max)?_[sm]", column)


def quantity_of(column: str, layer: str = "") -> Quantity:
    """Return what a column holds. Its layer tells after how many degrees a direction repeats."""
    kind = next(kind for pattern, kind in _KINDS.items() if re.fullmatch(pattern, column))
    ending = next(filter(column.endswith, _UNITS), "")
    title = _TITLES.get(column) or column.removesuffix(ending).replace("_", " ").capitalize()
    kind = kind._replace(title=title, unit=kind.unit or _UNITS.get(ending, ""))
    if column not in _DIRECTIONS:
        return kind
    return kind._replace(cycle=90 if layer in _CROSSES else 360 if "arrows" in layer else 180)


def limits_of(quantity: Quantity, values: Iterable[float]) -> list[float] | None:
    """Return the ends of most of the values, or None if no value has a place on the scale."""
    least = 0 if quantity.is_logarithmic else -math.inf
    known = sorted(value for value in values if least < value < math.inf)
    tail = int(_TAIL * len(known))
    return [known[tail], known[-1 - tail]] if known else None


def fitted_scale(quantity: Quantity, limits: Sequence[float]) -> Scale:
    """Return round classes between about these limits."""
    if quantity.cycle:
        count = len(palette.CYCLIC)
        breaks = tuple(quantity.cycle * index / count for index in range(1, count))
        return Scale(quantity.title, quantity.unit, breaks, palette.CYCLIC)
    if quantity.breaks:
        return _scale(quantity, quantity.breaks)
    low, high = limits
    if quantity.is_logarithmic:
        if quantity.centre:
            sides = _logarithmic_breaks(1, max(high, 1 / low, 2), _MOST_CLASSES // 2)[1:]
            return _scale(
                quantity, [*(float(f"{1 / edge:.2g}") for edge in reversed(sides)), *sides]
            )
        spread = max(math.sqrt(4.5 * low / high), 1)  # or noise would take all colours
        return _scale(quantity, _logarithmic_breaks(low / spread, high * spread))
    if quantity.centre is not None and quantity.unit != "mV":
        reach = min(max(-low, high, 4 if quantity.unit == "°" else 1e-6), quantity.widest)
        step = round_below(reach / 2.8, (1, 2, 3, 5))
        sides = [float(f"{n * step:.10g}") for n in range(1, round(reach / step) + 1)]
        return _scale(quantity, [*(-edge for edge in reversed(sides)), *sides])  # one class holds 0
    least = 6 if quantity.unit == "°" else 0.1 * max(abs(low), abs(high)) or 1
    margin = max(least - (high - low), 0) / 2
    return _scale(
        quantity, _linear_breaks(max(low - margin, 0 if low >= 0 else -math.inf), high + margin)
    )


def given_scale(quantity: Quantity, low: float, high: float) -> Scale:
    """Return classes that end at a user's limits, with round breaks between."""
    is_logarithmic = quantity.is_logarithmic and low > 0 and high > 4 * low
    breaks = (_logarithmic_breaks if is_logarithmic else _linear_breaks)(low, high)
    quantity = quantity._replace(is_logarithmic=is_logarithmic, centre=None)
    return _scale(quantity, [low, *breaks[1:-1], high])


def _linear_breaks(low: float, high: float) -> list[float]:
    decade = 10.0 ** math.floor(math.log10((high - low) / _MOST_CLASSES))
    steps = (factor * decade for factor in (1, 2, 5, 10, 20))
    step = next(step for step in steps if round(high / step) - round(low / step) <= _MOST_CLASSES)
    return [float(f"{n * step:.10g}") for n in range(round(low / step), round(high / step) + 1)]


def _logarithmic_breaks(low: float, high: float, most: int = _MOST_CLASSES) -> list[float]:
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for steps in _LOG_STEPS:
        series = [float(f"{step}e{decade}") for decade in decades for step in steps]
        first, last = (
            min(series, key=lambda value: abs(math.log(value / end))) for end in (low, high)
        )
        breaks = series[series.index(first) : series.index(last) + 1]
        if len(breaks) <= most + 1:
            break
    return breaks[:: math.ceil((len(breaks) - 1) / most)]


def _scale(quantity: Quantity, breaks: Sequence[float]) -> Scale:
    colours, centre = palette.shades(quantity.ramp, len(breaks) + 1), quantity.centre
    if centre is not None and centre in breaks:
        below = breaks.index(centre) + 1
        reach = max(below, len(colours) - below) - 0.5
        shares = (0.5 + (index + 0.5 - below) / reach / 2 for index in range(len(colours)))
        colours = tuple(palette.shade(quantity.ramp, share) for share in shares)
    return Scale(quantity.title, quantity.unit, tuple(breaks), colours)


def joint_scale(
    column: str,
    layer: str,
    limits: Iterable[tuple[str, Sequence[float] | None]],
    ranges: Mapping[str, Sequence[float]],
) -> Scale:
    """Return a column's classes on a map whose columns have these limits, and any given ranges.

    One colour means one resistivity there, in all layers of resistivity and conductivity.
    """
    quantity = quantity_of(column, layer)
    if given := _range_for(column, ranges):
        return given_scale(quantity, *given)
    ends = [end for name, own in limits if own for end in _range_for(column, {name: own}) or ()]
    return fitted_scale(quantity, (min(ends), max(ends)) if ends else (1, 10))


def _range_for(column: str, ranges: Mapping[str, Sequence[float]]) -> Sequence[float] | None:
    """Return a column's own range, or else that of another resistivity or conductivity."""
    powers = {"Ω m": 1, "S/m": -1}
    own = powers.get(quantity_of(column).unit, 0)
    for other, ends in () if column in ranges else ranges.items():
        if (power := own * powers.get(quantity_of(other).unit, 0)) and ends[0] > 0:
            return sorted(float(f"{end**power:.3g}") for end in ends)
    return ranges.get(column)


def widest_limits(bands: Iterable[Mapping[str, float]]) -> list[float]:
    """Return the limits of a model's raster, from the ``low`` and ``high`` tags of some bands."""
    ends = [(tags["low"], tags["high"]) for tags in bands if "low" in tags] or [(1, 10000)]
    lows, highs = (sorted(side) for side in zip(*ends))
    return [lows[len(ends) // 8], highs[-1 - len(ends) // 8]]
