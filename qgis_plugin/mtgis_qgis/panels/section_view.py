"""The picture of the Section panel: geology, stations and cells, a cursor, and an outline."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from qgis.PyQt.QtCore import QPointF, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QPainter, QPen, QPixmap, QPolygonF
from qgis.PyQt.QtWidgets import QWidget

from ..core.contract import INK
from ..core.editing.plots import decades
from ..core.sections.course import Course
from ..core.sections.geology import Strip
from ..core.sections.pictures import Picture, Point
from ..core.shared import numbers, palette
from .painting import write

CURSOR = "#e000a0"


class Scene(NamedTuple):
    """All that is drawn along a course."""

    course: Course
    stations: Sequence[tuple[str, float]]
    strip: Strip | None
    picture: Picture


class SectionView(QWidget):
    """`pointed` gives the cursor's place or None, and `outlined` the corners of a polygon."""

    pointed = pyqtSignal(object)
    outlined = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__(objectName="section.view", mouseTracking=True, minimumHeight=130)
        self.scene: Scene | None = None
        self.hint, self.zoom = "", 1.0
        #: The corners so far, while an outline is being drawn.
        self.corners: list[Point] | None = None
        self._cursor: QPointF | None = None
        self._image: QPixmap | None = None

    def show_scene(self, scene: Scene | None, hint: str = "") -> None:
        """Show a scene, or else a hint."""
        self.scene, self.hint, self._image = scene, hint, None
        self.update()

    @property
    def _size(self) -> float:
        return float(self.fontMetrics().height() * 0.72)

    def _frame(self, scene: Scene) -> tuple[QRectF, QRectF]:
        """Return the cells' area in pixels, and what it spans."""
        size, picture, course = self._size, scene.picture, scene.course
        area = QRectF(self.rect()).adjusted(4.8 * size, 2.1 * size, -6.5 * size, -2.8 * size)
        area.setTop(area.top() + 1.5 * size * bool(scene.strip))
        margin = 0.01 * (course.end - course.start)
        depth = (picture.bottom - picture.top) * (1 if picture.is_by_period else self.zoom)
        width = course.end - course.start + 2 * margin
        return area, QRectF(course.start - margin, picture.top, width, depth)

    def pixel_of(self, distance: float, depth: float) -> QPointF:
        """Return where a place of the section is drawn."""
        return (
            _mapped(QPointF(distance, depth), *self._frame(self.scene)[::-1])
            if self.scene
            else QPointF()
        )

    def _place_of(self, pixel: QPointF) -> Point | None:
        if self.scene is None or not self._frame(self.scene)[0].adjusted(0, -50, 0, 0).contains(
            pixel
        ):
            return None
        place = _mapped(pixel, *self._frame(self.scene))
        return place.x(), place.y()

    def mouseMoveEvent(self, event: Any) -> None:
        place = self._place_of(QPointF(event.pos()))
        self._cursor = QPointF(event.pos()) if place else None
        self.pointed.emit(place)
        self.update()

    def leaveEvent(self, event: Any) -> None:
        self._cursor = None
        self.pointed.emit(None)
        self.update()

    def mousePressEvent(self, event: Any) -> None:
        if self.corners is not None and event.button() == Qt.MouseButton.RightButton:
            corners, self.corners = self.corners, None
            self.outlined.emit(corners)
        elif self.corners is not None and (place := self._place_of(QPointF(event.pos()))):
            self.corners.append(place)
        self.update()

    def wheelEvent(self, event: Any) -> None:
        self.zoom = min(max(self.zoom * 0.8 ** (event.angleDelta().y() / 120), 1e-3), 3)
        self.show_scene(self.scene, self.hint)

    def resizeEvent(self, event: Any) -> None:
        self._image = None

    def paintEvent(self, event: Any) -> None:
        if self._image is None:
            self._image = QPixmap(self.size() * self.devicePixelRatioF())
            self._image.setDevicePixelRatio(self.devicePixelRatioF())
            self._image.fill(QColor("white"))
            painter = QPainter(self._image)
            if self.scene:
                self._paint_scene(painter, self.scene)
            painter.end()
        painter = QPainter(self)
        painter.drawPixmap(0, 0, self._image)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if self.scene is None:
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.setPen(QColor(INK))
            painter.drawText(self.rect().adjusted(30, 0, -30, 0), flags, self.hint)
        elif self.corners:
            painter.setPen(QPen(QColor(CURSOR), 2))
            corners = [self.pixel_of(*corner) for corner in self.corners]
            painter.drawPolygon(QPolygonF([*corners, *filter(None, [self._cursor])]))
        elif self._cursor:
            area, across = self._frame(self.scene)[0], self._cursor.x()
            painter.setPen(QColor(CURSOR))
            painter.drawLine(QPointF(across, 0), QPointF(across, area.bottom()))
        painter.end()

    def _paint_scene(self, painter: QPainter, scene: Scene) -> None:
        (area, span), picture = self._frame(scene), scene.picture
        brushes = [QColor(colour) for colour in picture.scale.colours]

        def polygon(*places: Point) -> QPolygonF:
            return QPolygonF([_mapped(QPointF(x, min(y, far)), span, area) for x, y in places])

        far = span.bottom() + 5 * span.height()
        painter.setClipRect(area)
        painter.setPen(Qt.PenStyle.NoPen)
        for start, end, left, right, values in picture.columns:
            for row, value in enumerate(values):
                if not math.isnan(value) and min(left[row], right[row]) < span.bottom():
                    painter.setBrush(brushes[bisect(picture.scale.breaks, value)])
                    upper = (start, left[row]), (end, right[row])
                    painter.drawPolygon(
                        polygon(*upper, (end, right[row + 1]), (start, left[row + 1]))
                    )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if picture.reach:
            painter.setBrush(QColor(255, 255, 255, round(255 * palette.VEIL)))
            ends = [(picture.reach[index][0], far) for index in (-1, 0)]
            painter.drawPolygon(polygon(*picture.reach, *ends))
        painter.setClipping(False)
        self._paint_axes(painter, area, span, picture)
        self._paint_stations(painter, scene, area)
        self._paint_key(painter, area, picture.scale)

    def _paint_axes(self, painter: QPainter, area: QRectF, span: QRectF, picture: Picture) -> None:
        size, datum = self._size, picture.datum_m
        painter.setPen(QColor(INK))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(area)
        for distance, label in _ticks(span.left(), span.right(), area.width() / size / 7):
            x = self.pixel_of(distance, 0).x()
            painter.drawLine(QPointF(x, area.bottom()), QPointF(x, area.bottom() + 3))
            write(painter, x, area.bottom() + size, label, size, 0.5)
        write(painter, area.center().x(), area.bottom() + 2.1 * size, "Distance (km)", size, 0.5)
        room, title = area.height() / size / 2.5, "Depth (km)"
        ticks = list(_ticks(span.top(), span.bottom(), room))
        if picture.is_by_period:
            ticks = decades((span.top(), span.bottom()), math.ceil(span.height() / room))
            title = "Period (s)"
        elif datum is not None:
            heights = _ticks(datum - span.bottom(), datum - span.top(), room)
            ticks, title = [(datum - height, label) for height, label in heights], "Elevation (km)"
        for depth, label in (tick for tick in ticks if span.top() <= tick[0] <= span.bottom()):
            y = self.pixel_of(0, depth).y()
            painter.drawLine(QPointF(area.left() - 3, y), QPointF(area.left(), y))
            write(painter, area.left() - size / 2, y, label, size, 1)
        _write_upright(painter, 0.7 * size, area.center().y(), title, size)

    def _paint_stations(self, painter: QPainter, scene: Scene, area: QRectF) -> None:
        size, taken = self._size, -math.inf
        painter.setBrush(QColor(INK))
        for name, distance in scene.stations:
            x, y = self.pixel_of(distance, 0).x(), area.top()
            painter.drawPolygon(
                QPolygonF([QPointF(x + dx, y + dy) for dx, dy in ((0, 0), (-3, -5), (3, -5))])
            )
            half = 0.3 * size * len(name)
            if x - half > taken:
                taken = x + write(painter, x, y - 1.2 * size, name, 0.9 * size, 0.5) / 2 + size / 3
        if scene.strip is None:
            return
        left, right = (self.pixel_of(end, 0).x() for end in (scene.course.start, scene.course.end))
        bar = QRectF(left, 0.2 * size, right - left, 1.4 * size)
        painter.drawImage(bar, scene.strip.image)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(bar)
        for name, first, last in scene.strip.units:
            left, right = (self.pixel_of(end, 0).x() for end in (first, last))
            if (
                right - left > 0.55 * size * len(name)
                and scene.strip.unit_at((first + last) / 2) == name
            ):
                write(painter, (left + right) / 2, bar.center().y(), name, 0.9 * size, 0.5)

    def _paint_key(self, painter: QPainter, area: QRectF, scale: palette.Scale) -> None:
        size, step = self._size, area.height() / len(scale.colours)
        left, every = area.right() + 0.7 * size, math.ceil(size / max(step, 1))
        for index, colour in enumerate(scale.colours):
            top = area.bottom() - (index + 1) * step
            painter.fillRect(QRectF(left, top, size, step + 0.5), QColor(colour))
            if index < len(scale.breaks) and not index % every:
                write(
                    painter, left + 1.3 * size, top, numbers.plain(scale.breaks[index]), 0.9 * size
                )
        _write_upright(painter, self.width() - 0.8 * size, area.center().y(), scale.heading, size)


def _mapped(point: QPointF, source: QRectF, target: QRectF) -> QPointF:
    across = (point.x() - source.left()) / (source.width() or 1)
    down = (point.y() - source.top()) / (source.height() or 1)
    return QPointF(target.left() + across * target.width(), target.top() + down * target.height())


def _ticks(low: float, high: float, room: float) -> Iterator[tuple[float, str]]:
    """Yield round metres, with their labels in km."""
    step = numbers.round_below(2 * (high - low) / max(room, 2))
    for index in range(math.ceil(low / step), math.floor(high / step) + 1):
        yield index * step, numbers.plain(index * step / 1000)


def _write_upright(painter: QPainter, x: float, y: float, text: str, size: float) -> None:
    painter.save()
    painter.translate(x, y)
    painter.rotate(-90)
    write(painter, 0, 0, text, size, 0.5)
    painter.restore()
