"""Work the plugin as a user would, from a script that `in_qgis.py` runs."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from qgis.core import QgsApplication, QgsPointXY, QgsProject
from qgis.PyQt.QtCore import QEvent, QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication, QWidget
from qgis.utils import iface, plugins


def dock() -> Any:
    """Return the plugin's dock."""
    return plugins["mtgis_qgis"].dock


def widget(name: str) -> Any:
    """Return a widget of another panel; or of the dock, at its tab."""
    panel = name.split(".")[0]
    owner = getattr(dock(), panel) if panel in ("editor", "section", "recordings") else dock()
    found, tabs = owner.findChild(QWidget, name), dock().tabs
    for index in range(tabs.count()):
        if tabs.widget(index).isAncestorOf(found):
            tabs.setCurrentIndex(index)
    return found


def wait_until(condition: Callable[[], Any], seconds: float = 600) -> None:
    """Keep QGIS running until something is true."""
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        QTest.qWait(5)
        QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def settle() -> None:
    """Wait until the jobs are done, and the map is drawn."""
    for _ in range(2):
        QTest.qWait(15)
        wait_until(lambda: not dock().session.jobs.is_busy and not iface.mapCanvas().isDrawing())


def press(name: str) -> None:
    """Click a button, and wait for what follows."""
    button = widget(name)
    settle()
    button.click()
    settle()


def choose(box: Any, value: Any) -> None:
    """Pick a value or a title from a list, or from the list of that name."""
    box = widget(box) if isinstance(box, str) else box
    index = max(box.findData(value), box.findText(value))
    if index < 0:
        raise LookupError(value)
    box.setCurrentIndex(index)
    box.activated.emit(index)
    settle()


def slide(name: str, value: float) -> None:
    """Move a slider to its value that is nearest."""
    stepper = widget(name)
    settle()
    distances = [abs(each - value) for each in stepper.values]
    stepper.slider.setValue(distances.index(min(distances)))
    settle()


def click_map(easting: float, northing: float, button: Any = Qt.MouseButton.LeftButton) -> None:
    """Click on the canvas, at coordinates in the project's CRS."""
    canvas = iface.mapCanvas()
    pixel = canvas.getCoordinateTransform().transform(QgsPointXY(easting, northing))
    QTest.mouseClick(canvas.viewport(), button, pos=QPoint(round(pixel.x()), round(pixel.y())))


@contextmanager
def answering(answer: Callable[[Any], None]) -> Iterator[list[Any]]:
    """Hand each question and feature form to `answer`, which must close it. Yield their titles."""
    titles, timer = [], QTimer(interval=50)

    def look() -> None:
        shown = (each for each in QApplication.topLevelWidgets() if each.isVisible())
        forms = (each for each in shown if each.inherits("QgsAttributeDialog"))
        dialog = QApplication.activeModalWidget() or next(forms, None)
        if dialog is not None:
            titles.append(dialog.windowTitle())
            answer(dialog)

    timer.timeout.connect(look)
    timer.start()
    try:
        yield titles
    finally:
        timer.stop()
    look()


def close_project() -> None:
    """Close the project and its layouts without a question."""
    for designer in iface.openLayoutDesigners():
        designer.close()
    for each in iface.editableLayers():
        each.rollBack()
    QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    iface.newProject(False)


def layer(name: str) -> Any:
    """Return the project's one layer of this name."""
    (found,) = QgsProject.instance().mapLayersByName(name)
    return found


def place_in_editor(title: str, period: float, value: float) -> QPoint:
    """Return the pixel of a value in the editor's plot whose title begins so."""
    (frame,) = (each for each in dock().editor.curves.frames() if each.plot.title.startswith(title))
    return frame.at(math.log10(period), value).toPoint()


def drag_in_editor(start: QPoint, end: QPoint, button: Any = Qt.MouseButton.LeftButton) -> None:
    """Drag the mouse across the editor's plots; to where it began, that is a click."""
    QTest.mousePress(dock().editor.curves, button, pos=start)
    QTest.mouseRelease(dock().editor.curves, button, pos=end)


def propose(kind: str) -> None:
    """Choose from the editor's menu of proposals, and wait for what follows."""
    dock().editor.findChild(QAction, f"editor.{kind}").trigger()
    settle()


def draw_section(*points: tuple[float, float]) -> None:
    """Open the Section panel, and draw its line on the map."""
    press("survey.section")
    press("section.draw")
    for point in points:
        click_map(*point)
    click_map(*points[-1], Qt.MouseButton.RightButton)
    settle()
