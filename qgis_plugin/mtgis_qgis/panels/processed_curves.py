"""The curves of the last processing, over those of the one before."""

from __future__ import annotations

import math
from typing import Any

from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen
from qgis.PyQt.QtWidgets import QWidget

from ..core.editing.plots import COLOURS
from ..core.shared import numbers
from .painting import write

_MODES = {mode: COLOURS[mode] for mode in ("xy", "yx")}


class ProcessedCurves(QWidget):
    """`curves` and `earlier` are as ``mtgis process`` reports them. The earlier are rings."""

    def __init__(self) -> None:
        super().__init__(objectName="recordings.curves", visible=False)
        self.curves: dict[str, Any] = {}
        self.earlier: dict[str, Any] = {}
        self.setMinimumWidth(210)

    def show_curves(self, curves: dict[str, Any] | None, earlier: dict[str, Any] | None) -> None:
        """Draw them; without a resistivity, hide."""
        self.curves, self.earlier = curves or {}, earlier or {}
        self.setVisible(any(self.curves.get("rho_xy", ())) or any(self.curves.get("rho_yx", ())))
        self.update()

    def _points(self, kind: str) -> list[tuple[float, float, str, bool]]:
        return [
            (
                math.log10(period),
                math.log10(value) if kind == "rho" else value,
                mode,
                own is self.curves,
            )
            for own in (self.earlier, self.curves)
            for mode in _MODES
            for period, value in zip(own.get("periods", ()), own.get(f"{kind}_{mode}", ()))
            if value
        ]

    def paintEvent(self, event: Any) -> None:
        painter, size = QPainter(self), 0.65 * self.fontMetrics().height()
        painter.fillRect(self.rect(), QColor("white"))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        half, left = (self.height() - 1.6 * size) / 2, 4.4 * size
        for row, (kind, title) in enumerate((("rho", "ρa (Ω m)"), ("phase", "Phase (°)"))):
            area = QRectF(left, row * half + 1.5 * size, self.width() - left - 8, half - 2 * size)
            x = left + write(painter, left, area.top() - 0.7 * size, title, size, bold=True) + size
            keys = (
                _MODES.items() if row == 0 else [("rings: before", "#808080")] * bool(self.earlier)
            )
            for text, colour in keys:
                x += (
                    write(painter, x, area.top() - 0.7 * size, text, size, colour=colour) + size / 2
                )
            self._draw(painter, area, kind, size)
        painter.end()

    def _draw(self, painter: QPainter, area: QRectF, kind: str, size: float) -> None:
        points, step = self._points(kind), 1 if kind == "rho" else 45
        first, last = min(p[0] for p in points) - 0.1, max(p[0] for p in points) + 0.1
        low, high = (
            math.floor(min(p[1] for p in points) / step),
            math.ceil(max(p[1] for p in points) / step + 1e-9),
        )

        def at(x: float, y: float) -> QPointF:
            up = (y / step - low) / (high - low)
            return QPointF(
                area.left() + area.width() * (x - first) / (last - first),
                area.bottom() - area.height() * up,
            )

        for tick in range(low, high + 1, 1 + (high - low) // 5):
            y = at(first, tick * step).y()
            painter.setPen(QColor("#dddddd"))
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
            write(
                painter,
                area.left() - 4,
                y,
                numbers.plain(10.0**tick if kind == "rho" else tick * step),
                size,
                1,
            )
        for tick in range(math.ceil(first), math.floor(last) + 1, 1 + int(last - first) // 5):
            x = at(tick, 0).x()
            painter.setPen(QColor("#dddddd"))
            painter.drawLine(QLineF(x, area.top(), x, area.bottom()))
            if kind == "phase":
                write(painter, x, area.bottom() + size, f"{numbers.plain(10.0**tick)} s", size, 0.5)
        for x, y, mode, is_new in points:
            colour = QColor(_MODES[mode])
            colour.setAlpha(255 if is_new else 110)
            painter.setPen(QPen(colour, 1))
            painter.setBrush(colour if is_new else Qt.BrushStyle.NoBrush)
            painter.drawEllipse(at(x, y), *[1.8 if is_new else 3.2] * 2)
