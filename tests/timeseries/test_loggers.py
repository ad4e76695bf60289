"""The loggers' files: synthetic half-spaces in each format, faulty files, and real ones."""

import sys
from datetime import UTC, datetime

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import mtgis

from support import loggers
from support.loggers import PLACE, START_S, TIPPER, coil, half_space, saved

FREQUENCIES = np.geomspace(0.1, 1e4, 51)


@pytest.fixture
def processed(command, tmp_path):
    """Return the station and the messages of a run that succeeds."""

    def processed(*arguments):
        outcome = command("process", *arguments, "-o", "out.edi")
        assert outcome.status == 0, outcome.err
        return mtgis.read_survey(tmp_path / "out.edi")[0], outcome.err

    return processed


def assert_half_space(station, least=8):
    expected = np.sqrt(500j / station.periods)[:, None, None] * np.array([[0, 1], [-1, 0]])
    apart = np.abs(station.impedance - expected).max(axis=(1, 2)) / np.abs(expected[:, 0, 1])
    assert np.isfinite(apart).sum() >= least
    assert np.nanmedian(apart) < 0.005 and np.nanmax(apart) < 0.05
    assert_allclose(np.nanmedian(station.tipper.real, axis=0), TIPPER, atol=0.003)
    assert (station.latitude, station.longitude) == approx(PLACE, abs=1e-5)


def coils(folder, names=("MFS06026.txt", "MFS06027.txt", "MFS06028.txt")):
    for name in names:
        loggers.coil_table(folder / name, FREQUENCIES)
    return folder


def test_metronix_runs_of_two_rates_and_layouts_give_one_station(processed, tmp_path):
    skew = {"azimuths": (20, 110, 190, 305)}
    loggers.ats(tmp_path / "S1/meas_1", half_space(20000, 128, magnetic=coil), 128)
    loggers.ats(
        tmp_path / "S1/meas_2", half_space(20000, 2, 1, coil, **skew), 2, START_S + 999, **skew
    )
    station, said = processed("S1", "--calibration", coils(tmp_path / "cal"))
    assert_half_space(station, 28)
    assert (station.name, station.elevation_m) == ("S1", 512)
    assert "MFS06026.txt ends at 10 s, and is continued" in said


def test_volts_without_a_calibration_are_refused_with_what_they_lack(command, tmp_path):
    loggers.ats(tmp_path / "S1", half_space(4000, 128), 128)
    run = ("process", "S1", "-o", "out.edi")
    assert "hx: in mV, with no response of sensor 26; give --calibration" in command(*run).err
    said = command(*run, "--calibration", coils(tmp_path / "cal", ["MFS06026.txt"])).err
    assert "hy: in mV, with no response of sensor 27" in said and "hx:" not in said
    saved(tmp_path / "a.txt", "hx (counts),hy (counts),ex (V),ey (V)\n1,2,3,4\n2,3,4,5\n")
    said = command("process", "a.txt", "--rate=1", "--position=1,1", "-o", "out.edi").err
    assert "hx, hy: in counts" in said and "ex, ey: in mV, with no dipole length" in said
    assert not (tmp_path / "out.edi").exists()


def test_metronix_atss_has_its_own_tables(processed, tmp_path):
    assert_half_space(
        processed(loggers.atss(tmp_path / "S", half_space(20000, 512, magnetic=coil), 512))[0]
    )


def test_phoenix_continuous_and_in_segments(processed, tmp_path):
    pytest.importorskip("mt_io")
    loggers.phoenix(tmp_path / "P", half_space(24000, 150, magnetic=coil), 150)
    loggers.phoenix(tmp_path / "P", half_space(24000, 2400, 1, coil), 2400)
    station, said = processed("P", "--calibration", loggers.phoenix_coil(tmp_path / "c.scal.json"))
    assert_half_space(station, 25)
    assert station.name == "P1" and station.periods[0] < 0.002 and "warning" not in said


def test_zen_keeps_its_zeros_and_its_lost_seconds(processed, tmp_path):
    pytest.importorskip("mt_io")
    fields = {
        name: values / 1e3 for name, values in half_space(256 * 90, 256, magnetic=coil).items()
    }
    loggers.zen(tmp_path / "Z", fields, 256, lost=(40, 41))
    tables = coils(tmp_path / "cal", ["2254.txt", "2255.txt", "2256.txt"])
    station, said = processed("Z", "--calibration", tables)
    assert_half_space(station)
    assert "the clock jumps, or a second lacks samples, at 2024-05-31 12:00:39" in said
    assert "samples 10240 to 10751" in said


def test_earth_data_files_with_one_bad_among_them(processed, command, tmp_path):
    folder = loggers.earth_data(tmp_path / "edl", half_space(20000, 10, magnetic=coil), 10)
    saved(folder / "E7_240531121000.EX", "1\n2\nxx\n")
    values = coil(FREQUENCIES / 100)
    table = saved(
        tmp_path / "coil.txt",
        "".join(f"{f} {v.real} {v.imag}\n" for f, v in zip(FREQUENCIES / 100, values, strict=True)),
    )
    options = ("edl", "--calibration", table, "--dipoles=50,50", "--position=50.1,11.8")
    station, said = processed(*options)
    assert_half_space(station)
    assert "E7_240531121000.EX, line 3: 'xx' is not a number" in said and "states no unit" in said
    assert command("process", *options, "--strict", "-o", "strict.edi").status == 1


def test_miniseed_with_stationxml_and_a_cut_file(processed, command, tmp_path):
    pytest.importorskip("obspy")
    folder = loggers.miniseed(tmp_path / "seed", half_space(20000, 1), 1)
    assert "in counts" in command("process", folder, "--position=1,1", "-o", "out.edi").err
    saved(folder / "LFZ.mseed", (folder / "LFZ.mseed").read_bytes()[:-3000])
    station, said = processed(folder, "--calibration", "stations.xml")
    assert_half_space(station)
    assert "LFZ.mseed is cut short" in said


def test_mth5_with_poles_and_zeros(processed, tmp_path):
    pytest.importorskip("mth5")
    fields = half_space(20000, 1, magnetic=lambda f: 1 / (1 + 1j * f))
    assert_half_space(processed(loggers.mth5(tmp_path / "a.h5", fields, 1))[0])


def test_lemi_files_with_a_gap_and_an_overlap(processed, tmp_path):
    fields = {name: 10 * values for name, values in half_space(12000, 1).items()}
    fields |= {name: fields[name] * 0.05 for name in ("ex", "ey")}
    for first, end in ((0, 4000), (4300, 8000), (7900, 12000)):
        part = {name: values[first:end] for name, values in fields.items()}
        loggers.lemi(tmp_path / f"L7/{first}.TXT", part, START_S + first)
    station, said = processed("L7", "--dipoles=50")
    assert_half_space(station)
    assert "4300.TXT and 7900.TXT by 100 s" in said and "samples 4000 to 4299" in said


@pytest.mark.parametrize(("letters", "azimuth"), [("XYZ", 0), ("HEZ", 9), ("HDZ", 9)])
def test_an_observatorys_tipper_is_in_true_north(processed, tmp_path, letters, azimuth):
    fields = half_space(6000, 1 / 60, azimuths=(azimuth, azimuth + 90, 0, 90))
    station, _ = processed(loggers.iaga(tmp_path / "a.min", fields, 1 / 60, letters, 600 * azimuth))
    assert station.name == "SYN"
    assert_allclose(np.nanmedian(station.tipper, axis=0), TIPPER, atol=0.002)


def test_a_table_that_does_not_cover_the_periods_is_named(processed, tmp_path):
    loggers.ats(tmp_path / "S", half_space(20000, 128, magnetic=coil), 128)
    station, said = processed(
        "S", "--calibration", loggers.coil_table(tmp_path / "c.txt", np.geomspace(1.5, 20, 9))
    )
    assert "c.txt covers only 0.05 to 0.667 s" in said
    assert station.periods[0] > 0.05 and station.periods[-1] < 0.667
    assert_half_space(station)


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("Phase (deg),Amplitude (mV/nT),Frequency (Hz)", "{p},{a},{f}"),
        ('"no";"Frequenz [Hz]";"Betrag [mV/nT]";"Phase [°]";"wer"', '"1";"{f}";"{a}";"{p}";"A B"'),
        ("period (s)  real (mV/nT)  imaginary", "{t} {v.real} {v.imag}"),
    ],
)
def test_a_tables_columns_go_by_its_heading(processed, command, tmp_path, heading, row):
    rows = [
        row.format(f=f, t=1 / f, v=v, a=abs(v), p=np.angle(v, deg=True))
        for f, v in zip(FREQUENCIES, coil(FREQUENCIES), strict=True)
    ]
    loggers.ats(tmp_path / "S", half_space(20000, 128, magnetic=coil), 128)
    table = saved(tmp_path / "c.csv", "\n".join([heading, *rows]))
    assert_half_space(processed("S", "--calibration", table)[0])
    saved(table, "\n".join([heading, "#REF!,1,2", *rows]))
    assert "c.csv, line 2" in command("process", "S", "--calibration", table, "-o", "x.edi").err


@pytest.mark.parametrize("kept", [30, 500, 9000])
def test_cut_files_are_named(command, tmp_path, kept):
    fields = half_space(4096, 256)
    loggers.ats(tmp_path / "S", fields, 256)
    path = next(tmp_path.glob("S/*Hx*"))
    saved(path, path.read_bytes()[:kept])
    assert (
        f"{path.name}" in (said := command("envelopes", "S", "-o", "e.bin").err)
        and "cut short" in said
    )


def test_a_missing_extra_is_named(command, tmp_path, monkeypatch):
    saved(tmp_path / "a.h5", b"\x89HDF\r\n\x1a\n")
    monkeypatch.setitem(sys.modules, "mth5.mth5", None)
    assert ".[recordings]" in command("process", "a.h5", "-o", "out.edi").err


def test_d05_agrees_with_emtf(data, processed):
    pytest.importorskip("mth5")
    ours, _ = processed(data / "emi_d05/d05.h5", "--position=39.8,20.6")
    theirs = mtgis.read_survey(data / "emi_d05/d05l1_1.zss", need_positions=False)[0]
    periods = theirs.periods[(theirs.periods > 2.4) & (theirs.periods < 178)]
    a, b = (mtgis.interpolate_survey(mtgis.Survey([each]), periods)[0] for each in (ours, theirs))
    ratios = (a.impedance / b.impedance)[:, [0, 1], [1, 0]]
    assert np.median(abs(abs(ratios) ** 2 - 1)) < 0.03
    assert np.median(abs(np.angle(ratios, deg=True))) < 1


def test_adelaides_raw_files_give_what_its_converted_fields_give(data, processed):
    """Those are the raw ones in axes turned 8.2° further clockwise, and not back to true north."""
    folder = data / "adelaide_bp02"
    raw, said = processed(folder / "edl", "--calibration", folder / "instrument_response.txt")
    layout = "--columns=hx,hy,ex,ey", "--rate=10", "--position=0,1", "--h-azimuth=16.4"
    fields, _ = processed(folder / "bp02_fields.npy", *layout)
    assert "near source" in said and raw.latitude == approx(-34.91348, abs=1e-5)
    ours, theirs = raw.impedance[:12], fields.impedance[:12]
    apart = np.linalg.norm(ours - theirs, axis=(1, 2)) / np.linalg.norm(theirs, axis=(1, 2))
    assert np.median(apart) < 0.03


def test_the_remote_is_the_other_station_in_its_folder(data):
    pytest.importorskip("obspy")
    options = mtgis.RecordingOptions(remote=data / "adelaide_bp02/miniseed")
    with mtgis.open_recordings(data / "adelaide_bp02/edl", options) as (found,):
        assert [(each.site.name, len(each)) for each in found.remotes()] == [("BP03", 92010)]


@pytest.mark.parametrize(
    ("files", "rate", "starts", "counts"),
    [
        ("instruments/lemi424", 1, ["2020-10-01 00:00:00", "2020-10-02 00:00:00"], [120, 120]),
        ("instruments/metronix/*.ats", 0.5, ["2009-08-20 13:22:25"], [31716]),
        ("instruments/metronix/*.atss", 0.5, ["2009-08-20 13:22:25"], [31716]),
        ("instruments/phoenix", 150, ["2021-04-27 03:24:19"], [54750]),
        ("instruments/zen", 1024, ["2016-07-26 23:05:20"], [895 * 1024]),
        ("adelaide_bp02/edl", 10, ["2013-05-13 02:16:13"], [650 + 97020]),
        ("boulder_iaga/bou2*", 1 / 60, ["2018-10-24 00:00:00"], [120]),
    ],
)
def test_real_files_have_their_start_rate_and_gaps(data, files, rate, starts, counts):
    pytest.importorskip("mt_io")
    with mtgis.open_recordings(sorted(data.glob(files))) as (found,):
        runs = found.recordings()
        gaps = np.isnan(next(iter(runs[0].channels.values()))[:]).sum()
    assert [run.date for run in runs] == [
        datetime.fromisoformat(each).replace(tzinfo=UTC) for each in starts
    ]
    assert [(len(run), run.rate_hz) for run in runs] == [(count, approx(rate)) for count in counts]
    assert gaps == {"ade": 580, "bou": 50}.get(files[:3], 0)


def test_both_of_metronixs_formats_hold_the_same_fields(data):
    fields = []
    for ending in ("ats", "atss"):
        paths, table = (
            sorted(data.glob(f"instruments/metronix/*.{ending}")),
            next(data.glob("instruments/metronix/*THx*.json")),
        )
        with mtgis.open_recordings(
            paths, mtgis.RecordingOptions(calibration=table if ending == "ats" else None)
        ) as (found,):
            ((run, *_),) = found.runs()
            responses = {
                name: each.response.at(np.array([0.01]))[0] if each.response else 1
                for name, each in run.sensors.items()
            }
            fields.append([run.channels[name][:] / responses[name] for name in ("ex", "hx")])
    assert_allclose(*fields, 1e-5)
    assert responses["hx"] == approx(2j, abs=0.01)  # an MFS-06 gives 0.2 V for 1 nT and 1 Hz
