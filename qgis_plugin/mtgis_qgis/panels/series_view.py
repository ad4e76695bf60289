"""All channels of a recording on one axis of time, from weeks down to single samples."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QPainter, QPen
from qgis.PyQt.QtWidgets import QWidget

from ..core.contract import INK
from ..core.series.marks import Mark, moment
from ..core.series.tracks import Stretch, Track, thinned
from .painting import write

_NAMES = {name: name.capitalize() for name in ("hx", "hy", "hz", "ex", "ey")}
_NAMES.update(rx="Remote Hx", ry="Remote Hy")
_COLOURS = {"h": "#333333", "e": "#0060a0", "r": "#8a8a8a"}
_SHADES = {False: QColor(242, 173, 107, 130), True: QColor(169, 108, 199, 130)}
_DAY_S = 86400
_TICKS_S = [1, 2, 5, 10, 20, *(60 * n for n in (1, 2, 5, 10, 30, 60, 120, 360, 720))]
_TICKS_S += [_DAY_S, 2 * _DAY_S]
#: In pixels: the margins, and how far a click may be off or move.
_LEFT, _BOTTOM, _CLICK = 92, 18, 4
_FEWEST_SAMPLES, _ZOOM = 12, 1.6
_HINT = "Add a station's files or its folder, and press Open."


class SeriesView(QWidget):
    """The left button marks, the right one pans, and the wheel zooms. `marked` gives all marks."""

    marked = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__(objectName="recordings.view")
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setMinimumSize(240, 150)
        self.tracks: Sequence[Track] = ()
        self.marks: Sequence[Mark] = ()
        self.is_dated, self.span = False, (0.0, 1.0)
        self._pressed: float | None = None
        self._pointer = 0.0

    @property
    def names(self) -> list[str]:
        """The channels, from the top down."""
        return [name for name in _NAMES if any(each.name == name for each in self.tracks)]

    def whole(self) -> tuple[float, float]:
        """Return the times of the station's first and last sample."""
        own = [each for each in self.tracks if each.name[0] != "r"]
        return (
            (min(each.start_s for each in own), max(each.end_s for each in own)) if own else (0, 1)
        )

    def show_span(self, first: float, last: float) -> None:
        """Show a stretch of time, as far as the recording lasts."""
        start, end = self.whole()
        least = _FEWEST_SAMPLES / self.tracks[0].rate_hz if self.tracks else 1
        length = max(min(last - first, end - start), least)
        first = max(min(first, end - length), start)
        self.span = first, first + length
        self.update()

    def x_of(self, seconds: float) -> float:
        """Return the pixel of a time."""
        return _LEFT + (seconds - self.span[0]) / self._seconds_a_pixel()

    def _time_at(self, x: float) -> float:
        return self.span[0] + (x - _LEFT) * self._seconds_a_pixel()

    def _seconds_a_pixel(self) -> float:
        return float((self.span[1] - self.span[0]) / max(self.width() - _LEFT - 6, 1))

    def wheelEvent(self, event: Any) -> None:
        at, factor = self._time_at(event.position().x()), _ZOOM ** (-event.angleDelta().y() / 120)
        if self.tracks and (
            factor > 1
            or (self.span[1] - self.span[0]) * self.tracks[0].rate_hz > _FEWEST_SAMPLES + 1
        ):
            self.show_span(*(at + (end - at) * factor for end in self.span))

    def mousePressEvent(self, event: Any) -> None:
        self._pointer = event.pos().x()
        self._pressed = self._pointer if event.button() == Qt.MouseButton.LeftButton else None

    def mouseMoveEvent(self, event: Any) -> None:
        moved, self._pointer = self._pointer - event.pos().x(), event.pos().x()
        if self._pressed is None:
            self.show_span(*(end + moved * self._seconds_a_pixel() for end in self.span))
        self.update()

    def mouseReleaseEvent(self, event: Any) -> None:
        pressed, self._pressed, x = self._pressed, None, event.pos().x()
        if pressed is None or not self.tracks:
            return
        if abs(x - pressed) > _CLICK:
            first, last = sorted(
                min(max(self._time_at(each), self.span[0]), self.span[1]) for each in (pressed, x)
            )
            is_peak = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self.marked.emit([*self.marks, Mark(first, last, is_peak)])
        else:
            self._click(self._time_at(x - _CLICK), self._time_at(x + _CLICK), event.pos().y())
        self.update()

    def _click(self, first: float, last: float, y: float) -> None:
        """Take away the marks under the pointer, or else mark the sample that stands out there."""
        others = [mark for mark in self.marks if mark.last_s < first or mark.first_s > last]
        row = int(y * len(self.names) / (self.height() - _BOTTOM))
        if len(others) < len(self.marks):
            self.marked.emit(others)
            return
        for track in (each for each in self.tracks if [each.name] == self.names[row : row + 1]):
            is_under = track.start_s <= last and first <= track.end_s
            if is_under and (time := track.peak_between(first, last)) is not None:
                if (last - first) * track.rate_hz < 1:  # single samples are seen: the nearest
                    sample = round(((first + last) / 2 - track.start_s) * track.rate_hz)
                    time = track.start_s + sample / track.rate_hz
                self.marked.emit([*others, Mark(time, time, True)])
                return

    def paintEvent(self, event: Any) -> None:
        painter, size = QPainter(self), 0.68 * self.fontMetrics().height()
        painter.fillRect(self.rect(), QColor("white"))
        bottom, names = self.height() - _BOTTOM, self.names
        if not names:
            write(painter, self.width() / 2, bottom / 2, _HINT, size, 0.5)
            painter.end()
            return
        for seconds, text in self._ticks():
            painter.setPen(QColor("#e3e3e3"))
            painter.drawLine(QLineF(self.x_of(seconds), 0, self.x_of(seconds), bottom + 3))
            if _LEFT + 25 < self.x_of(seconds) < self.width() - 25:
                write(painter, self.x_of(seconds), bottom + _BOTTOM / 2, text, size, 0.5)
        origin = f"{moment(self.span[0]):%Y-%m-%d}" if self.is_dated else "Seconds"
        write(painter, 4, bottom + _BOTTOM / 2, origin, size, bold=True)
        area = QRectF(_LEFT, 0, self.width() - _LEFT, bottom)
        spans = [(self.x_of(a), self.x_of(b), is_peak) for a, b, is_peak in self.marks]
        if self._pressed is not None:
            ends = self._pressed, self._pointer
            spans.append((min(ends), max(ends), False))
        for left, right, is_peak in spans:
            shade = QRectF(left - 1.5, 0, right - left + 3, bottom).intersected(area)
            painter.fillRect(shade, _SHADES[is_peak])
        for row, name in enumerate(names):
            height = bottom / len(names)
            self._draw_channel(
                painter, name, QRectF(_LEFT, row * height, area.width(), height), size
            )
        painter.end()

    def _draw_channel(self, painter: QPainter, name: str, area: QRectF, size: float) -> None:
        """Each channel fills its row with what is in view, and says how much that is."""
        first, last = self.span
        own = [t for t in self.tracks if t.name == name and t.start_s <= last and t.end_s >= first]
        parts = [
            (t.offset, thinned(t.stretch(first, last, self.width()), self._seconds_a_pixel()))
            for t in own
        ]
        ends = [
            offset + pick(known)
            for offset, part in parts
            for pick, values in ((min, part.lows), (max, part.highs))
            if (known := [value for value in values if not math.isnan(value)])
        ]
        low, reach = min(ends, default=0), max(ends, default=0) - min(ends, default=0)
        middle = area.center().y()
        write(
            painter,
            4,
            middle - 0.55 * size,
            _NAMES[name],
            size,
            bold=True,
            colour=_COLOURS[name[0]],
        )
        if ends:
            amount = f"{reach:.0f}" if 100 <= reach < 1e7 else f"{reach:.2g}"
            write(
                painter,
                4,
                middle + 0.6 * size,
                f"↕ {amount} {own[0].unit}",
                0.85 * size,
                colour=INK,
            )
        painter.setPen(QColor("#c8c8c8"))
        painter.drawLine(QLineF(0, area.bottom(), area.right(), area.bottom()))
        painter.setClipRect(area)
        scale = (area.height() - 6) / (reach or 1)
        for offset, part in parts:
            self._draw_part(painter, part, area.bottom() - 3 - (offset - low) * scale, scale, name)
        painter.setClipping(False)

    def _draw_part(
        self, painter: QPainter, part: Stretch, zero: float, scale: float, name: str
    ) -> None:
        left, step = self.x_of(part.start_s), part.step_s / self._seconds_a_pixel()
        lines, before, dots = [], None, []
        for column, (low, high) in enumerate(zip(part.lows, part.highs)):
            if math.isnan(low + high):
                before = None
                continue
            x, under, over = left + column * step, zero - low * scale, zero - high * scale
            lines += [QLineF(x, under, x, over)] if high > low else []
            lines += [QLineF(*before, x, under)] if before else []
            dots += [QPointF(x, under)] if step > 6 else []
            before = x, over
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, step > 2)
        painter.setPen(QPen(QColor(_COLOURS[name[0]]), 0))
        if lines:
            painter.drawLines(lines)
        painter.setPen(QPen(QColor(_COLOURS[name[0]]), 4, cap=Qt.PenCapStyle.RoundCap))
        for dot in dots:
            painter.drawPoint(dot)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def _ticks(self) -> Iterator[tuple[float, str]]:
        least = 90 * self._seconds_a_pixel()
        power = 10 ** math.floor(math.log10(least))
        step = next(each * power for each in (1, 2, 5, 10) if each * power >= least)
        if self.is_dated and least > 1:
            weeks = 7 * _DAY_S * math.ceil(least / 7 / _DAY_S)
            step = next((each for each in _TICKS_S if each >= least), weeks)
        digits = max(-math.floor(math.log10(step)), 0)
        for count in range(math.ceil(self.span[0] / step), math.floor(self.span[1] / step) + 1):
            seconds = count * step
            text = f"{seconds:.{digits}f}"
            if self.is_dated:
                time = moment(math.floor(float(text)))
                form = "%m-%d" if seconds % _DAY_S == 0 else "%H:%M" if step >= 60 else "%H:%M:%S"
                text = time.strftime(form) + text[len(text) - digits - 1 :] * bool(digits)
            yield seconds, text
