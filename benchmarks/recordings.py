"""MTH5 files to transfer functions, beside Aurora: ``make benchmark-aurora``.

``MTGIS_AURORA`` names a Python that has Aurora. Without it, mtgis runs alone. The long files are a
synthetic half-space of 100 ohm m at 1 Hz, in counts, with 1 % of noise in E.
"""

import os
import shutil
import sys
import tempfile
import warnings
from contextlib import chdir
from pathlib import Path

import numpy as np
from measuring import MTGIS, ROOT, SHARED, compile_package, measure, report

import mtgis

ROUNDS, SIX_WEEKS = 3, 42 * 86400
D05 = (SHARED / "data/emi_d05").resolve()
WRITE = (
    "import sys; sys.path.append(sys.argv[1]); from support.loggers import half_space, mth5; "
    "mth5(sys.argv[2], half_space(int(sys.argv[3]), 1, magnetic=lambda f: 1 / (1 + 1j * f)), 1)"
)


def synthetic(path: Path, count: int) -> Path:
    """Write a file in another process, whose memory the measured ones do not inherit."""
    measure(sys.executable, "-c", WRITE, ROOT / "tests", path, count)
    return path


def print_difference(first: Path, second: Path, longest_s: float) -> None:
    """Print how two results differ in Zxy and Zyx, at the periods of the second."""
    ours, theirs = (mtgis.read_survey(each, need_positions=False) for each in (first, second))
    own, periods = ours[0].periods, theirs[0].periods
    periods = periods[(periods >= own.min()) & (periods <= min(own.max(), longest_s))]
    a, b = (mtgis.interpolate_survey(each, periods)[0].impedance for each in (ours, theirs))
    ratios = (a / b)[:, [0, 1], [1, 0]]
    rho, phase = np.nanmedian(np.abs([abs(ratios) ** 2 - 1, np.angle(ratios, deg=True)]), (1, 2))
    print(f"  {first.name} against {second.name}: a median of {rho:.2%} and {phase:.2f}°")


def compare(path: Path, python: str | None, longest_s: float) -> None:
    """Run the programs in turns."""
    ours, theirs = Path("mtgis.edi"), Path("aurora.edi")
    jobs = {"mtgis": [*MTGIS, "process", path, "--position=39.8,20.6", "-o", ours]}
    if python:
        jobs["Aurora"] = [python, ROOT / "benchmarks/aurora_process.py", path, theirs]
    rounds = [[measure(*job) for job in jobs.values()] for _ in range(ROUNDS)]
    for name, costs in zip(jobs, zip(*rounds, strict=True), strict=True):
        report(f"{path.stem}, {name}", list(costs))
    if python:
        print_difference(ours, theirs, longest_s)
    if path.stem == "d05":
        for each in (ours, theirs)[: len(jobs)]:
            print_difference(each, D05 / "d05l1_1.zss", longest_s)


if __name__ == "__main__":
    warnings.simplefilter("ignore", mtgis.MtgisWarning)
    compile_package()
    aurora = os.environ.get("MTGIS_AURORA")
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        compare(shutil.copyfile(D05 / "d05.h5", Path("d05.h5")), aurora, 178)
        compare(synthetic(Path("six_weeks.h5"), SIX_WEEKS), aurora, np.inf)
        compare(synthetic(Path("sixty_weeks.h5"), 10 * SIX_WEEKS), None, np.inf)
