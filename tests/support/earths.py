"""Synthetic transfer functions whose answers are known. No mathematics of mtgis is used."""

from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

import mtgis

ROOT = Path(__file__).parents[2]
MU0 = 4e-7 * np.pi
PERIODS = np.array([0.1, 0.25, 1.0, 4.0, 10.0])
#: Weckmann's equation 5.52, at 1 s.
WECKMANN = np.array([[0.097 + 0.208j, 1.140 + 0.957j], [-0.274 - 0.457j, 0.297 - 0.138j]])


def directions(x_deg, y_deg=None):
    """Return the unit vectors of two channels as rows; y is at right angles unless it is given."""
    angles = np.radians([x_deg, x_deg + 90 if y_deg is None else y_deg])
    return np.column_stack([np.cos(angles), np.sin(angles)])


def turned(impedance, angle_deg):
    return directions(angle_deg) @ impedance @ directions(angle_deg).T


def half_space(along, across=None, strike_deg=0, periods=PERIODS):
    """Return Z of a half-space with one resistivity along the strike and one across it."""
    impedance = np.zeros((len(periods), 2, 2), complex)
    impedance[:, 0, 1] = np.sqrt(5j * along / np.asarray(periods))
    impedance[:, 1, 0] = -np.sqrt(5j * (across or along) / np.asarray(periods))
    return turned(impedance, -strike_deg)


def random_tensors(count, seed=0):
    """Return 3D tensors at 1 s whose phases are mostly in their quadrants."""
    noise = np.random.default_rng(seed).normal(size=(count, 2, 2, 2)) @ [1, 1j]
    return half_space(10, 40, 25, [1]) + noise


def station(name="S1", latitude=50.1, longitude=11.8, periods=PERIODS, **values):
    """Return a 3D station in which no two values are alike, unless they are given."""
    periods = np.asarray(periods, float)
    skew = np.array([[0.9 + 0.3j, 1.5 - 0.8j], [0.4 - 1.1j, -0.5 + 0.7j]])
    defaults = {
        "impedance": half_space(10, 100, 30, periods) + skew / periods[:, None, None] ** 0.4,
        "impedance_error": 0.1 / np.sqrt(periods)[:, None, None],
        "tipper": np.outer(periods**0.1, [0.2 - 0.05j, -0.1 + 0.15j]),
        "tipper_error": 0.02,
    }
    return mtgis.Station(name, latitude, longitude, periods, **defaults | values)


TRUTH = station()


def measured(site=TRUTH, magnetic=(0,), electric=None):
    """Return Z and T as channels at these azimuths measure them: each reads a projection."""
    to_north = np.linalg.inv(directions(*magnetic))
    return directions(*electric or magnetic) @ site.impedance @ to_north, site.tipper @ to_north


def layer(name, *stations, **options):
    """Return a layer of some stations."""
    return mtgis.make_layer(mtgis.Survey(stations), name, mtgis.MapOptions(**options))


def assert_same_values(found, expected=TRUTH, errors=False, tolerance=1e-5):
    names = ["periods", "impedance", "tipper"] + ["impedance_error", "tipper_error"] * errors
    for name in names:
        assert_allclose(getattr(found, name), getattr(expected, name), tolerance, err_msg=name)


def angle_between(first, second, cycle):
    """Return the size of the difference between angles that repeat after `cycle`."""
    return np.abs((np.asarray(first) - second + cycle / 2) % cycle - cycle / 2)
