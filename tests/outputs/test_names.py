"""Stations' names stay text, whatever they hold. `test_stored.py` does so in QGIS."""

import csv
import sqlite3
from contextlib import closing
from xml.etree import ElementTree

import geopandas
import pytest
from matplotlib.text import Text

import mtgis

from support.awkward import NAMES
from support.earths import assert_same_values, station

SURVEY = mtgis.Survey(
    [station(name, 50.17 + 0.003 * n, 11.97 + 0.01 * (n % 4)) for n, name in enumerate(NAMES)]
)


@pytest.fixture(scope="module")
def layers():
    return mtgis.make_layers(SURVEY, "all", mtgis.MapOptions(periods=[1]))


@pytest.fixture
def out(tmp_path):
    """A folder for the output, beyond which no file may appear."""
    yield (folder := tmp_path / "deep" / "out")
    assert all(folder in (path, *path.parents) for path in tmp_path.glob("*/**/*"))
    assert [path.name for path in tmp_path.iterdir()] == ["deep"]


def test_in_sql_and_styles(layers, out):
    (path,) = mtgis.write_layers(layers, out / "a.gpkg")
    assert mtgis.read_survey(path).names == NAMES
    with closing(sqlite3.connect(path)) as database:
        for (style,) in database.execute("SELECT styleQML FROM layer_styles"):
            assert ElementTree.fromstring(style).tag == "qgis"
            assert "DROP TABLE" not in style


@pytest.mark.parametrize("ending", ["shp", "geojson"])
def test_in_other_layer_files(layers, out, ending):
    (path,) = mtgis.write_layers({"stations": layers["stations"]}, out / f"a.{ending}")
    assert list(geopandas.read_file(path).station) == NAMES


def test_in_kml(layers, out):
    (path,) = mtgis.write_layers({"stations": layers["stations"]}, out / "a.kml")
    names = ElementTree.parse(path).iterfind(".//{*}Placemark/{*}name")
    assert [name.text for name in names] == NAMES


def test_in_csv_no_cell_is_a_formula(layers, out, command):
    tables = mtgis.write_survey(SURVEY, out / "a.csv", "csv")
    tables += mtgis.write_layers({"soundings": layers["soundings"]}, out / "b.shp")
    (survey,) = mtgis.write_layers(layers, out / "a.gpkg")
    assert command("compare", survey, survey, "-o", out / "misfit.csv").status == 0
    for table in (*tables, out / "misfit.csv"):
        with table.open(newline="", encoding="utf-8") as file:
            found = {row["station"] for row in csv.DictReader(file)}
        assert found == {"'" * (name[0] in "=+-@") + name for name in NAMES}


def test_in_file_names_and_edi(out):
    files = mtgis.write_survey(SURVEY, out, "edi")
    assert len({path.name.casefold() for path in files}) == len(NAMES)
    assert not [path for path in files if path.parent != out or path.name[0] in ".-+="]
    back = mtgis.read_survey(files, strict=True)
    assert back.names == [" ".join(name.replace('"', "'").split()) for name in NAMES]
    assert_same_values(back[-1])


def test_in_the_files_of_a_grid(model_file, out):
    out.mkdir(parents=True)
    model = mtgis.fill_grid(mtgis.read_model(model_file.func(out)))
    mtgis.write_grid(model, out / "a.rho", "modem", survey=SURVEY)
    rows = (out / "a_data.dat").read_text(encoding="ascii").splitlines()
    codes = {row.split()[1] for row in rows if row[0] not in "#>"}
    assert len(codes) == len(NAMES)
    assert not set("".join(codes)) & set(",/'\"*;>")  # which Fortran's list input would act on
    modelled = mtgis.read_survey(out / "a_data.dat", strict=True)
    assert mtgis.compare_surveys(SURVEY, modelled).observed.names == NAMES


def test_in_figures(layers, out):
    figures = [mtgis.map_figure(layers, labels=True), mtgis.section_figure(SURVEY, panels="rho_xy")]
    figures.append(mtgis.station_figure(SURVEY, r"$\broken{$", panels="phase"))
    for figure in figures:
        assert ElementTree.parse(mtgis.save_figure(figure, out / "a.svg")).getroot() is not None
        assert [text for text in figure.findobj(Text) if r"$\broken{$" in text.get_text()]
