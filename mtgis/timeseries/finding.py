"""Find the recordings among files and folders, and tell whose they are."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from mtgis.base.progress import Progress, tracked
from mtgis.errors import DataError, MtgisError, UsageError, listed, skip
from mtgis.timeseries.instruments import (
    earth_data,
    metronix,
    miniseed,
    mth5_files,
    phoenix,
    text,
    zen,
)
from mtgis.timeseries.instruments.choices import Choices
from mtgis.timeseries.pieces import Piece
from mtgis.timeseries.sensors import Site
from mtgis.timeseries.tasks import outcomes

Read = Callable[[Path, Choices], list[Piece]]
_BY_ENDING: dict[str, Read] = {
    ".ats": metronix.read_ats,
    ".atss": metronix.read_atss,
    ".z3d": zen.read,
}
#: In a folder, these are taken for series too.
_TEXTS = (".txt", ".asc", ".csv", ".dat", ".npy", ".min", ".sec")
#: Folders of such names hold a run or a channel, so the station's is further up.
_INNER = re.compile(
    r"\d{1,3}|(meas|run)_.*|ts|data\d*|raw|\d+_\d{4}-\d\d-\d\d-\d{6}", re.IGNORECASE
)
#: A process pays for its start with so many bytes of text.
_BYTES_A_WORKER = 30e6


def _reader_of(path: Path) -> Read:
    if not path.is_file():
        return text.read
    with path.open("rb") as file:
        start = file.read(8)
    if start.startswith(b"\x89HDF"):
        return mth5_files.read
    if path.suffix.lower() in _BY_ENDING:
        return _BY_ENDING[path.suffix.lower()]
    if path.suffix.lower().startswith(".td_"):
        return phoenix.read
    if miniseed.START.match(start):
        return miniseed.read
    return earth_data.read if earth_data.NAME.fullmatch(path.name) else text.read


def _pieces(choices: Choices, progress: Progress | None, path: Path) -> list[Piece]:
    try:
        read = _reader_of(path)
        pieces = text.read(path, choices, progress) if read is text.read else read(path, choices)
    except MtgisError:
        raise
    except OSError as error:
        raise DataError(f"it cannot be read: {error.strerror or error}", path) from None
    except Exception as error:  # noqa: BLE001 (the readers' libraries raise anything)
        raise DataError(
            f"it is cut short or corrupt: {type(error).__name__}: {error}", path
        ) from None
    if read is not text.read and choices.columns:
        pieces = [piece for piece in pieces if piece.channel in choices.columns]
    if wrong := [each.rate_hz for each in pieces if not 1e-6 <= each.rate_hz <= 1e7]:
        raise DataError(f"it is corrupt: no logger takes {wrong[0]:g} samples a second", path)
    return [piece for piece in pieces if piece.size]


def _files_in(folder: Path, others: set[Path]) -> list[Path]:
    """Where a logger's own files lie, any text beside them is no series."""
    paths = [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and not path.name.startswith(".")
        and not others & {path.resolve(), *path.resolve().parents}
    ]
    own = {path for path in paths if _reader_of(path) is not text.read}
    texts = {
        path for path in paths if path.suffix.lower() in _TEXTS and not path.stem.endswith("_marks")
    }
    taken = {parent for path in own for parent in path.parents}
    return sorted(own | {path for path in texts if path.parent not in taken})


def _station_of(path: Path, top: Path | None) -> str:
    """Return the name of the folder that a file's station has."""
    for folder in path.resolve().parents:
        if not _INNER.fullmatch(folder.name) or (
            top and top.resolve() in (folder, folder.parent) and folder.name.isdecimal()
        ):
            return folder.name
    return path.stem


def find_stations(
    inputs: Sequence[Path],
    choices: Choices,
    others: Iterable[Path] = (),
    apart: bool = False,
    workers: int = 1,
    progress: Progress | None = None,
) -> dict[str, list[Piece]]:
    """Return the pieces by station. A faulty file is skipped, unless all are faulty.

    A file that names no station belongs to that of its folder. If the stations are `apart`, plain
    series at the top are each one of their own; if not, nameless files of one place are one
    station. The `others` are no recordings.
    """
    kept = {path.resolve() for path in others} - {path.resolve() for path in inputs}
    files = {
        path: place if place.is_dir() else None
        for place in inputs
        for path in (
            _files_in(place, kept - set(place.resolve().parents)) if place.is_dir() else [place]
        )
    }
    paths, stations, errors = list(files), defaultdict(list), []
    size = sum(
        path.stat().st_size for path in paths if path.is_file() and path.suffix.lower() in _TEXTS
    )
    first = Site()
    work = partial(_pieces, choices, progress if len(paths) == 1 else None)
    found = outcomes(work, paths, min(workers, 1 + int(size / _BYTES_A_WORKER)))
    for path, pieces in zip(
        tracked(paths, "Reading", progress if paths[1:] else None), found, strict=True
    ):
        if isinstance(pieces, Exception):
            errors.append(pieces)
            continue
        for piece in pieces:
            is_plain = bool(piece.columns) and math.isnan(piece.site.latitude)
            name = piece.site.name or _station_of(path, files[path])
            first = piece.site if math.isnan(first.latitude) else first
            if is_plain and not piece.site.name and files[path] in (None, path.parent):
                name = path.stem if apart else paths[0].stem if files[path] is None else name
            elif not (piece.site.name or apart or piece.site.is_far_from(first)):
                name = _station_of(paths[0], files[paths[0]])
            stations[name].append(piece._replace(site=piece.site._replace(name=name)))
    if not stations:
        raise errors[0] if errors else DataError("no recording is there", listed(inputs))
    for error in errors:
        skip(error if isinstance(error, DataError) else DataError(str(error)))
    return dict(stations)


def from_start(pieces: Sequence[Piece], start_s: float, option: str) -> Iterator[Piece]:
    """Yield the pieces with the first sample at a time, if one is given."""
    untimed = {piece.path for piece in pieces if math.isnan(piece.start_s)}
    if math.isnan(start_s):
        yield from pieces
    elif len({piece.path for piece in pieces}) > 1 and untimed:
        raise UsageError(f"{option} is for one file without times, not for {len(untimed)}")
    elif untimed:
        counts: dict[str, int] = defaultdict(int)
        for piece in pieces:
            yield piece._replace(start_s=start_s + counts[piece.channel] / piece.rate_hz)
            counts[piece.channel] += piece.size
    else:
        shift = start_s - min(piece.start_s for piece in pieces)
        yield from (piece._replace(start_s=piece.start_s + shift) for piece in pieces)
