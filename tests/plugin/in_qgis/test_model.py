"""The Model tab: from clicks on the map to cells of a grid file."""

import pytest
from driving import (
    answering,
    choose,
    click_map,
    close_project,
    dock,
    layer,
    press,
    settle,
    slide,
    widget,
)
from looking import around, bar, messages, modem_cells, render, take_error
from qgis import processing
from qgis.core import QgsFeature, QgsGeometry, QgsProcessingException
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QDialogButtonBox, QLabel, QLineEdit, QMessageBox
from qgis.utils import iface

#: On the meridian of zone 4: 10 × 8 × 6 cells of 1 km.
EAST, NORTH = 4500000, 5560000
GRID = {
    "north_m.count": 10, "north_m.cell": 1000, "north_m.padding": 0,
    "east_m.count": 8, "east_m.cell": 1000, "east_m.padding": 0,
    "depth_m.count": 6, "depth_m.first": 1000, "depth_m.growth": 1,
    "centre.0": EAST, "centre.1": NORTH, "rotation_deg": 0,
}  # fmt: skip


def clicking(name):
    return lambda box: box.button(getattr(QMessageBox.StandardButton, name)).click()


def ok_button(form):
    return form.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok)


def filling(**values):
    def fill(form):
        for name, value in values.items():
            form.findChild(QLineEdit, name).setText(str(value))
        ok_button(form).click()

    return fill


def digitise(button, corners, answer):
    press(button)
    for east, north in corners:
        click_map(EAST + east, NORTH + north)
    with answering(answer) as forms:
        click_map(EAST, NORTH, Qt.MouseButton.RightButton)
    assert len(forms) == 1


@pytest.fixture
def model(sample, project):
    """A new model in a folder of its own, with the small grid in 100 ohm m."""
    project.removeMapLayers(
        [layer(name).id() for name in ("Bodies", "Faults", "Model grid", "Model slices")]
    )
    widget("model.file").setFilePath("neu ä/m.toml")
    press("model.new")
    for key, value in GRID.items():
        widget(f"grid.{key}").setValue(value)
    widget("grid.background").item(0, 1).setText("100,0")
    press("model.apply")
    iface.mapCanvas().setExtent(around((EAST, NORTH), 6000))
    settle()
    return sample / "neu ä"


def test_a_digitised_polygon_and_fault_arrive_in_the_right_cells(model):
    extent = layer("Model grid").extent()
    assert (extent.xMinimum(), extent.yMaximum(), layer("Model grid").featureCount()) == (
        4496000,
        5565000,
        20,
    )
    corners = [(1000, 2000), (1000, 5000), (2000, 5000), (2000, 3000), (3000, 3000), (3000, 2000)]
    digitise("model.draw", corners, filling(top_m=1000, bottom_m=3000, resistivity=5))
    digitise("model.fault", [(-4000, -4500), (-1000, -4500)], filling(top_m=0, bottom_m=1000))
    widget("model.output").setFilePath("run/grid.rho")

    with answering(clicking("Cancel")):
        press("model.export")
    with pytest.raises(QgsProcessingException, match="has unsaved edits; save them first"):
        processing.run(
            "mtgis:model_export", {"INPUT": str(model / "m.toml"), "OUTPUT": str(model / "x")}
        )
    assert layer("Bodies").isModified()
    assert not (model.parent / "run").exists()

    (model / "m.toml").write_text((model / "m.toml").read_text().split("[survey]")[0])
    with answering(clicking("Save")):
        press("model.export")
    cells = modem_cells(model.parent / "run/grid.rho")
    found = {cell: round(value) for cell, value in cells.items() if round(value) != 100}
    body = {(i, j, k): 5 for i, j in ((7, 5), (8, 5), (9, 5), (7, 6)) for k in (1, 2)}
    assert found == {**body, (0, 0, 0): 1, (0, 1, 0): 1, (0, 2, 0): 1}
    assert [row[:2] for row in widget("model.report").rows()] == [["Body 1", "8"], ["Fault 1", "3"]]
    assert layer("Bodies").isEditable()
    assert [render([layer(name)])[1] for name in ("Bodies", "Faults")] == [
        {"Body 1\n1000 – 3000 m"},
        {"Fault 1\n0 – 1000 m"},
    ]


def test_the_form_has_units_defaults_and_constraints(model):
    seen = {}

    def look(form):
        seen["labels"] = {label.text() for label in form.findChildren(QLabel)}
        seen["at first"] = ok_button(form).isEnabled()
        for name, wrong in (
            ("bottom_m", "100"),
            ("resistivity", "0"),
            ("top_m", ""),
            ("dip_deg", "45"),
            ("lamella_width_m", "9"),
        ):
            line = form.findChild(QLineEdit, name)
            before = line.text()
            line.setText(wrong)
            seen[name] = ok_button(form).isEnabled()
            line.setText("" if before == "NULL" else before)
        seen["at last"] = ok_button(form).isEnabled()
        form.reject()

    digitise("model.draw", [(0, 0), (0, 1000), (1000, 0)], look)
    assert {"Top (depth in m)", "Resistivity (Ω m)"} <= seen.pop("labels")
    assert [name for name, accepted in seen.items() if accepted] == ["at first", "at last"]
    assert layer("Bodies").featureCount() == 0


def test_polygons_are_taken_from_the_geological_map(sample):
    press("model.take")
    assert "select polygons first" in take_error()
    layer("Synthetic geology").selectByExpression("unit = 'Granite'")
    with answering(filling(resistivity=5000, bottom_m=9000)):
        press("model.take")
    (granite,) = layer("Bodies").getFeatures("name = 'Granite'")
    assert (granite["top_m"], granite["bottom_m"], granite["resistivity"]) == (500, 9000, 5000)
    assert granite.geometry().area() == pytest.approx(3.1416 * 12000 * 5000, rel=0.01)
    assert layer("Bodies").commitChanges()
    assert layer("Bodies").featureCount() == 3


def test_on_a_model_with_topography_they_are_outcrops(sample):
    model = sample / "model.toml"
    model.write_text(model.read_text() + '[topography]\nelevation = "survey_sp.tif"\n')
    press("model.apply")
    layer("Synthetic geology").selectByExpression("unit = 'Granite'")
    with answering(filling(resistivity=5000)):
        press("model.take")
    assert layer("Bodies").commitChanges()
    (granite,) = layer("Bodies").getFeatures("name = 'Granite'")
    assert (granite["top_m"], granite["depth_from"]) == (0, "ground")


def test_stepping_through_the_model_takes_the_stars_along(sample):
    press("model.show")
    steps = widget("model.layer")
    assert len(steps.values) == 32
    # Layers of 50 m that grow by 1.2 have their tops at 250 (1.2^n - 1) m.
    for number, label, stars in ((10, "1 to 1.3 km", "1"), (17, "4.4 to 5.3 km", "4.6")):
        steps.slider.setValue(number - 1)
        assert f"Depth {stars} km below ground" in render()[1]
        assert (steps.label.text(), layer("Model slices").renderer().usesBands()) == (
            label,
            [number],
        )
    slide("view.depth", 1)
    assert widget("model.layer").slider.value() == 0


def test_every_format_is_exported_with_its_report(sample):
    formats = widget("model.format")
    for index in range(formats.count()):
        choose(formats, formats.itemData(index))
        name = dock().model.path(widget("model.output"))
        widget("model.output").setFilePath(f"{index}/grid{name.suffix if name else '.rho'}")
        press("model.export")
        assert dock().model.path(widget("model.output")).stat().st_size > 10_000
        (_, _, drawn, gridded, *_), _ = widget("model.report").rows()
        assert drawn == gridded  # by mean conductivity


def test_a_faulty_body_and_a_faulty_grid_are_named(sample):
    bodies, text = layer("Bodies"), (sample / "model.toml").read_text()
    feature = QgsFeature(bodies.fields())
    feature.setGeometry(QgsGeometry.fromRect(around((EAST, NORTH), 900)))
    feature["name"] = "<half>"
    bodies.dataProvider().addFeature(feature)
    press("model.show")
    assert "&lt;half&gt;" in bar()
    assert "(<half>): resistivity is empty" in take_error()
    assert layer("Model slices").isValid()
    widget("grid.north_m.count").setValue(9000)
    press("model.apply")
    assert "too large" in take_error()
    assert (sample / "model.toml").read_text() == text


def test_a_background_layer_is_added_and_warnings_show(sample):
    table = widget("grid.background")
    settle()
    table.item(2, 0).setText("5000")
    table.item(2, 1).setText("30000")
    widget("grid.east_m.padding").setValue(0)
    press("model.export")
    assert table.rows() == [["0", "1000"], ["5000", "30000"], ["18000", "60"], ["", ""]]
    assert "skin depth" in messages("warning")


def test_saved_faults_stay_visible_while_bodies_are_edited(model, project):
    digitise("model.fault", [(-4000, 0), (1000, 0)], filling())
    assert layer("Faults").commitChanges()
    project.write()
    close_project()
    iface.addProject(str(model.parent / "sample.qgz"))
    iface.mapCanvas().setExtent(around((EAST, NORTH), 6000))
    before = render([layer("Faults")])
    digitise("model.draw", [(0, 2000), (0, 4000), (3000, 2000)], filling())
    assert render([layer("Faults")]) == before
    assert layer("Bodies").commitChanges(False)
    assert render([layer("Faults")]) == before
    digitise("model.fault", [(-4000, -2000), (1000, -2000)], filling())
    assert {fault["name"] for fault in layer("Faults").getFeatures()} == {"Fault 1", "Fault 2"}
