"""Colours, ranges and numbers."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from matplotlib.colors import to_rgb

from mtgis.cartography import numbers, palette
from mtgis.cartography.levels import ground_depth, offered_depths
from mtgis.cartography.scales import fitted_scale, given_scale, joint_scale, quantity_of

#: Machado, Oliveira and Fernandes (2009): what the eye makes of linear RGB.
EYES = {
    "normal": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
}
TO_XYZ = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])


def lab(colour, eye):
    seen = np.clip(np.array(EYES[eye]) @ np.array(to_rgb(colour)) ** 2.2, 0, 1)
    x, y, z = np.cbrt(TO_XYZ @ seen)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("eye", EYES)
@pytest.mark.parametrize("ramp", ["RED_TO_BLUE", "PURPLE_TO_YELLOW", "SEQUENTIAL"])
def test_all_classes_differ_for_colour_blind_readers_and_none_is_white(ramp, eye):
    """A difference of 2.3 in CIELAB is just noticeable."""
    colours = [lab(colour, eye) for colour in palette.shades(getattr(palette, ramp), 12)]
    assert min(np.linalg.norm(a - b) for a, b in combinations(colours, 2)) > 2 * 2.3
    assert min(np.linalg.norm(colour - lab("white", eye)) for colour in colours) > 5 * 2.3


@pytest.mark.parametrize(
    "column", ["rho_mean", "beta_deg", "phi_min_deg", "rho_xy_ratio", "rms", "potential_mv"]
)
def test_any_limits_give_a_few_ascending_classes(column):
    random, quantity = np.random.default_rng(1), quantity_of(column)
    for _ in range(300):
        low = 10 ** random.uniform(-8, 8) * (
            1 if quantity.is_logarithmic else random.choice([-1, 0, 1])
        )
        high = low + (abs(low) or 1) * random.choice([0, 1e-9, 0.1, 3, 1e3, 1e15])
        for scale in (
            fitted_scale(quantity, (low, high)),
            *[given_scale(quantity, low, high + 1)] * bool(abs(low) < 1e4),
        ):
            assert 2 <= len(scale.breaks) == len(scale.colours) - 1 <= 12
            assert all(a < b for a, b in pairwise(scale.breaks))


def test_a_colour_means_one_resistivity_in_all_layers_of_a_map():
    limits = [("resistivity", (10, 100)), ("sigma", (0.001, 0.01)), ("rms", (1, 2))]
    rho, sigma = (joint_scale(column, "", limits, {}) for column in ("resistivity", "sigma"))
    assert rho.breaks == (10, 20, 50, 100, 200, 500, 1000)
    assert [1 / edge for edge in reversed(sigma.breaks)] == pytest.approx(rho.breaks)
    assert sigma.colours == rho.colours[::-1]


def test_numbers_as_a_person_writes_them():
    assert [numbers.distance_label(m) for m in (4641.6, 215.4, 999.9, 30000, -250)] == [
        "4.6 km",
        "220 m",
        "1 km",
        "30 km",
        "−250 m",
    ]
    assert [numbers.spoken(s) for s in (102.4, 128, 0.00005, 18724.6)] == [
        "100",
        "128",
        "0.00005",
        "19000",
    ]
    assert numbers.degree_label(-19.5, 0.5, "NS") == "19°30′S"
    assert numbers.degree_label(190, 10, "EW") == "170°W"


def test_only_depths_that_many_stations_reach_are_offered():
    assert offered_depths({100: 1, 1e3: 13, 1e4: 26, 1e5: 20, 1e6: 20, 4.6e6: 3}) == [1e3, 1e4, 1e5]


def test_the_ground_of_a_model():
    bands, air = [(-500, 0), (0, 300), (300, 900)], float("nan")
    assert ground_depth(bands, [100, 100, 10], 900) == -500
    assert ground_depth(bands, [air, 100, 10], air) == 0
    assert ground_depth(bands, [air, 0.3, 10], -280) == 280  # on the sea floor
    assert ground_depth(bands[1:], [100, 10], 1200) == 0  # a flat model of high ground
