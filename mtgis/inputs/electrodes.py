"""Electrodes that were laid out at another angle than the magnetometer (Schneider A.1)."""

import math
from collections.abc import Sequence

from mtgis.errors import UsageError, listed
from mtgis.formats.record import Record

#: By station; None stands for all others.
Turns = dict[str | None, float]


def parse_turns(turns: float | str | Sequence[str]) -> Turns:
    """Return the angles of ``[STATION=]DEG``."""
    plan: Turns = {}
    for turn in [turns] if isinstance(turns, str | int | float) else turns:
        station, equals, text = str(turn).rpartition("=")
        try:
            angle = float(text)
        except ValueError:
            angle = math.nan
        if not abs(angle) <= 360:
            raise UsageError(f"--e-azimuth needs [STATION=]DEG, such as A01=45, not {turn!r}")
        plan[station if equals else None] = angle
    return plan


def turn_electrodes(records: list[Record], plan: Turns) -> None:
    """Set the electrodes' axes clockwise of the magnetometer's, in place of what the file says."""
    if unknown := sorted(name for name in plan.keys() - {r.name for r in records} if name):
        raise UsageError(f"--e-azimuth names stations that were not read: {listed(unknown)}")
    for record in records:
        angle = plan.get(record.name, plan.get(None))
        if angle is not None:
            record.electric_deg[:] = record.magnetic_deg + angle
            record.notices.append(
                f"the electrodes are taken to lie {angle:g}° from the magnetometer"
            )
