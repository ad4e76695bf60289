"""Zooming in six weeks at 1 Hz, beside a step of the period slider: ``make benchmark-viewer``."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from driving import close_project, dock, press, widget
from qgis.core import Qgis
from qgis.utils import iface

sys.path.append(str(Path(__file__).parent))
from slider import PERIODS, ROUNDS, TENNANT, USUAL, open_survey, set_scene, step_ms

WRITE = (
    "import sys, numpy as np; "
    "np.save(sys.argv[1], np.random.default_rng(1).normal(size=(42 * 86400, 5)).cumsum(axis=0))"
)


def zoom_ms() -> list[float]:
    """Return the time of each turn of the wheel until it is painted, down to single samples."""
    view, times = dock().recordings.view, []
    first, last = view.whole()
    for turn in range(27):
        reach, start = (last - first) / 2 / 1.6**turn, time.perf_counter()
        view.show_span((first + last) / 2 - reach, (first + last) / 2 + reach)
        view.repaint()
        times.append(1000 * (time.perf_counter() - start))
    return times


if __name__ == "__main__":
    iface.mainWindow().resize(1600, 1000)
    with tempfile.TemporaryDirectory() as scratch:
        open_survey(TENNANT / "edi", Path(scratch, "survey.gpkg"), "")
        set_scene(USUAL, 1.0)
        step = median(step_ms(period)[0] for period in PERIODS * ROUNDS)
        series = Path(scratch, "series.npy")
        subprocess.run([os.environ["MTGIS_PYTHON"], "-c", WRITE, series], check=True)
        press("survey.recordings")
        widget("recordings.inputs").add([str(series)])
        widget("recordings.columns").setText("hx, hy, hz, ex, ey")
        widget("recordings.rate").setText("1")
        begun = time.perf_counter()
        press("recordings.open")
        opening, zooms = time.perf_counter() - begun, zoom_ms()
        print(
            f"QGIS {Qgis.QGIS_VERSION}: opening takes {opening:.1f} s; a zoom {median(zooms):.0f} "
            f"ms, and at most {max(zooms):.0f} ms; the next period {step:.0f} ms"
        )
        close_project()
