"""Installing, finding a Python, reopening a project, and unloading."""

import json
import os
import shutil
import sys
from pathlib import Path

import pytest
from driving import choose, close_project, dock, layer, press, settle, slide, wait_until, widget
from looking import bar, children, messages, render, take_error
from qgis import utils
from qgis.core import Qgis, QgsApplication, QgsCoordinateReferenceSystem, QgsSettings
from qgis.PyQt.QtWidgets import QDockWidget, QWidget
from qgis.utils import iface

STARTED = json.dumps({"type": "started", "process": 7})


@pytest.fixture
def pythons(monkeypatch):
    """The module of candidates, with no choice made before or after the test."""
    from mtgis_qgis.core.running import library, pythons

    library.forget_python()
    yield pythons
    QgsSettings().remove(pythons.SETTING)
    shutil.rmtree(pythons.private_folder(), ignore_errors=True)
    dock().banner.hide()
    library.forget_python()


def script(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return str(path)


def test_the_zip_runs_from_the_profile_and_keeps_science_out_of_qgis(sample):
    press("survey.run")
    assert sys.modules["mtgis_qgis"].__file__.startswith(QgsApplication.qgisSettingsDirPath())
    assert "mtgis" not in sys.modules


def test_the_sample_opens_whole_and_unchanged(sample, project):
    assert project.crs().authid() == "EPSG:31468"
    assert len(project.mapLayers()) == 27
    assert all(
        each.isValid() and each.source().startswith(str(sample))
        for each in project.mapLayers().values()
    )
    assert {"A01", "Period 1 s"} <= render()[1]
    assert "(synthetic data)" in project.layerTreeRoot().children()[0].name()
    assert not project.isDirty()


def test_all_comes_back_after_the_folder_has_moved(sample, project, tmp_path):
    outside = shutil.copy(sample / "sp/nodes.csv", tmp_path)
    widget("sp.nodes").setFilePath(str(outside))
    widget("survey.crs").setCrs(QgsCoordinateReferenceSystem("EPSG:25833"))
    widget("survey.layers").setCheckedItems(["Strikes"])
    widget("view.key").click()
    steps = {"view.period": 10, "view.depth": 1000, "view.scale": 2, "view.max_error": 0.05}
    choices = {"view.convention": "parkinson", "model.format": "ubc", "report.pages": "depth"}
    for name, value in steps.items():
        slide(name, value)
    for name, value in choices.items():
        choose(name, value)
    seen = render()[0]
    project.write()
    close_project()
    settle()
    assert (dock().survey.inputs.paths, dock().view.period.values) == ([], [])

    moved = tmp_path / "weit/weg ß"
    moved.parent.mkdir()
    sample.rename(moved)
    iface.addProject(str(moved / "sample.qgz"))
    assert render()[0] == seen
    assert dock().tabs.currentIndex() == 4
    assert {
        name: widget(name).values[widget(name).slider.value()] for name in steps
    } == pytest.approx(steps)
    assert {name: widget(name).currentData() for name in choices} == choices
    assert widget("survey.inputs").paths == [moved / "edi"]
    assert widget("survey.layers").checkedItemsData() == ["strikes"]
    assert widget("survey.crs").crs().authid() == "EPSG:25833"
    assert widget("sp.nodes").filePath() == str(outside)
    assert not widget("view.key").isChecked()
    press("model.show")
    assert widget("grid.north_m.count").value() == 45
    assert layer("Model slices").source() == str(moved / "model.tif")


def test_saving_elsewhere_keeps_the_files(sample, project, tmp_path):
    project.write(str(tmp_path / "other.qgz"))
    assert dock().model.model_file() == sample / "model.toml"
    project.read(str(tmp_path / "other.qgz"))
    assert dock().model.model_file() == sample / "model.toml"


def test_a_newer_state_is_named_and_left_alone(project, tmp_path):
    newer = json.dumps({"format": 2, "values": {}})
    project.writeEntry("mtgis", "state", newer)
    dock().session.restore()
    assert "a newer mtgis" in take_error()
    widget("report.title").setText("x")
    assert project.readEntry("mtgis", "state")[0] == newer


def test_unloading_in_mid_run_leaves_nothing_behind(sample, project):
    press("view.pick")
    widget("survey.run").click()
    wait_until(children)
    assert utils.unloadPlugin("mtgis_qgis")
    window = iface.mainWindow()
    wait_until(lambda: not window.findChild(QDockWidget, "mtgis"), 20)
    try:
        assert children() == []
        assert QgsApplication.processingRegistry().providerById("mtgis") is None
        assert not [each for each in window.findChildren(QWidget) if "mtgis_" in each.objectName()]
        assert not [
            a
            for a in iface.pluginMenu().actions() + iface.pluginToolBar().actions()
            if "mtgis" in a.text()
        ]
        assert all(each.isValid() for each in project.mapLayers().values())
        project.read(str(sample / "sample.qgz"))  # no slot of the plugin may still be called
    finally:
        assert utils.loadPlugin("mtgis_qgis")
        assert utils.startPlugin("mtgis_qgis")
    assert widget("survey.inputs").paths == [sample / "edi"]


def test_the_first_python_that_passes_is_taken(sample, pythons, monkeypatch, tmp_path):
    good = os.environ.get("MTGIS_PYTHON") or pythons.own_python()
    record = tmp_path / "environment"
    QgsSettings().setValue(
        pythons.SETTING, script(tmp_path / "good", f'env > {record}; exec "{good}" "$@"')
    )
    monkeypatch.setenv("MTGIS_PYTHON", script(tmp_path / "bad", "echo it is broken; exit 3"))
    monkeypatch.setenv("PROJ_DATA", "/nowhere")
    press("sp.run")
    assert "Wrote" in bar()
    assert "MTGIS_PYTHON" in messages("warning")
    assert "it is broken" in messages("warning")
    assert "PROJ_DATA" not in record.read_text()
    assert pythons.Python(pythons.own_python(), "").environment["PROJ_DATA"] == "/nowhere"


def test_a_crash_is_no_traceback(sample, pythons, monkeypatch, tmp_path):
    good = os.environ.get("MTGIS_PYTHON") or pythons.own_python()
    crash = f"echo '{STARTED}'; echo Traceback; echo KeyError: 5; exit 1"
    text = f'grep -q doctor "$2" && exec "{good}" "$@"\n{crash}'
    monkeypatch.setenv("MTGIS_PYTHON", script(tmp_path / "crashing", text))
    press("survey.run")
    assert take_error().startswith("mtgis stopped unexpectedly: KeyError: 5")


def test_a_process_that_will_not_stop_is_killed(sample, pythons, monkeypatch, tmp_path):
    good = os.environ.get("MTGIS_PYTHON") or pythons.own_python()
    hang = f"echo '{STARTED}'; mkdir \"{sample}/.mtgis-7-x\"; sleep 600"
    text = f'grep -q doctor "$2" && exec "{good}" "$@"\n{hang}'
    monkeypatch.setenv("MTGIS_PYTHON", script(tmp_path / "hanging", text))
    widget("survey.run").click()
    wait_until(lambda: list(sample.glob(".mtgis-*")))
    widget("cancel").click()
    settle()
    assert (children(), list(sample.glob(".mtgis-*"))) == ([], [])


def test_a_python_without_rasterio_is_offered_the_set_up(sample, pythons, monkeypatch, tmp_path):
    """QGIS for Windows has all packages but that."""
    good = os.environ.get("MTGIS_PYTHON") or pythons.own_python()
    (tmp_path / "rasterio.py").write_text("raise ModuleNotFoundError(name='rasterio')")
    lacking = script(tmp_path / "lacking", f'PYTHONPATH="{tmp_path}" exec "{good}" "$@"')
    monkeypatch.setenv("MTGIS_PYTHON", lacking)
    with (sample / "model.toml").open("a") as file:
        file.write('\n[topography]\nelevation = "model.tif"\n')
    press("model.export")
    assert "rasterio, which MTGIS_PYTHON lacks. Press 'Set up'" in take_error()
    assert dock().banner.isVisible()


def test_a_failed_set_up_says_why_and_leaves_nothing(sample, pythons, monkeypatch):
    from mtgis_qgis.core.running import library

    monkeypatch.setattr(
        library, "candidates", lambda: [pythons.Python("/bin/false", "QGIS's Python")]
    )
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    press("survey.run")
    assert "Press 'Set up'" in take_error()
    assert dock().banner.isVisible()
    press("set_up")
    error = take_error()
    assert "No matching distribution" in error or "python3-venv" in error
    assert not pythons.private_folder().exists()


@pytest.mark.skipif(
    not os.environ.get("MTGIS_TEST_SETUP"), reason="set MTGIS_TEST_SETUP to use PyPI"
)
def test_the_set_up_button(sample, pythons, monkeypatch):
    monkeypatch.delenv("MTGIS_PYTHON", raising=False)
    monkeypatch.setenv("PIP_TARGET", str(sample / "astray"))
    if Qgis.QGIS_VERSION_INT < 32300:  # Debian 12's own packages are too old
        dock().banner.look()
        settle()
        assert dock().banner.isVisible()
    press("set_up")
    assert str(Path(pythons.private_folder(), "bin/python")) in bar()
    assert not dock().banner.isVisible()
    press("survey.run")
    assert "23 stations" in bar()
    assert not (sample / "astray").exists()
