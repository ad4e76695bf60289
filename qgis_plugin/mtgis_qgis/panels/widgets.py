"""Small widgets of the tabs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QSignalBlocker, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QSlider,
    QTableWidget,
    QTableWidgetItem,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ..core.project.view import nearest


class Stepper(QWidget):
    """A slider over some values, with a button for each direction. Only the user sends `moved`."""

    moved = pyqtSignal(float)

    def __init__(self, name: str, label_of: Callable[[float], str], widest: str) -> None:
        super().__init__(objectName=name)
        self.values: Sequence[float] = ()
        self.label_of, self.label = label_of, QLabel()
        self.label.setMinimumWidth(self.fontMetrics().horizontalAdvance(widest))
        self.label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.slider = QSlider(Qt.Orientation.Horizontal, pageStep=1)
        self.slider.valueChanged.connect(self._move)
        back, on = (QToolButton(arrowType=arrow, autoRaise=True) for arrow in (
            Qt.ArrowType.LeftArrow, Qt.ArrowType.RightArrow
        ))  # fmt: skip
        back.clicked.connect(lambda: self.slider.setValue(self.slider.value() - 1))
        on.clicked.connect(lambda: self.slider.setValue(self.slider.value() + 1))
        line = QHBoxLayout(self)
        line.setContentsMargins(0, 0, 0, 0)
        line.setSpacing(1)
        for widget in (back, self.slider, on, self.label):
            line.addWidget(widget)

    def show_values(self, values: Sequence[float], current: float | None) -> None:
        """Offer some values, with the handle at the one nearest to `current`."""
        self.values = values
        self.setEnabled(bool(values))
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, max(len(values) - 1, 0))
            if values:
                self.slider.setValue(
                    0 if current is None else values.index(nearest(values, current))
                )
        self.label.setText(self.label_of(values[self.slider.value()]) if values else "–")

    def _move(self, index: int) -> None:
        self.label.setText(self.label_of(self.values[index]))
        self.moved.emit(self.values[index])


def add_bar(column: QVBoxLayout, *rows: Sequence[QWidget]) -> None:
    """Add tight rows of controls above a picture. The last of each row takes the spare room."""
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    for widgets in rows:
        line = QHBoxLayout(spacing=3)
        for widget in widgets:
            line.addWidget(widget, int(widget is widgets[-1]))
            if isinstance(widget, QAbstractButton):  # the keys stay with the picture
                widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        column.addLayout(line)


class PathList(QListWidget):
    """Files and folders, which may be dropped onto it."""

    edited = pyqtSignal()

    def __init__(self, hint: str = "Drop files, folders or a ZIP here", lines: int = 4) -> None:
        super().__init__()
        self._hint = hint
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setAcceptDrops(True)
        self.setFixedHeight(lines * self.fontMetrics().height())
        self.paths: list[Path] = []

    def show_paths(self, paths: Iterable[Path]) -> None:
        """Replace the list."""
        self.paths = list(dict.fromkeys(paths))
        self.clear()
        for path in self.paths:
            icon = QgsApplication.getThemeIcon(
                "/mIconFolder.svg" if path.is_dir() else "/mIconFile.svg"
            )
            QListWidgetItem(icon, path.name or str(path), self).setToolTip(str(path))
        if not self.paths:
            hint = QListWidgetItem(self._hint, self)
            hint.setFlags(Qt.ItemFlag.NoItemFlags)
        self.edited.emit()

    def add(self, names: Iterable[str]) -> None:
        """Add files or folders."""
        self.show_paths([*self.paths, *(Path(name) for name in names if name)])

    def remove(self) -> None:
        """Remove the selected ones, or else all."""
        chosen = {index.row() for index in self.selectedIndexes()}
        self.show_paths(p for row, p in enumerate(self.paths) if chosen and row not in chosen)

    def dragEnterEvent(self, event: Any) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    dragMoveEvent = dragEnterEvent

    def dropEvent(self, event: Any) -> None:
        self.add(url.toLocalFile() for url in event.mimeData().urls())
        event.setDropAction(Qt.DropAction.CopyAction)  # after a move, the source deletes its files
        event.accept()


class Table(QTableWidget):
    """A table of texts that is as high as its rows, up to a limit."""

    def __init__(self, name: str, headings: Sequence[str], editable: bool = False) -> None:
        super().__init__(0, len(headings), objectName=name)
        self.setHorizontalHeaderLabels(headings)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        modes = QHeaderView.ResizeMode
        self.horizontalHeader().setSectionResizeMode(
            modes.Stretch if editable else modes.ResizeToContents
        )
        self.horizontalHeader().setStretchLastSection(True)
        if not editable:
            self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)

    def show_rows(self, rows: Sequence[Sequence[str]]) -> None:
        """Replace the content."""
        self.setRowCount(len(rows))
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts):
                self.setItem(row, column, QTableWidgetItem(text))
        lines = min(len(rows), 8) + 0.8
        heading = self.horizontalHeader().sizeHint().height()
        self.setFixedHeight(round(heading + lines * self.verticalHeader().defaultSectionSize()))

    def rows(self) -> list[list[str]]:
        """Return the texts."""
        columns = range(self.columnCount())
        return [
            [self.item(row, n).text().strip() for n in columns] for row in range(self.rowCount())
        ]
