"""Zonge ZEN: ``.Z3D``, with mt-io's headers.

Each second is a block that begins with a GPS stamp. mt-io joins the blocks whatever their stamps
say, and drops every sample that is 0; so the samples are found here.
"""

import math
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.errors import DataError, listed, warn
from mtgis.timeseries.instruments.choices import Choices, library
from mtgis.timeseries.pieces import Piece
from mtgis.timeseries.recording import CHANNELS, clock_time
from mtgis.timeseries.sensors import MILLIVOLTS, Response, Sensor, Site
from mtgis.timeseries.series import Stored

_FLAG, _STAMP_WORDS = struct.pack("<ii", 2**31 - 1, -(2**31)), 16
#: The first blocks hold what was in the logger's buffer.
_UNSETTLED, _WEEK_S = 2, 604_800


@dataclass(frozen=True)
class _Blocks:
    words: Stored
    rate: int

    def __call__(self, first: int, end: int) -> Floats:
        samples = np.arange(first, end)
        places = samples + (samples // self.rate + 1) * _STAMP_WORDS
        return self.words(int(places[0]), int(places[-1]) + 1)[places - places[0]]


def read(path: Path, _: Choices) -> list[Piece]:
    """Return the counts in mV, as a piece for each unbroken row of whole seconds."""
    z3d = library("mt_io.zen", "mt-io", "a ZEN file").Z3D(path)
    with path.open("rb") as file:
        if _FLAG not in file.read(1 << 20):
            raise DataError("it has no GPS stamp: it is cut short, or from before 2014", path)
        z3d.read_all_info()
        rate, stamps = int(z3d.sample_rate), np.array(list(_stamps(file, int(z3d.sample_rate))))
    if (channel := z3d.component) not in CHANNELS:
        return []
    if len(stamps) <= _UNSETTLED + 1:
        raise DataError("it is cut short within its first seconds", path)
    offsets, seconds = stamps[_UNSETTLED:].T
    lapses = np.append(0, (np.diff(seconds) + _WEEK_S // 2) % _WEEK_S - _WEEK_S // 2)
    starts = z3d.get_UTC_date_time(z3d.header.gpsweek, float(seconds[0])).epoch_seconds
    starts += np.cumsum(lapses)
    is_whole = np.diff(offsets, append=path.stat().st_size) == 4 * (rate + _STAMP_WORDS)
    if (is_faulty := ~is_whole[:-1] | (lapses[1:] != 1)).any():
        times = listed(map(clock_time, starts[:-1][is_faulty]), 3)
        warn(f"{path}: the clock jumps, or a second lacks samples, at {times}")
    follows = np.append(False, is_whole[:-1] & (lapses[1:] == 1))
    firsts = np.flatnonzero(is_whole & ~follows)
    counts = np.add.reduceat(is_whole.astype(int), firsts) if len(firsts) else firsts
    azimuth = math.nan if z3d.metadata.ch_azimuth is None else z3d.azimuth
    sensor = Sensor(MILLIVOLTS, None, azimuth, z3d.dipole_length or math.nan)
    if channel[0] == "h":
        coil = z3d.coil_response
        values = coil and coil.amplitudes * np.exp(1j * coil.phases)
        response = coil and Response(coil.frequencies, values, f"of coil {z3d.coil_number}")
        sensor = sensor._replace(response=response, serial=str(z3d.coil_number or ""))
    site = Site.at(z3d.station or "", z3d.latitude, z3d.longitude, z3d.elevation)
    factor = 1e3 * z3d.header.ch_factor / (z3d.header.ad_gain or 1)  # its factor gives volts
    readers = (_Blocks(Stored(path, "<i4", int(offsets[first]), factor), rate) for first in firsts)
    return [
        Piece(channel, float(starts[first]), rate, int(count) * rate, each, path, sensor, site)
        for first, count, each in zip(firsts, counts, readers, strict=True)
    ]


def _stamps(file: BinaryIO, rate: int) -> Iterator[tuple[int, int]]:
    """Yield each stamp's offset, and its second in the GPS week."""
    offset, reach = 0, 4 * (rate + 2 * _STAMP_WORDS)
    while True:
        file.seek(offset)
        content = file.read(reach + 12)
        if (place := content.find(_FLAG, 0, len(content) - 4)) >= 0:
            yield offset + place, round(struct.unpack_from("<i", content, place + 8)[0] / 1024)
            offset += place + len(_FLAG)
        elif len(content) > reach:
            offset += reach
        else:
            return
