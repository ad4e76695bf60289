"""The key in the lower right corner of the map canvas."""

from __future__ import annotations

import math
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor, QPainter
from qgis.PyQt.QtWidgets import QWidget

from ..core.project.sources import visible_layers
from ..core.reports.keys import WIDTH, Key, metres_per_map_unit
from .session import Session

_INSET = 8


class MapKey(QWidget):
    """It follows the canvas's scale, and lets the mouse through."""

    def __init__(self, session: Session) -> None:
        self.session, self.canvas = session, session.iface.mapCanvas()
        super().__init__(self.canvas, objectName="mtgis_key")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.key: Key | None = None
        self.is_wanted = False
        self.hide()
        session.changed.connect(session.guarded(self._rebuild))
        for signal in (self.canvas.extentsChanged, self.canvas.magnificationChanged):
            session.listen(signal, self._rebuild)

    @property
    def pixels_per_mm(self) -> float:
        """The key's own scale."""
        return float(self.logicalDpiX() / 25.4)

    def set_wanted(self, wanted: bool) -> None:
        """Show or hide it."""
        self.is_wanted = wanted
        self.session.touch()

    def _rebuild(self) -> None:
        project, settings = self.session.project, self.canvas.mapSettings()
        metres = metres_per_map_unit(settings) if self.is_wanted else None
        self.key = None
        if metres:
            mm_per_metre = 1 / (metres * settings.mapUnitsPerPixel() * self.pixels_per_mm)
            self.key = Key(project, visible_layers(project), mm_per_metre)
            width, height = (math.ceil(mm * self.pixels_per_mm) for mm in (WIDTH, self.key.height))
            corner = self.canvas.width() - width - _INSET, self.canvas.height() - height - _INSET
            self.setGeometry(*corner, width, height)
            self.update()
        self.setVisible(bool(self.key and self.key.rows))

    def paintEvent(self, event: Any) -> None:
        if self.key:
            painter = QPainter(self)
            painter.setPen(QColor(0, 0, 0, 90))
            painter.setBrush(QColor(255, 255, 255, 235))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.scale(self.pixels_per_mm, self.pixels_per_mm)
            self.key.paint(painter)
            painter.end()
