"""3D responses, against ModEM, layered earths, the thin sheet, and the map's directions."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pyproj import Geod, Transformer

import mtgis
from mtgis.forward.fields import Accuracy, System
from mtgis.forward.mesh import Mesh

from support.earths import ROOT, angle_between, half_space, station, turned
from support.models import CRS, body, box, on_map

pytest.importorskip("emg3d")

SMALL = {
    "north_m": "{ cell = 1000, count = 6, padding = 4, growth = 2.2 }",
    "east_m": "{ cell = 1000, count = 6, padding = 4, growth = 2.2 }",
    "depth_m": "{ first = 200, count = 9, growth = 1.8 }",
}
BLOCK = body(box(-1000, 1000, -1000, 1000), 200, 2400, 3, name="Block")
TO_DEGREES = Transformer.from_crs(CRS, 4326, always_xy=True)


def at(*places, periods=(10.0,), **more):
    """Return stations at X and Y alone."""
    return mtgis.Survey(
        tuple(
            mtgis.Station(f"S{n}", np.nan, np.nan, periods, model_north_m=x, model_east_m=y, **more)
            for n, (x, y) in enumerate(places)
        )
    )


def mapped(*places, **frame):
    """Return stations at metres east and north along a test model's axes."""
    degrees = (TO_DEGREES.transform(*on_map(*place, **frame)) for place in places)
    return mtgis.Survey(tuple(station(f"S{n}", y, x) for n, (x, y) in enumerate(degrees)))


def values(survey, name="impedance"):
    return np.array([getattr(each, name) for each in survey])


@pytest.fixture
def project(model_file, tmp_path):
    """A small model with one block, and two stations."""
    mtgis.write_survey(mapped((2200, 300), (-200, 400)), tmp_path / "edi", "edi")
    return model_file(BLOCK, more='[survey]\ninputs = ["edi"]\nperiods = [1, 10]', **SMALL)


def test_two_bodies_is_modems_response(data, command, tmp_path):
    grid, known = (data.parent / f"reference/two_bodies.{end}" for end in ("rho", "dat"))
    outcome = command("model", "response", grid, "--stations", known, "--periods=1", "-o", "r.dat")
    assert outcome.status == 0
    assert "warning" not in outcome.err
    ours, modem = mtgis.read_survey(tmp_path / "r.dat"), mtgis.read_survey(known)
    assert np.array_equal(ours.column("model_east_m"), modem.column("model_east_m"))
    z = values(modem)[:, :1]
    size = np.sqrt(np.abs(z[..., :1, 1:] * z[..., 1:, :1]))
    assert np.all(np.abs(values(ours) - z) < 0.02 * size)
    assert_allclose(values(ours, "tipper"), values(modem, "tipper")[:, :1], atol=0.005)


def test_a_layered_model_has_waits_response(filled, here):
    layers = "[{top_m = 0, resistivity = 100}, {top_m = 1000, resistivity = 5}]"
    (site,) = mtgis.model_response(filled(background=layers), mapped((0, 0)), [0.1, 30], here)
    xy = mtgis.layered_impedance([100, 5], [1000], [0.1, 30])
    assert_allclose(site.impedance, xy[:, None, None] * np.array([[0, 1], [-1, 0]]), atol=1e-9)
    assert_allclose(site.tipper, 0, atol=1e-12)


def test_a_long_strip_at_the_surface_has_the_thin_sheets_response(here):
    """Two methods that share no equation. The strip is 20 m of 0.4 ohm m, which is 50 S."""
    padding = 250 * 1.6 ** np.arange(1, 11)
    east = np.r_[padding[::-1], np.full(20, 250), padding]
    north = 4000 * np.array([16, 8, 4, 2, 1, 1, 1, 1, 2, 4, 8, 16])
    grid = mtgis.Grid(north, east, 20 * 1.5 ** np.arange(19))
    resistivity = np.full(grid.shape, 100.0)
    resistivity[:, np.abs(grid.centres[1]) < 1500, 0] = 0.4
    places = [0, 600, 2300, -2300]
    found = mtgis.model_response(
        mtgis.GridModel(grid, resistivity), at(*((0, y) for y in places)), [1], here
    )
    sheet = mtgis.ThinSheet([mtgis.AnisotropicLayer(0, 100)], [-1500, 1500], [0, 49.8, 0])
    z, tipper = mtgis.thin_sheet_response(sheet, places, 1)
    assert_allclose(values(found)[..., 0, 1], z[..., 0, 1], 0.03)
    assert_allclose(values(found, "tipper"), tipper, atol=0.02)
    # Across the strike the currents crowd at the strip's corners, which 250 m resolve roughly.
    assert_allclose(values(found)[..., 1, 0], z[..., 1, 0], 0.15)


def test_a_turned_grid_at_a_zones_edge_gives_true_north(filled, here):
    frame = {"rotation": 30, "centre": (4330000, 5560000)}
    model = filled(BLOCK, **frame, **SMALL)
    response = mtgis.model_response(model, mapped((2500, 0), (0, -2500), **frame), [1], here)
    centre = TO_DEGREES.transform(*frame["centre"])
    for site in response:
        outward = Geod(ellps="WGS84").inv(*centre, site.longitude, site.latitude)[1] + 180
        assert angle_between(mtgis.induction_arrow(site.tipper.real)[1], outward, 360) < 0.1
        # The block gathers the current that flows towards it, and draws off that which passes.
        (xx, radial), (passing, yy) = np.abs(turned(site.impedance[0], outward))
        assert radial > np.abs(half_space(100, periods=[1])[0, 0, 1]) > passing
        assert max(xx, yy) < 0.005 * radial


def test_x_and_y_alone_count_in_the_data_files_frame(filled, here, tmp_path):
    model = replace(filled(BLOCK, **SMALL), placement=None)
    response = mtgis.model_response(model, at((0, 2500), model_azimuth_deg=30), [1], here)
    mtgis.write_survey(response, tmp_path / "r.dat", "modem")
    assert "true azimuth of x in degrees: 30.00" in (tmp_path / "r.dat").read_text()
    stations = mtgis.read_survey(tmp_path / "r.dat")
    for (site,) in (stations, mtgis.model_response(model, stations, options=here)):
        assert angle_between(mtgis.induction_arrow(site.tipper.real)[1], 120, 360) < 0.1


def test_the_field_across_a_contact_jumps_by_the_contrast(filled, here):
    model = filled(body(box(-3000, 3000, 0, 3000), 0, 1200, 10), **SMALL)
    z = values(mtgis.model_response(model, at((100, -1), (100, 1)), [10], here))[:, 0]
    assert z[0, 1, 0] / z[1, 1, 0] == pytest.approx(10, rel=0.01)
    assert z[0, 0, 1] / z[1, 0, 1] == pytest.approx(1, rel=0.01)


def test_a_series_and_a_second_grid(project, command, tmp_path):
    run = ("model", "response", project, "--periods=10", "--json")
    outcome = command(*run, "-o", "r.dat", "--series", "body.Block.resistivity=100,10,1")
    assert outcome.events[-1]["files"] == ["r_100.dat", "r_10.dat", "r_1.dat"]
    assert "6 solves of 2,940 cells" in outcome.out
    steps = [(e["done"], e["total"]) for e in outcome.events if e.get("task") == "Solving"]
    assert (steps[0], steps[-1]) == ((0, 6), (6, 6))
    none, weak, strong = (mtgis.read_survey(tmp_path / f)[1] for f in outcome.events[-1]["files"])
    assert_allclose(none.impedance, half_space(100, periods=[10]), atol=1e-5)
    assert (
        abs(none.impedance[0, 0, 1]) > abs(weak.impedance[0, 0, 1]) > abs(strong.impedance[0, 0, 1])
    )
    assert not list(tmp_path.glob("*.solves"))

    (row,) = command(*run, "-o", "r.dat", "--second-grid=2").events[-1]["grid_difference"]
    coarse, fine = (values(mtgis.read_survey(tmp_path / f)) for f in ("r.dat", "r_second_grid.dat"))
    share = np.abs(coarse - fine) / np.sqrt(np.abs(fine[..., :1, 1:] * fine[..., 1:, :1]))
    assert row["impedance"] == pytest.approx(share.max(), rel=1e-4)
    assert row["impedance"] > 0.02  # a block of two cells is not resolved


def test_a_solve_that_does_not_converge_is_never_written(project, command, write, tmp_path):
    write("r.dat", "earlier")
    outcome = command("model", "response", project, "-o", "r.dat", "--iterations=1", "--workers=1")
    assert outcome.status == 1
    assert "4 solves did not converge" in outcome.err
    assert "10 s with E along Y: a residual of" in outcome.err
    assert (tmp_path / "r.dat").read_text() == "earlier"
    assert not list(tmp_path.rglob("*.npz"))


def test_stored_solves_are_taken_only_while_they_fit(filled, here, tmp_path):
    class Counting(ThreadPoolExecutor):
        count = 0

        def submit(self, *arguments):
            self.count += 1
            return super().submit(*arguments)

    def solved(model, periods):
        with Counting(1) as executor:
            options = mtgis.SolverOptions(executor=executor, store=tmp_path / "store")
            response = mtgis.model_response(model, at((0, 1500)), periods, options)
        return executor.count, values(response)

    model = filled(BLOCK, **SMALL)
    count, first = solved(model, [1])
    assert count == 2
    count, both = solved(model, [1, 2])
    assert count == 2
    assert np.array_equal(both[:, :1], first)
    damaged = next((tmp_path / "store").iterdir())
    damaged.write_bytes(damaged.read_bytes()[:900])
    assert solved(model, [1, 2])[0] == 1
    assert solved(filled(BLOCK | {"resistivity": 4}, **SMALL), [1])[0] == 2


def living(group):
    """Return the processes of a group that are no zombies."""
    lines = subprocess.check_output(["ps", "-A", "-o", "pgid=,stat="], text=True).splitlines()
    return [line for line in lines if line.split()[0] == str(group) and "Z" not in line]


@pytest.mark.skipif(sys.platform == "win32", reason="it needs process groups")
def test_a_killed_run_leaves_no_worker_and_resumes(project, command, tmp_path):
    periods = ",".join(f"{period:.4g}" for period in np.geomspace(1, 3, 5))
    run = ["model", "response", str(project), "-o", "r.dat", "--periods", periods, "--json"]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(
        [sys.executable, "-m", "mtgis", *run], cwd=tmp_path, start_new_session=True, **quiet
    )
    while not list(tmp_path.glob("r.dat.solves/*.npz")):
        assert process.poll() is None
        time.sleep(0.01)
    os.kill(process.pid, signal.SIGKILL)
    process.wait()
    kept = len(list(tmp_path.glob("r.dat.solves/*.npz")))
    assert not (tmp_path / "r.dat").exists()
    outcome = command(*run)
    assert f"{kept} of 10 solves are taken from r.dat.solves" in outcome.out
    assert len(mtgis.read_survey(tmp_path / "r.dat")[0].periods) == 5
    assert not living(process.pid)


def test_a_script_without_a_main_guard_runs_once(project, write, tmp_path):
    script = """
import mtgis
print("begun")
model = mtgis.read_model("model.toml")
print(len(mtgis.model_response(mtgis.fill_grid(model), mtgis.model_survey(model), [1])))
"""
    printed = subprocess.check_output([sys.executable, write("s.py", script)], cwd=tmp_path)
    assert printed.split() == [b"begun", b"2"]


@pytest.mark.skipif(sys.platform == "win32", reason="it needs SIGKILL")
def test_a_cluster_finishes_though_a_worker_is_killed(project, here, command, tmp_path):
    distributed = pytest.importorskip("distributed")
    model = mtgis.read_model(project)
    job = mtgis.fill_grid(model), mtgis.model_survey(model), [1, 1.5, 2, 3]
    local = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 100}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        processes, killed = client.run(os.getpid), []

        def kill_midway(task, done, total):
            busy = [worker for worker, tasks in client.processing().items() if tasks]
            if done and busy and not killed:
                killed.append((processes[busy[0]], done))
                os.kill(killed[0][0], signal.SIGKILL)

        options = mtgis.SolverOptions(scheduler=cluster.scheduler_address)
        found = mtgis.model_response(*job, options, kill_midway)
        assert 0 < killed[0][1] < 8
        assert killed[0][0] not in client.run(os.getpid).values()
        address = f"--scheduler={cluster.scheduler_address}"
        assert (
            command("model", "response", project, "-o", "r.dat", "--periods=1", address).status == 0
        )
    expected = values(mtgis.model_response(*job, here))
    assert_allclose(values(found), expected, atol=1e-6)
    assert_allclose(values(mtgis.read_survey(tmp_path / "r.dat"))[:, 0], expected[:, 0], atol=1e-5)


def test_a_scheduler_that_does_not_answer_is_named(project, command, monkeypatch):
    pytest.importorskip("distributed")
    import socket

    monkeypatch.setattr("mtgis.forward.workers._PATIENCE_S", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        outcome = command("model", "response", project, "-o", "r.dat", "--scheduler", address)
    assert outcome.status == 1
    assert f"no Dask scheduler answers at {address}" in outcome.err


@pytest.fixture
def no_solving(monkeypatch):
    monkeypatch.setattr("mtgis.forward.workers.local_workers", lambda _: pytest.fail("it solves"))


def test_what_cannot_be_solved_is_refused_by_name_first(filled, no_solving):
    model = filled(BLOCK)
    with pytest.raises(mtgis.DataError, match=r"model\.toml: outside the grid: S1;"):
        mtgis.model_response(model, mapped((0, 0), (5100, 0)))
    sea = np.zeros(model.grid.shape, bool)
    sea[2:, :, 0] = True
    inland = mtgis.Survey([replace(mapped((0, 4000))[0], elevation_m=20)])
    with pytest.raises(mtgis.DataError, match="far out in the grid's sea: S0;"):
        mtgis.model_response(replace(model, sea=sea), inland)
    with pytest.raises(mtgis.DataError, match="no place on the map"):
        mtgis.model_response(replace(model, placement=None), mapped((0, 0)))


def test_level_air_above_the_ground_is_no_topography(filled, here):
    model = filled()
    model.resistivity[:, :, :2] = 1e17
    (site,) = mtgis.model_response(model, mapped((0, 0)), [1], here)
    assert_allclose(site.impedance, half_space(100, periods=[1]), atol=1e-9)


def test_the_cost_comes_first_and_too_much_is_refused(project, command, no_solving, monkeypatch):
    run = ("model", "response", project, "-o", "r.dat")
    assert command(*run, "--estimate", "--workers=2").out.startswith(
        "4 solves of 2,940 cells on 2 "
    )
    monkeypatch.setattr("mtgis.forward.workers.memory_bytes", lambda: 1e8)
    assert "more than this machine has" in command(*run).err


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["-o", "model.toml"], 1, "is one of the inputs"),
        (["-o", "edi"], 1, "is a folder"),
        (["--tolerance=1"], 2, "tolerance must be"),
        (["--workers=0"], 2, "at least 1"),
        (["--second-grid=0"], 2, "at least 1"),
        (["--series=body.Block.resistivity"], 2, "is not KEY=A,B"),
        (["--origin", "1", "2"], 2, "place a grid file"),
        (["--set=survey="], 2, "give --stations"),
    ],
)
def test_bad_usage_is_refused_first(project, command, no_solving, arguments, status, words):
    outcome = command("model", "response", project, "-o", "r.dat", *arguments)
    assert (outcome.status, words in outcome.err) == (status, True)


def test_a_missing_extra_names_its_install_command(project, command, monkeypatch):
    run = ("model", "response", project, "-o", "r.dat", "--json")
    for package in ("emg3d", "distributed"):
        monkeypatch.setitem(sys.modules, package, None)
    error = command(*run).events[-1]
    assert (error["missing"], 'pip install ".[forward]"' in error["message"]) == ("emg3d", True)
    assert "pip install distributed" in command(*run, "--scheduler=x").out


def test_a_tight_grid_and_thick_layers_are_warned_of(filled, here):
    model = filled(body(box(-5000, 5000, -1000, 1000), 500, 2000, 1))
    with pytest.warns(mtgis.MtgisWarning) as caught:
        mtgis.model_response(model, mapped((0, 0), (3000, 0)), [0.1, 10], here)
    said = " ".join(str(each.message) for each in caught)
    assert "up to 0.1 s, cells are thicker than their skin depth under S0;" in said
    assert "at the grid's sides" in said


@pytest.mark.parametrize("name", ["hill", "coast"])
def test_hill_and_coast_are_modems_responses(data, name):
    grid, known = (data.parent / f"reference/{name}.{end}" for end in ("rho", "dat"))
    modem = mtgis.read_survey(known)
    table = mtgis.response_difference(mtgis.model_response(mtgis.read_grid(grid), modem), modem)
    assert table.impedance.max() < 0.03
    assert table.tipper.max() < 0.015


@pytest.mark.parametrize("told_by", ["elevation_m", "model_depth_m"])
def test_the_sea_floor_has_the_impedance_of_what_is_below(filled, here, told_by):
    plain = filled(background="[{top_m = 0, resistivity = 0.3}, {top_m = 1000, resistivity = 50}]")
    stations = at((0, 0), **{told_by: -1000 if told_by == "elevation_m" else 1000})
    with pytest.warns(mtgis.MtgisWarning, match=r"on its floor: S0 \(1000 m deep\)"):
        (site,) = mtgis.model_response(replace(plain, report=None), stations, [1, 100], here)
    assert_allclose(site.impedance, half_space(50, periods=[1, 100]), 1e-6, 1e-9)


def test_the_floor_of_a_wide_sea_that_is_not_the_background(here):
    """The sea is 100 km wide, and the skin depth under it 1.6 km."""
    widths = 2000 * np.array([32, 16, 8, 4, 2, 1, 1, 1, 2, 4, 8, 16, 32])
    grid = mtgis.Grid(widths, widths, np.r_[[50] * 4, 50 * 1.3 ** np.arange(16)])
    sea = np.zeros(grid.shape, bool)
    sea[1:-1, 1:-1, :4] = True
    model = mtgis.GridModel(grid, np.where(sea, 0.3, 10), sea=sea)
    (site,) = mtgis.model_response(model, at((0, 0)), [1], here)
    assert_allclose(site.impedance, half_space(10, periods=[1]), 0.03, 0.03)


def test_a_step_too_high_for_a_period_is_warned_of(filled, here):
    model = filled(**SMALL)
    model.resistivity[7:, :, 0] = 1e17
    with pytest.warns(mtgis.MtgisWarning, match="up to 0.01 s, the ground's steps .* at S0;"):
        mtgis.model_response(model, mapped((0, -500), (0, -2500)), [0.01, 1], here)


def test_any_count_of_cells_gives_the_field_of_emg3ds_own_solver():
    import emg3d

    random = np.random.default_rng(5)
    grid = mtgis.Grid(*(random.uniform(300, 900, count) for count in (7, 5, 6)))
    mesh = Mesh.around(mtgis.GridModel(grid, 10 ** random.uniform(0, 2, grid.shape)))
    system = System(mesh, 0.1, Accuracy(1e-9, 1e-6, 100))
    cells = emg3d.TensorMesh(list(mesh.widths), (0, 0, 0))
    source = emg3d.Field(cells, system.scattered(mesh.anomaly, mesh.primary(0.1, 0)), frequency=10)
    model = emg3d.Model(cells, mesh.conductivity, mapping="Conductivity")
    theirs = np.asarray(emg3d.solve(model, source, tol=1e-10, maxit=200, verb=-1).field)[
        mesh.surface
    ]
    assert_allclose(system.secondary(0)[mesh.surface], theirs, atol=1e-5 * abs(theirs).max())


def test_the_hook_drives_phases_past_90_degrees(tmp_path):
    script = [sys.executable, ROOT / "examples/hook.py"]
    lines = subprocess.check_output(script, cwd=tmp_path, text=True).splitlines()
    phases = [float(word) for line in lines[1:3] for word in line.split()[-3:]]
    assert phases == pytest.approx([99.2, 175.7, 218.3, 56.3, 143.7, 212.3], abs=1)  # ModEM's
    assert (tmp_path / "hook.png").stat().st_size
