"""The plots of the curve editor, and what the mouse does in them."""

from __future__ import annotations

import html
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from qgis.PyQt.QtCore import QEvent, QPointF, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QPainter, QPen
from qgis.PyQt.QtWidgets import QToolTip, QWidget

from ..core.editing.plots import MEASURED, RESISTIVITY, Plot, Point, Series
from .painting import write
from .plot_painting import Frame, channel_of, paint_plot

#: A click counts within so many pixels of a point, and a shorter move than this is a click.
_REACH, _CLICK = 9, 4
_LEAST_DECADES = 1.5


class Stroke(NamedTuple):
    """The points that a click or a box has hit, as rows by element.

    `span` is its range of periods, and `unmask` says whether they are to be unmasked.
    """

    rows: dict[str, set[int]]
    span: tuple[float, float]
    unmask: bool


class _Drag(NamedTuple):
    frame: Frame
    start: QPointF
    end: QPointF
    channel: str


class Curves(QWidget):
    """The plots above or beside each other, with a line at the map's period.

    `dragged` gives a channel, and the factor by which its resistivities were moved.
    """

    stroked = pyqtSignal(object)
    dragged = pyqtSignal(str, float)

    def __init__(self) -> None:
        super().__init__(objectName="editor.curves")
        self.setMinimumSize(300, 170)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.plots: Sequence[Plot] = []
        self.marked: float | None = None
        self.is_shifting = False
        self._drag: _Drag | None = None
        self._zoomed: tuple[float, float] | None = None

    def show_plots(self, plots: Sequence[Plot]) -> None:
        """Show other plots."""
        self.plots = plots
        self.update()

    def _all_periods(self) -> tuple[float, float]:
        own = (each for plot in self.plots for each in plot.series if each.kind == MEASURED)
        ends = [point.x for series in own for point in (series.points[0], series.points[-1])]
        first, last = min(ends, default=0), max(ends, default=0)
        margin = max(0.2, (_LEAST_DECADES - (last - first)) / 2)
        return first - margin, last + margin

    def wheelEvent(self, event: Any) -> None:
        """Zoom the periods about the pointer. They stay so for the next station."""
        place = QPointF(event.position())
        if frame := self._frame_at(place):
            (first, last), (least, most) = frame.periods, self._all_periods()
            centre = math.log10(frame.period_at(place.x()))
            factor = max(0.7 ** (event.angleDelta().y() / 120), _LEAST_DECADES / (last - first))
            width = factor * (last - first)
            first = min(max(centre + factor * (first - centre), least), most - width)
            self._zoomed = (first, first + width) if width < most - least else None
            self.update()

    def show_all_periods(self) -> None:
        """End any zoom."""
        self._zoomed = None

    def frames(self) -> Iterator[Frame]:
        """Yield the place of each plot."""
        size = 0.75 * self.fontMetrics().height()
        periods = self._zoomed or self._all_periods()
        left, right, top = 3.5 * size, self.width() - size, 0.3 * size
        room = self.height() - 3.2 * size
        for index, plot in enumerate(self.plots):
            if self.width() > 1.6 * self.height():
                step = right / len(self.plots)
                area = QRectF(left + index * step, 3 * size, step - left, room - 3 * size)
                yield Frame(plot, area, periods, size, True, True)
                continue
            height = room * plot.weight / sum(each.weight for each in self.plots)
            area = QRectF(left, top + 1.9 * size, right - left, height - 1.9 * size)
            yield Frame(plot, area, periods, size, False, plot is self.plots[-1])
            top += height

    def paintEvent(self, event: Any) -> None:
        painter, drag = QPainter(self), self._drag
        painter.fillRect(self.rect(), QColor("white"))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for frame in self.frames():
            is_moved = drag is not None and drag.channel and frame.plot.title == RESISTIVITY
            moves = {drag.channel: _decades_of(drag)} if drag and is_moved else {}
            paint_plot(painter, frame, self.marked, moves)
        size = 0.75 * self.fontMetrics().height()
        words = "Period (s)" if self.plots else "There are no curves to show"
        write(painter, self.width() / 2, self.height() - size, words, size, 0.5)
        if drag and drag.channel:
            text = f"{drag.channel.title()} × {10 ** _decades_of(drag):.3g}"
            write(painter, drag.end.x() + size, drag.end.y() - size, text, size, bold=True)
        elif drag:
            painter.setPen(QPen(QColor("#333333"), 1, Qt.PenStyle.DashLine))
            painter.setBrush(QColor(0, 0, 0, 20))
            painter.drawRect(QRectF(drag.start, drag.end))
        painter.end()

    def _frame_at(self, place: QPointF) -> Frame | None:
        margins = (-2 * _REACH, -_REACH, _REACH, _REACH)
        return next((f for f in self.frames() if f.area.adjusted(*margins).contains(place)), None)

    def mousePressEvent(self, event: Any) -> None:
        place = QPointF(event.pos())
        frame, channel = self._frame_at(place), ""
        if frame is None:
            return
        if self.is_shifting or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            hit = _nearest(frame, place, 4 * _REACH)
            if hit is None or frame.plot.title != RESISTIVITY:
                return
            channel = channel_of(hit[0])
        self._drag = _Drag(frame, place, place, channel)

    def mouseMoveEvent(self, event: Any) -> None:
        if self._drag:
            self._drag = self._drag._replace(end=QPointF(event.pos()))
            self.update()

    def mouseReleaseEvent(self, event: Any) -> None:
        drag, self._drag = self._drag and self._drag._replace(end=QPointF(event.pos())), None
        self.update()
        if drag is None:
            return
        frame, box = drag.frame, QRectF(drag.start, drag.end).normalized()
        is_click = max(box.width(), box.height()) < _CLICK
        if drag.channel:
            if box.height() >= _CLICK:
                self.dragged.emit(drag.channel, 10 ** _decades_of(drag))
            return
        hits = [hit for hit in _points(frame) if box.contains(frame.at(hit[1].x, hit[1].y))]
        span = frame.period_at(box.left()), frame.period_at(box.right())
        if is_click:
            hits = list(filter(None, [_nearest(frame, drag.start, _REACH)]))
            span = next(((10**point.x,) * 2 for _, point in hits), span)
        rows: dict[str, set[int]] = {}
        for series, point in hits:
            rows.setdefault(series.element, set()).add(point.row)
        unmask = event.button() == Qt.MouseButton.RightButton or all(p.mask for _, p in hits)
        if hits:
            self.stroked.emit(Stroke(rows, span, unmask))

    def event(self, event: Any) -> bool:
        if event.type() != QEvent.Type.ToolTip:
            return bool(super().event(event))
        frame = self._frame_at(QPointF(event.pos()))
        hit, text = frame and _nearest(frame, QPointF(event.pos()), _REACH), ""
        if hit:
            series, point = hit
            why = f"; {point.mask.note or 'masked'}" if point.mask else ""
            text = f"<p>{html.escape(f'{series.label} at {10**point.x:.4g} s{why}')}</p>"
        QToolTip.showText(event.globalPos(), text, self)
        return True


def _points(frame: Frame) -> Iterator[tuple[Series, Point]]:
    own = (series for series in frame.plot.series if series.kind == MEASURED)
    return ((series, point) for series in own for point in frame.shown(series))


def _nearest(frame: Frame, place: QPointF, reach: float) -> tuple[Series, Point] | None:
    def distance(hit: tuple[Series, Point]) -> float:
        away = frame.at(hit[1].x, hit[1].y) - place
        return float(abs(complex(away.x(), away.y())))

    return min(
        (hit for hit in _points(frame) if distance(hit) <= reach), key=distance, default=None
    )


def _decades_of(drag: _Drag) -> float:
    (low, _), (high, _) = drag.frame.plot.ticks[0], drag.frame.plot.ticks[-1]
    moved = (drag.start.y() - drag.end.y()) / drag.frame.area.height() * (high - low)
    return float(min(max(moved, -4), 4))
