"""Phoenix MTU-5C: the decimated files ``.td_*``, whole or in segments, with mt-io's headers."""

import json
import struct
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

from mtgis.base import limits
from mtgis.base.decoding import decode
from mtgis.base.files import read_input
from mtgis.errors import DataError, warn
from mtgis.timeseries.calibration_tables import PHOENIX_TAGS
from mtgis.timeseries.instruments.choices import Choices, library
from mtgis.timeseries.pieces import Piece
from mtgis.timeseries.sensors import MILLIVOLTS, Sensor, Site
from mtgis.timeseries.series import Stored

_HEADER_BYTES, _SEGMENT_BYTES = 128, 32
#: Faster series are recorded in segments.
_CONTINUOUS_HZ = 150


@lru_cache(8)
def _recording_facts(path: Path, _stamp: int) -> Any:
    return json.loads(decode(read_input(path, limits.SETTINGS_BYTES)))


def read(path: Path, _: Choices) -> list[Piece]:
    """Return the volts in mV. ``recmeta.json``, above the channel's folder, names the channel."""
    header = library("mt_io.phoenix.readers", "mt-io", "a Phoenix file").Header()
    if path.stat().st_size < _HEADER_BYTES:
        raise DataError("it is cut short within its header", path)
    with path.open("rb") as file:
        header.unpack_header(file)
    if not (described := path.resolve().parents[1] / "recmeta.json").is_file():
        raise DataError("recmeta.json, which names the channels, is not in the folder above", path)
    facts = _recording_facts(described, described.stat().st_mtime_ns)
    tags = {each["idx"]: each["tag"] for each in facts["channel_map"]["mapping"]}
    own = next(
        each for each in facts["chconfig"]["chans"] if each["tag"] == tags[header.channel_id]
    )
    if (channel := PHOENIX_TAGS.get(own["tag"].lower())) is None:
        return []
    sensor = Sensor(MILLIVOLTS, serial=str(own.get("serial") or ""), setting=str(own["lp"]))
    if channel[0] == "e":
        sensor = sensor._replace(dipole_m=own["length1"] + own["length2"])
    place = (facts["timing"][f"gps_{key}"] for key in ("lat", "lon", "alt"))
    site = Site.at(facts["layout"]["Station_Name"], *place)
    begun, rate = header.recording_start_time.epoch_seconds, float(header.sample_rate)
    if rate > _CONTINUOUS_HZ:
        spans = list(_segments(path, begun - header.recording_id))
    else:  # the first second of a recording primes the filters
        start = begun + max(header.frag_period * (header.file_sequence - 1), 1)
        spans = [(start, _HEADER_BYTES, (path.stat().st_size - _HEADER_BYTES) // 4)]
    return [
        Piece(channel, start, rate, size, Stored(path, "<f4", offset, 1e3), path, sensor, site)
        for start, offset, size in spans
    ]


def _segments(path: Path, to_utc: float) -> Iterator[tuple[float, int, int]]:
    """Yield each one's start, offset and number of samples. mt-io would load them all."""
    with path.open("rb") as file:
        offset, end = _HEADER_BYTES, path.stat().st_size
        while offset + _SEGMENT_BYTES < end:
            file.seek(offset)
            stamp, size = struct.unpack("<II", file.read(8))
            offset += _SEGMENT_BYTES
            if not size or offset + 4 * size > end:
                warn(f"{path} is cut short or corrupt from byte {offset:,}; the rest is left out")
                return
            yield stamp + to_utc, offset, size
            offset += 4 * size
