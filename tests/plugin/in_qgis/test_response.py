"""From the Model tab's button to the comparison on the map."""

import subprocess
from pathlib import Path

import pytest
from driving import choose, click_map, dock, layer, press, settle, wait_until, widget
from looking import (
    angle_between,
    around,
    children,
    key_text,
    messages,
    query,
    render,
    station,
    take_error,
)
from mtgis_qgis.core.project import view
from mtgis_qgis.core.project.sources import is_compared, kind_of, visible_layers
from mtgis_qgis.core.running.library import find_python
from mtgis_qgis.core.running.process import Monitor
from qgis import processing

COARSE = {
    "north_m.cell": 3000, "north_m.count": 16, "north_m.padding": 4, "north_m.growth": 2,
    "east_m.cell": 3000, "east_m.count": 12, "east_m.padding": 4, "east_m.growth": 2,
    "depth_m.first": 100, "depth_m.count": 16, "depth_m.growth": 1.5,
}  # fmt: skip


def has_solver():
    python = find_python(Monitor())
    command = [python.path, "-c", "import emg3d"]
    return subprocess.run(command, env=python.environment, capture_output=True).returncode == 0


def shown(project):
    return {(kind_of(each), is_compared(each)) for each in visible_layers(project) if kind_of(each)}


def test_the_drawn_model_is_solved_cancelled_resumed_and_compared(sample, project):
    widget("response.periods").setText("1, 3, 10")
    settle()
    for key, value in COARSE.items():
        widget(f"grid.{key}").setValue(value)
    if not has_solver():
        press("response.run")
        assert "pip install emg3d" in take_error()
        assert dock().banner.isVisible()
        dock().banner.hide()
        pytest.skip("this Python has no emg3d")
    earlier = (sample / "model_response.dat").read_bytes()
    widget("response.run").click()
    wait_until(lambda: list(sample.glob("*.solves/*.npz")), 120)
    assert "6 solves of" in messages("note")
    dock().session.jobs.cancel()
    settle()
    assert not children()
    assert (sample / "model_response.dat").read_bytes() == earlier

    press("response.run")
    assert "of 6 solves are taken from" in messages("note")
    assert not list(sample.glob("*.solves"))
    assert widget("view.period").values == [1, 3, 10]
    # A coarser grid of the same bowl: its strong arrows point as the data's do.
    pairs = query(
        sample / "model_comparison.gpkg",
        "SELECT a.azimuth_deg, b.azimuth_deg FROM induction_arrows a JOIN "
        "modelled_induction_arrows b USING (station, period_s, part) WHERE a.magnitude > 0.3",
    )
    assert max(angle_between(*pair) for pair in pairs) < 15


def test_the_comparison_takes_the_surveys_place_and_gives_it_back(sample, project):
    press("response.compare")
    pairs = ("induction_arrows", "resistivity_ellipses")
    compared = {"stations", *pairs, *(f"modelled_{kind}" for kind in pairs)}
    assert {kind for kind, is_new in shown(project) if is_new} >= compared
    assert all(is_new for _, is_new in shown(project))
    assert "modelled, on the same scale" in key_text()

    choose("view.glyphs", "stars")
    assert {("stars", True), ("modelled_stars", True)} <= shown(project)
    assert ("stars", False) not in shown(project)
    choose("view.glyphs", "misfit")
    assert "Misfit, rms" in key_text()

    widget("response.shown").click()
    settle()
    assert not any(is_new for _, is_new in shown(project))
    assert {(kind, False) for kind in pairs} <= shown(project)
    assert len(widget("view.period").values) == 13


def test_modelled_arrows_follow_the_convention(sample, project):
    place = station("B07")
    press("response.compare")
    arrows = layer("Modelled induction arrows").clone

    def centre_of_ink():
        alone = arrows()
        alone.setSubsetString("station = 'B07' AND part = 'real'")
        alone.setLabelsEnabled(False)
        image = render([alone], around(place, 10000), 200)[0]
        inked = [
            (x - 99.5, y - 99.5)
            for x in range(200)
            for y in range(200)
            if image.pixel(x, y) != image.pixel(0, 0)
        ]
        return [sum(part) / len(inked) for part in zip(*inked)]

    wiese = centre_of_ink()
    choose("view.convention", "parkinson")
    assert min(wiese) > 5  # south-east, away from the bowl
    assert centre_of_ink() == pytest.approx([-part for part in wiese], abs=1)
    assert view.convention(layer("Modelled induction arrows")) == "parkinson"


def test_a_station_shows_both_curves(sample):
    place = station("A10")
    press("response.compare")
    widget("response.shown").click()
    press("view.pick")
    click_map(*place)
    curves = dock().editor.curves
    assert dock().editor.windowTitle().endswith("lines: modelled")
    measured, *_, modelled, _ = curves.plots[0].series
    assert (measured.kind, modelled.kind) == ("measured", "modelled")
    for point, exact in zip(measured.points, modelled.points):
        assert abs(point[1] - exact[1]) < 5 * (point[3] - point[1])  # five standard errors
    assert not curves.grab().isNull()
    press("view.pick")


def test_the_algorithms_chain_from_a_sheet_to_a_comparison(folder):
    sheet = Path(__file__).resolve().parents[3] / "examples/graben.toml"
    files = [str(folder / f"{conductance}.dat") for conductance in (2000, 500)]
    for file in files:
        values = {"SET": f"sheet.conductance_s=[10, {Path(file).stem}, 10]", "OUTPUT": file}
        processing.run("mtgis:thinsheet", {"INPUT": str(sheet), **values})
    output = folder / "c.gpkg"
    values = {"INPUT": files[:1], "MODELLED": files[1], "OUTPUT": str(output)}
    result = processing.run("mtgis:compare", values)
    assert result["MODELLED_STARS"] == f"{output}|layername=modelled_stars"
    rows = query(output, "SELECT rho_yx_ratio FROM misfit WHERE station = 'P05'")
    assert len(rows) == 6
    assert all(ratio < 0.5 for (ratio,) in rows)  # more conductance, less resistivity


@pytest.fixture
def coarse(sample):
    if not has_solver():
        pytest.skip("this Python has no emg3d")
    widget("response.periods").setText("1")
    settle()
    for key, value in COARSE.items():
        widget(f"grid.{key}").setValue(value)
    return sample


def test_an_inversion_is_watched_stopped_and_taken_as_a_body(coarse, project):
    choose("inversion.start", "none")
    widget("inversion.invert").click()
    curve = widget("inversion.curve")
    wait_until(lambda: len(curve.history) > 12, 200)
    (live,) = (each for each in visible_layers(project) if kind_of(each) == "slices")
    assert live.source().endswith(f"{len(curve.history) - 1:03}.tif")
    assert live.renderer().type() == "singlebandpseudocolor"
    dock().session.jobs.cancel()
    settle()
    assert not children() and "was stopped" in messages("warning")
    (slices,) = (each for each in visible_layers(project) if kind_of(each) == "slices")
    assert slices.source().endswith("model_inverted.tif")
    assert curve.history[-1] < curve.history[0]
    assert (coarse / "model_inverted.rho.resume").exists()

    bodies = dock().model.drawn_layer("bodies")
    widget("inversion.level").setText("100")
    press("inversion.take")
    found = {each["name"]: each.geometry() for each in bodies.getFeatures()}
    bowl = max(
        (shape for name, shape in found.items() if "Conductor" not in name), key=lambda s: s.area()
    )
    assert found["Conductor 1"].intersection(bowl).area() > 0.5 * found["Conductor 1"].area()
    bodies.rollBack()


def test_a_fit_leaves_the_drawn_bodies_and_offers_its_own(coarse, project):
    earlier = (coarse / "bodies.gpkg").read_bytes()
    widget("inversion.free").deselectAllOptions()
    press("inversion.fit")
    assert "nothing is free" in take_error()
    widget("inversion.free").setCheckedItems(["resistivity"])
    press("inversion.fit")
    history = widget("inversion.curve").history
    assert history[-1] < history[0]
    assert {row[1] for row in widget("inversion.table").rows()} == {"resistivity", "conductance_s"}
    assert (coarse / "bodies.gpkg").read_bytes() == earlier
    assert ("bodies", False) in shown(project) and ("stations", True) in shown(project)
    press("inversion.adopt")
    assert dock().model.model_file().name == "model_fitted.toml"
