"""Cleaning a survey with the mouse and the keys."""

import csv
import math

import pytest
from driving import (
    choose,
    close_project,
    dock,
    drag_in_editor,
    layer,
    place_in_editor,
    press,
    propose,
    settle,
    widget,
)
from looking import key_text, query, take_error
from qgis import processing
from qgis.PyQt.QtCore import QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication
from qgis.utils import iface

CONTROL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def editor(sample):
    press("survey.edit")
    yield dock().editor
    widget("editor.azimuth").setValue(0)
    for name in ("shift", "together", "diagonal"):
        widget(f"editor.{name}").setChecked(False)


def rows(folder, name="survey"):
    """Return the table on the disk, without its notes."""
    with (folder / f"{name}_edits.csv").open(encoding="utf-8-sig") as file:
        return [" ".join(filter(None, row[:7])) for row in csv.reader(file)][1:]


def key(code, modifier=Qt.KeyboardModifier.NoModifier):
    QTest.keyClick(dock().editor.curves, code, modifier)


def point_of(element, period, plot=0):
    own = (each for each in dock().editor.curves.plots[plot].series if each.kind == "measured")
    series = next(each for each in own if each.element == element)
    return min(series.points, key=lambda point: abs(point.x - math.log10(period)))


def pixel_of(element, period):
    return place_in_editor("ρa", period, point_of(element, period).y)


def box(title, periods, values, *button):
    corners = (place_in_editor(title, *each) for each in zip(periods, values))
    drag_in_editor(*corners, *button)


def select(*names):
    stations = layer("Stations")
    stations.selectByIds([row.id() for row in stations.getFeatures() if row["station"] in names])


def selected():
    return sorted(row["station"] for row in layer("Stations").selectedFeatures())


def stored(folder, column, station, period):
    where = f"station = '{station}' AND abs(period_s / {period} - 1) < 1e-3"
    return query(folder / "survey.gpkg", f"SELECT {column} FROM soundings WHERE {where}")[0][0]


def test_edits_by_mouse_reach_the_map_and_an_exported_modem_file(editor, sample):
    choose("editor.station", "B01")
    before = stored(sample, "rho_yx", "B01", 10)
    drag_in_editor(*[pixel_of("xy", 1)] * 2)
    assert rows(sample) == ["B01 mask xy 1 1"]  # before any job has run
    box("Tipper", (0.08, 0.12), (-9, 9))
    box("Phase", (8, 120), (0, 90))
    assert rows(sample)[1:] == ["B01 mask t 0.1 0.1", "B01 mask xy 10 100", "B01 mask yx 10 100"]
    key(Qt.Key.Key_Z, CONTROL)
    key(Qt.Key.Key_Z, CONTROL)
    key(Qt.Key.Key_Y, CONTROL)
    assert rows(sample) == ["B01 mask xy 1 1", "B01 mask t 0.1 0.1"]

    widget("editor.shift").click()
    start = pixel_of("yx", 1.4678)
    decade = place_in_editor("ρa", 1, 3) - place_in_editor("ρa", 1, 2)
    drag_in_editor(start, start + decade / 2)
    factor = float(rows(sample)[2].removeprefix("B01 shift ey "))
    assert factor == pytest.approx(10**0.5, rel=0.05)
    settle()
    assert stored(sample, "rho_yx", "B01", 10) == pytest.approx(factor * before)
    assert not list(layer("Phase tensors").getFeatures("station = 'B01' AND period_s = 1"))
    assert (selected(), layer("Static shifts").featureCount()) == (["B01"], 1)

    dock().session.project.write()
    close_project()
    iface.addProject(str(sample / "sample.qgz"))
    press("survey.run")
    press("survey.edit")
    choose("editor.station", "B01")
    assert (bool(point_of("xy", 1).mask), bool(point_of("yx", 1).mask)) == (True, False)
    widget("model.file")
    settle()
    press("model.export")
    (path,) = sample.glob("*_data.dat")
    words = [line.split() for line in path.read_text().splitlines() if " B01 " in line]
    assert not [row for row in words if float(row[0]) == 0.1 and row[7][0] == "T"]
    # The grid is turned, so each of its elements depends on the masked one.
    assert [row[7] for row in words if float(row[0]) == 1] == ["TX", "TY"]
    assert not list(sample.glob(".mtgis*"))


def test_the_editor_shows_what_the_library_makes_of_the_edits(editor, sample):
    (sample / "survey_edits.csv").write_text(
        "station;action;component;period_min_s;period_max_s;value;azimuth_deg\n"
        "a01;shift;ex;;;3,5;25\nA01;shift;ey;0,1;;0,5;\nA01;mask;yx;1;10;;90\n*;mask;tx;100;;;\n"
    )
    press("editor.diagonal")
    dock().session.touch()
    settle()
    table = query(
        sample / "survey.gpkg", "SELECT period_s, rho_xy FROM soundings WHERE station = 'A01'"
    )
    for period, resistivity in table:
        point = point_of("xy", period)
        assert (None if point.mask else pytest.approx(10**point.y)) == resistivity
    assert sum(resistivity is None for _, resistivity in table) == 7
    assert not point_of("xx", 1).mask
    widget("editor.azimuth").setValue(45)
    assert point_of("xx", 1).mask

    widget("editor.azimuth").setValue(0)
    box("Phase", (2.7, 3.7), (-180, 270), Qt.MouseButton.RightButton)
    box("Tipper", (900, 1100), (-9, 9), Qt.MouseButton.RightButton)
    settle()
    lines = (sample / "survey_edits.csv").read_text().splitlines()
    assert lines[1] == "a01;shift;ex;;;3,5;25"
    assert lines[3:5] == ["A01;mask;yx;1;2,1544;;90;", "A01;mask;yx;4,6416;10;;90;"]
    found = [
        stored(sample, "tx_real", *each) for each in (("A01", 1000), ("A02", 1000), ("A01", 100))
    ]
    assert [value is None for value in found] == [False, True, True]


def test_keys_and_the_maps_selection_step_together(editor, sample):
    key(Qt.Key.Key_Right)
    assert (editor.station, selected()) == ("A02", ["A02"])
    assert {each.kind for each in editor.curves.plots[0].series} == {"measured", "neighbour"}
    select("B03", "B05", "C01")
    assert editor.station == "B03"
    key(Qt.Key.Key_Left)
    assert (editor.station, len(selected())) == ("C01", 3)
    widget("editor.together").click()
    widget("editor.azimuth").setValue(30)
    box("Phase", (0.8, 1.7), (-180, 270))
    assert rows(sample) == [f"{s} mask {e} 1 1.4678 30" for s in selected() for e in ("xy", "yx")]
    box("Phase", (0.8, 1.7), (-180, 270))
    assert rows(sample) == []

    press("editor.drop")
    assert layer("Stations").featureCount() == 20
    press("editor.drop")
    assert (editor.station, layer("Stations").featureCount()) == ("C01", 21)


def test_proposals_are_accepted_and_rejected_for_good(folder, project):
    project.setFileName(str(folder / "new.qgz"))
    widget("survey.inputs").show_paths([folder / "raw"])
    widget("survey.layers").setCheckedItems(["The usual ones", "Quality"])
    press("survey.run")
    choose("view.glyphs", "quality")
    assert "Masked or doubtful values (%)" in key_text()
    press("survey.edit")
    propose("masks")
    assert dock().editor.station == "A04"
    assert point_of("yx", 1).mask.note.startswith("proposed: off the smooth curve")
    drag_in_editor(*[pixel_of("yx", 1)] * 2)
    press("editor.accept")
    assert not widget("editor.accept").isEnabled()
    choose("editor.station", "A05")
    press("editor.reject")
    propose("shifts")
    before = rows(folder, "raw")
    own = [row for row in before if row[:3] in ("A04", "A05", "A07")]
    assert sorted(row.rsplit(" ", 2 - ("shift" in row))[0] for row in own) == [
        "A04 keep yx", "A04 mask xy", "A04 mask xy", "A05 keep xy", "A05 keep yx", "A07 shift ex"
    ]  # fmt: skip
    propose("masks")
    assert rows(folder, "raw") == before
    press("editor.undo")
    assert not [row for row in rows(folder, "raw") if "shift" in row]


def test_an_edit_that_a_crash_kept_from_the_map_reaches_it_later(folder):
    (folder / "survey_edits.csv").write_text("station,action\nC04,drop\n")
    iface.addProject(str(folder / "sample.qgz"))
    settle()
    assert layer("Stations").featureCount() == 22


def test_a_bad_table_is_named_and_left_alone(editor, sample):
    text = "station,action\nA01,smooth\n"
    (sample / "survey_edits.csv").write_text(text)
    drag_in_editor(*[pixel_of("xy", 1)] * 2)
    assert "survey_edits.csv, line 2: the action 'smooth' is unknown" in take_error()
    assert (sample / "survey_edits.csv").read_text() == text
    (sample / "survey_edits.csv").unlink()


def test_the_edits_of_a_geopackage_begin_the_table_and_go_with_a_hand_over(folder, project):
    (folder / "mine.csv").write_text("station,action,component\nA01,mask,t\nC04,drop,\n")
    values = {"INPUT": str(folder / "survey.gpkg"), "EDITS": str(folder / "mine.csv")}
    processing.run("mtgis:update", {**values, "OUTPUT": values["INPUT"]})
    iface.addProject(str(folder / "sample.qgz"))
    press("survey.run")
    press("survey.edit")
    box("Phase", (0.9, 1.1), (-180, 270))
    assert rows(folder) == ["A01 mask t", "C04 drop", "A01 mask xy 1 1", "A01 mask yx 1 1"]
    choose("report.scope", "all")
    press("report.export")
    report = processing.run("mtgis:info", {"INPUT": str(folder / "report.gpkg"), "EDITS": "none"})
    assert "23 stations" in report["REPORT"]


def test_the_wheel_zooms_about_the_pointer_and_a_box_takes_only_what_shows(editor, sample):
    place, still = place_in_editor("Phase", 1, 45), Qt.KeyboardModifier.NoModifier
    rest = Qt.MouseButton.NoButton, still, Qt.ScrollPhase.NoScrollPhase, False
    wheel = QWheelEvent(QPointF(place), QPointF(place), QPoint(), QPoint(0, 1200), *rest)
    QApplication.sendEvent(editor.curves, wheel)
    assert place_in_editor("Phase", 1, 45).x() == pytest.approx(place.x(), abs=2)
    box("Phase", (0.9, 1000), (-180, 270))
    assert rows(sample) == ["A01 mask xy 1 4.6416", "A01 mask yx 1 4.6416"]
