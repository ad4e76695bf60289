"""Write a processed recording as an EDI file."""

from collections.abc import Iterable
from pathlib import Path, PurePath

from mtgis.base.files import PathLike
from mtgis.base.staging import write_text
from mtgis.errors import UsageError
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
    path, recordings = check_edi_output(path), (result.recording, result.remote)
    measurement = Measurement(
        result.channels,
        result.spectra,
        result.averages,
        result.coherences,
        result.recording.date,
        _notes(result),
    )
    inputs = [*keep, *(recording.source for recording in recordings if recording is not None)]
    return write_text(path, edi_text(result.station, measurement=measurement), map(Path, inputs))


def _notes(result: ProcessedRecording) -> list[str]:
    """Return what a reader needs to repeat the processing."""
    recording, options, faults = result.recording, result.options, result.faults
    scales = ", ".join(f"{name} {factor:g}" for name, factor in recording.scales.items())
    declination = f"Declination allowed for: {result.station.declination_deg:g}"
    remote = "none" if result.remote is None else PurePath(result.remote.source).name
    found = sum(map(len, faults.found.values())) if options.find_peaks else "not looked for"
    return [
        f"Series: {PurePath(recording.source).name}",
        f"Samples: {len(recording)} at {recording.rate_hz:g} Hz",
        f"Channel factors: {scales or 'none'}",
        f"Remote, in its own axes: {remote}",
        f"Magnetometer turned back by: {options.h_azimuth_deg:g}",
        f"Electrodes from the magnetometer: {options.e_azimuth_deg:g}",
        NO_DECLINATION if options.declination is None else declination,
        f"Window: {options.window} samples, cosine bell, half overlap",
        f"Weights: bivariate coherence{', robust' * options.robust}",
        f"Least coherence: {options.min_coherence:g}",
        f"Marked stretches: {len(faults.disturbances) + len(faults.peaks)}",
        f"Unmarked peaks: {found}",
        "VAR is the variance of the real part, and of the imaginary part.",
        "Coherences are not squared. EPREDCOH and HPREDCOH are those with HX and HY together.",
        "Spectra are densities in nT and mV/km, squared, per Hz.",
    ]
