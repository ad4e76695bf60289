"""Coordinate systems, and glyphs that point the right way on the ground."""

import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose
from pyproj import Geod, Proj, Transformer
from pytest import approx

import mtgis

from support.earths import angle_between, layer, station

GEOD = Geod(ellps="WGS84")
PLACES = {
    "edge of a UTM zone": (50, 11.99, "utm"),
    "beyond a Gauss-Krüger zone": (52, 14.5, "EPSG:31468"),
    "70 degrees north": (70, 23.9, "utm"),
    "south-oriented": (-26, 27.9, "EPSG:2052"),
    "south-oriented, Namibia": (-22, 17.8, "EPSG:29377"),
    "US feet": (37.5, -121.9, "EPSG:2227"),
    "Krovak": (50, 15, "EPSG:2065"),
    "not conformal": (65, 30, "EPSG:3035"),
    "sheared": (55, 60, "ESRI:54008"),
    "polar": (-85, 120, "EPSG:3031"),
    "antimeridian": (-17, 179.999, "utm"),
}


def on_ground(frame, latitude, longitude):
    """Return the geodesic azimuth and distance of each feature's vertices from a point."""
    frame = frame[frame.geometry.notna()]
    points = shapely.get_coordinates(frame.to_crs(4326).geometry).reshape(len(frame), -1, 2)
    start = np.broadcast_to([longitude, latitude], points.shape)
    azimuth, _, distance = GEOD.inv(*start.T.copy(), *points.T.copy())
    return frame, azimuth.T, distance.T


@pytest.mark.parametrize("size_m", [2000, 70000])
@pytest.mark.parametrize("place", PLACES)
def test_the_drawn_azimuth_is_the_stated_one(place, size_m):
    latitude, longitude, crs = PLACES[place]
    survey = mtgis.Survey([station("S", latitude, longitude)])
    layers = mtgis.make_layers(survey, options=mtgis.MapOptions(crs, size_m=size_m))
    for name, frame in layers.items():
        if "azimuth_deg" in frame:
            frame, azimuth, distance = on_ground(frame, latitude, longitude)
            drawn = azimuth[np.arange(len(frame)), distance.argmax(axis=1)]
            cycle = {"induction_arrows": 360, "stars": 360, "strikes": 90}.get(name, 180)
            assert angle_between(drawn, frame.azimuth_deg, cycle).max() < 0.1, name


@pytest.mark.parametrize("place", PLACES)
def test_an_ellipse_is_one_on_the_ground(place):
    latitude, longitude, crs = PLACES[place]
    frame = layer("phase_tensors", station("S", latitude, longitude), crs=crs, size_m=50000)
    frame, azimuth, distance = on_ground(frame, latitude, longitude)
    angle = np.radians(azimuth - frame.azimuth_deg.to_numpy()[:, None])
    major = frame.attrs["key"]["radius_m"]
    minor = major * np.tan(np.radians(frame.phi_min_deg)) / np.tan(np.radians(frame.phi_max_deg))
    radius = distance * np.hypot(np.cos(angle) / major, np.sin(angle) / minor.to_numpy()[:, None])
    assert_allclose(radius, 1, atol=1e-3)


def test_gauss_krueger_applies_and_records_the_datum_shift():
    stations = layer("stations", station("S", 50.10405, 11.78885), crs="gk")
    assert stations.crs.to_epsg() == 31468
    assert stations.distance(shapely.Point(4485000, 5552000))[0] < 3
    shift = stations.attrs["transformation"]
    assert "DHDN to" in shift["name"]
    assert 0 < shift["accuracy_m"] <= 3
    assert not shift["ballpark"]


def test_the_german_shift_serves_just_across_the_border():
    with pytest.warns(mtgis.MtgisWarning, match="outside the area that it is meant for"):
        stations = layer("stations", station("S", 50, 14), crs=31468)
    expected = Transformer.from_crs(4326, 31468, always_xy=True).transform(14, 50)
    assert stations.distance(shapely.Point(expected))[0] < 5


def test_a_ballpark_datum_shift_is_a_warning():
    bessel = "+proj=tmerc +lon_0=12 +x_0=4500000 +ellps=bessel"
    with pytest.warns(mtgis.MtgisWarning, match="ballpark"):
        assert layer("stations", station(), crs=bessel).attrs["transformation"]["ballpark"]


@pytest.mark.parametrize(("latitude", "longitude"), [(50, 11.9), (70, 18.2), (-20, 136)])
def test_the_convergence_is_that_of_proj(latitude, longitude):
    stations = layer("stations", station("S", latitude, longitude))
    expected = Proj(stations.crs).get_factors(longitude, latitude).meridian_convergence
    assert stations.convergence_deg[0] == approx(expected, abs=1e-4)


def test_a_south_oriented_grid_has_a_small_convergence():
    stations = layer("stations", station("S", -26, 27.9), crs=2052)
    assert stations.convergence_deg[0] == approx(0.9 * np.sin(np.radians(-26)), abs=1e-3)
    expected = Transformer.from_crs(4326, 2052, always_xy=True).transform(27.9, -26)
    assert stations.geometry[0].coords[0] == approx(expected)


def stations_at(*positions, **options):
    return layer("stations", *(station(f"S{n}", *p) for n, p in enumerate(positions)), **options)


@pytest.mark.parametrize(
    ("positions", "code"),
    [
        ([(50, 11)], 32632),
        ([(-19, 136)], 32753),
        ([(50, 11.8), (50, 13)], 32633),
        ([(-17, 179), (-17, -179.8)], 32760),
        ([(-0.2, 30.5), (0.6, 30.5)], 32636),
    ],
)
def test_one_utm_zone(positions, code):
    assert stations_at(*positions).crs.to_epsg() == code


@pytest.mark.parametrize("positions", [[(-32, 18), (-22, 32)], [(87, 0), (87, 170), (86, -100)]])
def test_a_survey_beyond_utm_gets_a_centred_projection(positions):
    with pytest.warns(mtgis.MtgisNotice, match="centred on it"):
        stations = stations_at(*positions)
    assert np.abs(stations.total_bounds).max() < 1e6


def test_gauss_krueger_zones():
    assert stations_at((51, 7), crs="gk").crs.to_epsg() == 31466
    with pytest.warns(mtgis.MtgisNotice, match="outside Germany"):
        assert stations_at((40, 117), crs="gk").geometry[0].x == approx(39.5e6)


@pytest.mark.parametrize(("crs", "cause"), [(4326, "not a projected"), ("EPSG:1", "no known CRS")])
def test_an_unfit_crs_is_refused(crs, cause):
    with pytest.raises(mtgis.UsageError, match=cause):
        stations_at((50, 11), crs=crs)


def test_a_crs_of_another_continent_is_a_warning():
    with pytest.warns(mtgis.MtgisWarning, match="S0: far outside the area"):
        stations_at((50, 130), crs="EPSG:28353")
