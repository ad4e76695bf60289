"""Estimate transfer functions from recorded fields."""

import math
from argparse import BooleanOptionalAction, Namespace
from pathlib import Path

import mtgis
from mtgis.base.staging import staged
from mtgis.cli import shared_options as shared
from mtgis.cli import values
from mtgis.cli.command import ANY_FILE, SURVEYS, Command, Option, output, section
from mtgis.cli.reporting import Reporter
from mtgis.errors import UsageError, counted, listed

_DPI = 200
_SERIES = f"Series (*.txt *.asc *.csv *.dat *.npy);;{ANY_FILE}"

COMMAND = Command(
    "Process a time series", SURVEYS,
    "The series must be calibrated, in nT and mV/km. Map the EDI file with 'Map a survey'.",
    [
        Option("SERIES", "Time series", "calibrated fields in nT and mV/km, as text or .npy",
               dest="series", files=_SERIES),
        output("OUT.edi", "the EDI file to write", "EDI (*.edi)"),
        Option("--position LAT,LON", "Latitude, longitude",
               "the station's position in WGS 84, as degrees or D:M:S", basic=True, required=True),
        Option("--elevation M", "Elevation (m)", "the station's height in metres", type=float),
        Option("--station NAME", "Station (empty: the file's name)",
               "the station's name; default: that of the series' file", basic=True),
        Option("--figure FILE", "Figure of the series and coherences",
               "draw the series, windows and coherences: .png, .pdf or .svg",
               basic=True, kind="output", files=shared.FIGURES),
        *section(
            "reading the series",
            Option("--columns A,B", "Columns, such as hx,hy,hz,ex,ey",
                   "the columns in order, from hx, hy, hz, ex, ey, time and skip; default: the "
                   "headings", basic=True),
            Option("--rate HZ", "Samples a second",
                   "samples a second, such as 0.5 or 1/60; default: from the time stamps",
                   basic=True, type=values.rate),
            Option("--start TIME", "Time of the first sample",
                   "the time of the first sample, as 2024-05-31T14:30:00"),
            Option("--scale CHANNEL=FACTOR", "CHANNEL=FACTOR, one a line",
                   "multiply channels, such as ex=-1 for a reversed one, or hx=0.01,hy=0.01",
                   many=True),
            Option("--missing VALUE", "Number that stands for a gap",
                   "a number that stands for a gap, such as 99999", type=float),
            Option("--marks MARKS.csv", "Marks",
                   "a table of the disturbances and peaks to leave out",
                   basic=True, files=shared.TABLES),
        ),
        *section(
            "sensors",
            Option("--h-azimuth DEG", "Magnetometer (° from north)",
                   "the magnetometer's x axis, clockwise from north; default: 0",
                   type=float, default=0.0),
            Option("--e-azimuth DEG", "Electrodes from the magnetometer (°)",
                   "the electrodes' x axis, clockwise from the magnetometer's; default: 0",
                   type=float, default=0.0),
            Option("--declination DEG|igrf", "Declination (° east, or igrf)",
                   "degrees east, if that north is magnetic"),
        ),
        *section(
            "remote reference",
            Option("--remote SERIES", "Remote reference",
                   "a simultaneous series, whose hx and hy are used", basic=True, files=_SERIES),
            Option("--remote-columns A,B", "Columns of the remote",
                   "its columns; default: its headings, or else --columns"),
            Option("--remote-start TIME", "Time of the remote's first sample",
                   "the time of its first sample"),
        ),
        *section(
            "stacking",
            Option("--window N", "Samples in a window",
                   "samples in a window, a power of two; default: 1024", type=int, default=1024),
            Option("--min-coherence C", "Least coherence",
                   "leave out windows of a lower bivariate coherence, such as 0.8; default: 0",
                   type=float, default=0.0),
            Option("--robust", "Robust weights",
                   "give less weight to windows with outlying residuals; default: yes",
                   action=BooleanOptionalAction),
            Option("--find-peaks", "Bridge unmarked peaks",
                   "find and bridge unmarked peaks of up to four samples; default: yes",
                   action=BooleanOptionalAction),
        ),
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    from mtgis.timeseries.options import parse_position
    from mtgis.timeseries.writing import check_edi_output

    choices = mtgis.ProcessingOptions(
        options.h_azimuth,
        options.e_azimuth,
        options.declination,
        options.window,
        options.min_coherence,
        robust=options.robust is not False,
        find_peaks=options.find_peaks is not False,
    )
    position = parse_position(options.position)
    check_edi_output(options.output)
    if options.figure:
        shared.check_figure(options.figure, _DPI)
    if not options.remote and (options.remote_columns or options.remote_start):
        raise UsageError("--remote-columns and --remote-start describe the series of --remote")
    both = {"missing": options.missing, "progress": reporter.progress}
    layout = options.columns, options.rate
    recording = mtgis.read_recording(
        options.series, *layout, start=options.start, scales=options.scale, **both
    )
    remote = None
    if options.remote:
        remote = mtgis.read_remote(
            options.remote, recording, options.remote_columns, start=options.remote_start, **both
        )
    result = mtgis.process_recording(
        recording,
        choices,
        remote=remote,
        marks=mtgis.read_marks(options.marks, recording) if options.marks else (),
        name=options.station,
        position=position,
        elevation_m=math.nan if options.elevation is None else options.elevation,
        progress=reporter.progress,
    )
    files, station = _write(result, options), result.station
    windows = {level.decimation: len(level.starts) for level in result.windows}
    reporter.result(
        f"Wrote {listed(files)}: station {station.name}, {counted(len(station.periods), 'period')} "
        f"from {station.periods[0]:.4g} to {station.periods[-1]:.4g} s, out of "
        f"{sum(windows.values())} windows at {counted(len(windows), 'decimation')}",
        files=files,
        station=station.name,
        periods=station.periods.tolist(),
        windows=windows,
    )


def _write(result: "mtgis.ProcessedRecording", options: Namespace) -> list[Path]:
    """The figure stays in its scratch folder until the EDI file has been written."""
    inputs = [Path(path) for path in (options.series, options.remote, options.marks) if path]
    if not options.figure:
        return [mtgis.write_processed(result, options.output, inputs)]
    picture = Path(options.figure)
    with staged(picture.parent, inputs) as scratch:
        mtgis.save_figure(mtgis.recording_figure(result), scratch / picture.name, _DPI)
        return [mtgis.write_processed(result, options.output, inputs), picture]
