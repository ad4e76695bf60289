"""Anisotropic layers and the thin sheet, against known answers and their symmetries."""

import numpy as np
import pandas
import pytest
from numpy.testing import assert_allclose
from pyproj import Geod, Transformer
from scipy.linalg import expm

import mtgis
from mtgis import AnisotropicLayer as Layer
from mtgis import ThinSheet

from support.earths import MU0, ROOT, angle_between, half_space, station, turned

PERIODS = np.array([0.1, 3.0, 300.0])
STACK = [Layer(0, 100, 300, 30), Layer(3000, 10, 100, -50, 40), Layer(9000, 500)]
GRABEN = (ROOT / "examples/graben.toml").read_text(encoding="utf-8")


def test_the_ellipses_of_an_anisotropic_half_space_are_its_tensor():
    impedance = mtgis.anisotropic_impedance([Layer(0, 10, 100, 30)], PERIODS)
    assert_allclose(impedance, half_space(10, 100, 30, PERIODS), 1e-12)
    true = turned(np.diag([10.0, 100.0]), -30)
    assert_allclose(mtgis.resistivity_tensor(impedance, PERIODS), [true] * 3, 1e-10)
    assert_allclose(mtgis.resistivity_ellipse(impedance, PERIODS).azimuth_deg, 120)


def test_layers_at_several_azimuths_agree_with_a_4x4_propagator():
    """d(Ex, Ey, Hx, Hy)/dz straight from Maxwell's equations, carried up by scipy's expm."""
    for period, found in zip(PERIODS, mtgis.anisotropic_impedance(STACK, PERIODS, 25), strict=True):
        zeta, turn = 2j * np.pi * MU0 / period, np.array([[0, 1], [-1, 0]])
        fields = np.vstack([np.sqrt(zeta * 500) * turn, np.eye(2)])
        for rho, azimuth, thickness in (((10, 100), -50, 6000), ((100, 300), 30, 3000)):
            sigma = turned(np.diag(1 / np.array(rho)), -azimuth)
            system = np.block([[0 * turn, -zeta * turn], [turn @ sigma, 0 * turn]])
            fields = expm(-system * thickness) @ fields
        magnetic = fields[2:] - 25 * turn @ fields[:2]
        assert_allclose(found, fields[:2] @ np.linalg.inv(magnetic) / (1000 * MU0), 1e-8)


def test_splitting_a_layer_changes_nothing():
    split = [STACK[0], Layer(1234, 100, 300, 30), *STACK[1:]]
    whole, parts = (
        mtgis.thin_sheet_response(
            ThinSheet(layers, [0, 8000], [5, 900, 5], cells=32), [3e3, 2e4], 30
        )
        for layers in (STACK, split)
    )
    assert_allclose(parts[0], whole[0], 1e-8)
    assert_allclose(parts[1], whole[1], atol=1e-9)


def test_the_graben_is_that_of_two_independent_methods(data):
    table = pandas.read_csv(data.parent / "reference/graben.csv")
    for (alpha, period), rows in table.groupby(["alpha_deg", "period_s"]):
        sheet = ThinSheet([Layer(0, 10, 100, alpha)], [-15e3, 15e3], [10, 2000, 10])
        impedance, tipper = mtgis.thin_sheet_response(sheet, 1000 * rows["y_km"], period)
        known = rows.to_numpy()[:, 3::2] + 1j * rows.to_numpy()[:, 4::2]
        misfit = np.abs(impedance.reshape(-1, 4) - known[:, :4]).max(axis=1)
        assert np.all(misfit < 1e-3 * np.abs(known[:, :4]).max(axis=1))
        assert_allclose(tipper[:, 0], known[:, 4:], atol=1e-3)


def test_sides_that_differ_mirror_and_end_in_their_own_1d_response():
    places = np.array([-1e7, -2e4, -1e3, 3e3, 3e4, 1e7])
    z, tipper = mtgis.thin_sheet_response(
        ThinSheet(STACK, [-5e3, 1e4], [10, 2e3, 400]), places, 300
    )
    mirrored = mtgis.thin_sheet_response(
        ThinSheet(STACK, [-1e4, 5e3], [400, 2e3, 10]), -places, 300
    )
    assert_allclose(mirrored[0], z, atol=1e-3 * np.abs(z).max())
    assert_allclose(mirrored[1], -tipper, atol=1e-3)
    for row, conductance in ((0, 10), (-1, 400)):
        assert_allclose(z[row], mtgis.anisotropic_impedance(STACK, 300, conductance), 1e-4)


def test_the_current_across_an_edge_is_continuous():
    sheet = ThinSheet([Layer(0, 10, 100, 45)], [-15e3, 15e3], [10, 2000, 10])
    z = mtgis.thin_sheet_response(sheet, [14999, 15001], 600)[0][:, 0]
    inside, outside = np.array([2000, 10]) * z[:, 1, 1] / z[:, 0, 1]
    assert inside == pytest.approx(outside, rel=0.02)


def test_a_placed_sheet_is_in_true_north_and_its_arrows_leave_the_strip(write, command, tmp_path):
    """At the edge of a zone, where grid north is 2° from true north."""
    write("s.toml", GRABEN)
    changes = ["sheet.strike_deg=30", "sheet.origin=[3300000, 5360000]", "survey.periods=600"]
    changes += ["background.0.azimuth_deg=30", "survey.profile_m=[-25000, 25000]"]
    assert command("thinsheet", "s.toml", "-o", "s.dat", *(f"--set={c}" for c in changes)).err == ""
    left, right = mtgis.read_survey(tmp_path / "s.dat")
    origin = Transformer.from_crs(31467, 4326, always_xy=True).transform(3300000, 5360000)
    for site, outward in ((left, 300), (right, 120)):
        azimuth, back, distance = Geod(ellps="WGS84").inv(*origin, site.longitude, site.latitude)
        assert (azimuth % 360, distance) == pytest.approx((outward, 25000), rel=5e-4)
        arrow = mtgis.induction_arrow(site.tipper.real)[1]
        assert angle_between(arrow, back + 180, 360) < 0.05
        assert angle_between(mtgis.swift_strike(site.impedance), back, 90) < 0.05
        # THIN_SHEET's figures at 25 km: 8.8 ohm m along the strike, and 160 across it.
        rho = 0.2 * 600 * np.abs(turned(site.impedance[0], back + 90)[[0, 1], [1, 0]]) ** 2
        assert_allclose(rho, [8.8, 160], 0.01)


def test_a_sheet_without_a_place_keeps_its_strike_through_a_file(write, command, tmp_path):
    lines = (line for line in GRABEN.splitlines() if not line.startswith(("crs", "origin")))
    write("s.toml", "\n".join(lines).replace("strike_deg = 0", "strike_deg = 45"))
    assert command("thinsheet", "s.toml", "-o", "s.dat").status == 0
    east = mtgis.read_survey(tmp_path / "s.dat")["P09"]
    assert (east.model_east_m, east.model_azimuth_deg) == (40000, 45)
    assert_allclose(mtgis.induction_arrow(east.tipper.real)[1][3:], 135, atol=1e-3)


def test_layers_alone_give_their_1d_response_at_a_surveys_stations(write, command, tmp_path):
    write("s.toml", "background = [{resistivity = 10, resistivity_across = 100, azimuth_deg = 30}]")
    mtgis.write_survey(mtgis.Survey((station("A"), station("B", 50.3))), tmp_path / "edi", "edi")
    assert command("thinsheet", "s.toml", "--stations", "edi", "-o", "s.dat").status == 0
    for site in mtgis.read_survey(tmp_path / "s.dat"):
        assert_allclose(site.impedance, half_space(10, 100, 30), 1e-6)
    assert command("map", "s.dat", "-o", "s.gpkg").status == 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("survey.profile_m=[0, 15000]", "on an edge of the sheet, where the fields jump: P02"),
        ("sheet.conductance_s=[1, 2]", "one value more than edges_m"),
        ("sheet.conductance_s=[1, -2, 1]", "must not be negative"),
        ("sheet.edges_m=[5, -5]", "must ascend"),
        ("sheet.cells=5000", "at most 3000"),
        ("sheet.strike=3", "did you mean strike_deg?"),
        ("background.0.azimuth_deg=", "background.0.azimuth_deg is missing"),
        ("background.0.resistivity=0", "must be a number above 0"),
        ("survey.periods=", "no stations or no periods"),
        ("crs=", "crs is missing"),
        ("format=2", "a newer mtgis"),
    ],
)
def test_a_bad_sheet_is_named(write, command, tmp_path, change, words):
    write("s.toml", GRABEN)
    outcome = command("thinsheet", "s.toml", "-o", "s.dat", "--set", change)
    assert outcome.status == 1
    assert "s.toml" in outcome.err
    assert words in outcome.err
    assert not (tmp_path / "s.dat").exists()
