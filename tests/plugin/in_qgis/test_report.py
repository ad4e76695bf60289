"""The Report tab."""

import base64
import shutil
from pathlib import Path

import pytest
from driving import (
    answering,
    choose,
    close_project,
    layer,
    press,
    settle,
    slide,
    wait_until,
    widget,
)
from looking import CENTRE, angle_between, around, drawn_arrow, query, render, take_error
from qgis import processing
from qgis.core import (
    QgsFeature,
    QgsLayoutExporter,
    QgsLayoutItemLegend,
    QgsLayoutItemScaleBar,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QMessageBox
from qgis.utils import iface


def show(project, name):
    project.layerTreeRoot().findLayer(layer(name).id()).setItemVisibilityCheckedParentRecursive(
        True
    )


def tables(path):
    """Return the layers that QGIS offers."""
    return {each.name() for each in QgsProviderRegistry.instance().querySublayers(str(path))}


def differing(first, second):
    pixels = [(x, y) for x in range(0, first.width(), 2) for y in range(0, first.height(), 2)]
    return sum(
        abs(QColor(first.pixel(*p)).value() - QColor(second.pixel(*p)).value()) > 60 for p in pixels
    )


@pytest.mark.parametrize(("scope", "periods"), [("current", 1), ("all", 13)])
def test_the_geopackage_opens_as_it_was_seen(sample, project, scope, periods):
    slide("view.period", 0.1)
    slide("view.scale", 1.5)
    choose("view.convention", "parkinson")
    choose("report.scope", scope)
    seen, azimuth = render()[0], drawn_arrow(layer("Induction arrows"), "C04")[0]
    press("report.export")
    path = sample / "report.gpkg"
    names = [
        "stations",
        "induction_arrows",
        "resistivity_ellipses",
        "synthetic_faults",
        "synthetic_geology",
    ]
    assert tables(path) == {*names, *["soundings"] * (scope == "all")}
    assert query(path, "SELECT count(*) FROM resistivity_ellipses") == [(23 * periods,)]
    assert query(path, "PRAGMA user_version")[0][0] <= 10300
    assert sorted(each.name for each in sample.glob("*report*")) == ["report.gpkg", "report.qgz"]

    project.removeAllMapLayers()
    project.setCustomVariables({})
    copies = [QgsVectorLayer(f"{path}|layername={name}", name) for name in names]
    # Overlapping arrows may be drawn in another order. Another period differs in 3000 pixels.
    assert differing(render(copies)[0], seen) < 100
    (arrow,) = copies[1].getFeatures("station = 'C04' AND part = 'real' AND period_s = 0.1")
    start, tip = arrow.geometry().asPolyline()
    assert arrow["convention"] == "parkinson"
    assert angle_between(arrow["azimuth_deg"], azimuth) < 1.5
    assert angle_between(start.azimuth(tip), azimuth) < 1.5


def test_the_handed_over_project_opens_after_a_move(sample, project, tmp_path):
    show(project, "Model slices")
    for name in ("Bodies", "Faults"):
        project.layerTreeRoot().findLayer(layer(name).id()).setItemVisibilityChecked(False)
    (sample / "client").mkdir()
    widget("report.output").setFilePath("client/report.gpkg")
    press("report.export")
    seen = render(extent=around(CENTRE, 20000))[0]
    close_project()
    moved = shutil.move(sample / "client", tmp_path / "elsewhere")
    assert iface.addProject(str(moved / "report.qgz"))
    names = [each.name() for each in project.layerTreeRoot().layerOrder() if each.isValid()]
    assert (names[0], names[-3:]) == (
        "Stations",
        ["Model slices", "Synthetic faults", "Synthetic geology"],
    )
    assert project.crs().authid() == "EPSG:31468"
    assert iface.mapCanvas().extent().contains(layer("Stations").extent())
    assert differing(render(extent=around(CENTRE, 20000))[0], seen) < 100
    (layout,) = project.layoutManager().printLayouts()
    assert len(layout.itemById("map 1").layers()) == len(names)


def test_the_geopackage_is_made_in_no_private_folder(sample, monkeypatch):
    """On Windows it would keep that folder's rights."""
    modes, move = [], Path.replace

    def replace(path, target):
        modes.append(path.parent.stat().st_mode)
        return move(path, target)

    monkeypatch.setattr(Path, "replace", replace)
    press("report.export")
    (sample / "plain").mkdir()
    assert set(modes) == {(sample / "plain").stat().st_mode}


def test_no_file_is_replaced_unasked(sample):
    before = (sample / "survey.gpkg").read_bytes()
    widget("report.output").setFilePath("survey.gpkg")
    press("report.export")
    assert "choose another name" in take_error()
    (sample / "old.gpkg").write_bytes(before)
    widget("report.output").setFilePath("old")
    with answering(lambda box: box.button(QMessageBox.StandardButton.No).click()):
        press("report.export")
    assert (sample / "survey.gpkg").read_bytes() == (sample / "old.gpkg").read_bytes() == before


def test_a_layout_has_a_page_for_each_period(sample, project):
    widget("report.title").setText("A [% 1 + 1 %] <b>")
    choose("report.pages", "period")
    press("report.layout")
    (layout,) = project.layoutManager().printLayouts()
    assert layout.pageCollection().pageCount() == 13
    assert (
        layout.itemById("title 7").currentText().replace("\u200b", "")
        == "A [% 1 + 1 %] <b>. Period 1 s"
    )
    assert layout.itemById("map 7").grid().enabled()
    assert isinstance(layout.itemById("legend 7"), QgsLayoutItemLegend)
    assert isinstance(layout.itemById("scale bar 7"), QgsLayoutItemScaleBar)

    def page(number):
        return QgsLayoutExporter(layout).renderPageToImage(number, dpi=60).copy(50, 90, 450, 330)

    first = page(4)
    assert differing(first, page(6)) > 50
    slide("view.period", 100)
    assert differing(first, page(4)) == 0  # QGIS 3.44 smooths edges a little differently each time

    key, frame = layout.itemById("key 1"), layout.itemById("map 1")
    width = key.sizeWithUnits().width()
    frame.setScale(2 * frame.scale())
    key.refresh()
    assert key.sizeWithUnits().width() == pytest.approx(width / 2, rel=0.01)


def test_a_layouts_key_follows_the_convention_and_is_saved(sample, project):
    def key():
        (layout,) = project.layoutManager().printLayouts()
        return base64.b64decode(layout.itemById("key 1").picturePath()[7:]).decode()

    press("report.layout")
    assert "(Wiese)" in key()
    choose("view.convention", "parkinson")
    wait_until(lambda: "(Parkinson)" in key(), 20)
    assert "towards conductors" in project.layoutManager().layouts()[0].itemById("caption 1").text()
    project.write()
    close_project()
    project.read(str(sample / "sample.qgz"))
    assert "(Parkinson)" in key()


def test_pages_by_depth_show_the_models_layer_of_that_depth(sample, project):
    choose("report.pages", "depth")
    press("report.layout")
    assert "none of the visible layers changes with the depth" in take_error()
    choose("view.glyphs", "stars")
    show(project, "Model slices")
    for name in ("Bodies", "Faults"):
        project.layerTreeRoot().findLayer(layer(name).id()).setItemVisibilityChecked(False)
    settle()
    band = layer("Model slices").renderer().usesBands()
    press("report.layout")
    (layout,) = project.layoutManager().printLayouts()
    pages = range(layout.pageCollection().pageCount())
    depths = [layout.itemById(f"title {number + 1}").text().split("depth ")[1] for number in pages]
    for depth, is_red in (("460 m", False), ("1 km", True), ("4.6 km", False)):
        number = depths.index(f"{depth} below ground")
        image = QgsLayoutExporter(layout).renderPageToImage(number, dpi=25.4)
        frame = layout.itemById(f"map {number + 1}")
        middle = frame.pagePos() + frame.rect().center()
        near = [
            (round(middle.x()) + x, round(middle.y()) + y)
            for x in range(-10, 10)
            for y in range(-10, 10)
        ]
        colours = [QColor(image.pixel(*place)) for place in near]
        assert (sum(c.red() > c.blue() + 80 for c in colours) > 250) == is_red
    assert layer("Model slices").renderer().usesBands() == band


def test_the_users_own_layers_go_along_under_safe_names(folder, project):
    (folder / "survey_sp.tif").rename(folder / "scan.tif")
    project.addMapLayer(QgsRasterLayer(str(folder / "scan.tif"), "1'; DROP TABLE x"))
    iface.mapCanvas().zoomToFullExtent()
    widget("report.output").setFilePath(str(folder / "a.gpkg"))
    press("report.export")
    assert [each.name for each in (folder / "a_maps").iterdir()] == ["layer_1_drop_table_x.tif"]
    for _ in range(2):
        notes = QgsVectorLayer("Point?crs=EPSG:31468&field=fid:string", "Bohrung ö", "memory")
        feature = QgsFeature(notes.fields())
        feature["fid"] = "=same"
        notes.dataProvider().addFeatures([feature, feature])
        project.addMapLayer(notes)
    widget("report.output").setFilePath(str(folder / "b.gpkg"))
    press("report.export")
    assert query(folder / "b.gpkg", "SELECT fid FROM bohrung_ö_2") == [("=same",)] * 2


def test_a_handed_over_file_is_a_survey_again(sample):
    choose("report.scope", "all")
    choose("view.convention", "parkinson")
    press("report.export")
    path = str(sample / "report.gpkg")
    assert "23 stations" in processing.run("mtgis:info", {"INPUT": path})["REPORT"]
    figure = processing.run("mtgis:figure", {"INPUT": path, "OUTPUT": str(sample / "map.svg")})
    assert "Parkinson" in Path(figure["OUTPUT"]).read_text()
