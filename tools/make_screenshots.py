"""Follow the tutorial in the QGIS window, and photograph it: ``make screenshots``."""

import sys
import tempfile
from pathlib import Path

from driving import (
    answering,
    choose,
    click_map,
    close_project,
    dock,
    draw_section,
    layer,
    press,
    propose,
    settle,
    slide,
    widget,
)
from mtgis_qgis.core.project.tree import set_visible
from qgis.core import QgsLayoutExporter, QgsProject, QgsRectangle
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtGui import QImage, QPainter
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget, QLineEdit, QToolBar
from qgis.utils import iface

IMAGES = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "docs/images"
WINDOW = iface.mainWindow()


def arrange_window() -> None:
    """Leave the canvas, the layer tree, the dock and the first toolbars."""
    WINDOW.resize(1366, 820)
    for name in ("Browser", "ProcessingToolbox"):
        WINDOW.findChild(QDockWidget, name).hide()
    for bar in WINDOW.findChildren(QToolBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
        bar.setVisible(bar.objectName() in ("mFileToolBar", "mMapNavToolBar", "mPluginToolBar"))
    WINDOW.resizeDocks([WINDOW.findChild(QDockWidget, "Layers")], [255], Qt.Orientation.Horizontal)
    settle()


def photograph(name: str, dialog: object = None, at: tuple[int, int] = (0, 0)) -> None:
    """Save the window, with a dialog on top of it."""
    iface.messageBar().clearWidgets()
    QTest.qWait(700)
    if dialog is None or not dialog.isModal():
        settle()
    image = WINDOW.grab().toImage()
    if dialog is not None:
        painter = QPainter(image)
        painter.drawPixmap(QPoint(*at), dialog.grab())
        painter.drawRect(*at, dialog.width(), dialog.height())
        painter.end()
    image.save(str(IMAGES / f"{name}.png"), "PNG", 0)


def zoom(*extent: float) -> None:
    """Show a rectangle."""
    iface.mapCanvas().setExtent(QgsRectangle(*extent))
    iface.mapCanvas().refresh()
    settle()


def fill_form(form: object) -> None:
    """Describe a conductor, photograph the form, and accept it."""
    for name, text in {"name": "Northern conductor", "bottom_m": "3000"}.items():
        form.findChild(QLineEdit, name).setText(text)
    form.resize(390, 470)
    photograph("tutorial_body", form, (545, 245))
    form.accept()


def photograph_layers() -> None:
    """Save the window without the dock and the key, with the ellipses' legend."""
    node = QgsProject.instance().layerTreeRoot().findLayer(layer("Resistivity ellipses"))
    extent = iface.mapCanvas().extent()
    press("view.key")
    dock().hide()
    node.setExpanded(True)
    view = iface.layerTreeView()
    view.expand(view.model().index(0, 0, view.node2index(node)))
    zoom(4463000, 5542000, 4507000, 5574000)
    photograph("qgis")
    node.setExpanded(False)
    dock().show()
    press("view.key")
    zoom(*extent.toRectF().getCoords())


def follow_tutorial(folder: Path) -> None:
    """Take each step, and each picture."""
    dock().open_sample(folder)
    settle()
    arrange_window()
    whole = (4463000, 5539000, 4507000, 5579000)
    zoom(*whole)
    press("survey.run")
    photograph("tutorial_survey")

    photograph_layers()

    slide("view.period", 0.3)
    press("view.pick")
    places = {
        each["station"]: each.geometry().asPoint() for each in layer("Stations").getFeatures()
    }
    click_map(*places["A10"])
    curves = dock().editor
    settle()
    zoom(*whole)
    photograph("tutorial_view")
    curves.hide()
    settle()
    zoom(*whole)

    press("model.draw")
    for corner in ((4473000, 5570000), (4482000, 5577000), (4484000, 5574500), (4475000, 5567500)):
        click_map(*corner)
    with answering(fill_form):
        click_map(4475000, 5567500, Qt.MouseButton.RightButton)
    with answering(lambda question: question.buttons()[0].click()):
        press("model.show")
    slide("model.layer", 600)
    photograph("tutorial_model")
    layer("Bodies").commitChanges()

    set_visible(QgsProject.instance(), [layer("Model slices")], False)
    widget("response.periods").setText("0.3, 1, 3")
    press("response.run")
    slide("view.period", 1)
    if iface.mapCanvas().mapTool() is not dock().view.tool:
        press("view.pick")
    click_map(*places["B02"])
    widget("response.run")
    dock().tabs.currentWidget().ensureWidgetVisible(widget("response.shown"))
    settle()
    zoom(*whole)
    photograph("tutorial_response")
    curves.hide()
    widget("response.shown").click()

    root = QgsProject.instance().layerTreeRoot()
    root.findGroup("Model").setItemVisibilityChecked(False)
    press("sp.run")
    photograph("tutorial_self_potential")

    root.findGroup("Self-potential").setItemVisibilityChecked(False)
    choose("view.glyphs", "resistivity_ellipses")
    widget("view.arrows").click()
    zoom(4463000, 5541000, 4507000, 5575000)
    choose("report.pages", "period")
    press("report.layout")
    (layout,) = QgsProject.instance().layoutManager().printLayouts()
    page = QgsLayoutExporter(layout).renderPageToImage(6, dpi=113)
    page.convertToFormat(QImage.Format.Format_RGB32).save(
        str(IMAGES / "tutorial_layout.png"), "PNG", 0
    )


def photograph_editor(folder: Path) -> None:
    """Map the stations that have planted faults, and propose masks."""
    for designer in iface.openLayoutDesigners():
        designer.close()
    widget("survey.inputs").show_paths([folder / "raw"])
    press("survey.run")
    QgsProject.instance().layerTreeRoot().findGroup("Magnetotellurics").setItemVisibilityChecked(
        False
    )
    press("survey.edit")
    propose("masks")
    choose("editor.station", "A05")
    zoom(4463000, 5541000, 4507000, 5575000)
    photograph("tutorial_editor")


def photograph_section() -> None:
    """Invert the profile across the massif."""
    dock().editor.hide()
    press("survey.section")
    zoom(4458000, 5541000, 4512000, 5575000)
    draw_section((4474758, 5570323), (4495306, 5546017))
    choose("section.modes", "tm")
    press("section.invert")
    photograph("tutorial_section")


if __name__ == "__main__":
    # In the folder for temporary files, QGIS would mark each layer.
    with tempfile.TemporaryDirectory(dir=Path.home()) as scratch:
        follow_tutorial(Path(scratch, "mtgis_sample"))
        photograph_editor(Path(scratch, "mtgis_sample"))
        photograph_section()
        for kind, text in dock().activity.messages:
            print(f"{kind}: {text}")
        close_project()
