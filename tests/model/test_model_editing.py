"""Changing a model file in place."""

import tomllib

import geopandas
import pytest

import mtgis

from support.earths import station
from support.models import body, disc


@pytest.fixture
def path(tmp_path):
    return mtgis.write_new_model(mtgis.Survey([station()]), tmp_path / "model.toml")[0]


def comments(text):
    return [line.partition("#")[2] for line in text.splitlines() if "#" in line]


def test_values_change_and_all_else_stays(path):
    before = path.read_text()
    layers = [{"top_m": 0, "resistivity": 30}, {"top_m": 900, "resistivity": 2.5}]
    changes = {"grid.east_m.cell": 123, "grid.rotation_deg": 30, "background": layers}
    values = mtgis.edit_model(path, changes | {"survey.angle_in_header": False, "fill": None})
    expected = tomllib.loads(before) | {"background": layers}
    expected["grid"]["east_m"]["cell"], expected["grid"]["rotation_deg"] = 123, 30
    expected["survey"]["angle_in_header"] = False
    del expected["fill"]
    assert values == tomllib.loads(path.read_text()) == expected
    assert comments(path.read_text()) == comments(before)


def test_a_value_over_several_lines_and_a_new_table(model_file):
    path = model_file(north_m="[\n  900, # south\n  1100,\n]  # two cells")
    mtgis.edit_model(path, {"grid.north_m": [1, 2, 3], "survey.periods": [1], "fill": "average"})
    model = mtgis.read_model(path)
    assert (list(model.grid.north_m), model.fill, *model.data.periods) == ([1, 2, 3], "average", 1)
    assert "north_m = [1, 2, 3]  # two cells" in path.read_text()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"grid.east_m.cell": -5}, "must be a number above 0"),
        ({"grid.cells": 5}, "unknown key"),
        ({"body.A.top_m": 5}, "no command alters the bodies"),
        ({"bodies": 5}, "must be a file name"),
    ],
)
def test_a_bad_change_leaves_the_file_as_it_was(path, changes, cause):
    before = path.read_bytes()
    with pytest.raises(mtgis.MtgisError, match=cause):
        mtgis.edit_model(path, {"grid.rotation_deg": 5} | changes, path.with_name("lines.gpkg"))
    assert path.read_bytes() == before
    assert not path.with_name("lines.gpkg").exists()


def test_a_layout_that_cannot_be_rewritten_is_refused(model_file):
    path = model_file(more="[[background]]\ntop_m = 0\nresistivity = 100")
    path.write_text(path.read_text().replace("background = ", "# "))
    with pytest.raises(mtgis.DataError, match="change it in a text editor"):
        mtgis.edit_model(path, {"background.0.resistivity": 5})
    assert mtgis.edit_model(path, {"grid.rotation_deg": 5})["background"][0]["resistivity"] == 100


def test_the_command_draws_the_grid_while_a_body_is_unfinished(command, model_file, tmp_path):
    path = model_file(body(disc(500), resistivity=None))
    outcome = command("model", "edit", path, "--set=grid.east_m.count=4", "-o", "g.gpkg", "--json")
    result = outcome.events[-1]
    assert (result["cells"], result["extent_m"]) == ([12, 4, 8], [12000, 4000, 4000])
    assert result["bodies"] == str(tmp_path / "bodies.gpkg")
    lines = geopandas.read_file(tmp_path / "g.gpkg", layer="model_grid")
    assert list(lines.total_bounds) == [4498000, 5554000, 4502000, 5566000]
    assert "12 × 4 × 8 cells" in command("model", "edit", path).out
