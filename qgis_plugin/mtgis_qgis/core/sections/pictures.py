"""What the Section panel draws: a pseudosection, a cut through slices, or an inverted section."""

from __future__ import annotations

import cmath
import math
from bisect import bisect
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from qgis.core import QgsRaster, QgsRasterLayer

from ..editing import soundings
from ..errors import PluginError
from ..project.sources import band_depths, band_tags
from ..shared import palette, scales
from .course import Course

_CUT_COLUMNS = 200
#: A distance in m, and a depth in m or the logarithm of a period.
Point = tuple[float, float]


class Column(NamedTuple):
    """Values from the top down, between the depths of their edges on the `left` and `right`."""

    start: float
    end: float
    left: Sequence[float]
    right: Sequence[float]
    values: Sequence[float]


class Picture(NamedTuple):
    """Columns in the colours of a `scale`, from the `top` to the `bottom`.

    Attributes
    ----------
    datum_m
        The elevation of depth 0, or None if that is the ground.
    reach
        The line below which the data do not constrain it.
    """

    columns: Sequence[Column]
    scale: palette.Scale
    top: float
    bottom: float
    is_by_period: bool = False
    datum_m: float | None = None
    reach: Sequence[Point] = ()

    def column_at(self, distance: float) -> Column | None:
        """Return the column at a distance."""
        return next((each for each in self.columns if each.start <= distance <= each.end), None)

    def value_at(self, distance: float, depth: float) -> float:
        """Return a value, or NaN where there is none."""
        column = self.column_at(distance)
        if column is None:
            return math.nan
        row = bisect([(a + b) / 2 for a, b in zip(column.left, column.right)], depth) - 1
        return column.values[row] if 0 <= row < len(column.values) else math.nan

    def ground_at(self, distance: float) -> float:
        """Return the depth of the first cell that has a value."""
        column = self.column_at(distance)
        tops = zip(column.left, column.right, column.values) if column else ()
        return next(((a + b) / 2 for a, b, value in tops if not math.isnan(value)), self.top)


def pseudosection(
    survey: Path, stations: Sequence[tuple[str, float]], quantity: str, strike_deg: float
) -> Picture:
    """Return ``rho`` or ``phase`` of ``_xy`` or ``_yx`` with x along a strike, after the edits."""
    found = soundings.edited(survey, [name for name, _ in stations])
    places = [distance for _, distance in stations]
    gaps = [b - a for a, b in zip(places, places[1:])]
    reach = median(gaps) if any(gaps) else 1000
    sides = [reach / 2, *(min(gap / 2, reach) for gap in gaps), reach / 2]
    columns = []
    for index, (name, distance) in enumerate(stations):
        samples = soundings.shown(found.get(name, ()), (), strike_deg)
        if samples:
            logs = [math.log10(sample.period) for sample in samples]
            edges = [
                logs[0] - 0.06,
                *((a + b) / 2 for a, b in zip(logs, logs[1:])),
                logs[-1] + 0.06,
            ]
            values = [_value(sample, quantity) for sample in samples]
            ends = distance - sides[index], distance + sides[index + 1]
            columns.append(Column(*ends, edges, edges, values))
    kind = scales.quantity_of(quantity)
    limits = scales.limits_of(kind, (value for each in columns for value in each.values))
    if limits is None:
        raise PluginError("these stations have no impedance in the axes of this strike")
    title, unit = ("ρa", "Ω m") if kind.is_logarithmic else ("Phase", "°")
    scale = replace(scales.fitted_scale(kind._replace(unit=unit), limits), title=title)
    top, bottom = min(each.left[0] for each in columns), max(each.left[-1] for each in columns)
    return Picture(columns, scale, top, bottom, True)


def _value(sample: soundings.Sample, quantity: str) -> float:
    z = sample.values[1] if quantity.endswith("xy") else -sample.values[2]
    if quantity.startswith("rho"):
        return 0.2 * sample.period * abs(z) ** 2 or math.nan
    return (math.degrees(cmath.phase(z)) + 135) % 360 - 135


def cut(slices: QgsRasterLayer, course: Course) -> Picture:
    """Return the cells of a 3D model under a line."""
    bands, provider = band_depths(slices), slices.dataProvider()
    edges, step = (
        [bands[0][0], *(band[1] for band in bands)],
        (course.end - course.start) / _CUT_COLUMNS,
    )
    columns = []
    for index, point in enumerate(course.points(_CUT_COLUMNS, slices.crs())):
        found = provider.identify(point, QgsRaster.IdentifyFormat.IdentifyFormatValue).results()
        values = [found.get(band) or math.nan for band in range(1, len(bands) + 1)]
        start = course.start + index * step
        columns.append(Column(start, start + step, edges, edges, values))
    bottom = min(edges[-1], edges[0] + (course.end - course.start) / 3)
    count, kind = bisect(edges, bottom), scales.quantity_of("resistivity")
    limits = scales.limits_of(kind, (value for each in columns for value in each.values[:count]))
    if limits is None:
        raise PluginError("the line lies outside the model's grid")
    datum_m = band_tags(slices)[0].get("datum_m")
    return Picture(columns, scales.fitted_scale(kind, limits), edges[0], bottom, False, datum_m)


def inverted(section: Mapping[str, Any]) -> Picture:
    """Return a section that mtgis has described."""
    (_, first, last), y = section["core"], section["distances_m"]
    edges, logs = list(zip(*section["depths_m"])), list(zip(*section["log_resistivity"]))
    columns = [
        Column(y[n], y[n + 1], edges[n], edges[n + 1], [10**each for each in logs[n]])
        for n in range(first, last)
    ]
    reach = [
        (end, column.left[0] + depth)
        for column, depth in zip(columns, section["reach_m"][first:])
        for end in ((column.start + column.end) / 2,)
    ]
    reach = [(y[first], reach[0][1]), *reach, (y[last], reach[-1][1])]
    grounds = [column.left[0] for column in columns]
    scale = scales.fitted_scale(scales.quantity_of("resistivity"), section["limits"])
    top, datum_m = min(grounds), 0.0 if any(grounds) else None
    return Picture(columns, scale, top, top + section["shown_m"], False, datum_m, reach)
