"""A step of the period slider on East Tennant, in the QGIS window: ``make benchmark-slider``.

The yardstick is a redraw of the same layers from a file that holds a single period. Both times run
until the canvas has drawn, and a step's time includes all that the plugin does for it.
"""

import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from driving import close_project, press, settle, slide, widget
from qgis.core import Qgis, QgsCoordinateReferenceSystem, QgsProject
from qgis.PyQt.QtCore import QEventLoop
from qgis.utils import iface

SHARED = Path(os.environ.get("MTGIS_SHARED", Path(__file__).resolve().parents[2] / "shared"))
SURVEY = SHARED / "data/east_tennant"
PERIODS, ROUNDS = (0.1, 1, 10), 10
SCENES = {
    "ellipses and arrows": ("Resistivity ellipses", "Induction arrows"),
    "all five layers": (
        "Resistivity ellipses",
        "Induction arrows",
        "Conductivity ellipses",
        "Phase tensors",
        "Strikes",
    ),
}


def open_survey(path: Path, periods: str, names: tuple[str, ...]) -> list:
    """Map the survey over its gravity image, and return the layers that change with the period."""
    close_project()
    project = QgsProject.instance()
    widget("geology.place").setFilePath(str(SURVEY / "maps/ET_gravity.tif"))
    press("geology.add")
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:28353"))
    widget("survey.inputs").add([str(SURVEY / "edi")])
    widget("survey.output").setFilePath(str(path))
    widget("survey.periods").setText(periods)
    press("survey.run")
    iface.messageBar().clearWidgets()
    nodes = [node for node in project.layerTreeRoot().findLayers() if node.name() in names]
    for node in nodes:
        node.setItemVisibilityChecked(True)
    widget("view.period")
    settle()
    return [node.layer() for node in nodes]


def redraw_ms(cause: Callable[[], None]) -> float:
    """Return the time from a cause until the canvas has drawn."""
    settle()
    loop, drawn = QEventLoop(), iface.mapCanvas().mapCanvasRefreshed
    drawn.connect(loop.quit)
    start = time.perf_counter()
    cause()
    loop.exec()
    elapsed = time.perf_counter() - start
    drawn.disconnect(loop.quit)
    return 1000 * elapsed


def compare(folder: Path, names: tuple[str, ...]) -> tuple[float, float]:
    """Return the median times of a step, and of a redraw with a single period."""
    steps, singles = [], []
    open_survey(folder / "all.gpkg", "", names)
    stepper = widget("view.period")
    for period in PERIODS * ROUNDS:
        slide("view.period", 2 * period)
        index = stepper.values.index(period)
        steps.append(redraw_ms(lambda index=index: stepper.slider.setValue(index)))
    for period in PERIODS:
        layers = open_survey(folder / "one.gpkg", str(period), names)
        for _ in range(ROUNDS):
            singles.append(redraw_ms(lambda own=layers: [each.triggerRepaint() for each in own]))
    return median(steps), median(singles)


if __name__ == "__main__":
    iface.mainWindow().resize(1600, 1000)
    with tempfile.TemporaryDirectory() as scratch:
        for title, names in SCENES.items():
            step, single = compare(Path(scratch), names)
            print(
                f"QGIS {Qgis.QGIS_VERSION}, {title}: a step takes {step:.0f} ms, and one period "
                f"{single:.0f} ms; the ratio is {step / single:.2f}"
            )
        close_project()
