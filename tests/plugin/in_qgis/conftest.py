import shutil
import sys

import pytest
from driving import close_project, dock, settle
from looking import SAMPLE
from qgis.core import QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QDockWidget
from qgis.utils import iface


@pytest.fixture(scope="session", autouse=True)
def window():
    iface.mainWindow().resize(1400, 900)
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()


@pytest.fixture(autouse=True)
def project(monkeypatch):
    """An empty project. No test may end in a traceback, or in an error that it has not read."""
    faults = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: faults.append(repr(error)))

    def dismiss():  # a dialog that no test expects would wait for ever
        if dialog := QApplication.activeModalWidget():
            if dialog.property("seen"):
                faults.append(f"the dialog {dialog.windowTitle()}")
                dialog.reject()
            dialog.setProperty("seen", True)

    guard = QTimer(interval=3000, timeout=dismiss)
    guard.start()
    dock().setUserVisible(True)
    settle()
    dock().session.began.emit()
    iface.messageBar().clearWidgets()
    yield QgsProject.instance()
    settle()
    errors = [text for kind, text in dock().activity.messages if kind == "error"]
    close_project()
    guard.stop()
    assert faults + errors == []


@pytest.fixture
def folder(tmp_path):
    """A copy of the sample, under an awkward name."""
    return shutil.copytree(SAMPLE, tmp_path / "Gelände & Süd 1")


@pytest.fixture
def sample(folder):
    """The same, opened."""
    assert iface.addProject(str(folder / "sample.qgz"))
    settle()
    return folder
