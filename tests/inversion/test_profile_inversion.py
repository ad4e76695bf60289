"""2D inversions of synthetic surveys, whose data come from the blocks' own mesh, and of COPROD2."""

import os
import subprocess
import warnings
from dataclasses import replace

import meshio
import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose
from pytest import approx

import mtgis
from mtgis.survey.samples import Samples

from support.earths import angle_between, directions
from support.figures import texts
from support.models import CENTRE, body, box, degrees_at, on_map, write_dem
from support.profiles import noisy, profile_text, row_errors

STRIKE = 30
DISTANCES = np.arange(-4000, 7001, 1000)
PERIODS = [0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10]
#: The true factors on the resistivities of TE and TM; 0.16 decades rms.
SHIFTS = 10 ** (0.16 * np.random.default_rng(5).normal(size=(len(DISTANCES), 2)))
SHIFTS /= np.exp(np.log(SHIFTS).mean())


def response_of(folder, more=""):
    stations = f"profile_m = {DISTANCES.tolist()}\nperiods = {PERIODS}"
    (folder / "true.toml").write_text(profile_text(STRIKE, stations, more))
    return mtgis.profile_response(mtgis.read_profile(folder / "true.toml"))


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return response_of(tmp_path_factory.mktemp("clean"))


@pytest.fixture(scope="module")
def survey(clean):
    return noisy(clean)


@pytest.fixture(scope="module")
def shifted(clean, tmp_path_factory):
    """The inversion of a survey with static shifts, and its GeoPackage."""
    axes = directions(STRIKE)
    survey = noisy(clean, gains=[axes.T @ np.diag(np.sqrt(pair)) @ axes for pair in SHIFTS])
    options = mtgis.ProfileOptions(error_floor=0.02, tipper_error_floor=0.01, static_shift=True)
    path = tmp_path_factory.mktemp("shifted") / "s.gpkg"
    return mtgis.run_profile_inversion(survey, path, options, crs="gk")[0], path, survey


def said(survey, **options):
    """Return the inversion without any step, and all its messages."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = mtgis.invert_profile(survey, mtgis.ProfileOptions(**{"iterations": 0} | options))
    return result, "\n".join(str(each.message) for each in caught)


def line_through(*places):
    return shapely.LineString([degrees_at(*place, STRIKE)[::-1] for place in places])


def changed(survey, change):
    return mtgis.Survey([replace(site, **change(site)) for site in survey])


def test_a_section_comes_back_with_its_shifts(shifted):
    result, path, _ = shifted
    assert (result.status, result.rms <= 1) == ("converged", True)
    layers = mtgis.read_layers(path)
    cells, (line,) = layers["section_cells"], layers["section_line"].itertuples()
    assert (line.strike_deg, line.rms) == approx((STRIKE, result.rms), abs=0.2)
    assert_allclose(line.geometry.coords[0], on_map(-4000, 0, STRIKE), atol=5)
    inside = cells[cells.centroid.within(shapely.box(5000, -2000, 7000, -500))]
    beside = cells[cells.centroid.within(shapely.box(0, -2000, 3000, -100))]
    assert 1.5 < np.exp(np.log(inside["resistivity"]).mean()) < 8
    assert 70 < np.exp(np.log(beside["resistivity"]).mean()) < 150
    conductor = cells.query("resistivity < 10 and depth_m < 4000")
    weights = conductor.area / conductor["resistivity"]
    assert weights.sum() == approx(2000 * 1500 / 3, rel=0.3)
    centre = np.average(conductor[["distance_m", "depth_m"]], axis=0, weights=weights)
    assert centre == approx((6000, 1250), abs=300)
    assert inside["constrained"].all()
    seen = cells.groupby(cells["depth_m"] > 10000)["sensitivity"].median()
    assert seen[True] < seen[False]
    found = layers["station_misfit"][["shift_xy", "shift_yx"]].to_numpy()
    assert np.sqrt(np.mean(np.log10(found / SHIFTS) ** 2)) < 0.06


def test_the_tables_add_up_and_the_response_is_the_sections(shifted):
    result, path, survey = shifted
    layers = mtgis.read_layers(path)
    for table in (layers["misfit"], layers["station_misfit"]):
        assert np.average(table["rms"] ** 2, weights=table["n_values"]) == approx(result.rms**2)
    response = mtgis.read_survey(path.with_name("s_response.dat"))
    assert mtgis.compare_surveys(survey, response).rms < 0.6  # at its floors of 5 % and 0.03
    again = mtgis.profile_response(mtgis.read_profile(path), survey, PERIODS[::3])
    ours, theirs = (Samples.measured(each).turned(STRIKE) for each in (again, response))
    gains = np.sqrt(result.station_misfit[["shift_xy", "shift_yx"]].to_numpy())[ours.station]
    wanted = theirs.impedance[np.isin(theirs.periods, PERIODS[::3])]
    assert row_errors(ours.impedance * gains[..., None], wanted).max() < 1e-3


def test_vtk_and_modems_files_hold_it_in_its_place(shifted, command, tmp_path):
    _, path, _ = shifted
    mesh = meshio.read(path.with_suffix(".vtk"))
    centres = mesh.points[mesh.cells[0].data].mean(axis=1)
    lowest = centres[mesh.cell_data["resistivity"][0].argmin()]
    assert lowest == approx((*on_map(2000, 0, STRIKE), -1200), abs=800)
    files = [path.with_name(f"s_modem.{end}") for end in ("rho", "dat")]
    outcome = command(
        "profile", "convert", files[0], "--data", files[1], "--crs=gk", "-o", "b.gpkg"
    )
    assert outcome.status == 0, outcome.err
    back, first = (mtgis.read_layers(each) for each in (tmp_path / "b.gpkg", path))
    starts = (each["section_line"].geometry[0].coords[0] for each in (back, first))
    assert_allclose(*starts, atol=10)
    lows = (each["section_cells"].nsmallest(1, "resistivity").iloc[0, :4] for each in (back, first))
    assert_allclose(*(low.to_numpy(float) for low in lows), rtol=0.003)


@pytest.mark.skipif(not os.environ.get("MTGIS_MODEM_2D"), reason="MTGIS_MODEM_2D names no Mod2DMT")
def test_modem_reads_the_files_and_finds_that_they_fit(shifted, tmp_path):
    files = [shifted[1].with_name(f"s_modem.{end}") for end in ("rho", "dat")]
    subprocess.run(
        [os.environ["MTGIS_MODEM_2D"], "-F", *files, "out.dat"], cwd=tmp_path, check=True
    )
    data, response = (
        np.loadtxt(path, comments=("#", ">"), usecols=(0, 5, 8, 9, 10))
        for path in (files[1], tmp_path / "out.dat")
    )
    assert len(response) == len(data) == 3 * len(DISTANCES) * len(PERIODS)
    parts = []
    for table in (data, response):
        blocks = table.reshape(3, -1, 5)
        parts.append(np.vstack([each[np.lexsort(each[:, :2].round(4).T)] for each in blocks]))
    # The errors are 2 % and 0.01, and ModEM's own are about as large on cells of this size.
    assert np.sqrt(np.mean(((parts[0] - parts[1])[:, 2:4] / parts[0][:, 4:]) ** 2)) < 2


def test_the_figure_tells_what_it_shows(shifted):
    result, path, _ = shifted
    text = " ".join(texts(mtgis.inversion_figure(path, title="Line $1$")))
    assert f"Line $1$. Section towards 120°, strike 30°; rms {result.rms:.2f}" in text
    assert all(part in text for part in ("TE, observed", "TM, modelled", "Re Ty", "P01", "faded"))


@pytest.mark.parametrize("is_reversed", [False, True])
def test_an_oblique_line_gives_true_distances_in_its_own_direction(survey, is_reversed):
    ends = [(-5000, -3000), (8000, 3000)][:: -1 if is_reversed else 1]
    result, text = said(survey, line=line_through(*ends), width_m=5000)
    assert "the strike is 30°, from the phase tensors; the real arrows point across it" in text
    table = result.station_misfit.sort_values("station")
    assert_allclose(
        table["distance_m"], 8000 - DISTANCES if is_reversed else DISTANCES + 5000, atol=30
    )
    tipper = result.table.query("mode == 'tipper' and period_s == 1").sort_values("distance_m")
    assert tipper["ty_real"].iloc[2] < -0.1 < 0.1 < tipper["ty_real"].iloc[-3]  # away from it


def test_the_arrows_overrule_the_line_and_without_them_it_says_so(survey):
    """The stations stand on a line that runs 30° from the strike."""
    places = (degrees_at(y, 1.73 * y, STRIKE) for y in DISTANCES)
    moved = changed(
        survey, lambda _: dict(zip(("latitude", "longitude"), next(places), strict=True))
    )
    result, text = said(moved)
    assert angle_between(result.section.strike_deg, STRIKE, 180) < 1.5
    assert "the line runs only" in text
    result, text = said(changed(moved, lambda _: {"tipper": np.nan}))
    assert angle_between(result.section.strike_deg, STRIKE + 90, 180) < 1.5
    assert "No arrows tell it from" in text
    assert "TE and TM may be swapped" in said(moved, strike_deg=STRIKE + 90)[1]


def test_two_dimensional_data_get_no_warning_of_three_dimensions(survey):
    text = said(survey)[1]
    assert not [word for word in ("not 2D", "left out", "swap") if word in text]


def test_what_no_isotropic_earth_gives_is_left_out_and_masks_count(survey):
    def spoilt(site):
        z = site.impedance.copy()
        if site.name == "P02":
            z[0] *= np.exp(1.4j)
        if site.name >= "P10":  # the phase tensor turns by 30°
            z[2:] = z[2:].real + 1j * z[2:].imag @ directions(30)
        return {"impedance": z}

    edits = [mtgis.Edit("P05", "mask", "xy", 1, 1, azimuth_deg=STRIKE)]
    result, text = said(mtgis.edited_survey(changed(survey, spoilt), edits), strike_deg=STRIKE)
    assert "left out (phase out of its quadrant): 2 values at P02" in text
    assert "left out (skew over 10°): 36 values at P10, P11, P12" in text
    assert "skew β over 3°, so the earth is not 2D" in text
    assert result.table.query("station == 'P05' and period_s == 1")["mode"].tolist() == [
        "tm",
        "tipper",
    ]
    assert result.station_misfit["n_values"].sum() == 2 * (3 * 12 * 8 - 2 - 36 - 1)


def test_a_strike_that_turns_with_period_gets_a_warning(survey):
    def turned(site):
        angles = np.where(site.periods >= 1, 40, 0)
        return {"impedance": mtgis.rotated_impedance(site.impedance, angles)}

    assert "the strike turns" in said(changed(survey, turned), strike_deg=STRIKE)[1]


def test_a_hill_is_no_conductor(tmp_path):
    """The true blocks fit at once, and a half-space fits the shortest TM under the hill alone."""
    ground = [[y, 300 * np.cos(y / 1000 * np.pi / 6) ** 2] for y in range(-3000, 3001, 250)]
    survey = noisy(response_of(tmp_path, f"ground_m = {np.round(ground, 1).tolist()}"))
    floors = {"error_floor": 0.02, "tipper_error_floor": 0.01}
    assert said(survey, start=tmp_path / "true.toml", **floors)[0].rms < 1.3
    hilly, level = (
        said(each, modes=["tm"], periods=[0.003], error_floor=0.02)[0]
        for each in (survey, changed(survey, lambda _: {"elevation_m": np.nan}))
    )
    assert -hilly.section.mesh.depths[0].min() == approx(300, abs=2)
    assert hilly.rms < 1.2 < level.rms

    write_dem(tmp_path / "dem.tif", lambda east, north: 500 + 0.02 * north + 0 * east)
    mesh = said(survey, elevation=tmp_path / "dem.tif")[0].section.mesh
    assert np.interp([0, 11000], mesh.distances, -mesh.depths[0]) == approx([540, 430], abs=3)


def test_drawn_bodies_are_a_start(survey, model_file):
    path = model_file(body(box(-9000, 9000, 1000, 3000), 500, 2000, 3), rotation=STRIKE)
    assert said(survey, start=path)[0].status == "converged"
    assert said(survey)[0].rms > 3


def test_fixed_stations_keep_their_level(shifted):
    result, _ = said(shifted[2], static_shift=True, fixed_shifts=["P03"], iterations=1)
    shifts = result.station_misfit.set_index("station")[["shift_xy", "shift_yx"]]
    assert (shifts == 1).all(axis=1).tolist() == [name == "P03" for name in shifts.index]
    with pytest.raises(mtgis.UsageError, match="no station of the section: P99"):
        said(shifted[2], static_shift=True, fixed_shifts=["P99"])


def test_a_run_is_marked_stopped_and_resumed_and_workers_change_nothing(survey, tmp_path):
    def stop(result):
        if len(result.history) == 2:
            raise KeyboardInterrupt

    path, options = tmp_path / "s.gpkg", mtgis.ProfileOptions(periods=[0.03, 0.3, 3], workers=1)
    with pytest.warns(mtgis.MtgisWarning, match=r"not reached its target of 1 \(stopped .* at P0"):
        mtgis.run_profile_inversion(survey, path, options, watch=stop)
    assert mtgis.read_layers(path)["section_line"]["status"].tolist() == ["stopped"]
    assert "above its target" in " ".join(texts(mtgis.inversion_figure(path)))
    steps = []
    resumed, _ = mtgis.run_profile_inversion(survey, path, options, watch=steps.append)
    assert len(steps[0].history) == 2
    assert not list(tmp_path.glob("*.resume"))
    whole = mtgis.invert_profile(survey, replace(options, workers=2))
    assert_allclose(resumed.history, whole.history, rtol=1e-4)


def test_a_station_that_cannot_be_fitted_is_named(survey):
    def spoilt(site):
        zigzag = np.where(np.arange(len(PERIODS)) % 2, 1.8, 0.55)[:, None, None]
        return {"impedance": site.impedance * (zigzag if site.name == "P03" else 1)}

    result, text = said(changed(survey, spoilt), iterations=40, periods=PERIODS[2:6])
    assert result.status == "stalled"
    assert "Most of the excess is at P03" in text
    assert result.station_misfit.query("station > 'P04'")["rms"].max() < 1.2


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"line": line_through((-4200, 0), (-2800, 0))}, r"needs 3 stations .* \(P01, P02\)"),
        ({"line": line_through((0, 9000), (2000, 9000))}, r"nearest is 900\d m away \(P0"),
        ({"strike_deg": 115}, "runs only 5° from the strike"),
        ({"modes": ["tipper"]}, "no impedance is left"),
        ({"periods": [1000]}, "no impedance is left"),
    ],
)
def test_what_cannot_be_inverted_is_refused(survey, tmp_path, options, words):
    with pytest.raises(mtgis.DataError, match=words):
        mtgis.run_profile_inversion(survey, tmp_path / "s.gpkg", mtgis.ProfileOptions(**options))
    assert not list(tmp_path.iterdir())


def test_a_survey_without_a_place_goes_by_its_y(write, command, tmp_path):
    text = profile_text(STRIKE, f"profile_m = {DISTANCES[::2].tolist()}\nperiods = [0.1, 1]")
    write("p.toml", text.replace('crs = "EPSG:31468"', "").replace(f"origin = {list(CENTRE)}", ""))
    command("profile", "response", "p.toml", "-o", "p.dat")
    outcome = command("--json", "profile", "invert", "p.dat", "--start", "p.toml", "-o", "s.gpkg")
    result = outcome.events[-1]
    assert (result["status"], result["iterations"], result["strike_deg"]) == (
        "converged",
        0,
        STRIKE,
    )
    assert (
        command("profile", "response", "s.gpkg", "--stations", "p.dat", "-o", "q.dat").status == 0
    )
    assert (
        mtgis.compare_surveys(*(mtgis.read_survey(tmp_path / f"{n}.dat") for n in "pq")).rms < 0.5
    )


def test_coprod2_has_the_central_plains_conductor(data, command, tmp_path):
    arguments = data / "coprod2/coprod2_modem.dat", "--error-floor", "0.05", "-o", "c.gpkg"
    assert command("profile", "invert", *arguments).status == 0
    layers = mtgis.read_layers(tmp_path / "c.gpkg")
    assert layers["section_line"]["rms"][0] <= 1.05
    cells = layers["section_cells"].query("60e3 < distance_m < 140e3 and 4.8e3 < depth_m < 37.7e3")
    weights = cells.area / cells["resistivity"]
    y, z = np.average(cells[["distance_m", "depth_m"]], axis=0, weights=weights)
    assert (95e3 < y < 115e3, 15e3 < z < 30e3, 4e8 < weights.sum() < 9e8) == (True,) * 3
