"""Compass-and-tape networks: positions, potentials, their errors, and faulty field books."""

import warnings

import numpy as np
import openpyxl
import pandas
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import mtgis
from mtgis.selfpotential.network import Network

from support.field_books import NODES, WALKS, node_table, sloping, walk
from support.models import CENTRE

HEAD = "segment,from,to,distance_m,bearing_deg,dv_mv\n"


def places(survey, centre=CENTRE):
    east, north = (survey.frame.to_map(survey.positions) - centre).T
    return north + 1j * east


def assert_true_survey(survey, truth, metres=0.1):
    assert np.abs(places(survey) - truth).max() < metres
    assert_allclose(survey.potentials, sloping(truth) - sloping(NODES["W0"]), atol=1e-9)


@pytest.mark.parametrize("unknown", [(), ("M0", "M1", "E2", "W3"), tuple(NODES)[1:]])
def test_a_known_field_comes_back_exactly(read_sp, unknown):
    steps, truth = walk()
    with warnings.catch_warnings(action="error", category=mtgis.MtgisWarning):
        survey = read_sp(steps, node_table(unknown=unknown), north="grid")
    assert_true_survey(survey, truth, 0.01)
    assert len(survey.loops) == 3
    assert_allclose(survey.loops.misclosure_mv, 0, atol=1e-9)
    assert survey.segments.misclosure_m.max() < 0.01


@pytest.mark.parametrize(
    ("options", "true_azimuth_of_north"),
    [({}, 0), ({"declination": 4.5}, 4.5), ({"north": "grid"}, 1.075)],
)
def test_norths(read_sp, options, true_azimuth_of_north):
    edge = (4600000, 5560000)  # where grid north is 1.075° east of true north
    nodes = node_table({"A": 0}, centre=edge)
    end = places(read_sp(HEAD + "s,A,,1000,30,1", nodes, **options), edge)[1]
    assert np.angle(end, deg=True) == approx(30 + true_azimuth_of_north - 1.075, abs=0.01)
    assert abs(end) == approx(1000.123, abs=0.02)  # the scale, 100 km from the meridian


def test_igrf(read_sp):
    nodes = "node,lat,lon\nA,40.137,-105.237\n"  # Boulder had about 8.2° east in 2020
    survey = read_sp(HEAD + "s,A,,100,0,1", nodes, crs="utm", declination="igrf", year=2020)
    assert np.angle(np.diff(survey.positions @ [1, 1j])[0], deg=True) == approx(8.1, abs=0.4)


def test_the_gap_is_spread_in_proportion_to_distance(read_sp):
    steps = HEAD + "s,A,B,100,0,1\ns,A,B,300,90,1\n"
    survey = read_sp(steps, node_table({"A": 0, "B": 108 + 294j}), north="grid")
    assert places(survey) == approx([0, 102 - 1.5j, 108 + 294j], abs=0.01)
    assert survey.segments.misclosure_m[0] == approx(10, abs=0.01)


@pytest.mark.parametrize("error", [-2, 7])
def test_a_constant_compass_error_is_removed_even_from_bends_and_free_ends(read_sp, error):
    nodes = NODES | {"F": NODES["E0"] + 400j}
    steps, truth = walk(nodes=nodes, walks=[*WALKS, ("E0", "F")])
    steps["bearing_deg"] = (steps.bearing_deg + error) % 360
    with pytest.warns(mtgis.MtgisWarning, match=f"compass error: \\{-error:+.1f}° added"):
        survey = read_sp(steps, node_table(nodes, ["F", "M1"]))
    assert_true_survey(survey, truth)
    assert survey.segments.misclosure_m[0] == approx(690 * np.radians(abs(error)), rel=0.01)
    assert np.isnan(survey.segments.misclosure_m.iloc[-1])


def test_a_loops_misclosure_is_shared_by_its_readings(read_sp):
    steps = HEAD + "a,A,B,30,0,5\nb,A,B,10,0,1\nb,A,B,10,0,1\nb,A,B,10,0,-1\n"
    survey = read_sp(steps, node_table({"A": 0, "B": 30}), reading_error_mv=2)
    assert survey.potentials == approx([0, 4, 0, 2, 4, 4])
    assert abs(survey.loops.misclosure_mv[0]) == approx(4)
    assert survey.points.potential_error_mv[:4].tolist() == approx([0, np.sqrt(3), 0, np.sqrt(3)])


def test_errors_cover_the_truth_as_often_as_they_claim(read_sp):
    steps, truth = walk()
    random, scores = np.random.default_rng(12), []
    for _ in range(60):
        noisy = steps.assign(dv_mv=steps.dv_mv + random.normal(0, 2, len(steps)))
        survey = read_sp(noisy, node_table())
        off = survey.potentials - sloping(truth) + sloping(NODES["W0"])
        errors = survey.points.potential_error_mv.to_numpy()
        scores.append(off[errors > 0] / errors[errors > 0])
    assert 0.64 < np.mean(np.abs(scores) < 1) < 0.8
    assert np.mean(np.abs(scores) < 2) > 0.93


@pytest.mark.parametrize(("side", "tolerance"), [(8, 1e-9), (16, 0.3)])
def test_the_network_agrees_with_dense_least_squares(side, tolerance):
    number = np.arange(side**2).reshape(side, side)
    start, end = np.append(number[:-1], number[:, :-1]), np.append(number[1:], number[:, 1:])
    random = np.random.default_rng(13)
    spread, measured = random.uniform(1, 30, len(start)), random.normal(size=len(start))
    design = (np.eye(side**2)[end] - np.eye(side**2)[start])[:, 1:] / np.sqrt(spread)[:, None]
    network = Network(start, end, spread, number.ravel() == 0)
    values = network.adjust(measured, np.zeros(side**2))[0]
    assert_allclose(values[1:], np.linalg.lstsq(design, measured / np.sqrt(spread))[0])
    exact = np.diag(np.linalg.inv(design.T @ design))
    assert_allclose(network.covariances()[0][1:], exact, rtol=tolerance)
    loops = list(network.loops())
    assert [len(loop) for loop in loops] == [4] * (side - 1) ** 2
    assert all(sum(sign * (end[e] - start[e]) for e, sign in loop) == 0 for loop in loops)


def test_reference_potentials(read_sp):
    steps, truth = walk()
    nodes = node_table()
    nodes["potential_mv"] = np.where(
        nodes.node.isin(["E1", "W3"]), sloping(np.array(list(NODES.values()))), np.nan
    )
    survey = read_sp(steps, nodes)
    assert_allclose(survey.potentials, sloping(truth), atol=1e-9)
    assert len(survey.loops) == 4  # the path between the two is a check too


def test_leapfrog_and_a_column_of_polarities(read_sp):
    steps, truth = walk()
    signs = 1 - 2 * (steps.groupby("segment").cumcount() % 2)
    steps["dv_mv"] *= signs
    assert_true_survey(read_sp(steps, node_table(), leapfrog=True), truth)
    assert_true_survey(read_sp(steps.assign(polarity=signs), node_table()), truth)


def test_segments_that_run_straight_on_are_one_profile(read_sp):
    segments = read_sp(walk()[0], node_table()).segments
    assert segments.profile.nunique() == 6
    assert list(segments.profile[:4]) == ["W0-M0+M0-E0"] * 2 + ["E1-M1+M1-W1"] * 2


def test_a_german_field_book(read_sp):
    steps = (
        "Eigenpotential 1998\n\nTeilstück;Von;Nach;Abstand (m);Winkel [gon];U in Volt (V)\n"
        "1;A;B;30,5;100;-0,0125\n;;;;;\n;;;29,5;100;0,002\n"
    )
    nodes = "Knoten\tRechtswert\tHochwert\nA\t4500000\t5560000\nB\t\t\n"
    survey = read_sp(steps, nodes, crs="gk", columns={"dv_mv": "u in volt"})
    assert survey.potentials == approx([0, -12.5, -10.5])
    assert places(survey) == approx([0, 30.5j, 60j], abs=0.01)


def test_a_reading_that_is_commented_out_is_named(read_sp):
    steps = HEAD + "# a remark\na,A,,30,0,1\n#a,A,,30,0,1\n"
    with pytest.warns(mtgis.MtgisNotice, match="start with #: lines 4$"):
        assert len(read_sp(steps, node_table({"A": 0})).points) == 2


def test_a_workbook(tmp_path, write):
    steps, truth = walk()
    book = openpyxl.Workbook()
    for row in [list(steps), *steps.to_numpy().tolist()]:
        book.active.append(row)
    book.save(tmp_path / "steps.xlsx")
    nodes = write("nodes.csv", node_table().to_csv(index=False))
    assert_true_survey(mtgis.read_self_potential(tmp_path / "steps.xlsx", nodes, crs="gk"), truth)


def test_all_faulty_rows_come_in_one_go(read_sp):
    steps = HEAD + "a,A,B,30,0,\na,A,B,30,365,1\nb,B,C,-3,0,lost\nb,B,D,30,0,1\n"
    with pytest.raises(mtgis.CombinedError) as caught:
        read_sp(steps, "node,easting,northing\nA,4500000,5560000\nA,4500001,5560000\n")
    assert [(problem.line, problem.cause[:46]) for problem in caught.value.problems] == [
        (2, "segment a: dv_mv is missing"),
        (3, "segment a: the bearing 365 is outside 0 to 360"),
        (4, "segment b: distance_m must be positive, not -3"),
        (4, "segment b: dv_mv: 'lost' is not a number"),
        (5, "segment b: 'to' is D here, and C in an earlier"),
        (3, "node A has other values in an earlier row"),
    ]


def test_disconnected_parts(read_sp):
    nodes = node_table({"A": 0, "B": 30, "C": 90, "D": 120})
    steps = HEAD + "a,A,B,30,0,1\nb,C,D,30,0,1\n"
    with pytest.raises(mtgis.DataError, match=r"line 3: segment b: .* disconnected"):
        read_sp(steps, nodes)
    assert list(read_sp(steps, nodes.assign(potential_mv=[0, None, 7, None])).potentials) == [
        0,
        1,
        7,
        8,
    ]


def test_an_unknown_node(read_sp):
    steps, _ = walk()
    slip = steps.assign(to=steps.to.mask(steps.segment == "W0-W1", "W 1"))
    with pytest.raises(mtgis.DataError, match=r"segment W0-W1: node W 1 is unknown.* node W1"):
        read_sp(slip, node_table())
    with pytest.warns(mtgis.MtgisWarning, match=r"free ends: X \(segment a, line 2\)"):
        assert len(read_sp(HEAD + "a,A,X,30,0,1\n", node_table({"A": 0})).points) == 2


@pytest.mark.parametrize(
    ("column", "blunder", "message"),
    [
        ("dv_mv", 200, r"loop \d misses by -?200.0 mV.* segment W0-M0 \(lines 2 to 24\)"),
        ("distance_m", 270, r"segment W0-M0 \(lines 2 to 24\) misses its end by 27\d m"),
    ],
)
def test_a_gross_misclosure(read_sp, column, blunder, message):
    steps, _ = walk()
    steps.loc[5, column] += blunder
    with pytest.warns(mtgis.MtgisWarning, match=message):
        survey = read_sp(steps, node_table())
    assert pandas.concat([survey.segments.gross, survey.loops.gross]).sum() == 1
    with pytest.raises(mtgis.DataError, match=message):
        read_sp(steps, node_table(), strict=True)


@pytest.mark.parametrize(
    ("tables", "options", "cause"),
    [
        ([HEAD + "a,A,B,30,0,1\n"], {}, "give them with --nodes"),
        ([HEAD.replace("dv_mv", "U") + "a,A,B,30,0,1\n"], {}, "--column dv_mv=HEADING"),
        (
            [HEAD + "a,A,B,30,0,1\n"],
            {"columns": {"time": "Uhr"}},
            "no column has the heading 'Uhr'",
        ),
        ([HEAD + "a,A,B,30,0,1\n"], {"columns": {"volts": "U"}}, "no column 'volts' to map"),
        ([HEAD.replace("_mv", " (kV)") + "a,A,B,30,0,1\n"], {}, "the unit 'kv'"),
        ([HEAD], {"north": "magnetic"}, "need --declination"),
        ([HEAD], {"declination": "igrf"}, "needs a --year"),
    ],
)
def test_other_faults(read_sp, tables, options, cause):
    with pytest.raises(mtgis.MtgisError, match=cause):
        read_sp(*tables, **options)


@pytest.mark.parametrize("separator", [";", "\t", ","])
def test_the_headings_are_listed_with_their_columns(command, write, separator):
    rows = ["Field book of the survey on the third day", "Weg;von;nach;U (mV)", "a;K1;K2;-3"]
    steps = write("steps.csv", "\n".join(rows).replace(";", separator), "cp1252")
    nodes = write("nodes.txt", "Nr Öst Nörd\n1 4490000 5550000")
    (result,) = command("columns", steps, "--nodes", nodes, "--json").events
    assert result["table"]["headings"] == {"Weg": None, "von": "from", "nach": "to", "U (mV)": None}
    assert list(result["nodes"]["headings"]) == ["Nr", "Öst", "Nörd"]
    assert "node" in result["nodes"]["columns"]
    assert "it holds no table" in command("columns", write("empty.csv", "")).err
