"""Read the Z-files of Egbert's EMTF: .zss, .zrr and .zmm."""

import math
import re

import numpy as np

from mtgis.base import limits
from mtgis.base.arrays import Floats
from mtgis.base.text import number, numbers
from mtgis.errors import DataError
from mtgis.survey.formats.record import THE_STATION, Record, axes, in_words, root_of_variance

_FLAGS = re.IGNORECASE | re.MULTILINE
_COUNTS = re.compile(r"number\s+of\s+channels\s*(\d+)\s*number\s+of\s+frequencies\s*(\d+)", _FLAGS)
_COORDINATE = re.compile(r"^[ \t]*coordinate\b(.*?)declination(.*)$", _FLAGS)
_CHANNEL = re.compile(r"^[ \t]*\d+[ \t]+(\S+)[ \t]+\S+[ \t].*?([HBE][XYZ])\w*[ \t]*$", _FLAGS)
_PERIOD = re.compile(r"^[ \t]*period[ \t]*:[ \t]*(\S+)", _FLAGS)
_MATRIX = re.compile(r"^[ \t]*(transfer\s+f|inverse\s+coh|residual\s+cov).*$", _FLAGS)


def recognises(text: str) -> bool:
    """Return whether the text is a Z-file."""
    return bool(_COUNTS.search(text[:5000]))


def read(text: str, source: str) -> list[Record]:
    """Return the station of a Z-file, whose azimuths count from the header's declination."""

    def line(match: re.Match[str]) -> int:
        return text.count("\n", 0, match.start()) + 1

    counts, coordinate = _COUNTS.search(text), _COORDINATE.search(text)
    if counts is None or coordinate is None:
        raise DataError("the header has no line 'coordinate ... declination ...'", source, 1)
    starts = list(_PERIOD.finditer(text))
    limits.STATION_PERIODS.check(len(starts), source)
    if not starts or len(starts) < int(counts[2]):
        cause = (
            f"{counts[2]} periods are declared, but {len(starts)} follow; is the file cut short?"
        )
        raise DataError(cause, source, line(counts))
    channels = list(_CHANNEL.finditer(text, counts.end(), starts[0].start()))
    kinds = [channel[2].upper().replace("B", "H") for channel in channels]
    if len(kinds) != int(counts[1]) or kinds[:2] != ["HX", "HY"]:
        cause = f"{counts[1]} channels must be listed, Hx and Hy first; found {', '.join(kinds)}"
        raise DataError(cause, source, line(counts))

    name = text[: coordinate.start()].rstrip().rpartition("\n")[2]
    periods = np.array([number(start[1], source, line(start)) for start in starts])
    record = Record(re.sub(r"(?i)^\s*station\s*:", "", name).strip(), source, periods)
    position = numbers(coordinate[1], source, line(coordinate))
    if len(position) == 2:
        record.set_position(position[0], position[1], line(coordinate))
    declination = float(np.nan_to_num(number(coordinate[2], source, line(coordinate))))
    record.stated_declination_deg, record.counts_from_declination = declination or math.nan, True
    azimuths = np.array([number(c[1], source, line(c)) for c in channels])
    record.set_axes(azimuths[:2])

    ends = [start.start() for start in starts[1:]] + [len(text)]
    blocks = [
        _matrices(text[start.start() : end], len(kinds) - 2, source, line(start))
        for start, end in zip(starts, ends, strict=True)
    ]
    parts, variances = (np.array(stack) for stack in zip(*blocks, strict=True))
    values, errors = parts[..., 0] + 1j * parts[..., 1], root_of_variance(variances)
    for row, kind in enumerate(("EX", "EY")):
        if kind in kinds:
            output = kinds.index(kind) - 2
            record.impedance[:, row] = values[:, output]
            record.impedance_error[:, row] = errors[:, output]
            record.electric_deg[:, row] = azimuths[output + 2]
    for field, own, default in (
        ("magnetic", record.magnetic_deg, axes(azimuths[0])),
        ("electric", record.electric_deg, record.magnetic_deg),
    ):
        if not own.any():  # mt_metadata writes 0 for an azimuth that it does not know
            own[:] = default
            record.doubts["frame"].append(
                f"both {field} channels have the azimuth 0, so they are taken to lie at right "
                f'angles, with x along Hx; --frame "{THE_STATION}=DEG" gives the axes'
            )
    record.tipper_deg[:] = record.magnetic_deg
    record.says.append(
        f"channels: B {in_words(record.magnetic_deg)}, E {in_words(record.electric_deg)}"
    )
    if "HZ" in kinds:
        output = kinds.index("HZ") - 2
        record.tipper[:], record.tipper_error[:] = values[:, output], errors[:, output]
    if len(set(kinds)) < len(kinds):
        record.warnings.append("several channels are of one kind; the first of each is read")
    return [record]


def _matrices(text: str, outputs: int, source: str, line: int) -> tuple[Floats, Floats]:
    """Return one period's real and imaginary parts (outputs, 2, 2) and variances (outputs, 2)."""
    headings = list(_MATRIX.finditer(text))
    if len(headings) != 3:
        raise DataError("this period lacks one of its three matrices", source, line)
    ends = [heading.start() for heading in headings[1:]] + [len(text)]
    matrices = []
    sizes = (4 * outputs, 6, outputs * (outputs + 1))
    for heading, end, size in zip(headings, ends, sizes, strict=True):
        first_line = line + text.count("\n", 0, heading.end())
        values = numbers(text[heading.end() : end], source, first_line)
        if len(values) != size:
            cause = f"'{heading[0].strip()}' has {len(values)} numbers where {size} are expected"
            raise DataError(cause, source, first_line)
        matrices.append(values)
    response, signal, residual = matrices
    # The two covariances are lower triangles, by rows; this picks their diagonals' real parts.
    rows = np.arange(outputs)
    return response.reshape(outputs, 2, 2), np.outer(residual[rows * (rows + 3)], signal[[0, 4]])
