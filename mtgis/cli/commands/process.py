"""Estimate transfer functions from recordings."""

import math
import warnings
from argparse import BooleanOptionalAction, Namespace
from contextlib import suppress
from pathlib import Path

import mtgis
from mtgis.base.staging import staged
from mtgis.cli import recordings
from mtgis.cli import shared_options as shared
from mtgis.cli.command import SURVEYS, Command, Option, output, section, switch
from mtgis.cli.reporting import Reporter
from mtgis.errors import MtgisError, SkippedWarning, UsageError, counted, listed

_DPI = 200

COMMAND = Command(
    "Process a time series", SURVEYS,
    "It reads MTH5, LEMI-424, Metronix, Phoenix MTU-5C, ZEN, Earth Data Logger, miniSEED, "
    "IAGA-2002, text and .npy. Map the EDI files with 'Map a survey'.",
    [
        recordings.SERIES,
        output("OUT.edi", "the EDI file to write; or a folder, for a file of each station",
               "EDI (*.edi);;A folder, for several stations (*)"),
        Option("--position LAT,LON", "Latitude, longitude",
               "the station's position in WGS 84, as degrees or D:M:S; default: the files' own",
               basic=True),
        Option("--elevation M", "Elevation (m)", "the station's height in metres", type=float),
        recordings.STATION, shared.STRICT,
        Option("--figure FILE", "Figure of the series and coherences",
               "draw the series, windows and coherences: .png, .pdf or .svg",
               basic=True, kind="output", files=shared.FIGURES),
        *recordings.READING, *recordings.CALIBRATION,
        *section(
            "sensors",
            Option("--h-azimuth DEG", "Magnetometer (° from north)",
                   "the magnetometer's x axis, clockwise from north; default: the files', or 0",
                   type=float, default=0.0),
            Option("--e-azimuth DEG", "Electrodes from the magnetometer (°)",
                   "the electrodes' x axis, clockwise from the magnetometer's; default: likewise",
                   type=float, default=0.0),
            Option("--declination DEG|igrf", "Declination (° east, or igrf)",
                   "degrees east, if that north is magnetic"),
        ),
        *recordings.REMOTE,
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
            switch("--keep-incoherent", "Keep incoherent periods",
                   "keep the periods at which E is no more coherent with B than chance allows"),
            Option("--energy-band SHORT LONG", "Choose windows by their energy at periods (s)",
                   "choose the windows by their magnetic energy between these periods",
                   type=float),
            Option("--energy LOW HIGH", "With that: percentiles of the energy",
                   "with --energy-band: the percentiles to keep; default: 50 100", type=float),
            Option("--workers N", "Processes",
                   "for a folder of stations; default: one for each core", type=int),
        ),
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    if options.strict:
        warnings.simplefilter("error", SkippedWarning)
    try:
        _process(options, reporter)
    except SkippedWarning as warning:
        raise warning.error or warning from None


def _process(options: Namespace, reporter: Reporter) -> None:
    from mtgis.timeseries.options import parse_position
    from mtgis.timeseries.writing import check_edi_output

    low, high = options.energy or mtgis.ProcessingOptions.energy_percent
    choices = mtgis.ProcessingOptions(
        options.h_azimuth,
        options.e_azimuth,
        options.declination,
        options.window,
        options.min_coherence,
        robust=options.robust is not False,
        find_peaks=options.find_peaks is not False,
        keep_incoherent=options.keep_incoherent,
        energy_band_s=tuple(options.energy_band or ()) or None,
        energy_percent=(low, high),
    )
    if options.energy and not options.energy_band:
        raise UsageError("--energy needs the periods of --energy-band")
    reading, progress, output = (
        recordings.reading_of(options),
        reporter.progress,
        Path(options.output),
    )
    if options.workers is not None and options.workers < 1:
        raise UsageError("the number of workers must be at least 1")
    if output.suffix.lower() != ".edi" and (output.is_dir() or not output.suffix):
        if options.position or options.station or options.figure or options.elevation is not None:
            raise UsageError("a position, elevation, station or figure needs one OUT.edi")
        written = mtgis.process_survey(
            options.series, output, reading, choices, options.workers, progress
        )
        text = f"Wrote {counted(len(written), 'station')} into {output}: {listed(written, 10)}"
        reporter.result(text, files=list(written.values()), stations=list(written))
        return
    position = parse_position(options.position) if options.position else None
    check_edi_output(output)
    if options.figure:
        shared.check_figure(options.figure, _DPI)
    opened = {"station": options.station, "workers": options.workers, "progress": progress}
    with mtgis.open_recordings(options.series, reading, **opened) as (found,):
        runs, earlier = found.runs(), _earlier(output) if reporter.as_json else None
        if position is None and all(math.isnan(each.site.latitude) for each in found.pieces):
            raise UsageError(f"{runs[0].recording.source} has no position; give --position")
        height = math.nan if options.elevation is None else options.elevation
        result = mtgis.process_runs(runs, choices, options.station, position, height, progress)
        files, station = _write(result, options), result.station
    windows = {level.decimation: len(level.starts) for level in result.windows}
    reporter.result(
        f"Wrote {listed(files)}: station {station.name}, {counted(len(station.periods), 'period')} "
        f"from {station.periods[0]:.4g} to {station.periods[-1]:.4g} s, out of "
        f"{sum(windows.values())} windows at {counted(len(windows), 'decimation')}"
        + f" in the longest of {len(runs)} runs"
        * (len(runs) > 1),
        files=files,
        station=station.name,
        periods=station.periods.tolist(),
        windows=windows,
        curves=_curves(station),
        earlier=earlier,
    )


def _curves(station: "mtgis.Station") -> dict[str, list[float]]:
    curves, periods = {"periods": station.periods.tolist()}, station.periods
    for name, element in (("xy", station.impedance[:, 0, 1]), ("yx", -station.impedance[:, 1, 0])):
        curves[f"rho_{name}"] = mtgis.apparent_resistivity(element, periods).tolist()
        curves[f"phase_{name}"] = mtgis.phase(element).tolist()
    return curves


def _earlier(path: Path) -> dict[str, list[float]] | None:
    """Return the curves of the file that is about to be replaced."""
    with suppress(MtgisError), warnings.catch_warnings(action="ignore"):
        return _curves(mtgis.read_survey(path)[0]) if path.is_file() else None
    return None


def _write(result: "mtgis.ProcessedRecording", options: Namespace) -> list[Path]:
    """The figure stays in its scratch folder until the EDI file has been written."""
    inputs = [Path(path) for path in (options.marks, options.calibration) if path]
    inputs += result.files
    if not options.figure:
        return [mtgis.write_processed(result, options.output, inputs)]
    picture = Path(options.figure)
    with staged(picture.parent, inputs) as scratch:
        mtgis.save_figure(mtgis.recording_figure(result), scratch / picture.name, _DPI)
        return [mtgis.write_processed(result, options.output, inputs), picture]
