"""The View tab, judged by what is rendered."""

import cmath
import math
import re

import pytest
from driving import answering, choose, click_map, dock, layer, press, settle, slide, widget
from looking import (
    CENTRE,
    angle_between,
    around,
    dark_pixels,
    drawn_arrow,
    files_in,
    key_text,
    query,
    render,
    station,
    take_error,
)
from mtgis_qgis.core.editing.plots import Curve, plots_of
from mtgis_qgis.core.editing.soundings import Sample
from qgis.core import QgsCoordinateReferenceSystem, QgsLineSymbol, QgsSingleSymbolRenderer
from qgis.PyQt.QtCore import QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QColor, QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication
from qgis.utils import iface


def stored_arrow(sample, name, period):
    """Return the azimuth and magnitude of Wiese's real arrow, from the measured tipper."""
    ((north, east),) = query(
        sample / "survey.gpkg",
        f"SELECT tx_real, ty_real FROM soundings WHERE station = '{name}' "
        f"AND abs(period_s / {period} - 1) < 1e-3",
    )
    return math.degrees(math.atan2(east, north)), math.hypot(north, east)


def test_the_period_moves_all_layers_and_changes_no_file(sample):
    before, images = files_in(sample), []
    for period in (0.1, 1):
        slide("view.period", period)
        for name in ("Resistivity ellipses", "Phase tensors", "Induction arrows", "Strikes"):
            image, labels = render([layer(name)])
            assert {text for text in labels if "arrow" not in text} == {f"Period {period} s"}
            assert image not in images
            images.append(image)
    assert files_in(sample) == before


def test_the_canvas_itself_is_redrawn(sample):
    pictures = []
    for period in (0.1, 10, 0.1):
        slide("view.period", period)
        pictures.append(iface.mapCanvas().viewport().grab().toImage())
    assert pictures[0] == pictures[2] != pictures[1]


def test_the_depth_moves_stars_and_model_slices_together(sample):
    choose("view.glyphs", "stars")
    slices = layer("Model slices")
    # The bowl's floor of 2 ohm m is red; above it lies gneiss, and below it 1000 ohm m.
    for depth, caption, is_red in (
        (464, "460 m", False),
        (1000, "1 km", True),
        (4642, "4.6 km", False),
    ):
        slide("view.depth", depth)
        assert f"Depth {caption} below ground" in render()[1]
        colour = QColor(render([slices], around(CENTRE, 500), 10)[0].pixel(5, 5))
        assert (colour.red() > colour.blue() + 80) == is_red


def test_convention_and_size_turn_and_stretch_the_drawn_arrow(sample):
    arrows = layer("Induction arrows")
    azimuth, _ = stored_arrow(sample, "C04", 1)
    wiese, length = drawn_arrow(arrows, "C04")
    assert angle_between(wiese, azimuth) < 1.5
    choose("view.convention", "parkinson")
    slide("view.scale", 2)
    parkinson, doubled = drawn_arrow(arrows, "C04")
    assert angle_between(parkinson, azimuth + 180) < 1.5
    assert doubled == pytest.approx(2 * length, abs=200)
    assert arrows.renderer().legendSymbolItems()[0].label() == "Induction arrows (Parkinson)"
    assert "Induction arrows (Parkinson)" in key_text()


@pytest.mark.parametrize("name", ["Phase tensors", "Strikes", "Conductivity stars"])
def test_a_glyph_grows_about_its_station(sample, name):
    alone = layer(name).clone()
    alone.setSubsetString("station = 'B03'")
    alone.setLabelsEnabled(False)

    def bounds():
        image = render([alone], around(station("B03"), 8000), 200)[0]
        inked = [
            (x - 99.5, y - 99.5)
            for x in range(200)
            for y in range(200)
            if image.pixel(x, y) != 0xFFFFFFFF
        ]
        return [end(each) for each in zip(*inked) for end in (min, max)]

    plain = bounds()
    slide("view.scale", 3)
    assert bounds() == pytest.approx([3 * edge for edge in plain], abs=5)


def test_the_legend_keeps_its_samples_when_glyphs_are_resized(sample, project):
    def icon():
        node = project.layerTreeRoot().findLayer(layer("Induction arrows").id())
        model = iface.layerTreeView().layerTreeModel()
        model.refreshLayerLegend(node)
        return model.layerLegendNodes(node)[1].data(1).toImage()

    plain = icon()
    slide("view.scale", 3)
    choose("view.convention", "parkinson")
    assert icon() == plain
    assert any(plain.pixelColor(x, plain.height() // 2).alpha() for x in range(plain.width()))


def test_arrows_of_the_users_own_are_never_given_the_wrong_name(sample):
    layer("Induction arrows").setRenderer(QgsSingleSymbolRenderer(QgsLineSymbol.createSimple({})))
    choose("view.convention", "parkinson")
    assert "cannot be reversed" in take_error()
    assert widget("view.convention").currentData() == "wiese"
    assert "Induction arrows (Wiese)" in key_text()


def test_the_quality_filter_hides_what_is_less_certain(sample):
    """The sample's tensors have errors of 1.5 %, and its tippers of 0.008."""
    layers = [layer("Resistivity ellipses"), layer("Induction arrows")]
    for limit, shown in ((0.02, [True, True]), (0.01, [False, True]), (1e30, [True, True])):
        slide("view.max_error", limit)
        assert [bool(render([each])[1]) for each in layers] == shown


@pytest.mark.parametrize("crs", ["EPSG:31468", "EPSG:3857"])
def test_the_key_arrow_is_as_long_as_one_on_the_map(sample, project, crs):
    with answering(lambda datum_question: datum_question.reject()):
        project.setCrs(QgsCoordinateReferenceSystem(crs))
    choose("view.glyphs", "")
    slide("view.scale", 1.5)
    alone = layer("Induction arrows").clone()
    alone.setSubsetString("station = 'C04' AND part = 'real'")
    alone.setLabelsEnabled(False)
    pixels = dark_pixels(render([alone])[0])
    on_map = math.dist(min(pixels), max(pixels)) / stored_arrow(sample, "C04", 1)[1]
    key = dock().view.key
    picture, magnitude = (
        key.picture.grab().toImage(),
        float(re.search(r"real: (\S+)", key_text())[1]),
    )
    height = next(text.place.imag for text in key.picture.drawing.texts if "real" in text.text)
    y = 5 + int(height * key.picture.pixels_per_mm)
    row = [QColor(picture.pixel(x, y)).value() < 200 for x in range(2, picture.width())]
    length = row.index(False, row.index(True)) - row.index(True)
    assert length == pytest.approx(magnitude * on_map, rel=0.08)
    widget("view.key").click()
    settle()
    assert not key.isVisible()


def test_the_key_has_ellipse_and_star_and_covers_no_map(sample):
    assert "long towards the higher resistivity" in key_text()
    assert not iface.mapCanvas().isAncestorOf(dock().view.key)
    choose("view.glyphs", "stars")
    assert "rays, logarithmic in S/m" in key_text()
    assert "Resistivity ellipses" not in key_text()
    choose("view.glyphs", "strikes")
    slide("view.max_error", 0.1)
    assert "Swift" in key_text()
    assert "Errors over 0.1 are hidden" in key_text()


def classes(name):
    return [item.label() for item in layer(name).renderer().legendSymbolItems()]


def type_range(text):
    widget("view.range").clear()
    QTest.keyClicks(widget("view.range"), text + " ")
    widget("view.range").editingFinished.emit()
    settle()


def test_any_column_and_any_range_give_the_colours(sample):
    choose("view.glyphs", "phase_tensors")
    choose("view.colour", "beta_deg")
    type_range("-6 6")
    assert classes("Phase tensors")[:3] == ["Skew β", "< −6°", "−6 to −4°"]
    assert "Skew β (°) −6 −4 −2 0 2 4 6" in key_text()
    slide("view.period", 100)
    assert classes("Phase tensors")[1] == "< −6°"
    type_range("6 -6")
    assert "a low and a higher number" in take_error()


def test_the_range_follows_the_period_until_it_is_held_or_the_style_is_the_users(sample):
    def at(period):
        slide("view.period", period)
        return classes("Resistivity ellipses")

    assert at(0.01) != at(100)
    press("view.hold")
    assert at(0.01) == at(100)
    type_range("")
    own = layer("Resistivity ellipses").renderer().rootRule().descendants()[3].symbol()
    own.symbolLayer(0).subSymbol().setColor(QColor("#123456"))
    assert at(0.01) == at(100)


def test_each_part_of_the_arrows_shows_alone(sample):
    for parts, is_black in (("imag", False), ("real", True)):
        choose("view.parts", parts)
        arrows = layer("Induction arrows").clone()
        arrows.setLabelsEnabled(False)
        assert bool(dark_pixels(render([arrows], around(CENTRE, 20000))[0])) == is_black
        assert ("real:" in key_text(), "imaginary:" in key_text()) == (is_black, not is_black)


def test_the_wheel_changes_no_list(sample):
    box, place = widget("view.convention"), QPointF(5, 5)
    modifiers = (
        Qt.MouseButton.NoButton,
        Qt.KeyboardModifier.NoModifier,
        Qt.ScrollPhase.NoScrollPhase,
    )
    QApplication.sendEvent(
        box, QWheelEvent(place, place, QPoint(), QPoint(0, -120), *modifiers, False)
    )
    assert box.currentData() == "wiese"


def test_a_click_shows_the_stations_curves(sample):
    press("view.pick")
    editor = dock().editor
    click_map(CENTRE[0] - 20000, CENTRE[1] + 15000)
    assert not editor.isVisible()
    east, north = station("B01")
    click_map(east + 300, north - 300)
    assert (editor.isVisible(), editor.station) == (True, "B01")
    press("editor.neighbours")
    resistivity, phase, tipper = editor.curves.plots
    press("editor.neighbours")
    assert [len(series.points) for series in tipper.series] == [37] * 4
    for curve in phase.series:  # over a layered earth, both lie in the first quadrant
        assert all(0 < point[1] < 90 for point in curve.points)
    # B01 lies beside the bowl, so that its shortest period sees the background alone.
    assert 10 ** resistivity.series[0].points[0][1] == pytest.approx(1000, rel=0.1)
    assert not editor.grab().isNull()


def test_curves_keep_high_phases_and_leave_out_what_is_missing():
    values = [math.nan, cmath.rect(1, math.radians(150)), cmath.rect(1, math.radians(-20))]
    sample = Sample(1.0, 0, [*values, *[math.nan] * 3], [math.nan] * 6)
    _, phase = plots_of([Curve("measured", [sample], {})], True)
    assert [series.points[0][1] for series in phase.series] == pytest.approx([150, 160])
    assert phase.ticks[-1][0] == 180
