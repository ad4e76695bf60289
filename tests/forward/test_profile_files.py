"""Profile files, cuts through 3D models, and ModEM's 2D format."""

import meshio
import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose
from pytest import approx

import mtgis

from support.earths import angle_between, half_space
from support.models import CENTRE, body, box, degrees_at, lamellae, on_map, write_dem
from support.profiles import profile_text, row_errors


def line_through(*places, rotation=0):
    return shapely.LineString([degrees_at(*place, rotation)[::-1] for place in places])


def test_a_response_goes_on_the_map_with_its_strike(write, command, tmp_path):
    write("p.toml", profile_text(30, "profile_m = [-1000, 5000]\nperiods = [1]"))
    assert command("profile", "response", "p.toml", "-o", "p.dat").status == 0
    layers = mtgis.make_layers(
        mtgis.read_survey(tmp_path / "p.dat"), options=mtgis.MapOptions("gk")
    )
    places = layers["stations"].get_coordinates().to_numpy()
    assert_allclose(places, [on_map(-1000, 0, 30), on_map(5000, 0, 30)], atol=1)
    arrows = layers["induction_arrows"].query("part == 'real'")["azimuth_deg"]
    assert arrows.tolist() == approx([300, 120], abs=0.1)  # away from the conductor
    assert angle_between(layers["phase_tensors"]["azimuth_deg"], 30, 90).max() < 0.1


def test_anisotropy_counts_from_the_profiles_strike(write):
    text = "background = [{ resistivity = [10, 100, 10], anisotropy_deg = [45, 0, 0] }]\n"
    text += "[profile]\nstrike_deg = 20\n[survey]\nprofile_m = [0]\nperiods = [1]"
    (site,) = mtgis.profile_response(mtgis.read_profile(write("p.toml", text)))
    assert row_errors(site.impedance, half_space(10, 100, 65, [1])).max() < 0.003


def test_depths_count_from_the_datum_and_stations_stand_on_the_ground(write):
    flat, raised = (
        mtgis.profile_response(mtgis.read_profile(write("p.toml", profile_text(more=more))))
        for more in ("", "datum_m = 800")
    )
    assert [site.elevation_m for site in (*flat, *raised)] == [0, 0, 800, 800]
    assert_allclose(raised[1].impedance, flat[1].impedance, rtol=1e-6)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("resistivity = 3", "resistivity = 0", r"line 11: block.0.resistivity .* not 0 \(Dyke\)"),
        ("resistivity = 3", "resistivity = [3, 4]", "one positive number or three"),
        ("resistivity = 100", "resistivity = -1", "line 2: background.0.resistivity"),
        ("[1000, 3000]", "[3000, 1000]", "line 9: block.0.distance_m must be .* smaller first"),
        ("depth_m =", "deep_m =", "did you mean depth_m"),
        ("distance_m = [1000, 3000]\ndepth_m = [500, 2000]",
         "polygon_m = [[0, 0], [9, 9], [9, 0], [0, 9]]", "not cross itself"),
        ("[[block]]", "ground_m = [[5, 0], [1, 9]]\n[[block]]", "rising distances"),
        ("[[block]]", "ground_m = [[5, 0, 3]]\n[[block]]", r"list of \[distance, elevation\]"),
        ("[1000, 3000]\ndepth_m = [500", "[500, 3000]\ndepth_m = [0", "on a contact.*: P02$"),
        ("[survey]", "[grid]", "it is a 3D model"),
        ("periods = [1]", "", "no stations or no periods"),
    ],
)  # fmt: skip
def test_a_bad_file_is_refused_by_name(write, old, new, words):
    path = write("p.toml", profile_text().replace(old, new))
    with pytest.raises(mtgis.DataError, match=words):
        mtgis.write_profile_response(path, path.with_suffix(".dat"))
    assert not path.with_suffix(".dat").exists()


@pytest.mark.parametrize("rotation", [0, 40])
def test_a_cut_has_the_bodies_places_dips_and_lamellae(model_file, command, tmp_path, rotation):
    dipping = {"dip_deg": 45, "dip_azimuth_deg": 90 + rotation, "name": 'A "dyke"'}
    ring = box(-900, 900, -5000, -2000).difference(box(-500, 500, -4000, -3000))
    model_file(
        body(box(-3000, 3000, 0, 1000), 200, 1200, 2, **dipping),
        body(ring, 0, 500, 100, **lamellae(1, rotation + 30, 10, 100), name="ring"),
        body(box(2000, 3000, 0, 1000), name="aside"),
        rotation=rotation,
    )
    line = line_through((-6000, 0), (6000, 0), rotation=rotation)
    outcome = command("profile", "cut", "model.toml", "--line", line.wkt, "-o", "p.toml")
    assert "misses aside" in outcome.err
    cut = mtgis.read_profile(tmp_path / "p.toml")
    _, dyke, *halves = cut.earth.blocks
    assert angle_between(cut.strike_deg, rotation, 360) < 0.1
    assert_allclose(cut.placement.to_map(np.array([[0, 6000]]))[0], CENTRE, atol=1)
    wanted = shapely.Polygon([(6000, 200), (7000, 200), (8000, 1200), (7000, 1200)])
    assert (dyke.name, dyke.outline.hausdorff_distance(wanted) < 2) == ('A "dyke"', True)
    assert sorted(each.outline.bounds[0] for each in halves) == approx([1000, 3000], abs=2)
    assert halves[0].resistivity == approx([1 / 0.109, 90.1, 1 / 0.109], 1e-4)
    assert halves[0].anisotropy_deg == approx([30, 0, 0], abs=0.05)  # the meridians converge


def test_a_cut_has_the_ground_and_the_sea(model_file, tmp_path):
    write_dem(tmp_path / "dem.tif", lambda east, north: 0.05 * east)
    model = mtgis.read_model(model_file(more='[topography]\nelevation = "dem.tif"\ndatum_m = 100'))
    earth = mtgis.cut_model(model, line_through((-4000, 0), (4000, 0))).earth
    assert earth.ground_at(np.array([1000, 7000])) == approx([0, -150], abs=6)
    sigma = earth.sigma_at(np.array([1000, 1000, 7000]), np.array([100, 200, 0]))
    assert 1 / sigma[:, 0, 0] == approx([0.3, 100, 100])


@pytest.mark.parametrize("more", ["", "ground_m = [[-3000, 0], [0, 200], [2000, 200], [4000, 0]]"])
def test_a_model_goes_to_modem_and_back(write, command, tmp_path, more):
    path = write("p.toml", profile_text(0, more=more))
    outcome = command("profile", "convert", "p.toml", "-o", "p.rho")
    model, back = mtgis.read_profile(path), mtgis.read_profile(tmp_path / "p.rho")
    left = -float(outcome.err.split()[-2])
    overrides = {"survey.profile_m": [-2000 - left, 500 - left], "survey.periods": [1]}
    found = mtgis.profile_response(mtgis.read_profile(tmp_path / "p.rho", overrides))
    for ours, theirs in zip(mtgis.profile_response(model), found, strict=True):
        assert row_errors(theirs.impedance, ours.impedance).max() < (0.05 if more else 1e-3)
    assert np.ptp(back.earth.mesh.depths[0]) == approx(200 * bool(more), abs=10)


def test_modems_cells_run_by_rows_from_the_left(write, command, tmp_path):
    write("m.rho", "3 2\n100 200 300\n10 20\n0\n1 2 3\n4 5 6\n")
    assert command("profile", "convert", "m.rho", "-o", "m.vtk").status == 0
    mesh = meshio.read(tmp_path / "m.vtk")
    centres = mesh.points[mesh.cells[0].data].mean(axis=1)
    values = dict(
        zip(map(tuple, centres.tolist()), mesh.cell_data["resistivity"][0].flat, strict=True)
    )
    assert (values[200, 0, -5], values[450, 0, -20]) == (2, 6)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("3 2\n1 2 3\n1 2\n0\n1 2 3\n4 5\n", "line 6: 3 × 2 cells need 12 numbers, and it has 11"),
        ("3 2\n1 2 3\n1 2\n0\n1 2 3\n4 -5 6\n", "resistivity of cell 2, 2 is not a positive"),
        ("# a 3D grid\n3 2 2 0 LOGE\n", "line 1: a 2D model of ModEM begins with"),
    ],
)
def test_a_bad_model_of_modem_is_refused(write, text, words):
    with pytest.raises(mtgis.DataError, match=words):
        mtgis.read_profile(write("m.rho", text))
