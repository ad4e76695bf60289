"""The layers on request, and the figures, in the plugin."""

import pytest
from driving import (
    answering,
    choose,
    click_map,
    dock,
    layer,
    press,
    settle,
    slide,
    wait_until,
    widget,
)
from looking import CENTRE, around, key_text, query, render, station
from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import Qt

#: Each layer's caption at 3 s, and a line of its key.
SHOWN = {
    "Errors of the ellipses": ("Period 3 s", "range of the major axis"),
    "Eggers' ellipses": ("Period 3 s", "E, second mode"),
    "LaTorraca's ellipses": ("Period 3 s", "H, first mode"),
    "Telluric vectors": ("Period 3 s", "diagonal"),
    "Preferred directions": ("Period 3 s", "preferred E"),
    "Distortion axes": (None, "axes of B"),
    "Groom-Bailey strikes": ("Band 1 – 10 s", "regional strike"),
    "Band ellipses": ("Band 1 – 10 s", "Conductivity (S/m)"),
    "Bahr fans": ("Band 1 – 10 s", "range of Bahr's angle"),
    "Conductance (1D)": (None, "Conductance (S)"),
}


def reach(glyphs):
    """Return how far the ink of one station's glyph reaches, in pixels."""
    alone = glyphs.clone()
    alone.setSubsetString("station = 'C04'")
    alone.setLabelsEnabled(False)
    image = render([alone], around(station("C04"), 12000), 120)[0]
    inked = [(x, y) for x in range(120) for y in range(120) if image.pixel(x, y) != 0xFFFFFFFF]
    return max(abs(complex(x - 59.5, y - 59.5)) for x, y in inked)


def test_each_layer_has_its_caption_key_and_size(sample):
    widget("survey.layers").setCheckedItems(["All"])
    press("survey.run")
    assert len(widget("view.period").values) == 13  # the bands add no steps
    slide("view.period", 3)
    plain = {}
    for title, (caption, line) in SHOWN.items():
        choose("view.glyphs", title)
        assert widget("view.glyphs").currentText() == title
        assert render([layer(title)])[1] == {caption} - {None}
        assert line in key_text()
        plain[title] = reach(layer(title))
    slide("view.scale", 2)
    for title, size in plain.items():
        assert reach(layer(title)) == pytest.approx(2 * size, abs=4), title
    choose("view.glyphs", "Bahr fans")
    press("report.export")
    bands = "SELECT count(*), min(period_min_s), max(period_max_s) FROM band_ellipses"
    assert query(sample / "report.gpkg", bands) == [(23, 1, 10)]


def run_dialog(button, output):
    press(button)
    dialog = dock().report.dialog
    dialog.setParameters({**dialog.createProcessingParameters(), "OUTPUT": str(output)})
    dialog.runButton().click()
    wait_until(dialog.results, 120)
    dialog.close()
    settle()


def test_a_section_follows_a_drawn_line(sample):
    press("report.line")
    for name in ("B08", "B01"):
        click_map(*station(name))
    with answering(lambda form: form.accept()):
        click_map(*CENTRE, Qt.MouseButton.RightButton)
    with answering(lambda question: question.buttons()[0].click()):
        run_dialog("report.section", sample / "section.svg")
    text = (sample / "section.svg").read_text()
    assert "Section towards 32" in text  # the profile runs against 140°
    assert text.index("B08") < text.index("A06") < text.index("B01")
    assert "A01" not in text
    assert "Vertical exaggeration" in text


def test_curves_of_the_clicked_station_and_an_interpolated_map(sample):
    press("view.pick")
    click_map(*station("A10"))
    run_dialog("report.plot", sample / "curves.svg")
    assert "A10 (x is true north)" in (sample / "curves.svg").read_text()
    run_dialog("report.raster", sample / "rho.tif")
    (ellipse,) = layer("Resistivity ellipses").getFeatures("station = 'A06' AND period_s = 1")
    value, _ = layer("rho").dataProvider().sample(QgsPointXY(*station("A06")), 1)
    assert value == pytest.approx(ellipse["rho_mean"], rel=0.05)
    assert layer("rho").renderer().type() == "singlebandpseudocolor"
