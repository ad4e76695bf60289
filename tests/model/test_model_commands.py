"""``mtgis model``: proposals, ModEM's input files, and grids put on the map."""

import geopandas
import numpy as np
import pytest
import rasterio
from numpy.testing import assert_allclose
from pyproj import Proj, Transformer
from pytest import approx

import mtgis

from support.earths import ROOT, TRUTH, assert_same_values, half_space, station, turned
from support.models import CENTRE, append, body, box, disc, on_map
from support.survey_files import edi

EDGE = (4600000, 5560000)  # where the meridian convergence is 1.075°
TO_DEGREES = Transformer.from_crs(31468, 4326, always_xy=True).transform
PLACES = [(-2500, 3500), (1500, 500), (3500, -4500)]


def data_rows(path):
    lines = path.read_text().splitlines()
    return float(lines[5][1:]), [line.split() for line in lines if line[0] not in "#>"]


@pytest.fixture
def turned_model(model_file, write):
    for n, (east, north) in enumerate(PLACES):
        write(
            f"edi/{n}.edi", edi(station(f"S{n}", *TO_DEGREES(*on_map(east, north, 30, EDGE))[::-1]))
        )
    survey = '[survey]\ninputs = "edi"\nerror_floor = 0.1\n'
    return model_file(
        body(box(0, 1000, 1000, 2000), name="A"), rotation=30, centre=EDGE, more=survey
    )


def test_the_data_file_is_in_the_grids_frame(command, turned_model, tmp_path):
    outcome = command("model", "export", turned_model, "--format", "modem", "-o", "out/m.rho")
    assert outcome.status == 0
    assert outcome.out.splitlines()[-1].split() == ["A", "2", "1", "1", "1000", "1000"]
    header, rows = data_rows(tmp_path / "out/m_data.dat")
    angle = float((tmp_path / "out/m_data.dat").read_text().splitlines()[0].split()[-1])
    assert (header, angle) == approx((0, 31.075), abs=0.011)
    places = {row[1]: (float(row[5]), float(row[4])) for row in rows}
    assert_allclose(list(places.values()), PLACES, atol=2)  # the datum shift's accuracy
    real, imag, error = np.array([row[8:] for row in rows[:20]], float).T.reshape(3, 5, 2, 2)
    expected = turned(TRUTH.impedance, angle)
    assert_allclose(real + 1j * imag, expected, 1e-6)
    assert_allclose(error[:, 0, 0], 0.1 * np.sqrt(abs(expected[:, 0, 1] * expected[:, 1, 0])), 1e-6)
    assert {float(row[10]) for row in rows if row[7] == "TX"} == {0.03}
    assert_same_values(mtgis.read_survey(tmp_path / "out/m_data.dat")["S1"])


def test_the_angle_can_be_put_into_the_header(command, turned_model, tmp_path):
    arguments = ["model", "export", turned_model, "--format", "modem", "-o", "m.rho"]
    assert "header" not in command(*arguments).err
    _, rows = data_rows(tmp_path / "m_data.dat")
    assert "once more" in command(*arguments, "--set", "survey.angle_in_header=true").err
    assert data_rows(tmp_path / "m_data.dat") == (approx(31.075, abs=0.011), rows)
    assert_same_values(mtgis.read_survey(tmp_path / "m_data.dat")["S1"])


def test_in_a_wide_grid_each_station_has_its_own_convergence(filled, tmp_path):
    site = station("S", *TO_DEGREES(CENTRE[0] + 300000, CENTRE[1])[::-1])
    model = filled(east_m=[400000, 400000])
    with pytest.warns(mtgis.MtgisNotice, match="at its own place"):
        mtgis.write_grid(model, tmp_path / "m.rho", "modem", survey=mtgis.Survey([site]))
    row = data_rows(tmp_path / "m_data.dat")[1][0]
    convergence = Proj(31468).get_factors(site.longitude, site.latitude).meridian_convergence
    assert float(row[8]) == approx(turned(TRUTH.impedance[0], convergence)[0, 0].real, 1e-4)


def test_an_inversion_of_our_export_returns_to_its_place(command, turned_model, tmp_path):
    command("model", "export", turned_model, "--format", "modem", "-o", "m.rho")
    (tmp_path / "m.rho").rename(tmp_path / "result.rho")
    outcome = command("model", "import", "result.rho", "-o", "s.tif")
    assert (outcome.status, "--data" in outcome.err) == (1, True)
    options = ["--data", "m_data.dat", "--crs", "gk", "--conductance", "0,500,2000", "--json"]
    outcome = command("model", "import", "result.rho", "-o", "s.tif", *options)
    assert outcome.events[-1]["residual_m"] < 2
    marked = [on_map(1500, 500, 30, EDGE)]
    with rasterio.open(tmp_path / "s.tif") as raster:
        assert next(raster.sample(marked))[:3] == approx([1, 1, 100])
    with rasterio.open(tmp_path / "s_conductance.tif") as raster:
        assert next(raster.sample(marked)) == approx([500, 510])


def modem_places(positions, longitudes, latitudes):
    head = f"#\n#\n> Full_Impedance\n> +\n> Ohm\n> 0\n> 0 0\n> 1 {len(positions)}\n"
    rows = zip(latitudes, longitudes, positions, strict=True)
    return head + "".join(
        f"1 S{n} {latitude:.5f} {longitude:.5f} {x:.1f} {y:.1f} 0 ZXY 1 1 1\n"
        for n, (latitude, longitude, (x, y)) in enumerate(rows)
    )


@pytest.mark.parametrize("layout", ["sinu +R=6371000", "tmerc", "eqc +lat_ts=45", "aeqd"])
@pytest.mark.parametrize("shape", ["array", "profile"])
def test_a_wide_survey_in_any_usual_layout(write, layout, shape):
    random = np.random.default_rng(10)
    positions = random.uniform(-3e5, 3e5, (30, 2)) * ([1, 1] if shape == "array" else [0, 1])
    layout = Proj(f"+proj={layout} +lon_0=179 +lat_0=45".replace("+R", "+a=6371000 +b"))
    origin = np.array(layout(179, 45))

    def degrees(points):
        return layout(*(np.array([on_map(y, x, 20, origin) for x, y in points]).T), inverse=True)

    grid = write("m.rho", "#\n1 1 1 0\n8e5\n8e5\n1\n5\n")
    data = write("m.dat", modem_places(positions, *degrees(positions)))
    placement = mtgis.read_grid(grid, data=data, crs=32660).placement
    assert placement.residual_m < 700
    if shape == "array":
        corners = np.array([[4e5, 4e5], [-4e5, 4e5], [0, 0]])
        assert np.abs(placement.from_geographic(*degrees(corners)) - corners).max() < 700


@pytest.mark.parametrize(
    ("change", "cause"),
    [(np.fliplr, "X must be north"), (lambda p: p / 1000, "in m"), (lambda p: 0 * p, "the same X")],
)
def test_a_data_file_that_cannot_place_the_grid(write, change, cause):
    positions = np.random.default_rng(11).uniform(-9000, 9000, (12, 2))
    text = modem_places(change(positions), *TO_DEGREES(*(positions[:, ::-1] + CENTRE).T))
    with pytest.raises(mtgis.DataError, match=cause):
        mtgis.read_grid(write("m.rho", "#\n1 1 1 0\n9\n9\n1\n5\n"), data=write("m.dat", text))


def test_the_cascadia_prior_reads_the_same_from_both_formats(data):
    ws, rm = (mtgis.read_grid(data / f"cascadia/cascad_half_prior.{end}") for end in ("ws", "rm"))
    assert_allclose(ws.resistivity, rm.resistivity)
    assert_allclose(np.concatenate(ws.grid.edges), np.concatenate(rm.grid.edges), atol=1e-6)
    assert ws.resistivity[24, [0, -1], 0] == approx([0.3, 100], 1e-4)


def test_the_cascadia_inversion_has_its_ocean_west_of_the_coast(data, command, tmp_path):
    grid, stations = data / "cascadia/cascad_half_inverse.ws", data / "cascadia/cascad_errfl5.dat"
    command("model", "import", grid, "--data", stations, "--crs", "EPSG:32610", "-o", "s.tif")
    survey = mtgis.read_survey(stations)
    places = survey.column("longitude"), survey.column("latitude")
    found = mtgis.read_grid(grid, data=stations).placement.from_geographic(*places)
    stated = np.column_stack([survey.column("model_north_m"), survey.column("model_east_m")])
    assert np.hypot(*(found - stated).T).max() < 200
    to_utm = Transformer.from_crs(4326, 32610, always_xy=True).transform
    with rasterio.open(tmp_path / "s.tif") as raster:
        # The coast is at 124.4°W, 124.1°W and 124.0°W at these latitudes.
        sea = [to_utm(-124.9, latitude) for latitude in (43, 44.5, 46.5)]
        land = [to_utm(-123.6, latitude) for latitude in (43, 44.5, 46.5)]
        assert max(raster.sample(sea, 1)) < 0.35
        assert min(raster.sample(land, 1)) > 3


def test_new_proposes_a_grid_that_passes_its_own_checks(command, tmp_path):
    arguments = ["model", "new", ROOT / "sample_project/edi", "--crs", "gk", "--rotation", 50]
    assert command(*arguments, "-o", "ö 1/model.toml").status == 0
    bodies = tmp_path / "ö 1/bodies.gpkg"
    layers = dict(geopandas.list_layers(bodies).to_numpy())
    assert (layers["bodies"], layers["faults"]) == ("MultiPolygon", "MultiLineString")
    drawn = geopandas.GeoDataFrame([body(disc(5000, 4485000, 5558000), 0, 900)], crs=31468)
    append(drawn, bodies, "bodies")
    before = bodies.read_bytes()
    outcome = command(
        "model", "export", "ö 1/model.toml", "--format", "mackie", "-o", "m", "--json"
    )
    assert [event for event in outcome.events if event["type"] == "warning"] == []
    (row,) = outcome.events[-1]["bodies"]
    assert row["gridded_conductance_s"] == approx(900, rel=0.2)
    assert command(*arguments, "-o", "ö 1/model.toml").status == 1
    assert command(*arguments, "-o", "ö 1/model.toml", "--force").status == 0
    assert bodies.read_bytes() == before


def test_the_proposal_follows_spacing_and_skin_depth(tmp_path):
    sites = [
        station(
            f"S{n}", *TO_DEGREES(CENTRE[0] + 2001 * n, CENTRE[1])[::-1], impedance=half_space(100)
        )
        for n in range(5)
    ]
    model = mtgis.read_model(mtgis.write_new_model(mtgis.Survey(sites), tmp_path / "m.toml")[0])
    assert (model.grid.east_m.min(), model.background[0].resistivity) == (1000, 100)
    assert model.grid.depth_m[0] < 1592 / 3  # the skin depths at 0.1 and 10 s
    assert 15915 < model.grid.depth_m.sum() < 3 * 15915


def test_an_export_reads_the_survey_as_new_did(command, write, tmp_path):
    write("a.edi", edi(station(tipper=[0.3, 0]), position=""))
    write("t.csv", "station,lat,lon\nS1,50,9\n")
    command("model", "new", "a.edi", "--stations", "t.csv", "--declination", 20, "-o", "m/m.toml")
    assert command("model", "export", "m/m.toml", "--format", "modem", "-o", "m.rho").status == 0
    tipper = mtgis.read_survey(tmp_path / "m_data.dat")[0].tipper
    assert mtgis.induction_arrow(tipper.real)[1] == approx(20, abs=1e-4)


def test_warnings_about_the_survey(command, model_file, write):
    places = {"A": (100, 100), "B": (900, 900), "C": (90000, 0)}
    for name, place in places.items():
        write(f"edi/{name}.edi", edi(station(name, *TO_DEGREES(*on_map(*place))[::-1])))
    err = command(
        "model", "export", model_file(), "--format=vtk", "-o=m.vtk", "--survey", "edi"
    ).err
    assert "stations in one cell, which the model cannot tell apart: A and B" in err
    assert "left out: C" in err
    assert "the padding, 4.1 km, is short of the background's skin depth at 10 s, 15.9 km" in err


def test_a_series_of_models(command, model_file, tmp_path):
    path = model_file(body(box(0, 1000, 0, 1000), name="A"))
    options = ["--refine", 2, "--fill", "average", "--set", "body.A.resistivity=0.5"]
    assert command("model", "export", path, "--format", "modem", "-o", "m", *options).status == 0
    model = mtgis.read_grid(tmp_path / "m")
    assert model.grid.shape == (24, 20, 16)
    assert np.isclose(model.resistivity, 0.5).sum() == 16


@pytest.mark.parametrize("output", ["bodies.gpkg", "model.toml", "edi/0.edi"])
def test_no_input_is_ever_replaced(command, turned_model, tmp_path, output):
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    outcome = command("model", "export", turned_model, "--format", "modem", "-o", output)
    assert (outcome.status, "is one of the inputs" in outcome.err) == (1, True)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == before


def test_bad_bodies_write_nothing(command, model_file, tmp_path):
    path = model_file(body(disc(900), resistivity=-1), body(disc(900), 9, 1))
    outcome = command("model", "export", path, "--format", "geotiff", "-o", "out/m.tif")
    assert (outcome.status, outcome.err.splitlines()[0]) == (1, "error: 2 problems:")
    assert not (tmp_path / "out").exists()
