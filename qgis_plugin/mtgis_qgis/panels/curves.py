"""A station's resistivity, phase and tipper against period, as its table of soundings has them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen, QPolygonF
from qgis.PyQt.QtWidgets import QWidget

from ..core.contract import INK
from .painting import write

Row = Mapping[str, Any]

_BLUE, _ORANGE, _GRID = "#0072b2", "#d55e00", "#e3e3e3"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Series(NamedTuple):
    """Each point has the logarithm of its period, its value, and the ends of its error bar."""

    label: str
    colour: str
    points: list[tuple[float, float, float, float]]
    hollow: bool = False
    is_modelled: bool = False


class Plot(NamedTuple):
    """`ticks` are values with their labels; the outer two are the axis's ends."""

    title: str
    series: list[Series]
    ticks: list[tuple[float, str]]
    weight: float


def _known(rows: Sequence[Row], column: str, error: str) -> list[tuple[float, float, float]]:
    return [
        (math.log10(row["period_s"]), row[column], row[error] or 0.0)
        for row in rows
        if isinstance(row[column], float)
    ]


def _decade(exponent: int) -> str:
    return (
        f"{10.0**exponent:g}"
        if -3 < exponent < 4
        else f"10{str(exponent).translate(_SUPERSCRIPTS)}"
    )


def _decades(values: Sequence[float], least: int) -> list[tuple[float, str]]:
    low, high = math.floor(min(values, default=1)), math.ceil(max(values, default=1))
    lacking = max(least - (high - low), 0)
    return [(n, _decade(n)) for n in range(low - lacking // 2, high + (lacking + 1) // 2 + 1)]


def _values(series: Sequence[Series]) -> list[float]:
    return [point[1] for each in series for point in each.points]


def _series_of(rows: Sequence[Row]) -> tuple[list[Series], ...]:
    """Return resistivities, phases and tippers. The yx phase moves by 180°, and none is folded."""
    resistivities, phases, tippers = [], [], []
    for name, colour, shift in (("xy", _BLUE, 0), ("yx", _ORANGE, 180)):
        points = []
        for x, value, error in _known(rows, f"rho_{name}", f"rho_{name}_error"):
            if value > 0:
                y, spread = math.log10(value), error / value / math.log(10)
                points.append((x, y, y - spread, y + spread))
        resistivities.append(Series(name, colour, points))
        known = _known(rows, f"phase_{name}_deg", f"phase_{name}_error_deg")
        moved = ((x, (value + shift + 135) % 360 - 135, error) for x, value, error in known)
        label = f"{name} + 180°" if shift else name
        phases.append(Series(label, colour, [(x, y, y - e, y + e) for x, y, e in moved]))
    for name, colour in (("tx", _BLUE), ("ty", _ORANGE)):
        for part in ("real", "imag"):
            points = [
                (x, y, y - e, y + e) for x, y, e in _known(rows, f"{name}_{part}", f"{name}_error")
            ]
            label = f"{part[:2].capitalize()} {name.capitalize()}"
            tippers.append(Series(label, colour, points, part == "imag"))
    return resistivities, phases, tippers


def plots_of(rows: Sequence[Row], modelled: Sequence[Row] = ()) -> list[Plot]:
    """Return the plots that have data."""
    resistivities, phases, tippers = (
        points + [line._replace(is_modelled=True) for line in lines if line.points]
        for points, lines in zip(_series_of(rows), _series_of(modelled))
    )
    low, high = min([0, *_values(phases)]), max([90, *_values(phases)])
    step = 15 if high - low <= 120 else 45
    angles = range(math.floor(low / step) * step, math.ceil(high / step) * step + 1, step)
    # A few wild tippers at the ends of the range must not flatten all the others.
    sizes = sorted(map(abs, _values(tippers))) or [0]
    typical = sizes[int(0.95 * (len(sizes) - 1))]
    reach = next((end for end in (0.1, 0.2, 0.4, 0.6, 1, 2) if 1.2 * typical <= end), 4)
    plots = [
        Plot("ρa (Ω m)", resistivities, _decades(_values(resistivities), 2), 1.4),
        Plot("Phase (°)", phases, [(angle, str(angle)) for angle in angles], 1),
        Plot("Tipper", tippers, [(n * reach / 2, f"{n * reach / 2:g}") for n in range(-2, 3)], 0.8),
    ]
    return [plot for plot in plots if _values(plot.series)]


class Curves(QWidget):
    """The plots above or beside each other, with a line at the map's period."""

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(300, 170)
        self.station, self.heading = "", ""
        self.plots: list[Plot] = []
        self.periods: list[tuple[float, str]] = []
        self.marked: float | None = None

    def show_station(self, name: str, rows: Sequence[Row], modelled: Sequence[Row] = ()) -> None:
        """Show a station's rows of the table as points, and those of a response as lines."""
        frame = next((row["frame_deg"] for row in rows if row["frame_deg"]), 0)
        self.station = name
        self.heading = f"x of the impedance is at {frame:g}°" if frame else "x is true north"
        self.heading += "; lines: modelled" * bool(modelled)
        self.plots = plots_of(rows, modelled)
        self.periods = _decades([math.log10(row["period_s"]) for row in (*rows, *modelled)], 1)
        self.update()

    def mark(self, period: float | None) -> None:
        """Move the line."""
        self.marked = math.log10(period) if period and period > 0 else None
        self.update()

    def paintEvent(self, event: Any) -> None:
        painter, size = QPainter(self), 0.75 * self.fontMetrics().height()
        painter.fillRect(self.rect(), QColor("white"))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        left, right, top = 4 * size, self.width() - 1.5 * size, 2.2 * size
        write(painter, left, 1.2 * size, self.station, 1.2 * size, bold=True)
        write(painter, right, 1.2 * size, self.heading, size, 1, colour="#666666")
        room, is_wide = self.height() - top - 3.4 * size, self.width() > 1.6 * self.height()
        for index, plot in enumerate(self.plots):
            height = room * plot.weight / sum(each.weight for each in self.plots)
            area = QRectF(left, top + 1.9 * size, right - left, height - 1.9 * size)
            if is_wide:  # side by side, below the map
                step = right / len(self.plots)
                area = QRectF(left + index * step, top + 3 * size, step - left, room - 3 * size)
            # Side by side, the plots have no room for title and legend in one line.
            line = area.top() - (2.1 if is_wide else 0.8) * size
            write(painter, area.left() - 3.5 * size, line, plot.title, size, bold=True)
            self._paint_plot(painter, plot, area, size, is_wide or plot is self.plots[-1])
            top += height * (not is_wide)
        write(painter, (left + right) / 2, self.height() - size, "Period (s)", size, 0.5)
        painter.end()

    def _paint_plot(
        self, painter: QPainter, plot: Plot, area: QRectF, size: float, is_last: bool
    ) -> None:
        (first, _), (last, _) = self.periods[0], self.periods[-1]
        (low, _), (high, _) = plot.ticks[0], plot.ticks[-1]

        def at(x: float, y: float) -> QPointF:
            share = (min(max(y, low), high) - low) / (high - low)
            across = area.left() + (x - first) / (last - first) * area.width()
            return QPointF(across, area.bottom() - share * area.height())

        painter.setPen(QColor(_GRID))
        every = math.ceil(3.2 * size * len(self.periods) / area.width())
        for x, label in self.periods:
            painter.drawLine(at(x, low), at(x, high))
            write(
                painter,
                at(x, low).x(),
                area.bottom() + size,
                label * (is_last and not x % every),
                size,
                0.5,
            )
        for y, label in plot.ticks:
            painter.drawLine(at(first, y), at(last, y))
            is_named = not plot.ticks.index((y, label)) % math.ceil(
                1.2 * size * len(plot.ticks) / area.height()
            )
            write(painter, area.left() - size / 2, at(first, y).y(), label * is_named, size, 1)
        painter.setPen(QColor(INK))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(area)
        if self.marked is not None and first <= self.marked <= last:
            painter.setPen(QPen(QColor("#666666"), 1, Qt.PenStyle.DashLine))
            painter.drawLine(at(self.marked, low), at(self.marked, high))
        line, end, radius = area.top() - 0.8 * size, area.right(), size / 5
        for series in reversed(plot.series):
            if series.is_modelled:
                style = Qt.PenStyle.DashLine if series.hollow else Qt.PenStyle.SolidLine
                places = [at(x, y) for x, y, _, _ in series.points]
                painter.setPen(QPen(QColor(series.colour), 1.5, style))
                painter.drawPolyline(QPolygonF(places))
                painter.setPen(QPen(QColor(series.colour), 1.5))
                for place in places:  # at these periods it was computed
                    painter.drawLine(place - QPointF(0, 2 * radius), place + QPointF(0, 2 * radius))
                continue
            painter.setPen(QColor(series.colour))
            painter.setBrush(QColor("white" if series.hollow else series.colour))
            end -= write(painter, end, line, series.label, size, 1) + 1.4 * size
            painter.drawEllipse(QPointF(end + 0.9 * size, line), radius, radius)
            for x, y, bottom, top in series.points:
                painter.drawLine(at(x, bottom), at(x, top))
                if low <= y <= high:
                    painter.drawEllipse(at(x, y), radius, radius)
                else:  # a cross on the frame stands for a value beyond it
                    write(painter, at(x, y).x(), at(x, y).y(), "×", size, 0.5, colour=series.colour)
