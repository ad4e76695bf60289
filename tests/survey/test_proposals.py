"""Masks, shifts and doubts of the layout that mtgis proposes, on seeded synthetic surveys."""

import re
from dataclasses import replace

import numpy as np
import pandas
import pytest

import mtgis
from mtgis import Edit
from mtgis.survey.samples import Samples

from support.earths import directions, station, turned
from support.layered_earths import PERIODS, distorted_2d, layered

NOISE = 0.03


def row_sizes(impedance):
    return np.linalg.norm(impedance, axis=2, keepdims=True)


def noisy(name, impedance, chance, place=0, periods=PERIODS, noise=NOISE, stated=NOISE):
    """The tipper is that of two relaxations, so it is causal."""
    tipper = np.outer(1 / (1 - 1j * periods / 3), [0.3, -0.1])
    tipper = tipper + np.outer(1 / (1 - 1j * periods / 0.05), [-0.15, 0.2])
    scatter = chance.normal(size=(len(periods), 6, 2)) @ [noise, 1j * noise]
    return station(
        name,
        50 + 0.01 * (place // 6),
        11 + 0.015 * (place % 6),
        periods,
        impedance=impedance + scatter[:, :4].reshape(-1, 2, 2) * row_sizes(impedance),
        impedance_error=stated * row_sizes(impedance),
        tipper=tipper + scatter[:, 4:] / 2,
        tipper_error=stated / 2,
    )


def varied(chance, periods=PERIODS, **noise):
    """Return distorted 2D stations, in some of which a phase leaves its quadrant."""
    angles = chance.uniform([0, -40, -40], [90, 40, 40], (30, 3))
    return [
        noisy(f"S{n}", distorted_2d(*each, periods), chance, n, periods, **noise)
        for n, each in enumerate(angles)
    ]


def times(site, factors):
    return replace(site, impedance=site.impedance * factors)


def masked(sites):
    survey = mtgis.Survey(sites)
    return np.isnan(
        Samples.measured(mtgis.edited_survey(survey, mtgis.propose_masks(survey))).elements
    )


@pytest.mark.parametrize(
    ("count", "noise", "stated"),
    [(37, 0.03, 0.03), (25, 0.02, 0.02), (73, 0.03, 0.005), (37, 0.03, np.nan)],
)
def test_planted_outliers_are_found_and_good_values_stay(count, noise, stated):
    chance, sites, planted = np.random.default_rng(count), [], []
    for site in varied(chance, np.geomspace(1e-3, 1e3, count), noise=noise, stated=stated):
        planted.append(chance.random((count, 6)) < 0.06)
        kicks = planted[-1] * chance.uniform(8, 40, (count, 6)) * noise
        kicks = kicks * np.exp(2j * np.pi * chance.random((count, 6)))
        impedance = site.impedance + kicks[:, :4].reshape(-1, 2, 2) * row_sizes(site.impedance)
        sites.append(replace(site, impedance=impedance, tipper=site.tipper + kicks[:, 4:] / 2))
    found, planted = masked(sites), np.concatenate(planted)
    assert found[planted].mean() >= 0.95
    assert found[~planted].mean() <= 0.02


def test_phases_that_leave_their_quadrant_smoothly_stay():
    site = noisy("A", distorted_2d(40, 40, 40, PERIODS), np.random.default_rng(0), noise=0)
    phases = np.angle(site.impedance[:, [0, 1], [1, 0]] * [1, -1], deg=True)
    assert ((phases > 100) | (phases < -10)).sum() > 10
    assert not masked([site]).any()


def with_errors(site):
    return replace(site, impedance_error=NOISE * np.abs(site.impedance), tipper_error=NOISE)


def test_the_3d_hook_and_the_anisotropic_outcrop_stay_whole(data):
    sites = list(mtgis.read_survey(data.parent / "reference/hook.dat"))
    table = pandas.read_csv(data.parent / "reference/two_d/aniso_outcrop.csv")
    for place, rows in table.groupby("y_m"):
        values = rows.iloc[:, 2:].to_numpy().reshape(-1, 6, 2) @ [1, 1j]
        own = {"impedance": values[:, :4].reshape(-1, 2, 2), "tipper": values[:, 4:]}
        sites.append(station(str(place), periods=rows["period_s"], **own))
    assert len(sites) == 20
    assert mtgis.propose_masks(mtgis.Survey(map(with_errors, sites))) == []


@pytest.mark.parametrize("bias", [0.6, np.exp(0.45j)])
def test_a_band_whose_resistivity_disagrees_with_its_phase_is_masked(bias):
    site = noisy("A", distorted_2d(0, 0, 0, PERIODS), np.random.default_rng(1))
    factors = np.ones(site.impedance.shape, complex)
    factors[20:25, 0, 1] = bias
    (mask,) = mtgis.propose_masks(mtgis.Survey([times(site, factors)]))
    assert (mask.component, mask.period_min_s, mask.period_max_s) == ("xy", 2.1544, 10)
    assert mask.note.startswith("proposed: resistivity and phase disagree")


def test_meaningless_errors_and_absurd_tippers_are_masked():
    site = noisy("A", distorted_2d(0, 0, 0, PERIODS), np.random.default_rng(1))
    errors, tipper = site.impedance_error.copy(), site.tipper.copy()
    errors[:2] *= 40
    tipper[18] = [30, 0]
    masks = mtgis.propose_masks(
        mtgis.Survey([replace(site, impedance_error=errors, tipper=tipper)])
    )
    assert [(mask.component, mask.period_max_s) for mask in masks] == [("z", 0.0014678), ("t", 1)]
    assert ["an error of" in masks[0].note, "an arrow of 30" in masks[1].note] == [True, True]


def test_the_wrong_time_convention_is_named_and_not_masked_away():
    site = noisy("A", distorted_2d(0, 0, 0, PERIODS), np.random.default_rng(1))
    with pytest.warns(mtgis.MtgisWarning, match=r"time convention.* A \(.*xy, yx"):
        found = masked([replace(site, impedance=site.impedance.conj())])
    assert found.mean() < 0.1


def test_check_adds_to_a_table_and_overrules_no_person(command, write, tmp_path):
    sites = varied(np.random.default_rng(2))[:3]
    factors = np.ones(sites[0].impedance.shape)
    factors[[6, 18], 1, 0] = 3
    mtgis.write_survey(
        mtgis.Survey(times(each, factors) for each in sites), tmp_path / "edi", "edi"
    )
    typed = "station;action;component;period_min_s;period_max_s\nS0;mask;z;0,5;2\nS1;keep;yx;1;1\n"
    path = write("edits.csv", typed)
    for _ in range(2):
        assert command("check", "edi", "-o", "edits.csv").status == 0
        new = [(edit.station, edit.period_min_s) for edit in mtgis.read_edits(path)[2:]]
        assert new == [("S0", 0.01), ("S1", 0.01), ("S2", 0.01), ("S2", 1)]
    assert path.read_text().splitlines()[1:3] == typed.splitlines()[1:]


def laid_out(site, electric, magnetic, vertical=1):
    """Return what channels at these azimuths give, if they are taken for north and east."""
    back = np.linalg.inv(directions(*magnetic))
    impedance = directions(*electric) @ site.impedance @ back
    return replace(site, impedance=impedance, tipper=vertical * site.tipper @ back)


@pytest.mark.parametrize(
    ("layout", "doubt"),
    [
        (([40], [40]), r"arrows and phase tensors .* (39|40|41)° further clockwise"),
        (([-90], [-90]), r"(89|90|91)° further anticlockwise"),
        (([0], [0], -1), "is Hz reversed"),
        (([0], [180, 90]), "is Hx reversed"),
        (([0], [0, 270]), "is Hy reversed"),
    ],
)
def test_a_station_that_is_turned_or_reversed_is_named(layout, doubt):
    chance = np.random.default_rng(3)
    angles = chance.uniform(-25, 25, (18, 2))
    sites = [noisy(f"S{n}", distorted_2d(25, *angles[n], PERIODS), chance, n) for n in range(18)]
    assert mtgis.layout_doubts(mtgis.Survey(sites)) == {}
    sites[8] = laid_out(sites[8], *layout)
    (found,) = mtgis.layout_doubts(mtgis.Survey(sites)).items()
    assert re.match(f"S8 .*{doubt}", " ".join(found))


def layered_sites(chance, trend=1):
    """From south to north, the top layer's resistivity grows by the `trend`."""
    tops = 100 * trend ** (np.arange(36) // 6 / 5)
    curves = (layered([top, 10, 1000], [1500, 3000]) for top in tops)
    tensors = (np.multiply.outer(curve, [[0, 1], [-1, 0]]) for curve in curves)
    return [noisy(f"S{n}", tensor, chance, n) for n, tensor in enumerate(tensors)]


def factors_of(shifts):
    factors = np.ones((36, 2))
    for shift in shifts:
        factors[int(shift.station[1:]), ("ex", "ey").index(shift.component)] = shift.value
    return factors


@pytest.mark.parametrize(("share", "trend"), [(0.3, 1), (1, 1), (0.15, 1.5)])
def test_planted_shifts_come_back(share, trend):
    chance = np.random.default_rng(4)
    planted = 10 ** (chance.normal(0, 0.25, (36, 2)) * (chance.random((36, 2)) < share))
    planted /= np.median(planted)  # no method can know a shift that all stations share
    sites = map(times, layered_sites(chance, trend), np.sqrt(planted)[..., None])
    found = factors_of(mtgis.propose_shifts(mtgis.Survey(sites)))
    assert np.abs(np.log(found * planted)).max() < np.log(1.15)


def test_a_shift_is_found_in_turned_axes_but_a_conductor_is_no_shift():
    sites = layered_sites(np.random.default_rng(5))
    shifted = turned(turned(sites[7].impedance, 30) * [[2], [1]], -30)
    sites[7] = replace(sites[7], impedance=shifted)
    covered = np.multiply.outer(layered([100, 1], [60]), [[0, 1], [-1, 0]])
    sites[20] = replace(sites[20], impedance=covered)
    with pytest.warns(mtgis.MtgisNotice, match="no static shift: S20$"):
        (shift,) = mtgis.propose_shifts(mtgis.Survey(sites), rotation_deg=30)
    assert replace(shift, value=0.25, note="") == Edit(
        "S7", "shift", "ex", value=0.25, azimuth_deg=30
    )
    assert shift.value == pytest.approx(0.25, rel=0.15)


def test_shifts_come_from_known_resistivities_and_spare_a_persons(command, write, tmp_path):
    sites = layered_sites(np.random.default_rng(6))[:4]
    mtgis.write_survey(
        mtgis.Survey(times(each, [[2], [0.5]]) for each in sites), tmp_path / "edi", "edi"
    )
    write("tem.csv", "Site;Rho (Ohm m);Depth (m)\nS0;100;400\nS1;100;\nS2;100;5\n")
    path = write("edits.csv", "station,action,component,value\nS1,shift,ex,0.3\n")
    for _ in range(2):
        outcome = command("shift", "edi", "--known", "tem.csv", "-o", "edits.csv")
        wanted = [[0.25, 4], [0.3, 1], [1, 1], [1, 1]]
        assert factors_of(mtgis.read_edits(path))[:4] == pytest.approx(np.array(wanted), rel=0.15)
        assert len(mtgis.read_edits(path)) == 3
    assert "no shift for S2" in outcome.err
    write("tem.csv", "station,resistivity\nS9,100\n")
    assert (
        "tem.csv, line 2: there is no station 'S9'"
        in command("shift", "edi", "--known", "tem.csv", "-o", "edits.csv").err
    )
