"""The curve editor on East Tennant, in the QGIS window: ``make benchmark-editor``.

A step to the next station is set against a step of the period slider, and an edit against mapping
the survey from its files. Each time runs until the canvas has drawn. The second round has all the
masks and shifts that mtgis proposes.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from driving import close_project, dock, drag_in_editor, place_in_editor, press, propose, settle
from qgis.core import Qgis
from qgis.PyQt.QtTest import QTest
from qgis.utils import iface

sys.path.append(str(Path(__file__).parent))
from slider import PERIODS, ROUNDS, TENNANT, USUAL, open_survey, redraw_ms, set_scene, step_ms


def seconds(cause: Callable[[], object]) -> float:
    """Return the time from a cause until its jobs are done, and the map is drawn."""
    settle()
    QTest.qWait(900)
    settle()
    start = time.perf_counter()
    cause()
    settle()
    return time.perf_counter() - start


def toggle_band() -> None:
    """Mask the phases around 1 s, or unmask them."""
    drag_in_editor(place_in_editor("Phase", 0.5, -180), place_in_editor("Phase", 2, 270))


def next_station_ms() -> tuple[float, float]:
    """Return the times until the plots are painted, and until the map has the new selection."""
    painted = []

    def step() -> None:
        start = time.perf_counter()
        dock().editor.bar.next.click()
        dock().editor.repaint()
        painted.append(1000 * (time.perf_counter() - start))

    drawn = redraw_ms(step)[0]
    return painted[0], drawn


def report(title: str) -> None:
    """Print the medians. The things that are compared take turns."""
    steps = [(*next_station_ms(), step_ms(period)[0]) for period in PERIODS * ROUNDS]
    runs = [(seconds(toggle_band), seconds(lambda: press("survey.run"))) for _ in range(6)]
    painted, drawn, period = map(median, zip(*steps, strict=True))
    edit, mapping = map(median, zip(*runs, strict=True))
    print(
        f"QGIS {Qgis.QGIS_VERSION}, {title}: the next station takes {painted:.0f} ms, or "
        f"{drawn:.0f} ms with the map, and the next period {period:.0f} ms; an edit takes "
        f"{edit:.2f} s and a new map {mapping:.2f} s",
        flush=True,
    )


if __name__ == "__main__":
    iface.mainWindow().resize(1600, 1000)
    with tempfile.TemporaryDirectory() as scratch:
        open_survey(TENNANT / "edi", Path(scratch, "survey.gpkg"), "")
        press("survey.edit")
        set_scene(USUAL, 1.0)
        report("no other edit")
        propose("masks")
        propose("shifts")
        report(f"{len(dock().editor.follower.ledger(dock().editor.survey).edits)} edits")
        close_project()
