"""Invert Cascadia's 109 stations for a limited time, and compare with the published model.

Usage: python cascadia.py FOLDER [MINUTES [WORKERS]], or ``make benchmark-cascadia``. The start is
the published prior with its sea, and with its layers merged in pairs. A second run goes on.
"""

import signal
import subprocess
import sys
import warnings
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
from measuring import MTGIS, SHARED

import mtgis

SOURCE = SHARED / "data/cascadia"
DATA = SOURCE / "cascad_errfl5.dat"


def coarse(name: str) -> mtgis.GridModel:
    """Return one of the published grids, with the conductance of each pair of layers kept."""
    model = mtgis.read_grid(SOURCE / name, data=DATA)
    grid, pairs = model.grid, np.arange(0, model.grid.shape[2], 2)
    depths = np.add.reduceat(grid.depth_m, pairs)
    values = depths / np.add.reduceat(grid.depth_m / model.resistivity, pairs, axis=2)
    return replace(model, grid=replace(grid, depth_m=depths), resistivity=values)


def main(folder: Path, minutes: str = "60", workers: str = "2") -> None:
    """Print the command's log, and the correlation of the logarithms under the stations."""
    warnings.simplefilter("ignore", mtgis.MtgisWarning)
    start, result = folder / "start.rho", folder / "cascadia.rho"
    mtgis.write_grid(coarse("cascad_half_prior.ws"), start, "modem")
    job = ["model", "invert", start, "--stations", DATA, "--workers", workers, "-o", result]
    with subprocess.Popen([*MTGIS, *job, "--iterations=1000"]) as process:
        with suppress(subprocess.TimeoutExpired):
            process.wait(60 * float(minutes))
        process.send_signal(signal.SIGINT)
    ours, published = mtgis.read_grid(result), coarse("cascad_half_inverse.ws")
    survey, (x, y, depths) = mtgis.read_survey(DATA), ours.grid.centres
    north, east = survey.column("model_north_m"), survey.column("model_east_m")
    is_near = np.hypot(x[:, None, None] - north, y[:, None] - east).min(axis=2) < 50e3
    is_near &= published.resistivity[:, :, 0] > 0.35
    for top, bottom in ((0, 200), (0, 10), (10, 50), (50, 200)):
        cells = is_near[:, :, None] & (depths > 1e3 * top) & (depths < 1e3 * bottom)
        logs = [np.log(each.resistivity[cells]) for each in (ours, published)]
        print(f"{top} to {bottom} km: a correlation of {np.corrcoef(logs)[0, 1]:.2f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
