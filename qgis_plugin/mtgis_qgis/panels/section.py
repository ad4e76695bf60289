"""The Section panel: the data, the 3D model and the 2D inversion along a line on the map."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QVBoxLayout, QWidget

from ..core.errors import PluginError
from ..core.project.levels import shown_slices
from ..core.project.sources import DRAWN, file_of, layers_of, manifest_of, survey_stations
from ..core.project.tree import set_visible
from ..core.running.calls import Call, crs_text
from ..core.running.library import Result
from ..core.sections import pictures
from ..core.sections.conductors import add_conductor
from ..core.sections.course import Course
from ..core.sections.geology import base_maps, strip_of
from ..core.shared import captions, numbers
from .model import ModelTab
from .section_bar import CUT, FIELDS, SECTION, SectionBar
from .section_line import MapLine
from .section_view import Scene, SectionView
from .session import Session
from .tab import free_path, select

_NO_LINE = "Draw a line with the first button, or select any line on the map."


class SectionPanel(QgsDockWidget):
    """It shows one line. Each line's inversion has a GeoPackage of its own."""

    def __init__(self, session: Session, model: ModelTab, open_dialog: Callable[..., None]) -> None:
        super().__init__("Section")
        self.setObjectName("mtgis_section")
        self.session, self.project, self.model = session, session.project, model
        self.open_dialog, self.line = open_dialog, MapLine(session, self.isVisible)
        actions = {
            "draw": self.line.draw,
            "invert": self.invert,
            "stop": session.jobs.cancel,
            "outline": self._begin_outline,
            "figure": self.figure,
            "look": self._draw,
        }
        self.view, self.bar = SectionView(), SectionBar(session, actions)
        #: The line whose inversion runs, and its latest step.
        self._running: tuple[str, Any] | None = None
        self._shown: Any = None
        self._caption = ""
        self.setWidget(QWidget())
        column = QVBoxLayout(self.widget())
        column.setContentsMargins(2, 0, 2, 2)
        column.setSpacing(1)
        column.addWidget(self.bar)
        column.addWidget(self.view, 1)
        self.view.pointed.connect(lambda place: session.guarded(lambda: self._point(place))())
        self.view.outlined.connect(lambda corners: session.guarded(lambda: self.add(corners))())
        session.jobs.news.connect(lambda news: session.guarded(lambda: self._follow(news))())
        session.jobs.idle.connect(self._rest)
        session.iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self)
        self.hide()
        for signal in (self.line.changed, self.visibilityChanged, session.changed):
            signal.connect(session.guarded(self._draw))
        session.changed.connect(session.guarded(lambda: model.read_if_needed(self.bar)))
        session.restored.connect(self.hide)

    def open(self) -> None:
        """Show the panel. Without a line so far, drawing one begins."""
        survey_stations(self.project)
        if self.isHidden():
            self.show()
            window = self.session.iface.mainWindow()
            window.resizeDocks([self], [window.height() * 2 // 5], Qt.Orientation.Vertical)
        if not self.line.text:
            self.line.draw()

    def _section(self) -> Any:
        """Return the line's inversion as mtgis describes it, if it has one."""
        if self._running and self._running[0] == self.line.text:
            return self._running[1]
        facts = manifest_of(self.line.result).get("section_cells") if self.line.result else None
        return facts.entry["section"] if facts else None

    def _draw(self) -> None:
        """Draw anew if anything that is shown has changed."""
        if self.session.is_restoring:
            return
        kind, section = self.bar.view.currentData(), self._section()
        maps = base_maps(self.project)
        files = [file_of(each) for each in layers_of(self.project, "stations", "slices")]
        state = (
            *(self.isVisible(), self.line.text, kind, id(section), self.bar.values()),
            [(each.id(), id(each.renderer())) for each in maps],
            [(path, path.stat().st_mtime_ns) for path in files if path and path.exists()],
            shown_slices(self.project),
        )
        if state != self._shown:
            self._shown, scene, hint, self._caption = state, None, _NO_LINE, ""
            try:
                scene = self._scene(kind, section) if self.isVisible() and self.line.text else None
            except PluginError as error:
                hint = f"{str(error)[:1].upper()}{str(error)[1:]}."
            if scene:
                scene = scene._replace(strip=strip_of(self.project, maps, scene.course))
            self.view.show_scene(scene, hint)
            self._point(None)
        self.line.show_course(self.view.scene and self.view.scene.course)
        buttons, is_deep = self.bar.buttons, bool(self.view.scene) and kind in (CUT, SECTION)
        buttons["invert"].setEnabled(bool(self.line.text) and not self._running)
        buttons["stop"].setEnabled(bool(self._running))
        buttons["outline"].setEnabled(is_deep)
        buttons["figure"].setEnabled(is_deep and kind == SECTION and not self._running)

    def _scene(self, kind: str, section: Any) -> Scene:
        if kind == SECTION:
            if section is None:
                raise PluginError("the inversion is starting" if self._running else "press Invert")
            history, status = section.get("history", [math.nan]), section.get("status", "")
            self._caption = captions.section_caption(section["strike_deg"], history[-1], status)
            if self._running and self._running[0] == self.line.text:
                self._caption = "Inverting; rms " + " → ".join(f"{rms:.2f}" for rms in history[-9:])
            stations = section.get("stations", [])
            return Scene(Course.inverted(section), stations, None, pictures.inverted(section))
        course, layer = Course.drawn(self.line.text), survey_stations(self.project)
        stations = course.stations(layer, self.bar.width_m.value())
        self._caption = f"{len(stations)} stations towards {round(course.azimuth_deg) % 360}°"
        if kind == CUT:
            slices = shown_slices(self.project) or next(
                iter(layers_of(self.project, "slices")), None
            )
            if slices is None:
                raise PluginError("show or load a 3D model on the Model tab first")
            return Scene(course, stations, None, pictures.cut(slices, course))
        if not stations:
            raise PluginError("no station is near the line; raise 'Within'")
        usual = section["strike_deg"] if section else course.azimuth_deg - 90
        strike = usual if self.bar.strike_deg is None else self.bar.strike_deg
        self._caption += f"; TE has E at {round(strike) % 180}°"
        picture = pictures.pseudosection(file_of(layer) or Path(), stations, kind, strike)
        return Scene(course, stations, None, picture)

    def _point(self, place: pictures.Point | None) -> None:
        """Mark the cursor's place on the map, and say what is there."""
        scene, words = self.view.scene, [self._caption]
        self.line.mark(scene and scene.course, place[0] if place else None)
        if scene and place:
            picture, (distance, depth) = scene.picture, place
            value = picture.value_at(distance, depth)
            below = numbers.distance_label(max(depth - picture.ground_at(distance), 0))
            words = [
                numbers.distance_label(float(f"{distance:.3g}")),
                f"{numbers.spoken(10**depth)} s" if picture.is_by_period else f"{below} deep",
                "" if math.isnan(value) else f"{numbers.spoken(value)} {picture.scale.unit}",
                scene.strip.unit_at(distance) if scene.strip else "",
            ]
        self.bar.summary.setText(",  ".join(filter(None, words)))

    def invert(self) -> None:
        """Invert the line's stations. After a stop, it goes on where it was."""
        stations, line = survey_stations(self.project), self.line.text
        survey = file_of(stations) or Path()
        path = self.line.result or free_path(
            (self.session.folder() or survey.parent) / "section.gpkg"
        )
        values = {"INPUT": [survey], "LINE": line, "OUTPUT": path, "CRS": crs_text(stations.crs())}
        if self.bar.start.isChecked():
            values["START"] = self.model.model_file()
            self.session.offer_to_save(layers_of(self.project, *DRAWN))
        call = Call("profile invert", {**values, **self.bar.values()}, FIELDS)

        def done(result: Result) -> None:
            self.line.remember(line, path)
            self._running = None
            self.session.load(call, result)
            self.session.announce(f"Wrote {path.name}. {result['text'].splitlines()[-1]}")

        self.session.run("Inverting", call, done)
        self._running = (line, None) if self.session.jobs.is_busy else None
        select(self.bar.view, SECTION)
        self._shown = None
        self._draw()

    def _follow(self, news: dict[str, Any]) -> None:
        if self._running and "section" in news:
            self._running = self._running[0], news["section"]
            self._draw()

    def _rest(self) -> None:
        if self._running:
            self._running = self._shown = None

    def _begin_outline(self) -> None:
        button = self.bar.buttons["outline"]
        is_wanted = button.isChecked()
        button.setChecked(False)
        self.view.corners = None
        if is_wanted:
            self.model.drawn_layer("bodies")  # or the outline would be drawn in vain
            self.view.corners = []
            button.setChecked(True)
            self.session.announce("Click its corners on the section, and end with a right click.")

    def add(self, corners: list[pictures.Point]) -> None:
        """Make a body of an outline."""
        self.bar.buttons["outline"].setChecked(False)
        scene = self.view.scene
        if scene is None or scene.picture.is_by_period or not corners:
            return
        bodies = self.model.drawn_layer("bodies")
        values = add_conductor(bodies, scene.course, scene.picture, corners, self.model.datum_m)
        set_visible(self.project, [bodies], True)
        self.session.iface.setActiveLayer(bodies)
        dip = f", dipping {values['dip_deg']}° towards {values['dip_azimuth_deg']}°"
        self.session.announce(
            f"Added a body of {values['resistivity']:g} Ω m, "
            f"{numbers.interval_label(values['top_m'], values['bottom_m'])} deep"
            f"{dip * (values['dip_deg'] < 90)}. Fit its length on the map, and save the layer."
        )

    def figure(self) -> None:
        """Offer the figure of the inversion."""
        if result := self.line.result:
            output = str(free_path(result.with_suffix(".pdf")))
            self.open_dialog("profile_figure", INPUT=str(result), OUTPUT=output)

    def shut_down(self) -> None:
        """Leave the window."""
        self.line.shut_down()
        self.session.iface.removeDockWidget(self)
        self.setParent(None)
        self.deleteLater()
