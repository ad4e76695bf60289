"""The Recordings panel: look at a station's series, mark them, and process them onto the map."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import (
    QFrame,
    QScrollArea,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from ..core.errors import PluginError
from ..core.running.calls import Call
from ..core.running.library import Result
from ..core.series.marks import Mark, Marks
from ..core.series.tracks import Track
from .processed_curves import ProcessedCurves
from .recording_form import FIELDS, RecordingForm
from .series_view import SeriesView
from .session import Session
from .tab import combo_box, fill
from .widgets import add_bar

_HINT = "A drag marks a disturbance, a click a peak. The wheel zooms, the right button pans."


class RecordingsPanel(QgsDockWidget):
    """`to_map` takes the EDI files that have been written."""

    def __init__(self, session: Session, to_map: Callable[[list[Path]], None]) -> None:
        super().__init__("Recordings")
        self.setObjectName("mtgis_recordings")
        self.session, self.to_map = session, to_map
        self.form = form = RecordingForm(session, self.process_all)
        self.view, self.curves = SeriesView(), ProcessedCurves()
        self.marks: Marks | None = None
        self._tracks: list[Track] = []
        #: The scratch folder of the envelopes; and the open station's files, and its file's stem.
        self._scratch: Path | None = None
        self._opened: tuple[Any, str] | None = None
        self.rate = combo_box({}, "recordings.rates")
        self.rate.activated.connect(session.guarded(self._show_rate))
        self.undo = form.button("recordings.undo", "", lambda: self._undo(True), "mActionUndo")
        self.redo = form.button("recordings.redo", "", lambda: self._undo(False), "mActionRedo")
        whole = form.button("recordings.whole", "", self._show_rate, "mActionZoomFullExtent")
        for button, tip in ((self.undo, "Undo (Ctrl+Z)"), (self.redo, "Redo"), (whole, "Show all")):
            button.setToolTip(tip)
        self.files = form.button("recordings.form", "Files", self._fold_form)
        self.files.setCheckable(True)
        self.files.setToolTip("Show or hide the station's files and options")
        opening = form.button("recordings.open", "Open", self.load, "mActionFileOpen")
        process = form.button("recordings.process", "Process", self.process, "mActionStart")
        middle = QWidget()
        column = QVBoxLayout(middle)
        add_bar(
            column,
            [self.files, opening, process, self.undo, self.redo, whole, self.rate, QWidget()],
        )
        column.addWidget(self.view, 1)
        self._area = area = QScrollArea(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        area.setWidget(form)
        splitter = QSplitter()
        for index, widget in enumerate((area, middle, self.curves)):
            splitter.addWidget(widget)
            splitter.setStretchFactor(index, int(widget is middle))
        splitter.setSizes([290, 800, 230])
        self.setWidget(splitter)
        self.view.marked.connect(lambda marks: session.guarded(lambda: self._mark(marks))())
        session.iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self)
        session.restored.connect(self._close)
        self._close()

    def open(self) -> None:
        """Show the panel."""
        self.show()
        window = self.session.iface.mainWindow()
        window.resizeDocks([self], [window.height() * 2 // 5], Qt.Orientation.Vertical)

    def keyPressEvent(self, event: Any) -> None:
        keys = QKeySequence.StandardKey
        if event.matches(keys.Undo) or event.matches(keys.Redo):
            (self.undo if event.matches(keys.Undo) else self.redo).click()

    def event(self, event: Any) -> bool:
        keys = QKeySequence.StandardKey
        if event.type() == event.Type.ShortcutOverride and (
            event.matches(keys.Undo) or event.matches(keys.Redo)
        ):
            event.accept()  # or QGIS would undo an edit on the map
            return True
        return bool(super().event(event))

    def _fold_form(self, is_shown: bool | None = None) -> None:
        self.files.setChecked(self.files.isChecked() if is_shown is None else is_shown)
        self._area.setVisible(self.files.isChecked())

    def _close(self) -> None:
        self._forget()
        self._fold_form(True)
        self.hide()

    def _forget(self) -> None:
        self.marks, self._opened, self._tracks = None, None, []
        self.curves.show_curves(None, None)
        self.setWindowTitle("Recordings")
        self.rate.hide()
        self._show_rate()
        if self._scratch:
            shutil.rmtree(self._scratch, ignore_errors=True)

    def _subject(self) -> Any:
        return self.form.inputs.paths, self.form.texts["STATION"].text(), self.form.folder()

    def load(self, then: Callable[[], None] | None = None) -> None:
        """Have the envelopes written, and show them."""
        values, subject = self.form.values(), self._subject()
        self._forget()
        self._scratch = Path(tempfile.mkdtemp(prefix="mtgis-"))
        path = self._scratch / "envelopes.bin"

        def done(result: Result) -> None:
            table = (
                self.form.path(self.form.marks, ".csv")
                or subject[2] / f"{result['stem']}_marks.csv"
            )
            self.marks = Marks(table, result["marks"], result["is_dated"])
            self._tracks = [Track(path, facts) for facts in result["tracks"]]
            self._opened, self.view.is_dated = (subject, result["stem"]), result["is_dated"]
            rates = sorted({each.rate_hz for each in self._tracks if each.name[0] != "r"})
            fill(self.rate, {rate: f"{rate:g} Hz" for rate in rates})
            self.rate.setVisible(len(rates) > 1)
            self.setWindowTitle(f"{result['station']}. {_HINT}")
            self.toggleViewAction().setText("Recordings")
            self._show_rate()
            if then:
                then()

        self.session.run("Reading", Call("envelopes", {**values, "OUTPUT": path}, FIELDS), done)

    def _show_rate(self) -> None:
        """Show all runs of the chosen rate, with the remote's nearest."""
        rate = self.rate.currentData() or 1
        theirs = {each.rate_hz for each in self._tracks if each.name[0] == "r"}
        nearest = min(theirs, key=lambda other: max(other / rate, rate / other), default=0)
        self.view.tracks = [
            t for t in self._tracks if t.rate_hz == (nearest if t.name[0] == "r" else rate)
        ]
        self.view.show_span(*self.view.whole())
        self._show_marks()

    def _show_marks(self) -> None:
        self.view.marks = self.marks.all if self.marks else ()
        self.undo.setEnabled(bool(self.marks and self.marks.earlier))
        self.redo.setEnabled(bool(self.marks and self.marks.later))
        self.view.update()

    def _mark(self, marks: list[Mark]) -> None:
        if self.marks:
            self.marks.change(marks)
            self._show_marks()

    def _undo(self, is_back: bool) -> None:
        if self.marks:
            self.marks.undo(is_back)
            self._show_marks()

    def process(self) -> None:
        """Process the station with its marks, and put it on the map."""
        if self._opened is None or self._opened[0] != self._subject():
            self.load(self.process)
            return
        path = self.form.folder() / f"{self._opened[1]}.edi"

        def done(result: Result) -> None:
            self.curves.show_curves(result["curves"], result["earlier"])
            self._fold_form(False)  # the curves need its room
            self.to_map([path])

        call = Call("process", {**self.form.values(), "OUTPUT": path}, FIELDS)
        self.session.run("Processing", call, done)

    def process_all(self) -> None:
        """Process each station in the folder, and put them all on the map."""
        values = {**self.form.values(), "OUTPUT": self.form.folder()}
        if values["POSITION"] or values["STATION"] or self.form.path(self.form.marks):
            raise PluginError("a position, a station and a table of marks are for one station")
        call = Call("process", values, FIELDS)
        self.session.run(
            "Processing", call, lambda result: self.to_map(list(map(Path, result["files"])))
        )

    def shut_down(self) -> None:
        """Leave the window."""
        self._forget()
        self.session.iface.removeDockWidget(self)
        self.setParent(None)
        self.deleteLater()
