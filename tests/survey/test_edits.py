"""What masks, shifts and drops do to a survey, in any axes and in all that is made from it."""

import sqlite3
from contextlib import closing

import numpy as np
import pytest
from matplotlib.text import Text
from numpy.testing import assert_allclose, assert_array_equal

import mtgis
from mtgis import Edit
from mtgis.survey.samples import Samples

from support import survey_files
from support.earths import PERIODS, TRUTH, directions, half_space, station, turned

SITES = [station(name, 50 + 0.01 * n, 11.8 + 0.02 * n**2) for n, name in enumerate("ABC")]
HEADING = "station,action,component,period_min_s,period_max_s,value,azimuth_deg,note\n"
TABLE = HEADING + "A,mask,xy,1,1,,,wind\nA,mask,t,4,,,,\nB,shift,ex,,,4,30,\nC,drop,,,,,,cows\n"


def edited(*edits, sites=SITES):
    return mtgis.edited_survey(mtgis.Survey(sites), edits)


def missing(samples):
    """Return the missing elements of each row, as digits from 0 for Zxx to 5 for Ty."""
    return ["".join(map(str, np.flatnonzero(row))) for row in np.isnan(samples.elements)]


@pytest.fixture
def files(write):
    for site in SITES:
        write(f"edi/{site.name}.edi", survey_files.edi(site))
    return write("edits.csv", TABLE).parent


@pytest.mark.parametrize(
    ("component", "gone"), [("xy", "1"), ("ty", "5"), ("z", "0123"), ("t", "45"), ("", "012345")]
)
def test_a_mask_takes_its_elements_at_both_ends_of_its_range(component, gone):
    survey = edited(Edit("A", "mask", component, 0.2501, 0.999))  # as three digits give them
    assert missing(Samples.measured([survey["A"]])) == ["", gone, gone, "", ""]
    assert survey["B"] is SITES[1]
    assert_array_equal(mtgis.edited_survey(survey, [])["A"].impedance, SITES[0].impedance)


@pytest.mark.parametrize(
    ("azimuth", "gone"), [(30, "1"), (120, "2"), (210, "1"), (-60, "2"), (0, "0123"), (75, "0123")]
)
def test_one_masked_element_spares_the_others_only_in_its_own_axes(azimuth, gone):
    samples = Samples.measured([edited(Edit("A", "mask", "xy", 1, 1, azimuth_deg=30))["A"]])
    for found in (samples, samples.interpolated(PERIODS)):
        found = found.in_frame(azimuth)
        assert missing(found) == ["", "", gone, "", ""]
        known = np.isfinite(found.impedance)
        assert_allclose(found.impedance[known], turned(TRUTH.impedance, azimuth)[known])


def test_masks_in_two_frames_leave_nothing():
    masks = (Edit("A", "mask", "xy", 1, 1, azimuth_deg=angle) for angle in (0, 30))
    samples = Samples.measured([edited(*masks)["A"]])
    assert {missing(samples.in_frame(angle))[2] for angle in (0, 30)} == {"0123"}


def test_interpolation_fills_no_mask_and_keeps_what_it_spares():
    periods = np.geomspace(0.1, 10, 21)
    plain = station("A", periods=periods, impedance=half_space(10, 100, 30, periods))
    survey = edited(Edit("A", "mask", "xy", 1, 1), Edit("A", "mask", "tx", 10), sites=[plain])
    wanted = [0.7, 0.9, 1, 1.1, 1.3, 9]
    found = Samples.measured(mtgis.interpolate_survey(survey, wanted))
    assert missing(found) == ["", "1", "1", "1", "", "4"]
    known = np.isfinite(found.impedance)
    assert_allclose(found.impedance[known], half_space(10, 100, 30, wanted)[known])


def test_a_station_whose_diagonal_is_masked_keeps_its_other_masks():
    survey = edited(Edit("*", "mask", "xx"), Edit("A", "mask", "yx", 1, 1))
    found = Samples.measured(survey).interpolated(np.array([0.2, 0.5, 1, 5]))
    assert missing(found)[:5] == ["0", "02", "02", "0", "0"]


@pytest.mark.parametrize("azimuth", [0, 30])
def test_a_shift_multiplies_one_row_and_leaves_phase_tensors_and_arrows(azimuth):
    found = edited(Edit("A", "shift", "ey", value=4, azimuth_deg=azimuth))["A"]
    assert_allclose(turned(found.impedance, azimuth), turned(TRUTH.impedance, azimuth) * [[1], [2]])
    assert_allclose(mtgis.phase_tensor(found.impedance), mtgis.phase_tensor(TRUTH.impedance))
    assert_array_equal(found.tipper, TRUTH.tipper)
    if not azimuth:
        assert_allclose(found.impedance_error, TRUTH.impedance_error * [[1], [2]])


def test_a_scalar_sounding_is_edited_in_its_own_axes():
    scalar = station("A", impedance=TRUTH.impedance * [[np.nan, 1], [np.nan] * 2], frame_deg=40)
    shift = Edit("A", "shift", "ex", value=4, azimuth_deg=40)
    found = edited(shift, Edit("A", "mask", "yx", 1, 1, azimuth_deg=130), sites=[scalar])["A"]
    assert_allclose(found.impedance[:, 0, 1], TRUTH.impedance[:, 0, 1] * [2, 2, np.nan, 2, 2])
    assert_array_equal(found.frame_deg, 40)
    with pytest.raises(mtgis.DataError, match="azimuth of its own axes, 40"):
        edited(Edit("A", "mask", "xy"), sites=[scalar])


def test_an_unknown_station_is_named_with_its_line(files, command, write):
    write("edits.csv", TABLE + "a,mask,yy\nD,drop\n")
    outcome = command("map", "edi", "--edits", "edits.csv", "-o", "a.gpkg")
    assert (outcome.status, (files / "a.gpkg").exists()) == (1, False)
    assert "edits.csv, line 7: there is no station 'D'" in outcome.err


def test_the_table_serves_some_of_the_files_too(files):
    (site,) = mtgis.read_survey(files / "edi/A.edi", edits=files / "edits.csv")
    assert np.isnan(site.impedance).sum() == 1


def test_an_edit_that_hits_nothing_is_named(write):
    table = write("edits.csv", HEADING + "A,mask,xy,2,3,,,\n")
    with pytest.warns(mtgis.MtgisWarning, match="do nothing.*line 2: A"):
        edited(*mtgis.read_edits(table))


def test_layers_lack_what_is_masked_and_show_the_shifts(files):
    survey = mtgis.read_survey(files / "edi", edits=files / "edits.csv")
    layers = mtgis.make_layers(survey, "all", mtgis.MapOptions(periods=[0.25, 0.5, 1, 4]))
    ellipses = layers["phase_tensors"].query("station == 'A'")
    assert ellipses["period_s"].tolist() == [0.25, 4]
    assert 4 not in layers["induction_arrows"].query("station == 'A'")["period_s"].tolist()
    assert layers["soundings"].query("station == 'A'")["rho_xy"].isna().tolist()[1:4] == [0, 1, 0]
    assert not [name for name in mtgis.LAYERS if "C" in set(layers[name]["station"])]
    (bar,) = layers["static_shifts"].itertuples()
    assert (bar.station, bar.azimuth_deg, bar.shift_factor) == ("B", 30, 4)
    (disc,) = layers["quality"].query("station == 'A' and period_s == 1").itertuples()
    assert (disc.n_masked, disc.n_values) == (1, 6)
    assert disc.weak_percent == pytest.approx(100 / 6 * (1 + disc.n_doubtful))  # it is not causal
    texts = " ".join(text.get_text() for text in mtgis.map_figure(layers).findobj(Text))
    assert "Edited stations: 1 with masks, 1 shifted, 1 dropped." in " ".join(texts.split())


def test_curves_show_masked_values_hollow():
    survey = edited(Edit("A", "mask", "xy", 1, 1), Edit("A", "shift", "ex", value=4))
    for rotation, count in ((0, 1), (30, 2)):
        figure = mtgis.station_figure(survey, "A", panels="resistivity", rotation_deg=rotation)
        hollow = [line.get_ydata() for line in figure.axes[0].lines if line.get_gid() == "masked"]
        assert np.isfinite(hollow).sum() == count
        shifted = turned(TRUTH.impedance * [[2], [1]], rotation)
        assert hollow[0][2] == pytest.approx(0.2 * abs(shifted[2, 0, 1]) ** 2)


def test_a_geopackage_alone_undoes_its_edits(files, command):
    assert command("map", "edi", "--edits", "edits.csv", "-o", "a.gpkg").status == 0
    path, wanted = files / "a.gpkg", mtgis.read_survey(files / "edi", edits=files / "edits.csv")
    again = mtgis.read_survey(path)
    assert (again.names, again.edits) == (["A", "B"], wanted.edits)
    assert_allclose(Samples.measured(again).elements, Samples.measured(wanted).elements)
    measured = mtgis.read_survey(path, edits="none")
    assert_allclose(Samples.measured(measured).elements, Samples.measured(SITES).elements, 1e-6)

    with closing(sqlite3.connect(path)) as database, database:
        database.execute("DELETE FROM edits WHERE station <> 'B'")
    assert command("update", "a.gpkg", "-o", "b.gpkg").status == 0
    assert mtgis.read_edits(files / "b.gpkg") == [wanted.edits[2]]
    assert mtgis.read_survey(files / "b.gpkg").names == ["A", "B", "C"]


def test_an_update_gives_the_layers_of_a_new_map(files, command):
    choices = "--crs", "gk", "--arrows", "parkinson", "--periods", "0.5,4", "--star-rays", "12"
    command("map", "edi", "-o", "a.gpkg", *choices)
    for edits in ("edits.csv", "none"):
        assert command("update", "a.gpkg", "-o", "a.gpkg", "--edits", edits).status == 0
        command("map", "edi", "-o", "b.gpkg", "--edits", edits, *choices)
        updated, new = (mtgis.read_layers(files / name) for name in ("a.gpkg", "b.gpkg"))
        assert updated.keys() == new.keys()
        for name in new:
            assert updated[name].to_csv(float_format="%.6g") == new[name].to_csv(
                float_format="%.6g"
            )


def test_a_star_among_stored_edits_stays_with_its_own_file(files, write):
    survey = mtgis.read_survey(files / "edi/[AB].edi", edits=[Edit("*", "mask", "t")])
    mtgis.write_layers(mtgis.make_layers(survey), files / "a.gpkg")
    both = mtgis.read_survey([files / "a.gpkg", files / "edi/C.edi"])
    assert {site.name for site in both if np.isnan(site.tipper).all()} == {"A", "B"}


@pytest.mark.parametrize("kind", ["edi", "csv", "modem"])
def test_exports_lack_what_is_masked(files, command, kind):
    command("convert", "edi", "--edits", "edits.csv", "--format", kind, "-o", f"out_{kind}")
    found = mtgis.read_survey(files / f"out_{kind}")
    assert found.names == ["A", "B"]
    assert missing(Samples.measured([found["A"]])) == ["", "", "1", "45", "45"]


def test_the_misfit_leaves_out_what_is_masked():
    spoilt = TRUTH.impedance.copy()
    spoilt[2, 0, 1] *= 5
    survey = edited(Edit("S1", "mask", "xy", 1, 1), sites=[station(impedance=spoilt)])
    comparison = mtgis.compare_surveys(survey, mtgis.Survey([TRUTH]))
    assert comparison.rms == pytest.approx(0, abs=1e-9)
    assert comparison.misfit["n_values"].tolist() == [12, 12, 10, 12, 12]


def test_a_model_file_keeps_the_edits_and_a_turned_grid_their_axes(files, command, write):
    write("edits.csv", HEADING + "A,mask,xy,1,1,,30,\nB,mask,xy,1,1,,,\n")
    options = "--edits", "edits.csv", "--rotation", "30", "--crs", "gk"
    assert command("model", "new", "edi", "-o", "model/m.toml", *options).status == 0

    def rows(*more):
        command("model", "export", "model/m.toml", "--format", "modem", "-o", "m.rho", *more)
        words = map(str.split, (files / "m_data.dat").read_text().splitlines())
        return [f"{w[1]} {w[7]}" for w in words if w[0] == "1.0000000E+00" and w[7][0] == "Z"]

    assert rows()[:4] == ["A ZXX", "A ZYX", "A ZYY", "C ZXX"]
    assert len(rows("--edits", "none")) == 12


@pytest.mark.parametrize(
    "words",
    [
        "map -o a.gpkg --layers all --project",
        "map -o a.kml",
        "map -o a.shp",
        "info --explain",
        "plot --station A --panels all -o a.png",
        "section -o a.png",
        "convert --format modem --periods 1,2 --undistort -o a.dat",
        "check -o more.csv",
    ],
)
def test_a_station_that_is_all_masked_stops_no_command(files, command, write, words):
    write("edits.csv", TABLE + "A,mask,,,,,,\n")
    outcome = command(*words.split(), "--edits", "edits.csv", "edi")
    assert outcome.status == 0, outcome.err


def test_measured_spectra_are_shifted_with_the_impedance(read):
    site = read(survey_files.spectra_edi())
    found = edited(Edit(site.name, "shift", "ex", value=4, azimuth_deg=30), sites=[site])[0]
    gains = directions(30).T @ np.diag([2, 1]) @ directions(30)
    assert_allclose(found.spectra[:, 2:, :2], gains @ site.spectra[:, 2:, :2])


def test_a_row_of_units_and_a_name_in_another_spelling(files, write):
    table = write("units.csv", HEADING + ",,,s,s,,deg,\nc.,drop,,,,,,\n")
    assert [site.name for site in mtgis.read_survey(files / "edi", edits=table)] == ["A", "B"]
    with pytest.raises(mtgis.DataError, match="line 2: periods must be in s"):
        mtgis.read_survey(files / "edi", edits=write("hz.csv", HEADING + ",,,Hz,Hz,,,\n"))
