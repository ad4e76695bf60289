"""The round trip through the real ModEM, where MTGIS_MODEM names its program Mod3DMT."""

import os
import subprocess

import numpy as np
import pytest
import rasterio
from pyproj import CRS
from pytest import approx

import mtgis

from support.earths import angle_between, half_space, station
from support.models import CENTRE, body, box, degrees_at, on_map, write_dem

PROGRAM = os.environ.get("MTGIS_MODEM")
pytestmark = pytest.mark.skipif(not PROGRAM, reason="MTGIS_MODEM names no ModEM program")

AXIS = "{ cell = 1000, count = 10, padding = 5, growth = 1.8 }"
GRID = {"north_m": AXIS, "east_m": AXIS, "depth_m": "{ first = 100, count = 18, growth = 1.35 }"}
SURVEY = '[survey]\ninputs = "edi"\nperiods = [1, 10]\n'
#: East and north along the grid's axes.
PLACES = [(east, north) for east in (-3300, -1400, 2400) for north in (-2600, 400, 3300)]
#: A conductor along the grid's X axis, east of the middle column of stations.
DYKE = body(box(-4000, 4000, 0, 1000), 200, 2000, 2, name="dyke")
#: Where the meridian convergence is 1.075°.
EDGE = (4600000, 5560000)
CONTROL = """Model and data output file name    : run
Initial damping factor lambda      : 1.
To update lambda divide by         : 10.
Initial search step in model units : 10.
Restart when rms diff is less than : 2.0e-3
Exit search when rms is less than  : 0.1
Exit when lambda is less than      : 1.0e-8
Maximum number of iterations       : 2
"""


@pytest.fixture
def run(command, tmp_path):
    """Run a command of mtgis, or with a flag first, ModEM."""

    def run(line):
        if line.startswith("-"):
            return subprocess.run(
                [PROGRAM, *line.split()], cwd=tmp_path, check=True, capture_output=True
            )
        outcome = command(*line.split(), "--json")
        assert outcome.status == 0, outcome
        return outcome.events[-1]

    return run


def lay_out(tmp_path, places, **grid):
    sites = [
        station(f"Oberpfalz 2021, profile A, site {n}", *degrees_at(*at, **grid), [1, 10],
                impedance=half_space(100, periods=[1, 10]), tipper=0.01, impedance_error=np.nan)
        for n, at in enumerate(places)
    ]  # fmt: skip
    mtgis.write_survey(mtgis.Survey(sites), tmp_path / "edi", "edi")


def invert(run, write, start):
    """Invert `true.dat` from a start, and return the rms before and after two iterations."""
    run(f"model export model.toml --format modem -o start.rho --survey true.dat {start}")
    write("control", CONTROL)
    run("-I NLCG start.rho start_data.dat control 1e-7 start.cov")
    return [run(f"compare true.dat run_NLCG_00{n}.dat -o misfit.csv")["rms"] for n in (0, 2)]


def modems_own_rms(tmp_path):
    lines = (tmp_path / "run_NLCG.log").read_text().splitlines()
    found = [line for line in lines if line.strip().startswith(("START:", "with:"))]
    return [float(line.partition("rms=")[2].split()[0]) for line in (found[0], found[-1])]


@pytest.mark.parametrize(("rotation", "centre"), [(0, CENTRE), (30, EDGE)], ids=["plain", "turned"])
def test_a_flat_grid(run, write, model_file, tmp_path, rotation, centre):
    lay_out(tmp_path, PLACES, rotation=rotation, centre=centre)
    model_file(DYKE, rotation=rotation, centre=centre, more=SURVEY, **GRID)
    run("model export model.toml --format modem -o m.rho")
    run("-F m.rho m_data.dat true.dat")
    assert len(run("compare edi true.dat -o misfit.csv")["stations"]) == len(PLACES)

    # Beside the middle of a dyke, the real arrow points straight away from it.
    arrows = mtgis.make_layer(mtgis.read_survey(tmp_path / "true.dat"), "induction_arrows")
    beside = arrows.query("part == 'real' and period_s == 1").azimuth_deg.to_numpy()[[4, 7]]
    azimuth = rotation + 1.075 * (centre == EDGE)
    assert angle_between(beside, np.array([270, 90]) + azimuth, 360).max() < 5
    # Another solver agrees, to a fifth of the error floors of 5 % and 0.03.
    run("model response model.toml -o ours.dat")
    assert run("compare ours.dat true.dat -o misfit.csv")["rms"] < 0.2

    before, after = invert(run, write, "--set body.dyke.resistivity=100")
    assert after < 0.7 * before
    assert [before, after] == approx(modems_own_rms(tmp_path), 0.01)
    run("model import run_NLCG_002.rho --data run_NLCG_002.dat --crs EPSG:31468 -o result.tif")
    across = [on_map(east, 400, rotation, centre) for east in (-3500, 500, 3500)]
    with rasterio.open(tmp_path / "result_conductance.tif") as raster:
        assert np.argmax([value[0] for value in raster.sample(across)]) == 1
    placement = mtgis.read_grid(
        tmp_path / "run_NLCG_002.rho", data=tmp_path / "run_NLCG_002.dat"
    ).placement
    assert placement.true_azimuth_deg == approx(azimuth, abs=0.2)
    assert placement.to_map(np.zeros((1, 2)), CRS(31468))[0] == approx(centre, abs=30)


def test_a_coast_with_a_hill(run, write, model_file, tmp_path):
    def elevation(east, north):
        hill = 450 * np.exp(-((east + 2500) ** 2 + (north - 500) ** 2) / 1500**2)
        return np.where(east < 2200, 20 + hill, -300)

    write_dem(tmp_path / "dem.tif", elevation, 50000, 200)
    lay_out(tmp_path, [(-2600, 200), (-1300, 900), (-3300, 1700), (-400, -2500), (2100, 400)])
    topography = '[topography]\nelevation = "dem.tif"\nlayer_m = 75\n'
    model_file(more=topography + SURVEY, **GRID)
    run("model export model.toml --format modem -o m.rho")
    run("-F m.rho m_data.dat true.dat")
    response = mtgis.read_survey(tmp_path / "true.dat")

    # All ground has 100 ohm m. Air of 1e17 ohm m gives 2 and 200 ohm m, and reversed signs.
    z = np.array([site.impedance[0, [0, 1], [1, 0]] * [1, -1] for site in response])
    assert np.all((mtgis.phase(z) > 15) & (mtgis.phase(z) < 75))
    assert mtgis.apparent_resistivity(z[:4], 1) == approx(np.full((4, 2), 100), 0.5)
    # The station on the shore is on land, and its arrow points away from the sea.
    assert angle_between(mtgis.induction_arrow(response[4].tipper[0].real)[1], 270, 360) < 10

    before, after = invert(run, write, "--set background.0.resistivity=200")
    assert after < 0.7 * before
    assert [before, after] == approx(modems_own_rms(tmp_path), 0.01)
    start = mtgis.read_grid(tmp_path / "start.rho")
    result = mtgis.read_grid(tmp_path / "run_NLCG_002.rho", data=tmp_path / "run_NLCG_002.dat")
    is_fixed = start.air | (start.resistivity < 1)
    assert result.resistivity[is_fixed] == approx(start.resistivity[is_fixed], 1e-3)
    assert np.median(result.resistivity[~is_fixed]) < 200


def test_resistivities_phases_and_phase_tensors_as_modem_writes_them(run, model_file, tmp_path):
    lay_out(tmp_path, PLACES[:5], rotation=30)
    model_file(DYKE, rotation=30, more=SURVEY, **GRID)
    run("model export model.toml --format modem -o m.rho")
    lines = (tmp_path / "m_data.dat").read_text().splitlines()
    head, places = "\n".join(lines[:8]), [row.split()[:7] for row in lines if " ZXX " in row]
    for name, kind, parts in (
        ("curves", "Off_Diagonal_Rho_Phase", "RHOXY PHSXY RHOYX PHSYX"),
        ("tensors", "Phase_Tensor", "PTXX PTXY PTYX PTYY"),
    ):
        rows = "".join(
            f"\n{' '.join(place)} {part} 45 2" for place in places for part in parts.split()
        )
        text = head.replace("Full_Impedance", kind).replace("[mV/km]/[nT]", "[]")
        (tmp_path / name).write_text(text.replace("exp(+", "exp(-") + rows + "\n")
        run(f"-F m.rho {name} {name}.dat")
    run("-F m.rho m_data.dat true.dat")
    true, curves, tensors = (
        mtgis.read_survey(tmp_path / f"{n}.dat") for n in ("true", "curves", "tensors")
    )
    assert mtgis.compare_surveys(curves, true).rms < 1e-3
    for site in true:
        assert tensors[site.name].phase_tensor == approx(
            mtgis.phase_tensor(site.impedance), abs=1e-4
        )
