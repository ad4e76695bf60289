"""Time and peak memory of whole processes. Needs Linux or macOS."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
SHARED = Path(os.environ.get("MTGIS_SHARED", ROOT.parent / "shared"))
MTGIS = [sys.executable, "-m", "mtgis"]


class Cost(NamedTuple):
    """Wall time in seconds, and peak resident memory in MB."""

    seconds: float
    megabytes: float


def compile_package() -> None:
    """Compile mtgis to bytecode, as pip does for every installed package."""
    compileall.compile_dir(ROOT / "mtgis", quiet=1)


def measure(*command: object) -> Cost:
    """Run a command and return its cost; stop with its output if it fails."""
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            log.seek(0)
            sys.exit(log.read())
    return Cost(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def report(name: str, costs: list[Cost]) -> Cost:
    """Print the median and range of some runs, and return the median."""
    times, sizes = zip(*costs, strict=True)
    middle = Cost(median(times), median(sizes))
    spread = f"({min(times):.2f} to {max(times):.2f}, {len(costs)} runs)"
    print(f"{name:<28} {middle.seconds:7.2f} s {middle.megabytes:6.0f} MB  {spread}", flush=True)
    return middle
