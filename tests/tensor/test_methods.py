"""The papers' further methods: known answers, and how each turns with the frame."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mtgis
from mtgis.tensor.layered import fit_layers
from mtgis.tensor.sounding import bostick_resistivity

from support.earths import (
    WECKMANN,
    angle_between,
    directions,
    half_space,
    random_tensors,
    turned,
)
from support.layered_earths import LAYERED, PERIODS, distorted_2d, layered

TENSORS = random_tensors(60, seed=6)


def noisy(impedance, level, seed):
    size = np.sqrt((np.abs(impedance) ** 2).sum(axis=(1, 2), keepdims=True) / 2)
    error = level * size * np.ones((2, 2))
    return impedance + error * (
        np.random.default_rng(seed).normal(size=(*error.shape, 2)) @ [1, 1j]
    ), error


def test_weckmanns_tensor():
    eggers, latorraca = mtgis.eggers_states(WECKMANN), mtgis.latorraca_states(WECKMANN)
    assert_allclose(eggers.amplitude, [1.4200, 0.5875], atol=5e-5)
    assert_allclose(eggers.e_azimuth_deg, [11.96, 78.06], atol=0.005)
    assert_allclose(angle_between(eggers.e_azimuth_deg, eggers.h_azimuth_deg, 180), 90)
    assert_allclose(latorraca.amplitude, [1.5378, 0.5425], atol=5e-5)
    assert_allclose(
        [latorraca.e_azimuth_deg[0], latorraca.h_azimuth_deg[0]], [2.58, 81.83], atol=0.005
    )
    assert latorraca.skew_deg == pytest.approx(90 - 81.83 + 2.58, abs=0.01)


@pytest.mark.parametrize("strike", [0, 30])
@pytest.mark.parametrize("method", [mtgis.eggers_states, mtgis.latorraca_states])
def test_the_states_of_a_2d_earth_are_linear_and_along_its_axes(method, strike):
    states = method(half_space(10, 100, strike, [1])[0])
    assert_allclose(states.amplitude, np.sqrt([500, 50]))
    assert_allclose(angle_between(states.e_azimuth_deg, [strike + 90, strike], 180), 0, atol=1e-6)
    assert_allclose([*states.e_ellipticity, states.skew_deg], 0, atol=1e-6)


def test_a_field_that_turns_from_north_to_east_has_a_positive_ellipticity():
    # With exp(+iωt), (1, -0.5i) is (cos ωt, 0.5 sin ωt).
    impedance = np.outer([1, -0.5j], [0, 1]) + 1e-3 * LAYERED
    assert mtgis.latorraca_states(impedance).e_ellipticity[0] == pytest.approx(0.5, abs=0.01)


def preferred(impedance):
    return mtgis.preferred_directions(mtgis.unpolarised_spectra(impedance))


def hauck(impedance):
    found = mtgis.hauck_distortion(impedance, np.arange(60) // 10, 6)
    values = mtgis.undistorted_impedance(
        impedance, np.ones(impedance.shape), found, np.arange(60) // 10
    )
    return [found.e_deg, found.b_deg], [found.a0, found.scatter, found.twist_deg, *values]


def decomposed(impedance):
    fit = mtgis.groom_bailey(impedance, np.full(impedance.shape, 0.05), np.arange(60) // 2)
    assert np.isfinite(fit.strike_deg).any()
    return [fit.strike_deg], [fit.twist_deg, np.abs(fit.shear_deg), fit.rms]


def split(result, *angles):
    return [result[n] for n in angles], [v for n, v in enumerate(result) if n not in angles]


@pytest.mark.parametrize("angle", [30, 107.3])
@pytest.mark.parametrize(
    ("method", "cycle"),
    [
        (lambda z: split(mtgis.eggers_states(z), 1, 3), 180),
        (lambda z: split(mtgis.latorraca_states(z), 1, 3), 180),
        (lambda z: split(mtgis.telluric_vectors(z), 0), 180),
        (lambda z: split(preferred(z), 0, 1, 2), 180),
        (hauck, 90),
        (decomposed, 90),
    ],
)
def test_directions_turn_with_the_frame_and_invariants_do_not(method, cycle, angle):
    (angles, invariants), (new_angles, new_invariants) = (
        method(TENSORS),
        method(turned(TENSORS, angle)),
    )
    assert np.nanmax(angle_between(np.array(new_angles) + angle, angles, cycle)) < 0.003
    for new, old in zip(new_invariants, invariants, strict=True):
        assert_allclose(new, old, rtol=1e-4, atol=0.005)


def test_one_median_for_each_of_b0_and_c0_would_depend_on_the_frame():
    from mtgis.tensor.hauck import _medians

    def both(z):
        parts = ((z[:, 0, 1] + z[:, 1, 0]), (z[:, 0, 0] - z[:, 1, 1])) / (z[:, 0, 1] - z[:, 1, 0])
        b0, c0 = (_medians(part[:, None], np.zeros(10, int), 1)[0, 0].real for part in parts)
        return -np.degrees(np.arctan(c0 / b0)) / 2

    assert angle_between(both(turned(TENSORS[:10], 30)) + 30, both(TENSORS[:10]), 90) > 0.1


@pytest.mark.parametrize(
    "impedance",
    [
        half_space(10, periods=[1]),
        np.ones((1, 2, 2)) * (1 + 1j),
        np.full((1, 2, 2), np.nan * 1j),
        np.zeros((1, 2, 2), complex),
    ],
)
def test_no_direction_is_made_up(impedance):
    errors = np.full(impedance.shape, 0.1)
    angles = [
        *mtgis.eggers_states(impedance)[1::2],
        *mtgis.latorraca_states(impedance)[1::2],
        mtgis.telluric_vectors(impedance).azimuth_deg,
        *preferred(impedance)[:3],
        *mtgis.ellipse_errors(impedance, errors, np.ones(1))[:2],
        mtgis.hauck_distortion(impedance).e_deg,
        *mtgis.groom_bailey(impedance, errors)[:3],
    ]
    assert all(np.isnan(angle).all() for angle in angles)


def test_telluric_vectors_hold_the_elements_of_the_swift_frame():
    vectors = mtgis.telluric_vectors(
        turned((1 + 1j) / np.sqrt(2) * np.array([[0.5, 2], [-5, 0.5]]), -30)
    )
    assert_allclose(vectors, [120, 5, 2, 0.5, 0.5])


def test_preferred_directions_are_those_of_reitmayrs_search():
    random = np.random.default_rng(1)
    magnetic = random.normal(size=(4000, 2, 2)) @ [1, 1j] @ [[1, 0.6], [0, 0.5]]
    electric = magnetic @ WECKMANN.T + random.normal(size=(4000, 2, 2)) @ [0.2, 0.2j]
    fields = np.hstack([magnetic, electric])
    found = mtgis.preferred_directions(fields.T @ fields.conj())

    def coherence(first, second):
        return abs(np.vdot(first, second)) / np.linalg.norm(first) / np.linalg.norm(second)

    angles = np.arange(0, 180, 0.25)
    between = [coherence(*(electric @ directions(angle).T).T) for angle in angles]
    assert angle_between(found.azimuth_deg, angles[np.argmin(between)], 90) < 0.25
    along, across = (electric @ directions(found.azimuth_deg).T).T
    assert np.linalg.norm(along) > np.linalg.norm(across)
    for component, direction, best in zip((along, across), found[1:3], found[3:], strict=True):
        search = [coherence(component, magnetic @ directions(angle)[0]) for angle in angles]
        assert angle_between(direction, angles[np.argmax(search)], 180) < 0.25
        assert best == pytest.approx(max(search), abs=1e-4)


def test_haucks_example_comes_back_despite_outliers():
    curve = layered([100, 10], [3000])
    impedance = directions(-16).T @ (curve[:, None, None] * [[0, 1.2], [-0.8, 0]]) @ directions(15)
    impedance[:5] = TENSORS[:5]
    found = mtgis.hauck_distortion(impedance)
    assert_allclose([found.e_deg, found.b_deg], [[-16], [15]], atol=1e-4)
    values, _ = mtgis.undistorted_impedance(impedance, np.ones(impedance.shape), found)
    assert_allclose(values[5:], curve[5:], rtol=1e-5)


def test_a_pure_twist_has_no_axes_but_can_be_undone():
    impedance = directions(20).T @ half_space(10)
    found = mtgis.hauck_distortion(impedance)
    assert np.isnan(found.e_deg)
    assert found.twist_deg == pytest.approx(20)
    values, _ = mtgis.undistorted_impedance(impedance, np.ones(impedance.shape), found)
    assert_allclose(values, half_space(10)[:, 0, 1])


@pytest.mark.parametrize("planted", [(30, 10, 20), (72, -25, -35), (1, 50, 5)])
def test_groom_bailey_recovers_what_was_planted(planted):
    exact = distorted_2d(*planted)
    assert_allclose(np.ravel(mtgis.groom_bailey(*noisy(exact, 1e-9, 0))[:3]), planted, atol=0.01)
    impedance, error = noisy(np.tile(exact, (200, 1, 1)), 0.03, 1)
    fit = mtgis.groom_bailey(impedance, error, np.arange(len(impedance)) // len(exact))
    off = angle_between(fit.strike_deg, planted[0], 90)
    assert np.percentile(off, 90) < 2.5
    assert np.median(np.abs(fit.twist_deg - planted[1])) < 1
    assert np.median(np.abs(np.abs(fit.shear_deg) - abs(planted[2]))) < 1
    assert np.mean(fit.rms) == pytest.approx(1, abs=0.05)
    assert np.mean(off < fit.strike_error_deg) == pytest.approx(0.68, abs=0.12)


def test_a_joint_strike_is_surer_than_each_stations():
    twists = np.linspace(-30, 30, 12)
    impedance, error = noisy(
        np.concatenate([distorted_2d(40, twist, 15) for twist in twists]), 0.1, 2
    )
    group = np.arange(len(impedance)) // 18
    single, joint = (
        mtgis.groom_bailey(impedance, error, group, s) for s in (None, np.zeros(12, int))
    )
    assert np.ptp(joint.strike_deg) == 0
    assert abs(joint.strike_deg[0] - 40) < min(1.5, np.nanstd(single.strike_deg))
    assert_allclose(joint.twist_deg, twists, atol=4)


def test_a_noisy_distorted_1d_earth_seldom_gets_a_strike_and_a_3d_one_fits_poorly():
    flat = np.array([[1, 0.4], [-0.1, 0.7]]) @ half_space(10, periods=np.tile(PERIODS[:10], 300))
    fit = mtgis.groom_bailey(*noisy(flat, 0.05, 3), np.arange(3000) // 10)
    assert np.isfinite(fit.strike_deg).mean() < 0.05
    assert mtgis.groom_bailey(TENSORS, np.full(TENSORS.shape, 0.1)).rms > 3


def test_error_ranges_hold_the_ellipse_and_cross_north():
    impedance = half_space(100, 10, 1, [1, 1])
    errors = mtgis.ellipse_errors(
        impedance, np.array([0.1, 0.5])[:, None, None] * np.ones((2, 2)), np.ones(2)
    )
    assert (
        errors.azimuth_min_deg[1]
        < 0
        < errors.azimuth_min_deg[0]
        < 1
        < errors.azimuth_max_deg[0]
        < 3
    )
    # ρ = ρa / sin 2φ, so at 45° only |Zxy| counts, which is √500 ± 0.1.
    assert_allclose(
        [errors.rho_max_low[0], errors.rho_max_high[0]],
        100 * (1 + np.array([-0.1, 0.1]) / 500**0.5) ** 2,
        atol=0.08,
    )
    alone = mtgis.ellipse_errors(impedance[1:], np.full((1, 2, 2), 0.5), np.ones(1))
    assert_allclose(np.ravel(alone), np.array(errors)[:, 1])


def test_the_layered_response_and_bosticks_transform():
    earth = [100, 3, 2000], [700, 1500]
    assert_allclose(mtgis.layered_impedance(*earth, PERIODS), layered(*earth))
    assert_allclose(bostick_resistivity(half_space(30)[:, 0, 1], [0.1, 0.25, 1, 4, 10]), 30)


@pytest.mark.parametrize("noise", [0, 0.03])
@pytest.mark.parametrize(
    ("resistivities", "thicknesses", "conductance"),
    [
        ([1000, 0.3, 1000], [500, 2000], 6675),
        ([1000, 1, 1000], [6000, 1000], 1009),
        ([100, 10, 100], [3000, 2000], 280),
        ([1000, 5, 3000, 20], [4000, 500, 20000], 106),
    ],
)
def test_a_planted_conductance_comes_back(resistivities, thicknesses, conductance, noise):
    impedance = layered(resistivities, thicknesses)[:, None, None] * LAYERED
    models = mtgis.station_models(*noisy(impedance, noise, 4), PERIODS).models
    assert_allclose(models.conductance(10000), conductance, rtol=0.1)
    assert models.rms.max() < 3


def test_each_polarisation_has_its_own_model_along_the_mean_swift_angle():
    impedance = half_space(10, 100, 30, PERIODS)
    azimuths, models = mtgis.station_models(impedance, np.zeros(impedance.shape), PERIODS)
    assert_allclose(azimuths, [30, 120, np.nan])
    assert_allclose(models.conductance(10000)[:2], [1000, 100], rtol=0.01)


def test_too_few_periods_give_no_model():
    models = fit_layers(
        np.array([1 + 1j] * 3 + [-1 + 1j]), np.full(4, 0.1), PERIODS[:4], np.zeros(4, int), 1
    )
    assert np.isnan([*models.rms, *models.conductance(1000)]).all()


def test_schneiders_table_of_thicknesses():
    assert_allclose(mtgis.needed_thickness(6000, 1e4), 90)
    assert_allclose(mtgis.needed_thickness(6000, 3), 300e3)
