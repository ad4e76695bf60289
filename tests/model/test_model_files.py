"""Model files and bodies: what they may hold, and how their faults are named."""

import sqlite3
import struct
from contextlib import closing

import geopandas
import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose
from pyproj import Geod
from pytest import approx

import mtgis

from support.models import CENTRE, body, box, disc, lamellae

SQUARE = box(0, 2000, 0, 1000)


def problems(path):
    with pytest.raises(mtgis.CombinedError) as caught:
        mtgis.read_model(path)
    return [str(problem).removeprefix(f"{path.parent}/") for problem in caught.value.problems]


def test_rules_and_lists(model_file):
    grid = mtgis.read_model(
        model_file(
            north_m="{ cell = 100, count = 2, padding = 2, growth = 2 }",
            east_m=[300, 100],
            depth_m="[5, { first = 10, count = 3, growth = 1.5 }]",
        )
    ).grid
    assert [list(w) for w in grid.widths] == [
        [400, 200, 100, 100, 200, 400],
        [300, 100],
        [5, 10, 15, 22.5],
    ]
    assert list(grid.corner) == [-700, -200, 0]


@pytest.mark.filterwarnings("ignore:Column names longer", "ignore:Normalized/laundered")
@pytest.mark.parametrize(
    ("file", "crs"), [("b.shp", 25832), ("b.geojson", 4326), ("b.fgb", 31467), ("b.gpkg", 3857)]
)
def test_any_vector_format_and_crs(model_file, tmp_path, file, crs):
    drawn = body(shapely.force_3d(disc(2700)), name="Ö", dip_deg=70, dip_azimuth_deg=10)
    path = model_file(drawn | lamellae(9, 30, 1000, 2500))
    expected = mtgis.fill_grid(mtgis.read_model(path)).resistivity
    frame = geopandas.read_file(tmp_path / "bodies.gpkg").to_crs(crs)
    frame.rename(columns=lambda name: name.upper().replace("GEOMETRY", "geometry")).to_file(
        tmp_path / file
    )
    before = (tmp_path / file).read_bytes()
    model = mtgis.fill_grid(mtgis.read_model(path, {"bodies": file}))
    assert_allclose(model.resistivity, expected)
    assert model.report.name[0] == "Ö"
    assert (tmp_path / file).read_bytes() == before


@pytest.mark.filterwarnings("ignore:geometry column type")
def test_curved_geometry(model_file, tmp_path):
    path = model_file(body(SQUARE))
    x, y = CENTRE
    circle = struct.pack("<BII6d", 1, 8, 3, x - 2000, y, x + 2000, y, x - 2000, y)
    blob = b"GP\x00\x01" + struct.pack("<iBII", 31468, 1, 10, 1) + circle
    with closing(sqlite3.connect(tmp_path / "bodies.gpkg")) as database, database:
        for (name,) in database.execute(
            "SELECT name FROM sqlite_master WHERE type='trigger'"
        ).fetchall():
            database.execute(f'DROP TRIGGER "{name}"')
        database.execute("UPDATE gpkg_geometry_columns SET geometry_type_name = 'CURVEPOLYGON'")
        database.execute("UPDATE bodies SET geom = ?", (blob,))
    assert mtgis.read_model(path).bodies[0].outline.area == approx(np.pi * 2000**2, rel=2e-3)


@pytest.mark.parametrize(
    ("crs", "place"),
    [("EPSG:2227", (-121.9, 37.5)), ("EPSG:2052", (27.9, -26))],
    ids=["feet", "south"],
)
def test_a_grid_in_an_unusual_crs(model_file, tmp_path, crs, place):
    marked = shapely.Point(Geod(ellps="WGS84").fwd(*place, 45, 2500 * np.sqrt(2))[:2]).buffer(0.003)
    geopandas.GeoDataFrame([body(marked, 0, 500)], crs=4326).to_file(tmp_path / "b.geojson")
    centre = geopandas.GeoSeries([shapely.Point(place)], crs=4326).to_crs(crs)[0].coords[0]
    overrides = {"crs": crs, "grid.centre": list(centre), "bodies": "b.geojson"}
    model = mtgis.fill_grid(mtgis.read_model(model_file(), overrides))
    assert np.argwhere(model.resistivity < 2).tolist() == [[8, 7, 0]]


def test_numbers_stored_as_text(model_file):
    (read,) = mtgis.read_model(model_file(body(SQUARE, " 10", "1e3", "0,3"))).bodies
    assert (read.top_m, read.bottom_m, read.resistivity) == (10, 1000, 0.3)


def test_a_self_crossing_polygon_is_repaired(model_file):
    bow = shapely.Polygon([(0, 0), (2000, 2000), (2000, 0), (0, 2000)])
    with pytest.warns(mtgis.MtgisWarning, match=r"feature 1 \(bow\): the polygon crosses itself"):
        assert mtgis.read_model(model_file(body(bow, name="bow"))).bodies[0].outline.area == approx(
            2e6
        )


def test_all_problems_come_in_one_go(model_file):
    line = shapely.LineString([(0, 0), (1, 1)])
    path = model_file(
        body(SQUARE, resistivity=None, name="A"),
        body(SQUARE, 2000, 1000, -5),
        body(line, dip_deg=45),
        body(SQUARE, lamella_resistivity=2, lamella_width_m=5, lamella_spacing_m=5),
        body(None),
        body(shapely.Point(0, 0)),
        background="[{ top_m = 0, resistivity = 10 },\n{ top_m = 0, resistivity = 0 }]",
        east_m="{ cell = 1000, cuont = 10 }",
        more="rotation = 3",
    )
    expected = [
        "model.toml, line 11: grid.rotation is an unknown key; did you mean rotation_deg?",
        "model.toml, line 9: grid.east_m.cuont is an unknown key; did you mean count?",
        "model.toml, line 9: grid.east_m.count is missing",
        "model.toml, line 4: background.1.top_m must be deeper",
        "model.toml, line 4: background.1.resistivity must be a number above 0",
        "bodies.gpkg: layer bodies, feature 1 (A): resistivity is empty",
        "bodies.gpkg: layer bodies, feature 2: resistivity must be positive, not -5",
        "bodies.gpkg: layer bodies, feature 2: bottom_m (1000) must be deeper than top_m (2000)",
        "bodies.gpkg: layer bodies, feature 3: a dipping body needs dip_azimuth_deg",
        "bodies.gpkg: layer bodies, feature 3: a line needs width_m",
        "bodies.gpkg: layer bodies, feature 4: lamellae need lamella_azimuth_deg too",
        "bodies.gpkg: layer bodies, feature 4: lamella_width_m must be less",
        "bodies.gpkg: layer bodies, feature 5: it has no geometry",
        "bodies.gpkg: layer bodies, feature 6: a point is no body",
    ]
    found = problems(path)
    assert [text[: len(start)] for text, start in zip(found, expected, strict=True)] == expected


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('crs = "EPSG:31468"', "", "crs is missing"),
        ("EPSG:31468", "EPSG:4326", "line 1: crs is unfit: WGS 84 is not projected"),
        ("4500000, 5560000", "5560000, 4500000", "line 5: grid.centre lies far outside"),
        ("[4500000, 5560000]", "[1]", "line 5: grid.centre must be"),
        ("count = 12", "count = 1.5", "line 7: grid.north_m.count must be a whole number"),
        ("count = 12", "count = 1000000000000", "too large"),
        ("growth = 1 ", "growth = 1e20 ", "must be positive, and fit on the earth"),
        ("{ cell = 1000, count = 10 }", "[5, -5]", "line 8: grid.east_m must have positive widths"),
        ("rotation_deg = 0", "rotation_deg = nan", "line 6: grid.rotation_deg must be a number"),
        ("bodies.gpkg", "absent.gpkg", "absent.gpkg: no such file"),
        ("top_m = 0", "top_m = 50", "nothing lies above the first layer"),
        ("[grid]", "[survey]\nerror_floor = 5\n[grid]", "error_floor must be between 0 and 1"),
    ],
)
def test_one_problem(model_file, old, new, cause):
    path = model_file(body(SQUARE))
    path.write_text(path.read_text().replace(old, new))
    (found,) = problems(path)
    assert cause in found


def test_a_huge_grid_is_refused_before_it_is_made(model_file):
    axis = "{ cell = 1, count = 4000 }"
    assert "50,000,000" in problems(model_file(north_m=axis, east_m=axis, depth_m=axis))[0]
    with pytest.raises(mtgis.DataError, match="too large"):
        mtgis.fill_grid(mtgis.read_model(model_file()), refine=10**9)


def test_bodies_without_a_crs_or_a_column(model_file, tmp_path):
    path = model_file(body(SQUARE), file="b.geojson")
    frame = geopandas.read_file(tmp_path / "b.geojson")
    frame.drop(columns="top_m").to_file(tmp_path / "b.geojson")
    assert "has no column top_m" in problems(path)[0]
    frame.rename(columns={"resistivity": "resistivit"}).to_file(tmp_path / "b.shp")
    (tmp_path / "b.prj").unlink()
    path.write_text(path.read_text().replace("b.geojson", "b.shp"))
    assert "has no CRS" in problems(path)[0]


def test_broken_and_newer_files(model_file, write):
    with pytest.raises(mtgis.DataError, match="line 2: this is not TOML"):
        mtgis.read_model(write("m.toml", "fill = 'centre'\ncrs = EPSG:31468\n"))
    with pytest.raises(mtgis.DataError, match="update mtgis"):
        mtgis.read_model(write("m.toml", "format = 2\n"))
    assert mtgis.read_model(write("m.toml", model_file().read_text(), "utf-16")).grid.shape[0] == 12


def test_overrides(model_file):
    path = model_file(body(SQUARE, name="St. A"))
    changes = {"grid.north_m.cell": 50, "background.0.resistivity": 7, "body.St. A.bottom_m": 20}
    model = mtgis.read_model(path, changes)
    assert (model.grid.north_m[0], model.background[0].resistivity) == (50, 7)
    assert model.bodies[0].bottom_m == 20
    for key in ("body.B.top_m", "body.St. A.colour", "background.3.top_m", "crs.code"):
        with pytest.raises(mtgis.UsageError):
            mtgis.read_model(path, {key: 1})
    with pytest.raises(mtgis.CombinedError, match=r"the overridden grid\.cell is an unknown key"):
        mtgis.read_model(path, {"grid.cell": 1})
