"""A station's recorded fields, evenly sampled."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np

from mtgis.errors import DataError, UsageError, listed
from mtgis.timeseries.sensors import Sensor, Site
from mtgis.timeseries.series import Series

CHANNELS = ("hx", "hy", "hz", "ex", "ey")
#: Times between these, in seconds since 1970, are dates. Others are on a clock of their own.
DATES = (1e8, 1e10)


@dataclass(frozen=True, eq=False)
class Recording:
    """One run, in the sensors' own axes. Arrays of floats are not copied.

    Attributes
    ----------
    channels
        hx, hy and hz in nT, with z down, and ex and ey in mV/km. NaN is a gap. Either hz, or both
        electric channels, may be absent; a remote needs only hx and hy. A channel whose sensor has
        a response is in that sensor's unit. Those of `open_recordings` are read when sliced.
    rate_hz
        Samples a second.
    start_s
        The time of the first sample: seconds since 1970 in UTC, or on any clock that the remote
        shares. NaN if it is unknown.
    source
        The file, for messages.
    columns, scales
        What each column of that file holds, and the factors that channels have been given.
    sensors, site, files
        What its files say of each channel and of the station, and those files.
    """

    channels: Mapping[str, Any] = field(repr=False)
    rate_hz: float
    start_s: float = math.nan
    source: str = "recording"
    columns: Sequence[str] = field(default=(), repr=False)
    scales: Mapping[str, float] = field(default_factory=dict, repr=False)
    sensors: Mapping[str, Sensor] = field(default_factory=dict, repr=False)
    site: Site = field(default=Site(), repr=False)
    files: Sequence[Path] = field(default=(), repr=False)
    #: Without this, any channel may be absent, as it may be from one of a logger's files.
    is_whole: bool = field(default=True, repr=False)

    def __post_init__(self) -> None:
        check_rate(self.rate_hz)
        if unknown := sorted(self.channels.keys() - set(CHANNELS)):
            raise UsageError(f"the channels are {listed(CHANNELS)}; not {listed(unknown)}")
        if self.is_whole:
            self.need_horizontal()
        channels = {
            name: _frozen(self.channels[name]) for name in CHANNELS if name in self.channels
        }
        if (
            len(shapes := {values.shape for values in channels.values()}) > 1
            or len(min(shapes)) != 1
        ):
            raise DataError("the channels must be flat arrays of one length", self.source)
        object.__setattr__(self, "channels", MappingProxyType(channels))

    def __len__(self) -> int:
        return len(next(iter(self.channels.values())))

    def need_horizontal(self) -> None:
        """Refuse a recording without hx and hy."""
        if lacking := [name for name in ("hx", "hy") if name not in self.channels]:
            raise DataError(f"there is no channel {' and no '.join(lacking)}", self.source)

    @property
    def seconds(self) -> float:
        """How long it lasts."""
        return len(self) / self.rate_hz

    @property
    def date(self) -> datetime | None:
        """The time of the first sample in UTC, if it has a date."""
        if not DATES[0] <= self.start_s < DATES[1]:
            return None
        return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=self.start_s)

    def time_of(self, sample: int) -> str:
        """Return a sample's time in words."""
        return clock_time(float(np.nan_to_num(self.start_s)) + sample / self.rate_hz)

    def stretch(self, first: int, last: int) -> str:
        """Return the place of some samples, counted from 0, in words."""
        return f"samples {first} to {last} ({self.time_of(first)} to {self.time_of(last)})"

    def label(self, channel: str) -> str:
        """Return a channel's name, with its column if it came from a file."""
        if channel not in self.columns:
            return channel
        return f"{channel} (column {self.columns.index(channel) + 1})"


def _frozen(values: Any) -> Any:
    if isinstance(values, Series):
        return values
    values = np.asarray(values, dtype=float).view()
    values.flags.writeable = False
    return values


def clock_time(seconds: float) -> str:
    """Return a time as a date, if it is one."""
    if DATES[0] <= seconds < DATES[1]:
        return f"{datetime(1970, 1, 1) + timedelta(seconds=seconds):%Y-%m-%d %H:%M:%S}"
    return f"{seconds:.10g} s"


def check_rate(rate_hz: float) -> None:
    """Refuse a sampling rate that no instrument has."""
    if not 1e-6 <= rate_hz <= 1e7:
        raise UsageError(f"--rate must be from 1e-6 to 1e7 samples a second, not {rate_hz:g}")
