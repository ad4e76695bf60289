"""Shapefile, GeoJSON and KML."""

import json
import zipfile
from xml.etree import ElementTree

import geopandas
import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose

import mtgis

from support.earths import ROOT, TRUTH, station

KML = {"": "http://www.opengis.net/kml/2.2"}


def test_shapefiles(sample_layers, tmp_path):
    pytest.importorskip("fiona")
    files = mtgis.write_layers(sample_layers, tmp_path / "out.shp")
    for path, (name, frame) in zip(files, sample_layers.items(), strict=True):
        if name == "soundings":
            assert path.name == "out_soundings.csv"
            continue
        read = geopandas.read_file(path, engine="fiona")
        assert read.crs.equals(frame.crs, ignore_axis_order=True) or read.crs.to_epsg() == 31468
        assert shapely.equals(read.geometry, frame.geometry).all()
        numbers = [place for place, kind in enumerate(frame.dtypes) if kind == "float64"]
        assert_allclose(read.iloc[:, numbers].astype(float), frame.iloc[:, numbers], atol=1e-12)
        assert path.with_suffix(".qml").exists()


def test_geojson_is_in_wgs84(tmp_path):
    layers = mtgis.make_layers(mtgis.Survey([TRUTH]), options=mtgis.MapOptions(crs="gk"))
    mtgis.write_layers(layers, tmp_path / "out.geojson")
    arrow = json.loads((tmp_path / "out_induction_arrows.geojson").read_text())["features"][0]
    assert_allclose(arrow["geometry"]["coordinates"][0], [11.8, 50.1], atol=1e-7)
    assert arrow["properties"]["part"] == "real"


def test_kml_shows_one_period_and_keeps_names_as_text(tmp_path):
    name = "<b>Ö & (1, 2)</b>"
    layers = mtgis.make_layers(mtgis.Survey([station(name)]), options=mtgis.MapOptions(crs="gk"))
    path = mtgis.write_layers(layers, tmp_path / "out.kml")[0]
    marks = ElementTree.parse(path).findall(".//Placemark", KML)
    assert len(marks) == sum(len(frame) for frame in layers.values() if "geometry" in frame)
    assert {mark.findtext("name", None, KML) for mark in marks} == {name}
    shown = [mark for mark in marks if mark.findtext("visibility", None, KML) == "1"]
    assert len(shown) == 4  # the station, an ellipse and two arrows


@pytest.mark.parametrize("name", ["induction_arrows", "phase_tensors", "strikes"])
def test_gdal_reads_the_kml(sample_layers, tmp_path, name):
    (path,) = mtgis.write_layers({name: sample_layers[name]}, tmp_path / "out.kml")
    read = geopandas.read_file(path, layer=f"{name} 1 s")
    expected = sample_layers[name].query("period_s == 1").to_crs(4326)
    found = shapely.get_coordinates(read.geometry)
    assert np.abs(found - shapely.get_coordinates(expected.geometry)).max() < 1e-5


@pytest.mark.parametrize("ending", ["shp", "geojson", "kml"])
def test_empty_layers_are_written(tmp_path, ending):
    layers = mtgis.make_layers(mtgis.Survey([station(impedance=np.nan)]))
    assert all(path.exists() for path in mtgis.write_layers(layers, tmp_path / f"out.{ending}"))


def test_an_unknown_ending_is_refused(sample_layers, tmp_path):
    with pytest.raises(mtgis.UsageError, match="must end in one of"):
        mtgis.write_layers(sample_layers, tmp_path / "out.dxf")


def test_a_project_that_was_saved_in_qgis_is_kept(sample_layers, tmp_path):
    (path,) = mtgis.write_layers(sample_layers, tmp_path / "a.gpkg")
    assert mtgis.write_project(path) == mtgis.write_project(path) == [tmp_path / "a.qgz"]
    with zipfile.ZipFile(tmp_path / "a.qgz", "w") as archive:
        archive.writestr("a.qgs", "mine")
    with pytest.warns(mtgis.MtgisNotice, match="is kept"):
        assert mtgis.write_project(path) == []
    assert zipfile.ZipFile(tmp_path / "a.qgz").read("a.qgs") == b"mine"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-o a.shp --project", "must end in .gpkg"),
        ("-o a.gpkg --basemap b.tif", "is for --project"),
        ("-o a.gpkg --project --basemap b.tif", "b.tif: no such file"),
    ],
)
def test_a_project_is_refused_before_anything_is_written(command, tmp_path, arguments, cause):
    assert cause in command("map", ROOT / "sample_project/edi", *arguments.split()).err
    assert not list(tmp_path.iterdir())
