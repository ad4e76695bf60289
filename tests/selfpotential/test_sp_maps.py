"""Minima, strike, wiggles, raster and figures of self-potential, and the command."""

from functools import partial

import geopandas
import numpy as np
import pandas
import pytest
import rasterio
import shapely
from matplotlib.text import Text
from numpy.testing import assert_allclose
from pytest import approx

import mtgis

from support.earths import ROOT, angle_between, half_space, station
from support.field_books import NODES, coordinates, node_table, places_of, v_shape, walk
from support.models import CENTRE

SAMPLE = ROOT / "sample_project"


@pytest.fixture
def mapped(read_sp):
    def mapped(field=v_shape, noise=0, bend=0, **options):
        steps, _ = walk(field, bend=bend)
        steps["dv_mv"] += np.random.default_rng(15).normal(0, noise, len(steps))
        survey = read_sp(
            steps, node_table().assign(potential_mv=[field(NODES["W0"])] + [None] * 11)
        )
        return mtgis.map_self_potential(survey, mtgis.SelfPotentialOptions(**options))

    return mapped


@pytest.mark.parametrize("strike", [32, 0, 160])
@pytest.mark.parametrize("noise", [0, 4])
def test_a_v_shaped_anomaly_is_found(mapped, strike, noise):
    line = mapped(partial(v_shape, strike_deg=strike), noise, 0.04).layers["sp_strike"]
    found, error = line.azimuth_deg[0], line.azimuth_error_deg[0]
    assert angle_between(found, strike, 180) < min(2, 2 * error)
    assert angle_between(np.angle(np.diff(places_of(line)), deg=True), found, 180) < 0.1
    assert line.n_minima[0] == 4


def test_a_deeper_minimum_on_one_profile_does_not_turn_the_strike(mapped):
    layers = mapped(lambda p: v_shape(p) - 500 * np.exp(-abs(p - 450 + 390j) / 40)).layers
    assert layers["sp_strike"].azimuth_deg[0] == approx(32, abs=1)
    assert list(layers["sp_minima"].on_strike) == [False] + [True] * 4


def test_amplitude_half_width_and_turned_axes(mapped):
    layers = mapped(partial(v_shape, strike_deg=0)).layers
    minima, points = layers["sp_minima"], layers["sp_points"]
    assert_allclose(
        minima[["potential_mv", "amplitude_mv", "half_width_m"]], [[-300, 300, 100]] * 4, 1e-3
    )
    assert_allclose(points.along_m + 1j * points.across_m, places_of(points), atol=0.2)
    points = mapped(strike_deg=32).layers["sp_points"]
    assert_allclose(points.potential_mv, v_shape(1j * points.across_m.to_numpy(), 0), atol=5)


@pytest.mark.parametrize("scattered", [True, False])
def test_points_on_no_profile_give_the_strike_too(read_sp, scattered):
    random = np.random.default_rng(16)
    places = (np.arange(-400, 400, 100)[:, None] + 1j * np.arange(-600, 600, 20)).ravel()
    if scattered:
        places = random.uniform(-500, 500, (600, 2)) @ [1, 1j]
    noisy = v_shape(places) + random.normal(0, 3, len(places))
    survey = read_sp(pandas.DataFrame({"potential_mv": noisy, **coordinates(places)}))
    layers = mtgis.map_self_potential(survey).layers
    assert layers["sp_strike"].azimuth_deg[0] == approx(32, abs=2)
    assert "strip" in " ".join(t.get_text() for t in mtgis.profile_figure(layers).findobj(Text))


def test_noise_alone_has_no_strike(mapped):
    with pytest.warns(mtgis.MtgisNotice, match="no strike"):
        layers = mapped(lambda place: 0 * place.real, noise=2).layers
    assert layers["sp_strike"].empty
    assert layers["sp_points"].across_m.isna().all()


@pytest.mark.parametrize(("wiggles", "azimuth"), [("across", 0), ("strike", 32)])
def test_wiggles_lie_on_one_side_whichever_way_a_profile_was_walked(mapped, wiggles, azimuth):
    options = {"strike_deg": 32, "wiggle_scale": 0.5, "wiggle_base_mv": -1}
    layers = mapped(wiggles=wiggles, **options).layers
    shaded = layers["sp_wiggles"].query("sign == 'negative'")
    assert len(shaded) == 4
    assert layers["sp_wiggles"].is_valid.all()
    points = layers["sp_points"].query("potential_mv < -50")
    heads = places_of(points) + 0.5 * (points.potential_mv + 1) * np.exp(1j * np.radians(azimuth))
    outline = shaded.boundary.union_all()
    assert outline.distance(shapely.points(*coordinates(heads).values())).max() < 0.1
    key = layers["sp_key"]
    assert key.length[0] == approx(0.5 * key.length_mv[0], rel=1e-3)


def test_a_wiggle_changes_its_colour_where_it_crosses_the_profile(read_sp):
    line = pandas.DataFrame(
        {"segment": "L", "potential_mv": [10, -30, 0], **coordinates([0, 40j, 80j])}
    )
    options = mtgis.SelfPotentialOptions(wiggle_scale=1, wiggle_base_mv=0)
    with pytest.warns(mtgis.MtgisNotice, match="span no area"):
        wiggles = mtgis.map_self_potential(read_sp(line), options).layers["sp_wiggles"]
    assert dict(zip(wiggles["sign"], wiggles.area, strict=True)) == approx(
        {"positive": 50, "negative": 1050}, 1e-3
    )
    assert list(wiggles.extreme_mv) == approx([10, -30])


def test_a_plane_is_gridded_and_contoured_exactly(mapped, tmp_path):
    def plane(place):
        return 0.1 * place.real - 0.05 * place.imag

    result = mapped(plane, blank_m=60, contour_mv=20, stretch=2, strike_deg=32)
    with rasterio.open(mtgis.write_self_potential(result, tmp_path / "a.gpkg")[1]) as raster:
        image = raster.read(1)
        east, north = (
            np.array(raster.xy(*np.nonzero(np.isfinite(image)))) - np.c_[CENTRE[0], CENTRE[1]].T
        )
        assert_allclose(image[np.isfinite(image)], plane(north + 1j * east), atol=0.02)
        near, far = raster.sample([np.add(CENTRE, (0, 110)), CENTRE])
    assert np.isfinite(near)
    assert np.isnan(far)
    contours = result.layers["sp_contours"]
    assert set(contours.potential_mv) == set(range(-60, 61, 20))
    levels = np.repeat(contours.potential_mv, contours.count_coordinates())
    assert_allclose(plane(places_of(contours)), levels, atol=0.02)


def test_the_raster_is_blank_between_two_far_areas(read_sp):
    patch = (np.arange(10)[:, None] + 1j * np.arange(10)).ravel() * 20
    places = np.append(patch, patch + 2000j)
    survey = read_sp(pandas.DataFrame({"potential_mv": places.real, **coordinates(places)}))
    grid = mtgis.map_self_potential(survey).grid
    assert np.isnan(grid.potentials[:, np.abs(grid.eastings - CENTRE[0] - 1090) < 600]).all()
    assert np.isfinite(grid.potentials[20, 20])


def test_the_nearest_stations_angles_stand_beside_the_profiles(mapped):
    distorted = half_space(10, 100, 140) + half_space(3, 90, 140).real
    sites = [station("far", 50.3, 12), station("near", 50.176, 12, impedance=distorted)]
    figure = mtgis.profile_figure(mapped().layers | mtgis.make_layers(mtgis.Survey(sites)))
    *stack, angles = figure.axes
    assert len(stack) == 4
    assert angles.get_title("left").startswith("MT station near")
    swift, bahr, own = (line.get_ydata() for line in angles.lines)
    assert [*swift, *bahr] == approx([50] * 10)
    assert own[0] == approx(32, abs=1)
    for axes in stack:
        across, potential = axes.lines[0].get_data()
        assert abs(np.array(across)[np.argmin(potential)]) < 15


def test_the_command_adds_to_a_map_of_mt_layers(command, tmp_path):
    tables = [SAMPLE / "sp/steps.csv", "--nodes", SAMPLE / "sp/nodes.csv", "--crs", "EPSG:31468"]
    command("map", SAMPLE / "edi", "-o", "s.gpkg", "--periods", 1)
    outcome = command("sp", *tables, "-o", "s.gpkg")
    assert (outcome.status, outcome.err) == (0, "")
    assert "misclosure m" in outcome.out
    assert "misclosure mV" in outcome.out
    result = command("sp", *tables, "-o", "s.gpkg", "--json").events[-1]
    assert result["strike"]["azimuth_deg"] == approx(32, abs=2)
    assert (len(result["segments"]), len(result["loops"])) == (14, 3)
    command("map", SAMPLE / "edi", "-o", "s.gpkg", "--periods", 1)
    assert {"stars", "sp_points"} <= set(geopandas.list_layers(tmp_path / "s.gpkg").name)
    for options, text in (
        ([], "Resistivity ellipses"),
        (["--layers", "sp,sp_points"], "Potential (mV)"),
        (["--layers", "strikes,sp_wiggles"], "Bahr"),
        (["--profiles", "--strike", 40], "towards 130°"),
    ):
        assert command("figure", "s.gpkg", "-o", "m.svg", *options).status == 0
        assert text in (tmp_path / "m.svg").read_text()


@pytest.mark.parametrize("ending", ["gpkg", "shp", "geojson"])
def test_the_command_alone(command, write, tmp_path, ending):
    write(
        "p.csv",
        "segment,easting,northing,potential_mv\n=L,4500000,5560000,1\n=L,4500030,5560000,2\n",
    )
    assert command("sp", "p.csv", "--crs", "gk", "-o", f"s.{ending}").status == 0
    assert command("sp", "p.csv", "--crs", "gk", "-o", "s.kml").status == 2
    assert command("sp", "p.csv", "-o", "t.gpkg").status == 1
    assert not (tmp_path / "t.gpkg").exists()
    if ending == "gpkg":
        assert command("figure", "s.gpkg", "-o", "m.png").status == 0
        assert command("figure", "s.gpkg", "-o", "m.png", "--profiles").status == 0
