"""What ModEM needs of a grid with air and sea, and of the stations on it."""

import numpy as np
import pytest
from pytest import approx

import mtgis

from support.earths import TRUTH, assert_same_values, station
from support.models import CENTRE, degrees_at, write_dem


@pytest.fixture
def coast(filled, tmp_path):
    """Land of 20 m ends 200 m east of the centre; a hill and an islet are narrower than a cell."""

    def elevation(east, north):
        is_land = (east < 200) | (np.hypot(east - 4500, north - 500) < 150)
        return np.where(is_land, 20, -300) + 900 * (np.hypot(east + 2500, north - 500) < 400)

    write_dem(tmp_path / "dem.tif", elevation, 8000)
    layers = "{ first = 100, count = 8, growth = 1 }"
    return filled(depth_m=layers, more='[topography]\nelevation = "dem.tif"')


@pytest.fixture
def export(coast, tmp_path):
    """Return X, Y and Z by station, of stations that are given by east and north."""

    def export(options=None, **places):
        survey = mtgis.Survey(
            [
                station(name, *degrees_at(*at[:2]), elevation_m=[*at, np.nan][2])
                for name, at in places.items()
            ]
        )
        mtgis.write_grid(coast, tmp_path / "m.rho", "modem", survey=survey, options=options)
        rows = (line.split() for line in (tmp_path / "m_data.dat").read_text().splitlines())
        return {row[1]: np.array(row[4:7], float) for row in rows if row[0] not in "#>"}

    return export


@pytest.mark.parametrize("format", ["modem", "mackie"])
def test_air_has_the_resistivity_of_modems_own(coast, tmp_path, format):
    found = mtgis.read_grid(mtgis.write_grid(coast, tmp_path / "m.rho", format)[0])
    assert found.resistivity[coast.air] == approx(1e10, 1e-5)
    assert np.array_equal(found.air, coast.air)


def test_a_land_station_stays_on_land(export):
    with pytest.warns(
        mtgis.MtgisWarning, match=r"nearest cell of land: SHORE by 6\d\d m, BEACH by"
    ):
        places = export(SHORE=(100, 400), BEACH=(300, 2400, 700), INLAND=(-1300, -800))
    assert places["SHORE"] == approx([500, -500, 0], abs=0.01)
    assert places["BEACH"] == approx([2500, -500, 0], abs=0.01)
    assert places["INLAND"] == approx([-800, -1300, 0], abs=2)


def test_a_station_in_the_sea_is_put_on_its_floor_and_named(export):
    with pytest.warns(mtgis.MtgisWarning, match=r"put on its floor: A \(300 m deep\), B"):
        places = export(A=(2500, 500), B=(2500, 2500, 300))  # B has its depth as its elevation
    assert places["A"][2] == places["B"][2] == 300


def test_a_station_on_an_islet_that_the_grid_lacks_is_left_out(export):
    with pytest.warns(mtgis.MtgisWarning, match="no land is near.*ISLET"):
        assert list(export(ISLET=(4500, 500), INLAND=(-1500, 500))) == ["INLAND"]


def test_stations_beside_a_step_can_be_centred(export, coast, tmp_path):
    places = {"HILL": (-2200, 700), "A": (-4300, -3100), "B": (-900, 4200)}
    with pytest.warns(mtgis.MtgisNotice, match="as at HILL; --set survey.centre_stations=true"):
        export(**places)
    found = export(mtgis.DataOptions(centre_stations=True), **places)
    assert found["HILL"] == approx([500, -2500, -500], abs=0.01)
    (tmp_path / "m.rho.json").unlink()
    placement = mtgis.read_grid(
        tmp_path / "m.rho", data=tmp_path / "m_data.dat", crs=31468
    ).placement
    assert placement.origin == approx(CENTRE, abs=1)


def test_a_wide_grids_data_read_back_in_true_north(filled, tmp_path):
    places = [(-3e5, 1e5), (2.5e5, -2e5), (3e5, 2e5), (0, 0), (-1e5, -3e5)]
    survey = mtgis.Survey([station(f"S{n}", *degrees_at(*at, 30)) for n, at in enumerate(places)])
    model = filled(rotation=30, east_m=[2e5] * 4, north_m=[2e5] * 4)
    mtgis.write_grid(model, tmp_path / "m.rho", "modem", survey=survey)
    for site in mtgis.read_survey(tmp_path / "m_data.dat"):
        assert_same_values(site, TRUTH, tolerance=1e-3)  # 3° would be 5 %
