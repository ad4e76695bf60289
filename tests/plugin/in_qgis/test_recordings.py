"""The Recordings panel: from a series to a marked, processed station on the map."""

import random
from datetime import datetime, timedelta

import pytest
from driving import dock, layer, press, widget
from looking import take_error
from qgis.PyQt.QtCore import QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

START, START_S = datetime(2024, 5, 31, 12), 1717156800


@pytest.fixture
def view(sample):
    """E = 2 B, so the resistivity is 0.8 T. For most of the time, a source makes E = 10 B."""
    noise, rows = random.Random(1), ["time,hx,hy,ex,ey"]
    for n in range(12000):
        factor, size = (10, 3) if 3000 <= n < 10000 else (2, 1)
        x, y, ex, ey = (noise.gauss(0, size) for _ in range(4))
        values = x + 60 * (n == 1234), y, factor * y + ex / 9, ey / 9 - factor * x
        rows.append(",".join(map(str, (START + timedelta(seconds=n), *values))))
    (sample / "N01.csv").write_text("\n".join([*rows, ""]))
    press("survey.recordings")
    widget("recordings.inputs").add([str(sample / "N01.csv")])
    press("recordings.open")
    return dock().recordings.view


def at(view, seconds, y=12):
    return QPoint(round(view.x_of(START_S + seconds)), y)


def test_a_disturbance_is_marked_with_the_mouse_and_the_curve_mends(view, sample):
    press("recordings.process")
    assert "give “Position”" in take_error()
    widget("recordings.position").setText("50.16, 11.8")
    press("recordings.process")
    QTest.mousePress(view, Qt.MouseButton.LeftButton, pos=at(view, 2950))
    QTest.mouseRelease(view, Qt.MouseButton.LeftButton, pos=at(view, 10050))
    assert "12:49" in (sample / "processed/N01_marks.csv").read_text()
    press("recordings.process")
    shown = dock().recordings.curves
    old, new = (each["rho_xy"][0] / each["periods"][0] for each in (shown.earlier, shown.curves))
    assert (old, new) == pytest.approx((20, 0.8), 0.1) and shown.isVisible()
    assert not widget("recordings.position").isVisible()
    press("recordings.form")
    assert widget("recordings.position").isVisible()
    assert "N01" in {each["station"] for each in layer("Stations").getFeatures()}
    assert layer("Stations").featureCount() == 24


def test_a_click_finds_a_peak_at_any_zoom_and_can_be_undone(view, sample):
    table = sample / "processed/N01_marks.csv"
    QTest.mouseClick(view, Qt.MouseButton.LeftButton, pos=at(view, 1250))
    assert table.read_text().splitlines()[1] == "2024-05-31 12:20:34.000000," * 2 + "peak"
    QTest.keyClick(view, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert not table.exists() and not view.marks
    press("recordings.redo")
    place, none = QPointF(at(view, 1234)), Qt.KeyboardModifier.NoModifier
    for _ in range(20):
        turn = QPoint(), QPoint(0, 120), Qt.MouseButton.NoButton, none, Qt.ScrollPhase.NoScrollPhase
        QApplication.sendEvent(view, QWheelEvent(place, place, *turn, False))
        view.repaint()
    assert view.span[1] - view.span[0] == pytest.approx(12, abs=1)
    press("recordings.open")
    assert [mark.first_s - START_S for mark in view.marks] == [1234]
    QTest.mouseClick(view, Qt.MouseButton.LeftButton, pos=at(view, 1234))
    assert not view.marks and not list(sample.glob("processed/*.bak"))


def test_a_table_of_the_users_own_is_read_and_kept(view, sample):
    table = sample / "own.csv"
    table.write_text("von;bis;Art;wer\n100;200;Störung;AB\n", "utf-8")
    widget("recordings.marks").setFilePath(str(table))
    press("recordings.open")
    QTest.mouseClick(view, Qt.MouseButton.LeftButton, pos=at(view, 1234))
    assert [(m.first_s - START_S, m.is_peak) for m in view.marks] == [(100, False), (1234, True)]
    assert "AB" in (sample / "own.csv.bak").read_text("utf-8")
