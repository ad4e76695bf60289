"""Schneider's star transformation."""

import cmath
import math
from collections import defaultdict

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import mtgis

from support.earths import half_space, layer, random_tensors, station, turned


def plain_sigma_star(element, period):
    rho, phase = 0.2 * period * abs(element) ** 2, cmath.phase(element)
    if phase > math.pi / 4:
        return 1 / (2 * rho * math.cos(phase) ** 2)
    return 2 * math.sin(phase) ** 2 / rho


def plain_stars(impedance, errors, periods, rays):
    """The method value by value, with errors that are alike in all four elements."""
    cells = defaultdict(list)
    for z, error, period in zip(impedance, errors, periods, strict=True):
        for ray in range(rays):
            element = turned(z, 360 * ray / rays)[0, 1]
            if not 0 < cmath.phase(element) < math.pi / 2:
                continue
            level = round(3 * math.log10(element.imag * 1000 * period / (2 * math.pi) / 100))
            sigma = plain_sigma_star(element, period)
            slopes = [plain_sigma_star(element + h, period) - sigma for h in (1e-7, 1e-7j)]
            relative = error * math.hypot(*slopes) / 1e-7 / sigma
            if 0 <= level < 18:
                cells[level, ray].append((sigma, 1 / (1 + relative**2)))
    return cells


@pytest.mark.parametrize("rays", [24, 7])
def test_the_fast_method_agrees_with_a_plain_one(rays):
    periods = np.geomspace(1e-4, 1e4, 60)
    z = (random_tensors(60) + 4 * random_tensors(60, 1).real) / np.sqrt(periods)[:, None, None]
    errors = np.random.default_rng(2).uniform(0.1, 6, 60) / np.sqrt(periods)
    grid = mtgis.StarGrid(ray_count=rays)
    stars = mtgis.conductivity_stars(
        z, errors[:, None, None] * np.ones(z.shape), periods, grid=grid
    )
    cells = plain_stars(z, errors, periods, rays)
    assert set(cells) == set(zip(*np.nonzero(np.isfinite(stars.sigma[0])), strict=True))
    for cell, members in cells.items():
        sigma, weight = np.array(members).T
        assert stars.sigma[0][cell] == approx(np.average(sigma, weights=weight), rel=1e-5)
        assert stars.n_values[0][cell] == len(members)
    assert stars.n_values.sum() + stars.outside_quadrant + stars.outside_depths == 60 * rays


def test_a_half_space_fills_only_the_depth_nearest_to_z_star():
    rays = layer("stars", station(periods=[10], impedance=half_space(100, periods=[10])))
    assert_allclose(rays.depth_m, 10000)  # z* is 7958 m
    assert_allclose(rays.sigma, 0.01)
    assert list(rays.azimuth_deg) == list(range(0, 360, 15))
    assert set(rays.n_values) == {1}


def test_anisotropic_half_space():
    rays = layer("stars", station(impedance=half_space(10, 100, 30)), periods=[1])
    for azimuth, sigma in ((30, 0.1), (210, 0.1), (75, 0.02309), (120, 0.01)):
        chosen = rays[rays.azimuth_deg == azimuth]
        assert_allclose(chosen.sigma, sigma, rtol=3e-4)
        assert chosen.n_values.sum() == 5  # the measured periods, not the one asked for


def test_what_is_left_out_is_counted():
    z = half_space(100, periods=[1e-5, 1, 10]) * np.array([1, 1j, 1])[:, None, None]
    with pytest.warns(mtgis.MtgisNotice, match="of 72 values, 24 have a phase .* and 24 a depth"):
        assert len(layer("stars", station(periods=[1e-5, 1, 10], impedance=z))) == 24


@pytest.mark.parametrize(("scale", "ratio"), [("log", 2), ("linear", 10)])
def test_ray_lengths(scale, ratio):
    site = station(periods=[1], impedance=half_space(10, 100, 30, [1]))
    rays = layer("stars", site, star_scale=scale, star_range=(0.001, 0.1))
    lengths = dict(zip(rays.azimuth_deg, rays.length, strict=True))
    assert lengths[30] / lengths[120] == approx(ratio, rel=1e-4)
    assert lengths[30] == approx(rays.attrs["key"]["length_m"], rel=1e-3)


def test_the_grid_can_be_set():
    grid = mtgis.StarGrid(first_depth_m=500, per_decade=1, depth_count=2, ray_count=8)
    rays = layer("stars", station(impedance=half_space(100)), star_grid=grid)
    assert set(rays.depth_m) == {500, 5000}
    assert set(rays.azimuth_deg) == set(range(0, 360, 45))
