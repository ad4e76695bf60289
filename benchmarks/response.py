"""The 3D response of two_bodies, against six plain ``emg3d.solve`` calls and against ModEM's file.

Usage: python response.py, or ``make benchmark-response``.
"""

import sys
import tempfile
import time
import warnings
from dataclasses import replace
from itertools import product
from pathlib import Path

import emg3d
import numpy as np
from measuring import MTGIS, SHARED, compile_package, measure, report

import mtgis
from mtgis.forward.fields import Accuracy, System
from mtgis.forward.mesh import Mesh

GRID, DATA = (SHARED / "reference" / f"two_bodies.{end}" for end in ("rho", "dat"))


def plain_problem(mesh: Mesh, period: float, polarisation: int) -> tuple[object, object]:
    """Return emg3d's model and source, with outer cells repeated until the counts halve well."""
    added = [(0, -count % 8) for count in mesh.conductivity.shape]
    widths = [np.pad(each, more, "edge") for each, more in zip(mesh.widths, added, strict=True)]
    sigma, background = (
        np.pad(mesh.conductivity, added, "edge"),
        np.pad(mesh.background, added[2], "edge"),
    )
    mesh = replace(mesh, widths=tuple(widths), conductivity=sigma, background=background)
    system, grid = System(mesh, period, Accuracy(0, 0, 0)), emg3d.TensorMesh(widths, (0, 0, 0))
    source = system.scattered(mesh.anomaly, mesh.primary(period, polarisation))
    model = emg3d.Model(grid, sigma, mapping="Conductivity")
    return model, emg3d.Field(grid, source, frequency=1 / period)


def main(output: Path) -> None:
    """Print the whole command's time, its accuracy, and the time of the plain solves."""
    warnings.simplefilter("ignore", mtgis.MtgisWarning)
    compile_package()
    job = [*MTGIS, "model", "response", GRID, "--stations", DATA, "-o", output]
    measure(*job, "--periods=1")  # this fills the compile cache
    ours = report("mtgis, all cores", [measure(*job) for _ in range(3)])
    report("mtgis, one worker", [measure(*job, "--workers=1")])
    model, reference = mtgis.read_grid(GRID), mtgis.read_survey(DATA)
    print(f"Estimated: {mtgis.response_cost([model], reference)}")
    print(mtgis.response_difference(mtgis.read_survey(output), reference).to_string(index=False))

    mesh = Mesh.around(model)
    problems = [plain_problem(mesh, *case) for case in product(reference[0].periods, (0, 1))]
    emg3d.solve(*problems[0], tol=0.1, verb=-1)  # this compiles what mtgis does not use
    start = time.perf_counter()
    for problem in problems:
        if emg3d.solve(*problem, tol=1e-5, verb=-1, return_info=True)[1]["exit"]:
            sys.exit("a plain solve did not converge")
    plain = time.perf_counter() - start
    print(f"{'six plain emg3d.solve':<28} {plain:7.2f} s")
    print(f"mtgis takes {ours.seconds / plain:.2f} of that")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch, "response.dat"))
