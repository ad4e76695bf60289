"""From a recording to a station."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple, NoReturn

import numpy as np

from mtgis.base.arrays import MISSING, Complexes, Floats, Integers
from mtgis.base.progress import Progress, tracked
from mtgis.errors import DataError, UsageError, counted, listed, warn
from mtgis.survey.declination import IGRF_YEARS, igrf_declination
from mtgis.survey.stations import Station
from mtgis.tensor.algebra import rotation_matrix
from mtgis.timeseries import diagnosis, stretches
from mtgis.timeseries.bands import band_periods, band_spectra
from mtgis.timeseries.coherence import coherences
from mtgis.timeseries.fields import Faults, prepared_fields
from mtgis.timeseries.marks import Mark
from mtgis.timeseries.options import ProcessingOptions, parse_position
from mtgis.timeseries.recording import Recording
from mtgis.timeseries.stacking import PREDICTED, stacked
from mtgis.timeseries.windows import FEWEST_WINDOWS, halved, window_starts

#: With fewer periods than this in a window, the taper blurs a band, which its error does not show.
_SHARP_CYCLES = 16


class Windows(NamedTuple):
    """The windows of one decimation: their first samples in the recording, and their weights.

    A weight is the lesser of those for Ex and Ey, as a mean over the bands.
    """

    decimation: int
    starts: Integers
    weights: Floats


@dataclass(frozen=True, eq=False)
class ProcessedRecording:
    """A station's transfer functions in true north, and how they came about.

    Attributes
    ----------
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


class _Estimates(NamedTuple):
    """A row for each band of each decimation."""

    numbers: Integers
    cycles: Floats
    decimations: Integers
    responses: Complexes
    errors: Floats
    spectra: Complexes
    averages: Floats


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
    options, (latitude, longitude) = options or ProcessingOptions(), parse_position(position)
    if abs(elevation_m) >= 1e5:
        raise UsageError("--elevation must be in metres")
    year = recording.date.year if recording.date else math.nan
    declination = _declination(options.declination, latitude, longitude, year)
    if len(recording) < _samples_needed(options):
        _refuse_as_short(recording, options, f"it has {counted(len(recording), 'sample')}")
    fields, names, faults = prepared_fields(recording, remote, marks, options.find_peaks)
    magnetic_deg = options.h_azimuth_deg + float(np.nan_to_num(declination))
    electric_deg = magnetic_deg + options.e_azimuth_deg
    # Turning the fields is R ⟨f fᴴ⟩ Rᵀ in every window, and gives the errors in true north too.
    for first, angle in (("hx", magnetic_deg), ("ex", electric_deg)):
        if angle and first in names:
            pair = fields[names.index(first) :][:2]
            pair[:] = np.einsum("ij,js->is", rotation_matrix(-angle), pair)

    estimates, windows = _all_decimations(fields, names, faults, recording, options, progress)
    numbers, best, values = _smallest_errors(estimates, names)
    if not len(numbers):
        _refuse_as_unfit(recording, options)
    spectra, horizontal = estimates.spectra[best], ("hx", "hy", "ex", "ey")
    rows = [names.index(channel) for channel in horizontal if channel in names]
    station = Station(
        (name or "").strip() or PurePath(recording.source).stem,
        latitude,
        longitude,
        band_periods(numbers),
        *values,
        elevation_m=elevation_m,
        source=recording.source,
        format="time series",
        declination_deg=declination,
        year=year,
        spectra=spectra[:, rows][:, :, rows] if "ex" in names else None,
    )
    found = coherences(spectra, names)
    whole = np.isfinite(values[0]).all(axis=(1, 2)) | ("ex" not in names)
    lost = np.setdiff1d(estimates.numbers[estimates.cycles >= _SHARP_CYCLES], numbers[whole])
    if options.min_coherence and len(lost):
        periods = listed(f"{period:.4g} s" for period in band_periods(lost))
        warn(f"{recording.source}: too few windows reach --min-coherence at {periods}")
    in_own_axes = diagnosis.in_sensor_axes(spectra, names, electric_deg)
    diagnosis.check_coherence(coherences(in_own_axes, names), recording, remote)
    diagnosis.check_polarity(station, recording, magnetic_deg, electric_deg)
    kept = estimates.averages[best], estimates.decimations[best], found, windows, faults
    return ProcessedRecording(station, recording, remote, options, tuple(names), spectra, *kept)


def _declination(
    given: float | str | None, latitude: float, longitude: float, year: float
) -> float:
    if not isinstance(given, str):
        return math.nan if given is None else given
    if math.isnan(latitude) or not IGRF_YEARS[0] <= year <= IGRF_YEARS[1]:
        needed = f"the position, and time stamps or a --start up to {IGRF_YEARS[1]}"
        raise UsageError(f"--declination igrf needs {needed}")
    return igrf_declination(longitude, latitude, year)


def _all_decimations(
    fields: Floats,
    names: list[str],
    faults: Faults,
    recording: Recording,
    options: ProcessingOptions,
    progress: Progress | None,
) -> tuple[_Estimates, tuple[Windows, ...]]:
    levels = range((len(recording) // _samples_needed(options)).bit_length())
    plan = [window_starts(faults, len(recording), 2**level, options.window) for level in levels]
    parts, windows = [], []
    for level in tracked(levels, "Stacking", progress):
        fields, starts, decimation = halved(fields) if level else fields, plan[level], 2**level
        if len(starts) < FEWEST_WINDOWS:
            continue
        bands = band_spectra(fields, names, starts, options.window, recording.rate_hz / decimation)
        *results, weights = stacked(bands, names, options)
        parts.append(
            (bands.numbers, bands.cycles, np.full_like(bands.numbers, decimation), *results)
        )
        # The electric channels, which come last, speak for the window if there are any.
        windows.append(Windows(decimation, starts * decimation, weights[:, -2:].min(1).mean(0)))
    if not parts:
        lost = stretches.joined(
            faults.disturbances, faults.peaks, faults.gaps, *faults.found.values()
        )
        left = len(recording) - stretches.lengths(lost).sum()
        cause = f"{len(lost)} marks, peaks, gaps or ends of the remote leave {left} samples"
        _refuse_as_short(
            recording, options, f"{cause}, and {counted(len(plan[0]), 'whole window')}"
        )
    return _Estimates(*map(np.concatenate, zip(*parts, strict=True))), tuple(windows)


def _smallest_errors(
    estimates: _Estimates, names: list[str]
) -> tuple[Integers, Integers, tuple[Complexes, Floats, Complexes, Floats]]:
    """Return the bands that have a result, the rows of their spectra, and Z and T with errors.

    The tensor is chosen as a whole, and the tipper apart from it (Schneider 3.4).
    """
    present = [row for row, name in enumerate(PREDICTED) if name in names]
    responses = np.full((len(estimates.numbers), len(PREDICTED), 2), MISSING)
    errors = np.full(responses.shape, np.nan)
    responses[:, present], errors[:, present] = estimates.responses, estimates.errors
    variance = (errors**2).sum(axis=2) * np.where(estimates.cycles < _SHARP_CYCLES, 2, 1)[:, None]

    def best(rows: slice) -> Integers:
        own = variance[:, rows]
        order = np.lexsort((np.nansum(own, axis=1), np.isnan(own).sum(axis=1), estimates.numbers))
        return order[np.unique(estimates.numbers[order], return_index=True)[1]]

    tipper, tensor = best(slice(0, 1)), best(slice(1, 3))
    known = np.isfinite(variance[tipper, 0]) | np.isfinite(variance[tensor, 1:]).any(axis=1)
    tipper, tensor = tipper[known], tensor[known]
    values = responses[tensor, 1:], errors[tensor, 1:], responses[tipper, 0], errors[tipper, 0]
    return estimates.numbers[tensor], tensor if "ex" in names else tipper, values


def _samples_needed(options: ProcessingOptions) -> int:
    return (FEWEST_WINDOWS + 1) * options.window // 2


def _refuse_as_short(recording: Recording, options: ProcessingOptions, cause: str) -> NoReturn:
    need = f"{FEWEST_WINDOWS} windows of {options.window} need {_samples_needed(options)} samples"
    remedy = "; a smaller --window needs fewer" * (options.window > 128)
    raise DataError(f"the series is too short: {cause}, where {need}{remedy}", recording.source)


def _refuse_as_unfit(recording: Recording, options: ProcessingOptions) -> NoReturn:
    cause = "hx and hy, here or at the remote, are not independent, or too few windows are sound"
    if options.min_coherence:
        cause = f"too few windows reach --min-coherence {options.min_coherence:g}"
    raise DataError(f"no period has a result: {cause}", recording.source)
