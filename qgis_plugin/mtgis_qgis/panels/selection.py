"""The stations that are selected on the map, and the ring around the one in the editor."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from qgis.core import QgsExpression, QgsFeature, QgsVectorLayer
from qgis.gui import QgsVertexMarker
from qgis.PyQt.QtCore import QObject, pyqtSignal
from qgis.PyQt.QtGui import QColor

from ..core.project.sources import file_of, is_compared, layers_of
from .following import Follower
from .session import Session


class MapSelection(QObject):
    """`changed` follows the user's selecting in a survey, which is then the `latest`."""

    changed = pyqtSignal()

    def __init__(self, session: Session, follower: Follower) -> None:
        super().__init__()
        self.project, self.canvas, self._follower = (
            session.project,
            session.iface.mapCanvas(),
            follower,
        )
        self.latest: Path | None = None
        self._is_selecting = False
        self._ring = QgsVertexMarker(self.canvas)
        self._ring.setIconType(QgsVertexMarker.IconType.ICON_CIRCLE)
        self._ring.setColor(QColor("#e000a0"))
        self._ring.setIconSize(22)
        self._ring.setPenWidth(2)
        self._ring.hide()
        session.changed.connect(lambda: self._watch(True))

    def _watch(self, watching: bool) -> None:
        for layer in layers_of(self.project, "stations"):
            with suppress(TypeError):  # it was not connected
                layer.selectionChanged.disconnect(self._note)
            if watching and not is_compared(layer):
                layer.selectionChanged.connect(self._note)

    def _note(self, *_: object) -> None:
        if not (self._is_selecting or self._follower.is_swapping):
            self.latest = file_of(self.sender())
            self.changed.emit()

    def _layer(self, survey: Path | None) -> QgsVectorLayer | None:
        layers = layers_of(self.project, "stations")
        return next((layer for layer in layers if file_of(layer) == survey), None)

    def names(self, survey: Path) -> list[str]:
        """Return a survey's selected stations, in order."""
        layer = self._layer(survey)
        return (
            sorted(row["station"] for row in layer.selectedFeatures()) if layer is not None else []
        )

    def _find(self, layer: QgsVectorLayer, name: str) -> QgsFeature | None:
        wanted = QgsExpression.createFieldEqualityExpression("station", name)
        return next(iter(layer.getFeatures(wanted)), None)

    def select(self, survey: Path, name: str) -> None:
        """Select a station alone, unless it is among the selected; and bring it into view."""
        layer = self._layer(survey)
        if layer is None:
            return
        row = self._find(layer, name)
        if row is None or row.id() not in layer.selectedFeatureIds():
            self._is_selecting = True
            layer.selectByIds([] if row is None else [row.id()])
            self._is_selecting = False
        if row is not None:
            place = self.canvas.mapSettings().layerToMapCoordinates(layer, row.geometry().asPoint())
            if not self.canvas.extent().contains(place):
                self.canvas.setCenter(place)
                self.canvas.refresh()

    def mark(self, survey: Path | None, name: str) -> None:
        """Put the ring around a station, or else hide it."""
        layer = self._layer(survey) if survey else None
        row = None if layer is None else self._find(layer, name)
        self._ring.setVisible(row is not None)
        if row is not None:
            place = row.geometry().asPoint()
            self._ring.setCenter(self.canvas.mapSettings().layerToMapCoordinates(layer, place))

    def shut_down(self) -> None:
        """Let go of the layers and the canvas."""
        self._watch(False)
        self.canvas.scene().removeItem(self._ring)
