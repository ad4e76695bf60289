"""Process a folder of stations, side by side, into a folder of EDI files."""

import math
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from mtgis.base.files import PathLike, file_stem
from mtgis.base.progress import Progress, tracked
from mtgis.base.text import unique_names
from mtgis.errors import DataError, NoStationError, OutputError, listed, skip, warn
from mtgis.forward.workers import core_count
from mtgis.timeseries.opening import RecordingOptions, StationFiles, open_recordings
from mtgis.timeseries.options import ProcessingOptions
from mtgis.timeseries.processing import process_runs
from mtgis.timeseries.tasks import outcomes
from mtgis.timeseries.writing import write_processed


def _processed(options: ProcessingOptions | None, task: tuple[StationFiles, Path]) -> bool:
    files, path = task
    result = process_runs(files.runs(), options, files.name)
    write_processed(result, path)
    return math.isfinite(result.station.latitude)


def process_survey(
    inputs: PathLike | Iterable[PathLike],
    folder: PathLike,
    reading: RecordingOptions | None = None,
    options: ProcessingOptions | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> dict[str, Path]:
    """Write an EDI file for each station, and return them by name. A faulty station is skipped."""
    if Path(folder).exists() and not Path(folder).is_dir():
        raise OutputError(f"{folder} is a file; several stations need a folder")
    with open_recordings(
        inputs, reading, is_survey=True, workers=workers, progress=progress
    ) as found:
        stems = unique_names((file_stem(each.name) for each in found), ignore_case=True)
        tasks = [
            (each, Path(folder, f"{stem}.edi")) for each, stem in zip(found, stems, strict=True)
        ]
        results = outcomes(partial(_processed, options), tasks, workers or core_count())
        written, unplaced, errors = {}, [], []
        for (files, path), result in zip(
            tracked(tasks, "Processing", progress), results, strict=True
        ):
            if isinstance(result, DataError):
                errors.append(result)
                skip(result)
            elif isinstance(result, Exception):
                raise result
            else:
                written[files.name] = path
                unplaced += [files.name] * (not result)
    if not written:
        raise NoStationError(errors)
    if unplaced:
        warn(f"no position for {listed(unplaced)}; give a station table when you map them")
    return written
