"""``mtgis process``: its EDI file, its figure and its messages."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mtgis
from mtgis import Mark, process_recording, write_processed
from mtgis.figures.recording import recording_figure
from mtgis.survey.formats import read_records

from support.earths import angle_between, assert_same_values, layer, station
from support.recordings import (
    NAMES,
    START,
    START_S,
    as_laid,
    as_text,
    fields,
    local,
    misfits,
    remote,
)
from support.survey_files import edi, spectra_edi

ROWS = fields(8192)
PROCESS = ["process", "a.txt", "--columns", ",".join(NAMES), "--rate", "1", "-o", "a.edi"]
PLACE = ["--position", "-30.5,140.25"]
FAR = remote(ROWS, start_s=START_S)
KINDS = {
    "alone": (NAMES, None),
    "remote": (NAMES, FAR),
    "no hz": (("hx", "hy", "ex", "ey"), FAR),
    "no e": (("hx", "hy", "hz"), None),
}


def processed(kind, name="007", **more):
    names, far = KINDS[kind]
    recording = local(ROWS, names=names, start_s=START_S)
    return process_recording(recording, remote=far, name=name, position=(50.1, 11.8), **more)


@pytest.mark.parametrize("kind", KINDS)
def test_our_reader_gives_back_all_that_was_written(tmp_path, kind):
    result = processed(kind)
    path = write_processed(result, tmp_path / "a.edi")
    (found,), (record,) = mtgis.read_survey(path), read_records(path.read_bytes(), "a.edi")
    assert (found.name, found.year, record.warnings) == ("007", 2024, [])
    assert_same_values(found, result.station, errors=True)
    assert record.coherences.keys() == result.coherences.keys()
    for key, values in result.coherences.items():
        assert_allclose(record.coherences[key], values, 1e-6)
    if kind == "no e":
        assert found.spectra is None
    else:
        assert_allclose(found.spectra, result.station.spectra, 1e-6)


@pytest.mark.parametrize("kind", ["alone", "remote", "no hz"])
def test_mt_metadata_reads_the_impedances_and_the_spectra(tmp_path, kind):
    reader = pytest.importorskip("mt_metadata.transfer_functions.io.edi").EDI
    result = processed(kind, "A1")
    path, ours = write_processed(result, tmp_path / "a.edi"), result.station
    theirs = reader(fn=path)
    assert_allclose(1 / theirs.frequency, ours.periods, 1e-6)
    assert_allclose(theirs.z, ours.impedance, 1e-6)
    assert_allclose(theirs.z_err, ours.impedance_error, 1e-6)
    assert_allclose(theirs.t[:, 0], np.nan_to_num(ours.tipper), 1e-6)
    # Of a file with both sections it reads the first, so give it the spectra alone.
    path.write_text(re.sub(r"(?s)>=MTSECT.*(?=>=SPECTRASECT)", "", path.read_text()))
    solved = [mtgis.read_survey(path)[0].impedance]
    if kind != "no hz":  # mt_metadata 1.0 misplaces a cross-power in spectra without Hz
        solved.append(reader(fn=path).z)
    for impedance in solved:
        assert np.all(np.abs(impedance - ours.impedance) < 3 * ours.impedance_error)


def test_preferred_directions_are_those_of_the_measured_fields(tmp_path):
    """A source polarised along 60° over a half-space drives E along 150°."""
    random = np.random.default_rng(0)
    hx, hy = as_laid(random.normal(size=(5, 8192)) * np.c_[[1, 0.2, 0, 0, 0]], -60)[:2]
    recording = local(np.array([hx, hy, hx, hy, -hx]) + 0.01 * random.normal(size=(5, 8192)))
    path = write_processed(process_recording(recording, position=(50, 11)), tmp_path / "a.edi")
    frame = layer("preferred_directions", *mtgis.read_survey(path), periods=[5, 10, 20])
    assert list(frame.spectra) == ["measured"] * 3
    assert angle_between(frame.azimuth_deg, 150, 180).max() < 2


def test_spectra_beside_impedances_are_matched_and_turned(read):
    spectra = spectra_edi(
        station(periods=[0.25, 1, 4, 10, 99]), rotation=30, order=range(5), count=""
    )
    section = spectra[spectra.index(">=SPECTRASECT") :]
    head = edi().removesuffix("\n").removesuffix(">END")
    name = re.search(r"SECTID=.*", head)
    text = head + section.replace("NCHAN", f"{name[0]}\nNCHAN" if name else "NCHAN")
    found = read(text)
    assert np.isnan(found.spectra[0]).all()
    assert_allclose(found.spectra[1:], read(spectra).spectra[:-1], 1e-6)
    with pytest.warns(mtgis.MtgisWarning, match="the spectra are left out"):
        assert_same_values(read(text.replace("NFREQ=5\n//", "NFREQ=6\n//")))


def test_the_command_with_every_input(command, write, tmp_path):
    rows = as_laid(fields(20000, rate=0.5), 25, 55) * np.c_[[100, 100, 100, -1, 1, 1, 1]]
    rows[3, 4000:5000] = 1e5 * np.arange(1000)
    write("Meß reihe/S 1.csv", as_text(rows, ";", "Bx;By;Bz;Ex;Ey").replace(".", ","), "utf-16")
    np.save(tmp_path / "far.npy", rows[5:, 30:].T)
    write("marks.csv", "start_sample,end_sample,kind\n4000,4999,disturbance\n")
    outcome = command(
        *("process", "Meß reihe/S 1.csv", "--rate", "1/2", "--start", START, *PLACE),
        *("--scale", "hx=0.01,hy=0.01,hz=0.01", "--scale", "ex=-1", "--marks", "marks.csv"),
        *("--h-azimuth", 20, "--declination", 5, "--e-azimuth", 30, "--elevation", -12),
        *("--remote", "far.npy", "--remote-columns", "hx,hy", "--remote-start", "2024-05-31 14:31"),
        *("--min-coherence", 0.8, "--no-robust", "--no-find-peaks", "--window", 512),
        *("-o", "out/S1.edi", "--figure", "out/S1.png", "--json"),
    )
    assert outcome.status == 0
    assert not [event["message"] for event in outcome.events if event["type"] == "warning"]
    assert all((tmp_path / name).stat().st_size for name in outcome.events[-1]["files"])
    (found,) = mtgis.read_survey(tmp_path / "out/S1.edi")
    assert (found.name, found.latitude, found.longitude) == ("S 1", -30.5, 140.25)
    assert found.elevation_m == -12
    assert max(misfits(found)) < 0.02
    assert command("map", "out/S1.edi", "--layers", "all", "-o", "s.gpkg").status == 0


def test_the_warning_names_the_scale_that_mends_it(command, write):
    write("a.txt", as_text(ROWS * np.c_[[1, 1, 1, 1, -2, 1, 1]]))
    warned = command(*PROCESS, *PLACE, "--scale", "ey=0.5")
    assert warned.status == 0
    assert "which --scale ey=-0.5 mends" in warned.err
    assert command(*PROCESS, *PLACE, "--scale", "ey=-0.5").err == ""


@pytest.mark.parametrize(
    ("more", "status", "message"),
    [
        (["--columns", "hx,hy,hz,ex,ez"], 2, "not 'ez'"),
        (["--columns", "hx,hy,hz,ex,skip"], 1, "needs both ex and ey"),
        (["--rate", "0"], 2, "--rate must be"),
        (["--scale", "ex=0"], 2, "--scale needs CHANNEL=FACTOR"),
        (["--start", "yesterday"], 2, "the start 'yesterday'"),
        (["--window", "1000"], 2, "power of two"),
        (["--min-coherence", "80"], 2, "less than 1"),
        (["--e-azimuth", "nan"], 2, "--e-azimuth must be"),
        (["--remote-start", "5"], 2, "series of --remote"),
        (["--remote", "none.txt"], 1, "none.txt: it cannot be read"),
        (["--remote", "dead.txt"], 1, "dead.txt: hy (column 2) is dead"),
        (["--remote", "a.txt", "--start", 0, "--remote-start", 9000], 1, "does not overlap"),
        (["--figure", "a.doc"], 2, "must end in one of"),
        (["-o", "a.txt"], 2, "must end in .edi"),
        (["--marks", "a.edi", "--figure", "a.svg"], 1, "a.edi is one of the inputs"),
    ],
)
def test_a_refusal_writes_nothing(command, write, tmp_path, more, status, message):
    write("a.txt", as_text(ROWS[:, :2200]))
    write("dead.txt", as_text(ROWS[:, :300] * np.c_[[1, 0, 1, 1, 1, 1, 1]]))
    earlier = write("a.edi", "start\n5\n")
    outcome = command(*PROCESS, *PLACE, *more)
    assert outcome.status == status
    assert message in outcome.err
    assert earlier.read_text() == "start\n5\n"
    assert len(list(tmp_path.iterdir())) == 3


@pytest.mark.parametrize("kind", ["remote", "no e"])
def test_the_figure_shows_the_marks_the_windows_and_the_coherences(kind):
    result = processed(kind, marks=[Mark(3000, 3599, is_peak=False)])
    above, below = recording_figure(result).subfigs
    assert above.axes[-1].get_xlabel() == "Minutes from 2024-05-31 14:30:00 UTC"
    (mark,) = above.axes[0].collections[0].get_paths()
    assert_allclose(mark.get_extents().intervalx, [50, 60], atol=0.1)
    spans = np.array([p.get_extents().intervalx for p in above.axes[-1].collections[0].get_paths()])
    assert len(spans) == sum(len(level.starts) for level in result.windows)
    assert np.all((spans[:, 1] <= 50) | (spans[:, 0] >= 60))
    lines = {line.get_label(): line.get_ydata() for axes in below.axes[:2] for line in axes.lines}
    assert_allclose(lines["Hx–Hy"], result.coherences["hx", "hy"])
    assert_allclose(lines["Hz"], result.coherences["hz",])
