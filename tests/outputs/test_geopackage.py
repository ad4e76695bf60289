"""The GeoPackage: what a second reader finds, and what a rerun or a failure leaves."""

import json
import sqlite3
from contextlib import closing

import geopandas
import numpy as np
import pytest
import shapely
from pandas.testing import assert_frame_equal

import mtgis
from mtgis.outputs import geopackage

from support.earths import TRUTH, assert_same_values, half_space, station


@pytest.fixture
def path(sample_layers, tmp_path):
    return mtgis.write_layers(sample_layers, tmp_path / "survey.gpkg")[0]


def sql(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement).fetchall()


def test_fiona_reads_what_was_written(path, sample_layers):
    fiona = pytest.importorskip("fiona")
    assert set(fiona.listlayers(path)) == {*sample_layers, "layer_styles"}
    for name, frame in sample_layers.items():
        read = geopandas.read_file(path, layer=name, engine="fiona")
        assert_frame_equal(read.astype(frame.dtypes), frame, check_frame_type=False)
        assert name == "soundings" or read.crs.to_epsg() == 31468


def test_it_records_how_it_was_made(path):
    assert sql(path, "PRAGMA user_version") == [(10300,)]
    assert sql(path, "PRAGMA integrity_check") == [("ok",)]
    ((_, version, writer, details),) = sql(path, "SELECT * FROM mtgis_metadata WHERE layer='stars'")
    assert (version, writer) == (1, mtgis.__version__)
    assert json.loads(details)["options"]["periods"] == [0.1, 1, 10]
    assert json.loads(details)["transformation"]["accuracy_m"] <= 3


def test_missing_is_null(tmp_path):
    layers = mtgis.make_layers(mtgis.Survey([station(impedance=half_space(9), tipper=np.nan)]))
    (path,) = mtgis.write_layers(layers, tmp_path / "a.gpkg")
    assert set(sql(path, "SELECT tx_real, tx_imag FROM soundings")) == {(None, None)}
    assert set(sql(path, "SELECT azimuth_deg, geom FROM strikes")) == {(None, None)}
    assert sql(path, "SELECT count(*) FROM induction_arrows") == [(0,)]


def test_it_is_an_input_too(tmp_path):
    name = 'O\'Neil "1"; DROP TABLE stations <&>'
    layers = mtgis.make_layers(mtgis.Survey([station(name)]), options=mtgis.MapOptions(periods=[2]))
    site = mtgis.read_survey(mtgis.write_layers(layers, tmp_path / "it's #1?.gpkg"))[name]
    assert_same_values(site, errors=True, tolerance=1e-15)
    assert (site.latitude, site.longitude) == (TRUTH.latitude, TRUTH.longitude)


def test_a_rerun_keeps_the_users_layers_and_styles(path):
    mine = geopandas.GeoDataFrame({"note": ["mine"]}, geometry=[shapely.Point(1, 2)], crs=4326)
    mine.to_file(path, layer="outcrops")
    sql(path, "UPDATE layer_styles SET styleQML = '<mine/>' WHERE f_table_name = 'stations'")
    layers = mtgis.make_layers(mtgis.Survey([TRUTH]), "stars")
    for _ in range(2):
        mtgis.write_layers(layers, path)
    assert set(geopandas.list_layers(path).name) == {"outcrops", "layer_styles", *layers}
    assert list(geopandas.read_file(path, layer="outcrops").note) == ["mine"]
    assert list(mtgis.read_layers(path)["stations"].station) == ["S1"]
    styles = sql(path, "SELECT f_table_name, styleQML = '<mine/>', useAsDefault FROM layer_styles")
    assert sorted(styles) == [("stars", 0, 1), ("stations", 0, 0), ("stations", 1, 1)]


def test_a_users_layer_of_the_same_name_is_not_replaced(sample_layers, tmp_path):
    path = tmp_path / "mine.gpkg"
    geopandas.GeoDataFrame(geometry=[shapely.Point(1, 2)], crs=4326).to_file(path, layer="Stations")
    with pytest.raises(mtgis.OutputError, match="that mtgis did not write"):
        mtgis.write_layers(sample_layers, path)


def test_a_file_that_is_no_geopackage_is_left_alone(sample_layers, write):
    path = write("notes.gpkg", "my only copy")
    with pytest.raises(mtgis.OutputError, match="left as it is"):
        mtgis.write_layers(sample_layers, path)
    assert path.read_text() == "my only copy"


def test_a_file_that_is_being_edited_is_refused(path, sample_layers):
    with closing(sqlite3.connect(path)) as editor:
        editor.execute("PRAGMA journal_mode = WAL")
        editor.execute("DELETE FROM soundings")
        with pytest.raises(mtgis.OutputError, match="open for editing"):
            mtgis.write_layers(sample_layers, path)


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failure_leaves_the_earlier_file_untouched(path, sample_layers, monkeypatch, failure):
    def fail(*_):
        raise failure

    before = path.read_bytes()
    monkeypatch.setattr(geopackage, "write_manifest", fail)
    with pytest.raises((mtgis.OutputError, KeyboardInterrupt)):
        mtgis.write_layers(sample_layers, path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_newer_format_is_refused(path):
    sql(path, "UPDATE mtgis_metadata SET format_version = 99")
    with pytest.raises(mtgis.DataError, match="update mtgis"):
        mtgis.read_survey(path)
