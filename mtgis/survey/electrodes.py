"""Electrodes that were laid out at another angle than the magnetometer (Schneider A.1)."""

from contextlib import suppress

from mtgis.survey.choices import Given, parse_choices
from mtgis.survey.formats.record import Record


def parse_turns(turns: Given) -> dict[str | None, float]:
    """Return the angles of ``[STATION=]DEG``."""
    return parse_choices(turns, _angle, "--e-azimuth", "[STATION=]DEG, such as A01=45")


def _angle(text: str) -> float | None:
    with suppress(ValueError):
        return float(text) if abs(float(text)) <= 360 else None
    return None


def turn_electrodes(record: Record, angle_deg: float | None) -> None:
    """Set the electrodes' axes clockwise of the magnetometer's, in place of what the file says."""
    if angle_deg is not None:
        record.electric_deg[:] = record.magnetic_deg + angle_deg
        record.note(f"the electrodes are taken to lie {angle_deg:g}° from the magnetometer")
