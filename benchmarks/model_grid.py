"""200 × 200 × 80 cells with 200 synthetic bodies, filled and written, against numpy.savetxt.

Usage: python model_grid.py, or ``make benchmark-model``.
"""

import tempfile
import time
import warnings
from collections import defaultdict
from pathlib import Path
from statistics import median

import geopandas
import numpy as np
import shapely
from measuring import MTGIS, compile_package, measure, report

import mtgis

ROUNDS, BODIES = 5, 200
CENTRE = np.array([4500000, 5560000])
MODEL = f"""
crs = "EPSG:31468"
background = [{{ top_m = 0, resistivity = 1000 }}, {{ top_m = 15000, resistivity = 100 }}]
[grid]
centre = {CENTRE.tolist()}
rotation_deg = 30
north_m = {{ cell = 500, count = 180, padding = 10, growth = 1.3 }}
east_m = {{ cell = 500, count = 180, padding = 10, growth = 1.3 }}
depth_m = {{ first = 50, count = 80, growth = 1.06 }}
"""


def write_model(folder: Path, name: str, mixed: bool) -> Path:
    """Write overlapping bodies of 60 vertices. If mixed, a tenth dip and a tenth have lamellae."""
    random = np.random.default_rng(1)
    angle = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    wobble = 1 + 0.3 * np.sin(3 * angle + random.uniform(0, 6, (BODIES, 1)))
    radius = random.uniform(1500, 7000, (BODIES, 1)) * wobble
    rings = np.dstack([radius * np.cos(angle), radius * np.sin(angle)])
    top, kind = random.uniform(0, 15000, BODIES), np.arange(BODIES) % 10
    columns = {
        "top_m": top,
        "bottom_m": top + random.uniform(500, 8000, BODIES),
        "resistivity": 10 ** random.uniform(-0.5, 3.5, BODIES),
    }
    if mixed:
        columns |= {"dip_deg": np.where(kind == 0, 50, np.nan), "dip_azimuth_deg": 120}
        lamellae = {"resistivity": 2, "azimuth_deg": 15, "width_m": 700, "spacing_m": 2000}
        columns |= {f"lamella_{k}": np.where(kind == 1, v, np.nan) for k, v in lamellae.items()}
    outlines = shapely.polygons(rings + CENTRE + random.uniform(-35000, 35000, (BODIES, 1, 2)))
    geopandas.GeoDataFrame(columns, geometry=outlines, crs=31468).to_file(folder / f"{name}.gpkg")
    (folder / f"{name}.toml").write_text(f'bodies = "{name}.gpkg"{MODEL}')
    return folder / f"{name}.toml"


def main(folder: Path) -> None:
    """Print the times from the model file to the grid file, and the cost of whole commands."""
    warnings.simplefilter("ignore", mtgis.MtgisWarning)
    compile_package()
    models = {name: write_model(folder, name, name == "mixed") for name in ("upright", "mixed")}
    cases = [(name, method) for name in models for method in ("centre", "average")]
    for name, method in cases:  # first, since a child's peak memory starts at its parent's
        job = [*MTGIS, "model", "export", models[name], "--format=modem", f"--fill={method}"]
        report(f"command, {name}, {method}", [measure(*job, "-o", folder / "m") for _ in range(3)])
    times = defaultdict(list)
    for _ in range(ROUNDS):
        for name, method in cases:
            start = time.perf_counter()
            filled = mtgis.fill_grid(mtgis.read_model(models[name]), method)
            mtgis.write_grid(filled, folder / "m", "modem")
            times[f"{name}, {method}"].append(time.perf_counter() - start)
        start = time.perf_counter()
        np.savetxt(folder / "plain", filled.resistivity.reshape(-1, 200))
        times["numpy.savetxt"].append(time.perf_counter() - start)
    for case, seconds in times.items():
        ratio = median(seconds) / median(times["numpy.savetxt"])
        print(f"{case:<28} {median(seconds):7.2f} s  {ratio:.2f} of savetxt")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
