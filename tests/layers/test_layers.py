"""The layers' columns, errors and flags."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import mtgis

from support.earths import PERIODS, TRUTH, WECKMANN, half_space, layer, station

PUBLIC_COLUMNS = {
    "stations": "latitude longitude elevation_m convergence_deg period_min_s period_max_s source",
    "soundings": "period_s rho_xy phase_xy_deg rho_yx phase_yx_deg rho_det zxx_real ty_error",
    "induction_arrows": "period_s part magnitude azimuth_deg convention",
    "resistivity_ellipses": "period_s rho_max rho_min rho_mean azimuth_deg beta_deg "
    "bostick_depth_m",
    "conductivity_ellipses": "period_s sigma_max sigma_min azimuth_deg",
    "phase_tensors": "period_s phi_max_deg phi_min_deg beta_deg azimuth_deg",
    "stars": "depth_m azimuth_deg sigma n_values",
    "strikes": "period_s method azimuth_deg skew",
}


def test_the_default_set_has_the_public_columns(sample_layers):
    assert list(sample_layers) == list(PUBLIC_COLUMNS)
    for name, columns in PUBLIC_COLUMNS.items():
        assert {"station", *columns.split()} <= set(sample_layers[name].columns)


def test_stations_are_always_made_and_an_unknown_layer_is_refused():
    survey = mtgis.Survey([TRUTH])
    assert list(mtgis.make_layers(survey, "stars")) == ["stations", "stars"]
    with pytest.raises(mtgis.UsageError, match=r"no layer 'arrows'.*induction_arrows"):
        mtgis.make_layers(survey, "arrows")


def test_weckmanns_tensor_in_the_columns():
    site = station(periods=[1], impedance=WECKMANN)
    rho, phi = (layer(name, site).iloc[0] for name in ("resistivity_ellipses", "phase_tensors"))
    assert (rho.rho_max, rho.rho_min) == approx((0.55451, 0.06619), abs=1e-5)
    assert (rho.azimuth_deg, rho.beta_deg) == approx((1.95, -7.05), abs=0.005)
    assert rho.bostick_depth_m == approx(355.88 * (0.55451 * 0.06619) ** 0.25, rel=1e-4)
    assert np.tan(np.radians([phi.phi_max_deg, phi.phi_min_deg])) == approx([2.1975, 0.5451], 1e-4)
    strikes = layer("strikes", site)
    assert list(strikes.method) == ["swift", "bahr", "phase_tensor"]
    assert list(strikes.azimuth_deg) == approx([0.007, 26.84, 13.20], abs=0.005)
    assert list(strikes["skew"]) == approx([0.2001, 0.4631, 13.64], rel=4e-4)


def test_soundings_hold_every_measured_period():
    z = half_space(10, 1000)
    table = layer("soundings", station(impedance=z, impedance_error=0.01 * abs(z)), periods=[2])
    assert list(table.period_s) == list(PERIODS)
    expected = {"rho_xy": 10, "rho_yx": 1000, "rho_det": 100, "rho_xy_error": 0.2}
    expected |= {"phase_xy_deg": 45, "phase_yx_deg": -135, "phase_det_deg": 45}
    for column, value in (expected | {"phase_yx_error_deg": np.degrees(0.01)}).items():
        assert_allclose(table[column], value, err_msg=column)


@pytest.mark.parametrize(("convention", "turn"), [("wiese", 0), ("parkinson", 180)])
def test_arrows(convention, turn):
    site = station(periods=[1], tipper=[0.3 - 0.1j, 0.4 + 0.1j])
    arrows = layer("induction_arrows", site, arrows=convention, arrow_length_m=2000)
    assert list(arrows.part) == ["real", "imag"]
    assert set(arrows.convention) == {convention}
    assert_allclose(arrows.magnitude, [0.5, 0.1414214], rtol=1e-6)
    assert_allclose(arrows.azimuth_deg, np.array([53.130102, 135]) + turn)
    assert_allclose(arrows.length, 2000 * arrows.magnitude, rtol=1e-3)
    assert_allclose(arrows.magnitude_error, 0.02, rtol=1e-5)
    assert_allclose(arrows.azimuth_error_deg, np.degrees(0.02 / arrows.magnitude), rtol=1e-5)


def test_an_arrow_of_no_length_has_no_direction():
    imaginary = layer("induction_arrows", station(periods=[1], tipper=[0.3, 0.4])).iloc[1]
    assert imaginary.magnitude == 0
    assert np.isnan(imaginary.azimuth_deg)
    assert imaginary.geometry is None


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("resistivity_ellipses", "rho_max rho_min rho_mean azimuth_deg beta_deg bostick_depth_m"),
        ("conductivity_ellipses", "sigma_max sigma_min azimuth_deg"),
        ("phase_tensors", "phi_max_deg phi_min_deg azimuth_deg beta_deg"),
    ],
)
def test_errors_match_the_scatter_of_noisy_copies(name, columns):
    z, error = TRUTH.impedance[2], np.array([[0.01, 0.04], [0.02, 0.03]])
    stated = layer(name, station(periods=[1], impedance=z, impedance_error=error)).iloc[0]
    periods = np.geomspace(1, 10, 2000)
    noisy = z + error * (np.random.default_rng(3).normal(size=(2000, 2, 2, 2)) @ [1, 1j])
    copies = layer(name, station(periods=periods, impedance=noisy / periods[:, None, None] ** 0.5))
    copies["bostick_depth_m"] = copies.get("bostick_depth_m", 0) / np.sqrt(periods)
    for column in columns.split():
        stem, unit = column.rsplit("_", 1) if column.endswith(("_deg", "_m")) else (column, "")
        assert stated[f"{stem}_error_{unit}".rstrip("_")] == approx(copies[column].std(), rel=0.06)


def test_errors_that_the_input_lacks_stay_missing():
    survey = mtgis.Survey([station(impedance_error=np.nan, tipper_error=np.nan)])
    for frame in mtgis.make_layers(survey, options=mtgis.MapOptions(max_error=0.01)).values():
        assert len(frame)
        assert frame.filter(like="error").isna().all(axis=None)


def test_poor_data_leave_the_glyphs_but_not_the_soundings():
    poor = np.array([1, 1, 100, 1, 1])
    site = station(impedance_error=TRUTH.impedance_error * poor[:, None, None])
    assert 1 not in set(layer("phase_tensors", site, max_error=0.1).period_s)
    assert 1 in set(layer("induction_arrows", site, max_error=0.1).period_s)
    assert layer("induction_arrows", site, max_tipper_error=0.01).empty
    assert layer("stars", site, max_error=0.1).n_values.sum() == 4 * 24
    assert layer("soundings", site, max_error=0.1).rho_xy.notna().all()


def test_a_phase_over_90_degrees_keeps_its_sign_and_is_flagged():
    z = half_space(10, 100, periods=[1]) * np.exp(1j * np.radians([[0, 60], [0, 0]]))
    with pytest.warns(mtgis.MtgisNotice, match="1 of 1 have a negative axis"):
        row = layer("resistivity_ellipses", station(periods=[1], impedance=z)).iloc[0]
    assert (row.rho_max, row.rho_min) == approx((100, 10 / np.sin(np.radians(210))))
    assert row.negative
    assert np.isnan([row.rho_mean, row.bostick_depth_m]).all()
    assert row.geometry.is_valid


def test_ellipses_have_equal_areas_and_a_capped_ratio():
    sites = [
        station(f"S{across}", 50 + across / 1e5, impedance=half_space(1, across, 30))
        for across in (1, 4, 1000)
    ]
    ellipses = layer("resistivity_ellipses", *sites, periods=[1])
    assert_allclose(ellipses.area, ellipses.area[0], rtol=1e-4)
    assert list(ellipses.capped) == [False, False, True]
    assert_allclose(ellipses.rho_max, [1, 4, 1000])
    ratios = np.pi * ellipses.minimum_bounding_radius() ** 2 / ellipses.area
    assert_allclose(ratios, [1, 4, 10], rtol=0.01)


def test_an_undefined_strike_is_null_and_not_drawn():
    strikes = layer("strikes", station(impedance=half_space(100)))
    assert strikes.azimuth_deg.isna().all()
    assert strikes.geometry.isna().all()


def test_a_singular_tensor_is_null_and_counted():
    with pytest.warns(mtgis.MtgisNotice, match="5 singular tensors"):
        ellipses = layer("resistivity_ellipses", station(impedance=1 + 1j))
    assert ellipses.rho_max.isna().all()
    assert ellipses.geometry.isna().all()


def test_the_glyph_size_is_the_median_distance_to_the_nearest_station():
    sites = [station(f"S{n}", 0, 9 + km / 111.3195) for n, km in enumerate([0, 2, 4, 7, 90])]
    assert layer("stations", *sites).attrs["key"]["size_m"] == approx(2000, rel=1e-4)


@pytest.mark.parametrize(
    "options",
    [{"periods": []}, {"periods": [-1]}, {"arrows": "w"}, {"size_m": 0}, {"star_range": (1, 0.1)}],
)
def test_impossible_options(options):
    with pytest.raises(mtgis.UsageError):
        mtgis.MapOptions(**options)


def test_stations_are_immutable_and_checked():
    with pytest.raises(ValueError, match="read-only"):
        TRUTH.impedance[0] = 0
    with pytest.raises(mtgis.DataError, match="ascending"):
        station(periods=[2, 1])
    with pytest.raises(mtgis.DataError, match="unique"):
        mtgis.Survey([TRUTH, TRUTH])
