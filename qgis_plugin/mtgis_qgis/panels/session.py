"""What the tabs share: the project's state, the jobs, and the way to tell the user."""

from __future__ import annotations

import html
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsCoordinateTransform, QgsMapLayer, QgsProject
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import QMessageBox

from ..core.contract import COMMANDS
from ..core.errors import CancelledError, PluginError
from ..core.project import colours, view
from ..core.project.bodies import save_edits
from ..core.project.levels import level_stars
from ..core.project.release import unsaved
from ..core.project.sources import check_formats, layers_reading
from ..core.project.state import State
from ..core.project.tree import load, sources_in
from ..core.reports.layout import extent_of, refresh_keys, survey_frame
from ..core.running.calls import Call
from ..core.running.jobs import Job, Jobs, as_plugin_error
from ..core.running.library import Result

#: The message bar shows so many letters; the panel has the whole text.
_BAR_LETTERS = 300


class Session(QObject):
    """`restored` follows the opening of a project, and `changed` any change of layers or view."""

    restored = pyqtSignal()
    changed = pyqtSignal()
    began = pyqtSignal()
    said = pyqtSignal(str, str)

    def __init__(self, iface: Any) -> None:
        super().__init__()
        self.iface, self.project = iface, QgsProject.instance()
        self.state, self.jobs = State(self.project), Jobs(self.project)
        self.is_restoring = False
        #: The station that was clicked last.
        self.station: str | None = None
        self._connections: list[tuple[Any, Any]] = []
        self._soon, self._later = (QTimer(self, singleShot=True, interval=ms) for ms in (0, 400))
        self._soon.timeout.connect(self.guarded(self._update))
        self._later.timeout.connect(self.guarded(lambda: refresh_keys(self.project)))
        self._formats = QTimer(self, singleShot=True, interval=0)
        self._formats.timeout.connect(self.guarded(self._check_formats))
        self.jobs.said.connect(self.said)
        self.jobs.failed.connect(self.report)
        self.jobs.idle.connect(self.touch)
        project, root = self.project, self.project.layerTreeRoot()
        for signal in (project.readProject, project.cleared):
            self.listen(signal, self.restore)
        self.listen(project.writeProject, self.state.write)
        self._is_loading = False
        self._connections.append((project.layerLoaded, self._note_loading))
        project.layerLoaded.connect(self._note_loading)
        self.listen(project.layersAdded, self._watch_layers)
        self.listen(project.layersAdded, self._formats.start)
        for signal in (
            project.layersRemoved,
            project.customVariablesChanged,
            project.crsChanged,
            root.visibilityChanged,
            root.layerOrderChanged,
        ):
            self.listen(signal, self.touch)

    def guarded(self, work: Callable[[], Any]) -> Callable[..., None]:
        """Return a slot that does the work, and shows any error in the message bar."""

        def slot(*_: Any) -> None:
            try:
                work()
            except Exception as error:  # noqa: BLE001 (QGIS would show a traceback)
                self.report(as_plugin_error(error))

        return slot

    def listen(self, signal: Any, work: Callable[[], Any]) -> None:
        """Connect to a signal of QGIS until `close`."""
        self._connections.append((signal, self.guarded(work)))
        signal.connect(self._connections[-1][1])

    def close(self) -> None:
        """Stop the jobs, and let go of QGIS."""
        self.jobs.abandon()
        for signal, slot in self._connections:
            signal.disconnect(slot)
        self._connections = []
        for layer in self.project.mapLayers().values():
            self._watch(layer, False)
        for timer in (self._soon, self._later, self._formats):
            timer.stop()

    def restore(self) -> None:
        """Show the state of the project that is open now."""
        self._is_loading = False
        self.jobs.abandon()
        self.guarded(self.state.read)()
        self.is_restoring = True
        try:
            self.restored.emit()
        finally:
            self.is_restoring = False
        self._watch_layers()
        self._formats.start()

    def keep(self, name: str, value: Any) -> None:
        """Store an entry that the user has made."""
        if not self.is_restoring:
            self.state.set(name, value)

    def touch(self) -> None:
        """Have `changed` sent, once for any number of changes."""
        self._soon.start()

    def _watch_layers(self) -> None:
        for layer in self.project.mapLayers().values():
            self._watch(layer, True)
        self.touch()

    def _watch(self, layer: QgsMapLayer, watching: bool) -> None:
        for signal in (layer.dataSourceChanged, layer.rendererChanged):
            with suppress(TypeError):  # it was not connected
                signal.disconnect(self.touch)
            if watching:
                signal.connect(self.touch)

    def _note_loading(self, done: int, total: int) -> None:
        self._is_loading = done < total

    def _check_formats(self) -> None:
        if not self._is_loading:
            check_formats(self.project.mapLayers().values())

    def _update(self) -> None:
        if self._is_loading:  # QGIS handles events while it reads a project
            return
        view.adopt(self.project)
        colours.refit(self.project)
        level_stars(self.project)
        self.changed.emit()
        if not self.jobs.is_busy:
            self._later.start()

    def report(self, error: PluginError) -> None:
        """Show an error in the message bar and in the panel."""
        if isinstance(error, CancelledError):
            self.said.emit("note", str(error))
            self.announce("Cancelled.", Qgis.MessageLevel.Info)
            return
        self.said.emit("error", str(error))
        self.announce(str(error), Qgis.MessageLevel.Critical)

    def announce(self, text: str, level: Any = Qgis.MessageLevel.Success) -> None:
        """Put a text into the message bar, which would take it for HTML."""
        text = " ".join(text.split())
        text = text if len(text) <= _BAR_LETTERS else f"{text[:_BAR_LETTERS]}… (see the panel)"
        seconds = 20 if level == Qgis.MessageLevel.Critical else 6
        self.iface.messageBar().pushMessage("mtgis", html.escape(text, False), level, seconds)

    def start(
        self,
        title: str,
        work: Callable[..., Any],
        done: Callable[[Any], None],
        outputs: Sequence[Path] = (),
        quiet: bool = False,
    ) -> None:
        """Queue a job. Unless it is `quiet`, the messages of earlier ones go."""
        if not (quiet or self.jobs.is_busy):
            self.began.emit()
        self.jobs.add(Job(title, work, done, outputs))

    def run(
        self, title: str, call: Call, done: Callable[[Result], None], quiet: bool = False
    ) -> None:
        """Queue a command, after offering to save any edits in the files that it replaces."""
        call.check()
        call = call._replace(fields=call.fields or {})
        self.offer_to_save(layers_reading(self.project, call.outputs))
        self.start(title, call.run, done, call.outputs, quiet)

    def load(self, call: Call, result: Result) -> list[QgsMapLayer]:
        """Return the layers of a command's result, and add those that the project lacks."""
        return load(self.project, sources_in(result["files"], COMMANDS[call.command]["subject"]))

    def offer_to_save(self, layers: Iterable[QgsMapLayer]) -> None:
        """Save the layers' edits if the user agrees, and else stop. Nothing is discarded."""
        edited = unsaved(layers)
        if not edited:
            return
        buttons = QMessageBox.StandardButton
        names = ", ".join(html.escape(layer.name()) for layer in edited)
        text = f"<p>There are unsaved edits in: {names}.</p><p>Save them and go on?</p>"
        choices = buttons.Save | buttons.Cancel
        if QMessageBox.question(self.iface.mainWindow(), "mtgis", text, choices) != buttons.Save:
            raise CancelledError
        for layer in edited:
            save_edits(layer)

    def zoom_to_survey(self, stations: QgsMapLayer) -> None:
        """Show a survey's stations and symbols, but for a few that lie far from all others."""
        frame = survey_frame(self.project, [stations], 0)
        if frame:
            self.iface.mapCanvas().setExtent(extent_of(frame))
            self.iface.mapCanvas().refresh()

    def zoom_to(self, layers: Iterable[QgsMapLayer], margin: float = 1.3) -> None:
        """Show the layers' features."""
        canvas, extent = self.iface.mapCanvas(), None
        for layer in layers:
            if layer.isSpatial() and not layer.extent().isNull():
                transform = QgsCoordinateTransform(layer.crs(), self.project.crs(), self.project)
                own = transform.transformBoundingBox(layer.extent())
                own.combineExtentWith(own if extent is None else extent)
                extent = own
        if extent is not None:
            canvas.setExtent(extent.scaled(margin))
            canvas.refresh()

    def folder(self) -> Path | None:
        """Return the project's folder, if it has been saved."""
        return Path(self.project.homePath()) if self.project.homePath() else None
