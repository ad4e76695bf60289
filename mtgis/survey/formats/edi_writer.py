"""Write stations as SEG EDI files."""

import math
import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np

from mtgis.base.arrays import Complexes, Floats
from mtgis.base.files import PathLike, file_stem
from mtgis.base.staging import staged
from mtgis.base.text import unique_names
from mtgis.base.version import __version__
from mtgis.errors import DataError, UsageError, listed, warn
from mtgis.survey.formats.edi_statements import IN_TRUE_NORTH
from mtgis.survey.formats.record import ELEMENTS
from mtgis.survey.stations import EDITED, Station, Survey

_EMPTY = 1e32
_SENSORS = {
    "HX": ">HMEAS ID=1.001 CHTYPE=HX X=0 Y=0 Z=0 AZM=0",
    "HY": ">HMEAS ID=2.001 CHTYPE=HY X=0 Y=0 Z=0 AZM=90",
    "HZ": ">HMEAS ID=3.001 CHTYPE=HZ X=0 Y=0 Z=0 AZM=0",
    "EX": ">EMEAS ID=4.001 CHTYPE=EX X=0 Y=0 Z=0 X2=0 Y2=0 Z2=0 AZM=0",
    "EY": ">EMEAS ID=5.001 CHTYPE=EY X=0 Y=0 Z=0 X2=0 Y2=0 Z2=0 AZM=90",
}
_REMOTE_SENSORS = {
    "RX": ">HMEAS ID=6.001 CHTYPE=RRHX X=0 Y=0 Z=0 AZM=0",
    "RY": ">HMEAS ID=7.001 CHTYPE=RRHY X=0 Y=0 Z=0 AZM=90",
}
_IDS = {name.lower(): f"{n}.001" for n, name in enumerate(_SENSORS | _REMOTE_SENSORS, 1)}


class Measurement(NamedTuple):
    """What a file holds beside the transfer functions, at the same periods and in true north.

    `spectra` is ⟨f fᴴ⟩ of the `channels`, a mean of so many independent `averages`. `coherences`
    go by their two channels, or by the one that is predicted. `notes` are lines for INFO.
    """

    channels: Sequence[str]
    spectra: Complexes
    averages: Floats
    coherences: Mapping[tuple[str, ...], Floats]
    date: datetime | None = None
    notes: Sequence[str] = ()


def write_edi(survey: Survey, output: PathLike, comment: str = "") -> list[Path]:
    """Write a file for each station into the folder `output`, and return their paths.

    A single station may be written to a file name that ends in ``.edi`` instead. The `comment`
    goes into the INFO block.
    """
    stations = list(survey)
    if given := [station.name for station in survey if station.phase_tensor is not None]:
        cause = f"EDI has no place for the phase tensors of {listed(given)}; csv and modem have"
        kept = [
            each for each in survey if np.isfinite([*each.impedance.flat, *each.tipper.flat]).any()
        ]
        if not kept:
            raise DataError(cause)
        warn(cause)
        stations = kept
    folder = Path(output)
    stems = unique_names((file_stem(each.name) for each in stations), ignore_case=True)
    names = [f"{stem}.edi" for stem in stems]
    if folder.suffix.lower() == ".edi" and not folder.is_dir():
        if len(stations) > 1:
            raise UsageError(f"{len(stations)} stations need a folder as output, not {folder}")
        folder, names = folder.parent, [folder.name]
    with staged(folder, survey.files) as scratch:
        for station, name in zip(stations, names, strict=True):
            (scratch / name).write_text(edi_text(station, comment), encoding="utf-8", newline="\n")
    return [folder / name for name in names]


def _one_line(text: str) -> str:
    """Return text that can neither end its quotes nor start a block or a comment."""
    return re.sub(r"\s+", " ", text).replace('"', "'").replace(">!", "> !")


def _sexagesimal(angle: float) -> str:
    minutes, seconds = divmod(round(abs(angle) * 3600, 4), 60)
    sign = "-" if angle < 0 else ""
    return f"{sign}{int(minutes // 60)}:{int(minutes % 60):02d}:{seconds:07.4f}"


def _position(station: Station, prefix: str) -> list[str]:
    lines = []
    if station.located:
        # Between 0 and -1°, many programs lose the sign of D:M:S; a decimal is safe with all.
        lines += [
            f"  {prefix}{key}={f'{angle:.8f}' if -1 < angle < 0 else _sexagesimal(angle)}"
            for key, angle in (("LAT", station.latitude), ("LONG", station.longitude))
        ]
    if math.isfinite(station.elevation_m):
        lines.append(f"  {prefix}ELEV={station.elevation_m:.3f}")
    return lines


def _block(heading: str, values: Floats) -> list[str]:
    words = [f"{value:15.7E}" for value in np.nan_to_num(values, nan=_EMPTY)]
    rows = ["".join(words[start : start + 5]) for start in range(0, len(words), 5)]
    return [f">{heading} //{len(values)}", *rows]


def _measured_blocks(station: Station, measurement: Measurement) -> list[str]:
    """Return the coherences, which end the MTSECT, and the SPECTRASECT."""
    lines = []
    for channels, values in measurement.coherences.items():
        kind = "COH" if len(channels) == 2 else "EPREDCOH" if channels[0][0] == "e" else "HPREDCOH"
        options = " ".join(f"MEAS{n}={_IDS[channel]}" for n, channel in enumerate(channels, 1))
        lines += _block(f"{kind} {options} ROT=NORTH", values)
    size = len(measurement.channels)
    lines += ["", ">=SPECTRASECT", f'  SECTID="{_one_line(station.name)}"', f"  NCHAN={size}"]
    lines += [f"  NFREQ={len(station.periods)}", f"//{size}"]
    lines += [*(f"  {_IDS[channel]}" for channel in measurement.channels), ""]
    # Real parts lie below the diagonal, and the imaginary parts of the conjugates above it.
    packed = np.tril(measurement.spectra.real) - np.triu(measurement.spectra.imag, 1)
    averages = np.nan_to_num(measurement.averages)
    for period, count, matrix in zip(station.periods, averages, packed, strict=True):
        lines += _block(f"SPECTRA FREQ={1 / period:.7E} ROTSPEC=0 AVGT={count:.0f}", matrix.ravel())
    return lines


def edi_text(station: Station, comment: str = "", measurement: Measurement | None = None) -> str:
    """Return the text of a station's file."""
    name, count = _one_line(station.name), len(station.periods)
    lines = [">HEAD", f'  DATAID="{name}"', '  FILEBY="mtgis"', *_position(station, "")]
    if measurement and measurement.date:
        lines.append(f"  ACQDATE={measurement.date:%m/%d/%Y}")
    elif math.isfinite(station.year):
        lines.append(f"  ACQDATE=01/01/{station.year:.0f}")
        comment += " Of ACQDATE, only the year is known."
    if station.lacks_declination:
        lines.append("  COORDINATE_SYSTEM=geomagnetic")
    lines += ["  UNITS=M", '  STDVERS="SEG 1.0"', f'  PROGVERS="mtgis {__version__}"']
    lines += ["  EMPTY=1.0E+32", "", ">INFO", r"  SIGNCONVENTION=exp(+ i\omega t)"]
    north = "Angles are from magnetic north." if station.lacks_declination else IN_TRUE_NORTH
    lines += [f"  {north} {_one_line(comment).strip()}".rstrip()]
    lines += [f"  {step}" for step in station.steps if step.startswith(EDITED)]
    sensors = _SENSORS
    if measurement:
        lines += [f"  {_one_line(note).replace('>', ' ')}" for note in measurement.notes]
        sensors = _SENSORS | (_REMOTE_SENSORS if "rx" in measurement.channels else {})
    lines += ["", ">=DEFINEMEAS", f"  MAXCHAN={len(sensors)}", "  UNITS=M", "  REFTYPE=CART"]
    lines += [*_position(station, "REF"), *sensors.values()]
    lines += ["", ">=MTSECT", f'  SECTID="{name}"', f"  NFREQ={count}"]
    lines += [f"  {channel}={number}.001" for number, channel in enumerate(_SENSORS, 1)]
    lines += [
        "",
        *_block("FREQ ORDER=DEC", 1 / station.periods),
        *_block("ZROT", station.frame_deg),
    ]
    for element, (row, column) in ELEMENTS.items():
        values = station.impedance[:, row, column]
        lines += _block(f"Z{element}R ROT=ZROT", values.real)
        lines += _block(f"Z{element}I ROT=ZROT", values.imag)
        lines += _block(f"Z{element}.VAR ROT=ZROT", station.impedance_error[:, row, column] ** 2)
    if np.isfinite(station.tipper).any():
        lines += _block("TROT", np.zeros(count))
        for column, axis in enumerate("XY"):
            lines += _block(f"T{axis}R.EXP ROT=TROT", station.tipper[:, column].real)
            lines += _block(f"T{axis}I.EXP ROT=TROT", station.tipper[:, column].imag)
            lines += _block(f"T{axis}VAR.EXP ROT=TROT", station.tipper_error[:, column] ** 2)
    if measurement:
        lines += _measured_blocks(station, measurement)
    return "\n".join([*lines, ">END", ""])
