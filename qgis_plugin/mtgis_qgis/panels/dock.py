"""The dock that holds the tabs."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import (
    QFileDialog,
    QFrame,
    QScrollArea,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ..core.running.calls import Call
from .activity import Activity
from .editor import Editor
from .manual import show_manual
from .model import ModelTab
from .recordings import RecordingsPanel
from .report import ReportTab
from .section import SectionPanel
from .self_potential import SelfPotentialTab
from .session import Session
from .setup import SetupBanner
from .survey import SurveyTab
from .tab import WheelGuard
from .view import ViewTab


class Dock(QgsDockWidget):
    """The daily work, from left to right."""

    def __init__(self, iface: Any) -> None:
        super().__init__("mtgis")
        self.setObjectName("mtgis")
        self.session = session = Session(iface)
        self.banner, self.activity = SetupBanner(session), Activity(session)
        self.tabs = QTabWidget(usesScrollButtons=False)
        self.editor = Editor(session)
        self.model, self.report = ModelTab(session), ReportTab(session)
        self.section = SectionPanel(session, self.model, self.report.open_dialog)
        self.recordings = RecordingsPanel(session, self._include)
        self.survey = SurveyTab(session, self.editor.open, self.section.open, self.recordings.open)
        self.view = ViewTab(session, self.editor)
        self.self_potential = SelfPotentialTab(session, self.model, self.report.open_figure)
        for title, tab in (
            ("Survey", self.survey),
            ("View", self.view),
            ("Model", self.model),
            ("Self-potential", self.self_potential),
            ("Report", self.report),
        ):
            area = QScrollArea(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
            area.setWidget(tab)
            self.tabs.addTab(area, title)
        self._wheel = WheelGuard(self)
        self._wheel.guard(self.tabs)
        session.jobs.idle.connect(lambda: self._wheel.guard(self.tabs))  # a job may add lists
        help_button = QToolButton(objectName="help", text="?", toolTip="Help", autoRaise=True)
        help_button.clicked.connect(session.guarded(lambda: show_manual(self)))
        self.tabs.setCornerWidget(help_button)
        column = QVBoxLayout()
        column.setContentsMargins(2, 2, 2, 2)
        for widget, stretch in ((self.banner, 0), (self.tabs, 1), (self.activity, 0)):
            column.addWidget(widget, stretch)
        self.setWidget(QWidget())
        self.widget().setLayout(column)
        session.restored.connect(lambda: self.tabs.setCurrentIndex(session.state.get("tab", 0)))
        self.tabs.currentChanged.connect(self._keep_tab)
        session.restore()
        self._look = QTimer(self, singleShot=True)
        self._look.timeout.connect(self.banner.look)
        self._has_looked = False

    def _include(self, files: list[Path]) -> None:
        self.survey.include(files)

    def _keep_tab(self, index: int) -> None:
        """Looking at another tab is no change that QGIS should ask to save."""
        was_dirty = self.session.project.isDirty()
        self.session.keep("tab", index)
        self.session.project.setDirty(was_dirty)

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        if not self._has_looked:
            self._has_looked = True
            self._look.start()

    def menu_entries(self) -> dict[str, Callable[..., None]]:
        """Return the slots of the plugin's menu by title."""
        entries = {
            "Open the sample project…": self._ask_for_sample,
            "Set up the Python packages": self.banner.set_up,
            "Choose a Python…": self.banner.choose,
            "Help": lambda: show_manual(self),
        }

        def shown(work: Callable[[], None]) -> None:
            self.setUserVisible(True)
            work()

        return {
            title: self.session.guarded(partial(shown, work)) for title, work in entries.items()
        }

    def _ask_for_sample(self) -> None:
        parent = QFileDialog.getExistingDirectory(self, "Where shall the folder mtgis_sample go?")
        if parent:
            self.open_sample(Path(parent, "mtgis_sample"))

    def open_sample(self, folder: Path) -> None:
        """Write the synthetic sample into a folder, and open it in place of the project."""
        iface = self.session.iface

        def done(_: Any) -> None:
            if iface.newProject(True):
                iface.addProject(str(folder / "sample.qgz"))

        self.session.run("Writing the sample", Call("demo", {"OUTPUT": folder}), done)

    def shut_down(self) -> None:
        """Take all out of the QGIS window that the tabs have put there."""
        self._look.stop()
        self.session.close()
        self.view.shut_down()
        self.editor.shut_down()
        self.section.shut_down()
        self.recordings.shut_down()
