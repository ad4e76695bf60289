"""The manual, as the ZIP carries it, so that Help needs no network."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QImage
from qgis.PyQt.QtWidgets import QDialog, QPushButton, QTextBrowser, QVBoxLayout, QWidget

from ..core.contract import FOLDER

_PICTURE_PIXELS = 700


class _Pages(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl) -> Any:
        if name.path().endswith(".png"):
            picture = QImage(self.source().resolved(name).toLocalFile())
            width = min(picture.width(), 110 if "gallery" in name.path() else _PICTURE_PIXELS)
            return picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        return super().loadResource(kind, name)

    def follow(self, link: QUrl) -> None:
        target = self.source().resolved(link)
        if target.isLocalFile() and target.path().endswith(".md"):
            self.setSource(target)


def show_manual(parent: QWidget) -> None:
    """Open the plugin's page."""
    window = QDialog(parent, objectName="mtgis_help", windowTitle="mtgis: Help")
    window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    window.resize(_PICTURE_PIXELS + 80, 600)
    pages, back = _Pages(openLinks=False), QPushButton("Back", enabled=False)
    pages.anchorClicked.connect(pages.follow)
    pages.backwardAvailable.connect(back.setEnabled)
    back.clicked.connect(pages.backward)
    column = QVBoxLayout(window)
    column.addWidget(back, 0, Qt.AlignmentFlag.AlignLeft)
    column.addWidget(pages)
    pages.setSource(QUrl.fromLocalFile(str(FOLDER / "docs" / "plugin.md")))
    window.show()
