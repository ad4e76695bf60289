"""Field books as people keep them, and real surveys."""

import warnings

import numpy as np
import pandas
import pytest
from matplotlib.text import Text
from pytest import approx

import mtgis

from support.field_books import coordinates, lines_over, sheet, sphere

pytestmark = pytest.mark.filterwarnings("ignore::mtgis.MtgisNotice")
FAULT = sheet(20, 100, 90, 0)


def test_each_leg_of_a_loop_is_a_profile(read_sp):
    table = lines_over(FAULT, 90, 2, 300)
    loop = pandas.concat([table[:61], table[:60:-1]]).assign(segment="loop")
    points = read_sp(loop).points
    assert list(points.profile.value_counts()[:2]) == approx([61, 61], abs=1)
    assert set(points.segment) == {"loop"}


def test_a_place_that_is_visited_again_and_again_is_the_base(read_sp):
    table = lines_over(FAULT, 90, 2, 150)
    base = pandas.DataFrame({"potential_mv": 0.0, **coordinates([400 + 400j] * 8)})
    base = base.set_axis([-0.5, 9.5, 19.5, 29.5, 39.5, 49.5, 55.5, 61.5])
    book = pandas.concat([table, base]).sort_index().bfill().ffill()
    survey = read_sp(book.assign(potential_mv=book.potential_mv + 0.3 * np.arange(len(book))))
    assert list(survey.segments.length_m) == approx([300, 300], abs=0.1)
    assert survey.potentials[survey.sequence] == approx(table.potential_mv)


@pytest.mark.parametrize("as_steps", [False, True])
def test_the_tape_counts_for_more_than_a_gps(read_sp, as_steps):
    tape, random = np.arange(0, 61, 2.0), np.random.default_rng(3)
    places = 1j * tape + random.normal(0, 2.5, (31, 2)) @ [1, 1j]
    columns = {"segment": "L", "potential_mv": sphere(8)(tape - 30), **coordinates(places)}
    survey = read_sp(pandas.DataFrame(columns).assign(distance_m=2 if as_steps else tape))
    assert survey.segments.length_m[0] == approx(60)
    minimum = mtgis.map_self_potential(survey).layers["sp_minima"].iloc[0]
    assert minimum.half_width_m == approx(0.766 * 8, 0.05)


@pytest.mark.parametrize("row", [0, 20, 60])
def test_a_position_far_off_its_line_is_named(read_sp, row):
    table = lines_over(FAULT, 90, 1, 300)
    table.loc[row, "northing"] += 90
    with pytest.warns(mtgis.MtgisWarning, match=f"far off its line in lines {row + 2}$"):
        read_sp(table)


def test_one_line_is_drawn_without_a_strike(read_sp):
    layers = mtgis.map_self_potential(read_sp(lines_over(sphere(30), 70, 1, 150))).layers
    figure = mtgis.profile_figure(layers)
    assert "L0, towards 70°" in [text.get_text() for text in figure.findobj(Text)]
    assert figure.axes[0].dataLim.intervalx == approx([0, 300], abs=0.1)


@pytest.mark.parametrize("day", ["31-May-2024", "31. Mai 2024", "May 31, 2024", "45443"])
def test_dates_in_words_and_a_spreadsheets_days(read_sp, day):
    table = pandas.DataFrame({"point": ["base", "1", "base"], "potential_mv": [0, 10, 4]})
    table = table.assign(date=[day, day, "2024-06-01"], time=["22:00", "23:00", "2:00"])
    assert read_sp(table.assign(**coordinates([0, 30, 0]))).potentials == approx([0, 9, 0])


def test_a_row_of_units_and_a_name_in_several_ways(read_sp):
    table = lines_over(FAULT, 90, 1, 100)
    odd = table.assign(segment=["L0"] * 7 + ["l0"] * 7 + ["L0."] * 7, sp=table.potential_mv / 1000)
    headings, *rows = odd.drop(columns="potential_mv").to_csv(index=False).splitlines()
    survey = read_sp("\n".join([headings, ",m,m,V", *rows, ""]))
    assert list(survey.segments.segment) == ["L0"]
    assert survey.potentials == approx(table.potential_mv)


def test_bare_columns_are_named_by_number(read_sp):
    table = lines_over(FAULT, 90, 1, 100).drop(columns="segment")
    text = table.to_csv(index=False, header=False, sep=" ")
    with pytest.raises(mtgis.DataError, match="--column easting=1"):
        read_sp(text)
    survey = read_sp(text, columns={"easting": "1", "northing": "2", "potential_mv": "3"})
    assert survey.potentials == approx(table.potential_mv)


def test_tongariro_is_a_patchy_field(data, write):
    folder = data / "tongariro"
    rows = (folder / "Tongariro_SP_data.dat").read_text().splitlines(keepends=True)
    columns = {"easting": "1", "northing": "2", "potential_mv": "3"}
    surveys = [
        mtgis.read_self_potential(write("t.dat", "".join(part)), crs=2193, columns=columns)
        for part in (rows, rows[:346], rows[346:])
    ]
    assert len(surveys[0].points) == 679
    for survey in (*surveys, mtgis.read_self_potential(folder / "walked.csv", crs=2193)):
        assert mtgis.map_self_potential(survey).layers["sp_strike"].empty


def test_lake_eries_lines_are_as_long_as_their_tape(data):
    path = data / "lake_erie" / "SP_redox_OWC_excerpt.csv"
    with warnings.catch_warnings(record=True, action="always") as said:
        survey = mtgis.read_self_potential(
            path, columns={"potential_mv": "SPc", "segment": "month_measure"}
        )
    assert list(survey.segments.length_m) == approx([34] * 3)
    assert any("far off its line in lines 55" in str(each.message) for each in said)
