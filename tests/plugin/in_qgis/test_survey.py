"""The Survey and Self-potential tabs."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from driving import answering, choose, dock, layer, press, settle, wait_until, widget
from looking import (
    CENTRE,
    around,
    bar,
    children,
    files_in,
    key_text,
    messages,
    query,
    render,
    station,
    take_error,
)
from qgis.core import QgsCoordinateReferenceSystem, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QBuffer, QMimeData, QPointF, Qt, QUrl
from qgis.PyQt.QtGui import QColor, QDropEvent, QImage
from qgis.PyQt.QtWidgets import QDialog, QMessageBox, QTreeWidget

CAPABILITIES = """<WMS_Capabilities version="1.3.0" xmlns:xlink="http://www.w3.org/1999/xlink">
<Service><Name>WMS</Name></Service><Capability><Request><GetMap><Format>image/png</Format><DCPType>
<HTTP><Get><OnlineResource xlink:href="{address}/wms?"/></Get></HTTP></DCPType></GetMap></Request>
<Layer><Name>units</Name><Title>Units</Title><CRS>EPSG:4326</CRS>
<BoundingBox CRS="EPSG:4326" minx="45" miny="5" maxx="55" maxy="15"/></Layer></Capability>
</WMS_Capabilities>"""


def drop(*paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    buttons = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    widget("survey.inputs").dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *buttons)
    )


def add_map(place):
    widget("geology.place").setFilePath(str(place))
    press("geology.add")


def names(nodes):
    return [node.name() for node in nodes]


@pytest.fixture
def server():
    """A WMS and tile server of this test's own, whose map is all green."""
    image, buffer = QImage(256, 256, QImage.Format.Format_RGB32), QBuffer()
    image.fill(QColor("#00c800"))
    image.save(buffer, "PNG")
    tile = bytes(buffer.data())

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            is_list = "getcapabilities" in self.path.lower()
            self.send_response(200)
            self.send_header("Content-Type", "text/xml" if is_list else "image/png")
            self.end_headers()
            self.wfile.write(CAPABILITIES.format(address=address).encode() if is_list else tile)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        address = f"http://127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever).start()
        yield address
        running.shutdown()


def test_dropped_files_become_a_group_above_the_maps_with_warnings(folder, project):
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:25832"))
    project.addMapLayer(QgsVectorLayer("Polygon?crs=EPSG:25832", "mine", "memory"))
    (folder / "survey.gpkg").unlink()
    (folder / "edi/<b>.edi").write_text(">HEAD\n>FREQ //3\n1 2")
    drop(folder / "edi")
    press("survey.run")
    assert names(project.layerTreeRoot().children()) == ["mtgis", "mine"]
    assert names(project.layerTreeRoot().checkedLayers()) == [
        "Stations", "Induction arrows", "Resistivity ellipses", "Soundings", "mine"
    ]  # fmt: skip
    assert layer("Stations").crs().authid() == "EPSG:25832"
    assert layer("Stations").source().startswith(str(folder / "survey.gpkg"))
    assert dock().activity.list.isVisible()
    assert "<b>.edi" in dock().activity.list.toPlainText()
    assert {"A01", "B08", "Period 1 s"} <= render()[1]


def test_an_error_reaches_the_message_bar_in_the_words_of_the_library(folder):
    press("survey.run")
    assert take_error() == "choose the survey files first"
    drop(folder / "edi")
    widget("survey.crs").setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    press("survey.run")
    assert bar() == take_error() == "WGS 84 is not a projected CRS; use utm, gk or a projected one"


def test_a_warning_is_explained_and_settled_in_the_panel(folder):
    path = folder / "edi/A01.edi"
    path.write_text(path.read_text().replace(">INFO", "COORDSYS=magnetic\nDECLINATION=12\n>INFO"))
    drop(folder / "edi")

    def arrow():
        press("survey.run")
        wanted = "station = 'A01' AND period_s = 1 AND part = 'real'"
        return next(layer("Induction arrows").getFeatures(wanted))["azimuth_deg"]

    before = arrow()
    assert "under More options" in dock().activity.list.toPlainText()
    assert widget("survey.frame").isVisible()
    press("survey.explain")
    window = dock().findChild(QDialog, "mtgis_account")
    first = window.findChild(QTreeWidget).topLevelItem(0)
    assert [first.text(column) for column in (0, 4)] == ["A01", "magnetic"]
    assert "The file says: COORDSYS=magnetic" in [
        first.child(n).text(0) for n in range(first.childCount())
    ]
    window.close()

    widget("survey.frame").setText('--frame "A01=magnetic"')
    widget("survey.unit").setText("auto; A02=ohm")
    assert (arrow() - before) % 360 == pytest.approx(12)
    assert "north is magnetic" not in dock().activity.list.toPlainText()
    assert next(layer("Stations").getFeatures("station = 'A02'"))["source_unit"] == "ohm"


def test_a_rerun_keeps_styling_names_order_and_visibility(sample, project):
    ellipses = layer("Resistivity ellipses")
    ellipses.setName("Mine")
    ellipses.setOpacity(0.4)
    ellipses.renderer().rootRule().children()[0].children()[0].setLabel("ore")
    choose("view.glyphs", "strikes")
    choose("view.convention", "parkinson")

    def tree():
        return [
            (node.layerId(), node.name(), node.isVisible())
            for node in project.layerTreeRoot().findLayers()
        ]

    before = tree()
    widget("survey.periods").setText("2, 20")
    widget("survey.crs").setCrs(QgsCoordinateReferenceSystem("EPSG:25833"))
    press("survey.run")
    assert tree() == before
    assert (ellipses.featureCount(), ellipses.opacity(), ellipses.crs().postgisSrid()) == (
        46,
        0.4,
        25833,
    )
    assert ellipses.renderer().legendSymbolItems()[1].label() == "ore"
    assert widget("view.period").values == [2, 20]
    assert widget("view.convention").currentData() == "parkinson"
    assert layer("Self-potential profiles").featureCount() == 14
    assert "Period 2 s" in render()[1]


def test_a_rerun_offers_to_save_edits_in_the_same_file(sample):
    profiles = layer("Self-potential profiles")
    profiles.startEditing()
    profiles.deleteFeature(1)
    with answering(lambda box: box.button(QMessageBox.StandardButton.Cancel).click()) as asked:
        press("survey.run")
    assert asked
    assert profiles.isModified()
    with answering(lambda box: box.button(QMessageBox.StandardButton.Save).click()):
        press("survey.run")
    assert "Wrote" in bar()
    assert query(sample / "survey.gpkg", "SELECT count(*) FROM sp_profiles") == [(13,)]


def test_cancel_leaves_all_as_it_was(sample):
    before = files_in(sample)
    widget("survey.run").click()
    wait_until(children)
    widget("cancel").click()
    settle()
    assert (files_in(sample) == before, children()) == (True, [])
    assert messages("note") == "cancelled"
    assert layer("Stations").featureCount() == 23


def test_vector_geology_is_coloured_by_a_field_and_lies_under_lines(folder, project):
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    add_map(folder / "faults.geojson")
    add_map(folder / "geology.geojson")
    choose("geology.field", "unit")
    assert names(project.layerTreeRoot().children()) == ["faults", "geology"]
    items = layer("geology").renderer().legendSymbolItems()
    colours = {item.label(): item.symbol().color().rgb() for item in items}
    assert list(colours) == ["Gneiss", "Granite", "Graphitic schist", "Slate"]
    assert len(set(colours.values())) == 4
    assert render(extent=around((11.789, 50.158), 0.01))[0].pixel(200, 200) == colours["Gneiss"]


def test_a_raster_goes_below_the_results(sample, project):
    (sample / "Karte ü.tif").write_bytes((sample / "survey_sp.tif").read_bytes())
    add_map("Karte ü.tif")
    assert isinstance(layer("Karte ü"), QgsRasterLayer)
    assert names(project.layerTreeRoot().children())[1:3] == ["Synthetic faults", "Karte ü"]
    for place, cause in (("model.toml", "QGIS finds no map in it"), ("none.shp", "no such file")):
        add_map(place)
        assert cause in take_error()


def test_web_maps(sample, server, project):
    add_map(f"{server}/wms")
    assert "needs the name of its layer" in take_error()
    with answering(lambda datum_question: datum_question.reject()):
        add_map(f"{server}/wms?SERVICE=WMS&LAYERS=units&REQUEST=GetMap")
        add_map(f"{server}/tiles/{{z}}/{{x}}/{{y}}.png")
    for name in ("units", "127.0.0.1"):
        colour = QColor(render([layer(name)], around(CENTRE, 1000), 50)[0].pixel(5, 5))
        assert colour.green() > colour.red() == colour.blue()  # a green, paled
    choose("report.scope", "current")
    press("report.export")
    assert "are left out: 127.0.0.1, units" in messages("warning")


def test_self_potential_columns_are_matched(folder, project):
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:31468"))
    steps = folder / "Feldbuch ö.csv"
    steps.write_text((folder / "sp/steps.csv").read_text().replace("dv_mv", "Meßwert"), "cp1252")
    widget("sp.table").setFilePath(str(steps))
    widget("sp.nodes").setFilePath(str(folder / "sp/nodes.csv"))
    press("sp.run")
    assert "dv_mv" in take_error()
    table = widget("sp.columns")
    boxes = {row[1]: table.cellWidget(n, 2) for n, row in enumerate(table.rows()[:7])}
    assert (boxes["bearing_deg"].currentData(), boxes["Meßwert"].currentText()) == (
        "bearing_deg",
        "not used",
    )
    choose(boxes["Meßwert"], "dv_mv")
    press("sp.run")
    (strike,) = layer("Self-potential strike").getFeatures()
    assert strike["azimuth_deg"] == pytest.approx(32, abs=1)
    assert layer("Self-potential raster").renderer().type() == "singlebandpseudocolor"
    assert "Potential (mV)" in key_text()
    assert "200 mV" in render([layer("Scale of the wiggles")])[1]


def test_a_source_becomes_a_dipping_fault(sample):
    choose("sp.model", "joint")
    press("sp.run")
    assert "towards 122°" in dock().self_potential.description.text()
    (label,) = render([layer("Self-potential sources")])[1]
    assert {label, "W1", "B06"} <= render()[1]
    assert float(label.removesuffix("°")) == pytest.approx(60, abs=4)
    press("sp.fault")
    faults = dock().model.drawn_layer("faults")
    (fault,) = (each for each in faults.getFeatures() if each["name"] == "Self-potential, all")
    assert (fault["top_m"], fault["bottom_m"]) == pytest.approx((50, 350), 0.1)
    assert (fault["dip_deg"], fault["dip_azimuth_deg"]) == pytest.approx((60, 122), abs=4)
    start, end = fault.geometry().vertices()
    assert start.azimuth(end) % 180 == pytest.approx(32, abs=1)
    (strike,) = layer("Self-potential strike").getFeatures()
    assert fault.geometry().centroid().distance(strike.geometry()) < 20
    faults.rollBack()
    press("sp.figure")
    assert dock().report.dialog.createProcessingParameters()["SOURCES"]
    dock().report.dialog.close()


def test_a_project_in_degrees_takes_the_surveys_crs(folder, project):
    add_map(folder / "geology.geojson")
    assert project.crs().isGeographic()
    drop(folder / "edi")
    widget("survey.output").setFilePath(str(folder / "new"))
    press("survey.run")
    assert project.crs().authid() == "EPSG:32632"
    assert "distorts angles" in messages("note")
    assert "A01" in render()[1]
    assert "A01" not in render(extent=around(station("A01"), 200_000))[1]  # no room for names
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    settle()
    assert "A map in degrees distorts all angles" in key_text()
