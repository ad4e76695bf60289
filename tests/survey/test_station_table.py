"""Station tables as people save them."""

import openpyxl
import pytest
from pytest import approx

import mtgis

from support.earths import station
from support.survey_files import edi

PLACE = (50.10405, 11.78885)  # 4485000, 5552000 in EPSG:31468


@pytest.fixture
def located(read, write):
    def located(table, encoding="utf-8", name="Höhe 07", **options):
        path = write("table.csv", table, encoding) if isinstance(table, str) else table
        site = read(edi(station(name), position=""), stations=path, **options)
        return approx((site.latitude, site.longitude), abs=4e-5)

    return located


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    ("table", "crs"),
    [
        ("station,latitude,longitude\nHöhe 07,50.10405,11.78885\n", None),
        ("LON\tLAT\tSite\r\n11.78885\t50.10405\thöhe 07\r\n", None),
        ("Survey 1994\n\nName;Breite (°);Länge (°)\n;;\nHöhe 07;50,10405;11,78885\n", None),
        ('station lat lon\n"Höhe 07" 50:06:14.58 11:47:19.86\n', None),
        ("station;lat;lon\nHöhe 07;50°06'14,58\"N;11°47'19,86\"E\n", None),
        ("Station;Rechtswert;Hochwert\nHöhe 07;4485000,0;5552000,0\n", "gk"),
        ("Station;Rechtswert;Hochwert\nHöhe 07;4.485.000;5.552.000\n", "EPSG:31468"),
        ("station,northing [km],easting [km]\nHöhe 07,5552,4485\n", 31468),
        ("station,northing,easting\n,km,km\nHöhe 07.,5552,4485\n", 31468),
        ("station,easting,northing,crs\nHöhe 07,4485000,5552000,EPSG:31468\n", None),
        ("station,lat,lon\nsite,50.10405,11.78885\n", None),  # the file's name
    ],
)
def test_spellings(located, table, crs, encoding):
    assert located(table, encoding, stations_crs=crs) == PLACE


@pytest.mark.parametrize("names", [("Ho\u0308he", "Höhe"), ("Höhe", "Ho\u0308he")])
def test_an_umlaut_in_one_character_is_that_in_two(located, names):
    assert located(f"station,lat,lon\n{names[0]},50.10405,11.78885\n", name=names[1]) == PLACE


def test_a_workbook(located, tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Positions"],
        [],
        ["Station", "Easting (m)", "Northing (m)"],
        ["007", 4485e3, 5552e3],
    ):
        book.active.append(row)
    book.save(tmp_path / "table.xlsx")
    assert located(tmp_path / "table.xlsx", name="007", stations_crs=31468) == PLACE


def test_the_maps_crs_serves_where_the_table_names_none(located):
    with pytest.warns(mtgis.MtgisNotice, match="taken to be in the map's"):
        assert located("station,easting,northing\nsite,4485000,5552000", map_crs="gk") == PLACE


def test_a_table_corrects_a_position_and_says_so(read, write):
    table = write("t.csv", "station,lat,lon,elevation (ft)\nS1,50.2,11.8,1000\nS9,50,11,\n")
    with pytest.warns(mtgis.MtgisWarning) as caught:
        site = read(edi(), stations=table)
    assert (site.latitude, site.elevation_m) == approx((50.2, 304.8))
    assert "moves S1 by 11.1 km" in str(caught[0].message)
    assert "S9 (line 3)" in str(caught[1].message)


@pytest.mark.parametrize(
    ("table", "crs", "cause"),
    [
        ("a,b\n1,2\n", None, "line 1: no row of headings"),
        ("station,lat,lon\n", None, "line 1: there is no row"),
        ("station,lat\nA,1\n", None, "line 1: it needs the columns"),
        ("station,easting,northing\nA,4485000,5552000\n", None, "need a CRS"),
        ("station,lat,lon\nA,50,11\nB,fifty,11\n", None, "line 3: 'fifty' is not an angle"),
        ("station,lat,lon\nA,135,-19\n", None, "line 2: this is not on the globe"),
        ("station,lat,lon\nA,50,\n", None, "line 2: .* only one of its coordinates"),
        ("station,lat,lon\nA,50,11\nA,51,11\n", None, "line 3: station A has other values"),
        ("station,lat,lon\nA,50,1,11,7\n", None, "line 2: .* decimal comma"),
        ("station,easting,northing\nA,5552000,4485000\n", 31468, "line 2: .* far outside"),
    ],
)
def test_faults(located, table, crs, cause):
    with pytest.raises(mtgis.DataError, match=f"table.csv.*{cause}"):
        located(table, stations_crs=crs)
