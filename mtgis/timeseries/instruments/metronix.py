"""Metronix: ``.ats`` with its own header, and ``.atss`` with one in JSON.

mt-io takes the rate, time and place of an ``.ats`` from an XML file, and invents them without one.
It cannot read the early JSON.
"""

import json
import math
import re
import struct
from pathlib import Path

from mtgis.base import limits
from mtgis.base.decoding import decode
from mtgis.base.files import read_input
from mtgis.errors import DataError, warn
from mtgis.timeseries.calibration_tables import metronix_tables
from mtgis.timeseries.instruments.choices import Choices
from mtgis.timeseries.pieces import Piece
from mtgis.timeseries.recording import CHANNELS
from mtgis.timeseries.sensors import FIELD, MILLIVOLTS, Sensor, Site
from mtgis.timeseries.series import Stored
from mtgis.timeseries.stamps import start_seconds

_HEADER = struct.Struct("<HhIfId13xB2s6xh6fff16xiii")
#: From this version, a file may hold several slices of time.
_SLICED = 1080
_NAME = re.compile(r"_T(?P<channel>[EH][xyz])_(?P<number>[\d.]+)(?P<unit>Hz|s)$", re.IGNORECASE)


def read_ats(path: Path, _: Choices) -> list[Piece]:
    """Return the counts in mV."""
    with path.open("rb") as file:
        content = file.read(_HEADER.size)
    if len(content) < _HEADER.size:
        raise DataError("it is cut short within its header", path)
    length, version, stated, rate, start, lsb, chopper, name, serial, *rest = _HEADER.unpack(
        content
    )
    x1, y1, _z1, x2, y2, _z2, dipole, angle, latitude, longitude, height = rest
    if length < 1024 or not (0 < rate < 1e7 and 0 < abs(lsb) < 1e3):
        raise DataError("its header is not that of an ats file", path)
    if version >= _SLICED and length > 1024:
        raise DataError("it holds several slices; save them as files of their own", path)
    if (channel := name.decode("latin-1").lower()) not in CHANNELS:
        return []
    size = max(path.stat().st_size - length, 0) // 4
    if size < stated:
        warn(f"{path} is cut short: it has {size:,} of its {stated:,} samples")
    way = complex(x2 - x1, y2 - y1)
    azimuth = math.degrees(math.atan2(way.imag, way.real)) if way else angle or math.nan
    sensor = Sensor(MILLIVOLTS, None, azimuth, setting="on" if chopper else "off")
    if channel[0] == "e":
        sensor = sensor._replace(dipole_m=abs(way) or dipole or math.nan)
    else:
        sensor = sensor._replace(serial=str(serial or ""))
    site = Site.at("", latitude / 3.6e6, longitude / 3.6e6, height / 100)
    read = Stored(path, "<i4", length, lsb)
    return [Piece(channel, start, rate, min(size, stated or size), read, path, sensor, site)]


def read_atss(path: Path, _: Choices) -> list[Piece]:
    """Return the samples, whose rate and channel stand only in the file's name."""
    if not (named := _NAME.search(path.stem)):
        raise DataError("its name must end as in _TEx_128Hz.atss, which tells the rate", path)
    header = path.with_suffix(".json")
    facts = json.loads(decode(read_input(header, limits.SETTINGS_BYTES)))
    start = start_seconds(facts.get("datetime") or f"{facts['date']}T{facts['time']}")
    number, coil = float(named["number"]), facts.get("sensor_calibration") or {"f": []}
    if (unit := facts["units"].lower()) not in ("mv", "mv/km", "nt"):
        raise DataError(f"the unit {facts['units']!r} is none of mV, mV/km and nT", header)
    tables = list(metronix_tables(coil, header)) if unit == "mv" else []
    channel, azimuth = named["channel"].lower(), facts.get("azimuth", facts.get("angle", math.nan))
    sensor = Sensor(
        MILLIVOLTS if unit == "mv" else FIELD,
        tables[0].response if tables else None,
        azimuth,
        facts.get("dipole_length") or math.nan,
        serial=str(coil.get("serial") or "") * (channel[0] == "h"),
        setting="on" if coil.get("chopper") else "off",
    )
    size, rest = divmod(path.stat().st_size, 8)
    if rest:
        warn(f"{path} is cut short within a sample")
    site = Site.at(facts.get("site", ""), facts["latitude"], facts["longitude"], facts["elevation"])
    rate = number if named["unit"].lower() == "hz" else 1 / number
    start += facts.get("fracs", 0)
    return [Piece(channel, start, rate, size, Stored(path, "<f8", 0), path, sensor, site)]
