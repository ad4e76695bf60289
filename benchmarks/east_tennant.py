"""mtgis against MTpy-v2 on East Tennant: 131 stations, 25 periods, phase tensors and arrows.

Usage: python east_tennant.py MTPY_PYTHON, or ``make benchmark``. The programs take turns, so that
a machine whose speed drifts treats both alike.
"""

import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from measuring import MTGIS, SHARED, compile_package, measure, report

HERE = Path(__file__).parent
ROUNDS, RUNS_A_ROUND = 3, 5
PERIODS = ",".join(f"{10 ** (step / 4 - 3):g}" for step in range(25))


def main(mtpy_python: str) -> None:
    """Print each program's cost, and the ratios."""
    folder = SHARED / "data" / "east_tennant" / "edi"
    if not folder.is_dir():
        sys.exit(f"{folder} is missing; set MTGIS_SHARED")
    compile_package()
    options = ["--periods", PERIODS, "--layers", "phase_tensors,induction_arrows"]
    costs = defaultdict(list)
    for _ in range(ROUNDS):
        with tempfile.TemporaryDirectory() as scratch:
            script = HERE / "mtpy_shapefiles.py"
            costs["MTpy-v2"].append(measure(mtpy_python, script, folder, scratch, PERIODS))
            if len(list(Path(scratch).glob("*.shp"))) != 75:
                sys.exit("MTpy did not write three shapefiles for each period")
            for run in range(RUNS_A_ROUND):
                job = [*MTGIS, "map", folder, "--crs", "EPSG:28353", "-o"]
                costs["mtgis"].append(measure(*job, f"{scratch}/{run}.gpkg", *options))
                costs["mtgis, all eight layers"].append(measure(*job, f"{scratch}/all{run}.gpkg"))
                floor = [sys.executable, HERE / "floor.py", folder, f"{scratch}/floor{run}.gpkg"]
                costs["the floor"].append(measure(*floor))
    medians = {name: report(name, runs) for name, runs in costs.items()}
    theirs, ours = medians["MTpy-v2"], medians["mtgis"]
    print(
        f"mtgis is {theirs.seconds / ours.seconds:.0f} times as fast, in "
        f"{ours.megabytes / theirs.megabytes:.0%} of the memory; "
        f"the floor is {theirs.seconds / medians['the floor'].seconds:.0f} times as fast"
    )


if __name__ == "__main__":
    main(sys.argv[1])
