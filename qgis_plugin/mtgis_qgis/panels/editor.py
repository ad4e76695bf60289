"""The curve editor: it steps through a survey's stations, and masks, shifts and drops them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QEvent, Qt
from qgis.PyQt.QtWidgets import QFileDialog, QVBoxLayout, QWidget

from ..core.contract import MODELLED, option_of
from ..core.editing import changes, plots, soundings
from ..core.editing.ledger import Ledger
from ..core.errors import PluginError
from ..core.project import view
from ..core.project.sources import file_of, is_compared, layers_of, manifest_of, survey_stations
from ..core.running.calls import Call
from ..core.running.library import Result
from ..core.shared import Edit, sheets
from ..core.shared import edits as table
from .curves import Curves, Stroke
from .editor_bar import EditorBar
from .following import Follower
from .selection import MapSelection
from .session import Session

_NEIGHBOURS = 3
#: A click on one station means the periods of the others that are within this factor.
_ABOUT = 1.15


class Editor(QgsDockWidget):
    """It shows one `station` of one `survey`, which is a GeoPackage."""

    def __init__(self, session: Session) -> None:
        super().__init__("Curve editor")
        self.setObjectName("mtgis_curves")
        self.session, self.follower = session, Follower(session)
        self.survey: Path | None = None
        self.station = ""
        self.curves, self.selection = Curves(), MapSelection(session, self.follower)
        self.bar = EditorBar(session.guarded, self._actions())
        self.setWidget(QWidget())
        column = QVBoxLayout(self.widget())
        column.setContentsMargins(2, 0, 2, 2)
        column.setSpacing(1)
        column.addWidget(self.bar)
        column.addWidget(self.curves, 1)
        self.curves.installEventFilter(self)
        self.curves.stroked.connect(lambda stroke: session.guarded(lambda: self.mask(stroke))())
        self.curves.dragged.connect(lambda *move: session.guarded(lambda: self.shift(*move))())
        self.selection.changed.connect(session.guarded(self._follow_selection))
        self.visibilityChanged.connect(session.guarded(self._draw))
        session.iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self)
        self.hide()
        session.changed.connect(session.guarded(self._draw))
        session.restored.connect(self._close)

    def _actions(self) -> dict[str, Callable[[], Any]]:
        return {
            "previous": lambda: self.step(-1),
            "next": lambda: self.step(1),
            "station": lambda: self._go_to(self.bar.station.currentData()),
            "look": self._draw,
            "undo": lambda: self.undo(True),
            "redo": lambda: self.undo(False),
            "masks": lambda: self.propose("check"),
            "shifts": lambda: self.propose("shift"),
            "known": lambda: self._with_table("known", lambda path: self.propose("shift", path)),
            "import": lambda: self._with_table("edits", self.add_table),
            "accept": lambda: self._change(lambda e: changes.judged(e, self._targets(), True)),
            "reject": lambda: self._change(lambda e: changes.judged(e, self._targets(), False)),
            "drop": self._drop,
        }

    def _close(self) -> None:
        self.survey, self.station = None, ""
        self.hide()

    def open(self, survey: Path | None = None, station: str = "") -> None:
        """Show a station; by default the selected or the first one of the topmost survey."""
        survey = survey or file_of(survey_stations(self.session.project))
        if survey is None or "soundings" not in manifest_of(survey):
            name = survey.name if survey else "the survey"
            raise PluginError(f"{name} has no soundings; map the survey with that layer")
        if survey != self.survey or self.isHidden():
            self.curves.show_all_periods()
        self.survey = survey
        if self.isHidden():
            self.show()
            window = self.session.iface.mainWindow()
            window.resizeDocks([self], [window.height() * 2 // 5], Qt.Orientation.Vertical)
        self._go_to(station or [*self.selection.names(survey), *soundings.places_in(survey)][0])

    def _go_to(self, name: str) -> None:
        self.station = self.session.station = name
        self.curves.setFocus()
        if self.survey:
            self.selection.select(self.survey, name)
        self._draw()

    def step(self, count: int) -> None:
        """Go to a later or an earlier station: of those that are selected, if there are several."""
        if self.survey:
            chosen = self.selection.names(self.survey)
            names = chosen if len(chosen) > 1 else list(soundings.places_in(self.survey))
            index = names.index(self.station) + count if self.station in names else 0
            self._go_to(names[index % len(names)])

    def _follow_selection(self) -> None:
        survey = self.selection.latest
        names = self.selection.names(survey) if survey and self.isVisible() else []
        if names and (survey != self.survey or self.station not in names):
            self.open(survey, names[0])
        else:
            self._draw()

    def eventFilter(self, widget: Any, event: Any) -> bool:
        """QGIS would take these keys for its own undo and panning."""
        kinds = (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress)
        button = self.bar.button_for(event) if event.type() in kinds else None
        if button is None:
            return False
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            button.click()
        return True

    def _azimuth(self, samples: Iterable[soundings.Sample]) -> float:
        return float(self.bar.azimuth.value() or soundings.own_frame(samples))

    def _draw(self) -> None:
        survey, project = self.survey, self.session.project
        places = soundings.places_in(survey) if survey and self.isVisible() else {}
        if not (survey and self.station in places):
            self.selection.mark(None, "")
            self.curves.show_plots([])
            return
        ledger, name = self.follower.ledger(survey), self.station
        near = soundings.nearest(places, name, _NEIGHBOURS * self.bar.neighbours.isChecked())
        found = soundings.measured(survey, [name, *near])
        azimuth, curves = self._azimuth(found.get(name, ())), []
        for other in (each for each in (name, *near) if each in found):
            own, periods = ledger.of(other), [sample.period for sample in found[other]]
            if other == name or not any(edit.action == table.DROP for edit in own):
                kind = plots.MEASURED if other == name else plots.NEIGHBOUR
                masks = changes.masks_by_point(own, periods, azimuth)
                curves.append(plots.Curve(kind, soundings.shown(found[other], own, azimuth), masks))
        for path in self._responses(places[name])[:1]:
            response = soundings.measured(path, [name], MODELLED).get(name, [])
            curves.append(plots.Curve(plots.MODELLED, soundings.shown(response, (), azimuth), {}))
        self.curves.marked, self.curves.is_shifting = (
            view.value(project, "period"),
            self.bar.shift.isChecked(),
        )
        self.curves.show_plots(plots.plots_of(curves, self.bar.diagonal.isChecked()))
        self.selection.mark(survey, name)
        selected = len(self.selection.names(survey))
        self.bar.mirror(list(places), name, selected, ledger, self._targets(), azimuth)
        self.setWindowTitle(
            f"Curve editor: {survey.name}"
            + "; lines: modelled" * (curves[-1].kind == plots.MODELLED)
        )

    def _responses(self, place: soundings.Place) -> list[Path]:
        """Return the comparisons that have the shown station, at its place."""
        layers = filter(is_compared, layers_of(self.session.project, "stations"))
        found = {path: soundings.places_in(path) for path in filter(None, map(file_of, layers))}
        return [
            path
            for path, places in found.items()
            if self.station in places and math.dist(places[self.station], place) < 1e-3
        ]

    def _targets(self) -> list[str]:
        chosen = self.selection.names(self.survey) if self.survey else []
        is_all = self.bar.together.isChecked() and self.station in chosen
        return chosen if is_all else [self.station]

    def _ledger(self) -> Ledger:
        facts = manifest_of(self.survey).get("stations") if self.survey else None
        if self.survey is None or facts is None or "comparison" in facts.entry:
            raise PluginError("a comparison cannot be edited; add its survey to the project")
        return self.follower.ledger(self.survey)

    def _change(self, change: Callable[[Sequence[Edit]], Sequence[Edit]]) -> None:
        ledger = self._ledger()
        try:
            ledger.change(change(ledger.edits))
            self.follower.follow(ledger.geopackage)
        finally:
            self._draw()

    def mask(self, stroke: Stroke) -> None:
        """Mask or unmask some points; at further stations, those elements at those periods."""
        survey = self._ledger().geopackage
        found, names = soundings.measured(survey, self._targets()), soundings.places_in(survey)
        about = _ABOUT if stroke.span[0] == stroke.span[1] else 1
        low, high = stroke.span[0] / about, stroke.span[1] * about

        def change(edits: Sequence[Edit]) -> Sequence[Edit]:
            for name, samples in found.items():
                periods = [sample.period for sample in samples]
                inside = {row for row, period in enumerate(periods) if low <= period <= high}
                rows = {
                    k: own if name == self.station else inside for k, own in stroke.rows.items()
                }
                pick = changes.Pick(name, periods, {**rows}, self._azimuth(samples))
                edits = (
                    changes.unmasked(edits, pick, names)
                    if stroke.unmask
                    else changes.masked(edits, pick)
                )
            return edits

        self._change(change)

    def shift(self, channel: str, factor: float) -> None:
        """Multiply the resistivities of Ex or Ey."""
        found = soundings.measured(self._ledger().geopackage, self._targets())

        def change(edits: Sequence[Edit]) -> Sequence[Edit]:
            for name, samples in found.items():
                edits = changes.shifted(edits, name, channel, self._azimuth(samples), factor)
            return edits

        self._change(change)

    def _drop(self) -> None:
        def change(edits: Sequence[Edit]) -> Sequence[Edit]:
            edits = changes.dropped(edits, self._targets(), self.bar.drop.isChecked())
            gone = {edit.station for edit in edits if edit.action == table.DROP}
            if gone >= soundings.places_in(self._ledger().geopackage).keys():
                raise PluginError("a survey needs at least one station")
            return edits

        self._change(change)

    def undo(self, is_back: bool) -> None:
        """Undo or redo the last change, and show a station that it concerns."""
        ledger = self._ledger()
        names = ledger.step(is_back) & soundings.places_in(ledger.geopackage).keys()
        self.follower.follow(ledger.geopackage)
        self._go_to(self.station if self.station in names or not names else min(names))

    def _with_table(self, kind: str, work: Callable[[Path], None]) -> None:
        option = option_of("shift", kind.upper())
        chosen = QFileDialog.getOpenFileName(self, option["label"], "", option["files"])[0]
        if chosen:
            work(Path(chosen))

    def add_table(self, path: Path) -> None:
        """Add those rows of another table that this one lacks."""
        rows = sheets.Sheet(sheets.content_of(path), path.name).edits
        names = soundings.places_in(self._ledger().geopackage)
        for edit in (each for each in rows if table.name_among(each.station, names) is None):
            raise edit.error(f"there is no station {edit.station!r}")
        self._change(lambda edits: [*edits, *(edit for edit in rows if edit not in edits)])

    def propose(self, command: str, known: Path | None = None) -> None:
        """Add the proposals of ``check`` or ``shift`` for all stations, and go to the first."""
        ledger = self._ledger()
        values = {"INPUT": [ledger.geopackage], "OUTPUT": ledger.path, "KNOWN": known}
        call = Call(command, {**values, "ROTATE": self.bar.azimuth.value() or None})

        def done(result: Result) -> None:
            self.session.announce(result["text"])
            self.follower.follow(ledger.geopackage)
            names = sorted(edit.station for edit in ledger.edits if edit.is_proposal)
            if names and self.survey == ledger.geopackage and self.station not in names:
                self._go_to(names[0])

        self.session.run("Checking", call, done)

    def shut_down(self) -> None:
        """Leave the window."""
        self.selection.shut_down()
        self.session.iface.removeDockWidget(self)
        self.setParent(None)
        self.deleteLater()
