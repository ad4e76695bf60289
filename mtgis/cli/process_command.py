"""Run ``mtgis process``."""

import math
from argparse import Namespace
from pathlib import Path

from mtgis.base.staging import staged
from mtgis.cli.reporting import Reporter
from mtgis.errors import UsageError, counted, listed
from mtgis.timeseries.marks import read_marks
from mtgis.timeseries.options import ProcessingOptions, parse_position
from mtgis.timeseries.processing import ProcessedRecording, process_recording
from mtgis.timeseries.reading import read_recording, read_remote
from mtgis.timeseries.writing import check_edi_output, write_processed

_DPI = 200


def run_process(options: Namespace, reporter: Reporter) -> int:
    """Estimate a station's transfer functions, and write them with the figure."""
    choices = ProcessingOptions(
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
        from mtgis.figures.maps import check_figure_output

        check_figure_output(options.figure, _DPI)
    if not options.remote and (options.remote_columns or options.remote_start):
        raise UsageError("--remote-columns and --remote-start describe the series of --remote")
    both = {"missing": options.missing, "progress": reporter.progress}
    layout = options.columns, options.rate
    recording = read_recording(
        options.series, *layout, start=options.start, scales=options.scale, **both
    )
    remote = None
    if options.remote:
        remote = read_remote(
            options.remote, recording, options.remote_columns, start=options.remote_start, **both
        )
    result = process_recording(
        recording,
        choices,
        remote=remote,
        marks=read_marks(options.marks, recording) if options.marks else (),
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
    return 0


def _write(result: ProcessedRecording, options: Namespace) -> list[Path]:
    """The figure stays in its scratch folder until the EDI file has been written."""
    inputs = [Path(path) for path in (options.series, options.remote, options.marks) if path]
    if not options.figure:
        return [write_processed(result, options.output, inputs)]
    from mtgis.figures.maps import save_figure
    from mtgis.figures.recording import recording_figure

    picture = Path(options.figure)
    with staged(picture.parent, inputs) as scratch:
        save_figure(recording_figure(result), scratch / picture.name, _DPI)
        return [write_processed(result, options.output, inputs), picture]
