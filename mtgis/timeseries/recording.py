"""A station's recorded fields, evenly sampled."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from types import MappingProxyType

import numpy as np

from mtgis.base import limits
from mtgis.base.arrays import Floats
from mtgis.errors import DataError, UsageError, listed

CHANNELS = ("hx", "hy", "hz", "ex", "ey")
#: Times between these, in seconds since 1970, are dates. Others are on a clock of their own.
DATES = (1e8, 1e10)


@dataclass(frozen=True, eq=False)
class Recording:
    """Calibrated fields in the sensors' own axes. Arrays of floats are not copied.

    Attributes
    ----------
    channels
        hx, hy and hz in nT, with z down, and ex and ey in mV/km. NaN is a gap. Either hz, or both
        electric channels, may be absent; a remote needs only hx and hy.
    rate_hz
        Samples a second.
    start_s
        The time of the first sample: seconds since 1970 in UTC, or on any clock that the remote
        shares. NaN if it is unknown.
    source
        The file, for messages.
    columns, scales
        What each column of that file holds, and the factors that channels have been given.
    """

    channels: Mapping[str, Floats] = field(repr=False)
    rate_hz: float
    start_s: float = math.nan
    source: str = "recording"
    columns: Sequence[str] = field(default=(), repr=False)
    scales: Mapping[str, float] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        check_rate(self.rate_hz)
        if unknown := sorted(self.channels.keys() - set(CHANNELS)):
            raise UsageError(f"the channels are {listed(CHANNELS)}; not {listed(unknown)}")
        if lacking := [name for name in ("hx", "hy") if name not in self.channels]:
            raise DataError(f"there is no channel {' and no '.join(lacking)}", self.source)
        channels = {
            name: np.asarray(self.channels[name], dtype=float).view()
            for name in CHANNELS
            if name in self.channels
        }
        if {values.shape for values in channels.values()} != {(channels["hx"].size,)}:
            raise DataError("the channels must be flat arrays of one length", self.source)
        limits.SAMPLES.check(channels["hx"].size, self.source)
        for values in channels.values():
            values.flags.writeable = False
        object.__setattr__(self, "channels", MappingProxyType(channels))

    def __len__(self) -> int:
        return len(self.channels["hx"])

    @property
    def date(self) -> datetime | None:
        """The time of the first sample in UTC, if it has a date."""
        if not DATES[0] <= self.start_s < DATES[1]:
            return None
        return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=self.start_s)

    def time_of(self, sample: int) -> str:
        """Return a sample's time in words."""
        seconds = sample / self.rate_hz
        if self.date and self.start_s + seconds < DATES[1]:
            return f"{self.date + timedelta(seconds=seconds):%Y-%m-%d %H:%M:%S}"
        return f"{np.nan_to_num(self.start_s) + seconds:.10g} s"

    def stretch(self, first: int, last: int) -> str:
        """Return the place of some samples, counted from 0, in words."""
        return f"samples {first} to {last} ({self.time_of(first)} to {self.time_of(last)})"

    def label(self, channel: str) -> str:
        """Return a channel's name, with its column if it came from a file."""
        if channel not in self.columns:
            return channel
        return f"{channel} (column {self.columns.index(channel) + 1})"


def check_rate(rate_hz: float) -> None:
    """Refuse a sampling rate that no instrument has."""
    if not 1e-6 <= rate_hz <= 1e7:
        raise UsageError(f"--rate must be from 1e-6 to 1e7 samples a second, not {rate_hz:g}")
