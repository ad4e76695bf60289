"""The choices in estimating transfer functions."""

import math
import re
from dataclasses import dataclass

from mtgis.base.text import degrees
from mtgis.errors import DataError, UsageError
from mtgis.survey.declination import parse_declination


@dataclass(frozen=True)
class ProcessingOptions:
    """How the sensors lay, and how the spectra are stacked.

    Attributes
    ----------
    h_azimuth_deg
        The magnetometer's x axis, clockwise from north.
    e_azimuth_deg
        The electrodes' x axis, clockwise from the magnetometer's.
    declination
        Degrees east, or ``"igrf"``, if that north is magnetic.
    window
        Samples in a window, at every decimation.
    min_coherence
        Windows of a lower bivariate coherence are left out.
    robust
        Whether windows with outlying residuals or power lose weight.
    find_peaks
        Whether unmarked peaks of up to four samples are found and bridged.
    keep_incoherent
        Whether periods stay at which E is no more coherent with B than chance allows.
    energy_band_s, energy_percent
        Two periods, and two percentiles: only the windows are used whose magnetic energy between
        those periods lies in that range.
    """

    h_azimuth_deg: float = 0.0
    e_azimuth_deg: float = 0.0
    declination: float | str | None = None
    window: int = 1024
    min_coherence: float = 0.0
    robust: bool = True
    find_peaks: bool = True
    keep_incoherent: bool = False
    energy_band_s: tuple[float, float] | None = None
    energy_percent: tuple[float, float] = (50.0, 100.0)

    def __post_init__(self) -> None:
        object.__setattr__(self, "declination", parse_declination(self.declination))
        if not (abs(self.h_azimuth_deg) <= 360 and abs(self.e_azimuth_deg) <= 360):
            raise UsageError("--h-azimuth and --e-azimuth must be from -360 to 360 degrees")
        if self.window not in [2**power for power in range(7, 17)]:
            raise UsageError("--window must be a power of two from 128 to 65536 samples")
        object.__setattr__(self, "window", int(self.window))
        if not 0 <= self.min_coherence < 1:
            raise UsageError("--min-coherence must be at least 0, and less than 1")
        if self.energy_band_s and not 0 < self.energy_band_s[0] < self.energy_band_s[1] < math.inf:
            raise UsageError("--energy-band needs a shorter and a longer period in s")
        if not 0 <= self.energy_percent[0] < self.energy_percent[1] <= 100:
            raise UsageError("--energy needs a lower and a higher percentile, from 0 to 100")


def parse_position(position: str | tuple[float, float] | None) -> tuple[float, float]:
    """Return the latitude and longitude of ``LAT,LON`` in degrees or D:M:S; NaN for none."""
    if position is None:
        return math.nan, math.nan
    text = position if isinstance(position, str) else ";".join(map(str, position))
    text = text.replace("\u2212", "-").strip(" \t()[]")
    splits = (re.split(mark, text) for mark in (";", r",\s+", ",", r"\s+"))
    words = next((words for words in splits if len(words) == 2), ["", ""])
    try:
        latitude, longitude = (degrees(word.replace(",", "."), "", 0) for word in words)
    except DataError:
        latitude = longitude = math.nan
    swapped = set(words[0].upper().strip()[-1:] + words[0].upper().strip()[:1]) & set("EWO")
    if swapped or not (abs(latitude) <= 90 and -180 <= longitude <= 360):
        raise UsageError(f"--position needs LAT,LON in degrees, such as 50.1,11.8; not {text!r}")
    return latitude, longitude - 360 * (longitude > 180)
