"""Projects and files of other versions, awkward names, and a full disk."""

import resource
import runpy
import shutil
import signal
import sqlite3
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import pytest
from driving import click_map, dock, layer, press, settle, slide, widget
from looking import files_in, messages, query, render, take_error
from qgis.core import QgsRasterLayer, QgsRectangle
from qgis.PyQt.QtGui import QImage
from qgis.utils import iface

TESTS = Path(__file__).resolve().parents[2]


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(TESTS / "format_1", tmp_path / "stored")


def test_a_project_of_format_1(stored, project):
    assert iface.addProject(str(stored / "project.qgz"))
    iface.mapCanvas().setExtent(layer("Stations").extent().scaled(3))
    assert {"A", "B", "Period 10 s"} <= render()[1]
    assert [each.isValid() for each in project.mapLayers().values()] == [True] * 17
    assert widget("view.convention").currentData() == "parkinson"
    assert widget("view.scale").values[widget("view.scale").slider.value()] == 1.5
    assert widget("report.title").text() == "Format 1"
    slide("view.period", 1)
    assert "Period 1 s" in render()[1]
    press("model.show")
    assert layer("Model slices").bandCount() == 4
    press("model.apply")
    assert [body["name"] for body in layer("Bodies").getFeatures()] == ["Conductor"]


def test_a_newer_geopackage_is_named(stored):
    with closing(sqlite3.connect(stored / "survey.gpkg")) as database, database:
        database.execute("UPDATE mtgis_metadata SET format_version = 2, mtgis_version = '7.0'")
    assert iface.addProject(str(stored / "project.qgz"))
    settle()
    assert "mtgis 7.0 wrote survey.gpkg in format 2" in take_error()


def test_names_stay_text_in_labels_expressions_and_the_export(folder, project):
    names = [
        name for name in runpy.run_path(TESTS / "support/awkward.py")["NAMES"] if "\n" not in name
    ]
    with closing(sqlite3.connect(folder / "survey.gpkg")) as database, database:
        for function in ("IsEmpty", "MinX", "MaxX", "MinY", "MaxY"):  # of the index's triggers
            database.create_function(f"ST_{function}", 1, bool)
        old = [name for (name,) in database.execute("SELECT station FROM stations")]
        for table in ("stations", "soundings"):
            database.executemany(
                f"UPDATE {table} SET station = ? WHERE station = ?", zip(names, old)
            )
    assert iface.addProject(str(folder / "sample.qgz"))
    widget("survey.inputs").selectAll()
    press("survey.remove")
    widget("survey.inputs").add([str(folder / "survey.gpkg")])
    press("survey.run")
    press("view.pick")
    for feature in list(layer("Stations").getFeatures())[: len(names)]:
        point, name = feature.geometry().asPoint(), feature["station"]
        iface.mapCanvas().setExtent(
            QgsRectangle(point, point).buffered(20000 if len(name) > 99 else 3000)
        )
        assert len(name) > 99 or name in render([layer("Stations")])[1]
        click_map(*point)
        assert dock().session.station == name
        assert dock().editor.station == name
    dock().editor.hide()
    press("view.pick")
    press("report.export")
    assert {*names} < {
        name for (name,) in query(folder / "report.gpkg", "SELECT station FROM stations")
    }


def test_a_full_disk_leaves_no_part_of_an_export(sample, project, monkeypatch, tmp_path):
    """GDAL prints errors here, also of the tiles that it cannot insert. Each export is refused."""
    for name in ("Model slices", "Conductivity stars"):
        project.layerTreeRoot().findLayer(layer(name)).setItemVisibilityCheckedParentRecursive(True)
    press("report.export")
    size = (sample / "report.gpkg").stat().st_size
    for name in ("report.gpkg", "report.qgz"):
        (sample / name).unlink()
    shutil.rmtree(sample / "report_maps")
    before, usual = files_in(sample), resource.getrlimit(resource.RLIMIT_FSIZE)
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    for room in (*range(size // 8, size - 8192, size // 8), size - 20000, size - 8192):
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, usual[1]))
        try:
            press("report.export")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, usual)
        assert files_in(sample).keys() == before.keys(), (room, messages("error"))
        assert "cannot be written" in take_error()
    picture = QImage(8, 8, QImage.Format.Format_RGB32)
    picture.save(str(tmp_path / "scan.png"))
    scan = project.addMapLayer(QgsRasterLayer(str(tmp_path / "scan.png"), "scan"), False)
    scan.setCrs(project.crs())
    project.layerTreeRoot().addLayer(scan)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=10000))
    press("report.export")
    assert "the raster 'scan' cannot be written" in take_error()
    assert files_in(sample).keys() == before.keys()
