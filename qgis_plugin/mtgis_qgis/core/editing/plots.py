"""A station's resistivity, phase and tipper against period, as points and axes."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..shared import Edit
from ..shared import edits as table
from .soundings import Sample

RESISTIVITY, PHASE, TIPPER = "ρa (Ω m)", "Phase (°)", "Tipper"
MEASURED, MODELLED, NEIGHBOUR = "measured", "modelled", "neighbour"
COLOURS = {"xy": "#0072b2", "yx": "#d55e00", "xx": "#cc79a7", "yy": "#009e73"}
_PARTS = (("tx", "Re", "xy"), ("tx", "Im", "yy"), ("ty", "Re", "yx"), ("ty", "Im", "xx"))
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
Ticks = list[tuple[float, str]]


class Point(NamedTuple):
    """The logarithm of a period, a value with the ends of its bar, its row, and any mask."""

    x: float
    y: float
    low: float
    high: float
    row: int
    mask: Edit | None


class Series(NamedTuple):
    """One element's points. Their `kind` is measured, modelled or a neighbour's."""

    label: str
    colour: str
    element: str
    kind: str
    points: list[Point]


class Plot(NamedTuple):
    """`ticks` are values with their labels; the outer two are the axis's ends."""

    title: str
    series: list[Series]
    ticks: Ticks
    weight: float


class Curve(NamedTuple):
    """A station's samples in the editor's axes, and its masks by row and element."""

    kind: str
    samples: Sequence[Sample]
    masks: Mapping[tuple[int, str], Edit]


def decades(values: Sequence[float], least: int) -> Ticks:
    """Return the ticks of a logarithmic axis that holds some logarithms."""
    low, high = math.floor(min(values, default=1)), math.ceil(max(values, default=1))
    lacking = max(least - (high - low), 0)
    return [
        (n, f"{10.0**n:g}" if -3 < n < 4 else f"10{str(n).translate(_SUPERSCRIPTS)}")
        for n in range(low - lacking // 2, high + (lacking + 1) // 2 + 1)
    ]


def _known(curve: Curve, element: str) -> Iterator[tuple[Point, complex, float]]:
    column = table.ELEMENTS.index(element)
    for row, (period, _, values, errors) in enumerate(curve.samples):
        mask, value = curve.masks.get((row, element)), values[column]
        if not cmath.isnan(value) and not (mask and curve.kind == NEIGHBOUR):
            error = 0.0 if math.isnan(errors[column]) else errors[column]
            yield Point(math.log10(period), 0, 0, 0, row, mask), value, error


def _at(point: Point, y: float, spread: float) -> Point:
    return Point(point.x, y, y - spread, y + spread, point.row, point.mask)


def _series_of(curve: Curve, elements: Sequence[str]) -> tuple[list[Series], ...]:
    """Return resistivities, phases and tippers. The yx phase moves by 180°, and none is folded."""
    resistivities, phases, tippers = [], [], []
    for name in elements:
        levels, angles = [], []
        for point, value, error in _known(curve, name):
            if size := abs(value):
                level = point.x + math.log10(0.2 * size**2)
                levels.append(_at(point, level, 2 * error / size / math.log(10)))
                angle = math.degrees(cmath.phase(value)) + 180 * (name == "yx")
                bar = math.degrees(math.asin(min(error / size, 1)))
                angles.append(_at(point, (angle + 135) % 360 - 135, bar))
        label = name + " + 180°" * (name == "yx")
        resistivities.append(Series(name, COLOURS[name], name, curve.kind, levels))
        phases.append(Series(label, COLOURS[name], name, curve.kind, angles))
    for name, part, like in _PARTS:
        points = [
            _at(point, value.real if part == "Re" else value.imag, error)
            for point, value, error in _known(curve, name)
        ]
        tippers.append(Series(f"{part} {name.title()}", COLOURS[like], name, curve.kind, points))
    return resistivities, phases, tippers


def _values(series: Sequence[Series]) -> list[float]:
    return [point.y for each in series if each.kind != NEIGHBOUR for point in each.points]


def plots_of(curves: Sequence[Curve], with_diagonal: bool = False) -> list[Plot]:
    """Return the plots that have data. Neighbours set no axis, and show no diagonal."""
    resistivities, phases, tippers = list[Series](), list[Series](), list[Series]()
    for curve in curves:
        elements = ["xy", "yx", *("xx", "yy") * (with_diagonal and curve.kind != NEIGHBOUR)]
        for target, own in zip((resistivities, phases, tippers), _series_of(curve, elements)):
            target += [series for series in own if series.points]
    low, high = min([0, *_values(phases)]), max([90, *_values(phases)])
    step = 15 if high - low <= 120 else 45
    angles = range(math.floor(low / step) * step, math.ceil(high / step) * step + 1, step)
    # A few wild tippers at the ends of the range must not flatten all the others.
    sizes = sorted(map(abs, _values(tippers))) or [0]
    typical = sizes[int(0.95 * (len(sizes) - 1))]
    reach = next((end for end in (0.1, 0.2, 0.4, 0.6, 1, 2) if 1.2 * typical <= end), 4)
    plots = [
        Plot(RESISTIVITY, resistivities, decades(_values(resistivities), 2)[-9:], 1.4),
        Plot(PHASE, phases, [(angle, str(angle)) for angle in angles], 1),
        Plot(TIPPER, tippers, [(n * reach / 2, f"{n * reach / 2:g}") for n in range(-2, 3)], 0.8),
    ]
    return [plot for plot in plots if _values(plot.series)]
