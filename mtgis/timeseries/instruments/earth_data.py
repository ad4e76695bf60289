"""Earth Data Logger: a text file of µV for each channel and stretch of time, named by its start.

mt-io assumes a fluxgate and dipoles of 1 m. Here the gains, dipoles and place come from the
station's section in a survey's ``.cfg`` file, if one lies near.
"""

import configparser
import math
import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path

import numpy as np

from mtgis.base import limits
from mtgis.base.decoding import decode
from mtgis.base.files import read_input
from mtgis.base.text import degrees
from mtgis.errors import DataError, notify, warn
from mtgis.timeseries.columns import meaning
from mtgis.timeseries.instruments.choices import Choices
from mtgis.timeseries.pieces import Piece
from mtgis.timeseries.sensors import MILLIVOLTS, Response, Sensor, Site
from mtgis.timeseries.series import spilled

NAME = re.compile(r"(?P<station>.*?)_?(?P<start>\d{12})\.(?P<channel>[BE][XY]|BZ)", re.IGNORECASE)


def read(path: Path, choices: Choices) -> list[Piece]:
    """Return the samples in mV."""
    named, values = _parts(path), _values(path)
    places = (*path.resolve().parents[:3], *filter(None, [choices.calibration]))
    folders = dict.fromkeys(each if each.is_dir() else each.parent for each in places)
    facts = _section(named["station"], tuple(folders), choices.scratch)
    channel, kind = meaning(named["channel"]), named["channel"][0].lower()

    def number(key: str, default: float = math.nan) -> float:
        return float(facts.get(key, default))

    rate = choices.rate_hz or 1 / number("sampling_interval")
    rate = (
        rate
        if math.isfinite(rate)
        else _rate(path.parent, named["station"], path.suffix, choices.scratch)
    )
    gain = number(f"{kind}_instrument_amplification") * number(f"{kind}_logger_gain", 1)
    axis = f"{kind}_{channel[1]}axis"
    sensor = Sensor(MILLIVOLTS, None, number(f"{axis}_azimuth"), number(f"{axis}_length"))
    sensor = sensor._replace(gain=gain if kind == "e" else gain / 1e3)  # of B, in µV for 1 nT
    if kind == "b" and facts.get("b_instrument_type") == "fluxgate" and math.isfinite(gain):
        sensor = sensor._replace(response=Response.constant(sensor.gain))
    latitude, longitude = (degrees(facts.get(key, "0"), "", 0) for key in ("latitude", "longitude"))
    site = Site.at(named["station"], latitude, longitude, number("elevation"))
    site = site._replace(declination_deg=number("declination"))
    samples = spilled(values, choices.scratch, 1e-3)
    return [Piece(channel, _start(path), rate, len(values), samples, path, sensor, site)]


def _parts(path: Path) -> re.Match[str]:
    named = NAME.fullmatch(path.name)
    assert named
    return named


def _start(path: Path) -> float:
    return datetime.strptime(_parts(path)["start"], "%y%m%d%H%M%S").replace(tzinfo=UTC).timestamp()


def _values(path: Path) -> np.ndarray:
    text = decode(read_input(path, limits.SURVEY_BYTES))
    rows = text.rstrip().split("\n")
    if not text.endswith("\n"):
        warn(f"{path}, line {len(rows)}: the last row is cut short, and is left out")
        rows.pop()
    with suppress(ValueError):
        return np.array(rows, float)
    for line, row in enumerate(rows, 1):
        try:
            float(row)
        except ValueError:
            raise DataError(f"{row.strip()[:40]!r} is not a number", path, line) from None
    raise AssertionError


@lru_cache(16)
def _rate(folder: Path, station: str, ending: str, _run: Path) -> float:
    """Return the rate at which some files fill the time until the next ones."""
    paths = [each for each in sorted(folder.glob(f"*{ending}")) if NAME.fullmatch(each.name)]
    paths = [each for each in paths if _parts(each)["station"] == station][:9]
    counts = [each.read_bytes().count(b"\n") for each in paths[:-1]]
    if not counts:
        raise DataError("one file does not tell its rate; give --rate", paths[0])
    rates = counts / np.diff(list(map(_start, paths)))
    return float(f"{np.quantile(rates, 0.7, method='higher'):.4g}")


@lru_cache(16)
def _section(station: str, folders: tuple[Path, ...], _run: Path) -> Mapping[str, str]:
    for path in (each for folder in folders for each in sorted(folder.glob("*.cfg"))):
        parser = configparser.ConfigParser(interpolation=None, strict=False)
        with suppress(configparser.Error):
            parser.read_string(decode(read_input(path, limits.SETTINGS_BYTES)))
        for name in (each for each in parser.sections() if each.lower() == station.lower()):
            notify(f"the gains, dipoles, place and declination of {station} are from {path}")
            return dict(parser[name])
    return {}
