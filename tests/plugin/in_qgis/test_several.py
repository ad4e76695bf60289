"""Several surveys and models in one project, and what a new user meets on the way."""

import json
import re
import shutil

from driving import choose, dock, layer, press, settle, widget
from looking import key_text, messages, query, render, take_error
from qgis import processing
from qgis.core import QgsExpressionContextUtils
from qgis.PyQt.QtWidgets import QDialog, QTextBrowser
from qgis.utils import iface


def groups(project):
    return [group.name() for group in project.layerTreeRoot().children()[0].children()]


def map_survey(folder):
    widget("survey.inputs").show_paths([folder])
    press("survey.run")


def test_a_second_survey_keeps_the_first(folder, project):
    project.setFileName(str(folder / "new.qgz"))
    (folder / "survey.gpkg").unlink()
    for name, line in (("north", "A"), ("south", "B")):
        (folder / name / "edi").mkdir(parents=True)
        for path in (folder / "edi").glob(f"{line}*"):
            shutil.copy(path, folder / name / "edi")
    map_survey(folder / "north/edi")
    before = (folder / "survey.gpkg").read_bytes()
    map_survey(folder / "south/edi")
    assert (folder / "survey.gpkg").read_bytes() == before
    assert query(folder / "south.gpkg", "SELECT min(station) FROM stations") == [("B01",)]
    assert groups(project) == ["Magnetotellurics: south", "Magnetotellurics"]
    assert "survey.gpkg holds another survey" in messages("note")
    map_survey(folder / "north/edi")
    assert widget("survey.output").filePath() == "survey.gpkg"
    assert len(groups(project)) == 2


def test_a_survey_from_another_project_is_not_replaced(folder, project):
    project.setFileName(str(folder / "new.qgz"))
    before = (folder / "survey.gpkg").read_bytes()
    widget("survey.inputs").show_paths(sorted((folder / "edi").glob("C*")))
    press("survey.run")
    assert (folder / "survey.gpkg").read_bytes() == before
    assert len(list(layer("Stations").getFeatures())) < 10


def test_each_inversion_has_its_name_and_its_slices_show_alone(sample, project):
    grid = sample / "run 7.rho"
    values = {"INPUT": str(sample / "model.toml"), "FORMAT": "modem", "OUTPUT": str(grid)}
    processing.run("mtgis:model_export", values)
    for _ in range(2):
        dock().model.import_grid(grid, None)
        settle()
    assert groups(project)[-3:] == ["Model: run 7_2", "Model: run 7", "Model"]
    ticked = [
        each for each in project.layerTreeRoot().checkedLayers() if each.name() == "Model slices"
    ]
    assert [each.source()[-11:] for each in ticked] == ["run 7_2.tif"]
    assert key_text().count("Model, ") == 1


def test_stars_go_to_the_level_of_a_model_with_a_hill(sample, project):
    """With the model's ground 1000 m above its datum, a depth of 1000 m is 2000 m below ground."""
    from mtgis_qgis.core.project import view

    cells = "\n".join(["4.6 4.6"] * 2 + ["4.6 4.6"] * 2)
    grid = sample / "high.rho"
    grid.write_text(f"#\n2 2 2 0 LOGE\n4e4 4e4\n4e4 4e4\n1500 9000\n{cells}\n-4e4 -4e4 -1000\n0\n")
    place = {"CRS": "EPSG:31468", "ORIGIN": "4485000 5558000", "OUTPUT": str(sample / "high.tif")}
    processing.runAndLoadResults("mtgis:model_import", {"INPUT": str(grid), **place})
    choose("view.glyphs", "stars")
    view.set_values(project, depth=1000)
    stars = layer("Conductivity stars")
    assert "Depth 1 km below the model's datum" in render([stars])[1]
    grounds = json.loads(QgsExpressionContextUtils.layerScope(stars).variable("mtgis_ground"))
    assert set(grounds.values()) == {-1000}

    def drawn():
        alone = stars.clone()
        alone.setLabelsEnabled(False)
        alone.setRenderer(first.clone())
        return render([alone])[0]

    first = stars.renderer().clone()
    levelled = drawn()
    for each in project.mapLayersByName("Model slices"):
        project.layerTreeRoot().findLayer(each.id()).setItemVisibilityChecked(False)
    settle()
    assert drawn() != levelled
    view.set_values(project, depth=2000)
    assert drawn() == levelled


def test_messages_have_neither_folders_nor_flags(folder, project):
    path = folder / "edi/A01.edi"
    path.write_text(re.sub(r"(?m)^\s*(REF)?(LAT|LONG)=.*\n", "", path.read_text()))
    widget("survey.inputs").show_paths([folder / "edi"])
    widget("survey.output").setFilePath(str(folder / "new.gpkg"))
    widget("survey.unit").setText("furlong")
    press("survey.run")
    error = take_error()
    widget("survey.unit").setText("")
    press("survey.run")
    said = f"{error} {messages('warning')}"
    assert "A01" in said
    assert (str(folder) in said, "--" in said) == (False, False)


def test_a_map_far_away_or_without_a_crs_is_named(sample):
    far = {"type": "LineString", "coordinates": [[130, -20], [131, -20]]}
    (sample / "far.geojson").write_text(json.dumps(far))
    (sample / "bare.csv").write_text('WKT,name\n"POINT (1 2)",a\n')
    widget("geology.place").setFilePath("far.geojson")
    press("geology.add")
    assert "far has nothing where the survey is" in messages("warning")
    widget("geology.place").setFilePath("bare.csv")
    press("geology.add")
    assert "bare.csv has no CRS" in take_error()


def test_a_long_arrow_does_not_set_the_zoom(folder):
    values = {"INPUT": str(folder / "edi"), "OUTPUT": str(folder / "a.gpkg"), "ARROW_LENGTH": 3e6}
    processing.runAndLoadResults("mtgis:map", values)
    settle()
    assert layer("Induction arrows").extent().width() > 500_000
    assert 25_000 < iface.mapCanvas().extent().height() < 100_000


def test_help_opens_the_manual():
    press("help")
    window = dock().findChild(QDialog, "mtgis_help")
    assert window.findChild(QTextBrowser).toPlainText().startswith("The QGIS plugin")
    window.close()


def test_the_key_explains_symbols_that_are_moved_apart(folder, project):
    project.setFileName(str(folder / "new.qgz"))
    text = (folder / "edi/A02.edi").read_text()
    (folder / "edi/near.edi").write_text(text.replace("A02", "near").replace(":58.0", ":48.0"))
    map_survey(folder / "edi")
    for kind in ("resistivity_ellipses", "stars"):
        choose("view.glyphs", kind)
        assert "moved off its station" in key_text()
    moved = render()[0]
    press("view.spread")
    assert "moved off its station" not in key_text()
    assert render()[0] != moved
