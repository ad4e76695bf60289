"""Values that no earth gives: name them, and leave them out on request.

Phases outside their quadrant are not among them, as 3D structure gives those.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtgis.base.arrays import MISSING, Flags, Floats
from mtgis.errors import listed, notify, warn
from mtgis.survey.formats.record import Record
from mtgis.tensor.arrows import LONGEST_ARROW, longer_arrow

#: Apparent resistivities lie between these, in ohm m: sea water has 0.25, dry granite 10⁵.
_RESISTIVITIES = (1e-3, 1e6)
#: Errors lie between these shares of their tensor's size, or of a tipper of 1.
_ERRORS = (1e-7, 1e4)
#: A station whose phases are all this near 0° or 180° has them in radians, or lacks a part.
_FLAT_DEG = 3.2


class _Finding(NamedTuple):
    """Sizes for each period and part: the tipper, a row of the tensor, or one error."""

    kind: str
    sizes: Floats
    is_bad: Flags
    values: tuple[NDArray[Any], ...]


def check_values(
    records: Sequence[Record], dropping: Collection[Record], unit_doubts: Collection[Record]
) -> None:
    """Warn once of each kind, with the stations. Those `dropping` lose the values instead."""
    named: dict[tuple[str, bool], list[str]] = defaultdict(list)
    for record in records:
        _check_phases(record)
        for finding in _findings(record, record not in unit_doubts):
            if not finding.is_bad.any():
                continue
            where, drops = _in_words(record.periods, finding), record in dropping
            named[finding.kind, drops].append(f"{record.name} ({where})")
            if drops:
                for values in finding.values:
                    values[finding.is_bad] = MISSING if np.iscomplexobj(values) else np.nan
                record.steps.append(f"left out: {finding.kind} ({where})")
            else:
                record.findings.append(f"{finding.kind} ({where})")
    for (kind, drops), stations in named.items():
        if drops:
            notify(f"left out as junk: {kind}, at {listed(stations, 10)}")
        else:
            warn(f"no earth gives {kind}: {listed(stations, 10)}. --mend junk leaves them out")


def _findings(record: Record, has_unit: bool) -> Iterator[_Finding]:
    lengths = longer_arrow(record.tipper)
    kind = f"tippers longer than {LONGEST_ARROW:g}"
    yield _Finding(kind, lengths, lengths > LONGEST_ARROW, (record.tipper, record.tipper_error))

    squares = np.abs(record.impedance) ** 2
    # Each row is one electric channel. A single element may pass through 0 in 3D.
    rows = np.nansum(squares, axis=2) + 0 * squares[:, [0, 1], [1, 0]]
    rho, (least, most) = 0.2 * record.periods[:, None] * rows, _RESISTIVITIES
    tensor = record.impedance, record.impedance_error
    if has_unit:
        kind = f"resistivities below {least:g} Ω m (a dead electric channel, or the wrong --unit)"
        yield _Finding(kind, rho, rho < least, tensor)
        kind = "resistivities above 10⁶ Ω m (a near source, a dead coil, or the wrong --unit)"
        yield _Finding(kind, rho, rho > most, tensor)

    size = np.sqrt(np.fmax(rows[:, 0], rows[:, 1]))[:, None, None]
    for name, shares, (values, errors) in (
        ("the impedance", record.impedance_error / np.where(size > 0, size, np.nan), tensor),
        ("a tipper of 1", record.tipper_error, (record.tipper, record.tipper_error)),
    ):
        yield _Finding(f"errors below 10⁻⁷ of {name}", shares, shares < _ERRORS[0], (errors,))
        yield _Finding(
            f"errors of over 10⁴ times {name}", shares, shares > _ERRORS[1], (values, errors)
        )
    if record.curves:
        phases = np.where(np.isfinite(record.impedance), record.curves.phase_deg, np.nan)
        yield _Finding(
            "phases beyond ±360° (are they in mrad?)", phases, np.abs(phases) > 360, tensor
        )


def _in_words(periods: Floats, finding: _Finding) -> str:
    """Return the worst value with its period, and how many periods there are."""
    rows = np.nonzero(finding.is_bad)[0]
    sizes = finding.sizes[finding.is_bad]
    worst = np.abs(np.log(np.abs(sizes) + 1e-300)).argmax()
    text, periods = f"{sizes[worst]:.3g} at {periods[rows[worst]]:.4g} s", periods[np.unique(rows)]
    if len(periods) == 1:
        return text
    return f"{text}; {len(periods)} periods from {periods.min():.4g} to {periods.max():.4g} s"


def _check_phases(record: Record) -> None:
    elements = record.impedance[:, [0, 1], [1, 0]]
    elements = elements[np.abs(elements) > 0]
    if len(elements) > 2 and np.all(
        np.abs(elements.imag) < np.radians(_FLAT_DEG) * np.abs(elements)
    ):
        record.warnings.append(
            f"all phases are within {_FLAT_DEG:g}° of 0° or 180°, which no earth gives: the file "
            "may have them in radians, or lack the imaginary parts, or a source may be near"
        )
