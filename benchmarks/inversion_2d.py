"""COPROD2 to rms 1, beside ModEM 2D on the same mesh, start and data: ``make benchmark-profile``.

``MTGIS_MODEM_2D`` names ModEM's program ``Mod2DMT``. Without it, mtgis runs alone.
"""

import os
import shutil
import tempfile
import warnings
from contextlib import chdir
from pathlib import Path

import numpy as np
import pandas
from measuring import MTGIS, SHARED, compile_package, measure, report

import mtgis

DATA = (SHARED / "data/coprod2").resolve()
START = (SHARED / "reference/two_d/coprod2_start.rho").resolve()
CONTROL = {
    "Model and data output file name": "modem",
    "Initial damping factor lambda": 10,
    "To update lambda divide by": 10,
    "Initial search step in model units": 100,
    "Restart when rms diff is less than": 2e-3,
    "Exit search when rms is less than": 1.0,
    "Exit when lambda is less than": 1e-8,
    "Maximum number of iterations": 200,
}


def rms_of(response: Path) -> float:
    """Return the rms as ModEM counts it: of Z itself, over the errors of the data's table."""
    table, survey = pandas.read_csv(DATA / "coprod2.csv"), mtgis.read_survey(response)
    modelled = [
        survey[name].impedance[np.abs(survey[name].periods / period - 1).argmin()].flat[element]
        for name, period, element in zip(
            table["station"], table["period_s"], 1 + (table["component"] == "yx"), strict=True
        )
    ]
    residuals = (table["z_re"] + 1j * table["z_im"] - modelled) / table["error_used"]
    return float(np.sqrt(np.mean(np.abs(residuals) ** 2) / 2))


def main() -> None:
    """Print the times of whole processes, which take turns."""
    warnings.simplefilter("ignore", mtgis.MtgisWarning)
    compile_package()
    shutil.copyfile(DATA / "coprod2_modem.dat", "data.dat")
    shutil.copyfile(START, "start.rho")
    Path("control").write_text("".join(f"{key:<35}: {value}\n" for key, value in CONTROL.items()))
    invert = [*MTGIS, "profile", "invert", "data.dat"]
    jobs = {
        "mtgis": [*invert, "--start=start.rho", "-o", "same.gpkg"],
        "mtgis, one worker": [*invert, "--start=start.rho", "--workers=1", "-o", "one.gpkg"],
        "mtgis, its own mesh": [*invert, "-o", "own.gpkg"],
    }
    if program := os.environ.get("MTGIS_MODEM_2D"):
        jobs["ModEM"] = [program, "-I", "NLCG", "start.rho", "data.dat", "control"]
    runs = [[measure(*job) for job in jobs.values()] for _ in range(3)]
    costs = [
        report(name, list(own)) for name, own in zip(jobs, zip(*runs, strict=True), strict=True)
    ]
    for response in [*Path().glob("*_response.dat"), *sorted(Path().glob("modem*.dat"))[-1:]]:
        print(f"{response}: rms {rms_of(response):.3f}")
    if program:
        print(f"mtgis takes {costs[0].seconds / costs[-1].seconds:.2f} of ModEM's time")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        main()
