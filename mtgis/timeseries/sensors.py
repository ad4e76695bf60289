"""A sensor: how it lay, and what it makes of the field."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Floats

#: What a channel holds: nT or mV/km; mV; counts of an unknown size; or it does not say.
FIELD, MILLIVOLTS, COUNTS, UNSTATED = "field", "mV", "counts", ""
#: In Hz: beyond any instrument.
LOWEST, HIGHEST = 1e-9, 1e9
#: About 100 m.
_SAME_PLACE_DEG = 1e-3
_FIELDS = {
    **dict.fromkeys(
        ("nt", "nanotesla", "mv/km", "millivolt/kilometer", "uv/m", "microvolt/meter"), 1.0
    ),
    **dict.fromkeys(("t", "tesla"), 1e9),
    **dict.fromkeys(("v/m", "volt/meter"), 1e6),
}


def filter_frequencies(rate_hz: float) -> Floats:
    """Return the frequencies at which a file's filters are tabulated."""
    return rate_hz * np.geomspace(1e-8, 0.4, 500)


def field_factor(unit: str) -> float | None:
    """Return the nT or mV/km of a unit, however it is spelt; None if it is not that of a field."""
    plain = unit.lower().replace(" per ", "/").replace("metre", "meter")
    return _FIELDS.get(re.sub(r"s\b|\s", "", plain))


@dataclass(frozen=True, eq=False)
class Response:
    """What is recorded for 1 nT or 1 mV/km, for exp(+iωt), at ascending frequencies in Hz.

    Below `measured_hz`, the table was continued by mtgis.
    """

    frequencies: Floats
    values: Complexes
    source: str = ""
    measured_hz: float = 0.0

    @classmethod
    def constant(cls, gain: float) -> "Response":
        """Return one that is the same at all frequencies."""
        return cls(np.array([LOWEST, HIGHEST]), np.full(2, complex(gain)))

    def at(self, frequencies: Floats) -> Complexes:
        """Interpolate the logarithms. Beyond the table, its ends hold."""
        logs = np.log(np.abs(self.values)) + 1j * np.unwrap(np.angle(self.values))
        return np.exp(np.interp(np.log(frequencies), np.log(self.frequencies), logs))

    def __mul__(self, other: "Response") -> "Response":
        low = max(self.frequencies[0], other.frequencies[0])
        high = max(min(self.frequencies[-1], other.frequencies[-1]), low)
        both = np.unique(np.clip(np.append(self.frequencies, other.frequencies), low, high))
        narrow = max(self, other, key=lambda each: (each.measured_hz, each.frequencies[0]))
        return Response(both, self.at(both) * other.at(both), narrow.source, narrow.measured_hz)

    def continued(self) -> "Response":
        """Continue a table to long periods, if it ends as an induction coil does, or level."""
        lowest, phase = self.frequencies[0], np.angle(self.values[0] ** 2 / 1j, deg=True) / 2 + 45
        slope = math.log(abs(self.at(np.array([2 * lowest]))[0] / self.values[0]), 2)
        below = lowest * np.logspace(-6, 0, 49)[:-1]
        if abs(slope - 1) < 0.1 and 75 < phase < 93:  # a high pass, whose corner its phase tells
            lag = math.tan(math.radians(90 - phase))
            shape = below / lowest * (1 + 1j * lag) / (1 + 1j * lag * below / lowest)
        elif abs(slope) < 0.02 and abs(phase) < 3:
            shape = np.exp(1j * math.radians(phase) * (below / lowest - 1))
        else:
            return self
        values = np.append(self.values[0] * shape, self.values)
        return Response(np.append(below, self.frequencies), values, self.source, lowest)


class Sensor(NamedTuple):
    """What a file says of a channel. NaN is unknown.

    Attributes
    ----------
    response
        From the field to the channel's `unit`, where that is known.
    azimuth_deg
        Clockwise from the site's north.
    gain
        Of an amplifier after a sensor whose response is given apart.
    serial, setting
        By these its calibration is found: the sensor's number, and the chopper or the low pass.
    """

    unit: str = FIELD
    response: Response | None = None
    azimuth_deg: float = math.nan
    dipole_m: float = math.nan
    gain: float = math.nan
    serial: str = ""
    setting: str = ""

    @property
    def key(self) -> tuple[object, ...]:
        """What must be the same for two runs to be stacked together."""
        values = b"" if self.response is None else self.response.values.tobytes()
        return f"{self.azimuth_deg:.1f}", values


class Site(NamedTuple):
    """What a file says of its station. `declination_deg` is the true azimuth of its north."""

    name: str = ""
    latitude: float = math.nan
    longitude: float = math.nan
    elevation_m: float = math.nan
    declination_deg: float = math.nan

    def is_far_from(self, other: "Site") -> bool:
        """Whether both have a position, and more lies between them than a poor fix explains."""
        east = (self.longitude - other.longitude + 180) % 360 - 180
        east *= math.cos(math.radians(self.latitude))
        return math.hypot(self.latitude - other.latitude, east) > _SAME_PLACE_DEG

    @classmethod
    def at(cls, name: str, latitude: float, longitude: float, elevation_m: float) -> "Site":
        """Return a site. Loggers without a fix write zeros."""
        if not (latitude or longitude) or not (abs(latitude) <= 90 and abs(longitude) <= 360):
            return cls(name)
        return cls(name, latitude, (longitude + 180) % 360 - 180, elevation_m)
