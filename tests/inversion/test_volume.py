"""3D gradients against finite differences, smooth inversions, and fits of drawn bodies."""

import os
import signal
import subprocess
import sys
import time
from dataclasses import replace

import geopandas
import numpy as np
import pandas
import pytest
import shapely
from numpy.testing import assert_allclose
from pytest import approx

import mtgis
from mtgis.forward.response import Layout
from mtgis.inversion.volume.data import VolumeData
from mtgis.inversion.volume.simulation import Simulation

from support.earths import station
from support.models import CENTRE, body, box, degrees_at, write_dem, write_model

pytest.importorskip("emg3d")

SMALL = {
    "north_m": "{ cell = 1000, count = 6, padding = 3, growth = 2.5 }",
    "east_m": "{ cell = 1000, count = 6, padding = 3, growth = 2.5 }",
    "depth_m": "{ first = 200, count = 9, growth = 1.6 }",
}
BLOCK = body(box(-2000, 1000, -1000, 1000), 300, 1500, 5, name="Block")
SURVEY = '[survey]\ninputs = ["data.dat"]\nperiods = [0.1, 1]\nerror_floor = 0.03'
PLACES = [(east, north) for east in (-1700, -400, 600, 1800) for north in (-2400, -600, 1500)]


def stations(**frame):
    return mtgis.Survey(
        [station(f"S{n}", *degrees_at(*at, **frame)) for n, at in enumerate(PLACES)]
    )


def observed(folder, here, *bodies, **model):
    """Write the response of some bodies as `data.dat`, with 3 % noise."""
    (folder / "true").mkdir()
    grid = mtgis.fill_grid(
        mtgis.read_model(write_model(folder / "true", *bodies, **SMALL, **model)), "average"
    )
    random, noisy = np.random.default_rng(8), []
    for site in mtgis.model_response(grid, stations(), [0.1, 1], here):
        size = np.sqrt(abs(site.impedance[:, :1, 1:] * site.impedance[:, 1:, :1]))
        z, t = (0.03 * random.normal(size=(*shape, 2)) @ [1, 1j] for shape in ((2, 2, 2), (2, 2)))
        noisy.append(replace(site, impedance=site.impedance + size * z, tipper=site.tipper + t))
    mtgis.write_survey(mtgis.Survey(noisy), folder / "data.dat", "modem")
    return mtgis.read_survey(folder / "data.dat")


def test_derivatives_against_finite_differences_under_a_hill_and_the_sea(
    model_file, tmp_path, here
):
    write_dem(
        tmp_path / "dem.tif", lambda east, north: np.clip(-0.2 * east + 0.05 * north, -400, 400)
    )
    path = model_file(BLOCK, rotation=20, more='[topography]\nelevation = "dem.tif"', **SMALL)
    model, survey, periods = (
        mtgis.fill_grid(mtgis.read_model(path)),
        stations(rotation=20),
        np.array([1.0]),
    )
    data = VolumeData.of(survey, periods, mtgis.InversionOptions(0.5, 0.5, static_shift=True))
    layout, random = Layout.of(model, survey, periods), np.random.default_rng(1)
    assert len(np.unique(layout.mesh.ground)) > 3 and model.sea.any()
    simulation = Simulation(layout, data, here, here.executor, lambda: None)
    simulation.change = 1e-7
    rough, way = random.normal(size=(2, *model.grid.shape)) * ~model.air
    shifts, shift_way = random.normal(0, 0.1, (2, data.shift_count))

    def at(step, *directions):
        cells = model.resistivity * np.exp(-0.5 * rough - step * way)
        return simulation(layout.mesh.holding(cells), shifts + step * shift_way, directions)

    middle, ahead, behind = at(0, way), at(1e-3), at(-1e-3)
    slope = np.vdot(middle.gradient, way) + middle.shift_gradient @ shift_way
    assert slope == approx((ahead.value - behind.value) / 2e-3, 1e-4)
    expected = (ahead.residuals - behind.residuals) / 2e-3
    assert_allclose(
        middle.slopes @ np.append(1, shift_way), expected, atol=1e-4 * abs(expected).max()
    )


def test_the_reference_blocks_come_back(data, command, tmp_path):
    start, truth, known = (
        data.parent / f"reference/blocks_{n}" for n in ("start.rho", "true.rho", "observed.dat")
    )
    result = command("model", "invert", start, "--stations", known, "-o", "i.rho", "--json").events[
        -1
    ]
    assert (result["status"], result["rms"] <= 1.05) == ("converged", True)
    assert result["history"][0] == approx(5.49, 0.01)  # ModEM's
    ours, true = (np.log(mtgis.read_grid(each).resistivity) for each in (tmp_path / "i.rho", truth))
    assert np.exp(ours[true < 3].mean()) < 25 and np.exp(ours[true > 6].mean()) > 220
    assert np.corrcoef(ours[4:16, 4:16, :9].ravel(), true[4:16, 4:16, :9].ravel())[0, 1] > 0.8
    assert len(list(tmp_path.glob("i_steps/*.rho"))) == result["iterations"] + 1
    assert len(geopandas.read_file(tmp_path / "i_misfit.gpkg", layer="station_misfit")) == 25
    command("model", "response", "i.rho", "--stations", known, "-o", "r.dat")
    floors = ("--error-floor=0.01", "--tipper-error-floor=0.01", "--json")
    assert command("compare", known, "r.dat", "-o", "m.csv", *floors).events[-1]["rms"] == approx(
        result["rms"], 0.02
    )

    assert command("model", "outline", "i.rho", "--resistivity=35", "-o", "b.gpkg").status == 0
    (found,) = geopandas.read_file(tmp_path / "b.gpkg", layer="bodies").to_crs(32632).itertuples()
    assert found.geometry.centroid.distance(shapely.Point(497500, 5499500)) < 500
    assert found.top_m < 1250 < found.bottom_m


@pytest.mark.skipif(not os.environ.get("MTGIS_TEST_LONG"), reason="MTGIS_TEST_LONG is not set")
def test_two_boxes_drawn_wrong_are_fitted_to_the_reference_blocks(data, model_file, tmp_path):
    grid = mtgis.read_grid(data.parent / "reference/blocks_true.rho").grid
    axes = {name: getattr(grid, name).tolist() for name in ("north_m", "east_m", "depth_m")}
    boxes = (
        body(box(-2000, 3000, -4000, -1000), 500, 2000, 30),
        body(box(-1000, 4000, 2000, 5000), 250, 2500, 333),
    )
    path = model_file(*boxes, centre=(500000, 5500000), **axes)
    path.write_text(path.read_text().replace("31468", "32632"))
    frame = geopandas.read_file(tmp_path / "bodies.gpkg").set_crs(32632, allow_override=True)
    frame.assign(free="resistivity, top_m, bottom_m, position").to_file(tmp_path / "bodies.gpkg")
    known = data.parent / "reference/blocks_observed.dat"
    fit, _ = mtgis.run_model_fit(path, tmp_path / "fitted.toml", stations=known)
    conductor = mtgis.read_model(tmp_path / "fitted.toml").bodies[0]
    assert (conductor.bottom_m - conductor.top_m) / conductor.resistivity == approx(150, 0.2)
    assert conductor.top_m == approx(500, abs=250)
    assert fit.rms < 1.05


def test_a_fit_writes_new_files_and_says_what_it_cannot_see(model_file, tmp_path, here):
    observed(tmp_path, here, BLOCK)
    wrong = BLOCK | {
        "geometry": box(-1700, 1700, -1200, 1200),
        "resistivity": 12,
        "free": "resistivity; position, width",
    }
    deep = body(box(8000, 9000, 8000, 9000), 15000, 16000, 300, name="Deep")
    path = model_file(wrong, deep, background=70, more=SURVEY, **SMALL)
    before = [each.read_bytes() for each in (path, tmp_path / "bodies.gpkg")]
    with pytest.warns(mtgis.MtgisWarning, match="cannot see resistivity of Deep"):
        fit, files = mtgis.run_model_fit(
            path, tmp_path / "out/f.toml", solver=here, free=["resistivity", "background"]
        )
    assert before == [each.read_bytes() for each in (path, tmp_path / "bodies.gpkg")]
    table = pandas.read_csv(files[2]).set_index(["body", "parameter"])
    truth = {"resistivity": 5, "north_m": -500, "east_m": 0, "widening_m": -200}
    for name, value in truth.items():
        row = table.loc["Block", name]
        assert abs(row.after - value) < 3 * row.error
        assert row.error < abs(value - row.before) / 2 or value == row.before
    assert table.loc["Deep", "resistivity"].after == approx(300, 0.05)
    stored = mtgis.read_model(files[0])
    assert stored.background[0].resistivity == approx(100, 0.05)
    assert_allclose(mtgis.fill_grid(stored).resistivity, fit.model.resistivity, 1e-3)
    assert len(mtgis.model_survey(stored)) == 12
    with pytest.raises(mtgis.OutputError, match="--force replaces"):
        mtgis.run_model_fit(path, files[0])


def test_a_faults_dip_is_fitted_and_its_resistivity_trades_against_its_width(
    model_file, tmp_path, here
):
    line = shapely.LineString([(-500, -3000), (-500, 3000)])
    fault = body(line, 200, 2000, 2, name="F", width_m=400, dip_deg=50, dip_azimuth_deg=90)
    survey = observed(tmp_path, here, fault)
    drawn = fault | {"dip_deg": 80, "dip_azimuth_deg": 270, "free": "dip, resistivity, width"}
    model = mtgis.read_model(model_file(drawn, **SMALL))
    fit = mtgis.fit_model(model, survey, options=mtgis.InversionOptions(0.03), solver=here)
    values = fit.fitted.bodies[0].drawn.values
    assert (values["dip_deg"], values["dip_azimuth_deg"]) == approx((50, 90), abs=6)
    assert values["width_m"] / values["resistivity"] == approx(200, 0.25)
    assert fit.table.set_index("parameter").trades_with["resistivity"] == "width"


def test_static_shifts_come_back_and_masked_values_do_not_count(model_file, tmp_path, here):
    survey = observed(tmp_path, here, BLOCK)
    edits = [mtgis.Edit("S3", "shift", "ex", value=2.0), mtgis.Edit("S5", "mask", "t")]
    survey = mtgis.Survey([replace(s, tipper=s.tipper + 5 * (s.name == "S5")) for s in survey])
    model = mtgis.read_model(model_file(BLOCK | {"resistivity": 9, "free": "resistivity"}, **SMALL))
    options = mtgis.InversionOptions(0.03, static_shift=True)
    fit = mtgis.fit_model(model, mtgis.edited_survey(survey, edits), None, options, here)
    shifts = fit.comparison.station_misfit.set_index("station")
    assert shifts.shift_xy.pop("S3") == approx(2, 0.15)
    assert shifts.shift_yx.to_numpy() == approx(1, abs=0.15)
    assert fit.rms < 1.05


def test_air_sea_and_held_bodies_stay(model_file, tmp_path, here):
    write_dem(tmp_path / "dem.tif", lambda east, _: np.clip(500 - 0.15 * east, -300, 400))
    relief = f'[topography]\nelevation = "{(tmp_path / "dem.tif").as_posix()}"\n'
    observed(tmp_path, here, BLOCK, more=relief)
    other = body(box(1000, 3000, 1000, 3000), 0, 1000, 50, name="Known", depth_from="ground")
    path = model_file(BLOCK, other, more=relief + SURVEY, **SMALL)
    plan = mtgis.plan_inversion(path, {"target_rms": 1.3}, hold=["Known"], with_bodies=False)
    result, _ = plan.write(tmp_path / "i.rho", here)
    start, ours = plan.start, mtgis.read_grid(tmp_path / "i.rho").resistivity
    assert result.status == "converged" and result.history[0] > 3
    assert start.air.any() and np.array_equal(ours > 1e9, start.air)
    for fixed in (start.sea, start.resistivity == 50):
        assert fixed.any() and ours[fixed] == approx(start.resistivity[fixed], 1e-4)
    assert ours[~start.air & ~start.sea].min() < 25


def test_a_stall_is_said_with_its_stations(filled, tmp_path, here):
    survey = observed(tmp_path, here)
    survey = mtgis.Survey(
        [replace(s, impedance=s.impedance * (1 - 2 * (s.name == "S2"))) for s in survey]
    )
    with pytest.warns(mtgis.MtgisWarning, match="has stalled at rms .* largest are at S2"):
        result = mtgis.invert_model(filled(**SMALL), survey, [1], solver=here)
    assert result.status == "stalled"


def test_a_stopped_run_keeps_its_best_and_the_next_goes_on(model_file, tmp_path, here):
    observed(tmp_path, here, BLOCK)
    plan = mtgis.plan_inversion(model_file(more=SURVEY, **SMALL), {"iterations": 5})

    def stop(step, _):
        if len(step.history) == 3:
            raise KeyboardInterrupt

    stopped, files = plan.write(tmp_path / "i.rho", here, watch=stop)
    assert (stopped.status, stopped.rms) == ("stopped", approx(stopped.history.min()))
    assert all(path.exists() for path in files)
    with pytest.warns(mtgis.MtgisNotice, match="going on from step 2"):
        resumed, _ = plan.write(tmp_path / "i.rho", here)
    assert resumed.history == approx(plan.write(tmp_path / "j.rho", here)[0].history, 0.03)


@pytest.mark.skipif(sys.platform != "linux", reason="it finds the workers in /proc")
def test_a_killed_worker_loses_at_most_one_step(model_file, tmp_path, here, command):
    observed(tmp_path, here, BLOCK)
    run = ["model", "invert", str(model_file(more=SURVEY, **SMALL)), "-o", "i.rho", "--workers=1"]
    process = subprocess.Popen(
        [sys.executable, "-m", "mtgis", *run, "--target-rms=0.1"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
    )
    while not (tmp_path / "i_steps/002.rho").exists():
        assert process.poll() is None
        time.sleep(0.01)
    children = subprocess.check_output(["pgrep", "-P", str(process.pid), "-f", "spawn_main"])
    os.kill(int(children), signal.SIGKILL)
    assert "The same run goes on from step" in process.communicate()[1]
    last = max(int(path.stem) for path in tmp_path.glob("i_steps/*.rho"))
    assert f"going on from step {last} " in command(*run).err


def test_a_cluster_inverts_as_this_process_does(filled, tmp_path, here):
    distributed = pytest.importorskip("distributed")
    job = (
        filled(**SMALL),
        observed(tmp_path, here, BLOCK),
        None,
        mtgis.InversionOptions(iterations=2),
    )
    local = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 100}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster:
        found = mtgis.invert_model(*job, mtgis.SolverOptions(scheduler=cluster.scheduler_address))
    assert found.history == approx(mtgis.invert_model(*job, here).history, 1e-4)


def test_what_cannot_be_fitted_is_said_first(model_file, tmp_path, here, command, monkeypatch):
    observed(tmp_path, here)
    monkeypatch.setattr("mtgis.forward.workers.local_workers", lambda _: pytest.fail("it solves"))
    path = model_file(BLOCK, more=SURVEY, **SMALL)
    fit, invert = ("model", "fit", path, "-o", "f.toml"), ("model", "invert", path, "-o", "i.rho")
    assert "nothing is free" in command(*fit).err
    assert "has 'colour', which is none of" in command(*fit, "--set=body.Block.free=colour").err
    assert "is one of the inputs" in command(*fit, "--free=all", "-o", path).err
    assert "no body Blob to hold" in command(*invert, "--hold=Blob").err
    assert "no impedance or tipper to fit" in command(*invert, "--periods=1000").err
    assert command(*invert, "--estimate").out.startswith("each step has 8 solves")
    monkeypatch.setattr("mtgis.forward.workers.memory_bytes", lambda: 1e8)
    assert "more than this machine has" in command(*invert).err


def test_an_isosurface_gives_a_dipping_body_back(filled):
    slab = body(box(-2000, 2000, -2000, -500), 500, 2500, 4, dip_deg=45, dip_azimuth_deg=90)
    fine = {
        "east_m": "{ cell = 250, count = 32 }",
        "depth_m": "{ first = 250, count = 14, growth = 1 }",
    }
    (found,) = mtgis.isosurface_bodies(filled(slab, **fine), 20)["bodies"].itertuples()
    assert (found.top_m, found.bottom_m, found.resistivity) == approx((500, 2500, 4), 0.1)
    assert (found.dip_deg, found.dip_azimuth_deg) == approx((45, 90), abs=3)
    assert found.geometry.centroid.distance(shapely.Point(CENTRE[0] - 1250, CENTRE[1])) < 200


def test_a_conducting_basement_is_no_body_and_does_not_swallow_one(filled):
    model = filled(body(box(-2000, 0, -2000, 0), 500, 9000, 4), **SMALL)
    deep = model.grid.centres[2] > 3000
    model = replace(model, resistivity=np.where(deep, 10, model.resistivity))
    with pytest.warns(mtgis.MtgisNotice, match="layers that span the grid"):
        (found,) = mtgis.isosurface_bodies(model, 20)["bodies"].itertuples()
    assert found.geometry.area == approx(2000**2, 0.25)
