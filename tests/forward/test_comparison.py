"""Misfit, static shift, and observed and modelled glyphs on one scale."""

from dataclasses import replace

import numpy as np
import pandas
import pytest
import shapely
from numpy.testing import assert_allclose

import mtgis
from mtgis.cartography.catalog import COMPARED

from support.earths import PERIODS, ROOT, half_space, station

OBSERVED = mtgis.Survey((station("A 1"), station("B", 50.2), station("C", 50.1, 11.95)))
SAMPLE = ROOT / "sample_project"


def changed(survey=OBSERVED, **changes):
    """Return the survey with functions applied to some of each station's values."""
    return mtgis.Survey(
        tuple(replace(s, **{k: f(getattr(s, k)) for k, f in changes.items()}) for s in survey)
    )


def test_the_misfit_counts_differences_in_errors():
    exact = {"impedance": half_space(100), "tipper": np.zeros((5, 2))}
    observed = mtgis.Survey((station(**exact, impedance_error=np.nan, tipper_error=0.05),))
    # |0.1 Z|² / (0.05 |Z|)² in two of four elements, and (0.1 / 0.05)² in one of two.
    modelled = changed(observed, impedance=lambda z: z * (1 + 0.1j), tipper=lambda t: t + [0.1, 0])  # noqa: RUF005
    row = mtgis.compare_surveys(observed, modelled).misfit.iloc[0]
    expected = {"rms_impedance": 1, "rms_tipper": 1, "rms": 1, "n_values": 12}
    expected |= {"rho_xy_ratio": 1 / 1.01, "phase_yx_difference_deg": -np.degrees(np.arctan(0.1))}
    assert row[list(expected)].to_dict() == pytest.approx(expected)
    halved = mtgis.compare_surveys(observed, modelled, options=mtgis.MisfitOptions(0.1, 0.1))
    assert halved.rms == pytest.approx(0.5)


def test_the_sample_is_its_models_response_within_its_noise():
    observed = mtgis.read_survey(SAMPLE / "edi")
    response = mtgis.read_survey(SAMPLE / "model_response.dat")
    comparison = mtgis.compare_surveys(observed, response, options=mtgis.MisfitOptions(1e-3, 1e-3))
    assert comparison.rms == pytest.approx(1, abs=0.03)  # of 10,212 values


def test_a_static_shift_is_found_and_a_reversed_channel_is_not_hidden():
    shifted = changed(impedance=lambda z: z * np.array([[2], [0.7]]))
    allowing = mtgis.MisfitOptions(static_shift=True)
    assert mtgis.compare_surveys(shifted, OBSERVED).rms > 3
    comparison = mtgis.compare_surveys(shifted, OBSERVED, options=allowing)
    assert comparison.rms < 1e-9
    assert_allclose(comparison.station_misfit[["shift_xy", "shift_yx"]], [[4, 0.49]] * 3)
    assert_allclose(comparison.modelled[0].impedance, shifted[0].impedance)
    reversed_ex = changed(impedance=lambda z: z * np.array([[-1], [1]]))
    assert mtgis.compare_surveys(reversed_ex, OBSERVED, options=allowing).rms > 3


def test_what_is_missing_stays_missing():
    observed = changed(tipper=lambda t: t * np.nan)
    comparison = mtgis.compare_surveys(observed, OBSERVED, [1, 1000])
    assert comparison.misfit["period_s"].tolist() == [1] * 3
    assert comparison.misfit["rms_tipper"].isna().all()
    assert comparison.station_misfit["shift_xy"].isna().all()
    with pytest.raises(mtgis.DataError, match="no period in common"):
        mtgis.compare_surveys(observed, OBSERVED, [1000])
    with pytest.raises(mtgis.DataError, match="no station has the same name"):
        mtgis.compare_surveys(observed, changed(name=lambda name: f"{name}x"))


def test_lone_and_moved_stations_are_named():
    modelled = mtgis.Survey((station("B", 50.21), station("D")))
    with pytest.warns(mtgis.MtgisWarning) as caught:
        comparison = mtgis.compare_surveys(OBSERVED, modelled)
    own = [str(each.message) for each in caught if issubclass(each.category, mtgis.MtgisWarning)]
    assert [message.rpartition(": ")[2] for message in own] == ["A 1, C", "D", "B"]
    assert comparison.modelled[0].latitude == 50.2


def test_a_perfect_model_at_fewer_periods_draws_the_same_glyphs():
    modelled = mtgis.interpolate_survey(OBSERVED, PERIODS[::2])
    layers = mtgis.comparison_layers(mtgis.compare_surveys(OBSERVED, modelled))
    for name in COMPARED:
        ours, theirs = layers[name], layers[f"modelled_{name}"]
        assert len(ours) == len(theirs) > 0
        assert shapely.equals_exact(ours.geometry.array, theirs.geometry.array, 1e-3).all()
    assert (len(layers["soundings"]), len(layers["modelled_soundings"])) == (15, 9)
    assert layers["misfit"]["rms"].max() < 1e-9


def test_unlike_surveys_share_their_scales_and_slices():
    modelled = changed(impedance=lambda z: z / 10, tipper=lambda t: t / 2)
    layers = mtgis.comparison_layers(mtgis.compare_surveys(OBSERVED, modelled))
    for name in COMPARED:
        for fact in ("key", "default_slice"):
            assert layers[name].attrs[fact] == layers[f"modelled_{name}"].attrs[fact]
    lengths = (layers[f"{side}induction_arrows"].length for side in ("", "modelled_"))
    assert_allclose(next(lengths) / next(lengths), 2, 1e-3)
    stars = pandas.concat([layers["stars"], layers["modelled_stars"]])
    assert stars.groupby("depth_m")[["depth_from_m", "depth_to_m"]].nunique().max().max() == 1


def test_the_command_maps_draws_and_tabulates(command, tmp_path):
    mtgis.write_survey(OBSERVED, tmp_path / "edi", "edi")
    unplaced = changed(
        impedance=lambda z: z / 2, latitude=lambda _: np.nan, longitude=lambda _: np.nan,
        model_north_m=lambda _: 0, model_east_m=lambda _: 0,
    )  # fmt: skip
    mtgis.write_survey(unplaced, tmp_path / "r.dat", "modem")  # here 'A 1' becomes A_1
    outcome = command("compare", "edi", "r.dat", "-o", "c.gpkg", "--static-shift", "--json")
    result = outcome.events[-1]
    assert [(row["station"], round(row["shift_xy"], 4)) for row in result["stations"]] == [
        (name, 4) for name in OBSERVED.names
    ]
    assert "no position" not in outcome.out
    layers = mtgis.read_layers(tmp_path / "c.gpkg")
    assert len(layers["misfit"]) == 15
    assert mtgis.read_survey(tmp_path / "c.gpkg").names == OBSERVED.names

    def words(*arguments):
        assert command(*arguments, "-o", "f.svg").status == 0
        return (tmp_path / "f.svg").read_text(encoding="utf-8")

    assert "modelled, on the same scale" in words("figure", "c.gpkg", "--period=1")
    assert "Conductivity stars" in words("figure", "c.gpkg", "--layers=stars")
    assert "Misfit, rms" in words("figure", "c.gpkg", "--layers=misfit,induction_arrows")
    assert "lines: modelled" in words("plot", "edi", "--station=A 1", "--modelled=r.dat")

    assert command("compare", "edi", "r.dat", "-o", "c.csv").status == 0
    assert_allclose(pandas.read_csv(tmp_path / "c.csv")["rho_yx_ratio"], 4, 1e-5)
    assert command("compare", "edi", "r.dat", "-o", "c.shp", "--layers=stars").status == 0
    assert (tmp_path / "c_modelled_stars.qml").exists()
    assert "one of the inputs" in command("compare", "c.gpkg", "r.dat", "-o", "c.gpkg").err
    assert command("map", "edi", "-o", "c.gpkg").status == 0
    assert "misfit" not in mtgis.read_layers(tmp_path / "c.gpkg")


def test_a_title_does_not_hide_the_frame_or_the_undistortion(command, tmp_path):
    mtgis.write_survey(OBSERVED, tmp_path / "edi", "edi")
    choices = ("--station=B", "--rotate=30", "--undistort", "--title=Hof", "--panels=phase")
    assert command("plot", "edi", "-o", "f.svg", *choices).status == 0
    heading = "Hof (x at 30° from true north; Hauck's undistorted curves)"
    assert heading in (tmp_path / "f.svg").read_text(encoding="utf-8")


def test_residual_phase_tensors_and_the_misfit_of_each_symbol():
    """A phase of Zxy that is modelled as atan 0.8 for 45° leaves 20 % along its H, to the east."""
    observed = half_space(100)
    modelled = observed * [[1, (1 + 0.8j) / (1 + 1j)], [1, 1]]
    surveys = (mtgis.Survey([station(impedance=z)]) for z in (observed, modelled))
    layers = mtgis.comparison_layers(
        mtgis.compare_surveys(*surveys), options=mtgis.MapOptions(colour="rms")
    )
    residual = layers["residual_phase_tensors"]
    assert_allclose(
        residual[["residual_max", "residual_min", "residual_percent"]],
        [[0.2, 0, 10]] * 5,
        atol=1e-9,
    )
    assert_allclose(np.cos(np.radians(residual.azimuth_deg)), 0, atol=1e-9)
    assert_allclose(layers["phase_tensors"].rms, layers["misfit"].rms)
    assert layers["phase_tensors"].attrs["colours"]["column"] == "rms"
