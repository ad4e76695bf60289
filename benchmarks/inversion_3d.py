"""The synthetic blocks to rms 1.05 beside ModEM, and larger grids: ``make benchmark-inversion``.

``MTGIS_MODEM`` names ModEM's program ``Mod3DMT``. Without it, mtgis runs alone.
"""

import os
import shutil
import tempfile
import warnings
from contextlib import chdir

from measuring import MTGIS, SHARED, compile_package, measure, report

import mtgis

REFERENCE = (SHARED / "reference").resolve()
FACTORS = (2, 3, 4)


def main() -> None:
    """Print the costs of whole processes."""
    warnings.simplefilter("ignore", mtgis.MtgisWarning)
    compile_package()
    for name in ("start.rho", "true.rho", "observed.dat"):
        shutil.copyfile(REFERENCE / f"blocks_{name}", name)
    invert = [*MTGIS, "model", "invert", "start.rho", "--stations", "observed.dat", "-o"]
    response = [
        *MTGIS,
        "model",
        "response",
        "true.rho",
        "--stations",
        "observed.dat",
        "-o",
        "r.dat",
    ]
    measure(*response)  # this fills the compile cache
    ours = report("mtgis", [measure(*invert, "two.rho") for _ in range(3)])
    report("mtgis, one worker", [measure(*invert, "one.rho", "--workers=1")])
    report("mtgis, a response", [measure(*response) for _ in range(3)])
    if program := os.environ.get("MTGIS_MODEM"):
        report("ModEM, a response", [measure(program, "-F", "true.rho", "observed.dat", "m.dat")])
        theirs = report("ModEM", [measure(program, "-I", "NLCG", "start.rho", "observed.dat")])
        print(f"mtgis takes {ours.seconds / theirs.seconds:.2f} of ModEM's time")
    for factor in FACTORS:  # the start, and two steps
        job = [*invert, f"{factor}.rho", f"--refine={factor}", "--iterations=2", "--periods=0.2,1"]
        plan = mtgis.plan_inversion(
            "start.rho", stations="observed.dat", refine=factor, periods=[0.2, 1]
        )
        report(f"{plan.start.resistivity.size:,} cells, 2 periods", [measure(*job)])
        print(f"  estimated for each step: {plan.cost()}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        main()
