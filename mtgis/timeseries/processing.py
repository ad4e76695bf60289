"""From a recording to a station."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any, NoReturn

import numpy as np

from mtgis.base.arrays import MISSING, Complexes, Floats, Integers
from mtgis.base.progress import Progress
from mtgis.errors import DataError, UsageError, listed, warn
from mtgis.survey.declination import IGRF_YEARS, igrf_declination
from mtgis.survey.stations import Station
from mtgis.timeseries import diagnosis
from mtgis.timeseries.bands import band_periods
from mtgis.timeseries.coherence import coherences
from mtgis.timeseries.decimations import Estimates, Windows
from mtgis.timeseries.fields import Faults
from mtgis.timeseries.marks import Mark
from mtgis.timeseries.options import ProcessingOptions, parse_position
from mtgis.timeseries.recording import CHANNELS, Recording
from mtgis.timeseries.remote import REMOTE
from mtgis.timeseries.runs import Run, Stacked, stack_runs
from mtgis.timeseries.stacking import PREDICTED

#: With fewer periods than this in a window, the taper blurs a band, which its error does not show.
_SHARP_CYCLES = 16


@dataclass(frozen=True, eq=False)
class ProcessedRecording:
    """A station's transfer functions in true north, and how they came about.

    Attributes
    ----------
    recording, windows, faults
        Of several runs, those of the longest.
    runs, azimuths
        All the runs, and the true azimuths of the longest one's sensors.
    channels, spectra
        The stacked ⟨f fᴴ⟩ of these channels at each period, in nT and mV/km, squared, per Hz. The
        remote's channels are rx and ry, in its own axes.
    averages
        The number of independent estimates in each of the spectra.
    decimations
        The decimation that gave each period's impedance.
    coherences
        From 0 to 1, not squared: the univariate one under a key such as ``("ex", "hy")``, and the
        bivariate one with hx and hy under ``("ex",)``.
    """

    station: Station
    recording: Recording
    remote: Recording | None
    options: ProcessingOptions
    channels: tuple[str, ...]
    spectra: Complexes = field(repr=False)
    averages: Floats = field(repr=False)
    decimations: Integers = field(repr=False)
    coherences: dict[tuple[str, ...], Floats] = field(repr=False)
    windows: tuple[Windows, ...] = field(repr=False)
    faults: Faults = field(repr=False)
    runs: Sequence[Run] = field(default=(), repr=False)
    azimuths: dict[str, float] = field(default_factory=dict, repr=False)

    @property
    def files(self) -> set[Path]:
        """The files of its recordings and of the remote's."""
        own = [
            self.recording,
            *(each for run in self.runs for each in (run.recording, *run.remotes)),
        ]
        return {path for each in own for path in each.files or [Path(each.source)]}


def process_recording(
    recording: Recording,
    options: ProcessingOptions | None = None,
    *,
    remote: Recording | None = None,
    marks: Sequence[Mark] = (),
    name: str | None = None,
    position: str | tuple[float, float] | None = None,
    elevation_m: float = math.nan,
    progress: Progress | None = None,
) -> ProcessedRecording:
    """Estimate the impedance and the tipper, with errors, at eight periods a decade.

    Z = ⟨E Rᴴ⟩ ⟨B Rᴴ⟩⁻¹ in (mV/km)/nT, where R is the remote's magnetic field, or else B. The series
    is halved again and again, and where decimations share a period, the smallest error wins.

    Parameters
    ----------
    name
        The station's name; by default that of the file.
    position
        Latitude and longitude in WGS 84.
    """
    run = Run(recording, marks, [] if remote is None else [remote])
    return process_runs([run], options, name, position, elevation_m, progress)


def process_runs(
    runs: Sequence[Run],
    options: ProcessingOptions | None = None,
    name: str | None = None,
    position: str | tuple[float, float] | None = None,
    elevation_m: float = math.nan,
    progress: Progress | None = None,
) -> ProcessedRecording:
    """Return one station from runs of any rates. What is not given is taken from their files."""
    options, (latitude, longitude) = options or ProcessingOptions(), parse_position(position)
    if abs(elevation_m) >= 1e5:
        raise UsageError("--elevation must be in metres")
    first = max(
        (run.recording for run in runs),
        key=lambda each: (math.isfinite(each.site.latitude), len(each)),
    )
    site, year = first.site, first.date.year if first.date else math.nan
    latitude, longitude = (
        (site.latitude, site.longitude) if position is None else (latitude, longitude)
    )
    given = site.declination_deg if options.declination is None else options.declination
    declination = _declination(given, latitude, longitude, year)
    stacks = stack_runs(runs, options, declination, progress)
    recording, azimuths = stacks[0].main.recording, stacks[0].mixing.azimuths
    estimates, names = _together(stacks)
    numbers, best, values = _smallest_errors(estimates, names)
    if not len(numbers):
        _refuse_as_unfit(recording, options)
    whole = np.isfinite(values[0]).all(axis=(1, 2)) | ("ex" not in names)
    lost = np.setdiff1d(estimates.numbers[estimates.cycles >= _SHARP_CYCLES], numbers[whole])
    if options.min_coherence and len(lost):
        periods = listed(f"{period:.4g} s" for period in band_periods(lost))
        warn(f"{recording.source}: too few windows reach --min-coherence at {periods}")
    remote = next((each.main.remotes[0] for each in stacks if each.main.remotes), None)
    in_own_axes = diagnosis.in_sensor_axes(estimates.spectra[best], names, azimuths["ex"])
    diagnosis.check_coherence(coherences(in_own_axes, names), recording, remote)
    if "ex" in names:
        facts = band_periods(numbers), estimates.spectra[best], estimates.averages[best], names
        noise = diagnosis.incoherent_rows(*facts, recording.source, options.keep_incoherent)
        for part in values[:2]:
            part[noise[:, 1:]] *= np.nan
        for part in values[2:]:
            part[noise.all(axis=1)] *= np.nan
        kept = np.isfinite(values[0]).any(axis=(1, 2)) | np.isfinite(values[2]).any(axis=1)
        if not kept.any():
            cause = "no period has a result: E and B have no more in common than chance allows"
            raise DataError(
                f"{cause}; --keep-incoherent writes them all the same", recording.source
            )
        numbers, best, values = numbers[kept], best[kept], [part[kept] for part in values]
    spectra = estimates.spectra[best]
    rows = [names.index(channel) for channel in ("hx", "hy", "ex", "ey") if channel in names]
    station = Station(
        (name or "").strip() or site.name or PurePath(recording.source).stem,
        latitude,
        longitude,
        band_periods(numbers),
        values[0],
        values[1],
        values[2],
        values[3],
        elevation_m=site.elevation_m if math.isnan(elevation_m) else elevation_m,
        source=recording.source,
        format="time series",
        declination_deg=declination,
        year=year,
        spectra=spectra[:, rows][:, :, rows] if "ex" in names else None,
    )
    if not diagnosis.check_near_source(station):
        diagnosis.check_polarity(station, recording, azimuths["hx"], azimuths["ex"])
    found: Any = estimates.averages[best], estimates.decimations[best], coherences(spectra, names)
    found += stacks[0].windows, stacks[0].faults, tuple(runs), azimuths
    return ProcessedRecording(station, recording, remote, options, tuple(names), spectra, *found)


def _together(stacks: Sequence[Stacked]) -> tuple[Estimates, list[str]]:
    """Return the estimates of all groups, with Hz, Ex and Ey, and with all groups' channels."""
    names = [name for name in (*CHANNELS, *REMOTE) if any(name in s.mixing.names for s in stacks)]
    parts = []
    for own, mixing, *_ in stacks:
        present = [row for row, name in enumerate(PREDICTED) if name in mixing.names]
        rows, count = np.array([names.index(name) for name in mixing.names]), len(own.numbers)
        responses, errors = np.full((count, 3, 2), MISSING), np.full((count, 3, 2), np.nan)
        spectra = np.full((count, len(names), len(names)), MISSING)
        responses[:, present], errors[:, present] = own.responses, own.errors
        spectra[:, rows[:, None], rows] = own.spectra
        parts.append(own._replace(responses=responses, errors=errors, spectra=spectra))
    return Estimates(*map(np.concatenate, zip(*parts, strict=True))), names


def _declination(
    given: float | str | None, latitude: float, longitude: float, year: float
) -> float:
    if not isinstance(given, str):
        return math.nan if given is None else given
    if math.isnan(latitude) or not IGRF_YEARS[0] <= year <= IGRF_YEARS[1]:
        needed = f"the position, and time stamps or a --start up to {IGRF_YEARS[1]}"
        raise UsageError(f"--declination igrf needs {needed}")
    return igrf_declination(longitude, latitude, year)


def _smallest_errors(
    estimates: Estimates, names: list[str]
) -> tuple[Integers, Integers, list[Any]]:
    """Return the bands that have a result, the rows of their spectra, and Z and T with errors.

    The tensor is chosen as a whole, and the tipper apart from it (Schneider 3.4).
    """
    responses, errors = estimates.responses, estimates.errors
    variance = (errors**2).sum(axis=2) * np.where(estimates.cycles < _SHARP_CYCLES, 2, 1)[:, None]

    def best(rows: slice) -> Integers:
        own = variance[:, rows]
        order = np.lexsort((np.nansum(own, axis=1), np.isnan(own).sum(axis=1), estimates.numbers))
        return order[np.unique(estimates.numbers[order], return_index=True)[1]]

    tipper, tensor = best(slice(0, 1)), best(slice(1, 3))
    known = np.isfinite(variance[tipper, 0]) | np.isfinite(variance[tensor, 1:]).any(axis=1)
    tipper, tensor = tipper[known], tensor[known]
    values = [responses[tensor, 1:], errors[tensor, 1:], responses[tipper, 0], errors[tipper, 0]]
    return estimates.numbers[tensor], tensor if "ex" in names else tipper, values


def _refuse_as_unfit(recording: Recording, options: ProcessingOptions) -> NoReturn:
    cause = "hx and hy, here or at the remote, are not independent, or too few windows are sound"
    if options.min_coherence:
        cause = f"too few windows reach --min-coherence {options.min_coherence:g}"
    raise DataError(f"no period has a result: {cause}", recording.source)
