"""Write a processed recording as an EDI file."""

from collections.abc import Iterable
from pathlib import Path, PurePath

import numpy as np

from mtgis.base.files import PathLike
from mtgis.base.staging import write_text
from mtgis.errors import UsageError, listed
from mtgis.survey.formats.edi_statements import NO_DECLINATION
from mtgis.survey.formats.edi_writer import Measurement, edi_text
from mtgis.timeseries.processing import ProcessedRecording


def check_edi_output(path: PathLike) -> Path:
    """Return the path, if it is that of an EDI file."""
    if Path(path).suffix.lower() != ".edi":
        raise UsageError(f"{path} must end in .edi")
    return Path(path)


def write_processed(
    result: ProcessedRecording, path: PathLike, keep: Iterable[PathLike] = ()
) -> Path:
    """Write Z and T with their errors, the coherences and the spectral matrices, all or nothing.

    Neither the recordings nor the files to `keep` are ever replaced.
    """
    path = check_edi_output(path)
    measurement = Measurement(
        result.channels,
        result.spectra,
        result.averages,
        result.coherences,
        result.recording.date,
        _notes(result),
    )
    inputs = [*keep, *result.files]
    return write_text(path, edi_text(result.station, measurement=measurement), map(Path, inputs))


def _notes(result: ProcessedRecording) -> list[str]:
    """Return what a reader needs to repeat the processing."""
    recording, options, faults = result.recording, result.options, result.faults
    scales = ", ".join(f"{name} {factor:g}" for name, factor in recording.scales.items())
    angle, magnetic = result.station.declination_deg, result.azimuths.get("hx", 0)
    declination = f"Declination allowed for: {angle:g}"
    rates = sorted({run.recording.rate_hz for run in result.runs}, reverse=True)
    sensors = recording.sensors.items()
    responses = [f"{name} {own.response.source or 'gain'}" for name, own in sensors if own.response]
    energy = ""
    if options.energy_band_s:
        energy = "; energy from {:g} to {:g} % at {:g} to {:g} s"
        energy = energy.format(*options.energy_percent, *options.energy_band_s)
    remote = "none" if result.remote is None else PurePath(result.remote.source).name
    found = sum(map(len, faults.found.values())) if options.find_peaks else "not looked for"
    return [
        f"Series: {PurePath(recording.source).name}",
        f"Samples: {len(recording)} at {recording.rate_hz:g} Hz",
        f"Runs: {len(result.runs)}, at {listed(f'{rate:g} Hz' for rate in rates)}",
        f"Responses removed: {listed(responses, 10) or 'none'}",
        f"Channel factors: {scales or 'none'}",
        f"Remote, in its own axes: {remote}",
        f"Magnetometer turned back by: {magnetic - np.nan_to_num(angle):g}",
        f"Electrodes from the magnetometer: {result.azimuths.get('ex', 0) - magnetic:g}",
        NO_DECLINATION if np.isnan(angle) else declination,
        f"Window: {options.window} samples, cosine bell, half overlap",
        f"Weights: bivariate coherence{', robust' * options.robust}",
        f"Least coherence: {options.min_coherence:g}{energy}",
        f"Marked stretches: {len(faults.disturbances) + len(faults.peaks)}",
        f"Unmarked peaks: {found}",
        "VAR is the variance of the real part, and of the imaginary part.",
        "Coherences are not squared. EPREDCOH and HPREDCOH are those with HX and HY together.",
        "Spectra are densities in nT and mV/km, squared, per Hz.",
    ]
