"""Text files whose layout tells their columns and their place: LEMI-424 and IAGA-2002."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Floats
from mtgis.errors import DataError, warn
from mtgis.timeseries.columns import SKIP, TIME
from mtgis.timeseries.sensors import MILLIVOLTS, Sensor, Site

_LEMI = re.compile(
    r"\s*\d{4}(?: +\d\d?){5}(?: +\S+){10} +(\S+) +([\d.]+) +([NS]) +([\d.]+) +([EW])"
    r"(?: +\S+){3} *$",
    re.MULTILINE,
)
_MAGNETIC = ("hx", "hy", "hz")


class Dialect(NamedTuple):
    """`convert` brings the channels to nT in place. Without `columns`, this is plain text."""

    columns: Sequence[str] = ()
    site: Site = Site()
    sensors: Mapping[str, Sensor] = {}
    convert: Callable[[dict[str, Floats]], None] = lambda _: None


def dialect_of(text: str, path: Path, has_dipoles: bool) -> Dialect:
    """Return what the start of a file says of it."""
    if re.match(r"\s*Format\s+IAGA-?2002", text, re.IGNORECASE):
        return _iaga(text[:20_000], path)
    return _lemi(text[:200_000], path, has_dipoles) if _LEMI.match(text) else Dialect()


def _lemi(text: str, path: Path, has_dipoles: bool) -> Dialect:
    """The logger divides by the lengths that were entered into it, but does not store them."""
    rows = [
        (
            _degrees(north) * (1 - 2 * (ns == "S")),
            _degrees(east) * (1 - 2 * (ew == "W")),
            float(height),
        )
        for height, north, ns, east, ew in _LEMI.findall(text)
    ]
    fixed = [row for row in rows if row[0] or row[1]] or rows
    site = Site.at("", *np.median(fixed, axis=0).tolist())
    sensors = dict.fromkeys(_MAGNETIC, Sensor())
    sensors |= dict.fromkeys(("ex", "ey"), Sensor(MILLIVOLTS) if has_dipoles else Sensor())
    if not has_dipoles:
        warn(
            f"{path.parent}: a LEMI-424 stores no dipole lengths, so E1 and E2 are taken as mV/km. "
            "If they are mV, give --dipoles"
        )
    return Dialect([*[TIME] * 6, *_MAGNETIC, SKIP, SKIP, "ex", "ey", *[SKIP] * 11], site, sensors)


def _degrees(text: str) -> float:
    whole, minutes = divmod(float(text), 100)
    return whole + minutes / 60


def _iaga(text: str, path: Path) -> Dialect:
    """H of a variometer points along its baseline's declination, in tenths of minutes."""

    def stated(key: str, pattern: str = r"[-+\d.]+") -> str:
        found = re.search(rf"^[ #]*{key}\s+({pattern})", text, re.IGNORECASE | re.MULTILINE)
        return found[1] if found else ""

    heading = re.search(r"^DATE\s+TIME\s+DOY((?:\s+\w+){4})", text, re.MULTILINE)
    letters = "".join(word[-1] for word in heading[1].split()).upper() if heading else ""
    if letters[:3] not in ("XYZ", "HEZ", "HDZ"):
        raise DataError(f"its components are {letters or 'not named'}, not XYZ, HEZ or HDZ", path)
    place = (
        float(stated(key) or "nan")
        for key in ("Geodetic Latitude", "Geodetic Longitude", "Elevation")
    )
    site, baseline = Site.at(stated("IAGA CODE", r"\w+"), *place), float(stated("DECBAS") or "nan")
    if letters[0] == "H" and math.isfinite(baseline):
        site = site._replace(declination_deg=(baseline / 600 + 180) % 360 - 180)
    elif letters[1] == "E":
        warn(f"{path}: H points to magnetic north, and there is no DECBAS; give --declination")

    def convert(channels: dict[str, Floats]) -> None:
        if letters[1] == "D":
            field = channels["hx"] * np.exp(1j * np.radians(channels["hy"] / 60))
            channels["hx"], channels["hy"] = field.real, field.imag

    return Dialect(
        [TIME, SKIP, *_MAGNETIC, SKIP], site, dict.fromkeys(_MAGNETIC, Sensor()), convert
    )
