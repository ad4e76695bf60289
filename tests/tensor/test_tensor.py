"""The methods against closed forms and the worked example in Weckmann's thesis."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import mtgis
from mtgis.tensor.ellipses import tensor_ellipse

from support.earths import MU0, WECKMANN, angle_between, half_space, random_tensors, turned


def test_half_space():
    (z,) = half_space(100, periods=[10])
    assert mtgis.apparent_resistivity(z[0, 1], 10) == approx(100)
    assert mtgis.phase(z[[0, 1], [1, 0]]) == approx([45, -135])
    assert_allclose(mtgis.resistivity_tensor(z, 10), 100 * np.eye(2), atol=1e-9)
    assert_allclose(mtgis.phase_tensor(z), np.eye(2), atol=1e-12)
    assert mtgis.rho_star(z[0, 1], 10) == approx((100, 7957.7), rel=1e-5)
    assert mtgis.bostick_depth(np.array(100.0), 10) == approx(np.sqrt(100 / (0.2 * np.pi * MU0)))


def test_a_layered_earth_has_no_direction_even_after_a_file_has_rounded_it():
    z = half_space(100, periods=[1]) * (1 + 1e-6 * np.array([[0, 1], [-1j, 0]]))
    angles = [
        mtgis.swift_strike(z),
        mtgis.bahr_strike(z),
        mtgis.resistivity_ellipse(z, 1).azimuth_deg,
        mtgis.conductivity_ellipse(z, 1).azimuth_deg,
        mtgis.phase_tensor_ellipse(z).azimuth_deg,
    ]
    assert np.isnan(angles).all()


@pytest.mark.parametrize("strike", [0, 30, 75, 100, 160])
def test_anisotropic_half_space(strike):
    (z,) = half_space(10, 100, strike, [10])
    rho, sigma = mtgis.resistivity_ellipse(z, 10), mtgis.conductivity_ellipse(z, 10)
    assert (rho.major, rho.minor, rho.mean) == approx((100, 10, 31.623), rel=1e-4)
    assert (sigma.major, sigma.minor) == approx((0.1, 0.01))
    assert angle_between(rho.azimuth_deg, strike + 90, 180) < 1e-6
    assert angle_between(sigma.azimuth_deg, strike, 180) < 1e-6
    assert angle_between(mtgis.swift_strike(z), strike, 90) < 1e-6
    assert np.isnan(mtgis.bahr_strike(z))  # both phases are 45°


def test_weckmanns_tensor():
    rho, phi = mtgis.resistivity_ellipse(WECKMANN, 1), mtgis.phase_tensor_ellipse(WECKMANN)
    assert rho[:2] == approx((0.55451, 0.06619), abs=1e-5)
    assert rho[2:] == approx((1.95, -7.05), abs=0.005)
    assert phi[:2] == approx((2.1975, 0.5451), abs=1e-4)
    assert phi[2:] == approx((13.20, 13.64), abs=0.005)
    assert mtgis.swift_strike(WECKMANN) == approx(0.007, abs=5e-4)
    assert mtgis.swift_skew(WECKMANN) == approx(0.2001, abs=5e-5)
    assert mtgis.bahr_strike(WECKMANN) == approx(26.84, abs=0.005)
    assert mtgis.bahr_skew(WECKMANN) == approx(0.4631, abs=5e-5)


@pytest.mark.parametrize("phase_deg", [10, 30, 70, 100, -20])
def test_the_resistivity_of_a_layered_earth_is_rho_a_over_sin_2_phi(phase_deg):
    z = half_space(50, periods=[1])[0] * np.exp(1j * np.radians(phase_deg - 45))
    expected = 50 / np.sin(np.radians(2 * phase_deg))
    ellipse = mtgis.resistivity_ellipse(z, 1)
    assert (ellipse.major, ellipse.minor, ellipse.mean) == approx([expected] * 3)


@pytest.mark.parametrize(("phase_deg", "factor"), [(60, 0.5), (30, 2), (95, np.nan), (-5, np.nan)])
def test_rho_star_on_both_sides_of_45_degrees(phase_deg, factor):
    element = np.sqrt(5 * 80) * np.exp(1j * np.radians(phase_deg))
    assert mtgis.rho_star(element, 1)[0] == approx(80 * factor, nan_ok=True)


def test_turning_is_clockwise():
    z = random_tensors(5)
    assert_allclose(mtgis.rotated_impedance(z, 30), turned(z, 30))
    east = np.array([0, 1 + 0j])
    assert_allclose(mtgis.rotated_tipper(east, 30), [0.5, np.sqrt(3) / 2])


@pytest.mark.parametrize(
    "method",
    [
        lambda z: mtgis.resistivity_ellipse(z, 1),
        lambda z: mtgis.conductivity_ellipse(z, 1),
        mtgis.phase_tensor_ellipse,
    ],
)
def test_ellipses_turn_with_the_frame(method):
    z = random_tensors(200)
    before, after = method(z), method(turned(z, 30))
    for name in ("major", "minor", "beta_deg"):
        assert_allclose(getattr(after, name), getattr(before, name), rtol=1e-8)
    assert angle_between(after.azimuth_deg, before.azimuth_deg - 30, 180).max() < 1e-6


@pytest.mark.parametrize(
    ("strike", "skew"),
    [(mtgis.swift_strike, mtgis.swift_skew), (mtgis.bahr_strike, mtgis.bahr_skew)],
)
def test_strikes_turn_with_the_frame(strike, skew):
    z = random_tensors(200)
    assert angle_between(strike(turned(z, 30)), strike(z) - 30, 90).max() < 1e-6
    assert_allclose(skew(turned(z, 30)), skew(z))


def test_swifts_angle_has_the_smallest_diagonal():
    z, angles = random_tensors(30), np.arange(0, 90, 0.05)
    diagonals = [(abs(turned(z, a)[:, [0, 1], [0, 1]]) ** 2).sum(axis=1) for a in angles]
    best = angles[np.argmin(diagonals, axis=0)]
    assert angle_between(mtgis.swift_strike(z), best, 90).max() < 0.03


def test_bahr_and_the_phase_tensor_see_through_galvanic_distortion():
    regional = turned(np.array([[0, 3 + 6j], [-5 - 2j, 0]]), -30)
    z = np.array([[1.3, 0.4], [-0.2, 0.7]]) @ regional
    assert mtgis.bahr_strike(z) == approx(30)
    assert mtgis.bahr_skew(z) == approx(0, abs=1e-6)
    assert mtgis.phase_tensor_ellipse(z) == approx((2, 0.4, 120, 0), abs=1e-9)  # Φyy is tan φxy


def test_the_ellipse_is_the_tensors_image_of_a_circle():
    tensors = np.random.default_rng(1).normal(size=(200, 2, 2))
    ellipse = tensor_ellipse(tensors)
    axes, sizes, _ = np.linalg.svd(tensors)
    assert_allclose(np.abs([ellipse.major, ellipse.minor]).T, sizes)
    assert_allclose(ellipse.major * ellipse.minor, np.linalg.det(tensors))
    azimuth = np.degrees(np.arctan2(axes[:, 1, 0], axes[:, 0, 0]))
    assert angle_between(ellipse.azimuth_deg, azimuth, 180).max() < 1e-6


def test_a_singular_tensor_gives_nan():
    z = np.array([[1 + 1j, 2 + 2j], [2 + 2j, 4 + 4j]])
    assert np.isnan([*mtgis.resistivity_ellipse(z, 1), *mtgis.phase_tensor_ellipse(z)]).all()


def test_the_wiese_arrow_points_away_from_a_line_current():
    # A current flows north along y = 0, 1 km deep. The station is east of it.
    east_km = 2.0
    field = np.cross([1, 0, 0], [0, east_km, -1])  # Biot-Savart, with z down
    tipper = np.array([0, field[2] / (10 + field[1])])
    assert mtgis.induction_arrow(tipper)[1] == approx(90)
    assert mtgis.induction_arrow(tipper, parkinson=True)[1] == approx(270)
