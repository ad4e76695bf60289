"""The Section panel: a line on the map, what lies under it, and its inversion."""

import math

import pytest
from driving import (
    choose,
    close_project,
    dock,
    draw_section,
    layer,
    press,
    settle,
    wait_until,
    widget,
)
from looking import CENTRE, angle_between, bar, children, messages, query, station, take_error
from qgis import processing
from qgis.gui import QgsVertexMarker
from qgis.PyQt.QtCore import QEvent, Qt
from qgis.PyQt.QtGui import QColor, QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication
from qgis.utils import iface

PROFILE_B = ["B01", "B02", "B03", "B04", "A06", "B05", "B06", "B07", "B08"]


@pytest.fixture
def view(sample):
    dock().section.show()
    settle()
    dock().session.zoom_to_survey(layer("Stations"))
    draw_section(station("B01"), station("B08"))
    return widget("section.view")


def point_at(view, distance, depth):
    """Move the mouse there, and return what the panel says."""
    none = Qt.MouseButton.NoButton, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    place = view.pixel_of(distance, depth)
    QApplication.sendEvent(view, QMouseEvent(QEvent.Type.MouseMove, place, *none))
    return widget("section.summary").text()


def distance_of(view, name):
    return dict(view.scene.stations)[name]


def test_a_drawn_line_shows_its_stations_their_data_and_the_geology(sample, view):
    assert [name for name, _ in view.scene.stations] == PROFILE_B
    assert distance_of(view, "B08") == pytest.approx(
        math.dist(station("B01"), station("B08")), 0.02
    )
    assert not layer("Section lines").isEditable()
    widget("section.strike").setValue(0)
    for element in ("xy", "yx"):
        choose("section.show", f"rho_{element}")
        statement = f"SELECT rho_{element} FROM soundings WHERE station = 'B07' AND period_s = 1"
        ((stored,),) = query(sample / "survey.gpkg", statement)
        assert view.scene.picture.value_at(distance_of(view, "B07"), 0) == pytest.approx(stored)

    assert "Gneiss" in point_at(view, distance_of(view, "A06"), 0)
    markers = [
        item for item in iface.mapCanvas().scene().items() if isinstance(item, QgsVertexMarker)
    ]
    (marker,) = (item for item in markers if item.isVisible())
    assert math.dist(marker.center(), station("A06")) < 300
    units = [view.scene.strip.unit_at(distance_of(view, name)) for name in ("B01", "B03", "B04")]
    assert units == ["Slate", "Graphitic schist", "Gneiss"]
    gneiss = layer("Synthetic geology").renderer().categories()
    (colour,) = (each.symbol().color() for each in gneiss if each.value() == "Gneiss")
    assert QColor(view.scene.strip.image.pixel(300, 0)) == colour


def test_any_selected_line_serves_and_one_without_stations_says_so(sample, view):
    faults = next(each for each in iface.mapCanvas().layers() if "faults.geojson" in each.source())
    widget("section.width").setValue(1)
    faults.selectByIds(faults.allFeatureIds()[:1])
    settle()
    assert view.scene is None
    assert "No station is near the line" in view.hint
    press("section.invert")
    assert "give a larger “Within”" in take_error()
    assert not list(sample.glob("section.*"))


def test_an_outline_on_a_cut_becomes_a_dipping_body(sample, view):
    choose("section.show", "cut")
    middle = distance_of(view, "A06")
    assert view.scene.picture.value_at(middle, 1450) == pytest.approx(2, 1e-3)  # the bowl's floor
    assert view.scene.picture.value_at(middle, 5000) == pytest.approx(1000, 1e-3)
    press("section.outline")
    for distance, depth in ((0, 4000), (3000, 4000), (-2000, 9000), (-5000, 9000)):
        pixel = view.pixel_of(middle + distance, depth).toPoint()
        QTest.mouseClick(view, Qt.MouseButton.LeftButton, pos=pixel)
    QTest.mouseClick(view, Qt.MouseButton.RightButton)
    (body,) = layer("Bodies").editBuffer().addedFeatures().values()
    assert (body["top_m"], body["bottom_m"]) == pytest.approx((4000, 9000), abs=100)
    assert (body["dip_deg"], body["resistivity"]) == pytest.approx((45, 1000), abs=2)
    assert angle_between(body["dip_azimuth_deg"], 320) < 2  # back towards B01
    east, north = (a - b for a, b in zip(body.geometry().centroid().asPoint(), station("A06")))
    assert math.hypot(east, north) == pytest.approx(1500, abs=350)
    assert east > 0 > north
    assert "dipping 4" in bar()
    assert layer("Bodies").commitChanges()


def test_the_inversion_is_watched_stopped_resumed_and_kept_with_the_project(sample, view, project):
    widget("section.floor").setValue(2)
    widget("section.invert").click()
    wait_until(lambda: "→" in widget("section.summary").text(), 120)
    widget("section.stop").click()
    settle()
    assert not children()
    ((status, stopped),) = query(sample / "section.gpkg", "SELECT status, rms FROM section_line")
    assert status == "stopped"
    assert "has not reached its target" in messages("warning")
    assert "above its target (stopped)" in widget("section.summary").text()

    press("section.invert")
    assert "going on from step" in messages("note")
    ((rms, strike),) = query(sample / "section.gpkg", "SELECT rms, strike_deg FROM section_line")
    assert rms < stopped
    assert strike == pytest.approx(50, abs=4)  # along the massif
    picture, middle = view.scene.picture, distance_of(view, "A06")
    assert picture.value_at(middle, 1500) < 20 < 200 < picture.value_at(middle, 200)
    point_at(view, middle, 1500)
    assert project.layerTreeRoot().findGroup("Magnetotellurics").isVisible()
    assert layer("Line of the section").extent().contains(layer("Stations").extent().center())
    assert math.dist(layer("Line of the section").extent().center(), CENTRE) < 1000

    assert project.write()
    close_project()
    assert iface.addProject(str(sample / "sample.qgz"))
    press("survey.section")
    assert f"rms {rms:.2f}" in widget("section.summary").text()
    press("section.figure")
    dialog = dock().report.dialog
    dialog.runButton().click()
    wait_until(dialog.results, 120)
    dialog.close()
    assert (sample / "section.pdf").is_file()
    files = {"INPUT": "section_modem.rho", "DATA": "section_modem.dat", "OUTPUT": "back.gpkg"}
    processing.run(
        "mtgis:profile_convert", {key: str(sample / name) for key, name in files.items()}
    )
    values = {"INPUT": str(sample / "back.gpkg"), "STATIONS": [str(sample / "edi/A06.edi")]}
    values |= {"PERIODS": "1", "OUTPUT": str(sample / "back.dat")}
    assert "1 station" in processing.run("mtgis:profile_response", values)["REPORT"]
