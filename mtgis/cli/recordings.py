"""The options by which ``process`` and ``envelopes`` read recordings."""

from argparse import Namespace

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli import values
from mtgis.cli.command import ANY_FILE, Option, section

SERIES = Option("SERIES...", "Recordings",
                "a logger's files, text or .npy; a station's folder; or a folder of stations",
                dest="series", kind="inputs")  # fmt: skip
STATION = Option("--station NAME", "Station (empty: as the files name it)",
                 "the station's name, or the one to take among several; default: as the files name "
                 "it", basic=True)  # fmt: skip
READING = section(
    "reading the series",
    Option("--columns A,B", "Columns, such as hx,hy,hz,ex,ey",
           "the columns in order, from hx, hy, hz, ex, ey, time and skip; default: the headings. "
           "Of a logger's files, the channels to use", basic=True),
    Option("--rate HZ", "Samples a second",
           "samples a second, such as 0.5 or 1/60; default: from the time stamps",
           basic=True, type=values.rate, dest="rate_hz"),
    Option("--start TIME", "Time of the first sample",
           "the time of the first sample, as 2024-05-31T14:30:00"),
    Option("--scale CHANNEL=FACTOR", "CHANNEL=FACTOR, one a line",
           "multiply channels, such as ex=-1 for a reversed one, or hx=0.01,hy=0.01",
           many=True, dest="scales"),
    Option("--missing VALUE", "Number that stands for a gap",
           "a number that stands for a gap; default: a row of nines far outside the series",
           type=float),
    Option("--marks MARKS.csv", "Marks",
           "a table of the disturbances and peaks to leave out, or a folder of STATION_marks.csv",
           basic=True, files=shared.TABLES),
)  # fmt: skip
CALIBRATION = section(
    "sensors",
    Option("--calibration FILE|FOLDER", "Calibration",
           "the sensors' responses: a table, a folder of tables, or StationXML; default: those in "
           "the files", basic=True, files=ANY_FILE),
    Option("--dipoles EX_M,EY_M", "Dipoles of Ex and Ey (m)",
           "the lengths of the dipoles; default: those in the files", basic=True),
)  # fmt: skip
REMOTE = section(
    "remote reference",
    Option("--remote SERIES", "Remote reference",
           "a simultaneous recording at any rate, whose hx and hy are used: a file, a folder, a "
           "station of the input, pairs such as A01=B07, or none; default in a folder of stations: "
           "the one that overlaps best", basic=True, files=ANY_FILE),
    Option("--remote-columns A,B", "Columns of the remote",
           "its columns; default: its headings, or else --columns"),
    Option("--remote-start TIME", "Time of the remote's first sample",
           "the time of its first sample"),
)  # fmt: skip


def reading_of(options: Namespace) -> "mtgis.RecordingOptions":
    """Return the options of these three groups."""
    names = (each.dest for each in (*READING, *CALIBRATION, *REMOTE))
    return mtgis.RecordingOptions(**values.given(options, *names))
