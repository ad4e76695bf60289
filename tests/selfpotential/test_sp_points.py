"""Point surveys against base electrodes."""

import numpy as np
import pandas
import pytest
from pytest import approx

import mtgis

from support.field_books import coordinates, v_shape


def table(*rows, columns):
    """Each row starts with its place."""
    frame = pandas.DataFrame(rows, columns=["place", *columns.split()])
    places = [complex(np.nan, np.nan) if row[0] is None else row[0] for row in rows]
    return frame.drop(columns="place").assign(**coordinates(places))


@pytest.mark.parametrize(
    "times",
    [
        ["9:00", "09:15", "9:45:00", "10:00"],
        ["11:30 AM", "11:45 am", "12:15 PM", "12:30 PM"],
        ["2024-05-31T23:30", "2024-05-31 23:45", "2024/06/01 00:15", "2024-06-01T02:30+02:00"],
        ["31.05.2024 23:30", "31.5.2024 23:45", "1.6.2024 0:15", "01.06.2024 00:30"],
        ["31/05/2024 23:30", "31/05/2024 23:45", "01/06/2024 0:15", "01/06/2024 0:30"],
        ["5/31/2024 23:30", "5/31/2024 23:45", "6/1/2024 0:15", "6/1/2024 0:30"],
        [0, 15, 45, 60],
    ],
)
def test_drift_is_linear_in_time_between_the_base_readings(read_sp, times):
    rows = [(None, "Base", 2), (30, "1", -47), (60, "2", -95), (0, "base", 6)]
    survey = read_sp(table(*rows, columns="point potential_mv").assign(time=times))
    assert survey.potentials == approx([-50, -100, 0])
    assert list(survey.points.drift_mv) == approx([3, 5, 6])


def test_a_place_that_is_read_again_shows_the_drift_too(read_sp):
    rows = [(0, 0, -20), (30, 10, -49), (60, 30, -97), (0, 40, -16), (90, 50, 4)]
    with pytest.warns(mtgis.MtgisWarning, match="no base readings enclose lines 6"):
        survey = read_sp(table(*rows, columns="time potential_mv"))
    assert survey.potentials == approx([-20, -50, -100, -20, 0])


def test_days_are_told_apart_by_a_date(read_sp):
    rows = [
        (0, "base", "1.6.2024", "9:00", 0),
        (30, "", "", "10:00", 6),
        (0, "base", "", "11:00", 2),
    ]
    rows += [
        (0, "base", "2.6.2024", "9:00", 10),
        (60, "", "", "10:00", 20),
        (0, "base", "", "11:00", 14),
    ]
    assert list(read_sp(table(*rows, columns="point date time potential_mv")).potentials[1::3]) == [
        5,
        8,
    ]


TIED = [(30, "A", "1", -10), (500, "A", "B", -40), (530, "B", "1", -5), (900, "B", "C", 25),
        (930, "C", "1", 1)]  # fmt: skip


def test_ties_carry_the_first_base_to_the_others(read_sp):
    readings = table(*TIED, columns="base point potential_mv")
    survey = read_sp(readings, reading_error_mv=2)
    assert survey.potentials == approx([-10, -40, -45, -15, -14])
    assert survey.points.potential_error_mv[4] == approx(2 * np.sqrt(3))
    assert read_sp(readings, "base,potential_mv\nC,100\n").potentials[0] == approx(105)


def test_a_loop_of_ties_is_adjusted(read_sp):
    survey = read_sp(table(*TIED, (0, "C", "A", 18), columns="base point potential_mv"))
    assert abs(survey.loops.misclosure_mv[0]) == approx(3)
    assert survey.potentials[[2, 4]] == approx([-46, -16])


@pytest.mark.parametrize(
    ("rows", "columns", "cause"),
    [
        (TIED[:3] + TIED[4:], "base point potential_mv", "line 5: .* nothing ties C to A"),
        (
            [(0, "L1", 1), (None, "L1", 2)],
            "segment potential_mv",
            "line 3: segment L1: .* no position",
        ),
        (
            [(0, "L1", 1), (30, "L1", None)],
            "segment potential_mv",
            "line 3: .* potential_mv is missing",
        ),
        (
            [(0, "01/02/2024 9:00", 1), (9, "02/02/2024 9:00", 1)],
            "time potential_mv",
            "line 2: the time '01/02/2024 9:00'",
        ),
    ],
)
def test_faults(read_sp, rows, columns, cause):
    with pytest.raises(mtgis.DataError, match=cause):
        read_sp(table(*rows, columns=columns))


def test_gps_positions(read_sp):
    survey = read_sp("Lat;Lon;SP (mV)\n50,10405;11,78885;-12,5\n", crs="gk")
    assert survey.frame.to_map(survey.positions)[0] == approx([4485000, 5552000], abs=3)
    assert len(mtgis.map_self_potential(survey).layers["sp_points"]) == 1


def test_the_error_comes_from_the_scatter_along_the_lines(read_sp):
    places = (np.arange(20)[:, None] * 50 + 10j * np.arange(-50, 50)).ravel()
    noisy = v_shape(places) + np.random.default_rng(14).normal(0, 3, len(places))
    lines = pandas.DataFrame({"segment": places.real, "potential_mv": noisy, **coordinates(places)})
    assert read_sp(lines).reading_error_mv == approx(3, rel=0.1)
