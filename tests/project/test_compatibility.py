"""The two promises: programs written against a release keep working, and its files keep opening."""

import json
import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mtgis

import interface
from support.earths import ROOT, assert_same_values
from support.field_books import places_of, sloping


def test_the_public_interface_keeps_all_that_is_pinned():
    pinned, now = json.loads(interface.PINNED.read_bytes()), interface.present()
    assert interface.broken_promises(pinned, now) == []
    assert pinned == now, "run python tests/interface.py to pin what is new"


@pytest.mark.parametrize(
    ("words", "is_broken"),
    [
        (["0:path", "1:dpi=200", "title=None"], False),
        (["0:path=None", "1:dpi=200"], False),
        (["0:file", "1:dpi=200"], True),
        (["0:path", "1:dpi=100"], True),
        (["0:path", "1:title=None", "2:dpi=200"], True),
        (["0:path", "1:dpi=200", "title"], True),
    ],
)
def test_what_counts_as_a_break(words, is_broken):
    found = interface.broken_promises({"f()": ["0:path", "1:dpi=200"]}, {"f()": words})
    assert bool(found) == is_broken


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(ROOT / "tests/format_1", tmp_path, dirs_exist_ok=True)


def test_a_geopackage_of_format_1(stored, command):
    survey = mtgis.read_survey(stored / "survey.gpkg", strict=True)
    assert {site.name: site.latitude for site in survey} == {"A": 50.17, "B": 50.19}
    assert_same_values(survey["B"], errors=True)
    layers = mtgis.read_layers(stored / "survey.gpkg")
    assert len(layers) == 16
    points = layers["sp_points"]
    assert_allclose(points.potential_mv, sloping(places_of(points)) - sloping(0j), atol=0.01)
    for arguments in (
        "figure survey.gpkg -o a.png --dpi 30 --period 1 --depth 1000",
        "figure survey.gpkg -o b.png --dpi 30 --layers sp",
        "map survey.gpkg -o survey.gpkg --periods 4",
    ):
        assert command(*arguments.split()).status == 0
    again = mtgis.read_layers(stored / "survey.gpkg")
    assert (again.keys(), set(again["strikes"].period_s)) == (layers.keys(), {4})
    assert again["sp_points"].equals(points)


def test_a_model_file_its_bodies_and_its_grid_of_format_1(stored):
    model = mtgis.read_model(stored / "model.toml")
    expected = np.full((4, 6, 4), 1000.0)
    expected[:, :, 3], expected[2, 3:5, 1] = 100, 2
    for grid in (mtgis.fill_grid(model), mtgis.read_grid(stored / "model.rho")):
        assert_allclose(grid.resistivity, expected, 1e-6)
        assert_allclose(grid.grid.east_m, [2000, 1000, 1000, 1000, 1000, 2000])
        assert_allclose(grid.placement.origin, [4500000, 5560000])
    assert mtgis.model_survey(model).names == ["A", "B"]


@pytest.mark.parametrize(
    "arguments",
    [
        "info survey.gpkg",
        "figure survey.gpkg -o a.png",
        "raster survey.gpkg --layer stars --column sigma -o a.tif",
        f"map {ROOT}/sample_project/edi/A01.edi -o survey.gpkg",
        "model export model.toml --format modem -o a.rho",
        "model edit model.toml --set fill=average",
        "model import model.rho -o a.tif",
    ],
    ids=lambda arguments: arguments.split(" /")[0],
)
def test_a_newer_file_is_named_and_left_alone(stored, command, arguments):
    with closing(sqlite3.connect(stored / "survey.gpkg")) as database, database:
        database.execute("UPDATE mtgis_metadata SET format_version = 2")
    for name, old in (("model.toml", "format = 1"), ("model.rho.json", '"format": 1')):
        (stored / name).write_text((stored / name).read_text().replace(old, old[:-1] + "2"))
    before = {path: path.read_bytes() for path in stored.iterdir()}
    outcome = command(*arguments.split())
    assert outcome.status == 1
    assert "update mtgis" in outcome.err
    assert {path: path.read_bytes() for path in stored.iterdir()} == before
