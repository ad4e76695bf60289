"""The base of the dock's tabs: forms whose entries are kept in the project."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import chain, count
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsCoordinateReferenceSystem
from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsFileWidget, QgsProjectionSelectionWidget
from qgis.PyQt.QtCore import QEvent, QObject, QSignalBlocker, Qt
from qgis.PyQt.QtWidgets import (
    QAbstractSpinBox,
    QCheckBox,
    QComboBox,
    QFormLayout,
    QGroupBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QMessageBox,
    QPushButton,
    QSizePolicy,
    QSlider,
    QVBoxLayout,
    QWidget,
)

from ..core.errors import CancelledError
from ..core.running.calls import crs_text
from .session import Session

#: Layers are right in Web Mercator, but its metres are no metres on the ground.
_WEB_MERCATOR = "EPSG:3857"


class Tab(QWidget):
    """Its helpers add a row to the latest `section`. A widget's name is its key in the state."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.project = session, session.project
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(4, 4, 4, 4)
        self.column.addStretch()
        self.form = QFormLayout()

    def showEvent(self, event: Any) -> None:
        self.session.touch()

    def may_read(self) -> bool:
        """Return whether to read files in the background now: only for a tab that is seen."""
        return self.isVisible() and not (self.session.is_restoring or self.session.jobs.is_busy)

    def section(self, title: str, folded: bool = False) -> QGroupBox:
        """Begin a group of rows."""
        box = QgsCollapsibleGroupBoxBasic(title) if folded else QGroupBox(title)
        self.form = QFormLayout(box)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.form.setVerticalSpacing(4)
        self.column.insertWidget(self.column.count() - 1, box)
        if folded:
            box.setCollapsed(True)
        return box

    def row(self, label: str, *widgets: QWidget) -> None:
        """Add widgets side by side; without a label they take the whole width."""
        line = QHBoxLayout()
        for widget in widgets:
            line.addWidget(widget)
        self.form.addRow(*[label] * bool(label), line)

    def button(self, name: str, text: str, work: Callable[[], Any], icon: str = "") -> QPushButton:
        """Return a button, with one of QGIS's icons."""
        button = QPushButton(text, objectName=name)
        if icon:
            button.setIcon(QgsApplication.getThemeIcon(f"/{icon}.svg"))
        button.clicked.connect(self.session.guarded(work))
        return button

    def hint(self, text: str = "") -> QLabel:
        """Add a line of help or of results."""
        label = QLabel(text, wordWrap=True)
        label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.form.addRow(label)
        return label

    def bind(
        self,
        widget: Any,
        name: str,
        edited: Any,
        read: Callable[[], Any],
        show: Callable[[Any], None],
        default: Any = None,
    ) -> Any:
        """Keep a widget's value in the project, and return the widget."""
        session = self.session
        widget.setObjectName(name)
        edited.connect(session.guarded(lambda: session.keep(name, read())))
        session.restored.connect(session.guarded(lambda: show(session.state.get(name, default))))
        return widget

    def text(self, name: str, label: str, placeholder: str = "", *beside: QWidget) -> QLineEdit:
        """Add a line of text."""
        line = QLineEdit(placeholderText=placeholder)
        self.row(label, line, *beside)
        return self.bind(line, name, line.textChanged, line.text, line.setText, "")

    def check(self, name: str, text: str, default: bool = False) -> QCheckBox:
        """Add a check box."""
        box = QCheckBox(text)
        self.row("", box)
        return self.bind(box, name, box.toggled, box.isChecked, box.setChecked, default)

    def mirror(self, name: str, text: str, work: Callable[[], Any]) -> QCheckBox:
        """Add a check box that is not stored, as it shows something of the project's own."""
        box = QCheckBox(text, objectName=name)
        box.clicked.connect(self.session.guarded(work))
        self.row("", box)
        return box

    def choice(
        self, name: str, label: str, choices: Mapping[Any, str], *beside: QWidget
    ) -> QComboBox:
        """Add a list of values with their titles. The first is the default."""
        box = combo_box(choices)
        self.row(label, box, *beside)
        return self.bind(
            box, name, box.currentIndexChanged, box.currentData, lambda v: select(box, v)
        )

    def file(
        self, name: str, label: str, files: str = "", saving: bool = False, *beside: QWidget
    ) -> QgsFileWidget:
        """Add the choice of a file; `files` is its filter."""
        widget, modes = QgsFileWidget(), QgsFileWidget.StorageMode
        widget.setStorageMode(modes.SaveFile if saving else modes.GetFile)
        widget.setFilter(files)
        widget.setConfirmOverwrite(False)
        self.row(label, widget, *beside)

        def read() -> Path | str | None:
            return widget.filePath() if "://" in widget.filePath() else self.path(widget)

        def show(path: Path | str | None) -> None:
            widget.setFilePath(self.short(path) if isinstance(path, Path) else path or "")

        def shorten() -> None:
            with QSignalBlocker(widget):
                show(self.session.state.get(name))

        for signal in (self.project.homePathChanged, self.project.projectSaved):
            self.session.listen(signal, shorten)
        return self.bind(widget, name, widget.fileChanged, read, show)

    def short(self, path: Path) -> str:
        """Return a path as a `file` row shows it: from the project's folder, if it is in that."""
        folder = self.session.folder()
        return str(path.relative_to(folder) if folder and folder in path.parents else path)

    def path(self, widget: QgsFileWidget, ending: str = "") -> Path | None:
        """Return a chosen file. A bare name is in the project's folder, and gets the `ending`."""
        if not widget.filePath().strip():
            return None
        path = (self.session.folder() or Path.home()) / Path(widget.filePath().strip()).expanduser()
        return path if path.suffix or not ending else path.with_name(path.name + ending)

    def output(self, widget: QgsFileWidget, name: str, near: Path | None) -> Path | None:
        """Return a chosen output, or else enter one of this name beside the project or a file."""
        folder = self.session.folder() or (near and near.parent)
        if self.path(widget) is None and folder:
            widget.setFilePath(self.short(folder / name))
        return self.path(widget, Path(name).suffix)

    def confirm_replacing(self, path: Path | None) -> None:
        """Stop unless the user lets an existing file be replaced."""
        if path and path.exists():
            question = f"{path.name} exists. Replace it?"
            if QMessageBox.question(self, "mtgis", question) != QMessageBox.StandardButton.Yes:
                raise CancelledError

    def crs(self, name: str, is_apart: Callable[[], bool] = bool) -> QgsProjectionSelectionWidget:
        """Add the choice of a CRS. The default is the project's, unless the result `is_apart`."""
        widget, options = QgsProjectionSelectionWidget(), QgsProjectionSelectionWidget.CrsOption
        widget.setOptionVisible(options.CrsNotSet, True)
        widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.row("CRS", widget)

        def name_the_default() -> None:
            crs = None if is_apart() else self.project_crs()
            widget.setNotSetText(f"The project's: {crs.description()}" if crs else "The UTM zone")

        self.session.changed.connect(name_the_default)
        return self.bind(
            widget,
            name,
            widget.crsChanged,
            lambda: crs_text(widget.crs()),
            lambda text: widget.setCrs(QgsCoordinateReferenceSystem(text)),
            "",
        )

    def project_crs(self) -> QgsCoordinateReferenceSystem | None:
        """Return the project's CRS if surveys can be stored in it."""
        crs = self.project.crs()
        fits = crs.isValid() and not crs.isGeographic() and crs.authid() != _WEB_MERCATOR
        return crs if fits else None

    def chosen_crs(self, widget: QgsProjectionSelectionWidget) -> str:
        """Return the CRS of a `crs` row as mtgis takes it."""
        crs = widget.crs() if widget.crs().isValid() else self.project_crs()
        return crs_text(crs) if crs else "utm"


def combo_box(choices: Mapping[Any, str], name: str = "") -> QComboBox:
    """Return a list that does not force the dock wider."""
    box = QComboBox(objectName=name, minimumContentsLength=8)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    fill(box, choices)
    return box


def fill(box: QComboBox, choices: Mapping[Any, str]) -> None:
    """Give a list new values with their titles, without a signal."""
    was_blocked = box.blockSignals(True)
    box.clear()
    for value, title in choices.items():
        box.addItem(title, value)
    box.blockSignals(was_blocked)


def select(box: QComboBox, value: Any) -> None:
    """Choose a value, or else the first."""
    box.setCurrentIndex(max(box.findData(value), 0))


def free_path(path: Path) -> Path:
    """Return the path, or else one with a number that no file has yet."""
    others = (path.with_name(f"{path.stem}_{number}{path.suffix}") for number in count(2))
    return next(each for each in chain([path], others) if not each.exists())


class WheelGuard(QObject):
    """Keeps the wheel for scrolling: lists ignore it, and a slider takes it only after a click."""

    def guard(self, parent: QWidget) -> None:
        """Watch all such widgets within a parent."""
        for widget in parent.findChildren((QComboBox, QAbstractSpinBox, QSlider)):
            widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            widget.installEventFilter(self)

    def eventFilter(self, widget: Any, event: Any) -> bool:
        is_meant = isinstance(widget, QSlider) and widget.hasFocus()
        if event.type() != QEvent.Type.Wheel or is_meant:
            return False
        event.ignore()  # so that it goes on to the panel
        return True
