"""Series and marks as people save them, and as they go wrong."""

import io
import random
import re
from contextlib import suppress
from datetime import datetime, timedelta

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import mtgis
from mtgis import Mark, process_recording, read_marks, read_recording, read_remote
from mtgis.timeseries.options import ProcessingOptions, parse_position

from support.recordings import NAMES, START, START_S, as_text, fields, local

ROWS = np.round(fields(400)[:5], 6)
ORDER = ",".join(NAMES)
TEXT, CSV = as_text(ROWS), as_text(ROWS, ",", ORDER)
TIMES = [datetime.fromisoformat(START) + timedelta(seconds=2 * n) for n in range(400)]


def values(recording):
    return np.array(list(recording.channels.values()))


def stamped(style, separator=",", heading="time"):
    head, *lines = as_text(ROWS, separator, separator.join(NAMES)).splitlines()
    rows = (f"{time:{style}}{separator}{line}\n" for time, line in zip(TIMES, lines, strict=True))
    return f"{heading}{separator}{head}\n" * bool(heading) + "".join(rows)


def with_line(text, line, row):
    lines = text.split("\n")
    lines[line - 1] = row
    return "\n".join(lines)


def npy(array, **options):
    content = io.BytesIO()
    np.save(content, array, **options)
    return content.getvalue()


SAVED = {
    "plain": TEXT,
    "BOM and CRLF": b"\xef\xbb\xbf" + CSV.replace("\n", "\r\n").encode(),
    "UTF-16 with tabs": as_text(ROWS, "\t", "Bx\tBy\tBz\tEx\tEy").encode("utf-16"),
    "Windows-1252 and CR": f"Meßreihe 3 Münchberg\n\n{TEXT}".replace("\n", "\r").encode("cp1252"),
    "decimal commas": as_text(ROWS, ";", "HX [nT];HY;HZ;EX (µV/m);EY_mV/km").replace(".", ","),
    "spaces and decimal commas": TEXT.replace(".", ","),
    "comma and space": as_text(ROWS, ", "),
    "aligned with tabs": as_text(ROWS, "\t\t"),
    "trailing separators": CSV.replace("\n", ",\n"),
    "quoted": re.sub(r"[^,\n]+", r'"\g<0>"', CSV),
    "quoted decimal commas": re.sub(r"(-?\d+)\.(\d+)", r'"\1,\2"', CSV),
    "blank lines and comments": "# 1 2 3 4 5\n# hx hy hz ex ey\n" + TEXT.replace("\n", "\n \n"),
    "a row of units": CSV.replace("\n", "\nnT,nT,nT,mV/km,mV/km\n", 1),
    "Fortran": re.sub(r"\S+", lambda word: f"{float(word[0]):.12E}".replace("E", "D"), TEXT),
    "no last line end": TEXT.rstrip(),
    "npy": npy(ROWS.T),
    "npy by channel": npy(ROWS.astype(">f8")),
    "npy with names": npy(np.rec.fromarrays(ROWS, names=ORDER.upper())),
}


@pytest.mark.parametrize("way", SAVED)
def test_ways_to_save_a_series(write, way):
    recording = read_recording(write("Meß Daten/a b.txt", SAVED[way]), " Hx, HY;hz ex,ey", 2)
    assert_allclose(values(recording), ROWS, rtol=1e-12)


def test_blocks_join_and_keep_their_lines(write, monkeypatch):
    monkeypatch.setattr("mtgis.timeseries.text_series._BLOCK_CHARACTERS", 700)
    assert_array_equal(values(read_recording(write("a.csv", CSV), rate_hz=1)), ROWS)
    with pytest.raises(mtgis.DataError, match="line 333: 'x' is not a number, in column 2"):
        read_recording(write("a.csv", with_line(CSV, 333, "1,x,3,4,5")), rate_hz=1)


def test_headings_choose_and_order_the_columns(write):
    text = as_text(ROWS[[4, 2, 0, 3, 1]], ",", "Ey,battery,Bx,Ex,By")
    for columns in (None, "hx,hy,ex,ey", "ey,skip,hx,ex,hy"):
        recording = read_recording(write("a.csv", text), columns, 1, scales="EX = -2,5; hy=1D1")
        assert_allclose(values(recording), ROWS[[0, 1, 3, 4]] * np.c_[[1, 10, -2.5, 1]])


def test_a_remote_has_its_own_headings_or_the_local_columns(write):
    here = read_recording(write("a.txt", TEXT), "ex,ey,hz,hx,hy", 4)
    assert_array_equal(read_remote(write("b.txt", TEXT), here).channels["hx"], ROWS[3])
    far = read_remote(write("b.txt", as_text(ROWS[:2], " ", "hy hx")), here)
    assert_array_equal(values(far), ROWS[1::-1])
    assert far.rate_hz == 4
    with pytest.raises(mtgis.DataError, match=r"2 columns, but 5 names.* --remote-columns"):
        read_remote(write("b.txt", as_text(ROWS[:2])), here)


STAMPED = {
    "ISO": stamped("%Y-%m-%dT%H:%M:%SZ"),
    "no headings": stamped("%Y-%m-%d %H:%M:%S.%f", heading=""),
    "spaces": stamped("%Y/%m/%d %H:%M:%S", " "),
    "German": stamped("%d.%m.%Y;%H:%M:%S", ";", "Datum;Uhrzeit"),
    "a zone": stamped("%Y-%m-%d %H:%M:%S+02:00", heading="Stamp").replace(" 14:", " 16:"),
    "npy": npy(np.rec.fromarrays([np.array(TIMES, "M8[ms]"), *ROWS], names=f"when,{ORDER}")),
}


@pytest.mark.parametrize("way", STAMPED)
def test_time_stamps_give_the_rate_and_the_start(write, way):
    path = write("a.txt", STAMPED[way])
    for columns in (ORDER, f"time,{ORDER}"):
        recording = read_recording(path, columns)
        assert (recording.rate_hz, recording.start_s) == (0.5, START_S)
        assert_array_equal(values(recording), ROWS)


def test_rounded_times_and_missing_rows(write):
    kept = np.r_[:100, 250:400]
    table = np.vstack([np.round(50 + np.arange(400) / 128, 3), ROWS]).T[kept]
    recording = read_recording(write("a.npy", npy(table)), f"time,{ORDER}", 128)
    assert recording.start_s == 50
    assert_array_equal(values(recording)[:, kept], ROWS[:, kept])
    assert np.isnan(values(recording)[:, 100:250]).all()
    assert read_recording(write("a.npy", npy(table)), f"time,{ORDER}").rate_hz == 128


def test_what_stands_for_a_gap(write):
    text = with_line(with_line(CSV, 2, ",,,,"), 9, "NaN,,99999,1e32,****")
    found = values(read_recording(write("a.csv", text), rate_hz=1, missing=99999, scales="hz=2"))
    assert np.isnan(found[:, [0, 7]]).all()
    assert_array_equal(found[0, 8:], ROWS[0, 8:])


def test_doubts_are_warnings(write):
    with pytest.warns(mtgis.MtgisWarning, match="line 400: the last row is cut short"):
        assert len(read_recording(write("a.txt", TEXT[:-25]), ORDER, 1)) == 399
    with pytest.warns(mtgis.MtgisWarning, match=r"'ex \(V/m\)' is taken as mV/km.*--scale ex="):
        read_recording(write("a.csv", CSV.replace("ex", "ex (V/m)")), rate_hz=1)


ISO = STAMPED["ISO"]
FAULTS = {
    "a.txt, line 7: 'oops' is not a number, in column 3": with_line(TEXT, 7, "1 2 oops 4 5"),
    "line 1: '3x' is not a number": with_line(TEXT, 1, "1 2 3x 4 5"),
    "line 1: '1 2 3 4' is not a row of 5 values": with_line(TEXT, 1, "1 2 3 4"),
    "line 350: 'logger restarted' is not a row of 5": with_line(TEXT, 350, "logger restarted"),
    "line 9: '1 2 3 4 5 6' is not a row of 5": with_line(TEXT, 9, "1 2 3 4 5 6"),
    "there are 4 columns, but 5 names": as_text(ROWS[:4]),
    "column 1 is headed 'ey', but --columns says hx": as_text(ROWS, " ", "ey ex hz hx hy"),
    "may have a decimal comma or a thousands mark": "1,234;2,345;3,456;4,567;5,678\n" * 9,
    "line 1: no row of numbers": "",
    "line 5: the time repeats or goes back": ISO.replace("14:30:06", "14:30:04"),
    "line 5: the time moves on by 3 s": ISO.replace("14:30:06", "14:30:07"),
    "line 5: the time '2024-05-31T14:61:06Z' is not like": ISO.replace("14:30:06", "14:61:06"),
    "line 2: the time '05/31/2024 14:30:00' is not like": stamped("%m/%d/%Y %H:%M:%S"),
    "line 401: with its gaps .* limit of 30,000,000": with_line(ISO, 401, "2042-05-31,1,2,3,4,5"),
    "no plain array": npy(np.array([[{}] * 5] * 9), allow_pickle=True),
    "cut short": npy(ROWS.T)[:-9],
    "hx holds complex128": npy(ROWS.T * 1j),
    r"the shape \(400,\)": npy(ROWS[0]),
    "an archive": b"PK\x03\x04",
}


@pytest.mark.parametrize("message", FAULTS)
def test_faults_are_named_with_their_place(write, message):
    with pytest.raises(mtgis.DataError, match=message):
        read_recording(write("a.txt", FAULTS[message]), ORDER, 0.5)


def test_a_spreadsheets_days_are_not_taken_for_seconds(write):
    days = 45443.6 + np.arange(400) / 43200
    rows = (f"{day:.10f},{row}\n" for day, row in zip(days, CSV.split()[1:], strict=True))
    path = write("a.csv", f"time,{ORDER}\n{''.join(rows)}")
    with pytest.raises(mtgis.DataError, match="line 2: the times look like a spreadsheet's days"):
        read_recording(path)
    assert read_recording(path, rate_hz=43200).start_s == 45443.6


def test_a_rate_that_the_stamps_contradict(write):
    with pytest.raises(mtgis.DataError, match="2 s apart, but --rate 2 says otherwise"):
        read_recording(write("a.txt", ISO), rate_hz=2)


MARKS = {
    "samples": "start_sample,end_sample,kind\n10,20,Disturbance\n50,,peak\n",
    "seconds": "Marks of A1\n\nFrom (s);To (s);Art\n20,0;40,0;Störung\n100;100;\n",
    "bare": "start\tend\tkind\tremark\n20\t40\tnoise\ta car\n100\t100\tspike\t\n",
    "padded": "start_sample,end_sample,kind\n10,20,noise\x00\x00\n50,,peak\n",
    "minutes": "start [min],end [min],kind\n0.3333,0.6667,gap\n1.6667,,\n",
    "stamps": "START,END,KIND\n2024-05-31 14:30:20,31.05.2024 14:30:40,bad\n2024-05-31T14:31:40Z",
    "since 1970": f"start_s,end_s,kind\n{START_S + 20},{START_S + 40},bad\n{START_S + 100}",
}
DATED = local(ROWS, 0.5, start_s=START_S)


@pytest.mark.parametrize("way", MARKS)
def test_ways_to_write_marks(write, way):
    marks = read_marks(write("marks.csv", MARKS[way], "cp1252"), DATED)
    assert marks == [Mark(10, 20, False), Mark(50, 50, True)]


def test_marks_are_on_the_series_own_clock_and_within_it(write):
    path = write("marks.csv", "start_s,end_s\n990,1010\n1700,1900\n5000,5001\n")
    with pytest.warns(mtgis.MtgisWarning, match="lines 4: outside the series"):
        assert read_marks(path, local(ROWS, 0.5, start_s=1000)) == [Mark(0, 5), Mark(350, 399)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("start,end\n1,2\n9,3", "line 3: the mark ends before it starts"),
        ("start,end\n,2", "line 2: the mark has no start"),
        ("start,end\n1,soon", "line 2: 'soon' is not a number"),
        ("start,kind\n1,cow", "line 2: the kind must be peak or disturbance"),
        ("start,end\n900,950", "line 2: every mark lies outside the series"),
        ("start\n14:30:10", "line 2: the time '14:30:10' is not like"),
        (
            "start,end\n2024-05-31 14:30,",
            "the marks have dates, but recording has none: give --start",
        ),
        ("start (weeks)\n1", "the unit of"),
        ("1,2\n3,4", "no row of headings"),
    ],
)
def test_faulty_marks(write, text, message):
    with pytest.raises(mtgis.DataError, match=message):
        read_marks(write("marks.csv", text), local(ROWS))


@pytest.mark.parametrize(
    "text", ["-0.5,11.75", "-0,5; 11,75", "-0,5, 11,75", "−0.5 11.75", "0°30'S, 11:45:00E"]
)
def test_ways_to_type_a_position(text):
    assert parse_position(text) == (-0.5, 11.75)


@pytest.mark.parametrize("text", ["50", "91,0", "11E,50N", "50,1,11,8", "nan,1", ""])
def test_what_is_no_position(text):
    with pytest.raises(mtgis.UsageError, match="--position needs LAT,LON"):
        parse_position(text)


def mangled(content, chance):
    content = bytearray(content[: chance.choice([None, None, chance.randrange(len(content))])])
    junk = [b"", b"\n", b",", b";", b'"', b"\x00", b"\xff", b"e99", b"-", b"nan", b":", b" ", b"9"]
    for _ in range(chance.randrange(4)):
        at = chance.randrange(min(len(content), chance.choice([130, 10**6])) + 1)
        content[at : at + chance.choice([0, 1, 1, 40])] = chance.choice(junk)
    return bytes(content)


def test_a_mangled_series_gives_a_result_or_our_error(write):
    chance, results = random.Random(8), 0
    samples = [*SAVED.values(), *STAMPED.values()]
    samples = [sample if isinstance(sample, bytes) else sample.encode() for sample in samples]
    for _ in range(300):
        path = write("a.txt", mangled(chance.choice(samples), chance))
        table = write("m.csv", mangled(chance.choice(list(MARKS.values())).encode(), chance))
        with suppress(mtgis.MtgisError):
            recording, marks = read_recording(path, ORDER, 0.5, start=START), []
            with suppress(mtgis.MtgisError):
                marks = read_marks(table, recording)
            station = process_recording(
                recording, ProcessingOptions(window=128), marks=marks
            ).station
            assert np.all(np.isfinite(station.impedance) == (station.impedance_error > 0))
            results += 1
    assert 30 < results < 270
