"""The key, in a dock of its own so that it covers no station."""

from __future__ import annotations

import math
from typing import Any

from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QByteArray, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter
from qgis.PyQt.QtSvg import QSvgRenderer
from qgis.PyQt.QtWidgets import QFrame, QScrollArea, QWidget

from ..core.project.sources import visible_layers
from ..core.reports.keys import MapKey, metres_per_map_unit
from ..core.shared import drawing, page
from .session import Session

_INSET = 5


class KeyDock(QgsDockWidget):
    """It shows while it is wanted, and while the map has something to explain."""

    def __init__(self, session: Session) -> None:
        super().__init__("Key")
        self.setObjectName("mtgis_key")
        self.setFeatures(
            self.DockWidgetFeature.DockWidgetMovable | self.DockWidgetFeature.DockWidgetFloatable
        )
        self.session, self.canvas = session, session.iface.mapCanvas()
        self.picture, self.is_wanted = _Picture(), False
        self._key: MapKey | None = None
        area = QScrollArea(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        area.setWidget(self.picture)
        area.setMinimumWidth(math.ceil(page.KEY_WIDTH * self.picture.pixels_per_mm) + 30)
        self.setWidget(area)
        session.iface.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self)
        self.hide()
        session.changed.connect(session.guarded(self._read))
        for signal in (self.canvas.extentsChanged, self.canvas.magnificationChanged):
            session.listen(signal, self._draw)
        session.listen(session.project.layersWillBeRemoved, self._forget)

    def set_wanted(self, wanted: bool) -> None:
        """Show or hide it."""
        self.is_wanted = wanted
        self.session.touch()

    def _forget(self) -> None:
        self._key = None

    def _read(self) -> None:
        project = self.session.project
        self._key = MapKey(project, visible_layers(project)) if self.is_wanted else None
        self._draw()

    def _draw(self) -> None:
        settings, result = self.canvas.mapSettings(), drawing.Drawing()
        extent, project = settings.visibleExtent(), self.session.project
        metres = self._key and metres_per_map_unit(
            project, settings.destinationCrs(), extent.center(), extent.height() / 100
        )
        if self._key and metres:
            mm_per_metre = 1 / (metres * settings.mapUnitsPerPixel() * self.picture.pixels_per_mm)
            result = self._key.at(mm_per_metre).drawing(1)
        has_grown = result.height > self.picture.drawing.height
        self.picture.show_drawing(result)
        if result.height and (has_grown or self.isHidden()):
            self.show()
            wanted = min(self.picture.minimumHeight() + 36, self.canvas.height() * 3 // 5)
            self.session.iface.mainWindow().resizeDocks([self], [wanted], Qt.Orientation.Vertical)
        elif not (result.height or self.session.jobs.is_busy):
            self.hide()


class _Picture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.drawing = drawing.Drawing()

    @property
    def pixels_per_mm(self) -> float:
        return float(self.logicalDpiX() / 25.4)

    def show_drawing(self, new: drawing.Drawing) -> None:
        self.drawing = new
        self.setMinimumHeight(math.ceil(new.height * self.pixels_per_mm) + _INSET)
        self.update()

    def paintEvent(self, event: Any) -> None:
        painter = QPainter(self)
        painter.fillRect(self.rect(), QColor("white"))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        size = (side * self.pixels_per_mm for side in (self.drawing.width, self.drawing.height))
        if self.drawing.height:
            QSvgRenderer(QByteArray(self.drawing.svg())).render(
                painter, QRectF(_INSET, _INSET, *size)
            )
        painter.end()
