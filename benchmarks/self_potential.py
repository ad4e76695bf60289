"""How ``mtgis sp`` scales from 20,000 to 200,000 synthetic readings.

Usage: python self_potential.py, or ``make benchmark-sp``. The steps are a square network with ten
readings to a segment, so the number of loops grows as the readings do.
"""

import gc
import io
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr, redirect_stdout
from itertools import count
from pathlib import Path

import numpy as np
import pandas
from measuring import MTGIS, compile_package, measure, report

ROUNDS, STEPS, STEP_M = 5, 10, 10.0
CENTRE = 5560000 + 4500000j
SIZES = (20_000, 200_000)


def field(places: np.ndarray) -> np.ndarray:
    """Return a V-shaped valley at 32°, in mV, at places given as north + i east."""
    return np.minimum(1.5 * np.abs((places * np.exp(-1j * np.radians(32))).imag) - 300, 0)


def write_tables(folder: Path, readings: int) -> dict[str, list[object]]:
    """Write a survey of steps and one of points, and return the arguments for each."""
    side, random = round(np.sqrt(readings / STEPS / 2) + 0.5), np.random.default_rng(1)
    number = np.arange(side**2).reshape(side, side)
    nodes = ((number // side + 1j * (number % side) - side * (0.5 + 0.5j)) * STEPS * STEP_M).ravel()
    start, end = np.append(number[:-1], number[:, :-1]), np.append(number[1:], number[:, 1:])
    paths = np.linspace(nodes[start], nodes[end], STEPS + 1).T
    ends = {"segment": np.arange(len(start)), "from": start, "to": end}
    steps = pandas.DataFrame(ends).loc[np.repeat(ends["segment"], STEPS)].assign(distance_m=STEP_M)
    legs = np.diff(paths).ravel()
    steps["bearing_deg"] = (np.angle(legs, deg=True) + random.normal(0, 1, len(legs))) % 360
    steps["dv_mv"] = np.diff(field(paths)).ravel() + random.normal(0, 1, len(legs))
    known = np.where(number.ravel() % 7 == 0, CENTRE + nodes, complex(np.nan, np.nan))
    lines = round(np.sqrt(readings / 5))
    line, point = np.divmod(np.arange(readings), readings // lines)
    places = (5 * (line - line.mean()) + 1j * (point - point.mean())) * STEP_M
    places += random.normal(0, 1, (readings, 2)) @ [1, 1j]
    points = {"segment": line, "potential_mv": field(places) + random.normal(0, 2, readings)}
    tables = {
        "steps": steps,
        "nodes": {"node": number.ravel(), "easting": known.imag, "northing": known.real},
        "points": points | {"easting": (CENTRE + places).imag, "northing": (CENTRE + places).real},
    }
    files = {name: folder / f"{name}{readings}.csv" for name in tables}
    for name, table in tables.items():
        pandas.DataFrame(table).round(2).to_csv(files[name], index=False)
    return {"steps": [files["steps"], "--nodes", files["nodes"]], "points": [files["points"]]}


def work_seconds(arguments: list[object]) -> float:
    """Return the time of a command within this process, so without the imports."""
    from mtgis.cli import main as command

    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        start = time.perf_counter()
        status = command(list(map(str, arguments)))
    return sys.exit(f"{arguments} failed") if status else time.perf_counter() - start


def main(folder: Path) -> None:
    """Print the cost of whole commands, and then the growth of the work alone."""
    compile_package()
    with ProcessPoolExecutor(1) as apart:  # a child's peak memory starts at its parent's
        surveys = list(apart.map(write_tables, [folder] * 2, SIZES))
    outputs = (folder / f"{number}.gpkg" for number in count())

    def jobs(kind: str) -> list[list[object]]:
        return [["sp", *survey[kind], "--crs=gk", "-o", next(outputs)] for survey in surveys]

    for kind in surveys[0]:
        runs = [[measure(*MTGIS, *job) for job in jobs(kind)] for _ in range(ROUNDS)]
        small, large = (report(f"{kind}, {SIZES[n]}", [run[n] for run in runs]) for n in (0, 1))
        seconds, memory = np.divide(large, small)
        print(f"{kind}: {seconds:.1f} times the time, {memory:.1f} times the memory")
    gc.set_threshold(500_000)  # as the command does
    work_seconds(jobs("steps")[0])
    for kind in surveys[0]:
        small, large = np.median([list(map(work_seconds, jobs(kind))) for _ in range(ROUNDS)], 0)
        print(f"{kind}, no imports: {small:.2f} s and {large:.2f} s, {large / small:.1f} times")
    sample = Path(__file__).parents[1] / "sample_project" / "sp"
    job = ["sp", sample / "steps.csv", "--nodes", sample / "nodes.csv", "--crs=gk", "-o"]
    runs = [
        [work_seconds([*job, next(outputs), *more]) for more in ((), ["--sources"])]
        for _ in range(ROUNDS)
    ]
    plain, fitted = np.median(runs, 0)
    print(f"the sample, no imports: {plain:.2f} s, and {(fitted - plain) / 4:.2f} s for each fit")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
