"""miniSEED, read by ObsPy. Its counts are calibrated by StationXML, or by tables."""

import io
import math
import re
import warnings
from functools import lru_cache
from pathlib import Path
from typing import Any

from mtgis.errors import DataError, warn
from mtgis.timeseries.instruments.choices import Choices, library
from mtgis.timeseries.pieces import Piece
from mtgis.timeseries.sensors import (
    COUNTS,
    FIELD,
    Response,
    Sensor,
    Site,
    field_factor,
    filter_frequencies,
)
from mtgis.timeseries.series import spilled

START = re.compile(rb"[\d \0]{6}[DRQM][ \0]")
#: A multiple of any record's length.
_BYTES = 1 << 23
_CODE = re.compile(r"(?:[A-Z]?(?P<kind>[FQ])|(?P<plain>[BHE]))(?P<axis>[XYZNE123])")
_AXES = dict(zip("XYZNE123", "xyzxyxyz", strict=True))
#: MTpy names the unit of its files.
_IN_FIELD_UNITS = re.compile(r"nanotesla|microvoltpermeter", re.IGNORECASE)


def read(path: Path, choices: Choices) -> list[Piece]:
    """Return a piece for each trace of a magnetic or an electric channel."""
    obspy, pieces = library("obspy", "obspy", "miniSEED"), []
    with path.open("rb") as file, warnings.catch_warnings(record=True, action="always") as said:
        while content := file.read(_BYTES):
            for trace in obspy.read(io.BytesIO(content), "MSEED"):
                if code := _CODE.fullmatch(trace.stats.channel.upper()):
                    kind = "e" if (code["kind"] or code["plain"]) in "QE" else "h"
                    pieces.append(_piece(trace, kind + _AXES[code["axis"]], path, choices))
                size = trace.stats.mseed.record_length
    faults = [str(each.message) for each in said if "MSEED" in each.category.__name__]
    if faults or path.stat().st_size % size:
        warn(": ".join([f"{path} is cut short or corrupt, and is read in part", *faults[:1]]))
    return [piece for piece in pieces if piece.channel != "ez"]


def _piece(trace: Any, channel: str, path: Path, choices: Choices) -> Piece:
    stats = trace.stats
    sensor, site = (
        Sensor(FIELD if _IN_FIELD_UNITS.search(path.name) else COUNTS),
        Site(stats.station),
    )
    if (place := choices.calibration) is not None:
        for file in (
            sorted(place.glob("*.xml")) if place.is_dir() else [place] * (place.suffix == ".xml")
        ):
            found = _inventory(file, choices.scratch).select(
                *trace.id.split("."), time=stats.starttime
            )
            for own in (each for network in found for station in network for each in station):
                sensor = Sensor(
                    COUNTS, _response(own.response, stats.sampling_rate, file), _azimuth(own)
                )
                site = Site.at(
                    stats.station, float(own.latitude), float(own.longitude), float(own.elevation)
                )
    samples = spilled(trace.data, choices.scratch)
    return Piece(
        channel,
        stats.starttime.timestamp,
        stats.sampling_rate,
        stats.npts,
        samples,
        path,
        sensor,
        site,
    )


def _azimuth(channel: Any) -> float:
    return math.nan if channel.azimuth is None else float(channel.azimuth)


@lru_cache(4)
def _inventory(path: Path, _run: Path) -> Any:
    with path.open("rb") as file:  # a name might be taken for a pattern or an address
        return library("obspy", "obspy", "StationXML").read_inventory(file, "STATIONXML")


def _response(response: Any, rate_hz: float, path: Path) -> Response:
    unit = response.response_stages[0].input_units
    if (factor := field_factor(unit)) is None:
        raise DataError(
            f"a response begins in {unit}, which is no magnetic or electric field", path
        )
    frequencies = filter_frequencies(rate_hz)
    values = response.get_evalresp_response_for_frequencies(frequencies, "DEF")
    return Response(frequencies, values / factor, path.name)
