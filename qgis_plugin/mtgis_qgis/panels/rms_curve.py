"""The misfit of a fit or an inversion, step by step."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from qgis.PyQt.QtCore import QPointF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen, QPolygonF
from qgis.PyQt.QtWidgets import QWidget

from ..core.contract import INK
from .painting import write

_CURVE, _GUIDE = "#0072b2", "#b0b0b0"


class RmsCurve(QWidget):
    """The rms on a logarithmic axis, above a dashed line at 1."""

    def __init__(self) -> None:
        super().__init__(objectName="inversion.curve", visible=False)
        self.history: Sequence[float] = ()
        self.setFixedHeight(6 * self.fontMetrics().height())

    def show_history(self, history: Sequence[float]) -> None:
        """Draw the rms of the start and of each step; without any, hide."""
        self.history = history
        self.setVisible(bool(history))
        self.update()

    def paintEvent(self, event: Any) -> None:
        if not self.history:
            return
        painter, size = QPainter(self), 0.7 * self.fontMetrics().height()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(self.rect(), QColor("white"))
        values = [math.log(max(value, 0.01)) for value in self.history]
        low, high = min(*values, -0.1), max(*values, 0.7)
        left, right, steps = 3 * size, self.width() - size, len(values) - 1

        def at(step: float, value: float) -> QPointF:
            down = (high - value) / (high - low) * (self.height() - 2 * size)
            return QPointF(left + (right - left) * step / max(steps, 10), size + down)

        painter.setPen(QPen(QColor(_GUIDE), 1, Qt.PenStyle.DashLine))
        painter.drawLine(at(0, 0), at(max(steps, 10), 0))
        for value in (0, values[0]) if abs(values[0]) > 0.15 * (high - low) else (0,):
            write(painter, left - 6, at(0, value).y(), f"{math.exp(value):.3g}", size, 1)
        points = QPolygonF([at(*point) for point in enumerate(values)])
        painter.setPen(QPen(QColor(_CURVE), 1.5))
        painter.drawPolyline(points)
        painter.setPen(QPen(QColor(_CURVE), 5, cap=Qt.PenCapStyle.RoundCap))
        painter.drawPoints(points)
        write(painter, right, size, f"step {steps}: rms {self.history[-1]:.2f}", size, 1, True, INK)
        painter.end()
