"""The files of a recording, and what must be said of them."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.gui import QgsFileWidget
from qgis.PyQt.QtWidgets import QFileDialog

from ..core.errors import PluginError
from .session import Session
from .tab import Tab
from .widgets import PathList

#: The options that are a line of text, with their titles and hints.
_USUAL = {
    "DIPOLES": ("Dipoles", "50, 48 (m)"),
    "POSITION": ("Position", "the files' own"),
}
_MORE = {
    "STATION": ("Station", "as the files name it"),
    "COLUMNS": ("Columns", "of text: hx, hy, hz, ex, ey"),
    "RATE": ("Rate", "of text without times, in Hz"),
    "SCALE": ("Factors", "ex=-1 for a reversed channel"),
    "DECLINATION": ("Declination", "the files', ° east, or igrf"),
}
FIELDS = {f"--{name.lower()}": title for name, (title, _) in {**_USUAL, **_MORE}.items()}
FIELDS.update({"--remote": "Remote", "--calibration": "Calibration"})


class RecordingForm(Tab):
    """Its entries are kept in the project."""

    def __init__(self, session: Session, process_all: Callable[[], None]) -> None:
        super().__init__(session)
        self.section("A station's files")
        self.inputs = inputs = PathList("Drop files or a folder here", 2)
        self.bind(
            inputs, "recordings.inputs", inputs.edited, lambda: inputs.paths, inputs.show_paths, []
        )
        self.row("", inputs)
        self.row(
            "",
            self.button("recordings.files", "Files…", self._choose_files),
            self.button("recordings.folder", "Folder…", self._choose_folder),
        )
        self.places = {name: self._file_or_folder(name) for name in ("REMOTE", "CALIBRATION")}
        self.texts = {
            name: self.text(f"recordings.{name.lower()}", *row) for name, row in _USUAL.items()
        }
        self.section("More options", folded=True)
        self.texts.update(
            {name: self.text(f"recordings.{name.lower()}", *row) for name, row in _MORE.items()}
        )
        self.marks = self.file("recordings.marks", "Marks", "Tables (*.csv *.txt)", True)
        self.marks.lineEdit().setPlaceholderText("STATION_marks.csv")
        self.target = self.file("recordings.output", "Save in")
        self.target.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        self.target.lineEdit().setPlaceholderText("the folder 'processed'")
        every = self.button("recordings.all", "Process a folder of stations", process_all)
        self.row("", every)

    def _file_or_folder(self, name: str) -> QgsFileWidget:
        def choose() -> None:
            if folder := QFileDialog.getExistingDirectory(self, name.capitalize()):
                widget.setFilePath(folder)

        button = self.button(f"recordings.{name.lower()}_folder", "", choose, "mIconFolder")
        button.setToolTip("Choose a folder")
        widget = self.file(f"recordings.{name.lower()}", name.capitalize(), "", False, button)
        return widget

    def _choose_files(self) -> None:
        if names := QFileDialog.getOpenFileNames(self, "The files of one station")[0]:
            self.inputs.show_paths(map(Path, names))

    def _choose_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(self, "A station's folder"):
            self.inputs.show_paths([Path(name)])

    def folder(self) -> Path:
        """Return where the EDI files and the marks go."""
        if not self.inputs.paths:
            raise PluginError("add a station's files or its folder first")
        usual = (self.session.folder() or self.inputs.paths[0].parent) / "processed"
        return self.path(self.target) or usual

    def values(self) -> dict[str, Any]:
        """Return the entries as the commands' options. A remote may be a station's name."""
        values: dict[str, Any] = {name: line.text().strip() for name, line in self.texts.items()}
        for name, widget in self.places.items():
            path = self.path(widget)
            values[name] = path if path is None or path.exists() else widget.filePath().strip()
        marks = self.path(self.marks, ".csv") or self.folder()
        return {**values, "INPUT": self.inputs.paths, "MARKS": marks if marks.exists() else None}
