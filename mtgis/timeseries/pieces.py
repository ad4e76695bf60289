"""Join the stretches of samples in a station's files into its runs."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from mtgis.errors import listed, warn
from mtgis.timeseries.recording import Recording, clock_time
from mtgis.timeseries.sensors import Sensor, Site
from mtgis.timeseries.series import Reader, Series

#: After a gap of so many samples, a new run begins.
LONGEST_GAP = 1 << 16
#: A piece that starts further from a sample than this share of a step has another beat.
_OFF_BEAT = 0.2


class Piece(NamedTuple):
    """Evenly spaced samples of one channel, from a start in seconds since 1970, or NaN."""

    channel: str
    start_s: float
    rate_hz: float
    size: int
    read: Reader
    path: Path
    sensor: Sensor = Sensor()
    site: Site = Site()
    columns: tuple[str, ...] = ()

    @property
    def end_s(self) -> float:
        """The time at which a next piece would start."""
        return self.start_s + self.size / self.rate_hz


def runs_of(pieces: Sequence[Piece], scales: Mapping[str, float]) -> list[Recording]:
    """Return a recording for each rate, and anew after a long gap or a change of sensors.

    Files without times are runs of their own. Runs without hx and hy are returned too.
    """
    groups = defaultdict(list)
    for piece in pieces:
        groups[f"{piece.rate_hz:.6g}", piece.path if math.isnan(piece.start_s) else None].append(
            piece
        )
    return [one_run(run, scales) for group in groups.values() for run in _split(group)]


def _split(pieces: list[Piece]) -> Iterator[list[Piece]]:
    run: list[Piece] = []
    end, sensors = -math.inf, dict[str, object]()
    for piece in sorted(pieces, key=lambda each: each.start_s):
        is_other = sensors.get(piece.channel, piece.sensor.key) != piece.sensor.key
        if run and ((piece.start_s - end) * piece.rate_hz > LONGEST_GAP or is_other):
            yield run
            run, sensors = [], {}
        run.append(piece)
        end, sensors[piece.channel] = max(end, piece.end_s), piece.sensor.key
    yield run


def one_run(pieces: list[Piece], scales: Mapping[str, float]) -> Recording:
    """Return pieces of one rate, in the order of time, as a recording."""
    first, paths = pieces[0], tuple(dict.fromkeys(piece.path for piece in pieces))
    parts: dict[str, list[tuple[int, int, Reader]]] = defaultdict(list)
    overlaps, jumps = dict[str, None](), dict[str, None]()
    by_channel = sorted(pieces, key=lambda each: each.channel)
    for channel, own in groupby(by_channel, lambda each: each.channel):
        end, before = 0, first
        for piece in own:
            place = (
                end
                if math.isnan(piece.start_s)
                else (piece.start_s - first.start_s) * first.rate_hz
            )
            if round(place) < end:
                seconds = (min(end, round(place) + piece.size) - round(place)) / piece.rate_hz
                overlaps[f"{before.path.name} and {piece.path.name} by {seconds:.6g} s"] = None
            elif abs(place - round(place)) > _OFF_BEAT and place - end < 2:
                jumps[f"{piece.path.name} at {clock_time(piece.start_s)}"] = None
            parts[channel].append((round(place), piece.size, piece.read))
            end, before = max(end, round(place) + piece.size), piece
    source = str(first.path if len(paths) == 1 else _folder_of(paths))
    if first.site.name not in source:
        source += f" ({first.site.name})"
    if overlaps:
        warn(f"{source}: these overlap, and the earlier is used: {listed(overlaps, 3)}")
    if jumps:
        warn(f"{source}: the clock jumps by part of a step, which is ignored: {listed(jumps, 3)}")
    count = max(place + size for own in parts.values() for place, size, _ in own)
    channels = {name: Series(own, count, scales.get(name, 1)) for name, own in parts.items()}
    sensors = {piece.channel: piece.sensor for piece in pieces}
    site = next((each.site for each in pieces if math.isfinite(each.site.latitude)), first.site)
    facts = (first.rate_hz, first.start_s, source, first.columns, dict(scales), sensors, site)
    return Recording(channels, *facts, paths, is_whole=False)


def _folder_of(paths: Sequence[Path]) -> Path:
    return next(
        (each for each in paths[0].parents if all(each in p.parents for p in paths)), Path()
    )
