"""A station's measured values from its GeoPackage, shifted and turned as the editor shows them."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..project.sources import manifest_of, rows_in
from ..shared import edits as table

_NAMES = [f"z{name}" for name in table.IMPEDANCE] + list(table.TIPPER)
_COLUMNS = [f"{name}_{part}" for name in _NAMES for part in ("real", "imag", "error")]
_MISSING = complex(math.nan, math.nan)
Matrix = Sequence[Sequence[float]]


class Sample(NamedTuple):
    """Zxx, Zxy, Zyx, Zyy, Tx and Ty at one period. NaN is missing."""

    period: float
    frame_deg: float
    values: Sequence[complex]
    errors: Sequence[float]


class Place(NamedTuple):
    """A station's latitude and longitude in degrees."""

    latitude: float
    longitude: float


def places_in(path: Path) -> dict[str, Place]:
    """Return a survey's stations by name, in order; also those that are dropped."""
    tables = manifest_of(path).keys() & {"stations", "dropped_stations"}
    rows = (
        row
        for name in tables
        for row in rows_in(path, f"SELECT station, latitude, longitude FROM {name}") or ()
    )
    return {name: Place(north or 0, east or 0) for name, north, east in sorted(rows)}


def nearest(places: dict[str, Place], name: str, count: int) -> list[str]:
    """Return the stations that are nearest to one."""
    north, east = places[name]
    width = math.cos(math.radians(north))

    def distance(other: str) -> float:
        there = places[other]
        return math.hypot(there[0] - north, math.remainder(there[1] - east, 360) * width)

    return sorted(places.keys() - {name}, key=distance)[:count]


def measured(path: Path, names: Sequence[str], prefix: str = "") -> dict[str, list[Sample]]:
    """Return some stations' values before any edit; with the `prefix`, those of a response."""
    unedited = {} if prefix else edited(path, names, "measured_")
    return {**edited(path, names, prefix), **unedited}


def edited(path: Path, names: Sequence[str], prefix: str = "") -> dict[str, list[Sample]]:
    """Return some stations' rows of `soundings`, or of the table that has a prefix before that."""
    source, result = f"{prefix}soundings", dict[str, list[Sample]]()
    for start in range(0, len(names), 500) if source in manifest_of(path) else ():
        some = tuple(names[start : start + 500])  # SQLite takes only so many values
        statement = (
            f"SELECT station, period_s, frame_deg, {', '.join(_COLUMNS)} FROM {source} "
            f"WHERE station IN ({', '.join('?' * len(some))}) ORDER BY period_s"
        )
        for name, period, frame, *cells in rows_in(path, statement, some) or ():
            parts = [math.nan if cell is None else cell for cell in cells]
            values = list(map(complex, parts[::3], parts[1::3]))
            result.setdefault(name, []).append(Sample(period, frame or 0, values, parts[2::3]))
    return result


def own_frame(samples: Iterable[Sample]) -> float:
    """Return the axes of a station that has no complete tensor to turn, or else 0."""
    return next((sample.frame_deg for sample in samples if sample.frame_deg), 0.0)


def shown(samples: Iterable[Sample], edits: Iterable[Any], azimuth_deg: float) -> list[Sample]:
    """Return the samples with the shifts among some edits, in axes of an azimuth."""
    shifts, result = [edit for edit in edits if edit.changes_level], []
    for period, frame, values, errors in samples:
        z, t = (values[:4], errors[:4]), (values[4:], errors[4:])
        for shift in (each for each in shifts if each.covers(period)):
            north, east = _axes(shift.azimuth_deg - frame, z[0])[shift.component == "ey"]
            gain = math.sqrt(shift.value) - 1
            across = gain * north * east
            z = _mapped([(1 + gain * north**2, across), (across, 1 + gain * east**2)], *z, _axes(0))
        if azimuth_deg or frame:
            turn = _axes(azimuth_deg - frame, z[0])
            z, t = _mapped(turn, *z, turn), _mapped([(1,)], *t, _axes(azimuth_deg, t[0]))
        result.append(Sample(period, azimuth_deg, [*z[0], *t[0]], [*z[1], *t[1]]))
    return result


def _axes(turn_deg: float, values: Sequence[complex] = ()) -> Matrix:
    """An incomplete value serves in axes that are about its own, or at right angles to them."""
    if any(map(cmath.isnan, values)) and table.same_component("x", turn_deg):
        turn_deg = 90 * round(turn_deg / 90)
    unit = cmath.rect(1, math.radians(turn_deg))
    cosine, sine = round(unit.real, 15), round(unit.imag, 15)
    return (cosine, sine), (-sine, cosine)


def _mapped(
    left: Matrix, values: Sequence[complex], errors: Sequence[float], right: Matrix
) -> tuple[list[complex], list[float]]:
    """Return left · values · rightᵀ and its errors. A zero spreads no missing value."""
    sums, spreads = [], []
    for a, b in ((a, b) for a in left for b in right):
        terms = [term for term in zip((x * y for x in a for y in b), values, errors) if term[0]]
        total = sum(weight * value for weight, value, _ in terms)
        sums.append(_MISSING if cmath.isnan(total) else total)
        spreads.append(math.hypot(*(weight * error for weight, _, error in terms)))
    return sums, spreads
