"""Write ModEM's list format of data."""

import re
import unicodedata
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mtgis.base.arrays import Floats
from mtgis.base.text import unique_names
from mtgis.base.version import __version__
from mtgis.errors import DataError, listed, warn
from mtgis.survey.formats.modem import AT_ORIGIN, CODE_LETTERS, FRAME_REMARK, NO_ERROR
from mtgis.survey.formats.modem_blocks import TYPES
from mtgis.survey.samples import Samples, distinct_periods, period_index
from mtgis.survey.stations import RESPONSE, Survey

_PLACE_COLUMNS = "Period(s) Code GG_Lat GG_Lon X(m) Y(m) Z(m)"
_COMPLEX_ROW = "{0:.7E} {1} {2:>3} {3.real:15.7E} {3.imag:15.7E} {4:15.7E}"
_REAL_ROW = "{0:.7E} {1} {2} {3:15.7E} {4:15.7E}"
_FIELD = "[mV/km]/[nT]"
#: The unit of each block, and its columns among the six elements.
_BLOCKS = {"Full_Impedance": (_FIELD, [0, 1, 2, 3]), "Full_Vertical_Components": ("[]", [4, 5])}
_BLOCKS_2D = {
    "TE_Impedance": (_FIELD, [1]),
    "TM_Impedance": (_FIELD, [2]),
    "Tzy_Impedance": ("[]", [5]),
}


def plain_code(name: str) -> str:
    """Return a name as Fortran's list input reads it whole: without spaces, commas or slashes."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"[^\w.+-]", "_", plain) or "_"


def station_codes(names: list[str]) -> list[str]:
    """Return unique plain codes that ModEM does not cut.

    A long name keeps its two ends and gets a checksum, so that its code does not depend on which
    other stations are written.
    """
    taken: set[str] = set()
    codes = []
    for name, code in zip(names, unique_names(map(plain_code, names)), strict=True):
        plain, checksum = plain_code(name), zlib.crc32(name.encode(errors="replace"))
        while len(code) > CODE_LETTERS or code in taken:
            code, checksum = f"{plain[:7]}_{plain[-7:]}_{checksum & 0xFFFF:04x}", checksum + 1
        taken.add(code)
        codes.append(code)
    return codes


def in_modem_frame(survey: Survey, samples: Samples, azimuths_deg: float | Floats) -> Samples:
    """Return the samples in the grid's axes, and name the stations that lose values by that."""
    turned = samples.in_frame(azimuths_deg)
    before, after = (
        np.isfinite(each.impedance).sum(axis=(1, 2)) + np.isfinite(each.tipper).sum(axis=1)
        for each in (samples, turned)
    )
    if (lost := after < before).any():
        names = np.array(survey.names)[np.unique(samples.station[lost])]
        warn(f"incomplete values that cannot be turned to the X axis are left out: {listed(names)}")
    return turned


def modem_text(
    survey: Survey,
    samples: Samples,
    positions: Floats,
    origin: tuple[float, float],
    angle_deg: float = 0.0,
    angle_in_header: bool = False,
    follows_grid: bool = False,
    is_2d: bool = False,
) -> str:
    """Return a data file in (mV/km)/nT and exp(+iωt). Missing values have no row.

    `positions` holds each station's X, Y and Z in m from the `origin`, which is a latitude and a
    longitude. The samples have been turned to the true azimuth `angle_deg`; with `follows_grid`,
    that is the X axis at the origin, and each has been turned to the X axis at its own place.
    A file that `is_2d` has only Zxy, Zyx and -Ty, as ModEM 2D counts Bz upward.
    """
    codes = station_codes(survey.names)
    if changed := [f"{a} as {b}" for a, b in zip(survey.names, codes, strict=True) if a != b]:
        warn(
            f"ModEM needs short, plain station codes, so these are written anew: {listed(changed)}"
        )
    is_computed = all(station.format == RESPONSE for station in survey)
    geographic = np.nan_to_num([survey.column("latitude"), survey.column("longitude")]).T
    places = [
        f"{code:<12} {latitude:11.6f} {longitude:11.6f} {north:13.3f} {east:13.3f} {down:9.3f}"
        for code, (latitude, longitude), (north, east, down) in zip(
            codes, geographic, positions, strict=True
        )
    ]
    distinct = distinct_periods(samples.periods)
    periods = distinct[period_index(distinct, samples.periods)]

    remark = f"{FRAME_REMARK} {angle_deg + 0:.2f}" + f" {AT_ORIGIN}" * follows_grid

    def block(kind: str, unit: str, values: NDArray[Any], errors: Floats) -> list[str]:
        values, errors = values.reshape(len(samples), -1), errors.reshape(len(samples), -1)
        is_complex = np.iscomplexobj(values)
        row, column = np.nonzero(np.isfinite(values))
        if not len(row):
            return []
        error = errors[row, column]
        if (unknown := int(np.isnan(error).sum())) and not is_computed:
            warn(f"{kind}: {unknown} values have no error, and get ModEM's stand-in, {NO_ERROR:g}")
        station = samples.station[row]
        return [
            f"# Written by mtgis {__version__}; {remark}",
            f"# {_PLACE_COLUMNS} Component {'Real Imag' if is_complex else 'Value'} Error",
            f"> {kind}",
            r"> exp(+i\omega t)",
            f"> {unit}",
            f"> {angle_deg + 0 if angle_in_header else 0:.2f}",
            f"> {origin[0]:.6f} {origin[1]:.6f}",
            f"> {len(np.unique(periods[row]))} {len(np.unique(station))}",
            *map(
                (_COMPLEX_ROW if is_complex else _REAL_ROW).format,
                periods[row].tolist(),
                np.array(places)[station].tolist(),
                np.array(["Ty"] if "Tzy" in kind else [*TYPES[kind.lower()]])[column].tolist(),
                values[row, column].tolist(),
                np.nan_to_num(error, nan=NO_ERROR).tolist(),
            ),
        ]

    kinds, elements = _BLOCKS_2D if is_2d else _BLOCKS, samples.elements
    elements[:, 5] *= -1 if is_2d else 1
    lines = [
        line
        for kind, (unit, part) in kinds.items()
        for line in block(kind, unit, elements[:, part], samples.element_errors[:, part])
    ]
    if samples.phase_tensor is not None and samples.phase_tensor_error is not None:
        lines += block("Phase_Tensor", "[]", samples.phase_tensor, samples.phase_tensor_error)
    if not lines:
        raise DataError("there is no value to write at these periods")
    return "\n".join([*lines, ""])
