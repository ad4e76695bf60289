"""A step of the period slider in the QGIS window: ``make benchmark-slider``.

The surveys are East Tennant and 5,000 synthetic stations. The yardstick is a redraw of the same
layers from a file that holds a single period. Both times run until the canvas has drawn, and a
step's time includes all that the plugin does for it. The stall is the window's longest wait.
"""

import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from driving import close_project, layer, press, settle, slide, widget
from qgis.core import Qgis, QgsCoordinateReferenceSystem, QgsProject
from qgis.PyQt.QtCore import QEventLoop, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.utils import iface

HERE = Path(__file__).resolve().parent
TENNANT = Path(os.environ.get("MTGIS_SHARED", HERE.parents[1] / "shared")) / "data/east_tennant"
PERIODS, ROUNDS = (0.1, 1, 10), 4
USUAL = ("Resistivity ellipses", "Induction arrows")
FURTHER = ("Conductivity ellipses", "Phase tensors", "Strikes")


def open_survey(survey: Path, path: Path, periods: str) -> None:
    """Map a survey; East Tennant over its gravity image."""
    close_project()
    if survey.parent == TENNANT:
        widget("geology.place").setFilePath(str(TENNANT / "maps/ET_gravity.tif"))
        press("geology.add")
    QgsProject.instance().setCrs(QgsCoordinateReferenceSystem("EPSG:28353"))
    widget("survey.inputs").add([str(survey)])
    widget("survey.output").setFilePath(str(path))
    widget("survey.periods").setText(periods)
    press("survey.run")
    iface.messageBar().clearWidgets()
    widget("view.period")


def set_scene(names: tuple[str, ...], share: float) -> None:
    """Tick these layers, and show the middle of the survey, by a share of its width."""
    for name in (*USUAL, *FURTHER):
        node = QgsProject.instance().layerTreeRoot().findLayer(layer(name))
        node.setItemVisibilityChecked(name in names)
    iface.mapCanvas().setExtent(layer("Stations").extent().scaled(1.05 * share))
    iface.mapCanvas().refresh()
    settle()


def redraw_ms(cause: Callable[[], object]) -> tuple[float, float]:
    """Return the time from a cause until the canvas has drawn, and the stall."""
    settle()
    QTest.qWait(900)  # for the legends, which follow after a pause
    settle()
    loop, drawn, ticks = QEventLoop(), iface.mapCanvas().mapCanvasRefreshed, [time.perf_counter()]
    clock = QTimer(interval=5, timeout=lambda: ticks.append(time.perf_counter()))
    drawn.connect(loop.quit)
    clock.start()
    cause()
    loop.exec()
    ticks.append(time.perf_counter())
    clock.stop()
    drawn.disconnect(loop.quit)
    stall = max(ticks[n + 1] - ticks[n] for n in range(len(ticks) - 1))
    return 1000 * (ticks[-1] - ticks[0]), 1000 * stall


def step_ms(period: float) -> tuple[float, float]:
    """Step to a period from its neighbour."""
    slide("view.period", 2 * period)
    stepper = widget("view.period")
    index = min(range(len(stepper.values)), key=lambda n: abs(stepper.values[n] - period))
    return redraw_ms(lambda: stepper.slider.setValue(index))


def compare(survey: Path, folder: Path, scenes: dict[str, tuple[tuple[str, ...], float]]) -> None:
    """Print the median times of a step, and of a redraw with a single period."""
    steps = {}
    open_survey(survey, folder / "all.gpkg", "")
    for title, scene in scenes.items():
        set_scene(*scene)
        steps[title] = [step_ms(period) for period in PERIODS * ROUNDS]
    open_survey(survey, folder / "one.gpkg", "1")
    for title, (names, share) in scenes.items():
        set_scene(names, share)
        shown = [layer(name) for name in names]
        single = median(
            redraw_ms(lambda own=shown: [each.triggerRepaint() for each in own])[0]
            for _ in PERIODS * ROUNDS
        )
        step, stall = (median(times) for times in zip(*steps[title], strict=True))
        print(
            f"QGIS {Qgis.QGIS_VERSION}, {title}: a step takes {step:.0f} ms with a stall of "
            f"{stall:.0f} ms, and one period {single:.0f} ms; the ratio is {step / single:.2f}",
            flush=True,
        )


if __name__ == "__main__":
    iface.mainWindow().resize(1600, 1000)
    with tempfile.TemporaryDirectory() as scratch:
        scenes = {"East Tennant": (USUAL, 1.0), "the same, five layers": (USUAL + FURTHER, 1.0)}
        compare(TENNANT / "edi", Path(scratch), scenes)
        large = Path(scratch, "edi")
        python = os.environ["MTGIS_PYTHON"]
        subprocess.run([python, HERE / "large_survey.py", "5000", large], check=True)
        scenes = {"5,000 stations": (USUAL, 1.0), "a fifth of their width": (USUAL, 0.2)}
        compare(large, Path(scratch), scenes)
        close_project()
