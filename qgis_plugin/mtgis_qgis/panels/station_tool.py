"""The map tool that shows a clicked station's sounding curves."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsRectangle,
)
from qgis.gui import QgsMapTool
from qgis.PyQt.QtCore import Qt

from ..core.project.sources import file_of, is_compared, layers_of
from .editor import Editor
from .session import Session

#: A click counts within so many pixels of a station.
_REACH = 25


class StationTool(QgsMapTool):
    """It opens the station in the editor."""

    def __init__(self, session: Session, editor: Editor) -> None:
        super().__init__(session.iface.mapCanvas())
        self.session, self.editor = session, editor
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def start(self) -> None:
        """Become the canvas's tool, or stop being it."""
        if self.canvas().mapTool() is self:
            self.canvas().unsetMapTool(self)
        else:
            self.canvas().setMapTool(self)

    def canvasReleaseEvent(self, event: Any) -> None:
        self.session.guarded(lambda: self._pick(event.mapPoint()))()

    def _pick(self, point: QgsPointXY) -> None:
        project, settings = self.session.project, self.canvas().mapSettings()
        request = QgsFeatureRequest().setDestinationCrs(
            settings.destinationCrs(), project.transformContext()
        )
        request.setFilterRect(
            QgsRectangle(point, point).buffered(_REACH * settings.mapUnitsPerPixel())
        )
        near = [
            (s, layer)
            for layer in layers_of(project, "stations")
            for s in layer.getFeatures(request)
        ]
        if near:
            click = QgsGeometry.fromPointXY(point)
            station, layer = min(
                near, key=lambda found: (is_compared(found[1]), found[0].geometry().distance(click))
            )
            self.editor.open(file_of(layer), station["station"])

    def shut_down(self) -> None:
        """Leave the canvas."""
        self.canvas().unsetMapTool(self)
        self.deleteLater()
