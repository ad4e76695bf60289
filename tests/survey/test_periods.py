"""Common periods, and interpolation to them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mtgis

from support.earths import TRUTH, assert_same_values, half_space, layer, station


def at(periods, *stations):
    return mtgis.interpolate_survey(mtgis.Survey(stations), periods)


def test_a_half_space_is_exact_between_its_periods():
    wanted = [0.15, 0.5, 7]
    (found,) = at(wanted, station(impedance=half_space(10, 100, 30)))
    assert_allclose(found.impedance, half_space(10, 100, 30, wanted))


def test_the_tipper_is_linear_in_the_logarithm_of_the_period():
    (found,) = at([2], station(periods=[1, 4], tipper=[[0.1, 0.2j], [0.3, 0.6j]]))
    assert_allclose(found.tipper, [[0.2, 0.4j]])


def test_measured_periods_come_back_unchanged_though_files_round_them():
    assert_same_values(at(TRUTH.periods * 0.99999, TRUTH)[0], errors=True, tolerance=2e-5)


def test_nothing_is_extrapolated_and_no_gap_over_five_is_bridged():
    (found,) = at([0.9, 1, 3, 10, 26, 27], station(periods=[1, 5, 26]))
    assert list(found.periods) == [1, 3, 26]


def test_a_missing_value_widens_the_gap_for_its_own_quantity_alone():
    tipper = np.array(TRUTH.tipper)
    tipper[2, 0] = np.nan
    (found,) = at([0.5, 1, 5], station(tipper=tipper))
    assert np.isfinite(found.impedance).all()
    assert np.isfinite(found.tipper).all(axis=1).tolist() == [False, False, True]


def test_stations_never_lend_each_other_values():
    survey = at([1.5, 2.5, 3.5], station("A", periods=[1, 2]), station("B", periods=[3, 4]))
    assert [list(site.periods) for site in survey] == [[1.5], [3.5]]


def test_default_periods():
    shared = mtgis.Survey(
        [station("A", periods=[3, 7, 30]), station("B", periods=[3.00001, 7, 30])]
    )
    assert list(mtgis.default_periods(shared)) == [3, 7, 30]
    mixed = mtgis.Survey([station("A", periods=[0.2, 7]), station("B", periods=[3, 30])])
    assert list(mtgis.default_periods(mixed)) == [0.2, 0.5, 1, 2, 5, 10, 20]


def test_a_period_without_data_is_a_warning():
    with pytest.warns(mtgis.MtgisWarning, match="no station has data at 500 s"):
        assert list(layer("phase_tensors", TRUTH, periods=[1, 500]).period_s) == [1]


@pytest.mark.parametrize(
    ("period", "cause"),
    [(10, r"gap in the data \(2 to 50 s\).*too wide"), (99, "beyond the measured")],
)
def test_the_reason_why_a_period_has_no_data(period, cause):
    site = station(periods=[1, 2, 50])
    with pytest.warns(mtgis.MtgisWarning, match=f"no station has data at {period} s: .*{cause}"):
        layer("phase_tensors", site, periods=[1, period])
    with pytest.raises(mtgis.DataError, match=cause):
        at([period], site)
    with pytest.warns(mtgis.MtgisWarning, match=f"left out.*S1; .*{cause}"):
        at([period], site, station("B", periods=[period]))
