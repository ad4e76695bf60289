"""The Section panel's line: drawn or selected on the map, and marked there."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from qgis.core import QgsEditFormConfig, QgsGeometry, QgsVectorLayer, QgsWkbTypes
from qgis.gui import QgsRubberBand, QgsVertexMarker
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal
from qgis.PyQt.QtGui import QColor

from ..core.project.bodies import save_edits
from ..core.project.section_lines import section_lines
from ..core.project.sources import file_of, is_glyph, kind_of, survey_stations
from ..core.sections.course import Course, line_text, moved
from . import digitising
from .section_view import CURSOR
from .session import Session

_LINES = QgsWkbTypes.GeometryType.LineGeometry


class MapLine(QObject):
    """It follows the selection while `is_wanted`. The project keeps it, and each line's result."""

    changed = pyqtSignal()

    def __init__(self, session: Session, is_wanted: Callable[[], bool]) -> None:
        super().__init__()
        self.session, self.project, self.is_wanted = session, session.project, is_wanted
        self.canvas = session.iface.mapCanvas()
        self._band, self._marker = QgsRubberBand(self.canvas, _LINES), QgsVertexMarker(self.canvas)
        self._band.setWidth(2)
        self._marker.setIconType(QgsVertexMarker.IconType.ICON_CIRCLE)
        self._marker.setIconSize(14)
        self._marker.setPenWidth(3)
        for item in (self._band, self._marker):
            item.setColor(QColor(CURSOR))
            item.hide()
        self._drawing = ""
        self._finish = QTimer(self, singleShot=True, interval=0)
        self._finish.timeout.connect(session.guarded(self._take_drawn))
        self.canvas.selectionChanged.connect(self._note_selection)

    @property
    def text(self) -> str:
        """The line as WKT in longitude and latitude, or nothing."""
        return str(self.session.state.get("section.line", ""))

    @property
    def result(self) -> Path | None:
        """The GeoPackage of its inversion."""
        made = self.session.state.get("section.made", [])
        return next((path for line, path in made if line == self.text), None)

    def remember(self, line: str, path: Path) -> None:
        """Keep a line's result."""
        others = [row for row in self.session.state.get("section.made", []) if row[1] != path]
        self.session.keep("section.made", [*others, [line, path]])

    def _set(self, text: str) -> None:
        Course.drawn(text)
        self.session.keep("section.line", text)
        self.changed.emit()

    def draw(self) -> None:
        """Start digitising a line, which needs no form."""
        layer = section_lines(self.project, survey_stations(self.project), create=True)
        if layer is not None and self._drawing != layer.id():
            form = layer.editFormConfig()
            form.setSuppress(QgsEditFormConfig.FeatureFormSuppress.SuppressOn)
            layer.setEditFormConfig(form)
            layer.editCommandEnded.connect(self._finish.start)
            self._drawing = layer.id()
        digitising.draw(self.session, layer)

    def _take_drawn(self) -> None:
        layer = self.project.mapLayer(self._drawing)
        added = layer.editBuffer().addedFeatures() if layer and layer.isEditable() else {}
        if added:
            self._set(line_text(added[min(added)].geometry(), layer.crs()))
            save_edits(layer)
            layer.commitChanges()
            self.session.iface.actionPan().trigger()
            self.session.iface.messageBar().clearWidgets()

    def _note_selection(self, layer: QgsVectorLayer) -> None:
        is_line = isinstance(layer, QgsVectorLayer) and layer.geometryType() == _LINES
        if (
            self.is_wanted()
            and is_line
            and layer.selectedFeatureCount() == 1
            and not is_glyph(layer)
        ):
            self.session.guarded(lambda: self._take_selected(layer))()

    def _take_selected(self, layer: QgsVectorLayer) -> None:
        """The line of an inversion stands for the line that it was made from."""
        text, path = line_text(layer.selectedFeatures()[0].geometry(), layer.crs()), file_of(layer)
        if kind_of(layer) == "section_line" and path:
            made = self.session.state.get("section.made", [])
            text = next((line for line, own in made if own.resolve() == path), text)
            self.remember(text, path)
        self._set(text)

    def show_course(self, course: Course | None) -> None:
        """Draw the shown section's line on the map, or else hide it."""
        self._band.reset(_LINES)
        if course:
            self._band.setToGeometry(
                moved(course.line.densifyByCount(20), course.crs, self.project.crs())
            )
            self._band.show()

    def mark(self, course: Course | None, distance: float | None) -> None:
        """Put the marker at a distance, or else hide it."""
        self._marker.setVisible(course is not None and distance is not None)
        if course is not None and distance is not None:
            place = QgsGeometry.fromPointXY(course.point(distance))
            self._marker.setCenter(moved(place, course.crs, self.project.crs()).asPoint())

    def shut_down(self) -> None:
        """Let go of the canvas."""
        self._finish.stop()
        self.canvas.selectionChanged.disconnect(self._note_selection)
        for item in (self._band, self._marker):
            self.canvas.scene().removeItem(item)
