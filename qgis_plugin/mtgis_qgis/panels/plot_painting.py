"""Paint one plot of the curve editor."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen, QPolygonF

from ..core.contract import INK
from ..core.editing.plots import MEASURED, MODELLED, NEIGHBOUR, Plot, Point, Series, decades
from .painting import write

_GRID, _GREY, _PROPOSAL = "#e9e9e9", "#c4c4c4", "#e000a0"


class Frame(NamedTuple):
    """A plot's `area`, the logarithms of its end `periods`, and the `size` of its text."""

    plot: Plot
    area: QRectF
    periods: tuple[float, float]
    size: float
    is_narrow: bool
    names_periods: bool

    def at(self, x: float, y: float, clamped: bool = True) -> QPointF:
        """Return a value's place. One beyond the axis lies on the frame, if it is `clamped`."""
        first, last = self.periods
        (low, _), (high, _) = self.plot.ticks[0], self.plot.ticks[-1]
        share = ((min(max(y, low), high) if clamped else y) - low) / (high - low)
        across = self.area.left() + (x - first) / (last - first) * self.area.width()
        return QPointF(across, self.area.bottom() - share * self.area.height())

    def shown(self, series: Series) -> list[Point]:
        """Return the points within the axis of periods."""
        return [point for point in series.points if self.periods[0] <= point.x <= self.periods[1]]

    def period_at(self, across: float) -> float:
        """Return the period at a pixel's column."""
        first, last = self.periods
        share = min(max((across - self.area.left()) / self.area.width(), -0.1), 1.1)
        return float(10 ** (first + share * (last - first)))


def channel_of(series: Series) -> str:
    """Return the electric channel that a curve of resistivity belongs to."""
    return f"e{series.element[0]}"


def paint_plot(
    painter: QPainter, frame: Frame, marked: float | None, moves: Mapping[str, float]
) -> None:
    """Paint it with a line at the `marked` period, and some channels moved by so many decades."""
    area, size = frame.area, frame.size
    _paint_axes(painter, frame)
    painter.save()
    painter.setClipRect(area)
    if marked and marked > 0:
        painter.setPen(QPen(QColor("#666666"), 1, Qt.PenStyle.DashLine))
        across = frame.at(math.log10(marked), 0).x()
        painter.drawLine(QPointF(across, area.top()), QPointF(across, area.bottom()))
    for kind in (NEIGHBOUR, MODELLED):
        for series in (each for each in frame.plot.series if each.kind == kind):
            _paint_line(painter, frame, series)
    painter.restore()
    line, end = area.top() - 0.8 * size, area.right()
    title_line = line - size * (1.3 if frame.is_narrow else 0.3)  # with no room beside the legend
    write(painter, area.left() - 3 * size, title_line, frame.plot.title, size, bold=True)
    for series in reversed([each for each in frame.plot.series if each.kind == MEASURED]):
        end -= write(painter, end, line, series.label, size, 1) + 1.2 * size
        painter.setPen(QColor(series.colour))
        painter.setBrush(QColor(series.colour))
        painter.drawEllipse(QPointF(end + 0.75 * size, line), size / 5, size / 5)
        _paint_points(painter, frame, series, moves.get(channel_of(series), 0))


def _paint_axes(painter: QPainter, frame: Frame) -> None:
    area, size, ticks = frame.area, frame.size, frame.plot.ticks
    painter.setPen(QColor(_GRID))
    first, last = frame.periods
    every = math.ceil(2.8 * size * (last - first) / max(area.width(), 1))
    for x, label in (tick for tick in decades(frame.periods, 1) if first <= tick[0] <= last):
        across = frame.at(x, 0).x()
        painter.drawLine(QPointF(across, area.top()), QPointF(across, area.bottom()))
        if frame.names_periods and not x % every:
            write(painter, across, area.bottom() + size, label, size, 0.5)
    every = math.ceil(1.2 * size * len(ticks) / max(area.height(), 1))
    for index, (y, label) in enumerate(ticks):
        up = frame.at(0, y).y()
        painter.drawLine(QPointF(area.left(), up), QPointF(area.right(), up))
        if not index % every:
            write(painter, area.left() - size / 2, up, label, size, 1)
    painter.setPen(QColor(INK))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(area)


def _paint_line(painter: QPainter, frame: Frame, series: Series) -> None:
    places = [frame.at(point.x, point.y, False) for point in series.points]
    is_modelled = series.kind == MODELLED
    painter.setPen(QPen(QColor(series.colour if is_modelled else _GREY), 1.5 if is_modelled else 1))
    painter.drawPolyline(QPolygonF(places))
    tick = QPointF(0, 0.4 * frame.size)
    for place in places if is_modelled else ():  # at these periods it was computed
        painter.drawLine(place - tick, place + tick)


def _paint_points(painter: QPainter, frame: Frame, series: Series, move: float) -> None:
    """A masked point is hollow, and has a ring while its mask is only proposed."""
    colour, points = QColor(series.colour), frame.shown(series)
    radius = min(
        max(0.5 * frame.area.width() / max(len(points), 1), frame.size / 9), frame.size / 5
    )
    (low, _), (high, _) = frame.plot.ticks[0], frame.plot.ticks[-1]
    for x, y, bottom, top, _, mask in points:
        place, size = frame.at(x, y + move), radius * (1.25 if mask else 1)
        if mask and mask.is_proposal:
            painter.setPen(QColor(_PROPOSAL))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(place, 2.4 * radius, 2.4 * radius)
        painter.setPen(colour)
        painter.setBrush(QColor("white") if mask else colour)
        if not mask:
            painter.drawLine(frame.at(x, bottom + move), frame.at(x, top + move))
        if low <= y + move <= high:
            painter.drawEllipse(place, size, size)
        else:  # a triangle on the frame stands for a value beyond it
            tip = 1.6 * size * (1 if y + move < low else -1)
            corners = (QPointF(0, tip), QPointF(tip, -tip / 2), QPointF(-tip, -tip / 2))
            painter.drawPolygon(QPolygonF([place + corner for corner in corners]))
