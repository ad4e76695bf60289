"""The window that tells what each station's file says, and what is done to its values."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QDialog, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

_HEADINGS = ("Station", "File", "Format", "x axis", "North", "Unit")
_PARTS = {"says": "The file says", "steps": "Done", "doubts": "Warning"}
#: So many stations with warnings are unfolded at once.
_MOST_OPEN = 5
#: Qt does not wrap a text that spans the columns.
_LINE_LETTERS = 90


def show_account(parent: QWidget, stations: Sequence[Mapping[str, Any]]) -> None:
    """Show the rows of ``mtgis info``, those with warnings first."""
    window = QDialog(parent, objectName="mtgis_account")
    window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    window.setWindowTitle("What the files say, and what is done")
    window.resize(760, 520)
    tree = QTreeWidget(alternatingRowColors=True)
    tree.setHeaderLabels(_HEADINGS)
    QVBoxLayout(window).addWidget(tree)
    for place, row in enumerate(sorted(stations, key=lambda row: not row["doubts"])):
        cells = [row["station"], PurePath(row["source"]).name, row["format"], row["file_frame"]]
        item = QTreeWidgetItem(tree, [*cells, row["file_north"] or "not stated", row["file_unit"]])
        for key, label in _PARTS.items():
            for text in row[key]:
                lines = textwrap.fill(f"{label}: {text}", _LINE_LETTERS)
                QTreeWidgetItem(item, [lines]).setFirstColumnSpanned(True)
        if row["doubts"]:
            item.setIcon(0, QgsApplication.getThemeIcon("/mIconWarning.svg"))
        item.setExpanded(not place or (bool(row["doubts"]) and place < _MOST_OPEN))
    for column in range(len(_HEADINGS)):
        tree.resizeColumnToContents(column)
        tree.setColumnWidth(column, tree.columnWidth(column) + 16)
    window.show()
