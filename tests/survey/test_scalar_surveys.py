"""Stations with one or two elements: Zonge's scalar AVG, and what such stations can be used for."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import mtgis

from support.earths import PERIODS, TRUTH, half_space, measured, station
from support.survey_files import zonge_avg

RESISTIVITIES = {"100": 100, "150": 400}
FREQUENCIES = [2048, 256, 32, 4]


def in_columns(extra=""):
    text = "\\ synthetic\n$ XMTR = 20.\n"
    text += "skp Station Freq Comp Amps Emag Hmag Resistivity Phase %Rho sPhz\n\\-++--++\n"
    return text + "".join(
        f" 2 {name}.0 {frequency} ExHy 10.00 1.0e+1 1.0e-1 {rho:.4e} 785.4 6.0 30.0{extra}\n"
        for name, rho in RESISTIVITIES.items()
        for frequency in FREQUENCIES
    )


def keyed(azimuth="0", kind="CSAMT"):
    text = f"$Survey.Type={kind}\n$Survey.Array=Scalar\n$Line.Azimuth={azimuth}\n$Unit.Phase=mrad\n"
    for name, rho in RESISTIVITIES.items():
        text += f"\n$Rx.GdpStn=7\n$Rx.Stn={name}\n$Rx.Cmp=ExHy\n"
        text += "Z.mwgt,Z.pwgt,Freq, Z.mag,Z.phz,ARes.mag,SRes,Z.perr,ARes.%err\n"
        text += "".join(f"1, 1, {f}, 9.9, 7068.6, {rho}, 77, 30, *\n" for f in FREQUENCIES)
        text += "0, 0, 1, 9.9, 100.0, 5, 77, 30, *\n"
    return text


@pytest.fixture
def line(write):
    table = write(
        "line.stn",
        '"""dot""","""e""","""n""","""h"""\n100.0,500000,5260000,5\n150,500000,5260050,6\n',
    )
    return lambda text: mtgis.read_survey(
        write("line.avg", text), stations=table, stations_crs="EPSG:32632", strict=True
    )


@pytest.mark.parametrize("text", [in_columns(), in_columns(" 0.0e+0"), keyed()], ids=range(3))
def test_both_layouts(line, text):
    with pytest.warns(mtgis.MtgisWarning, match="near field"):
        table = mtgis.make_layer(line(text), "soundings")
    assert list(table.station) == ["100"] * 4 + ["150"] * 4
    assert_allclose(table.period_s, np.tile(1 / np.array(FREQUENCIES), 2))
    assert_allclose(table.rho_xy, np.repeat([100, 400], 4))
    assert_allclose(
        table[["phase_xy_deg", "phase_xy_error_deg"]], [[45, np.degrees(0.03)]] * 8, 1e-3
    )
    assert table.rho_yx.isna().all()


@pytest.mark.parametrize(("azimuth", "frame"), [("110", 110), ("S70E", 110), ("N30W", -30)])
def test_x_runs_along_the_line(line, azimuth, frame):
    site = line(keyed(azimuth, "NSAMT"))[0]
    assert list(site.frame_deg) == [frame] * 4
    assert not any("near field" in doubt for doubt in site.doubts)


def test_several_tensor_stations_in_one_file(write):
    survey = mtgis.read_survey(write("two.avg", zonge_avg() + zonge_avg(station("S2", 50.2), 30)))
    assert_allclose([site.impedance for site in survey], [TRUTH.impedance] * 2, 1e-6)
    assert list(survey.column("latitude")) == [50.1, 50.2]


def scalar(frame=0, impedance=None):
    impedance = np.array(half_space(100) if impedance is None else impedance)
    impedance[:, 1], impedance[:, 0, 0] = np.nan, np.nan
    return station(impedance=impedance, tipper=[np.nan, 0.2j], frame_deg=frame)


@pytest.mark.parametrize("format", ["edi", "csv", "modem"])
def test_one_element_is_interpolated_and_written_in_its_own_axes(tmp_path, format):
    files = mtgis.write_survey(mtgis.Survey([scalar(30)]), tmp_path / "out", format, [0.5, 2, 99])
    (site,) = mtgis.read_survey(files)
    assert_allclose(site.impedance[:, 0, 1], half_space(100, periods=[0.5, 2])[:, 0, 1], 1e-6)
    assert (np.isfinite(site.impedance).sum(), list(site.frame_deg)) == (2, [30, 30])


def test_one_element_is_compared_in_its_own_axes():
    observed = mtgis.Survey([scalar(30, measured(TRUTH, (30,))[0])])
    table = mtgis.compare_surveys(observed, mtgis.Survey([TRUTH])).station_misfit
    assert (table.rms_impedance[0], table.n_values[0]) == (approx(0, abs=1e-9), 4 * len(PERIODS))


@pytest.mark.parametrize(("rotation", "is_kept"), [(31, True), (0, False)])
def test_one_element_goes_to_a_grid_that_has_its_axes(filled, tmp_path, rotation, is_kept):
    site = mtgis.Station(**vars(scalar(30)) | {"latitude": 50.175, "longitude": 12.0})
    with pytest.warns(mtgis.MtgisWarning, match="cannot be turned to the X axis"):
        mtgis.write_grid(
            filled(rotation=rotation), tmp_path / "m.rho", "modem", survey=mtgis.Survey([site])
        )
    text = (tmp_path / "m_data.dat").read_text()
    assert (text.count("ZXY"), text.count(" TY")) == ((5, 0) if is_kept else (0, 5))


def test_a_scalar_lines_section_is_in_its_own_axes(line):
    figure = mtgis.section_figure(line(keyed("110").replace("ExHy", "ExHy\0")))
    assert "x at 110°" in figure.get_suptitle()
    rho, phase = (
        axes.collections[0].get_array() for axes in figure.axes if axes.get_ylabel() == "Period (s)"
    )
    assert_allclose(rho[:, ::2].filled(), [[100, 400]] * 4)
    assert_allclose(phase[:, ::2].filled(), 45, 1e-3)
