"""Sources under profiles, against the potentials of line electrodes and dipoles."""

import warnings

import numpy as np
import pandas
import pytest
from matplotlib.text import Text
from pytest import approx

import mtgis

from support.earths import ROOT, angle_between
from support.field_books import lines_over, places_of, sheet, sphere

pytestmark = pytest.mark.filterwarnings("ignore::mtgis.MtgisNotice")


@pytest.fixture
def found(read_sp):
    def found(table, **options):
        options = mtgis.SelfPotentialOptions(**{"sources": True} | options)
        return mtgis.map_self_potential(read_sp(table), options).layers

    return found


def test_seeded_sheets_come_back_within_their_errors(found):
    random, rows, strikes = np.random.default_rng(21), [], []
    for _ in range(25):
        strike, dip, top = random.uniform((0, 25, 15), (180, 155, 50))
        bottom, heading = top * random.uniform(3, 7), strike + random.uniform(50, 130)
        table = lines_over(sheet(top, bottom, dip, strike), heading, 3, 1000, noise=3, seed=random)
        layers = found(table.assign(potential_mv=table.potential_mv + table.index % 201 / 10))
        line, sources = layers["sp_strike"].iloc[0], layers["sp_sources"]
        strikes.append(angle_between(line.azimuth_deg, strike, 180) / line.azimuth_error_deg)
        is_turned = angle_between(sources.dip_azimuth_deg, strike + 90, 360) > 90
        slant = np.where(is_turned, 180 - sources.dip_deg, sources.dip_deg)
        rows.append(sources.assign(top=top, bottom=bottom, off=slant - dip))
    rows = pandas.concat(rows)
    assert list(rows.model) == ["sheet"] * 75
    assert (abs(rows.top_m / rows.top - 1) < 0.15).all()
    assert (abs(rows.off) < 6).all()
    # One standard error holds 68 % of the cases; of 75 that is sure to 5 %.
    assert np.mean(abs(rows.top_m - rows.top) < rows.top_error_m) == approx(0.68, abs=0.16)
    assert np.mean(abs(rows.off) < rows.dip_error_deg) == approx(0.68, abs=0.16)
    assert rows.bottom.between(rows.bottom_min_m, rows.bottom_max_m).mean() == approx(
        0.68, abs=0.16
    )
    assert np.mean(np.array(strikes) < 1) > 0.55 and max(strikes) < 3


def test_the_line_runs_from_above_the_top_to_above_the_bottom(found):
    layers = found(lines_over(sheet(30, 130, 45, 0), 60, 3, 1000, noise=0.5))
    top, bottom = places_of(layers["sp_sources"]).reshape(-1, 2).T
    assert top.imag == approx([0] * 3, abs=1)
    assert bottom - top == approx([100j] * 3, abs=4)
    assert layers["sp_sources"].strength_mv.to_numpy() == approx([100] * 3, 0.05)
    assert layers["sp_models"].query("model == 'joint'").preferred.all()


def test_depths_count_from_the_ground_on_a_slope(found):
    table = lines_over(lambda place: 0 * place.real, 90, 1, 600)
    east = table.easting - table.easting.mean()
    height = 0.3 * east + 20 * np.cos(east / 90)
    squares = [(east - run) ** 2 + (height - level) ** 2 for run, level in ((0, -10), (-60, -130))]
    table = table.assign(potential_mv=100 * np.log(squares[0] / squares[1]), elevation=height + 400)
    (source,) = found(table.round(1))["sp_sources"].itertuples()
    assert (source.top_m, source.bottom_m, source.elevation_m) == approx((30, 150, 420), 0.02)
    assert (source.dip_deg, source.dip_azimuth_deg) == approx((63.4, 270), abs=1)


@pytest.mark.parametrize(
    ("field", "model", "depths"),
    [
        (sphere(30), "sphere", [30]),
        (lambda p: -200 * 30**2 / (p.imag**2 + 30**2), "cylinder", [30]),
        (lambda p: sheet(20, 120, 60, 0)(p) + sheet(30, 150, 90, 0)(p + 300j), "two", [20, 30]),
    ],
)
def test_the_data_prefer_the_model_that_made_them(found, field, model, depths):
    layers = found(lines_over(field, 90, 1, 1000, noise=1))
    assert set(layers["sp_sources"].model) == {model}
    assert sorted(layers["sp_sources"].top_m) == approx(depths, 0.1)
    assert list(layers["sp_models"].query("preferred").model) == [model]


def test_a_model_may_be_chosen_against_the_data(found):
    table = lines_over(sphere(30), 90, 1, 400, noise=1)
    (source,) = found(table, source_model="cylinder")["sp_sources"].itertuples()
    assert (source.model, source.preferred) == ("cylinder", "sphere")


def test_one_sheet_for_all_profiles_is_known_better(found):
    table = lines_over(sheet(30, 200, 50, 20), 100, 5, 800, noise=4)
    apart, (joint,) = (
        found(table)["sp_sources"],
        found(table, source_model="joint")["sp_sources"].itertuples(),
    )
    assert (joint.top_m, joint.dip_deg, joint.dip_azimuth_deg) == approx((30, 50, 110), abs=1.5)
    assert joint.dip_error_deg < 0.6 * apart.dip_error_deg.min()


def test_a_sheet_that_deepens_is_no_joint_one(found):
    table = lines_over(lambda p: sheet(30 + p.real / 10, 200, 90, 0)(p), 90, 3, 800, noise=1)
    layers = found(table)
    assert not layers["sp_models"].query("model == 'joint'").preferred.any()
    assert sorted(layers["sp_sources"].top_m) == approx([15, 30, 45], 0.05)


@pytest.mark.parametrize(
    ("field", "reason"),
    [
        (lambda p: sheet(40, 300, 90, 0)(p - 240j), "does not reach the background"),
        (lambda p: -200.0 * (abs(p.imag) < 80), "no model fits"),
    ],
)
def test_a_profile_without_a_source_gets_a_reason(found, field, reason):
    with pytest.warns(mtgis.MtgisWarning, match=f"no source under L0: .*{reason}"):
        layers = found(lines_over(field, 90, 1, 300, noise=1))
    assert layers["sp_sources"].empty
    assert reason in layers["sp_models"].reason.dropna().item()


@pytest.mark.parametrize("seed", range(4))
def test_unrelated_spheres_and_noise_give_no_strike(found, seed):
    def spheres(place):
        return sphere(25)(place - 225 - 100j) + 0.75 * sphere(25)(place + 225 + 40j * seed)

    with warnings.catch_warnings(action="ignore"):
        for field in (spheres, lambda place: 0 * place.real):
            assert found(lines_over(field, 90, 4, 400, noise=2, seed=seed))["sp_strike"].empty


def test_two_minima_give_a_strike_with_a_warning_and_no_error(found):
    with pytest.warns(mtgis.MtgisWarning, match="rests on two minima"):
        line = found(lines_over(sheet(30, 200, 90, 10), 90, 2, 600))["sp_strike"].iloc[0]
    assert line.azimuth_deg == approx(10, abs=1) and np.isnan(line.azimuth_error_deg)


def test_a_gradient_with_elevation_is_taken_off_only_on_request(found):
    table = lines_over(sphere(30), 90, 1, 600, noise=1)
    height = 500 + 40 * np.sin((table.easting - table.easting.iloc[0]) / 130)
    hilly = table.assign(potential_mv=table.potential_mv - 2 * (height - 500), elevation=height)
    assert found(hilly, sources=False)["sp_points"].potential_mv.to_numpy() == approx(
        hilly.potential_mv
    )
    for gradient in (-2, "fit"):
        layers = found(hilly, sources=False, elevation_gradient=gradient)
        assert layers["sp_points"].potential_mv.to_numpy() == approx(table.potential_mv, abs=1.5)
        assert layers["sp_points"].measured_mv.to_numpy() == approx(hilly.potential_mv)
    assert any("taken off" in t.get_text() for t in mtgis.elevation_figure(layers).findobj(Text))
    with pytest.raises(mtgis.DataError, match="needs a column elevation"):
        found(table, elevation_gradient="fit")


def test_the_samples_fault_comes_back_with_its_dip(command):
    folder = ROOT / "sample_project" / "sp"
    tables = (folder / "steps.csv", "--nodes", folder / "nodes.csv", "--crs", "EPSG:31468")
    outcome = command("sp", *tables, "--source-model", "joint", "-o", "s.gpkg", "--json")
    (source,) = outcome.events[-1]["sources"]
    assert (source["top_m"], source["bottom_m"]) == approx((50, 350), 0.1)
    assert (source["dip_deg"], source["dip_azimuth_deg"]) == approx((60, 122), abs=4)
    assert command("figure", "s.gpkg", "--sources", "-o", "f.png").status == 0
    assert "no elevations" in command("figure", "s.gpkg", "--elevations", "-o", "e.png").err
