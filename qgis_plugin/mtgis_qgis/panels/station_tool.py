"""The map tool that shows a clicked station's sounding curves."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsExpression,
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.gui import QgsDockWidget, QgsMapTool
from qgis.PyQt.QtCore import Qt

from ..core.contract import MODELLED
from ..core.errors import PluginError
from ..core.project import view
from ..core.project.sources import file_of, layers_of, manifest_of
from .curves import Curves, Row
from .session import Session

#: A click counts within so many pixels of a station.
_REACH = 25


class StationTool(QgsMapTool):
    """The curves come from the GeoPackage's table of soundings, so they appear at once."""

    def __init__(self, session: Session) -> None:
        super().__init__(session.iface.mapCanvas())
        self.session, self.curves = session, Curves()
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.window = QgsDockWidget("Sounding curves")
        self.window.setObjectName("mtgis_curves")
        self.window.setWidget(self.curves)
        session.iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.window)
        self.window.hide()
        session.changed.connect(lambda: self.curves.mark(view.value(session.project, "period")))
        session.restored.connect(self.window.hide)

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
            station, layer = min(near, key=lambda found: found[0].geometry().distance(click))
            self.canvas().flashFeatureIds(layer, [station.id()], flashes=1)
            name = station["station"]
            self._show(name, [layer, *(other for s, other in near if s["station"] == name)])

    def _show(self, name: str, layers: list[QgsVectorLayer]) -> None:
        """The layers have a station of this name here; any may be that of a comparison."""
        rows = _rows(layers, "soundings", name)
        if not rows:
            cause = f"{file_of(layers[0])} has no soundings"
            raise PluginError(f"{cause}; map the survey with that layer")
        self.curves.show_station(name, rows, _rows(layers, MODELLED + "soundings", name))
        self.session.station = name
        self.window.show()

    def shut_down(self) -> None:
        """Leave the canvas, and close the window."""
        self.canvas().unsetMapTool(self)
        self.session.iface.removeDockWidget(self.window)
        self.window.setParent(None)
        self.window.deleteLater()
        self.deleteLater()


def _rows(layers: list[QgsVectorLayer], table: str, name: str) -> list[Row]:
    """Return a station's rows from the first of the layers' files that has the table."""
    for path in map(file_of, layers):
        if path is not None and table in manifest_of(path):
            found = QgsVectorLayer(f"{path}|layername={table}", "")
            rows = found.getFeatures(QgsExpression.createFieldEqualityExpression("station", name))
            columns = found.fields().names()
            own = [dict(zip(columns, row.attributes())) for row in rows]
            return sorted(own, key=lambda row: row["period_s"])
    return []
