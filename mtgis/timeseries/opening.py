"""Open the recordings of one or more stations, each with its remote, calibration and marks."""

import math
import re
import tempfile
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache, partial
from os import PathLike as OsPath
from pathlib import Path

from mtgis.base.files import PathLike, file_stem
from mtgis.base.progress import Progress
from mtgis.errors import DataError, UsageError, listed, notify, skip, warn
from mtgis.forward.workers import core_count
from mtgis.timeseries import columns as naming
from mtgis.timeseries.calibration import Calibration
from mtgis.timeseries.finding import find_stations, from_start
from mtgis.timeseries.instruments.choices import Choices
from mtgis.timeseries.marks import marks_of_runs
from mtgis.timeseries.pieces import Piece, runs_of
from mtgis.timeseries.recording import Recording, check_rate
from mtgis.timeseries.remote import common_seconds
from mtgis.timeseries.runs import Run
from mtgis.timeseries.stamps import start_seconds

NO_REMOTE = "none"
#: Another station serves as the remote if it ran for this share of the time.
_LEAST_OVERLAP = 0.5


@dataclass(frozen=True)
class RecordingOptions:
    """How recordings are read. The first five are as for `read_recording`.

    Attributes
    ----------
    calibration
        A table of the sensors' responses, a folder of tables, or StationXML.
    dipoles
        The lengths of Ex and Ey in m, in place of the files' own.
    remote
        A file or a folder; a station among the inputs; pairs such as ``"A01=B07, A02=B08"``; or
        ``"none"``. Among several stations, it is by default the one that overlaps best.
    marks
        A table of marks, or a folder of such tables, each named ``<station>_marks.csv``.
    """

    columns: str | Sequence[str] | None = None
    rate_hz: float | None = None
    start: str | float | datetime | None = None
    scales: Mapping[str, float] | str | Sequence[str] = ()
    missing: float | None = None
    calibration: PathLike | None = None
    dipoles: str | Sequence[float] | None = None
    remote: PathLike | None = None
    remote_columns: str | Sequence[str] | None = None
    remote_start: str | float | datetime | None = None
    marks: PathLike | None = None


@dataclass(frozen=True, eq=False)
class StationFiles:
    """A station's pieces and its remote's, which can go to another process."""

    name: str
    pieces: Sequence[Piece]
    scales: Mapping[str, float]
    calibration: Calibration
    remote: Sequence[Piece] = field(default=(), repr=False)
    marks: Path | None = None

    def recordings(self) -> list[Recording]:
        """Return its runs as they were recorded, in the order of time."""
        runs = runs_of(self.pieces, self.scales)
        return sorted(runs, key=lambda run: 0 if math.isnan(run.start_s) else run.start_s)

    def remotes(self) -> list[Recording]:
        """Return the remote's runs."""
        runs = runs_of(self.remote, {}) if self.remote else []
        whole = [run for run in runs if {"hx", "hy"} <= run.channels.keys()]
        if runs and not whole:
            runs[0].need_horizontal()
        return whole

    def runs(self) -> list[Run]:
        """Return the calibrated runs. Unless all are faulty, a faulty one is skipped."""
        recordings, remotes, runs, errors = self.recordings(), self.remotes(), [], []
        if absent := sorted(self.scales.keys() - {piece.channel for piece in self.pieces}):
            raise UsageError(
                f"--scale names {listed(absent)}, which {recordings[0].source} does not have"
            )
        placed = [each for each in self.pieces if math.isfinite(each.site.latitude)]
        if far := [each for each in placed if each.site.is_far_from(placed[0].site)]:
            warn(
                f"{placed[0].path} and {far[0].path} were recorded over 100 m apart, but are taken "
                f"as one station, {self.name}"
            )
        marks = marks_of_runs(self.marks, recordings) if self.marks else [[] for _ in recordings]
        for recording, own in zip(recordings, marks, strict=True):
            try:
                runs.append(Run(self.calibration.applied(recording), own, remotes))
            except DataError as error:
                errors.append(error)
        if not runs:
            raise errors[0]
        for fault in errors:
            skip(fault)
        return runs


@contextmanager
def open_recordings(
    inputs: PathLike | Iterable[PathLike],
    options: RecordingOptions | None = None,
    *,
    station: str | None = None,
    is_survey: bool = False,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Iterator[list[StationFiles]]:
    """Yield the stations in files and folders. Their samples can be read until the block ends.

    Unless this `is_survey`, there is one station: the only one besides the remote, or else the one
    that is named.
    """
    options, count = options or RecordingOptions(), workers or core_count()
    paths = list(map(Path, [inputs] if isinstance(inputs, str | OsPath) else inputs))
    scales, tables = (
        naming.parse_scales(options.scales),
        Path(options.calibration) if options.calibration else None,
    )
    starts = start_seconds(options.start), start_seconds(options.remote_start)
    if options.rate_hz is not None:
        check_rate(options.rate_hz)
    if not options.remote and (options.remote_columns or options.remote_start):
        raise UsageError("--remote-columns and --remote-start describe the series of --remote")
    calibration, remote = Calibration.of(tables, options.dipoles), str(options.remote or "")
    far = Path(remote) if remote and Path(remote).exists() else None
    with tempfile.TemporaryDirectory(prefix="mtgis-") as scratch:
        choices = Choices(
            Path(scratch),
            naming.parse_columns(options.columns),
            rate_hz=options.rate_hz,
            scales=scales,
            missing=options.missing,
            calibration=calibration.place,
            has_dipoles=bool(calibration.dipoles),
        )
        others = map(Path, filter(None, (tables, options.marks, None if is_survey else far)))
        found = find_stations(paths, choices, others, is_survey, count, progress)
        found = {name: list(from_start(own, starts[0], "--start")) for name, own in found.items()}
        if far:
            first = next(iter(found.values()))[0]
            theirs = Choices(
                Path(scratch),
                naming.parse_columns(options.remote_columns),
                otherwise=first.columns,
                usual_hz=first.rate_hz,
                missing=options.missing,
                has_dipoles=True,
            )
            pieces = _only(find_stations([far], theirs, (), False, count, progress), found, far)
            pieces = list(from_start(pieces, starts[1], "--remote-start"))
        names = list(found) if is_survey and not station else [_chosen(found, station, remote)]
        stations, runs = [], cache(partial(_all_runs, found))
        for name in names:
            is_own = (
                far
                and {each.path for each in pieces} <= {each.path for each in found[name]}
                and is_survey
            )
            partner = (
                pieces
                if far and not is_own
                else _partner(name, found, runs, "" if far else remote, is_survey)
            )
            marks = _marks_of(name if is_survey else station or name, options.marks)
            stations.append(StationFiles(name, found[name], scales, calibration, partner, marks))
        yield stations


def _only(found: dict[str, list[Piece]], local: Collection[str], place: Path) -> list[Piece]:
    """Return the remote among a place's stations, of which the local one may be one."""
    found = {name: own for name, own in found.items() if name not in local} or found
    if len(found) > 1:
        raise DataError(f"the remote must be one station, not {listed(found)}", place)
    return next(iter(found.values()))


def _chosen(found: dict[str, list[Piece]], station: str | None, remote: str) -> str:
    if station in found:
        return str(station)
    if len(names := [name for name in found if name != remote] or list(found)) > 1:
        raise UsageError(
            f"these are the stations {listed(names, 10)}; choose one with --station, or give a "
            "folder as the output"
        )
    return names[0]


def _all_runs(found: dict[str, list[Piece]]) -> dict[str, list[Recording]]:
    with warnings.catch_warnings(action="ignore"):  # each station tells of its own
        return {name: runs_of(pieces, {}) for name, pieces in found.items()}


def _partner(
    name: str,
    found: dict[str, list[Piece]],
    all_runs: Callable[[], dict[str, list[Recording]]],
    remote: str,
    is_survey: bool,
) -> list[Piece]:
    """Return the station that is named as a station's remote, or else the one that suits best."""
    pairs = dict(pair.split("=", 1) for pair in re.split(r"\s*[,;]\s*", remote) if "=" in pair)
    wanted = {key.strip(): value.strip() for key, value in pairs.items()}.get(
        name, "" if pairs else remote
    )
    if wanted == NO_REMOTE or not (wanted or is_survey):
        return []
    if wanted and wanted not in found:
        raise DataError(f"it cannot be read: it is no file, nor one of {listed(found, 10)}", wanted)
    if wanted and wanted != name:
        return found[wanted]
    runs = all_runs()

    def share(other: str) -> float:
        theirs = [
            run
            for run in runs[other]
            if {"hx", "hy"} <= run.channels.keys() and math.isfinite(run.start_s)
        ]
        common = (
            min(
                sum(
                    common_seconds(own, run) * min(run.rate_hz / own.rate_hz, 1) ** 0.1
                    for run in theirs
                ),
                own.seconds,
            )
            for own in runs[name]
        )
        return sum(common) / sum(own.seconds for own in runs[name])

    shares = {other: share(other) for other in found if other != name}
    if (best := max(shares, key=shares.__getitem__, default="")) and shares[best] >= _LEAST_OVERLAP:
        notify(f"{name}: the remote is {best}")
        return found[best]
    if shares:
        notify(f"{name}: no other station ran for half of its time, so it has no remote")
    return []


def _marks_of(station: str, marks: PathLike | None) -> Path | None:
    if marks is None or not Path(marks).is_dir():
        return Path(marks) if marks else None
    path = Path(marks, f"{file_stem(station)}_marks.csv")
    return path if path.exists() else None
